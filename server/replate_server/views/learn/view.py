"""The list of lessons, and whichever of them, or the class experiment, is on show."""

import copy
from collections.abc import Sequence
from dataclasses import replace
from typing import Self

from msgspec import structs

from replate import Article, InputError, Problem
from replate._model import check
from replate_server.compiling import SOLVER
from replate_server.protocol import NO_RUN, Command, Contribution, Settings, ViewFrame, ViewState
from replate_server.protocol.learn import (
    ClearResults,
    Enter,
    EnterAsPresenter,
    LearnInfo,
    LessonTitle,
    OpenLesson,
    Predict,
    TurnTo,
)
from replate_server.views import HandOver, NewContext, View, ViewContext
from replate_server.views.classroom import Classroom
from replate_server.views.learn.experiment import Experiment
from replate_server.views.learn.lesson import built_in_lessons, parse_lesson
from replate_server.views.learn.lesson_session import LessonSession
from replate_server.views.learn.runs import RUNS, with_lesson

EXPERIMENT = "experiment"


class LearnView(View):
    """Without a `lesson` in its settings it shows only the list."""

    compiled_parts = (*SOLVER, "annealer", "analysis", "tempering", "restarts")
    commands = (
        *(OpenLesson, Predict, TurnTo, Enter, EnterAsPresenter, ClearResults),
        *(command for run in RUNS.values() for command in run.commands),
    )

    def __init__(self, context: ViewContext, settings: Settings) -> None:
        self._context = context
        lessons = {**built_in_lessons(), **{k: parse_lesson(v) for k, v in context.lessons.items()}}
        self._contents = [
            LessonTitle(name, lesson.script.title, lesson.script.question, lesson.script.extra)
            for name, lesson in lessons.items()
        ]
        self._shown: View | None = None
        if settings:
            rest = dict(settings)
            name = rest.pop("lesson", None)
            if isinstance(name, str) and name.startswith("own:") and name not in lessons:
                raise InputError("the link is to a teacher's own lesson; open its file first")
            if (name := check.one_of(name, "lesson", [*lessons, EXPERIMENT])) == EXPERIMENT:
                self._shown = Experiment(context, rest)
            else:
                self._shown = LessonSession(context, rest, name, lessons[name])

    @property
    def done(self) -> bool:
        return self._shown is not None and self._shown.done

    @property
    def busy(self) -> bool:
        return self._shown is not None and self._shown.busy

    def classroom(self) -> Classroom | None:
        if self._shown:
            return self._shown.classroom()
        # A lesson that is opened from the list asks afresh.
        return self._context.classroom.without_votes()

    def problem(self) -> Problem | None:
        return self._shown.problem() if self._shown else None

    def articles(self, round: int | None) -> Sequence[Article]:
        return self._shown.articles(round) if self._shown else ()

    def settings(self) -> Settings:
        return self._shown.settings() if self._shown else {}

    def advance(self, seconds: float, speed: float, effort: float) -> None:
        if self._shown:
            self._shown.advance(seconds, speed, effort)

    def step(self) -> None:
        if self._shown:
            self._shown.step()

    def idle(self, effort: float) -> None:
        if self._shown:
            self._shown.idle(effort)

    def command(self, command: Command) -> HandOver | NewContext | None:
        if isinstance(command, OpenLesson):
            classroom = self.classroom() or self._context.classroom
            context = replace(self._context, classroom=classroom.without_votes())
            context, name = with_lesson(context, command.name, command.data)
            return NewContext(context, {"lesson": name})
        return self._present().command(command)

    def contribute(self, command: Contribution, label: str) -> None:
        self._present().contribute(command, label)

    def _present(self) -> View:
        if self._shown is None:
            raise InputError("neither a lesson nor the class experiment is open")
        return self._shown

    def state(self) -> ViewState:
        state = self._shown.state() if self._shown else ViewState()
        learn = state.learn or LearnInfo([], entries=self._context.classroom.entries)
        return structs.replace(state, learn=structs.replace(learn, contents=self._contents))

    def frame(self) -> ViewFrame:
        return self._shown.frame() if self._shown else NO_RUN

    def fork(self) -> Self:
        twin = copy.copy(self)
        twin._shown = self._shown and self._shown.fork()
        return twin

    def exports(self) -> dict[str, str]:
        return self._shown.exports() if self._shown else {}

    def export(self, name: str) -> bytes:
        return self._present().export(name)
