"""From a problem to a printed paper, afresh or from one that was kept."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial

from replate._edition import EditionDraft, News, make_pages, open_pages
from replate._model import (
    MAX_PAGES,
    MAX_SEED,
    PAGES,
    PRINTED_COLUMNS,
    PRINTED_ROWS,
    InputError,
    NoLegalPage,
    Placement,
    Problem,
    Style,
    Weights,
    check,
    front_of,
    is_derived,
    is_masthead,
    is_story,
    named,
    states_pages,
    style_of,
    with_pages,
)
from replate._newspaper import (
    Frame,
    Newspaper,
    assemble,
    contents_of,
    with_contents,
    with_locks,
)
from replate._printing.account import lacked_room, with_account
from replate._printing.copy import Copy, at_full_length, copy_of, settable
from replate._printing.corrections import Corrections
from replate._printing.page_search import PageSearch
from replate._printing.planner import Planner
from replate._printing.remedies import BARE, Remedies, fills_of
from replate._readers import Options, set_up
from replate._typeset import Compositor, contenders, cut_of

Report = Callable[[str, int, int], None]  # what is being done, how much of it, and out of how much

_GRID = "page", "columns", "rows"
_NEVER = 1_000  # times that a lost word counts, where pages can be added


def make_paper(
    problem: Problem,
    *,
    start: Newspaper | None = None,
    lock: Iterable[int] | None = None,
    pages: int | None = None,
    weights: Weights | None = None,
    seed: int = 0,
) -> Newspaper:
    """Typeset the stories that have text and are free to be printed.

    Unless `pages`, the problem or `start` fixes their number, the pages are as many as run every
    story whole. With `start`, that paper is brought up to date, and changes as little as it can.
    Stories are matched by id. The pages in `lock`, or else those that `start` has locked, stay as
    they are.

    Raises `NoLegalPage` if the articles that must run found no place.
    """
    if start is not None and lock is not None:
        start = with_locks(check.instance(start, "start", Newspaper), lock)
    paper = print_run(check.instance(problem, "problem", Problem), start, pages, weights, seed)
    return paper if lock is None or start else with_locks(paper, lock)


def print_run(
    problem: Problem,
    start: Newspaper | None = None,
    pages: int | None = None,
    weights: Weights | None = None,
    seed: int = 0,
    *,
    most: int = MAX_PAGES,
    options: Mapping[str, str | int | tuple[str, ...]] | None = None,
    report: Report = lambda *_: None,
    warm_up: Callable[[], None] = lambda: None,
) -> Newspaper:
    """Do what `make_paper` does, on at `most` so many pages. The paper remembers the `options`.

    `warm_up` is called before the first search, which a small correction does without.
    """
    weights = Weights() if weights is None else check.instance(weights, "weights", Weights)
    check.whole(seed, "seed", 0, MAX_SEED)
    kept = None if start is None else contents_of(check.instance(start, "start", Newspaper))
    problem = _set_up_like(start.problem, problem, options or {}) if start else problem
    if kept and kept.fixed and pages is None and not states_pages(problem):
        pages = len(kept.pages)
    problem = problem if pages is None else with_pages(problem, pages)
    fixed, least = pages is not None or states_pages(problem), len(problem.pages)
    style = _style(problem, kept.style if kept else None)
    options = (kept.options if kept else {}) if options is None else options
    search = partial(PageSearch, weights=weights, seed=seed, warm_up=cache(warm_up))
    run = _Run(problem, style, search, fixed, options, report)
    most = least if fixed else max(most, least)
    if start:
        return run.correct(start, least, most)
    try:
        paper = run.afresh(least, most)
    except NoLegalPage:  # perhaps for want of room for a continuation
        if most == 1:
            raise
        paper = run.afresh(least, most, jumps=False)
    if fixed and most > 1 and _lacks(paper) and run.may_hold(most):
        # Without a limit nothing is given up early, and that may come to the same pages.
        with suppress(NoLegalPage):
            if (whole := run.afresh(least, most + 1)).pages == most and not _lacks(whole):
                return whole
    return paper


def _set_up_like(old: Problem, problem: Problem, options: Mapping[str, object]) -> Problem:
    """Lend stories the kept paper's grid and name, unless they or the options have their own."""
    if problem.page == PAGES["broadsheet"] and options.keys().isdisjoint(_GRID):
        problem = set_up(problem, Options(columns=old.page.columns, rows=old.page.rows))
    if "title" not in options and not problem.title and any(map(is_masthead, old.articles)):
        problem = set_up(problem, Options(title=old.title or None))
    return problem


