"""Every way a solve can end: threads, other solvers, and numbers at the edge of a solver's tolerances."""

import contextlib
import shutil
import subprocess
import sys
import tempfile
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import highspy
import networkx as nx
import numpy as np
import pyomo.environ as pyo
import pytest
from pyomo.common.errors import ApplicationError
from pyomo.common.tempfiles import TempfileManager
from pyomo.opt import SolverResults

from partial_protection import Infeasible, InputError, OutOfTime, design, paper
from partial_protection.core.models import Placement
from partial_protection.static import maximize_protection, tight_model
from partial_protection.static._solving import clock, phases, solver

from .. import brute_force as brute
from ..comparing import assert_optimal
from ..test_design import requests

RING = nx.cycle_graph(3)
INSTALLED = [
    pytest.param(name, marks=pytest.mark.skipif(not shutil.which(program), reason=f"needs {program}"))
    for name, program in [("cbc", "cbc"), ("glpk", "glpsol")]
]


def test_threads_get_what_a_plain_loop_gets(capfd):
    def table(ratio):
        found = design(paper.ten_node(), paper.demands(1).head(10), 2, ratio).table
        return found.values.tolist(), maximize_protection(paper.ten_node(), found, 2, ratio).values.tolist()

    ratios, streams = [0.2, 0.4, 0.6, 0.8], (sys.stdout, sys.stderr)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(table, ratios)) == list(map(table, ratios))
    assert (sys.stdout, sys.stderr) == streams and capfd.readouterr() == ("", "")


def test_what_is_printed_during_a_solve_is_not_swallowed(monkeypatch, capfd):
    run = highspy.Highs.run
    monkeypatch.setattr(highspy.Highs, "run", lambda self: print("meanwhile") or run(self))
    design(RING, requests((0, 1, 1)), 1)
    assert set(capfd.readouterr().out.split()) == {"meanwhile"}


def test_waiting_for_another_thread_does_not_use_up_the_time_limit(monkeypatch):
    now, waiting, turn = [0], threading.Event(), clock._turn

    class Watched:
        def __enter__(self):
            waiting.set()
            turn.acquire()

        def __exit__(self, *_):
            turn.release()

    monkeypatch.setattr(clock, "time", SimpleNamespace(monotonic=lambda: now[0]))
    monkeypatch.setattr(clock, "_turn", Watched())
    with ThreadPoolExecutor(1) as pool:
        with turn:
            found = pool.submit(design, RING, requests((0, 1, 1)), 1)
            assert waiting.wait(60)
            now[0] = 1000
        assert found.result().status == "optimal" and not found.result().timed_out


@pytest.mark.parametrize(
    "name", ["ipopt", "gdpopt", "mindtpy", "scipy.fsolve", "multistart", "_mock_cbc", "", None, []]
)
def test_a_name_that_is_no_milp_solver(name):
    with pytest.raises(InputError, match="MILP solver"):
        design(RING, requests((0, 1, 1)), 1, solver=name)


@pytest.mark.parametrize(
    ("name", "option"),
    [
        ("gurobi", "TimeLimit"),
        ("gurobi_direct", "TimeLimit"),
        ("cplex_direct", "timelimit"),
        ("xpress", "timelimit"),
        ("mosek_direct", "dparam.optimizer_max_time"),
        ("cbc", None),
    ],
)
def test_a_solver_gets_its_own_option_for_the_time_limit(name, option, monkeypatch):
    calls = pretend(monkeypatch, ending("maxTimeLimit"), name=name)
    monkeypatch.setattr(clock, "time", SimpleNamespace(monotonic=lambda: 0))
    with pytest.raises(OutOfTime):
        design(RING, requests((0, 1, 1)), 1, solver=name, time_limit=10)
    assert [(call["timelimit"], call["options"]) for call in calls] == [(8, {option: 8} if option else {})]


@pytest.mark.parametrize("name", ["gurobi", "gurobi_direct", "gurobi_persistent", "appsi_gurobi"])
def test_gurobi_itself_is_given_the_limit(name, monkeypatch):
    gurobipy, limits = pytest.importorskip("gurobipy"), []
    optimize = gurobipy.Model.optimize

    def watched(model, *arguments):
        limits.append(model.Params.TimeLimit)
        optimize(model, *arguments)

    monkeypatch.setattr(gurobipy.Model, "optimize", watched)
    assert design(RING, requests((0, 1, 12)), 1, 0.5, solver=name, time_limit=100).objective == 3
    assert 0 < limits[-1] <= 100


