"""Draws a paper from nothing but itself, and tells which pages of two papers differ."""

import os
from collections.abc import Iterable
from itertools import zip_longest

from replate._model import InputError, check
from replate._newspaper.newspaper import Newspaper, PrintedPage, contents_of, page_numbers
from replate._typeset import Drawing, DrawnPage, pdf_of
from replate._writers import ending, write_atomically


def drawing_of(paper: Newspaper, only: Iterable[int] | None = None) -> Drawing:
    """Return the marks of all pages, or `only` of some."""
    contents = contents_of(paper)
    numbers = range(1, paper.pages + 1) if only is None else page_numbers(only, "only", paper)
    if not numbers:
        raise InputError("only: no page is named")
    pages = [
        DrawnPage([(frame.box(), frame.block) for frame in page.frames], page.note, page.margins)
        for page in (contents.pages[number - 1] for number in numbers)
    ]
    return Drawing(contents.style, paper.problem.title, pages, contents.fonts)


def write_pdf(
    paper: Newspaper, path: str | os.PathLike[str], *, only: Iterable[int] | None = None
) -> None:
    """Write a paper as a PDF: all its pages, or `only` those with these numbers."""
    ending(check.path(path), (".pdf",))
    write_atomically(path, pdf_of(drawing_of(paper, only)))


def changed_pages(before: Newspaper, after: Newspaper) -> list[int]:
    """Return the numbers of the pages of `after` that are new, or look different from `before`."""
    old, new = contents_of(before), contents_of(after)
    pairs = zip_longest(old.pages[: after.pages] if old.style == new.style else (), new.pages)
    return [number for number, (a, b) in enumerate(pairs, 1) if not a or _marks(a) != _marks(b)]


def _marks(page: PrintedPage) -> object:
    frames = sorted(page.frames, key=lambda frame: (frame.row, frame.column))
    return [(f.column, f.row, f.rows, f.block) for f in frames], page.margins, page.note
