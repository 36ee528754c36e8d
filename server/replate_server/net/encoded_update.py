"""A room's update as websocket frames, encoded once for all viewers.

A server masks nothing and this one compresses nothing, so the same bytes suit every connection.
"""

import time
from functools import cached_property

from websockets.frames import Frame, Opcode

from replate_server.protocol import (
    PROTOCOL,
    FrameStamp,
    Part,
    Patch,
    Plain,
    Reply,
    SnapshotHead,
    You,
    entries,
    pack,
    plain,
)
from replate_server.rooms import RoomUpdate

_FRAGMENT = 32_768  # bytes; the most that is copied for a viewer who does not read
_KEPT_PATCHES = 300
_KEPT_PATCH_BYTES = 500_000


def _fragments(data: bytes, *, first: bool, last: bool) -> list[bytes]:
    """Frame `data` as the first part of a message, the last, both or neither."""
    return [
        Frame(
            Opcode.BINARY if first and not at else Opcode.CONT,
            data[at : at + _FRAGMENT],
            fin=last and at + _FRAGMENT >= len(data),
        ).serialize(mask=False)
        for at in range(0, len(data), _FRAGMENT)
    ]


def framed(message: Reply | Plain) -> list[bytes]:
    """Encode one whole message."""
    return _fragments(pack(message), first=True, last=True)


def _map_header(length: int) -> bytes:
    return bytes([0x80 + length])  # msgpack's form for up to 15 entries


def _entries(part: Part | Plain) -> bytes:
    return pack(part)[1:]


class EncodedUpdate:
    """Holds what brings a viewer up to date, from wherever that viewer is."""

    def __init__(self, update: RoomUpdate, before: "EncodedUpdate | None" = None) -> None:
        self._update = update
        self._frame = plain(FrameStamp(update.seq, time.time())) | plain(update.frame)
        self.frame = framed(self._frame)
        self.brief_frame = framed({k: v for k, v in self._frame.items() if k != "layout"})
        self.layout = pack({"layout": self._frame["layout"]})  # only to be compared
        self.seq = update.seq
        self.changed = bool(update.fresh or update.patch)
        self.number: int = before.number + self.changed if before else 0  # names the state

        # A snapshot can take longer to send than the state stays put. Without the latest patches
        # to catch up from, a slow viewer would get nothing but snapshots.
        self._patches: list[list[bytes]] = before._patches if before and not update.fresh else []
        if update.patch:
            latest = framed(Patch(update.patch))
            self._patches = [*self._patches[1 - _KEPT_PATCHES :], latest]
            size = sum(len(part) for patch in self._patches for part in patch)
            while size > _KEPT_PATCH_BYTES and len(self._patches) > 1:
                size -= sum(map(len, self._patches.pop(0)))

        problem = update.state.problem
        self._tail: list[bytes]
        if before and before._update.state.problem is problem:
            self._tail = before._tail
        else:
            self._tail = _fragments(_entries({"problem": problem}), first=False, last=True)
        if update.fresh:
            _ = self._middle  # everybody needs it, so pack it here, in the room's thread

    def patches_since(self, number: int) -> list[bytes] | None:
        """Return the patches that follow state `number`, or `None` if some are gone."""
        missed = self.number - number
        if missed > len(self._patches):
            return None
        return [part for patch in self._patches[len(self._patches) - missed :] for part in patch]

    def snapshot(self, you: You) -> list[bytes]:
        """Return a snapshot. Only its first few bytes are one viewer's own."""
        head = _map_header(6) + _entries(SnapshotHead(PROTOCOL, you))
        return _fragments(head, first=True, last=False) + self._middle + self._tail

    @cached_property
    def _middle(self) -> list[bytes]:
        parts = {name: part for name, part in entries(self._update.state).items() if part}
        data = (
            _entries({"frame": self._frame, "trace": self._update.trace})
            + pack("state")
            + _map_header(len(parts))
            + _entries({name: part for name, part in parts.items() if name != "problem"})
        )
        return _fragments(data, first=False, last=False)
