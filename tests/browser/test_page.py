"""How a layout is drawn, on layouts that the tests choose."""

import datetime
import random
from collections import Counter

import pytest
from playwright.sync_api import expect

from browser.scripted import showing
from browser.visits import PHONE, assert_accessible, assert_fits
from replate import Article, Page, Placement, Problem, Version

HTML = "<img src=x onerror=\"document.title='taken'\"><b>Bold</b> &amp; </div><script>x()</script>"
HEADLINES = {
    "lead": "River tops its banks and the lower town is cleared",
    "html": HTML,
    "urdu": "دریا میں سیلاب کے بعد شہر خالی کرا لیا گیا",
    "chinese": "河水漫过堤岸，下城居民连夜撤离",
    "long": "Donaudampfschifffahrtsgesellschaft stellt den Betrieb ein",
    "__proto__": "An awkward id",
    "constructor": "",
}
FRONT = (
    Placement("masthead", 0, 0, 6, 14),
    Placement("lead", 0, 14, 4, 50),
    Placement("html", 4, 14, 2, 50),
    Placement("urdu", 0, 64, 3, 40),
    Placement("chinese", 3, 64, 1, 40),
    Placement("long", 4, 64, 2, 40),
    Placement("__proto__", 0, 104, 2, 46),
    Placement("constructor", 2, 104, 1, 46),
    Placement("advert", 3, 104, 3, 46),
)
# The rectangle of each element in the cells of a page, from where the browser really drew it.
CELLS = """(elements, [columns, rows]) => elements.map(element => {
    const grid = element.closest(".grid").getBoundingClientRect();
    const {x, y, width, height} = element.getBoundingClientRect();
    const [across, down] = [columns / grid.width, rows / grid.height];
    return [(x - grid.x) * across, (y - grid.y) * down, width * across, height * down]
        .map(Math.round);
})"""


def problem_of(layout, page=None):
    articles = [
        Article(
            box.id,
            9 if box.id == "lead" else 3,
            (Version(box.columns, box.rows), Version(1, 7)),
            headline=HEADLINES.get(box.id, ""),
            body="The water rose all night." if box.id == "lead" else "",
            kind=box.id if box.id in ("masthead", "advert") else "story",
        )
        for box in layout
    ]
    date = datetime.date(2031, 3, 4)
    return Problem(page or Page(6, 150), articles, title="The Test Times", date=date)


def slip(page, id):
    return page.locator(f'.slip[data-id="{id}"]')


def drawn(locator, grid):
    expect(locator.first).to_be_visible()
    return locator.evaluate_all(CELLS, [grid.columns, grid.rows])


def cells_of(column, row, columns, rows):
    return [(x, y) for x in range(column, column + columns) for y in range(row, row + rows)]


@pytest.fixture(scope="module")
def front_page():
    with showing(problem_of(FRONT), FRONT) as server:
        yield server.url


@pytest.mark.parametrize("screen", [{}, PHONE], ids=["laptop", "phone"])
def test_headlines_fit_their_boxes_in_any_script(visit, front_page, screen):
    page = visit(front_page, **screen)
    expect(slip(page, "masthead")).to_contain_text("The Test Times")
    expect(slip(page, "masthead")).to_contain_text("4 March 2031")
    page.evaluate("document.fonts.ready")
    sizes = {}
    for id, headline in HEADLINES.items():
        element = slip(page, id).locator(".headline")
        expect(element).to_have_text(headline or id)
        box, text = slip(page, id).bounding_box(), element.bounding_box()
        assert element.evaluate("e => e.scrollWidth <= e.clientWidth"), id
        assert text["height"] < box["height"] / 2, id
        sizes[id] = element.evaluate("e => parseFloat(getComputedStyle(e).fontSize)")
    assert sizes.pop("lead") > 1.3 * max(sizes.values())
    expect(slip(page, "urdu").locator(".story")).to_have_css("direction", "rtl")
    expect(slip(page, "lead").locator(".story-text")).to_have_css("column-count", "4")
    expect(slip(page, "lead")).to_contain_text("The water rose all night.")
    expect(slip(page, "advert")).to_contain_text("Advertisement")
    expect(page.locator(".overlap")).to_have_count(0)
    assert page.locator("main img, main script").count() == 0
    assert_fits(page)


def test_hover_and_focus_tell_a_storys_versions_and_why_it_is_there(visit, front_page):
    page = visit(front_page)
    card = page.get_by_role("tooltip")
    slip(page, "lead").hover()
    expect(card.get_by_role("listitem")).to_have_text(["4×50", "1×7"])
    expect(card.locator('[aria-current="true"]')).to_have_text("4×50")
    expect(card).to_contain_text("adds 1,800 to the page")
    page.mouse.move(0, 0)
    expect(card).to_be_hidden()
    slip(page, "html").focus()
    expect(card).to_contain_text(HTML)
    page.keyboard.press("Escape")
    expect(card).to_be_hidden()


