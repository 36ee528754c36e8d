"""Which articles may be printed, and with what text."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from replate._model import (
    Article,
    InputError,
    Page,
    Problem,
    check,
    clock,
    is_listed,
    is_story,
    named_masthead,
    rewrites,
    with_versions,
)
from replate._newsroom import last_press_time, rewritten
from replate._typeset import Galley


class Copy(NamedTuple):
    """`barred` has the reason for each article that is not among `articles`."""

    articles: list[Article]
    barred: dict[str, str]
    notes: list[str]


def copy_of(problem: Problem) -> Copy:
    """Take the articles as they stand when the last edition goes to press."""
    press = last_press_time(problem)
    articles = {article.id: named_masthead(article, problem) for article in problem.articles}
    for update in sorted(problem.updates, key=lambda update: update.at):
        if update.at <= press:
            article = articles[update.id]
            if rewrites(update):
                article = with_versions(rewritten(article, update), problem.page)
            priority = article.priority if update.priority is None else update.priority
            articles[update.id] = replace(article, priority=priority)
    barred = {}
    for article in articles.values():
        if article.withdrawn is not None:
            barred[article.id] = "it is withdrawn"
        elif article.embargo is not None and article.embargo > press:
            barred[article.id] = f"it is under embargo until {clock(article.embargo)}"
        elif is_story(article) and not article.body.strip():
            barred[article.id] = "it has no text"
    notes = []
    if not problem.editions and any(a.embargo is not None for a in articles.values()):
        notes.append(f"embargoes are judged at {clock(press)}: --deadline gives the real time")
    return Copy([a for a in articles.values() if a.id not in barred], barred, notes)


def at_full_length(article: Article, page: Page) -> Article:
    """Derive a story's shapes anew. A feed's are for its opening, which suits only a lone page."""
    if is_story(article) and not (is_listed(article) or article.words is None or article.pin):
        return with_versions(replace(article, versions=()), page)
    return article


def settable(
    articles: Sequence[Article], copy: Copy, galley_of: Callable[[Article], Galley | None]
) -> list[Article]:
    """Bar the articles that have no text or no font, and return the rest with the lead first.

    Of equals the first leads, unless it is slight, or lacks a picture that another has.
    """
    galleys = {article.id: galley for article in articles if (galley := galley_of(article))}
    for article in articles:
        galley = galleys[article.id]
        if galley.fault or (is_story(article) and not galley.lines):
            copy.barred[article.id] = galley.fault or "it has no text"
    kept = [article for article in articles if article.id not in copy.barred]
    check_printable(kept, copy)
    top = max(article.priority for article in kept if is_story(article))
    equals = {a.id: galleys[a.id] for a in kept if is_story(a) and a.priority == top}
    longest = max(len(galley.lines) for galley in equals.values())
    lead = max(
        equals, key=lambda id: (2 * len(equals[id].lines) >= longest, bool(equals[id].artwork))
    )
    return sorted(kept, key=lambda article: (-article.priority, article.id != lead))


def check_printable(kept: Sequence[Article], copy: Copy) -> None:
    """Refuse a paper without stories, or without one that must run and is free to."""
    if not any(map(is_story, kept)):
        reasons = [f"{check.shown(id)}: {why}" for id, why in copy.barred.items()]
        more = [f"and {len(reasons) - 10:,} more"] if len(reasons) > 10 else []
        raise InputError("\n  ".join(["there is no story to print", *reasons[:10], *more]))
    for article in copy.articles:
        if article.must_run and article.id in copy.barred:
            raise InputError(f"{check.shown(article.id)} must run, but {copy.barred[article.id]}")
