"""Which of the stories that have jumped go on, on a page of a first edition."""

from collections.abc import Sequence
from typing import NamedTuple

from replate._edition.draft import EditionDraft, Owed
from replate._model import Article

_CONTINUED = 0.6  # of a page, by continuations that could also wait
_EASY = 0.85  # of a page: what is sure to fit on it
_SQUEEZE = 1.05  # of the room that is left: what is tried whole
_LEAST = 0.4  # of a page, for one that jumps again


class Rest(NamedTuple):
    """A continuation, about the `cells` that it takes here, and whether it `jumps` again."""

    owed: Owed
    cells: float
    jumps: bool = False


def rests_for(draft: EditionDraft, number: int, here: Sequence[Article]) -> list[Rest]:
    """A story goes on as soon as it can, unless that crowds out those that may start `here`."""
    free, final, chosen = draft.free(number), draft.compositor.final, list[Rest]()
    ahead = [
        (owed, [n for n in draft.later_pages(owed.article, owed.start) if n >= number])
        for owed in draft.owed
    ]
    own = sum(draft.needs[article.id] for article in here)
    for owed, pages in sorted(ahead, key=lambda each: len(each[1])):
        if number not in pages:
            continue
        taken, aim = sum(rest.cells for rest in chosen), draft.aims.get(owed.article.id)
        need = aim or draft.compositor.need(owed.article, owed.jump)
        widest = max(map(draft.free, pages))
        is_best = free >= min(widest, need / _EASY)
        has_room = taken + need <= _CONTINUED * free or (is_best and not taken)
        opened = (
            page.number in draft.open_to[owed.article.id] for page in draft.pages[1:] if page.layout
        )
        crowds = not any(opened) and bool(here) and need > _CONTINUED * free
        is_due = len(pages) == 1 and not (draft.whole and taken + min(need, _LEAST * free) > free)
        if final and not taken:  # it would keep a reader searching, or leave this page bare
            is_due |= owed.jump.part > 1 or need > widest or own < _EASY * free
        if is_due or (has_room and not crowds):
            due = sum(draft.needs[a.id] for a in here if draft.pages_for(a)[-1] == number)
            can_jump = final and bool(draft.later_pages(owed.article, number))
            jumps = can_jump and not aim and need > _SQUEEZE * (free - taken)
            chosen.append(
                Rest(owed, max(free - taken - due, _LEAST * free) if jumps else need, jumps)
            )
    return chosen
