"""Which column of a story list holds which field, by its name and by what is in it."""

import re
from collections.abc import Callable
from difflib import get_close_matches
from functools import lru_cache

from replate._model import InputError, check, count_words
from replate._readers.cells import as_text, phrase
from replate._readers.folder import names_picture, names_story
from replate._readers.reading import Remarks
from replate._readers.sheets import Row
from replate._readers.units import UNITS, unit_in, unit_words

DUE = (
    "due duetime timedue deadline dueby dueat copydue storydue copydeadline draftdue eta expected "
    "copyin finaldue finaldeadline finaldraftdue firstdraftdue"
)
PLAN = ("actual", "target")  # lengths, if that is what they hold
# Of two columns that could be one field, the one whose name comes first here is taken.
# Rank and urgency are not priorities: they count the other way.
_ESSENTIAL = {
    "id": "id storyid articleid identifier slug key ref reference storyslug slugline catchline",
    "headline": "headline headlines title heading hed head storytitle story article "
    "workingheadline workingtitle workinghed posttitle articletitle storyname storyidea "
    "budgetline name cardname taskname uberschrift schlagzeile titel titre titular titulo titolo",
    "priority": "priority prio pri importance weight newsvalue score "
    "prioritat priorite prioridad prioridade priorita",
    "words": "words wordcount numberofwords noofwords numwords nwords lengthinwords wc length "
    "worter mots palabras palavras parole len lange umfang longueur extension lunghezza",
    "body": "body bodytext text storytext fulltext copy content texte texto testo postcontent "
    "articletext",
    "arrives": "arrives arrival arrivaltime arrivesat arrived arrive filed filedat received "
    f"published publishedat pubdate timefiled filingtime timein timestamp datetime time {DUE} "
    "ankunft uhrzeit zeit heure hora abgabe",
    "date": "date arrivaldate datum fecha duedate datedue",
    "embargo": "embargo embargoed embargoeduntil embargountil embargotime holduntil notbefore "
    "sperrfrist",
    "withdrawn": "withdrawn withdrawnat withdrawal withdraw killed spiked pulled retracted",
    "must_run": "mustrun must required mandatory compulsory",
    "kind": "kind type storytype posttype",
    "versions": "versions version shapes shape sizes size dimensions",
    "pin": "pin pinned pinnedat",
}
SYNONYMS = _ESSENTIAL | {
    "summary": "idea pitch topic subject storydescription description summary angle assignment "
    "carddescription storypitch storytopic articletopic articleidea item thema sujet tema",
    "section": "section desk category categories department dept ressort rubrik rubrique seccion "
    "whichsection editoria secao sezione",
    "byline": "byline bylines author authors writer writers reporter reporters by writtenby "
    "authorname writername reportername journalist assignedto assignee autor autorin auteur autore "
    "staffwriter contributor yourname",
    "picture": "picture photo image art pic photograph artwork picturefile photofile imagefile "
    "featuredimage imageurl photourl visual visuals bild foto imagen imagem immagine",
    "caption": "caption cutline photocaption picturecaption imagecaption bildunterschrift "
    "bildtext legende piedefoto legenda didascalia",
    "credit": "credit photocredit picturecredit imagecredit artcredit photographer photoby photog "
    "fotograf bildnachweis credito",
    "page": "page pg pageno pagenumber placement play slot seite pagina",
    "file": "file filename storyfile bodyfile textfile document doc path link datei fichier",
    "status": "status storystatus state stage progress workflow decision copystatus editstatus "
    "printstatus poststatus articlestatus draftstatus listname sectioncolumn "
    "stand statut estado stato",
    "held": "hold held onhold kill spike dropped cancelled canceled dead webonly onlineonly "
    "donotrun donotprint archived",
    "runs": "run runs running print inprint forprint include use publish platform printweb "
    "webprint printorweb rundate approved",
    "notes": "notes note comments comment remarks editornotes editorsnotes",
}
GATES = ("status", "held", "runs", "notes")  # each such column is heeded, and not just the best
_FIELDS = {
    name: (field, rank)
    for field, names in SYNONYMS.items()
    for rank, name in enumerate(names.split())
}
_ENOUGH = {"headline", "words", "body", "versions"}  # any one of them makes a story
_PERSON = re.compile(r"(?:[^\W\d_a-z][\w.'’-]*,? ?|(?:van|von|de|der|da|and|&) ){1,5}+")
_Test = Callable[[list[str]], bool]


def _are_marks(texts: list[str]) -> bool:
    return all(count_words(t[:200]) <= 3 and t[-1] not in ".>。" and "/" not in t for t in texts)


def _are_lengths(texts: list[str]) -> bool:
    return 2 * sum(
        bool(re.fullmatch(r"~?\d[\d,.]*(-\d{3,})? ?[^\d:]*", t[:40]))
        and not re.search(r"(?i)[ap]\.?m\b", t)
        for t in texts
    ) > len(texts)


def _name_stories(texts: list[str]) -> bool:
    return any(map(names_story, texts))


def _are_bodies(texts: list[str]) -> bool:
    return 2 * sum(len(text) > 300 or names_story(text) for text in texts) > len(texts)


def _are_not_shapes(texts: list[str]) -> bool:
    return not any(re.search(r"\d ?[x×*] ?\d", text, re.IGNORECASE) for text in texts)


