"""What surrounds every view: playback, the scrubber, keys, and a server that goes wrong."""

import re
import threading
from unittest.mock import patch

import pytest
from playwright.sync_api import expect

from browser.scripted import ScriptedView, showing
from browser.visits import assert_accessible
from replate import Article, InputError, Page, Placement, Problem, Version

PROBLEM = Problem(Page(6, 150), [Article("story", 5, (Version(2, 40),))])
SINKING = [[Placement("story", 0, 10 * index, 2, 40)] for index in range(6)]
UNPLUGGABLE = """window.WebSocket = class extends WebSocket {
    constructor(url, offers) {
        super(window.unplugged ? `${url}-nowhere` : url, offers);
        window.socket = this;
    }
}"""


@pytest.fixture
def server():
    with showing(PROBLEM, *SINKING) as server:
        yield server


def expect_frame(page, index):
    expect(page.locator(".caption")).to_have_text(f"Frame {index}")
    expect(page.locator(".slip")).to_have_css("--y", str(10 * index))


def step_to(page, last):
    for index in range(last):
        expect_frame(page, index)
        page.get_by_role("button", name="Step").click()
    expect_frame(page, last)


def test_one_viewer_looks_back_while_another_goes_on(visit, server):
    first, second = visit(server.url), visit(server.url)
    expect_frame(second, 0)
    step_to(first, 3)
    expect_frame(second, 3)
    scrubber = second.get_by_role("slider", name="Look back")
    scrubber.press("Home")
    expect_frame(second, 0)

    first.get_by_role("button", name="Step").click()
    expect_frame(first, 4)
    scrubber.press("ArrowRight")
    expect_frame(second, 1)
    first.get_by_role("button", name="Seed 0").click()
    expect(second.get_by_role("button", name="Seed 1")).to_be_visible()
    expect_frame(second, 1)

    second.get_by_role("button", name="Back to live").click()
    expect_frame(second, 0)


def test_the_keys_listed_under_the_question_mark_work(visit, server):
    page = visit(server.url, color_scheme="light")
    expect_frame(page, 0)
    page.keyboard.press("?")
    for does in ("Play or pause", "One step", "Faster", "Restart", "Look back", "Light or dark"):
        expect(page.get_by_role("dialog")).to_contain_text(does)
    assert_accessible(page)
    page.keyboard.press("Escape")
    expect(page.get_by_role("dialog")).to_be_hidden()

    page.keyboard.press(".")
    expect_frame(page, 1)
    page.keyboard.press("ArrowLeft")
    expect_frame(page, 0)
    page.keyboard.press("l")
    expect_frame(page, 1)
    page.keyboard.press("r")
    expect_frame(page, 0)
    page.keyboard.press("+")
    expect(page.get_by_label("Speed")).to_have_value("2")
    page.keyboard.press("t")
    expect(page.locator("html")).to_have_css("color-scheme", "dark")
    page.keyboard.press("Space")
    expect_frame(page, 5)


def test_a_lost_connection_is_shown_and_comes_back(visit, server):
    page = visit(server.url)
    page.add_init_script(UNPLUGGABLE)
    page.reload()
    step_to(page, 1)
    page.evaluate("window.unplugged = true; socket.close()")
    expect(page.get_by_role("alert")).to_contain_text("connection to the server is lost")
    page.get_by_role("button", name="Step").click()
    expect(page.get_by_role("alert").last).to_contain_text("not sent")

    page.evaluate("window.unplugged = false")
    expect(page.get_by_text("Reconnecting")).to_be_hidden()
    page.keyboard.press(".")
    expect_frame(page, 2)
    page.get_by_role("slider", name="Look back").press("Home")
    expect_frame(page, 0)  # the history has outlived the break


def test_a_connection_that_falls_silent_counts_as_lost(visit, server):
    page = visit(server.url)
    page.add_init_script(UNPLUGGABLE)
    page.clock.install()
    page.reload()
    page.get_by_role("button", name="Play").click()
    expect_frame(page, 5)
    page.evaluate("window.unplugged = true; socket.onmessage = () => {}")
    page.clock.run_for(12_000)
    expect(page.get_by_role("alert")).to_contain_text("connection to the server is lost")


def test_the_page_says_that_it_is_starting_and_why_a_run_failed(visit):
    compiled = threading.Event()
    with (
        patch.object(ScriptedView, "warm_up", lambda say: compiled.wait(120)),
        patch.object(ScriptedView, "advance", side_effect=InputError("the ink ran out")),
        showing(PROBLEM, *SINKING) as server,
    ):
        page = visit(server.url)
        expect(page.get_by_role("status")).to_contain_text("Starting the engine")
        compiled.set()
        expect_frame(page, 0)
        page.get_by_role("button", name="Play").click()
        expect(page.get_by_role("main")).to_contain_text(re.compile("stopped.*the ink ran out"))
        expect(page.get_by_role("button", name="Start again")).to_be_visible()
