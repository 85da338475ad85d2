"""Dynamic traffic: Algorithm 1, the event loops that run it, and sweeps."""

from .algorithm import algorithm_1
from .occupancy import Decision
from .results import Simulation
from .simulation import random_trace, replay, simulate
from .sweeps import sweep

__all__ = ["Decision", "Simulation", "algorithm_1", "random_trace", "replay", "simulate", "sweep"]
