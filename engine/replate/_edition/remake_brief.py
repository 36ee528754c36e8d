"""What is weighed when a page is remade: its own stories, the news, and some that were left out."""

from collections.abc import Iterator
from dataclasses import replace
from enum import Enum, auto

from replate._edition.draft import Brief, Owed
from replate._edition.homes import claims_the_front, would_lead
from replate._edition.ripple_state import RippleState
from replate._model import MAX_VERSIONS, Article, is_story, tie_of, version_of
from replate._typeset import Role

_MOST_NEWS = 24
_FILLERS, _SMALLEST = 8, 4  # of the stories that were left out


class _Terms(Enum):
    """On what terms a page is remade. Where nothing may be left out, they are tried in turn."""

    KEEP_ALL = auto()
    KEEP_ALL_SHORT = auto()  # and end wherever the stories do
    COMPETE = auto()
    MAKE_WAY = auto()  # even the lead, and stories that go on elsewhere


def remake_briefs(
    state: RippleState, number: int, cause: Article | Owed | None, worth_a_plate: bool
) -> Iterator[Brief]:
    """The `cause` is a story that asks for this page, or a continuation that has to have it."""
    draft, tried = state.draft, [_Terms.COMPETE]
    if draft.whole:  # a page's stories compete only with one that has a claim to it
        claims = isinstance(cause, Article) and (
            tie_of(cause) or claims_the_front(state, cause, number)
        )
        tried = [*_Terms][: 4 if claims else 3 if draft.pages[number - 1].outgrown else 2]
    for terms in tried:
        if brief := _Remaking(state, number, cause, worth_a_plate, terms).brief():
            yield brief


