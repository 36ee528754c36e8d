"""`replate newsroom`: one evening, told in the terminal."""

import time
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from replate_server.cli.options import Json, Seed, Settings
from replate_server.cli.source import Source, takes_file
from replate_server.cli.terminal import note, say, say_json, say_table

if TYPE_CHECKING:
    from replate import Event, Newsroom, Plate, Problem
    from replate._newsroom import LiveNewsroom

_OUT = (
    "Write the editions as a picture (.svg), a layout file (.json) or a table (.csv), "
    "or the last as a paper (.pdf or .replate)."
)


@takes_file("evening")
def newsroom(
    source: Source,
    seed: Seed = 0,
    settings: Settings = None,
    out: Annotated[Path | None, typer.Option(help=_OUT)] = None,
    events: Annotated[Path | None, typer.Option(help="Write the events to a CSV file.")] = None,
    fates: Annotated[Path | None, typer.Option(help="Write the fates to a CSV file.")] = None,
    json: Json = False,
) -> None:
    """Simulate one evening: arrivals, the desk, re-selections, deadlines and replates."""
    from replate import Event
    from replate._model import parse_setting, with_settings
    from replate._newsroom import (
        LiveNewsroom,
        event_table,
        fate_table,
        labelled_plates,
    )
    from replate._writers import csv_table, write_atomically
    from replate_server.cli.output import check_out, writer
    from replate_server.compiling import parts_of_evening, prepare

    write = writer(out, source.name, prints=True)
    for path in filter(None, (events, fates)):
        check_out(path, (".csv",), source.name)
    problem = with_settings(source.load(), dict(map(parse_setting, settings or ())))
    evening = LiveNewsroom(problem, seed=seed, measured=True)
    prepare(parts_of_evening(problem), note)

    started = time.perf_counter()
    told = evening.events
    for record in evening:
        if isinstance(record, Event) and not json:
            _tell(problem, record, told[-2] if len(told) > 1 else None)
    seconds = time.perf_counter() - started

    write(problem, labelled_plates(evening.editions))
    tables = {events: event_table(told), fates: fate_table(evening.fates())}
    for target, table in tables.items():
        if target:
            write_atomically(target, csv_table(*table))
            note(f"Wrote {target}")
    if json:
        say_json(_document(evening) | {"seconds": seconds})
    else:
        _sum_up(evening)


def _tell(problem: "Problem", event: "Event", previous: "Event | None") -> None:
    from replate._model import DAY, clock
    from replate._newsroom import news_day

    if previous is None and (problem.title or problem.note):
        say("\n".join(filter(None, (problem.title, problem.note))))
    day = (event.time - problem.day_starts) // DAY
    if day != ((previous.time - problem.day_starts) // DAY if previous else None):
        say(f"\n{news_day(problem, int(day))}" if problem.date or previous or day else "")
    mark = (
        "*"
        if event.kind in ("copy_deadline", "printed", "press_stopped", "replated", "plated")
        else " "
    )
    say(f"{clock(event.time)} {mark} {event.text}")


def _sum_up(evening: "Newsroom") -> None:
    from replate._newsroom import figures

    say()
    say_table(("Story", "Fate"), ((f.headline or f.id, f.reason) for f in evening.fates()), left=2)
    say()
    say_table(
        ("Measure", "Value"), ((label, value) for _, label, value in figures(evening.measures()))
    )


def _document(evening: "LiveNewsroom") -> dict[str, Any]:
    from replate._model import box_fields, clock, overlap

    def page(plate: "Plate") -> dict[str, Any]:
        return {
            "time": plate.time,
            "clock": clock(plate.time),
            "placements": list(map(box_fields, plate.layout)),
            "overlap": overlap(plate.layout),
            "priority": plate.priority,
        }

    return {
        "editions": [
            {
                "name": edition.name,
                "copy_deadline": edition.copy_deadline,
                "press_deadline": edition.press_deadline,
                **page(edition.plate),
                "replates": [page(plate) | {"cause": plate.cause} for plate in edition.replates],
            }
            for edition in evening.editions
        ],
        "events": [asdict(event) | {"clock": clock(event.time)} for event in evening.events],
        "reselections": [
            {
                "time": run.time,
                "clock": clock(run.time),
                "cause": run.cause,
                "method": run.policy.method,
                "status": run.status,
                "selected": run.selected,
                "placed": run.placed,
                "fallback": run.fallback,
            }
            | ({"pages": run.pages} if evening.focus else {})
            for run in evening.reselections
        ],
        "fates": [asdict(fate) for fate in evening.fates()],
        "measures": asdict(evening.measures()),
    }
