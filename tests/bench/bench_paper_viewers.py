"""500 viewers of the paper in `long_paper`, who also fetch its type and its pictures.

Frames are timed as in `viewers`, and like the page, viewers ask only for layouts that changed.
A third process follows the room, and fetches 500 times whatever a browser would: a story's type
when it is first on the page in hand, and then its picture.
The first span is the making of the first edition, when all is new. The second is the evening after
that, for which the traffic includes whatever is still fetched.
"""

import asyncio
import gzip
import multiprocessing
import time
from concurrent.futures import ProcessPoolExecutor

import msgpack

from bench.bench_viewers import report_crowd
from bench.crowd import SECONDS, gather, measuring, settled, vanish
from bench.long_paper import long_paper
from bench.report import report
from serving import Served, serve_command

VIEWERS = 500
AT_ONCE = 50  # requests
LONGEST = 240  # seconds
fetched = set()  # in the third process


async def get(port, name):
    reader, writer = await asyncio.open_connection("127.0.0.1", port)
    writer.write(f"GET /assets/{name} HTTP/1.1\r\nHost: 127.0.0.1:{port}\r\n\r\n".encode())
    answer = await reader.read()
    writer.close()
    assert answer.startswith(b"HTTP/1.1 200"), answer[:200]
    return answer


async def fetching(port, seconds):
    """Return one viewer's bytes, and the longest that the last viewer waited for a file."""
    size, slowest, turns = 0, 0.0, asyncio.Semaphore(AT_ONCE)

    async def again(name):
        async with turns:
            await get(port, name)

    async def fetch(name):
        nonlocal size, slowest
        began, answer = time.perf_counter(), await get(port, name)
        size += len(answer)
        if name.endswith(".type"):
            described = msgpack.unpackb(gzip.decompress(answer.partition(b"\r\n\r\n")[2]))
            for block in described["blocks"].values():
                for *_, key in block["pictures"]:
                    want(f"{key}.webp")
        await asyncio.gather(*(again(name) for _ in range(VIEWERS - 1)))
        slowest = max(slowest, time.perf_counter() - began)

    def want(name):
        if name not in fetched:
            fetched.add(name)
            tasks.create_task(fetch(name))

    async with Served(port, "").join() as scout, asyncio.TaskGroup() as tasks:
        end = time.perf_counter() + (seconds or LONGEST)
        while time.perf_counter() < end and (seconds or scout.frame.get("reselection", 0) < 2):
            await scout.read()
            for box in scout.frame["layout"]:
                if box.get("variant"):
                    want(f"{box['variant'].partition('.')[0]}.type")
    return size, slowest


def fetch_for(port, seconds):
    return asyncio.run(asyncio.wait_for(fetching(port, seconds), 2 * LONGEST))


async def measure(server):
    await settled(server)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as third:
        third.submit(int).result()
        watchers = await gather(server, VIEWERS, offers=["replate", "layout.changed"])
        for name, seconds in (("Loading", None), ("Loaded", 4 * SECONDS)):
            began = time.perf_counter()
            with measuring(server, watchers) as crowd:
                work = third.submit(fetch_for, server.port, seconds)
                size, slowest = await asyncio.wrap_future(work)
            taken = time.perf_counter() - began
            assert size, "nothing was typeset"
            report_crowd(f"{name}, for {taken:.0f} s", crowd)
            traffic = crowd.kilobytes + size / 1000 / taken
            target = "50 kB/s" if seconds else None
            report(f"{name}: traffic for each", f"{traffic:.0f} kB/s", target, traffic <= 50)
            report(f"{name}: type and pictures for each", f"{size / 1000:,.0f} kB")
            report(f"{name}: longest wait for one of those", f"{slowest:.1f} s")
    assert not any(watcher.lost for watcher in watchers)
    vanish(watchers)


def main():
    with long_paper() as file, serve_command(file) as server:
        asyncio.run(measure(server))
