"""Makes several pages, finishes each, and keeps the one that looks best."""

import math
from collections.abc import Collection, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import asdict, replace
from itertools import cycle, islice
from typing import NamedTuple

from replate._model import (
    MAX_SEED,
    Article,
    InputError,
    Layout,
    Page,
    Placement,
    Problem,
    Version,
    Weights,
    by_priority,
    is_story,
    place,
)
from replate._solver import Solution, remake, with_masthead
from replate._typeset import FinishedPage, design_of, finish, setting_of

_TRIES, _ROUNDS = 8, 400_000  # on a short page
_ROUNDS_A_STORY = 25_000  # there, as there is less to choose
_DEEPER = 1.045  # from one depth of a short page to the next
_UNUSED_PICTURE = 20.0  # for each, on a short page
_HOLE = 1.0  # for each empty cell within a short page, where nothing excuses it
_FINISH = 0.25  # what a point of finishing costs, in percent of a page full of the top priority
_STRIPS = 0.0, 0.0, 3.0, 20.0  # for so many shallow stories across the page, and for each more
_SHALLOW = 1 / 3  # of the page's depth
_LEVEL = 0.02  # of a page: holes that are not worth a strip


class Search(NamedTuple):
    """`rigid` articles keep their given sizes, and `held` ones the line at which they jump."""

    page: Page
    weights: Weights
    seed: int
    rigid: Collection[str]
    held: Collection[str]


def full_page(
    articles: Sequence[Article], search: Search, tries: int, rounds: int, start: Layout = ()
) -> FinishedPage | None:
    """Choose among the stories and their versions.

    Half the tries begin from `start`. The others are offered no strips across the page.
    """
    page = search.page
    problem = Problem(page, with_masthead(Problem(page, tuple(articles))))
    percent = (max(article.priority for article in articles) or 1) * page.area / 100
    pages = []
    upright = problem
    with suppress(InputError):  # only strips fit
        upright = Problem(page, tuple(_upright(problem.articles, page)))
    starts = [(upright, rounds, ()) if n % 2 else (problem, rounds, start) for n in range(tries)]
    for number, best in enumerate(_solved(starts, search.weights, 100 * search.seed)):
        if best and (made := _finished(problem, best.layout, search, short=False)):
            pages.append((_cost(best, made, search) - best.priority / percent, number, made))
    return min(pages)[2] if pages else None


def short_page(articles: Sequence[Article], search: Search) -> FinishedPage | None:
    """Run every story, on no more of the page than they need. They may not all fit.

    Strips across the page always come level, so they are offered only if nothing else does.
    """
    page, upright = search.page, _upright(articles, search.page)
    pages = _short_pages(upright, search)
    if upright != list(articles) and (not pages or min(pages)[2].white > _LEVEL * page.area):
        pages += [(cost, -1 - n, made) for cost, n, made in _short_pages(articles, search)]
    return min(pages)[2] if pages else None


