"""A kept paper is brought up to date, and changes little."""

import random
from dataclasses import replace

import pytest

from printed import pdf_of, prose, squeezed, text_of
from replate import Article, InputError, Version, changed_pages, make_paper
from replate._newspaper import NOT_SELECTED
from replate._printing.page_search import PageSearch
from weekly import (
    assert_sound,
    edited,
    fills,
    is_whole,
    looks_different,
    picture,
    pixels,
    story,
    weekly,
    with_article,
    with_words,
    without,
)

PROBLEM = weekly(11, 18)


@pytest.fixture(scope="module")
def paper():
    return make_paper(PROBLEM)


@pytest.fixture(scope="module")
def seen(paper):
    return pixels(pdf_of(paper))


def lesser_story(paper, page):
    """The least of the stories that are whole on a page, and in no index."""
    jumped = {box.id for box in paper.layout if box.part}
    own = {box.id for box in paper.layout if box.page == page} - jumped
    texts = (a for a in PROBLEM.articles if a.id in own and a.body)
    return min(texts, key=lambda a: (a.priority, len(a.body)))


def test_the_same_copy_changes_nothing_whatever_its_order_or_the_seed(paper):
    turned = replace(PROBLEM, articles=PROBLEM.articles[::-1])
    assert not changed_pages(paper, make_paper(turned, start=paper, seed=5))


def test_a_typing_error_is_mended_in_its_frame_without_a_search(paper, seen, monkeypatch):
    monkeypatch.setattr(PageSearch, "_solve", None)
    old = lesser_story(paper, 3)
    wanted = edited(PROBLEM, old.id, body=old.body.replace(" today.", " toady.", 1))
    new = make_paper(wanted, start=paper)
    assert new.layout == paper.layout and "toady" in squeezed(text_of(pdf_of(new, 3)))
    assert changed_pages(paper, new) == looks_different(seen, pixels(pdf_of(new))) == [3]


def test_a_few_more_words_stay_on_their_page(paper):
    rng, counts = random.Random(0), []
    for each in paper.stories[::2]:
        new = make_paper(wanted := with_words(PROBLEM, each.id, rng), start=paper)
        assert is_whole(new) and new.pages == paper.pages
        counts.append(len(changed := changed_pages(paper, new)))
        assert {box.page for box in paper.layout if box.id == each.id} & set(changed)
    assert_sound(new, wanted.articles)
    assert max(counts) <= 3 and counts.count(1) > len(counts) / 2


def test_a_late_lead_takes_the_front_and_leaves_most_pages_alone(paper, seen):
    wanted = with_article(PROBLEM, story("fire", 12, 300, section="News", picture=picture()))
    new = make_paper(wanted, start=paper)
    top = min((box for box in new.layout if box.page == 1 and box.row), key=lambda box: box.row)
    assert next((box.page, box.row) for box in new.layout if box.id == "fire") == (1, top.row)
    assert_sound(new, wanted.articles)
    assert is_whole(new) and len(looks_different(seen, pixels(pdf_of(new)))) <= 4 < paper.pages


def test_another_photo_of_the_same_name_and_size_changes_its_page(paper, seen):
    id = next(each.id for each in paper.stories if each.picture)
    old = next(a.picture for a in PROBLEM.articles if a.id == id)
    new = make_paper(
        edited(PROBLEM, id, picture=replace(old, source=picture(1501, 1001).source)), start=paper
    )
    page = next(box.page for box in paper.layout if box.id == id)
    assert page in set(changed_pages(paper, new)) & set(looks_different(seen, pixels(pdf_of(new))))


def test_a_killed_story_is_nowhere_not_even_in_the_index(paper):
    front = squeezed(text_of(pdf_of(paper, 1)))
    inside = {box.id for box in paper.layout} - {box.id for box in paper.layout if box.page == 1}
    killed = next(
        a for a in PROBLEM.articles if a.id in inside and squeezed(a.headline)[:15] in front
    )
    new = make_paper(wanted := without(PROBLEM, killed.id), start=paper)
    assert squeezed(killed.headline)[:15] not in squeezed(text_of(pdf_of(new)))
    assert_sound(new, wanted.articles)


def test_a_locked_page_keeps_its_old_copy_with_a_note_until_it_is_freed(paper, seen):
    old = lesser_story(paper, 3)
    wanted = edited(PROBLEM, old.id, body=f"{old.body}\nThe zebra was found.")
    locked = make_paper(wanted, start=paper, lock=[3])
    assert pixels(pdf_of(locked)) == seen
    assert any(f"page 3 is locked, so “{old.headline}” runs as it did" in n for n in locked.notes)
    still = make_paper(wanted, start=locked)
    assert not changed_pages(locked, still) and still.notes == locked.notes
    freed = make_paper(wanted, start=still, lock=[])
    assert "zebra" in text_of(pdf_of(freed)) and not any("locked" in n for n in freed.notes)


