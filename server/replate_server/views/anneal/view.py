"""Paces a run, a race or a contact sheet, and passes a person's hand on to the annealer."""

import copy
from dataclasses import replace
from typing import Self

import msgspec

from replate import Box, InputError
from replate._annealer import KINDS, checked_boxes
from replate._model import ACCEPTABLE_OVERLAP, MAX_SEED, check, slack_percent
from replate_server.own_method import MethodFile
from replate_server.protocol import Command, Settings
from replate_server.protocol.anneal import (
    AnnealFrame,
    AnnealState,
    Cool,
    Drag,
    Hold,
    Landscape,
    PinBox,
    Quench,
    Reheat,
    SelectBox,
    SwitchMoves,
)
from replate_server.views import View, ViewContext
from replate_server.views.anneal import selections
from replate_server.views.anneal.contact_sheet import REPEATS, SELECTIONS, ContactSheet
from replate_server.views.anneal.energy_map import energy_map
from replate_server.views.anneal.lane import Lane
from replate_server.views.anneal.race import Race
from replate_server.views.anneal.selections import Boxes
from replate_server.views.anneal.settings import Menu, read_settings

MOVE_BY_MOVE = 0.002  # at this speed or less, each round is shown
_MOVE_SECONDS = 1.6
_EFFORT = 10_000_000  # nanoseconds of work in one call, at full effort
_ENERGY_MAP_SECONDS = 0.2  # between two landscapes of a moving page
_SYMMETRIC = {name: kind.symmetric for name, kind in KINDS.items()}


