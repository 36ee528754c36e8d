"""What a room asks of a view."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import ClassVar, Self

from replate import Article, Problem
from replate._model import Layout
from replate_server.compiling import prepare
from replate_server.own_method import MethodFile
from replate_server.protocol import Command, Contribution, Settings, ViewFrame, ViewState
from replate_server.views.classroom import Classroom


@dataclass(frozen=True, slots=True)
class ViewContext:
    """What the views of one room share."""

    problem: Problem
    seed: int
    # The boxes that another view handed over for annealing, if any.
    boxes: Layout | None = None
    boxes_from: Problem | None = None  # which then stands in for `problem`
    # Cooling schedules from the command line, by name.
    schedules: Mapping[str, Callable[[float, float, float], float]] = field(default_factory=dict)
    # A teacher's own lesson files, by name.
    lessons: Mapping[str, bytes] = field(default_factory=dict)
    classroom: Classroom = field(default_factory=Classroom)
    method: MethodFile | None = None  # the user's own, from the command line


@dataclass(frozen=True, slots=True)
class HandOver:
    """A view's answer to a command that carries boxes to the Anneal view."""

    boxes: Layout
    problem: Problem | None = None  # whose page and articles they are, if not the context's


@dataclass(frozen=True, slots=True)
class NewContext:
    """A view's answer to a command that changes the context. It starts again there, paused."""

    context: ViewContext
    settings: Settings


class View(ABC):
    """One of a room's views. The room calls it from one worker thread at a time.

    Every call but the constructor returns within some tens of milliseconds: longer work is a
    generator that `advance` draws from, so a closed room leaves nothing running.
    """

    compiled_parts: ClassVar[tuple[str, ...]] = ()
    commands: ClassVar[tuple[type[Command], ...]] = ()
    paged: ClassVar[bool] = False  # whether it shows a whole paper; the others get its front

    @abstractmethod
    def __init__(self, context: ViewContext, settings: Settings) -> None:
        """Start a run. `settings` come from a link, unchecked; refuse them with `InputError`."""

    @property
    @abstractmethod
    def done(self) -> bool:
        """Whether the run has ended. An unattended room starts again after a pause."""

    @abstractmethod
    def settings(self) -> Settings:
        """A flat map of text, numbers and flags which, with the context, reproduces this run."""

    @abstractmethod
    def advance(self, seconds: float, speed: float, effort: float) -> None:
        """Play `seconds` of wall time. At `speed` 1 a person can follow.

        `effort`, from 0 to 1, scales the most work that one call may do. At 1 that is about
        10 ms, counted in rounds and not by a clock.
        """

    @abstractmethod
    def step(self) -> None:
        """Take the smallest step that is worth showing."""

    def command(self, command: Command) -> HandOver | NewContext | None:
        """Obey one of `commands`, or raise `InputError` and change nothing."""
        raise NotImplementedError

    @abstractmethod
    def state(self) -> ViewState:
        """What changes now and then. The room sends only the difference from the last one.

        A part that has not changed should be the same object as before, and must not be edited
        in place. Keep large collections as maps, which are compared key by key.
        """

    @abstractmethod
    def frame(self) -> ViewFrame:
        """What changes all the time."""

    @abstractmethod
    def fork(self) -> Self:
        """Return an independent copy at the present point, for a private room."""

    @classmethod
    def warm_up(cls, say: Callable[[str], None]) -> None:
        """Compile or load all that the view calls, so that no viewer waits for it."""
        prepare(cls.compiled_parts, say)

    def problem(self) -> Problem | None:
        """The problem on show, if it is not the context's. The same object until it changes."""
        return None

    def layout(self) -> Layout:
        """The boxes on all pages, of which a frame has one."""
        return self.frame().layout

    def articles(self, round: int | None) -> Sequence[Article]:
        """The texts in the frame of that `round`, or in the present one, if not the problem's."""
        return ()

    def paper(self) -> tuple[Layout, str] | None:
        """The last whole paper on show and its edition's name, if it can be printed as it is."""
        return None

    def as_commanded(self) -> Problem | None:
        """The problem with what commands have done to its stories, if they can do anything."""
        return None

    def receive(self, articles: Sequence[Article]) -> None:  # noqa: B027
        """Take a live feed's new or changed articles. The next run has them in any case."""

    def contribute(self, command: Contribution, label: str) -> None:
        """Take a `Contribution` among `commands` from the viewer known as `label`."""
        raise NotImplementedError

    def idle(self, effort: float) -> None:  # noqa: B027
        """Go on with work that was asked for, such as a contact sheet, while the room is paused."""

    @property
    def busy(self) -> bool:
        """Whether `idle` has work on which later commands depend, so a replay must repeat it."""
        return False

    def classroom(self) -> Classroom | None:
        """The context's classroom with what has been handed in since, if this view takes any."""
        return None

    def exports(self) -> dict[str, str]:
        """Name the files that `export` can make now, as file name to label."""
        return {}

    def export(self, name: str) -> bytes:
        """Make one of `exports`."""
        raise KeyError(name)
