"""Compiles the engine on every core, in parts, and only those that are asked for and not cached.

numba compiles one function at a time in a process. So other processes each take parts too, and
leave them in the cache. Run as a program, this compiles everything.
"""

import atexit
import contextlib
import gc
import importlib
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable

from replate._model import ONE_PAGE, Box, Page, Problem, cores

NOTICE = "Compiling the engine. This happens once."
SOLVER = ("page annealer", "adder", "packer")

_BOXES, _PAGE = (Box("a", 1, 1),), Page(2, 1)
_HELPER = "from replate_server.compiling import help_out; help_out()"


def _solver(name: str) -> Callable[[], None]:
    return lambda: getattr(importlib.import_module("replate._solver"), name)()


def _annealing(way: str) -> Callable[[], None]:
    def warm_up() -> None:
        from replate._annealer import start_run

        start_run(way, _BOXES, _PAGE, seed=0, moves="classic", rounds=100).advance(100)

    return warm_up


def _lockstep() -> None:
    from replate._annealer import Annealer, run_groups

    def start(seed: int) -> Annealer:
        return Annealer(_BOXES, _PAGE, seed=seed, rounds=1, temperatures=(1, 1))

    run_groups(start, [(0, 1)], 1, classic=True)


def _own_method() -> None:
    from replate._annealer import Replay, Script

    def write(_: object) -> Script:
        script = Script(_BOXES, _PAGE)
        script.extend(1, [(1, 0, 0, 0)])
        return script

    Replay(write, _BOXES, _PAGE, seed=0, rounds=1).advance(1)


def _analysis() -> None:
    from replate._analysis import analyse

    # These states are all alike, so their diameter takes both searches and a sweep.
    analyse([Box(str(index), 1, 1) for index in range(4)], _PAGE)


# Each calls some compiled functions. Long ones come first, and those that build on others last.
PARTS: dict[str, Callable[[], None]] = {
    "page annealer": _solver("warm_up_page_annealer"),
    "annealer": _annealing("exponential"),
    "adder": _solver("warm_up_adder"),
    "packer": _solver("warm_up_packer"),
    "lockstep": _lockstep,
    "analysis": _analysis,
    "editions": _solver("warm_up_editions"),
    "tempering": _annealing("tempering"),
    "restarts": _annealing("restarts"),
    "own method": _own_method,
}


def parts_of_evening(problem: Problem) -> list[str]:
    """Name what the newsroom needs to play `problem`."""
    is_classic = problem.policy is not None and problem.policy.method == "classic"
    return [*SOLVER, *["annealer"] * is_classic, *["editions"] * (problem.pages != ONE_PAGE)]


def prepare(parts: Iterable[str], say: Callable[[str], None]) -> None:
    """Load `parts`. If any must be compiled first, `say` so."""
    from replate._jit import runs_from_cache

    wanted = sorted(set(parts), key=list(PARTS).index)
    missing = [name for name in wanted if not runs_from_cache(PARTS[name])]
    if missing:
        say(NOTICE)
        _share_out(deque(missing))
    for name in missing:  # from the cache, unless a helper failed or there is no place for one
        PARTS[name]()


def _share_out(waiting: deque[str]) -> None:
    name = _take(waiting)  # the longest, since a helper needs a second to start
    busy = [threading.Lock() for _ in range(min(cores() - 1, len(waiting)))]
    helpers: list[subprocess.Popen[str]] = []

    def dismiss() -> None:
        for helper in helpers:
            helper.kill()
            helper.wait()

    atexit.register(dismiss)  # a server may stop while its thread is in here
    gc.disable()  # the compiler makes a million objects, and few of them become garbage
    try:
        for lock in busy:
            with contextlib.suppress(OSError):
                helpers.append(helper := _start_helper())
                threading.Thread(target=_feed, args=(helper, waiting, lock), daemon=True).start()
        while name:
            PARTS[name]()
            name = _take(waiting)
        for lock in busy:
            with lock:
                pass
    finally:
        gc.freeze()
        gc.enable()
        dismiss()
        atexit.unregister(dismiss)


def _take(waiting: deque[str]) -> str | None:
    try:
        return waiting.popleft()
    except IndexError:
        return None


def _start_helper() -> subprocess.Popen[str]:
    # -P, so that no file in the user's folder is taken for a module.
    command, pipe = [sys.executable, "-P", "-c", _HELPER], subprocess.PIPE
    return subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, text=True)


def _feed(helper: subprocess.Popen[str], waiting: deque[str], busy: threading.Lock) -> None:
    assert helper.stdin and helper.stdout
    with contextlib.suppress(OSError), helper.stdin, helper.stdout, busy:
        while name := _take(waiting):
            print(name, file=helper.stdin, flush=True)
            if not helper.stdout.readline():
                break


def help_out() -> None:
    """Compile each part that standard input names, and answer with a line."""
    gc.disable()
    for line in sys.stdin:
        PARTS[line.strip()]()
        print(flush=True)


if __name__ == "__main__":
    prepare(PARTS, print)
