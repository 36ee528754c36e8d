"""One evening in a newsroom, as SimPy processes.

wire -> copy (desk, embargoes) -> press (deadlines) -> make-up (pool, re-selection) -> plates
"""

from replate._newsroom.invented_news import whole_big_story
from replate._newsroom.live import EVENT_COST, LiveNewsroom
from replate._newsroom.measures import LABELS, SHARES, figures
from replate._newsroom.press import EditionStage
from replate._newsroom.records import Event, Fate, Measures, Plate, Printed
from replate._newsroom.reports import event_table, fate_table, labelled_plates, news_day
from replate._newsroom.reselection import Reselection
from replate._newsroom.run import Newsroom, newsroom
from replate._newsroom.snapshot import (
    DeskStatus,
    EditionStatus,
    NewsroomSnapshot,
    NextDeadline,
    PaperStatus,
    ReselectionStatus,
    StoryStatus,
)
from replate._newsroom.story import rewritten
from replate._newsroom.timetable import last_press_time

__all__ = [
    "EVENT_COST", "LABELS", "SHARES", "DeskStatus", "EditionStage", "EditionStatus", "Event",
    "Fate", "LiveNewsroom", "Measures", "Newsroom", "NewsroomSnapshot", "NextDeadline",
    "PaperStatus", "Plate", "Printed", "Reselection", "ReselectionStatus", "StoryStatus",
    "event_table", "fate_table", "figures", "labelled_plates", "last_press_time", "news_day",
    "newsroom", "rewritten", "whole_big_story",
]  # fmt: skip
