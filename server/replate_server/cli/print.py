"""`replate print`: a finished paper, as a PDF."""

from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from replate_server.cli.options import FetchPictures, Json, Seed, WeightSettings
from replate_server.cli.source import Source, takes_file
from replate_server.cli.terminal import note, progress_bar, say, say_json, say_table

if TYPE_CHECKING:
    from replate import Problem
    from replate._printing import PrintedPaper

_MOST_LISTED = 30


@takes_file()
def print_(
    source: Source,
    out: Annotated[Path, typer.Option(help="The PDF to write.")] = Path("paper.pdf"),
    weights: WeightSettings = None,
    fetch_pictures: FetchPictures = False,
    seed: Seed = 0,
    as_json: Json = False,
) -> None:
    """Typeset real stories and pictures into a paper, and write it as a PDF.

    Without --pages it has the fewest pages that run every story whole.
    """
    from replate._model import box_fields, parse_weights
    from replate._printing import make_paper, warnings_of
    from replate._readers import PrintOptions
    from replate._typeset import pdf_of
    from replate._writers import write_atomically
    from replate_server.cli.output import check_out
    from replate_server.compiling import SOLVER, prepare

    check_out(out, (".pdf",), source.name)
    rules = parse_weights(weights or ())
    source = Source(source.name, PrintOptions(**asdict(source.options)))
    problem = source.load(corrected=True, fetch_pictures=fetch_pictures)
    prepare(SOLVER, note)
    with progress_bar() as report:
        paper = make_paper(
            problem, pages=source.options.pages, weights=rules, seed=seed, report=report
        )
        pdf = pdf_of(*paper.sheets, report=partial(report, "Placing pictures"))
    write_atomically(out, pdf)
    for text in warnings_of(paper):
        note(f"note: {text}")
    if as_json:
        say_json(
            {
                "pages": len(paper.sheets),
                "placements": list(map(box_fields, paper.layout)),
                "left_out": list(paper.left_out),
                "reasons": paper.left_out,
                "stories": [asdict(story) for story in paper.stories],
                "fill": paper.fill,
            }
        )
    else:
        _tell(problem, paper)
    note(f"Wrote {out}")


def _tell(problem: "Problem", paper: "PrintedPaper") -> None:
    headlines = {article.id: article.headline[:60] for article in problem.articles}
    boxes = {box.id: box for box in paper.layout if not box.part}
    jumps = {box.id: f", {box.page}" for box in paper.layout if box.part}
    lines = (
        (
            story.id,
            headlines[story.id],
            f"{boxes[story.id].page}{jumps.get(story.id, '')}",
            f"{boxes[story.id].columns} x {boxes[story.id].rows}",
            f"{story.words_set:,}" + f" of {story.words:,}" * bool(story.ends),
            "yes" * story.picture,
        )
        for story in paper.stories
    )
    say_table(("Story", "Headline", "Page", "Size", "Words", "Picture"), lines, left=2)
    if paper.left_out:
        say("\nLeft out:")
        for id in list(paper.left_out)[:_MOST_LISTED]:
            say(f"  {id}  {headlines[id]}")
        if len(paper.left_out) > _MOST_LISTED:
            say(f"  and {len(paper.left_out) - _MOST_LISTED:,} more, which --json lists")
    counts = f"{len(paper.stories)} set, {len(paper.left_out):,} left out"
    pages = f"{len(paper.sheets)} pages" if paper.sheets[1:] else "the page"
    say(f"\n{counts}, {paper.fill:.1%} of {pages} filled.")
