"""Stories in files of their own: alone, in a folder, or named by a list."""

import json
import textwrap

import pytest
from hypothesis import given
from hypothesis import strategies as st

import replate
from documents import docx, paragraph, run
from printed import photo
from replate import InputError, Picture
from replate._readers import Options, read_bytes, read_files, read_path
from replate._writers import problem_text

FIRST = "The trustees met on Wednesday and, after two hours of talk, agreed to raise the fee again."
SECOND = "By Friday, nobody had objected."
BODY = f"{FIRST}\n{SECOND}"
TEXT = f"Fees to rise\nBy Staff Reporter\n\n{FIRST}\n\n{SECOND}\n"


def encoded(content):
    return content.encode() if isinstance(content, str) else content


def story(name, content):
    (article,) = read_bytes(encoded(content), name, Options()).problem.articles
    return article


def written(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(encoded(content))
    return folder


@pytest.fixture(params=["disk", "upload"])
def read(request, tmp_path):
    """Read files as a folder, in each of the two ways that they can come."""

    def read(files):
        if request.param == "disk":
            return read_path(written(tmp_path, files), Options())
        return read_files([(name, encoded(data)) for name, data in files.items()], "f", Options())

    return read


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.txt", TEXT),
        ("a.TXT", TEXT.replace("\n", "\r\n").encode("utf-16")),
        ("a.txt", TEXT.replace(FIRST, textwrap.fill(FIRST, 50))),
        ("a.txt", f"Slug: FEES\nHeadline: Fees to rise\nByline: Staff Reporter\n\n{BODY}"),
        ("a.txt", f"{TEXT}\n-30-\nThe bursar's private number"),
        ("a.md", TEXT),
        ("a.md", f"---\ntitle: Fees to rise\n---\n{TEXT}".replace("\n", "\r")),
        (
            "a.md",
            f"# Fees *to* rise\n*By Staff Reporter*\n{FIRST}<!-- check -->\n\n~~No.~~ {SECOND}",
        ),
        (
            "a.md",
            f"---\ntitle: 'Fees to rise'\nauthor:\n - Staff Reporter\ndraft: false\n---\n{TEXT}",
        ),
        (
            "a.md",
            f'+++\ntitle = "Fees to rise"\nauthor = "Staff Reporter"\n+++\n{FIRST}\n\n{SECOND}',
        ),
        ("a.md", TEXT.replace("the fee", "[the\n**fee**](https://example.org)")),
        ("a.docx", docx("Fees to rise", "By Staff Reporter", "", FIRST, SECOND)),
    ],
    ids=lambda value: value if len(value) < 9 else "",
)
def test_a_story_gives_its_headline_byline_and_paragraphs(name, content):
    read = story(name, content)
    assert (read.id, read.headline, read.byline) == ("a", "Fees to rise", "Staff Reporter")
    assert (read.body, read.words) == (BODY, 22)


@pytest.mark.parametrize("headline", ["Art: a new gallery", "By The Numbers", "Made in the U.S."])
def test_a_headline_may_look_like_something_else(headline):
    assert story("a.txt", TEXT.replace("Fees to rise", headline)).headline == headline


def test_a_story_without_a_headline_loses_no_text():
    assert story("a.txt", BODY).body == BODY
    assert story("a.txt", f"{SECOND}\n{FIRST}").body == f"{SECOND}\n{FIRST}"


def test_a_story_is_not_taken_for_a_list_nor_a_list_for_a_story():
    table = "| Name | Score |\n|---|---|\n| Home | 3 |\n"
    assert story("a.md", f"# Cup won\n\n{FIRST * 3}\n\n{table}").headline == "Cup won"
    assert (
        story("a.txt", f"Fees\nThe dean gave her rank, name, and age.\n{FIRST}").headline == "Fees"
    )
    assert story("a.txt", "Monday\nheadline\twords\nFlood\t300").words == 300


