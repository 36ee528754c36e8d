"""The solver: the packer, the bounded adder and the page annealer take ever longer turns."""

import functools
from collections.abc import Iterator
from dataclasses import replace

from replate._model import Article, Box, Layout, NoLegalPage, Page, Problem, Version, Weights, named
from replate._solver.bounded_adder import SELECTION_BUDGET
from replate._solver.budget import Budget
from replate._solver.free_space import topped_up
from replate._solver.page_moves import Freedom
from replate._solver.pool import FREE
from replate._solver.records import Progress
from replate._solver.search import Search
from replate._solver.skyline_packer import skyline

_FIRST_TURN = 40_000  # rounds
_LONGEST_TURN = 2_000_000
_GROWTH = 1.3
_EVERY = 10_000
_NARROW = 12  # columns; on a wider grid the packer does better than the column-minded searches
_HEATS = (0.15, 0.05, 0.3)  # of the page annealer's runs, in rotation
_PACKER_HEAT = 0.2
_UNDECIDED_TRIED = 4  # in one turn


def solve_page(
    problem: Problem, weights: Weights | None, seed: int, budget: Budget, start: Layout
) -> Iterator[Progress]:
    """Search for the best page, until that is proven or the budget is used."""
    warm_up()
    used = budget.started()
    search = Search(problem, weights, seed, start)
    for progress in _turns(search):
        yield replace(progress, fallback=None)
        if search.finished or used(search.work) >= 1:
            break
    if search.best is None:
        must_run = named(article for article in problem.articles if article.must_run)
        verdict = "no page can hold" if search.proven else "no page was found in time for"
        raise NoLegalPage(f"must_run: {verdict} articles {must_run} without overlap")
    if weights:  # no rule of style is worth leaving out a story that has room
        page = topped_up(search.pool, search.best_stack)
        search.offer(page, insist=len(page) > len(search.best_stack))
    yield replace(search.report("done"), fallback=None)


def warm_up() -> None:
    """Compile the searches, or load them from the cache."""
    warm_up_packer()
    warm_up_adder()
    warm_up_page_annealer()


@functools.cache
def warm_up_packer() -> None:
    skyline([Box("a", 1, 1)], Page(2, 2))


@functools.cache
def warm_up_adder() -> None:
    _smallest_search().adder(leading=False).advance(100)


@functools.cache
def warm_up_page_annealer() -> None:
    search = _smallest_search()
    search.keep_start()
    next(search.anneal(search.start, 1, _HEATS[0], 1))


def _smallest_search() -> Search:
    return Search(Problem(Page(2, 2), (Article("a", 1, (Version(1, 1),)),)), Weights(), 0)


def _turns(search: Search) -> Iterator[Progress]:
    """Go round the stages without end."""
    search.keep_start()
    search.shuffler(snug=False)
    yield search.report("pack")
    narrow = search.pool.columns <= _NARROW
    counting, annealing, packing = (4.0, 1.0, 0.1) if narrow else (0.25, 0.25, 1.5)
    budget = SELECTION_BUDGET
    adder = search.adder(leading=False)
    yield search.report("select", digits=adder.digits)
    leading = search.adder(leading=True) if search.rules["leader"] != FREE else None
    length, turn = float(_FIRST_TURN), 0
    while True:
        if leading:
            yield from search.count(leading, int(counting * length), bounding=False)
        if adder.exhausted and not search.proven:  # judge the undecided ones again, with patience
            budget = min(4 * budget, 64 * SELECTION_BUDGET)
            adder = search.adder(leading=False, budget=budget)
        yield from search.count(
            adder, int(counting * length / (4 if leading else 1)), bounding=True
        )
        for selection in search.take_undecided(_UNDECIDED_TRIED):
            rounds = int(annealing * length / _UNDECIDED_TRIED)
            yield from search.anneal(selection, rounds, _HEATS[0], _EVERY, freedom=Freedom.PLACES)
        heat = _HEATS[turn % len(_HEATS)]
        yield from search.anneal(search.best_stack, int(annealing * length), heat, _EVERY)
        yield from search.shuffle(int(packing * length), _PACKER_HEAT, snug=turn % 3 != 2)
        length, turn = min(length * _GROWTH, _LONGEST_TURN), turn + 1
