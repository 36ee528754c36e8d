"""The commands that every room takes. They are public."""

from typing import Annotated

from msgspec import Meta, Struct

from replate import Placement
from replate._model import MAX_SEED, PlacedVariant, on_page
from replate_server.protocol.base import Command, Name
from replate_server.protocol.sent_type import received

Seed = Annotated[int, Meta(ge=0, le=MAX_SEED)]
Setting = Annotated[str, Meta(max_length=100_000)] | bool | int | float | None


class Play(Command, frozen=True):
    """Play on. A run that has ended starts again."""


class Pause(Command, frozen=True):
    """Stop the run where it is."""


class SingleStep(Command, tag="step", frozen=True):
    """Pause, and take the view's smallest step."""


class Speed(Command, frozen=True):
    """Play at a multiple of the pace that a person can follow."""

    value: Annotated[float, Meta(ge=1e-6, le=1e6)]


class Restart(Command, frozen=True):
    """Start the run again with its present settings."""

    seed: Seed | None = None


class Show(Command, frozen=True):
    """Start the run that a link describes."""

    view: Name
    scenario: Name | None = None
    seed: Seed | None = None
    settings: Annotated[dict[Name, Setting], Meta(max_length=100)] | None = None
    playing: bool = True


class ShownBox(Struct, frozen=True, omit_defaults=True):
    """A frame's box. If it is typeset, `variant` is an asset's key, a dot and a block's number."""

    id: str
    column: int
    row: int
    columns: int
    rows: int
    variant: Name | None = None
    page: int | None = None  # in a paper of several
    part: int = 0

    def placement(self) -> Placement:
        place = self.id, self.column, self.row, self.columns, self.rows
        box = received(PlacedVariant(*place, self.variant)) if self.variant else Placement(*place)
        return box if self.page is None else on_page(box, self.page, self.part)


class Export(Command, frozen=True):
    """Ask for one of the files in the room's state."""

    name: Name
    layout: tuple[ShownBox, ...] | None = None  # the page to draw, if not the present one
    round: Annotated[int, Meta(ge=0)] | None = None  # of that page's frame, for its text then


ROOM_COMMANDS = (Play, Pause, SingleStep, Speed, Restart, Show, Export)


class TryIt(Command, frozen=True):
    """Move to a private copy of the main room."""


class Rejoin(Command, frozen=True):
    """Close the private room, and go back to the main one."""
