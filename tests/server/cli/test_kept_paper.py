"""`replate print` with a paper that is kept, and the papers of other commands."""

import json
import shutil
from pathlib import Path

import pytest

from printed import squeezed, stories, text_of, write_folder
from replate import make_paper, open_paper, read, save_paper
from weekly import looks_different, pixels

FIRST = "print", "news", "--page", "a4", "--title", "The Courier", "--save", "week.replate"
AGAIN = "print", "news", "--from", "week.replate"


@pytest.fixture
def week(replate):
    """Print and keep a folder. Return the file of a story that is whole on page 3."""
    write_folder(Path("news"), stories(6, 12, 400))
    status, out, _ = replate(*FIRST, "--json")
    boxes = json.loads(out)["placements"]
    assert status == 0 and "changed_pages" not in json.loads(out)
    id = [box["id"] for box in boxes if box["page"] == 3 and not box["part"]][-1]
    return Path(f"news/{id}.txt")


def correct(file):
    file.write_text(file.read_text("utf-8").replace(" today.", " on Friday.", 1), "utf-8")


def seen(name="paper.pdf"):
    return pixels(Path(name).read_bytes())


def test_a_corrected_story_gives_the_printer_one_page(replate, week):
    before, kept = seen(), Path("week.replate").read_bytes()
    correct(week)
    status, out, err = replate(*AGAIN, "--only", "changed", "--out", "plates.pdf", "--json")
    assert (status, json.loads(out)["changed_pages"], len(seen("plates.pdf"))) == (0, [3], 1)
    assert "onFriday" in squeezed(text_of(Path("plates.pdf").read_bytes()))
    assert Path("week.replate").read_bytes() == kept and "--save week.replate keeps" in err
    replate(*AGAIN, "--save", "week.replate")
    assert looks_different(before, seen()) == [3] and seen("plates.pdf") == seen()[2:3]
    status, _, err = replate(*AGAIN, "--only", "changed", "--out", "none.pdf")
    assert status == 0 and "No page has changed" in err and not Path("none.pdf").exists()


def test_a_kept_paper_is_printed_without_its_source(replate, week):
    before = seen()
    shutil.rmtree("news")
    assert replate("print", "week.replate", "--out", "again.pdf")[0] == 0
    assert replate("print", "week.replate", "--out", "some.pdf", "--only", "1,3-3")[0] == 0
    assert seen("again.pdf") == before and seen("some.pdf") == [before[0], before[2]]


def test_a_lock_is_kept_until_it_is_lifted(replate, week):
    correct(week)
    _, out, err = replate(*AGAIN, "--lock", 3, "--lock", 2, "--save", "week.replate", "--json")
    assert json.loads(out)["changed_pages"] == [] and "page 3 is locked, so “" in err
    assert open_paper("week.replate").locked == (2, 3)
    week.unlink()
    week.with_suffix(".jpg").unlink(missing_ok=True)
    status, _, err = replate(*AGAIN, "--out", "new.pdf")
    assert status == 2 and "page 3 is locked" in err and not Path("new.pdf").exists()
    assert 3 in json.loads(replate(*AGAIN, "--unlock", "3", "--json")[1])["changed_pages"]


def test_a_paper_that_was_made_elsewhere_lends_its_grid_and_its_name(replate):
    write_folder(Path("news"), stories(6, 4, 300))
    save_paper(make_paper(read("news", page="a4", title="The Courier")), "week.replate")
    assert json.loads(replate(*AGAIN, "--json")[1])["changed_pages"] == []


def test_what_cannot_be_meant_is_refused_and_nothing_is_written(replate, week):
    Path("paper.pdf").unlink()
    Path("short.replate").write_bytes(Path("week.replate").read_bytes()[:5000])
    for arguments, message in {
        (*FIRST, "--only", "changed"): "--only changed needs --from",
        (*AGAIN, "--only", "3-1"): "--only must name pages",
        (*AGAIN, "--only", "40"): "there is no page 40",
        (*AGAIN, "--lock", "back"): "--lock must name pages",
        (*AGAIN, "--lock", "2", "--unlock", "1-2"): "page 2 is named by both",
        (*AGAIN, "--page", "tabloid"): "print them afresh",
        (*AGAIN, "--save", "week.pdf"): "must end in .replate",
        (*AGAIN, "--save", "absent/week.replate"): "there is no folder",
        ("print", "news", "--from", "last.replate"): "last.replate: there is no such file",
        ("print", "short.replate"): "short.replate: it is damaged",
        ("print", "week.replate", "--pages", 2): "exactly as it was kept",
    }.items():
        status, _, err = replate(*arguments)
        assert status == 2 and message in err and not Path("paper.pdf").exists(), arguments


@pytest.mark.parametrize("command", [("solve", "--rounds", 20_000), ("newsroom",)])
def test_other_commands_give_the_paper_that_they_made(replate, command):
    arguments = *command, "evening", "--page", "tabloid", "--pages", 2, "--json"
    made = json.loads(replate(*arguments, "--out", "made.replate")[1])
    made = made["editions"][-1] if "editions" in made else made
    printed = json.loads(replate("print", "made.replate", "--json")[1])
    places = [
        sorted((box["id"], box["part"], box["page"], box["column"]) for box in each["placements"])
        for each in (made, printed)
    ]
    assert places[0] == places[1]
    assert replate(*arguments, "--out", "made.pdf")[0] == 0 and seen("made.pdf") == seen()
    assert replate("print", "evening", "--from", "made.replate")[0] == 0


def test_solve_says_that_it_has_placed_a_withdrawn_story(replate):
    Path("list.csv").write_text(
        "headline,priority,words,withdrawn\nMayor quits,9,300,21:00\nBuses return,4,200,\n", "utf-8"
    )
    status, _, err = replate("solve", "list.csv", "--rounds", 1000)
    assert status == 0 and "withdrawn, as solve has no clock: “Mayor quits”." in err
