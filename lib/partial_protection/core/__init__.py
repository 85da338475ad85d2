"""The paper's method, and nothing else. This folder runs on its own, with networkx, numpy, pandas, Pyomo and highspy.

Read it in this order, with the paper beside you:

    traffic.py     requests and their guarantees, equation (24); random arrivals
    routes.py      the candidate routes, which the paper takes as given
    models.py      section 4: ILP I and ILP II, equations (1) to (23), and `design`
    occupancy.py   what is free on each wavelength
    algorithm.py   section 5: Algorithm 1
    simulator.py   the event loop, and `replay`
"""

import importlib
from typing import TYPE_CHECKING, Any

from .algorithm import algorithm_1
from .occupancy import Connection, Decision, Occupancy, Rules
from .simulator import replay
from .traffic import Request, random_trace

__all__ = ["Connection", "Decision", "Occupancy", "Request", "Rules", "algorithm_1", "design", "random_trace", "replay"]

if TYPE_CHECKING:
    from .models import design
else:

    def __getattr__(name: str) -> Any:
        """Pyomo takes seconds to load, so the models wait until they are used."""
        if name not in ("design", "models"):
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        models = importlib.import_module(".models", __name__)
        return models.design if name == "design" else models


def __dir__() -> list[str]:
    return [*globals(), "design"]
