"""How copy is shared out among pages. The small papers in the fixtures are awkward to page."""

import warnings
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest

from printed import pdf_of, stories, text_of, words_of
from replate import Article, PagePlan, Picture, Pin, Problem, Version, make_paper, read
from replate._model import PAGES
from weekly import assert_sound, fills, is_whole, story, weekly, with_article

CASES, A4 = Path(__file__).parents[2] / "fixtures/paging", PAGES["a4"]
RESULTS = "\n".join(f"Rovers {n} Wanderers {n % 3}" for n in range(40))


def case(name, **options):
    with warnings.catch_warnings(action="ignore"):
        return read(CASES / name, **options)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("advert-only-page", {}),
        ("cut-with-room", {"title": "The Courier"}),
        ("lone-pages", {}),
        ("pinned-story", {"pages": 2}),
    ],
)
def test_every_story_is_whole_and_no_page_is_nearly_empty(name, options):
    problem = case(f"{name}/p.json", title=options.get("title"))
    paper = make_paper(problem, pages=options.get("pages"))
    assert is_whole(paper) and min(fills(paper)) > 0.35
    assert_sound(paper, problem.articles)


def test_the_folio_of_a_front_without_a_masthead_is_1():
    front = [word.text for word in words_of(pdf_of(make_paper(case("folio/p.json"), pages=2), 1))]
    assert "1" in front and "True" not in front


@pytest.mark.parametrize("row", [0, 60])
def test_a_title_has_its_masthead_beside_a_pinned_advert(row, tmp_path):
    text = (CASES / "pin-title/list.csv").read_text("utf-8").replace("2 60", f"2 {row}")
    (tmp_path / "list.csv").write_text(text, "utf-8")
    paper = make_paper(case(tmp_path / "list.csv", title="The Courier", page="a4"))
    assert "The Courier" in text_of(pdf_of(paper)) and "--title" not in "".join(paper.notes)
    assert next(box.row for box in paper.layout if box.id == "bikes") == row


def test_a_story_of_several_pages_jumps_again():
    problem = with_article(weekly(1, 4), story("essay", 9, 4500))
    paper = make_paper(problem)
    assert is_whole(paper) and max(box.part for box in paper.layout) >= 2
    assert_sound(paper, problem.articles)


def test_spare_pages_share_the_copy():
    problem = weekly(2, 14)
    least = make_paper(problem).pages
    paper = make_paper(problem, pages=least + 2)
    assert is_whole(paper) and min(fills(paper)) > 0.35


def largest_headline(paper, id):
    """The words in the largest type, on the page where a story starts."""
    words = words_of(pdf_of(paper, next(box.page for box in paper.layout if box.id == id)))
    most = max(word.foot - word.top for word in words)
    return " ".join(word.text for word in words if word.foot - word.top > most - 0.01)


@pytest.mark.parametrize(
    "slight",
    [
        story("slight", 5, 30, headline="Bins"),
        story("slight", 5, 30, headline="Bins", page=2),
        story("slight", 9, 200, headline="Correction"),
        Article("slight", 9, headline="Results", body=RESULTS),
    ],
    ids=["brief", "brief inside", "correction", "table"],
)
@pytest.mark.parametrize("count", [5, 9])
def test_a_slight_item_leads_no_page_though_none_outranks_it(slight, count):
    others = [story(f"s{n}", 4 if n else 5, 300 + 20 * n) for n in range(count)]
    plans = [PagePlan()] * (count // 3 + 1 if slight.page else 1)
    paper = make_paper(Problem(A4, [slight, *others], pages=plans))
    assert "slight" not in paper.left_out
    assert slight.headline not in largest_headline(paper, "slight")


def test_a_flash_that_outranks_all_other_news_leads_the_front():
    others = [story(f"s{n}", 5, 300) for n in range(3)]
    paper = make_paper(Problem(A4, [*others, story("flash", 9, 30, headline="Dam bursts")]))
    assert largest_headline(paper, "flash") == "Dam bursts"


@pytest.mark.parametrize("seed", range(3))
def test_no_page_is_a_stack_of_strips(seed):
    page = PAGES["tabloid"]
    paper = make_paper(Problem(page, stories(seed, 12 + 3 * seed, 300, pictured=0.1)))
    strips = Counter(b.page for b in paper.layout if b.columns == page.columns and b.rows < 25)
    assert max(strips.values(), default=0) <= 2


@pytest.mark.parametrize(
    ("fields", "pages", "cause"),
    [
        ({}, 1, "the paper is held to one page"),
        ({}, 2, "the paper is held to 2 pages"),
        ({"versions": [Version(2, 30)]}, None, "the sizes that it lists hold no more"),
        ({"page": 2, "must_run": True}, 2, "it is tied to the last page"),
    ],
)
def test_a_note_gives_the_cause_of_a_cut(fields, pages, cause):
    problem = weekly(4, 4, adverts=0)
    problem = replace(problem, pages=problem.pages * (pages or 1))
    paper = make_paper(with_article(problem, story("essay", 12, 3200, **fields)), pages=pages)
    assert cause in next(note for note in paper.notes if note.startswith("'essay' is cut"))


def test_a_pinned_story_goes_on_elsewhere():
    problem = Problem(A4, [story("essay", 9, 2000, pin=Pin(0, 0)), story("other", 5, 300)])
    paper = make_paper(problem)
    assert is_whole(paper) and (paper.layout[0].id, paper.layout[0].row) == ("essay", 0)


def test_a_note_on_a_picture_is_about_this_file_as_it_is_now(tmp_path):
    def notes(name, source):
        own = story("a", 5, 200, picture=Picture(name, source=source))
        return " ".join(make_paper(Problem(A4, [own])).notes)

    assert "one.jpg" in notes("one.jpg", b"no picture")
    assert "two.jpg" in (second := notes("two.jpg", b"no picture")) and "one.jpg" not in second
    (path := tmp_path / "one.jpg").write_bytes((CASES / "pinned-story/p1600x900.jpg").read_bytes())
    assert "one.jpg" not in notes("one.jpg", path)
    path.unlink()
    assert "one.jpg" in notes("one.jpg", path)
