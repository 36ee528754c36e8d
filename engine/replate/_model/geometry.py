"""The page's grid, the rectangles on it, and the method's measures of a layout."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from replate._model import checks as check
from replate._model.errors import InputError
from replate._model.limits import MAX_COLUMNS, MAX_ID_LENGTH, MAX_ROWS

ACCEPTABLE_OVERLAP = 2.0  # percent of the page: what copyfitting can take out
_LONGEST_SIDE = 10**9  # a version may exceed the page; it is then set aside
_set = object.__setattr__


@dataclass(frozen=True, slots=True)
class Version:
    """One shape in which an article can run. It is never rotated."""

    columns: int
    rows: int

    def __post_init__(self) -> None:
        check.settle(
            self,
            columns=check.whole(self.columns, "columns", 1, _LONGEST_SIDE),
            rows=check.whole(self.rows, "rows", 1, _LONGEST_SIDE),
        )

    @property
    def area(self) -> int:
        return self.columns * self.rows


@dataclass(frozen=True, slots=True)
class Look:
    """What the editorial rules need to know of a typeset version."""

    worth: float  # the cells that earn the story's priority
    picture: int  # cells
    headline_size: float  # points
    headline_rows: tuple[int, int]  # from and up to, counted within the box
    legs: float  # how far their depth is from a readable one
    cut: bool  # whether another version has more of the text
    maker: object = None  # which can draw it, and so is kept for as long as the version is


@dataclass(frozen=True, slots=True)
class Variant(Version):
    """A version with a name, which tells it from others of its size, as by its picture or cut."""

    name: str
    look: Look | None = field(default=None, compare=False, repr=False)


class VariantName(str):
    """The name of a variant that is placed. It owns the `look`, so a box can be drawn by itself."""

    look: Look | None = None

    def __reduce__(self) -> tuple[type[str], tuple[str]]:
        return str, (str(self),)


@dataclass(frozen=True, slots=True)
class Pin:
    """A fixed top left corner, counted from 0."""

    column: int
    row: int

    def __post_init__(self) -> None:
        check.settle(
            self,
            column=check.whole(self.column, "pin column", 0, MAX_COLUMNS - 1),
            row=check.whole(self.row, "pin row", 0, MAX_ROWS - 1),
        )


@dataclass(frozen=True, slots=True)
class Box:
    """A selected version of an article, waiting for its place."""

    id: str
    columns: int
    rows: int
    pin: Pin | None = None

    def __post_init__(self) -> None:
        name = f"box {check.shown(check.text(self.id, 'id', MAX_ID_LENGTH))}"
        check.settle(
            self,
            columns=check.whole(self.columns, f"{name}: columns", 1, MAX_COLUMNS),
            rows=check.whole(self.rows, f"{name}: rows", 1, MAX_ROWS),
        )
        if self.pin is not None:
            check.instance(self.pin, f"{name}: pin", Pin)

    @property
    def area(self) -> int:
        return self.columns * self.rows


@dataclass(frozen=True, slots=True)
class Page:
    """A grid of columns and rows."""

    columns: int
    rows: int

    def __post_init__(self) -> None:
        check.settle(
            self,
            columns=check.whole(self.columns, "page columns", 1, MAX_COLUMNS),
            rows=check.whole(self.rows, "page rows", 1, MAX_ROWS),
        )

    @property
    def area(self) -> int:
        return self.columns * self.rows

    def holds(self, shape: Version | Box, pin: Pin | None = None) -> bool:
        """Say whether `shape` stays within the border, at `pin` or else anywhere."""
        if not isinstance(shape, Version | Box | Placement):
            raise InputError(f"shape must be a Version or a Box, not {check.shown(shape)}")
        if pin is not None:
            check.instance(pin, "pin", Pin)
        column, row = (pin.column, pin.row) if pin else (0, 0)
        return column + shape.columns <= self.columns and row + shape.rows <= self.rows


class _OnAnyPage:
    """Makes a `PagedPlacement` of any that is given another page or part than the first."""

    __slots__ = ()

    def __new__(cls, *_: object, page: int = 1, part: int = 0, **__: object) -> Any:
        return object.__new__(PagedPlacement if page != 1 or part else cls)


@dataclass(frozen=True, slots=True, init=False)
class Placement(_OnAnyPage):
    """A box at its place. Made for every step, so it is checked only where a caller hands it in.

    It takes `page` and `part` by name, as the commands' JSON has them. On a single page they are
    not among its fields.
    """

    id: str
    column: int
    row: int
    columns: int
    rows: int

    def __init__(
        self,
        id: str,
        column: int,
        row: int,
        columns: int,
        rows: int,
        *,
        page: int = 1,
        part: int = 0,
    ) -> None:
        _set(self, "id", id)
        _set(self, "column", column)
        _set(self, "row", row)
        _set(self, "columns", columns)
        _set(self, "rows", rows)

    @property
    def area(self) -> int:
        return self.columns * self.rows

    @property
    def page(self) -> int:
        """Counted from 1."""
        return 1

    @property
    def part(self) -> int:
        """0 for a story's start, and counted from 1 for its continuations."""
        return 0


@dataclass(frozen=True, slots=True)
class PlacedVariant(Placement):
    """The placement of a `Variant`. Other placements on a single page keep to their five fields."""

    variant: str


