"""Makes the README's pictures of the built-in evening: cooling after a late story, and in print."""

import io
from pathlib import Path
from unittest.mock import patch

from PIL import Image

import replate
from browser.chromium import launched
from browser.visits import visiting
from printed import pdf_of, rendered
from replate import make_paper
from replate_server.rooms import Room
from replate_server.views import ViewContext
from replate_server.views.newsroom import NewsroomView
from serving import served

DOCS = Path(__file__).parents[2] / "docs"
CONTEXT = ViewContext(replate.scenario("evening"), 0)
COPY_DEADLINE = CONTEXT.problem.editions[0].copy_deadline
STILLS = 20
EACH, LAST = 350, 3_000  # milliseconds; red must not flash more than three times a second


def telling_steps():
    """Count the steps to some moments of the re-selection that fits the big story in."""
    view, frames = NewsroomView(CONTEXT, {}), []
    while not view.done:
        view.step()
        frames.append(view.frame())
    late = [frame for frame in frames if COPY_DEADLINE + 15 < frame.time < COPY_DEADLINE + 30]
    number = max(late, key=lambda frame: frame.overlap).reselection
    hot = [n for n, f in enumerate(frames, 1) if (f.reselection, f.phase) == (number, "anneal")]
    end = next(n for n, f in enumerate(frames, 1) if n > hot[-1] and f.phase == "idle")
    return [*(hot[int(len(hot) * (n / STILLS) ** 1.5)] for n in range(STILLS)), end]


def cooling():
    steps, taken, wanted = telling_steps(), 0, 0

    def advance(view, seconds, speed, effort):
        """Hurry through the early evening, and give the charts every report of the rest."""
        nonlocal taken
        for _ in range(20 if view.frame().time < COPY_DEADLINE - 60 else 1):
            if taken < wanted:
                view.step()
                taken += 1

    with (
        patch.object(NewsroomView, "advance", advance),
        served(Room(CONTEXT, view="newsroom", scenario="evening")) as server,
        launched() as browser,
        visiting(browser, server.url, color_scheme="light") as page,
    ):
        for wanted in steps:
            while taken < wanted:
                page.wait_for_timeout(100)
            page.wait_for_timeout(1_200)  # for the boxes to arrive
            yield Image.open(io.BytesIO(page.screenshot()))


def main():
    page = rendered(pdf_of(make_paper(CONTEXT.problem, pages=1)), 66)
    page.quantize(128).save(DOCS / "page.png", optimize=True)
    first, *rest = cooling()
    lengths = [EACH] * len(rest) + [LAST]
    file = DOCS / "cooling.webp"
    first.save(file, save_all=True, append_images=rest, duration=lengths, loop=0, quality=60)
    print(f"Wrote {file.name}, {file.stat().st_size // 1000} kB.")


if __name__ == "__main__":
    main()
