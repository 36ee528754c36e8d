"""A galley is an article measured once: its text in lines of one leg, which serve every width."""

import re
import threading
import unicodedata
from collections import OrderedDict
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import wraps
from hashlib import blake2s
from itertools import groupby
from pathlib import Path
from typing import Any, Concatenate, NamedTuple, ParamSpec, TypeVar

from replate._model import Article, InputError, Style, check, count_words, is_story
from replate._typeset.artwork import Artwork, artwork_of
from replate._typeset.display_text import DisplayText, measured_texts
from replate._typeset.language import BY, UNKNOWN, keyed, language_of, right_to_left
from replate._typeset.line_breaks import Break, Text, line_breaks, without_glyph

P = ParamSpec("P")
T = TypeVar("T")

HEADLINE_FACES = ("banner", "bold", "italic", "label")
PARAGRAPH, SENTENCE, FRAGMENT = range(3)  # where a text can stop, from best to worst
JUMP = 3  # a stop after which the text goes on, on another page
UNFETCHED = "it has not been fetched"
_MOST_KEPT, _MOST_BYTES = 300, 60_000_000  # galleys, and their pictures
_LONGEST_LINE = 60  # characters
_CLOSERS = "[\"'”’“»)\\]」』]*"
_FINISHED = re.compile(f"[.!?…。！？؟۔।]{_CLOSERS}$")
# A full stop after a number, an initial or a short title such as Mr is not trusted.
_SENTENCE = re.compile(
    rf"(?:(?:[^\W\d_]{{5}}|\b[a-zà-ÿа-я]{{3,4}}|[”’»)%])\.|[!?؟۔।]){_CLOSERS}(?= [^a-zà-ÿа-я])"
    rf"|[。！？]{_CLOSERS}"
)
_SUBHEAD = re.compile(r"[^\W\d_].{1,45}\w")
_FONTS = dict.fromkeys(("CJK", "HIRAGANA", "KATAKANA", "HANGUL", "IDEOGRAPHIC"), "Noto Serif CJK")
_FONTS |= {"ARABIC": "Noto Naskh Arabic", "FULLWIDTH": "Noto Serif CJK"}
_kept: OrderedDict[object, "Galley"] = OrderedDict()
_lock = threading.Lock()


class BodyLine(NamedTuple):
    """A line, whose `end` is counted in the galley's `text`."""

    text: str
    indented: bool
    fills: bool
    face: str = "text"
    end: int = 0


class Stop(NamedTuple):
    """A place where the text can end: after so many `lines`, of which this is the `last`."""

    lines: int
    last: str
    words: int
    kind: int
    end: int  # in the galley's text


@dataclass(eq=False)
class Galley:
    """With a `fault`, it cannot be printed. `notes` tell what it runs without.

    The start of a story that jumps ends in the line `turn`. A continuation has its `part`, and
    `resumes` after so many of the story's lines.
    """

    key: str
    style: Style
    language: str
    rtl: bool
    words: int
    artwork: Artwork | None
    notes: list[str]
    fault: str | None
    paragraphs: tuple[str, ...]
    lines: list[BodyLine] = field(default_factory=list)
    stops: list[Stop] = field(default_factory=list)
    display: dict[str, DisplayText] = field(default_factory=dict)  # by headline face, or by part
    worked_out: dict[object, Any] = field(default_factory=dict)
    turn: str = ""
    resumes: int = 0
    part: int = 0

    @property
    def text(self) -> str:
        """The whole story as it is set."""
        return "\n".join(self.paragraphs)

    @property
    def start(self) -> int:
        """Where this part begins in the `text`."""
        return self.lines[0].end if self.part else 0

    def last_words(self, stop: Stop) -> str:
        """Return enough of the text before a cut for an editor to find it."""
        before = self.lines[max(stop.lines - 4, 0) : stop.lines - 1]
        text = "".join(
            b.text[:-1] if b.fills and b.text[-1:] == "-" else f"{b.text} " for b in before
        )
        return " ".join((text + stop.last).split()[-5:])


