"""One connection's receiving side: each message is checked, obeyed, or answered with an error."""

import asyncio
import contextlib
import time
from collections.abc import Awaitable, Callable
from functools import partial
from typing import TypeVar

from websockets.asyncio.server import ServerConnection
from websockets.exceptions import ConnectionClosed
from websockets.frames import CloseCode

from replate import InputError
from replate._model import shown
from replate_server import limits
from replate_server.inputs import FILE_COMMANDS
from replate_server.net.access import Access, offered
from replate_server.net.encoded_update import framed
from replate_server.net.room_manager import RoomManager, Seat
from replate_server.net.room_runner import RoomRunner, explain
from replate_server.net.viewer import Viewer
from replate_server.protocol import (
    ROOM_COMMANDS,
    Command,
    Contribution,
    Download,
    Export,
    Plain,
    Refusal,
    Rejoin,
    Reply,
    Show,
    TryIt,
    parse,
    unpack,
)
from replate_server.protocol.files import OpenDraft
from replate_server.recording import export, printed
from replate_server.rooms import PaperOrder, Room, RoomSnapshot

T = TypeVar("T")

_SMALL = 4_096  # bytes; a longer message is read in a thread


async def handle_commands(viewer: ServerConnection, manager: RoomManager, access: Access) -> None:
    """Serve one websocket until it closes."""
    assert isinstance(viewer, Viewer)
    await _CommandHandler(viewer, manager, access).listen()