def test_word_prints_only_the_accepted_and_visible_text():
    deleted = "<w:del><w:r><w:delText>drunken </w:delText></w:r></w:del>"
    field = "<w:r><w:instrText>HYPERLINK x</w:instrText></w:r>"
    comment = '<w:r><w:commentReference w:id="1"/></w:r>'
    data = docx(
        "Fees to rise",
        paragraph(
            "The ", deleted, f"<w:ins>{run('new ')}</w:ins>", "dean", comment, field, " spoke."
        ),
        paragraph(run("Secret.", "<w:vanish/>"), run("Seen.", '<w:vanish w:val="0"/>')),
        paragraph(f"<w:moveFrom>{run('Moved.')}</w:moveFrom>", run("Wrong.", "<w:strike/>")),
        paragraph("Check this.", properties='<w:pStyle w:val="Note"/>'),
        paragraph("One ", properties="<w:rPr><w:del/></w:rPr>"),
        "paragraph.",
        styles='<w:style w:styleId="Note"><w:rPr><w:vanish/></w:rPr></w:style>',
    )
    reading = read_bytes(data, "a.docx", Options())
    assert reading.problem.articles[0].body == "The new dean spoke.\nSeen.\nOne paragraph."
    assert (
        "a.docx: not printed: tracked deletions, hidden text, struck text, comments"
        in reading.notes
    )


def test_a_budget_in_a_word_table_is_not_printed_as_a_story():
    rows = [("Slug", "Story", "Length"), ("FEES", "Fees to rise", "12")]
    table = "".join(
        f"<w:tr>{''.join(f'<w:tc>{paragraph(c)}</w:tc>' for c in r)}</w:tr>" for r in rows
    )
    with pytest.raises(InputError, match="paste its cells"):
        story("a.docx", docx("Thursday", f"<w:tbl>{table}</w:tbl>"))


def test_a_folder_gives_a_story_for_each_file_with_its_picture(read):
    reading = read(
        {
            "fees.txt": f"{TEXT}Caption: The vote\nCredit: Staff",
            "Fees.JPG": b"",
            "choir.md": f"---\nsection: Arts\npriority: high\n---\n"
            f"![On stage](art/a%20b.png)\n\n{TEXT}",
            "art/a b.png": b"",
            "hoops.docx": docx("Hoops team wins", FIRST),
            "hoops.txt": "An older copy.",
            "draft.md": f"---\ndraft: true\n---\n{TEXT}",
            "KILLED dean.txt": TEXT,
            "later.txt": f"Status: hold\n{TEXT}",
            "README.txt": TEXT,
            "~$hoops.docx": b"lock",
            "empty.txt": "",
            "old.doc": b"",
            "old/last-week.txt": TEXT,
        }
    )
    choir, fees, hoops = reading.problem.articles
    assert (choir.section, choir.priority, choir.headline) == ("Arts", 7, "Fees to rise")
    assert choir.picture == Picture("art/a b.png", caption="On stage")
    assert (fees.picture, fees.body) == (
        Picture("Fees.JPG", caption="The vote", credit="Staff"),
        BODY,
    )
    assert (hoops.body, hoops.picture) == (FIRST, None)
    for name in ("hoops.txt", "draft.md", "KILLED dean.txt", "later.txt", "empty.txt", "old.doc"):
        assert any(note.startswith(name) for note in reading.notes)


def test_a_list_names_its_bodies_or_shares_their_names(read):
    reading = read(
        {
            "budget.csv": "Slug,Headline,File,Status\nfees,Up again,text\\Fees.txt,\nHOOPS,,,\n"
            "dean,,,Killed\nlate,Late,late.docx,",
            "text/fees.txt": TEXT,
            "text/fees.png": b"",
            "hoops.docx": docx("Hoops team wins", FIRST),
            "dean.txt": TEXT,
            "stray.txt": TEXT,
        }
    )
    fees, hoops, late = reading.problem.articles
    assert (fees.headline, fees.byline, fees.body) == ("Up again", "Staff Reporter", BODY)
    assert fees.picture == Picture("text/fees.png")
    assert (hoops.headline, hoops.body, late.body) == ("Hoops team wins", FIRST, "")
    assert "stray.txt is skipped: the list does not name it" in reading.notes


