"""The type that browsers have been told of, by the key under which they may ask for it.

Messages name type, and do not carry it. A key holds for as long as some room has that type.
"""

from weakref import WeakValueDictionary

from replate._model import PlacedVariant, Placement, VariantName, place
from replate._typeset import Artwork, Offer

offers: WeakValueDictionary[str, Offer] = WeakValueDictionary()
artworks: WeakValueDictionary[str, Artwork] = WeakValueDictionary()


def sent(name: VariantName) -> str:
    """Return a variant's name as plain text, and take note that it can now be asked for."""
    if (
        name.look
        and isinstance(offer := name.look.maker, Offer)
        and offers.get(offer.key) is not offer
    ):
        offers[offer.key] = offer
        if artwork := offer.galley.artwork:
            artworks[artwork.key] = artwork
    return str(name)


def received(box: PlacedVariant) -> Placement:
    """Give a box that a browser has sent back the type that it names, if that is still known."""
    offer = offers.get(box.variant.partition(".")[0])
    for version in offer.variants(dominant=False) if offer else ():
        if (version.name, version.columns, version.rows) == (box.variant, box.columns, box.rows):
            return place(box.id, version, box.column, box.row)
    return box
