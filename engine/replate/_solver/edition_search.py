"""The edition solver: the packer and the adder on each page, and annealing across pages."""

import functools
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import count, takewhile

import numpy as np

from replate._model import Article, Page, Version, cores
from replate._solver.bounded_adder import SELECTION_BUDGET, BoundedAdder, above
from replate._solver.edition_bound import edition_bound
from replate._solver.edition_state import EditionState, Entry
from replate._solver.knapsack import table_rounds
from replate._solver.pool import FREE, Ints, Pool, Stack, areas, digits_of, pool_within
from replate._solver.random_numbers import Stream, stream_of
from replate._solver.records import Progress, Solution
from replate._solver.rows import FITS
from replate._solver.search import SLICE
from replate._solver.seating import tables_of
from replate._solver.skyline_packer import Shuffler
from replate._solver.trading import Table, anneal_table

# Rounds for each page.
_COUNTING = 100_000
_COOLINGS = (250_000, 1_500_000)
_SITTING = 50_000  # after which the pages may be dealt to the tables anew
_REHEATING = 20  # sittings

_AT_A_TABLE = 4  # pages
_FEWEST_WEIGHED = 30  # of the stories that wait, by the adder
_HEATS = (0.08, 0.017)  # of the worth of a usual box
# What a cell that does not fit costs, times the usual priority: at first, at last, and to be rid of
# what remains.
_EXCESS_WEIGHTS, _LAST_WEIGHT = (1.5, 16.0), 1_000
_ENDING = 0.97  # of the budget: where a cooling ends, at the latest
_THREADS = ThreadPoolExecutor(cores())


