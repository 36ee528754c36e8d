import random
import threading
from functools import partial

import pytest

from cells import count_overlap
from generated import BROADSHEET, cut_boxes
from replate import Box, Page, Pin
from replate._annealer import SCHEDULES, classic_groups, many_runs, run_groups, start_run


def starter(boxes, page=BROADSHEET, way="exponential", moves="classic", **options):
    start = partial(start_run, way, boxes, page, moves=moves, **options)
    return lambda seed: start(seed=seed)


def wavy(progress, hot, cold):
    return hot * (progress * 7 % 1)


@pytest.mark.parametrize("case", range(36))
def test_runs_in_lockstep_end_as_single_ones_do(case):
    rng = random.Random(case)
    page = rng.choice([BROADSHEET, Page(3, 7), Page(256, 4096)])
    boxes = [
        Box(str(n), rng.randint(1, page.columns), rng.randint(1, page.rows), pin)
        for n, pin in enumerate(rng.choices([None, Pin(0, 0)], [4, 1], k=rng.randint(0, 23)))
    ]
    options = {
        "way": [*SCHEDULES, wavy][case % 6],
        "rounds": rng.choice([0, 1, 31, 5_003, 70_000]),
        "row_step": rng.choice([1, 1, 3]),
        "heat": rng.choice([None, None, 2.0, 1e14]),
    }
    start, seeds = starter(boxes, page, **options), range(case, case + rng.randint(2, 16))
    for seed, result in zip(seeds, run_groups(start, [seeds], 1, classic=True), strict=True):
        alone = start(seed).advance(10**9)
        assert result[:3] == (alone.best_layout, alone.best_energy, alone.round)


@pytest.mark.parametrize("threads", [1, 2, 3])
def test_any_number_of_cores_gives_the_same_runs_and_lockstep_does_them(threads, monkeypatch):
    start, seeds = starter(cut_boxes(2, 10), rounds=3_000), range(40)
    alone = [start(seed).advance(3_000).best_layout for seed in seeds]
    monkeypatch.setattr("replate.Annealer.advance", None)
    results = run_groups(start, classic_groups(seeds, 10, threads), threads, classic=True)
    assert [result.layout for result in results] == alone
    assert all(result.energy == count_overlap(result.layout) for result in results)


def test_every_seed_is_dealt_once_and_in_order():
    for runs, boxes, threads in ((1, 3, 8), (5, 10, 2), (33, 2, 1), (1_000, 23, 7), (64, 24, 2)):
        groups = classic_groups(range(runs), boxes, threads)
        assert [seed for group in groups for seed in group] == list(range(runs))
        assert all(1 <= len(group) <= (16 if boxes < 24 else 1) for group in groups)


@pytest.mark.parametrize("way", ["exponential", "restarts", "tempering"])
def test_a_run_that_stops_when_clean_is_as_if_looked_at_every_thousand_rounds(way):
    start = starter(cut_boxes(3, 14, 0.01), way=way, moves="tuned", rounds=90_500)
    results = run_groups(start, [[seed] for seed in range(8)], 2, classic=False)
    for seed, result in enumerate(results):
        run = start(seed)
        while run.step.best_energy and not run.done:
            run.advance(1_000)
        assert result[:3] == (run.step.best_layout, run.step.best_energy, run.step.round)
    assert any(8_000 < result.rounds < 90_000 for result in results)


def test_ctrl_c_ends_every_thread(monkeypatch):
    def interrupted(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr(many_runs, "wait", interrupted)
    before = set(threading.enumerate())
    with pytest.raises(KeyboardInterrupt):
        run_groups(starter(cut_boxes(2, 10), rounds=10**12), [[0], [1, 2], [3]], 2, classic=True)
    assert set(threading.enumerate()) <= before
