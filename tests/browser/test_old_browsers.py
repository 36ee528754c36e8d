"""Chromium without what browsers lacked three years ago, and pages that cannot start at all."""

import re

import pytest
from playwright.sync_api import expect

from browser.scripted import showing
from browser.visits import MISPLACEMENT
from replate import Article, Page, Placement, Problem, Version
from replate_server.front_end import STATIC

HEADLINES = {
    "lead": "Illicit little mill is still in limbo",
    "han": "河水漫过堤岸淹没了市中心的广场",
}
PROBLEM = Problem(
    Page(6, 150),
    [Article(id, 5, (Version(3, 41),), headline=text) for id, text in HEADLINES.items()],
)
LAYOUT = [Placement("lead", 0, 7, 3, 41), Placement("han", 3, 52, 3, 41)]
OLD = """delete Intl.Segmenter;
document.fonts.addEventListener("loadingdone", event => event.stopImmediatePropagation());
Object.defineProperty(Navigator.prototype, "language", {get: () => "C"})"""


@pytest.fixture(scope="module")
def server():
    with showing(PROBLEM, LAYOUT) as server:
        yield server


def test_boxes_are_placed_and_headlines_refitted_without_newer_features(visit, server):
    usual = visit(server.url).locator("[data-id=lead] .headline")
    expect(usual).to_be_visible()
    usual.page.evaluate("document.fonts.ready.then(() => new Promise(end => setTimeout(end, 200)))")

    page, held = visit(f"{server.url}icon.svg"), []
    styles = (STATIC / "app.css").read_text("utf-8")
    assert "&" not in styles  # no nesting is left
    page.add_init_script(OLD)
    unrounded = re.sub(r"\bround\(", "unknown(", styles)
    page.route("**/app.css", lambda route: route.fulfill(body=unrounded, content_type="text/css"))
    page.route("**/*.woff2", lambda route: held.append(route))
    page.goto(server.url, wait_until="domcontentloaded")
    expect(page.locator("[data-id=han] .headline")).to_have_text(HEADLINES["han"])
    assert page.evaluate(MISPLACEMENT) < 0.1
    lead, fitted = page.locator("[data-id=lead] .headline"), usual.get_attribute("style")
    assert lead.get_attribute("style") != fitted
    page.route("**/*.woff2", lambda route: route.continue_())
    for route in held:
        route.continue_()
    expect(lead).to_have_attribute("style", fitted)
    expect(page.get_by_role("alert")).to_have_count(0)


@pytest.mark.parametrize(
    ("script", "told"),
    [
        (None, "Check the connection.*its script did not arrive"),
        ("a ?~ b", "It needs Safari or iOS 16.4.*SyntaxError"),
        ("throw Error('<b>no</b>')", "It needs Safari.*<b>no</b>"),
    ],
)
def test_a_page_that_cannot_start_says_why(chromium, server, script, told):
    with chromium.new_page() as page:
        page.route(
            "**/app.js", lambda route: route.fulfill(body=script) if script else route.abort()
        )
        page.goto(server.url)
        expect(page.get_by_role("alert")).to_have_text(re.compile(f"could not start.*{told}"))


def test_a_browser_that_is_too_old_and_a_later_fault_are_named(chromium, server):
    with chromium.new_page() as page:
        page.add_init_script("CSS.supports = feature => !feature.includes(':has')")
        page.goto(server.url)
        expect(page.get_by_role("alert")).to_contain_text("too old")
        page.evaluate("setTimeout(() => { throw Error('out of ink') })")
        expect(page.get_by_role("alert").last).to_contain_text("out of ink")
        expect(page.locator(".slip")).to_have_count(2)