def remembered(
    function: Callable[Concatenate[Galley, P], T],
) -> Callable[Concatenate[Galley, P], T]:
    """Keep a function's results with the galley that it was given, so that they go when it does."""

    @wraps(function)
    def remembering(galley: Galley, /, *arguments: P.args, **keywords: P.kwargs) -> T:
        key = function, arguments, *keywords.items()
        if key not in galley.worked_out:
            galley.worked_out[key] = function(galley, *arguments, **keywords)
        result: T = galley.worked_out[key]
        return result

    return remembering


@remembered
def ending_at(galley: Galley, stop: Stop) -> Galley:
    """Return a galley that can stop nowhere else."""
    return replace(galley, stops=[stop], worked_out={})


def galleys(articles: Sequence[Article], style: Style, pages: int = 2) -> list[Galley]:
    """Measure those of `articles` that have not been, as far as so many `pages` could hold."""
    most = pages * style.page.area * _LONGEST_LINE
    keys = [
        (style, is_story(a), a.headline, a.body, min(len(a.body), most), a.byline, *_picture_key(a))
        for a in articles
    ]
    with _lock:
        found: dict[object, Galley] = {key: _kept[key] for key in keys if key in _kept}
    if new := {key: a for key, a in zip(keys, articles, strict=True) if key not in found}:
        found.update(zip(new, _measured(list(new.values()), style, most), strict=True))
    with _lock:
        for key, galley in found.items():
            _kept[key] = galley
            _kept.move_to_end(key)
        while len(_kept) > _MOST_KEPT or (
            new and len(_kept) > len(found) and _weight() > _MOST_BYTES
        ):
            _kept.popitem(last=False)
    return [found[key] for key in keys]


def _weight() -> int:
    return sum(len(galley.artwork.data) for galley in _kept.values() if galley.artwork)


def _picture_key(article: Article) -> tuple[object, ...]:
    """A file that has been replaced or deleted is another picture."""
    source = article.picture.source if article.picture else None
    with suppress(OSError):
        if isinstance(source, Path):
            status = source.stat()
            return article.picture, source, status.st_size, status.st_mtime_ns, status.st_ctime_ns
    return article.picture, source


def _measured(articles: list[Article], style: Style, most: int) -> list[Galley]:
    with ThreadPoolExecutor(2) as threads:
        pictures = list(threads.map(_artwork, articles))
    begun = [_begun(a, style, most, *found) for a, found in zip(articles, pictures, strict=True)]
    widths = measured_texts((each for *_, display in begun for each in display.values()), style)
    flowing = [(galley, text) for galley, text, _ in begun if text.paragraphs and not galley.fault]
    broken = line_breaks([text for _, text in flowing], style)
    for (galley, text), breaks in zip(flowing, broken, strict=True):
        galley.lines, galley.stops = _lines(text, breaks), list(_stops(text, breaks, galley.words))
    for galley, _, display in begun:
        galley.display = {part: widths[wanted] for part, wanted in display.items()}
    return [galley for galley, *_ in begun]


def _begun(
    article: Article, style: Style, most: int, artwork: Artwork | None, notes: list[str]
) -> tuple[Galley, Text, dict[str, tuple[str, str]]]:
    """Return all that needs no measuring, the body, and the face and text of each other part."""
    body = article.body[:most]  # a longer text is cut before the end of what is measured
    language = language_of(f"{article.headline}\n{body}")
    picture = article.picture if artwork else None
    caption, credit = (picture.caption, picture.credit) if picture else ("", "")
    parts = [article.headline, article.byline, caption, credit, *body.splitlines()]
    parts = [keyed(part, language) for part in parts]
    missing = without_glyph("".join(parts))
    letters = sorted(each for each in missing if unicodedata.category(each)[0] in "LMN")
    if missing and not letters:
        notes.append(f"it runs without {_lacking(sorted(missing))}")
        parts = [
            keyed(part.translate(dict.fromkeys(map(ord, missing))), language) for part in parts
        ]
    headline, byline, caption, credit, *paragraphs = parts
    rtl = right_to_left(f"{headline} {body[:300]}")
    text = Text(tuple(filter(None, paragraphs)), language, rtl)
    if byline and (by := BY.get(language or "")) and not byline.title().startswith(f"{by} "):
        byline = f"{by} {byline}"
    display = {face: (face, headline) for face in HEADLINE_FACES}
    display |= {
        "byline": ("label", byline),
        "caption": ("sans", caption),
        "credit": ("sans", credit),
    }
    if not is_story(article):  # an advert's words are centred, and not set in legs
        display["body"], text = ("text", " ".join(text.paragraphs)), text._replace(paragraphs=())
    words = count_words(article.body if len(body) < len(article.body) else "\n".join(paragraphs))
    digest = blake2s(repr((style, parts, words, artwork)).encode(), digest_size=10).hexdigest()
    fault = f"it has {_lacking(letters)}" if letters else None
    galley = Galley(
        digest, style, language or UNKNOWN, rtl, words, artwork, notes, fault, text.paragraphs
    )
    return galley, text, display


