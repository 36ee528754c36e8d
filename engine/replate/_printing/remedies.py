"""What is tried when a correction that changes little has left a paper ugly, or short of words.

Harm is counted in pages that would be worth replating to be rid of it.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence

from replate._edition import EditionDraft, MadePage, News, PlateAllowance
from replate._model import Layout, Page, by_page, count_words, tie_of
from replate._newspaper import Newspaper
from replate._printing.search import drops_picture
from replate._typeset import cut_of

BARE = 0.36  # of a page: the least that the last should hold
_INSIDE, _FRONT = 0.7, 0.95  # likewise
_WHITE = 10  # for a whole page of it, and twice that on the front
_WORDS_A_PAGE = 60  # that are lost
_PICTURE = 2  # that finds no place
_ADDED = 2  # for a page more, beside its plate
_BEARABLE = 1.0
_SQUEEZE = 1.15
_MOST_MOVED = 5  # stories that are tried


def fills_of(draft: EditionDraft) -> list[float]:
    return _fills((page.layout for page in draft.pages), draft.page)


def _fills(pages: Iterable[Layout], grid: Page) -> list[float]:
    return [sum(box.area for box in boxes) / grid.area for boxes in pages]


class Remedies:
    """`kept` are the pages of `start`, as the maker has taken them back.

    Each word that is lost `counts` so many times. `make` runs the maker on a draft, and says
    whether the result is legal.
    """

    def __init__(
        self,
        start: Newspaper,
        kept: Sequence[MadePage],
        counts: float,
        make: Callable[[EditionDraft, News], bool],
    ) -> None:
        self._kept, self._counts, self._make = kept, counts, make
        self._locked = frozenset(start.locked)
        self._before = sum(_white(_fills(by_page(start.layout, start.pages), start.problem.page)))
        self._unused = sum(drops_picture(b) for page in kept for b in page.boxes if not b.part)

    def best(self, drafts: Sequence[tuple[EditionDraft, bool]]) -> EditionDraft:
        """Take the best of some drafts, each given with whether it is legal, and better it.

        Stories move up to a bare page. If that is not enough, the later pages are planned anew.
        """
        costs = [self._cost(draft) if legal else math.inf for draft, legal in drafts]
        least = min(costs)
        best = draft = drafts[costs.index(least)][0]
        asked: set[str] = set()
        for _ in range(_MOST_MOVED if least < math.inf else 0):
            tried = self._with_a_story_moved(best, asked) if self._harm(best) > _BEARABLE else None
            if tried and (cost := self._cost(tried)) < least:
                best, least = tried, cost
        for number in self._starts(draft) if draft.jumps else ():
            is_settled = least < math.inf and self._harm(best) <= _BEARABLE
            if is_settled or len(self._kept) - number >= least:
                break
            tried = draft.fork()
            tried.set_length(max(number - 1, 1))
            tried.pages[number - 1 :] = [MadePage(number)]
            news = News({}, plates=PlateAllowance(frozenset(range(1, number))), replans=True)
            if self._make(tried, news) and (cost := self._cost(tried)) < least:
                best, least = tried, cost
        return best

    def _changed(self, draft: EditionDraft) -> list[int]:
        was = {page.number: set(page.layout) for page in self._kept}
        return [page.number for page in draft.pages if set(page.layout) != was.get(page.number)]

    def _harm(self, draft: EditionDraft) -> float:
        cuts = (words - kept for kept, words in filter(None, map(cut_of, draft.layout)))
        lost = sum(cuts) + sum(count_words(a.body) or draft.needs[a.id] for a in draft.waiting)
        white = sum(_white(fills_of(draft))) - self._before
        return max(white, 0) + self._counts * lost / _WORDS_A_PAGE

    def _cost(self, draft: EditionDraft) -> float:
        unused = sum(drops_picture(box) for box in draft.layout if not box.part)
        added = _ADDED * max(len(draft.pages) - len(self._kept), 0)
        pictures = _PICTURE * (unused - self._unused)
        return self._harm(draft) + len(self._changed(draft)) + added + pictures

    def _starts(self, draft: EditionDraft) -> Iterator[int]:
        """Yield the pages from which the paper might be made anew, the least upheaval first."""
        free, changed = max(self._locked, default=0) + 1, self._changed(draft)
        white = _white(fills_of(draft))
        bare = [number for number in changed if white[number - 1]]
        found = {*bare[:1], *[number for number in changed if number > 1][:1], 2, 1}
        yield from sorted({max(n, free) for n in found if max(n, free) <= len(white)}, reverse=True)

    def _with_a_story_moved(self, draft: EditionDraft, asked: set[str]) -> EditionDraft | None:
        """The front takes the best story that fits. Another page takes one from near by."""
        white = _white(fills_of(draft))
        bare = [n for n in self._changed(draft) if white[n - 1] and n not in self._locked]
        if not (number := max(bare, key=lambda n: white[n - 1], default=None)):
            return None
        had = {box.id: box.area for page in self._kept[number - 1 : number] for box in page.layout}
        boxes, area = draft.pages[number - 1].layout, draft.page.area
        # What was left beside the page's stories at their old sizes, and what is left now.
        easy = _SQUEEZE * (area - sum(had.get(box.id, box.area) for box in boxes))
        hole = max(easy, area - sum(box.area for box in boxes))
        spare = [
            (need > easy, -a.priority if number == 1 else abs(page.number - number), -need, id)
            for page in draft.pages[1:]
            if page.number not in (number, *self._locked) and len(page.layout) > 1
            for id in page.stories
            if id not in page.jumps and id not in asked and (number == 1 or id != page.lead)
            if draft.compositor.can_lead(a := draft.articles[id]) and not tie_of(a)
            if (need := draft.needs[id]) <= hole and number in draft.pages_for(a)
        ]
        if not spare:
            return None
        tried, id = draft.fork(), min(spare)[-1]
        asked.add(id)
        tried.open_to = {**draft.open_to, id: (number,)}
        news = News({id: False}, tried.lift(id), PlateAllowance(self._locked))
        return tried if self._make(tried, news) and id in tried.starts else None


def _white(fills: Sequence[float]) -> list[float]:
    """Return the harm of each page's emptiness."""
    harm = [_WHITE * max(_INSIDE - fill, 0) for fill in fills]
    harm[0] = 2 * _WHITE * max(_FRONT - fills[0], 0)
    harm[-1] = _WHITE * max(BARE - fills[-1], 0)
    return harm
