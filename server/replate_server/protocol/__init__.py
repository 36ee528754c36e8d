"""Every message between the server and a browser, from which the browser's types are generated.

A view's messages are offered as a whole module, which is loaded only with that view.
"""

from replate_server.protocol.base import Command, Contribution, Name, Part, Plain, Reply, Settings
from replate_server.protocol.commands import (
    ROOM_COMMANDS,
    Export,
    Pause,
    Play,
    Rejoin,
    Restart,
    Show,
    SingleStep,
    Speed,
    TryIt,
)
from replate_server.protocol.decoding import parse, unpack
from replate_server.protocol.encoding import entries, merge_patch, pack, plain
from replate_server.protocol.room import (
    NO_RUN,
    PROTOCOL,
    ArticleInfo,
    Download,
    FeedInfo,
    FrameStamp,
    Notice,
    Patch,
    ProblemInfo,
    Refusal,
    Role,
    RoomInfo,
    ServerInfo,
    ShareInfo,
    SnapshotHead,
    State,
    ViewFrame,
    ViewState,
    You,
)

__all__ = [
    "NO_RUN", "PROTOCOL", "ROOM_COMMANDS", "ArticleInfo", "Command", "Contribution", "Download",
    "Export", "FeedInfo", "FrameStamp", "Name", "Notice", "Part", "Patch", "Pause", "Plain", "Play",
    "ProblemInfo", "Refusal", "Rejoin", "Reply", "Restart", "Role", "RoomInfo", "ServerInfo",
    "Settings", "ShareInfo", "Show", "SingleStep", "SnapshotHead", "Speed", "State", "TryIt",
    "ViewFrame", "ViewState", "You", "anneal", "entries", "files", "learn", "lesson_runs",
    "lesson_script", "merge_patch", "newsroom", "pack", "parse", "plain", "select", "sent_type",
    "typeset", "unpack",
]  # fmt: skip
