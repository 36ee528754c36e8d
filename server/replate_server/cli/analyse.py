"""`replate analyse`: the exact theory of a small page, or estimates for a large one."""

import math
from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated, Any

import typer

from replate_server.cli.options import Json, Seed
from replate_server.cli.source import Source, takes_file
from replate_server.cli.terminal import note, say, say_json, say_table

if TYPE_CHECKING:
    from replate import Analysis, Estimate

_TEMPERATURES = 5


@takes_file(default="", help="Any supported input. Without one, a built-in page of three boxes.")
def analyse(
    source: Source,
    moves: Annotated[
        list[str] | None,
        typer.Option(
            help="classic, or any of local, jump, swap and flip, joined by +. "
            "Repeat it to compare. [default: classic]"
        ),
    ] = None,
    temperature: Annotated[
        list[float] | None,
        typer.Option(help="In cells. Repeat it. [default: from the classic run's hot end to cold]"),
    ] = None,
    row_step: Annotated[int, typer.Option(help="Begin boxes only on multiples of this row.")] = 1,
    estimate: Annotated[
        bool, typer.Option("--estimate", help="Measure from runs, which suits a page of any size.")
    ] = False,
    rounds: Annotated[
        int, typer.Option(help="With --estimate, the rounds of each run at each temperature.")
    ] = 200_000,
    seed: Seed = 0,
    as_json: Json = False,
) -> None:
    """Enumerate a small page's layouts, and work out how annealing behaves on it."""
    import numpy as np

    import replate
    from replate._analysis import SMALL_PAGE, TooLarge, analysing, descending, finish
    from replate._model import MAX_ROUNDS, MAX_ROWS, MAX_SEED, check, first_versions
    from replate_server.compiling import prepare

    check.whole(row_step, "--row-step", 1, MAX_ROWS)
    check.whole(rounds, "--rounds", 100, MAX_ROUNDS)
    check.whole(seed, "--seed", 0, MAX_SEED)
    ladder = descending(temperature) if temperature else None
    problem = source.load(corrected=True) if source.name else SMALL_PAGE
    boxes, page = first_versions(problem), problem.page
    names = list(dict.fromkeys(moves or ["classic"]))

    prepare(["analysis"] * (not estimate) + ["annealer"] * (estimate or ladder is None), note)
    # Every move set is checked before any is analysed.
    if estimate:
        options: dict[str, Any] = {"seed": seed, "rounds": rounds, "row_step": row_step}
        runs = [
            replate.estimate(boxes, page, moves=name, temperatures=ladder, **options)
            for name in names
        ]
        reports = (_estimated(name, list(run)) for name, run in zip(names, runs, strict=True))
    else:
        try:
            works = [analysing(boxes, page, name, row_step) for name in names]
        except TooLarge as error:
            raise replate.InputError(f"{error}, or measure it with --estimate") from None
        if ladder is None:
            ends = replate.Annealer(boxes, page, row_step=row_step).temperatures
            ladder = descending(float(f"{t:.2g}") for t in np.geomspace(*ends, _TEMPERATURES))
        reports = (
            _exact(name, finish(work), ladder) for name, work in zip(names, works, strict=True)
        )

    if as_json:
        say_json({"estimates" if estimate else "analyses": list(reports)})
        return
    say(f"A page of {page.columns} x {page.rows} cells. Boxes: {len(boxes):,}.")
    for report in reports:
        say(f"\nMoves: {report['moves']}")
        (_say_estimated if estimate else _say_exact)(report)


def _exact(moves: str, analysis: "Analysis", temperatures: list[float]) -> dict[str, Any]:
    return {
        "moves": moves,
        "states": analysis.states,
        "parts": analysis.parts,
        "diameter": analysis.diameter,
        "barrier": analysis.barrier,
        "minima": [
            {"energy": m.energy, "states": m.states, "depth": m.depth}
            | {"placements": list(map(asdict, m.layout))}
            for m in analysis.minima
        ],
        "temperatures": [
            {
                "temperature": at.temperature,
                "mean_energy": at.mean_energy,
                "specific_heat": at.specific_heat,
                "gap": at.gap,
                "relaxation_time": at.relaxation_time if at.gap else None,
                "distribution": [
                    {"energy": energy, "probability": probability}
                    for energy, probability in at.distribution.items()
                ],
            }
            for at in map(analysis.at, temperatures)
        ],
    }


def _estimated(moves: str, estimates: list["Estimate"]) -> dict[str, Any]:
    return {"moves": moves, "temperatures": list(map(asdict, estimates))}


def _say_exact(report: dict[str, Any]) -> None:
    lowest = report["minima"][0]["energy"]
    traps = sum(minimum["energy"] > lowest for minimum in report["minima"])
    apart = report["parts"] > 1
    parts = f", in {report['parts']:,} parts with no move between them" if apart else ""
    say(f"States: {report['states']:,}{parts}")
    say(f"Diameter in moves: {report['diameter']:,}{', within a part' if apart else ''}")
    say(f"Local minima: {len(report['minima']):,} ({traps:,} above the lowest energy, {lowest:,})")
    say(f"Highest barrier in cells: {report['barrier']:,}\n")
    header = ("temperature", "mean energy", "specific heat", f"P(energy {lowest:,})", "gap")
    rows = [
        (
            f"{row['temperature']:g}",
            f"{row['mean_energy']:.3f}",
            f"{row['specific_heat']:.3f}",
            f"{row['distribution'][0]['probability']:.4f}",
            *_speed(row["gap"]),
        )
        for row in report["temperatures"]
    ]
    say_table((*header, "rounds to relax"), rows, left=0)
    if apart:
        say("A run stays in the part where it starts, so it never reaches these figures.")


def _speed(gap: float | None) -> tuple[str, str]:
    from replate._analysis import RESOLUTION

    if gap is None:
        return f"under {RESOLUTION:.0e}", f"over {1 / RESOLUTION:.0e}"
    if not gap:
        return "0", "never"
    return f"{gap:.3g}", f"{1 / gap:,.0f}" if math.log10(gap) > -7 else f"{1 / gap:.3g}"


def _say_estimated(report: dict[str, Any]) -> None:
    rows = [
        (
            f"{row['temperature']:.4g}",
            f"{row['mean_energy']:.2f}",
            f"{row['error']:.2f}",
            f"{row['specific_heat']:.2f}",
            "yes" if row["settled"] else "no",
        )
        for row in report["temperatures"]
    ]
    say_table(("temperature", "mean energy", "error", "specific heat", "runs agree"), rows, left=0)
