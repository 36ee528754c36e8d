"""Pages as poppler reads them."""

import random
import re
from dataclasses import replace

import numpy as np
import pytest

from printed import (
    frame_of,
    pdf_of,
    photo,
    poppler,
    prose,
    ragged,
    rendered,
    squeezed,
    stories,
    text_of,
    words_of,
)
from replate import (
    Article,
    Edition,
    InputError,
    Page,
    Picture,
    Pin,
    Problem,
    Update,
    Version,
    make_paper,
)
from replate._model import PAGES, overlap, style_of
from replate._newspaper import drawing_of
from replate._readers import Options, read_bytes

A4 = PAGES["a4"]


def printed(articles, page=A4, weights=None, **fields):
    made = make_paper(Problem(page, articles, **fields), pages=1, weights=weights)
    return made, pdf_of(made)


def story(id, priority=5, words=80, **fields):
    return Article(
        id, priority, headline=f"Headline {id}", body=prose(random.Random(id), words), **fields
    )


def red_squares(pdf, made):
    """Yield the width and the depth of the red in each box that has any."""
    image = np.asarray(rendered(pdf)).astype(int)
    red = (image[..., 0] > 150) & (image[..., 1] < 90) & (image[..., 2] < 110)
    for box in made.layout:
        left, top, right, foot = map(round, frame_of(box, style_of(made.problem.page)))
        if (own := red[top:foot, left:right]).any():
            yield own.any(0).sum(), own.any(1).sum()


@pytest.mark.parametrize("seed", range(12))
def test_nothing_is_lost_collides_spills_or_is_stretched(seed):
    page = [*PAGES.values()][seed % len(PAGES)]
    articles = stories(seed, [25, 3, 1, 9][seed % 4], longest=[600, 300, 2500][seed % 3])
    made, pdf = printed(articles, page)
    told, by_id, expected = " ".join(made.notes), {a.id: a for a in articles}, ""
    assert overlap(made.layout) == 0
    assert sorted([*made.left_out, *(s.id for s in made.stories)]) == sorted(by_id)
    for each in made.stories:
        article, words = by_id[each.id], by_id[each.id].body.split()
        assert each.words == len(words)
        kept = " ".join(words[: each.words_set])
        assert kept.endswith(".")
        assert (f"'{each.id}' is cut" in told) == (each.words_set < each.words)
        byline = f"By {article.byline}" * bool(article.byline)
        caption = article.picture.caption + "Staff" if each.picture else ""
        expected += article.headline + byline + kept + caption
    assert squeezed(text_of(pdf)) == squeezed(expected)

    words, frames = (
        words_of(pdf),
        [frame_of(box, style_of(made.problem.page)) for box in made.layout],
    )
    for word in words:
        assert any(
            left - 0.5 <= word.left
            and word.right <= right + 0.5
            and top <= word.top < word.foot <= foot
            for left, top, right, foot in frames
        ), word
    left, top, right, foot = np.array([word[:4] for word in words]).T
    touching = (left < right[:, None] - 0.1) & (top < foot[:, None])
    assert (touching & touching.T).sum() == len(words)
    # A word that is not split is found whole, and so has spaces round it.
    known = set(re.findall(r"\S+", " ".join(f"{a.headline} {a.body}" for a in articles)))
    strange = [w.text for w in words if w.text not in known and not w.text.endswith("-")]
    assert len(strange) <= sum(w.text.endswith("-") for w in words) + 12 * len(made.stories)

    squares = list(red_squares(pdf, made))
    assert len(squares) == sum(each.picture for each in made.stories)
    assert all(abs(across - down) <= 2 for across, down in squares)


@pytest.mark.parametrize("name", PAGES)
def test_enough_copy_fills_the_sheet_and_ends_flush(name):
    made, pdf = printed(stories(len(name), 30), PAGES[name])
    assert made.fill >= 0.98
    assert ragged(pdf, style_of(made.problem.page)) <= 1
    size = re.search(r"Page size: +([\d.]+) x ([\d.]+)", poppler("pdfinfo", pdf, out=()).decode())
    known = {"a4": (595, 842), "a3": (842, 1191), "letter": (612, 792), "tabloid": (792, 1224)}
    assert name not in known or tuple(round(float(side)) for side in size.groups()) == known[name]


