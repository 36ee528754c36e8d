"""Real type and pictures on the live page, in its proofs, and in what it exports."""

import io
import os
from collections import Counter

import pytest
from PIL import Image
from playwright.sync_api import expect

from browser.visits import assert_accessible, saved
from printed import pdf_of, photo, poppler, squeezed, stories, text_of
from replate import open_paper, scenario
from replate_server.cli import main
from replate_server.rooms import Room
from replate_server.views import ViewContext
from serving import served

SKETCHES = "main .slip:not(:has(.set-type, .masthead, .advert-frame))"


@pytest.fixture
def server():
    with served(Room(ViewContext(scenario("withdrawal"), 0), scenario="withdrawal")) as running:
        yield running


def test_the_page_that_cools_is_the_one_that_is_proofed(visit, server):
    page, asked = visit(server.presenter_url), Counter()
    page.on("request", lambda request: asked.update([request.url] * ("/assets/" in request.url)))
    expect(page.locator(".set-type image").first).to_be_visible()
    page.get_by_label("Speed").select_option(label="Flat out")
    expect(page.get_by_text("The evening is over")).to_be_visible()
    expect(page.locator(SKETCHES)).to_have_count(0)
    page.wait_for_timeout(1000)  # for the last glide
    assert page.locator(".greeked").count() == 0
    assert max(asked.values()) == 1
    page.locator(".newsroom-editions button").last.click()
    expect(page.get_by_alt_text("The proof of the printed page")).to_be_visible()
    assert_accessible(page)
    pdf = text_of(saved(page, page.get_by_role("link", name="Save as PDF")))
    lines = page.locator("main .set-type text").all_text_contents()
    # Finishing may break a headline anew, or move a cut.
    assert sum(line in pdf.splitlines() for line in lines) > 0.9 * len(lines) > 200
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Export").click()
    picture = Image.open(io.BytesIO(saved(page, page.get_by_role("button", name="PNG"))))
    colourful = (
        picture.convert("RGB").convert("HSV").getchannel("S").point(lambda s: 255 * (s > 80))
    )
    assert colourful.histogram()[255] > 0.02 * picture.width * picture.height


def test_the_paper_on_the_screen_is_printed_and_kept(visit, server, tmp_path):
    page = visit(server.presenter_url)
    page.get_by_label("Speed").select_option(label="Flat out")
    expect(page.get_by_text("The evening is over")).to_be_visible()
    page.wait_for_timeout(1000)  # for the last glide
    shown = page.locator("main .slip").evaluate_all("all => all.map(slip => slip.dataset.id)")
    page.get_by_role("button", name="Export").click()
    pdf = saved(page, page.get_by_role("button", name="The paper on the screen"))
    expect(page.get_by_label("Notes on the PDF")).to_contain_text("was not selected")
    kept = tmp_path / "paper.replate"
    kept.write_bytes(saved(page, page.get_by_role("button", name="to keep and correct")))
    assert sorted(box.id for box in open_paper(kept).layout) == sorted(shown)
    assert text_of(pdf_of(open_paper(kept))) == text_of(pdf)


def test_a_folder_with_large_photos_is_opened_and_printed(visit, server, tmp_path):
    articles = stories(4, 4, longest=300)
    for story in articles:
        (tmp_path / f"{story.id}.txt").write_text(f"{story.headline}\n\n{story.body}", "utf-8")
        (tmp_path / f"{story.id}.jpg").write_bytes(photo(3000, 2000) + os.urandom(6_000_000))
    page = visit(server.presenter_url)
    page.get_by_role("button", name="Open").click()
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Choose a folder").click()
    chooser.value.set_files(tmp_path)
    expect(page.locator(".slip[data-id^=s] .set-type image").first).to_be_attached()
    expect(page.locator(".slip[data-id=s0]")).to_be_attached()
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Export").click()
    pdf = saved(page, page.get_by_role("button", name="laid out afresh"))
    assert all(squeezed(story.body) in squeezed(text_of(pdf)) for story in articles)
    assert b"jpeg" in poppler("pdfimages", pdf, "-list", out=())
    expect(page.get_by_label("Notes on the PDF")).to_contain_text("too little copy")
    assert_accessible(page)


def test_a_recording_holds_its_type_and_pictures(visit, tmp_path):
    with pytest.raises(SystemExit):
        main(["record", "--seconds", "8", "--out", str(tmp_path / "evening.html")])
    page = visit((tmp_path / "evening.html").as_uri())
    expect(page.locator(".set-type image").first).to_be_visible()
    assert len(page.locator("main .set-type text").all_text_contents()) > 100
