"""Gives an article the versions that suit its part on a page."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from replate._model import (
    MAX_VERSIONS,
    Article,
    Page,
    Placement,
    Problem,
    Style,
    Variant,
    by_priority,
    is_derived,
    is_masthead,
    is_story,
    style_of,
)
from replate._typeset.galley import Galley, galleys
from replate._typeset.headlines import LEAD, MAJOR, MIDDLING, MINOR, PAGE_LEAD
from replate._typeset.jumps import Jump, continuation_of, start_of, start_stops
from replate._typeset.leads import is_brief, is_notice
from replate._typeset.measuring import (
    LEAD_ROOM,
    ROOM,
    cells_for,
    contenders,
    guessed_cells,
    has_full_text,
    is_measurable,
)
from replate._typeset.offers import (
    Offer,
    cut_stops,
    furniture_offer,
    listed_offer,
    offer_at,
    setting_of,
)

_PICTURED = 5  # on a lone page, the dominant picture belongs to one of so many best stories
_FILLED = 0.82  # of a box, by text, where a story has a page to itself
_FILLED_BY_A_REST = 0.93  # which has no picture, and a small headline
_MODEST_REST = 0.7
_AT_ONCE = 25  # stories that are measured


class Role(NamedTuple):
    """What a story may be on one page, which has so many cells `free`.

    It runs whole in up to `room` lines. A longer one jumps, if it has `room_after` lines on a later
    page, or else is cut. `cuts` and `jumps` offer those to a shorter story too.
    """

    free: int
    room: int
    room_after: int = 0
    leads: int = 0  # the number of the page that it leads
    dominant: bool = False  # whether a large picture earns more than a small one
    cuts: bool = False
    jumps: bool = False
    lenient: bool = False  # with worse shapes too
    alone: bool = False  # the page is the whole paper, so even whole text may lose its picture
    again: bool = False  # its continuation may jump too
    whole: bool = False  # it is never cut


class Compositor:
    """Sizes the articles of one paper, and keeps their galleys. Without a `style` it sets none.

    Headlines go by priority as a share of `top`. In `final` pages all is set, furniture too,
    and a story may jump again and again, over so many `pages`.
    """

    def __init__(
        self, page: Page, style: Style | None, top: float, *, final: bool = False, pages: int = 2
    ) -> None:
        self._pages = max(pages, 2)
        self.page, self.style, self.top, self.final = page, style, top or 1.0, final
        self.skipped: Collection[str] = ()
        self._galleys: dict[str, tuple[object, Galley | None]] = {}

    def measure(
        self, articles: Iterable[Article], report: Callable[[int, int], None] = lambda *_: None
    ) -> None:
        """Measure many at once, which is quickest. `report` hears how far that has come."""
        new = [a for a in articles if self._galleys.get(a.id, (None,))[0] != _text(a)]
        for article in new:
            self._galleys[article.id] = _text(article), None
        wanted = [a for a in new if self.final or is_measurable(a, self.page)]
        wanted = [a for a in wanted if self.style and a.id not in self.skipped]
        for at in range(0, len(wanted), _AT_ONCE):
            assert self.style
            report(at, len(wanted))
            some = wanted[at : at + _AT_ONCE]
            for article, galley in zip(some, galleys(some, self.style, self._pages), strict=True):
                self._galleys[article.id] = _text(article), galley

    def galley(self, article: Article) -> Galley | None:
        """Return the article as it is measured, if it is."""
        self.measure([article])
        return self._galleys[article.id][1]

    def flowing(self, article: Article) -> Galley | None:
        """Return its galley, if it is a story whose size follows from its text."""
        galley = self.galley(article)
        flows = galley and galley.lines and not galley.fault and is_derived(article, self.page)
        return galley if flows else None

    def has_picture(self, article: Article) -> bool:
        return bool(article.picture and (galley := self.galley(article)) and galley.artwork)

    def can_lead(self, article: Article, *, chosen: bool = False) -> bool:
        """No correction or table leads a page, and a brief only if `chosen` by its priority."""
        galley = self.flowing(article)
        slight = galley and (is_notice(article, galley) or (is_brief(galley) and not chosen))
        return is_story(article) and not slight

    def need(self, article: Article, jump: Jump | None = None) -> float:
        """Return about the cells that it takes when whole, or that all after a `jump` does."""
        if not (galley := self.flowing(article)):
            return max((v.area for v in article.versions if self.page.holds(v)), default=0)
        lines = len(galley.lines) - (jump.line if jump else 0)
        return cells_for(lines, self.page, pictured=bool(galley.artwork and not jump))

    def guessed_need(self, article: Article) -> float:
        """The same without measuring."""
        if self.style and article.body and is_derived(article, self.page):
            return guessed_cells(article, self.page)
        return min((v.area for v in article.versions if self.page.holds(v)), default=0)

    def sized(self, article: Article, role: Role) -> Article | None:
        """Return `article` with the versions for its role, or None if it can have none here."""
        galley = self.galley(article)
        if not galley or galley.fault:
            return article
        rank, sizes = self._rank(article, role), tuple(filter(self.page.holds, article.versions))
        if self.flowing(article):
            versions: Sequence[Variant] = self._versions(galley, rank, role)
        elif is_story(article):
            versions = listed_offer(galley, rank, sizes).variants(dominant=role.dominant)
        else:
            versions = furniture_offer(galley, sizes, is_masthead(article)).variants(dominant=False)
        fitting = [version for version in versions if self.page.holds(version, article.pin)]
        if not fitting and article.pin and role.room_after and not role.jumps:
            return self.sized(article, role._replace(jumps=True))
        return replace(article, versions=tuple(fitting[:MAX_VERSIONS])) if fitting else None

    def sized_alone(
        self, articles: Sequence[Article], *, whole: bool = False, lead: str | None = None
    ) -> list[Article | None]:
        """Size the articles of a lone page, so that they compete for it or run `whole`.

        In a `final` page a story may take whatever room the others leave.
        """
        self._galleys = {a.id: self._galleys[a.id] for a in articles if a.id in self._galleys}
        self.measure(articles)
        area, stories = self.page.area, [a for a in by_priority(articles) if is_story(a)]
        dominant = next(filter(self.has_picture, stories[:_PICTURED]), None)
        needs = [
            cells_for(len(galley.lines), self.page)
            if galley and galley.lines
            else self.guessed_need(a)
            for a, galley in zip(articles, map(self.galley, articles), strict=True)
        ]

        def sized(article: Article, need: float) -> Article | None:
            leads = not stories or article.id == (lead or stories[0].id)
            room = area if whole else round(area * (LEAD_ROOM if leads else ROOM))
            role = Role(area, max(room, _room_left(needs, need, area) if self.final else 0))
            role = role._replace(leads=int(leads), dominant=whole or article is dominant)
            return self.sized(article, role._replace(lenient=whole, alone=True))

        return list(map(sized, articles, needs))

    def continuation(
        self, article: Article, jump: Jump, from_page: int, role: Role
    ) -> Article | None:
        """Return the rest of a story that has jumped, as an article that must run."""
        galley = self.flowing(article)
        assert galley
        rest = continuation_of(galley, jump.line, from_page, jump.part)
        sizes = tuple(self._versions(rest, MIDDLING, role)[:MAX_VERSIONS])
        return replace(article, versions=sizes, must_run=True, pin=None) if sizes else None

    def reshaped(self, start: Article, box: Placement, role: Role) -> Article | None:
        """Return one part of a story in new shapes, which all end where its `box` does."""
        setting = setting_of(box)
        assert setting and setting.design
        rank = MIDDLING if setting.galley.part else self._rank(start, role)
        offer = offer_at(setting.galley, rank, (setting.design.stop,), lenient=role.lenient)
        versions = offer.variants(dominant=role.dominant)
        fitting = tuple(version for version in versions if self.page.holds(version, start.pin))
        return replace(start, versions=fitting) if fitting else None

    def _rank(self, article: Article, role: Role) -> int:
        if role.leads:
            return LEAD if role.leads == 1 else PAGE_LEAD
        share = article.priority / self.top
        return MAJOR if share >= 0.7 else MIDDLING if share >= 0.45 else MINOR

    def _versions(self, galley: Galley, rank: int, role: Role) -> list[Variant]:
        """No jump is better than a jump, and a jump than a cut. Only a cut loses the picture."""
        filled = _FILLED_BY_A_REST if galley.part and role.room_after else _FILLED
        room, end = min(role.room, round(filled * role.free)), galley.stops[-1]
        if role.alone:
            stops = tuple(cut_stops(galley, role.room))
            if role.lenient:
                stops = tuple(stop for stop in stops if stop == end)
            offer = offer_at(galley, rank, stops, lenient=role.lenient)
            return list(offer.variants(dominant=role.dominant))

        def of(offer: Offer) -> list[Variant]:
            found = [v for v in offer.variants(dominant=role.dominant) if v.area <= role.free]
            return [v for v in found if v.look and v.look.picture] or found

        whole: list[Variant] = []
        if end.lines <= room or (role.lenient and end.lines <= role.free):
            whole = of(offer_at(galley, rank, (end,), lenient=role.lenient))
        starts: list[Variant] = []
        if role.room_after and (role.jumps or not whole):
            for before, after in _splits(len(galley.lines), room, role):
                stops = start_stops(galley, before, after)
                starts = starts or of(offer_at(start_of(galley), rank, stops))
            if role.again:  # a start of any length will do, so that one fits between adverts
                stops = start_stops(galley, room, len(galley.lines))
                starts = starts[: MAX_VERSIONS // 2] + of(offer_at(start_of(galley), rank, stops))
        if not whole and not starts and end.lines <= role.free:
            whole = of(offer_at(galley, rank, (end,), lenient=True))
        cuts: list[Variant] = []
        unplaced = not (whole or starts or role.room_after)
        if not role.whole and (unplaced or (role.cuts and (whole or not starts))):
            offer = offer_at(galley, rank, tuple(cut_stops(galley, room)))
            cuts = [
                replace(version, look=version.look and replace(version.look, cut=bool(whole)))
                for version, design in zip(
                    offer.variants(dominant=role.dominant), offer.designs, strict=True
                )
                if design.stop != end or not whole
            ]
        return whole + starts + cuts


def measured_problem(problem: Problem) -> Problem:
    """Return a single page's problem measured, without the full stories that have no chance."""
    page = problem.page
    full = [article for article in problem.articles if has_full_text(article, page)]
    hopeless = {a.id for a in full} - {a.id for a in contenders(full, page)}
    articles = [article for article in problem.articles if article.id not in hopeless]
    top = max((article.priority for article in articles if is_story(article)), default=1)
    sized = Compositor(page, style_of(page), top).sized_alone(articles)
    kept = tuple(new or old for new, old in zip(sized, articles, strict=True))
    return replace(problem, articles=kept, updates=())


def _room_left(needs: list[float], own: float, area: int) -> int:
    """Share out what the shorter articles leave among this story and the longer ones, in lines."""
    left = 0.9 * area - sum(need for need in needs if need < own)
    return round(left / sum(need >= own for need in needs) / 1.12)


def _splits(lines: int, room: int, role: Role) -> Iterator[tuple[int, int]]:
    """Yield the most lines before a jump and after it, in the order of an editor's liking."""
    most = round(_FILLED * role.free)
    if role.again and lines > room + role.room_after:
        yield room, lines
    if role.room >= role.free:  # so that the rest need not wait for a page of its own
        yield room, round(_MODEST_REST * role.room_after)
    yield room, role.room_after
    # The rest will be cut.
    yield most, lines - round(_MODEST_REST * most)
    yield most, lines


def _text(article: Article) -> tuple[object, ...]:
    picture = article.picture
    return article.headline, article.body, article.words, article.byline, picture, article.versions
