"""A view that only counts, for testing rooms and the server without the compiler."""

import copy
import threading
from typing import Annotated

from msgspec import Meta

from replate import Article, InputError, Page, Placement, Problem, Version
from replate_server.inputs.file_commands import FileResult
from replate_server.protocol import Command, Contribution, Notice, ViewFrame, ViewState
from replate_server.views import HandOver, View, ViewContext

BOX = Placement("a", 0, 0, 2, 20)


def problem(*ids):
    return Problem(Page(6, 150), tuple(Article(id, 5, (Version(2, 20),)) for id in ids))


CONTEXT = ViewContext(problem("a", "b"), 0)


class Add(Command, frozen=True):
    amount: Annotated[float, Meta(ge=0, le=1000)]


class Break(Command, frozen=True):
    """Make the next tick raise."""


class Carry(Command, frozen=True):
    pass


class Vote(Contribution, frozen=True):
    choice: str


class Upload(Command, frozen=True):
    data: bytes

    def run(self, _):
        assert Tally.gate.wait(60)
        if not self.data:
            raise InputError("the file is empty")
        return FileResult(
            Notice(f"read {len(self.data)} bytes"), problem("uploaded"), "upload.json"
        )


class TallyState(ViewState, frozen=True):
    total: float
    votes: dict
    received: list
    handed: int
    echo: int | None


class TallyFrame(ViewFrame, frozen=True):
    padding_layout: bytes


class Tally(View):
    """Counts 30 rounds a second. `padding` makes frames large, and `chatty` patches at each."""

    commands = (Add, Break, Carry, Vote)
    gate = threading.Event()  # compiling and uploads wait for it
    ticks = 0  # of all instances

    def __init__(self, context, settings):
        if unknown := settings.keys() - {"rounds", "padding", "chatty"}:
            raise InputError(f"no setting {unknown.pop()}")
        self.context, self.given = context, settings
        self.round = self.total = 0
        self.broken = False
        self.votes, self.received = {}, []

    @classmethod
    def warm_up(cls, say):
        cls.gate.wait(60)

    @property
    def done(self):
        return self.round >= self.given.get("rounds", 10**9)

    def settings(self):
        return self.given

    def advance(self, seconds, speed, effort):
        if self.broken:
            raise ZeroDivisionError("a private detail")
        Tally.ticks += 1
        self.round += round(30 * seconds * speed)

    def step(self):
        self.round += 1

    def command(self, command):
        match command:
            case Add():
                self.total += command.amount
            case Break():
                self.broken = True
            case Carry():
                return HandOver((BOX,))

    def contribute(self, command, label):
        self.votes = self.votes | {label: command.choice}

    def receive(self, articles):
        self.received = self.received + [article.id for article in articles]

    def state(self):
        echo = self.round if self.given.get("chatty") else None
        handed = len(self.context.boxes or ())
        return TallyState(self.total, self.votes, self.received, handed, echo)

    def frame(self):
        padding = bytes(self.given.get("padding", 0))
        return TallyFrame((BOX,), self.round, 1.0, self.total + self.context.seed, padding)

    def fork(self):
        return copy.copy(self)

    def exports(self):
        return {"total.txt": "The total"}

    def export(self, name):
        return str(self.total).encode()
