"""Correcting a kept paper: tabloids of 8 and of 16 pages, two stories in five with a photo.

Pages that look different are counted by poppler, over three papers of each length. Each has ten
stories lengthened and three late leads, one at a time. Times are of whole processes, which read
the folder and write the PDF. Each is the quicker of two, and they are compared within one run.
"""

import random
import shutil
import tempfile
from pathlib import Path
from statistics import median

from bench.processes import process
from bench.report import report
from printed import pdf_of, write_folder
from replate import make_paper, open_paper, save_paper
from weekly import (
    is_whole,
    looks_different,
    picture,
    pixels,
    story,
    weekly,
    with_article,
    with_words,
)


def paper_of(pages, seed):
    """Add or take away stories until they come to so many pages."""
    count = 6 * pages
    for _ in range(12):
        problem = weekly(seed, count, "tabloid", 600, adverts=pages // 4)
        if (paper := make_paper(problem)).pages == pages:
            return problem, paper
        count += (pages - paper.pages) * 3
    raise AssertionError(f"no paper of {pages} pages was found")


def differing(problem, paper, seen, **options):
    new = make_paper(problem, start=paper, **options)
    assert is_whole(new)
    return looks_different(seen, pixels(pdf_of(new)))


def seconds(*arguments):
    return process("-m", "replate_server", "print", *map(str, arguments))[0]


def time_shares(problem, rng, folder):
    """Return the time afresh. As shares of it: a correction, its page alone, and no making."""
    stories = [article for article in problem.articles if article.body]
    copy, kept, out = folder / "copy", folder / "week.replate", ("--out", folder / "paper.pdf")
    write_folder(copy, stories)
    first = copy, *out, "--page", "tabloid", "--title", "The Courier"
    seconds(*first, "--save", kept)
    changed = with_words(problem, rng.choice(stories).id, rng)
    write_folder(copy, [article for article in changed.articles if article.body])
    again = copy, *out, "--from", kept
    runs = first, again, (*again, "--only", "changed"), (kept, *out)
    afresh, *others = map(
        min, zip(*([seconds(*run) for run in runs] for _ in range(2)), strict=True)
    )
    shutil.rmtree(copy)
    return afresh, *(taken / afresh for taken in others)


def main():
    for pages in (8, 16):
        words, leads, times, same = [], [], [], []
        for seed in range(300, 303):
            (problem, paper), rng = paper_of(pages, seed), random.Random(seed)
            seen = pixels(pdf_of(paper))
            for each in rng.sample(paper.stories, 10):
                words.append(len(differing(with_words(problem, each.id, rng), paper, seen)))
            for number in range(3):
                photo = picture() if number else None
                lead = story(f"late{seed}{number}", 10, 300, section="News", picture=photo)
                leads.append(len(differing(with_article(problem, lead), paper, seen)))
            locked = range(2, pages, 2)
            same.append(
                not set(locked)
                & set(differing(with_article(problem, lead), paper, seen, lock=locked))
            )
            with tempfile.TemporaryDirectory() as folder:
                save_paper(paper, path := Path(folder, "kept.replate"))
                same.append(pixels(pdf_of(open_paper(path))) == seen)
                times.append(time_shares(problem, rng, Path(folder)))
        figures, met = f"{median(words):g}, {max(words)}", median(words) <= 1 and max(words) <= 3
        report(
            f"{pages} pages, four words added: pages that differ, median and most",
            figures,
            "1, 3",
            met,
        )
        figures = f"{median(leads):g}, {max(leads)}"
        report("... a late lead of 300 words", figures, "median 3", median(leads) <= 3)
        afresh, whole, changed, floor = map(median, zip(*times, strict=True))
        report(
            f"... --from, as a share of {afresh:.1f} s afresh",
            f"{whole:.2f}",
            "0.33",
            whole <= 1 / 3,
        )
        report("... with --only changed", f"{changed:.2f}", "0.33", changed <= 1 / 3)
        report("... printing the kept paper, with nothing to make", f"{floor:.2f}")
        report(
            "... reopened papers and locked pages with the same pixels",
            f"{sum(same)} of {len(same)}",
            "all",
            all(same),
        )
