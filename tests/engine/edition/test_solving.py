"""The edition solver, against brute force and a count of cells."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

import generated
from cells import legal_priority
from exhaustive import best_priority, tiny_paper
from replate import Article, NoLegalPage, Page, PagePlan, Placement, Problem, Version, solve
from replate._solver import edition_search


def solved(problem, **options):
    *_, last = solve(problem, **options)
    return last


@pytest.mark.parametrize("seed", range(0, 80, 20))
def test_tiny_papers_reach_the_optimum_under_a_true_bound(seed):
    for problem in map(tiny_paper, range(seed, seed + 20)):
        best = best_priority(problem)
        if best is None:
            with pytest.raises(NoLegalPage, match="must_run"):
                solved(problem, rules="none", rounds=300_000)
            continue
        for report in solve(problem, rules="none", rounds=1_200_000):
            assert report.bound >= best - 1e-6
            if report.best:
                assert legal_priority(problem, report.best.layout) == pytest.approx(
                    report.best.priority
                )
        assert report.best.priority == pytest.approx(best), problem


@pytest.mark.parametrize("seed", range(0, 40, 20))
def test_editorial_rules_break_no_hard_rule_and_find_any_legal_edition(seed):
    for problem in map(tiny_paper, range(seed, seed + 20)):
        if (best := best_priority(problem)) is not None:
            for report in solve(problem, rounds=900_000):
                assert report.bound >= best - 1e-6
                if report.best:
                    legal_priority(problem, report.best.layout)
            assert report.phase == "done"


@pytest.mark.parametrize("rules", ["none", "editorial"])
def test_there_is_a_legal_edition_at_all_times_and_one_result_on_any_number_of_cores(
    rules, monkeypatch
):
    problem, results = generated.paper(1, 6), []
    for cores in (1, 3):
        monkeypatch.setattr(edition_search, "_THREADS", ThreadPoolExecutor(cores))
        reports = list(solve(problem, rules=rules, rounds=2_500_000, seed=5))
        results.append([(report.work, report.layout) for report in reports])
    assert results[0] == results[1]
    assert {"pack", "select", "anneal", "done"} == {report.phase for report in reports}
    for report in reports:
        assert legal_priority(problem, report.best.layout) == report.best.priority <= report.bound
        placed = {box.id for box in report.best.layout}
        assert list(report.best.left_out) == [a.id for a in problem.articles if a.id not in placed]


def test_the_adder_and_the_trades_each_do_work():
    reports = list(solve(generated.paper(2, 8), rules="none", rounds=6_000_000))
    packed, counted, traded = (
        next(report for report in reports if report.phase == phase)
        for phase in ("pack", "anneal", "done")
    )
    assert packed.best.priority < 0.98 * counted.best.priority < 0.98**2 * traded.best.priority
    pages = {box.id: box.page for box in counted.best.layout}
    assert any(pages.get(box.id, box.page) != box.page for box in traded.best.layout)


def test_a_jigsaw_of_must_run_boxes_is_put_together():
    problem = generated.jigsaw(3, 4, slack=0.05)
    problem = replace(problem, articles=[replace(a, must_run=True) for a in problem.articles])
    for rules in ("none", "editorial"):
        last = solved(problem, rules=rules, rounds=8_000_000)
        assert legal_priority(problem, last.best.layout) == pytest.approx(last.bound)


def test_a_continuation_in_the_start_is_not_taken_for_its_story():
    sizes = [Version(2, 10), Version(2, 4)]
    problem = Problem(Page(2, 10), [Article("a", 5, sizes)], pages=[PagePlan(), PagePlan()])
    start = Placement("a", 0, 0, 2, 10), Placement("a", 0, 0, 2, 4, page=2, part=1)
    (box,) = solved(problem, rounds=10_000, start=start).best.layout
    assert (box.page, box.part, box.rows) == (1, 0, 10)


def test_a_start_is_never_made_worse_and_no_budget_still_gives_an_edition():
    problem = generated.paper(3, 5)
    good = solved(problem, rules="none", rounds=3_000_000).best
    assert solved(problem, rules="none", rounds=0, start=good.layout).best.priority >= good.priority
    for options in ({"rounds": 0}, {"time_limit": 0}, {"rounds": 0, "start": good.layout}):
        assert legal_priority(problem, solved(problem, **options).best.layout) > 0.6 * good.priority


@pytest.mark.parametrize("seed", range(3))
def test_the_best_stories_go_first_and_every_page_has_a_lead(seed):
    problem = generated.paper(seed, 9)
    layout = solved(problem, rounds=3_000_000).best.layout
    stories = {a.id: a for a in problem.articles if not a.pin}
    pages = [[b for b in layout if b.page == n and b.id in stories] for n in range(1, 10)]
    tops = [max(stories[box.id].priority for box in page) for page in pages]
    assert tops[0] == max(story.priority for story in stories.values())
    for page, top in zip(pages, tops, strict=True):
        highest = min(box.row for box in page)
        assert any(box.row == highest <= 12 and stories[box.id].priority == top for box in page)
    for section in generated.SECTIONS:
        own = [
            top for top, plan in zip(tops, problem.pages, strict=True) if plan.section == section
        ]
        assert own[0] == max(own)
    usual = [
        sum(stories[b.id].priority * b.area for b in p) / sum(b.area for b in p) for p in pages
    ]
    assert usual[0] == max(usual)


def test_loose_adverts_are_spread_and_stacked_at_the_outer_foot():
    adverts = [Article(f"ad{n}", 0, [Version(2, 30)], kind="advert") for n in range(8)]
    stories = generated.pool(0, 40).articles
    problem = Problem(Page(6, 150), [*stories, *adverts], pages=[PagePlan()] * 5)
    layout = solved(problem, rounds=1_000_000).best.layout
    places = {(b.page, b.column, b.row) for b in layout if b.id.startswith("ad")}
    outer = {2: (0, 2), 3: (4, 2), 4: (0, 2), 5: (4, 2)}
    assert places == {(page, column, 120) for page in outer for column in outer[page]}


def test_spare_room_gathers_at_the_end_of_a_section():
    stories = [replace(a, section="Sport") for a in generated.pool(4, 27, areas=(60, 160)).articles]
    pages = [PagePlan(), *[PagePlan(section="Sport")] * 3]
    last = solved(Problem(Page(6, 150), stories, pages=pages), rounds=4_000_000)
    fills = [sum(b.area for b in last.best.layout if b.page == n) / 900 for n in range(1, 5)]
    assert not last.best.left_out and min(fills[:3]) > 0.92 > 0.8 > fills[3] > 0
