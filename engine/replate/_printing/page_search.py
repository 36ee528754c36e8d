"""The craft of a print run: how hard each brief is searched, and the last touches to a page."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from replate._edition import Brief, Craft, EditionDraft, page_weights, white_share
from replate._model import Article, Layout, Problem, Weights, by_priority, is_derived, is_story
from replate._printing.search import Search, full_page, short_page
from replate._solver import Progress, Solution
from replate._typeset import FinishedPage, setting_of

# Pages that are tried for one brief, and the rounds of each.
_LONE, _FRONT, _INSIDE, _REMADE = (8, 400_000), (6, 300_000), (2, 300_000), (4, 200_000)
_FLATTENED = 0.3  # what is left of the differences in priority, where all stories will run anyway

# White space, as a share of a page.
FULL = 0.025  # with more, the next brief is tried
_HANDICAP = 0.012  # how much less a later brief has to leave
_RAGGED = 0.07  # with more, the page is better short


class PageSearch:
    """Makes the pages of one `draft`, and finishes them. It calls `warm_up` before a search."""

    def __init__(
        self, draft: EditionDraft, weights: Weights, seed: int, warm_up: Callable[[], None]
    ) -> None:
        self._draft, self._weights, self._seed, self._warm_up = draft, weights, seed, warm_up
        self.rigid = {id for id, a in draft.articles.items() if not is_derived(a, draft.page)}
        self._known: dict[tuple[Problem, bool], FinishedPage | None] = {}

    def craft(self, briefs: Callable[[EditionDraft, int], Iterator[Brief]]) -> Craft:
        return Craft(self._method, briefs, FULL, _HANDICAP, self._polish)

    def _method(self, brief: Brief, start: Layout) -> Iterator[Progress]:
        """Its several searches run side by side, so it reports only the page that is kept."""
        made = self._solved(brief, start)
        best = made and Solution(made.layout, (), 0, {}, brief.problem.page)
        for phase in ("place", "done") if made else ("done",):
            yield Progress(phase, 0, made.layout if made else (), 0, 0, (), 0, best)

    def _solved(self, brief: Brief, start: Layout = ()) -> FinishedPage | None:
        if (key := (brief.problem, brief.closing)) not in self._known:
            self._known[key] = self._solve(brief, start) if brief.problem.articles else None
        return self._known[key]

    def _solve(self, brief: Brief, start: Layout) -> FinishedPage | None:
        self._warm_up()
        page, articles, weights = brief.problem.page, brief.problem.articles, self._weights
        if brief.number > 1 and not brief.cuts:
            articles, weights = _flattened(articles), page_weights(weights)
        search = Search(page, weights, self._seed, self.rigid, brief.held)
        if brief.closing:
            return short_page(articles, search)
        effort = _INSIDE if brief.number > 1 else _FRONT if self._draft.pages[1:] else _LONE
        return full_page(articles, search, *(_REMADE if start else effort), start)

    def _polish(self, brief: Brief, layout: Layout) -> Layout:
        """Gather a ragged page's holes at its foot, if that rids it of most of them."""
        page, placed = brief.problem.page, {box.id for box in layout}
        own = tuple(article for article in brief.problem.articles if article.id in placed)
        white = white_share(layout, brief)
        if white > _RAGGED and not brief.closing and self._draft.pages[1:]:
            short = self._solved(brief._replace(problem=Problem(page, own), closing=True))
            layout = short.layout if short and short.white < white * page.area / 2 else layout
        return _mirrored(layout, own, page.columns)


def _flattened(articles: Sequence[Article]) -> tuple[Article, ...]:
    top = max((article.priority for article in articles), default=0) or 1
    return tuple(
        replace(a, priority=1 - _FLATTENED * (1 - a.priority / top))
        if is_story(a)
        else replace(a, priority=a.priority / top)
        for a in articles
    )


def _mirrored(layout: Layout, articles: Sequence[Article], columns: int) -> Layout:
    """Mirror the page if that brings the lead to where reading starts, and moves no pin."""
    turned = {box.id: columns - box.column - box.columns for box in layout}
    first = next((article.id for article in by_priority(articles) if is_story(article)), None)
    lead = next((box for box in layout if box.id == first), None)
    if not lead or any(a.pin and turned[a.id] != a.pin.column for a in articles):
        return layout
    setting, gain = setting_of(lead), lead.column - turned[lead.id]
    if (-gain if setting and setting.galley.rtl else gain) <= 0:
        return layout
    return tuple(replace(box, column=turned[box.id]) for box in layout)
