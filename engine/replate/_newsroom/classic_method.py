"""A re-selection by the thesis's own method: the plain adder, the classic annealer, copyfitting."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

from replate._adder import Adder, Branch
from replate._annealer import anneal
from replate._model import (
    MAX_SEED,
    Article,
    Layout,
    Placement,
    Problem,
    Weights,
    by_priority,
    is_story,
    overlap,
    place,
    variant_of,
    version_of,
    weights_of,
    worth_of,
)
from replate._solver import Progress, Solution, copyfit, remake, with_masthead

MOST_SELECTIONS = 6  # each gets a whole run, until one is acceptable
_FILLS = (0.9, 0.7, 0.0)  # the minimum fill, of which a thin pool reaches only the later ones
_LEAST_PRIORITY = 0.9  # of the page in hand
_STEPS = 4_000  # of the adder, for one fill
_STEP_ROUNDS = 5
_STEPS_SHOWN = 40
_TRIM = 3  # rows


def classic_remake(
    problem: Problem,
    *,
    rounds: int,
    start: Layout | None,
    rules: str | Weights,
    seed: int,
    every: int,
    keeps_type: bool = False,
) -> Iterator[Progress]:
    """Anneal the adder's selections in turn, each from a random start and for `rounds`.

    Its boxes are only rectangles, unless it `keeps_type`. Real text is then never trimmed.
    """
    if weights_of(rules):
        problem = Problem(problem.page, with_masthead(problem))
    now = _page_in_hand(problem, start or (), rules)
    yield now
    least = _LEAST_PRIORITY * now.best.priority if now.best else 0
    tried = 0
    for fill in _FILLS:
        digits: list[int] = []
        adder = Adder(problem, min_fill=fill, min_priority=least)
        for steps, found in enumerate(islice(adder, _STEPS)):
            if isinstance(found, Branch):
                digits[found.level :] = [found.digit]
                now = replace(now, phase="select", work=now.work + _STEP_ROUNDS, selected=None)
                if steps % _STEPS_SHOWN == 0:
                    yield replace(now, digits=(*digits, *[0] * (len(adder.bases) - len(digits))))
                continue
            now = replace(now, digits=found.digits, selected=tuple(box.id for box in found.boxes))
            yield now
            tried, begun = tried + 1, now.work
            options: dict[str, Any] = {"rounds": rounds, "every": every}
            for step in anneal(
                found.boxes, problem.page, seed=(seed + tried) % MAX_SEED, **options
            ):
                now = replace(now, work=begun + step.round, temperature=step.temperature)
                yield replace(now, phase="anneal", layout=step.layout, energy=step.energy)
            layout = _typeset(step.best_layout, problem) if keeps_type else step.best_layout
            if step.best_energy:
                layout = copyfit(problem, layout, rows=_TRIM).layout
            if not overlap(layout):
                now = replace(now, best=_solution(problem, layout), fallback=None)
            if now.fallback is None or tried == MOST_SELECTIONS:
                break
        if tried:
            break
    yield replace(now, phase="done", layout=now.best.layout if now.best else (), energy=0.0)


def _typeset(layout: Layout, problem: Problem) -> Layout:
    """Give each box a version of its size."""
    sizes = {(a.id, v.columns, v.rows): v for a in problem.articles for v in a.versions[::-1]}
    return tuple(place(b.id, sizes[b.id, b.columns, b.rows], b.column, b.row) for b in layout)


def _page_in_hand(problem: Problem, start: Layout, rules: str | Weights) -> Progress:
    """Return the present page, or the packer's if that has lost a box or lacks the lead."""
    packed = replace(next(remake(problem, rounds=0, rules=rules)), energy=0.0, fallback="packer")
    articles = {article.id: article for article in problem.articles}
    kept = _solution(problem, tuple(b for b in start if _is_version(b, articles.get(b.id))))
    lead = [article for article in by_priority(problem.articles) if is_story(article)][:1]
    needed = {article.id for article in problem.articles if article.must_run or article in lead}
    if kept.layout and len(kept.layout) == len(start) and needed.isdisjoint(kept.left_out):
        packed = replace(packed, best=kept, fallback="previous")
    return replace(packed, layout=kept.layout or packed.layout)


def _is_version(box: Placement, article: Article | None) -> bool:
    """Say whether `box` is still one of its article's versions, give or take copyfitting."""
    versions = article.versions if article else ()
    if variant_of(box):
        return version_of(box) in versions
    return any(v.columns == box.columns and abs(v.rows - box.rows) <= _TRIM for v in versions)


def _solution(problem: Problem, layout: Layout) -> Solution:
    boxes = {box.id: box for box in layout}
    left_out = tuple(article.id for article in problem.articles if article.id not in boxes)
    priority = sum(a.priority * worth_of(boxes[a.id], a) for a in problem.articles if a.id in boxes)
    return Solution(layout, left_out, priority, {}, problem.page)
