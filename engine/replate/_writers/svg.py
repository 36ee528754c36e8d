"""A page, or several labelled pages, as an SVG picture that needs nothing outside itself."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from replate._model import Article, LabelledLayout, Layout, Page, is_masthead, style_of
from replate._typeset import right_to_left, setting_of
from replate._writers import sketched_text
from replate._writers.layout_file import cover
from replate._writers.svg_markup import SANS, svg_tag, svg_text
from replate._writers.svg_type import typeset_box

_WIDTH = 900.0  # of the printed area
_MARGIN = 30.0
_LABEL = 120.0  # the depth of the label under each of several pages
_MOST_TYPESET = 300  # boxes; with more, no type could be read
_MOST_PAGES_SET = 32  # in the picture of a whole paper; more are only sketched
_BODY, _LEADING = 9.0, 10.5
_PAPER, _INK, _GREY, _TINT, _RED = "#faf6ec", "#1d1a16", "#b9b3a5", "#ece3cc", "#d21f1f"
_SERIF = "'Times New Roman', 'Liberation Serif', Times, serif"


class _Rectangle(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    def inset(self, across: float, down: float) -> "_Rectangle":
        across, down = min(across, self.width / 8), min(down, self.height / 8)
        return _Rectangle(
            self.x + across, self.y + down, self.width - 2 * across, self.height - 2 * down
        )


def _rect(frame: _Rectangle, **attributes: str | float) -> str:
    return svg_tag("rect", "", **frame._asdict(), **attributes)


def _rule(x: float, y: float, length: float, weight: float) -> str:
    return _rect(_Rectangle(x, y, length, weight), fill=_INK)


def _heading(
    text: str, frame: _Rectangle, largest: float, *, centred: bool = False, **style: str
) -> tuple[str, float]:
    """Fit `text` into `frame`. Return its markup and the depth that it takes."""
    tall = any(letter.isalpha() and ord(letter) >= 0x530 for letter in text)  # past Cyrillic
    leading = 1.4 if tall else 1.06
    size, lines = sketched_text.fit(text, frame.width, frame.height / leading, largest)
    depth = len(lines) * size * leading
    x, y = frame.x, frame.y
    if right_to_left(text):
        style["direction"] = "rtl"
        x += frame.width
    if centred:
        style["text_anchor"] = "middle"
        x, y = frame.x + frame.width / 2, y + (frame.height - depth) / 2
    inner = "".join(
        svg_tag("text", svg_text(line), x=x, y=y + size * (leading * (index + 0.5) + 0.3))
        for index, line in enumerate(lines)
    )
    return svg_tag("g", inner, font_size=size, **{"font_weight": "bold", **style}), depth


def _body(text: str, frame: _Rectangle, legs: int) -> Iterator[str]:
    """Set `text` in `legs` columns. Grey lines stand for whatever text is not known."""
    count = int(frame.height / _LEADING)
    gutter = 12.0
    measure = (frame.width - gutter * (legs - 1)) / legs
    backwards = right_to_left(text[:200])
    # Widths are those of bold type, which is about a twentieth wider.
    known = sketched_text.lines(text[: count * legs * 100], measure / _BODY * 1.04)
    for leg in range(legs if count > 0 else 0):
        x = frame.x + (legs - 1 - leg if backwards else leg) * (measure + gutter)
        lines = list(islice(known, count))
        if lines:
            inner = "".join(
                svg_tag(
                    "text",
                    svg_text(line),
                    x=x + measure * backwards,
                    y=frame.y + _LEADING * row - 2,
                )
                for row, line in enumerate(lines, 1)
            )
            yield svg_tag("g", inner, font_size=_BODY, direction="rtl" if backwards else "ltr")
        strokes = []
        for row in range(len(lines), count):
            paragraph, place = divmod(leg * count + row, 7)
            length = measure * ((0.35, 0.7, 0.5)[paragraph % 3] if place == 6 else 1)
            start = x + (measure - length) * backwards
            strokes.append(f"M{start:.1f} {frame.y + _LEADING * (row + 0.55):.1f}h{length:.1f}")
        if strokes:
            yield svg_tag("path", d="".join(strokes), stroke=_GREY, stroke_width=3)


def _story(headline: str, body: str, frame: _Rectangle, columns: int) -> Iterator[str]:
    inner = frame.inset(6, 7)
    yield _rule(inner.x, frame.y + min(2, frame.height / 8), inner.width, 0.9)
    depth = min(inner.height, max(inner.height * 0.4, 46), 80 + inner.width * 0.1)
    largest = min(15 + inner.width / 13, 72)
    markup, used = _heading(headline, inner._replace(height=depth), largest)
    yield markup
    rest = inner._replace(y=inner.y + used + 6, height=inner.height - used - 6)
    legs = columns if 110 < frame.width / columns < 230 else max(round(frame.width / 150), 1)
    yield from _body(body, rest, legs)


def _advert(headline: str, frame: _Rectangle) -> Iterator[str]:
    border = frame.inset(6, 5)
    yield _rect(border, fill=_TINT, stroke=_INK, stroke_width=2)
    yield _rect(border.inset(5, 5), fill="none", stroke=_INK, stroke_width=0.6)
    yield _heading(headline, border.inset(18, 18), 40, centred=True, font_style="italic")[0]


def _masthead(headline: str, frame: _Rectangle) -> Iterator[str]:
    inner = frame.inset(6, 4)
    foot = inner.y + inner.height
    yield _heading(headline, inner._replace(height=inner.height - 8), 120, centred=True)[0]
    yield _rule(inner.x, foot - 5, inner.width, 3.5)


def _runs(cells: NDArray[np.bool_]) -> Iterator[tuple[int, int, int]]:
    """Yield (lane, start, end) for each stretch of true cells. A false one pads every lane."""
    lanes, ends = np.nonzero(cells[:, 1:] != cells[:, :-1])
    return zip(lanes[::2].tolist(), ends[::2].tolist(), ends[1::2].tolist(), strict=True)


def _overlap(page: Page, layout: Layout, across: float, down: float) -> Iterator[str]:
    """Hatch every cell that two or more boxes cover, and outline the hatched area."""
    crowded = np.pad(cover(page, layout) > 1, 1)
    if not crowded.any():
        return
    area = (
        f"M{column * across:.2f} {top * down:.2f}h-{across:.2f}V{foot * down:.2f}h{across:.2f}z"
        for column, top, foot in _runs(crowded)
    )
    yield svg_tag("path", d="".join(area), fill="url(#hatch)")
    edges = [
        f"M{column * across:.2f} {top * down:.2f}V{foot * down:.2f}"
        for column, top, foot in _runs(crowded[1:] != crowded[:-1])
    ] + [
        f"M{left * across:.2f} {row * down:.2f}H{right * across:.2f}"
        for row, left, right in _runs((crowded[:, 1:] != crowded[:, :-1]).T)
    ]
    yield svg_tag("path", d="".join(edges), stroke=_RED, stroke_width=2, stroke_linecap="square")


def _depth(page: Page, layouts: Sequence[LabelledLayout]) -> float:
    """A typeset page has its true shape. Any other has newsprint's, unless it has few rows."""
    if (style := style_of(page)) and any(
        setting_of(box) for each in layouts for box in each.layout
    ):
        return _WIDTH / style.aspect
    return round(_WIDTH / min(max(page.columns / page.rows, 0.78), 1.5))


