"""A story in parts. All are galleys cut from its own, so nothing is measured again."""

import math
from dataclasses import replace
from typing import NamedTuple

from replate._model import Placement, Variant, count_words, look_of, place
from replate._typeset.display_text import DisplayText
from replate._typeset.galley import JUMP, BodyLine, Galley, Stop, remembered
from replate._typeset.language import pointers
from replate._typeset.offers import Offer, setting_of

_BEFORE, _AFTER = 4 * 72, 6 * 72  # points: the least depth of text on either side
_STARTS = 5  # lengths that are offered


class Jump(NamedTuple):
    """Where a text breaks: its galley's key, the lines before the break, and the part after."""

    text: str
    line: int
    part: int = 1


def _pointer(galley: Galley, side: int, page: int) -> str:
    return pointers(galley.language)[side].format(page)


@remembered
def start_of(galley: Galley) -> Galley:
    """Return the start of a text. It stops after any line that ends a word, with one line more."""
    before, after = (math.ceil(depth / galley.style.leading) for depth in (_BEFORE, _AFTER))
    stops, words = [], count_words(galley.text[: galley.start])
    for count, line in enumerate(galley.lines[:-after], 1):
        is_broken = line.fills and line.text.endswith("-")
        words += count_words(line.text) - is_broken if line.end > galley.start else 0
        if count >= before and not is_broken and line.face == "text":  # nor after a subhead
            stops.append(Stop(count + 1, "", min(words, galley.words - 1), JUMP, line.end))
    return replace(galley, key=f"{galley.key} start", stops=stops, worked_out={})


def start_stops(galley: Galley, room: int, room_after: int) -> tuple[Stop, ...]:
    """Return a few starts of at most `room` lines, or more if the rest has only `room_after`."""
    stops = start_of(galley).stops
    enough = [stop for stop in stops if len(galley.lines) - stop.lines <= room_after] or stops[-1:]
    within = [stop for stop in enough if stop.lines <= room] or enough[:1]
    if not within:
        return ()
    ratio = within[0].lines / within[-1].lines
    aims = (within[-1].lines * ratio ** (step / (_STARTS - 1)) for step in range(_STARTS))
    return tuple(dict.fromkeys(min(within, key=lambda s: abs(s.lines - aim)) for aim in aims))


@remembered
def continuation_of(galley: Galley, line: int, from_page: int, part: int) -> Galley:
    """Return the text after so many lines, under the same headline, without byline or picture."""
    first = BodyLine(
        _pointer(galley, 1, from_page), False, False, "italic", galley.lines[line - 1].end
    )
    return replace(
        galley,
        key=f"{galley.key} {line} {from_page} {part}",
        lines=[first, *galley.lines[line:]],
        stops=[s._replace(lines=s.lines - line + 1) for s in galley.stops if s.lines > line + 1],
        display=galley.display | {"byline": DisplayText([], [], 0)},
        artwork=None,
        notes=[],
        worked_out={},
        resumes=line,
        part=part,
    )


def turned_to(box: Placement, page: int) -> Placement:
    """Return the box of a story that jumps, saying on which page that is continued."""
    setting, look = setting_of(box), look_of(box)
    assert setting and look
    galley, designs, turn = setting.galley, setting.offer.designs, _pointer(setting.galley, 0, page)
    if galley.turn == turn:
        return box
    key = f"{galley.key.partition(' to ')[0]} to {page}"
    shapes = [(d.columns, d.rows, d.headline.size, d.art, d.stop) for d in designs]
    offer = Offer(replace(galley, key=key, turn=turn, worked_out={}), designs, shapes)
    name = f"{offer.key}.{setting.number}"
    version = Variant(box.columns, box.rows, name, replace(look, maker=offer))
    return place(box.id, version, box.column, box.row)


def jump_after(box: Placement) -> Jump | None:
    """Say where a story breaks, if it goes on after this box."""
    setting = setting_of(box)
    if not setting or not (design := setting.design) or design.stop.kind != JUMP:
        return None
    galley = setting.galley
    line = design.stop.lines - 1 + max(galley.resumes - 1, 0)
    return Jump(galley.key.partition(" ")[0], line, galley.part + 1)
