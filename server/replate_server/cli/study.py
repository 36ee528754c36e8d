"""`replate study`: many evenings over a grid of settings."""

from contextlib import closing
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from replate_server.cli.options import Json, Seed, Settings
from replate_server.cli.source import Source, takes_file
from replate_server.cli.terminal import note, say, say_json, say_table

if TYPE_CHECKING:
    from replate._model import Value
    from replate._study import Interval, Plan, Rows, Summary

_VARY = "A setting and its values, such as editors=1,2,3. Repeat it for a grid. [the four policies]"
_OUT = "The CSV file. If it holds part of this study, the study resumes."
_MOST_ACROSS = 8  # measures in one table
_COLUMNS = {
    "share_of_hindsight": "% of hindsight",
    "urgent_missed": "Urgent missed",
    "minutes_to_page": "Minutes to page",
    "pages_moved": "Pages moved",
    "reselections": "Re-selections",
    "replates": "Replates",
    "plates_remade": "Plates remade",
    "pages_changed": "Pages changed",
    "desk_busy": "% desk busy",
    "minutes_in_queue": "Minutes queued",
}


@takes_file("election")
def study(
    source: Source,
    vary: Annotated[list[str] | None, typer.Option(metavar="NAME=A,B,...", help=_VARY)] = None,
    settings: Settings = None,
    evenings: Annotated[int, typer.Option(help="Evenings for each set-up.")] = 20,
    seed: Seed = 0,
    out: Annotated[Path, typer.Option(help=_OUT)] = Path("study.csv"),
    chart: Annotated[Path | None, typer.Option(help="The SVG chart. [beside the CSV file]")] = None,
    workers: Annotated[int | None, typer.Option(help="Processes. [one for each core]")] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler.")
    ] = None,
    json: Json = False,
) -> None:
    """Compare policies or settings over many evenings, with the same arrivals for each."""
    from replate import InputError, Policy
    from replate._model import check, cores, parse_setting, with_settings
    from replate._readers import set_up
    from replate._scenarios import outline
    from replate._study import MAX_WORKERS, Plan, Rows, draw_study, summarise
    from replate._writers import write_atomically
    from replate_server.cli.output import check_out

    check_out(out, (".csv",), source.name)
    chart = chart or out.with_suffix(".svg")
    check_out(chart, (".svg",), source.name)
    if workers is not None and scheduler is not None:
        raise InputError("give --workers or --scheduler, not both")
    workers = check.whole(cores() if workers is None else workers, "workers", 1, MAX_WORKERS)
    fixed, grid = dict(map(parse_setting, settings or ())), _grid(vary)
    for name in fixed.keys() & grid.keys():
        raise InputError(f"{name} is both set and varied; name what to vary with --vary")
    problem = with_settings(source.load(), fixed)
    plan = Plan(problem, grid, evenings, seed)
    if problem.wire is None:
        note("note: the problem has no wire, so every evening has the same arrivals")
    method = (problem.policy or Policy()).method
    bare = set_up(outline(source.scenario), source.options) if source.scenario else None
    rows = Rows(out, plan, insists="method" in fixed or method != Policy().method, outline=bare)
    if plan.measured and not rows.plan.measured:
        note(f"note: {out} was begun with guessed sizes of stories, and goes on with them")
    if (plan := rows.plan).problem.policy and plan.problem.policy.method != method:
        note(f"note: {out} was begun with method={plan.problem.policy.method}, and goes on with it")

    _run(plan, rows, workers, scheduler, out)
    rows.tidy()
    summaries = summarise(plan, rows.results)
    write_atomically(
        chart, draw_study(summaries, problem.title or Path(source.name).name, evenings)
    )
    note(f"Wrote {out} and {chart}")
    if json:
        set_ups = [asdict(summary) | {"set_up": dict(summary.set_up)} for summary in summaries]
        say_json({"evenings": evenings, "seed": seed, "set_ups": set_ups})
    else:
        _tell(summaries, evenings)


def _grid(vary: list[str] | None) -> "dict[str, list[Value]]":
    from replate._model import POLICIES, parse_value, split_setting

    grid: dict[str, list[Value]] = {}
    for name, values in map(split_setting, vary or ()):
        grid.setdefault(name, []).extend(map(parse_value, values.split(",")))
    return grid or {"reselect": list(POLICIES)}


def _run(plan: "Plan", rows: "Rows", workers: int, scheduler: str | None, out: Path) -> None:
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    from replate._study import on_cluster, on_cores
    from replate_server.compiling import parts_of_evening, prepare

    trials = [trial for trial in plan.trials if trial not in rows.results]
    total, had = len(plan.trials), len(plan.trials) - len(trials)
    if had:
        note(f"Resuming: {out} holds {had:,} of the {total:,} evenings.")
    if not trials:
        return
    if scheduler is None:
        prepare(parts_of_evening(plan.problem), note)  # once here, rather than in every worker
        results = on_cores(plan, trials, workers)
    else:
        results = on_cluster(plan, trials, scheduler, note)
    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    try:
        with closing(results), Progress(*columns, console=Console(stderr=True)) as bar:
            task = bar.add_task("Evenings", total=total, completed=had)
            for trial, measures in results:
                rows.add(trial, measures)
                bar.advance(task)
    except KeyboardInterrupt:
        note(f"Interrupted. {out} holds every finished evening, and the same command resumes.")
        raise typer.Exit(130) from None


def _tell(summaries: "list[Summary]", evenings: int) -> None:
    from replate._newsroom import SHARES
    from replate._study import CONFIDENCE, label

    names = [name for name in _COLUMNS if any(name in summary.means for summary in summaries)]

    def cell(name: str, interval: "Interval | None", sign: str) -> str:
        if interval is None:
            return "-"
        scale, places = (100, 1) if name in SHARES else (1, 1 if abs(interval.mean) >= 10 else 2)
        margin = "" if interval.margin is None else f" ±{scale * interval.margin:,.{places}f}"
        return f"{scale * interval.mean:{sign},.{places}f}{margin}"

    def table(rows: "list[tuple[Summary, dict[str, Interval]]]", sign: str) -> None:
        half = len(names) // 2
        for some in [names] if len(names) <= _MOST_ACROSS else [names[:half], names[half:]]:
            if some[0] != names[0]:
                say("")
            say_table(
                ("Set-up", *(_COLUMNS[name] for name in some)),
                ((label(s.set_up), *(cell(n, row.get(n), sign) for n in some)) for s, row in rows),
            )

    say(f"Means of {evenings:,} evenings, with {CONFIDENCE:.0%} confidence intervals\n")
    table([(summary, summary.means) for summary in summaries], "")
    if len(summaries) > 1:
        say(f"\nDifferences from {label(summaries[0].set_up)}, evening by evening\n")
        table([(summary, summary.differences) for summary in summaries[1:]], "+")
