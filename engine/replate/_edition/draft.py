"""An edition while it is being made: the articles, where each may run, and the pages so far."""

import copy
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, Self

from replate._edition.made_page import MadePage
from replate._model import (
    Article,
    Flatplan,
    InputError,
    Layout,
    Problem,
    by_priority,
    is_story,
    tie_of,
    usable_versions,
)
from replate._typeset import LEAD_ROOM, ROOM, Compositor, Jump, Role

_CONTINUATION = 0.85  # the most lines for each free cell of a page
_FEWEST_WEIGHED, _PAGES_WEIGHED = 40, 2.5  # of the stories that want the same pages

Pages = tuple[int, ...]


class Owed(NamedTuple):
    """A continuation that has no page yet. It follows from page `start`."""

    article: Article
    jump: Jump
    start: int


class Brief(NamedTuple):
    """One page to be made. It is `closing` if all its articles must run and no more are to come."""

    number: int
    problem: Problem
    rests: Mapping[str, Jump]
    lead: str | None
    closing: bool = False
    cuts: bool = False  # whether it gives up stories, or their ends, that had hoped for a place
    held: frozenset[str] = frozenset()  # stories that have to jump at the line where they do


def open_pages(problem: Problem) -> dict[str, Pages]:
    """Return the pages that each article's section allows, whatever page it is tied to."""
    plan = Flatplan(problem.pages)
    return {article.id: plan.open_to(article.section) for article in problem.articles}


