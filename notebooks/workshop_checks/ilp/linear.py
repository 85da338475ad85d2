"""Ask a Pyomo model which points it allows, however its constraints are written."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pyomo.environ as pyo
from pyomo.common.collections import ComponentMap
from pyomo.repn import generate_standard_repn
from scipy import optimize

from ..answers import Slip

SLACK = 1e-6
SOLVED, INFEASIBLE = 0, 2  # scipy's statuses


def terms_of(expression: Any) -> Any:
    terms = generate_standard_repn(expression, quadratic=False)
    if not terms.is_linear():
        raise Slip(
            f"This is not linear: {str(expression)[:160]}\n"
            "An ILP may add variables up and multiply them by numbers, but not by each other."
        )
    return terms


class LinearModel:
    """A model as matrices. A point gives values to some variables. Any others are helpers, which a solver may set."""

    def __init__(self, model: pyo.ConcreteModel, given: Sequence[pyo.Var]) -> None:
        constraints = list(model.component_data_objects(pyo.Constraint, active=True))
        objectives = list(model.component_data_objects(pyo.Objective, active=True))
        assert len(objectives) == 1, f"Expected one objective, but the model has {len(objectives)}."
        rows = [terms_of(int(objectives[0].sense) * objectives[0].expr), *(terms_of(one.body) for one in constraints)]

        column = ComponentMap()
        for variable in [*given, *(variable for row in rows for variable in row.linear_vars)]:
            column.setdefault(variable, len(column))
        matrix = np.zeros((len(rows), len(column)))
        for i, row in enumerate(rows):
            matrix[i, [column[variable] for variable in row.linear_vars]] = row.linear_coefs
        constants = np.array([row.constant for row in rows], float)

        self.costs, self.fixed_cost, self.matrix = matrix[0], constants[0], matrix[1:]
        self.row_limits = _limits([(one.lb, one.ub) for one in constraints]) - constants[1:]
        self.limits = _limits([(one.value, one.value) if one.fixed else one.bounds for one in column])
        self.whole = np.array([variable.is_integer() for variable in column])

    def allows(self, point: Sequence[float]) -> bool:
        return self._least(point, 0 * self.costs) < math.inf

    def cost(self, point: Sequence[float]) -> float:
        """The least that the point can cost, or infinity if it is forbidden. A gain to maximise is a negative cost."""
        return self._least(point, self.costs) + self.fixed_cost

    def _least(self, point: Sequence[float], costs: np.ndarray) -> float:
        values, n = np.array(point, float), len(point)
        if not _within(values, self.limits[:, :n]) or (values % 1)[self.whole[:n]].any():
            return math.inf
        if n == len(costs):
            return costs @ values if _within(self.matrix @ values, self.row_limits) else math.inf
        limits = self.limits.copy()
        limits[:, :n] = values
        rows = optimize.LinearConstraint(self.matrix, *self.row_limits)
        result = optimize.milp(costs, integrality=self.whole, bounds=optimize.Bounds(*limits), constraints=rows)
        assert result.status in (SOLVED, INFEASIBLE), "The cost can fall for ever. Does a variable lack a bound?"
        return result.fun if result.status == SOLVED else math.inf


def _limits(pairs: list[tuple[float | None, float | None]]) -> np.ndarray:
    """A row of lower limits and a row of upper ones."""
    lower = [-math.inf if low is None else low for low, _ in pairs]
    upper = [math.inf if high is None else high for _, high in pairs]
    return np.array([lower, upper], float)


def _within(values: np.ndarray, limits: np.ndarray) -> bool:
    return bool((limits[0] - SLACK <= values).all() and (values <= limits[1] + SLACK).all())
