"""Compilation with numba, and a cache that is safe to keep."""

import contextlib
import functools
import hashlib
import inspect
import re
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event

F = TypeVar("F", bound=Callable[..., Any])

_config: Any = numba.config
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_config_lock = threading.Lock()
_ENGINE = Path(__file__).parent
_IMPORT = re.compile(rb"^from replate\.(\w+)", re.MULTILINE)


@functools.cache
def _cache_folder(package: Path) -> str:
    """Name a cache after every source file that could reach the machine code of `package`.

    numba notices edits to a function's own file only, and would keep stale copies of the functions
    and constants that it takes from other files.
    """
    sources: dict[Path, bytes] = {}
    waiting = [package]
    while waiting:
        place = waiting.pop()
        for path in sorted(place.glob("*.py")) or [place.with_suffix(".py")]:
            if path not in sources and path.is_file():
                sources[path] = path.read_bytes()
                names = dict.fromkeys(_IMPORT.findall(sources[path]))
                waiting += (_ENGINE / name.decode() for name in names)
    digest = hashlib.sha256(b"".join(sources.values()))
    return str(Path(_config.CACHE_DIR or package / "__pycache__") / digest.hexdigest()[:16])


def compiled(function: F) -> F:
    """Compile `function` at its first call. It releases the GIL and checks no bounds.

    It cannot allocate: the caller hands in all memory. That spares the reference counting, which
    would cost more than the work in these loops, and more compile time too.
    """
    if _config.DISABLE_JIT:
        return function
    dispatcher: Any = numba.njit(nogil=True, **_OPTIONS)(function)
    with _config_lock:
        usual = _config.CACHE_DIR
        _config.CACHE_DIR = _cache_folder(Path(inspect.getfile(function)).parent)
        try:
            # With no writable folder at all, the function is compiled anew in each process.
            with contextlib.suppress(RuntimeError):
                dispatcher.enable_caching()
        finally:
            _config.CACHE_DIR = usual
    return cast(F, dispatcher)


def inlined(function: F) -> F:
    """Compile `function` into its compiled callers. Python cannot call it."""
    return cast(F, numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function))


class _NotCached(Exception):
    pass


class _Refusal(event.Listener):  # type: ignore[misc]
    """Stops any compilation that its own thread begins."""

    def __init__(self) -> None:
        self._thread = threading.get_ident()

    def on_start(self, _: object) -> None:
        if threading.get_ident() == self._thread:
            raise _NotCached

    def on_end(self, _: object) -> None:
        pass


def runs_from_cache(call: Callable[[], object]) -> bool:
    """Make `call` as far as it needs no compiling, and say whether that was to its end."""
    with contextlib.suppress(_NotCached), event.install_listener("numba:compile", _Refusal()):
        call()
        return True
    return False