def test_late_news_goes_around_locked_pages(paper, seen):
    wanted = with_article(PROBLEM, story("fire", 12, 700, picture=picture()))
    new = make_paper(wanted, start=paper, lock=range(2, paper.pages + 1))
    assert pixels(pdf_of(new))[1 : paper.pages] == seen[1:] and is_whole(new)
    assert_sound(new, wanted.articles)


@pytest.mark.parametrize("how", ["deleted", "withdrawn"])
def test_a_killed_story_on_a_locked_page_fails_and_names_the_page(paper, how):
    old = lesser_story(paper, 3)
    wanted = without(PROBLEM, old.id) if how == "deleted" else edited(PROBLEM, old.id, withdrawn=1)
    with pytest.raises(InputError, match=f"page 3 is locked, and has “{old.headline}”"):
        make_paper(wanted, start=paper, lock=[3])


def test_a_lead_that_a_lock_kept_inside_takes_the_front_once_that_is_freed(paper):
    wanted = with_article(PROBLEM, story("fire", 12, 300))
    locked = make_paper(wanted, start=paper, lock=[1])
    assert any("“Headline fire” does not lead" in note for note in locked.notes)
    freed = make_paper(wanted, start=locked, lock=[])
    assert next(box.page for box in freed.layout if box.id == "fire") == 1


def test_the_front_is_full_again_after_any_of_its_stories_is_killed(paper):
    for id in [box.id for box in paper.layout if box.page == 1 and box.id != "masthead"]:
        new = make_paper(without(PROBLEM, id), start=paper)
        assert is_whole(new) and fills(new)[0] > 0.85, id


@pytest.mark.parametrize("change", ["killed", "lengthened"])
def test_a_feature_of_several_pages_leaves_none_bare(change):
    problem = with_article(weekly(8, 12), feature := story("feature", 5, 2600, section="Arts"))
    kept, longer = make_paper(problem), f"{feature.body}\n{prose(random.Random(2), 150)}"
    first = next(box.page for box in kept.layout if box.id == "feature")
    if change == "killed":
        new = make_paper(wanted := without(problem, "feature"), start=kept)
    else:
        new = make_paper(
            wanted := edited(problem, "feature", body=longer), start=kept, lock=[first]
        )
    assert is_whole(new) and min(fills(new)[:-1]) > 0.4
    assert_sound(new, wanted.articles)


def test_a_late_full_page_advert_takes_the_spare_page_of_a_fixed_paper(paper):
    kept, grid = make_paper(PROBLEM, pages=paper.pages + 1), PROBLEM.page
    advert = Article("sale", 0, [Version(grid.columns, grid.rows)], kind="advert")
    new = make_paper(wanted := with_article(PROBLEM, advert), start=kept)
    assert new.pages == kept.pages and not new.left_out
    assert_sound(new, wanted.articles)


def test_what_a_newsroom_left_out_does_not_spread_a_correction(paper):
    full, spare = make_paper(PROBLEM, start=paper, pages=paper.pages), story("spare", 1, 900)
    problem = with_article(full.problem, spare)
    kept = replace(full, problem=problem, left_out={"spare": NOT_SELECTED})
    for page in (2, 3, 4):
        id = lesser_story(paper, page).id
        alone = make_paper(without(PROBLEM, id), start=full)
        new = make_paper(without(problem, id), start=kept)
        assert len(changed_pages(kept, new)) <= len(changed_pages(full, alone))


def test_a_chosen_number_of_pages_holds_and_a_free_one_grows(paper):
    wanted = with_article(PROBLEM, story("essay", 9, 2500))
    grown = make_paper(wanted, start=paper)
    assert grown.pages > paper.pages and is_whole(grown)
    held = make_paper(wanted, start=make_paper(PROBLEM, start=paper, pages=paper.pages))
    assert held.pages == paper.pages and not is_whole(held)
    assert_sound(held, wanted.articles)


def test_an_edit_after_the_jump_leaves_the_front_alone():
    problem = with_article(weekly(5, 6), long := story("long", 12, 1400))
    kept = make_paper(problem)
    wanted = edited(problem, "long", body=f"{long.body} {prose(random.Random(1), 1)}")
    new = make_paper(wanted, start=kept)
    assert [box.page for box in kept.layout if box.id == "long"][:1] == [1]
    assert changed_pages(kept, new) and 1 not in changed_pages(kept, new)
    assert_sound(new, wanted.articles)
