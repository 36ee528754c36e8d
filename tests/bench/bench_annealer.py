"""The annealer's speed and success, on boxes cut from a 6 x 150 page.

Speed is in rounds per second of processor time, over whole classic runs of 500,000 rounds on 10
boxes. simanneal gets the same boxes, moves, temperatures and incremental energy, with its fastest
way to copy a state and no progress output. The three are timed in turn on each problem, and each
ratio is the median over the problems. Finding temperatures and compiling are left out.

`anneal --runs 20` is held to one core and to two in turn. The ratio is of the wall time of the
whole process, with rounds enough that its start counts for little, and then of the runs alone at
the usual rounds.

Success is the share of runs of 500,000 rounds whose best layout has no overlap, by a count of
cells. Such a layout exists for every problem. The `tuned` mix was chosen on other seeds.
"""

import json
import os
import random
import signal
import tempfile
import time
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from statistics import median

import simanneal

from bench.processes import process
from bench.report import report
from cells import count_overlap
from generated import BROADSHEET, cut_boxes
from replate import Annealer, Article, Placement, Problem, Version, anneal
from replate._annealer import classic_groups, run_groups
from replate._writers import problem_text

ROUNDS = 500_000
TIMED_PROBLEMS = 7
REPEATS = 20
KINDS = ((10, 0.03, 99), (10, 0.0, 90), (16, 0.03, 90))  # boxes, slack, target in percent
PROBLEMS, RUNS = 40, 5


class Peer(simanneal.Annealer):
    copy_strategy = "slice"
    updates = 0
    steps = ROUNDS

    def __init__(self, annealer):
        self.Tmax, self.Tmin = annealer.temperatures
        layout = annealer.step.layout
        interrupt = signal.getsignal(signal.SIGINT)
        super().__init__([(p.column, p.row, p.column + p.columns, p.row + p.rows) for p in layout])
        signal.signal(signal.SIGINT, interrupt)

    def covered(self, index, left, top, right, bottom):
        cells = 0
        for other, (a, b, c, d) in enumerate(self.state):
            if other != index and a < right and left < c and b < bottom and top < d:
                cells += (min(c, right) - max(a, left)) * (min(d, bottom) - max(b, top))
        return cells

    def energy(self):
        return sum(self.covered(index, *box) for index, box in enumerate(self.state)) // 2

    def move(self):
        index, move = random.randrange(len(self.state)), random.randrange(32)
        across = (move == 31) - (move == 30)
        down = 0 if across else (move + 1) * (1 if random.random() < 0.5 else -1)
        left, top, right, bottom = old = self.state[index]
        new = (left + across, top + down, right + across, bottom + down)
        if new[0] < 0 or new[1] < 0 or new[2] > BROADSHEET.columns or new[3] > BROADSHEET.rows:
            return 0
        self.state[index] = new
        return self.covered(index, *new) - self.covered(index, *old)


def rate(runs, finish):
    began = time.process_time()
    for run in runs:
        finish(run)
    return len(runs) * ROUNDS / (time.process_time() - began)


def drain(steps):
    for _ in steps:
        pass


def speeds(seed):
    boxes = cut_boxes(seed, 10, 0.03)
    random.seed(seed)
    peer = Peer(Annealer(boxes, BROADSHEET, seed=seed))
    theirs = rate([peer], Peer.anneal)
    found = [Placement("", a, b, c - a, d - b) for a, b, c, d in peer.state]
    assert count_overlap(found) == peer.best_energy
    bare = rate(
        [Annealer(boxes, BROADSHEET, seed=run) for run in range(REPEATS)],
        lambda annealer: annealer.advance(ROUNDS),
    )
    stepwise = rate([anneal(boxes, BROADSHEET, seed=run) for run in range(REPEATS)], drain)
    together = 16 * rate([range(16)] * 3, lambda seeds: many(boxes, "classic", [seeds], 1))
    return theirs, bare, stepwise, together


def many(boxes, moves, groups, threads):
    def start(seed):
        return Annealer(boxes, BROADSHEET, seed=seed, moves=moves)

    return run_groups(start, groups, threads, classic=moves == "classic")


@contextmanager
def held_to(cores):
    usual = os.sched_getaffinity(0)
    os.sched_setaffinity(0, sorted(usual)[:cores])
    try:
        yield
    finally:
        os.sched_setaffinity(0, usual)


def report_gain(name, pairs, timed):
    """`timed(cores)` gives seconds and results."""
    ratios = []
    for _ in range(pairs):
        with held_to(1):
            one, results = timed(1)
        with held_to(2):
            two, others = timed(2)
        assert results == others
        ratios.append(one / two)
    gain = median(ratios)
    report(f"{name}: two cores against one", f"{gain:.2f} times", "1.8", gain >= 1.8)


def two_cores():
    boxes = cut_boxes(1, 10)

    def runs_alone(moves, cores):
        singly = [[seed] for seed in range(20)]
        groups = classic_groups(range(20), len(boxes), cores) if moves == "classic" else singly
        began, results = time.perf_counter(), many(boxes, moves, groups, cores)
        return time.perf_counter() - began, [result[:3] for result in results]

    def whole_process(_):
        command = "-m", "replate_server", "anneal", file, "--runs=20", "--rounds=100000000"
        seconds, _, output = process(*command, "--json")
        return seconds, [run["placements"] for run in json.loads(output)["runs"]]

    with tempfile.TemporaryDirectory() as folder:
        articles = [Article(box.id, 1, [Version(box.columns, box.rows)]) for box in boxes]
        file = Path(folder, "boxes.json")
        file.write_text(problem_text(Problem(BROADSHEET, articles)), "utf-8")
        report_gain("20 runs of 100 million, whole process", 1, whole_process)
    for moves in ("classic", "tuned"):
        report_gain(f"20 {moves} runs alone", 15, partial(runs_alone, moves))


def success(count, slack, moves):
    clean = 0
    for problem in range(PROBLEMS):
        boxes = cut_boxes(problem, count, slack)
        for seed in range(RUNS):
            for step in anneal(boxes, BROADSHEET, seed=seed, moves=moves):
                if step.best_energy == 0:
                    break
            clean += count_overlap(step.best_layout) == 0
    return 100 * clean / (PROBLEMS * RUNS)


def main():
    many(cut_boxes(0, 10), "classic", [(0, 1)], 1)
    timed = [speeds(seed) for seed in range(TIMED_PROBLEMS)]
    report("simanneal, rounds a second", f"{median(row[0] for row in timed):,.0f}")
    report("classic, rounds a second", f"{median(row[1] for row in timed):,.0f}")
    times = median(bare / theirs for theirs, bare, *_ in timed)
    report("classic against simanneal", f"{times:,.0f} times", "300 or more", times >= 300)
    share = median(stepwise / bare for _, bare, stepwise, _ in timed)
    measure = "generator, every 10,000 rounds, against the bare loop"
    report(measure, f"{share:.0%}", "80% or more", share >= 0.8)
    report("16 runs in lockstep, rounds a second", f"{median(row[3] for row in timed):,.0f}")
    times = median(together / theirs for theirs, *_, together in timed)
    report("... against simanneal", f"{times:,.0f} times", "toward 1,000", times >= 1000)
    two_cores()
    for count, slack, target in KINDS:
        kind = f"{count} boxes, {slack:.0%} slack: runs without overlap"
        report(f"classic, {kind}", f"{success(count, slack, 'classic'):.1f}%")
        tuned = success(count, slack, "tuned")
        report(f"tuned, {kind}", f"{tuned:.1f}%", f"{target}% or more", tuned >= target)
