"""The work on one page at a time, reported as work on the whole paper."""

from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from replate._edition.briefs import PageBriefs
from replate._edition.draft import Brief, EditionDraft
from replate._edition.made_page import MadePage
from replate._model import Layout, Weights
from replate._solver import Progress, Solution
from replate._typeset import white_in

# Makes a page from a brief, and from the layout that it had before.
PageMethod = Callable[[Brief, Layout], Iterator[Progress]]


class Craft(NamedTuple):
    """How pages are made, which is all that a newsroom and a print run differ in.

    A page is full with no more `white` than this share of it, or else the next brief is tried,
    which has to leave less by the `handicap`. The one that is chosen gets a last `polish`.
    """

    method: PageMethod
    briefs: Callable[[EditionDraft, int], Iterable[Brief]] = PageBriefs
    white: float = 0.07
    handicap: float = 0.02
    polish: Callable[[Brief, Layout], Layout] = lambda _, layout: layout
    quick: PageMethod | None = None  # which makes a first edition at once
    editorial: bool = True


@dataclass(frozen=True, slots=True)
class EditionSolution(Solution):
    """A legal edition, and the work that is left undone in it.

    `unsettled` has the stories that are yet to be weighed, each with whether it is worth a plate.
    `stale` pages have a hole, or were only packed.
    """

    made: tuple[MadePage, ...] = ()
    unsettled: Mapping[str, bool] = field(default_factory=dict)
    stale: frozenset[int] = frozenset()


@dataclass(frozen=True, slots=True)
class EditionProgress(Progress):
    """`made` has the pages on show, with the one in hand as `brief` asks for it."""

    made: tuple[MadePage, ...] = ()
    brief: Brief | None = None


class EditionRun:
    """Makes the pages of a `draft` by one `craft`. `best` is the last edition that was legal."""

    def __init__(self, draft: EditionDraft, craft: Craft) -> None:
        self.draft, self.craft = draft, craft
        self.best: EditionSolution | None = None
        self.fallback: str | None = None
        self.work = 0
        self._figures: tuple[float, float, tuple[int, ...]] = 1.0, 0.0, ()  # the last page's
        self._chosen: bool | None = None  # whether every page so far is the adder's selection

    def keep(self, unsettled: Mapping[str, bool], stale: set[int]) -> None:
        """Take the draft as the best edition, if it is legal."""
        draft = self.draft
        if draft.owed:
            return
        starts = draft.starts
        priorities = {id: article.priority for id, article in draft.articles.items()}
        self.best = EditionSolution(
            draft.layout,
            tuple(id for id in draft.articles if id not in starts),
            sum(page.priority(priorities) for page in draft.pages),
            {},
            draft.page,
            tuple(draft.pages),
            dict(unsettled),
            frozenset(stale),
        )

    def choose(
        self, briefs: Iterable[Brief]
    ) -> Generator[EditionProgress, None, tuple[Brief, Progress] | None]:
        """Try briefs until one fills its page. Return the best with its last report, if any."""
        tries: list[tuple[float, Brief, Progress]] = []
        for turn, brief in enumerate(briefs):
            if brief.cuts and tries:
                break
            report = yield from self._make(brief)
            if report.best:
                white = white_share(report.best.layout, brief)
                tries.append((white + self.craft.handicap * turn, brief, report))
                if white <= self.craft.white or brief.closing:
                    break
        return min(tries, key=lambda each: each[0])[1:] if tries else None

    def _make(self, brief: Brief) -> Generator[EditionProgress, None, Progress]:
        """Run the method on one page, and return its last report. The draft stays as it is."""
        pages, index, begun = self.draft.pages, brief.number - 1, self.work
        articles = {article.id: article for article in brief.problem.articles}
        others = [id for page in pages if page is not pages[index] for id in page.stories]
        for report in self.craft.method(brief, pages[index].layout):
            self._figures = report.temperature, report.energy, report.digits
            if report.phase == "done":  # the rounds that it did not need go to the next page
                break
            self.work = begun + report.work
            page = MadePage(brief.number, report.layout, articles, brief.rests, brief.lead)
            made = (*pages[:index], page, *pages[index + 1 :])
            own = (id for id in report.selected or () if id not in brief.rests)
            selected = None if report.selected is None else (*others, *own)
            yield self._report(report.phase, made, selected, brief)
        return report

    def accept(self, brief: Brief, report: Progress) -> set[int]:
        """Put a page's best layout into the draft, and return the others that change by that."""
        assert report.best
        self._chosen = self._chosen is not False and report.selected is not None
        self.fallback = report.fallback or self.fallback
        return self.draft.put(brief, self.craft.polish(brief, report.best.layout))

    def at_rest(self, phase: str) -> EditionProgress:
        """Report the best edition."""
        made = self.best.made if self.best else tuple(self.draft.pages)
        chosen = phase == "done" and self._chosen
        selected = tuple(id for page in made for id in page.stories) if chosen else None
        return self._report(phase, made, selected, None)

    def _report(
        self,
        phase: str,
        made: tuple[MadePage, ...],
        selected: tuple[str, ...] | None,
        brief: Brief | None,
    ) -> EditionProgress:
        layout = tuple(box for page in made for box in page.boxes)
        top = next((article.priority for article in self.draft.articles.values()), 0)
        bound = top * len(made) * self.draft.page.area
        return EditionProgress(
            *(phase, self.work, layout, *self._figures, bound, self.best, selected, self.fallback),
            pages=(brief.number,) if brief else (),
            made=made,
            brief=brief,
        )


def white_share(layout: Layout, brief: Brief) -> float:
    """Return the share of a page that is white. A closing one ends where its loose boxes do."""
    page, pinned = brief.problem.page, {a.id for a in brief.problem.articles if a.pin}
    feet = [box.row + box.rows for box in layout if box.id not in pinned]
    foot = max(feet, default=0) if brief.closing else page.rows
    inked = sum(
        box.columns * max(min(box.rows, foot - box.row), 0) - white_in(box) for box in layout
    )
    return (foot * page.columns - inked) / page.area


def page_weights(weights: Weights) -> Weights:
    """Return the weights for one page of several, where a better story may well be on another."""
    return replace(weights, text_first=0)
