"""Measuring and printing, on seeded stories of 40 to 600 words, two in five with a photo.

Times are by the wall clock, and each is the median of five. Measuring includes the pictures and
every version. Fill and the columns' ends are over five pages of each preset, from 30 stories, and
the ends are read from the ink as poppler draws it.
"""

import json
import tempfile
import time
from dataclasses import replace
from pathlib import Path
from statistics import median

from bench.processes import process
from bench.report import report
from printed import pdf_of, ragged, stories, write_folder
from replate import Problem, make_paper
from replate._model import PAGES, style_of
from replate._typeset import Compositor

BROADSHEET = PAGES["broadsheet"]


def seconds(work):
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def measuring(seed, count):
    articles = Problem(BROADSHEET, stories(seed, count)).articles
    return seconds(lambda: Compositor(BROADSHEET, style_of(BROADSHEET), 9).sized_alone(articles))


def whole_process(seed, count, *options, sections=("",)):
    """Return the seconds and the peak of megabytes in which a folder is printed, and its pages."""
    with tempfile.TemporaryDirectory() as folder:
        made = enumerate(stories(seed, count))
        write_folder(
            Path(folder), [replace(s, section=sections[n % len(sections)]) for n, s in made]
        )
        options += "--title", "The Courier", "--out", f"{folder}/paper.pdf", "--json"
        taken, megabytes, output = process("-m", "replate_server", "print", folder, *options)
        return taken, megabytes, json.loads(output)["pages"]


def main():
    taken = median(measuring(seed, 40) for seed in range(100, 105))
    report("Measuring 40 stories", f"{taken:.2f} s", "1 s", taken <= 1)
    report(
        "... one story that breaks", f"{1000 * median(measuring(s, 1) for s in range(5)):.0f} ms"
    )
    whole_process(0, 40, "--pages", "1")
    taken = median(whole_process(seed, 40, "--pages", "1")[0] for seed in range(105, 110))
    report("A page from a folder of 40, as a whole process", f"{taken:.1f} s", "4 s", taken <= 4)
    sections = "News", "Sport", "News", "Business", "News", "Sport", "Arts"
    papers = [whole_process(seed, 100, sections=sections) for seed in range(110, 115)]
    taken, megabytes, pages = map(max, zip(*papers, strict=True))
    figures, met = f"{taken:.1f} s, {megabytes:.0f} MB", taken <= 20 and megabytes <= 1000
    report(f"100 stories, on up to {pages} pages: the most of five", figures, "20 s, 1 GB", met)
    fills, ends = [], []
    for seed, page in enumerate([*PAGES.values()] * 5, 200):
        made = make_paper(Problem(page, stories(seed, 30)), pages=1)
        fills.append(made.fill)
        ends.append(ragged(pdf_of(made), style_of(made.problem.page)))
    report(
        "Fill: median, least", f"{median(fills):.1%}, {min(fills):.1%}", "98%", min(fills) >= 0.98
    )
    flush = f"{sum(end <= 1 for end in ends)} of {len(ends)}"
    report("Pages whose columns all end within a line of the foot", flush, "all", max(ends) <= 1)
