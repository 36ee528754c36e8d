"""The main room, the private rooms, and the threads that they share."""

import asyncio
import gc
import hashlib
import re
import time
from collections import OrderedDict
from collections.abc import Callable, Collection, Coroutine, Mapping
from dataclasses import dataclass, field
from functools import cache, partial
from typing import Any, TypeVar

from replate import InputError
from replate_server import limits
from replate_server.compiling import prepare
from replate_server.net.room_runner import PrivateRunner, RoomRunner, explain, log
from replate_server.net.viewer import Intake, Viewer
from replate_server.net.workers import Workers
from replate_server.protocol import Notice, Role, You
from replate_server.rooms import Room
from replate_server.views import VIEWS, view_class

T = TypeVar("T")


@dataclass(eq=False)
class Seat:
    """One browser tab's place. It outlasts a reload or a lost connection."""

    label: str
    viewer: Viewer | None = None
    role: Role = "viewer"
    private: PrivateRunner | None = None
    work: set[asyncio.Task[None]] = field(default_factory=set)  # for the private room
    touched: float = 0.0  # when the last command came, or the connection was lost

    def you(self) -> You:
        return You(self.role, "private" if self.private else "main", self.label)


class RoomManager:
    """The main room has a thread to itself. Private rooms take turns on another."""

    def __init__(self, room: Room, say: Callable[[str], None]) -> None:
        self._say, self._say_once = say, cache(say)
        self._main_thread = Workers("main room")
        self.main = RoomRunner(room, self._main_thread)
        self._private_thread = Workers("private rooms", 1, self.main.give_way)
        self._command_threads = Workers("private commands", 2, self.main.give_way)
        self._compiler = Workers("compiler", 2)
        self._file_threads = {
            (role, exporting): Workers(f"{role}'s {'exports' if exporting else 'files'}", 2)
            for role in ("presenter", "viewer")
            for exporting in (False, True)
        }
        self._file_tasks_under_way = 0
        self._audience = asyncio.Lock()
        self.started = asyncio.Event()
        self.intake = Intake()
        self.seats: dict[Viewer, Seat] = {}
        self._tickets: OrderedDict[str, Seat] = OrderedDict()  # by their digests
        self._seated = 0
        self._owners: set[Seat] = set()
        self._warming: dict[str, asyncio.Task[None]] = {}
        self._tasks: set[asyncio.Task[None]] = set()

    def spawn(self, work: Coroutine[Any, Any, None]) -> asyncio.Task[None]:
        """Run `work` until it ends or the server closes."""
        task = asyncio.create_task(work)
        self._tasks.add(task)
        task.add_done_callback(self._forget)
        return task

    def _forget(self, task: asyncio.Task[None]) -> None:
        self._tasks.discard(task)
        if not task.cancelled() and (error := task.exception()):
            log.error("A task of the server failed.", exc_info=error)

    async def in_background(self, seat: Seat, work: Callable[[], T], exporting: bool = False) -> T:
        """Do slow work that needs no room.

        The presenter's never waits for the viewers', and only an export waits for other exports.
        """
        self._file_tasks_under_way += 1
        try:
            return await self._file_threads[seat.role, exporting].run(work)
        finally:
            self._file_tasks_under_way -= 1

    def heavy(self) -> bool:
        """Say whether thousands of articles or of typeset versions are, or may soon be, here."""
        problem = self.main.room.context.problem
        is_large = len(problem.articles) > 1_000 or len(problem.pages) > 8
        return self._file_tasks_under_way > 0 or is_large

    async def ask_main(self, action: Callable[[Room], T]) -> T:
        """Call the main room for a viewer. When all ask at once, ticks still come in between."""
        async with self._audience:
            began = time.monotonic()
            try:
                return await self.main.call(action)
            finally:
                await asyncio.sleep(min(time.monotonic() - began, 0.1))

    async def open(self) -> None:
        """Compile what the first screen needs, start the main room, and compile the rest."""
        began = time.monotonic()
        await self._warm(self.main.room.view_name)
        try:
            await self.main.call(Room.start)
        except Exception as error:
            failure = explain(error)
            self._say(f"The first run could not start: {failure}")
            await self.main.call(lambda room: room.fail(failure))
        await self.main.refresh()
        self.started.set()
        self.spawn(self.main.play())
        self._say(f"The first view is ready after {time.monotonic() - began:.1f} s.")
        for name in VIEWS:
            await self._warm(name)
        self._say(f"All views are ready after {time.monotonic() - began:.1f} s.")
        # An evening on several pages needs the edition solver only at its end, for its measures.
        rest = partial(prepare, ["editions"], self._say_once)
        self.spawn(self._compiler.run(_compiling(rest)))

    async def close(self) -> None:
        """Cancel all work."""
        for task in self._tasks:
            task.cancel()
        await asyncio.gather(*self._tasks, return_exceptions=True)
        threads = self._main_thread, self._private_thread, self._command_threads, self._compiler
        for workers in (*threads, *self._file_threads.values()):
            workers.close()

    async def warm(self, runner: RoomRunner, name: str) -> None:
        """Wait until a view is compiled. Meanwhile the room says so."""
        if name not in VIEWS or self._warm(name).done():
            return
        runner.compiling += 1
        try:
            await asyncio.shield(self._warm(name))
        finally:
            runner.compiling -= 1

    def _warm(self, name: str) -> asyncio.Task[None]:
        if name not in self._warming:
            warm_up = _compiling(lambda: view_class(name).warm_up(self._say_once))
            self._warming[name] = self.spawn(self._compiler.run(warm_up))
        return self._warming[name]

    def seat(self, viewer: Viewer, ticket: str, role: Role) -> None:
        """Admit a connection, to the place that its ticket had before."""
        ticket = ticket and hashlib.sha256(ticket.encode(errors="replace")).hexdigest()
        seat = self._tickets.get(ticket) or self._new_seat()
        if rival := seat.viewer:
            # Either the old connection is dead, or the tab was duplicated and both are to live.
            self.unseat(rival)
            self._take(self._new_seat(), rival, seat.role)
        if ticket:
            self._tickets[ticket] = seat
            self._tickets.move_to_end(ticket)
            if len(self._tickets) > 2 * limits.MAX_VIEWERS:
                self._tickets.popitem(last=False)
        self._take(seat, viewer, role)

    def unseat(self, viewer: Viewer) -> None:
        """Let a connection go. Its private room stands still, and expires unless it returns."""
        seat = self.seats.pop(viewer)
        self.runner_of(seat).dismiss(viewer)
        seat.viewer, seat.touched = None, time.monotonic()
        self._recount()

    def tabs(self, labels: Collection[str]) -> dict[str, str]:
        """Map each of `labels` to the digest of its ticket."""
        return {seat.label: tab for tab, seat in self._tickets.items() if seat.label in labels}

    def reserve(self, labels: Collection[str], tabs: Mapping[str, str]) -> None:
        """Keep labels from before a restart for the tabs that had them."""
        self._tickets.update({tab: Seat(label) for label, tab in tabs.items()})
        numbers = (re.fullmatch(r"Student (\d{1,9})", label) for label in (*labels, *tabs))
        self._seated = max((int(found[1]) for found in numbers if found), default=0)

    def _new_seat(self) -> Seat:
        self._seated += 1
        return Seat(f"Student {self._seated}")

    def _take(self, seat: Seat, viewer: Viewer, role: Role) -> None:
        seat.viewer, seat.role, seat.touched = viewer, role, time.monotonic()
        self.seats[viewer] = seat
        self._enter(seat)

    def runner_of(self, seat: Seat) -> RoomRunner:
        """Return the runner of the room that `seat` is in."""
        return seat.private or self.main

    async def open_private(self, seat: Seat) -> None:
        """Move a seat to a copy of the main room."""
        if seat in self._owners:
            raise InputError("you have a room of your own already")
        if len(self._owners) >= limits.MAX_PRIVATE_ROOMS:
            if absent := [owner for owner in self._owners if owner.private and not owner.viewer]:
                self.close_private(min(absent, key=lambda owner: owner.touched))
            else:
                raise InputError(
                    f"all {limits.MAX_PRIVATE_ROOMS} private rooms are in use, which is the limit. "
                    "Look on with a neighbour, or try again in a minute"
                )
        self._owners.add(seat)
        try:
            room = await self.ask_main(Room.fork)
            runner = await self._command_threads.run(
                lambda: PrivateRunner(
                    room, self._private_thread, self._command_threads, self._count_busy
                )
            )
        except BaseException:
            self._owners.discard(seat)
            raise
        if seat.viewer:
            self.main.dismiss(seat.viewer)
        seat.private = runner
        seat.work |= {self.spawn(runner.play()), self.spawn(self._expire(seat))}
        self._enter(seat)

    def close_private(self, seat: Seat) -> None:
        """End a seat's private room and all work for it, and return the seat to the main room."""
        for task in seat.work:
            task.cancel()
        seat.work.clear()
        if seat.private and seat.viewer:
            seat.private.dismiss(seat.viewer)
        seat.private = None
        self._owners.discard(seat)
        self._enter(seat)

    def _enter(self, seat: Seat) -> None:
        if seat.viewer:
            seat.viewer.enter(seat.you())
            self.runner_of(seat).admit(seat.viewer)
        self._recount()

    def _recount(self) -> None:
        self.main.private_rooms = len(self.seats) - len(self.main.viewers)

    def _count_busy(self) -> int:
        return sum(1 for seat in self._owners if seat.private and seat.private.busy)

    async def _expire(self, seat: Seat) -> None:
        while True:
            await asyncio.sleep(limits.ABANDONED_SECONDS / 4)
            patience = limits.UNTOUCHED_SECONDS if seat.viewer else limits.ABANDONED_SECONDS
            if time.monotonic() - seat.touched > patience:
                break
        self.close_private(seat)
        if seat.viewer:
            message = "Your own room closed because it was idle. You are back with the class."
            seat.viewer.tell(Notice(message))


def _compiling(warm_up: Callable[[], None]) -> Callable[[], None]:
    def run() -> None:
        try:
            warm_up()
        except Exception as error:
            explain(error)
        # The compiler leaves a million objects, and collecting them all would stop the loop.
        gc.freeze()

    return run
