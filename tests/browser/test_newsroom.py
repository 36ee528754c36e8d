"""The Newsroom view, driven as a user would, on the real engine."""

import re
from dataclasses import replace
from unittest.mock import patch
from urllib.parse import parse_qsl, urlsplit

import pytest
from playwright.sync_api import expect

from browser.visits import PHONE, assert_accessible, assert_fits
from replate import Article, Desk, Edition, Page, Problem, scenario
from replate_server.rooms import Room
from replate_server.views import ViewContext
from replate_server.views.newsroom import NewsroomView
from serving import served

HTML = "<img src=x onerror=alert(1)> & <b>bold</b> </li>"
EVENING = Problem(
    Page(6, 150),
    [
        Article("fair", 5, headline="Fair opens", words=500),
        Article("vote", 4, headline="Budget vote", words=400),
        Article("ferry", 6, headline="Ferry is late", words=450, arrives=21 * 60),
        Article("owl", 2, headline="Owl seen at dusk", words=120, arrives=22 * 60 + 45),
    ],
    title="The Test Times",
    editions=[Edition("First", 22 * 60 + 30, 23 * 60)],
    desk=Desk(editors=1),
)


def paused_room(**options):
    room = Room(ViewContext(EVENING, 0), view="newsroom")
    room.playing, room.attended = False, True
    return served(room, **options)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def wired(page, headline):
    return page.get_by_role("listitem").get_by_role("button").filter(has_text=headline)


def printed(page, headline):
    return page.get_by_role("region", name="The page").get_by_role("article", name=headline)


def play_fast(page):
    page.get_by_label("Speed").select_option(label="16× speed")
    press(page, "Play")


def halting_at_reselection(number):
    """Halt the evening once that re-selection anneals, however late the browser looks."""

    def advance(view, seconds, speed, effort):
        for _ in range(10):
            if (view.frame().reselection, view.frame().phase) != (number, "anneal"):
                view.step()

    return patch.object(NewsroomView, "advance", advance)


def write_story(page, headline):
    press(page, "Write one")
    page.get_by_label("Headline").fill(headline)
    page.get_by_label("Priority").fill("9.5")
    page.get_by_label("Words").fill("600")
    page.keyboard.press("Enter")


def test_an_evening_from_the_first_page_to_each_storys_fate(visit):
    with paused_room() as server:
        page = visit(server.url)
        press(page, "Step")
        write_story(page, HTML)
        expect(wired(page, HTML)).to_contain_text("Priority 9.5")
        expect(page.get_by_role("region", name="The desk")).to_contain_text(HTML)
        press(page, "Break a story")
        expect(page.get_by_role("region", name="The desk")).to_contain_text("1 waiting")
        wired(page, "Budget vote").click()
        press(page, "Withdraw")
        expect(wired(page, "Budget vote")).to_contain_text("Withdrawn")

        play_fast(page)
        expect(page.get_by_role("heading", name="The evening in figures")).to_be_visible()
        expect(printed(page, HTML).locator(".headline")).to_have_text(HTML)
        expect(printed(page, "Budget vote")).to_have_count(0)
        expect(page.locator(".overlap")).to_have_count(0)
        expect(page.get_by_text("Urgent stories missed")).to_be_visible()
        expect(wired(page, HTML)).to_contain_text("Printed in First")
        expect(wired(page, "Owl seen")).to_contain_text("Too late")
        assert page.locator("main img").count() == 0
        assert_accessible(page)

        page.get_by_role("button", name="First edition, printed at 23:00").click()
        expect(page.get_by_role("dialog").get_by_role("article", name=HTML)).to_be_visible()


@pytest.mark.parametrize(
    "screen",
    [{"color_scheme": "light"}, PHONE | {"color_scheme": "dark"}],
    ids=["light laptop", "dark phone"],
)
def test_a_reselection_shows_its_cause_the_adder_and_what_came_in(visit, screen):
    with halting_at_reselection(2), paused_room() as server:
        page = visit(server.url, **screen)
        panel = page.get_by_role("region", name="Re-selection")
        play_fast(page)
        expect(panel).to_contain_text("Reheated")
        expect(panel.get_by_role("definition").nth(0)).to_have_text("“Ferry is late” is ready")
        expect(panel.get_by_role("definition").nth(1)).to_have_text("Ferry is late")
        expect(panel.get_by_role("listitem")).to_have_text([re.compile(r"\d+|–")] * 3)
        expect(page.get_by_role("img", name="Chart: Temperature").locator("canvas")).to_be_visible()
        assert_fits(page)
        assert_accessible(page)
        story = printed(page, "Fair opens")
        (story.tap if "has_touch" in screen else story.hover)(force=True)
        expect(page.get_by_role("tooltip")).to_contain_text("versions")


