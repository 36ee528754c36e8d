"""A finished paper as a value: putting it together, drawing it, comparing it and keeping it."""

from replate._newspaper.assembly import assemble
from replate._newspaper.drawing import changed_pages, drawing_of, write_pdf
from replate._newspaper.newspaper import (
    Frame,
    Newspaper,
    PrintedPage,
    contents_of,
    loss_notes,
    page_numbers,
    with_contents,
    with_locks,
)
from replate._newspaper.paper_file import PAPER_ENDING, encode_paper, open_paper, save_paper
from replate._newspaper.plates import NOT_SELECTED, can_go_to_press, newspaper_of

__all__ = [
    "NOT_SELECTED", "PAPER_ENDING", "Frame", "Newspaper", "PrintedPage", "assemble",
    "can_go_to_press", "changed_pages", "contents_of", "drawing_of", "encode_paper", "loss_notes",
    "newspaper_of", "open_paper", "page_numbers", "save_paper", "with_contents", "with_locks",
    "write_pdf",
]  # fmt: skip
