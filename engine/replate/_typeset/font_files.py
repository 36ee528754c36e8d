"""Finds the font files that a drawing needs, so that it can be printed on another machine."""

import re
from pathlib import Path

from replate._typeset.pdf import Drawing, pdf_of
from replate._typeset.typst_runner import FONT_ENDINGS, bundled_fonts, installed_fonts

_BUNDLED = re.compile("[ -~\xa0-\u0148\u014a-\u017e–—‘’‚“”„•…€]*")  # what every bundled face has
_EMBEDDED = re.compile(rb"/BaseFont\s*/(?:[A-Z]{6}\+)?([^\s/<>\[\]]+)")


def font_files(drawing: Drawing) -> list[bytes]:
    """Return the drawing's own fonts, the bundled ones, and the system's that it falls back on."""
    blocks = [block for page in drawing.pages for _, block in page.blocks]
    blocks += [block for page in drawing.pages for block in page.margins]
    texts = [line.text for block in blocks for line in block.lines]
    is_plain = _BUNDLED.fullmatch("".join(texts + [page.note for page in drawing.pages]))
    files = [*(drawing.fonts or bundled_fonts()), *([] if is_plain else _embedded(drawing))]
    return list(dict.fromkeys(files))


def _embedded(drawing: Drawing) -> list[bytes]:
    """Return the installed families that a PDF of the drawing's text names."""
    pages = [
        page._replace(blocks=[(box, block._replace(pictures=[])) for box, block in page.blocks])
        for page in drawing.pages
    ]
    names = _EMBEDDED.findall(pdf_of(drawing._replace(pages=pages)))
    fonts = [font for font in installed_fonts().fonts() if font.path]
    families = {_plain(font.family) for font in fonts}
    # Noto Sans Thai begins with the name of Noto Sans too.
    used = {
        max(filter(_plain(name.decode("latin-1")).startswith, families), key=len, default="")
        for name in names
    }
    paths = sorted({Path(font.path) for font in fonts if _plain(font.family) in used})
    return [path.read_bytes() for path in paths if path.suffix.lower() in FONT_ENDINGS]


def _plain(name: str) -> str:
    return re.sub(r"[^a-z0-9]", "", name.lower())
