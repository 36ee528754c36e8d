"""Many viewers in one process, on loopback, each light enough that the server is what is timed."""

import asyncio
import contextlib
import os
import socket
import time
from array import array

import msgspec
import numpy as np
import psutil
from websockets.client import ClientProtocol
from websockets.frames import Frame, Opcode
from websockets.uri import parse_uri

from replate_server.net.server import allow_sockets

SECONDS = float(os.environ.get("REPLATE_BENCH_SECONDS", 10))  # for each measurement


class _Stamp(msgspec.Struct):
    type: str
    sent: float = 0.0


_stamp = msgspec.msgpack.Decoder(_Stamp).decode


class Watcher(asyncio.Protocol):
    """Reads every message, and notes how late each frame is."""

    def __init__(self, port, offers):
        address = parse_uri(f"ws://127.0.0.1:{port}/ws")
        self.protocol = ClientProtocol(address, subprotocols=offers, max_size=None)
        self.joined = asyncio.Event()
        self.delays = array("f")
        self.bytes = 0
        self.lost = False
        self._parts = []

    def connection_made(self, transport):
        self.transport = transport
        self.protocol.send_request(self.protocol.connect())
        self._flush()

    def connection_lost(self, error):
        self.lost = True

    def data_received(self, data):
        self.bytes += len(data)
        self.protocol.receive_data(data)
        for event in self.protocol.events_received():
            if isinstance(event, Frame) and event.opcode in (Opcode.BINARY, Opcode.CONT):
                self._parts.append(event.data)
                if event.fin:
                    self._note(_stamp(b"".join(self._parts)))
                    self._parts.clear()
        self._flush()

    def _note(self, message):
        if message.type == "frame":
            self.delays.append(time.time() - message.sent)
        elif message.type == "snapshot":
            self.joined.set()

    def _flush(self):
        for data in self.protocol.data_to_send():
            self.transport.write(data)


async def gather(server, count, *, stalled=False, offers=None):
    """Connect `count` viewers all at once. Stalled ones stop reading after their snapshot."""
    allow_sockets()

    async def join():
        loop = asyncio.get_running_loop()
        _, watcher = await loop.create_connection(
            lambda: Watcher(server.port, offers), "127.0.0.1", server.port
        )
        await watcher.joined.wait()
        if stalled:
            raw = watcher.transport.get_extra_info("socket")
            raw.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4_096)
            watcher.transport.pause_reading()
        return watcher

    async with asyncio.timeout(120):
        return await asyncio.gather(*(join() for _ in range(count)))


def vanish(watchers):
    """Drop the connections without a goodbye."""
    for watcher in watchers:
        watcher.transport.abort()


class Measure(msgspec.Struct):
    rate: float = 0.0  # frames a second, for the viewer who got fewest
    delay: float = 0.0  # milliseconds, 99th percentile
    kilobytes: float = 0.0  # a second for one viewer
    cores: float = 0.0  # of the server


@contextlib.contextmanager
def measuring(server, watchers):
    """Yield a `Measure`, which is filled in at the end of the block."""
    process, measure = psutil.Process(server.process.pid), Measure()
    for watcher in watchers:
        watcher.delays, watcher.bytes = array("f"), 0
    began, used = time.perf_counter(), sum(process.cpu_times()[:2])
    yield measure
    seconds = time.perf_counter() - began
    measure.cores = (sum(process.cpu_times()[:2]) - used) / seconds
    if watchers:
        measure.rate = min(len(watcher.delays) for watcher in watchers) / seconds
        measure.delay = 1000 * np.percentile(np.concatenate([w.delays for w in watchers]), 99)
        measure.kilobytes = watchers[0].bytes / seconds / 1000


def megabytes(server):
    return psutil.Process(server.process.pid).memory_info().rss / 1e6


async def settled(server):
    """Wait until the server has compiled every view."""
    async with asyncio.timeout(300):
        while "All views are ready" not in server.printed:
            await asyncio.sleep(0.1)


@contextlib.asynccontextmanager
async def reading(client):
    """Keep a `serving.Client` up to date in the background. Yields the errors that it gets."""
    errors = []

    async def read():
        while True:
            if (message := await client.read())["type"] == "error":
                errors.append(message["message"])

    task = asyncio.create_task(read())
    try:
        yield errors
    finally:
        task.cancel()
        await asyncio.gather(task, return_exceptions=True)
