"""The paper file: a zip of `paper.json`, with the pictures and fonts under their own digests.

It is read in memory, and no name in it is ever used as a path.
"""

import io
import os
import re
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import msgspec

from replate._model import (
    DAY_STARTS,
    FACES,
    MAX_PAGES,
    MAX_PICTURE_BYTES,
    ONE_PAGE,
    Calendar,
    InputError,
    check,
    checked_layout,
    is_derived,
    is_listed,
    overlap,
    states_pages,
    with_implied_pages,
)
from replate._newspaper.drawing import drawing_of
from replate._newspaper.newspaper import Contents, Frame, Newspaper, contents_of
from replate._readers import Options, Remarks, naming, read_document
from replate._typeset import HEADLINE_FACES, Artwork, Block, artwork_of, font_files, picture_key
from replate._writers import ending, problem_document, write_atomically

PAPER_ENDING = ".replate"
_FORMAT = 1
_DOCUMENT = "paper.json"
_MOST_JSON, _MOST_BYTES = 100_000_000, 1_000_000_000  # unpacked
_LONGEST = 20_000  # points


class _Version(msgspec.Struct):
    format: int


class _Document(msgspec.Struct):
    """`problem` is a problem file. `pictures` has a digest for each id, and `fonts` are digests."""

    format: int
    problem: dict[str, Any]
    implied: bool  # whether the problem has its pages only because a story names the last
    pictures: dict[str, str]
    fonts: list[str]
    left_out: dict[str, str]
    notes: tuple[str, ...]
    contents: Contents


def save_paper(paper: Newspaper, path: str | os.PathLike[str]) -> None:
    """Write a paper as one file, with its text, pictures, style and fonts: whole, or not at all."""
    ending(check.path(path), (PAPER_ENDING,))
    write_atomically(path, encode_paper(paper))


def encode_paper(paper: Newspaper) -> bytes:
    contents, problem = contents_of(paper), paper.problem
    written, files, pictures = problem_document(problem), {}, {}
    for article, fields in zip(problem.articles, written.get("articles", ()), strict=True):
        if is_derived(article, problem.page) and not is_listed(article):
            del fields["versions"]
        if article.picture and isinstance(data := article.picture.source, bytes):
            pictures[article.id] = picture_key(data)
            files[f"pictures/{pictures[article.id]}"] = data

    def digest(artwork: Artwork) -> str:
        files[f"pictures/{artwork.key}"] = artwork.data
        return artwork.key

    fonts = {picture_key(font): font for font in font_files(drawing_of(paper))}
    files |= {f"fonts/{key}": font for key, font in fonts.items()}
    parts = pictures, list(fonts), dict(paper.left_out), paper.notes, replace(contents, fonts=())
    document = _Document(_FORMAT, written, not states_pages(problem), *parts)
    files = {_DOCUMENT: msgspec.json.encode(document, enc_hook=digest)} | files
    _check_sizes({name: len(data) for name, data in files.items()})
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, data in files.items():
            method = zipfile.ZIP_STORED if name.startswith("pictures/") else zipfile.ZIP_DEFLATED
            archive.writestr(zipfile.ZipInfo(name), data, method, 1)
    return packed.getvalue()


def open_paper(path: str | os.PathLike[str]) -> Newspaper:
    """Open a paper that was saved. One that is damaged, newer or too large is an `InputError`."""
    with naming(str(check.path(path))):
        try:
            with open(path, "rb") as file:
                return _read(file)
        except FileNotFoundError:
            raise InputError("there is no such file") from None
        except OSError as error:
            raise InputError(f"it cannot be read: {error.strerror}") from None


def _read(file: io.BufferedReader) -> Newspaper:
    _check_sizes({"": os.fstat(file.fileno()).st_size})
    if file.read(2) != b"PK":
        raise InputError("it is not a paper that Replate has saved")
    try:
        with zipfile.ZipFile(file) as archive:
            _check_sizes({each.filename: each.file_size for each in archive.infolist()})
            return _unpacked(archive)
    except InputError:
        raise
    except msgspec.ValidationError as error:
        raise InputError(f"it is damaged: {error}") from None
    except (
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        OSError,
        RuntimeError,
        ValueError,
        msgspec.DecodeError,
    ):
        raise InputError("it is damaged or cut short") from None


def _check_sizes(sizes: Mapping[str, int]) -> None:
    if sum(sizes.values()) > _MOST_BYTES:
        raise InputError(f"the paper is too large: the limit is {_MOST_BYTES // 10**6:,} MB")
    if sizes.get(_DOCUMENT, 0) > _MOST_JSON:
        raise InputError(f"the paper is too large: the limit is {_MOST_JSON // 10**6} MB of text")
    if any(size > MAX_PICTURE_BYTES for name, size in sizes.items() if "pictures/" in name):
        raise InputError(f"a picture is too large: the limit is {MAX_PICTURE_BYTES // 10**6} MB")


