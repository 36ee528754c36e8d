"""Plans what is left of a printed paper anew before each page: its length, adverts and sections.

So an estimate that was wrong costs no story, and no page is made twice.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, islice

from replate._edition import Brief, EditionDraft, PageBriefs, Pages, leads_among, pin_furniture
from replate._model import is_story, tie_of
from replate._printing.copy import Copy
from replate._printing.lone_page import competing_briefs, whole_page_briefs
from replate._printing.sections import section_order, section_spans

_USUAL = 0.93  # of a page's free cells, by its stories' needs; the rest goes to its lead
_SQUEEZE = 1.1  # the most that all which is left is tried on one page
_LONE_SQUEEZE = 1.4  # likewise where that is the only page, and stories may lose their pictures
_NEAR_THE_END = 3  # pages, within which small pictures are worth a page
# The share of its room that is kept for a later page: by the front, for the last, and for others.
_BY_THE_FRONT, _FOR_THE_LAST, _FOR_OTHERS = 0.3, 0.4, 0.8
_SHORT = 0.9  # of its room: a page that is to take less is told which stories it has


class Planner:
    """The paper has from `least` to `most` pages. `planned` has each id's, if the input says.

    If it plans `evenly`, the last page has as much copy as the others.
    """

    def __init__(
        self,
        copy: Copy,
        least: int,
        most: int,
        planned: Mapping[str, Pages] | None,
        *,
        evenly: bool = False,
    ) -> None:
        self._copy, self._least, self._most, self._planned = copy, least, most, planned
        self._evenly = evenly
        self._given = {article.id: article for article in copy.articles}
        self._turns: dict[str, int] = {}
        self._left: list[object] = []  # what waited before each page

    def briefs(self, draft: EditionDraft, number: int) -> Iterator[Brief]:
        """Yield a page's briefs, each once the draft has the plan that it is part of."""
        if self._most == 1:
            yield from whole_page_briefs(draft)
            yield from competing_briefs(draft, self._copy)
            return
        self._turns = self._turns or section_order(
            self._copy.articles, draft.needs, draft.page.area
        )
        self._unpin(draft)
        least = max([self._least, *(tie_of(article) or 1 for article in draft.waiting)])
        if number > least and self._is_over(draft, number):
            return
        total = sum(_needs(draft).values())
        squeeze = _LONE_SQUEEZE if number == 1 else _SQUEEZE
        if least <= number < self._most and total <= squeeze * draft.free(number):
            if number == 1:
                draft.set_length(1)
                yield from whole_page_briefs(draft)
            else:
                self._plan(draft, number, number)
                yield from (b for b in islice(PageBriefs(draft, number), 1) if b.closing)
        self._plan(draft, number, self._length(draft, number, max(least, number + 1), total))
        yield from PageBriefs(draft, number)

    def _is_over(self, draft: EditionDraft, number: int) -> bool:
        """End the paper if nothing waits, or if two pages have taken none of what does."""
        self._left.append(([a.id for a in draft.waiting], [owed.jump for owed in draft.owed]))
        is_stuck = self._left[-3:].count(self._left[-1]) == 3
        if is_over := is_stuck or not (draft.waiting or draft.owed):
            made = (page.number for page in draft.pages[: number - 1] if page.layout)
            draft.set_length(max([self._least, *made]))
            draft.whole = False
        return is_over

    def _length(self, draft: EditionDraft, number: int, least: int, total: float) -> int:
        """Return the fewest pages that are likely to hold the `total` need."""
        numbers = range(number, self._most + 1)
        for count, room in zip(numbers, accumulate(map(draft.free, numbers)), strict=True):
            if count >= least and total <= room * (1 if count - number < _NEAR_THE_END else _USUAL):
                return count
        return self._most

    def _unpin(self, draft: EditionDraft) -> None:
        """Free the adverts that an earlier plan gave to pages which are not made."""
        for article in draft.waiting:
            if article.pin and not self._given[article.id].pin:
                draft.pin(self._given[article.id])

    def _plan(self, draft: EditionDraft, number: int, count: int) -> None:
        count = self._pin_adverts(draft, number, count)
        draft.whole, draft.aims = count < self._most, {}
        pages, needs = tuple(range(number, count + 1)), _needs(draft)
        rooms = {n: _USUAL * draft.free(n) for n in pages}
        for article in draft.waiting:
            if article.page in rooms and not article.pin:
                rooms[article.page] = max(rooms[article.page] - needs.pop(article.id), 0)
        total, room = sum(needs.values()), sum(rooms.values())
        draft.thrifty = room < total <= _SQUEEZE * room and number > 1
        if self._planned and number > 1:  # only this page's section matters
            needs = {id: need for id, need in needs.items() if number in draft.open_to[id]}
            pages = tuple(n for n in pages if any(n in draft.open_to[id] for id in needs))
        last = 1 if self._evenly else _FOR_THE_LAST
        shares = _shares(sum(needs.values()), [rooms[n] for n in pages], last, front=number == 1)
        if number > 1 and not self._planned:
            self._share_out(draft, pages, needs, shares, tight=total > room and not draft.whole)
        if pages[1:] and shares[0] < _SHORT * rooms[number]:
            self._hold_back(draft, pages, needs, shares[0])

    def _pin_adverts(self, draft: EditionDraft, number: int, count: int) -> int:
        """Spread the adverts over the pages. Return their count, with any that adverts need."""
        while True:
            self._unpin(draft)
            draft.set_length(count)
            pages = tuple(range(number, count + 1))
            draft.open_to = self._planned or dict.fromkeys(draft.articles, pages)
            pin_furniture(
                draft,
                lambda a, n: (
                    n >= number and (n > 1 or draft.pages_for(a) == (1,) or bool(self._planned))
                ),
            )
            loose = [a for a in draft.waiting if a.kind == "advert" and not a.pin and not a.page]
            if not loose or count in (number, self._most) or draft.free(count) == draft.page.area:
                return count
            count += 1

    def _share_out(
        self,
        draft: EditionDraft,
        pages: Pages,
        needs: Mapping[str, float],
        shares: Sequence[float],
        *,
        tight: bool,
    ) -> None:
        """Give each section its pages. What will be left out has no claim to any."""
        turns = {id: self._turns.get(article.section, 0) for id, article in draft.articles.items()}
        sizes, left = defaultdict[int, float](float), _SQUEEZE * sum(shares)
        owed = {each.article.id for each in draft.owed}
        for id in sorted(needs, key=lambda id: (id not in owed, -draft.articles[id].priority)):
            if left > 0 or draft.whole or draft.articles[id].must_run:
                sizes[turns[id]] += needs[id]
            left -= needs[id]
        spans = section_spans(sizes, shares, tight=tight)
        found = {turn: pages[span.start : span.stop] for turn, span in spans.items()}
        draft.open_to = {id: found.get(turn, pages) for id, turn in turns.items()}

    def _hold_back(
        self, draft: EditionDraft, pages: Pages, needs: Mapping[str, float], share: float
    ) -> None:
        """Let a page have only its `share` of the copy, so that the later ones are not bare."""
        number, later, open_to = pages[0], pages[1:], dict(draft.open_to)
        loose = [a for a in draft.waiting if a.id in needs and is_story(a)]
        here = [article for article in loose if number in open_to[article.id]]
        rests = [owed.article for owed in draft.owed if number in open_to[owed.article.id]]
        leads = leads_among(here, draft.compositor, front=number == 1)
        # The front can best do without the least of its leads, and other pages leave their best.
        spared = leads[:0:-1] if number == 1 else leads[1:]
        spared = spared[: sum(any(n in open_to[a.id] for a in spared) for n in later)]
        order = sorted(
            here, key=lambda a: (a not in leads[:1], a in spared, len(open_to[a.id]) > 1)
        )
        taken, spare = rests.copy(), len(loose) + len(draft.owed) - len(rests) - len(later)
        for article in order:
            filled = sum(needs[each.id] for each in taken)
            is_due = open_to[article.id][-1] == number
            fits = filled + needs[article.id] / 2 <= share and article not in spared
            if not taken or (spare > 0 and (fits or is_due)) or (is_due and self._planned):
                taken.append(article)
                spare -= 1
            else:
                open_to[article.id] = (
                    tuple(n for n in open_to[article.id] if n > number) or later[:1]
                )
        longest = max(taken, key=lambda article: needs[article.id], default=None)
        if longest and draft.compositor.flowing(longest) and draft.jumps:
            excess = sum(needs[each.id] for each in taken) - share
            need = needs[longest.id]
            if spare < 0 or need > excess > share:  # or a later page would have nothing
                draft.aims[longest.id] = need - excess if need > excess > need / 2 else need / 2
                open_to[longest.id] = pages
        draft.open_to = open_to


def _needs(draft: EditionDraft) -> dict[str, float]:
    """Return the cells that each article without a pin still needs."""
    needs = {article.id: draft.needs[article.id] for article in draft.waiting if not article.pin}
    return needs | {a.id: draft.compositor.need(a, jump) for a, jump, _ in draft.owed}


def _shares(total: float, rooms: Sequence[float], last: float, *, front: bool) -> list[float]:
    """Share a need out. Early pages are full if that leaves others enough, and the `last` that."""
    shares: list[float] = []
    for index, room in enumerate(rooms):
        later = rooms[index + 1 :]
        kept = _FOR_OTHERS * sum(later[:-1]) + last * sum(later[-1:])
        kept = _BY_THE_FRONT * sum(later) if front and not index else kept
        even = total * room / (room + sum(later) or 1)
        shares.append(min(room, max(even, total - kept)))
        total -= shares[-1]
    return shares
