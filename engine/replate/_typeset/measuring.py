"""Which stories are measured, and about how much room a story takes."""

from collections.abc import Sequence
from functools import lru_cache

from replate._model import (
    Article,
    Page,
    by_priority,
    count_words,
    is_derived,
    is_listed,
    is_story,
    style_of,
)

# The share of a front page that a story's text may take, if others want the room.
LEAD_ROOM, ROOM = 0.3, 0.2
_NEARLY_ALL = 0.9  # of the stated length; a shorter body is only an opening
_CHARACTERS_A_LINE = 36
_FEWEST_WEIGHED, _MOST_WEIGHED, _FILLERS = 32, 150, 8
_PAGES_WEIGHED = 2.5

_words = lru_cache(maxsize=2048)(count_words)


def cells_for(lines: float, page: Page, *, pictured: bool = False) -> float:
    """Estimate the cells of a story with so many lines, its headline, and a small picture."""
    return 1.1 * lines + 9 + (0.055 * page.area + 5 if pictured else 0)


def guessed_cells(story: Article, page: Page) -> float:
    """Estimate the cells of a story that has not been measured."""
    return cells_for(len(story.body) / _CHARACTERS_A_LINE, page)


def has_full_text(article: Article, page: Page) -> bool:
    """Say whether a story's size is for the typesetter to find."""
    if not is_story(article) or not article.body or is_listed(article):
        return False
    if not is_derived(article, page) or not style_of(page):
        return False
    return _words(article.body) >= max(_NEARLY_ALL * (article.words or 0), 1)


def is_measurable(article: Article, page: Page) -> bool:
    """Say whether it is a story with its full text, or furniture that is a picture."""
    is_picture = article.picture and article.picture.source and not is_story(article)
    return bool(is_picture) or has_full_text(article, page)


def contenders(stories: Sequence[Article], page: Page) -> list[Article]:
    """Return the stories worth measuring: the best, for two pages or so, and some short ones."""
    ranked, chosen, cells = by_priority(stories), list[Article](), 0.0
    for story in ranked[:_MOST_WEIGHED]:
        if len(chosen) >= _FEWEST_WEIGHED and cells >= _PAGES_WEIGHED * page.area:
            break
        chosen.append(story)
        cells += min(guessed_cells(story, page), ROOM * page.area)
    rest = ranked[len(chosen) :]
    shortest = sorted(rest[:_MOST_WEIGHED], key=lambda story: len(story.body))[:_FILLERS]
    ids = {story.id for story in (*chosen, *shortest)}
    return [story for story in stories if story.id in ids or story.must_run]
