"""Partial protection in groomed optical WDM mesh networks: static design and dynamic simulation."""

from . import paper
from .dynamic import Decision, Simulation, algorithm_1, random_trace, replay, simulate, sweep
from .errors import Infeasible, InputError, InputWarning, OutOfTime
from .routes import candidate_routes

__all__ = [
    "Infeasible",
    "InputError",
    "InputWarning",
    "OutOfTime",
    "candidate_routes",
    "paper",
]
