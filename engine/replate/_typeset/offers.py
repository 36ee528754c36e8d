"""The versions in which a measured article is offered to the solver."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from hashlib import blake2s
from typing import NamedTuple

from replate._model import (
    MAX_VERSIONS,
    Look,
    Placement,
    Variant,
    Version,
    look_of,
    place,
    variant_of,
)
from replate._typeset.design import RULE_ROWS, Design, crops, fitting, snug
from replate._typeset.furniture import advert_block, masthead_block
from replate._typeset.galley import JUMP, Galley, Stop, remembered
from replate._typeset.headlines import PAGE_LEAD, headlines, usual_face, wanted_size
from replate._typeset.marks import Block
from replate._typeset.standfirst import MOST_LINES, standfirsts
from replate._typeset.story_block import story_block

_CUTS = (0.8, 0.62, 0.45, 0.3)  # of the fullest version's text
_SHORTEST_CUT = 50  # words
_SHORTEST_LEGS = 3  # rows
_READABLE = (2 * 72, 10 * 72)  # a leg's depth in points, on a broadsheet
# Shares of the page.
_SMALL_PICTURE, _LARGE_PICTURE, _LARGEST_PICTURE = 0.05, 0.16, 0.25
# What a cell earns, as a share of the story's priority.
_PICTURE_WORTH, _JUMP_WORTH, _CUT_WORTH = 0.9, 0.95, 0.9
_HEADING = (7, 0.3)  # the cells of a headline that earn: a few, and more for each line of text


class Offer:
    """An article's versions. A version's name is this offer's `key`, a dot, and its number."""

    def __init__(self, galley: Galley, designs: Sequence[Design], *identity: object) -> None:
        self.galley, self.designs = galley, tuple(designs)
        self.key = blake2s(repr((galley.key, identity)).encode(), digest_size=8).hexdigest()
        self._variants: dict[bool, tuple[Variant, ...]] = {}

    def __len__(self) -> int:
        return len(self.designs)

    def block(self, number: int) -> Block:
        return story_block(self.galley, self.designs[number])

    def variants(self, *, dominant: bool) -> tuple[Variant, ...]:
        """A picture earns no more for being larger than a small one, unless it is `dominant`."""
        if dominant not in self._variants:
            self._variants[dominant] = tuple(
                Variant(d.columns, d.rows, f"{self.key}.{number}", self._look(d, dominant))
                for number, d in enumerate(self.designs)
            )
        return self._variants[dominant]

    def _look(self, design: Design, dominant: bool) -> Look:
        style, picture = self.galley.style, design.art.columns * design.art.rows
        earning = picture if dominant else min(picture, _SMALL_PICTURE * style.page.area)
        worth = design.columns * design.rows - design.white - picture + _PICTURE_WORTH * earning
        if design.headline.face != "banner":  # nor does a headline, for being out of proportion
            heading = design.columns * (RULE_ROWS + design.headline.rows)
            worth -= max(heading - _HEADING[0] - _HEADING[1] * design.stop.lines, 0)
        jumps = design.stop.kind == JUMP
        worth *= (
            _JUMP_WORTH if jumps else _CUT_WORTH if design.stop.words < self.galley.words else 1
        )
        depth = design.depth * style.leading
        shortest = min(_READABLE[0], 0.1 * style.height)
        legs = max(1 - depth / shortest, 0) * (design.columns > 1 and not design.standfirst) + max(
            depth / _READABLE[1] - 1, 0
        )
        rows = design.headline_row, design.headline_row + design.headline.rows
        cut = not jumps and any(other.stop.lines > design.stop.lines for other in self.designs)
        return Look(round(worth), picture, design.headline.size, rows, legs, cut, self)


class FurnitureOffer(Offer):
    """A masthead or an advert, at the sizes that it lists."""

    def __init__(self, galley: Galley, sizes: tuple[Version, ...], masthead: bool) -> None:
        super().__init__(galley, (), sizes, masthead)
        self._sizes, self._draw = sizes, masthead_block if masthead else advert_block

    def __len__(self) -> int:
        return len(self._sizes)

    def block(self, number: int) -> Block:
        return self._draw(self.galley, self._sizes[number])

    def variants(self, *, dominant: bool) -> tuple[Variant, ...]:
        return tuple(
            Variant(
                v.columns, v.rows, f"{self.key}.{n}", Look(v.area, 0, 0, (0, 0), 0, False, self)
            )
            for n, v in enumerate(self._sizes)
        )


class Setting(NamedTuple):
    """How a box is set: as one of the versions in an offer."""

    offer: Offer
    number: int

    @property
    def galley(self) -> Galley:
        return self.offer.galley

    @property
    def design(self) -> Design | None:
        """Only a story has one."""
        return self.offer.designs[self.number] if self.offer.designs else None

    @property
    def block(self) -> Block:
        return self.offer.block(self.number)


def setting_of(box: Placement) -> Setting | None:
    """Return how a box is set, unless it is only a size."""
    look = look_of(box)
    if not look or not isinstance(look.maker, Offer):
        return None
    setting = Setting(look.maker, int(variant_of(box).partition(".")[2]))
    version = look.maker.variants(dominant=False)[setting.number]
    return setting if (version.columns, version.rows) == (box.columns, box.rows) else None


def design_of(box: Placement) -> Design | None:
    return setting.design if (setting := setting_of(box)) else None


def white_in(box: Placement) -> int:
    """Count the cells of a box that its text is too short for."""
    return design.white if (design := design_of(box)) else 0


