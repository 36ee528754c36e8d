"""Random sequences of edits, locks, saves and reopenings, with poppler as the judge."""

import random

import pytest

from printed import pdf_of, prose
from replate import Article, InputError, Version, changed_pages, make_paper, open_paper, save_paper
from weekly import (
    SECTIONS,
    assert_no_words_collide,
    assert_sound,
    edited,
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


def some_edit(problem, rng):
    texts = [article for article in problem.articles if article.body]
    one, new = rng.choice(texts), f"late{rng.randrange(10**6)}"
    section, paragraphs = rng.choice(SECTIONS), one.body.split("\n")
    edits = [
        lambda: with_words(problem, one.id, rng),
        lambda: with_words(problem, one.id, rng),
        lambda: edited(problem, one.id, body=f"{one.body}\n{prose(rng, rng.choice([40, 900]))}"),
        lambda: edited(problem, one.id, body="\n".join(paragraphs[len(paragraphs) // 2 :])),
        lambda: edited(problem, one.id, headline=prose(rng, 1)[: rng.randint(12, 70)]),
        lambda: edited(problem, one.id, picture=rng.choice([None, picture(), picture(900, 1400)])),
        lambda: edited(problem, one.id, priority=rng.randint(0, 12), section=section),
        lambda: edited(problem, one.id, page=rng.randint(1, len(problem.pages))),
        lambda: without(problem, one.id) if texts[3:] else problem,
        lambda: with_article(problem, story(new, 12, 300, picture=picture())),
        lambda: with_article(problem, story(new, 3, rng.choice([30, 300, 1500]), section=section)),
        lambda: with_article(problem, Article(new, 0, [Version(2, 12)], kind="advert")),
    ]
    return rng.choice(edits)()


def correct_at_random(seed, folder, steps=6):
    rng = random.Random(seed)
    problem = weekly(seed, rng.choice([5, 9, 12]), rng.choice(["a4", "a4", "tabloid"]))
    pages = rng.choice([None, None, rng.randint(1, 6)])
    paper = make_paper(problem, pages=pages)
    seen = pixels(pdf_of(paper))
    for _ in range(steps):
        if rng.random() < 0.4:
            save_paper(paper, folder / "week.replate")
            reopened = open_paper(folder / "week.replate")
            assert reopened == paper and pixels(pdf_of(reopened)) == seen
            paper = reopened
        wanted = some_edit(some_edit(problem, rng) if rng.random() < 0.3 else problem, rng)
        lock = [n for n in range(1, paper.pages + 1) if rng.random() < 0.3] * (rng.random() < 0.5)
        try:
            new = make_paper(wanted, start=paper, lock=lock)
        except InputError as error:
            gone = {a.id for a in problem.articles} - {a.id for a in wanted.articles}
            pages_of_gone = {box.page for box in paper.layout if box.id in gone}
            assert any(f"page {n} is locked" in str(error) for n in pages_of_gone & set(lock))
            continue
        pdf, notes = pdf_of(new), " ".join(new.notes)
        held = [a for a in new.problem.articles if f"“{a.headline}” runs as it did" in notes]
        on_locked = {box.id for box in paper.layout if box.page in lock}
        assert {a.id for a in held} <= on_locked
        assert_sound(new, {a.id: a for a in (*wanted.articles, *held)}.values(), pdf)
        assert new.pages == pages if pages else is_whole(new) or "is locked" in notes, notes
        now, changed = pixels(pdf), changed_pages(paper, new)
        assert set(looks_different(seen, now)) <= set(changed)
        assert not set(lock) & set(changed) and new.locked == tuple(lock)
        for number in changed:
            assert_no_words_collide(new, number)
        problem, paper, seen = wanted, new, now


@pytest.mark.parametrize("seed", range(4))
def test_no_word_is_lost_and_no_page_changes_unannounced(seed, tmp_path):
    correct_at_random(seed, tmp_path)
