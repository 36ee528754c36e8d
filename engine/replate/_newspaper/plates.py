"""Finishes a layout that a search or a newsroom has made, so that it becomes a paper."""

from collections.abc import Sequence
from dataclasses import replace

from replate._model import (
    Article,
    InputError,
    Layout,
    Placement,
    Problem,
    Variant,
    Version,
    by_page,
    by_priority,
    is_derived,
    is_listed,
    is_masthead,
    is_story,
    named,
    named_masthead,
    on_page,
    overlap,
    place,
    style_of,
    with_versions,
)
from replate._newspaper.assembly import assemble
from replate._newspaper.newspaper import Newspaper, loss_notes, with_contents
from replate._typeset import Compositor, Role, finish, jump_after, setting_of

NOT_SELECTED = "it was not selected for this edition"


def can_go_to_press(layout: Layout, articles: Sequence[Article]) -> bool:
    """Say whether a layout is legal, and has stories, which are all typeset and all go on."""
    known = {article.id: is_story(article) for article in articles}
    boxes = [box for box in layout if known.get(box.id, True)]
    settings = {(box.id, box.part): found for box in boxes if (found := setting_of(box))}
    if not boxes or len(settings) < len(boxes) or any(box.id not in known for box in boxes):
        return False
    jumps = {(box.id, j.part, j.line) for box in boxes if (j := jump_after(box))}
    rests = {(*key, each.galley.resumes) for key, each in settings.items() if key[1]}
    return jumps == rests and not overlap(layout)


def newspaper_of(
    problem: Problem, layout: Layout, articles: Sequence[Article] = (), edition: str = ""
) -> Newspaper:
    """Bring each page flush. Every story keeps its page, its columns and its neighbours.

    The layout's own `articles` stand in for the problem's, whose text may have changed since.
    """
    page, style = problem.page, style_of(problem.page)
    texts = {article.id: article for article in (*problem.articles, *articles)}
    if not style or not can_go_to_press(layout, list(texts.values())):
        plain = [texts[box.id] for box in layout if is_story(texts[box.id]) and not setting_of(box)]
        why = f"{named(plain)} lack their full text" if plain else "it has overlap, or no story"
        raise InputError(f"this paper cannot be printed as it stands: {why}")
    compositor = Compositor(page, style, 1, final=True)

    def typeset(box: Placement) -> Placement:
        if setting_of(box):
            return box
        # The screen draws furniture itself.
        size = Version(box.columns, box.rows)
        plain = replace(named_masthead(texts[box.id], problem), versions=(size,), pin=None)
        furniture = compositor.sized(plain, Role(page.area, page.area))
        assert furniture
        made = on_page(place(box.id, furniture.versions[0], box.column, box.row), box.page)
        if not setting_of(made):
            raise InputError(f"{named([plain])} has a character that no font here can set")
        return made

    pages = []
    pinned = {id for id, article in texts.items() if article.pin or is_masthead(article)}
    for number, boxes in enumerate(by_page(layout, len(problem.pages)), 1):
        parts = {box.id: box.part for box in boxes}
        made = finish(tuple(map(typeset, boxes)), page, pinned=pinned, held=parts)
        assert made
        starts = by_priority(a for id, a in texts.items() if parts.get(id) == 0 and is_story(a))
        boxes = tuple(on_page(box, number, parts[box.id]) for box in made.layout)
        pages.append((boxes, starts[0].id if starts else None))
    paper = assemble(_as_printed(problem, articles), style, pages, edition)
    placed = {box.id for box in layout}
    left_out = {a.id: NOT_SELECTED for a in paper.problem.articles if a.id not in placed}
    paper = with_contents(replace(paper, left_out=left_out), fixed=True)
    return replace(paper, notes=loss_notes(paper, lambda _: "that version was selected"))


def _as_printed(problem: Problem, articles: Sequence[Article]) -> Problem:
    """Give the problem these articles' texts, but not the sizes that they were typeset in."""
    found = {article.id: article for article in problem.articles}
    for new in (*problem.articles, *articles):
        old = found.get(new.id) or replace(new, pin=None, page=None, must_run=False)
        sizes = tuple(dict.fromkeys(Version(v.columns, v.rows) for v in old.versions))
        is_typeset = (
            is_story(old)
            and not is_listed(old)
            and any(isinstance(v, Variant) for v in old.versions)
        )
        flows = is_typeset or is_derived(old, problem.page)
        plain = replace(
            new, versions=() if flows else sizes, pin=old.pin, page=old.page, must_run=old.must_run
        )
        found[new.id] = with_versions(plain, problem.page)
    return replace(problem, articles=tuple(found.values()), updates=())
