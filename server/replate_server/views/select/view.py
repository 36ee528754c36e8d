"""Paces the adder, one digit at a time."""

import copy
import math
from typing import Any, Self

from replate import InputError, Problem
from replate._adder import Adder
from replate._model import check, overlap
from replate._solver import skyline
from replate._writers import csv_table
from replate_server.protocol import Command, Settings, ViewFrame
from replate_server.protocol.select import (
    AnnealSelection,
    BranchInfo,
    NextSelection,
    SelectState,
    SetMinimums,
    Wheel,
)
from replate_server.views import HandOver, View, ViewContext
from replate_server.views.select.example import EXAMPLE, EXAMPLE_FILL, stacked
from replate_server.views.select.tree import Tree, format_count

POOLS = ("example", "room")
_ROOM_FILL = 0.95
_STEPS_A_TICK = 150  # flat out; each may add a row that every viewer is sent
_STEPS_A_COMMAND = 2_500
_LINGER = 0.8  # seconds for which a selection stays on show
_MOST_DRAWN = 200  # boxes


class SelectView(View):
    """Counts through the worked example, or through the room's articles whatever their times."""

    compiled_parts = ("packer",)
    commands = (SetMinimums, NextSelection, AnnealSelection)

    def __init__(self, context: ViewContext, settings: Settings) -> None:
        for name in settings:
            check.one_of(name, "a setting of the Select view", ("pool", "min_fill", "min_priority"))
        self._pool = check.one_of(settings.get("pool", "room"), "pool", POOLS)
        self._problem = EXAMPLE if self._pool == "example" else context.problem
        usual_fill = EXAMPLE_FILL if self._pool == "example" else _ROOM_FILL
        self._count(settings.get("min_fill", usual_fill), settings.get("min_priority", 0))
        adder = self._tree.adder
        self._pace = min(max(1.0, sum(adder.bases) / 14), 60)  # steps a second
        self._wheels = [
            Wheel(article.id, base, [(v.columns, v.rows) for v in versions])
            for article, base, versions in zip(
                adder.articles, adder.bases, adder.versions, strict=True
            )
        ]
        self._top_priority = _top_priority(adder, self._problem.page.area)

    def _count(self, min_fill: Any, min_priority: Any) -> None:
        self._tree = Tree(Adder(self._problem, min_fill=min_fill, min_priority=min_priority))
        self._minimums = {"min_fill": float(min_fill), "min_priority": float(min_priority)}
        self._due = 0.0
        self._state: SelectState | None = None
        self._frame: ViewFrame | None = None

    @property
    def done(self) -> bool:
        return self._tree.done

    def problem(self) -> Problem:
        return self._problem

    def settings(self) -> Settings:
        return {"pool": self._pool, **self._minimums}

    def advance(self, seconds: float, speed: float, effort: float) -> None:
        self._due = min(self._due + seconds * speed * self._pace, 1 + _STEPS_A_TICK * effort)
        while self._due >= 1 and not self.done:
            found = self._tree.found
            self.step()
            self._due -= 1 + _LINGER * self._pace * (self._tree.found - found)

    def step(self) -> None:
        self._tree.step()
        self._state = self._frame = None

    def command(self, command: Command) -> HandOver | None:
        match command:
            case SetMinimums(min_fill, min_priority):
                steps = _STEPS_A_COMMAND if self.done else min(self._tree.steps, _STEPS_A_COMMAND)
                self._count(
                    self._minimums["min_fill"] if min_fill is None else min_fill,
                    self._minimums["min_priority"] if min_priority is None else min_priority,
                )
                self._hurry(steps, math.inf)
            case NextSelection():
                self._hurry(_STEPS_A_COMMAND, self._tree.found + 1)
                self._due = -_LINGER * self._pace
            case AnnealSelection(digits):
                return self._hand_over(digits)
        return None

    def _hurry(self, steps: int, selections: float) -> None:
        for _ in range(steps):
            if self.done or self._tree.found >= selections:
                return
            self.step()

    def _hand_over(self, digits: tuple[int, ...]) -> HandOver:
        adder, page = self._tree.adder, self._problem.page
        if len(digits) != len(adder.bases):
            raise InputError(f"digits: this pool has {len(adder.bases):,}, not {len(digits):,}")
        for article, digit, base in zip(adder.articles, digits, adder.bases, strict=True):
            check.whole(digit, f"the digit of {check.shown(article.id)}", 0, base - 1)
        boxes = adder.boxes(digits)
        if sum(box.area for box in boxes) > page.area:
            raise InputError(f"digits: these boxes need more than the page's {page.area:,} cells")
        return HandOver(skyline(boxes, page), self._problem)

    def state(self) -> SelectState:
        if self._state is None:
            tree, sizes, latest = self._tree, self._tree.adder.sizes, None
            if branch := tree.latest:
                latest = BranchInfo(
                    *branch.load, branch.rule, format_count(sizes[branch.level + 1])
                )
            self._state = SelectState(
                pool=self._pool,
                min_fill=self._minimums["min_fill"],
                min_priority=self._minimums["min_priority"],
                min_area=tree.adder.min_area,
                top_priority=self._top_priority,
                wheels=self._wheels,
                digits=tree.digits[:],
                latest=latest,
                trunk=tree.trunk,
                rows={str(index): row for index, row in tree.rows.items()},
                open=tree.open_row(),
                pending=tree.since_selection(),
                total=format_count(sizes[0]),
                found=tree.found,
                cuts=tree.cuts,
                skipped=format_count(tree.skipped),
                passed=(tree.found + tree.skipped) / sizes[0],
                done=tree.done,
            )
        return self._state

    def frame(self) -> ViewFrame:
        if self._frame is None:
            adder, digits = self._tree.adder, self._tree.digits
            # The digits still to come are at their last value, so what must run is on the page.
            least = [base - 1 for base in adder.bases[len(digits) :]]
            pack = stacked if self._pool == "example" else skyline
            layout = pack(adder.boxes(digits + least)[:_MOST_DRAWN], self._problem.page)
            self._frame = ViewFrame(layout, self._tree.steps, 0.0, overlap(layout))
        return self._frame

    def fork(self) -> Self:
        twin = copy.copy(self)
        twin._tree = copy.copy(self._tree)
        return twin

    def exports(self) -> dict[str, str]:
        return {"tree.csv": "The tree's cuts and selections"}

    def export(self, name: str) -> bytes:
        lines: list[tuple[object, ...]] = []
        digits = self._tree.trunk
        for row in self._tree.rows.values():
            digits = digits[: row.start] + row.digits
            text = " ".join(map(str, digits)) + ("" if row.until is None else f" to {row.until}")
            if row.rule:
                lines.append((f"[{text}]", row.rule.name.lower(), row.skipped, None, None))
            else:
                lines.append((f"[{text}]", None, None, row.area, row.priority))
        return csv_table(("digits", "cut_by", "skipped", "area", "priority"), lines)


def _top_priority(adder: Adder, room: int) -> float:
    """What the page would be worth if articles could be cut to any size. Nothing is worth more."""
    total = 0.0
    for article, versions in zip(adder.articles, adder.versions, strict=True):
        area = min(versions[0].area if versions else 0, room)
        total, room = total + article.priority * area, room - area
    return total