# Names that mean several things. The first test that a column's cells pass gives its field.
_BY_CONTENT: list[tuple[str, _Test, str | None]] = [
    ("copy content text story article", _name_stories, "body"),
    ("copy content text", _are_marks, "status"),
    ("story article", _are_bodies, "body"),
    ("size", _are_not_shapes, "words"),
    ("by", lambda texts: not any(_PERSON.fullmatch(text[:100]) for text in texts), None),
    ("version", _are_not_shapes, None),
    (
        "filed received published arrived copyin",
        lambda texts: not re.search(r"\d|noon|midnight", " ".join(texts).lower()),
        "status",
    ),
    (SYNONYMS["picture"], lambda texts: not any(map(names_picture, texts)), None),
    (SYNONYMS["file"], lambda texts: not _name_stories(texts), None),
]


def key(name: str) -> str:
    """Keep only the letters, without accents or a remark: "Must run? (y/n)" is mustrun."""
    whole = _letters(name)
    return whole if whole in _FIELDS else _letters(re.sub(r"[(\[].*[)\]]", "", name[:100]))


def _letters(name: str) -> str:
    return phrase(name[:100]).replace(" ", "")


@lru_cache(maxsize=4096)
def field_of(name: str) -> tuple[str, int] | None:
    """Look a name up. The number is its rank among the names of that field."""
    found, unit = _FIELDS.get(key(name)), unit_in(name)
    if found is None and (words := unit_words(name)) and words not in (["in"], ["w"], ["line"]):
        known = (word in UNITS or word in ("length", "size", "depth") for word in words)
        found = ("words", len(_FIELDS)) if all(known) and words != ["depth"] else None
    if found and found[0] == "words" and unit not in (None, "words"):
        return None if unit == "other" else ("words", len(_FIELDS))
    return found


def header_strength(row: Row) -> int:
    """Weigh the fields that `row` names, if they are enough for a story."""
    names = [as_text(cell)[:100] for cell in row.cells]
    fields = {found[0] for name in names if (found := field_of(name))}
    named = len(fields) > 1 and ("slug" in map(key, names) or fields & {"summary", "file"})
    if fields & _ENOUGH or named:
        return sum(10 if field in _ESSENTIAL else 1 for field in fields)
    return 0


def letter(index: int) -> str:
    """Return a column's name in a spreadsheet: A for 0, and AA for 26."""
    before, last = divmod(index, 26)
    return (letter(before - 1) if before else "") + chr(ord("A") + last)


def _candidates(names: list[str], texts: dict[int, list[str]]) -> list[tuple[str, int]]:
    """Return the field that each column could be, with its index: the best claims first."""
    claims = {index: found for index, name in enumerate(names) if (found := field_of(name[:100]))}
    fields = {field for index, (field, _) in claims.items() if key(names[index]) != "name"}
    titled = fields & {"headline", "summary"} or "slug" in map(key, names)
    for index in [index for index in claims if index in texts]:
        name = key(names[index])
        if name == "name" and titled and "byline" not in fields:
            if all(_PERSON.fullmatch(text[:100]) for text in texts[index]):
                claims[index] = ("byline", 0)
            continue
        for among, test, field in _BY_CONTENT:
            if name in among.split() and test(texts[index]):
                _, rank = claims.pop(index)
                claims |= {index: (field, rank + 100)} if field else {}
                break
    for index, name in enumerate(names):
        if key(name) in PLAN and _are_lengths(texts.get(index, [])):
            claims[index] = ("words", len(_FIELDS) + 1)
    order = sorted(claims, key=lambda index: (index not in texts, claims[index][1], index))
    return [(claims[index][0], index) for index in order]


def fields_of(header: Row, rows: list[Row], remarks: Remarks) -> dict[int, str]:
    """Map columns to their fields, and note every column that is renamed or ignored."""
    names = [as_text(cell) for cell in header.cells]
    texts: dict[int, list[str]] = {}
    for row in rows:
        for index, cell in enumerate(row.cells):
            if cell != "":
                texts.setdefault(index, []).append(as_text(cell))
    fields: dict[int, str] = {}
    columns: dict[str, int] = {}
    for field, index in _candidates(names, texts):
        taken = columns.setdefault(field, index)
        if taken == index or field in GATES:
            fields[index] = field
        elif field in _ESSENTIAL and _letters(names[taken]) == _letters(names[index]):
            first, second = sorted((taken, index))
            raise InputError(
                f"row {header.number}: columns {letter(first)} and {letter(second)} are both "
                f"called {check.shown(names[second])}"
            )
        elif field == "withdrawn":
            fields[index] = "held"
        elif field == "words" and index in texts:
            fields[index] = "second length"
    for index, name in enumerate(names):
        if index not in fields and name:
            close = get_close_matches(key(name), _ESSENTIAL.keys() - columns.keys(), 1, 0.7)
            hint = f" (did you mean {close[0]}?)" if close and not field_of(name[:100]) else ""
            remarks.note(f"the column {check.shown(name)} is ignored{hint}")
        elif index not in fields and index in texts:
            remarks.note(f"column {letter(index)} has no name, and is ignored")
        elif index in fields and (use := _use(name, fields[index])):
            remarks.note(f"the column {check.shown(name)} {use}")
    return dict(sorted(fields.items()))


def _use(name: str, field: str) -> str:
    if field in GATES:
        return "is read only for stories that are not to run"
    if field == "words" and unit_in(name) != "words":
        return "is read as the length"
    uses = {
        "second length": "is read as a second length",
        "summary": "stands in for a missing headline",
        "page": "is read as the page, which also stands in for a missing priority",
    }
    return uses.get(field, "" if _letters(name) == _letters(field) else f"is read as {field}")