def _style(problem: Problem, kept: Style | None) -> Style:
    page = problem.page
    if kept and kept.page != page:
        raise InputError(
            f"the kept paper has pages of {kept.page.columns} x {kept.page.rows}, and these "
            f"stories are for {page.columns} x {page.rows}: print them afresh to change the page"
        )
    if style := kept or style_of(page):
        return style
    raise InputError(
        f"a page of {page.columns} x {page.rows} cannot be printed: it needs at most "
        f"{PRINTED_COLUMNS[-1]} columns, and {PRINTED_ROWS[0]} to {PRINTED_ROWS[-1]} rows"
    )


def _lacks(paper: Newspaper) -> bool:
    """Say whether any text is lost that more room could save."""
    flowing = {a.id for a in paper.problem.articles if is_derived(a, paper.problem.page)}
    cut = any(story.ends and story.id in flowing for story in paper.stories)
    return cut or any(map(lacked_room, paper.left_out.values()))


def _losses(draft: EditionDraft) -> int:
    return len(draft.waiting) + sum(1 for box in draft.layout if cut_of(box))


def _check_placed(draft: EditionDraft, most: int) -> None:
    if missing := [*draft.missing, *(owed.article for owed in draft.owed)]:
        if most == 1:
            raise NoLegalPage(
                f"must_run: no page was found for articles {named(missing)} without overlap"
            )
        pages = len(draft.pages)
        raise NoLegalPage(f"must_run: no room was found on {pages} pages for {named(missing)}")