def set_in(id: str, galley: Galley, design: Design, column: int, row: int) -> Placement:
    """Return a story's box in a design that need not have been on offer."""
    [version] = Offer(galley, [design], design).variants(dominant=True)
    assert version.look
    cut = design.stop.kind != JUMP and design.stop.words < galley.words
    return place(id, replace(version, look=replace(version.look, cut=cut)), column, row)


def cut_of(box: Placement) -> tuple[int, int] | None:
    """Return the words that are set and all the words, if it is a typeset story that is cut."""
    setting = setting_of(box)
    if setting and (design := setting.design) and design.stop.words < setting.galley.words:
        return None if design.stop.kind == JUMP else (design.stop.words, setting.galley.words)
    return None


@remembered
def furniture_offer(galley: Galley, sizes: tuple[Version, ...], masthead: bool) -> Offer:
    return FurnitureOffer(galley, sizes, masthead)


@remembered
def listed_offer(galley: Galley, rank: int, sizes: tuple[Version, ...]) -> Offer:
    """Set a story in the sizes that it lists, with as much text as each holds."""
    designs = []
    for size in sizes:
        face, wanted = usual_face(size.columns, rank), wanted_size(galley, size.columns, rank)
        heads = [h for s in (1, 0.6) for h in headlines(galley, size.columns, face, s * wanted)]
        arts = [art for across in range(size.columns + 1) for art in crops(galley, across)]
        found = fitting(galley, size.columns, size.rows, heads, arts)
        if design := min(found, key=lambda d: d.cost - 2 * d.stop.lines, default=None):
            designs.append(design)
    return Offer(galley, designs, rank, sizes)


@remembered
def offer_at(galley: Galley, rank: int, stops: tuple[Stop, ...], *, lenient: bool = False) -> Offer:
    """Offer the text up to each of `stops`, longest first. If `lenient`, in worse shapes too."""
    designs: dict[object, Design] = {}
    for strict in (False,) if lenient else (True, False):
        for number, stop in enumerate(stops):
            cut = 0 if stop.kind == JUMP else number
            for design in _shapes(galley, rank, stop, cut, spacious=lenient and rank >= PAGE_LEAD):
                if _is_shapely(design, galley, rank, strict=strict):
                    designs.setdefault((design.columns, design.rows, design.art.columns), design)
        if len({design.columns for design in designs.values()}) > 1:
            break
    return Offer(galley, list(designs.values())[:MAX_VERSIONS], rank, stops, lenient)


def cut_stops(galley: Galley, room: int) -> list[Stop]:
    """The fullest text that has room, and shorter ones. A paragraph's end is worth a detour."""
    possible = [stop for stop in galley.stops if stop.lines <= room]
    if not possible:
        return []

    def near(lines: float, stops: list[Stop]) -> Stop:
        return min(stops, key=lambda stop: abs(stop.lines / lines - 1) + 0.12 * stop.kind**2)

    fullest = possible[-1] if possible[-1] is galley.stops[-1] else near(room, possible)
    shorter = [s for s in possible if s.words >= _SHORTEST_CUT and s.lines < fullest.lines]
    cuts = (near(share * fullest.lines, shorter) for share in _CUTS if shorter)
    return list(dict.fromkeys((fullest, *cuts)))


def _shapes(galley: Galley, rank: int, stop: Stop, cut: int, *, spacious: bool) -> Iterator[Design]:
    page = galley.style.page
    is_brief = rank >= PAGE_LEAD and len(galley.lines) <= MOST_LINES and stop is galley.stops[-1]
    is_brief &= not galley.resumes
    for columns in range(
        math.ceil(page.columns / 2) if rank >= PAGE_LEAD else 1, min(page.columns, 8) + 1
    ):
        face, wanted = usual_face(columns, rank), wanted_size(galley, columns, rank)
        headline = headlines(galley, columns, face, wanted)[0]
        widest = [columns] * (spacious and bool(crops(galley, columns)))
        for across in dict.fromkeys(_picture_widths(galley, columns, cut) + widest):
            design = snug(galley, columns, headline, across, stop)
            if is_brief and columns > 1:
                arts = crops(galley, across)
                found = (d for art in arts for d in standfirsts(galley, columns, headline, art))
                design = min(found, key=lambda design: design.cost)
            if design and design.rows <= page.rows and design.white <= 2:
                yield design


def _is_shapely(design: Design, galley: Galley, rank: int, *, strict: bool) -> bool:
    """Legs may not be too short, though a picture excuses that, nor a narrow story too deep."""
    least = _SHORTEST_LEGS + design.columns * (strict and rank < PAGE_LEAD)
    least = _SHORTEST_LEGS - 1 if design.art.columns else least
    deepest = galley.style.page.rows * (0.35 + 0.12 * design.columns if strict else 1)
    in_legs = design.columns > 1 and not design.standfirst
    return (design.depth >= least or not in_legs) and design.depth <= deepest


def _picture_widths(galley: Galley, columns: int, cut: int) -> list[int]:
    """No picture, a small one, and for the fullest text a large one. A deep cut has none."""
    area = galley.style.page.area
    shares = {}
    for across in range(1, columns + 1):
        if arts := crops(galley, across):
            shares[across] = across * min(arts, key=lambda art: art.cost).rows / area
    widths = [across for across in shares if shares[across] <= _LARGEST_PICTURE or across == 1]
    aims = (_SMALL_PICTURE, _LARGE_PICTURE)[: max(2 - cut, 0) if widths else 0]
    chosen = (min(widths, key=lambda across: abs(math.log(shares[across] / aim))) for aim in aims)
    return list(dict.fromkeys((0, *chosen)))
