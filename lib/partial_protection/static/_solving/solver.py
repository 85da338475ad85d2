"""Run a Pyomo model within the clock, and say plainly how the solve ended."""

import contextlib
import logging
import math
import subprocess
from collections.abc import Iterator
from typing import Any, NamedTuple

import pyomo.environ as pyo
from pyomo.common import tee
from pyomo.common.log import LoggingIntercept
from pyomo.common.tempfiles import TempfileManager
from pyomo.contrib.solver.common.results import TerminationCondition as Ended
from pyomo.contrib.solver.solvers.highs import Highs
from pyomo.solvers.plugins.solvers.persistent_solver import PersistentSolver

from ... import inputs
from ...errors import InputError
from .clock import Deadline

# The MILP solvers: Pyomo also lists root finders, nonlinear solvers and test doubles, and cannot say which is which.
# Many of its interfaces ignore `timelimit=`, so each solver has its own option here, unless they all pass that on.
TIME_OPTIONS: dict[str, str | None] = {
    **dict.fromkeys(["highs", "cbc", "glpk", "scip", "gams", "knitro", "maingo"]),
    **dict.fromkeys(["gurobi", "copt"], "TimeLimit"),
    **dict.fromkeys(["cplex", "xpress"], "timelimit"),
    **dict.fromkeys(["knitroampl", "sas"], "maxtime"),
    "baron": "MaxTime",
    "cuopt": "time_limit",
    "mosek": "dparam.optimizer_max_time",
}
GLPK_MOST_CAPACITY = 10_000  # Its tolerances are fixed. At 10**6 it calls problems infeasible that are not.


class Outcome(NamedTuple):
    solved: bool = False  # the model's variables hold a solution
    proved: bool = False  # and none is better
    infeasible: bool = False  # it is proved that there is none
    bound: float = -math.inf  # when minimizing, no solution is below this


class _QuietHighs(Highs):
    """HiGHS, with its log in a list. A file would need a temporary folder, and one whose name HiGHS can spell."""

    def add_block(self, block: Any) -> None:
        self._solver_model.setOptionValue("log_to_console", False)  # or it greets the user before any option is set
        log: list[str] = []
        self._solver_model.cbLogging.subscribe(lambda event: log.append(event.message))
        self.log = log
        super().add_block(block)


@contextlib.contextmanager
def _uncaptured() -> Iterator[None]:
    """Keep Pyomo from taking over stdout and stderr, which would swallow whatever other threads print."""
    before, tee.OVERRIDE_CAPTURE_OUTPUT = tee.OVERRIDE_CAPTURE_OUTPUT, tee.CaptureOutputMode.DISABLE
    try:
        yield
    finally:
        tee.OVERRIDE_CAPTURE_OUTPUT = before


@contextlib.contextmanager
def _tidy_files() -> Iterator[None]:
    """Remove the model's temporary files, which Pyomo leaves behind when a solver is killed."""
    ours = TempfileManager.push()
    try:
        yield
    finally:
        while TempfileManager.pop() is not ours:
            pass


