"""Tells an editor of all that is cut, left out or amiss in a paper, and why."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from replate._edition import EditionDraft
from replate._model import Article, check, is_derived, is_masthead, usable_versions
from replate._newspaper import NOT_SELECTED, Frame, Newspaper, PrintedPage, contents_of, loss_notes
from replate._printing.copy import Copy
from replate._typeset import UNFETCHED

_NO_ROOM = "there is no room for it"
_MOST_WHITE = 8  # lines
_HOLE, _NEARLY_FULL = 0.06, 0.95  # of a page
_SOFT = 100  # pixels an inch


def with_account(paper: Newspaper, copy: Copy, draft: EditionDraft) -> Newspaper:
    """Give a paper its notes, and the reasons for what it leaves out."""
    texts = {article.id: article for article in paper.problem.articles}
    placed = {box.id for box in paper.layout}
    left_out = {
        id: copy.barred.get(id) or _why_out(a, paper) for id, a in texts.items() if id not in placed
    }
    paper = replace(paper, left_out=left_out)
    notes = *loss_notes(paper, lambda id: _why_cut(texts[id], paper)), *copy.notes
    return replace(paper, notes=(*notes, *_story_notes(paper, draft), *_page_notes(paper, texts)))


def lacked_room(reason: str) -> bool:
    """Say whether an article that was left out for this reason might have run on more pages."""
    return reason.startswith((_NO_ROOM, NOT_SELECTED))


def _why_out(article: Article, paper: Newspaper) -> str:
    if not usable_versions(article, paper.problem.page):
        return "none of its sizes fits the page"
    if paper.locked and not article.page:
        return f"{_NO_ROOM} outside the locked pages"
    return f"{_NO_ROOM} on page {article.page}" if article.page and paper.pages > 1 else _NO_ROOM


def _why_cut(article: Article, paper: Newspaper) -> str:
    plans, pages = paper.problem.pages, paper.pages
    if not is_derived(article, paper.problem.page):
        return "the sizes that it lists hold no more"
    if any(box.id == article.id and box.page in paper.locked for box in paper.layout):
        return "its page is locked"
    if article.pin:
        return "no more fits where it is pinned, and no later page has room"
    if pages > 1 and article.page == pages:
        return "it is tied to the last page, which is full"
    if pages > 1 and any(plan.section for plan in plans):
        return "the pages that its section may have are full"
    if pages > 1 and paper.fill < _NEARLY_FULL:
        return f"the room that is left on {pages} pages is too scattered for it"
    return f"the paper is held to {pages} pages" if pages > 1 else "the paper is held to one page"


def _story_notes(paper: Newspaper, draft: EditionDraft) -> Iterator[str]:
    unfetched = 0
    for frame in (frame for page in contents_of(paper).pages for frame in page.frames):
        name = check.shown(frame.id)
        galley = None if frame.part else draft.compositor.galley(draft.articles[frame.id])
        for note in galley.notes if galley else ():
            if note.endswith(UNFETCHED):
                unfetched += 1
            else:
                yield f"{name}: {note}"
        if galley and galley.artwork and not frame.block.pictures:
            yield f"{name}: its picture found no place on its page"
        if frame.text and frame.text.white > _MOST_WHITE:
            yield f"{name}: its text is {frame.text.white:,} lines too short for its box"
        for image in frame.block.pictures:
            if (resolution := 72 * image.artwork.pixels / image.width) < _SOFT:
                yield f"{name}: its picture will look soft, at {resolution:.0f} pixels an inch"
    if unfetched:
        yield f"the pictures of {unfetched} stories are on the web: --fetch-pictures gets them"


def _page_notes(paper: Newspaper, texts: Mapping[str, Article]) -> Iterator[str]:
    grid, pages = paper.problem.page, contents_of(paper).pages
    for number, page in enumerate(pages, 1):
        foot = foot_of(page, grid.columns)
        share, ends = foot / grid.rows, f"it ends {foot / grid.rows:.0%} of the way down"
        white = white_of(page, grid.columns)
        if len(pages) == 1 and share < 1:
            smaller = ", or print on a smaller page" if grid.area > 400 and share < 0.6 else ""
            yield f"there is too little copy, so the page is short: {ends}. Add stories{smaller}"
        elif not any(frame.text for frame in page.frames):
            if sum(_inked(frame, grid.rows) for frame in page.frames) < _NEARLY_FULL * grid.area:
                yield f"page {number} has no story: there is too little copy for it"
        elif share < _NEARLY_FULL:
            yield f"page {number} is short: {ends}"
        elif len(pages) > 1 and white > _HOLE * grid.area:
            yield f"page {number} is {white / grid.area:.0%} white: no whole story fits there"
    if not any(map(is_masthead, texts.values())):
        pinned = paper.problem.title and any(a.pin and (a.page or 1) == 1 for a in texts.values())
        why = (
            "what is pinned takes its place"
            if pinned and "title" in contents_of(paper).options
            else "--title gives it one"
        )
        yield f"the {'paper' if pages[1:] else 'page'} has no masthead: {why}"


def foot_of(page: PrintedPage, columns: int) -> int:
    """Return the row at which a page's stories end, or else the boxes right under them."""
    foot = max((frame.row + frame.rows for frame in page.frames if frame.text), default=0)
    while sum(f.columns for f in page.frames if f.row <= foot < f.row + f.rows) == columns:
        foot += 1
    return foot


def white_of(page: PrintedPage, columns: int) -> int:
    """Count the empty cells above a page's foot."""
    foot = foot_of(page, columns)
    return foot * columns - sum(_inked(frame, foot) for frame in page.frames)


def _inked(frame: Frame, foot: int) -> int:
    rows = max(min(frame.rows, foot - frame.row), 0)
    return frame.columns * rows - (frame.text.white if frame.text else 0)
