"""Selection and placement together, with every remedy that the classic method lacks."""

from replate._solver.budget import Budget, budget_of
from replate._solver.copyfitting import Change, Fitted, copyfit
from replate._solver.edition_search import EditionSearch, warm_up_editions
from replate._solver.edition_state import EditionState, Entry
from replate._solver.records import Progress, Solution
from replate._solver.reselection import MOVE_COST, remake
from replate._solver.search import with_masthead
from replate._solver.skyline_packer import skyline
from replate._solver.solver import (
    solve_page,
    warm_up,
    warm_up_adder,
    warm_up_packer,
    warm_up_page_annealer,
)

__all__ = [
    "MOVE_COST", "Budget", "Change", "EditionSearch", "EditionState", "Entry", "Fitted", "Progress",
    "Solution", "budget_of", "copyfit", "remake", "skyline", "solve_page", "warm_up",
    "warm_up_adder", "warm_up_editions", "warm_up_packer", "warm_up_page_annealer", "with_masthead",
]  # fmt: skip