def test_a_missing_or_broken_story_is_named(read):
    with pytest.raises(InputError, match=r"(?s)row 2, column A.*no file 'a.md'.*row 3.*'b.docx'"):
        read({"list.csv": "body\na.md\nb.docx", "b.docx": "not Word"})


@pytest.mark.parametrize(
    "name", ["../secret.txt", "link.txt", "linked/secret.txt", "{}/secret.txt"]
)
def test_a_list_names_nothing_outside_its_folder(tmp_path, name):
    name = name.format(tmp_path)
    files = {"secret.txt": TEXT, "in/list.csv": f"headline,body\nA,{name}"}
    folder = written(tmp_path, files) / "in"
    (folder / "link.txt").symlink_to(tmp_path / "secret.txt")
    (folder / "linked").symlink_to(tmp_path)
    with pytest.raises(InputError, match="outside the input's own folder"):
        read_path(folder / "list.csv", Options())


def test_a_folder_follows_no_link_out_of_it(tmp_path):
    folder = written(tmp_path, {"secret.txt": TEXT, "a.jpg": b"", "in/a.txt": TEXT}) / "in"
    for name in ("secret.txt", "a.jpg"):
        (folder / name).symlink_to(tmp_path / name)
    (article,) = read_path(folder, Options()).problem.articles
    assert (article.id, article.picture) == ("a", None)


def test_an_upload_names_no_file_on_the_server(tmp_path, monkeypatch):
    monkeypatch.chdir(written(tmp_path, {"a.txt": TEXT}))
    with pytest.raises(InputError, match="there is no file"):
        read_bytes(b"body\na.txt", "list.csv", Options())


@pytest.mark.filterwarnings("ignore")
def test_photos_do_not_count_against_the_limit(tmp_path):
    photo = bytes(21_000_000)
    written(tmp_path, {"a.docx": docx("Fees", FIRST, photo=photo), "a.jpg": photo})
    for path in (tmp_path, tmp_path / "a.docx"):
        assert replate.read(path).articles[0].picture == Picture("a.jpg")


PIECES = [
    "---\n",
    "+++\n",
    "title",
    "image",
    "By ",
    ": ",
    " = ",
    "\n",
    "# ",
    "![a](",
    "../b.jpg",
    ")",
]
PIECES += [
    "[",
    "{",
    "&a",
    "*a",
    '"',
    "Fees",
    "embargo",
    "priority",
    "caption",
    "5:00",
    "-30-",
    "\0",
]


@given(st.sampled_from(["a.md", "a.txt"]), st.lists(st.sampled_from(PIECES) | st.text(max_size=3)))
def test_any_text_gives_a_problem_or_a_clear_error(name, pieces):
    try:
        problem_text(read_bytes("".join(pieces).encode(), name, Options()).problem).encode()
    except InputError as error:
        assert str(error).startswith(name)


@pytest.mark.parametrize("line", ["EMBARGOED UNTIL 11 PM", "*** Under embargo until 23:00 ***"])
def test_an_embargo_above_the_headline_is_kept(line):
    read = story("a.txt", f"{line}\n{TEXT}")
    assert (read.headline, read.embargo, read.body) == ("Fees to rise", 23 * 60, BODY)


@pytest.mark.parametrize("line", ["EMBARGOED", "HOLD UNTIL FRIDAY"])
def test_a_line_at_the_top_may_stop_a_story(read, line):
    files = {"a.txt": f"{line}\n{TEXT}", "b.txt": f"Embargo lifted on grain\n{BODY}"}
    assert [each.headline for each in read(files).problem.articles] == ["Embargo lifted on grain"]


