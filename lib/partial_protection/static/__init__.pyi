from . import constraints as constraints
from . import paper_model as paper_model
from . import problem as problem
from . import protection_model as protection_model
from . import tight_model as tight_model
from ._solving.designer import design
from ._solving.protection import maximize_protection
from .checker import check, recount
from .infeasibility import overloaded_cut
from .result import Design

__all__ = ["Design", "check", "design", "maximize_protection", "overloaded_cut", "recount"]
