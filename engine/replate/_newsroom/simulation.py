"""The parts of the model, wired together for one evening."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from replate._model import (
    MAX_ARTICLES,
    MAX_SEED,
    ONE_PAGE,
    Article,
    InputError,
    Policy,
    Problem,
    Update,
    check,
    with_versions,
)
from replate._newsroom.copyflow import CopyFlow
from replate._newsroom.desk import CopyDesk
from replate._newsroom.environment import Environment
from replate._newsroom.makeup import MakeUp
from replate._newsroom.page_deadlines import PaperPress
from replate._newsroom.paper_makeup import PaperMakeUp
from replate._newsroom.press import Press
from replate._newsroom.story import Story
from replate._newsroom.timetable import timetable
from replate._newsroom.wire import generate

_POLICY_WORDS = {
    "arrival": "at every arrival",
    "batch": "in batches",
    "urgent": "for urgent stories only",
    "deadline": "at deadlines only",
}


class Simulation:
    """The model's state, and the commands that change it. A refused command changes nothing."""

    def __init__(self, problem: Problem, seed: int, measured: bool) -> None:
        # Apart, so that the arrivals and editing times do not depend on the policy.
        streams = np.random.SeedSequence(seed).generate_state(4, np.uint64)
        wire_seed, desk_seed, layout_seed, self.hindsight_seed = (
            int(s) & MAX_SEED for s in streams
        )
        articles, updates = list(problem.articles), list(problem.updates)
        if problem.wire:
            generated = generate(problem.wire, problem.page, wire_seed, {a.id for a in articles})
            articles += generated.articles
            updates += generated.updates
        self.problem = problem
        self.timetable = plan = timetable(problem, articles, updates)
        self.env = env = Environment(plan.starts, problem.policy or Policy())
        self.desk = CopyDesk(env, problem.desk, desk_seed) if problem.desk else None
        self.paper = None  # the make-up, if there are several pages
        self.makeup: MakeUp
        self.press: Press
        if problem.pages == ONE_PAGE:
            self.makeup = MakeUp(env, problem, plan.opens, layout_seed, measured)
            self.press = Press(env, plan.editions, self.makeup)
        else:
            self.makeup = self.paper = PaperMakeUp(env, problem, plan.opens, layout_seed, measured)
            self.press = PaperPress(env, plan.editions, self.paper)
        # The text of the wire's stories is filler.
        self.makeup.compositor.skipped = {a.id for a in articles[len(problem.articles) :]}
        self.flow = CopyFlow(env, self.desk, self.makeup, self.press)
        self.flow.expect(articles, updates, live=False)

    def break_stories(self, articles: Sequence[Article]) -> None:
        if len(self.flow.stories) + len(articles) > 3 * MAX_ARTICLES:
            raise InputError(f"an evening takes {3 * MAX_ARTICLES:,} stories, which is the limit")
        page, now = self.problem.page, self.env.time
        new = [replace(with_versions(article, page), arrives=now) for article in articles]
        for article in new:
            if article.id in self.flow.stories:
                raise InputError(f"article {check.shown(article.id)}: the id is in use")
        if any(article.must_run or article.page for article in new):
            standing = (s.latest for s in self.flow.stories.values() if s.withdrawn_at is None)
            bound = (article for article in standing if article.must_run)
            Problem(page, (*bound, *new), pages=self.problem.pages)
        self.flow.expect(new, (), live=True)

    def receive(self, articles: Sequence[Article]) -> None:
        known = [(self.flow.stories[a.id], a) for a in articles if a.id in self.flow.stories]
        self.break_stories([a for a in articles if a.id not in self.flow.stories])
        for story, new in known:
            text: dict[str, Any] = {"headline": new.headline, "body": new.body, "words": new.words}
            due = self.env.time if story.order else max(story.arrives or 0, self.env.time)
            self.flow.expect((), [Update(new.id, due, versions=new.versions, **text)], live=True)

    def withdraw(self, name: str) -> None:
        self.flow.withdraw(self._story(name))

    def set_priority(self, name: str, priority: float) -> None:
        self.flow.update(Update(self._story(name).id, self.env.time, priority=priority))

    def set_policy(self, policy: Policy) -> None:
        self.env.policy = policy
        start = "warm" if policy.warm else "cold"
        when = _POLICY_WORDS[policy.reselect]
        how = f"from a {start} start, by the {policy.method} method"
        self.env.tell("changed", f"New policy: the page is remade {when}, {how}.")
        self.press.reconsider()
        self.makeup.reconsider(closed=self.press.closed)

    def _story(self, name: str) -> Story:
        story = self.flow.stories.get(name)
        if story is None or not story.order:
            raise InputError(f"no story with the id {check.shown(name)} has arrived")
        if story.withdrawn_at is not None:
            raise InputError(f"{story.title} has been withdrawn")
        return story
