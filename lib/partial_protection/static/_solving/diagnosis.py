"""Why there is no design."""

import math
from collections import Counter

import pandas as pd

from ...errors import Infeasible, InputError, OutOfTime
from .._arguments import Requirements
from ..infeasibility import find_cut
from ..problem import Problem
from .clock import Clock
from .phases import Best
from .solver import Solver


def overloaded_fibre(problem: Problem) -> str | None:
    """Words for a fibre that is too full under every choice among the candidate routes, if there is one."""
    forced: Counter[int] = Counter()
    for request, n in problem.kinds:
        b = request.b if problem.protection == "dedicated" else 0
        loads = [dict.fromkeys(one, request.d) | dict.fromkeys(other, b) for one, other in problem.choices(request)]
        for ij in loads[0]:
            forced[ij] += n * min(load.get(ij, 0) for load in loads)
    for ij, load in forced.most_common(1):
        if load > problem.W * problem.C:
            u, v = problem.fibres[ij]
            return f"Fibre {u!r}->{v!r} must carry at least {load} units, and holds {problem.W * problem.C}."
    return None


def diagnosis(best: Best, rows: pd.DataFrame, required: Requirements, solver: Solver, clock: Clock) -> Exception:
    """Why there is no design. Only a proof makes it Infeasible."""
    if cut := find_cut(rows, required):
        return Infeasible(f"No design exists, on any routes. {cut}")
    if best.bound == math.inf:
        fit = "both obey the constraints and fit" if best.problem.rules else "fit"
        by_solver = f"The solver proved that they do not {fit} in wavelengths={required.wavelengths}."
        reason = overloaded_fibre(best.problem) or by_solver
        return Infeasible(f"No design exists on the candidate routes, though others may allow one. {reason}")
    if solver.fault:
        return RuntimeError(solver.fault)
    if best.inexact:
        cause = "the constraints' numbers or " * bool(best.problem.rules) + f"capacity={required.capacity}"
        return InputError(
            f"The solver's tolerances are too coarse for {cause}: its design is not exactly sound. "
            "Use a larger unit, so that the numbers are smaller. A design may still exist."
        )
    return OutOfTime(f"No design was found within time_limit={clock.limit:g}. One may still exist.")
