"""The file in which a paper is kept."""

import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
import typst

from printed import pdf_of, poppler, stories, write_folder
from replate import InputError, changed_pages, make_paper, open_paper, read, save_paper, write_pdf
from replate._newspaper import paper_file
from replate._typeset import typst_runner
from weekly import assert_sound, pixels, story, weekly, with_article

RELEASED = Path(__file__).parents[2] / "fixtures/paper-1.replate"


@pytest.fixture(scope="module")
def paper():
    return make_paper(with_article(weekly(3, 6), story("long", 8, 1500)), lock=[2])


@pytest.fixture
def kept(paper, tmp_path):
    save_paper(paper, tmp_path / "week.replate")
    return tmp_path / "week.replate"


def repack(path, change):
    """Write the file anew, once `change` has had its document and its other members."""
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    document = json.loads(members.pop("paper.json"))
    change(document, members)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in ({"paper.json": json.dumps(document)} | members).items():
            archive.writestr(name, data)


def frames(document):
    return document["contents"]["pages"][0]["frames"]


def first(members, folder):
    return next(name for name in members if name.startswith(folder))


def test_a_paper_has_the_same_pixels_in_another_process_with_its_source_gone(tmp_path):
    write_folder(tmp_path / "news", stories(2, 7, 400, pictured=0.7))
    made = make_paper(read(tmp_path / "news", page="a4", title="The Courier"))
    save_paper(made, tmp_path / "week.replate")
    shutil.rmtree(tmp_path / "news")
    program = (
        "import replate, sys; replate.write_pdf(replate.open_paper('week.replate'), 'a.pdf');"
        "assert 'replate._solver' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", program], cwd=tmp_path, check=True)
    pdf = (tmp_path / "a.pdf").read_bytes()
    assert pixels(pdf, 100) == pixels(pdf_of(made), 100)
    assert b"jpeg" in poppler("pdfimages", pdf, "-list", out=())
    assert os.fsencode(tmp_path) not in zipfile.ZipFile(tmp_path / "week.replate").read(
        "paper.json"
    )


def test_all_of_a_paper_comes_back_and_can_be_saved_again(paper, kept, tmp_path):
    opened = open_paper(kept)
    assert opened == paper and opened.locked == (2,) and not changed_pages(paper, opened)
    save_paper(opened, tmp_path / "again.replate")
    assert open_paper(tmp_path / "again.replate") == paper


def test_a_paper_is_drawn_in_its_own_fonts(paper, kept, monkeypatch):
    before = pixels(pdf_of(paper))
    monkeypatch.setattr(typst_runner, "installed_fonts", lambda: typst.Fonts(False, True, []))
    assert pixels(pdf_of(open_paper(kept))) == before != pixels(pdf_of(paper))


def test_format_1_opens_whole_and_can_be_corrected():
    old = open_paper(RELEASED)
    assert (old.pages, old.locked, old.problem.title) == (3, (3,), "The Courier")
    assert any(each.picture for each in old.stories) and any(box.part for box in old.layout)
    assert_sound(old, old.problem.articles)
    assert not changed_pages(old, make_paper(old.problem, start=old))
    later = with_article(old.problem, story("late", 2, 120))
    assert_sound(make_paper(later, start=old), later.articles)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda d, _: d.update(format=2, contents=0), "in format 2, .* needs a newer Replate"),
        (lambda d, _: d.pop("contents"), "damaged.*contents"),
        (lambda _, m: m.pop(first(m, "pictures")), "a picture is missing"),
        (lambda _, m: m.update({first(m, "fonts"): b"font"}), "a font has been altered"),
        (lambda d, _: frames(d)[1].update(row=0, column=0), "a fault in page 1"),
        (lambda d, _: frames(d)[1].update(id="nobody"), "a fault in page 1"),
        (lambda d, _: frames(d)[1].update(rows=10**6), "a fault in page 1"),
        (lambda d, _: d["contents"]["style"].update(width=0), "a fault in its style"),
        (lambda d, _: d["contents"]["options"].update(out="x"), "a fault in its options"),
    ],
)
def test_a_file_that_is_damaged_or_newer_is_refused_by_name(kept, change, message):
    repack(kept, change)
    with pytest.raises(InputError, match=rf"week\.replate: .*{message}"):
        open_paper(kept)


def test_a_file_that_is_cut_short_anywhere_is_refused(kept):
    data = kept.read_bytes()
    for length in (0, 1, 2, 100, len(data) // 2, len(data) - 1):
        kept.write_bytes(data[:length])
        with pytest.raises(InputError, match=r"week\.replate: it is (not a paper|damaged)"):
            open_paper(kept)


def test_a_small_file_that_unpacks_too_large_is_refused(paper, kept, monkeypatch):
    repack(kept, lambda _, members: members.update(padding=bytes(20_000_000)))
    monkeypatch.setattr(paper_file, "_MOST_BYTES", 10_000_000)
    assert kept.stat().st_size < 10_000_000
    with pytest.raises(InputError, match=r"week\.replate: the paper is too large.*10 MB"):
        open_paper(kept)
    monkeypatch.setattr(paper_file, "_MOST_BYTES", 1_000)
    with pytest.raises(InputError, match="too large"):  # so none is saved that could not be opened
        save_paper(paper, kept)


def test_nothing_in_the_file_names_a_path_outside_it(paper, kept, tmp_path):
    pictured = next(a for a in paper.problem.articles if a.picture and a.picture.source)
    (outside := tmp_path / "private.jpg").write_bytes(pictured.picture.source)

    def point_outside(document, members):
        members["../written.txt"] = b"text"
        del document["pictures"][pictured.id]
        own = next(a for a in document["problem"]["articles"] if a["id"] == pictured.id)
        own["picture"]["file"] = outside.name

    repack(kept, point_outside)
    opened = {a.id: a for a in open_paper(kept).problem.articles}
    assert opened[pictured.id].picture.source is None
    assert not (tmp_path.parent / "written.txt").exists()
    repack(kept, lambda document, _: document["pictures"].update({pictured.id: f"..{outside}"}))
    with pytest.raises(InputError, match="a picture is missing"):
        open_paper(kept)


def test_a_save_that_fails_leaves_the_old_file(paper, kept, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    kept.write_bytes(b"last week")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="No space left"):
        save_paper(paper, kept)
    assert kept.read_bytes() == b"last week" and list(kept.parent.iterdir()) == [kept]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda p: save_paper(p, "week.pdf"), r"must end in \.replate"),
        (lambda p: save_paper(p.problem, "week.replate"), "paper must be"),
        (lambda p: write_pdf(p, "week.pdf", only=[99]), "there is no page 99"),
        (lambda p: write_pdf(p, "week.pdf", only=[]), "no page is named"),
        (lambda p: make_paper(p.problem, start=p, lock=[0]), "lock: a page"),
        (lambda p: make_paper(p.problem, start=p.layout), "start must be"),
        (lambda _: open_paper("absent.replate"), "there is no such file"),
    ],
)
def test_a_wrong_argument_is_named(paper, call, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match=message):
        call(paper)
    assert not list(tmp_path.iterdir())
