"""The briefs for a paper of one page, on which stories are cut or left out until the rest fit."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate

from replate._edition import Brief, EditionDraft, leads_among
from replate._model import Article, Page, Problem, Variant, by_priority
from replate._printing.copy import Copy, check_printable

_MOST_ON_A_SHORT_PAGE = 60  # articles


def whole_page_briefs(draft: EditionDraft) -> Iterator[Brief]:
    """Yield the brief that runs everything whole, if there can be one."""
    articles = list(draft.articles.values())
    if len(articles) > _MOST_ON_A_SHORT_PAGE:
        return
    lead = leads_among(articles, draft.compositor, front=True)[0]
    whole = draft.compositor.sized_alone(articles, whole=True, lead=lead.id)
    sized = [_with_picture(a) if a.id == lead.id else a for a in whole if a]
    if all(whole) and (brief := draft.brief(1, sized, {}, lead)):
        yield brief._replace(closing=True)


def competing_briefs(draft: EditionDraft, copy: Copy) -> Iterator[Brief]:
    """Yield the briefs in which stories compete: with the adverts sure to run, and then not."""
    articles = list(draft.articles.values())
    while True:  # without some, the lead and so the sizes of headlines may differ
        lead = leads_among(articles, draft.compositor, front=True)[0]
        sized = draft.compositor.sized_alone(articles, lead=lead.id)
        for id in (article.id for article, made in zip(articles, sized, strict=True) if not made):
            copy.barred[id] = "it is too long, and has no paragraph or sentence at which to cut it"
        check_printable(articles := [a for a in articles if a.id not in copy.barred], copy)
        if all(sized):
            break
    typeset = [article for article in sized if article]
    Problem(draft.page, tuple(replace(a, page=None) for a in typeset))  # says what cannot fit
    paid = _with_adverts(typeset, draft.page)
    for cuts, own in enumerate([typeset] if paid == typeset else [paid, typeset]):
        if brief := draft.brief(1, own, {}, lead):
            yield brief._replace(cuts=bool(cuts))


def _with_picture(lead: Article) -> Article:
    """The lead does not give up its picture so that every lesser story can be whole."""
    pictured = tuple(
        v for v in lead.versions if isinstance(v, Variant) and v.look and v.look.picture
    )
    return replace(lead, versions=pictured) if pictured else lead


def _with_adverts(articles: Sequence[Article], page: Page) -> list[Article]:
    """An advert is paid for, and so runs whatever its priority, while half the page is left."""
    adverts = [article for article in by_priority(articles) if article.kind == "advert"]
    areas = accumulate(min(version.area for version in advert.versions) for advert in adverts)
    running = {a.id for a, area in zip(adverts, areas, strict=True) if 2 * area <= page.area}
    return [replace(a, must_run=True) if a.id in running else a for a in articles]
