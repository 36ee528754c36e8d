"""Which pages of an edition have gone to plate, and what it costs to change one."""

import math
from collections import Counter
from collections.abc import Sequence

from replate._edition import MadePage, PlateAllowance
from replate._model import Placement, clock
from replate._newsroom.environment import Environment


class Platemaker:
    """Makes one plate at a time. `remade` counts each page's further plates in this edition."""

    def __init__(self, env: Environment) -> None:
        self._env = env
        self._plates: dict[int, frozenset[Placement] | None] = {}  # None until the page is made
        self.remade: Counter[int] = Counter()
        self.total = 0
        self.free_at = -math.inf
        self.needed_by: float | None = math.inf  # None while no plate could be put on the press

    def is_closed(self, number: int) -> bool:
        return number in self._plates

    def close(self, page: MadePage, *, made: bool) -> None:
        self._plates.setdefault(page.number, frozenset(page.boxes) if made else None)

    def reopen(self) -> None:
        """Begin the next edition."""
        self._plates, self.remade = {}, Counter()

    def outdated(self, pages: Sequence[MadePage]) -> list[int]:
        """Return the closed pages that differ from their plates."""
        plates = ((page, self._plates.get(page.number)) for page in pages)
        return [
            p.number for p, plate in plates if plate is not None and plate != frozenset(p.boxes)
        ]

    def allowance(self, pages: Sequence[MadePage], ready: float) -> PlateAllowance:
        """Say how many more closed pages may change, if the first is `ready` at that time."""
        policy, outdated = self._env.policy, self.outdated(pages)
        left: float = 0 if self.needed_by is None else policy.plates - self.remade.total()
        if self.needed_by is not None and policy.plate_minutes:
            left = min(left, (self.needed_by - max(ready, self.free_at)) / policy.plate_minutes)
        closed = {number for number, plate in self._plates.items() if plate is not None}
        return PlateAllowance(
            frozenset(closed - set(outdated)), max(math.floor(left) - len(outdated), 0)
        )

    def remake(self, pages: Sequence[MadePage], *, at_once: int = 0) -> list[int]:
        """Make a new plate of each page that needs one, and return those. Some take no time."""
        outdated, env = self.outdated(pages), self._env
        self._plates = {number: frozenset(pages[number - 1].boxes) for number in self._plates}
        self.remade.update(outdated)
        self.total += len(outdated)
        if outdated:
            minutes = max(len(outdated) - at_once, 0) * env.policy.plate_minutes
            self.free_at = max(self.free_at, env.time) + minutes
            plates = "A new plate is" if len(outdated) == 1 else "New plates are"
            count = f"{self.remade.total()} of this edition's {env.policy.plates}"
            env.tell(
                "plated",
                f"{plates} made for {page_names(outdated)}, by {clock(self.free_at)}: {count}.",
            )
        return outdated


def page_names(numbers: Sequence[int]) -> str:
    """Return "page 2", or "pages 1, 2 and 5"."""
    *others, last = map(str, numbers)
    if len(others) > 7:
        return f"{len(numbers)} pages"
    return f"pages {', '.join(others)} and {last}" if others else f"page {last}"
