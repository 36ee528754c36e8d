"""`--out`: refused before the work starts, or written whole when it ends."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Protocol

from replate import InputError, Problem
from replate._model import LabelledLayout
from replate._newspaper import PAPER_ENDING, newspaper_of, save_paper, write_pdf
from replate._writers import (
    ENDINGS,
    Row,
    check_writable,
    csv_table,
    encode_layouts,
    ending,
    write_atomically,
)
from replate_server.cli.terminal import note

Table = tuple[Sequence[str], Iterable[Row]]


class Write(Protocol):
    def __call__(
        self, problem: Problem, layouts: Sequence[LabelledLayout], table: Table | None = None
    ) -> None:
        """Write `layouts`. A CSV file gets `table`, a header and rows, or else the placements."""


def check_out(out: Path, endings: Sequence[str], source: str | Path | None = None) -> str:
    """Return the ending of `out`, once it is known that it can be written and is not the input."""
    suffix = ending(out, endings)
    check_writable(out)
    if source and os.path.exists(source) and out.exists() and out.samefile(source):
        raise InputError(f"cannot write {out}: it is the input file")
    return suffix


def writer(out: Path | None, source: str | Path | None = None, *, prints: bool = False) -> Write:
    """Check `out` now, and return the function that writes it. Without `out` that does nothing.

    If it `prints`, the last layout can also be written as a PDF or a kept paper.
    """
    endings = (*ENDINGS, ".pdf", PAPER_ENDING) if prints else ENDINGS
    suffix = "" if out is None else check_out(out, endings, source)

    def write(
        problem: Problem, layouts: Sequence[LabelledLayout], table: Table | None = None
    ) -> None:
        if out is None:
            return
        if suffix in ENDINGS:
            data = csv_table(*table) if table and suffix == ".csv" else None
            write_atomically(out, data or encode_layouts(suffix, problem, layouts))
        else:
            last = layouts[-1] if layouts else LabelledLayout(())
            edition = last.label if len(problem.editions) > 1 else ""
            paper = newspaper_of(problem, last.layout, last.articles or problem.articles, edition)
            (write_pdf if suffix == ".pdf" else save_paper)(paper, out)
        note(f"Wrote {out}")

    return write
