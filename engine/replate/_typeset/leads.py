"""Tells the items that are too slight to lead a page."""

import re

from replate._model import Article
from replate._typeset.galley import Galley, remembered

_LONGEST_BRIEF = 100  # words
_CORRECTION = re.compile(
    r"(corrections?|clarifications?|for the record|errat(um|a)|korrektur|berichtigung|rectificatif"
    r"|rectificatie|rettifica|correcci[oó]n|corre[cç]+[aã]o|fe de errores)\s*($|[:–—&-]|and\b)",
    re.IGNORECASE,
)
_ROW = re.compile(r".{0,80}\d.{0,20}(?<![.!?…”’\"'])")


def is_brief(galley: Galley) -> bool:
    """A few lines under a picture are a picture story, and no brief."""
    return galley.words <= _LONGEST_BRIEF and not galley.artwork


def is_notice(article: Article, galley: Galley) -> bool:
    """Say whether it is a correction, or a table."""
    return any(map(_CORRECTION.match, (article.headline, article.section))) or _is_table(galley)


@remembered
def _is_table(galley: Galley) -> bool:
    """Most paragraphs of a table are short rows with figures, and end in no full stop."""
    rows = sum(1 for paragraph in galley.paragraphs if _ROW.fullmatch(paragraph))
    return rows >= 4 and 3 * rows >= 2 * len(galley.paragraphs)
