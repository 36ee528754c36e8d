"""The books that are kept while news spreads through a paper."""

from collections.abc import Mapping, Set
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self

from replate._edition.draft import EditionDraft


class PlateAllowance(NamedTuple):
    """The `closed` pages that still match their plates, and how many of those may change."""

    closed: frozenset[int] = frozenset()
    left: int = 0


class News(NamedTuple):
    """What is new to a made paper.

    `stories` are new or changed, each with whether it is worth a plate. `stale` pages have to be
    remade. If it `replans`, the end of the paper is made anew for whatever finds no page.
    """

    stories: Mapping[str, bool]
    stale: Set[int] = frozenset()
    plates: PlateAllowance = PlateAllowance()
    replans: bool = False


@dataclass
class RippleState:
    """`news` has the stories that are yet to be weighed, each with whether it is worth a plate.

    Pages are `stale` if they have to be remade, `touched` once they have changed or are sure to,
    and `tried` once they have been remade.
    """

    draft: EditionDraft
    plates: PlateAllowance
    editorial: bool
    news: dict[str, bool]
    stale: set[int]
    touched: set[int]
    tried: set[int] = field(default_factory=set)
    displaced: set[str] = field(default_factory=set)
    insisted: set[tuple[str, int]] = field(
        default_factory=set
    )  # stories, and pages that were asked

    def fork(self) -> Self:
        """Return a copy in which to try something."""
        sets = {
            name: getattr(self, name).copy() for name in ("news", "stale", "touched", "displaced")
        }
        return replace(self, **sets)

    def affords(self, pages: set[int], worth_a_plate: bool) -> bool:
        """Say whether these pages may change too."""
        new, spent = (pages - self.touched) & self.plates.closed, self.touched & self.plates.closed
        return not new or (worth_a_plate and len(spent | new) <= self.plates.left)

    def claim(self, pages: set[int], worth_a_plate: bool) -> bool:
        """Set plates aside for `pages`, if there are enough."""
        if affordable := self.affords(pages, worth_a_plate):
            self.touched |= pages
        return affordable

    def displace(self, id: str, worth_a_plate: bool) -> None:
        self.news[id] = worth_a_plate
        self.displaced.add(id)
