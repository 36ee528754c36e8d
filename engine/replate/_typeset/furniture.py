"""The marks of a masthead or an advert. Its picture stands alone, and is never cropped."""

from collections.abc import Iterator

from replate._model import Version
from replate._typeset.display_text import Broken, DisplayText, measured_texts
from replate._typeset.galley import Galley
from replate._typeset.marks import Block, Image, Line, Rule
from replate._typeset.story_block import RULE_AT


def masthead_block(galley: Galley, box: Version, dateline: str = "") -> Block:
    """The paper's name, over a heavy rule and the `dateline`."""
    style = galley.style
    width, depth = style.span(box.columns), box.rows * style.leading
    block, rtl = Block([], [], [], galley.language, galley.rtl), galley.rtl
    if dateline and box.rows > 4:
        text = measured_texts([("label", dateline)], style)["label", dateline]
        size = min(0.86 * style.text_size, width / text.width)
        block.lines.extend(_centred(text.balanced(1), "label", size, width, depth - 0.95 * size))
        depth -= 1.45 * style.leading
    block.rules.append(Rule(0, depth - 2.6, width, 2.6))
    depth -= 2.6 + min(0.7 * style.leading, 0.1 * depth)
    if galley.artwork:
        block.pictures.append(_contained(galley, 0, width, depth))
    else:
        size, broken = _largest(galley.display["banner"], width, depth / (1.3 if rtl else 1), 200)
        top = (depth - 1.12 * size * len(broken.lines)) / 2
        block.lines[:0] = _centred(broken, "banner", size, width, top)
    return block


def advert_block(galley: Galley, box: Version) -> Block:
    """A frame with the advert's words, which shrink until all of them fit."""
    style = galley.style
    top = min(RULE_AT + 0.5, box.rows / 4) * style.leading
    width, depth = style.span(box.columns), box.rows * style.leading - top
    if galley.artwork:
        return Block([], [], [_contained(galley, top, width, depth)], galley.language, galley.rtl)
    rules = [Rule(0, top, width, depth), Rule(1.5, top + 1.5, width - 3, depth - 3, 0.94)]
    across, down, body = 0.84 * width, 0.8 * depth, galley.display["body"]
    small, words = _largest(body, across, 0.4 * down, 1.5 * style.text_size)
    used = 1.12 * small * (len(words.lines) + 0.8) * bool(body)
    large, name = _largest(galley.display["banner"], across, down - used, 44)
    named = 1.12 * large * len(name.lines)
    top += (depth - used - named) / 2
    lines = [*_centred(name, "banner", large, width, top)]
    lines += _centred(words, "text", small, width, top + named + 0.8 * small)
    return Block(lines, rules, [], galley.language, galley.rtl)


def _contained(galley: Galley, top: float, width: float, depth: float) -> Image:
    assert galley.artwork
    across = min(width, depth * galley.artwork.aspect)
    down = across / galley.artwork.aspect
    return Image((width - across) / 2, top + (depth - down) / 2, across, down, galley.artwork)


def _largest(text: DisplayText, width: float, depth: float, size: float) -> tuple[float, Broken]:
    """Return the largest size up to `size` at which `text` fits, and its lines."""
    while True:
        broken = text.filled(width / size)
        if broken.width * size <= width and 1.12 * size * len(broken.lines) <= max(depth, 1):
            return size, text.balanced(len(broken.lines)) if text else broken
        size *= 0.97


def _centred(broken: Broken, face: str, size: float, width: float, top: float) -> Iterator[Line]:
    for index, (text, ems) in enumerate(broken.lines):
        across = min(ems * size, width)
        yield Line(
            (width - across) / 2, top + size * (1.12 * index + 0.86), across, face, size, text
        )
