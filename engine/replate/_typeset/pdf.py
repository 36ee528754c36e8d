"""Drawn pages as a PDF, or one as a picture of that."""

import io
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple

from replate._model import Placement, Style
from replate._typeset.language import UNKNOWN
from replate._typeset.marks import Block, Image, Rule
from replate._typeset.story_block import RULE_AT
from replate._typeset.typst_runner import compiled_pages

Report = Callable[[int, int], None]

_PIXELS_A_POINT = 220 / 72
_PROOF_PIXELS = 2_600  # down the page


class DrawnPage(NamedTuple):
    """Each block with its place, in reading order, and a line for the margin at the foot."""

    blocks: list[tuple[Placement, Block]]
    note: str
    margins: Sequence[Block] = ()


class Drawing(NamedTuple):
    """All that is needed to print some pages. `fonts` are files that need not be installed."""

    style: Style
    title: str
    pages: Sequence[DrawnPage]
    fonts: Sequence[bytes] = ()


def rules_at(block: Block, box: Placement, style: Style) -> list[Rule]:
    """A block's own rules, and a hairline in the gutter if it has one to its left."""
    if not box.column:
        return block.rules
    top = (RULE_AT + 0.6) * style.leading
    hairline = Rule(-style.gutter / 2 - 0.2, top, 0.4, box.rows * style.leading - top, 0.45)
    return [*block.rules, hairline]


def pdf_of(drawing: Drawing, report: Report = lambda *_: None) -> bytes:
    """`report` hears how many of the pictures are ready."""
    return _compiled(drawing, _PIXELS_A_POINT, report, format="pdf", pdf_tags=False)


def proof_of(drawing: Drawing) -> bytes:
    """Return a proof of the first page: a WebP picture of its PDF."""
    import PIL.Image

    scale, file = _PROOF_PIXELS / drawing.style.height, io.BytesIO()
    png = _compiled(drawing, scale, lambda *_: None, format="png", ppi=72 * scale)
    PIL.Image.open(io.BytesIO(png)).convert("RGB").save(file, "WEBP", quality=75, method=1)
    return file.getvalue()


def _compiled(drawing: Drawing, resolution: float, report: Report, **options: Any) -> bytes:
    style, page = drawing.style, drawing.style.page
    left = (style.width - style.span(page.columns)) / 2
    top = (style.height - page.rows * style.leading) / 2

    def cropped(image: Image) -> tuple[bytes, str]:
        return image.artwork.cropped(image.width / image.height, round(image.width * resolution))

    def moved(marks: Any, box: Placement) -> Iterator[tuple[Any, ...]]:
        across, down = style.corner(box.column, box.row)
        return ((left + across + x, top + down + y, *rest) for x, y, *rest in marks)

    images = [
        image for drawn in drawing.pages for _, block in drawn.blocks for image in block.pictures
    ]
    with ThreadPoolExecutor(2) as threads:
        made = []
        for picture in threads.map(cropped, images):
            made.append(picture)
            report(len(made), len(images))
    files = {f"{number}.{ending}": data for number, (data, ending) in enumerate(made)}
    names = iter(list(files))
    files |= {f"font-{number}.ttf": font for number, font in enumerate(drawing.fonts)}

    def written(block: Block, box: Placement) -> dict[str, Any]:
        return {
            "language": block.language,
            "rtl": block.rtl,
            "lines": list(moved(block.lines, box)),
            "rules": list(moved(rules_at(block, box, style), box)),
            "pictures": [(*image[:4], next(names)) for image in moved(block.pictures, box)],
        }

    corner = Placement("", 0, 0, 1, 1)
    pages = [
        {
            "blocks": [written(block, box) for box, block in drawn.blocks]
            + [written(block, corner) for block in drawn.margins],
            "note": (left, style.height - top + 12, drawn.note),
        }
        for drawn in drawing.pages
    ]
    blocks = (block for drawn in drawing.pages for _, block in drawn.blocks)
    fullest = max(blocks, key=lambda block: len(block.lines), default=None)
    data = {"title": drawing.title, "width": style.width, "height": style.height, "pages": pages}
    data["language"] = fullest.language if fullest else UNKNOWN
    return compiled_pages("page.typ", data, files, style.faces, **options)[0]
