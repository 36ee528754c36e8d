"""What the flags of `replate print` mean for a paper that is kept."""

import re
from collections.abc import Callable, Sequence
from dataclasses import asdict
from functools import partial

from replate import InputError, Newspaper, open_paper
from replate._model import MAX_PAGES, check, parse_weights
from replate._newspaper import contents_of, page_numbers, with_locks
from replate._readers import Options, PrintOptions
from replate_server.cli.source import Source
from replate_server.cli.terminal import note

# The options that shape a paper, and so hold for its corrections. The others describe one input.
_KEPT = ("page", "columns", "rows", "deadlines", "title", "day_starts", "utc_offset")
_RANGE = re.compile(r"\s*([0-9]{1,6})\s*(?:[-–]\s*([0-9]{1,6})\s*)?")


def pages_named(texts: Sequence[str] | None, flag: str) -> list[int]:
    """Read pages such as 1,3-4, from each time that a flag is given."""
    text = ",".join(texts or ())
    numbers: list[int] = []
    for part in text.split(",") if texts else ():
        found = _RANGE.fullmatch(part)
        first, last = (int(found[1]), int(found[2] or found[1])) if found else (0, 0)
        if not 1 <= first <= last:
            others = ", or be the word changed" if flag == "--only" else ""
            raise InputError(
                f"{flag} must name pages, such as 1,3-4{others}, not {check.shown(text)}"
            )
        numbers += range(first, min(last, first + MAX_PAGES) + 1)
    return numbers


def relocked(paper: Newspaper, lock: Sequence[int], unlock: Sequence[int]) -> Newspaper:
    if both := set(lock) & set(unlock):
        raise InputError(f"page {min(both)} is named by both --lock and --unlock")
    locked = {*paper.locked, *page_numbers(lock, "--lock", paper)}
    return with_locks(paper, locked.difference(page_numbers(unlock, "--unlock", paper)))


def reopened(source: Source, *, reshaped: bool) -> Newspaper:
    """Open a kept paper to print it as it is, which no option may then ask otherwise."""
    if reshaped or source.options != Options():
        raise InputError(
            f"{source.name} is printed exactly as it was kept. To change it, give its stories and "
            f"--from {source.name}"
        )
    return open_paper(source.name)


def made_from(
    source: Source,
    kept: Newspaper | None,
    weights: Sequence[str],
    seed: int,
    fetch_pictures: bool,
    report: Callable[[str, int, int], None],
) -> Newspaper:
    """Read the stories and make their paper, with a `kept` one's options where none are given."""
    from replate._printing import print_run  # it loads the compiler
    from replate_server.compiling import SOLVER, prepare

    rules = parse_weights(weights)
    given = {
        name: value for name, value in asdict(source.options).items() if value not in (None, ())
    }
    contents = contents_of(kept) if kept else None
    options = {**contents.options, **given} if contents else given
    read = PrintOptions(**options)
    problem = Source(source.name, read).load(corrected=True, fetch_pictures=fetch_pictures)
    shaping = {name: options[name] for name in _KEPT if name in options}
    warm_up = partial(prepare, SOLVER, note)
    return print_run(
        problem, kept, read.pages, rules, seed, options=shaping, report=report, warm_up=warm_up
    )
