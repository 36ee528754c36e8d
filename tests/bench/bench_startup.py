"""Start-up, timed from the launch of the process.

The cold start has an empty folder as numba's cache, and the warm one reuses that folder.

`replate solve` proves the best page from a pool of 20. It takes turns with a program that calls one
trivial numba function from its cache, which is the least that any user of numba waits.
"""

import asyncio
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

from bench.crowd import settled
from bench.processes import process
from bench.report import report
from generated import pool
from replate._writers import problem_text
from serving import serve_command

TRIVIAL = "import numba\n@numba.njit(cache=True)\ndef f(x): return x + 1\nf(1)"


def help_seconds():
    began = time.perf_counter()
    command = [sys.executable, "-m", "replate_server", "--help"]
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - began


async def start(cache):
    began = time.perf_counter()
    with serve_command(env=os.environ | {"NUMBA_CACHE_DIR": cache}) as server:
        for path in ("", "app.js", "app.css"):
            with build_opener(ProxyHandler({})).open(server.url + path) as response:
                response.read()
        async with server.join() as client:
            page = time.perf_counter() - began
            await client.until(lambda: client.frame["layout"])
            frame = time.perf_counter() - began
            await settled(server)
            return page, frame, time.perf_counter() - began


def solving():
    with tempfile.TemporaryDirectory() as folder:
        trivial, file = Path(folder, "trivial.py"), Path(folder, "pool.json")
        trivial.write_text(TRIVIAL, "utf-8")
        file.write_text(problem_text(pool(0, 20)), "utf-8")
        process(trivial)
        command = "-m", "replate_server", "solve", file, "--rules", "none", "--json"
        for name, caches, target in (("Cold", "abc", 8), ("Warm", "a" * 9, 1.4)):
            ours, least = [], []
            for cache in caches:
                least += (process(trivial)[0] for _ in range(2))
                seconds, _, output = process(*command, NUMBA_CACHE_DIR=f"{folder}/{cache}")
                assert b'"placements"' in output
                ours.append(seconds)
            seconds, floor = statistics.median(ours), statistics.median(least)
            figure = f"{seconds:.2f} / {floor:.2f} s = {seconds / floor:.2f}"
            met = seconds / floor <= target
            report(f"{name} cache: solve against the trivial program", figure, target, met)


def main():
    solving()
    seconds = statistics.median(help_seconds() for _ in range(7))
    report("replate --help, median of 7", f"{seconds:.2f} s", "0.3 s", seconds < 0.3)
    with tempfile.TemporaryDirectory() as cache:
        for name, target in (("Cold", 15), ("Warm", 3)):
            page, frame, views = asyncio.run(start(cache))
            report(f"{name} cache: the page and its snapshot", f"{page:.2f} s", "2 s", page <= 2)
            report(
                f"{name} cache: the first frame", f"{frame:.2f} s", f"{target} s", frame <= target
            )
            report(f"{name} cache: every view is ready", f"{views:.2f} s")
