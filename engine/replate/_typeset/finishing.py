"""Brings a legal page flush, with crops, headline sizes and, in a story that is cut, the cut.

Boxes that nearly meet are joined at one horizontal edge. Edges then move up and down, for as long
as that makes the boxes' designs better in all. Columns, order and pins stay as they are.
"""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import combinations, pairwise
from typing import NamedTuple

from replate._model import Layout, Page, Placement
from replate._typeset.design import Design, crops, fitting
from replate._typeset.galley import JUMP, Galley, Stop, ending_at, remembered
from replate._typeset.headlines import NO_HEADLINE, Headline, headlines
from replate._typeset.offers import set_in, setting_of, white_in
from replate._typeset.standfirst import standfirsts

_WIDEST_GAP = 14  # rows that can be closed
_IMPOSSIBLE = 1e4
_SHIFTS = (1, -1, 2, -2, 3, -3, 5, -5)
_UNDER_THE_LEAD = 0.72  # the most that another headline should be of the lead's size
_LINE_COST = 0.12  # of a line of text that is lost
_HOLE_COST = 0.8  # of an empty cell


class FinishedPage(NamedTuple):
    """`white` counts the empty cells above the `foot`, and a lower `cost` is a better page."""

    layout: Layout
    foot: int
    white: int
    cost: float


class _Story(NamedTuple):
    box: Placement
    galley: Galley
    design: Design


class _Edges(NamedTuple):
    """Edges 0 and 1 are the head and the foot of the page, which may not sink below `deepest`."""

    rows: list[int]
    free: list[int]
    gaps: list[tuple[int, int]]  # the two edges of each that stays open, in one column
    deepest: int


@dataclass
class _Slot:
    """A box between two edges, and its best design at each depth."""

    box: Placement
    story: _Story | None  # if it may change
    heads: list[Headline]
    jump_stays: bool
    top: int = 0
    bottom: int = 0
    known: dict[int, tuple[float, Design | None]] = field(default_factory=dict)

    def best(self, rows: int) -> tuple[float, Design | None]:
        if rows not in self.known:
            best: tuple[float, Design | None] | None = None
            if not self.story and rows == self.box.rows:
                best = 0.0, None
            for head in self.heads:
                assert self.story
                box, galley, was = self.story
                held = self.jump_stays and was.stop.kind == JUMP
                kind = was.art.columns, was.stop, bool(was.standfirst), held
                body = _body(galley, box.columns, rows - head.rows, *kind)
                if body and (not best or body.cost + head.cost < best[0]):
                    best = body.cost + head.cost, body._replace(rows=rows, headline=head)
            self.known[rows] = best or (_IMPOSSIBLE * (1 + abs(rows - self.box.rows)), None)
        return self.known[rows]


@remembered
def _body(
    galley: Galley, columns: int, rows: int, across: int, stop: Stop, standfirst: bool, held: bool
) -> Design | None:
    """Return the best design without a headline. Only a story that is cut may lose a little.

    One that jumps may do so at another line, unless that is `held`.
    """
    arts, galley = crops(galley, across), ending_at(galley, stop) if held else galley
    found = fitting(galley, columns, rows, [NO_HEADLINE], arts)
    if standfirst:
        found = (d for art in arts for d in standfirsts(galley, columns, NO_HEADLINE, art, rows))
    line_cost = _LINE_COST * (stop.kind != JUMP)
    designs = (
        design._replace(cost=design.cost + line_cost * (stop.lines - design.stop.lines))
        for design in found
        if design.stop == galley.stops[-1]
        or stop.kind == JUMP
        or (stop != galley.stops[-1] and design.stop.lines >= 0.9 * stop.lines)
    )
    return min(designs, key=lambda design: design.cost, default=None)


