"""A recording's HTML file: the front end, the fonts that it needs, and a tape."""

import base64
import gzip
import hashlib
import re
from html import escape
from pathlib import Path

from replate import InputError
from replate_server.front_end import STATIC
from replate_server.recording.tape import Tape

RECORDING_FORMAT = 1
COURSE_MARK = 'data-course="1"'

_FACE = re.compile(r"@font-face\{[^}]*\}")
_SOURCE = re.compile(r"""url\(["']?(?:\./)?([\w.-]+\.woff2)["']?\)""")
_RANGE = re.compile(r"U\+([0-9a-f?]+)(?:-([0-9a-f]+))?", re.IGNORECASE)


def _base64(data: bytes) -> str:
    return base64.b64encode(data).decode("ascii")


def _styles(static: Path, letters: set[int]) -> str:
    """Return the style sheet, with those fonts inlined that cover any of `letters`."""

    def covers(low: str, high: str) -> bool:
        first, last = int(low.replace("?", "0"), 16), int((high or low).replace("?", "f"), 16)
        return any(first <= letter <= last for letter in letters)

    def inlined(source: re.Match[str]) -> str:
        return f"url(data:font/woff2;base64,{_base64((static / source[1]).read_bytes())})"

    def face(rule: re.Match[str]) -> str:
        ranges = _RANGE.findall(rule[0].partition("unicode-range")[2])
        needed = not ranges or any(covers(*each) for each in ranges)
        return _SOURCE.sub(inlined, rule[0]) if needed else ""

    return _FACE.sub(face, (static / "app.css").read_text("utf-8"))


def _digest(source: str) -> str:
    return f"'sha256-{_base64(hashlib.sha256(source.encode()).digest())}'"


def encoded(tape: Tape) -> str:
    return _base64(gzip.compress(tape.packed(), 6, mtime=0))


def document(tape: Tape, static: Path = STATIC, *, course: bool = False) -> bytes:
    """Wrap `tape` in a page that plays it.

    Users' text appears in the title, escaped, and otherwise only inside the base64 of the tape. The
    page's policy lets it run its own scripts and load nothing at all, but for a `course`'s tapes.
    """
    try:
        script = (static / "app.js").read_text("utf-8")
        guard = (static / "start-failure.js").read_text("utf-8")
        styles = _styles(static, set(map(ord, tape.letters | tape.assets.letters)))
        notices = (static / "notices.txt").read_text("utf-8")
        icon = _base64((static / "icon.svg").read_bytes())
    except OSError as error:
        raise InputError(f"the front end is missing; install Replate again ({error})") from None
    # esbuild leaves no </script in the code, but a <!-- would change how the parser looks for it.
    script = script.replace("<!--", "\\x3C!--")
    scripts = f"{_digest(guard)} {_digest(script)}" + " 'self' file:" * course
    policy = (
        f"default-src 'none'; script-src {scripts}; style-src {_digest(styles)}; "
        "font-src data:; img-src data: blob:; base-uri 'none'; form-action 'none'"
    )
    title = f"{tape.title}: a Replate recording" if tape.title else "A Replate recording"
    marks = f"{COURSE_MARK} " * course + f'data-format="{RECORDING_FORMAT}"'
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<title>{"Replate: a course in simulated annealing" if course else escape(title)}</title>
<link rel="icon" href="data:image/svg+xml;base64,{icon}">
<style>{styles}</style>
</head>
<body>
<div id="app"></div>
<noscript>This recording needs JavaScript to play.</noscript>
<script id="recording" type="application/gzip" {marks}>{encoded(tape)}</script>
<template id="licences">{escape(notices, quote=False)}</template>
<script>{guard}</script>
<script>{script}</script>
</body>
</html>
""".encode()
