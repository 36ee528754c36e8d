"""How a story lies in a box: a rule, a headline, legs of text, and perhaps a picture.

A picture as wide as the box stands above the headline. A narrower one hangs under it at the far
side, and the text runs round it.
"""

import math
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from replate._typeset.artwork import LEAST_KEPT
from replate._typeset.display_text import Broken
from replate._typeset.galley import FRAGMENT, SENTENCE, Galley, Stop, remembered
from replate._typeset.headlines import Headline

RULE_ROWS = 1
SMALL_TYPE = 0.84  # of the text's size, for bylines and captions
TINY_TYPE = 0.64  # for credits
_SHORTEST_LEG = 3  # rows, under a picture
_LEAST_RESOLUTION = 0.9  # pixels a point
_STOP_COSTS = {SENTENCE: 0.6, FRAGMENT: 3.0}


class Art(NamedTuple):
    """A picture's size in columns and rows, and the rows of its caption."""

    columns: int = 0
    rows: int = 0
    caption_rows: int = 0
    cost: float = 0.0


class Standfirst(NamedTuple):
    size: float
    leading: float
    broken: Broken


class Design(NamedTuple):
    """`white` counts the lines that its legs lack, beyond one each."""

    columns: int
    rows: int
    headline: Headline
    art: Art
    stop: Stop
    white: int
    cost: float
    standfirst: Standfirst | None = None  # in place of legs

    @property
    def headline_row(self) -> int:
        above = self.art.columns == self.columns
        return RULE_ROWS + (self.art.rows + self.art.caption_rows) * above

    @property
    def depth(self) -> int:
        """The rows of its first leg."""
        return self.rows - self.headline_row - self.headline.rows


@remembered
def small_lines(galley: Galley, part: str, columns: int) -> Broken:
    """Break a byline, a caption or a credit."""
    size = galley.style.text_size * (TINY_TYPE if part == "credit" else SMALL_TYPE)
    return galley.display[part].filled(galley.style.span(columns) / size)


def shares_a_line(galley: Galley, columns: int) -> bool:
    """Say whether the credit has room at the end of the caption."""
    caption, credit = (small_lines(galley, part, columns).lines for part in ("caption", "credit"))
    if not caption or len(credit) != 1:
        return False
    ems = SMALL_TYPE * caption[-1][1] + TINY_TYPE * credit[0][1] + 1.5
    return ems * galley.style.text_size <= galley.style.span(columns)


@remembered
def crops(galley: Galley, columns: int) -> tuple[Art, ...]:
    """Return each depth that the picture may have at this width. For no width, there is none."""
    artwork, style = galley.artwork, galley.style
    if not columns:
        return (Art(),)
    width = style.span(columns)
    if not artwork or (columns > 1 and artwork.pixels < _LEAST_RESOLUTION * width):
        return ()
    whole = width / artwork.aspect / style.leading
    lines = sum(len(small_lines(galley, part, columns).lines) for part in ("caption", "credit"))
    caption_rows = lines - shares_a_line(galley, columns) + 1
    # A drawing may have labels at its very edge, and so loses only what rounding takes.
    kept = LEAST_KEPT if math.isfinite(artwork.pixels) else max(1 - 0.55 / whole, LEAST_KEPT)
    deepest = min(math.floor(whole / kept), style.page.rows // 2)
    return tuple(
        Art(columns, rows, caption_rows, 2 * abs(math.log(rows / whole)))
        for rows in range(max(math.ceil(whole * kept), 3), deepest + 1)
    )


def leg_tops(galley: Galley, columns: int, art: Art, depth: int) -> list[int]:
    """Return the row under the headline at which each leg begins, for legs that end at `depth`."""
    tops = [len(small_lines(galley, "byline", 1).lines)] + [0] * (columns - 1)
    if 0 < art.columns < columns:
        under = art.rows + art.caption_rows
        tops[-art.columns :] = [under] * art.columns * (depth - under >= _SHORTEST_LEG)
    return tops


def least_depth(galley: Galley, columns: int, art: Art, lines: int) -> int:
    """Return the depth at which the legs hold so many lines."""
    byline = len(small_lines(galley, "byline", 1).lines)
    beside = columns - art.columns % columns
    depth, under = -(-(lines + byline) // beside), art.rows + art.caption_rows
    if beside < columns and depth >= under + _SHORTEST_LEG:
        depth = max(-(-(lines + byline + art.columns * under) // columns), under + _SHORTEST_LEG)
    return max(depth, byline + 1)


def _design(
    galley: Galley, columns: int, rows: int, headline: Headline, art: Art, stop: Stop
) -> Design:
    depth = Design(columns, rows, headline, art, stop, 0, 0).depth
    tops = leg_tops(galley, columns, art, depth)
    short = depth * len(tops) - sum(tops) - stop.lines
    white = max(short - len(tops), 0)
    white += (columns - len(tops)) * (depth - art.rows - art.caption_rows)
    cost = headline.cost + art.cost + _STOP_COSTS.get(stop.kind, 0) + 0.25 * short / len(tops)
    return Design(columns, rows, headline, art, stop, white, cost + 0.8 * white)


def snug(
    galley: Galley, columns: int, headline: Headline, across: int, stop: Stop
) -> Design | None:
    """Return the design that just holds the text up to `stop`, with a picture so far `across`."""
    designs = []
    for art in crops(galley, across):
        depth, under = least_depth(galley, columns, art, stop.lines), art.rows + art.caption_rows
        body = depth + under if across == columns else max(depth, under)
        designs.append(
            _design(galley, columns, RULE_ROWS + headline.rows + body, headline, art, stop)
        )
    return min(designs, key=lambda design: design.cost, default=None)


def fitting(
    galley: Galley, columns: int, rows: int, headlines: Iterable[Headline], arts: Iterable[Art]
) -> Iterator[Design]:
    """Yield the designs of exactly this size, each with about as much text as it can hold."""
    headlines, lines = list(headlines), [stop.lines for stop in galley.stops]
    for art in arts:
        under = art.rows + art.caption_rows
        for headline in headlines:
            depth = rows - RULE_ROWS - headline.rows - under * (art.columns == columns)
            tops = leg_tops(galley, columns, art, depth)
            if depth > tops[0] and (depth >= under or art.columns == columns):
                count = bisect_right(lines, depth * len(tops) - sum(tops))
                for stop in galley.stops[
                    count - 1 if count == len(lines) else max(count - 2, 0) : count
                ]:
                    yield _design(galley, columns, rows, headline, art, stop)
