"""A paper of several pages: which stories go where, their jumps, and what late news changes."""

from replate._edition.adverts import pin_furniture
from replate._edition.briefs import PageBriefs, leads_among
from replate._edition.draft import Brief, EditionDraft, Pages, open_pages
from replate._edition.made_page import MadePage
from replate._edition.maker import make_pages, packer
from replate._edition.progress import (
    Craft,
    EditionProgress,
    EditionSolution,
    PageMethod,
    page_weights,
    white_share,
)
from replate._edition.ripple_state import News, PlateAllowance
from replate._edition.solving import solve, solve_edition, solve_typeset

__all__ = [
    "Brief", "Craft", "EditionDraft", "EditionProgress", "EditionSolution", "MadePage", "News",
    "PageBriefs", "PageMethod", "Pages", "PlateAllowance", "leads_among", "make_pages",
    "open_pages", "packer", "page_weights", "pin_furniture", "solve", "solve_edition",
    "solve_typeset", "white_share",
]  # fmt: skip