def test_boxes_mode_and_the_theme_outlive_a_reload(visit, front_page):
    page = visit(front_page, color_scheme="light")
    page.get_by_role("button", name="Show plain boxes").click()
    page.get_by_role("button", name="Dark theme").click()
    page.reload()
    expect(slip(page, "lead")).to_contain_text("4 × 50priority 9")
    expect(page.locator("html")).to_have_css("color-scheme", "dark")
    assert_accessible(page)


@pytest.mark.parametrize(("grid", "count"), [(Page(6, 150), 9), (Page(40, 15), 60)])
def test_hatching_covers_exactly_the_cells_under_two_boxes(visit, grid, count):
    draw = random.Random(count).randint
    layout = []
    for index in range(count):
        columns, rows = draw(1, 4), draw(1, grid.rows // 3)
        column, row = draw(0, grid.columns - columns), draw(0, grid.rows - rows)
        layout.append(Placement(f"s{index}", column, row, columns, rows))
    rectangles = [[box.column, box.row, box.columns, box.rows] for box in layout]
    depth = Counter(cell for rectangle in rectangles for cell in cells_of(*rectangle))
    with showing(problem_of(layout, grid), layout) as server:
        page = visit(server.url)
        assert sorted(drawn(page.locator(".slip"), grid)) == sorted(rectangles)
        hatched = {cell for r in drawn(page.locator(".overlap"), grid) for cell in cells_of(*r)}
    assert hatched == {cell for cell, boxes in depth.items() if boxes > 1}


@pytest.mark.parametrize("motion", ["no-preference", "reduce"])
def test_a_box_that_jumps_in_every_frame_does_not_strobe(visit, motion):
    jumps = [[Placement("lead", 0, 100 * (index % 2), 2, 40)] for index in range(61)]
    with showing(problem_of(jumps[0]), *jumps, [Placement("lead", 4, 50, 2, 40)]) as server:
        page = visit(server.url, smooth=True, reduced_motion=motion)
        slip(page, "lead").evaluate(
            """box => {
                window.seen = {moves: [], glided: false};
                let goal = "0";
                new MutationObserver(() => {
                    const row = box.style.getPropertyValue("--y");
                    if (row !== goal) seen.moves.push(performance.now());
                    goal = row;
                    seen.glided ||= box.style.transform !== "";
                }).observe(box, {attributeFilter: ["style"]});
            }"""
        )
        page.get_by_role("button", name="Play").click()
        expect(slip(page, "lead")).to_have_css("--x", "4")
        expect(slip(page, "lead")).to_have_css("transform", "none")
        assert drawn(slip(page, "lead"), Page(6, 150)) == [[4, 50, 2, 40]]
        seen = page.evaluate("seen")
    # Sixty jumps, but at most three moves a second, the limit for flashes. Load only slows them.
    assert len(seen["moves"]) <= 2 + 3 * (seen["moves"][-1] - seen["moves"][0]) / 1000
    assert seen["glided"] == (motion != "reduce")


def test_hatching_stays_on_the_overlap_while_boxes_glide(visit):
    before = [Placement("lead", 0, 0, 4, 80), Placement("long", 1, 10, 3, 60)]
    after = [Placement("lead", 2, 70, 4, 80), Placement("long", 0, 40, 3, 60)]
    with showing(problem_of(before), before, after) as server:
        page = visit(server.url)
        expect(page.locator(".overlap")).to_be_visible()
        start = slip(page, "lead").bounding_box()["y"]
        page.evaluate("() => { window.now = performance.now(); performance.now = () => now }")
        page.get_by_role("button", name="Step").click()
        expect(slip(page, "lead")).to_have_css("--y", "70")
        a, b, hatch = page.evaluate(
            """async () => {
                now += 170;
                await new Promise(requestAnimationFrame);
                return [...document.querySelectorAll(".slip, .travelling > *")]
                    .map(element => element.getBoundingClientRect().toJSON());
            }"""
        )
        expect(page.locator(".overlap")).to_be_hidden()
    assert start + 50 < a["top"] < start + 200
    for edge, inner in (("left", max), ("top", max), ("right", min), ("bottom", min)):
        assert hatch[edge] == pytest.approx(inner(a[edge], b[edge]), abs=2)


def test_boxes_that_only_pass_each_other_are_not_hatched(visit):
    before = [Placement("lead", 0, 0, 4, 70), Placement("long", 0, 70, 4, 70)]
    after = [Placement("lead", 0, 70, 4, 70), Placement("long", 0, 0, 4, 70)]
    with showing(problem_of(before), before, after) as server:
        page = visit(server.url)
        expect(slip(page, "lead")).to_be_visible()
        page.evaluate("() => { window.now = performance.now(); performance.now = () => now }")
        page.get_by_role("button", name="Step").click()
        expect(slip(page, "lead")).to_have_css("--y", "70")
        page.evaluate("async () => { now += 170; await new Promise(requestAnimationFrame) }")
        a, b = (slip(page, name).bounding_box() for name in ("lead", "long"))
        assert abs(a["y"] - b["y"]) < a["height"] / 2
        expect(page.locator(".overlap, .travelling > *")).to_have_count(0)
