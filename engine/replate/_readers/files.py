"""The one way in: tell a format by its content, and hand it to its reader."""

import io
import os
import re
import warnings
from collections.abc import Sequence
from dataclasses import asdict, fields
from pathlib import Path
from typing import Any

from replate._model import InputError, Problem, check
from replate._readers import feeds
from replate._readers.decoding import decode, parse_json
from replate._readers.folder import (
    JSON_ENDINGS,
    LIST_ENDINGS,
    PICTURE_ENDINGS,
    STORY_ENDINGS,
    DiskFolder,
    Folder,
    Uploads,
    check_size,
    content,
)
from replate._readers.ninjs import ninjs_items, read_ninjs
from replate._readers.office import ZIP_START, text_parts
from replate._readers.options import DEFAULT_PAGE, Options, naming
from replate._readers.overrides import calendar_of, set_up
from replate._readers.picture_sources import with_pictures
from replate._readers.problem_file import read_document
from replate._readers.reading import Reading, Remarks
from replate._readers.story_folder import read_folder, read_stories
from replate._readers.story_list import delimited_table, is_list, read_table, workbook_table
from replate._readers.word import main_part

_JSON_START = re.compile(r'\s*+(?://.*\s*+)*+(\{|\[\s*[\[\]{"])')
_FOREIGN = {
    b"\xd0\xcf\x11\xe0": "an old Excel or Word file, or one with a password: save it as xlsx, CSV "
    "or docx",
    b"\x1f\x8b": "compressed with gzip: unpack it first",
    b"{\\rtf": "rich text (RTF): save it as docx or plain text",
    b"%PDF-": "a PDF, which Replate does not read",
}
_NEWS_XML = {
    "NewsML-G2": r"<(\w+:)?(newsItem|newsMessage|packageItem)\b",
    "NewsML 1": r"<NewsML\b",
    "NITF": r"<(\w+:)?nitf\b",
}


def read(path: str | os.PathLike[str], **options: Any) -> Problem:
    """Read a problem file, a story list, a feed, ninjs, a story, or a folder of stories.

    The options are those of the command line: `page`, `pages`, `columns`, `rows`, `deadlines`,
    `title`, `day_starts`, `utc_offset`, `dates`, `decimal`, `lengths`, `hours`, `encoding` and
    `sheet`. Whatever is guessed or ignored is reported as a `UserWarning`.
    """
    if not isinstance(path, str | os.PathLike) or not isinstance(os.fspath(path), str):
        raise InputError(f"path must be text or a Path, not {check.shown(path)}")
    for name in options:
        check.one_of(name, "an option of read", [field.name for field in fields(Options)])
    reading = read_path(Path(path), Options(**options))
    for note in reading.notes:
        warnings.warn(note, stacklevel=2)
    return reading.problem


def read_path(path: Path, options: Options) -> Reading:
    """Read a file, or a folder of stories or of ninjs files."""
    with naming(str(path)):
        try:
            if (is_folder := path.is_dir()) and not os.listdir(path):
                raise InputError("the folder has no files")
            data = b"" if is_folder else content(path)
        except FileNotFoundError:
            raise InputError("there is no such file") from None
        except OSError as error:
            raise InputError(f"it cannot be read: {error.strerror}") from None
        except InputError:
            raise
        except ValueError:
            raise InputError("it is not a file name") from None
    if is_folder:
        return _read_folder(DiskFolder(path), str(path), options)
    return read_bytes(data, str(path), options, DiskFolder(path.parent))


def read_bytes(data: bytes, name: str, options: Options, beside: Folder | None = None) -> Reading:
    """Read one file's content. It can name only the files that are `beside` it."""
    remarks, folder = Remarks(), beside or Uploads()
    with naming(name):
        if name.lower().endswith(PICTURE_ENDINGS):
            raise InputError("it is a picture: open it together with the story of the same name")
        check_size(len(data))
        for signature, what in _FOREIGN.items():
            if data.startswith(signature):
                raise InputError(f"it is {what}")
        if data.startswith(ZIP_START):
            parts = text_parts(io.BytesIO(data))
            table = None if main_part(parts) else workbook_table(parts, options, remarks)
            problem = read_table(table, folder) if table else None
        else:
            text = decode(data, options.encoding, remarks)
            is_story = name.lower().endswith(STORY_ENDINGS) and _is_prose(text)
            problem = None if is_story else _read_text(text, name, options, remarks, folder)
        if problem is None:
            remarks = Remarks()
            remarks.note("it is read as one story")
            problem = read_stories({Path(name).name: data}, folder, options, remarks)
        return with_pictures(remarks.reading(set_up(problem, options)), folder)


