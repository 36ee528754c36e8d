"""A visit to our server in a real browser, and checks on what it shows."""

import json
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

from playwright.sync_api import expect

AXE = Path(__file__).parents[2] / "web/node_modules/axe-core/axe.min.js"
LAPTOP = {"viewport": {"width": 1366, "height": 768}}
PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
PATIENCE = 120_000  # milliseconds; the first visit may have to wait for numba
# Drawing sixty frames a second in software would take most of the tests' time.
SLOW_SCREEN = """{
    const due = new Map(), request = requestAnimationFrame;
    let last = 0, isAsked = false;
    function draw(time) {
        isAsked = false;
        for (const [id, callback] of [...due]) {
            try { if (due.delete(id)) callback(time); } catch (error) { reportError(error); }
        }
    }
    window.cancelAnimationFrame = id => due.delete(id);
    window.requestAnimationFrame = callback => {
        if (!isAsked) setTimeout(() => request(draw), 70 - performance.now() % 70);
        isAsked = true;
        due.set(++last, callback);
        return last;
    };
}"""

expect.set_options(timeout=PATIENCE)


@contextmanager
def visiting(browser, url, *, smooth=True, **options):
    """Yield a page at `url`, with storage of its own. `options` are those of `new_context`.

    The visit fails if the page throws, breaks its Content-Security-Policy or asks another host
    for anything. Unless it is `smooth`, it draws 14 frames a second, as an old phone might.
    """
    context = browser.new_context(**(LAPTOP | options))
    context.set_default_timeout(PATIENCE)
    if not smooth:
        context.add_init_script(SLOW_SCREEN)
    faults = []

    def check_host(request):
        if urlsplit(request.url).netloc not in ("", urlsplit(url).netloc):
            faults.append(f"asked another host for {request.url}")

    def check_console(message):
        if "Content Security Policy" in message.text:
            faults.append(message.text)

    try:
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(error.stack or str(error)))
        page.on("console", check_console)
        page.on("request", check_host)
        page.on("websocket", check_host)
        page.goto(url)
        yield page
    finally:
        context.close()
    assert faults == []


def press(page, name):
    page.get_by_role("button", name=name).click()


def saved(page, button):
    """Click, and return the file that is downloaded."""
    with page.expect_download() as download:
        button.click()
    return download.value.path().read_bytes()


def assert_accessible(page):
    """Fail on anything that axe-core calls serious or critical."""
    page.evaluate(AXE.read_text(encoding="utf-8") + ";0")
    # Text that is still fading in has no contrast yet.
    page.evaluate(
        """document.getAnimations()
            .filter(a => a.effect.getComputedTiming().endTime < Infinity)
            .forEach(a => a.finish())"""
    )
    found = page.evaluate("axe.run({resultTypes: ['violations']})")["violations"]
    serious = {
        violation["id"]: [(node["html"], node["failureSummary"]) for node in violation["nodes"][:3]]
        for violation in found
        if violation["impact"] in ("serious", "critical")
    }
    assert not serious, json.dumps(serious, indent=1)


def assert_fits(page):
    """Fail if the window scrolls sideways or, on a screen wider than a phone's, at all."""
    width, height = page.evaluate(
        "[document.documentElement.scrollWidth, document.documentElement.scrollHeight]"
    )
    window = page.viewport_size
    assert width <= window["width"]
    assert height <= window["height"] or window["width"] <= 900


# The most pixels by which any edge of a box is off its cells, or null while a box glides.
MISPLACEMENT = """(() => {
    const slips = [...document.querySelectorAll(".slip:not(.leaving)")];
    if (!slips.length || document.querySelector(".travelling")) return null;
    return Math.max(...slips.flatMap(slip => {
        const [grid, box] = [slip.closest(".grid"), slip].map(e => e.getBoundingClientRect());
        const given = name => Number(getComputedStyle(slip).getPropertyValue(`--${name}`));
        const [column, row] = [grid.width / given("columns"), grid.height / given("rows")];
        return [
            box.x - grid.x - given("x") * column, box.width - given("w") * column,
            box.y - grid.y - given("y") * row, box.height - given("h") * row,
        ].map(Math.abs);
    }));
})()"""
