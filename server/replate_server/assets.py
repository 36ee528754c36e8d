"""What a browser fetches once, by the key that a frame or the state gives: type, pictures, proofs.

A key comes from the content, and holds for as long as some room has that content.
"""

import re
from collections.abc import Callable, Iterable
from functools import cached_property
from hashlib import blake2s
from typing import TYPE_CHECKING
from weakref import WeakValueDictionary

from replate import Problem
from replate._newspaper import Newspaper, can_go_to_press, drawing_of, newspaper_of
from replate._typeset import Offer, pdf_of, proof_of
from replate_server.protocol import pack
from replate_server.protocol.sent_type import artworks, offers
from replate_server.protocol.typeset import BlockInfo, TypeInfo

if TYPE_CHECKING:  # these load the compiler, which the page does not wait for
    from replate import Plate

_PROOF = re.compile(r"(?:([1-9]\d{0,2})\.)?proof\.webp")  # of a page, or else the first
_proofs: WeakValueDictionary[str, "Proof"] = WeakValueDictionary()


class Proof:
    """A plate's paper, which is finished only if somebody asks to see it."""

    def __init__(self, problem: Problem, plate: "Plate", edition: str) -> None:
        self._problem, self._plate, self._edition = problem, plate, edition
        self.pages = len(problem.pages)
        texts = [(a.id, a.headline, a.body[:5_000], a.pin) for a in plate.articles]
        furniture = problem.page, problem.pages, problem.title, problem.note, problem.date
        content = furniture, plate.layout, texts, edition
        self.key = blake2s(repr(content).encode(), digest_size=10).hexdigest()

    @cached_property
    def paper(self) -> Newspaper:
        return newspaper_of(self._problem, self._plate.layout, self._plate.articles, self._edition)


def proof_for(problem: Problem, plate: "Plate", edition: str) -> Proof | None:
    """Offer a plate's proof, if all its stories are typeset, for as long as the caller keeps it."""
    if not can_go_to_press(plate.layout, plate.articles):
        return None
    proof = Proof(problem, plate, edition)
    return _proofs.setdefault(proof.key, proof)


def maker_of(name: str) -> Callable[[], bytes] | None:
    """Return the slow work that makes an asset, if there is one of that name."""
    key, _, ending = name.partition(".")
    if ending == "type" and (offer := offers.get(key)):
        return lambda: pack(type_of(offer, range(len(offer))))
    if ending == "webp" and (artwork := artworks.get(key)):
        return artwork.preview
    if not (proof := _proofs.get(key)):
        return None
    if ending == "pdf":
        return lambda: pdf_of(drawing_of(proof.paper))
    if page := _PROOF.fullmatch(ending):
        only = [int(page[1] or 1)]
        return (lambda: proof_of(drawing_of(proof.paper, only))) if only[0] <= proof.pages else None
    return None


def type_of(offer: Offer, numbers: Iterable[int]) -> TypeInfo:
    """Describe some of an article's versions."""
    galley, sizes, blocks = offer.galley, offer.variants(dominant=False), {}
    for number in numbers:
        block = offer.block(number)
        blocks[str(number)] = BlockInfo(
            *galley.style.corner(sizes[number].columns, sizes[number].rows),
            [(round(m.x, 1), round(m.y, 1), round(m.width, 1), *m[3:]) for m in block.lines],
            list(block.rules),
            [(x, y, width, height, artwork.key) for x, y, width, height, artwork in block.pictures],
        )
    return TypeInfo(galley.style.gutter, galley.language, galley.rtl, blocks)
