"""What goes on each page of a first edition, which is made from the front to the back."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial

from replate._edition.continuations import rests_for
from replate._edition.draft import Brief, EditionDraft, Pages
from replate._model import Article, is_story, tie_of
from replate._typeset import Compositor

_BEST, _SMALLEST = 18, 6  # of the stories that wait, so many are weighed for one page
_ON_THE_FRONT, _SURE_OF_THE_FRONT = 12, 2
_USABLE = 0.98  # of a page's free cells
_NEARLY_A_PAGE = 0.9
_SQUEEZE = 1.1  # the most that stories which seem too long for a page are tried on it
_LINES_A_CELL = 0.93  # of a story that is told how much room it has
_BESIDE_A_REST = 0.45  # of a page, for stories beside one that goes on and on
_EARLY, _LEFT_TO_RUN = 0.85, 0.6  # of this page and of the later ones, by what must run


class PageBriefs:
    """Yields a page's briefs in the order of an editor's liking.

    Whole stories come first, then larger pictures, then jumps, and cuts last. A story is `due` if
    this is its last page, and `surplus` if better ones will fill all its pages.
    """

    def __init__(self, draft: EditionDraft, number: int) -> None:
        self._draft, self._number = draft, number
        waiting, needs, can_lead = draft.waiting, draft.needs, draft.compositor.can_lead
        self._ahead = {a.id: _from(draft.pages_for(a), number) for a in waiting}
        self._pinned = [a for a in waiting if a.pin and tie_of(a) == number]
        loose = [a for a in waiting if not a.pin and self._ahead[a.id]]
        self._here = [a for a in loose if self._ahead[a.id][0] == number]
        self._rests = rests_for(draft, number, self._here)
        self._room = max(draft.free(number) - sum(rest.cells for rest in self._rests), 0)
        if flows := any(
            rest.jumps for rest in self._rests
        ):  # it gives way to whatever fills the page
            self._room = max(self._room, _BESIDE_A_REST * draft.free(number))
        self._surplus = set() if draft.whole else self._outranked(loose)
        self._wanted = wanted = [a for a in self._here if a.id not in self._surplus]
        self._lead = lead = self._best(wanted) or self._best(self._here)
        self._due = {a.id for a in wanted if len(self._ahead[a.id]) == 1} | self._early(wanted)
        if lead and number == 1 < len(draft.pages):  # the front is for the best, whatever is due
            self._due -= {a.id for a in wanted if not a.must_run and not a.page}
        if lead and number > 1 and self._is_long(lead) and len(self._ahead[lead.id]) == 2:
            self._due.add(lead.id)
        # A page leaves a story for each later one, and at first its best lead and a picture.
        self._opened_by_others = {self._ahead[a.id][0] for a in loose if can_lead(a)}
        others = [a for a in wanted if is_story(a) and a is not lead and a.id not in self._due]
        others = [a for a in others if not self._is_long(a) and can_lead(a) and not flows]
        # The front can best do without the least important, and another page the shortest.
        spared = sorted(others, key=lambda a: (needs[a.id] * (number > 1), a.priority))
        self._kept = self._reserved(spared, pictures=False)
        self._leads = self._kept if number == 1 else self._reserved(others, pictures=True)

    def __iter__(self) -> Iterator[Brief]:
        rest = [a for a in self._wanted if a.id not in self._kept]
        spare = [a for a in self._here if a.id in self._surplus]
        total = sum(self._draft.aims.get(a.id, self._draft.needs[a.id]) for a in rest)
        briefs: list[Callable[[], Brief | None]] = []
        if not spare and total <= _SQUEEZE * self._room and not any(r.jumps for r in self._rests):
            # The page would run short only to leave a story, though something will be left anyway.
            kept = [self._draft.needs[id] for id in self._kept]
            if len(kept) == 1 and total / _EARLY < self._room < (total + kept[0]) / _SQUEEZE:
                every = partial(self._brief, self._wanted, self._due, stretches=True)
                briefs += [every, partial(every, jumps=True)]
            briefs.append(partial(self._brief, rest, {a.id for a in rest}, closing=True))
        if any(a.id not in self._due for a in rest):
            first = [a for a in self._wanted if a.id not in self._leads]
            if self._number == 1:
                best = {a.id for a in [a for a in first if is_story(a)][:_SURE_OF_THE_FRONT]}
                briefs.append(partial(self._brief, first, self._due | best))
            briefs.append(partial(self._brief, first, self._due))
            briefs.append(partial(self._brief, rest, self._due, stretches=True))
            briefs.append(partial(self._brief, rest, self._due, stretches=True, jumps=True))
        elif self._draft.compositor.final:
            briefs.append(partial(self._brief, rest, self._due, stretches=True, jumps=True))
        if self._draft.whole and (tied := {a.id for a in rest if a.page}) != self._due:
            briefs.append(partial(self._brief, rest, tied, stretches=True, jumps=True))
        if spare:
            briefs.append(partial(self._brief, rest + spare, self._due, jumps=True))
        briefs.append(partial(self._brief, rest + spare, set(), jumps=True, cuts=True))
        return filter(None, (brief() for brief in briefs))

    def _brief(
        self,
        stories: list[Article],
        due: set[str],
        *,
        closing: bool = False,
        stretches: bool = False,
        jumps: bool = False,
        cuts: bool = False,
    ) -> Brief | None:
        draft, number, lead = self._draft, self._number, self._lead
        compositor, needed = draft.compositor, due | {a.id for a in stories if self._binds(a)}
        optional = [a for a in stories if a.id not in needed]
        optional = [
            a
            for a in optional
            if not lead or a.priority <= lead.priority or not compositor.can_lead(a)
        ]
        best = optional[: _ON_THE_FRONT if number == 1 else _BEST]
        chosen = self._enough(best, optional[len(best) :])
        stories = [a for a in stories if a.id in needed or a.id in chosen]
        pictured = next(
            (a for a in filter(None, (lead, *stories)) if compositor.has_picture(a)), None
        )

        def sized(article: Article) -> Article | None:
            aim = draft.aims.get(article.id)
            later = () if closing and not aim else draft.later_pages(article, number)
            role = draft.role(article, number, later, leads=article is lead)._replace(
                dominant=closing or ((stretches or article is pictured) and not draft.thrifty),
                jumps=jumps,
                cuts=(cuts and len(self._ahead[article.id]) == 1) or article.id in self._surplus,
                lenient=closing,
            )
            if not article.pin:
                role = role._replace(free=max(round(self._room), 1))
            if closing and compositor.final:
                role = role._replace(whole=True)
            if aim:
                role = role._replace(room=round(_LINES_A_CELL * aim), lenient=False, again=True)
            elif closing or not later or (stretches and article is lead and compositor.final):
                role = role._replace(room=role.free)
            made = compositor.sized(article, role)
            return made and replace(made, must_run=article.id in needed or bool(article.pin))

        articles = [sized(article) for article in (*self._pinned, *stories)]
        if sum(a.must_run for a in articles if a) < len(needed) + len(self._pinned):
            return None
        for owed, cells, goes_on in self._rests:
            role = draft.rest_role(owed, number)._replace(cuts=cuts, jumps=cuts)
            if goes_on or owed.article.id in draft.aims:
                role = role._replace(room=round(_LINES_A_CELL * cells), again=True)
            else:
                role = role._replace(lenient=closing or cuts)
            articles.append(compositor.continuation(*owed, role))
        rests = {owed.article.id: owed.jump for owed, *_ in self._rests}
        brief = draft.brief(number, articles, rests, lead)
        return brief and brief._replace(closing=closing, cuts=cuts)

    def _binds(self, article: Article) -> bool:
        return article.must_run and len(self._ahead[article.id]) == 1

    def _enough(self, best: list[Article], others: list[Article]) -> set[str]:
        """Add short stories to the best, and more until they would fill the page twice."""
        needs = self._draft.needs
        chosen = {a.id for a in (*best, *sorted(others, key=lambda a: needs[a.id])[:_SMALLEST])}
        cells = sum(needs[id] for id in chosen)
        for article in others:
            if cells < 2 * self._room and article.id not in chosen:
                chosen.add(article.id)
                cells += needs[article.id]
        return chosen

    def _outranked(self, loose: list[Article]) -> set[str]:
        """Pour stories into their pages, the tied and the best first. Return what overflows."""
        draft, last = self._draft, len(self._draft.pages)
        room = {n: _USABLE * draft.free(n) for n in range(self._number, last + 1)}
        rivals = Counter(n for pages in set(self._ahead.values()) for n in pages)

        def pour(need: float, pages: Pages, insist: bool) -> bool:
            if not insist and sum(room[n] for n in pages) < need:
                return False
            for n in sorted(pages, key=lambda n: (n == 1, rivals[n])):
                share = min(room[n], need)
                room[n], need = room[n] - share, need - share
                if not need:
                    break
            return True

        surplus, full = set(), set()

        def pour_all(articles: Iterable[Article]) -> None:
            for article in sorted(articles, key=lambda article: not article.must_run):
                pages, insist = self._ahead[article.id], article.must_run
                parts = len(pages) if draft.compositor.final else min(len(pages), 2)
                most = _NEARLY_A_PAGE * parts * draft.page.area
                need = min(draft.needs[article.id], most)
                if (pages in full and not insist) or not pour(need, pages, insist):
                    surplus.add(article.id)
                    full.add(pages)

        pour_all(article for article in loose if article.page)
        for owed in draft.owed:
            pour(
                draft.compositor.need(owed.article, owed.jump),
                _from(draft.later_pages(owed.article, owed.start), self._number),
                True,
            )
        pour_all(article for article in loose if not article.page)
        return surplus

    def _early(self, wanted: list[Article]) -> set[str]:
        """Take enough of what must run that the rest will easily find room."""
        draft, needs = self._draft, self._draft.needs
        bound = sorted((a for a in wanted if a.must_run), key=lambda a: -needs[a.id])
        later = {n for article in bound for n in self._ahead[article.id][1:]}
        left = sum(needs[a.id] for a in bound) - _LEFT_TO_RUN * sum(map(draft.free, later))
        taken, room = set(), _EARLY * self._room
        for article in bound:
            if left > 0 and needs[article.id] <= room:
                taken.add(article.id)
                left, room = left - needs[article.id], room - needs[article.id]
        return taken

    def _best(self, articles: list[Article]) -> Article | None:
        """The best story that has room leads, unless one is so long that it has to start now.

        An inside page with only slight items has no lead.
        """
        draft, number = self._draft, self._number
        stories = leads_among(articles, draft.compositor, front=number == 1)
        long = [article for article in stories if self._is_long(article)]
        pressing = [a for a in long if number > 1 and 1 < len(self._ahead[a.id]) <= 2 * len(long)]
        for article in (*pressing, *stories):
            role = draft.role(article, number, draft.later_pages(article, number), leads=True)
            if draft.compositor.sized(article, role._replace(free=max(round(self._room), 1))):
                return article
        return None

    def _is_long(self, article: Article) -> bool:
        draft = self._draft
        needs_two = draft.needs[article.id] > _NEARLY_A_PAGE * draft.page.area
        return needs_two and bool(draft.compositor.flowing(article))

    def _reserved(self, stories: list[Article], *, pictures: bool) -> set[str]:
        """Keep the first of `stories` that each later page can take, and one with a picture."""
        draft, kept = self._draft, set[str]()
        has_picture = draft.compositor.has_picture

        def first(number: int, among: Iterable[Article]) -> Article | None:
            return next(
                (a for a in among if a.id not in kept and number in self._ahead[a.id]), None
            )

        own = {n for pages in {self._ahead[a.id] for a in stories} for n in pages[1:]}
        later = sorted(n for n in own - self._opened_by_others if draft.free(n))
        pictured = [story for story in stories if pictures and has_picture(story)]
        if self._lead and pictured and not has_picture(self._lead):  # this page's own
            dominant = pictured.pop(0)
            stories = [story for story in stories if story is not dominant]
        for number in later:
            lead = first(number, stories)
            picture = lead if lead and has_picture(lead) else first(number, pictured)
            kept |= {article.id for article in (lead, picture) if article}
        return kept


def leads_among(
    articles: Iterable[Article], compositor: Compositor, *, front: bool
) -> list[Article]:
    """Return the stories that can lead, best first. The front takes any if it must."""
    stories = [article for article in articles if is_story(article)]
    second = stories[1].priority if stories[1:] else -1
    able = [a for a in stories if compositor.can_lead(a, chosen=front and a.priority > second)]
    return able or (stories if front else [])


def _from(pages: Pages, number: int) -> Pages:
    return pages[bisect_left(pages, number) :]
