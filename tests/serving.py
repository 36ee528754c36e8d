"""Real servers on a free loopback port, and a client that follows the protocol."""

import asyncio
import contextlib
import re
import signal
import subprocess
import sys
import threading
from concurrent.futures import Future
from dataclasses import dataclass

import msgpack
from websockets.asyncio.client import connect

from replate_server.net import Access, ResultsFile, listen
from replate_server.net.server import serving

PATIENCE = 180  # seconds; a cold compile on a busy machine is slow


@dataclass
class Served:
    port: int
    key: str
    manager: object = None  # of a server in a thread
    process: subprocess.Popen | None = None
    printed: str = ""

    @property
    def url(self):
        return f"http://127.0.0.1:{self.port}/"

    @property
    def presenter_url(self):
        return f"{self.url}#key={self.key}"

    @contextlib.asynccontextmanager
    async def join(self, *, presenter=False, tab=None, key=None, **options):
        """Connect, and yield a `Client` that has read its snapshot."""
        key = self.key if presenter else key
        offers = [f"{name}.{value}" for name, value in (("key", key), ("tab", tab)) if value]
        async with connect(
            f"ws://127.0.0.1:{self.port}/ws",
            **{"subprotocols": ["replate", *offers] if offers else None}
            | {"proxy": None, "max_size": None, "max_queue": None, "close_timeout": 1}
            | options,
        ) as socket:
            client = Client(socket)
            client.first = await client.read()
            yield client


@contextlib.contextmanager
def served(room, *, share=False, port=0, results=None, say=lambda text: None):
    """Serve `room` from a thread of this process. `results` is the folder that keeps them."""
    access, up = Access(shared=share), Future()

    async def main(listener):
        file = results and ResultsFile(results)
        async with serving(room, listener, access, say, file) as manager:
            stop = asyncio.Event()
            up.set_result((manager, asyncio.get_running_loop(), stop))
            await stop.wait()

    with listen("127.0.0.1", port) as listener:
        port = listener.getsockname()[1]
        thread = threading.Thread(target=asyncio.run, args=(main(listener),), daemon=True)
        thread.start()
        manager, loop, stop = up.result(PATIENCE)
        try:
            yield Served(port, access.secret, manager)
        finally:
            loop.call_soon_threadsafe(stop.set)
            thread.join(PATIENCE)


@contextlib.contextmanager
def serve_command(
    *arguments, share=False, program=("-m", "replate_server"), python=sys.executable, **options
):
    """Run `replate serve ARGUMENTS` as a process. Afterwards `printed` has all its output."""
    sharing = ["--share", "--host", "127.0.0.1"] if share else []
    command = [*program, "serve", *map(str, arguments), "--port", "0", "--no-browser", *sharing]
    process = subprocess.Popen(
        [python, *command],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        **options,
    )
    server = Served(0, "", process=process)

    def drain():
        for line in process.stdout:
            server.printed += line

    reader = threading.Thread(target=drain, daemon=True)
    try:
        for line in process.stdout:
            server.printed += line
            if found := re.match(r"(?:Replate is|Present) at \S+:(\d+)/(?:#key=(\S+))?", line):
                server.port, server.key = int(found[1]), found[2] or "none"
                break
        assert server.port, server.printed
        reader.start()
        yield server
    finally:
        process.send_signal(signal.SIGTERM if sys.platform == "win32" else signal.SIGINT)
        try:
            process.wait(20)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()
        if reader.is_alive():
            reader.join()
        process.stdout.close()


async def eventually(condition):
    async with asyncio.timeout(PATIENCE):
        while not condition():
            await asyncio.sleep(0.01)


def merged(target, patch):
    """RFC 7386."""
    if not isinstance(patch, dict):
        return patch
    result = dict(target) if isinstance(target, dict) else {}
    for key, value in patch.items():
        if value is None:
            result.pop(key, None)
        else:
            result[key] = merged(result.get(key), value)
    return result


class Client:
    """Keeps `you`, `state` and `frame` as a browser does."""

    def __init__(self, socket):
        self.socket = socket
        self.first = self.you = self.state = self.frame = None

    @property
    def room(self):
        return self.state["room"]

    async def send(self, type, **fields):
        await self.socket.send(msgpack.packb({"type": type, **fields}))

    async def read(self):
        async with asyncio.timeout(PATIENCE):
            message = msgpack.unpackb(await self.socket.recv())
        match message["type"]:
            case "snapshot":
                self.you, self.frame = message["you"], message["frame"]
                self.state = merged({}, message["state"])
            case "patch":
                self.state = merged(self.state, message["state"])
            case "frame":
                self.frame = message
        return message

    async def next(self, type):
        """Read on to the next message of `type`. An error on the way fails the test."""
        async with asyncio.timeout(PATIENCE):
            while (message := await self.read())["type"] != type:
                assert message["type"] != "error", message
        return message

    async def until(self, condition):
        """Read until `condition()` holds. An error on the way fails the test."""
        async with asyncio.timeout(PATIENCE):
            while not condition():
                message = await self.read()
                assert message["type"] != "error", message

    async def ready(self):
        await self.until(lambda: self.room["status"] != "compiling")
        assert self.room["status"] == "ready", self.room
