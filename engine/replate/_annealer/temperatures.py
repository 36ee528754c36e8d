"""The two ends of a schedule, found from the moves that are possible."""

import math
from collections.abc import Iterable, Mapping
from functools import lru_cache
from itertools import islice

import numpy as np

from replate._annealer.moves import MIXES
from replate._annealer.schedules import MAX_TEMPERATURE, plan, quench
from replate._annealer.state import State
from replate._model import Box, InputError, Page, check

HOT_ACCEPTANCE = 0.9  # of the mean rise; by Jensen's inequality, rises as a whole fare better
COLD_ACCEPTANCE = 0.05  # of the smallest rise
TUNED_HOT = 0.25  # of the mean rise: long moves lose nothing by starting just above freezing
LOWEST_END = 1e-9

# A named heat is the hot end that these moves would choose, and it goes with any others too.
HEATS = {"hot": "classic", "warm": "tuned"}

Heat = str | float

_WALK = 4_096  # rounds


def checked_heat(heat: object, name: str = "heat") -> Heat:
    """Return a caller's starting temperature: one of `HEATS`, or a number, which may be spelled."""
    if isinstance(heat, str):
        if heat in HEATS:
            return heat
        try:
            heat = float(heat)
        except ValueError:
            raise InputError(
                f"{name} must be {', '.join(HEATS)} or a temperature, not {check.shown(heat)}"
            ) from None
    return check.real(heat, name, LOWEST_END, MAX_TEMPERATURE / 10)


def chosen_temperatures(
    boxes: tuple[Box, ...],
    page: Page,
    mix: Mapping[str, int],
    row_step: int,
    heat: object,
    temperatures: object,
) -> tuple[float, float]:
    """Return (hot, cold), from a caller's `heat` or `temperatures` if it gave one of them."""
    if temperatures is None:
        return _found(boxes, page, mix, row_step, None if heat is None else checked_heat(heat))
    if heat is not None:
        raise InputError("heat and temperatures both set the hot end; give only one of them")
    return _checked(temperatures)


def _found(
    boxes: tuple[Box, ...], page: Page, mix: Mapping[str, int], row_step: int, heat: Heat | None
) -> tuple[float, float]:
    """Return (hot, cold). They do not depend on a run's seed, nor, given a `heat`, on its moves."""
    # Overlap comes in whole cells, or in whole rows or columns if every box spans the page.
    smallest = page.columns if all(box.columns == page.columns for box in boxes) else 1
    smallest *= page.rows if all(box.rows == page.rows for box in boxes) else 1
    cold = smallest / -math.log(COLD_ACCEPTANCE)
    if isinstance(heat, str):
        mix = MIXES[HEATS[heat]]
    elif heat is not None:
        return heat, min(cold, heat)
    rise = _mean_rise(boxes, page, tuple(mix.items()), row_step) or smallest
    if mix == MIXES["tuned"]:
        return max(rise * TUNED_HOT, 4 * cold), cold
    return rise / -math.log(HOT_ACCEPTANCE), cold


@lru_cache(maxsize=1)  # for many runs of the same boxes
def _mean_rise(
    boxes: tuple[Box, ...], page: Page, mix: tuple[tuple[str, int], ...], row_step: int
) -> float:
    """Take a walk that accepts every move, and return the mean of its rises, or 0 with none."""
    walk = State(boxes, page, dict(mix), row_step, seed=0)
    walk.hold(MAX_TEMPERATURE)
    energies = np.empty(_WALK, np.int64)
    walk.run(plan(quench, 0, 1, 1), _WALK, energies)
    changes = np.diff(energies)
    rises = changes[changes > 0]
    return float(rises.mean()) if len(rises) else 0.0


def _checked(temperatures: object) -> tuple[float, float]:
    """Return a caller's (hot, cold)."""
    ends = tuple(islice(temperatures, 3)) if isinstance(temperatures, Iterable) else ()
    if len(ends) != 2 or isinstance(temperatures, bytes | Mapping):
        raise InputError(f"temperatures must be (hot, cold), not {check.shown(temperatures)}")
    hot = check.real(ends[0], "the hot temperature", LOWEST_END, MAX_TEMPERATURE / 10)
    return hot, check.real(ends[1], "the cold temperature", LOWEST_END, hot)
