"""Sets an article's present text in the frames that it has in a kept paper."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from replate._model import Article, Placement, Version, place
from replate._newspaper import Frame
from replate._typeset import (
    Compositor,
    Jump,
    Role,
    continuation_of,
    jump_after,
    redesigned,
    set_in,
    setting_of,
    start_of,
    turned_to,
)

_LANDMARK = 30  # characters, by which a place in a text is found again


class Part(NamedTuple):
    """A box, whether its text `fits` it, and the jump that it `follows`."""

    box: Placement
    fits: bool = True
    follows: Jump | None = None

    def looks_like(self, frame: Frame) -> bool:
        setting = setting_of(self.box)
        return self.fits and setting is not None and setting.block == frame.block


def reframed(
    article: Article,
    frames: Sequence[tuple[int, Frame]],
    compositor: Compositor,
    before: str | None,
    *,
    retitled: bool,
) -> list[Part] | None:
    """Return a part for each frame and its page, or None if the text cannot be so divided.

    `before` is the text that the frames were made for, if that was another. Each part then ends
    where the same words follow, so that an edit to one part leaves the others alone.
    """
    whole = compositor.flowing(article)
    if not whole:
        return _at_its_size(article, *frames[0], compositor)
    parts, galley, jump = [], whole, None
    for (number, frame), following in zip(frames, [*frames[1:], None], strict=True):
        if not frame.text:
            return None
        end = frame.text.end if before is None else _found_again(frame.text.end, before, whole.text)
        own = start_of(galley) if following else galley
        if not own.stops:
            return None
        stop = min(own.stops, key=lambda stop: abs(stop.end - end))
        stop = stop if following or frame.text.ends else own.stops[-1]
        size = Version(frame.columns, frame.rows)
        design, fits = redesigned(own, frame.text.choices, size, stop, retitled=retitled)
        box = set_in(article.id, own, design, frame.column, frame.row)
        parts.append(Part(turned_to(box, following[0]) if following else box, fits, jump))
        if following and (jump := jump_after(box)):
            galley = continuation_of(whole, jump.line, number, jump.part)
    return parts


def _at_its_size(
    article: Article, number: int, frame: Frame, compositor: Compositor
) -> list[Part] | None:
    area = compositor.page.area
    leads = number if frame.text and frame.text.choices.headline_face == "banner" else 0
    sized = compositor.sized(article, Role(area, area, leads=leads))
    for version in sized.versions if sized else ():
        if (version.columns, version.rows) == (frame.columns, frame.rows):
            return [Part(place(article.id, version, frame.column, frame.row))]
    return None


def _found_again(at: int, before: str, after: str) -> int:
    """Return the place in a text that matches one in its earlier wording."""
    shifted = at + len(after) - len(before)
    for words, offset, near in (
        (before[at : at + _LANDMARK], 0, shifted),
        (before[max(at - _LANDMARK, 0) : at], min(at, _LANDMARK), at),
    ):
        places = [found.start() + offset for found in re.finditer(re.escape(words), after)]
        if words and places:
            return min(places, key=lambda place: min(abs(place - near), abs(place - at)))
    return round(at * len(after) / (len(before) or 1))
