"""Output. Users' text stays text: no markup is read and no control character is sent."""

import json
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

_CONTROLS = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def plain(text: str) -> str:
    """Replace the characters that would steer a terminal."""
    return _CONTROLS.sub("\ufffd", text)


def say(text: str = "") -> None:
    """Print a result."""
    print(plain(text), flush=True)


def note(text: str) -> None:
    """Print a warning or a progress remark, apart from the results."""
    print(plain(text), file=sys.stderr, flush=True)


def say_json(document: object) -> None:
    """Print the one document of a `--json` run."""
    print(json.dumps(document, allow_nan=False), flush=True)


def say_table(header: Sequence[str], rows: Iterable[Sequence[object]], *, left: int = 1) -> None:
    """Print a table. The first `left` columns are aligned left, and the others right."""
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=None, pad_edge=False)
    for index, name in enumerate(header):
        table.add_column(Text(name), justify="left" if index < left else "right", overflow="fold")
    for row in rows:
        table.add_row(*(Text(plain(str(cell))) for cell in row))
    Console(width=None if sys.stdout.isatty() else 160).print(table)


@contextmanager
def progress_bar() -> Iterator[Callable[[str, int, int], None]]:
    """Yield a function that takes a stage, its work so far, and all of its work.

    A terminal shows a bar. Elsewhere each stage is a line.
    """
    from rich.console import Console
    from rich.progress import Progress

    console, stages = Console(stderr=True), set[str]()
    with Progress(console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("Starting", total=None)

        def report(stage: str, done: int, total: int) -> None:
            bar.update(task, description=stage, completed=done, total=total)
            if stage not in stages and not console.is_terminal:
                note(f"{stage}…")
            stages.add(stage)

        yield report
