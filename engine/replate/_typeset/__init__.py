"""The one place that knows how much room text takes."""

from replate._typeset.artwork import Artwork, artwork_of, picture_content, picture_key
from replate._typeset.choices import Choices, choices_of, redesigned
from replate._typeset.compositor import Compositor, Role, measured_problem
from replate._typeset.display_text import pieces
from replate._typeset.finishing import FinishedPage, finish
from replate._typeset.font_files import font_files
from replate._typeset.furniture import masthead_block
from replate._typeset.galley import HEADLINE_FACES, JUMP, UNFETCHED, Galley, galleys
from replate._typeset.jumps import Jump, continuation_of, jump_after, start_of, turned_to
from replate._typeset.language import pointers, right_to_left
from replate._typeset.margins import Margins, margin_blocks
from replate._typeset.marks import Block
from replate._typeset.measuring import LEAD_ROOM, ROOM, contenders, has_full_text, is_measurable
from replate._typeset.offers import Offer, cut_of, design_of, set_in, setting_of, white_in
from replate._typeset.pdf import Drawing, DrawnPage, pdf_of, proof_of, rules_at

__all__ = [
    "HEADLINE_FACES", "JUMP", "LEAD_ROOM", "ROOM", "UNFETCHED", "Artwork", "Block", "Choices",
    "Compositor", "Drawing", "DrawnPage", "FinishedPage", "Galley", "Jump", "Margins", "Offer",
    "Role", "artwork_of", "choices_of", "contenders", "continuation_of", "cut_of", "design_of",
    "finish", "font_files", "galleys", "has_full_text", "is_measurable", "jump_after",
    "margin_blocks", "masthead_block", "measured_problem", "pdf_of", "picture_content",
    "picture_key", "pieces", "pointers", "proof_of", "redesigned", "right_to_left", "rules_at",
    "set_in", "setting_of", "start_of", "turned_to", "white_in",
]  # fmt: skip
