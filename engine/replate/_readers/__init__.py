"""Files in: each format becomes a `Problem`, with notes on what was guessed."""

from replate._readers.dates import parse_written
from replate._readers.files import read, read_bytes, read_feed, read_files, read_path
from replate._readers.front_page import assumed_words
from replate._readers.layout_file import read_layouts
from replate._readers.options import Ambiguous, Options, PrintOptions, naming
from replate._readers.overrides import moved, set_up
from replate._readers.problem_file import read_document
from replate._readers.reading import Reading, Remarks, counted
from replate._readers.separate_process import read_in_subprocess
from replate._readers.sheets import Row
from replate._readers.story_table import StoryTable
from replate._readers.tied_pages import settle_pages

__all__ = [
    "Ambiguous", "Options", "PrintOptions", "Reading", "Remarks", "Row", "StoryTable",
    "assumed_words", "counted", "moved", "naming", "parse_written", "read", "read_bytes",
    "read_document", "read_feed", "read_files", "read_in_subprocess", "read_layouts", "read_path",
    "set_up", "settle_pages",
]  # fmt: skip
