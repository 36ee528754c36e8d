"""A typeset box in SVG. Lines keep their lengths, whichever of these faces the viewer has."""

import base64
from collections.abc import Iterator

from replate._model import Placement, Style
from replate._typeset import Block, rules_at
from replate._writers.svg_markup import SANS, svg_tag, svg_text

_SERIF = "'Source Serif 4', 'Times New Roman', 'Liberation Serif', serif"
_FACES: dict[str, dict[str, str]] = {
    "text": {},
    "bold": {"font_weight": "700"},
    "italic": {"font_style": "italic"},
    "banner": {"font_family": f"'Playfair Display', {_SERIF}", "font_weight": "800"},
    "sans": {"font_family": f"Inter, {SANS}"},
    "label": {"font_family": f"Inter, {SANS}", "font_weight": "600"},
}
_PIXELS_A_POINT = 1.3


def typeset_box(block: Block, box: Placement, style: Style, width: float) -> str:
    """Draw `block` at its place on a page that is `width` wide."""
    scale = width / (style.span(style.page.columns) + style.gutter)
    x, y = style.corner(box.column, box.row)
    transform = f"scale({scale:.5f}) translate({x + style.gutter / 2:.2f} {y:.2f})"
    inner = "".join(_marks(block, box, style))
    direction = "rtl" if block.rtl else "ltr"
    return svg_tag("g", inner, transform=transform, font_family=_SERIF, direction=direction)


def _marks(block: Block, box: Placement, style: Style) -> Iterator[str]:
    for x, y, width, height, grey in rules_at(block, box, style):
        fill = "#" + f"{round(255 * grey):02x}" * 3
        yield svg_tag("rect", x=x, y=y, width=width, height=height, fill=fill)
    for x, y, width, height, artwork in block.pictures:
        data, ending = artwork.cropped(width / height, round(_PIXELS_A_POINT * width))
        kind = "jpeg" if ending == "jpg" else ending
        address = f"data:image/{kind};base64,{base64.b64encode(data).decode('ascii')}"
        yield svg_tag("image", x=x, y=y, width=width, height=height, href=address)
    for x, y, width, face, size, text, fills in block.lines:
        fit: dict[str, str | float] = {"textLength": width} if fills else {}
        if fills and (face != "text" or block.rtl):
            fit["lengthAdjust"] = "spacingAndGlyphs"
        start = x + width * block.rtl
        yield svg_tag("text", svg_text(text), x=start, y=y, font_size=size, **fit, **_FACES[face])
