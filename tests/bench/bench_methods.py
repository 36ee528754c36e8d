"""The newsroom's three methods on the same evenings, with the default policy otherwise.

The evenings are the four scenarios, and every file in the folder that REPLATE_FEEDS names, each
with six seeds, and with full stories typeset. Priority is the mean of the evenings' ratios, and
movement the ratio of their sums. "Adder off" skips the count, so that the stories stay as they are
unless the page cannot stand.

The time is that of one re-selection when a 40th article arrives, with the methods taking turns.
The share of annealing counts the Newsroom view's frames at normal speed.
"""

import os
import warnings
from collections import Counter
from pathlib import Path
from statistics import fmean, median
from unittest.mock import patch

from bench.bench_newsroom import growing, seconds
from bench.report import report
from replate import newsroom, read, scenario
from replate._model import METHODS, compare_layouts, with_settings
from replate._newsroom import LiveNewsroom
from replate._scenarios import SCENARIOS
from replate._solver.chooser import Chooser
from replate_server.compiling import SOLVER, prepare
from replate_server.rooms import TICK
from replate_server.views import ViewContext
from replate_server.views.newsroom import NewsroomView

SEEDS = range(100, 106)


def played(problems, method):
    """Return each evening's printed priority, and counts over the finished re-selections."""
    priorities, counts = [], Counter()
    for problem in problems:
        for seed in SEEDS:
            room = LiveNewsroom(
                with_settings(problem, {"method": method}), seed=seed, measured=True
            )
            seconds(room)
            priorities.append(sum(edition.plate.priority for edition in room.editions))
            pages = [run.before for run in room.reselections[1:]] + [room.layout]
            for run, after in zip(room.reselections, pages, strict=True):
                counts["moved"] += compare_layouts(run.before, after).moved_area
                if run.status == "done":
                    first = next((r.selected for r in run.reports if r.selected is not None), None)
                    counts["done"] += 1
                    counts["exact"] += set(run.selected or [None]) == set(run.placed)
                    counts["first"] += set(first or [None]) == set(run.placed)
                    counts["new"] += set(run.placed) != {box.id for box in run.before}
                    counts["fallback"] += run.fallback is not None
    return priorities, counts


def compare(name, problems):
    joint, base = played(problems, "joint")

    def against(priorities):
        return fmean(ours / theirs for ours, theirs in zip(priorities, joint, strict=True))

    priorities, counts = played(problems, "adder")
    share = {key: count / counts["done"] for key, count in counts.items()}
    exact, priority, moved = share["exact"], against(priorities), counts["moved"] / base["moved"]
    report(f"{name}: stories are the adder's selection", f"{exact:.1%}", "90%", exact >= 0.9)
    report(f"{name}: ... its first choice", f"{share['first']:.1%}")
    report(f"{name}: ... other stories than before", f"{share['new']:.1%}")
    report(f"{name}: priority against joint", f"{priority:.1%}", "99.5%", priority >= 0.995)
    report(f"{name}: movement against joint", f"{moved:.2f} times", "1.15 times", moved <= 1.15)
    with patch.object(Chooser, "count", lambda *_: iter(())):
        priorities, _ = played(problems, "adder")
    report(f"{name}: priority against joint, adder off", f"{against(priorities):.1%}")
    priorities, counts = played(problems, "classic")
    report(f"{name}: classic's priority against joint", f"{against(priorities):.1%}")
    report(f"{name}: classic's fallbacks", f"{counts['fallback'] / counts['done']:.0%}")
    shares = [annealing_share(problem) for problem in problems]
    figure = f"{min(shares):.0%} to {max(shares):.0%}"
    report(f"{name}: playing time spent annealing", figure, "50%", min(shares) >= 0.5)


def annealing_share(problem):
    view, phases = NewsroomView(ViewContext(problem, 0), {}), Counter()
    while not view.state().ended:
        view.advance(TICK, 1.0, 1.0)
        phases[view.frame().phase] += 1
    return phases["anneal"] / phases.total()


def speed():
    times = {method: [] for method in METHODS}
    for seed in range(61):
        for method in METHODS:
            room = newsroom(with_settings(growing(seed, 1), {"method": method}), seed=seed)
            seconds(room.until(20 * 60 - 1))
            times[method].append(1_000 * seconds(room.until(20 * 60 + 30)))
    ms = {method: median(each) for method, each in times.items()}
    report("A re-selection for a pool of 40: joint", f"{ms['joint']:.1f} ms")
    report("... classic", f"{ms['classic']:.1f} ms")
    report("... adder", f"{ms['adder']:.1f} ms", "no slower than joint", ms["adder"] <= ms["joint"])


def main():
    prepare([*SOLVER, "annealer"], print)
    speed()
    compare("Scenarios", [scenario(name) for name in SCENARIOS])
    if folder := os.environ.get("REPLATE_FEEDS"):
        with warnings.catch_warnings(action="ignore"):
            compare("Feeds", [read(file) for file in sorted(Path(folder).iterdir())])
