"""One run at a time, of one view, for any number of viewers."""

import copy
from collections.abc import Iterator, Sequence
from dataclasses import replace
from operator import methodcaller
from typing import NamedTuple, Self

from replate import Article, InputError, Problem
from replate import scenario as built_in
from replate._model import MAX_SEED, ONE_PAGE, Layout, check, front_of
from replate._scenarios import SCENARIOS
from replate_server.protocol import (
    NO_RUN,
    Command,
    Contribution,
    FeedInfo,
    Pause,
    Play,
    Restart,
    RoomInfo,
    ServerInfo,
    Settings,
    ShareInfo,
    Show,
    SingleStep,
    Speed,
    State,
    merge_patch,
    pack,
)
from replate_server.rooms.description import Description
from replate_server.rooms.journal import STEPPING, Call, Journal, advancing, idling
from replate_server.rooms.records import RoomSnapshot, RoomUpdate
from replate_server.rooms.trace import Trace
from replate_server.views import VIEWS, HandOver, NewContext, View, ViewContext, view_class

TICK = 1 / 30  # seconds between frames
REST = 8.0  # seconds for which an unattended room shows the end of a run
OPENED = "opened"  # the scenario that came from a file
# The files that any room can make from a `RoomSnapshot`.
EXPORTS = {
    "page.svg": "A drawing that scales to any size",
    "layout.json": "The place of every box",
    "recording.html": "The run so far",
    "whole-run.html": "The run, played on to its end",
}
_AFRESH = "These stories laid out afresh, ready to print"
# The files of a paper that is on the screen. Where there is none, the first is made afresh.
_PAPERS = {
    "paper.pdf": "The paper on the screen, ready to print",
    "paper.replate": "The same paper, to keep and correct",
    "afresh.pdf": _AFRESH,
}
_COPY = ("headline", "body", "words", "versions", "section", "byline", "picture")


class PaperOrder(NamedTuple):
    """What a paper is made from. Without a `layout` it is laid out afresh."""

    problem: Problem
    layout: Layout = ()
    edition: str = ""
    articles: Sequence[Article] = ()


