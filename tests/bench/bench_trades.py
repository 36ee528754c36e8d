"""What the edition solver's trades would do for a printed paper.

Five tabloids of 8 pages are printed from 56 stories, which are more than fit. The edition solver
then has its usual 4,000,000 rounds a page, in which a story may go to any page that has its
section. Its pages are finished as a newsroom's are. News is the sum of priority times words set.
A page is flush if poppler finds ink within a line of the foot in every column.
"""

import time
from statistics import median
from unittest.mock import patch

from bench.report import report
from printed import pdf_of, ragged
from replate import Weights, make_paper
from replate._edition.fixed_edition import FixedEdition
from replate._model import style_of
from replate._newspaper import newspaper_of
from replate._printing.account import with_account
from replate._solver import EditionSearch
from weekly import weekly

PAGES = 8


def news(paper):
    priorities = {article.id: article.priority for article in paper.problem.articles}
    return sum(priorities[story.id] * story.words_set for story in paper.stories)


def looks(paper):
    style = style_of(paper.problem.page)
    flush = sum(ragged(pdf_of(paper, n), style) <= 1 for n in range(1, PAGES + 1))
    return flush, sum(bool(s.ends) for s in paper.stories), sum(s.picture for s in paper.stories)


def traded(paper, draft):
    sections = [{draft.articles[id].section for id in page.stories} for page in draft.pages]
    draft.open_to = {
        id: tuple(n for n, own in enumerate(sections, 1) if article.section in own)
        for id, article in draft.articles.items()
    }
    state = FixedEdition.from_pages(draft, draft.pages).state([""] * PAGES, Weights())
    search = EditionSearch(state, 0)
    for _ in search.turns(lambda: search.work / (4_000_000 * PAGES)):
        pass
    return newspaper_of(paper.problem, search.best.layout)


def main():
    gains, times, before, after = [], [], [], []
    for seed in range(400, 405):
        began = time.perf_counter()
        with patch("replate._printing.print_run.with_account", wraps=with_account) as account:
            paper = make_paper(weekly(seed, 56, "tabloid", 600, adverts=2), pages=PAGES)
        printed = time.perf_counter()
        new = traded(paper, account.call_args_list[0].args[2])
        times.append((time.perf_counter() - began) / (printed - began))
        gains.append(news(new) / news(paper) - 1)
        before.append(looks(paper))
        after.append(looks(new))
    figures = f"{median(gains):+.1%}, {min(gains):+.1%}, {max(gains):+.1%}"
    report("News after trades: median, least, most", figures)
    report("Time to make the paper, median", f"{median(times):.1f} times")
    names = f"Flush pages, of {5 * PAGES}", "Stories that are cut", "Pictures that run"
    for name, *counts in zip(
        names, zip(*before, strict=True), zip(*after, strict=True), strict=True
    ):
        report(f"{name}: without trades, with them", ", ".join(str(sum(each)) for each in counts))