def _short_pages(
    articles: Sequence[Article], search: Search
) -> list[tuple[float, int, FinishedPage]]:
    """Return pages of several depths, each with its cost and a number of its own."""
    page = search.page
    try:
        whole = Problem(page, with_masthead(Problem(page, tuple(articles))))
    except InputError:  # they plainly do not fit
        return []
    pages: list[tuple[float, int, FinishedPage, int]] = []
    depths = list(_shallower(whole))

    def attempt(chosen: list[int], rounds: int) -> None:
        tries = [(depths[depth][0], rounds, ()) for depth in chosen]
        found = _solved(tries, search.weights, 100 * search.seed + len(pages))
        for depth, best in zip(chosen, found, strict=True):
            below = {box.id: box for box in depths[depth][1]}
            layout = (
                (*(b for b in best.layout if b.id not in below), *below.values()) if best else ()
            )
            if best and (made := _finished(whole, layout, search, short=True)):
                # Any depth will do, but one that reaches the foot looks fullest.
                spare = 4 * (1 - made.foot / page.rows) + (2 if made.foot < page.rows else 0)
                spare += _UNUSED_PICTURE * sum(map(drops_picture, made.layout)) + _HOLE * made.white
                pages.append((_cost(best, made, search) + spare, len(pages), made, depth))

    rounds = min(_ROUNDS, _ROUNDS_A_STORY * len(articles))
    attempt(list(range(len(depths))), min(rounds, _TRIES * _ROUNDS // 3 // max(len(depths), 1)))
    promising = [depth for *_, depth in sorted(pages)[:3]]
    attempt(list(islice(cycle(promising), _TRIES // 2)), rounds)
    return [each[:3] for each in pages]


def drops_picture(box: Placement) -> bool:
    """Say whether a story runs without the picture that it has."""
    setting = setting_of(box)
    design = setting.design if setting and setting.galley.artwork else None
    return bool(design and not design.art.columns)


def _upright(articles: Sequence[Article], page: Page) -> list[Article]:
    """Take the strips from the versions of all stories but the lead, where they have others."""
    first = next(filter(is_story, by_priority(articles)), None)
    return [
        replace(a, versions=tuple(v for v in a.versions if not _is_strip(v, page)) or a.versions)
        if is_story(a) and a is not first
        else a
        for a in articles
    ]


def _is_strip(box: Version | Placement, page: Page) -> bool:
    return box.columns >= max(page.columns - 1, 4) and box.rows <= _SHALLOW * page.rows


def _shallower(problem: Problem) -> Iterator[tuple[Problem, Layout]]:
    """Yield the problem at each depth that might suit, and the pinned boxes below that."""
    page, articles = problem.page, problem.articles
    loose = [a for a in articles if not (a.pin and a.pin.row and not is_story(a))]
    least, most = (sum(pick(v.area for v in a.versions) for a in loose) for pick in (min, max))
    if not loose:  # only adverts
        yield problem, ()
        return
    rows = max(least / page.columns, *(min(v.rows for v in a.versions) for a in loose))
    depths = {page.rows} if least <= page.area else set()
    # A story or two may be too short to span the page, and so need more depth than area.
    last = max(1.25 * most / page.columns, rows + 30)
    while rows < min(last, page.rows):
        depths.add(math.ceil(rows))
        rows *= _DEEPER
    for depth in sorted(depths):
        kept, below = [], []
        for article in articles:
            version, pin = article.versions[0], article.pin
            if article in loose or not pin or pin.row + version.rows <= depth:
                kept.append(replace(article, must_run=True))
                continue
            below.append(place(article.id, version, pin.column, pin.row))
            if pin.row < depth:  # its upper part is in the way
                stub = Version(version.columns, depth - pin.row)
                kept.append(replace(article, versions=(stub,)))
        with suppress(InputError):  # they plainly do not fit
            yield Problem(Page(page.columns, depth), tuple(kept)), tuple(below)


def _solved(
    tries: Sequence[tuple[Problem, int, Layout]], weights: Weights, seed: int
) -> Iterator[Solution | None]:
    """Solve each problem for its rounds, on two cores, with the same result on any number."""

    def solve(number: int) -> Solution | None:
        (problem, rounds, start), own = tries[number], (seed + number) % MAX_SEED
        *_, last = remake(
            problem, rounds=rounds, start=start, rules=weights, seed=own, every=rounds
        )
        return last.best

    with ThreadPoolExecutor(2) as threads:
        yield from threads.map(solve, range(len(tries)))


def _finished(
    problem: Problem, layout: Layout, search: Search, *, short: bool
) -> FinishedPage | None:
    pinned = {article.id for article in problem.articles if article.pin}
    return finish(
        layout, search.page, pinned=pinned, rigid=search.rigid, held=search.held, short=short
    )


def _cost(solution: Solution, made: FinishedPage, search: Search) -> float:
    """Weigh a page's looks. Finishing accounts for the white space that is left."""
    given = asdict(search.weights) | {"empty": 0, "white_space": 0, "moved": 0}
    rules: float = sum(given[term] * score for term, score in solution.terms.items())
    strips = sum(_is_strip(box, search.page) for box in made.layout if design_of(box))
    return rules + _FINISH * made.cost + _STRIPS[min(strips, 3)] * max(strips - 2, 1)
