"""A lead that is too short for legs has its text in larger type, across the box."""

import math
from collections.abc import Iterator

from replate._typeset.design import RULE_ROWS, Art, Design, Standfirst, small_lines
from replate._typeset.display_text import Broken, DisplayText, measured_texts
from replate._typeset.galley import Galley, remembered
from replate._typeset.headlines import Headline

MOST_LINES = 22  # of one leg
_EMS = 42  # a line that is comfortable to read
_STEPS = (1.0, 0.9, 1.1, 0.8, 1.2, 1.35)


@remembered
def _paragraphs(galley: Galley) -> list[DisplayText]:
    texts = measured_texts((("text", each) for each in galley.paragraphs), galley.style)
    return [texts["text", paragraph] for paragraph in galley.paragraphs]


@remembered
def _settings(galley: Galley, columns: int) -> list[tuple[Standfirst, int, float]]:
    """Return the text at several sizes, each with its rows and its cost."""
    style, settings = galley.style, []
    measure = style.span(columns) - style.gutter
    usual = min(max(measure / _EMS, 1.5 * style.text_size), 21)
    for step in _STEPS:
        size = round(step * usual, 1)
        lines = tuple(line for p in _paragraphs(galley) for line in p.filled(measure / size).lines)
        leading = size * (1.6 if galley.rtl else 1.24)
        rows = math.ceil(len(lines) * leading / style.leading + 0.2)
        settings.append((Standfirst(size, leading, Broken(lines)), rows, 2 * abs(math.log(step))))
    return settings


def standfirsts(
    galley: Galley, columns: int, headline: Headline, art: Art, rows: int | None = None
) -> Iterator[Design]:
    """Yield the designs that hold the whole text snugly, or else in exactly so many `rows`."""
    beside, under = columns - art.columns % columns, art.rows + art.caption_rows
    for standfirst, depth, cost in _settings(galley, beside):
        depth += len(small_lines(galley, "byline", 1).lines)
        top = RULE_ROWS + headline.rows + under * (beside == columns)
        least = top + (depth if beside == columns else max(depth, under))
        if (room := (least if rows is None else rows) - top) >= least - top:
            white = max(room - depth - 1, 0) * beside + (room - under) * (columns - beside)
            cost += headline.cost + art.cost + 0.8 * white + 0.25 * (room > depth)
            yield Design(
                columns, top + room, headline, art, galley.stops[-1], white, cost, standfirst
            )
