"""Dynamic traffic: Algorithm 1, the event loops that run it, sweeps and their statistics."""

from .intervals import summarize
from .occupancy import Decision
from .policy import algorithm_1, compiled_policy
from .results import Simulation
from .simulation import random_trace, replay, simulate
from .sweeps.grid import sweep
from .sweeps.load_search import load_at_blocking
from .sweeps.saved_runs import load_runs

__all__ = [
    "Decision",
    "Simulation",
    "algorithm_1",
    "compiled_policy",
    "load_at_blocking",
    "load_runs",
    "random_trace",
    "replay",
    "simulate",
    "summarize",
    "sweep",
]