def _page(
    page: Page,
    depth: float,
    articles: Mapping[str, Article],
    layout: Layout,
    title: str,
    bodies: bool,
) -> Iterator[str]:
    across, down = _WIDTH / page.columns, depth / page.rows
    sheet = _Rectangle(-_MARGIN, -_MARGIN, _WIDTH + 2 * _MARGIN, depth + 2 * _MARGIN)
    yield _rect(sheet, fill=_PAPER, stroke=_GREY)
    # Small boxes come last, so that a large one never hides them.
    for box in sorted(layout, key=lambda box: -box.area):
        frame = _Rectangle(
            box.column * across, box.row * down, box.columns * across, box.rows * down
        )
        article = articles.get(box.id) or Article(box.id or " ", 0, words=0)
        headline = article.headline
        parts = [svg_tag("title", svg_text(headline or box.id)), _rect(frame, fill=_PAPER)]
        if bodies and (setting := setting_of(box)) and setting.galley.style.page == page:
            parts.append(typeset_box(setting.block, box, setting.galley.style, _WIDTH))
        elif min(frame.width, frame.height) < 14 or len(layout) > _MOST_TYPESET:
            parts.append(_rect(frame.inset(1, 1), fill=_GREY))
        elif is_masthead(article):
            parts += _masthead(headline or title or box.id, frame)
        elif article.kind == "advert":
            parts += _advert(headline or box.id, frame)
        else:
            if not headline:  # a packing problem, where the box's extent is the news
                parts.append(_rect(frame.inset(1, 1), fill=_TINT))
            body = article.body if bodies else ""
            parts += _story(headline or box.id, body, frame, box.columns)
            if box.column:
                parts.append(_rect(frame.inset(0, 4)._replace(width=0.6), fill=_GREY))
        yield svg_tag("g", "".join(parts))
    yield from _overlap(page, layout, across, down)


