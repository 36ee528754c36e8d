"""A full hall: many viewers of one room, from a second process on loopback.

The server is `replate serve` with the built-in evening. A frame's delay runs from its `sent` to
the moment this process has decoded it, so it includes the time that one process needs to play all
the viewers. The frame rate is that of the viewer who got fewest. Those who reconnect are in a
third process, so that their handshakes do not hold up the reading of the others.
"""

import asyncio
import multiprocessing
import time
from concurrent.futures import ProcessPoolExecutor

from bench.crowd import SECONDS, gather, measuring, megabytes, reading, settled, vanish
from bench.report import report
from serving import Served, eventually, serve_command


def report_crowd(name, measure):
    rate, delay = measure.rate, measure.delay
    report(f"{name}: frames a second", f"{rate:.1f}", "28.5 or more", rate >= 28.5)
    report(f"{name}: 99th-percentile delay", f"{delay:.0f} ms", "100 ms", delay <= 100)
    report(f"{name}: server's processor", f"{measure.cores:.0%} of a core")


async def slowest_answer(presenter):
    slowest = 0.0
    for speed in (2, 1) * 5:
        began = time.perf_counter()
        await presenter.send("speed", value=speed)
        await eventually(lambda speed=speed: presenter.room["speed"] == speed)
        slowest = max(slowest, time.perf_counter() - began)
    return 1000 * slowest


def storm(port, times):
    """Have 300 viewers come and vanish at once. Returns the longest time until all were in."""

    async def once():
        began = time.perf_counter()
        crowd = await gather(Served(port, ""), 300)
        seconds = time.perf_counter() - began
        await asyncio.sleep(SECONDS / 5)
        vanish(crowd)
        return seconds

    return max(asyncio.run(once()) for _ in range(times))


async def measure(server):
    await settled(server)
    watchers = await gather(server, 500)
    with measuring(server, watchers) as crowd:
        await asyncio.sleep(SECONDS)
    report_crowd("500 viewers", crowd)
    report("500 viewers: traffic for each", f"{crowd.kilobytes:.0f} kB/s")

    more = await gather(server, 500)
    async with server.join(presenter=True) as presenter, reading(presenter):
        with measuring(server, watchers + more) as crowd:
            await asyncio.sleep(SECONDS)
        answer = await slowest_answer(presenter)
    dropped = sum(watcher.lost for watcher in watchers + more)
    report_crowd("1,000 viewers", crowd)
    report("1,000 viewers: dropped", str(dropped), "none", not dropped)
    report("1,000 viewers: slowest of ten controls", f"{answer:.0f} ms")

    vanish(more + watchers[200:])
    watchers, before = watchers[:200], megabytes(server)
    stalled = await gather(server, 300, stalled=True)
    with measuring(server, watchers) as crowd:
        await asyncio.sleep(2 * SECONDS)
    report_crowd("200 viewers beside 300 who stop reading", crowd)
    report("... growth of the server", f"{megabytes(server) - before:+.0f} MB")

    vanish(stalled)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as third:
        await asyncio.wrap_future(third.submit(storm, server.port, 1))
        with measuring(server, watchers) as crowd:
            slowest = await asyncio.wrap_future(third.submit(storm, server.port, 5))
    report_crowd("200 viewers beside 300 who reconnect, 5 times", crowd)
    report("... until all 300 are back, at the slowest", f"{slowest:.2f} s")
    report("... growth of the server", f"{megabytes(server) - before:+.0f} MB")

    vanish(watchers)
    await asyncio.sleep(1)
    with measuring(server, []) as idle:
        await asyncio.sleep(SECONDS / 2)
    report("No viewer: server's processor", f"{idle.cores:.1%} of a core", "1%", idle.cores <= 0.01)


def main():
    with serve_command() as server:
        asyncio.run(measure(server))
