"""The solver beside CP-SAT, on generated problems.

Ours runs on one core with a 2 s limit, and CP-SAT on two workers with 30 s (5 s on wide grids).
Times to the best page leave out start-up and compilation on both sides, and CP-SAT's leave out
building its model. The whole-process figures leave out nothing.
"""

import json
import random
import tempfile
import time
from pathlib import Path
from statistics import fmean, median

from bench import cpsat
from bench.processes import process
from bench.report import report
from cells import legal_priority
from generated import cut_boxes, dense_pool, pool
from replate import Article, Page, Problem, Version, solve
from replate._solver import warm_up
from replate._writers import problem_text

LIMIT = 2.0


def ours(problem, rules="none"):
    began, best = time.perf_counter(), None
    for step in solve(problem, rules=rules, time_limit=LIMIT):
        if step.best is not best:
            best, seconds_to_best = step.best, time.perf_counter() - began
    seconds = time.perf_counter() - began
    priority = legal_priority(problem, best.layout)
    return cpsat.Result(priority, step.bound, seconds, seconds_to_best), best


def both(problems, peer_limit):
    return [(ours(p)[0], cpsat.solve(json.loads(problem_text(p)), peer_limit)) for p in problems]


def proven(result):
    return result.bound - result.priority < 1e-6


def pages(problems):
    pairs = [(a, b) for a, b in both(problems, 30) if proven(b)]
    assert all(a.bound >= b.priority - 1e-6 for a, b in pairs), "a bound was false"
    reached = sum(a.priority >= b.priority - 1e-6 for a, b in pairs)
    report(
        "Pages: CP-SAT's proven optimum reached",
        f"{reached} of {len(pairs)}",
        "all",
        reached == len(pairs),
    )
    ratios = [b.seconds_to_best / a.seconds_to_best for a, b in pairs]
    report("Pages: median times sooner", f"{median(ratios):.0f}", "20", median(ratios) >= 20)
    report("Pages: least times sooner", f"{min(ratios):.1f}")
    times = [1e3 * median(pair[side].seconds_to_best for pair in pairs) for side in (0, 1)]
    report("Pages: median ms to the optimum, ours / CP-SAT", "{:.1f} / {:.0f}".format(*times))
    report("Pages: proven by ours too", f"{sum(proven(a) for a, _ in pairs)} of {len(pairs)}")

    edited = [(ours(p, "editorial"), ours(p)[0]) for p in problems]
    leading = sum(page.terms["lead"] == 0 for (_, page), _ in edited)
    report(
        "Editorial: lead at the top", f"{leading} of {len(edited)}", "all", leading == len(edited)
    )
    loss = fmean(1 - result.priority / plain.priority for (result, _), plain in edited)
    report("Editorial: mean priority given up", f"{loss:.2%}", "2%", loss <= 0.02)


def dense(problems):
    pairs = both(problems, 30)
    shares = [a.priority / b.priority for a, b in pairs]
    report(
        "Dense: mean share of CP-SAT's 30 s priority",
        f"{fmean(shares):.2%}",
        "100%",
        fmean(shares) >= 1,
    )
    report("Dense: least share", f"{min(shares):.2%}", "99%", min(shares) >= 0.99)
    _proofs("Dense", pairs)


def _proofs(kind, pairs):
    counts = [sum(proven(pair[side]) for pair in pairs) for side in (0, 1)]
    report(f"{kind}: proven best of {len(pairs)}, ours / CP-SAT", "{} / {}".format(*counts))


def wide():
    cuts = []
    for seed, (side, count) in enumerate([(20, 16), (40, 25), (60, 49), (100, 100)]):
        page = Page(side, side)
        boxes = cut_boxes(seed, count, page=page, shallowest=1)
        cuts.append(Problem(page, [Article(b.id, 1, [Version(b.columns, b.rows)]) for b in boxes]))
    fills = [
        (a.priority / p.page.area, b.priority / p.page.area)
        for p, (a, b) in zip(cuts, both(cuts, 5), strict=True)
    ]
    least = [min(side) for side in zip(*fills, strict=True)]
    report(
        "Cut squares: least fill, ours / CP-SAT",
        "{:.1%} / {:.1%}".format(*least),
        "95%",
        least[0] >= 0.95,
    )

    rng, knapsacks = random.Random(0), []
    for _ in range(6):
        shapes = [Version(rng.randint(2, 24), rng.randint(2, 24)) for _ in range(20)]
        articles = [Article(f"{n}", rng.randint(1, 3), [shape]) for n, shape in enumerate(shapes)]
        knapsacks.append(Problem(Page(30, 30), articles))
    pairs = both(knapsacks, 5)
    share = min(a.priority / b.priority for a, b in pairs)
    report("Random 30 x 30: least share of CP-SAT's priority", f"{share:.2%}", "95%", share >= 0.95)
    _proofs("Random 30 x 30", pairs)


def processes():
    with tempfile.TemporaryDirectory() as folder:
        command = ["-m", "replate_server", "solve", "--json", "--time-limit", str(LIMIT)]
        for count in (400, 40):
            file = Path(folder, f"{count}.json")
            file.write_text(problem_text(pool(1, count)), encoding="utf-8")
            _, megabytes, output = process(*command, file)
            over = json.loads(output)["seconds"] / LIMIT - 1
            report(f"Pool of {count}: time past the limit", f"{over:.1%}", "10%", over <= 0.1)
            report(
                f"Pool of {count}: peak memory", f"{megabytes:.0f} MB", "400 MB", megabytes < 400
            )
        command += [file, "--rules", "none"]
        report("Whole process, pool of 40: ours", f"{process(*command)[0]:.2f} s")
        report("Whole process, pool of 40: CP-SAT", f"{process(cpsat.__file__, file)[0]:.2f} s")


def main():
    warm_up()
    kinds = [
        {"count": 20},
        {"count": 40},
        {"count": 30, "pinned": True},
        {"count": 25, "page": Page(5, 100), "areas": (15, 110)},
    ]
    pages([pool(seed, **kind) for kind in kinds for seed in range(3)])
    dense([dense_pool(seed, count) for count in (40, 80) for seed in range(2)])
    wide()
    processes()
