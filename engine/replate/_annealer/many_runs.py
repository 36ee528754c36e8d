"""Many runs on every core. Each ends as it would have alone."""

import math
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import NamedTuple

from replate._annealer.box_vectors import LANES
from replate._annealer.lockstep import in_lockstep, pays
from replate._annealer.methods import Run
from replate._annealer.replay import Replay
from replate._annealer.run import BURST, Annealer
from replate._annealer.step import Step
from replate._model import MAX_ROUNDS, InputError, Layout

_ROUNDING = 1_000  # a run that stops once it is clean counts its rounds up to a multiple of this


class Result(NamedTuple):
    """A run's best layout. Runs that were made together share their `seconds` equally."""

    layout: Layout
    energy: int
    rounds: int
    seconds: float


def classic_groups(seeds: Sequence[int], boxes: int, threads: int) -> list[Sequence[int]]:
    """Deal classic runs into equal groups that each fill a vector, or else one to a group."""
    count = threads * math.ceil(len(seeds) / LANES / threads)
    count = count if pays(len(seeds) // count, boxes) else len(seeds)
    return [seeds[len(seeds) * n // count : len(seeds) * (n + 1) // count] for n in range(count)]


def run_groups(
    start: Callable[[int], Run], groups: Sequence[Sequence[int]], threads: int, *, classic: bool
) -> list[Result]:
    """Run each seed. A `classic` run takes all its rounds, and others stop once they are clean."""
    stopped = threading.Event()

    def run_group(seeds: Sequence[int]) -> list[Result]:
        began, runs = time.perf_counter(), list(map(start, seeds))
        for _ in _classic(runs) if classic else _until_clean(*runs):
            if stopped.is_set():
                return []
        seconds = (time.perf_counter() - began) / len(runs)
        return [_result(run.step, seconds, classic) for run in runs]

    if min(threads, len(groups)) == 1:
        return [result for seeds in groups for result in run_group(seeds)]
    pool = ThreadPoolExecutor(threads)
    try:
        futures = [pool.submit(run_group, seeds) for seeds in groups]
        while wait(futures, timeout=1).not_done:  # the timeout lets Ctrl-C through on Windows
            pass
        return [result for future in futures for result in future.result()]
    finally:
        stopped.set()
        pool.shutdown(cancel_futures=True)


def _result(step: Step, seconds: float, classic: bool) -> Result:
    rounds = step.round
    if not classic and not step.best_energy:
        rounds = min(rounds, math.ceil(step.best_round / _ROUNDING) * _ROUNDING)
    return Result(step.best_layout, step.best_energy, rounds, seconds)


def _classic(runs: Sequence[Run]) -> Iterator[object]:
    annealers = [run for run in runs if isinstance(run, Annealer)]
    if len(annealers) > 1 and len(annealers[0]._state.free):
        yield from in_lockstep([run._state for run in annealers], annealers[0]._legs)
        return
    for run in runs:
        while not run.done:
            yield run.advance(BURST)


def _until_clean(run: Run) -> Iterator[None]:
    """A fault in the user's method is raised when it is reached."""
    step = run.advance(0)
    while step.best_energy and not run.done:
        if isinstance(run, Replay):
            rounds = _ROUNDING
            run.script.wait(step.round + rounds)
        else:  # each look takes the GIL, so they get rarer
            rounds = _ROUNDING * min(1 + step.round // (4 * _ROUNDING), 1_000)
        step = run.advance(rounds)
        yield
    if isinstance(run, Replay) and step.best_energy:
        run.script.wait(MAX_ROUNDS)
        if run.script.fault:
            raise InputError(run.script.fault)