@dataclass(frozen=True, slots=True)
class PagedPlacement(PlacedVariant):
    """A placement in a paper of several pages. That of a plain `Version` has "" as its variant."""

    variant: str = ""
    page: int = 1
    part: int = 0


Layout = tuple[Placement, ...]


def place(id: str, version: Version, column: int, row: int) -> Placement:
    """Put a version of an article on the page."""
    if isinstance(version, Variant):
        name = VariantName(version.name)
        name.look = version.look
        return PlacedVariant(id, column, row, version.columns, version.rows, name)
    return Placement(id, column, row, version.columns, version.rows)


def variant_of(box: Placement) -> str:
    return box.variant if isinstance(box, PlacedVariant) else ""


def look_of(box: Placement) -> Look | None:
    return name.look if isinstance(name := variant_of(box), VariantName) else None


def on_page(box: Placement, page: int, part: int = 0) -> Placement:
    """Return a box of a single page as one of a whole paper."""
    place = box.column, box.row, box.columns, box.rows
    return PagedPlacement(box.id, *place, variant_of(box), page, part)


def by_page(layout: Iterable[Placement], pages: int) -> list[Layout]:
    """Return the boxes on each page."""
    found: list[list[Placement]] = [[] for _ in range(pages)]
    for box in layout:
        found[box.page - 1].append(box)
    return list(map(tuple, found))


def box_fields(box: Placement) -> dict[str, object]:
    """Return a placement as the commands' JSON has it."""
    return asdict(plain_box(box)) | {"page": box.page, "part": box.part}


def version_of(box: Placement) -> Version:
    """Return the version that was placed. Compare these, and never their sizes."""
    if name := variant_of(box):
        return Variant(box.columns, box.rows, str(name), look_of(box))
    return Version(box.columns, box.rows)


def worth(version: Version) -> float:
    """Return the cells of a version that count towards page priority."""
    return version.look.worth if isinstance(version, Variant) and version.look else version.area


def plain_box(box: Placement) -> Placement:
    """Return the rectangle alone, for a file. A variant's name holds only while a program runs."""
    return Placement(box.id, box.column, box.row, box.columns, box.rows)


def checked_layout(layout: object, name: str, page: Page, pages: int = 1) -> Layout:
    """Return a caller's `layout` once every placement is known to lie on one of so many pages."""
    placements = []
    for given in check.several(layout, name, Placement, page.area + 20_000):
        where = f"{name}: {check.shown(check.text(given.id, f'{name}: id', MAX_ID_LENGTH))}"
        check.whole(given.page, f"{where}: page", 1, pages)
        check.whole(given.part, f"{where}: part", 0, max(pages - 1, 1))
        columns = check.whole(given.columns, f"{where}: columns", 1, page.columns)
        rows = check.whole(given.rows, f"{where}: rows", 1, page.rows)
        column = check.whole(given.column, f"{where}: column", 0, page.columns - columns)
        row = check.whole(given.row, f"{where}: row", 0, page.rows - rows)
        placements.append(replace(given, column=column, row=row, columns=columns, rows=rows))
    return tuple(placements)


def shared_cells(a: Placement, b: Placement) -> int:
    """Count the cells that both placements cover."""
    across = min(a.column + a.columns, b.column + b.columns) - max(a.column, b.column)
    down = min(a.row + a.rows, b.row + b.rows) - max(a.row, b.row)
    return max(across, 0) * max(down, 0) * (a.page == b.page)


def clashes(layout: Iterable[Placement]) -> Iterator[tuple[Placement, Placement]]:
    """Yield the pairs that overlap, looking only at those that share a row."""
    downward = sorted(layout, key=lambda box: box.row)
    rows = [box.row for box in downward]
    for index, a in enumerate(downward):
        for b in downward[index + 1 : bisect_left(rows, a.row + a.rows)]:
            across = b.column < a.column + a.columns and a.column < b.column + b.columns
            if across and a.page == b.page:
                yield a, b


def overlap(layout: Sequence[Placement]) -> int:
    """Count overlapping cells, summed over all pairs of boxes."""
    return sum(shared_cells(a, b) for a, b in clashes(layout))


def overlap_percent(cells: float, page: Page) -> float:
    """The method's E: overlap as a percentage of the page."""
    return 100 * cells / page.area


def slack_percent(boxes: Iterable[Box | Placement], page: Page) -> float:
    """The method's S: the percentage of the page that would stay empty without overlap."""
    return 100 * max(page.area - sum(box.area for box in boxes), 0) / page.area


@dataclass(frozen=True, slots=True)
class LayoutDifference:
    """The difference between two layouts. Areas are those of the stories that are in both."""

    came_in: list[str]
    went_out: list[str]
    moved_area: int
    surviving_area: int


def compare_layouts(before: Layout, after: Layout) -> LayoutDifference:
    """A story has moved if its place or its version differs. Only its start counts."""
    old, new = ({box.id: box for box in layout if not box.part} for layout in (before, after))
    surviving = [box for box in new.values() if box.id in old]
    return LayoutDifference(
        [name for name in new if name not in old],
        [name for name in old if name not in new],
        sum(box.area for box in surviving if box != old[box.id]),
        sum(box.area for box in surviving),
    )
