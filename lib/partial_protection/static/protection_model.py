"""ILP II: share the capacity that a routing leaves free among its backups."""

import pyomo.environ as pyo

from ..core import models
from ..core.models import Placement
from .problem import Problem


def ilp_2(problem: Problem, placements: list[Placement]) -> pyo.ConcreteModel:
    """The core's equations (21) to (23), also for requests without a backup, and for shared backups."""
    model = models.ilp_2(problem, placements)
    for m, one in enumerate(placements):
        if not one.backup:
            model.c[m].setub(0)
    if problem.protection == "shared":  # (22) holds for the backups that any one failure calls on, not for all at once
        model.eq22.clear()
        for _ij, _w, load in problem.loads_of(placements, model.c.values()):
            if not isinstance(load, int):  # a wavelength with primaries only has nothing to decide
                model.eq22.add(load <= problem.C)
    return model