def test_what_is_meant_for_the_desk_is_not_printed():
    lines = ["Fees to rise", "Dek: Few object", FIRST, "[Note to editor: check this]", SECOND]
    assert story("a.txt", "\n".join(lines)).body == f"Few object\n{BODY}"


@pytest.mark.parametrize(
    ("earlier", "later"),
    [
        ("tax v1", "tax v2"),
        ("tax v9", "tax v10"),
        ("tax_DRAFT", "tax_FINAL"),
        ("tax v3", "tax final"),
        ("tax", "tax (1)"),
        ("tax", "tax - Copy"),
        ("tax", "Copy of tax"),
    ],
)
def test_only_the_latest_version_of_a_story_runs(read, earlier, later):
    files = {f"{earlier}.txt": TEXT, f"{later}.txt": TEXT + "It is due in May.", "tax.jpg": b""}
    result = read(files)
    (article,) = result.problem.articles
    assert (article.id, article.picture.file) == (later, "tax.jpg")
    assert any(note.startswith(f"{earlier}.txt is left out") for note in result.notes)


def test_numbered_letters_under_one_headline_all_run(read):
    files = {"letter (1).txt": f"Letter\n\n{FIRST}", "letter (2).txt": f"Letter\n\n{SECOND}"}
    assert len(read(files).problem.articles) == 2


@pytest.mark.parametrize(
    ("top", "byline", "section"),
    [
        ("Given Family\nNews\nMarch 11, 2026\nFees To Rise", "Given Family", "News"),
        ("Given Family\n3/11/26\nWord count: 20\nFees To Rise", "Given Family", ""),
        ("Given Family\nStaff Writer\nFees To Rise", "Given Family, Staff Writer", ""),
        ("FOR IMMEDIATE RELEASE\n11 March 2026\nContact: the desk\nFees To Rise", "", ""),
        ("Fees To Rise\nGiven Family, News Editor", "Given Family, News Editor", ""),
        ("Suggested headline: Fees To Rise\nBy Given Family\nMarch 11", "Given Family", ""),
    ],
)
def test_the_lines_around_a_headline_are_not_taken_for_it(top, byline, section):
    article = story("fees.txt", f"{top}\n\n{BODY}")
    assert (article.headline, article.body) == ("Fees To Rise", BODY)
    assert (article.byline, article.section) == (byline, section)


@pytest.mark.parametrize("below", ["Stalls open at noon", "March 11, 2026"])
def test_a_headline_that_looks_like_a_name_stays(below):
    article = story("fair.txt", f"Spring Fair\n{below}\n\n{BODY}")
    assert (article.headline, article.body) == ("Spring Fair", f"{below}\n{BODY}")


def test_markdown_may_have_a_name_above_its_heading_and_a_caption_below_its_image():
    top = "Given Family\nNews\nMarch 11, 2026\n\n# Fees to rise\n\n![Hall](hall.jpg)\n*The hall*"
    article = story("fees.md", f"{top}\n\n{FIRST}")
    assert (article.headline, article.byline, article.body) == (
        "Fees to rise",
        "Given Family",
        FIRST,
    )
    assert article.picture.caption == "The hall"


def test_a_problem_file_opens_together_with_its_photos():
    article = {"id": "a", "priority": 1, "body": "Text.", "picture": {"file": "a.jpg"}}
    document = {"format": 2, "page": {"columns": 6, "rows": 150}, "articles": [article]}
    files = [("paper.json", json.dumps(document).encode()), ("a.jpg", photo(300, 200))]
    (opened,) = read_files(files, "two files", Options()).problem.articles
    assert opened.picture.source == files[1][1]
    with_story = read_files([*files, ("b.txt", TEXT.encode())], "three files", Options())
    assert [each.headline for each in with_story.problem.articles] == ["Fees to rise"]
