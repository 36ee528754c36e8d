"""The type and the pictures that a recording needs, since it has no server to ask."""

import re
from collections import defaultdict

from replate._typeset import Offer
from replate_server.assets import type_of
from replate_server.protocol import pack
from replate_server.protocol.sent_type import offers

_VARIANT = re.compile(rb"\xa7variant[\xa0-\xbf](\w+)\.(\d{1,3})")  # as msgpack has it


class TapeAssets:
    """Keeps the versions that were on show. `letters` are all that they hold."""

    def __init__(self) -> None:
        self.letters: set[str] = set()
        self._shown: dict[Offer, set[int]] = defaultdict(set)

    def add(self, packed: bytes) -> None:
        """Take note of the boxes in a frame or a patch, wherever in it they are."""
        for key, number in _VARIANT.findall(packed):
            if (offer := offers.get(key.decode())) and int(number) < len(offer):
                if offer not in self._shown:
                    self.letters.update(*(line.text for line in offer.block(int(number)).lines))
                    self.letters.update(*(line.text for line in offer.galley.lines))
                self._shown[offer].add(int(number))

    def files(self) -> dict[str, bytes]:
        """Return them by the names under which a server has them."""
        files = {}
        for offer, numbers in self._shown.items():
            described = type_of(offer, sorted(numbers))
            files[f"{offer.key}.type"] = pack(described)
            artwork = offer.galley.artwork
            pictured = any(block.pictures for block in described.blocks.values())
            if artwork and pictured and f"{artwork.key}.webp" not in files:
                files[f"{artwork.key}.webp"] = artwork.preview()
        return files
