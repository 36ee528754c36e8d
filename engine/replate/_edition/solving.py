"""`solve`, for one page or for many."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count

from replate._edition.adverts import pin_furniture
from replate._edition.draft import Brief, EditionDraft, open_pages
from replate._edition.fixed_edition import FixedEdition
from replate._edition.made_page import MadePage
from replate._edition.maker import make_pages, packer
from replate._edition.progress import Craft, EditionSolution, PageMethod, page_weights
from replate._model import (
    MAX_SEED,
    ONE_PAGE,
    Layout,
    NoLegalPage,
    Problem,
    Weights,
    check,
    checked_layout,
    is_story,
    named,
    style_of,
    weights_of,
)
from replate._solver import (
    Budget,
    EditionSearch,
    Progress,
    Solution,
    budget_of,
    remake,
    solve_page,
    warm_up,
    warm_up_editions,
)
from replate._typeset import Compositor, is_measurable, measured_problem

_ROUNDS_A_PAGE = 4_000_000
_FIRST_EDITION = 0.25  # of the rounds, at the most
_ROUNDS_A_BRIEF = 150_000


def solve(
    problem: Problem,
    *,
    rules: str | Weights = "editorial",
    seed: int = 0,
    rounds: int | None = None,
    time_limit: float | None = None,
    start: Layout | None = None,
) -> Iterator[Progress]:
    """Select and place articles without overlap, yielding the search as it goes.

    Each record carries the best page or paper so far, so a caller can stop at any time. The search
    ends when that is proven best, after `rounds` of work, or after `time_limit` seconds. With
    neither limit it does 5,000,000 rounds, or 4,000,000 for each of several pages. `start` is a
    layout to improve on. `rules` is "editorial", "none", or the editorial rules with other
    `Weights`.

    Raises `NoLegalPage` at the end if the articles that must run found no place.
    """
    return _solve(
        check.instance(problem, "problem", Problem), rules, seed, rounds, time_limit, start
    )


def solve_typeset(
    problem: Problem, rules: str | Weights, seed: int, rounds: int | None, time_limit: float | None
) -> tuple[Problem, Iterator[Progress]]:
    """Solve with measured stories. Return the problem to draw the result with, and the search."""
    if problem.pages == ONE_PAGE:
        problem = measured_problem(problem)
    return problem, _solve(problem, rules, seed, rounds, time_limit, None, measures=True)


def _solve(
    problem: Problem,
    rules: str | Weights,
    seed: int,
    rounds: int | None,
    time_limit: float | None,
    start: Layout | None,
    *,
    measures: bool = False,
) -> Iterator[Progress]:
    weights, seed = weights_of(rules), check.whole(seed, "seed", 0, MAX_SEED)
    pages = len(problem.pages)
    start = () if start is None else checked_layout(start, "start", problem.page, pages)
    jumped = {box.id for box in start if box.part}  # no one box of theirs is the whole story
    start = tuple(box for box in start if box.id not in jumped)
    if problem.pages == ONE_PAGE:
        return solve_page(problem, weights, seed, budget_of(rounds, time_limit), start)
    measures = measures and any(is_measurable(a, problem.page) for a in problem.articles)
    top = max((article.priority for article in problem.articles if is_story(article)), default=1)
    budget = budget_of(rounds, time_limit, _ROUNDS_A_PAGE * pages)
    compositor = Compositor(problem.page, style_of(problem.page) if measures else None, top)
    return solve_edition(problem, compositor, weights, seed, budget, start)


def solve_edition(
    problem: Problem,
    compositor: Compositor,
    weights: Weights | None,
    seed: int,
    budget: Budget,
    start: Layout = (),
) -> Iterator[Progress]:
    """With editorial rules, a first edition settles the leads, the adverts and the jumps.

    The edition solver then trades all other stories. Without rules it does everything.
    """
    warm_up()
    warm_up_editions()
    used, pages = budget.started(), len(problem.pages)
    blank = [MadePage(number) for number in range(1, pages + 1)]
    draft = EditionDraft(problem.articles, open_pages(problem), compositor, blank)
    fixed = FixedEdition.from_layout(draft, start, editorial=weights is not None)
    sections, work = [page.section for page in problem.pages], 0
    search = EditionSearch(fixed.state(sections, weights), seed)
    # Typeset versions depend on leads and jumps, so the first bound would not cover all of them.
    typeset = weights is not None and compositor.style is not None
    bound = max((a.priority for a in problem.articles), default=0) * pages * problem.page.area
    bound = bound if typeset else search.bound
    if weights and not start:
        pin_furniture(draft)
        rules = page_weights(weights)
        packed: Solution | None = None
        rounds = min(int(_FIRST_EDITION * budget.rounds / pages), _ROUNDS_A_BRIEF)
        for first in make_pages(draft, Craft(_method(rules, rounds, seed), quick=packer(rules))):
            work = first.work
            if first.phase == "done" or used(work) >= 1:
                break
            packed = packed or (first.best and _accounted(first.best, problem))
            figures = first.temperature, first.energy, first.digits, bound
            yield Progress(first.phase, work, first.layout, *figures, packed, pages=first.pages)
        if isinstance(first.best, EditionSolution):
            fixed = FixedEdition.from_pages(draft, first.best.made)
            search = EditionSearch(fixed.state(sections, weights), seed, work)

    def reports() -> Iterator[Progress]:
        yield from search.turns(lambda: used(search.work))
        if search.best is None:
            must_run = named(article for article in problem.articles if article.must_run)
            raise NoLegalPage(f"must_run: no edition was found that holds articles {must_run}")
        yield search.report("done")

    last = best = None
    for report in reports():
        if report.best and report.best is not last:
            last, best = report.best, _accounted(report.best, problem)
        own = report.bound if typeset or not weights else bound
        yield replace(report, best=best, bound=own)


def _method(weights: Weights, rounds: int, seed: int) -> PageMethod:
    seeds = count(seed)

    def method(brief: Brief, _: Layout) -> Iterator[Progress]:
        own = next(seeds) % MAX_SEED
        return remake(
            brief.problem, rounds=rounds, rules=weights, seed=own, every=20_000, joint=False
        )

    return method


def _accounted(best: Solution, problem: Problem) -> Solution:
    """Return a plain record that names all that is left out, in the order of the input."""
    placed = {box.id for box in best.layout}
    left_out = tuple(article.id for article in problem.articles if article.id not in placed)
    return Solution(best.layout, left_out, best.priority, best.terms, problem.page)
