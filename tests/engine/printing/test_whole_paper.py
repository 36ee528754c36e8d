"""Papers of several pages, as poppler reads them."""

import functools
import random
import re
from dataclasses import replace

import pytest

from cells import assert_on_page, count_overlap, may_run
from printed import frame_of, pdf_of, prose, rendered, squeezed, stories, text_of, words_of
from replate import Article, NoLegalPage, PagePlan, Problem, Version, make_paper
from replate._model import PAGES, style_of, with_implied_pages
from replate._printing import print_run

A4 = PAGES["a4"]
MASTHEAD = Article("masthead", 0, [Version(4, 6)])


def story(id, priority, words, **fields):
    body = prose(random.Random(id), words)
    return Article(id, priority, headline=f"Headline {id}", body=body, **fields)


def problem_of(articles, **fields):
    return Problem(A4, [MASTHEAD, *articles], title="The Courier", **fields)


def mixed_copy(seed):
    """Two thick sections, a thin one, and two adverts."""
    sections = ["News"] * 8 + ["Sport"] * 5 + ["Arts"]
    made = [replace(s, section=n) for s, n in zip(stories(seed, 14, 450), sections, strict=True)]
    adverts = [Article(f"ad{n}", 0, [Version(2, 14)], kind="advert") for n in (1, 2)]
    return problem_of([*made, story("lead", 10, 800, section="News"), *adverts])


@functools.cache
def fewest(seed):
    problem = mixed_copy(seed)
    paper = make_paper(problem)
    return problem, paper, pdf_of(paper)


def pages_of(pdf):
    return text_of(pdf).split("\f")[:-1]


@pytest.mark.parametrize("seed", [0, 1])
def test_every_word_is_printed_once_and_each_jump_points_both_ways(seed):
    problem, paper, pdf = fewest(seed)
    pages = list(map(squeezed, pages_of(pdf)))
    assert len(pages) == paper.pages > 3 and not paper.left_out
    assert_on_page(paper.layout, A4)
    assert count_overlap(paper.layout) == 0
    assert next(box.page for box in paper.layout if box.id == "lead") == 1
    for article in (article for article in problem.articles if article.body):
        start, *rest = (box.page for box in paper.layout if box.id == article.id)
        body = squeezed(article.body)
        if not rest:
            assert sum(page.count(body) for page in pages) == pages[start - 1].count(body) == 1
            continue
        [end] = rest
        onward, back = f"Continuedonpage{end}", f"Frompage{start}"
        assert end > start
        [cut] = (n for n in range(40, len(body)) if body[n - 40 : n] + onward in pages[start - 1])
        assert body[:cut] + onward in pages[start - 1] and back + body[cut:] in pages[end - 1]
        assert min(cut, len(body) - cut) > 300  # characters
    assert any(box.part for box in paper.layout)


def test_pages_have_folios_and_section_names_and_the_front_has_an_index():
    problem, paper, _ = fewest(0)
    sections = {article.id: article.section for article in problem.articles}
    _, top, _, foot = frame_of(
        replace(paper.layout[0], row=0, rows=A4.rows), style_of(paper.problem.page)
    )
    opens = {}
    for number in range(2, paper.pages + 1):
        own = {sections[box.id] for box in paper.layout if box.page == number} - {""}
        above = {word.text for word in words_of(pdf_of(paper, number)) if word.foot < top}
        assert {str(number), "Courier", *own} <= above
        opens = dict.fromkeys(own, number) | opens
    below = " ".join(word.text for word in words_of(pdf_of(paper, 1)) if word.top > foot)
    assert dict(re.findall(r"(News|Sport|Arts) (\d+)", below)) == {
        name: str(number) for name, number in opens.items()
    }


def test_sections_keep_together_a_thin_one_shares_and_adverts_are_spread():
    problem, paper, _ = fewest(0)
    sections = {article.id: article.section for article in problem.articles}
    inside = [(sections[box.id], box.page) for box in paper.layout if box.page > 1]
    on = {name: sorted({n for own, n in inside if own == name}) for name in ("News", "Sport")}
    assert on["News"][-1] <= on["Sport"][0]
    assert {n for own, n in inside if own == "Arts"} <= {1, *on["News"], *on["Sport"]}
    adverts = [box for box in paper.layout if box.id.startswith("ad")]
    assert len({box.page for box in adverts} - {1}) == 2
    for box in adverts:
        assert (box.row + box.rows, box.column) == (A4.rows, 2 * (box.page % 2))


def test_a_page_fewer_costs_words_and_says_whose():
    problem, whole, _ = fewest(0)
    same = make_paper(problem, pages=whole.pages)
    assert same.pages == whole.pages and not same.left_out and not any(s.ends for s in same.stories)
    paper = make_paper(problem, pages=whole.pages - 1)
    lost = [*paper.left_out, *(story.id for story in paper.stories if story.ends)]
    assert lost and "lead" not in lost
    assert all(repr(id) in " ".join(paper.notes) for id in lost)


