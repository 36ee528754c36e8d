"""An edition as the edition solver takes it: every article has its versions, whatever its page."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Self

from replate._edition.draft import EditionDraft, Pages
from replate._edition.made_page import MadePage
from replate._model import (
    MAX_VERSIONS,
    Article,
    Layout,
    Pin,
    Weights,
    is_story,
    version_of,
)
from replate._solver import EditionState, Entry
from replate._typeset import Role


@dataclass
class FixedEdition:
    """Each part of a story that jumps is an entry of its own."""

    draft: EditionDraft
    start: list[Layout]
    leads: list[str | None]
    entries: list[Entry] = field(default_factory=list)

    @classmethod
    def from_layout(cls, draft: EditionDraft, layout: Layout, *, editorial: bool) -> Self:
        """Take the boxes of `layout` that are on a page which they may have."""
        fixed = cls(draft, [() for _ in draft.pages], [None for _ in draft.pages])
        boxes = {box.id: box for box in layout}
        for article in draft.articles.values():
            pages, box = draft.pages_for(article), boxes.get(article.id)
            if box and box.page in pages:
                fixed.start[box.page - 1] += (box,)
                if editorial and is_story(article):
                    fixed.leads[box.page - 1] = fixed.leads[box.page - 1] or article.id
                elif editorial and not article.pin:  # furniture stays where it was put
                    pin, pages = Pin(box.column, box.row), (box.page,)
                    article = replace(
                        article,
                        versions=tuple(v for v in article.versions if draft.page.holds(v, pin))
                        or article.versions,
                        pin=pin,
                    )
            fixed._add(fixed._whole_or_cut(article, 0), pages)
        return fixed

    @classmethod
    def from_pages(cls, draft: EditionDraft, pages: Sequence[MadePage]) -> Self:
        """Leads, and all parts of a story that jumps, stay on their pages."""
        fixed = cls(draft, [page.boxes for page in pages], [page.lead for page in pages])
        for page in pages:
            for box in page.boxes:
                article, number = draft.articles[box.id], page.number
                own = replace(page.articles[box.id], priority=article.priority)
                if box.part or box.id in page.jumps:
                    fixed.entries.append(Entry(replace(own, must_run=True), (number,), box.part))
                else:
                    leads = box.id == page.lead
                    sized = fixed._whole_or_cut(article, number if leads else 0)
                    versions = [v for v in own.versions if v == version_of(box)]
                    versions = list(dict.fromkeys((*versions, *(sized.versions if sized else ()))))
                    own = replace(article, versions=tuple(versions[:MAX_VERSIONS]))
                    fixed._add(own, (number,) if leads else draft.pages_for(article))
        placed = {entry.article.id for entry in fixed.entries}
        for article in draft.articles.values():
            if article.id not in placed:
                fixed._add(fixed._whole_or_cut(article, 0), draft.pages_for(article))
        return fixed

    def state(self, sections: Sequence[str], weights: Weights | None) -> EditionState:
        page = self.draft.page
        return EditionState(self.entries, page, sections, weights, self.start, self.leads)

    def _whole_or_cut(self, article: Article, leads: int) -> Article | None:
        cells = self.draft.page.area
        role = Role(cells, cells, leads=leads, dominant=bool(leads), cuts=True)
        return self.draft.compositor.sized(article, role) or (article if article.must_run else None)

    def _add(self, article: Article | None, pages: Pages) -> None:
        if article:
            self.entries.append(Entry(article, pages))
