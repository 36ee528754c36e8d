"""What was chosen for a story's box, in a form that outlasts a change to its text."""

from typing import NamedTuple

from replate._model import Version
from replate._typeset.design import Art, Design, crops, fitting
from replate._typeset.galley import Galley, Stop, ending_at
from replate._typeset.headlines import Headline, headlines
from replate._typeset.standfirst import standfirsts


class Choices(NamedTuple):
    """Sizes are points. A story has a `standfirst` size if it is set across its box."""

    headline_face: str
    headline_size: float
    headline_leading: float
    headline_lines: int
    headline_rows: int
    picture_columns: int
    picture_rows: int
    standfirst: float


def choices_of(design: Design) -> Choices:
    face, size, leading, broken, rows, _ = design.headline
    standfirst = design.standfirst.size if design.standfirst else 0.0
    return Choices(face, size, leading, len(broken.lines), rows, *design.art[:2], standfirst)


def redesigned(
    galley: Galley, choices: Choices, box: Version, stop: Stop, *, retitled: bool
) -> tuple[Design, bool]:
    """Set the text up to `stop` as nearly as possible as was chosen. Say whether `box` holds it.

    A story is `retitled` if the choices were made for another headline.
    """
    headline = _headline(galley, choices, box.columns, retitled)
    arts = crops(galley, choices.picture_columns) or (Art(),)
    art = min(arts, key=lambda art: abs(art.rows - choices.picture_rows))
    if choices.standfirst:
        found = standfirsts(galley, box.columns, headline, art, box.rows)
    else:
        found = fitting(ending_at(galley, stop), box.columns, box.rows, [headline], [art])

    def distance(design: Design) -> float:
        return abs(choices_of(design).standfirst - choices.standfirst)

    if design := min((d for d in found if d.stop == stop), key=distance, default=None):
        return design, True
    return Design(box.columns, box.rows, headline, art, stop, 0, 0), False


def _headline(galley: Galley, choices: Choices, columns: int, retitled: bool) -> Headline:
    face, size, leading, lines, rows, *_ = choices
    if lines and not retitled:
        broken = galley.display[face].balanced(lines)
        return Headline(face, size, leading, broken, rows, 0)
    found = headlines(galley, columns, face, size or 2 * galley.style.text_size)
    return min(found, key=lambda headline: headline.cost + (headline.rows != rows))
