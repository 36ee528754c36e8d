"""Page make-up: when the page is remade, and the best legal page so far."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import tee
from typing import Any

import numpy as np
import simpy

from replate._edition import solve
from replate._model import (
    MAX_SEED,
    Article,
    InputError,
    Layout,
    NoLegalPage,
    Placement,
    Policy,
    Problem,
    Weights,
    clock,
    compare_layouts,
    is_masthead,
    named,
    shared_cells,
    style_of,
    worth_of,
)
from replate._newsroom.classic_method import classic_remake
from replate._newsroom.environment import Environment, Process, Signal, Turn
from replate._newsroom.ranking import RankedStories
from replate._newsroom.records import Plate
from replate._newsroom.reselection import FALLBACKS, Reselection
from replate._newsroom.story import Story
from replate._solver import MOVE_COST, Progress, Solution, remake
from replate._typeset import Compositor

# A run reports this often, whoever watches. An interrupted one keeps its last report.
_REPORTS = 60
HINDSIGHT_ROUNDS = 1_500_000  # for each page


def _result(report: Progress) -> object:
    return report.best, report.selected


class MakeUp:
    """Holds a legal page at all times, and remakes it when the policy says so.

    `memory` holds the reports of re-selections that another run of the same evening has finished.
    They are played back instead of being computed.
    """

    _NOUN, _FIRST_CAUSE, _KEEPS_TYPE = "page", "the first page", False

    def __init__(
        self, env: Environment, problem: Problem, opens: float, seed: int, measures: bool
    ) -> None:
        self.page = problem.page
        self.layout: Layout = ()
        self.placed: dict[str, tuple[Story, Article]] = {}  # each with its text as laid out
        self.history: list[Reselection] = []
        self.memory: list[list[Progress]] = []
        style = style_of(self.page) if measures else None
        self.compositor = Compositor(self.page, style, env.policy.urgent)
        self.settled = 0  # re-selections that have ended
        self.rounds = 0
        self.moved_area = 0
        self.changed = Signal(env)
        self._env, self._opens, self._seed = env, opens, seed
        self._pool = RankedStories(problem.page, len(problem.pages))
        self._shortlist: dict[str, Story] = {}
        self._news: dict[Story, str] = {}  # what no re-selection has been called for yet
        self._causes = [self._FIRST_CAUSE]
        self._batch_due = False
        self._called = Signal(env)
        self._running: simpy.Process | None = None
        env.process(self._work())

    @property
    def latest(self) -> Reselection | None:
        return self.history[-1] if self.history else None

    @property
    def busy(self) -> bool:
        return self.latest is not None and self.latest.status == "running"

    @property
    def priority(self) -> float:
        return sum(
            self.placed[box.id][0].priority * worth_of(box, self.placed[box.id][1])
            for box in self.layout
        )

    def problem_of(self, articles: Sequence[Article]) -> Problem:
        """Return a shortlist, in its order, with the versions that the page is made from."""
        if self.compositor.style:
            self.compositor.top = self._env.policy.urgent or 1
            sized = zip(self.compositor.sized_alone(articles), articles, strict=True)
            articles = [new or old for new, old in sized]
        return Problem(self.page, tuple(articles))

    def in_hindsight(self, articles: Sequence[Article], seed: int) -> Iterator[Progress]:
        """Solve a shortlist at leisure."""
        return self._solve(self.problem_of(articles), seed, HINDSIGHT_ROUNDS)

    def _solve(self, problem: Problem, seed: int, rounds: int) -> Iterator[Progress]:
        return solve(problem, rules=self._env.policy.rules, seed=seed, rounds=rounds)

    def texts(self, at: int | None = None) -> dict[str, Article]:
        """Return the texts that the page on show is made from: now, or after so many rounds."""
        if at is None or at >= self.rounds:
            run = self.latest if self.busy else None
        else:
            run = next((run for run in reversed(self.history) if run.earlier_rounds < at), None)
        texts = {id: text for id, (_, text) in self.placed.items()}
        return texts | {article.id: article for article in (run.problem.articles if run else ())}

    def offer(self, story: Story, news: str, *, closed: bool) -> None:
        """Take a new or changed story into the pool. `closed` is after the copy deadline."""
        story.outranked = not self._pool.put(story) and story.id not in self.placed
        story.awaits = (self.latest.number if self.latest else 0) + 1
        if not story.outranked:
            self._news[story] = news
            self._consider(story, closed)

    def reconsider(self, *, closed: bool) -> None:
        """Apply a new policy to the news that the old one left waiting."""
        for story in list(self._news):
            self._consider(story, closed)

    def withdraw(self, story: Story) -> None:
        """Lift a story off the page at once. What remains is legal."""
        self._pool.discard(story)
        self._news.pop(story, None)
        if self.placed.pop(story.id, None):
            self.layout = tuple(box for box in self.layout if box.id != story.id)
            self.changed.notify()
        elif not (self.busy and story.id in self._shortlist):
            return
        self.call(f"{story.title} is withdrawn", interrupt=True)

    def call(self, cause: str, *, interrupt: bool) -> None:
        """Call for a re-selection: at once, or when the one under way has ended."""
        self._causes.insert(0 if interrupt and self.latest else len(self._causes), cause)
        self._called.notify()
        if interrupt and self._running is not None and self._running.is_alive:
            self._running.interrupt()

    def halt(self) -> Process:
        """Stop the re-selection that is under way, if any."""
        if self._running is not None and self._running.is_alive:
            self._running.interrupt()
            yield self._running

    def plate(self, cause: str) -> Plate:
        """Return the page as it stands, for the press."""
        if missing := [
            story.latest for story in self._pool.must_run if story.id not in self.placed
        ]:
            time = clock(self._env.time)
            raise NoLegalPage(f"by {time} no page was found that also holds {named(missing)}")
        texts = (self.placed[box.id] for box in self.layout)
        articles = tuple(story.priced(text) for story, text in texts)
        return Plate(self._env.time, cause, self.layout, articles, self.priority)

    def _consider(self, story: Story, closed: bool) -> None:
        policy = self._env.policy
        urgent = story.urgent(policy)
        at_once = {"arrival": True, "batch": urgent and closed, "urgent": urgent, "deadline": False}
        if at_once[policy.reselect] or story.latest.must_run:
            self.call(self._news.pop(story), interrupt=urgent)
        elif policy.reselect == "batch" and not self._batch_due:
            self._batch_due = True
            self._env.process(self._batch())

    def _batch(self) -> Process:
        env, interval = self._env, self._env.policy.batch_minutes
        yield env.at(math.ceil(env.time / interval) * interval, Turn.RESELECTION)
        self._batch_due = False
        if self._news and env.policy.reselect == "batch":
            self.call(f"a batch of {len(self._news):,}", interrupt=False)

    def _work(self) -> Process:
        env = self._env
        yield env.at(self._opens)
        while True:
            if not self._causes:
                yield self._called.wait()
            yield env.at(env.time, Turn.RESELECTION)
            others = len(self._causes) - 1 if self.latest else 0
            cause = self._causes[0] + (f", and {others:,} more" if others else "")
            self._causes.clear()
            self._news.clear()
            if stories := self._pool.shortlist(story for story, _ in self.placed.values()):
                self._running = env.process(self._reselect(stories, cause))
                yield self._running

    def _reselect(self, stories: list[Story], cause: str) -> Process:
        env, policy = self._env, self._env.policy
        self._shortlist = {story.id: story for story in stories}
        texts = [story.priced(story.admitted) for story in stories if story.admitted]
        try:
            problem = self.problem_of(texts)
        except InputError as error:  # an update has made must-run articles too large
            raise NoLegalPage(str(error)) from None
        warm = policy.warm and bool(self.layout)
        number, before = self.settled + 1, self.layout
        run = Reselection(number, env.time, cause, policy, warm, problem, before, self.rounds)
        self.history.append(run)
        reports, run.ahead = tee(self._reports(run))
        env.tell("reselection", f"Remaking the {self._NOUN}: {cause}.")
        with suppress(simpy.Interrupt):
            for report in reports:
                if run.reports:  # the first page costs no time, so that there always is one
                    due = run.time + report.work / run.rounds_per_minute
                    yield env.at(due, Turn.PROGRESS)
                self.rounds = run.earlier_rounds + report.work
                self._take(run, report)
                env.records.append(report)
            if run.reports[-1].phase != "done":
                yield env.event()  # a remembered run that is about to be cut again
        run.status = "done" if run.reports[-1].phase == "done" else "cut"
        self._settle(run)

    def _reports(self, run: Reselection) -> Iterator[Progress]:
        if run.number <= len(self.memory):
            return iter(self.memory[run.number - 1])
        return self._method(run.policy, run.problem, run.before if run.warm else (), run.number)

    def _method(
        self, policy: Policy, page: Problem, start: Layout, *key: int
    ) -> Iterator[Progress]:
        """Remake one page as the policy says, with the random numbers that `key` names."""
        stream = np.random.SeedSequence(self._seed, spawn_key=key)
        options: dict[str, Any] = {
            "rounds": policy.rounds,
            "start": start or None,
            "rules": self._rules(policy),
            "seed": int(stream.generate_state(1, np.uint64)[0]) & MAX_SEED,
            "every": math.ceil(policy.rounds / _REPORTS),
        }
        if policy.method == "classic":
            return classic_remake(page, keeps_type=self._KEEPS_TYPE, **options)
        move_cost, joint = policy.move_cost * MOVE_COST, policy.method == "joint"
        return remake(page, move_cost=move_cost, joint=joint, **options)

    def _rules(self, policy: Policy) -> str | Weights:
        return policy.rules

    def _take(self, run: Reselection, report: Progress) -> None:
        """Keep a report, and make its best page the page."""
        reports, best = run.reports, report.best
        if len(reports) > 1 and _result(reports[-1]) == _result(reports[-2]):
            reports.pop()
        fresh = not reports or best != reports[-1].best or report.phase == "done"
        reports.append(report)
        if best and fresh:
            self._adopt(run, report, best)

    def _adopt(self, run: Reselection, report: Progress, best: Solution) -> None:
        # A cold start begins far below the page that it replaces, which a deadline could still use.
        if not run.warm and report.phase != "done" and best.priority < self.priority:
            arrivals = (self._shortlist[box.id] for box in best.layout if box.id not in self.placed)
            if not any(story.urgent(self._env.policy) for story in arrivals):
                return
        texts = {article.id: article for article in run.problem.articles}
        self.layout, run.fallback = best.layout, report.fallback
        self.placed = {box.id: (self._shortlist[box.id], texts[box.id]) for box in best.layout}
        self.changed.notify()

    def _settle(self, run: Reselection) -> None:
        now, difference = self._env.time, compare_layouts(run.before, self.layout)
        self.settled, run.ahead = run.number, ()
        run.placed = tuple(box.id for box in self.layout)
        self.moved_area += difference.moved_area
        if run.number > len(self.memory):
            self.memory.append(run.reports)
        for story, _ in self.placed.values():
            story.displaced = None
            story.placed_at = now if story.placed_at is None else story.placed_at
        came_in = set(difference.came_in)
        for box in run.before:
            if box.id not in self.placed and box.id in self._shortlist:
                self._shortlist[box.id].displaced = now, self._successor(box, came_in)
        told = [self._outcome(run) if run.status == "done" else "The remaking is cut short."]
        if run.fallback:
            told.append(FALLBACKS[run.fallback])
        for label, names in (("In", difference.came_in), ("Out", difference.went_out)):
            known = (self._shortlist[name] for name in names if name in self._shortlist)
            titles = [story.title for story in known if not is_masthead(story.latest)]
            if titles:
                more = f" and {len(titles) - 3:,} more" if len(titles) > 3 else ""
                told.append(f"{label}: {', '.join(titles[:3])}{more}.")
        self._env.tell("remade", " ".join(told))

    def _outcome(self, run: Reselection) -> str:
        return "The page is remade."

    def _successor(self, old: Placement, came_in: set[str]) -> Story | None:
        """The story that took a box's place: one that ranks with it, came in, and lies there."""
        priority = self._shortlist[old.id].priority

        def claim(box: Placement) -> tuple[bool, bool, int]:
            ranks = self.placed[box.id][0].priority >= priority
            return ranks, box.id in came_in, shared_cells(old, box)

        box = max(self.layout, key=claim, default=None)
        return self.placed[box.id][0] if box else None
