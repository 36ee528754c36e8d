"""An evening as the browser is told of it."""

import re
from collections.abc import Iterable
from functools import partial

import msgspec
from msgspec import structs

from replate import Article, Problem, Progress
from replate._model import PAGES, Layout, clock, overlap, style_of, worth_of
from replate._newsroom import (
    EditionStatus,
    LiveNewsroom,
    NewsroomSnapshot,
    ReselectionStatus,
    StoryStatus,
    figures,
)
from replate._typeset import has_full_text
from replate_server.assets import Proof, proof_for
from replate_server.protocol import ArticleInfo
from replate_server.protocol.newsroom import (
    EditionInfo,
    Figure,
    NewsroomFrame,
    NewsroomPhase,
    NewsroomState,
    PlateInfo,
    PolicyInfo,
)

Proofs = dict[tuple[str, float], Proof | None]  # by edition and time

_LATEST_EVENTS = 40
_LONGEST_BODY = 1_500


def frame_of(evening: LiveNewsroom, *, skipping: bool) -> NewsroomFrame:
    """A re-selection that the view is `skipping` leaves the page at rest."""
    run, report = evening.reselection, evening.report
    layout, progress, priority = evening.layout, 1.0 if run else 0.0, evening.priority
    phase: NewsroomPhase = "idle"
    page = evening.focus
    if run and run.status == "running" and skipping:
        layout = run.before
    if run and run.status == "running" and report is run.reports[-1] and not skipping:
        phase = "anneal" if report.phase == "anneal" else "select"
        phase = "chosen" if phase == "select" and report.selected is not None else phase
        total = run.preview.total if run.preview else run.policy.rounds * run.hands
        layout, progress = report.layout, min(report.work / max(total, 1), 1.0)
        if page and report.pages:
            page = report.pages[0]
        layout = _on(page, layout)
        texts = {article.id: article for article in run.in_hand.articles}
        priority = sum(
            texts[box.id].priority * worth_of(box, texts[box.id])
            for box in layout
            if box.id in texts
        )
    return NewsroomFrame(
        layout=_on(page, layout),
        round=evening.rounds,
        temperature=report.temperature if report else 0.0,
        energy=report.energy if report else 0.0,
        time=evening.time,
        phase=phase,
        reselection=run.number if run else 0,
        work=report.work if report else 0,
        progress=progress,
        digits=report.digits if report else (),
        overlap=0 if phase == "idle" else overlap(layout),
        priority=priority,
        page=page,
    )


def _on(page: int | None, layout: Layout) -> Layout:
    return layout if page is None else tuple(box for box in layout if box.page == page)


def true_aspect(problem: Problem) -> float | None:
    """A page has its true shape if it is a preset, or if some story will be typeset."""
    page, paper = problem.page, style_of(problem.page)
    is_real = page in PAGES.values() or any(has_full_text(a, page) for a in problem.articles)
    return paper.aspect if paper and is_real else None


def state_of(evening: LiveNewsroom, aspect: float | None, proofs: Proofs) -> NewsroomState:
    """New plates add to `proofs`, which the caller keeps."""
    now, problem, measures = evening.snapshot(), evening.problem, evening.measured
    first = max(len(evening.events) - _LATEST_EVENTS, 0)
    return NewsroomState(
        starts=now.starts,
        ends=evening.ends,
        date=problem.date.isoformat() if problem.date else None,
        stories={id: _typeset(story) for id, story in now.stories.items()},
        arrived=now.arrived,
        articles=_changed(evening, now.texts.values()),
        desk=now.desk,
        editions={
            str(n): _edition(evening, status, proofs) for n, status in enumerate(now.editions)
        },
        next=now.next,
        reselection=now.reselection,
        events={str(n): event for n, event in enumerate(evening.events[first:], first)},
        caption=_caption(now, evening.report),
        policy=msgspec.convert(evening.policy, PolicyInfo, from_attributes=True),
        ended=evening.done,
        figures=[Figure(*figure) for figure in figures(measures)] if measures else None,
        aspect=aspect,
        paper=now.paper,
    )


def _changed(evening: LiveNewsroom, articles: Iterable[Article]) -> dict[str, ArticleInfo]:
    """Describe those of `articles` that are not the problem's own."""
    originals, changed = evening.problem.articles, {}
    for article in articles:
        index = evening.index_of(article.id) or 0
        if index >= len(originals) or originals[index] is not article:
            changed[article.id] = ArticleInfo.of(article, index, _LONGEST_BODY, article.id)
    return changed


def _edition(evening: LiveNewsroom, status: EditionStatus, proofs: Proofs) -> EditionInfo:
    plates, name = [], status.edition.name
    for p in status.plates:
        if (name, p.time) not in proofs:
            proofs[name, p.time] = proof_for(evening.problem, p, name)
        key = proof.key if (proof := proofs[name, p.time]) else None
        plates.append(
            PlateInfo(p.time, p.cause, p.layout, p.priority, _changed(evening, p.articles), key)
        )
    deadlines = status.edition.copy_deadline, status.edition.press_deadline
    return EditionInfo(status.edition.name, *deadlines, status.stage, status.run_ends, plates)


def _caption(now: NewsroomSnapshot, report: Progress | None) -> str:
    name, stage, run = now.in_hand.edition.name, now.in_hand.stage, now.reselection
    if stage == "done":
        return "The press has stopped for the night."
    if stage == "replating":
        return f"The press stands still until {clock(now.stopped_until)}, for a new plate."
    if run and run.status == "running":
        told = _working(run, annealing=report is not None and report.phase == "anneal")
        return f"Page {report.pages[0]}: {told}" if now.paper and report and report.pages else told
    if stage == "printing":
        return f"{name} is on the press. Only urgent news can stop it."
    if stage == "closed":
        return f"{name} has closed. Only urgent stories get in now."
    return f"The {'paper' if now.paper else 'page'} is set, and waiting for news."


def _working(run: ReselectionStatus, *, annealing: bool) -> str:
    start = "The page is reheated" if run.warm else "The page starts hot"
    if run.selected is None and annealing:
        return f"{start}. Annealing picks the stories too, and turns the digits itself."
    if run.selected is None:
        return "The adder counts through selections of stories that could fill the page."
    if not annealing:
        changes = f"{len(run.came_in):,} in, {len(run.went_out):,} out"
        changes = changes if run.came_in or run.went_out else "the same stories"
        return f"The adder has chosen: {changes}."
    if run.method == "classic":
        return "The chosen boxes start anywhere, and shuffle to lose their overlap."
    return f"{start}, and the chosen stories trade places and shapes as it cools."


def _typeset(story: StoryStatus) -> StoryStatus:
    """Keep a size such as 3 x 25 on one line, with a multiplication sign."""
    sized = partial(re.compile(r"(?<=\d) x (?=\d)").sub, "\u00a0×\u00a0")
    fate = story.fate and structs.replace(story.fate, reason=sized(story.fate.reason))
    return structs.replace(story, reason=sized(story.reason), fate=fate)
