"""Another page, other deadlines or another title for a problem that has been read."""

from collections.abc import Sequence
from dataclasses import replace

from replate._model import (
    DAY_STARTS,
    Article,
    Calendar,
    Edition,
    InputError,
    Page,
    Pin,
    Problem,
    Version,
    check,
    is_derived,
    is_masthead,
    is_story,
    tie_of,
    usable_versions,
    with_pages,
    with_versions,
)
from replate._readers.dates import parse_written
from replate._readers.front_page import masthead
from replate._readers.options import Options
from replate._readers.timestamps import parse_day_starts, parse_offset

COPY_LEAD = 30  # minutes from copy to press, where only the press deadline is given


def calendar_of(options: Options) -> Calendar:
    """Return what the options say about the clock."""
    return Calendar(
        DAY_STARTS if options.day_starts is None else parse_day_starts(options.day_starts),
        offset=None if options.utc_offset is None else parse_offset(options.utc_offset),
    )


def set_up(problem: Problem, options: Options) -> Problem:
    """Return `problem` with the pages, the deadlines and the title that the options name."""
    if options.pages is not None:
        problem = with_pages(problem, options.pages)
    page = options.page_over(problem.page)
    if page != problem.page:
        articles = tuple(moved(article, problem.page, page) for article in problem.articles)
        problem = replace(problem, page=page, articles=articles)
    if options.deadlines:
        calendar = Calendar(problem.day_starts, problem.date, calendar_of(options).offset)
        editions = (_edition(text, n, calendar) for n, text in enumerate(options.deadlines, 1))
        problem = replace(problem, editions=tuple(editions))
    if options.title is not None:
        articles = tuple(
            replace(article, headline=options.title) if is_masthead(article) else article
            for article in problem.articles
        )
        if options.title and not any(map(is_masthead, articles)):
            articles = (*_masthead_among(articles, options.title, page), *articles)
        problem = replace(problem, title=options.title, articles=articles)
    return problem


def _masthead_among(articles: Sequence[Article], title: str, page: Page) -> list[Article]:
    """Return a masthead at the head of the front, or else under what is pinned there.

    A pinned box that is neither news nor an advert is taken to be the paper's own.
    """
    head = masthead(title, page)
    front = [(a, a.pin) for a in articles if a.pin and tie_of(a) == 1]
    if any(not pin.row and a.kind == "story" and not is_story(a) for a, pin in front):
        return []
    row, rows = 0, head.versions[0].rows
    for article, pin in sorted(front, key=lambda each: each[1].row):
        if pin.row < row + rows:
            versions = usable_versions(with_versions(article, page), page)
            row = max(row, pin.row + min((version.rows for version in versions), default=0))
    return [replace(head, pin=Pin(0, row))] if row + rows <= page.rows else []


def moved(article: Article, old: Page, new: Page) -> Article:
    """Derive shapes anew, keep a masthead full width, and keep pins at the edges they touch."""
    if is_derived(article, old) and article.pin is None:
        return replace(article, versions=())
    versions, pin = article.versions, article.pin
    if not versions:
        return article
    if pin and versions[0].columns == old.columns:
        versions = tuple(
            Version(new.columns, version.rows) if version.columns == old.columns else version
            for version in versions
        )
    if pin:
        column, row = pin.column, pin.row
        if column and column + versions[0].columns == old.columns:
            column = max(new.columns - versions[0].columns, 0)
        if row and row + versions[0].rows == old.rows:
            row = max(new.rows - versions[0].rows, 0)
        pin = Pin(column, row)
    return replace(article, versions=versions, pin=pin)


def _edition(text: str, number: int, calendar: Calendar) -> Edition:
    """Read [NAME=][COPY/]PRESS."""
    name, _, times = text.rpartition("=")
    try:
        minutes = [calendar.minutes(parse_written(time, None)) for time in times.split("/", 1)]
    except InputError as error:
        raise InputError(f"deadline {check.shown(text)}: {error}") from None
    copy = minutes[0] if len(minutes) == 2 else minutes[0] - COPY_LEAD
    return Edition(name.strip() or f"Edition {number}", copy, minutes[-1])