class AnnealView(View):
    """Anneals the boxes that a link names or a view handed over, or else a page of its own."""

    compiled_parts = ("annealer", "packer")
    commands = (Hold, Cool, Reheat, Quench, SwitchMoves, Drag, PinBox, SelectBox)

    def __init__(
        self, context: ViewContext, settings: Settings, method: MethodFile | None = None
    ) -> None:
        self._settings = read_settings(settings)
        self._context, self._menu = context, Menu(context.schedules, method)
        self._show = self._begin()
        self._due = 0.0
        self._single = False  # whether the last advance was one round, shown as a proposal
        self._selected: str | None = None
        self._energy_map: Landscape | None = None
        self._energy_map_age = 0.0
        self._fixed = [box.id for box in self.lanes[0].annealer.boxes if box.pin]

    def _begin(self) -> Race | ContactSheet:
        problem, seed, menu = self._context.problem, self._context.seed, self._menu
        set_ups = menu.set_ups(self._settings)
        boxes = () if self._settings.sheet == "selections" else self._boxes()
        settings = self._settings
        if not settings.sheet:
            lanes = [Lane(one, boxes, problem.page, seed, settings, menu) for one in set_ups]
            return Race(lanes, problem, stops_when_clean=settings.until == "clean")
        if settings.sheet == "repeat":
            chosen = (boxes,) * REPEATS
        else:
            chosen = selections.from_adder(problem, settings.fill, SELECTIONS)
        return ContactSheet(
            [(boxes, (seed + run) % (MAX_SEED + 1)) for run, boxes in enumerate(chosen)],
            lambda boxes, seed: Lane(set_ups[0], boxes, problem.page, seed, settings, menu),
            problem,
        )

    def _boxes(self) -> Boxes:
        problem, settings = self._context.problem, self._settings
        if settings.boxes is not None:
            boxes = selections.parse_boxes(problem, settings.boxes)
        elif self._context.boxes is not None and settings.pick is None:
            boxes = selections.handed(problem, self._context.boxes)
            text = selections.format_boxes(problem, boxes)
            self._settings = msgspec.structs.replace(settings, boxes=text)
        else:
            boxes = selections.front_page(problem, settings.fill, settings.pick or 0)
        selections.check_count(len(boxes))
        return checked_boxes(boxes, problem.page)

    @property
    def lanes(self) -> list[Lane]:
        """The runs under way."""
        return self._show.lanes

    @property
    def done(self) -> bool:
        return self._show.done

    def settings(self) -> Settings:
        return dict(msgspec.to_builtins(self._settings))

    def advance(self, seconds: float, speed: float, effort: float) -> None:
        show = self._show
        slow = speed <= MOVE_BY_MOVE and isinstance(show, Race)
        self._due += seconds / _MOVE_SECONDS if slow else seconds * speed * show.pace
        rounds = min(int(self._due), int(effort * _EFFORT / show.cost) + 1)
        self._due %= 1
        if slow and rounds:
            self.step()
        elif rounds:
            show.advance(rounds)
            self._single = False
            self._energy_map_age += seconds
            # A landscape takes time in proportion to the page's area.
            wait = max(_ENERGY_MAP_SECONDS, self._context.problem.page.area / 500_000)
            if self._energy_map_age >= wait or show.done:
                self._energy_map = None

    def step(self) -> None:
        self._show.step()
        self._single = isinstance(self._show, Race)
        self._energy_map = None

    def command(self, command: Command) -> None:
        show = self._show
        if not isinstance(show, Race) or len(show.lanes) > 1:
            raise InputError("a race or a contact sheet runs untouched, so that it is a fair test")
        lane = show.lanes[0]
        annealer = lane.steered()
        match command:
            case Hold():
                annealer.hold(command.temperature)
            case Cool():
                annealer.reheat()
            case Reheat():
                lane.reheat()
            case Quench():
                annealer.quench()
            case SwitchMoves():
                annealer.switch_moves(command.moves)
                lane.set_up = replace(lane.set_up, moves=command.moves)
                self._settings = msgspec.structs.replace(self._settings, moves=command.moves)
            case Drag():
                box, page = self._movable(command.id), self._context.problem.page
                check.whole(command.column, "column", 0, page.columns - box.columns)
                check.whole(command.row, "row", 0, page.rows - box.rows)
                annealer.pin(box.id, False)
                annealer.drag(box.id, command.column, command.row)
                annealer.pin(box.id, command.pinned)
            case PinBox():
                annealer.pin(self._movable(command.id).id, command.pinned)
            case SelectBox():
                self._selected = None if command.id is None else self._movable(command.id).id
        if isinstance(command, Hold | Cool | Reheat | Quench):
            lane.stopped = False
        if isinstance(command, Drag | SelectBox):
            self._energy_map = None
        if not isinstance(command, SelectBox):
            show.refresh()

    def _movable(self, id: str) -> Box:
        if id in self._fixed:
            raise InputError(f"{check.shown(id)} is pinned by the problem itself, and cannot move")
        for box in self.lanes[0].annealer.boxes:
            if box.id == id:
                return box
        raise InputError(f"there is no box {check.shown(id)} on this page")

    def state(self) -> AnnealState:
        annealer, settings = self.lanes[0].annealer, self._settings
        if self._selected is not None and self._energy_map is None:
            self._energy_map = energy_map(
                self.lanes[0].steered(), self._selected, settings.row_step
            )
            self._energy_map_age = 0.0
        state = AnnealState(
            experiment=settings.sheet or ("single" if settings.race is None else "race"),
            lanes=[lane.state() for lane in self.lanes],
            row_step=settings.row_step,
            fill=settings.fill,
            slack=slack_percent(annealer.boxes, self._context.problem.page),
            acceptable_below=ACCEPTABLE_OVERLAP,
            fixed=self._fixed,
            pinned=[box.id for box in annealer.boxes if box.pin and box.id not in self._fixed],
            landscape=self._energy_map,
            symmetric=_SYMMETRIC,
            schedules=list(self._menu.ways),
            own_schedules=self._menu.own,
            faults=self._menu.faults,
        )
        return self._show.add_to(state)

    def frame(self) -> AnnealFrame:
        return self._show.frame(self._single)

    def fork(self) -> Self:
        twin = copy.copy(self)
        twin._show = self._show.fork()
        return twin

    def exports(self) -> dict[str, str]:
        return self._show.exports()

    def export(self, name: str) -> bytes:
        return self._show.export(name)