class Room:
    """Holds the context, the view on it, and whether and how fast that plays.

    It shows its problem from the outset, and runs once `start` is called. One thread at a time
    may call it. A call that raises `InputError` has changed nothing.
    """

    def __init__(
        self,
        context: ViewContext,
        *,
        view: str | None = None,
        scenario: str = OPENED,
        label: str = "",
    ) -> None:
        self.context = context
        self.view_name = view or next(iter(VIEWS))
        self.playing = True
        self.speed = 1.0
        self.attended = False  # whether a person steers; otherwise runs follow one another
        self.compiling = False  # whether a command waits for the compiler
        # What only the outside knows, and puts here to be shown.
        self.viewers = 0
        self.private_rooms: int | None = None
        self.share: ShareInfo | None = None
        self.feed: FeedInfo | None = None
        self.server: ServerInfo | None = None
        self._view: View | None = None
        self._failure: str | None = None
        self._scenario = scenario
        self._opened = (context.problem, label) if scenario == OPENED else None
        self._origin: tuple[ViewContext, Settings] = (context, {})
        self._journal = Journal()
        self._run = 0
        self._rested = 0.0
        self._description = Description()
        self._trace = Trace()
        self._moved = False
        self._last: RoomUpdate | None = None
        self._front: tuple[Problem, Problem] | None = None  # a paper, and its first page

    @property
    def done(self) -> bool:
        """Whether nothing is left to play."""
        return self._view is None or self._view.done

    @property
    def fresh(self) -> bool:
        """Whether a run has begun that nobody has seen yet."""
        return not self._last or self._last.state.room.run != self._run

    @property
    def moving(self) -> bool:
        """Whether passing time takes the run forward."""
        return self.playing and not self.done

    @property
    def opened_label(self) -> str | None:
        """What the scenario that came from a file is called, if there is one."""
        return self._opened[1] if self._opened else None

    @property
    def commands(self) -> tuple[type[Command], ...]:
        """The commands of the present view."""
        return self._view.commands if self._view else ()

    def start(self, settings: Settings | None = None) -> None:
        """Begin the first run."""
        self._begin(self.view_name, self.context, settings or {})

    def advance(self, seconds: float, effort: float = 1.0) -> None:
        """Let `seconds` of wall time pass."""
        if self.moving:
            self._tell(advancing(seconds, self.speed, effort))
            return
        if self._view and self._view.busy:
            self._tell(idling(effort))
        elif self._view:
            self._view.idle(effort)
        if self.playing and self.done and not self.attended:
            self._rested += seconds
            if self._rested >= REST:
                self._rested = 0.0
                self._restart((self.context.seed + 1) % (MAX_SEED + 1))

    def command(self, command: Command) -> None:
        """Obey a room command or one of the view's."""
        match command:
            case Play():
                if self.done:
                    self._restart(None)
                self.playing = True
            case Pause():
                self.playing = False
            case SingleStep():
                if not self.done:
                    self._tell(STEPPING)
                self.playing = False
            case Speed():
                self.speed = command.value
            case Restart():
                self._restart(command.seed)
            case Show():
                self._show(command)
            case _:
                answer = self._tell(methodcaller("command", command), len(pack(command)))
                if isinstance(answer, HandOver):
                    context = replace(self.context, boxes=answer.boxes, boxes_from=answer.problem)
                    self._begin("anneal", context, {})
                    self.playing = True
                elif isinstance(answer, NewContext):
                    self._begin(self.view_name, answer.context, answer.settings)
                    self.playing = False
        self.attended = True

    def obey(self, command: Command, label: str) -> None:
        """Take a command, or a contribution, from the viewer known as `label`."""
        if isinstance(command, Contribution):
            self._tell(methodcaller("contribute", command, label), len(pack(command)))
        else:
            self.command(command)

    def open(self, problem: Problem, label: str = "", edited: Problem | None = None) -> None:
        """Play another problem. If it is `edited` from the room's, news since then is kept."""
        if edited and self._scenario == OPENED and label == self.opened_label:
            seen = {article.id: article for article in edited.articles}
            news = [a for a in self.context.problem.articles if seen.get(a.id) != a]
            kept = {article.id for article in problem.articles}
            problem, _ = _with_news(problem, [a for a in news if a.id in kept or a.id not in seen])
        self._begin(self.view_name, replace(self.context, problem=problem, boxes=None), {})
        self._scenario, self._opened = OPENED, (problem, label)
        self.playing = True

    def receive(self, articles: Sequence[Article]) -> None:
        """Take a live feed's articles into the opened problem, and into its run if that is on.

        One whose id is known has a new headline or text, and keeps its priority and its times.
        """
        if self._opened is None:
            return
        problem, label = self._opened
        grown, news = _with_news(problem, articles)
        if self._scenario == OPENED:
            if self._view and news:
                self._tell(methodcaller("receive", news))
            self.context = replace(self.context, problem=grown)
        self._opened = (grown, label)

    def fail(self, message: str) -> None:
        """Give up a run that raised. A restart or another view mends the room."""
        self._view = None
        self._run += 1
        self._trace = Trace()
        self._failure = message

    def fork(self) -> Self:
        """Return an independent room at the present point."""
        twin = copy.copy(self)
        twin._view = self._present().fork()
        twin._journal = self._journal.copy()
        twin._description = copy.copy(self._description)
        twin._trace = copy.copy(self._trace)
        twin.attended = True
        twin.compiling = False
        twin.feed, twin.viewers, twin.private_rooms = None, 1, 0
        return twin

    def export(self, name: str, round: int | None = None) -> bytes | RoomSnapshot | PaperOrder:
        """Make one of the view's files. For one of the room's, return what it is made from."""
        view = self._present()
        if name in view.exports():
            return view.export(name)
        if name in _PAPERS:
            problem = view.as_commanded() or view.problem() or _whole_problem(self.context)
            if name == "afresh.pdf" or not (shown := view.paper()):
                return PaperOrder(problem)
            return PaperOrder(problem, *shown, view.articles(round))
        check.one_of(name, "the export's name", view.exports() | EXPORTS)
        context, settings = self._origin
        return RoomSnapshot(
            context,
            self.view_name,
            settings,
            tuple(self._journal.calls),
            self._problem(),
            view.articles(round),
            self._state(),
            view.frame(),
            view.layout(),
        )

    def publish(self) -> RoomUpdate:
        """Report the present. A paused room makes a new frame only if that differs."""
        last, state, fresh = self._last, self._state(), self.fresh
        patch = merge_patch(last.state, state) if last and not fresh else {}
        frame, seq = self._view.frame() if self._view else NO_RUN, last.seq if last else -1
        if not last or fresh or (self.playing and self._view) or pack(frame) != pack(last.frame):
            seq += 1
            if self._moved:
                self._trace.add(frame, seq)
        self._moved = False
        self._last = RoomUpdate(state, frame, seq, self._trace.frames, patch, fresh)
        return self._last

    def _state(self) -> State:
        view = self._view
        compiling = self.compiling or not self._run
        opened = {OPENED: self._opened[1] or "Your file"} if self._opened else {}
        problem = self._description.of(self._problem())
        paper = {"paper.pdf": _AFRESH} if self._description.has_text else {}
        paper = _PAPERS if view and view.paper() else paper
        room = RoomInfo(
            view=self.view_name,
            views=tuple(VIEWS),
            run=self._run,
            playing=self.playing,
            speed=self.speed,
            done=bool(view and view.done),
            seed=self.context.seed,
            scenario=self._scenario,
            scenarios=opened | dict(SCENARIOS),
            settings=dict(view.settings()) if view else {},
            status="compiling" if compiling else "ready" if view else "failed",
            failure=self._failure,
            exports=EXPORTS | paper | view.exports() if view else {},
            viewers=self.viewers,
            private_rooms=self.private_rooms,
            share=self.share,
            feed=self.feed,
            server=self.server,
        )
        return State(room, problem, view.state() if view else None)

    def _problem(self) -> Problem:
        return (self._view and self._view.problem()) or self._shown(self.view_name, self.context)

    def _shown(self, view: str, context: ViewContext) -> Problem:
        whole = _whole_problem(context)
        if whole.pages == ONE_PAGE or view_class(view).paged:
            return whole
        if not self._front or self._front[0] is not whole:
            self._front = whole, front_of(whole)
        return self._front[1]

    def _present(self) -> View:
        if self._view is None:
            raise InputError("no run is under way; start one first")
        return self._view

    def _tell(self, call: Call, size: int = 0) -> object:
        """Call the view, and note the call so that the run can be played again."""
        answer = call(self._present())
        self._moved = True
        self._journal.add(call, size)
        self._keep_classroom()
        return answer

    def _keep_classroom(self) -> None:
        classroom = self._present().classroom()
        if classroom and classroom != self.context.classroom:
            self.context = replace(self.context, classroom=classroom)

    def _begin(self, name: str, context: ViewContext, settings: Settings) -> None:
        self._view = view_class(name)(
            replace(context, problem=self._shown(name, context)), dict(settings)
        )
        if name != self.view_name:
            self.speed = 1.0
        self.view_name, self.context = name, context
        self._origin, self._journal = (context, settings), Journal()
        self._run += 1
        self._rested = 0.0
        self._trace = Trace()
        self._moved = True
        self._failure = None
        self._keep_classroom()

    def _restart(self, seed: int | None) -> None:
        context = self.context if seed is None else replace(self.context, seed=seed)
        settings = self._view.settings() if self._view else self._origin[1]
        self._begin(self.view_name, context, settings)

    def _show(self, show: Show) -> None:
        check.one_of(show.view, "view", VIEWS)
        context = self.context if show.seed is None else replace(self.context, seed=show.seed)
        if show.scenario is not None:
            context = replace(context, problem=self._problem_of(show.scenario))
        if show.scenario is not None or show.view != self.view_name:
            context = replace(context, boxes=None)
        settings = {k: v for k, v in (show.settings or {}).items() if v is not None}
        self._begin(show.view, context, settings)
        self._scenario = show.scenario or self._scenario
        self.playing = show.playing

    def _problem_of(self, scenario: str) -> Problem:
        if scenario == OPENED:
            if self._opened is None:
                raise InputError("the link is to a run on a file; open that file first")
            return self._opened[0]
        check.one_of(scenario, "scenario", SCENARIOS)
        return built_in(scenario)


def _with_news(problem: Problem, articles: Sequence[Article]) -> tuple[Problem, list[Article]]:
    """Return `problem` with new and rewritten articles, and those that made a difference."""
    known = {article.id: article for article in problem.articles}
    news = []
    for article in articles:
        if old := known.get(article.id):
            article = replace(old, **{name: getattr(article, name) for name in _COPY})
        if article != old:
            known[article.id] = article
            news.append(article)
    return replace(problem, articles=tuple(known.values())), news


def _whole_problem(context: ViewContext) -> Problem:
    return (
        context.boxes_from if context.boxes is not None and context.boxes_from else context.problem
    )


def replay(snapshot: RoomSnapshot) -> Iterator[Room]:
    """Play a run from its start, with the commands that it had, and on to its end.

    Yields one offline room, at the start and after each tick or command.
    """
    room = Room(snapshot.context, view=snapshot.view)
    room.start(snapshot.settings)
    calls = iter(snapshot.journal)
    while not snapshot.abandoned.is_set():
        yield room
        if call := next(calls, None):
            room._tell(call)
        elif room.done:
            return
        else:
            room.advance(TICK)
    raise InputError("the export was abandoned")
