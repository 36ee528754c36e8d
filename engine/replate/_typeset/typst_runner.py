"""Runs Typst on one of this package's templates. Users' text goes in as JSON, never as markup."""

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from replate._model import FACES, Face, InputError

_HERE = Path(__file__).parent
FONT_ENDINGS = (".ttf", ".otf", ".ttc")


@cache
def installed_fonts() -> Any:
    """Return the bundled fonts, and the system's for the scripts that those lack."""
    import typst

    if not (_HERE / "fonts").is_dir():
        raise InputError("the print fonts are missing; install Replate again")
    return typst.Fonts(True, False, [_HERE / "fonts"])


@cache
def bundled_fonts() -> list[bytes]:
    return [path.read_bytes() for path in sorted((_HERE / "fonts").glob("*.ttf"))]


@contextmanager
def _project(
    template: str, data: object, faces: Sequence[Face], files: Mapping[str, bytes]
) -> Iterator[dict[str, Any]]:
    """Give Typst a folder of its own, outside which it can read nothing.

    Fonts among the `files` take the place of those that are bundled.
    """
    import typst

    with TemporaryDirectory(prefix="replate-") as folder:
        sources = {name: (_HERE / name).read_bytes() for name in (template, "faces.typ")}
        for name, content in (sources | dict(files)).items():
            Path(folder, name).write_bytes(content)
        own = any(name.endswith(FONT_ENDINGS) for name in files)
        fonts = typst.Fonts(True, False, [folder]) if own else installed_fonts()
        inputs = {"data": data, "faces": list(map(asdict, faces))}
        texts = {name: json.dumps(value, ensure_ascii=False) for name, value in inputs.items()}
        main = str(Path(folder, template))
        yield {"input": main, "root": folder, "font_paths": fonts, "sys_inputs": texts}


def compiled_pages(
    template: str,
    data: object,
    files: Mapping[str, bytes] | None = None,
    faces: Sequence[Face] = FACES,
    **options: Any,
) -> list[bytes]:
    """Return one file for each page, or a single PDF. Typst's refusal is a `RuntimeError`."""
    import typst

    with _project(template, data, faces, files or {}) as project:
        made: Any = typst.compile(**project, **options)
    return made if isinstance(made, list) else [made]


def answer(template: str, data: object, faces: Sequence[Face]) -> Any:
    """Return what the template has worked out."""
    import typst

    with _project(template, data, faces, {}) as project:
        return json.loads(typst.query(**project, selector="<answer>", field="value", one=True))
