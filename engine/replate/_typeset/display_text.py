"""Text that is neither justified nor hyphenated: headlines, bylines and captions."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from replate._model import Style
from replate._typeset.typst_runner import answer

# A line may break before any letter of Chinese, Japanese, Thai, Lao, Burmese or Khmer.
_UNSPACED = "\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3000-\u30ff\u3400-\u9fff\uf900-\ufaff"
_PIECES = re.compile(f" ?(?:[\u0e40-\u0e44「（]?[{_UNSPACED}]|[^ {_UNSPACED}-]+-?|-)")
_CLINGING = "、。，．！？：；」』）ー\u0e30\u0e32\u0e33"
_LONGEST_PIECE = 40  # characters


class Broken(NamedTuple):
    """Lines, each with its width in ems."""

    lines: tuple[tuple[str, float], ...]

    @property
    def width(self) -> float:
        return max((width for _, width in self.lines), default=0.0)


def pieces(text: str) -> list[str]:
    """Split `text` wherever a line may break. A piece keeps the space before it."""
    found: list[str] = []
    for piece in _PIECES.findall(" ".join(filter(None, re.split(r"[^\S\xa0]+", text)))):
        if found and (piece[0] in _CLINGING or unicodedata.category(piece[0])[0] == "M"):
            found[-1] += piece
        else:
            found.append(piece)
    return found


class DisplayText:
    """A text in one face, measured piece by piece, so that it can be broken at any size."""

    def __init__(self, parts: Sequence[str], widths: Sequence[float], space: float) -> None:
        self._pieces, self._space = list(zip(parts, widths, strict=True)), space
        self._balanced: dict[int, Broken] = {}

    def __bool__(self) -> bool:
        return bool(self._pieces)

    @cached_property
    def width(self) -> float:
        return sum(width + self._space * (piece[0] == " ") for piece, width in self._pieces)

    def filled(self, measure: float) -> Broken:
        """Put as much on each line as `measure` ems hold."""
        lines: list[tuple[str, float]] = []
        for piece, width in self._pieces:
            if (
                lines
                and (wider := lines[-1][1] + width + self._space * (piece[0] == " ")) <= measure
            ):
                lines[-1] = lines[-1][0] + piece, wider
            else:
                lines.append((piece.lstrip(" "), width))
        return Broken(tuple(lines))

    def balanced(self, count: int) -> Broken:
        """Break into `count` lines at the most, of which the longest is as short as can be."""
        if count not in self._balanced:
            short, long = self.width / count, self.width + 1e-6
            while long - short > 0.1:
                middle = (short + long) / 2
                fits = len(self.filled(middle).lines) <= count
                short, long = (short, middle) if fits else (middle, long)
            self._balanced[count] = self.filled(long)
        return self._balanced[count]


def measured_texts(
    wanted: Iterable[tuple[str, str]], style: Style
) -> dict[tuple[str, str], DisplayText]:
    """Measure texts, each given after its face, in one run of Typst."""
    split = {
        (face, text): [
            piece[at : at + _LONGEST_PIECE]
            for piece in pieces(text)
            for at in range(0, len(piece), _LONGEST_PIECE)
        ]
        for face, text in wanted
    }
    asked: dict[str, dict[str, None]] = {}
    for (face, _), parts in split.items():
        asked.setdefault(face, {"n n": None, "n": None}).update(
            (p.lstrip(" "), None) for p in parts
        )
    found = answer(
        "widths.typ", [(face, list(parts)) for face, parts in asked.items()], style.faces
    )
    widths = {
        face: dict(zip(asked[face], each, strict=True))
        for face, each in zip(asked, found, strict=True)
    }
    texts = {}
    for (face, text), parts in split.items():
        known = widths[face]
        space = known["n n"] - 2 * known["n"]
        texts[face, text] = DisplayText(parts, [known[p.lstrip(" ")] for p in parts], space)
    return texts
