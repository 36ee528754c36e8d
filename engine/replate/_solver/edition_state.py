"""A whole paper as arrays, with what the edition solver asks of it."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import repeat
from typing import NamedTuple

import numpy as np

from replate._model import Article, Layout, Page, Weights, on_page
from replate._solver.gravity import pressed, settled
from replate._solver.pool import BOX, FREE, HOME, Catalogue, Ints, Record, Stack, pool_within
from replate._solver.rules import TERMS, penalty, rules_of
from replate._solver.trades import SUMS, Pages, Terms

_SPARE_TURNS = 24  # for more boxes on a page than the fullest has
_FRONT = 1.5  # what priority counts for on the front, with editorial rules
_EMPTY_EARLY = 1.0  # the further weight of `empty` on the first of a section's pages


def blank_pages(count: int, turns: int, columns: int) -> Pages:
    loads = np.zeros((count, columns), np.int64)
    return Pages(np.zeros((count, turns), BOX), loads, np.zeros(count, SUMS))


class Entry(NamedTuple):
    """An article, or one `part` of a story that jumps, with the `pages` that it may be on."""

    article: Article
    pages: tuple[int, ...]
    part: int = 0


class EditionState:
    """Pages are counted from 1, but in the arrays from 0.

    With `weights`, no story moves to a page whose lead, among `leads`, it would outrank.
    """

    def __init__(
        self,
        entries: Sequence[Entry],
        page: Page,
        sections: Sequence[str],
        weights: Weights | None,
        start: Sequence[Layout],
        leads: Sequence[str | None],
    ) -> None:
        listed = sorted((e for e in entries if e.pages), key=lambda e: -e.article.priority)
        self.catalogue = Catalogue([e.article for e in listed], page, [e.part for e in listed])
        self.pool = pool = self.catalogue.pool
        self.sections, self.scored = sections, weights is not None
        self.highest = float(pool.versions["priority"].max(initial=0)) or 1.0
        self.where = np.full(len(pool.articles), FREE)
        self.pages = blank_pages(len(sections), _SPARE_TURNS, pool.columns)
        self._shown: dict[int, tuple[bytes, Layout]] = {}
        numbers = {pages: n for n, pages in enumerate(dict.fromkeys(e.pages for e in entries))}
        open_to = np.zeros((len(numbers), len(sections)), bool)
        for pages, number in numbers.items():
            open_to[number, [page - 1 for page in pages]] = True
        kinds = np.array([numbers[entry.pages] for entry in listed], np.int64)
        stacks = [self.catalogue.stack_of(self.catalogue.homes_of(boxes)) for boxes in start]
        prominence = np.ones(len(sections))
        prominence[0] = _FRONT if weights else 1
        firsts = [self.catalogue.numbers.get((lead or "", 0), FREE) for lead in leads]
        rules = [self._rules(n, stacks[n], firsts[n], weights) for n in range(len(sections))]
        homes = np.zeros(0, HOME)
        self.terms = Terms(np.array(rules), prominence, kinds, open_to, homes)
        for index, stack in enumerate(stacks):
            self.put(index, stack)

    @property
    def legal(self) -> bool:
        missing = self.pool.articles["required"][self.where == FREE].any()
        return not missing and not self.pages.sums["excess"].any()

    @property
    def energy(self) -> float:
        """That of a legal edition."""
        return float(self.pages.sums["energy"].sum())

    def stack(self, index: int) -> Stack:
        return self.pages.stacks[index, : self.pages.sums["boxes"][index]]

    def waiting(self, index: int) -> Ints:
        """Return the articles that are on no page, and could be on this one."""
        digits, terms = self.pool.articles, self.terms
        free = (self.where == FREE) & (digits["end"] > digits["first"])
        return np.flatnonzero(free & terms.allowed[terms.kinds, index])

    def put(self, index: int, stack: Stack) -> None:
        """Make `stack` a page. Its boxes rise as far as they can."""
        stack = stack[np.lexsort((stack["column"], stack["row"]))]
        if len(stack) + _SPARE_TURNS // 2 > (turns := self.pages.stacks.shape[1]):
            wider = np.zeros((len(self.sections), len(stack) + _SPARE_TURNS), BOX)
            wider[:, :turns] = self.pages.stacks
            self.pages = self.pages._replace(stacks=wider)
        old = self.stack(index)["article"]
        self.where[old[self.where[old] == index]] = FREE
        self.where[stack["article"]] = index
        load = self.pages.loads[index]
        excess = settled(stack, self.pool.rows, load)
        load[:] = 0
        for column, width, depth in stack[["column", "width", "depth"]].tolist():
            load[column : column + width] += depth
        self.pages.stacks[index, : len(stack)] = stack
        priority = stack["value"].sum()
        energy = self._penalty(index, stack)[0] - self.terms.prominence[index] * priority
        self.pages.sums[index] = len(stack), load.sum(), excess, priority, energy

    def scores(self) -> dict[str, float]:
        """Return each rule's score, summed over the pages."""
        pages = range(len(self.sections))
        totals = np.sum([self._penalty(index, self.stack(index))[1] for index in pages], axis=0)
        used = self.terms.rules["costs"].any(axis=0)
        return {term: float(totals[n]) for n, term in enumerate(TERMS) if used[n]}

    def layout(self) -> Layout:
        """Return the whole paper. A page that is overfull shows overlap."""
        for index in range(len(self.sections)):
            stack = self.stack(index)
            if self._shown.get(index, (None,))[0] != (key := stack.tobytes()):
                boxes = self.catalogue.layout_of(pressed(stack, self.pool.columns, self.pool.rows))
                parts = (self.catalogue.parts[number] for number in sorted(stack["article"]))
                self._shown[index] = key, tuple(map(on_page, boxes, repeat(index + 1), parts))
        return tuple(box for _, boxes in self._shown.values() for box in boxes)

    def _penalty(self, index: int, stack: Stack) -> tuple[float, list[float]]:
        scores, scratch = np.zeros(len(TERMS)), np.zeros(self.pool.columns, np.int64)
        rules, looks, homes = self.terms.rules[index], self.pool.looks, self.terms.homes
        cost = penalty(rules, looks, homes, stack, len(stack), scores, scratch, np.inf)
        return cost, scores.tolist()

    def _rules(self, index: int, stack: Stack, lead: int, weights: Weights | None) -> Record:
        """Empty cells cost most where most of the section is still to come."""
        articles = np.sort(
            stack["article"][(stack["article"] >= lead) | (stack["pin_row"] != FREE)]
        )
        if weights:
            section = self.sections[index]
            later = self.sections[index + 1 :].count(section) / self.sections.count(section)
            early = _EMPTY_EARLY * (later if index else 1) * bool(weights.empty)
            # Which stories are better than a page's own is no longer that page's concern.
            weights = replace(weights, empty=min(weights.empty + early, 1e6), text_first=0)
        rules = rules_of(pool_within(self.pool, articles)[0], self.highest, weights, 0)
        if rules["leader"] != FREE:
            rules["leader"] = articles[rules["leader"]]
        return rules
