"""Many evenings over a grid of settings, with the same arrivals under each."""

from replate._study.plan import Plan, label
from replate._study.rows import Rows
from replate._study.summary import CONFIDENCE, Interval, Summary, summarise
from replate._study.svg_chart import draw_study
from replate._study.workers import MAX_WORKERS, on_cluster, on_cores

__all__ = [
    "CONFIDENCE", "MAX_WORKERS", "Interval", "Plan", "Rows", "Summary", "draw_study", "label",
    "on_cluster", "on_cores", "summarise",
]  # fmt: skip
