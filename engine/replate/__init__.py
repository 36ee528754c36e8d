"""Newspaper page layout by simulated annealing.

The names in `__all__` are the whole public interface. Each is loaded at its first use, so that
importing the package does not wait for the compiler.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from replate._adder import Selection, select
    from replate._analysis import (
        Analysis,
        Autocorrelation,
        Equilibrium,
        Estimate,
        Minimum,
        analyse,
        autocorrelation,
        estimate,
    )
    from replate._annealer import (
        Annealer,
        Outcome,
        Proposal,
        Restarts,
        Rung,
        Step,
        Tempering,
        anneal,
    )
    from replate._edition import solve
    from replate._model import (
        Article,
        Box,
        Desk,
        Edition,
        InputError,
        NoLegalPage,
        Page,
        PagePlan,
        Picture,
        Pin,
        Placement,
        Policy,
        Problem,
        Update,
        Version,
        Weights,
        Wire,
    )
    from replate._newspaper import Newspaper, changed_pages, open_paper, save_paper, write_pdf
    from replate._newsroom import Event, Fate, Measures, Newsroom, Plate, Printed, newsroom
    from replate._player import Player, play
    from replate._printing import make_paper
    from replate._readers import read, read_layouts
    from replate._scenarios import scenario
    from replate._solver import Change, Fitted, Progress, Solution, copyfit
    from replate._writers import write_layout

_HOMES = {
    "_adder": "Selection select",
    "_analysis": "Analysis Autocorrelation Equilibrium Estimate Minimum analyse autocorrelation "
    "estimate",
    "_annealer": "Annealer Outcome Proposal Restarts Rung Step Tempering anneal",
    "_edition": "solve",
    "_model": "Article Box Desk Edition InputError NoLegalPage Page PagePlan Picture Pin "
    "Placement Policy Problem Update Version Weights Wire",
    "_newspaper": "Newspaper changed_pages open_paper save_paper write_pdf",
    "_newsroom": "Event Fate Measures Newsroom Plate Printed newsroom",
    "_player": "Player play",
    "_printing": "make_paper",
    "_readers": "read read_layouts",
    "_scenarios": "scenario",
    "_solver": "Change Fitted Progress Solution copyfit",
    "_writers": "write_layout",
}

__all__ = [
    "Analysis",
    "Annealer",
    "Article",
    "Autocorrelation",
    "Box",
    "Change",
    "Desk",
    "Edition",
    "Equilibrium",
    "Estimate",
    "Event",
    "Fate",
    "Fitted",
    "InputError",
    "Measures",
    "Minimum",
    "Newspaper",
    "Newsroom",
    "NoLegalPage",
    "Outcome",
    "Page",
    "PagePlan",
    "Picture",
    "Pin",
    "Placement",
    "Plate",
    "Player",
    "Policy",
    "Printed",
    "Problem",
    "Progress",
    "Proposal",
    "Restarts",
    "Rung",
    "Selection",
    "Solution",
    "Step",
    "Tempering",
    "Update",
    "Version",
    "Weights",
    "Wire",
    "analyse",
    "anneal",
    "autocorrelation",
    "changed_pages",
    "copyfit",
    "estimate",
    "make_paper",
    "newsroom",
    "open_paper",
    "play",
    "read",
    "read_layouts",
    "save_paper",
    "scenario",
    "select",
    "solve",
    "write_layout",
    "write_pdf",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names.split():
                return getattr(import_module(f"replate.{home}"), name)
        raise AttributeError(f"module 'replate' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
