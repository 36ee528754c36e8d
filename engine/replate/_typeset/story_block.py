"""The marks of a story in one of its designs."""

from collections.abc import Iterator

from replate._typeset.design import (
    RULE_ROWS,
    SMALL_TYPE,
    TINY_TYPE,
    Design,
    least_depth,
    leg_tops,
    shares_a_line,
    small_lines,
)
from replate._typeset.galley import JUMP, BodyLine, Galley
from replate._typeset.marks import Block, Image, Line, Rule, mirrored

_BASELINE = 0.76  # of a row, from its top
RULE_AT = 0.62  # likewise


def story_block(galley: Galley, design: Design) -> Block:
    """Return the marks in reading order."""
    style, art = galley.style, design.art
    width, under = style.span(design.columns), design.headline_row + design.headline.rows
    lines = [*_headline(galley, design), *_byline(galley, under), *_text(galley, design, under)]
    pictures = []
    if galley.artwork and art.columns:
        above = art.columns == design.columns
        x, y = style.corner(design.columns - art.columns, RULE_ROWS if above else under)
        y += style.leading * (0.3 if above else 0.1)
        size = style.span(art.columns), art.rows * style.leading
        pictures.append(Image(x, y, *size, galley.artwork))
        lines += _caption(galley, art.columns, x, y + size[1])
    rule = Rule(0, RULE_AT * style.leading, width, 0.7)
    return mirrored(Block(lines, [rule], pictures, galley.language, galley.rtl), width)


def _headline(galley: Galley, design: Design) -> Iterator[Line]:
    style, head = galley.style, design.headline
    depth = head.leading * (len(head.broken.lines) - 1) + head.size
    spare = head.rows * style.leading - depth
    y = design.headline_row * style.leading + 0.44 * spare + 0.78 * head.size
    for index, (text, ems) in enumerate(head.broken.lines):
        width = min(ems * head.size, style.span(design.columns))
        yield Line(0, y + index * head.leading, width, head.face, head.size, text)


def _byline(galley: Galley, under: int) -> Iterator[Line]:
    style, size = galley.style, galley.style.text_size
    for row, (text, ems) in enumerate(small_lines(galley, "byline", 1).lines, under):
        width, y = min(ems * SMALL_TYPE * size, style.leg), (row + 0.58) * style.leading
        yield Line(0, y, width, "label", SMALL_TYPE * size, text)


def _text(galley: Galley, design: Design, under: int) -> Iterator[Line]:
    if not design.standfirst:
        yield from _legs(galley, design, under)
        return
    style, (size, leading, broken) = galley.style, design.standfirst
    top = (under + len(small_lines(galley, "byline", 1).lines)) * style.leading
    measure = style.span(design.columns - design.art.columns % design.columns)
    for index, (text, ems) in enumerate(broken.lines):
        yield Line(0, top + leading * (index + 0.7), min(ems * size, measure), "text", size, text)


def _legs(galley: Galley, design: Design, under: int) -> Iterator[Line]:
    """Legs end level, or the last ones a line short."""
    style, stop, size = galley.style, design.stop, galley.style.text_size
    depth = least_depth(galley, design.columns, design.art, stop.lines)
    tops = leg_tops(galley, design.columns, design.art, depth)
    counts = [depth - top for top in tops]
    for spare in range(sum(counts) - stop.lines):
        counts[-1 - spare % len(counts)] -= 1
    places = [
        style.corner(column, under + row)
        for column, (top, count) in enumerate(zip(tops, counts, strict=True))
        for row in range(top, top + count)
    ]
    last = galley.lines[stop.lines - 1]._replace(text=stop.last, fills=False)
    last = BodyLine(galley.turn, False, False, "italic") if stop.kind == JUMP else last
    for (x, y), line in zip(places, [*galley.lines[: stop.lines - 1], last], strict=False):
        indent, y = size * line.indented, y + _BASELINE * style.leading
        yield Line(x + indent, y, style.leg - indent, line.face, size, line.text, line.fills)


def _caption(galley: Galley, columns: int, x: float, y: float) -> Iterator[Line]:
    style, across = galley.style, galley.style.span(columns)
    for part, share in (("caption", SMALL_TYPE), ("credit", TINY_TYPE)):
        size = share * style.text_size
        y -= style.leading * (part == "credit" and shares_a_line(galley, columns))
        for text, ems in small_lines(galley, part, columns).lines:
            width, y = min(ems * size, across), y + style.leading
            yield Line(x + (across - width) * (part == "credit"), y, width, "sans", size, text)
