"""The value that a finished paper is. The names of its parts' fields are those of its file."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from replate._model import (
    MAX_PAGES,
    InputError,
    Layout,
    Placement,
    Problem,
    Style,
    check,
    named_ids,
)
from replate._typeset import Block, Choices


@dataclass(frozen=True, slots=True)
class Extent:
    """How much of a story a frame has: the characters from `start` to `end` of its text as set.

    `words_set` counts on from earlier parts. A story that is cut `ends` in these words.
    """

    start: int
    end: int
    words: int
    words_set: int
    ends: str | None
    white: int  # cells that its text is too short for
    choices: Choices


@dataclass(frozen=True, slots=True)
class Frame:
    """An article or one `part` of it, at its place and as it is set. Only a story has `text`."""

    id: str
    part: int
    column: int
    row: int
    columns: int
    rows: int
    text: Extent | None
    block: Block

    def box(self, page: int = 1) -> Placement:
        place = self.column, self.row, self.columns, self.rows
        return Placement(self.id, *place, page=page, part=self.part)


@dataclass(frozen=True, slots=True)
class PrintedPage:
    """`frames` are in reading order. The `note` is a line for the margin at the foot."""

    frames: tuple[Frame, ...]
    lead: str | None
    margins: tuple[Block, ...] = ()
    note: str = ""
    locked: bool = False


@dataclass(frozen=True, slots=True)
class Contents:
    """A paper is `fixed` if somebody chose its number of pages.

    `options` are those of the command line that shaped it. Only an opened one has `fonts`.
    """

    style: Style
    pages: tuple[PrintedPage, ...]
    fixed: bool = False
    options: Mapping[str, str | int | tuple[str, ...]] = field(default_factory=dict)
    fonts: tuple[bytes, ...] = field(default=(), compare=False, repr=False)


class PrintedStory(NamedTuple):
    """`ends` has the last words that are set of a story that is cut."""

    id: str
    words: int
    words_set: int
    picture: bool
    ends: str | None


@dataclass(frozen=True, slots=True)
class Newspaper:
    """A finished paper, which needs no other file to be printed. `make_paper` makes one.

    `problem` has the stories as they are printed. `left_out` has a reason for each id that has no
    place, and `notes` are all that an editor should know before signing the paper off.
    """

    problem: Problem = field(repr=False)
    left_out: Mapping[str, str]
    notes: tuple[str, ...]
    _contents: Contents = field(repr=False)

    @property
    def pages(self) -> int:
        return len(self._contents.pages)

    @property
    def locked(self) -> tuple[int, ...]:
        """The numbers of the pages that no remaking changes."""
        return tuple(n for n, page in enumerate(self._contents.pages, 1) if page.locked)

    @property
    def layout(self) -> Layout:
        pages = enumerate(self._contents.pages, 1)
        return tuple(frame.box(number) for number, page in pages for frame in page.frames)

    @property
    def stories(self) -> list[PrintedStory]:
        """Each story once, in the order in which they start."""
        found: dict[str, PrintedStory] = {}
        for frame in (frame for page in self._contents.pages for frame in page.frames):
            if text := frame.text:
                pictured = found[frame.id].picture if frame.part else bool(frame.block.pictures)
                words = text.words, text.words_set
                found[frame.id] = PrintedStory(frame.id, *words, pictured, text.ends)
        return list(found.values())

    @property
    def fill(self) -> float:
        """The share of the pages that is not white."""
        frames = [frame for page in self._contents.pages for frame in page.frames]
        inked = sum(f.columns * f.rows - (f.text.white if f.text else 0) for f in frames)
        return inked / self.problem.page.area / self.pages


def loss_notes(paper: Newspaper, why_cut: Callable[[str], str]) -> tuple[str, ...]:
    """Name each story that is cut, and those that are left out for each reason."""
    notes = [
        f"{check.shown(s.id)} is cut to {s.words_set:,} of {s.words:,} words, after “…{s.ends}”: "
        + why_cut(s.id)
        for s in paper.stories
        if s.ends
    ]
    by_reason: dict[str, list[str]] = {}
    for id, reason in paper.left_out.items():
        by_reason.setdefault(reason, []).append(id)
    return *notes, *(f"left out, since {why}: {named_ids(ids)}" for why, ids in by_reason.items())


def contents_of(paper: Newspaper) -> Contents:
    return check.instance(paper, "paper", Newspaper)._contents


def with_contents(paper: Newspaper, **changes: Any) -> Newspaper:
    return replace(paper, _contents=replace(paper._contents, **changes))


def with_locks(paper: Newspaper, numbers: Iterable[int]) -> Newspaper:
    """Return the paper with just these pages locked."""
    locked = page_numbers(numbers, "lock", paper)
    pages = (replace(p, locked=n in locked) for n, p in enumerate(paper._contents.pages, 1))
    return with_contents(paper, pages=tuple(pages))


def page_numbers(numbers: Iterable[int], name: str, paper: Newspaper) -> list[int]:
    """Return a caller's pages in order, once the paper is known to have each."""
    if isinstance(numbers, str) or not isinstance(numbers, Iterable):
        raise InputError(f"{name} must be a list of pages, such as [2], not {check.shown(numbers)}")
    given = check.several(numbers, name, object, 100 * MAX_PAGES)
    found = sorted({check.whole(number, f"{name}: a page", 1, 10**9) for number in given})
    if beyond := [number for number in found if number > paper.pages]:
        raise InputError(f"{name}: there is no page {beyond[0]:,}, as the paper has {paper.pages}")
    return found