class _Run:
    def __init__(
        self,
        problem: Problem,
        style: Style,
        search: Callable[[EditionDraft], PageSearch],
        fixed: bool,
        options: Mapping[str, str | int | tuple[str, ...]],
        report: Report,
    ) -> None:
        self._problem, self._style, self._search = problem, style, search
        self._fixed, self._options, self._report = fixed, options, report
        self._is_lone = fixed and len(problem.pages) == 1
        self._planned = open_pages(problem) if any(p.section for p in problem.pages) else None

    def may_hold(self, pages: int) -> bool:
        """Say whether the stories are near enough to fitting on pages that are not planned."""
        compositor = Compositor(self._problem.page, self._style, 1)
        cells = sum(map(compositor.guessed_need, self._copy().articles))
        return not self._planned and pages < MAX_PAGES and cells <= pages * self._problem.page.area

    def afresh(self, least: int, most: int, *, jumps: bool = True) -> Newspaper:
        copy = self._copy()
        draft = self._draft(copy, most)
        draft.jumps = jumps
        draft.set_length(least)
        self._make(draft, copy, least, most, None)
        _check_placed(draft, most)
        for pages in (2, 3):
            draft = self._with_a_fuller_end(draft, copy, most, pages)
        return with_account(self._assembled(draft, copy), copy, draft)

    def _with_a_fuller_end(
        self, draft: EditionDraft, copy: Copy, most: int, pages: int
    ) -> EditionDraft:
        """If the last page is nearly bare, make so many at the end again, and share their copy."""
        count, fills = len(draft.pages), fills_of(draft)[-pages:]
        if count < pages or self._planned or not fills[-1] < BARE < 2 * sum(fills) / pages:
            return draft
        trial = draft.fork()
        trial.set_length(count - pages + 1)
        trial.set_length(count)
        planner = Planner(copy, count, most, None, evenly=True)
        if self._make(trial, copy, count, most, News({}, replans=True), planner=planner):
            is_fuller = min(fills_of(trial)[-pages:]) > min(fills)
            if is_fuller and len(trial.pages) == count and _losses(trial) <= _losses(draft):
                return trial
        return draft

    def correct(self, start: Newspaper, least: int, most: int) -> Newspaper:
        """Bring `start` up to date. A locked page's stories keep their old text if they must."""
        for cautious in (False, True):
            copy = self._copy()
            corrections = Corrections(start, copy, self._compositor(copy, most), cautious=cautious)
            draft = self._draft(copy, most, corrections.compositor, corrections.placed)
            draft = self._corrected(start, corrections, draft, copy, least, most)
            if corrections.respects_locks(draft):
                break
        _check_placed(draft, most)
        corrections.note_the_lead(draft)
        paper = corrections.with_locked_pages(self._assembled(draft, copy, corrections.frames))
        return with_account(paper, copy, draft)

    def _corrected(
        self,
        start: Newspaper,
        corrections: Corrections,
        draft: EditionDraft,
        copy: Copy,
        least: int,
        most: int,
    ) -> EditionDraft:
        search, was_whole = self._search(draft), not self._fixed or not _lacks(start)
        news, kept = corrections.apply(draft, search.rigid, least, most), tuple(draft.pages)
        draft.jumps = most > 1

        def make(draft: EditionDraft, news: News, whole: bool = was_whole) -> bool:
            draft.whole = whole
            is_legal = self._make(draft, copy, least, most, news, search)
            while len(draft.pages) > max([least, *start.locked]) and not draft.pages[-1].layout:
                draft.pages.pop()
            return is_legal and corrections.respects_locks(draft)

        is_legal, drafts = make(draft, news._replace(replans=False)), []
        if was_whole and (draft.waiting or draft.owed):  # let stories compete for these pages
            tight = draft.fork()
            stale = {n for owed in tight.owed for n in tight.lift(owed.article.id)}
            left = dict.fromkeys((article.id for article in tight.waiting), False)
            drafts.append((tight, make(tight, News(left, stale, news.plates), whole=False)))
        if news.replans:
            is_legal = make(draft, News({}, plates=news.plates, replans=True))
        if not (news.stories or news.stale):
            return draft
        drafts.insert(len(drafts) if self._fixed else 0, (draft, is_legal))
        counts = _NEVER if not self._fixed else 1 if was_whole else 0
        return Remedies(start, kept, counts, make).best(drafts)

    def _copy(self) -> Copy:
        problem = self._problem
        if self._is_lone:
            return copy_of(front_of(problem))
        copy = copy_of(problem)
        return copy._replace(articles=[at_full_length(a, problem.page) for a in copy.articles])

    def _compositor(self, copy: Copy, most: int) -> Compositor:
        top = max((article.priority for article in copy.articles if is_story(article)), default=1)
        return Compositor(self._problem.page, self._style, top, final=True, pages=most)

    def _draft(
        self,
        copy: Copy,
        most: int,
        compositor: Compositor | None = None,
        placed: Iterable[str] = (),
    ) -> EditionDraft:
        """Return a draft without pages, of all that has a chance, and all that is `placed`."""
        compositor, articles = compositor or self._compositor(copy, most), copy.articles
        if self._is_lone:
            chance = {
                a.id for a in contenders([a for a in articles if is_story(a)], compositor.page)
            }
            articles = [a for a in articles if a.id in chance.union(placed) or not is_story(a)]
        everywhere = dict.fromkeys((a.id for a in articles), tuple(range(1, most + 1)))
        report = partial(self._report, "Measuring")
        draft = EditionDraft(articles, self._planned or everywhere, compositor, (), report, placed)
        articles = settable(list(draft.articles.values()), copy, compositor.galley)
        draft.articles = {article.id: article for article in articles}
        return draft

    def _make(
        self,
        draft: EditionDraft,
        copy: Copy,
        least: int,
        most: int,
        news: News | None,
        search: PageSearch | None = None,
        planner: Planner | None = None,
    ) -> bool:
        """Drain the maker. Say whether all that must run has a place."""
        search = search or self._search(draft)
        craft = search.craft((planner or Planner(copy, least, most, self._planned)).briefs)
        for step in make_pages(draft, craft, news):
            if step.pages and not news:
                self._report("Making pages", step.pages[0], len(draft.pages))
        return not draft.missing and not draft.owed

    def _assembled(
        self, draft: EditionDraft, copy: Copy, kept: Mapping[Placement, Frame] | None = None
    ) -> Newspaper:
        problem, texts = self._problem, {article.id: article for article in copy.articles}
        edition = problem.editions[-1].name if len(problem.editions) > 1 else ""
        articles = {a.id: texts.pop(a.id, a) for a in problem.articles}
        printed = replace(problem, articles=tuple(articles.values()), updates=())
        pages = [(page.boxes, page.lead) for page in draft.pages]
        paper = assemble(printed, self._style, pages, edition, kept)
        return with_contents(paper, fixed=self._fixed, options=self._options)