def test_a_deadline_moves_and_a_refusal_says_why(visit):
    with paused_room() as server:
        page = visit(server.url)
        timeline = page.get_by_role("region", name="Timeline")
        expect(timeline).to_contain_text(re.compile(r"\d+ min to copy deadline"))
        page.get_by_text("Deadlines", exact=True).click()
        page.get_by_label("First: press").fill("00:15")
        press(page, "Move")
        expect(timeline.get_by_role("img", name="copy 22:30, press 00:15")).to_be_visible()
        page.get_by_label("First: copy").fill("00:45")
        press(page, "Move")
        expect(page.get_by_role("alert")).to_contain_text(re.compile("00:45 is after.*00:15"))


def test_the_address_reproduces_a_run_and_never_holds_the_key(visit):
    with paused_room(share=True) as server:
        page = visit(server.presenter_url)
        press(page, "Seed 0")
        page.get_by_text("Policy", exact=True).click()
        page.get_by_label("Remake the page").select_option(label="In batches")
        page.get_by_label("Start from nothing").click()
        expect(page).to_have_url(re.compile("warm=false"))
        link = urlsplit(page.url)
        assert server.key not in page.url
        assert dict(parse_qsl(link.query)) == {
            "view": "newsroom",
            "scenario": "opened",
            "seed": "1",
            "reselect": "batch",
            "warm": "false",
        }

        viewer = visit(server.url)
        expect(viewer.get_by_role("region", name="Timeline")).to_be_visible()
        for name in ("Break a story", "Play", "Step", "Restart", "Newsroom"):
            expect(page.get_by_role("button", name=name)).to_be_visible()
            expect(viewer.get_by_role("button", name=name)).to_have_count(0)
        expect(viewer.get_by_role("combobox")).to_have_count(0)

    with paused_room() as server:
        page = visit(f"{server.url}?{link.query}")
        expect(page.get_by_role("button", name="Seed 1")).to_be_visible()
        expect(page.get_by_label("Remake the page")).to_have_value("batch")
        expect(page.get_by_label("Start from nothing")).to_be_checked()


@pytest.mark.parametrize("id", ["__proto__", "__proto__\u200b", "constructor", "\ufeffstories"])
def test_a_story_of_any_id_can_be_withdrawn(visit, id):
    odd = Article(id, 7, headline="An odd one", words=300)
    twin = Article("__proto__\u200b\u200b", 6, headline="Its twin", words=300)
    room = Room(ViewContext(replace(EVENING, articles=(odd, twin)), 0))
    room.playing, room.attended = False, True
    with served(room) as server:
        page = visit(server.presenter_url)
        press(page, "Step")
        wired(page, "An odd one").click()
        press(page, "Withdraw")
        expect(wired(page, "An odd one")).to_contain_text("Withdrawn")
        expect(wired(page, "Its twin")).not_to_contain_text("Withdrawn")


def test_red_and_the_reading_of_overlap_go_together(visit):
    with served(Room(ViewContext(scenario(), 0))) as server:
        page = visit(server.presenter_url, smooth=True)
        press(page, "Break a story")
        seen = page.evaluate(
            """async () => {
                const seen = {}, count = (name) => { seen[name] = (seen[name] ?? 0) + 1 };
                while (!(seen["red, overlap"] > 20 && seen["gliding clean"] > 20)) {
                    await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
                    const has = (selector) => document.querySelector(selector) !== null;
                    const red = has(".newspaper .overlap, .travelling > *");
                    const says = has(".newsroom-overlap");
                    count(`${red ? "red" : "clean"}, ${says ? "overlap" : "none"}`);
                    if (has(".travelling") && !red) count("gliding clean");
                }
                return seen;
            }"""
        )
    assert not seen.keys() & {"red, none", "clean, overlap"}


def test_the_method_is_in_the_link_and_a_fallback_is_named(visit):
    def advance(view, seconds, speed, effort):
        for _ in range(50):
            if not getattr(view.state().reselection, "fallback", None):
                view.step()

    room = Room(ViewContext(scenario(), 0))
    room.playing, room.attended = False, True
    with patch.object(NewsroomView, "advance", advance), served(room) as server:
        page = visit(server.presenter_url)
        page.get_by_text("Policy", exact=True).click()
        page.get_by_label("Method").select_option("classic")
        expect(page).to_have_url(re.compile("method=classic"))
        press(page, "Play")
        expect(page.get_by_text(re.compile("^Fallback: "))).to_be_visible()