def test_too_little_copy_makes_a_short_level_page_above_its_advert():
    advert = Article("ad", 0, [Version(2, 20)], kind="advert", pin=Pin(4, 130), headline="Bicycles")
    made, pdf = printed([*stories(3, 4, longest=300, pictured=0.2), advert], PAGES["broadsheet"])
    assert not made.left_out and not any(each.ends for each in made.stories)
    assert "too little copy" in " ".join(made.notes)
    boxes = [box for box in made.layout if box.id != "ad"]
    assert sum(box.area for box in boxes) == 6 * max(box.row + box.rows for box in boxes) < 6 * 130
    assert [(box.column, box.row) for box in made.layout if box.id == "ad"] == [(4, 130)]
    assert "Bicycles" in text_of(pdf)


def test_only_real_text_that_is_free_to_run_is_set():
    articles = [
        story("free", embargo=23 * 60),
        story("barred", 9, embargo=23 * 60 + 1),
        story("pulled", 9, withdrawn=20 * 60),
        Article("planned", 9, headline="Only a length", words=400),
        replace(story("summary", words=10), words=900),
    ]
    made, pdf = printed(
        articles,
        editions=[Edition("Final", 22 * 60, 23 * 60)],
        updates=[Update("free", 21 * 60, headline="Corrected")],
    )
    assert made.left_out == {
        "barred": "it is under embargo until 23:01",
        "pulled": "it is withdrawn",
        "planned": "it has no text",
    }
    wanted = "Corrected" + articles[0].body + "Headline summary" + articles[4].body
    assert sorted(squeezed(text_of(pdf))) == sorted(squeezed(wanted))
    with pytest.raises(InputError, match=r"(?s)no story to print.*'planned': it has no text"):
        printed(articles[1:4])


def test_text_is_never_markup():
    text = (
        '#panic("x") #read("main.typ") $x^2$ *bold* _it_ <a> @b `c` \\ // d /* e ] } = f -- g ~ h'
    )
    advert = Article(
        "ad", 0, [Version(4, 15)], kind="advert", must_run=True, headline=text, body=text
    )
    picture = Picture("p.png", caption=text, credit=text, source=photo(900, 600, "PNG"))
    article = Article("a", 5, headline=text, body=text, byline=text, picture=picture)
    _, pdf = printed([article, advert], PAGES["a3"], title=text, note=text)
    assert squeezed(text_of(pdf)).count(squeezed(text)) == 8


def test_a_listed_size_is_kept_and_the_text_is_cut_to_it():
    listed = replace(story("listed", 9, 900), versions=(Version(3, 30),))
    made, _ = printed([listed, *(story(f"s{n}", 3) for n in range(12))])
    assert [(box.columns, box.rows) for box in made.layout if box.id == "listed"] == [(3, 30)]
    assert [300 < s.words_set < 500 for s in made.stories if s.id == "listed"] == [True]


def test_a_right_to_left_page_starts_from_the_right():
    filler = "מועצת העיר אישרה אתמול את התקציב לשנה הבאה. " * 25
    lead = Article("lead", 9, headline="כותרת ראשית", body=f"ראשונה {filler}אחרונה")
    others = [Article(f"s{n}", 3, headline="ידיעה", body=filler[: 400 + 40 * n]) for n in range(6)]
    made, pdf = printed([lead, *others])
    [box] = [box for box in made.layout if box.id == "lead"]
    first, last = (
        next(w for w in words_of(pdf) if text in (w.text, w.text[::-1]))
        for text in ("ראשונה", "אחרונה")
    )
    assert 4 - box.column - box.columns <= box.column
    assert first.right == pytest.approx(frame_of(box, style_of(made.problem.page))[2], abs=1)
    assert last.right < first.left - style_of(made.problem.page).leg / 2


def test_a_character_that_no_font_has_is_named_with_its_story(monkeypatch):
    # No font has a code point that is unassigned. Which scripts are lacking depends on the machine.
    made, pdf = printed([replace(story("odd"), headline="Sign \U000effee here")])
    assert re.search(r"'odd'.*U\+EFFEE.*install", " ".join(made.notes))
    assert "Sign here" in text_of(pdf)
    monkeypatch.setattr("replate._typeset.galley.without_glyph", lambda text: set(text) & {"ก"})
    thai = replace(story("thai"), body="ก is a letter.")
    made, _ = printed([thai, story("plain")])
    assert made.left_out["thai"].endswith("install Noto Sans Thai")
    with pytest.raises(InputError, match="'thai' must run, but it has ก"):
        printed([replace(thai, must_run=True), story("plain")])