class EditionDraft:
    """`articles` are in order of priority. `open_to` has each one's pages, ties aside.

    Those on the `pages`, or that are `placed` in a kept paper, are weighed whatever their rank.
    """

    def __init__(
        self,
        articles: Iterable[Article],
        open_to: Mapping[str, Pages],
        compositor: Compositor,
        pages: Sequence[MadePage],
        report: Callable[[int, int], None] = lambda *_: None,
        placed: Iterable[str] = (),
    ) -> None:
        self.open_to, self.compositor, self.page = open_to, compositor, compositor.page
        self.pages = list(pages)
        self.jumps = True  # whether stories may
        self.thrifty = False  # whether pictures are kept small, to save a page
        self.whole = False  # whether nothing is cut or left out, as more pages can be had
        self.aims: dict[str, float] = {}  # the cells after which some stories are to jump
        held = {id for page in self.pages for id in page.articles}.union(placed)
        self.articles = {a.id: a for a in self._contenders(by_priority(articles), held)}
        compositor.measure(self.articles.values(), report)
        self.needs = {id: compositor.need(article) for id, article in self.articles.items()}
        self._free: dict[int, int] | None = None

    def fork(self) -> Self:
        twin = copy.copy(self)
        twin.pages, twin.articles = self.pages.copy(), self.articles.copy()
        return twin

    def set_length(self, pages: int) -> None:
        """Drop pages from the end, or add blank ones."""
        blank = map(MadePage, range(len(self.pages) + 1, pages + 1))
        self.pages = [*self.pages[:pages], *blank]

    def pages_for(self, article: Article) -> Pages:
        tie = tie_of(article)
        return self.open_to[article.id] if tie is None else (tie,)

    def later_pages(self, article: Article, number: int) -> Pages:
        """Return the pages on which a story that starts on this one could be continued."""
        later = tuple(n for n in self.open_to[article.id] if n > number and self.jumps)
        return later or ((number + 1,) if self.whole and self.jumps else ())

    def pin(self, article: Article) -> None:
        """Take an article that has been given a pin, or has lost one."""
        self.articles[article.id], self._free = article, None

    def free(self, number: int) -> int:
        """Return the cells of a page that no pin takes."""
        if self._free is None:
            self._free = defaultdict(lambda: self.page.area)
            for article in self.articles.values():
                if article.pin:
                    self._free[article.page or 1] -= usable_versions(article, self.page)[-1].area
        return self._free[number]

    @property
    def starts(self) -> dict[str, int]:
        """The page on which each placed article starts."""
        return {id: page.number for page in self.pages for id in page.stories}

    @property
    def continued(self) -> dict[tuple[str, int], int]:
        """The page of each continuation, by its story and its part."""
        return {(id, j.part): page.number for page in self.pages for id, j in page.rests.items()}

    @property
    def owed(self) -> list[Owed]:
        continued = self.continued
        jumps = ((id, jump, page.number) for page in self.pages for id, jump in page.jumps.items())
        return [
            Owed(self.articles[id], j, on) for id, j, on in jumps if (id, j.part) not in continued
        ]

    @property
    def waiting(self) -> list[Article]:
        """What has no place."""
        starts = self.starts
        return [article for article in self.articles.values() if article.id not in starts]

    @property
    def missing(self) -> list[Article]:
        return [article for article in self.waiting if article.must_run]

    @property
    def layout(self) -> Layout:
        return tuple(box for page in self.pages for box in page.boxes)

    def role(self, article: Article, number: int, later: Pages, *, leads: bool) -> Role:
        """Return what a story may be on a page, if it could go on to one of the `later` ones."""
        free, final = self.free(number), self.compositor.final
        later = () if article.pin and not final else later
        if final and (pin := article.pin) and number == (article.page or 1):
            free = (self.page.columns - pin.column) * (self.page.rows - pin.row)
        after = round(_CONTINUATION * max(map(self.free, later), default=0))
        share = LEAD_ROOM if leads else ROOM
        room = (
            round(share * self.page.area) if number == 1 and not (final and article.pin) else free
        )
        again = final and (self.whole or len(later) > 1)
        return Role(free, room, after, number if leads else 0, again=again, whole=self.whole)

    def rest_role(self, owed: Owed, number: int) -> Role:
        """Return what a continuation may be on a page. Only in final pages may it jump again."""
        later = self.later_pages(owed.article, number) if self.compositor.final else ()
        return self.role(owed.article, number, later, leads=False)

    def brief(
        self,
        number: int,
        articles: Iterable[Article | None],
        rests: Mapping[str, Jump],
        lead: Article | None,
    ) -> Brief | None:
        """Return a page's problem, in which nothing outranks the `lead`, if it may be solved."""
        given = [article for article in articles if article]
        if not rests.keys() <= {article.id for article in given}:
            return None
        top = lead.priority if lead else float("inf")
        if not lead and rests:  # a continuation then heads the page
            top = max(article.priority for article in given if article.id in rests)
        given.sort(key=lambda a: (not lead or a.id != lead.id, (a.id in rests) == bool(lead)))
        own = (
            replace(a, page=None, priority=min(a.priority, top) if is_story(a) else a.priority)
            for a in given
        )
        try:
            return Brief(number, Problem(self.page, tuple(own)), rests, lead.id if lead else None)
        except InputError:
            return None

    def put(self, brief: Brief, layout: Layout) -> set[int]:
        """Make `layout` a page. Return the others that lose a continuation by that."""
        number, articles = brief.number, {a.id: a for a in brief.problem.articles}
        before, emptied = self.pages[number - 1], set()
        page = MadePage(number, (), articles, brief.rests, brief.lead).with_layout(layout)
        self.pages[number - 1] = page
        for id in page.rests.keys() - before.rests.keys():
            self._point(max(n for n in self.pages_with(id) if n < number), id, number)
        for id, jump in before.jumps.items():
            onward = self.pages_after(id, number)
            if onward and page.jumps.get(id) == jump:
                self._point(number, id, min(onward))
            else:
                self.pages = [p.without(id) if p.number in onward else p for p in self.pages]
                emptied |= onward
        return emptied

    def _point(self, number: int, id: str, to: int) -> None:
        self.pages[number - 1] = self.pages[number - 1].pointing(id, to)

    def pages_after(self, id: str, number: int) -> set[int]:
        """Return the pages on which a story goes on after this one."""
        return {page for page in self.pages_with(id) if page > number}

    def pages_with(self, id: str) -> set[int]:
        return {page.number for page in self.pages if id in page.articles}

    def lift(self, id: str) -> set[int]:
        """Take a story off its pages, and return those."""
        touched = self.pages_with(id)
        self.pages = [page.without(id) for page in self.pages]
        return touched

    def _contenders(self, articles: list[Article], placed: set[str]) -> Iterable[Article]:
        """Pass over stories that so many others outrank that measuring them would be wasted."""
        counts, cells = defaultdict[Pages, int](int), defaultdict[Pages, float](float)
        for article in articles:
            pages = self.pages_for(article)
            full = cells[pages] > _PAGES_WEIGHED * len(pages) * self.page.area
            kept = article.must_run or article.id in placed or not is_story(article)
            wanted = kept or not full or counts[pages] < _FEWEST_WEIGHED
            if wanted and pages and usable_versions(article, self.page):
                counts[pages] += 1
                cells[pages] += self.compositor.guessed_need(article)
                yield article
