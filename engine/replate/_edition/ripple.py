"""Late news in a finished paper: it takes a page, and what it displaces moves on.

Each page that is touched is remade from its present layout. No other page changes.
"""

from collections.abc import Generator, Iterator
from dataclasses import replace

from replate._edition.adverts import pin_furniture
from replate._edition.draft import Brief, Owed
from replate._edition.homes import (
    gain,
    home_for,
    is_wanted,
    last_home_for,
    roomy_home_for,
    roomy_pages,
    would_lead,
)
from replate._edition.progress import EditionProgress, EditionRun
from replate._edition.remake_brief import remake_briefs
from replate._edition.ripple_state import News, RippleState
from replate._model import Article, Version, is_story, version_of

_PAGES_TRIED = 2  # for a continuation

Steps = Generator[EditionProgress, None, bool]


def spread_news(run: EditionRun, news: News) -> Iterator[EditionProgress]:
    """Weigh the news, and remake the stale pages."""
    draft, before, stories = run.draft, tuple(run.draft.pages), news.stories
    if draft.whole:  # what finds no page here waits for a new one
        state = RippleState(draft, news.plates, True, dict(stories), set(news.stale), set())
        yield from _Ripple(run, state).spread()
        return
    run.keep({id: stories[id] for id in draft.articles if id in stories}, set(news.stale))
    yield replace(run.at_rest("pack"), fallback="previous")
    for draft.jumps in (True, False):  # if a continuation finds no page, stories are cut instead
        assert run.best
        draft.pages = list(run.best.made)
        touched = {
            new.number for new, old in zip(draft.pages, before, strict=True) if new is not old
        }
        waiting, holes = dict(run.best.unsettled), set(run.best.stale)
        state = RippleState(draft, news.plates, run.craft.editorial, waiting, holes, touched)
        if (yield from _Ripple(run, state).spread()):
            break