def _artwork(article: Article) -> tuple[Artwork | None, list[str]]:
    if not (picture := article.picture) or not (name := picture.file or picture.url):
        return None, []
    try:
        if picture.source is None:
            raise InputError("it is missing" if picture.file else UNFETCHED)
        return artwork_of(picture.source), []
    except InputError as error:
        return None, [f"it runs without the picture {check.shown(name)}: {error}"]


def _lacking(characters: list[str]) -> str:
    """Name characters that no font has, and the font that would."""
    first = characters[0]
    script = unicodedata.name(first, "").partition(" ")[0]
    if unicodedata.category(first)[0] in "LMN" and script not in ("MATHEMATICAL", "LATIN"):
        font = _FONTS.get(script, f"Noto Sans {script.title()}")
    else:
        font = "Noto Color Emoji" if "\U0001f000" <= first < "\U000e0000" else "Noto Sans Symbols"
    shown = " ".join(characters[:5])
    return f"{shown} (U+{ord(first):04X}), which no font here can set: install {font}"


def _is_subhead(paragraphs: Sequence[str], index: int) -> bool:
    """A few words without a full stop, between one sentence and another or an item of a list."""
    if not 0 < index < len(paragraphs) - 1 or not _SUBHEAD.fullmatch(paragraphs[index]):
        return False
    before, after = paragraphs[index - 1][-8:], paragraphs[index + 1]
    return bool(_FINISHED.search(before)) and not _SUBHEAD.fullmatch(after)


def _lines(text: Text, breaks: list[Break]) -> list[BodyLine]:
    lines, before = [], 0
    for index, own in groupby(breaks, lambda each: each.paragraph):
        paragraph, start = text.paragraphs[index], 0
        face = "bold" if _is_subhead(text.paragraphs, index) else "text"
        for _, end, hyphen in own:
            words = paragraph[start:end].strip() + "-" * hyphen
            indented = index > 0 and not start and face == "text"
            lines.append(BodyLine(words, indented, end < len(paragraph), face, before + end))
            start = end
        before += len(paragraph) + 1
    return lines


def _stops(text: Text, breaks: list[Break], whole: int) -> Iterator[Stop]:
    line = words = before = 0
    for index, own in groupby(breaks, lambda each: each.paragraph):
        paragraph, start, counted = text.paragraphs[index], 0, 0
        ends = [found.end() for found in _SENTENCE.finditer(paragraph.rstrip("。！？」』"))]
        ends = [len(paragraph), *reversed(ends)]
        for _, end, _ in own:
            line += 1
            while ends and ends[-1] <= end:
                at = ends.pop()
                words, counted = words + count_words(paragraph[counted:at]), at
                kind = PARAGRAPH if _FINISHED.search(paragraph[-8:]) else FRAGMENT
                last = paragraph[start:at].strip()
                if ends or index + 1 < len(text.paragraphs):
                    kind = SENTENCE if ends else kind
                    yield Stop(line, last, min(words, whole - 1), kind, before + at)
                else:
                    yield Stop(line, last, whole, PARAGRAPH, before + at)
            start = end
        before += len(paragraph) + 1
