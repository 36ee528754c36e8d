"""The sizes and breaks that a headline can have at some width."""

import math
from typing import NamedTuple

from replate._model import PAGES
from replate._typeset.display_text import Broken
from replate._typeset.galley import Galley, remembered

MINOR, MIDDLING, MAJOR, PAGE_LEAD, LEAD = range(5)  # a story's rank. The last leads the front
_BY_RANK = (0.84, 0.96, 1.08)
_INSIDE = 0.74  # of the size that the front's lead would have
_STEPS = (1.3, 1.2, 1.1, 1.0, 0.92, 0.84, 0.76, 0.68, 0.6)
_DEEPEST = 0.14  # of the page, for even the lead's
_LEAST_FILLED = 0.62  # of its lines
_TALL = ("ar", "fa", "ur", "he", "th", "zh", "ja", "ko")


class Headline(NamedTuple):
    """`cost` grows as it strays from the size that was wanted, or fills its lines badly."""

    face: str
    size: float
    leading: float
    broken: Broken
    rows: int
    cost: float


NO_HEADLINE = Headline("bold", 0.0, 0.0, Broken(()), 0, 0.0)


def wanted_size(galley: Galley, columns: int, rank: int) -> float:
    """Larger for a higher rank, a wider box, a longer story and a larger page."""
    page = galley.style.page
    scale = min(page.area / PAGES["broadsheet"].area, 1.3)
    if rank >= PAGE_LEAD:
        inside = 1 if rank == LEAD else _INSIDE
        return float(inside * (36 + 46 * columns / page.columns) * scale**0.42)
    by_width = 13 + galley.style.span(columns) / 33
    size = min(by_width, 14 + 3.2 * math.sqrt(len(galley.lines))) * _BY_RANK[rank] * scale**0.2
    return float(size)


def usual_face(columns: int, rank: int) -> str:
    return "banner" if rank >= PAGE_LEAD else "label" if columns == 1 and rank < MAJOR else "bold"


@remembered
def headlines(galley: Galley, columns: int, face: str, wanted: float) -> tuple[Headline, ...]:
    """Return the best headline of each depth in rows, the best of all first."""
    text, style = galley.display[face], galley.style
    if not text:
        return (NO_HEADLINE,)
    # It stops short of the gutter, so that it cannot be read on into a neighbour.
    measure = style.span(columns) - 0.6 * style.gutter * (columns < style.page.columns)
    smallest = 1.25 * style.text_size
    usual = 3 if columns == 1 else 2
    spacing = 1.35 if galley.language in _TALL else 1.04 if face == "banner" else 1.1
    wanted *= 0.9 if face == "label" else 1
    fewest = len(text.filled(measure / smallest).lines)
    best: dict[int, Headline] = {}
    for count in range(fewest, fewest + 5):
        broken = text.balanced(count)
        if len(broken.lines) < count > fewest:
            continue
        largest = measure / (broken.width or 1)
        for size in {max(min(step * wanted, largest), smallest) for step in _STEPS}:
            size = math.floor(2 * size) / 2
            filled = sum(width for _, width in broken.lines) * size / measure / len(broken.lines)
            if count > fewest and filled < _LEAST_FILLED:  # it is broken for the sake of depth
                continue
            cost = 2.5 * abs(math.log(size / wanted)) + 1.6 * abs(1 - filled) + 0.05 * count
            cost += 0.4 * max(count - usual, 0)
            depth = size * (spacing * (len(broken.lines) - 1) + max(spacing - 0.1, 1))
            rows = math.ceil((depth + 0.1 * size) / style.leading + 0.55)
            cost += 12 * max(rows / style.page.rows - _DEEPEST, 0)
            if rows not in best or cost < best[rows].cost:
                best[rows] = Headline(face, size, size * spacing, broken, rows, cost)
    return tuple(sorted(best.values(), key=lambda headline: (headline.cost, headline.rows)))
