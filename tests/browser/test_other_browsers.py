"""Each view in Firefox, and in WebKit, which is what an iPhone has."""

import base64
import io
import os
import shutil

import pytest
from PIL import Image

import replate
from browser import other_browsers
from browser.visits import MISPLACEMENT
from replate_server.cli import main
from replate_server.rooms import Room
from replate_server.views import ViewContext
from serving import served

PROGRAMS = {"firefox": ("firefox-esr", "firefox"), "webkit": ("WebKitWebDriver",)}
INKED = """[...document.querySelectorAll(".chart canvas")].some(canvas => {
    const {data} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return data.some((red, at) => at % 4 === 0 && Math.abs(red - data[at + 2]) > 60);
})"""
KEEP_DOWNLOADS = """HTMLAnchorElement.prototype.click = () => {}, URL.createObjectURL = blob => {
    const reader = new FileReader();
    reader.onload = () => window.saved = reader.result;
    reader.readAsDataURL(blob);
}"""


@pytest.fixture(scope="module", params=PROGRAMS)
def browser(request):
    if not any(map(shutil.which, PROGRAMS[request.param])) and not os.environ.get("CI"):
        pytest.skip(f"{PROGRAMS[request.param][0]} is not on the PATH")
    with getattr(other_browsers, request.param)() as started:
        yield started


@pytest.fixture(scope="module")
def url():
    with served(Room(ViewContext(replate.scenario("evening"), 0), scenario="evening")) as server:
        yield server.url


def shows(browser, selector, text=""):
    browser.until(
        f"[...document.querySelectorAll({selector!r})].some(e => e.textContent.includes({text!r}))"
    )


def assert_sound_when_paused(browser):
    browser.press("Pause")
    shows(browser, ".liveness", "Paused")
    browser.until(f"({MISPLACEMENT} ?? 9) < 1.5")
    assert browser.value("document.documentElement.scrollWidth <= innerWidth")
    assert browser.value("document.querySelector('[role=alert]')?.textContent") is None


def test_the_newsroom_sets_type_takes_a_story_and_saves_a_picture(browser, url):
    browser.open(f"{url}?view=newsroom&scenario=evening&seed=0")
    shows(browser, ".set-type text")
    browser.until("document.querySelectorAll('.set-type image').length")
    browser.press("Break a story")
    shows(browser, "[aria-label='The wire']", "Urgent")
    assert_sound_when_paused(browser)
    browser.value(f"void ({KEEP_DOWNLOADS})")
    browser.press("Export")
    browser.press("PNG")
    saved = browser.until("window.saved").partition(",")[2]
    dark = sum(Image.open(io.BytesIO(base64.b64decode(saved))).convert("L").histogram()[1:90])
    assert dark > 50_000  # pixels of type


def test_the_flatplan_shows_every_page(browser, url):
    browser.open(f"{url}?view=newsroom&scenario=paper&seed=0")
    browser.until("document.querySelectorAll('.flatplan-spreads [data-page]').length === 8")
    shows(browser, ".set-type text")
    assert_sound_when_paused(browser)


def test_annealing_is_drawn_and_charted(browser, url):
    browser.open(f"{url}?view=anneal&scenario=evening&seed=0")
    shows(browser, ".headline", "River bursts its banks")
    browser.until(INKED)
    assert_sound_when_paused(browser)


def test_the_adder_counts(browser, url):
    browser.open(f"{url}?view=select&scenario=evening")
    browser.until("document.querySelectorAll(`[aria-label='Search tree'] li`).length > 2")
    assert_sound_when_paused(browser)


def test_a_lesson_runs_on_a_phone(browser, url):
    browser.open(f"{url}?view=learn&scenario=evening", 390, 800)
    browser.press("Why greedy gets stuck")
    browser.press("Run it")
    browser.until(INKED)
    assert_sound_when_paused(browser)


def test_a_recording_plays_from_a_disk(browser, tmp_path):
    with pytest.raises(SystemExit, match="0"):
        main(["record", "--view=anneal", "--seconds=30", "--out", str(tmp_path / "run.html")])
    browser.open((tmp_path / "run.html").as_uri())
    browser.until(INKED)
    shows(browser, ".headline", "River bursts its banks")
