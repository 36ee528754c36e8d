"""A room takes commands and elapsed time, and returns messages. It has no socket and no clock."""

from replate_server.rooms.journal import STEPPING
from replate_server.rooms.records import RoomSnapshot, RoomUpdate
from replate_server.rooms.room import OPENED, TICK, PaperOrder, Room, replay

__all__ = [
    "OPENED",
    "STEPPING",
    "TICK",
    "PaperOrder",
    "Room",
    "RoomSnapshot",
    "RoomUpdate",
    "replay",
]
