"""`replate record`: play a run with no viewer and keep it as one HTML file, or every lesson."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from replate_server.cli.options import Seed
from replate_server.cli.source import Source, takes_file
from replate_server.cli.terminal import note, say

if TYPE_CHECKING:
    from replate_server.views import ViewContext


def _stand_in_for_out(context: typer.Context, folder: Path | None) -> Path | None:
    if folder is not None:
        context.default_map = {"out": folder}
    return folder


@takes_file(default="evening")
def record(
    source: Source,
    out: Annotated[
        Path,
        typer.Option(metavar="FILE.html", help="Where to write the recording, without --course."),
    ],
    view: Annotated[str, typer.Option(metavar="newsroom|anneal|select|learn")] = "newsroom",
    seed: Seed = 0,
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="NAME=VALUE", help="A setting, as in the view's address."),
    ] = None,
    speed: Annotated[float, typer.Option(help="A multiple of the normal pace.")] = 1.0,
    seconds: Annotated[float, typer.Option(help="The most playing time to record.")] = 600.0,
    course: Annotated[
        Path | None,
        typer.Option(
            metavar="FOLDER",
            help="Write every lesson as a static site, for study at home.",
            is_eager=True,
            callback=_stand_in_for_out,
        ),
    ] = None,
    lesson: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE.toml", help="Add a lesson of your own. Repeat it."),
    ] = None,
) -> None:
    """Record an evening or a run as one HTML file that plays offline, or all lessons as a site."""
    from replate import InputError
    from replate._model import MAX_SEED, check, parse_setting
    from replate._writers import write_atomically
    from replate_server.cli.output import check_out
    from replate_server.recording import document, taped
    from replate_server.rooms import TICK, Room
    from replate_server.views import VIEWS, ViewContext, view_class

    if course is None:
        check_out(out, (".html", ".htm"), source.name)
    elif out != course or settings or view not in ("newsroom", "learn"):
        raise InputError("--course records every lesson, so it takes no --out, --view or --set")
    check.one_of(view, "--view", VIEWS)
    check.whole(seed, "--seed", 0, MAX_SEED)
    check.real(speed, "--speed", 1e-6, 1e6)
    check.real(seconds, "--seconds", 0, 7_200)
    chosen = dict(map(parse_setting, settings or []))
    if view == "learn" and "lesson" not in chosen and course is None:
        raise InputError("--view learn needs a lesson to record, such as --set lesson=greedy")
    context = ViewContext(source.load(), seed)
    if lesson:
        from replate_server.views.learn import with_lesson_files

        context = with_lesson_files(context, lesson)
    if course is not None:
        return _record_course(course, context, speed, seconds)
    room = Room(context, view=view)
    view_class(view).warm_up(note)
    room.start(chosen)
    room.speed = speed
    tape = taped(room, seconds)
    data = document(tape)
    write_atomically(out, data)
    if not room.done:
        note("note: the recording stops before the run's end; raise --speed or --seconds for more")
    minutes, rest = divmod(round(tape.ticks * TICK), 60)
    say(f"Wrote {out}: {minutes}:{rest:02} to play, {len(data) / 1e6:.1f} MB")


def _record_course(folder: Path, context: "ViewContext", speed: float, seconds: float) -> None:
    from replate_server.recording import check_course_folder, write_course
    from replate_server.views import view_class

    check_course_folder(folder)
    view_class("learn").warm_up(note)
    size = write_course(folder, context, speed, seconds, lambda title: note(f"Recording {title}"))
    say(f"Wrote {folder / 'index.html'} and its runs: {size / 1e6:.1f} MB. Copy the whole folder.")