class _CommandHandler:
    def __init__(self, viewer: Viewer, manager: RoomManager, access: Access) -> None:
        assert viewer.request is not None
        self._viewer, self._manager, self._access = viewer, manager, access
        self._key = offered(viewer.request.headers, "key")
        self._ticket = (offered(viewer.request.headers, "tab") or "")[:64]
        viewer.keeps_layout = offered(viewer.request.headers, "layout") == "changed"
        self._allowance = (float(limits.MAX_COMMANDS_A_SECOND), time.monotonic())
        self._file_tasks: list[asyncio.Task[None]] = []

    @property
    def _seat(self) -> Seat:
        return self._manager.seats[self._viewer]

    @property
    def _presents(self) -> bool:
        return self._access.presents(self._key)

    async def listen(self) -> None:
        manager, viewer = self._manager, self._viewer
        if (
            len(manager.seats) >= limits.MAX_VIEWERS + 10 * self._presents
        ):  # a teacher still gets in
            reason = f"The hall is full: {limits.MAX_VIEWERS:,} viewers is the limit."
            return await viewer.close(CloseCode.TRY_AGAIN_LATER, reason)
        viewer.open(None if self._presents else manager.intake)
        manager.seat(viewer, self._ticket, "presenter" if self._presents else "viewer")
        try:
            with contextlib.suppress(ConnectionClosed):
                while True:
                    await self._take(await viewer.recv())
        finally:
            for task in self._file_tasks:
                task.cancel()
            manager.unseat(viewer)

    async def _take(self, data: bytes | str) -> None:
        name = None
        try:
            if len(data) > limits.MAX_VIEWER_MESSAGE_BYTES and not self._presents:
                raise InputError(
                    f"that is {len(data):,} bytes, and the limit for all but the presenter is "
                    f"{limits.MAX_VIEWER_MESSAGE_BYTES:,}"
                )
            await self._ration()
            small = len(data) <= _SMALL
            message = await self._read(small, lambda: unpack(data))
            name = message["type"][:80]
            self._seat.touched = time.monotonic()
            await self._obey(message, small)
        except Exception as error:
            self._refuse(error, name)
        self._viewer.dealt_with(len(data))
        await asyncio.sleep(0)  # messages that have arrived already would never let the loop go

    async def _read(self, small: bool, reader: Callable[[], T]) -> T:
        return reader() if small else await self._manager.in_background(self._seat, reader)

    def _refuse(self, error: Exception, name: str | None) -> None:
        self._viewer.tell(Refusal(explain(error), name))

    async def _ration(self) -> None:
        most = limits.MAX_COMMANDS_A_SECOND
        left, since = self._allowance
        now = time.monotonic()
        left = min(most, left + most * (now - since))
        self._allowance = (left - (left >= 1), now)
        if left < 1:
            await asyncio.sleep(0.001)  # so that refusing a flood costs little
            raise InputError(f"too many commands: {most} a second is the limit")

    async def _obey(self, message: Plain, small: bool) -> None:
        manager, seat = self._manager, self._seat

        async def read(*known: type[Command]) -> Command | None:
            return await self._read(small, lambda: parse(message, known))

        match await read(TryIt, Rejoin):
            case TryIt():
                await manager.started.wait()
                return await manager.open_private(seat)
            case Rejoin():
                if seat.private is None:
                    raise InputError("you are in the main room already")
                return manager.close_private(seat)
        runner = manager.runner_of(seat)
        open_to_all = (
            kind for kind in manager.main.room.commands if issubclass(kind, Contribution)
        )
        if await read(*open_to_all):
            return await manager.ask_main(lambda room: _command(room, None, message, seat.label))
        if runner is manager.main and not self._presents:
            raise InputError(
                f"{shown(message['type'])} is refused: only the presenter controls the main room"
            )
        await manager.started.wait()
        match command := await read(*ROOM_COMMANDS, *FILE_COMMANDS):
            case Export():
                self._start_file_task(message["type"], lambda: self._export(runner, command))
            case Command() if type(command) in FILE_COMMANDS:
                self._start_file_task(message["type"], lambda: self._run(runner, command))
            case _:
                if isinstance(command, Show):
                    await manager.warm(runner, command.view)
                await runner.call(lambda room: _command(room, command, message, seat.label))

    def _start_file_task(self, name: str, work: Callable[[], Awaitable[None]]) -> None:
        """Do slow work aside, so that other commands still answer. Tasks keep their order."""
        before = self._file_tasks = [task for task in self._file_tasks if not task.done()]
        if len(before) >= limits.MAX_FILE_TASKS:
            raise InputError(f"{limits.MAX_FILE_TASKS} files are under way, which is the limit")

        async def in_order() -> None:
            try:
                if before:
                    await asyncio.wait(before)
                await work()
            except Exception as error:
                self._refuse(error, name)

        task = self._manager.spawn(in_order())
        self._file_tasks = [*before, task]
        if self._seat.private:
            self._seat.work.add(task)
            task.add_done_callback(self._seat.work.discard)

    async def _export(self, runner: RoomRunner, command: Export) -> None:
        name = command.name
        made = await runner.call(lambda room: room.export(name, command.round))
        layout = None if command.layout is None else tuple(b.placement() for b in command.layout)
        if isinstance(order := made, PaperOrder):
            return await self._reply(await self._make(lambda: printed(name, order, layout)))
        if isinstance(snapshot := made, RoomSnapshot):
            try:
                made = await self._make(lambda: export(name, snapshot, layout))
            finally:
                snapshot.abandoned.set()
        assert isinstance(made, bytes)
        await self._reply(Download(name, made))

    async def _make(self, work: Callable[[], T]) -> T:
        return await self._manager.in_background(self._seat, work, exporting=True)

    async def _run(self, runner: RoomRunner, command: Command) -> None:
        before = runner.room.context.problem
        work = partial(FILE_COMMANDS[type(command)], command, before)
        result = await self._manager.in_background(self._seat, work)
        if (problem := result.problem) is not None:
            edited = before if isinstance(command, OpenDraft) else None
            await runner.call(lambda room: room.open(problem, result.label, edited))
            await runner.refresh()  # so that the reply follows the new run's snapshot
        await self._reply(result.reply)

    async def _reply(self, message: Reply) -> None:
        self._viewer.post(await self._manager.in_background(self._seat, lambda: framed(message)))


def _command(room: Room, command: Command | None, message: Plain, label: str) -> None:
    """In the room's thread, where the view cannot change between reading and obeying."""
    command = command or parse(message, room.commands)
    if command is None:
        raise InputError(f"the {room.view_name} view has no command {shown(message['type'])}")
    room.obey(command, label)