def finish(
    layout: Layout,
    page: Page,
    *,
    pinned: Collection[str],
    rigid: Collection[str] = (),
    held: Collection[str] = (),
    short: bool = False,
    steady: bool = False,
) -> FinishedPage | None:
    """Finish a page, or return None if a story's text has outgrown all that it can be given.

    `rigid` stories stay as they are, and `held` ones jump at the line where they did, since their
    continuations are set already. A `short` page ends wherever its columns come level. A `steady`
    one has been finished before, and its headlines change only if they must.
    """
    boxes = sorted(layout, key=lambda box: (box.row, box.column))
    stories = {
        box.id: _Story(box, setting.galley, setting.design)
        for box in boxes
        if (setting := setting_of(box)) and setting.design
    }
    heads = _headlines(list(stories.values()), page, steady)
    loose = {id: story for id, story in stories.items() if id not in rigid}
    for widest in (_WIDEST_GAP, _WIDEST_GAP // 3, -1):
        slots = [
            _Slot(box, loose.get(box.id), heads[box.id] if box.id in loose else [], box.id in held)
            for box in boxes
        ]
        joints = _edges(slots, page, pinned, short, widest)
        if (cost := _settle(slots, joints)) < _IMPOSSIBLE / 2:
            break
    else:
        return None
    edges, _, gaps, _ = joints
    made = []
    for slot in slots:
        box, row = slot.box, edges[slot.top]
        if slot.story and (design := slot.best(edges[slot.bottom] - row)[1]):
            box = set_in(box.id, slot.story.galley, design, box.column, row)
        made.append(replace(box, row=row))
    white = sum(edges[lower] - edges[upper] for upper, lower in gaps)
    white += sum(map(white_in, made))
    return FinishedPage(tuple(made), edges[1], white, cost)


def _headlines(stories: list[_Story], page: Page, steady: bool) -> dict[str, list[Headline]]:
    """Headlines shrink down the page, stay under the lead's, and differ from a neighbour's."""
    designs = {story.box.id: story.design for story in stories}
    lead = max(
        (d.headline.size for d in designs.values() if d.headline.face == "banner"), default=0
    )
    faces = {id: design.headline.face for id, design in designs.items()}
    for a, b in combinations([story.box for story in stories], 2):
        if faces[a.id] == faces[b.id] and _bump(a, b, designs) and not steady:
            lesser = min(b, a, key=lambda box: designs[box.id].headline.size)
            faces[lesser.id] = "bold" if faces[lesser.id] == "italic" else "italic"
    options = {}
    for box, galley, design in stories:
        wanted, ceiling = design.headline.size, float("inf")
        if faces[box.id] != "banner":
            ceiling = _UNDER_THE_LEAD * lead or ceiling
            wanted = min(wanted * (1 if steady else 1.06 - 0.16 * box.row / page.rows), ceiling)
        found = headlines(galley, box.columns, faces[box.id], wanted or 1)
        costed = [h._replace(cost=h.cost + 2 * (h.size > ceiling)) for h in found]
        airy = [h._replace(rows=h.rows + 1, cost=h.cost + 0.3) for h in costed]
        same = design.headline._replace(cost=-1 if steady else design.headline.cost + 3)
        options[box.id] = [*costed, *airy, same]
    return options


def _bump(a: Placement, b: Placement, designs: Mapping[str, Design]) -> bool:
    (top, foot), (other_top, other_foot) = (
        (row := box.row + designs[box.id].headline_row, row + designs[box.id].headline.rows)
        for box in (a, b)
    )
    beside = a.column + a.columns == b.column or b.column + b.columns == a.column
    return beside and top < other_foot + 2 and other_top < foot + 2


def _edges(
    slots: list[_Slot], page: Page, pinned: Collection[str], short: bool, widest: int
) -> _Edges:
    """Join the boxes across gaps of up to `widest` rows, and tell the slots their edges."""
    feet = [s.box.row + s.box.rows for s in slots]
    loose = [foot for s, foot in zip(slots, feet, strict=True) if s.box.id not in pinned]
    end = max(loose or feet) if short else page.rows
    rows, fixed = [0, end], {0, 1} if end == page.rows else {0}
    for slot, foot in zip(slots, feet, strict=True):
        slot.top, slot.bottom = len(rows), len(rows) + 1
        rows += [slot.box.row, foot]
        fixed |= {slot.top, slot.bottom} if slot.box.id in pinned else set()
    meetings, limits = [], []
    for column in range(page.columns):
        boxes = (s for s in slots if 0 <= column - s.box.column < s.box.columns)
        down = [0, *(edge for slot in boxes for edge in (slot.top, slot.bottom))]
        # A short page has its foot above any pinned box that lies further down.
        above = [edge for edge in down[1::2] if rows[edge] < end]
        beneath = down[2 * len(above) + 1 : 2 * len(above) + 2]
        pairs = list(pairwise([*down[: 2 * len(above) + 1], 1]))[::2]
        meetings += pairs[:-1] if rows[pairs[-1][0]] > end else pairs
        limits += beneath
    joined = list(range(len(rows)))
    for upper, lower in sorted(meetings, key=lambda pair: rows[pair[1]] - rows[pair[0]]):
        a, b = joined[upper], joined[lower]
        if a != b and abs(rows[b] - rows[a]) <= widest and not {a, b} <= fixed:
            kept, gone = (a, b) if a in fixed or (a < 2 and b not in fixed) else (b, a)
            if gone > 1:
                joined = [kept if edge == gone else edge for edge in joined]
    for slot in slots:
        slot.top, slot.bottom = joined[slot.top], joined[slot.bottom]
    gaps = [(joined[a], joined[b]) for a, b in meetings if joined[a] != joined[b]]
    ceiling = min((rows[edge] for edge in limits), default=page.rows)
    free = sorted(set(joined) - fixed, key=rows.__getitem__)
    return _Edges(rows, free if widest >= 0 else [], gaps, ceiling)


def _groups(slots: list[_Slot], free: list[int]) -> Iterator[Collection[int]]:
    """Edges move alone, with a whole box, or with all that lie above or below."""
    yield from ([edge] for edge in free)
    yield from ([s.top, s.bottom] for s in slots if s.top in free and s.bottom in free)
    for at in range(2, len(free) + 1):
        yield free[:at]
        yield free[-at:]


def _settle(slots: list[_Slot], joints: _Edges) -> float:
    """Move the free edges downhill, and return the cost."""
    edges, free, gaps, deepest = joints

    def cost(some: list[_Slot], open_gaps: list[tuple[int, int]]) -> float:
        holes = (edges[lower] - edges[upper] for upper, lower in open_gaps)
        total = sum(_HOLE_COST * hole if hole >= 0 else -_IMPOSSIBLE * hole for hole in holes)
        total += _IMPOSSIBLE * max(edges[1] - deepest, 0)
        return total + sum(slot.best(edges[slot.bottom] - edges[slot.top])[0] for slot in some)

    def move(group: set[int], shift: int) -> None:
        for edge in group:
            edges[edge] += shift

    moves = [
        (
            group,
            [slot for slot in slots if (slot.top in group) != (slot.bottom in group)],
            [(upper, lower) for upper, lower in gaps if (upper in group) != (lower in group)],
        )
        for group in map(set, _groups(slots, free))
    ]
    improved = True
    while improved:
        improved = False
        for group, some, open_gaps in moves:
            lowest = cost(some, open_gaps)
            for shift in _SHIFTS:
                move(group, shift)
                if (found := cost(some, open_gaps)) < lowest - 1e-9:
                    lowest, improved = found, True
                else:
                    move(group, -shift)
    return cost(slots, gaps)
