"""One page of an edition, once it is made."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

from replate._model import Article, Layout, Placement, on_page, variant_of, version_of, worth_of
from replate._typeset import Jump, jump_after, turned_to


@dataclass(frozen=True, eq=False)
class MadePage:
    """`layout` is that of a single page, and `articles` have the versions that it is made from.

    `rests` has the stories that are continued here. Those that have `outgrown` their boxes cannot
    be printed until the page is remade.
    """

    number: int
    layout: Layout = ()
    articles: Mapping[str, Article] = field(default_factory=dict)
    rests: Mapping[str, Jump] = field(default_factory=dict)
    lead: str | None = None
    outgrown: frozenset[str] = frozenset()

    @cached_property
    def boxes(self) -> Layout:
        """Its layout as part of the whole paper."""
        return tuple(on_page(box, self.number, self.part_of(box.id)) for box in self.layout)

    @cached_property
    def jumps(self) -> dict[str, Jump]:
        """The stories that go on from here to another page."""
        return {box.id: jump for box in self.layout if (jump := jump_after(box))}

    @property
    def stories(self) -> Iterator[str]:
        """The ids of all that starts here."""
        return (box.id for box in self.layout if box.id not in self.rests)

    def part_of(self, id: str) -> int:
        return self.rests[id].part if id in self.rests else 0

    def box(self, id: str) -> Placement:
        return next(box for box in self.layout if box.id == id)

    def is_current(self, article: Article) -> bool:
        """Say whether an article that starts here has the text and a size that it has now."""
        old = self.articles[article.id]
        if (old.headline, old.body, old.words) != (article.headline, article.body, article.words):
            return False
        if variant_of(self.box(article.id)):
            return article.id not in self.outgrown
        return set(old.versions) <= set(article.versions)

    def priority(self, priorities: Mapping[str, float]) -> float:
        return sum(priorities[b.id] * worth_of(b, self.articles[b.id]) for b in self.layout)

    def with_layout(self, layout: Layout) -> Self:
        """Return the page with these boxes, whose versions need not have been on offer."""
        articles = {box.id: self.articles[box.id] for box in layout}
        for box in layout:
            if (version := version_of(box)) not in articles[box.id].versions:
                articles[box.id] = replace(articles[box.id], versions=(version,))
        return replace(
            self,
            layout=layout,
            articles=articles,
            rests={id: jump for id, jump in self.rests.items() if id in articles},
            lead=self.lead if self.lead in articles else None,
            outgrown=self.outgrown.intersection(articles),
        )

    def without(self, id: str) -> Self:
        if id not in self.articles:
            return self
        return self.with_layout(tuple(box for box in self.layout if box.id != id))

    def pointing(self, id: str, page: int) -> Self:
        """Return the page on which a story says where it is continued."""
        return self.with_layout(tuple(turned_to(b, page) if b.id == id else b for b in self.layout))