def _label(labelled: LabelledLayout, top: float) -> Iterator[str]:
    line = _Rectangle(-_MARGIN, top + 12, _WIDTH + 2 * _MARGIN, _LABEL / 2)
    yield _heading(labelled.label, line, 54, centred=True, font_family=SANS)[0]
    below = line._replace(y=line.y + line.height).inset(50, 0)
    yield _heading(labelled.caption, below, 46, centred=True, font_family=SANS, font_weight="400")[
        0
    ]


def draw(
    page: Page,
    articles: Sequence[Article],
    layouts: Sequence[LabelledLayout],
    title: str = "",
    note: str = "",
    pages: int = 1,
) -> bytes:
    """Draw one layout as a bare page, or several side by side with their labels and captions.

    A box whose id is not among `articles` has that id for a headline. `note` goes in the margin.
    So many `pages` in a row make one paper, and of several papers each has a row to itself.
    """
    several = len(layouts) != 1
    gap = 50.0 if several else 0.0
    depth = _depth(page, layouts)
    foot = depth + _MARGIN
    pitch_x, pitch_y = _WIDTH + 2 * _MARGIN + gap, _MARGIN + foot + (_LABEL if several else 0) + gap
    # Several come out wider than deep, to suit a slide.
    rows = max(round(math.sqrt(len(layouts) * pitch_x / pitch_y / 1.6)), 1)
    rows = len(layouts) // pages if 1 < pages < len(layouts) else rows
    columns = max(math.ceil(len(layouts) / rows), 1)
    bodies = len(layouts) <= (4 if pages == 1 else _MOST_PAGES_SET)
    width, height = columns * pitch_x + gap, rows * pitch_y + gap
    hatch = svg_tag(
        "pattern",
        _rect(_Rectangle(0, 0, 12, 12), fill=_RED, fill_opacity=0.14)
        + _rect(_Rectangle(0, 0, 3.5, 12), fill=_RED),
        id="hatch",
        width=12,
        height=12,
        patternUnits="userSpaceOnUse",
        patternTransform="rotate(45)",
    )
    margin = _Rectangle(0, depth + 4, _WIDTH, _MARGIN - 10)
    folio, _ = _heading(note, margin, 12, centred=True, font_weight="400", font_style="italic")
    parts = [
        svg_tag("title", svg_text(title or "Page")),
        svg_tag("defs", hatch),
        _rect(_Rectangle(0, 0, width, height), fill="#fff"),
    ]
    for index, labelled in enumerate(layouts):
        row, column = divmod(index, columns)
        inner = [*_page(page, depth, labelled.texts(articles), labelled.layout, title, bodies)]
        inner += [folio] if note else []
        inner += _label(labelled, foot) if several else ()
        x, y = gap + _MARGIN + column * pitch_x, gap + _MARGIN + row * pitch_y
        parts.append(svg_tag("g", "\n".join(inner), transform=f"translate({x:g} {y:g})"))
    scale = min(1600 / width, 1)
    picture = svg_tag(
        "svg",
        "\n".join(parts),
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {width:g} {height:g}",
        width=width * scale,
        height=height * scale,
        font_family=_SERIF,
        fill=_INK,
        role="img",
    )
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{picture}\n'.encode()
