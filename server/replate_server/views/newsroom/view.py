"""Pacing and commands."""

import copy
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import count, islice
from typing import Any, Self

import msgspec
import numpy as np

from replate import Article, Event, InputError, Problem, Progress
from replate._model import Layout, check, with_settings
from replate._newspaper import can_go_to_press
from replate._newsroom import (
    EVENT_COST,
    LiveNewsroom,
    NewsroomSnapshot,
    Reselection,
    event_table,
    fate_table,
    labelled_plates,
    whole_big_story,
)
from replate._writers import csv_table, encode_layouts
from replate_server.compiling import SOLVER
from replate_server.protocol import Command, Settings
from replate_server.protocol.newsroom import (
    BreakStory,
    MoveDeadline,
    NewsroomFrame,
    NewsroomState,
    SetPolicy,
    SetPriority,
    Withdraw,
)
from replate_server.views import View, ViewContext
from replate_server.views.newsroom.messages import Proofs, frame_of, state_of, true_aspect

# Wall seconds at speed 1.
_COUNTING = 0.6
_CHOSEN = 0.85  # for which the adder's selection is shown
_ANNEALING = 4.6
_CLASSIC_RUN = 1.5  # and a third of that for each selection, since there are several
_PAGES_A_SECOND = (0.5, 0.14)  # of several pages, in whole budgets: counting, and annealing
_FIRST_HASTE = 4  # how much faster the pages of a new paper are made
_UNCHANGED = 0.25  # after a re-selection that changes nothing, and is skipped
_LONGEST_WAIT = 0.3  # for whatever happens next, when the page is at rest
_PAUSES = {
    "remade": 0.9,
    "copy_deadline": 0.6,
    "printed": 2.5,
    "press_stopped": 1.5,
    "replated": 2.5,
    "pages_closed": 0.6,
    "plated": 2.5,
}
_SLOWEST_IDLE = 12.0  # minutes of the evening in a second
# How much faster it plays while a story that was just broken is at the desk, and while the page
# rests once annealing has had less than its share of the time.
_HURRY = 5.0
_ANNEALING_SHARE = 0.55

_ROUNDS_A_CALL = 40_000  # at full effort


def _budget(effort: float) -> float:
    return max(effort, 0.01) * _ROUNDS_A_CALL


