"""Puts finished pages together as a paper, with the masthead, the running heads and the index."""

import datetime
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from replate._model import (
    ONE_PAGE,
    Article,
    Layout,
    PagePlan,
    Placement,
    Problem,
    Style,
    Version,
    is_masthead,
)
from replate._newspaper.newspaper import Contents, Extent, Frame, Newspaper, PrintedPage
from replate._typeset import (
    JUMP,
    Margins,
    choices_of,
    margin_blocks,
    masthead_block,
    pointers,
    setting_of,
)

_MOST_INDEXED = 6
_MOST_NAMED = 3  # sections, over one page


def assemble(
    problem: Problem,
    style: Style,
    pages: Sequence[tuple[Layout, str | None]],
    edition: str,
    kept: Mapping[Placement, Frame] | None = None,
) -> Newspaper:
    """Return a paper without notes, from each page's typeset boxes and its lead.

    The date, the edition and the problem's note go under the masthead, and over other pages. A box
    that is `kept` has been set before, and is not set again.
    """
    texts = {article.id: article for article in problem.articles}
    settings = [found for layout, _ in pages for box in layout if (found := setting_of(box))]
    language = next((each.galley.language for each in settings if each.design), "en")
    date = _written(problem.date, language) if problem.date else ""
    dateline, made = "   ·   ".join(filter(None, (date, edition, problem.note))), []
    for layout, lead in pages:
        heads = {box.id for box in layout if is_masthead(texts[box.id])}
        frames = [
            _frame(box, dateline) if box.id in heads else (kept or {}).get(box) or _frame(box)
            for box in layout
        ]
        side = -1 if any(frame.block.rtl for frame in frames if frame.id == lead) else 1
        frames.sort(key=lambda frame: (frame.row, side * frame.column))
        # Without a masthead the dateline stands in the margin, so that no note is lost.
        made.append(PrintedPage(tuple(frames), lead, note="" if heads else dateline))
    if len(made) > 1:
        running = " · ".join(filter(None, (problem.title, date, edition, problem.note)))
        plans = (problem.pages + ONE_PAGE * len(made))[: len(made)]
        sections = [_sections(page, plan, texts) for page, plan in zip(made, plans, strict=True)]
        margins = [Margins(n, " · ".join(own), running) for n, own in enumerate(sections, 1)]
        index = _index(made, sections, texts, language)[:_MOST_INDEXED]
        margins[0] = Margins(1 if made[0].note else 0, "", made[0].note, index)
        marks = zip(made, margin_blocks(margins, style), strict=True)
        made = [replace(page, note="", margins=tuple(own)) for page, own in marks]
    return Newspaper(_with_pictures(problem, pages), {}, (), Contents(style, tuple(made)))


def _frame(box: Placement, dateline: str | None = None) -> Frame:
    """A masthead is given the `dateline`."""
    setting, text = setting_of(box), None
    assert setting
    galley = setting.galley
    if design := setting.design:
        stop = design.stop
        ends = None if stop.kind == JUMP or stop == galley.stops[-1] else galley.last_words(stop)
        words = galley.words, stop.words
        text = Extent(galley.start, stop.end, *words, ends, design.white, choices_of(design))
    size = Version(box.columns, box.rows)
    block = setting.block if dateline is None else masthead_block(galley, size, dateline)
    return Frame(box.id, box.part, box.column, box.row, box.columns, box.rows, text, block)


def _with_pictures(problem: Problem, pages: Sequence[tuple[Layout, str | None]]) -> Problem:
    """Give each placed article's picture its content, and let no other name a place on a disk."""
    settings = ((box, setting_of(box)) for layout, _ in pages for box in layout if not box.part)
    data = {box.id: art.data for box, each in settings if each and (art := each.galley.artwork)}
    articles = (
        replace(a, picture=replace(a.picture, source=data.get(a.id))) if a.picture else a
        for a in problem.articles
    )
    return replace(problem, articles=tuple(articles))


def _stories_on(page: PrintedPage, texts: Mapping[str, Article]) -> list[Article]:
    """Return a page's stories: the lead, then the best, and continuations last."""
    frames = sorted(
        (frame for frame in page.frames if frame.text),
        key=lambda f: (f.id != page.lead, bool(f.part), -texts[f.id].priority, f.row),
    )
    return [texts[frame.id] for frame in frames]


def _sections(page: PrintedPage, plan: PagePlan, texts: Mapping[str, Article]) -> list[str]:
    names = [plan.section] if plan.section else [a.section for a in _stories_on(page, texts)]
    counts = Counter(filter(None, names))
    # Of many, such as a feed's tags, one story's own is no name for a page.
    return [name for name in counts if len(counts) <= _MOST_NAMED or counts[name] > 1][:_MOST_NAMED]


def _index(
    pages: Sequence[PrintedPage],
    sections: list[list[str]],
    texts: Mapping[str, Article],
    language: str,
) -> list[tuple[str, int, str]]:
    """Point to where the largest sections open, or else to each page's lead."""
    opens: dict[str, tuple[str, int, str]] = {}
    leads, sizes = [], Counter[str]()
    for number, (page, names) in enumerate(zip(pages[1:], sections[1:], strict=True), 2):
        stories = _stories_on(page, texts)
        leads += [(pointers(language)[2], number, story.headline) for story in stories[:1]]
        for name in names:
            own = [story for story in stories if story.section in (name, "")] or stories
            sizes[name] += len(own)
            opens.setdefault(name, (name, number, own[0].headline if own else ""))
    largest = dict(sizes.most_common(_MOST_INDEXED))
    return [entry for name, entry in opens.items() if name in largest] if len(opens) > 1 else leads


def _written(date: datetime.date, language: str) -> str:
    if language != "en":
        return f"{date.day}.{date.month}.{date.year}"
    return f"{date:%A} {date.day} {date:%B %Y}"
