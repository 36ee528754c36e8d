"""The one maker of papers. It yields its steps, so a caller may drain it or pace it."""

from collections import deque
from collections.abc import Iterator
from dataclasses import replace

from replate._edition.draft import Brief, EditionDraft
from replate._edition.made_page import MadePage
from replate._edition.progress import (
    Craft,
    EditionProgress,
    EditionRun,
    EditionSolution,
    PageMethod,
)
from replate._edition.ripple import spread_news
from replate._edition.ripple_state import News
from replate._model import Layout, Weights
from replate._solver import Progress, remake


def packer(rules: str | Weights) -> PageMethod:
    """Return the method that takes no time."""

    def pack(brief: Brief, _: Layout) -> Iterator[Progress]:
        return remake(brief.problem, rounds=0, rules=rules)

    return pack


def make_pages(
    draft: EditionDraft, craft: Craft, news: News | None = None
) -> Iterator[EditionProgress]:
    """Make a first edition in `draft`. With `news`, change its pages as little as they allow."""
    run = EditionRun(draft, craft)
    if news is not None:
        if news.stories or news.stale or not news.replans:
            yield from spread_news(run, news)
        if news.replans and (draft.owed or draft.waiting or not draft.pages[-1].layout):
            yield from _pages(run, _reopened(draft, news))
    else:
        if craft.quick:
            run.best, run.fallback = (
                _packed(draft.fork(), craft._replace(method=craft.quick)),
                "packer",
            )
            yield run.at_rest("pack")
            run.fallback = None
        for report in _pages(run, 1):
            yield replace(report, fallback="packer")
        if not draft.missing and not draft.owed:
            run.keep({}, set())
        else:
            run.fallback = "packer"
    yield run.at_rest("done")


def _pages(run: EditionRun, number: int) -> Iterator[EditionProgress]:
    """Make each page from this one on. The craft's briefs may add pages, or take some away."""
    draft = run.draft
    while number <= len(draft.pages) or (draft.whole and (draft.owed or draft.waiting)):
        draft.set_length(max(number, len(draft.pages)))
        if chosen := (yield from run.choose(run.craft.briefs(draft, number))):
            run.accept(*chosen)
        number += 1


def _packed(draft: EditionDraft, craft: Craft) -> EditionSolution | None:
    run = EditionRun(draft, craft._replace(white=1))
    deque(_pages(run, 1), maxlen=0)
    if not draft.missing:
        run.keep({}, set(range(1, len(draft.pages) + 1)))
    return run.best


def _reopened(draft: EditionDraft, news: News) -> int:
    """Return the page from which the paper goes on: its last, made anew, or else the next."""
    last = next((page for page in reversed(draft.pages) if page.layout), draft.pages[0])
    if {last.number}.union(*map(draft.pages_with, last.rests)) & news.plates.closed:
        return last.number + 1
    draft.pages[last.number - 1] = MadePage(last.number)
    return last.number
