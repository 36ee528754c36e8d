"""A problem as arrays of records, for the compiled searches.

Records keep the arguments of compiled functions few, and compile time grows with their number.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from replate._model import (
    Article,
    Layout,
    Page,
    Placement,
    Variant,
    Version,
    is_story,
    place,
    usable_versions,
    version_of,
    worth,
)

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Record: TypeAlias = Any  # compiled code reads its fields as attributes, and Python by name
Stack: TypeAlias = Any  # an array of BOX records: a layout, or all versions of a pool

FREE = -1  # in place of a pin, a column or a version
FURNITURE, STORY, LOOSE_ADVERT = range(3)
_MOST_REMEMBERED = 10_000

BOX = np.dtype(
    [
        *((name, np.int64) for name in ("version", "column", "row", "width", "depth")),
        *((name, np.float64) for name in ("priority", "value")),
        *((name, np.int16) for name in ("article", "pin_column", "pin_row", "role")),
    ]
)
# How a version looks. `betters` counts the stories of higher priority, and `cut` is 0 or 1.
LOOK = np.dtype(
    [
        *((name, np.int64) for name in ("picture", "head_top", "head_foot", "cut", "betters")),
        *((name, np.float64) for name in ("head_size", "legs")),
    ]
)
# An article's versions are numbered from `first` up to `end`, largest first.
DIGIT = np.dtype([(name, np.int64) for name in ("first", "end", "required")])
# Where an article stands on the page that is being remade. Its version there may be gone since.
HOME = np.dtype([(name, np.int64) for name in ("version", "column", "row")])


class Pool(NamedTuple):
    columns: int
    rows: int
    articles: Record  # DIGIT records, in the adder's order
    versions: Stack
    looks: Record  # a LOOK for each version, or none if no story is typeset


def _role(article: Article) -> int:
    if article.kind == "advert" and not article.pin:
        return LOOSE_ADVERT
    return STORY if is_story(article) else FURNITURE


def record(**fields: float | list[float]) -> Record:
    """Make one record for compiled code to update, typed after the values given."""
    kinds = [(name, np.asarray(value).dtype, np.shape(value)) for name, value in fields.items()]
    return np.array([tuple(fields.values())], kinds)[0]


def new_stack(pool: Pool) -> Stack:
    """Make room for a layout of every article, with lines to spare for a move under way."""
    return np.zeros(len(pool.articles) + 2, BOX)


def areas(stack: Stack) -> Ints:
    cells: Ints = stack["width"] * stack["depth"]
    return cells


def pool_within(pool: Pool, articles: Ints) -> tuple[Pool, Ints]:
    """Return a pool of some articles, in rising order, and each version's number in the whole."""
    digits = pool.articles[articles]
    counts = digits["end"] - digits["first"]
    firsts = np.cumsum(counts) - counts
    numbers = np.arange(counts.sum()) + np.repeat(digits["first"] - firsts, counts)
    versions = pool.versions[numbers]
    versions["version"] = np.arange(len(numbers))
    versions["article"] = np.repeat(np.arange(len(articles)), counts)
    digits["first"], digits["end"] = firsts, firsts + counts
    looks = pool.looks[numbers] if len(pool.looks) else pool.looks
    return Pool(pool.columns, pool.rows, digits, versions, looks), numbers


def _looks(versions: Sequence[Version], boxes: Stack) -> Record:
    found = [version.look if isinstance(version, Variant) else None for version in versions]
    if not any(look and look.headline_rows[1] for look in found):
        return np.zeros(0, LOOK)
    guessed = (0, 0, 0, 0, 0, 0, 0)
    looks = np.array(
        [
            (k.picture, *k.headline_rows, k.cut, 0, k.headline_size, k.legs) if k else guessed
            for k in found
        ],
        LOOK,
    )
    stories = boxes[boxes["role"] == STORY]
    falling = stories["priority"][np.unique(stories["article"], return_index=True)[1]]
    looks["betters"] = np.searchsorted(-falling, -boxes["priority"])
    return looks


class Catalogue:
    """Numbers articles, given in the adder's order, and their versions. `pool` has the arrays.

    With `parts`, a story is listed once for each of its parts.
    """

    def __init__(self, articles: Sequence[Article], page: Page, parts: Sequence[int] = ()) -> None:
        self.articles, self.parts = articles, parts or [0] * len(articles)
        self.numbers = {(a.id, self.parts[index]): index for index, a in enumerate(articles)}
        self._versions: list[tuple[str, Version]] = []
        self._placements: dict[tuple[int, int, int], Placement] = {}  # a cool page repeats them
        digits: list[tuple[int, int, bool]] = []
        boxes: list[tuple[float, ...]] = []
        for index, article in enumerate(articles):
            first, priority = len(boxes), article.priority
            pin = (article.pin.column, article.pin.row) if article.pin else (FREE, FREE)
            shared = (index, *pin, _role(article))
            for v in usable_versions(article, page):
                size = (v.columns, v.rows, priority, priority * worth(v))
                boxes.append((len(boxes), *pin, *size, *shared))
                self._versions.append((article.id, v))
            digits.append((first, len(boxes), article.must_run))
        versions = np.array(boxes, BOX)
        looks = _looks([version for _, version in self._versions], versions)
        self.pool = Pool(page.columns, page.rows, np.array(digits, DIGIT), versions, looks)

    def layout_of(self, stack: Stack) -> Layout:
        """Return `stack` as placements, in the adder's order."""
        return tuple([self._placement(box[:3]) for box in sorted(stack.tolist())])

    def _placement(self, box: tuple[int, int, int]) -> Placement:
        if (placement := self._placements.get(box)) is None:
            if len(self._placements) > _MOST_REMEMBERED:
                self._placements.clear()
            placement = self._placements[box] = place(*self._versions[box[0]], box[1], box[2])
        return placement

    def homes_of(self, layout: Layout) -> Record:
        """Return each article's HOME in `layout`."""
        homes = np.full(len(self.articles), FREE, HOME)
        for box in layout:
            if (index := self.numbers.get((box.id, box.part))) is not None:
                first, end, _ = self.pool.articles[index].tolist()
                numbers = {self._versions[number][1]: number for number in range(first, end)}
                homes[index] = numbers.get(version_of(box), FREE), box.column, box.row
        return homes

    def stack_of(self, homes: Record) -> Stack:
        """Return the boxes that can stay at their homes."""
        homes = homes[homes["version"] != FREE]
        stack = self.pool.versions[homes["version"]]
        stack["column"], stack["row"] = homes["column"], homes["row"]
        at_pin = (stack["pin_column"] == stack["column"]) & (stack["pin_row"] == stack["row"])
        return stack[at_pin | (stack["pin_row"] == FREE)]


def digits_of(stack: Stack, pool: Pool) -> tuple[int, ...]:
    """Return the adder's number for the selection in `stack`."""
    first = pool.articles["first"]
    digits = pool.articles["end"] - first
    digits[stack["article"]] = stack["version"] - first[stack["article"]]
    return tuple(digits.tolist())