def pretend(monkeypatch, solve, log="", name="cbc"):
    """Make `name` a solver that does this, whether or not it is installed. Returns the keywords of each call."""
    calls = []

    def called(_, **keywords):
        calls.append(keywords)
        return solve()

    class Factory:
        def __iter__(self):
            return iter([name])

        def __call__(self, name):
            return SimpleNamespace(available=lambda **_: True, solve=called, _log=log)

    monkeypatch.setattr(solver.pyo, "SolverFactory", Factory())
    return calls


def ending(condition):
    result = SolverResults()
    result.solver.termination_condition = pyo.TerminationCondition(condition)
    return lambda: result


@pytest.mark.parametrize(
    ("error", "without_design"), [(subprocess.TimeoutExpired("cbc", 1), OutOfTime), (ApplicationError(), RuntimeError)]
)
def test_a_solver_that_overruns_or_crashes_loses_no_design_and_leaves_no_files(
    error, without_design, monkeypatch, tmp_path
):
    def solve():
        TempfileManager.push().create_tempfile()
        raise error

    pretend(monkeypatch, solve)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with pytest.raises(without_design):
        design(RING, requests((0, 1, 12)), 1, 0.5, solver="cbc", formulation="paper")
    monkeypatch.setattr(phases, "TINY", 0)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        found = design(RING, requests((0, 1, 12)), 1, 0.5, solver="cbc")
    assert ["stage was lost" in str(one.message) for one in caught] == [True] * (without_design is RuntimeError)
    assert (found.status, found.protection_status, found.objective) == ("feasible", "feasible", 3)
    assert found.timed_out == (without_design is OutOfTime) and not list(tmp_path.iterdir())


def test_only_a_solver_that_ran_out_of_time_is_called_out_of_time(monkeypatch):
    for condition, log, error in [
        ("maxTimeLimit", "", OutOfTime),
        ("other", "LP HAS NO PRIMAL FEASIBLE SOLUTION", Infeasible),
        ("other", "", RuntimeError),
    ]:
        pretend(monkeypatch, ending(condition), log)
        with pytest.raises(error):
            design(RING, requests((0, 1, 12)), 1, solver="cbc")


@pytest.mark.parametrize("name", INSTALLED)
def test_an_installed_solver_agrees_with_brute_force(name):
    for seed in range(3):
        case = brute.random_case(seed)
        assert_optimal(case, *brute.cheapest(case), solver=name)
    with pytest.raises(Infeasible, match="solver proved"):  # even the linear relaxation has no solution
        design(RING, requests((0, 1, 1)), 1, solver=name, constraints=lambda m: [m.lit[0, 1] + m.lit[0, 2] <= 1])


@pytest.mark.skipif(not shutil.which("glpsol"), reason="needs glpsol")
def test_glpk_refuses_numbers_that_it_gets_wrong():
    with pytest.raises(InputError, match="not exact"):
        design(RING, requests((0, 1, 1)), 1, capacity=10**6, solver="glpk")


@pytest.mark.parametrize("seed", range(10))
def test_one_unit_in_a_million_decides(seed):
    case, random, C = brute.random_case(seed, ["dedicated", "shared"][seed % 2]), np.random.default_rng(seed), 10**6
    sizes = random.choice([C // 2, C // 2, C // 3, 2 * C // 3], 4) + random.integers(-1, 3, 4)
    case.capacity, case.demands = (
        C,
        case.demands.assign(bandwidth=sizes, minimum_backup=sizes - random.integers(3, size=4)),
    )
    assert_optimal(case, *brute.cheapest(case))


def test_a_design_that_fits_only_within_tolerances_is_refused_and_proves_nothing(monkeypatch):
    def squeezed(_, problem):
        return [Placement(request.routes[0], 1, request.routes[1], 1) for request in problem.requests]

    monkeypatch.setattr(tight_model, "placements", squeezed)
    with pytest.raises(InputError, match="too coarse for capacity=1000000"):
        design(RING, requests((0, 1, 500_000), (0, 1, 500_001)), 2, capacity=10**6)


@pytest.mark.parametrize("name", ["Jörg 東京", "caf\udce9", "missing"])
def test_highs_needs_no_temporary_folder(name, tmp_path, monkeypatch, capfd):
    if name != "missing":
        with contextlib.suppress(OSError):  # some file systems take only UTF-8
            (tmp_path / name).mkdir()
    with monkeypatch.context() as patch:  # pytest itself needs the folder back
        patch.setattr(tempfile, "tempdir", str(tmp_path / name))
        assert design(paper.ten_node(), paper.demands(1)[:2], 1, 0.5).status == "optimal"
    assert capfd.readouterr() == ("", "")
