"""Shares pages out among the sections, where the input has not."""

import math
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import accumulate, groupby

from replate._model import Article, by_priority, is_story

_THIN = 0.5  # of a page: a section that is kept with others like it
# Of a page: the end of a section that is squeezed back, and one that is stretched to the foot.
_SQUEEZED, _STRETCHED = 0.12, 0.8


def section_order(
    articles: Sequence[Article], needs: Mapping[str, float], area: int
) -> dict[str, int]:
    """Give each section its turn. Thin ones share one: with stories of no section, or the last.

    An input that is grouped by section has its own order. Otherwise the best news is first.
    """
    stories = [article for article in articles if is_story(article) and article.id in needs]
    counts, cells = Counter(story.section for story in stories), defaultdict[str, float](float)
    for story in stories:
        cells[story.section] += needs[story.id]
    names = list(counts)
    if sum(1 for _ in groupby(story.section for story in stories)) > len(names):
        best = {story.section: story.priority for story in reversed(by_priority(stories))}
        names.sort(key=lambda name: (-best[name], -counts[name], name))
    shared = 0 if "" in counts else len(names) + 1
    return {
        name: turn if name and cells[name] >= _THIN * area else shared
        for turn, name in enumerate(names, 1)
    }


def section_spans(
    sizes: Mapping[int, float], shares: Sequence[float], *, tight: bool
) -> dict[int, range]:
    """Lay the sections' `sizes` end to end, in turn, over pages that take these `shares`.

    Return each one's pages, counted from 0. Unless room is `tight`, a section that nearly fills
    its last page has that to itself.
    """
    edges, last = list(accumulate(shares, initial=0.0)), len(shares) - 1
    scale = edges[-1] / (sum(sizes.values()) or 1)
    spans, start, filled = {}, 0.0, 0.0
    for turn in sorted(sizes):
        filled += sizes[turn] * scale
        page = min(bisect_right(edges, filled) - 1, last)
        part = (filled - edges[page]) / (shares[page] or 1)
        end = page + part
        if part <= _SQUEEZED and page - start >= _THIN:
            end = page
        elif part >= _STRETCHED and not tight:
            end = page + 1
        first = min(math.floor(start), last)
        spans[turn], start = (
            range(first, min(max(math.ceil(end), first + 1), last + 1)),
            max(end, start),
        )
    return spans