def read_feed(data: bytes, name: str, options: Options, declared: str | None) -> Reading:
    """Read what must be a feed. `declared` is the encoding that its server named, if any."""
    remarks = Remarks()
    with naming(name):
        text = decode(data, options.encoding, remarks, declared)
        is_json = _JSON_START.match(text) and feeds.is_json_feed(parse_json(text)[0])
        if not is_json and not feeds.is_xml_feed(text):
            raise InputError("its answer is not an RSS, Atom or JSON feed")
        return remarks.reading(set_up(_read_text(text, "", options, remarks), options))


def read_files(files: Sequence[tuple[str, bytes]], name: str, options: Options) -> Reading:
    """Read files that were uploaded together, as a folder."""
    return _read_folder(Uploads(files), name, options)


def _read_folder(folder: Folder, name: str, options: Options) -> Reading:
    """Read a folder's ninjs files as one wire, or else its stories, or else its problem file."""
    remarks, entries, problems = Remarks(), [], []
    with naming(name):
        for file in folder.names:
            data = folder.read(file) if file.lower().endswith(JSON_ENDINGS) else None
            with remarks.at(file):
                items = None
                if data is not None:
                    values = parse_json(decode(data, options.encoding, remarks))
                    items = ninjs_items(values[0] if len(values) == 1 else values)
                    problems += [file for v in values if isinstance(v, dict) and "articles" in v]
                if items:
                    entries += _placed(items, file)
                else:
                    remarks.note(f"{file} is skipped: it is not ninjs")
        if entries:
            problem = read_ninjs(entries, options, remarks)
        else:
            remarks.refuse_faults()
            others = (each.lower().endswith(LIST_ENDINGS + STORY_ENDINGS) for each in folder.names)
            if len(problems) == 1 and not any(others):
                return read_bytes(folder.read(problems[0]), problems[0], options, folder)
            remarks = Remarks()
            problem = read_folder(folder, options, remarks)
        return with_pictures(remarks.reading(set_up(problem, options)), folder)


def _is_prose(text: str) -> bool:
    """Say whether a file that is named like a story holds none of the other formats."""
    is_data = _JSON_START.match(text) or feeds.is_xml_feed(text)
    is_markup = re.match(r"\s*<(\?xml|!doctype|html|nitf|news)", text, re.IGNORECASE)
    return bool(text.strip()) and not (is_data or is_markup or is_list(text))


def _placed(items: list[Any], file: str) -> list[tuple[str, Any]]:
    if len(items) == 1:
        return [(file, items[0])]
    return [(f"{file} item {number}".strip(), item) for number, item in enumerate(items, 1)]


def _read_text(
    text: str, name: str, options: Options, remarks: Remarks, folder: Folder | None = None
) -> Problem:
    if not text.strip():
        raise InputError("it is empty")
    if _JSON_START.match(text) and not re.match(r'[^"]{1,16}<', text):  # or stray bytes before XML
        return _read_json(parse_json(text), options, remarks)
    if feeds.is_xml_feed(text):
        return feeds.read_xml_feed(text, options, remarks)
    if re.match(r"\s*<(!doctype html|html|head|body)", text, re.IGNORECASE):
        raise InputError("it is a web page, not a feed: look on the site for its RSS link")
    if re.match(r"\s*<[?!\w]", text):
        for standard, root in _NEWS_XML.items():
            if re.search(root, text[:20_000]):
                raise InputError(
                    f"it is {standard}, which Replate does not read: ask the agency for ninjs, "
                    "RSS or Atom"
                )
        raise InputError("it is XML, but neither RSS nor Atom")
    if name.lower().endswith(JSON_ENDINGS):
        return _read_json(parse_json(text), options, remarks)
    return read_table(delimited_table(text, options, remarks), folder or Uploads())


def _read_json(values: list[Any], options: Options, remarks: Remarks) -> Problem:
    document: Any = values[0] if len(values) == 1 else values
    if feeds.is_json_feed(document):
        return feeds.read_json_feed(document, options, remarks)
    keys = document.keys() if isinstance(document, dict) else set()
    if "articles" not in keys and (items := ninjs_items(document)):
        return read_ninjs(_placed(items, ""), options, remarks)
    if keys & {"format", "page", "articles"}:
        if document.get("page") is None and (options.page or options.columns or options.rows):
            document["page"] = asdict(options.page_over(DEFAULT_PAGE))
        return read_document(document, calendar_of(options), remarks, options.pages or 1)
    raise InputError(
        "it is JSON, but not a problem file (with page and articles), a JSON Feed (with version "
        "and items) or ninjs (with uri)"
    )
