"""`replate solve`: select and place articles, without overlap."""

import time
from dataclasses import asdict, replace
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from replate_server.cli.fitting import Fit, FitRows, told
from replate_server.cli.options import Json, Out, Seed, WeightSettings
from replate_server.cli.source import Source, takes_file
from replate_server.cli.terminal import note, say, say_json, say_table

if TYPE_CHECKING:
    from replate import Problem, Solution
    from replate._model import Layout


@takes_file()
def solve(
    source: Source,
    rules: Annotated[
        Literal["editorial", "none"],
        typer.Option(help="With none, page priority alone counts, however the page looks."),
    ] = "editorial",
    weights: WeightSettings = None,
    time_limit: Annotated[
        float | None, typer.Option(help="Stop after so many seconds, or sooner with a proof.")
    ] = None,
    rounds: Annotated[
        int | None, typer.Option(help="Stop after so much work. [5,000,000, or 4,000,000 a page]")
    ] = None,
    seed: Seed = 0,
    fit: Fit = False,
    fit_rows: FitRows = 3,
    as_json: Json = False,
    out: Out = None,
) -> None:
    """Find the best page, or paper of several pages, without overlap."""
    import replate
    from replate._edition import solve_typeset
    from replate._model import ONE_PAGE, LabelledLayout, box_fields, overlap, parse_weights
    from replate._typeset import cut_of
    from replate_server.cli.output import writer
    from replate_server.compiling import SOLVER, prepare

    write = writer(out, source.name, prints=True)
    if weights and rules == "none":
        raise replate.InputError("--weight needs the editorial rules, and not --rules none")
    given = source.load(corrected=True)
    scoring = parse_weights(weights) if weights else rules
    problem, search = solve_typeset(given, scoring, seed, rounds, time_limit)
    prepare([*SOLVER, *["editions"] * (problem.pages != ONE_PAGE)], note)
    began = time.perf_counter()
    best, bound, seconds_to_best = None, 0.0, 0.0
    try:
        for progress in search:
            bound = progress.bound
            if progress.best is not best:
                best, seconds_to_best = progress.best, time.perf_counter() - began
    except KeyboardInterrupt:
        if best is None:
            raise
        note("Interrupted. This is the best page so far.")
    seconds = time.perf_counter() - began
    assert best is not None  # the search raises NoLegalPage otherwise
    fitted = replate.copyfit(problem, best.layout, rows=fit_rows) if fit else None
    layout = fitted.layout if fitted else best.layout
    placed = {box.id for box in layout}
    best = replace(best, left_out=tuple(a.id for a in given.articles if a.id not in placed))
    cuts = {box.id: cut for box in best.layout if (cut := cut_of(box))}
    for id, (kept, words) in cuts.items():
        note(f"note: {id!r} is cut to {kept:,} of {words:,} words")
    if withdrawn := [a for a in given.articles if a.withdrawn is not None and a.id in placed]:
        titles = ", ".join(f"“{article.headline or article.id}”" for article in withdrawn)
        note(
            f"note: placed although withdrawn, as solve has no clock: {titles}. "
            "replate print leaves out what is withdrawn"
        )
    if as_json:
        say_json(
            {
                "pages": len(problem.pages),
                "placements": list(map(box_fields, layout)),
                "left_out": best.left_out,
                "overlap": overlap(layout),
                "priority": best.priority,
                "bound": bound,
                "terms": best.terms,
                "seconds": seconds,
                "seconds_to_best": seconds_to_best,
            }
            | ({"changes": [asdict(change) for change in fitted.changes]} if fitted else {})
        )
    else:
        _tell(problem, best, layout, bound)
        if fitted:
            say("\n  ".join(["Copyfitting:", *(told(fitted.changes) or ["nothing was changed"])]))
        say(f"Found after {seconds_to_best:.3f} s of {seconds:.3f} s.")
    write(problem, [LabelledLayout(layout)])


def _tell(problem: "Problem", best: "Solution", layout: "Layout", bound: float) -> None:
    articles = {article.id: article for article in problem.articles}
    pages, lines = len(problem.pages), []
    for box in sorted(layout, key=lambda box: (box.page, box.row, box.column)):
        article, size = articles[box.id], f"{box.columns} x {box.rows}"
        story = (
            box.id,
            "(continued)" if box.part else article.headline[:60],
            f"{article.priority:g}",
        )
        lines.append((*story, *[box.page] * (pages > 1), box.column, box.row, size))
    header = "Article", "Headline", "Priority", *["Page"] * (pages > 1), "Column", "Row", "Size"
    say_table(header, lines, left=2)
    fill = sum(box.area for box in layout) / problem.page.area / pages
    counts = f"{sum(not box.part for box in layout)} placed, {len(best.left_out)} left out"
    say(f"\n{counts}, {fill:.1%} of {f'{pages} pages' if pages > 1 else 'the page'} filled.")
    short = 1 - best.priority / bound if bound else 0
    verdict = "the most possible" if short < 1e-9 else f"within {short:.2%} of the most possible"
    say(f"Page priority {best.priority:,.10g}: {verdict}.")
    if best.terms:
        scores = ", ".join(
            f"{name.replace('_', ' ')} {score:.2g}" for name, score in best.terms.items()
        )
        say(f"Editorial scores, where 0 is perfect: {scores}.")
