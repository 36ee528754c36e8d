"""The page on which a story is best tried, if it is late or has lost its place."""

from collections.abc import Iterable

from replate._edition.draft import EditionDraft
from replate._edition.ripple_state import RippleState
from replate._model import Article, Placement, is_story, look_of, tie_of

_SCRAPS = 0.05  # of a page: empty cells that lie too scattered to be of use
# In pages full of the top priority. To change one more page, a displaced story has to gain the
# hurdle for each that has changed. Of two pages, a closed one counts for so much less.
_HURDLE, _PLATE = 0.02, 0.01
_MOST_ASKED = 3  # pages, for one story
_SNUG = 0.9  # of its usual need, in which a story may just fit
_SMALL_PICTURE = 0.06  # of a page


def home_for(state: RippleState, article: Article) -> int | None:
    """The best go on the front, a section opens with its best, and others go where they gain."""
    draft, displaced = state.draft, article.id in state.displaced
    untried = [n for n in draft.pages_for(article) if n not in state.tried]
    pages = [n for n in untried if state.affords({n}, state.news[article.id])]
    pages = pages or untried * article.must_run
    if is_story(article) and state.editorial:
        if 1 in pages and not displaced and _suits_the_front(draft, article):
            return 1
        opening = next((n for n in draft.pages_for(article) if n > 1), 0)
        # A displaced story would rather take a page that has to change anyway.
        elsewhere = displaced and opening not in state.stale and not state.stale.isdisjoint(pages)
        opens = opening in pages and not elsewhere and would_lead(draft, article, opening)
        if opens and is_wanted(state, article, [opening]):
            return opening
    if article.must_run or is_wanted(state, article, pages):
        return max(pages, key=lambda number: gain(state, article, number), default=None)
    return None


def last_home_for(state: RippleState, article: Article) -> int | None:
    """A story that must run is tried on each of its pages, first where it costs no extra plate."""
    pages = (n for n in state.draft.pages_for(article) if (article.id, n) not in state.insisted)
    return max(
        pages, key=lambda n: (state.affords({n}, True), gain(state, article, n)), default=None
    )


def roomy_home_for(state: RippleState, article: Article) -> int | None:
    """Where nothing may be left out, only the front's own news displaces other stories."""
    draft = state.draft
    pages = list(draft.pages_for(article))
    asked = sum((article.id, n) in state.insisted for n in pages)
    pages = [n for n in pages if (article.id, n) not in state.insisted and asked < _MOST_ASKED]
    if pages and (tie_of(article) or claims_the_front(state, article, pages[0])):
        return pages[0]
    return next(iter(roomy_pages(state, article, pages, draft.needs[article.id])), None)


def claims_the_front(state: RippleState, article: Article, number: int) -> bool:
    is_new = number == 1 and article.id not in state.displaced
    return is_new and is_story(article) and _suits_the_front(state.draft, article)


def roomy_pages(state: RippleState, article: Article, pages: list[int], need: float) -> list[int]:
    """Return the pages that have room to spare: first its section's, then those that change."""
    draft, changing = state.draft, state.touched | state.stale

    def spare(number: int) -> float:
        boxes = draft.pages[number - 1].layout
        return draft.page.area - sum(_least_area(draft, number, box) for box in boxes)

    def is_foreign(number: int) -> bool:
        page = draft.pages[number - 1]
        stories = [a for a in page.articles.values() if is_story(a)]
        return number > 1 and bool(stories) and all(a.section != article.section for a in stories)

    roomy = [number for number in pages if spare(number) >= _SNUG * need]
    return sorted(roomy, key=lambda n: (is_foreign(n), n not in changing, -spare(n)))


def _least_area(draft: EditionDraft, number: int, box: Placement) -> float:
    """Guess the cells that a box would keep with a small picture and a snug headline."""
    page = draft.pages[number - 1]
    if box.id in page.jumps or box.id in page.rests or box.id == page.lead:
        picture = look.picture if (look := look_of(box)) else 0
        return box.area - max(picture - _SMALL_PICTURE * draft.page.area, 0)
    return min(box.area, draft.needs[box.id])


def would_lead(draft: EditionDraft, article: Article, number: int) -> bool:
    """Of equals, the first in the draft leads the front. Inside, the lead stays."""
    lead = draft.pages[number - 1].lead
    if not draft.compositor.can_lead(article, chosen=number == 1):
        return False
    if lead is None or article.priority > draft.articles[lead].priority:
        return True
    return number == 1 and next(id for id in draft.articles if id in (lead, article.id)) != lead


def is_wanted(state: RippleState, article: Article, pages: Iterable[int]) -> bool:
    """Say whether any of these pages that is still untried would gain by a story."""
    return any(gain(state, article, n) > 0 for n in pages if n not in state.tried)


def gain(state: RippleState, article: Article, number: int, need: float | None = None) -> float:
    """Guess what a page gains if its least stories give way, less the cost of changing it."""
    draft, page = state.draft, state.draft.pages[number - 1]
    empty = draft.page.area * (1 - _SCRAPS) - sum(box.area for box in page.layout)
    yielding = sorted(
        (draft.articles[box.id].priority, float(box.area))
        for box in page.layout
        if not page.articles[box.id].pin and box.id not in page.rests
    )
    left, gained = need or draft.needs[article.id], 0.0
    for priority, cells in [(-1e-6, max(empty, 0)), *yielding]:  # even no priority beats a hole
        gained += max(article.priority - priority, 0) * min(cells, left)
        left -= min(cells, left)
    if number in (changed := state.touched | state.stale):
        return gained
    top = draft.compositor.top * draft.page.area
    hurdle = _HURDLE * top * len(changed) * (article.id in state.displaced)
    return gained - hurdle - min(_PLATE * top, gained / 2) * (number in state.plates.closed)


def _suits_the_front(draft: EditionDraft, article: Article) -> bool:
    """It does if it would lead, or is better than the usual cell of the other stories there."""
    front, articles = draft.pages[0], draft.articles
    boxes = [box for box in front.layout if is_story(articles[box.id]) and box.id != front.lead]
    cells = sum(box.area for box in boxes)
    usual = sum(articles[box.id].priority * box.area for box in boxes) / (cells or 1)
    return would_lead(draft, article, 1) or article.priority > usual
