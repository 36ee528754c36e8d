"""One connection. A slow viewer misses frames, and nothing piles up in either direction."""

import asyncio
import contextlib
import socket
import time
from collections import deque
from dataclasses import dataclass
from typing import Any

from websockets.asyncio.server import ServerConnection
from websockets.frames import CloseCode
from websockets.protocol import State

from replate_server import limits
from replate_server.net.encoded_update import EncodedUpdate, framed
from replate_server.protocol import Reply, You

# Left to itself the kernel would hold megabytes, which is minutes of stale frames.
_KERNEL_BUFFER = 64 * 1024
_FRAME_HEADER = 14  # bytes, at the most
_ALWAYS_TAKEN = 16_384  # unread bytes for which there is room even when the intake is full


@dataclass(slots=True)
class Intake:
    """The bytes that viewers have sent and the server has not dealt with yet."""

    held: int = 0


class Viewer(ServerConnection):
    """Takes new frames only when the socket has taken all that came before.

    It writes shared bytes straight to the transport. That costs a fraction of a `send`, and needs
    no task for each viewer. The library's pings may go between fragments, as RFC 6455 allows.

    websockets does not promise that a connection is its transport's `asyncio.Protocol`, or has a
    `transport` and a `protocol`. So its major version is bounded, and test_viewer.py checks this.
    """

    def __init__(self, connections: set["Viewer"], *arguments: Any, **options: Any) -> None:
        options["write_limit"] = 0  # so that `pause_writing` tells of the first unsent byte
        super().__init__(*arguments, **options)
        self._connections = connections
        self._you = You("viewer", "main", "")
        self._number: int | None = None  # of the last state that this viewer got
        self._seq = -1
        self._layout = b""  # the last that it got
        self.keeps_layout = False  # whether it has asked not to get that again
        self._outbox: deque[bytes] = deque()
        self._blocked_since: float | None = None
        self._intake: Intake | None = None
        self._unread = 0

    def open(self, intake: Intake | None) -> None:
        """Prepare for frames. What the viewer sends counts against `intake`."""
        self._intake = intake
        raw = self.transport.get_extra_info("socket")
        with contextlib.suppress(OSError):
            raw.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, _KERNEL_BUFFER)
            # asyncio sets this only on listeners of its own. Without it, frames come in pairs.
            raw.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)

    def enter(self, you: You) -> None:
        """Make a snapshot the next thing that this viewer gets."""
        self._you, self._number = you, None

    def deliver(self, encoded: EncodedUpdate) -> None:
        """Bring the viewer up to date, unless it is still busy with earlier messages."""
        if self._blocked_since is not None:
            if time.monotonic() - self._blocked_since > limits.STALL_SECONDS:
                self.transport.abort()  # a polite close would wait behind the unsent bytes
            return
        if self._number != encoded.number:
            parts = None if self._number is None else encoded.patches_since(self._number)
            if parts is None:
                parts, self._seq = encoded.snapshot(self._you), encoded.seq
                self._layout = encoded.layout
            self._outbox += parts
        if self._seq != encoded.seq:
            has_layout = self.keeps_layout and self._layout == encoded.layout
            self._outbox += encoded.brief_frame if has_layout else encoded.frame
            self._layout = encoded.layout
        self._number, self._seq = encoded.number, encoded.seq
        self._pump()

    def tell(self, message: Reply) -> None:
        """Send a short message that must not be dropped."""
        self.post(framed(message))

    def post(self, parts: list[bytes]) -> None:
        """Send a message that is framed already. If too many wait, end the connection."""
        if len(self._outbox) > 5_000 or sum(map(len, self._outbox)) > limits.MAX_OUTBOX_BYTES:
            self.transport.abort()
        else:
            self._outbox += parts
            self._pump()

    def dealt_with(self, size: int) -> None:
        """Note that a message of `size` bytes no longer takes up memory."""
        self._count_unread(-min(size + _FRAME_HEADER, self._unread))

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        super().connection_made(transport)
        self._connections.add(self)

    def data_received(self, data: bytes) -> None:
        if self._intake and self.state is State.OPEN:
            self._count_unread(len(data))
            if self._unread > _ALWAYS_TAKEN and self._intake.held > limits.MAX_INTAKE_BYTES:
                reason = f"Uploads under way exceed the limit of {limits.MAX_INTAKE_BYTES:,} bytes."
                self.protocol.fail(CloseCode.TRY_AGAIN_LATER, reason)
                self._count_unread(-self._unread)
        super().data_received(data)

    def connection_lost(self, exc: Exception | None) -> None:
        self._connections.discard(self)
        self._outbox.clear()
        self._count_unread(-self._unread)
        super().connection_lost(exc)

    def pause_writing(self) -> None:
        super().pause_writing()
        self._blocked_since = time.monotonic()

    def resume_writing(self) -> None:
        super().resume_writing()
        self._blocked_since = None
        self._pump()

    def _count_unread(self, size: int) -> None:
        self._unread += size
        if self._intake:
            self._intake.held += size

    def _pump(self) -> None:
        outbox = self._outbox
        while outbox and self._blocked_since is None:
            if self.state is not State.OPEN or self.transport.is_closing():
                return outbox.clear()
            data = outbox.popleft()
            while outbox and len(data) + len(outbox[0]) < _KERNEL_BUFFER // 2:
                data += outbox.popleft()  # a system call costs more than a copy
            self.transport.write(data)
