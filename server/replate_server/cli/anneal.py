"""`replate anneal`: place one selection, any number of times."""

from dataclasses import asdict
from typing import Annotated

import typer

from replate_server.cli.fitting import Fit, FitRows, told
from replate_server.cli.options import Json, Out
from replate_server.cli.source import Source, takes_file
from replate_server.cli.terminal import note, say, say_json, say_table

MAX_RUNS = 10_000


@takes_file()
def anneal(
    source: Source,
    method: Annotated[
        str,
        typer.Option(
            metavar="anneal|restarts|tempering|FILE.py",
            help="Annealing, or a rival on the same rounds, which stops once no overlap is left.",
        ),
    ] = "anneal",
    moves: Annotated[
        str,
        typer.Option(
            help="classic, tuned, or any of local, jump, swap, snap and flip, joined by +. "
            "All but classic stop once no overlap is left."
        ),
    ] = "classic",
    schedule: Annotated[
        str, typer.Option(help="exponential, linear, logarithmic, constant or quench.")
    ] = "exponential",
    heat: Annotated[
        str | None,
        typer.Option(
            metavar="hot|warm|T", help="The temperature to start at. By default the moves choose."
        ),
    ] = None,
    rounds: Annotated[int, typer.Option(help="The moves proposed in one run.")] = 500_000,
    runs: Annotated[int, typer.Option(help="How many times to anneal.")] = 1,
    seed: Annotated[int, typer.Option(help="The first run's seed; the next runs count on.")] = 0,
    row_step: Annotated[int, typer.Option(help="Begin boxes only on multiples of this row.")] = 1,
    fit: Fit = False,
    fit_rows: FitRows = 3,
    out: Out = None,
    as_json: Json = False,
) -> None:
    """Place each article's first version by annealing, and report E, S and S + E for each run."""
    import replate
    from replate._annealer import (
        RIVALS,
        SCHEDULES,
        Verdict,
        classic_groups,
        mix_of,
        run_groups,
        summary,
    )
    from replate._model import MAX_ROUNDS, MAX_ROWS, MAX_SEED, check, cores, first_versions, overlap
    from replate_server.cli.methods import starter_of
    from replate_server.cli.output import writer
    from replate_server.compiling import prepare

    mix_of(moves)
    check.one_of(schedule, "--schedule", SCHEDULES)
    check.whole(rounds, "--rounds", 0, MAX_ROUNDS)
    check.whole(runs, "--runs", 1, MAX_RUNS)
    check.whole(seed, "--seed", 0, MAX_SEED)
    check.whole(row_step, "--row-step", 1, MAX_ROWS)
    start = starter_of(method, moves, schedule, heat, rounds, row_step)
    write = writer(out, source.name)
    problem = source.load(corrected=True)
    boxes, page = first_versions(problem), problem.page
    if (area := sum(box.area for box in boxes)) > page.area:
        note(
            f"The boxes cover {area / page.area:.0%} of the page, so some must overlap. "
            "`replate solve` also chooses which articles to run."
        )

    seeds = [(seed + run) % (MAX_SEED + 1) for run in range(runs)]
    classic, is_own = (method, moves) == ("anneal", "classic"), method.lower().endswith(".py")
    threads = 1 if is_own else cores()  # a user's method is given a time to answer in
    groups = classic_groups(seeds, len(boxes), threads) if classic else [[each] for each in seeds]
    parts = ["own method"] if is_own else ["annealer"]
    parts += ["lockstep"] * (len(groups) < runs) + [method] * (method in RIVALS)
    prepare(parts, note)
    results = run_groups(lambda s: start(boxes, page, seed=s), groups, threads, classic=classic)

    verdicts, rows, changes = [], [], []
    for run, result in enumerate(results):
        verdict = Verdict(result.layout, result.energy, page)
        if fit:
            fitted = replate.copyfit(problem, verdict.layout, rows=fit_rows)
            verdict = Verdict(fitted.layout, overlap(fitted.layout), page)
            changes.append(fitted.changes)
        verdicts.append(verdict)
        figures = (verdict.overlap, verdict.e, verdict.s, verdict.s + verdict.e)
        rows.append((run + 1, seeds[run], *figures, result.rounds, result.seconds))

    header = ("run", "seed", "overlap", "E %", "S %", "S + E %", "rounds", "seconds")
    if as_json:
        keys = ("seed", "overlap", "e", "s", "value", "rounds", "seconds")
        entries = [
            dict(zip(keys, row[1:], strict=True))
            | {"acceptable": verdict.acceptable, "placements": list(map(asdict, verdict.layout))}
            for row, verdict in zip(rows, verdicts, strict=True)
        ]
        for entry, made in zip(entries, changes, strict=False):
            entry["changes"] = list(map(asdict, made))
        say_json({"runs": entries})
    else:
        forms = ("d", "d", ",", ".2f", ".2f", ".2f", ",", ".3f")
        say_table(header, (list(map(format, row, forms)) for row in rows), left=0)
        for run, made in enumerate(changes, 1):
            if made:
                say("\n  ".join([f"\nCopyfitting, run {run}:", *told(made)]))
        say(f"\n{summary(verdicts)}")
    layouts = [verdict.labelled(f"Run {run}") for run, verdict in enumerate(verdicts, 1)]
    write(problem, layouts, (header, rows))