class EditionSearch:
    """Stages are generators, which count their rounds in `work` and keep the best edition."""

    def __init__(self, state: EditionState, seed: int, work: int = 0) -> None:
        self._state, self._random = state, np.random.default_rng(seed)
        self._stream = stream_of(seed)
        self.bound = edition_bound(state.pool, state.terms.kinds, state.terms.allowed)
        sizes, values = areas(state.pool.versions), state.pool.versions["value"]
        self._usual = float(values.sum() / sizes.sum()) if values.any() else 1.0  # priority
        box = float(sizes.mean()) if len(sizes) else 1.0
        self._hot, self._cold = _HEATS[0] * box, _HEATS[1] * box
        usable = state.pool.articles[state.pool.articles["end"] > state.pool.articles["first"]]
        self._all_might_fit = self.bound >= (1 - 1e-9) * values[usable["first"]].sum()
        self.work = work
        self.best: Solution | None = None
        self._best_energy = np.inf
        self._best_stacks: list[Stack] = []

    @property
    def finished(self) -> bool:
        """Whether no edition can be better than the best."""
        if self.best is None or self._state.scored:
            return False
        return self.bound < above(self.best.priority * (1 + 1e-9))

    def turns(self, used: Callable[[], float]) -> Iterator[Progress]:
        """Go round the stages until `used`, the share of the budget that is gone, reaches 1.

        A quick cooling comes first, so that an easy paper ends early. Then a few pages at a time
        are reheated, unless every story might fit, which takes trades through the whole paper.
        """
        self._offer()
        self._pack()
        yield self.report("pack")
        yield from self._select(used)
        for turn in count():
            if used() >= 1 or self.finished:
                return
            if turn < len(_COOLINGS) or self._all_might_fit or not self.best:
                rounds = _COOLINGS[min(turn, len(_COOLINGS) - 1)] * len(self._state.sections)
                yield from self._cool(rounds, used)
            else:
                yield from takewhile(lambda _: used() < 1, self._reheat())
            yield from self._select(used)

    def report(
        self,
        phase: str,
        pages: tuple[int, ...] = (),
        temperature: float = 1.0,
        digits: tuple[int, ...] = (),
    ) -> Progress:
        """Describe the present moment. Outside annealing, that is the best edition."""
        state, best = self._state, self.best
        sums = state.pages.sums
        layout = best.layout if best and phase != "anneal" else state.layout()
        priority = best.priority if best and phase != "anneal" else sums["priority"].sum()
        bound = best.priority if best and self.finished else self.bound
        energy = (
            max(bound - priority, 0) / state.highest + (phase == "anneal") * sums["excess"].sum()
        )
        figures = temperature, float(energy), digits, bound
        return Progress(phase, self.work, layout, *figures, best, pages=pages)

    def _offer(self) -> None:
        state = self._state
        if state.legal and state.energy < self._best_energy - 1e-9 * state.highest:
            articles = state.catalogue.articles
            left_out = tuple(articles[n].id for n in np.flatnonzero(state.where == FREE).tolist())
            priority = float(state.pages.sums["priority"].sum())
            scores = state.scores() if state.scored else {}
            self.best = Solution(state.layout(), left_out, priority, scores)
            self._best_energy = state.energy
            self._best_stacks = self._stacks()

    def _pack(self) -> None:
        """Fill each page that is empty, or that is dealt something which must run."""
        state, dealt = self._state, self._dealt()
        for index in range(len(state.sections)):
            own = np.flatnonzero(dealt == index)
            if len(own) or not len(state.stack(index)):
                within, numbers = self._pool_of(index, own)
                packer = Shuffler(within, self._stream, snug=False)
                self.work += packer.spent
                if (stack := packer.best) is None:  # annealing has to make room
                    required = within.articles[within.articles["required"] > 0]
                    stack = within.versions[required["end"] - 1]
                    stack["column"] = stack["column"].clip(0)
                state.put(index, self._placed(stack, numbers))
        self._offer()

    def _dealt(self) -> Ints:
        """Deal what must run to the emptiest pages, the most choosy first and then the largest."""
        state, digits = self._state, self._state.pool.articles
        missing = np.flatnonzero((digits["required"] > 0) & (state.where == FREE))
        sizes = areas(state.pool.versions[digits["end"][missing] - 1])
        opens = state.terms.allowed[state.terms.kinds[missing]]
        used, dealt = state.pages.loads.sum(axis=1), np.full(len(digits), FREE)
        for n in np.lexsort((-sizes, opens.sum(axis=1))):
            dealt[missing[n]] = index = np.where(opens[n], used, np.inf).argmin()
            used[index] += sizes[n]
        return dealt

    def _select(self, used: Callable[[], float]) -> Iterator[Progress]:
        """Let the adder better each page, with its own stories and those that are left out."""
        state = self._state
        for index in range(0 if state.scored else len(state.sections)):
            if self.finished or used() >= 1:
                return
            within, numbers = self._pool_of(index, np.zeros(0, np.int64))
            adder, page = BoundedAdder(within, SELECTION_BUDGET // 4, quick=True), None
            sums = state.pages.sums[index]
            adder.found = -np.inf if sums["excess"] else sums["priority"]
            spent = table_rounds(within, quick=True)
            while not adder.exhausted and spent < _COUNTING:
                work, verdict, stack = adder.advance(SLICE)
                spent, page = spent + work, stack if verdict == FITS else page
            self.work += spent
            if page is not None:
                state.put(index, self._placed(page, numbers))
                self._offer()
            digits = adder.digits if page is None else digits_of(page, within)
            yield self.report("select", (index + 1,), digits=digits)

    def _pool_of(self, index: int, required: Ints) -> tuple[Pool, Ints]:
        """A page's own articles, some that are `required`, and the best of those that wait."""
        state, pool = self._state, self._state.pool
        waiting = state.waiting(index)
        waiting = waiting[pool.articles["required"][waiting] == 0]
        least = np.cumsum(areas(pool.versions[pool.articles["end"][waiting] - 1]))
        enough = int(np.searchsorted(least, 2 * pool.columns * pool.rows)) + 1
        some = state.stack(index)["article"], required, waiting[: max(enough, _FEWEST_WEIGHED)]
        return pool_within(pool, np.unique(np.concatenate(some)))

    def _placed(self, stack: Stack, numbers: Ints) -> Stack:
        boxes = self._state.pool.versions[numbers[stack["version"]]]
        boxes["column"], boxes["row"] = stack["column"], stack["row"]
        return boxes

    def _cool(self, rounds: int, used: Callable[[], float]) -> Iterator[Progress]:
        """Cool the whole paper once, within the budget. Tables are dealt anew for each sitting."""
        state, work, began, share = self._state, self.work, used(), 0.0
        while share < 1 and not self.finished:
            hurry = (used() - began) / (_ENDING - began) if began < _ENDING else 1
            share = min(max((self.work - work) / rounds, hurry), 1.0)
            yield self._sit(tables_of(state, self._random, _AT_A_TABLE), share)
        for index, stack in enumerate(self._best_stacks):
            state.put(index, stack)

    def _reheat(self) -> Iterator[Progress]:
        """Cool a few pages at each table, and keep the work of those tables that did no harm."""
        state = self._state
        tables = tables_of(state, self._random, int(self._random.integers(2, _AT_A_TABLE)))
        before, stacks = state.pages.sums.copy(), self._stacks()
        for share in np.linspace(0, 1, _REHEATING).tolist():
            yield self._sit(tables, share)
        for table in tables:
            was, now = before[table.pages], state.pages.sums[table.pages]
            if (now["excess"].sum(), now["energy"].sum()) > (
                was["excess"].sum(),
                was["energy"].sum(),
            ):
                for index in table.pages.tolist():
                    state.put(index, stacks[index])
        self._offer()

    def _sit(self, tables: list[Table], share: float) -> Progress:
        """Anneal at each table, at the temperature for this `share` of a cooling."""
        state, (lightest, heaviest) = self._state, _EXCESS_WEIGHTS
        temperature = self._usual * self._hot * (self._cold / self._hot) ** share
        weight = lightest + (heaviest - lightest) * share**3 if share < 1 else _LAST_WEIGHT
        streams = map(stream_of, self._random.integers(2**62, size=len(tables)).tolist())

        def sit(table: Table, stream: Stream) -> None:
            table.plan["rounds"] = _SITTING * len(table.pages)
            table.plan["temperature"], table.plan["weight"] = temperature, weight * self._usual
            anneal_table(state.pool, state.terms, state.pages, state.where, table, stream)

        # A lone table stays in this thread, so that warming up holds up no exit.
        list(_THREADS.map(sit, tables, streams) if tables[1:] else map(sit, tables, streams))
        self.work += _SITTING * len(state.sections)
        self._offer()
        pages = tuple(range(1, len(state.sections) + 1))
        return self.report("anneal", pages, temperature / state.highest)

    def _stacks(self) -> list[Stack]:
        return [self._state.stack(index).copy() for index in range(len(self._state.sections))]


@functools.cache
def warm_up_editions() -> None:
    """Compile the trades, or load them from the cache."""
    entries = [Entry(Article(id, 1, (Version(2, 2),)), (1,)) for id in "ab"]
    state = EditionState(entries, Page(3, 3), [""], None, [()], [None])
    search = EditionSearch(state, 0)
    deque(search.turns(lambda: search.work / _SITTING), maxlen=0)
