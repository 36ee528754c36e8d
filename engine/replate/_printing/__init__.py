"""A print run: the maker, with the planning and the finishing that real text needs."""

from replate._printing.print_run import make_paper, print_run

__all__ = ["make_paper", "print_run"]
