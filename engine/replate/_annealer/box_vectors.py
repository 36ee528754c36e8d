"""Boxes' edges, stored so that one vector instruction compares a box with sixteen others.

A corner or a shift is one 32-bit *point*, column + (row << 16), so one addition moves a corner. A
block holds 16 top left corners, then 16 bottom right ones. Unused lanes are empty boxes. A box's
*slot* is the index of its top left corner. numba widens small integers before LLVM can vectorise
them, so the two operations of the hot loop are written as portable vector code.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core.cgutils import get_or_insert_function
from numba.extending import intrinsic
from numpy.typing import NDArray

from replate._jit import inlined

Edges = NDArray[np.int32]

LANES = 16
BLOCK = 2 * LANES

_I32, _I64 = ir.IntType(32), ir.IntType(64)
POINTS = ir.VectorType(_I32, LANES)
_HALVES = ir.VectorType(ir.IntType(16), 2 * LANES)


def slot_of(index: int) -> int:
    """Return the slot of the box at `index`."""
    return index // LANES * BLOCK + index % LANES


def index_of(slot: int) -> int:
    """Return the index of the box at `slot`."""
    return slot // BLOCK * LANES + slot % BLOCK


def point_of(column: Any, row: Any) -> Any:
    """Return the point of a corner or a shift, or the points of arrays of them."""
    return column + (row << 16)


def split(point: int) -> tuple[int, int]:
    """Return a point's column and row, either of which may be negative."""
    row = (point + 0x8000) >> 16
    return point - (row << 16), row


slot_at, point_at = inlined(slot_of), inlined(point_of)