def _member(archive: zipfile.ZipFile, name: str, what: str) -> bytes:
    """Read no more of a member than it claims to hold."""
    try:
        entry = archive.getinfo(name)
    except KeyError:
        raise InputError(f"it is damaged: {what} is missing") from None
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError(f"it is damaged: {what} is packed in an unknown way")
    with archive.open(entry) as member:
        data = member.read(entry.file_size + 1)
    if name != _DOCUMENT and not name.endswith(f"/{picture_key(data)}"):
        raise InputError(f"it is damaged: {what} has been altered")
    return data


def _unpacked(archive: zipfile.ZipFile) -> Newspaper:
    text = _member(archive, _DOCUMENT, "its text")
    version = msgspec.json.decode(text, type=_Version).format
    if version > _FORMAT:
        raise InputError(
            f"it is in format {version}, and this Replate reads format {_FORMAT}: "
            "it needs a newer Replate"
        )
    opened: dict[str, Artwork] = {}

    def artwork(_: type, key: Any) -> Artwork:
        if key not in opened:
            opened[key] = artwork_of(_member(archive, f"pictures/{key}", "a picture"))
        return opened[key]

    document = msgspec.json.decode(text, type=_Document, dec_hook=artwork)
    problem = read_document(document.problem, Calendar(DAY_STARTS), Remarks(), 1)
    articles = [
        replace(
            a, picture=replace(a.picture, source=artwork(Artwork, document.pictures[a.id]).data)
        )
        if a.picture and a.id in document.pictures
        else a
        for a in problem.articles
    ]
    if document.implied:
        bare = replace(problem, articles=(), updates=(), pages=ONE_PAGE)
        problem = with_implied_pages(bare, articles, grows=True)
    else:
        problem = replace(problem, articles=tuple(articles))
    fonts = tuple(
        _member(archive, f"fonts/{key}", "a font") for key in dict.fromkeys(document.fonts)
    )
    contents = replace(document.contents, fonts=fonts)
    paper = Newspaper(problem, document.left_out, document.notes, contents)
    if fault := "its format" if version < 1 else next(_faults(paper), None):
        raise InputError(f"it is damaged: there is a fault in {fault}")
    return paper


def _faults(paper: Newspaper) -> Iterator[str]:
    """Yield each part that no paper could have, and that drawing or remaking would trip over."""
    contents, problem = contents_of(paper), paper.problem
    style, ids = contents.style, {article.id for article in problem.articles}
    lengths = style.width, style.height, style.leg, style.gutter, style.leading, style.text_size
    faces = {face.name for face in style.faces if face.families and 100 <= face.weight <= 900}
    usual = {face.name for face in FACES}
    if (
        not all(1 <= each <= _LONGEST for each in lengths)
        or not usual <= faces
        or len(faces) < len(style.faces)
    ):
        yield "its style"
    if style.page != problem.page or not 1 <= paper.pages <= MAX_PAGES or not contents.fonts:
        yield "its pages"
    try:
        Options(**contents.options)  # type: ignore[arg-type]
    except (TypeError, InputError):
        yield "its options"
    if not paper.left_out.keys() <= ids:
        yield "what it leaves out"
    parts: dict[str, int] = {}
    for number, page in enumerate(contents.pages, 1):
        try:
            is_sound = not overlap(
                checked_layout([f.box(number) for f in page.frames], "", style.page, paper.pages)
            )
        except InputError:
            is_sound = False
        own = {frame.id for frame in page.frames}
        is_sound &= own <= ids and len(own) == len(page.frames) and page.lead in (*own, None)
        is_sound &= all(frame.part == parts.get(frame.id, -1) + 1 for frame in page.frames)
        is_sound &= all(_is_set(frame) for frame in page.frames)
        parts |= {frame.id: frame.part for frame in page.frames}
        blocks = (*page.margins, *(frame.block for frame in page.frames))
        if not is_sound or not all(_can_draw(block, faces) for block in blocks):
            yield f"page {number}"


def _is_set(frame: Frame) -> bool:
    if not frame.text:
        return not frame.part
    face, *sizes = frame.text.choices
    return face in HEADLINE_FACES and all(0 <= size <= _LONGEST for size in sizes)


def _can_draw(block: Block, faces: set[str]) -> bool:
    marks: list[Any] = [*block.lines, *block.rules, *block.pictures]
    return (
        bool(re.fullmatch("[a-z]{2,3}", block.language))
        and all(
            abs(length) <= _LONGEST for mark in marks for length in (mark.x, mark.y, mark.width)
        )
        and all(line.face in faces and 0 < line.size <= _LONGEST for line in block.lines)
        and all(0 <= rule.grey <= 1 and abs(rule.height) <= _LONGEST for rule in block.rules)
        and all(each.width > 0 and 0 < each.height <= _LONGEST for each in block.pictures)
    )