def test_a_bad_picture_is_named_and_its_story_runs():
    sources = {"gone": None, "torn": photo(900, 600)[:2000], "text": b"not a picture"}
    articles = [
        story(id, picture=Picture(f"{id}.jpg", caption="Caption", source=s))
        for id, s in sources.items()
    ]
    made, pdf = printed(articles)
    assert [(each.picture, each.ends) for each in made.stories] == [(False, None)] * 3
    for id, why in {"gone": "missing", "torn": "cut short", "text": "not a JPEG"}.items():
        assert any(f"'{id}.jpg'" in note and why in note for note in made.notes)
    assert "Caption" not in text_of(pdf)


def test_a_masthead_and_an_advert_can_be_pictures():
    picture = Picture("p.webp", source=photo(900, 600, "WEBP"))
    head = Article("top", 0, [Version(4, 9)], kind="masthead", headline="Unseen", picture=picture)
    advert = Article("ad", 0, [Version(1, 30)], kind="advert", pin=Pin(3, 42), picture=picture)
    made, pdf = printed([head, advert, story("a")])
    assert [abs(across - down) <= 2 for across, down in red_squares(pdf, made)] == [True, True]
    assert "Unseen" not in text_of(pdf)


@pytest.mark.parametrize("seed", range(4))
def test_no_picture_runs_at_the_cost_of_a_better_storys_text(seed):
    articles = stories(seed, 20, longest=450, pictured=0.8)
    made, _ = printed(articles, PAGES["berliner"])
    whole = {each.id for each in made.stories if not each.ends}
    priority = {article.id: article.priority for article in articles}
    poorest = min(priority[each.id] for each in made.stories if each.picture)
    assert {id for id in priority if priority[id] > poorest} <= whole


def test_the_rules_make_a_dominant_picture_and_a_dominant_lead():
    articles = stories(5, 20, pictured=1)
    made, _ = printed(articles, PAGES["broadsheet"])
    pictures = [
        (p.width * p.height, box.row)
        for box, block in drawing_of(made).pages[0].blocks
        for p in block.pictures
    ]
    (largest, row), *others = sorted(pictures, reverse=True)
    assert row < 50 and all(area < 0.75 * largest for area, _ in others)
    sizes = sorted(
        (block.lines[0].size, -box.row) for box, block in drawing_of(made).pages[0].blocks
    )
    assert sizes[-1][1] == 0 and sizes[-2][0] < 0.75 * sizes[-1][0]


def test_a_lone_brief_keeps_its_picture_and_stays_in_its_box():
    for seed, page in enumerate([*PAGES.values(), Page(12, 100)]):
        made, pdf = printed(stories(seed, 1, longest=45, pictured=1), page)
        foot = frame_of(made.layout[0], style_of(made.problem.page))[3]
        assert made.stories[0].picture and max(word.foot for word in words_of(pdf)) <= foot


def test_a_grid_that_is_no_newspapers_is_refused():
    with pytest.raises(InputError, match="30 x 30 cannot be printed"):
        printed([story("a")], Page(30, 30))


def test_an_advert_runs_without_a_priority_and_the_lead_keeps_its_picture():
    advert = Article("ad", 0, [Version(2, 25)], kind="advert", headline="Bicycles")
    assert "ad" not in printed([*stories(1, 20), advert])[0].left_out
    lead = story("lead", 9, 300, picture=Picture("a.jpg", source=photo(1500, 1000)))
    made, _ = printed([lead, *(story(f"s{n}", 1, 190) for n in range(4))])
    assert made.stories[0].picture


def test_a_markdown_story_keeps_its_subhead_list_and_quotation():
    text = (
        "# Tax rises\n\nThe vote was close.\n\n## What changes\n\n- Bins\n- Parking\n\n"
        "> We had no choice.\n\n3. Write\n4. Vote\n\nIt starts in April."
    )
    [article] = read_bytes(text.encode(), "tax.md", Options()).problem.articles
    assert article.body.splitlines()[2:7] == [
        "• Bins",
        "• Parking",
        "“We had no choice.”",
        "3. Write",
        "4. Vote",
    ]
    made, _ = printed([story("lead", 9, 300), article])
    lines = [
        line
        for box, block in drawing_of(made).pages[0].blocks
        if box.id == "tax"
        for line in block.lines
    ]
    assert [line.text for line in lines[1:] if line.face == "bold"] == ["What changes"]
