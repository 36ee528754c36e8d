"""Placement by simulated annealing: the classic method, its remedies and its rivals."""

from replate._annealer.many_runs import classic_groups, run_groups
from replate._annealer.methods import RIVALS, Run, start_run
from replate._annealer.moves import KINDS, Moves, mix_of
from replate._annealer.replay import Replay, Script
from replate._annealer.restarts import Restarts
from replate._annealer.run import CLASSIC_ROUNDS, Annealer, anneal
from replate._annealer.schedules import MAX_TEMPERATURE, SCHEDULES, Schedule, plan
from replate._annealer.state import checked_boxes
from replate._annealer.step import Outcome, Proposal, Step, page_of
from replate._annealer.temperatures import HEATS, LOWEST_END, Heat, checked_heat
from replate._annealer.tempering import Rung, Tempering
from replate._annealer.verdict import Verdict, summary

__all__ = [
    "CLASSIC_ROUNDS", "HEATS", "KINDS", "LOWEST_END", "MAX_TEMPERATURE", "RIVALS", "SCHEDULES",
    "Annealer", "Heat", "Moves", "Outcome", "Proposal", "Replay", "Restarts", "Run", "Rung",
    "Schedule", "Script", "Step", "Tempering", "Verdict", "anneal", "checked_boxes", "checked_heat",
    "classic_groups", "mix_of", "page_of", "plan", "run_groups", "start_run", "summary",
]  # fmt: skip