def pack(corners: NDArray[np.int64], sizes: NDArray[np.int64]) -> Edges:
    """Store boxes, given as rows of (column, row) and of (columns, rows), in blocks."""
    padded = np.zeros((2, -(-max(len(corners), 1) // LANES) * LANES), np.int32)
    padded[:, : len(corners)] = point_of(*corners.T), point_of(*(corners + sizes).T)
    return aligned(padded.reshape(2, -1, LANES).transpose(1, 0, 2).flatten())


def aligned(edges: Edges) -> Edges:
    """Copy blocks to the start of a cache line. A vector that straddles two is slow to reload."""
    spare = np.empty(len(edges) + LANES, np.int32)
    copy = spare[-spare.ctypes.data % 64 // spare.itemsize :][: len(edges)]
    copy[:] = edges
    return copy


class Block:
    """Writes the instructions that work on one block of an array, from its index `start`."""

    def __init__(self, builder: Any, data: Any, start: Any) -> None:
        self.builder = builder
        self.places = [vector_at(builder, data, builder.add(start, _I64(at))) for at in (0, LANES)]
        self.corners = [builder.load(place, align=4) for place in self.places]

    def shared_cells(self, first: Any, last: Any) -> Any:
        """Count the cells that each lane shares with the box between that lane of two corners."""
        size = self._by_halves(
            "usub.sat",
            self._by_halves("umin", self.corners[1], last),
            self._by_halves("umax", self.corners[0], first),
        )
        columns = self.builder.and_(size, POINTS([0xFFFF] * LANES))
        return self.builder.mul(columns, self.builder.lshr(size, POINTS([16] * LANES)))

    def overlap_change(self, first: Any, last: Any, steps: Any, is_own: Any) -> Any:
        """Count the cells more that each lane shares with a box once that is shifted."""
        builder = self.builder
        after = self.shared_cells(builder.add(first, steps), builder.add(last, steps))
        changes = builder.sub(after, self.shared_cells(first, last))
        return builder.select(is_own, POINTS(None), changes)

    def shift(self, steps: Any, is_own: Any) -> None:
        """Store whole vectors, since a vector load stalls behind a store to one of its lanes."""
        steps = self.builder.select(is_own, steps, POINTS(None))
        for corners, place in zip(self.corners, self.places, strict=True):
            self.builder.store(self.builder.add(corners, steps), place, align=4)

    def _by_halves(self, name: str, *points: Any) -> Any:
        """Apply an operation to the columns and to the rows of two vectors of points."""
        halves = (self.builder.bitcast(vector, _HALVES) for vector in points)
        result = call(self.builder, f"{name}.v{2 * LANES}i16", _HALVES, *halves)
        return self.builder.bitcast(result, POINTS)


def vector_at(builder: Any, data: Any, index: Any) -> Any:
    """Write a pointer to the sixteen numbers from `index` on."""
    return builder.bitcast(builder.gep(data, [index]), POINTS.as_pointer())


def spread(builder: Any, number: Any) -> Any:
    """Write a vector with `number` in every lane."""
    one = builder.insert_element(POINTS(None), builder.trunc(number, _I32), _I32(0))
    return builder.shuffle_vector(one, one, POINTS(None))


def call(builder: Any, name: str, result: Any, *arguments: Any) -> Any:
    """Write a call of one of LLVM's own functions."""
    signature = ir.FunctionType(result, [argument.type for argument in arguments])
    function = get_or_insert_function(builder.module, signature, f"llvm.{name}")
    return builder.call(function, arguments)


def _block_and_lane(context: Any, builder: Any, signature: Any, arguments: Any) -> tuple[Any, Any]:
    edges, start, lane = arguments[:3]
    data = context.make_array(signature.args[0])(context, builder, edges).data
    is_own = builder.icmp_signed("==", POINTS(list(range(LANES))), spread(builder, lane))
    return Block(builder, data, start), is_own


def _type_block_change(
    _: Any, edges: Any, start: Any, lane: Any, first: Any, last: Any, step: Any
) -> Any:
    def write(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        block, is_own = _block_and_lane(context, builder, signature, arguments)
        changes = block.overlap_change(*(spread(builder, at) for at in arguments[3:]), is_own)
        return builder.sext(call(builder, f"vector.reduce.add.v{LANES}i32", _I32, changes), _I64)

    return types.int64(edges, *[types.int64] * 5), write


def _type_block_shift(_: Any, edges: Any, start: Any, lane: Any, step: Any) -> Any:
    def write(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        block, is_own = _block_and_lane(context, builder, signature, arguments)
        block.shift(spread(builder, arguments[3]), is_own)
        return context.get_dummy_value()

    return types.none(edges, *[types.int64] * 3), write


_block_change = intrinsic(_type_block_change)
_block_shift = intrinsic(_type_block_shift)


@inlined
def _corners_at(edges: Edges, slot: int) -> tuple[Any, Any]:
    return np.int64(edges[np.uint64(slot)]), np.int64(edges[np.uint64(slot + LANES)])


@inlined
def sides_at(edges: Edges, slot: int) -> tuple[int, int, int, int]:
    """Return a box's left, top, right and bottom edges."""
    first, last = _corners_at(edges, slot)
    return first & 0xFFFF, first >> 16, last & 0xFFFF, last >> 16


@inlined
def leaves_page(edges: Edges, slot: int, step: int, page: int) -> bool:
    """Say whether a shift takes a box past the page, whose bottom right corner is `page`."""
    first, last = _corners_at(edges, slot)
    return bool(((first + step) | (page - last - step)) & 0x80008000)  # the sign of any margin


@inlined
def overlap_change(edges: Edges, own: Edges, slot: int, step: int) -> int:
    """Return a box's overlap with the others after a shift, minus that before it.

    The box is read from `own`, which is `edges` or a copy. The result means nothing if the box
    goes above or to the left of the page.
    """
    first, last = _corners_at(own, slot)
    change: int = _block_change(edges, 0, slot, first, last, step)
    start = BLOCK
    while start < len(edges):
        change += _block_change(edges, start, slot - start, first, last, step)
        start += BLOCK
    return change


@inlined
def shift(edges: Edges, slot: int, step: int) -> None:
    """Move a box."""
    _block_shift(edges, slot & -BLOCK, slot & (LANES - 1), step)


@inlined
def shift_copy(own: Edges, slot: int, step: int) -> None:
    """Move a box in a copy that is only read box by box, which is slow after a vector's store."""
    own[np.uint64(slot)] += step
    own[np.uint64(slot + LANES)] += step
