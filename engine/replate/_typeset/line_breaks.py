"""Where Typst breaks a text into lines, and which characters no font has.

Typst does not tell either. So each story is set as one long leg in SVG, and its glyphs are counted.
"""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import accumulate
from typing import NamedTuple

from replate._model import FACES, Face, Style
from replate._typeset.language import UNKNOWN
from replate._typeset.typst_runner import compiled_pages

_RUN = re.compile(rb'<g transform="matrix\([^)]* ([\d.]+)\)">(?=<use)')
_GLYPH = re.compile(rb'href="#(\w+)"')
_COLOUR = re.compile(rb'fill="#(\w{6})"')
_UNASSIGNED = "\u0378"
_INKLESS = r"\s\u200b-\u200f\u2060-\u2064\u061c"
_COUNTED = re.compile(f"[^{_INKLESS}-]")  # Typst adds hyphens, so none is counted
# In these a character is one glyph. Other scripts are told apart word by word.
_PLAIN = re.compile("[ -\u02ff\u0370-\u0482\u048a-\u052f\u1e00-\u20cf\u3000-\u9fff\uff00-\uffef]*")
_WORD = re.compile(r"\S+\s*")
_has_glyph: dict[str, bool] = {}


class Text(NamedTuple):
    paragraphs: tuple[str, ...]
    language: str | None
    rtl: bool


class Break(NamedTuple):
    """A line ends before `end` in its paragraph, perhaps with an added `hyphen`."""

    paragraph: int
    end: int
    hyphen: bool


def _svg(
    stories: Iterable[tuple[Text, list[list[str]]]],
    leg: float,
    size: float,
    faces: Sequence[Face] = FACES,
) -> list[bytes]:
    described = []
    for text, pieces in stories:
        colours = (f"#{number:06x}" for number in range(1 << 24))
        paragraphs = [[(next(colours), piece) for piece in each] for each in pieces]
        language = {"language": text.language or UNKNOWN, "hyphenate": bool(text.language)}
        described.append({"paragraphs": paragraphs, "rtl": text.rtl, **language})
    data = {"leg": leg, "size": size, "stories": described}
    pages = compiled_pages("galleys.typ", data, faces=faces, format="svg")
    return [page.partition(b"<defs")[0] for page in pages]


def _alone(characters: Iterable[str], size: float) -> list[list[bytes]]:
    """Return the names of each character's glyphs."""
    stories = ((Text((), None, False), [[character]]) for character in characters)
    return [_GLYPH.findall(page) for page in _svg(stories, 100, size)]


@cache
def _glyph(character: str, size: float) -> bytes:
    return _alone(character, size)[0][0]


def without_glyph(text: str) -> set[str]:
    """Return the characters of `text` that neither the bundled fonts nor the system's have."""
    unusual = {character for character in set(text) if character > "\u017f"}
    if new := sorted(unusual - _has_glyph.keys()):
        for character, glyphs in zip(new, _alone(new, 10), strict=True):
            _has_glyph[character] = _glyph(_UNASSIGNED, 10) not in glyphs
    return {character for character in unusual if not _has_glyph[character]}


def line_breaks(texts: Sequence[Text], style: Style, *, by_word: bool = False) -> list[list[Break]]:
    """Break each text, justified and hyphenated, to the width of one leg."""
    split = [
        [_WORD.findall(p) if by_word or not _PLAIN.fullmatch(p) else [p] for p in text.paragraphs]
        for text in texts
    ]
    pages = (
        _svg(zip(texts, split, strict=True), style.leg, style.text_size, style.faces)
        if texts
        else []
    )
    broken = []
    for text, pieces, page in zip(texts, split, pages, strict=True):
        breaks, exact = _read(page, pieces, _glyph("-", style.text_size))
        broken.append(breaks if exact or by_word else line_breaks([text], style, by_word=True)[0])
    return broken


def _read(page: bytes, paragraphs: list[list[str]], hyphen: bytes) -> tuple[list[Break], bool]:
    """Also say whether every paragraph that was set in one piece had a glyph for each character."""
    counts: dict[int, Counter[int]] = defaultdict(Counter)  # of each piece, on each line
    hyphenated: dict[int, bool] = {}
    runs = _RUN.split(page)
    for baseline, run in zip(runs[1::2], runs[2::2], strict=True):
        line = round(float(baseline) / 100)
        hyphenated[line] = run.startswith(hyphen, run.rfind(b'href="#') + len(b'href="#'))
        if (colour := _COLOUR.search(run)) and (count := run.count(b"<use") - run.count(hyphen)):
            counts[int(colour[1], 16)][line] += count
    breaks, number, exact = [], 0, True
    for index, pieces in enumerate(paragraphs):
        text, start = "".join(pieces), 0
        starts: dict[int, int] = {}  # the first counted character of each line
        for piece in pieces:
            places = [start + found.start() for found in _COUNTED.finditer(piece)]
            lines, total = sorted(counts[number].items()), counts[number].total()
            exact &= total == len(places) or " " not in piece.strip()
            befores = accumulate((count for _, count in lines), initial=0)
            for (line, _), before in zip(lines if places else (), befores, strict=False):
                starts.setdefault(line, places[before * len(places) // total])
            start, number = start + len(piece), number + 1
        last = 0
        for line, first in sorted(starts.items())[1:]:
            if (end := _line_start(text, first)) > last:
                within = text[end - 1].isalpha() and text[end].isalpha()
                breaks.append(Break(index, end, within and hyphenated.get(line - 1, False)))
                last = end
        breaks.append(Break(index, len(text), False))
    return breaks, exact


def _line_start(text: str, first: int) -> int:
    """A line keeps its opening minus sign, and leaves no mark without its letter."""
    while first and unicodedata.category(text[first]).startswith("M"):
        first -= 1
    signed = len(text[:first].rstrip("-"))
    return signed if text[signed - 1 : signed] == " " else first
