"""Invented copy and photos, and what poppler finds in a PDF."""

import html
import io
import random
import re
import subprocess
from typing import NamedTuple

from PIL import Image

from replate import Article, Picture, Placement, scenario
from replate._newspaper import drawing_of
from replate._typeset import pdf_of as drawn

VOCABULARY = sorted(set(re.findall(r"\b[a-z]+\b", " ".join(a.body for a in scenario().articles))))


def prose(rng, words):
    """Return about so many words, in sentences and paragraphs."""
    paragraphs, count = [], 0
    while count < words:
        sentences = []
        for _ in range(rng.randint(1, 3)):
            drawn = [
                rng.choice(VOCABULARY if rng.random() < 0.6 else ["the", "of", "and", "to", "a"])
                for _ in range(rng.randint(5, 18))
            ]
            sentences.append(" ".join(drawn).capitalize() + " today.")
            count += len(drawn) + 1
        paragraphs.append(" ".join(sentences))
    return "\n".join(paragraphs)


def photo(width, height, format="JPEG", **options):
    """A red square, a third of the shorter side wide, in the middle of a blue field."""
    image, side = Image.new("RGB", (width, height), "blue"), min(width, height) // 3
    left, top = (width - side) // 2, (height - side) // 2
    image.paste("red", (left, top, left + side, top + side))
    file = io.BytesIO()
    image.save(file, format, **options)
    return file.getvalue()


def stories(seed, count, longest=600, pictured=0.4):
    rng, made = random.Random(seed), []
    for number in range(count):
        size = rng.choice([(1500, 1000), (1000, 1400), (1200, 1200), (2000, 900)])
        caption = prose(rng, 1).partition(".")[0]
        picture = Picture(f"{number}.jpg", caption=caption, credit="Staff", source=photo(*size))
        made.append(
            Article(
                f"s{number}",
                rng.randint(1, 9),
                headline=" ".join(rng.choices(VOCABULARY, k=rng.randint(3, 9))).capitalize(),
                body=prose(rng, rng.randint(40, longest)),
                byline=rng.choice(["", "Staff reporter"]),
                picture=picture if rng.random() < pictured else None,
            )
        )
    return made


def write_folder(folder, articles):
    """Write stories as an editor keeps them: a text file each, and a photo beside it."""
    folder.mkdir(exist_ok=True)
    for each in articles:
        fields = f"Priority: {each.priority:g}\n" + f"Section: {each.section}\n" * bool(
            each.section
        )
        (folder / f"{each.id}.txt").write_text(f"{each.headline}\n{fields}\n{each.body}", "utf-8")
        if each.picture:
            (folder / f"{each.id}.jpg").write_bytes(each.picture.source)


def pdf_of(paper, *only):
    return drawn(drawing_of(paper, only or None))


def poppler(tool, pdf, *options, out=("-",)):
    return subprocess.run(
        [tool, *options, "-", *out], input=pdf, capture_output=True, check=True
    ).stdout


def squeezed(text):
    """Without what setting may change: spaces, hyphens and the curl of quotes."""
    return re.sub(r"[\s\u202a-\u202e-]", "", text).translate(str.maketrans("‘’“”„", '\'\'"""'))


def text_of(pdf):
    """The text in the order in which it was written to the file."""
    return poppler("pdftotext", pdf, "-raw").decode()


class Word(NamedTuple):
    left: float
    top: float
    right: float
    foot: float
    text: str


def words_of(pdf):
    """Each word with the part of its box that has ink in any word: the middle third."""
    found = re.findall(
        r'<word xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)</word>',
        poppler("pdftotext", pdf, "-bbox").decode(),
    )
    words = []
    for *box, text in found:
        left, top, right, foot = map(float, box)
        words.append(
            Word(
                left,
                top + 0.4 * (foot - top),
                right,
                foot - 0.25 * (foot - top),
                html.unescape(text),
            )
        )
    return words


def rendered(pdf, resolution=72):
    return Image.open(io.BytesIO(poppler("pdftoppm", pdf, "-r", str(resolution), out=())))


def frame_of(box, paper):
    """Where a box lies on the sheet, worked out from the sheet's size alone."""
    page, pitch = paper.page, paper.leg + paper.gutter
    left = (paper.width - page.columns * pitch + paper.gutter) / 2 + box.column * pitch
    top = (paper.height - page.rows * paper.leading) / 2 + box.row * paper.leading
    return left, top, left + box.columns * pitch - paper.gutter, top + box.rows * paper.leading


def ragged(pdf, paper):
    """The most lines by which the ink of any column ends short of the grid's foot."""
    image, most = rendered(pdf).convert("L").point(lambda grey: 255 * (grey < 200)), 0
    for column in range(paper.page.columns):
        left, _, right, foot = frame_of(Placement("", column, 0, 1, paper.page.rows), paper)
        ink = image.crop((round(left), 0, round(right), round(foot))).getbbox()
        most = max(most, int((foot - ink[3]) / paper.leading))
    return most
