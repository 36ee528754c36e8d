"""The command line. Commands import the engine only when they run, so that help is quick."""

import atexit
import gc
import io
import sys
from importlib import import_module

import typer

import replate
from replate_server.cli.terminal import note

# Each command is the function of that name, perhaps with an underscore, in the module of that name.
COMMANDS = (
    "serve",
    "convert",
    "select",
    "anneal",
    "starter",
    "solve",
    "print",
    "newsroom",
    "study",
    "analyse",
    "record",
)


def _app() -> typer.Typer:
    app = typer.Typer(
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )

    @app.callback()
    def description() -> None:
        """Newspaper page layout by simulated annealing. Without a command, it serves."""

    for name in COMMANDS:
        module = import_module(f"{__name__}.{name}")
        app.command(name)(getattr(module, f"{name}_", None) or getattr(module, name))
    return app


def _collect_seldom() -> None:
    """Searching numba's million objects for garbage would take a quarter of a short command."""
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)


def main(arguments: list[str] | None = None) -> None:
    """Run one command. Exit with 0 on success, 1 without a legal page, and 2 on bad input."""
    arguments = sys.argv[1:] if arguments is None else arguments
    if not arguments or (arguments[0].startswith("-") and arguments[0] not in ("-h", "--help")):
        arguments = ["serve", *arguments]
    if arguments[0] != "serve":  # a server must not save its collecting up for one long pause
        _collect_seldom()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        _app()(arguments, prog_name="replate")
    except SystemExit as stop:
        # Typer and Rich both answer a closed pipe with 1, which here means no legal page.
        if isinstance(stop.__context__, BrokenPipeError):
            sys.exit(141)
        raise
    except (replate.InputError, replate.NoLegalPage) as error:
        note(f"replate: {error}")
        sys.exit(2 if isinstance(error, replate.InputError) else 1)
