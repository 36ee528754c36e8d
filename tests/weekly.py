"""A weekly paper, the corrections that an editor makes to one, and poppler's verdict on them."""

import random
import tempfile
from bisect import bisect_left
from collections import Counter
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from cells import count_overlap
from printed import pdf_of, photo, poppler, prose, squeezed, stories, text_of, words_of
from replate import Article, Picture, Pin, Problem, Version
from replate._model import PAGES

SECTIONS = "News", "Sport", "News", "Business", "News", "Sport", "Arts"


def story(id, priority, words, **fields):
    fields = {"headline": f"Headline {id}", "body": prose(random.Random(id), words)} | fields
    return Article(id, priority, **fields)


def weekly(seed, count, page="a4", longest=450, adverts=1, **fields):
    grid = PAGES[page]
    masthead = Article("masthead", 0, [Version(grid.columns, grid.rows // 12)], pin=Pin(0, 0))
    news = [
        replace(each, section=SECTIONS[number % len(SECTIONS)])
        for number, each in enumerate(stories(seed, count, longest))
    ]
    paid = [
        Article(f"ad{n}", 0, [Version(2, 14)], kind="advert", headline="Bikes")
        for n in range(adverts)
    ]
    return Problem(grid, [masthead, *news, *paid], title="The Courier", **fields)


def edited(problem, id, **changes):
    """Return the problem with one article changed."""
    sizes = {"versions": (), "words": None} if "body" in changes else {}
    articles = [replace(a, **sizes | changes) if a.id == id else a for a in problem.articles]
    return replace(problem, articles=articles)


def with_words(problem, id, rng, count=4):
    """Put a few more words somewhere in a story."""
    words = next(a.body for a in problem.articles if a.id == id).split(" ")
    words.insert(rng.randrange(1, len(words)), " ".join(prose(rng, count).lower().split()[:count]))
    return edited(problem, id, body=" ".join(words))


def with_article(problem, article):
    return replace(problem, articles=[*problem.articles, article])


def without(problem, *ids):
    return replace(problem, articles=[a for a in problem.articles if a.id not in ids])


def picture(width=1500, height=1000):
    return Picture("new.jpg", caption="The scene", source=photo(width, height))


def pixels(pdf, resolution=50):
    """Each page as poppler draws it."""
    with tempfile.TemporaryDirectory() as folder:
        poppler("pdftoppm", pdf, "-r", str(resolution), out=(f"{folder}/page",))
        return [path.read_bytes() for path in sorted(Path(folder).iterdir())]


def looks_different(before, after):
    """The numbers of the pages, as pixels, that are new or not the same."""
    return [n for n, page in enumerate(after, 1) if page not in before[n - 1 : n]]


def unprinted(article, pages):
    """What is left of a text once each of these pages has had as much as it shows, in order."""
    left = squeezed(article.body)
    for page in pages:
        shown = bisect_left(range(len(left) + 1), True, key=lambda n: left[:n] not in page) - 1
        left = left[shown:]
    return left


def assert_sound(paper, articles, pdf=None):
    """Every word of these articles is printed or said to be lost, and nothing lies on another."""
    pages = list(map(squeezed, text_of(pdf or pdf_of(paper)).split("\f")[:-1]))
    assert len(pages) == paper.pages and count_overlap(paper.layout) == 0
    cut = {story.id for story in paper.stories if story.ends}
    for article in articles:
        own = [box for box in paper.layout if box.id == article.id]
        assert [box.part for box in own] == list(range(len(own)))
        assert bool(own) != (article.id in paper.left_out)
        if own and article.id not in cut:
            assert not unprinted(article, [pages[box.page - 1] for box in own]), article.id
        for box, following in pairwise(own):
            assert f"Continuedonpage{following.page}" in pages[box.page - 1]
            assert f"Frompage{box.page}" in pages[following.page - 1]


def assert_no_words_collide(paper, number):
    words = sorted(words_of(pdf_of(paper, number)), key=lambda word: word.top)
    for at, a in enumerate(words):
        for b in words[at + 1 : at + 80]:
            apart = a.foot <= b.top or a.right <= b.left + 0.5 or b.right <= a.left + 0.5
            assert apart, (number, a, b)


def fills(paper):
    cells = Counter()
    for box in paper.layout:
        cells[box.page] += box.area
    return [cells[n] / paper.problem.page.area for n in range(1, paper.pages + 1)]


def is_whole(paper):
    return not paper.left_out and not any(story.ends for story in paper.stories)