class Solver:
    """HiGHS, or any other MILP solver that Pyomo knows by name. `capacity` is the models' largest coefficient."""

    def __init__(self, name: str, capacity: int = 1) -> None:
        families = {one: one.removeprefix("appsi_").partition("_")[0] for one in pyo.SolverFactory}
        known = {one: family for one, family in families.items() if family in TIME_OPTIONS}
        if not isinstance(name, str) or name not in known:
            raise InputError(
                "solver must be the name of a MILP solver that Pyomo knows, such as 'highs', 'cbc' or 'glpk', "
                f"not {name!r}.{inputs.suggestion(name, known)}"
            )
        with LoggingIntercept(module="pyomo", level=logging.ERROR):
            if name != "highs" and not pyo.SolverFactory(name).available(exception_flag=False):
                raise InputError(f"solver {name!r} is not installed. 'highs' always is.")
        if name == "glpk" and capacity > GLPK_MOST_CAPACITY:
            raise InputError(
                f"solver='glpk' is not exact above capacity={GLPK_MOST_CAPACITY:,}. Use 'highs', or a larger unit."
            )
        self.name, self.capacity, self.time_option = name, capacity, TIME_OPTIONS[known[name]]
        self.fault = ""  # how another solver last failed. That costs a stage, and not the design found so far

    def solve(
        self, model: pyo.ConcreteModel, deadline: Deadline, gap: float = 0, nodes: int | None = None, warm: bool = False
    ) -> Outcome:
        """Solve until the deadline.

        HiGHS also stops within `gap` of its bound or after `nodes` branch-and-bound nodes, neither of which depends
        on the machine's speed, and with `warm` it starts from the variables' values.
        """
        if not deadline.allows():
            return Outcome()
        if self.name != "highs":
            return self._solve_by_name(model, deadline)
        options: dict[str, Any] = {} if nodes is None else {"mip_max_nodes": nodes}
        # A count that is off by the tolerance, times a bandwidth, must stay far below one unit.
        options["mip_feasibility_tolerance"] = min(1e-6, 0.01 / self.capacity)
        with _uncaptured():
            highs = _QuietHighs()
            highs.set_instance(model)
            result = highs.solve(
                model,
                time_limit=deadline.left(),
                rel_gap=gap,
                abs_gap=0,
                warmstart_discrete_vars=warm,
                solver_options={"log_to_console": False, **options},
                auto_updates=dict.fromkeys(highs.config.auto_updates, False),  # the model was handed over just now
                load_solutions=False,
                raise_exception_on_nonoptimal_result=False,
            )
        ended, log = result.termination_condition, "".join(highs.log)
        if ended in (Ended.provenInfeasible, Ended.infeasibleOrUnbounded):  # no model here is unbounded
            return Outcome(infeasible=True)
        if ended == Ended.error and "KeyboardInterrupt" in log:
            raise KeyboardInterrupt  # HiGHS stops at Ctrl-C, but reports it as an error of its own
        if ended not in (Ended.convergenceCriteriaSatisfied, Ended.maxTimeLimit, Ended.iterationLimit):
            raise RuntimeError(f"HiGHS failed ({ended.name}):\n{log[-1000:]}")
        deadline.clock.timed_out |= ended == Ended.maxTimeLimit
        if solved := result.incumbent_objective is not None:
            result.solution_loader.load_vars()
        bound = -math.inf if result.objective_bound is None else result.objective_bound
        return Outcome(solved, ended == Ended.convergenceCriteriaSatisfied and not gap, bound=bound)

    def _solve_by_name(self, model: pyo.ConcreteModel, deadline: Deadline) -> Outcome:
        """Pyomo's older interface reaches every solver, but has no common way to set a gap or a node limit."""
        ends = pyo.TerminationCondition
        seconds, engine = math.ceil(deadline.left()), pyo.SolverFactory(self.name)
        options = {self.time_option: seconds} if self.time_option else {}
        try:
            with _tidy_files(), LoggingIntercept(module="pyomo", level=logging.ERROR):
                if isinstance(engine, PersistentSolver):
                    engine.set_instance(model)
                result = engine.solve(model, load_solutions=False, timelimit=seconds, options=options)
        except subprocess.TimeoutExpired:  # it overran its limit and was killed; earlier designs and bounds stand
            deadline.clock.timed_out = True
            return Outcome()
        except Exception as error:  # each solver has errors of its own, as for a model beyond its licence
            self.fault = f"Solver {self.name!r} failed: {error}"
            return Outcome()
        ended = result.solver.termination_condition
        if ended == ends.other and "HAS NO PRIMAL FEASIBLE SOLUTION" in (getattr(engine, "_log", None) or ""):
            ended = ends.infeasible  # GLPK's proof for the linear relaxation, which Pyomo does not recognize
        late = ended == ends.maxTimeLimit or (ended != ends.optimal and not deadline.left())
        deadline.clock.timed_out |= late
        if ended in (ends.infeasible, ends.infeasibleOrUnbounded):
            return Outcome(infeasible=not late)  # a solver cut short in its presolve can say so too
        if not late and ended not in (ends.optimal, ends.feasible):
            self.fault = f"Solver {self.name!r} failed ({ended}): {result.solver.message}"
            return Outcome()
        solved = len(result.solution) > 0 and ended != ends.intermediateNonInteger
        if solved:
            with LoggingIntercept(module="pyomo", level=logging.ERROR):  # it warns of any unfinished solve
                model.solutions.load_from(result)
            solved = _satisfied(model)
        low, high = result.problem.lower_bound, result.problem.upper_bound
        if not solved or not inputs.is_number(low):
            return Outcome(solved)
        # "Optimal" may mean within the solver's own default gap, so only its bounds count as a proof.
        return Outcome(solved, inputs.is_number(high) and abs(high - low) <= 1e-6, bound=low)


def _satisfied(model: pyo.ConcreteModel) -> bool:
    """Whether the loaded values are a whole solution: some solvers hand back a fractional one when stopped."""
    for variable in model.component_data_objects(pyo.Var):
        if variable.value is None:
            variable.value = variable.lb
        if abs(variable.value - round(variable.value)) > 1e-4:
            return False
    return all(row.slack() > -1e-4 for row in model.component_data_objects(pyo.Constraint, active=True))
