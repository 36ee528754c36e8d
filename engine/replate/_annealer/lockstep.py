"""Sixteen classic runs at once, one to each lane of a vector, with the results of single runs.

Here a block holds one box as it lies in each of the runs. No lane branches on its verdict, so a
round costs the same at any temperature. Boxes that may move come first.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core.cgutils import alloca_once_value, for_range
from numba.extending import intrinsic
from numpy.typing import NDArray

from replate._annealer import tally as at
from replate._annealer.box_vectors import (
    BLOCK,
    LANES,
    POINTS,
    Block,
    Edges,
    aligned,
    point_of,
    slot_of,
    spread,
    vector_at,
)
from replate._annealer.random_numbers import allowance, below, random_bits
from replate._annealer.schedules import BEGINS, Legs
from replate._annealer.state import State
from replate._jit import compiled

_BATCH = 32  # rounds whose random numbers are made together
_DRAWS = _BATCH * LANES
_BURST = 2**16  # rounds in one compiled call
_PICKS, _STEPS, _LIMITS = (part * _DRAWS for part in range(3))
_ENERGIES = 3 * _DRAWS
_LOWEST = _ENERGIES + LANES
_NO_LIMIT = 2.0**31 - 1


def pays(runs: int, boxes: int) -> bool:
    """Say whether so many runs are sooner done together than one by one.

    That holds for 23 boxes at the most, so no energy can overflow a lane.
    """
    return 4 + boxes // 2 < runs <= LANES


def in_lockstep(states: Sequence[State], legs: Legs) -> Iterator[None]:
    """Take fresh runs with local moves through a schedule, yielding now and then.

    At the end each state has its round, its best layout and that one's energy, and nothing more.
    """
    first = states[0]
    lanes = [*states, *[first] * (LANES - len(states))]
    order = sorted(range(len(first.boxes)), key=lambda index: bool(first.boxes[index].pin))
    corners = np.array([(slot_of(index), slot_of(index) + LANES) for index in order])
    edges = aligned(np.stack([state.edges[corners] for state in lanes], -1).flatten())
    best = edges.copy()
    numbers = aligned(np.zeros(_LOWEST + LANES, np.int32))
    numbers[_ENERGIES:] = [state.tally[at.ENERGY] for state in lanes] * 2
    keys = np.tile([state.tally[at.KEY] for state in lanes], _BATCH)
    page = point_of(first.tally[at.COLUMNS], first.tally[at.ROWS])
    arrays = edges, best, numbers, np.empty(_DRAWS), keys, first.shifts, len(first.free), page
    for begins, ends, temperature, factor, slope in legs[:-1].tolist():
        for begun in range(int(begins), int(ends), _BURST):
            until = min(begun + _BURST, int(ends))
            temperature = _rounds(*arrays, (temperature, float(factor), float(slope)), begun, until)
            yield
    for lane, state in enumerate(states):
        state.best[corners] = best.reshape(-1, 2, LANES)[..., lane]
        state.tally[[at.BEST_ENERGY, at.ROUND]] = numbers[_LOWEST + lane], int(legs[-1, BEGINS])


def _type_round(_: Any, edges: Any, numbers: Any, draw: Any, page: Any) -> Any:
    """One round of every run. It gives a bit for each run that has never been so low."""

    def write(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        boxes, numbers = (
            context.make_array(signature.args[index])(context, builder, arguments[index])
            for index in (0, 1)
        )
        draw, page = arguments[2:]
        whole, zeros = draw.type, POINTS(None)

        def place(index: Any) -> Any:
            return vector_at(builder, numbers.data, index)

        def each_box() -> Iterator[tuple[Block, Any]]:
            with for_range(builder, builder.udiv(boxes.nitems, whole(BLOCK))) as loop:
                block = Block(builder, boxes.data, builder.mul(loop.index, whole(BLOCK)))
                yield block, builder.icmp_signed("==", picks, spread(builder, loop.index))

        picks, steps, limits = (
            builder.load(place(builder.add(draw, whole(part))), align=4)
            for part in (_PICKS, _STEPS, _LIMITS)
        )
        *own, total = (alloca_once_value(builder, zeros) for _ in range(3))
        for block, is_own in each_box():
            for corner, kept in zip(block.corners, own, strict=True):
                builder.store(builder.select(is_own, corner, builder.load(kept)), kept)
        first, last = map(builder.load, own)
        for block, is_own in each_box():
            change = block.overlap_change(first, last, steps, is_own)
            builder.store(builder.add(builder.load(total), change), total)
        change = builder.load(total)

        beyond = builder.sub(spread(builder, page), builder.add(last, steps))
        margins = builder.or_(builder.add(first, steps), beyond)
        signs = builder.and_(margins, spread(builder, whole(0x80008000)))
        passes = builder.and_(
            builder.icmp_signed("==", signs, zeros), builder.icmp_signed("<=", change, limits)
        )
        made = builder.select(passes, steps, zeros)
        for block, is_own in each_box():
            block.shift(made, is_own)

        before, lowest = (builder.load(place(whole(i)), align=4) for i in (_ENERGIES, _LOWEST))
        energies = builder.add(before, builder.select(passes, change, zeros))
        builder.store(energies, place(whole(_ENERGIES)), align=4)
        lower = builder.icmp_signed("<", energies, lowest)
        return builder.zext(builder.bitcast(lower, ir.IntType(LANES)), whole)

    return types.int64(edges, numbers, types.int64, types.int64), write


_round = intrinsic(_type_round)


@compiled
def _rounds(
    edges: Edges,
    best: Edges,
    numbers: NDArray[np.int32],
    allowances: NDArray[np.float64],
    keys: NDArray[np.int64],
    shifts: NDArray[np.int32],
    free: int,
    page: int,
    cooling: tuple[float, float, float],
    begun: int,
    until: int,
) -> float:
    temperature, factor, slope = cooling
    for first in range(begun, until, _BATCH):
        batch = min(_BATCH, until - first)
        for index in range(batch):
            for lane in range(LANES):
                allowances[index * LANES + lane] = temperature
            temperature = temperature * factor + slope
        for draw in range(_DRAWS):
            bits = random_bits(keys[draw], 2 * (first + draw // LANES))
            numbers[_PICKS + draw], numbers[_STEPS + draw] = below(bits >> 6, free), bits & 63
            numbers[_LIMITS + draw] = np.int32(min(allowance(bits) * allowances[draw], _NO_LIMIT))
        for draw in range(_STEPS, _STEPS + _DRAWS):
            numbers[draw] = shifts[np.uint32(numbers[draw])]
        for index in range(batch):
            lower = _round(edges, numbers, index * LANES, page)
            if lower:
                for lane in range(LANES):
                    if lower >> lane & 1:
                        numbers[_LOWEST + lane] = numbers[_ENERGIES + lane]
                        for corner in range(lane, len(edges), LANES):
                            best[corner] = edges[corner]
    return temperature
