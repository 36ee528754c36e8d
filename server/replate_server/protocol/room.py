"""What every room sends. It is public: docs/protocol.md describes it."""

from typing import Literal, Self

from replate import Article, Page, Pin, Version
from replate._model import Layout, Value, Variant
from replate_server.protocol.base import Part, Plain, Reply
from replate_server.protocol.learn import LearnInfo

PROTOCOL = 1

Role = Literal["presenter", "viewer"]

_TYPESET_OPENING = 160  # characters; the browser fetches such a story as set type


class ArticleInfo(Part, frozen=True):
    """An article as the browser draws it. `body` is only the opening."""

    order: int
    headline: str
    priority: float
    kind: str
    body: str
    must_run: bool
    versions: tuple[Version, ...]
    words: int | None = None
    pin: Pin | None = None
    arrives: float | None = None
    embargo: float | None = None
    withdrawn: float | None = None
    id: str | None = None  # only outside `state.problem`

    @classmethod
    def of(cls, a: Article, order: int, body_length: int, id: str | None = None) -> Self:
        versions = a.versions
        if isinstance(versions[0], Variant):  # each size once, and nothing of its type
            versions = tuple(dict.fromkeys(Version(v.columns, v.rows) for v in versions))
            body_length = min(body_length, _TYPESET_OPENING)
        text = a.headline, a.priority, a.kind, a.body[:body_length], a.must_run, versions
        return cls(order, *text, a.words, a.pin, a.arrives, a.embargo, a.withdrawn, id)


class ProblemInfo(Part, frozen=True):
    title: str
    note: str
    date: str | None
    page: Page
    articles: dict[str, ArticleInfo]


class ShareInfo(Part, frozen=True):
    """`code` is the QR code of `address`, as rows of 0 and 1."""

    address: str
    others: list[str]
    code: list[str]


class FeedInfo(Part, frozen=True):
    host: str
    outage: str | None


class ServerInfo(Part, frozen=True):
    """`started` is Unix time. `recovered` counts the class experiment's entries at that time."""

    started: float
    recovered: int


class RoomInfo(Part, frozen=True):
    view: str
    views: tuple[str, ...]
    run: int
    playing: bool
    speed: float
    done: bool
    seed: int
    scenario: str
    scenarios: dict[str, str]
    settings: dict[str, Value]
    status: Literal["compiling", "ready", "failed"]
    failure: str | None
    exports: dict[str, str]
    viewers: int
    private_rooms: int | None = None
    share: ShareInfo | None = None
    feed: FeedInfo | None = None
    server: ServerInfo | None = None


class ViewState(Part, frozen=True, kw_only=True):
    """Each view adds fields of its own. A lesson shows another view's state, with `learn` set."""

    learn: LearnInfo | None = None


class State(Part, frozen=True):
    room: RoomInfo
    problem: ProblemInfo
    view: ViewState | None = None


class ViewFrame(Part, frozen=True):
    """Each view adds fields of its own. A trace leaves out those whose names end in "layout"."""

    layout: Layout
    round: int
    temperature: float
    energy: float


NO_RUN = ViewFrame((), 0, 0.0, 0)


class FrameStamp(Reply, tag="frame", frozen=True):
    """A frame is one map with these fields and those of a `ViewFrame`."""

    seq: int
    sent: float


class You(Part, frozen=True):
    role: Role
    room: Literal["main", "private"]
    label: str


class SnapshotHead(Reply, tag="snapshot", frozen=True):
    """A snapshot has these fields of one viewer's own, and then `frame`, `trace` and `state`."""

    protocol: int
    you: You


class Patch(Reply, frozen=True):
    state: Plain


class Refusal(Reply, tag="error", frozen=True):
    message: str
    command: str | None


class Notice(Reply, frozen=True):
    message: str


class Download(Reply, tag="file", frozen=True):
    name: str
    data: bytes
    notes: list[str] | None = None  # what a printed page leaves out
