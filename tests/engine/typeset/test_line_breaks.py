import random
import re

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from printed import poppler, prose, squeezed
from replate import Article, Page, Problem, Version, Wire, newsroom
from replate._model import PAGES, Variant, style_of
from replate._typeset import galleys, measured_problem
from replate._typeset.language import keyed, language_of
from replate._typeset.typst_runner import compiled_pages

PAPER = style_of(PAGES["a4"])
GERMAN = (
    "Die Donaudampfschifffahrtsgesellschaft und der Oberbürgermeister haben sich nicht auf eine "
    "Verkehrsinfrastrukturfinanzierung mit den Nachbargemeinden geeinigt, und das ist für die "
    "Hafenverwaltung eine Enttäuschung."
)
SPANISH = (
    "El ayuntamiento y los representantes del barrio firmaron por unanimidad una declaración "
    "franco-española para la rehabilitación extraordinaria de las infraestructuras que faltan."
)


def galley_of(body):
    return galleys([Article("a", 1, body=body)], PAPER)[0]


@pytest.mark.parametrize(
    "body", [prose(random.Random(1), 300), GERMAN, SPANISH], ids=["en", "de", "es"]
)
def test_lines_are_those_that_poppler_finds_in_typsts_own_galley(body):
    galley = galley_of(body)
    paragraphs = [[("#000000", paragraph)] for paragraph in galley.paragraphs]
    story = {"paragraphs": paragraphs, "rtl": False, "language": galley.language, "hyphenate": True}
    data = {"leg": PAPER.leg, "size": PAPER.text_size, "stories": [story]}
    text = poppler("pdftotext", compiled_pages("galleys.typ", data)[0], "-layout").decode()
    theirs = [squeezed(line).replace("\xad", "") for line in text.splitlines() if line.strip()]
    assert [squeezed(line.text) for line in galley.lines] == theirs
    assert any(line.text.endswith("-") for line in galley.lines)


def test_the_language_decides_hyphens_and_quotes():
    assert [language_of(text) for text in (GERMAN, SPANISH, "Xq zzt")] == ["de", "es", None]
    assert keyed('"Nein", sagt\'s', "de") == "„Nein“, sagt’s"
    assert keyed("\"It's 'fine'\" in the '90s", "en") == "“It’s ‘fine’” in the ’90s"
    ends = [line.text.split()[-1] for line in galley_of(GERMAN).lines if line.text.endswith("-")]
    syllables = (
        r"(Donau|dampf|schiff|fahrts|ge|sell|schaft|Ver|kehrs|in|fra|struk|tur|fi|nan|zie)+-"
    )
    assert re.fullmatch(syllables, ends[0])


@given(st.text("ab Z.,-–\"'\n\xa0\u200bé\u0301שלוםلاسم1/", max_size=400))
def test_any_text_is_shared_out_among_the_lines(body):
    galley = galley_of(body + " end")
    assume(not galley.fault)  # the machine may have no Arabic font
    assert squeezed("".join(line.text for line in galley.lines)) == squeezed(
        "".join(galley.paragraphs)
    )
    assert galley.stops[-1].lines == len(galley.lines)


def test_a_cut_falls_after_a_sentence_and_not_after_a_title():
    galley = galley_of(
        "She met Dr. Example at No. 5 yesterday. “Was it late?” He thought so.\nThe end."
    )
    ends = [stop.last.split()[-1] for stop in galley.stops]
    assert ends == ["yesterday.", "late?”", "so.", "end."]
    assert [stop.words for stop in galley.stops] == [8, 11, 14, 16]


def test_only_a_full_text_is_measured():
    body, page = prose(random.Random(2), 300), PAGES["broadsheet"]
    problem = Problem(
        page,
        [
            Article("full", 1, body=body),
            Article("opening", 2, body=body, words=900),
            Article("count", 3, words=300),
            Article("listed", 4, [Version(2, 40)], body=body),
        ],
    )
    full, *others = measured_problem(problem).articles
    assert others == list(problem.articles[1:])
    assert all(isinstance(version, Variant) for version in full.versions)
    assert len({version.columns for version in full.versions}) >= 3
    assert {version.look.cut for version in full.versions} == {False, True}
    unprintable = Problem(Page(30, 30), [Article("full", 1, body=body)])
    assert measured_problem(unprintable) == unprintable


def test_of_thousands_of_stories_few_are_measured_and_none_twice(monkeypatch):
    from replate._typeset import galley

    counts, real = [], galley._measured
    monkeypatch.setattr(
        galley, "_measured", lambda a, *rest: counts.append(len(a)) or real(a, *rest)
    )
    body = prose(random.Random(3), 150)
    articles = [Article(f"s{n}", n, headline=f"Number {n}", body=body) for n in range(3_000)]
    for _ in range(2):
        kept = measured_problem(Problem(PAGES["a4"], articles)).articles
    assert sum(counts) == len(kept) and len(kept) < 60 and kept[-1].id == "s2999"


def test_a_generated_wire_is_never_typeset():
    problem = Problem(PAGES["a4"], [], wire=Wire(starts=20 * 60, rates=(20,), words=40))
    plain, typeset = (newsroom(problem, measured=flag) for flag in (False, True))
    assert plain.fates() == typeset.fates() and plain.layout == typeset.layout != ()
