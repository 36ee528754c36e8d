"""`replate print`: a finished paper, as a PDF and as a file that can be corrected."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from replate_server.cli.options import FetchPictures, Json, Seed, WeightSettings
from replate_server.cli.source import Source, takes_file
from replate_server.cli.terminal import note, progress_bar, say, say_json, say_table

if TYPE_CHECKING:
    from replate import Newspaper

_MOST_LISTED = 30
_FILE_HELP = (
    "A story list, story, folder, feed or its URL, ninjs, problem file, scenario or kept paper."
)


def _pages_option(help: str) -> typer.models.OptionInfo:
    option: typer.models.OptionInfo = typer.Option(metavar="PAGES", help=help)
    return option


@takes_file(help=_FILE_HELP)
def print_(
    source: Source,
    out: Annotated[Path, typer.Option(help="The PDF to write.")] = Path("paper.pdf"),
    save: Annotated[
        Path | None, typer.Option(metavar="FILE.replate", help="Also keep the paper, in one file.")
    ] = None,
    start: Annotated[
        Path | None,
        typer.Option(
            "--from", metavar="FILE.replate", help="Correct this kept paper, and change little."
        ),
    ] = None,
    lock: Annotated[
        list[str] | None, _pages_option("Let no correction change these, such as 4-8.")
    ] = None,
    unlock: Annotated[
        list[str] | None, _pages_option("Free pages that the kept paper has locked.")
    ] = None,
    only: Annotated[
        list[str] | None, _pages_option("Write only these, such as 1,3-4, or: changed.")
    ] = None,
    weights: WeightSettings = None,
    fetch_pictures: FetchPictures = False,
    seed: Seed = 0,
    as_json: Json = False,
) -> None:
    """Typeset real stories and pictures into a paper, and write it as a PDF.

    Without --pages it has as many pages as run every story whole.
    """
    from replate import InputError, changed_pages, open_paper
    from replate._model import box_fields
    from replate._newspaper import PAPER_ENDING, drawing_of, encode_paper, page_numbers
    from replate._typeset import pdf_of
    from replate._writers import write_atomically
    from replate_server.cli.kept_paper import made_from, pages_named, relocked, reopened
    from replate_server.cli.output import check_out

    check_out(out, (".pdf",), source.name)
    if save:
        check_out(save, (PAPER_ENDING,))
    is_changed = [text.strip().lower() for text in only or ()] == ["changed"]
    if is_changed and not start:
        raise InputError("--only changed needs --from, with the paper to compare this one with")
    wanted = None if not only or is_changed else pages_named(only, "--only")
    locks = partial(
        relocked, lock=pages_named(lock, "--lock"), unlock=pages_named(unlock, "--unlock")
    )
    replaces = save and save.exists() and not start and not source.is_kept
    kept = locks(open_paper(start)) if start else None
    with progress_bar() as report:
        if source.is_kept and not kept:
            paper = reopened(source, reshaped=bool(weights or seed or fetch_pictures))
        else:
            paper = made_from(source, kept, weights or (), seed, fetch_pictures, report)
        paper = paper if kept else locks(paper)
        changed = changed_pages(kept, paper) if kept else None
        wanted = changed if is_changed else wanted and page_numbers(wanted, "--only", paper)
        placing = partial(report, "Placing pictures")
        files = {} if wanted == [] else {out: pdf_of(drawing_of(paper, wanted), placing)}
        files |= {save: encode_paper(paper)} if save else {}
    for path, data in files.items():  # the PDF first, or its changes could no longer be found
        write_atomically(path, data)
    for text in paper.notes:
        note(f"note: {text}")
    if as_json:
        document = {
            "pages": paper.pages,
            "placements": list(map(box_fields, paper.layout)),
            "left_out": list(paper.left_out),
            "reasons": paper.left_out,
            "stories": [story._asdict() for story in paper.stories],
            "fill": paper.fill,
        }
        say_json(document if changed is None else document | {"changed_pages": changed})
    else:
        _tell(paper)
    if kept and changed is not None:
        _tell_changes(kept, paper, changed)
    for path in files:
        note(f"Wrote {path}" + (f", with {_named(wanted)}" if wanted and path == out else ""))
    if out not in files:
        note(f"{out} is not written" + (": the one that is there is older" if out.exists() else ""))
    if replaces:
        note(f"{save} had an earlier paper, which is replaced: --from {save} would correct it")
    if (lock or unlock) and not save:
        note("The locks are not kept, as there is no --save")
    if start and changed and not save:
        note(f"{start} is as it was: --save {start} keeps the corrections")


def _named(numbers: list[int]) -> str:
    *others, last = map(str, numbers)
    return f"pages {', '.join(others)} and {last}" if others else f"page {last}"


def _tell_changes(kept: "Newspaper", paper: "Newspaper", changed: list[int]) -> None:
    told = [f"Changed: {_named(changed)}." if changed else "No page has changed."]
    if paper.pages != kept.pages:
        told.append(f"The paper had {kept.pages} pages, and now has {paper.pages}.")
    if paper.locked:
        told.append(f"Locked: {_named(list(paper.locked))}.")
    note(" ".join(told))


def _tell(paper: "Newspaper") -> None:
    headlines = {article.id: article.headline[:60] for article in paper.problem.articles}
    layout, stories = paper.layout, paper.stories
    boxes = {box.id: box for box in layout if not box.part}
    lines = (
        (
            story.id,
            headlines[story.id],
            ", ".join(str(box.page) for box in layout if box.id == story.id),
            f"{boxes[story.id].columns} x {boxes[story.id].rows}",
            f"{story.words_set:,}" + (f" of {story.words:,}" if story.ends else ""),
            "yes" if story.picture else "",
        )
        for story in stories
    )
    say_table(("Story", "Headline", "Page", "Size", "Words", "Picture"), lines, left=2)
    if paper.left_out:
        say("\nLeft out:")
        for id in list(paper.left_out)[:_MOST_LISTED]:
            say(f"  {id}  {headlines[id]}")
        if len(paper.left_out) > _MOST_LISTED:
            say(f"  and {len(paper.left_out) - _MOST_LISTED:,} more, which --json lists")
    counts = f"{len(stories)} set, {len(paper.left_out):,} left out"
    pages = f"{paper.pages} pages" if paper.pages > 1 else "the page"
    say(f"\n{counts}, {paper.fill:.1%} of {pages} filled.")
