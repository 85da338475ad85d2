"""Dynamic traffic: Algorithm 1, the event loops that run it, sweeps and their statistics."""

from .intervals import summarize
from .occupancy import Decision
from .policy import algorithm_1, compiled_policy
from .running.dimensioning import load_at_blocking
from .running.results import Simulation
from .running.simulation import random_trace, replay, simulate
from .running.stored import load_runs
from .running.sweeps import sweep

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
