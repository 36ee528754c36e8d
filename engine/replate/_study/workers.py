"""Where trials run: in this process, on every core, or on a Dask cluster."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, ProcessPoolExecutor, wait
from contextlib import contextmanager
from functools import partial
from itertools import islice
from typing import Any

from replate._model import InputError, NoLegalPage, check
from replate._newsroom import Measures
from replate._study.plan import Plan, Trial, run_trial

MAX_WORKERS = 1_024
_IN_FLIGHT = 2_048
_CONNECT_SECONDS = 10

Results = Generator[tuple[Trial, Measures], None, None]


def on_cores(plan: Plan, trials: list[Trial], workers: int) -> Results:
    """Yield results as they finish. Closing the generator ends the workers."""
    workers = min(workers, len(trials), 61 if os.name == "nt" else MAX_WORKERS)
    if workers <= 1:
        yield from ((trial, run_trial(plan.problem, trial, plan.measured)) for trial in trials)
        return
    others = set(multiprocessing.active_children())
    context = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(workers, context, initializer=_follow_parent) as executor:
        try:
            yield from _results(executor, plan, trials, 2 * workers)
        except BrokenExecutor:
            raise InputError("a worker was ended from outside; run again to resume") from None
        finally:
            for child in set(multiprocessing.active_children()) - others:
                child.terminate()


def on_cluster(
    plan: Plan, trials: list[Trial], address: str, say: Callable[[str], None]
) -> Results:
    """Yield results as the workers of the Dask scheduler at `address` finish them."""
    was_staffed = True

    def explain_wait() -> None:
        nonlocal was_staffed
        is_staffed = bool(client.nthreads())
        if was_staffed and not is_staffed:
            say(
                f"Waiting: the scheduler has no workers. Run `dask worker {address}` "
                "on a machine with this version of Replate."
            )
        was_staffed = is_staffed

    with _client(address) as client:
        executor = client.get_executor(pure=False)
        try:
            yield from _results(executor, plan, trials, _IN_FLIGHT, explain_wait)
        except (InputError, NoLegalPage):
            raise
        except Exception as error:  # whatever a lost scheduler or another machine throws
            raise InputError(
                f"the cluster failed with {error!r:.300}. Check that every worker has this "
                "version of Replate, and run again to resume"
            ) from None
        finally:
            executor.shutdown(wait=False)


def _results(
    executor: Executor,
    plan: Plan,
    trials: Iterable[Trial],
    window: int,
    idle: Callable[[], None] = lambda: None,
) -> Results:
    waiting, task = iter(trials), partial(run_trial, plan.problem, measured=plan.measured)
    running = {executor.submit(task, trial): trial for trial in islice(waiting, window)}
    while running:
        # The timeout lets Ctrl-C through on Windows.
        done = wait(running, timeout=1, return_when=FIRST_COMPLETED).done
        if not done:
            idle()
        for future in done:
            yield running.pop(future), future.result()
            running |= {executor.submit(task, trial): trial for trial in islice(waiting, 1)}


def _follow_parent() -> None:
    """Leave Ctrl-C to the parent, and end with it even if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def _client(address: str) -> Iterator[Any]:
    try:
        import distributed
    except ImportError:
        raise InputError(
            '--scheduler needs Dask: run pip install ".[cluster]" in a clone of Replate'
        ) from None
    if not address.strip():
        raise InputError("--scheduler needs an address")
    connect: Any = distributed.Client
    try:
        client = connect(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(f"cannot reach the scheduler {check.shown(address)}: {error}") from None
    with client:
        yield client
