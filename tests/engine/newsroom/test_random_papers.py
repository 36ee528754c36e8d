"""What holds for any evening on several pages."""

import random
import re
from collections import Counter
from dataclasses import replace

import pytest

from cells import assert_on_page, count_overlap, may_run
from printed import prose
from replate import Article, Desk, Edition, Event, PagePlan, Policy, Problem, Update, Version
from replate._model import PAGES
from replate._newsroom import LiveNewsroom
from replate._typeset import setting_of

SECTIONS = ["", "News", "News", "Sport"]


def random_paper(seed):
    """Every third has real text, so that stories jump."""
    rng, typeset = random.Random(seed), seed % 3 == 0
    pages = [PagePlan(closes_early=rng.choice([0, 0, 0, 15]))]
    pages += [
        PagePlan(section=section, closes_early=rng.choice([0, 10, 40, 100]))
        for section in sorted(rng.choices(SECTIONS, k=rng.randint(1, 5)))
    ]
    articles = [Article("masthead", 0, [Version(4, 6)])]
    for number in range(7 * len(pages)):
        arrives = rng.uniform(1260, 1500) if rng.random() < 0.4 else None
        words = rng.choice([60, 150, 300, 500, 700])
        text = {"body": prose(rng, words)} if typeset else {"words": words}
        articles.append(
            Article(
                f"s{number}",
                rng.choice([8, 9, 10]) if arrives and rng.random() < 0.5 else rng.randint(1, 8),
                headline=f"Story number {number}",
                arrives=arrives,
                withdrawn=rng.uniform(1260, 1500) if rng.random() < 0.25 else None,
                section=rng.choice(SECTIONS),
                **text,
            )
        )
    articles.append(
        Article("ad", 0, [Version(2, 15)], kind="advert", arrives=rng.choice([None, 1300]))
    )
    articles.append(
        Article("notice", 1, [Version(1, 12)], must_run=True, arrives=rng.choice([None, 1350]))
    )
    articles.append(Article("tied", 6, [Version(2, 12)], page=len(pages)))
    updates = [
        Update(a.id, rng.uniform(a.arrives or 1260, 1500), **change)
        for a in rng.sample(articles[1:-3], 5)
        for change in [rng.choice([{"priority": rng.randint(1, 11)}, {"body": prose(rng, 450)}])]
    ]
    policy = Policy(
        rounds=4_000,
        rounds_per_minute=rng.choice([800, 2_000]),
        plates=rng.choice([0, 1, 2, 6]),
        replates=rng.randint(0, 2),
        reselect=rng.choice(["arrival", "arrival", "batch", "urgent", "deadline"]),
        method=rng.choice(["adder", "adder", "joint", "classic"]),
        warm=rng.random() < 0.8,
        rules=rng.choice(["editorial"] * 4 + ["none"]),
    )
    editions = [Edition("First", 1350, 1380), Edition("Final", 1450, 1480)]
    desk = Desk(editors=3) if rng.random() < 0.5 else None
    fields = {"pages": pages, "editions": editions, "updates": updates, "desk": desk}
    return Problem(PAGES["a4"], articles, policy=policy, **fields)


def assert_legal(problem, layout):
    articles = {article.id: article for article in problem.articles}
    assert_on_page(layout, problem.page)
    assert count_overlap(layout) == 0
    assert max(Counter((box.id, box.part) for box in layout).values(), default=1) == 1
    rests = {box.id: box for box in layout if box.part}
    for box in (box for box in layout if not box.part):
        assert may_run(problem, articles[box.id], box.page)
        last = pointer(box, -1)
        if rest := rests.pop(box.id, None):
            assert rest.page > box.page
            assert may_run(problem, replace(articles[box.id], page=None), rest.page)
            assert last == f"Continued on page {rest.page}"
            assert pointer(rest, 0) == f"From page {box.page}"
        else:
            assert last is None
    assert not rests


def pointer(box, end):
    """The first or the last line of a box's text, if it points to another page."""
    offer, number = setting_of(box) or (None, 0)
    lines = offer.block(number).lines if offer and offer.designs else []
    body = [line for line in lines if line.size == offer.galley.style.text_size]
    return body[end].text if body and body[end].face == "italic" else None


def page_of(layout, number):
    return {box for box in layout if box.page == number}


@pytest.mark.parametrize("seed", [*range(5), 32])  # in 32, better news precedes a must-run
def test_every_edition_is_legal_and_no_closed_page_changes_without_a_plate(seed):
    problem = random_paper(seed)
    evening = LiveNewsroom(problem, seed=seed, measured=True)
    plates, counted, last = {}, 0, None
    for record in evening:
        if evening.layout is not last:
            assert_legal(problem, last := evening.layout)
        kind = record.kind if isinstance(record, Event) else ""
        if kind in ("pages_closed", "plated"):
            numbers = list(map(int, re.findall(r"\d+", record.text.partition(", by")[0])))
            plates |= {number: page_of(evening.layout, number) for number in numbers}
            counted += len(numbers) * (kind == "plated")
        elif kind in ("printed", "replated"):
            plate = evening.editions[-1].plates[-1]
            assert_legal(problem, plate.layout)
            gone = {a.id for a in problem.articles if a.withdrawn and a.withdrawn <= plate.time}
            assert not gone & {box.id for box in plate.layout}
            for number in range(1, len(problem.pages) + 1):
                assert plates.setdefault(number, page_of(plate.layout, number)) == page_of(
                    plate.layout, number
                )
        elif kind == "run_ended":
            plates = {}
    assert evening.measures().plates_remade == counted
    assert len(evening.fates()) == len(problem.articles)


@pytest.mark.parametrize("seed", range(24, 28))
def test_only_a_withdrawal_or_a_must_run_story_exceeds_the_limit(seed):
    problem = random_paper(seed)
    articles = [replace(a, withdrawn=None) for a in problem.articles if not a.must_run]
    evening = LiveNewsroom(replace(problem, articles=articles), seed=seed, measured=True)
    for _ in evening:
        assert evening._simulation.paper.platemaker.remade.total() <= problem.policy.plates


@pytest.mark.parametrize("seed", [0, 1])
def test_a_fork_plays_the_same_evening(seed):
    evening = LiveNewsroom(random_paper(seed), seed=seed, measured=True)
    list(evening.until(1385))
    twin = evening.fork()
    twin.catch_up()
    assert (twin.layout, twin.fates(), twin.events) == (
        evening.layout,
        evening.fates(),
        evening.events,
    )