def test_with_too_few_pages_the_least_important_go():
    articles = [story(f"s{n}", n, 200) for n in range(1, 19)]
    paper = make_paper(problem_of(articles), pages=2)
    whole = {story.id for story in paper.stories if not story.ends}
    assert paper.pages == 2 and paper.fill > 0.95
    assert {"s18", "s17", "s16", "s15", "s14"} <= whole
    assert {f"s{n}" for n in range(1, 7)} <= paper.left_out.keys()


def test_only_the_last_page_is_short():
    paper = make_paper(problem_of([story(f"s{n}", n % 9 + 1, 60 + 13 * n) for n in range(17)]))
    _, top, _, foot = frame_of(
        replace(paper.layout[0], row=0, rows=A4.rows), style_of(paper.problem.page)
    )
    assert paper.pages > 2 and not any(box.part for box in paper.layout)
    for number in range(2, paper.pages):
        ink = rendered(pdf_of(paper, number)).convert("L").point(lambda grey: 255 * (grey < 200))
        assert ink.getbbox()[3] > top + 0.92 * (foot - top)


def test_a_stated_flatplan_is_kept_with_its_ties_and_an_empty_page_is_reported():
    plans = [PagePlan(), *(PagePlan(section=name) for name in ("Sport", "News", "Arts"))]
    articles = [story(f"n{n}", 9 - n, 200, section="News") for n in range(6)]
    articles += [story("match", 2, 200, section="Sport"), story("tied", 10, 90, page=3)]
    problem = problem_of(articles, pages=plans)
    paper, by_id = make_paper(problem), {article.id: article for article in problem.articles}
    assert paper.pages == 4 and not paper.left_out
    assert all(may_run(problem, by_id[box.id], box.page) for box in paper.layout)
    assert "page 4 has no story: there is too little copy for it" in paper.notes


def test_a_page_may_have_nothing_but_a_small_advert():
    advert = Article("ad", 0, [Version(2, 10)], kind="advert", page=2)
    paper = make_paper(problem_of([story("only", 5, 100), advert], pages=[PagePlan()] * 2))
    assert [box.id for box in paper.layout if box.page == 2] == ["ad"]


def test_a_long_continuation_leaves_no_blank_page_before_it():
    paper = make_paper(problem_of([story("essay", 5, 3000)]))
    assert [box.page for box in paper.layout if box.id == "essay"] == [1, 2, 3]
    assert paper.pages == 3


def test_listed_versions_never_jump():
    listed = story("listed", 9, 900, versions=[Version(4, 20)])
    paper = make_paper(problem_of([listed, story("other", 5, 600)]), pages=2)
    assert [(b.columns, b.rows, b.part) for b in paper.layout if b.id == "listed"] == [(4, 20, 0)]


def test_what_must_run_and_finds_no_room_is_named():
    boxes = [story(id, 5, 300, versions=[Version(3, 40)], must_run=True) for id in "abc"]
    with pytest.raises(NoLegalPage, match=r"must_run: .*'[abc]'"):
        make_paper(problem_of(boxes, pages=[PagePlan()] * 2))


def test_the_progress_of_measuring_and_of_each_page_is_reported():
    heard = []
    print_run(problem_of(stories(2, 9, 400, 0)), pages=3, report=lambda *step: heard.append(step))
    assert heard[0][0] == "Measuring" and ("Making pages", 2, 3) in heard


def test_what_is_booked_on_a_page_runs_there_whatever_its_priority():
    booked = Article("booked", 0, [Version(4, 72)], kind="advert", page=3)
    loose = Article("loose", 0, [Version(4, 50)], kind="advert")
    articles = [story(f"s{n}", 9 - n // 2, 300, must_run=n == 9) for n in range(10)]
    articles += [MASTHEAD, story("tied", 1, 250, page=2), booked, loose]
    problem = with_implied_pages(Problem(A4, ()), articles, grows=False)
    paper = make_paper(problem)
    pages = {box.id: box.page for box in paper.layout if not box.part}
    assert not paper.left_out and (pages["tied"], pages["booked"]) == (2, 3)
    assert not any("has no story" in note for note in paper.notes)


@pytest.mark.parametrize("grouped", [False, True])
def test_sections_follow_a_grouped_input_or_else_their_best_news(grouped):
    sport = [story(f"a{n}", 3, 300, section="Sport") for n in range(3)]
    news = [story(f"b{n}", 9 - n, 300, section="News") for n in range(6)]
    paper = make_paper(problem_of(sport + news if grouped else sport[:1] + news + sport[1:]))
    assert {box.id[0] for box in paper.layout if box.page == 2} >= {"a" if grouped else "b"}
    assert {box.id[0] for box in paper.layout if box.page == paper.pages} >= {
        "b" if grouped else "a"
    }
