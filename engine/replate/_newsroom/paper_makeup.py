"""Make-up for a paper of several pages, in which news changes as few of them as it can."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count

from replate._edition import (
    Brief,
    Craft,
    EditionDraft,
    EditionSolution,
    MadePage,
    News,
    PageMethod,
    make_pages,
    open_pages,
    packer,
    page_weights,
    pin_furniture,
    solve_edition,
)
from replate._model import (
    Article,
    Layout,
    Policy,
    Problem,
    Weights,
    by_page,
    version_of,
    weights_of,
)
from replate._newsroom.environment import Environment
from replate._newsroom.makeup import MakeUp
from replate._newsroom.platemaker import Platemaker, page_names
from replate._newsroom.records import Plate
from replate._newsroom.reselection import Reselection
from replate._newsroom.story import Stay, Story
from replate._solver import Budget, Progress, Solution

_MOST_TOLD = 3  # moves


class PaperMakeUp(MakeUp):
    """`made` has the pages of the legal edition. `focus` is the one that changed last."""

    _NOUN, _FIRST_CAUSE, _KEEPS_TYPE = "paper", "the stories on hand", True

    def __init__(
        self, env: Environment, problem: Problem, opens: float, seed: int, measures: bool
    ) -> None:
        super().__init__(env, problem, opens, seed, measures)
        self.plans = problem.pages
        self.made = tuple(MadePage(number) for number in range(1, len(self.plans) + 1))
        self.platemaker = Platemaker(env)
        self.on_press = False
        self.focus, self.pages_changed = 1, 0
        # Stories by id, each with whether it is worth a plate: before and after a re-selection has
        # been told of it.
        self._fresh: dict[str, bool] = {}
        self._unsettled: Mapping[str, bool] = {}
        self._stale: frozenset[int] = frozenset()

    @property
    def priority(self) -> float:
        priorities = {id: story.priority for id, (story, _) in self.placed.items()}
        return sum(page.priority(priorities) for page in self.made)

    @property
    def shut_out(self) -> Collection[str]:
        """The stories that would have a place, if closed pages could take them."""
        return () if self.busy else self._unsettled

    def problem_of(self, articles: Sequence[Article]) -> Problem:
        """Stories are sized later, for their parts on each page."""
        return Problem(self.page, tuple(articles), pages=self.plans)

    def _solve(self, problem: Problem, seed: int, rounds: int) -> Iterator[Progress]:
        weights = weights_of(self._env.policy.rules)
        budget = Budget(rounds * len(self.plans), math.inf)
        return solve_edition(problem, self.compositor, weights, seed, budget)

    def offer(self, story: Story, news: str, *, closed: bool) -> None:
        self._fresh[story.id] = story.urgent(self._env.policy)
        super().offer(story, news, closed=closed)

    def withdraw(self, story: Story) -> None:
        """Both of its parts go."""
        self._stale |= {page.number for page in self.made if story.id in page.articles}
        self.made = tuple(page.without(story.id) for page in self.made)
        super().withdraw(story)

    def last_call(self, pages: Sequence[int]) -> None:
        """Weigh the news that waits, while these pages can still take it."""
        if self._news:
            self.call(f"the last copy for {page_names(pages)}", interrupt=False)

    def close(self, pages: Sequence[int]) -> None:
        """Send pages to plate. A re-selection under way has to think again."""
        for number in pages:
            self.platemaker.close(self.made[number - 1], made=bool(self.layout))
        self._env.tell("pages_closed", f"To plate: {page_names(pages)}.")
        if self.busy:
            self.call(f"{page_names(pages)} went to plate", interrupt=True)

    def reopen(self) -> None:
        """Begin the next edition, with the news that closed pages have kept out."""
        self.on_press = False
        self.platemaker.reopen()
        if self._unsettled or self._stale:
            self.call("the pages are open again", interrupt=False)

    def plate(self, cause: str) -> Plate:
        """Urgent news that a re-selection has not reached is packed in at once."""
        urgent = {id: True for id, worth_a_plate in self._unsettled.items() if worth_a_plate}
        if (run := self.latest) and run.status == "cut" and urgent:
            live = [a for a in run.problem.articles if self._shortlist[a.id].withdrawn_at is None]
            draft, before = self._draft(self.problem_of(live)), self.layout
            *_, last = self._spread(
                draft, packer(self._rules(run.policy)), urgent, set(), run.policy, 0
            )
            assert isinstance(last.best, EditionSolution)
            unsettled = {id: False for id in self._unsettled if id not in urgent}
            rough = self._stale | set(changed_pages(before, last.best.layout, len(self.plans)))
            self._hold(
                replace(last.best, unsettled=unsettled | dict(last.best.unsettled), stale=rough)
            )
            self._note_changes(before)
        self.platemaker.remake(self.made, at_once=self.on_press)
        for page in self.made:
            self.platemaker.close(page, made=True)
        self.on_press = True
        return super().plate(cause)

    def _draft(self, problem: Problem) -> EditionDraft:
        return EditionDraft(problem.articles, open_pages(problem), self.compositor, self.made)

    def _spread(
        self,
        draft: EditionDraft,
        method: PageMethod,
        news: Mapping[str, bool],
        stale: set[int],
        policy: Policy,
        minutes: float,
    ) -> Iterator[Progress]:
        plates = self.platemaker.allowance(self.made, self._env.time + minutes)
        craft = Craft(method, editorial=policy.rules != "none")
        return make_pages(draft, craft, News(news, stale, plates))

    def _reports(self, run: Reselection) -> Iterator[Progress]:
        news = {
            **self._unsettled,
            **{id: new or self._unsettled.get(id, False) for id, new in self._fresh.items()},
        }
        self._fresh = {}
        if run.number <= len(self.memory):
            return iter(self.memory[run.number - 1])
        policy, draft, turns = run.policy, self._draft(run.problem), count()

        def method(brief: Brief, start: Layout) -> Iterator[Progress]:
            start = start if run.warm else ()
            return self._method(policy, brief.problem, start, run.number, next(turns))

        if run.before:
            minutes = policy.rounds / policy.rounds_per_minute
            return self._spread(draft, method, news, set(self._stale), policy, minutes)
        if policy.rules != "none":
            pin_furniture(draft)
        return make_pages(draft, Craft(method, quick=packer(self._rules(policy))))

    def _rules(self, policy: Policy) -> str | Weights:
        weights = weights_of(policy.rules)
        return page_weights(weights) if weights else policy.rules

    def _adopt(self, run: Reselection, report: Progress, best: Solution) -> None:
        assert isinstance(best, EditionSolution)
        run.fallback = report.fallback
        self._hold(best)

    def _hold(self, best: EditionSolution) -> None:
        """Make `best` the edition. A story's text has the versions of both its parts."""
        self.made, self.layout = best.made, best.layout
        self._unsettled, self._stale, self.placed = best.unsettled, best.stale, {}
        for box in best.layout:
            text = best.made[box.page - 1].articles[box.id]
            if box.part:
                start = self.placed[box.id][1]
                own = (version for version in text.versions if version == version_of(box))
                text = replace(start, versions=(*start.versions, *own))
            self.placed[box.id] = self._shortlist[box.id], text
        self.changed.notify()

    def _settle(self, run: Reselection) -> None:
        run.pages = self._note_changes(run.before)
        super()._settle(run)
        for story in self._shortlist.values() if run.status == "done" else ():
            if story.id not in self.placed and story.journey and story.journey[-1].page:
                led = any(stay.leads for stay in story.journey)  # or else its fate says enough
                story.journey = [*story.journey, Stay(self._env.time, 0, False)] * led
        if run.status == "done" and not self.on_press:
            self.platemaker.remake(self.made)

    def _note_changes(self, before: Layout) -> tuple[int, ...]:
        """Count the pages that have changed, and extend each story's journey."""
        pages = changed_pages(before, self.layout, len(self.plans))
        self.pages_changed += len(pages) * bool(before)
        self.focus = pages[0] if pages else self.focus
        for page in self.made:
            for id in page.stories:
                story, stay = (
                    self.placed[id][0],
                    Stay(self._env.time, page.number, page.number == 1 and id == page.lead),
                )
                if not story.journey or story.journey[-1][1:] != stay[1:]:
                    story.journey.append(stay)
                story.placed_at = stay.since if story.placed_at is None else story.placed_at
        return pages

    def _outcome(self, run: Reselection) -> str:
        if not run.before:
            return "The paper is made."
        if not run.pages:
            return "No page changes."
        told = [f"{page_names(run.pages).capitalize()} {'are' if run.pages[1:] else 'is'} remade."]
        for id, old, new in travels(run.before, self.layout)[:_MOST_TOLD]:
            told.append(f"{self.placed[id][0].title} moves from page {old} to page {new}.")
        return " ".join(told)


def travels(before: Layout, after: Layout) -> list[tuple[str, int, int]]:
    """Return the stories that start on another page now, each with its old page and its new."""
    old = {box.id: box.page for box in before if not box.part}
    starts = (box for box in after if not box.part)
    return [(b.id, old[b.id], b.page) for b in starts if old.get(b.id, b.page) != b.page]


def changed_pages(before: Layout, after: Layout, pages: int) -> tuple[int, ...]:
    pairs = zip(by_page(before, pages), by_page(after, pages), strict=True)
    return tuple(number for number, (a, b) in enumerate(pairs, 1) if set(a) != set(b))
