"""An evening on 16 pages: 130 stories on hand, 40 to come, and two in five with a photo."""

import io
import tempfile
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np
from PIL import Image

from printed import stories
from replate import Edition, PagePlan, Problem
from replate._model import PAGES
from replate._writers import problem_text

SECTIONS = "News", "Business", "Arts", "Sport"
EIGHT = 20 * 60


def grainy_photo(seed, size):
    """Noise at every scale, which compresses about as badly as a photograph does."""
    rng, mixed = np.random.default_rng(seed), Image.new("RGB", size, "grey")
    for step in range(1, 9):
        noise = Image.fromarray(rng.integers(256, size=(2**step, 2**step, 3), dtype=np.uint8))
        mixed = Image.blend(mixed, noise.resize(size, Image.Resampling.BILINEAR), 1 / step)
    file = io.BytesIO()
    mixed.save(file, "JPEG", quality=85)
    return file.getvalue()


@contextmanager
def long_paper():
    """Yield the path of its problem file."""
    with tempfile.TemporaryDirectory() as folder:
        copy = []
        for number, story in enumerate(stories(0, 170)):
            arrives = EIGHT + 4 * (number - 130) if number >= 130 else None
            copy.append(replace(story, section=SECTIONS[number % 4], arrives=arrives))
            if story.picture:
                size = Image.open(io.BytesIO(story.picture.source)).size
                Path(folder, story.picture.file).write_bytes(grainy_photo(number, size))
        plans = [PagePlan(), *(PagePlan(section=SECTIONS[n // 4]) for n in range(1, 16))]
        editions = [Edition("Final", EIGHT + 180, EIGHT + 210)]
        problem = Problem(PAGES["broadsheet"], copy, pages=plans, editions=editions)
        (file := Path(folder, "paper.json")).write_text(
            problem_text(problem, measurable=True), "utf-8"
        )
        yield file
