"""An evening to be watched: it can be looked at, measured in slices and forked."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Self

from replate._model import Article, Policy, Problem
from replate._newsroom.environment import minutes
from replate._newsroom.records import Event, Measures
from replate._newsroom.reselection import Reselection
from replate._newsroom.run import Newsroom
from replate._newsroom.snapshot import NewsroomSnapshot, snapshot_of
from replate._solver import Progress

EVENT_COST = 400  # what an event costs, in rounds


class LiveNewsroom(Newsroom):
    """A `Newsroom` with what a view needs. None of this is public."""

    def __init__(self, problem: Problem, *, seed: int = 0, measured: bool = False) -> None:
        super().__init__(problem, seed=seed, measured=measured)
        self.problem = problem
        self.events: list[Event] = []  # all that were drawn
        self.report: Progress | None = None  # the last that was drawn
        self.work = 0  # the rounds behind the reports that were drawn
        self._behind: float | None = None  # the time that a fork has to reach
        self._hindsight = self._measuring()
        self._snapshot: tuple[object, NewsroomSnapshot] | None = None

    @property
    def policy(self) -> Policy:
        return self._simulation.env.policy

    @property
    def next_time(self) -> float:
        """When something next happens."""
        return minutes(self._simulation.env.peek())

    @property
    def ends(self) -> float:
        """When the last press run will be over, as far as is known."""
        return self._simulation.press.ends

    @property
    def reselection(self) -> Reselection | None:
        """The one under way, or else the last."""
        return self._simulation.makeup.latest

    @property
    def reselections(self) -> Sequence[Reselection]:
        """All so far."""
        return self._simulation.makeup.history

    @property
    def rounds(self) -> int:
        """The rounds of all re-selections so far."""
        return self._simulation.makeup.rounds

    @property
    def priority(self) -> float:
        """The page priority of `layout`."""
        return self._simulation.makeup.priority

    @property
    def focus(self) -> int | None:
        """Of several pages, the one that changed last."""
        return self._simulation.paper.focus if self._simulation.paper else None

    @property
    def measured(self) -> Measures | None:
        """The measures, once `measure` has got through them."""
        return self._measures if self.done else None

    def index_of(self, id: str) -> int | None:
        """Return a story's place among all that have come or are expected, if it has one."""
        story = self._simulation.flow.stories.get(id)
        return None if story is None else story.index

    def articles(self, at: int | None = None) -> list[Article]:
        """Return every story, with its text on the page now, or `at` a past value of `rounds`."""
        texts, stories = self._simulation.makeup.texts(at), self._simulation.flow.arrived
        return [texts.get(story.id, story.latest) for story in stories]

    def placed(self) -> list[Article]:
        """Return the stories of `layout`, with their texts there."""
        return [story.priced(text) for story, text in self._simulation.makeup.placed.values()]

    def as_commanded(self) -> Problem:
        """Return the problem with its stories and deadlines as they stand, and later updates."""
        own = {article.id for article in self.problem.articles}
        articles = tuple(
            story.priced(story.latest)
            if story.withdrawn_at is None
            else replace(story.latest, withdrawn=story.withdrawn_at)
            for story in self._simulation.flow.stories.values()
            if story.live or story.id in own
        )
        later = tuple(update for update in self.problem.updates if update.at > self.time)
        editions = tuple(status.edition for status in self.snapshot().editions)
        return replace(self.problem, articles=articles, updates=later, editions=editions)

    def awaits_editing(self, id: str) -> bool:
        """Say whether a story has yet to leave the desk for the first time."""
        story = self._simulation.flow.stories.get(id)
        return story is not None and story.edited is None and story.withdrawn_at is None

    def snapshot(self) -> NewsroomSnapshot:
        """Describe the present. It is the same object until something in it changes."""
        stage = self.report and (self.report.phase, self.report.selected, self.report.pages)
        key = len(self.events), self.layout, stage, self.measured
        if self._snapshot is None or self._snapshot[0] != key:
            fates = self.fates() if self.measured else ()
            self._snapshot = key, snapshot_of(self._simulation, fates)
        return self._snapshot[1]

    def receive(self, articles: Sequence[Article]) -> None:
        """Let articles arrive now. One whose id is known is an update of that story's text."""
        self._obey(lambda simulation: simulation.receive(articles))

    def measure(self, rounds: float) -> None:
        """Spend about `rounds` on the measures of an evening that has ended."""
        first = next(self._hindsight, 0)
        for spent in self._hindsight:
            if abs(spent - first) >= rounds:
                break

    def fork(self) -> Self:
        """Return an independent copy, which stands at the start until it is told to `catch_up`.

        A SimPy environment cannot be copied. The commands are obeyed again, but the re-selections
        that have ended are remembered, which makes that quick.
        """
        twin = type(self)(self.problem, seed=self._seed, measured=self._typesets)
        twin._simulation.makeup.memory += self._simulation.makeup.memory
        twin._script += [*self._orders, *self._script]
        twin._measures = self._measures
        twin._behind = self.time if self._behind is None else self._behind
        return twin

    def catch_up(self, rounds: float = math.inf) -> bool:
        """Spend about `rounds` on reaching the point of the fork, and say whether it is reached."""
        if self._behind is not None:
            makeup, before = self._simulation.makeup, self.work
            for _ in self.until(self._behind):
                computed = makeup.latest is not None and makeup.latest.number > len(makeup.memory)
                rounds -= max((self.work - before) * computed, EVENT_COST)
                before = self.work
                if rounds <= 0:
                    return False
            self._behind = None
        return True

    def _draw(self, limit: float) -> Event | Progress | None:
        record = super()._draw(limit)
        if isinstance(record, Event):
            self.events.append(record)
        elif record:
            last, self.report = self.report, record
            self.work += record.work - (last.work if last and last.work <= record.work else 0)
        return record
