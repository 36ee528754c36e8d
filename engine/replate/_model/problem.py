"""A paper and its articles, checked as a whole."""

import datetime
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace

from replate._model import checks as check
from replate._model.article import Article, is_masthead, usable_versions
from replate._model.errors import InputError
from replate._model.evening import (
    Desk,
    Edition,
    Policy,
    Update,
    Wire,
    check_editions,
    check_updates,
)
from replate._model.flatplan import ONE_PAGE, Flatplan, PagePlan
from replate._model.geometry import Box, Layout, Page, Placement, clashes
from replate._model.limits import MAX_ARTICLES, MAX_EDITIONS, MAX_HEADLINE_LENGTH, MAX_PAGES
from replate._model.minutes import DAY, DAY_STARTS
from replate._model.versions import count_words, derive_versions
from replate._sketches import sketch_problem


@dataclass(frozen=True, slots=True)
class Problem:
    """Everything that a problem file holds.

    Articles without versions get them from their length. Times count minutes from the midnight
    that opens `date`, which is known only if the input named one. All `pages` have the grid of
    `page`.
    """

    page: Page
    articles: tuple[Article, ...]
    _: KW_ONLY
    title: str = ""
    note: str = ""
    editions: tuple[Edition, ...] = ()
    updates: tuple[Update, ...] = ()
    desk: Desk | None = None
    wire: Wire | None = None
    policy: Policy | None = None
    day_starts: float = DAY_STARTS
    date: datetime.date | None = None
    pages: tuple[PagePlan, ...] = ONE_PAGE
    # Whether there are only so many pages because a story list names the last of them.
    _implied: bool = field(default=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        check.instance(self.page, "page", Page)
        check.text(self.title, "title", MAX_HEADLINE_LENGTH)
        check.text(self.note, "note", MAX_HEADLINE_LENGTH)
        optional = {"desk": Desk, "wire": Wire, "policy": Policy, "date": datetime.date}
        for name, kind in optional.items():
            if (value := getattr(self, name)) is not None:
                check.instance(value, name, kind)
        articles = check.several(self.articles, "articles", Article, MAX_ARTICLES)
        check.settle(
            self,
            articles=tuple(with_versions(article, self.page) for article in articles),
            editions=check.several(self.editions, "editions", Edition, MAX_EDITIONS),
            updates=check.several(self.updates, "updates", Update, MAX_ARTICLES),
            pages=check.several(self.pages, "pages", PagePlan, MAX_PAGES) or ONE_PAGE,
            day_starts=check.real(self.day_starts, "day_starts (in minutes)", 0, DAY),
        )
        _check_ids(self.articles)
        check_editions(self.editions)
        check_updates(self.updates, self.articles)
        _check_pages(self)

    def _repr_svg_(self) -> str:
        boxes = first_versions(self)
        pinned = [
            Placement(b.id, b.pin.column, b.pin.row, b.columns, b.rows) for b in boxes if b.pin
        ]
        return sketch_problem(
            self.page, pinned, [(b.id, b) for b in boxes if not b.pin], self.title
        )


def with_versions(article: Article, page: Page) -> Article:
    """Return `article`, with versions derived from its length if it lists none."""
    if article.versions:
        return article
    words = count_words(article.body) if article.words is None else article.words
    return replace(article, words=words, versions=derive_versions(words, page), _listed=False)


def is_derived(article: Article, page: Page) -> bool:
    """Say whether the article's versions are just those that its length gives on `page`."""
    return article.words is not None and derive_versions(article.words, page) == article.versions


def set_aside(problem: Problem) -> list[str]:
    """Return a warning for each section that is unknown, and each version that is too large."""
    page = problem.page
    return list(Flatplan(problem.pages).warnings(problem.articles)) + [
        f"article {check.shown(article.id)}: the {version.columns} x {version.rows} version does "
        f"not fit the {page.columns} x {page.rows} page{' at its pin' if article.pin else ''}, "
        "and is set aside"
        for article in problem.articles
        for version in article.versions
        if not page.holds(version, article.pin)
    ]


def first_versions(problem: Problem) -> list[Box]:
    """Return a box for each article's first listed version that is not set aside."""
    boxes = []
    for article in front_of(problem).articles:
        fitting = (each for each in article.versions if problem.page.holds(each, article.pin))
        if version := next(fitting, None):
            boxes.append(Box(article.id, version.columns, version.rows, article.pin))
    return boxes


def with_pages(problem: Problem, count: int) -> Problem:
    """Return `problem` with its first so many pages. Any that are added take any story."""
    check.whole(count, "pages", 1, MAX_PAGES)
    return replace(problem, pages=(problem.pages + ONE_PAGE * count)[:count], _implied=False)


def with_implied_pages(problem: Problem, articles: Sequence[Article], *, grows: bool) -> Problem:
    """Return `problem` with `articles`, and with at least the pages that they are tied to.

    If it `grows`, it also has enough that those which must run are not plainly too large.
    """

    def with_count(count: int) -> Problem:
        implied = problem._implied or (count > 1 and problem.pages == ONE_PAGE)
        pages = (problem.pages + ONE_PAGE * count)[:count]
        return replace(problem, articles=tuple(articles), pages=pages, _implied=implied)

    def is_enough(count: int) -> bool:
        try:
            return bool(with_count(count))
        except InputError:
            return False

    least = max(len(problem.pages), *(article.page or 1 for article in articles))
    if grows and not is_enough(least) and is_enough(MAX_PAGES):
        least = bisect_left(range(MAX_PAGES), True, lo=least, key=is_enough)
    return with_count(least)


def states_pages(problem: Problem) -> bool:
    """Say whether the input chose how many pages there are."""
    return problem.pages != ONE_PAGE and not problem._implied


def front_of(problem: Problem) -> Problem:
    """Return the first page alone, for whatever knows only one. What can run inside need not."""
    if problem.pages == ONE_PAGE:
        return problem
    plan = Flatplan(problem.pages)
    articles = tuple(
        replace(article, must_run=False) if article.must_run and len(pages) > 1 else article
        for article in problem.articles
        if 1 in (pages := plan.pages_for(article))
    )
    ids = {article.id for article in articles}
    updates = tuple(update for update in problem.updates if update.id in ids)
    return replace(problem, articles=articles, updates=updates, pages=ONE_PAGE)


def named_masthead(article: Article, problem: Problem) -> Article:
    """A masthead without words of its own has the paper's name."""
    if is_masthead(article) and not article.headline:
        return replace(article, headline=problem.title)
    return article


def named(articles: Iterable[Article]) -> str:
    """List articles in a message, the first few by id."""
    return named_ids([article.id for article in articles])


def named_ids(ids: Sequence[str]) -> str:
    return ", ".join(map(check.shown, ids[:8])) + (
        f" and {len(ids) - 8:,} more" if len(ids) > 8 else ""
    )


def _check_ids(articles: Iterable[Article]) -> None:
    for name, count in Counter(article.id for article in articles).items():
        if count > 1:
            raise InputError(f"article {check.shown(name)}: the id is used {count} times")


def _check_pages(problem: Problem) -> None:
    """Check the must-run articles of each page, of each section, and of the whole paper."""
    plan, page = Flatplan(problem.pages), problem.page
    needed: dict[frozenset[int], list[Article]] = defaultdict(list)
    for article in problem.articles:
        plan.check(article)
        if article.must_run:
            needed[frozenset(plan.pages_for(article))].append(article)
    for pages in sorted({*needed, frozenset[int]().union(*needed)} - {frozenset()}, key=sorted):
        articles = [a for within, some in needed.items() if within <= pages for a in some]
        if len(problem.pages) == 1:
            room = "the page has"
        else:
            room = f"page {min(pages)} has" if len(pages) == 1 else f"their {len(pages)} pages have"
        _check_must_run(articles, page, len(pages), room)


def _check_must_run(articles: list[Article], page: Page, pages: int, room: str) -> None:
    """Refuse must-run articles that plainly cannot share so many pages."""
    area = depth = 0
    wide, cores = [], []
    for article in articles:
        versions = usable_versions(article, page)
        if not versions:
            field = "pin: no version stays on" if article.pin else "must_run: no version fits"
            raise InputError(
                f"article {named([article])}: {field} the {page.columns} x {page.rows} page"
            )
        # Every version covers this much, whichever is chosen.
        columns = min(version.columns for version in versions)
        rows = min(version.rows for version in versions)
        area += versions[-1].area
        if 2 * columns > page.columns:
            wide.append(article)
            depth += rows
        if article.pin and pages == 1:
            cores.append(Placement(article.id, article.pin.column, article.pin.row, columns, rows))
    for a, b in clashes(cores):
        raise InputError(
            f"articles {check.shown(a.id)} and {check.shown(b.id)}: pin: the boxes overlap"
        )
    if area > pages * page.area:
        raise InputError(
            f"articles {named(articles)}: must_run: together they need {area:,} cells or more, "
            f"and {room} {pages * page.area:,}"
        )
    if depth > pages * page.rows:
        raise InputError(
            f"articles {named(wide)}: must_run: they are wider than half the page, so they stack "
            f"{depth:,} rows deep or more, and {room} {pages * page.rows:,}"
        )


@dataclass(frozen=True, slots=True)
class LabelledLayout:
    """A layout on its way out, with a name such as "Run 3" and a line of figures.

    Its own `articles` stand in for the problem's, whose text may have changed since.
    """

    layout: Layout
    label: str = ""
    caption: str = ""
    articles: Sequence[Article] = ()

    def texts(self, problem_articles: Iterable[Article]) -> dict[str, Article]:
        return {article.id: article for article in (*problem_articles, *self.articles)}
