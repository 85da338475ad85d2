"""Static design (section 4 of the paper): the models, solving them, and an independent checker."""

from ._solving.designer import design
from ._solving.protection import maximize_protection
from .checker import check, recount
from .infeasibility import overloaded_cut
from .result import Design

__all__ = ["Design", "check", "design", "maximize_protection", "overloaded_cut", "recount"]
