"""The files that any room can make, whatever its view."""

from itertools import chain, repeat
from pathlib import PurePath

from replate import InputError, NoLegalPage, Placement
from replate._model import MAX_ARTICLES, LabelledLayout, Layout, check, checked_layout
from replate._newspaper import PAPER_ENDING, can_go_to_press, drawing_of, encode_paper, newspaper_of
from replate._typeset import pdf_of
from replate._writers import encode_layouts
from replate_server.limits import MOST_PRINTED_PAGES
from replate_server.protocol import Download
from replate_server.recording.html_page import document
from replate_server.recording.tape import Tape
from replate_server.rooms import STEPPING, TICK, PaperOrder, RoomSnapshot, replay

_STEP_TICKS = 20  # pauses are left out, so a single step is given time of its own
_LONGEST_SEQUEL = 10 * 60  # seconds, as a held temperature or a large tree has no end


def export(name: str, snapshot: RoomSnapshot, layout: Layout | None = None) -> bytes:
    """Make one of the room's `EXPORTS`. The page has `layout`, or else the present one."""
    suffix = PurePath(name).suffix
    if suffix == ".html":
        return document(_tape(snapshot, to_the_end=name == "whole-run.html"))
    if layout is None:
        layout = snapshot.layout
    check.several(layout, "boxes in the layout", Placement, MAX_ARTICLES)
    layout = checked_layout(layout, "layout", snapshot.problem.page, len(snapshot.problem.pages))
    labelled = LabelledLayout(layout, articles=snapshot.articles)
    return encode_layouts(suffix, snapshot.problem, [labelled])


def printed(name: str, order: PaperOrder, shown: Layout | None = None) -> Download:
    """Make a file of the paper that is `shown`, or else the room's own, or else of a new one."""
    problem, notes = order.problem, list[str]()
    if shown is not None:
        check.several(shown, "boxes in the layout", Placement, MAX_ARTICLES)
        shown = checked_layout(shown, "layout", problem.page, len(problem.pages))
    articles = *problem.articles, *order.articles
    if order.layout:
        layout = shown if shown and can_go_to_press(shown, articles) else order.layout
        paper = newspaper_of(problem, layout, order.articles, order.edition)
        if shown and layout is not shown:
            notes.append(
                "a page on the screen is still being remade, so this has the last whole paper"
            )
    else:
        from replate._printing import print_run  # it loads the compiler

        try:
            paper = print_run(problem, most=MOST_PRINTED_PAGES)
        except NoLegalPage as error:
            raise InputError(str(error)) from None
    data = encode_paper(paper) if name.endswith(PAPER_ENDING) else pdf_of(drawing_of(paper))
    return Download(name, data, [*notes, *paper.notes])


def _tape(snapshot: RoomSnapshot, *, to_the_end: bool) -> Tape:
    tape = Tape()
    sequel = round(_LONGEST_SEQUEL / TICK) if to_the_end else 0
    # `replay` yields the start first, and then the room after each call.
    calls = chain([None], snapshot.journal, repeat(None, sequel))
    for call, room in zip(calls, replay(snapshot), strict=False):
        update = room.publish()
        if not tape.add(update.state, update.frame, _STEP_TICKS if call is STEPPING else 1):
            return tape
    if not to_the_end:
        # Work that was done during a pause, such as a contact sheet, is in no journal.
        tape.add(snapshot.state, snapshot.frame)
    return tape