class _Remaking:
    def __init__(
        self,
        state: RippleState,
        number: int,
        cause: Article | Owed | None,
        worth_a_plate: bool,
        terms: _Terms,
    ) -> None:
        self._state, self._draft, self._cause = state, state.draft, cause
        self._worth_a_plate, self._terms = worth_a_plate, terms
        self._closing = terms is _Terms.KEEP_ALL_SHORT
        self._keeps_all = self._closing or terms is _Terms.KEEP_ALL
        self._page = page = state.draft.pages[number - 1]
        self._onward = {n for id in page.jumps for n in self._draft.pages_after(id, number)}
        self._locked = not state.affords(self._onward, worth_a_plate)
        self._stories, self._lead = self._weighed(cause if isinstance(cause, Article) else None)
        pictured = filter(
            self._draft.compositor.has_picture, filter(None, (self._lead, *self._stories))
        )
        self._pictured = next(pictured, None)
        self._held = {id for id in page.jumps if self._holds(self._draft.articles[id])}

    def brief(self) -> Brief | None:
        draft, page, cause = self._draft, self._page, self._cause
        articles, rests = list(map(self._start, self._stories)), dict(page.rests)
        if draft.whole and any(
            self._must_run(a) and not made for a, made in zip(self._stories, articles, strict=True)
        ):
            return None
        articles += map(self._rest, rests)
        if isinstance(cause, Owed):
            role = draft.rest_role(cause, page.number)._replace(lenient=self._closing)
            articles.append(draft.compositor.continuation(*cause, role))
            rests[cause.article.id] = cause.jump
        brief = draft.brief(page.number, articles, rests, self._lead)
        cuts, held = draft.whole and not self._keeps_all, frozenset(self._held)
        return brief and brief._replace(closing=self._closing, cuts=cuts, held=held)

    def _holds(self, article: Article) -> bool:
        """A story jumps where it did, unless it has new text and its other page can change."""
        settled = self._keeps_all or self._locked or article.id in self._page.rests
        return settled or self._page.is_current(article)

    def _must_run(self, article: Article) -> bool:
        is_held, is_cause = article.id in self._held, article is self._cause
        if is_held and self._locked:
            return True
        if not self._draft.whole:
            return article.must_run and (is_cause or article.id in self._page.articles)
        stays = (is_held or article is self._lead) and self._terms is not _Terms.MAKE_WAY
        return stays or self._keeps_all or is_cause or bool(tie_of(article))

    def _start(self, article: Article) -> Article | None:
        draft, page, leads = self._draft, self._page, article is self._lead
        stays = isinstance(self._cause, Owed) or self._keeps_all
        later = () if stays else draft.later_pages(article, page.number)
        later = tuple(
            n for n in later if self._state.affords({n, *self._onward}, self._worth_a_plate)
        )
        role = draft.role(article, page.number, later, leads=leads)._replace(
            dominant=article is self._pictured or self._closing, cuts=True, lenient=self._closing
        )
        if draft.whole and article.id in page.articles and article.id not in page.jumps:
            role = role._replace(room=role.free, jumps=article.id in page.outgrown)
        elif self._keeps_all:
            role = role._replace(room=role.free)
        made = (
            self._reshaped(article, role)
            if article.id in self._held
            else draft.compositor.sized(article, role)
        )
        stands = article.id in page.articles and (
            article.id in self._held or page.is_current(article)
        )
        if stands and leads == (article.id == page.lead):
            made = self._as_it_is(article.id, made)
        elif article.id in self._held:
            made = made or self._as_it_is(article.id, None)
        return made and replace(made, must_run=self._must_run(article))

    def _rest(self, id: str) -> Article | None:
        """Only a continuation in final pages is given new shapes."""
        article = self._draft.articles[id]
        if not self._draft.compositor.final:
            return replace(self._page.articles[id], priority=article.priority)
        role = Role(self._draft.page.area, self._draft.page.area, lenient=self._closing)
        made = self._as_it_is(id, self._reshaped(article, role))
        if id in self._page.outgrown and not self._keeps_all and not self._locked:
            made = self._jumping_again(article) or made
        return made and replace(made, must_run=True, priority=article.priority)

    def _jumping_again(self, article: Article) -> Article | None:
        """Let a continuation that has outgrown its page take the room it had, and go on."""
        draft, page = self._draft, self._page
        start = max(number for number in draft.pages_with(article.id) if number < page.number)
        owed = Owed(article, page.rests[article.id], start)
        room = page.box(article.id).area
        role = draft.rest_role(owed, page.number)._replace(room=room, jumps=True)
        return draft.compositor.continuation(*owed, role)

    def _reshaped(self, article: Article, role: Role) -> Article | None:
        part = replace(self._page.articles[article.id], priority=article.priority)
        return self._draft.compositor.reshaped(part, self._page.box(article.id), role)

    def _as_it_is(self, id: str, made: Article | None) -> Article | None:
        """Add the version that a story has now, so that it can stay."""
        if id in self._page.outgrown:
            return made
        old, placed = self._page.articles[id], version_of(self._page.box(id))
        versions = [*(made.versions[: MAX_VERSIONS - 1] if made else ())]
        versions += [v for v in old.versions if v == placed and v not in versions]
        return replace(made or old, versions=tuple(versions) or old.versions)

    def _weighed(self, cause: Article | None) -> tuple[list[Article], Article | None]:
        """Return the articles, best first, and the lead."""
        state, draft, page, number = self._state, self._draft, self._page, self._page.number
        own = [draft.articles[id] for id in page.stories]
        waiting = [] if draft.whole else draft.waiting
        waiting = [
            a for a in waiting if number in draft.pages_for(a) and (a is cause or not a.must_run)
        ]
        news = [
            a for a in waiting if a.id in state.news and (number > 1 or a.id not in state.displaced)
        ]
        chosen = {a.id for a in (*own, *news[:_MOST_NEWS], *filter(None, [cause]))}
        able = (a for a in draft.articles.values() if a.id in chosen and is_story(a) and not a.pin)
        lead = next((a for a in able if a.id == page.lead or would_lead(draft, a, number)), None)
        spare = [
            a
            for a in waiting
            if a.id not in state.news and (not lead or a.priority <= lead.priority)
        ]
        smallest = sorted(spare[_FILLERS:], key=lambda article: draft.needs[article.id])[:_SMALLEST]
        chosen |= {article.id for article in (*spare[:_FILLERS], *smallest)}
        return [article for article in draft.articles.values() if article.id in chosen], lead
