"""Takes a kept paper back into the maker, and finds what today's copy changes in it."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace

from replate._edition import EditionDraft, MadePage, News, PlateAllowance
from replate._model import (
    Article,
    InputError,
    Pin,
    Placement,
    Version,
    is_story,
    on_page,
    tie_of,
    version_of,
)
from replate._newspaper import Frame, Newspaper, contents_of, with_contents
from replate._printing.account import foot_of, lacked_room, white_of
from replate._printing.copy import Copy
from replate._printing.page_search import FULL
from replate._printing.reframing import Part, reframed
from replate._printing.search import drops_picture
from replate._typeset import Compositor, finish, galleys, white_in


class Corrections:
    """The `copy` is changed to have the old text of a story that would alter a locked page.

    If `cautious`, that is every story with a part on one. `frames` has what need not be set again.
    """

    def __init__(
        self, start: Newspaper, copy: Copy, compositor: Compositor, *, cautious: bool
    ) -> None:
        self.compositor, self._start, self._copy = compositor, start, copy
        self._pages, self._locked = contents_of(start).pages, frozenset(start.locked)
        self._old = {article.id: article for article in start.problem.articles}
        self.placed: dict[str, list[tuple[int, Frame]]] = defaultdict(list)
        for number, page in enumerate(self._pages, 1):
            for frame in page.frames:
                self.placed[frame.id].append((number, frame))
        self.frames: dict[Placement, Frame] = {}
        self._sealed: dict[int, MadePage] = {}
        self._hold_locked_copy(cautious)

    def _hold_locked_copy(self, cautious: bool) -> None:
        copy, new = self._copy, {article.id: article for article in self._copy.articles}
        self.compositor.measure(article for id, article in new.items() if id in self.placed)
        for id, frames in self.placed.items():
            locked, old = [number for number, _ in frames if number in self._locked], self._old[id]
            if not locked:
                continue
            if id not in new:
                why = copy.barred.get(id, "it is no longer among the stories")
                raise InputError(
                    f"page {locked[0]} is locked, and has {_title(old)}, but {why}. "
                    "Unlock the page to remake it"
                )
            if self._has_moved(new[id]) or (
                self._is_changed(new[id]) and (cautious or self._alters_a_lock(new[id]))
            ):
                copy.articles[copy.articles.index(new[id])] = old
                copy.notes.append(
                    f"page {locked[0]} is locked, so {_title(old)} runs as it did, "
                    "though its copy has changed"
                )
        for article in copy.articles.copy():
            if tie_of(article) in self._locked and not self._is_on(article.id, {tie_of(article)}):
                why = f"page {tie_of(article)}, which it is for, is locked"
                if article.must_run:
                    raise InputError(f"{_title(article)} must run, but {why}")
                copy.articles.remove(article)
                copy.barred[article.id] = why

    def _is_on(self, id: str, pages: Collection[int | None]) -> bool:
        return any(number in pages for number, _ in self.placed.get(id, ()))

    def _is_changed(self, article: Article) -> bool:
        """Say whether anything that is printed of an article is not as it was."""
        old, galley = self._old[article.id], self.compositor.galley(article)
        picture = galley.artwork.data if galley and galley.artwork else None
        same = picture == (old.picture.source if old.picture else None)
        return not same or any(
            getattr(old, name) != getattr(article, name)
            for name in ("headline", "body", "byline", "picture")
        )

    def _has_moved(self, article: Article) -> bool:
        """Say whether an article may no longer be where it is, or have the size that it has."""
        old, (number, frame) = self._old[article.id], self.placed[article.id][0]
        if is_story(old) != is_story(article) or tie_of(article) not in (None, number):
            return True
        if old.section != article.section and number > 1:
            own = [id for id, other in self._old.items() if other.section == article.section]
            if own and not any(self._is_on(id, {number}) for id in own):  # it has other pages
                return True
        if article.pin and article.pin != Pin(frame.column, frame.row):
            return True
        sizes = {(version.columns, version.rows) for version in article.versions}
        if self.compositor.flowing(article):
            return False
        return (frame.columns, frame.rows) not in sizes or len(self.placed[article.id]) > 1

    def _parts(self, article: Article) -> list[Part] | None:
        old, before = self._old[article.id], None
        if old.body != article.body and self.compositor.style:
            before = galleys([old], self.compositor.style, len(self._pages) + 1)[0].text
        retitled = old.headline != article.headline
        return reframed(
            article, self.placed[article.id], self.compositor, before, retitled=retitled
        )

    def _alters_a_lock(self, article: Article) -> bool:
        parts = self._parts(article)
        pairs = zip(self.placed[article.id], parts or (), strict=False)
        return not parts or any(
            n in self._locked
            and (not part.looks_like(f) or self._lacks_its_picture(article, part.box))
            for (n, f), part in pairs
        )

    def apply(self, draft: EditionDraft, rigid: Collection[str], least: int, most: int) -> News:
        """Give the draft the kept pages, and absorb what can be. Return what is left to do."""
        if beyond := [number for number in self._locked if number > most]:
            raise InputError(
                f"page {min(beyond)} is locked, so the paper cannot end at page {most}"
            )
        draft.set_length(max(min(len(self._pages), most), least))
        stale, edited, back = set[int](), set[int](), set[str]()
        for id, frames in self.placed.items():
            article, numbers = draft.articles.get(id), {number for number, _ in frames}
            if article and self._stays(draft, article, most) and (parts := self._parts(article)):
                edited |= self._revive(draft, article, parts)
                back.add(id)
            else:
                stale |= numbers
        for number in edited - stale:
            if not self._absorb(draft, number, rigid):
                stale.add(number)
        self._sealed = {number: draft.pages[number - 1] for number in self._locked}
        open_to = {
            pages: tuple(n for n in pages if n <= len(draft.pages) and n not in self._locked)
            for pages in set(draft.open_to.values())
        }
        draft.open_to = {id: open_to[pages] for id, pages in draft.open_to.items()}
        stale = {number for number in stale if number <= len(draft.pages)}
        news = [a.id for a in draft.articles.values() if a.id not in back and self._is_news(a)]
        lead = self._pages[0].lead
        if lead in back and lead and 1 not in self._locked:
            news += self._promoted(draft, draft.articles[lead])
        replans = least < most or least > len(self._pages)
        return News(dict.fromkeys(news, False), stale, PlateAllowance(self._locked), replans)

    def _stays(self, draft: EditionDraft, article: Article, most: int) -> bool:
        """Say whether an article may keep its pages."""
        numbers = {number for number, _ in self.placed[article.id]}
        is_allowed = min(numbers) in draft.pages_for(article) or bool(numbers & self._locked)
        return is_allowed and max(numbers) <= most and not self._has_moved(article)

    def _is_news(self, article: Article) -> bool:
        """What was left out before is weighed again only if it has changed, or must now run."""
        old, why = self._old.get(article.id), self._start.left_out.get(article.id, "")
        is_same = old == article and lacked_room(why)
        return not is_same or article.must_run or not contents_of(self._start).fixed

    def _promoted(self, draft: EditionDraft, lead: Article) -> list[str]:
        """Return a story that has come to outrank the lead. Of equals, the lead stays."""
        ranked = sorted(draft.articles.values(), key=lambda a: (-a.priority, a is not lead))
        draft.articles = {article.id: article for article in ranked}
        was = self._old[lead.id].priority
        risen = (a for a in ranked if a.priority > lead.priority and a.id in self.placed)
        return [
            a.id
            for a in risen
            if self._old[a.id].priority <= was or _kept_off_the_front(a) in self._start.notes
            if not self._is_on(a.id, self._locked)
        ][:1]

    def _revive(self, draft: EditionDraft, article: Article, parts: list[Part]) -> set[int]:
        """Put an article back in its frames. Return the pages on which it now looks different."""
        id, changed, edited = article.id, self._is_changed(article), set()
        for (number, frame), part in zip(self.placed[id], parts, strict=True):
            page, own = (
                draft.pages[number - 1],
                replace(article, page=None, versions=(version_of(part.box),)),
            )
            if frame.part:
                own = replace(own, pin=None)
            elif not is_story(article):  # furniture stays where it was put
                own = replace(own, pin=Pin(frame.column, frame.row))
                draft.pin(
                    replace(
                        article,
                        pin=own.pin,
                        page=number,
                        versions=(Version(frame.columns, frame.rows),),
                    )
                )
            unpictured = not frame.part and self._lacks_its_picture(article, part.box)
            differs = changed and (unpictured or not part.looks_like(frame))
            draft.pages[number - 1] = replace(
                page,
                layout=(*page.layout, part.box),
                articles={**page.articles, id: own},
                rests={**page.rests, id: part.follows} if part.follows else page.rests,
                lead=id if self._pages[number - 1].lead == id else page.lead,
                outgrown=page.outgrown | {id}
                if differs and (unpictured or not part.fits)
                else page.outgrown,
            )
            if differs:
                edited.add(number)
            elif not changed:
                self.frames[on_page(part.box, number, frame.part)] = frame
        return edited

    def _absorb(self, draft: EditionDraft, number: int, rigid: Collection[str]) -> bool:
        """Settle an edit within its own frame, or else by finishing. Say whether that will do."""
        page, kept, grid = draft.pages[number - 1], self._pages[number - 1], draft.page
        was = sum(frame.text.white for frame in kept.frames if frame.text)
        if not page.outgrown and sum(map(white_in, page.layout)) <= was:
            return True
        if any(self._lacks_its_picture(draft.articles[id], page.box(id)) for id in page.outgrown):
            return False
        pinned = {id for id, article in page.articles.items() if article.pin}
        short = foot_of(kept, grid.columns) < grid.rows
        made = finish(
            page.layout, grid, pinned=pinned, rigid=rigid, held=page.jumps, short=short, steady=True
        )
        if not made:
            return False
        draft.pages[number - 1] = replace(page.with_layout(made.layout), outgrown=frozenset())
        return (
            sum(map(white_in, made.layout)) <= was + FULL * grid.area / 2
            and made.white <= white_of(kept, grid.columns) + FULL * grid.area
        )

    def _lacks_its_picture(self, article: Article, box: Placement) -> bool:
        """Say whether a story has a new picture, for which its old design has no place."""
        old, galley = self._old[article.id].picture, self.compositor.flowing(article)
        is_new = galley and galley.artwork and galley.artwork.data != (old and old.source)
        return bool(is_new) and drops_picture(box)

    def note_the_lead(self, draft: EditionDraft) -> None:
        """Tell of a story that a lock keeps from leading the paper."""
        able = (a for a in draft.articles.values() if self.compositor.can_lead(a, chosen=True))
        best, lead = next((a for a in able if not tie_of(a)), None), draft.pages[0].lead
        if 1 in self._locked and best and lead and best.priority > draft.articles[lead].priority:
            self._copy.notes.append(_kept_off_the_front(best))

    def respects_locks(self, draft: EditionDraft) -> bool:
        return all(
            n <= len(draft.pages) and set(draft.pages[n - 1].layout) == set(page.layout)
            for n, page in self._sealed.items()
        )

    def with_locked_pages(self, paper: Newspaper) -> Newspaper:
        """Put the locked pages back as they were, and note whatever that leaves out of date."""
        pages = list(contents_of(paper).pages)
        for number in sorted(self._locked):
            new, old = pages[number - 1], self._pages[number - 1]
            if (new.margins, new.note) != (old.margins, old.note):
                what = "index or running head" if number == 1 else "running head"
                self._copy.notes.append(f"page {number} is locked, so its {what} is out of date")
            if [f.block for f in new.frames if not f.text] != [
                f.block for f in old.frames if not f.text
            ]:
                self._copy.notes.append(f"page {number} is locked, so its dateline is out of date")
            blocks = {frame.id: frame.block for frame in old.frames}
            frames = tuple(replace(frame, block=blocks[frame.id]) for frame in new.frames)
            pages[number - 1] = replace(old, frames=frames)
        return with_contents(paper, pages=tuple(pages), fonts=contents_of(self._start).fonts)


def _kept_off_the_front(article: Article) -> str:
    return f"page 1 is locked, so {_title(article)} does not lead, though it outranks the lead"


def _title(article: Article) -> str:
    return f"“{article.headline or article.id}”"
