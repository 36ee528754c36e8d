"""What stands in a page's margins: the running head with the folio, and the front's index.

Lengths are points from the grid's top left corner.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from replate._model import Style
from replate._typeset.display_text import DisplayText, measured_texts
from replate._typeset.language import UNKNOWN, keyed, right_to_left
from replate._typeset.line_breaks import without_glyph
from replate._typeset.marks import Block, Line, Rule

_HEAD, _SMALL, _INDEX = 15.0, 7.5, 7.8  # sizes


class Margins(NamedTuple):
    """A page's words. Each of the index's `entries` is a label, a page and a headline."""

    folio: int = 0
    section: str = ""
    dateline: str = ""
    entries: Sequence[tuple[str, int, str]] = ()


def margin_blocks(pages: Sequence[Margins], style: Style) -> list[list[Block]]:
    """Return each page's marks."""
    wanted = [("label", str(page.folio)) for page in pages]
    for page in pages:
        wanted += [("banner", page.section), ("sans", page.dateline)]
        for label, number, headline in page.entries:
            wanted += [("label", label), ("label", str(number)), ("text", headline)]
    missing = dict.fromkeys(map(ord, without_glyph("".join(text for _, text in wanted))))
    plain = {(face, text): keyed(text.translate(missing), None) for face, text in wanted}
    measured = measured_texts(((face, text) for (face, _), text in plain.items()), style)
    setter = _Setter({key: measured[key[0], text] for key, text in plain.items()})
    return [[*setter.head(page, style), *setter.foot(page.entries, style)] for page in pages]


class _Setter(NamedTuple):
    texts: dict[tuple[str, str], DisplayText]

    def line(
        self, face: str, text: str, size: float, y: float, span: tuple[float, float], right: bool
    ) -> tuple[Iterable[Block], float]:
        """Set as much of `text` as the span holds, at one end of it. Return its width too."""
        start, end = span
        shown = self.texts[face, text]
        if shown.width * size > end - start:
            size = max(0.88 * size, (end - start) / shown.width)
        if not shown or end - start < 2 * size:
            return (), 0.0
        whole = shown.width * size <= end - start + 1e-6
        words, ems = shown.filled(1e9 if whole else (end - start) / size - 1).lines[0]
        width = min((ems + (not whole)) * size, end - start)
        mark = Line(
            end - width if right else start, y, width, face, size, words + "…" * (not whole), False
        )
        return [Block([mark], [], [], UNKNOWN, right_to_left(words))], width

    def head(self, page: Margins, style: Style) -> Iterable[Block]:
        """The folio and the section stand at the outer edge, which on an odd page is the right."""
        if not page.folio:
            return
        odd, span = page.folio % 2 == 1, (0.0, style.span(style.page.columns))
        yield Block([], [Rule(0, -3.2, span[1], 1.6)], [], UNKNOWN, False)
        for face, text, size in (
            ("label", str(page.folio), 0.8 * _HEAD),
            ("banner", page.section, _HEAD),
        ):
            blocks, width = self.line(face, text, size, -9, span, odd)
            yield from blocks
            span = (span[0], span[1] - width - 10) if odd else (span[0] + width + 10, span[1])
        yield from self.line("sans", page.dateline, _SMALL, -9, span, not odd)[0]

    def foot(self, entries: Sequence[tuple[str, int, str]], style: Style) -> Iterable[Block]:
        """Each entry has a cell across the foot of the page."""
        if not entries:
            return
        top, across = style.page.rows * style.leading, style.span(style.page.columns)
        pitch = (across + style.gutter) / max(len(entries), 3)
        yield Block([], [Rule(0, top + 3, across, 1.6)], [], UNKNOWN, False)
        for count, (label, number, headline) in enumerate(entries):
            start, end = count * pitch, (count + 1) * pitch - style.gutter
            blocks, width = self.line("label", label, _INDEX, top + 14, (start, end - 22), False)
            yield from blocks
            after = start + width + 4 * bool(width), end
            yield from self.line("label", str(number), _INDEX, top + 14, after, False)[0]
            yield from self.line("text", headline, _INDEX, top + 23, (start, end), False)[0]
