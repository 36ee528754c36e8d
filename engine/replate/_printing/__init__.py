"""A print run: the maker, with the planning and the finishing that real text needs."""

from replate._printing.copy import copy_of
from replate._printing.print_run import make_paper, print_run

__all__ = ["copy_of", "make_paper", "print_run"]