class _Ripple:
    def __init__(self, run: EditionRun, state: RippleState) -> None:
        self._run, self._draft, self._state = run, run.draft, state

    def spread(self) -> Steps:
        """Return whether every jump has found its continuation."""
        draft = self._draft
        self._place_furniture()
        self._mark_changes()
        asked: list[Owed] = []
        while found := self._next():
            number, cause = found
            worth_a_plate = (
                self._state.news.get(cause.id, True) if cause else any(self._state.news.values())
            )
            yield from self._remake(number, cause, worth_a_plate)
            asked = asked if draft.whole else []
            while owed := next((o for o in draft.owed if o not in asked), None):
                asked.append(owed)
                if not (yield from self._continue(owed, worth_a_plate)) and not draft.whole:
                    return False
            self._run.keep(self._state.news, self._state.stale)
        # What no page wants is settled. What only closed pages keep out waits for them to open.
        state, starts = self._state, draft.starts
        waiting = [draft.articles[id] for id in state.news]
        waiting = [a for a in waiting if a.id in starts or is_wanted(state, a, draft.pages_for(a))]
        self._run.keep({article.id: state.news[article.id] for article in waiting}, state.stale)
        return True

    def _place_furniture(self) -> None:
        """What was given a place keeps it, and a new advert is given one."""
        draft, state = self._draft, self._state
        for page in draft.pages:
            for box in page.layout:
                article, size = draft.articles[box.id], Version(box.columns, box.rows)
                if (
                    (pin := page.articles[box.id].pin)
                    and not article.pin
                    and size in article.versions
                ):
                    draft.pin(replace(article, pin=pin, page=page.number, versions=(size,)))
        if state.editorial:
            pinned = pin_furniture(draft, lambda _, number: state.affords({number}, False))
            state.news |= {article.id: False for article in pinned}

    def _mark_changes(self) -> None:
        """Mark the pages whose stories have changed, and call the best story to the front."""
        draft, state, starts = self._draft, self._state, self._draft.starts
        for id, worth_a_plate in state.news.items():
            if id in starts and state.claim(draft.pages_with(id), worth_a_plate):
                state.stale.add(starts[id])
        lead = draft.pages[0].lead
        stories = (a for a in draft.articles.values() if 1 in draft.pages_for(a))
        stories = (a for a in stories if draft.compositor.can_lead(a, chosen=True))
        if not state.editorial or not (best := next(stories, None)) or starts.get(best.id, 1) == 1:
            return
        if lead is None or best.priority > draft.articles[lead].priority:
            worth_a_plate = state.news.get(best.id, False) or (lead is None and 1 in state.stale)
            if (best.id in state.news or 1 in state.stale) and state.claim(
                {1, *draft.pages_with(best.id)}, worth_a_plate
            ):
                state.stale |= draft.lift(best.id)
                state.news[best.id] = worth_a_plate

    def _next(self) -> tuple[int, Article | None] | None:
        """Return a page to remake, and the story that asks for it."""
        state, starts = self._state, self._draft.starts
        home = roomy_home_for if self._draft.whole else home_for
        outgrown = (p.number for p in self._draft.pages if p.outgrown and p.number in state.stale)
        if number := next(outgrown, None):
            return number, None
        for id, article in self._draft.articles.items():
            if id in state.news and id not in starts and (number := home(state, article)):
                state.insisted |= {(id, number)} if self._draft.whole else set()
                return number, article
        # Better stories may have had every page's turn.
        for article in () if self._draft.whole else self._draft.missing:
            if number := last_home_for(state, article):
                state.insisted.add((article.id, number))
                return number, article
        stale = (n for n in sorted(state.stale - state.tried) if state.affords({n}, False))
        return next(((number, None) for number in stale), None)

    def _remake(
        self, number: int, cause: Article | None, worth_a_plate: bool
    ) -> Iterator[EditionProgress]:
        draft, pages = self._draft, self._draft.pages.copy()
        self._state.tried.add(number)
        before, outgrown = self._state.fork(), pages[number - 1].outgrown
        self._state.touched.add(number)
        if cause and number == 1 and is_story(cause) and would_lead(draft, cause, 1):
            self._depose(worth_a_plate)
        if not (yield from self._make(number, cause, worth_a_plate)):
            draft.pages, self._state = pages, before
            if outgrown or (cause and draft.whole):  # the page is still to be remade
                self._state.tried.discard(number)
                for id in outgrown:
                    self._state.stale |= draft.lift(id)
                    self._state.displace(id, worth_a_plate)
                return
        elif set(draft.pages[number - 1].layout) == set(pages[number - 1].layout):
            self._state.touched = before.touched
        self._state.stale.discard(number)

    def _depose(self, worth_a_plate: bool) -> None:
        """The old lead moves inside if it can, which leaves the rest of the front as it is."""
        draft, trial, lead = self._draft, self._state.fork(), self._draft.pages[0].lead
        if lead is None or draft.articles[lead].must_run or not trial.editorial or draft.whole:
            return
        if trial.claim(pages := draft.pages_with(lead), worth_a_plate):
            trial.displace(lead, worth_a_plate)
            trial.stale |= pages - {1}
            if home := home_for(trial, draft.articles[lead]):
                trial.touched.add(home)
                self._state = trial
                draft.lift(lead)

    def _continue(self, owed: Owed, worth_a_plate: bool) -> Steps:
        draft, state = self._draft, self._state
        need = draft.compositor.need(owed.article, owed.jump)
        pages = [
            n
            for n in draft.later_pages(owed.article, owed.start)
            if n <= len(draft.pages) and state.affords({n}, worth_a_plate)
        ]
        pages.sort(key=lambda n: (n not in state.touched, -gain(state, owed.article, n, need)))
        pages = roomy_pages(state, owed.article, pages, need) if draft.whole else pages
        for number in pages[:_PAGES_TRIED]:
            touched, state.touched = state.touched, state.touched | {number}
            if (yield from self._make(number, owed, worth_a_plate)):
                state.tried.add(number)
                state.stale.discard(number)
                return True
            state.touched = touched
        return False

    def _make(self, number: int, cause: Article | Owed | None, worth_a_plate: bool) -> Steps:
        """Make a page, and note who has come and who has gone."""
        draft, state, old = self._draft, self._state, self._draft.pages[number - 1]
        briefs = remake_briefs(state, number, cause, worth_a_plate)
        if not (chosen := (yield from self._run.choose(briefs))):
            return False
        brief, report = chosen
        best = report.best
        assert best
        if {box.id for box in best.layout} == old.articles.keys() and self._may_stay(brief):
            report = replace(report, best=replace(best, layout=old.layout))
        emptied = self._run.accept(brief, report)
        state.stale |= emptied
        state.touched |= emptied
        state.tried -= emptied
        page = draft.pages[number - 1]
        for id in page.stories:
            if page.is_current(draft.articles[id]):
                state.news.pop(id, None)
        for id in old.stories:
            if id not in page.articles:
                state.displace(id, worth_a_plate)
        return True

    def _may_stay(self, brief: Brief) -> bool:
        """A page that keeps its stories is not changed only to look a little better."""
        old = self._draft.pages[brief.number - 1]
        versions = {article.id: article.versions for article in brief.problem.articles}
        is_sound = brief.number not in self._state.stale and brief.lead == old.lead
        return is_sound and all(version_of(box) in versions[box.id] for box in old.layout)
