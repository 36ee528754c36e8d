"""The FILE argument and the reading options, which every command shares."""

import functools
import inspect
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from replate_server.cli.terminal import note

if TYPE_CHECKING:
    from replate import Problem
    from replate._readers import Options, Reading
    from replate_server.feeds import LiveFeed

_FILE_HELP = "A story list, story, folder, feed or its URL, ninjs, problem file or scenario."
# For each field of `Options`: its type, the name of its value in the help, and the help.
_OPTIONS: dict[str, tuple[Any, str, str]] = {
    "page": (str, "broadsheet|berliner|tabloid|a3|a4|letter", "Use a preset page."),
    "pages": (int, "N", "How many pages the paper has. [the file's own]"),
    "columns": (int, "N", "The page's width in columns."),
    "rows": (int, "N", "The page's depth in rows."),
    "deadlines": (list[str], "[NAME=][COPY/]PRESS", "One edition, as 22:30/23:00. Repeat it."),
    "title": (str, "TEXT", "The paper's name."),
    "day_starts": (str, "HH:MM", "When the news day begins, unless the file says. [06:00]"),
    "utc_offset": (str, "+HH:MM", "The clock on which zoned times are shown. [the file's own]"),
    "dates": (str, "day-first|month-first", "How to read a date such as 03/02/2026."),
    "decimal": (str, "point|comma", "The decimal mark, for a number such as 1,250."),
    "lengths": (
        str,
        "words|inches|centimetres|lines|characters",
        "The unit of a length that states none.",
    ),
    "hours": (str, "pm|24-hour", "How to read a time such as 5:00 in a story list."),
    "encoding": (str, "NAME", "The file's encoding, such as cp1250. [detected]"),
    "sheet": (str, "NAME", "The sheet of a workbook. [the one with the fullest header]"),
}

CommandFunction = Callable[..., None]


@dataclass(frozen=True)
class Source:
    """What the command line says to read, and how."""

    name: str
    options: "Options"

    @property
    def scenario(self) -> str | None:
        """The built-in scenario that is named, if any. A file of that name comes first."""
        from replate._scenarios import SCENARIOS

        return self.name if self.name in SCENARIOS and not Path(self.name).is_file() else None

    @property
    def is_kept(self) -> bool:
        """Whether a kept paper is named."""
        return self.name.lower().endswith(".replate") and not Path(self.name).is_dir()

    @functools.cached_property
    def feed(self) -> "LiveFeed | None":
        """The feed at the address that is named, if any. The first use fetches it."""
        if not re.match(r"\w{2,}://", self.name):
            return None
        from replate_server.feeds import LiveFeed

        return LiveFeed(self.name, self.options)

    def load(self, *, corrected: bool = False, fetch_pictures: bool = False) -> "Problem":
        """Read the problem, and print what was guessed or set aside.

        A command that plays no updates asks for a wire's stories `corrected`.
        """
        from replate import scenario
        from replate._readers import Reading, read_path, set_up

        if self.scenario:
            return _announced(Reading(set_up(scenario(self.scenario), self.options)))
        if self.is_kept:
            from replate import open_paper

            return _announced(Reading(set_up(open_paper(self.name).problem, self.options)))
        reading = self.feed.first if self.feed else read_path(Path(self.name), self.options)
        reading = reading.corrected() if corrected else reading
        if fetch_pictures:
            from replate_server.feeds import with_fetched_pictures

            reading = with_fetched_pictures(reading, self.name if self.feed else None)
        return _announced(reading)


def _announced(reading: "Reading") -> "Problem":
    """Print a reading's notes and warnings, and return its problem."""
    from replate._model import set_aside

    for text in reading.notes:
        note(f"note: {text}")
    warnings = set_aside(reading.problem)
    for text in warnings[:20]:
        note(f"warning: {text}")
    if len(warnings) > 20:
        note(f"warning: {len(warnings) - 20:,} more like these")
    return reading.problem


def takes_file(
    default: str | None = None, help: str = _FILE_HELP
) -> Callable[[CommandFunction], CommandFunction]:
    """Give a command FILE and the reading options, which it receives as its first argument.

    With a `default`, FILE may be left out.
    """

    def decorate(command: CommandFunction) -> CommandFunction:
        @functools.wraps(command)
        def reading_command(file: str, **arguments: Any) -> None:
            from replate._readers import Options

            given = {name: arguments.pop(name) for name in _OPTIONS}
            options = Options(**{name: given[name] for name in given if given[name] is not None})
            command(Source(file, options), **arguments)

        keyword = inspect.Parameter.KEYWORD_ONLY
        argument = typer.Argument(metavar="FILE", help=help)
        parameters = [
            inspect.Parameter(
                "file",
                keyword,
                default=inspect.Parameter.empty if default is None else default,
                annotation=Annotated[str, argument],
            )
        ]
        own = list(inspect.signature(command, eval_str=True).parameters.values())[1:]
        parameters += [parameter.replace(kind=keyword) for parameter in own]
        for name, (kind, value, text) in _OPTIONS.items():
            flag = "--deadline" if name == "deadlines" else f"--{name.replace('_', '-')}"
            option = typer.Option(flag, metavar=value, help=text)
            annotation = Annotated[kind | None, option]  # type: ignore[valid-type]
            parameters.append(inspect.Parameter(name, keyword, default=None, annotation=annotation))
        # Typer reads both.
        vars(reading_command)["__signature__"] = inspect.Signature(parameters)
        reading_command.__annotations__ = {each.name: each.annotation for each in parameters}
        return reading_command

    return decorate
