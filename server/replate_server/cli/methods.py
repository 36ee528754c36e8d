"""The methods of `replate anneal --method`."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from replate import InputError
from replate._annealer import RIVALS, Run, checked_heat, start_run
from replate._model import check
from replate_server.own_method import MethodFile


def starter_of(
    method: str, moves: str, schedule: str, heat: str | None, rounds: int, row_step: int
) -> Callable[..., Run]:
    """Check that the options go together, and return what starts a run on boxes, page and seed."""
    is_own = method.lower().endswith(".py")
    if not is_own:
        check.one_of(method, "--method", ("anneal", *RIVALS, "FILE.py"))
    unused = {
        "--schedule": schedule != "exponential" and method != "anneal",
        "--heat": heat is not None and (is_own or method == "restarts"),
        "--moves": moves != "classic" and is_own,
    }
    for option, is_given in unused.items():
        if is_given:
            raise InputError(f"--method {method} has no use for {option}")
    if is_own:
        return partial(MethodFile(Path(method)).start, rounds=rounds, row_step=row_step)
    way = schedule if method == "anneal" else method
    start = None if heat is None else checked_heat(heat, "--heat")
    return partial(start_run, way, moves=moves, rounds=rounds, row_step=row_step, heat=start)