class NewsroomView(View):
    """Plays an evening. Re-selections take their time, and the gaps between them pass quickly."""

    compiled_parts = SOLVER
    commands = (BreakStory, Withdraw, SetPriority, MoveDeadline, SetPolicy)
    paged = True

    def __init__(self, context: ViewContext, settings: Settings) -> None:
        for name in settings:
            check.one_of(name, "a setting of the newsroom", SetPolicy.__struct_fields__)
        self._seed = context.seed
        self._evening = LiveNewsroom(
            with_settings(context.problem, settings), seed=context.seed, measured=True
        )
        self._aspect = true_aspect(context.problem)
        self._proofs: Proofs = {}
        self._checked: tuple[Layout, bool] = (), False  # and whether that can be printed
        self._settings = dict(settings)
        self._pause = 0.0
        self._idle_pace: tuple[float, float] = (-np.inf, 0.0)  # until when, and minutes a second
        self._skipping = False
        self._arrears = 0.0  # the seconds of annealing that are owed
        self._owed = 0.0  # minutes too few for the clock to count
        self._breaking = ""  # the id of the story that was last broken
        self._state: tuple[NewsroomSnapshot, NewsroomState] | None = None
        # A fork shows where its parent stood until its own replay has come that far.
        self._catching_up: tuple[NewsroomState, NewsroomFrame] | None = None
        # Its calls wait meanwhile, so that they have the effect that they have in a recording.
        self._calls: deque[Callable[[NewsroomView], None]] = deque()

    @property
    def done(self) -> bool:
        return self._evening.measured is not None and self._catching_up is None

    def settings(self) -> Settings:
        return self._settings

    def advance(self, seconds: float, speed: float, effort: float) -> None:
        self._calls.append(lambda view: view._play(seconds * speed, effort))
        self._keep_up(effort)

    def step(self) -> None:
        """Go on to the next event, or to the next report of a re-selection."""
        self._calls.append(NewsroomView._step)
        self._keep_up(1.0)

    def idle(self, effort: float) -> None:
        if self._keep_up(effort) and self._evening.done:
            self._evening.measure(_budget(effort))

    def command(self, command: Command) -> None:
        if not any(self._keep_up(1.0) for _ in range(12)):
            raise InputError("this room is still catching up with the evening; try again")
        evening = self._evening
        match command:
            case BreakStory():
                article = self._invent(command)
                evening.break_story(article)
                self._breaking = article.id
            case Withdraw():
                evening.withdraw(command.id)
            case SetPriority():
                evening.set_priority(command.id, command.priority)
            case MoveDeadline():
                evening.move_deadline(
                    command.edition,
                    copy_deadline=command.copy_deadline,
                    press_deadline=command.press_deadline,
                )
            case SetPolicy():
                given = {k: v for k, v in msgspec.structs.asdict(command).items() if v is not None}
                evening.set_policy(replace(evening.policy, **given))
                self._settings = self._settings | given
        self._show_at_once()

    def receive(self, articles: Sequence[Article]) -> None:
        while not self._keep_up(1.0):
            pass
        if not self._evening.done:
            self._evening.receive(articles)
            self._breaking = articles[0].id
            self._show_at_once()

    def state(self) -> NewsroomState:
        if self._catching_up:
            return self._catching_up[0]
        if self._state is None or self._state[0] is not self._evening.snapshot():
            self._state = (
                self._evening.snapshot(),
                state_of(self._evening, self._aspect, self._proofs),
            )
        return self._state[1]

    def frame(self) -> NewsroomFrame:
        return (
            self._catching_up[1]
            if self._catching_up
            else frame_of(self._evening, skipping=self._skipping)
        )

    def layout(self) -> Layout:
        return self._evening.layout if self._evening.problem.pages[1:] else super().layout()

    def articles(self, round: int | None) -> Sequence[Article]:
        while not self._keep_up(1.0):
            pass
        return self._evening.articles(round)

    def paper(self) -> tuple[Layout, str] | None:
        evening = self._evening
        if self._checked[0] is not evening.layout:
            self._checked = evening.layout, can_go_to_press(evening.layout, evening.placed())
        if self._catching_up or not self._checked[1]:
            return None
        several = len(evening.problem.editions) > 1
        return evening.layout, evening.snapshot().in_hand.edition.name if several else ""

    def as_commanded(self) -> Problem:
        while not self._keep_up(1.0):
            pass
        return self._evening.as_commanded()

    def fork(self) -> Self:
        twin = copy.copy(self)
        twin._catching_up = self.state(), self.frame()
        twin._evening, twin._calls = self._evening.fork(), self._calls.copy()
        twin._proofs = self._proofs.copy()
        return twin

    def exports(self) -> dict[str, str]:
        files = {"events.csv": "Events (CSV)"}
        if self._evening.editions:
            files["editions.svg"] = "Editions (SVG)"
        if self._evening.done:
            files["fates.csv"] = "Each story's fate (CSV)"
        return {} if self._catching_up else files

    def export(self, name: str) -> bytes:
        if name == "events.csv":
            return csv_table(*event_table(self._evening.events))
        if name == "fates.csv":
            return csv_table(*fate_table(self._evening.fates()))
        plates = labelled_plates(self._evening.editions)
        return encode_layouts(".svg", self._evening.problem, plates)

    def _keep_up(self, effort: float) -> bool:
        """Do some of the work that is owed, and say whether that was all."""
        if not self._evening.catch_up(_budget(effort)):
            return False
        self._catching_up = None
        for _ in range(min(len(self._calls), 2)):
            self._calls.popleft()(self)
        return not self._calls

    def _play(self, seconds: float, effort: float) -> None:
        evening, budget = self._evening, _budget(effort)
        running = evening.reselection is not None and evening.reselection.status == "running"
        annealing = running and evening.report is not None and evening.report.phase == "anneal"
        self._arrears += seconds * (_ANNEALING_SHARE - annealing)
        dull = self._arrears > 0 and not running and self._pause <= _UNCHANGED
        seconds *= _HURRY if dull or evening.awaits_editing(self._breaking) else 1
        while seconds > 0 and budget > 0 and not evening.done:
            if self._pause > 0:
                seconds, self._pause = seconds - self._pause, max(self._pause - seconds, 0)
            elif evening.reselection is None and not evening.editions:
                budget -= self._next_instant()  # straight on to the first page
            else:
                pace, since = self._pace(), evening.time + self._owed
                target = since + seconds * pace
                if target < evening.next_time:
                    self._take(evening.until(target))
                    self._owed = target - evening.time
                    break
                budget -= self._take(evening.until(evening.next_time))
                seconds -= max(evening.time - since, 0) / pace
                self._owed = 0.0
        if evening.done:
            self._evening.measure(_budget(effort))

    def _step(self) -> None:
        if self._evening.done:
            self._evening.measure(_budget(1.0))
        self._next_instant()
        self._pause, self._skipping = 0.0, False

    def _next_instant(self) -> float:
        """Go on to the next record, and take all that share its instant."""
        return self._take(islice(self._evening, 1)) + self._take(
            self._evening.until(self._evening.time)
        )

    def _take(self, records: Iterable[Event | Progress]) -> float:
        """Draw records, pause for those that need reading, and return their cost in rounds."""
        evening, cost = self._evening, EVENT_COST
        work, last = evening.work, evening.report
        for record in records:
            run = evening.reselection
            if isinstance(record, Progress) and run:
                cost += 0 if run.preview else evening.work - work
                chosen = record.selected is not None and not (last and last.selected is not None)
                if chosen and not self._skipping and run.hands == 1:
                    self._pause = _CLASSIC_RUN / 3 if run.policy.method == "classic" else _CHOSEN
                work, last = evening.work, record
            elif isinstance(record, Event) and record.kind == "reselection" and run:
                # The classic method's failures are part of what it has to show.
                unchanged = run.preview is not None and not run.preview.changes_the_page
                self._skipping = unchanged and run.policy.method != "classic"
                cost += run.preview.total if run.preview else 0
                self._pause = min(self._pause, _PAUSES["copy_deadline"])  # it follows at once
            elif isinstance(record, Event):
                skipped = record.kind == "remade" and self._skipping
                pause = _UNCHANGED if skipped else _PAUSES.get(record.kind, 0)
                self._pause = max(self._pause, pause)
        return cost

    def _show_at_once(self) -> None:
        self._take(self._evening.until(self._evening.time))
        self._pause = 0.0

    def _pace(self) -> float:
        """Minutes of the evening for each second."""
        evening, run = self._evening, self._evening.reselection
        if run and run.status == "running":
            return max(self._rounds_a_second(run) / run.rounds_per_minute, 1e-3)
        if evening.next_time != self._idle_pace[0]:
            gap = min(evening.next_time, evening.ends + 1) - evening.time
            self._idle_pace = evening.next_time, max(gap / _LONGEST_WAIT, _SLOWEST_IDLE)
        return self._idle_pace[1]

    def _rounds_a_second(self, run: Reselection) -> float:
        classic, preview, work = run.policy.method == "classic", run.preview, run.reports[-1].work
        if self._skipping or (preview and work >= preview.total):
            return 1_000 * run.policy.rounds
        if self._evening.focus and not classic:  # each page has the same time, or a share of it
            annealing = run.reports[-1].phase == "anneal"
            return run.policy.rounds * _PAGES_A_SECOND[annealing] * min(run.hands, _FIRST_HASTE)
        if preview and work < preview.counting:
            return preview.counting / _COUNTING
        if preview and not classic:
            return max(preview.total - preview.counting, 1) / _ANNEALING
        return run.policy.rounds / (_CLASSIC_RUN if classic else _ANNEALING)

    def _invent(self, command: BreakStory) -> Article:
        evening = self._evening
        number = next(n for n in count(1) if evening.index_of(f"breaking-{n}") is None)
        headline, body = whole_big_story(np.random.default_rng([self._seed, number]))
        if not self._aspect or command.words != BreakStory().words:  # it has only a length
            body = body.partition("\n")[0]
        if command.headline.strip():
            headline, body = command.headline.strip(), ""
        priority = command.priority
        if priority is None:
            placed = (
                story for story in evening.snapshot().stories.values() if story.state == "placed"
            )
            priority = max(9.0, evening.policy.urgent, *(story.priority for story in placed))
        section = next((page.section for page in evening.problem.pages if page.section), "")
        text: dict[str, Any] = {"headline": headline, "body": body, "words": command.words}
        return Article(f"breaking-{number}", priority, section=section, **text)
