"""How a paper looks: its sheet, its grid and its type. Lengths are points, 72 to the inch."""

from dataclasses import dataclass, replace
from functools import lru_cache

from replate._model.geometry import Page

_MM = 72 / 25.4
_GUTTER = 11.5
# The grid; the sheet's width, its depth and its side margins in mm; and a row in points.
_PRESETS = {
    "broadsheet": (Page(6, 150), 400, 570, 14, 10.2),
    "berliner": (Page(5, 125), 315, 470, 13, 10.0),
    "tabloid": (Page(5, 100), 279.4, 431.8, 12, 11.4),
    "a3": (Page(5, 104), 297, 420, 13, 10.7),
    "a4": (Page(4, 72), 210, 297, 11, 10.6),
    "letter": (Page(4, 67), 215.9, 279.4, 12, 10.7),
}
PAGES = {name: preset[0] for name, preset in _PRESETS.items()}
PRINTED_COLUMNS, PRINTED_ROWS = range(1, 13), range(40, 401)


@dataclass(frozen=True, slots=True)
class Face:
    """A letter is taken from the first of the `families` that has it."""

    name: str
    families: tuple[str, ...]
    weight: int = 400
    italic: bool = False
    lining: bool = False  # whether figures of even height have to be asked for


# Left to itself, Typst may take the letters of one word from two of the system's fonts.
_OTHERS = ("Noto Naskh Arabic", "Noto Serif Hebrew", "Noto Serif CJK SC", "Noto Serif Thai")
_SERIF = ("Source Serif 4", *_OTHERS)
FACES = (
    Face("text", _SERIF),
    Face("bold", _SERIF, 700),
    Face("italic", _SERIF, italic=True),
    Face("banner", ("Playfair Display", *_SERIF), 800, lining=True),
    Face("sans", ("Inter", *_SERIF)),
    Face("label", ("Inter", *_SERIF), 600),
)


@dataclass(frozen=True, slots=True)
class Style:
    """A sheet with the grid at its centre. A row is a line of text, and a `leg` a column of it."""

    page: Page
    width: float
    height: float
    leg: float
    gutter: float
    leading: float
    text_size: float
    faces: tuple[Face, ...] = FACES

    def span(self, columns: int) -> float:
        """The width of so many columns, with the gutters between them."""
        return columns * (self.leg + self.gutter) - self.gutter

    def corner(self, column: int, row: int) -> tuple[float, float]:
        """Where a cell begins, from the grid's top left corner."""
        return column * (self.leg + self.gutter), row * self.leading

    @property
    def aspect(self) -> float:
        """The grid's width over its depth, with half a gutter on either side."""
        return (self.span(self.page.columns) + self.gutter) / (self.page.rows * self.leading)


@lru_cache(maxsize=64)
def style_of(page: Page) -> Style | None:
    """Return a bare grid's style: a preset, or else with a broadsheet's cells. Some have none."""
    for grid, width, height, margin, leading in _PRESETS.values():
        if grid == page:
            leg = ((width - 2 * margin) * _MM + _GUTTER) / page.columns - _GUTTER
            size = round(min(0.88 * leading, leg / 14.2), 1)
            return Style(page, width * _MM, height * _MM, leg, _GUTTER, leading, size)
    usual = style_of(PAGES["broadsheet"])
    if not usual or page.columns not in PRINTED_COLUMNS or page.rows not in PRINTED_ROWS:
        return None
    across, down = usual.span(page.columns) + 28 * _MM, page.rows * usual.leading + 30 * _MM
    return replace(usual, page=page, width=across, height=down)
