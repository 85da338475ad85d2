"""The heuristic search: against brute force and the checker, under the clock, and with more routes."""

import math
from dataclasses import replace

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from partial_protection import Infeasible, InputError, paper
from partial_protection.static import check, design, tight_model
from partial_protection.static._solving import phases, search
from partial_protection.static._solving.clock import Clock
from partial_protection.static._solving.search import Search
from partial_protection.static._solving.solver import Outcome, Solver

from .. import brute_force as brute

NO_HURRY = Clock(1e6).deadline()


class Posed(Exception):
    pass


def problem_of(*arguments, **options):
    """The problem that `design` would solve."""

    def intercept(problem):
        raise Posed(problem)

    with pytest.MonkeyPatch.context() as patch, pytest.raises(Posed) as caught:
        patch.setattr("partial_protection.static._solving.designer.overloaded_fibre", intercept)
        design(*arguments, **options)
    return caught.value.args[0]


def searching(problem):
    return Search(problem, NO_HURRY.clock)


def arpanet(count, spur=False):
    network, random = nx.Graph(paper.arpanet()), np.random.default_rng(count)
    if spur:
        network.add_edge(20, 21)
    rows = [(*random.choice(len(network), 2, replace=False) + 1, random.choice([3, 3, 12, 24])) for _ in range(count)]
    demands = pd.DataFrame(rows, columns=["source", "target", "bandwidth"])
    return {"network": network, "demands": demands, "wavelengths": 8, "ratio": 0.5, "time_limit": 1e6}


@pytest.fixture
def no_relaxation(monkeypatch):
    monkeypatch.setattr(phases, "relax_thriftily", lambda *_, **__: None)


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("protection", ["dedicated", "shared"])
def test_the_search_finds_the_optimum_with_spurs_ducts_nodes_and_cables(seed, protection):
    case = brute.real_case(seed, protection)
    least, _ = brute.cheapest(case)
    found = searching(problem := problem_of(**case.options))
    assert min(found.cool(5000, NO_HURRY)) == (math.inf if least is None else least)
    assert least is None or (problem.allows(found.best()) and problem.cost(found.best()) == least)


@pytest.mark.parametrize("protection", ["dedicated", "shared"])
@pytest.mark.parametrize("ratio", [0, 0.5, 1])
def test_a_searched_design_passes_the_checker_when_ducts_and_nodes_fail(protection, ratio, no_relaxation, monkeypatch):
    monkeypatch.setattr(phases, "solve_exactly", None)
    job = arpanet(60, spur=True) | {"ratio": ratio, "protection": protection}
    terms = {"unprotectable": "carry", "disjoint": "node", "risks": {"duct": [(1, 2), (13, 14), (9, 10)]}}
    found = design(**job, **terms, routes_per_pair=3, moves=2000)
    assert 0 < found.unprotected < 60
    assert check(job["network"], found.table, 8, ratio, protection=protection, demands=job["demands"], **terms) == []


@pytest.mark.parametrize("protection", ["dedicated", "shared"])
def test_the_books_are_exact_after_many_undone_moves(protection):
    problem = problem_of(**arpanet(60), protection=protection, disjoint="node", routes_per_pair=4)
    found = searching(problem)
    list(found.cool(3000, NO_HURRY))
    state, loads = found.state, np.zeros_like(found.state.load)
    state.best[:] = state.places
    for ij, w, load in problem.loads_of(found.best(), [request.b for request in problem.requests]):
        loads[ij, w - 1] = max(loads[ij, w - 1], load)
    assert (state.load == loads).all() and state.cost[0] == problem.cost(found.best())


def test_a_crowd_on_one_wavelength_does_not_overrun_a_move():
    demands = pd.DataFrame({"source": [0] * 400, "target": 1, "bandwidth": 1})
    found = searching(problem_of(nx.cycle_graph(3), demands, 4, 1, capacity=400, sharing_cost=0))
    assert min(found.cool(500, NO_HURRY)) == 3


def test_with_moves_more_routes_are_never_worse_and_a_call_repeats(no_relaxation):
    """So few moves leave a single search at the mercy of chance."""
    found = [design(**arpanet(40), sharing_cost=0, routes_per_pair=k, moves=250) for k in (2, 3, 4, 5, 6, 6)]
    costs = [one.objective for one in found]
    assert costs == sorted(costs, reverse=True) and costs[-1] < costs[0]
    assert found[-1].table.equals(found[-2].table) and not found[-1].timed_out


def test_a_call_with_more_routes_starts_from_the_design_on_two(no_relaxation, monkeypatch):
    two, four = (problem_of(**arpanet(40), routes_per_pair=k) for k in (2, 4))
    improve = phases.improve

    def only_on_two_routes(best, found, moves, *rest):
        if best.problem == two:
            improve(best, found, 250, *rest)

    monkeypatch.setattr(phases, "improve", only_on_two_routes)
    monkeypatch.setattr(phases, "solve_exactly", lambda *_: None)
    few, many = (phases.minimize_resources(one, Solver("highs"), 0, NO_HURRY) for one in (two, four))
    assert many.cost == few.cost < math.inf


def test_a_single_search_gains_from_more_routes():
    two, eight = (searching(problem_of(**arpanet(100), sharing_cost=0, routes_per_pair=k)) for k in (2, 8))
    assert min(eight.cool(40_000, NO_HURRY)) < 0.97 * min(two.cool(40_000, NO_HURRY))


def test_fewer_routes_keep_a_request_its_backup():
    routes = {(0, 3): [(0, 1, 3), (0, 1, 2, 3), (0, 3), (0, 2, 3)]}
    demands = pd.DataFrame({"source": [0], "target": 3, "bandwidth": 1})
    problem = problem_of(nx.complete_graph(4), demands, 1, routes=routes)
    assert phases.with_fewer_routes(problem, 2).requests[0].routes == problem.requests[0].routes[:3]


@pytest.mark.parametrize(("seconds", "hurried"), [(1000, False), (101, False), (40, True)])
def test_a_cooling_that_is_short_of_time_still_ends_cold(seconds, hurried):
    clock, shares = Clock(seconds), []
    clock.elapsed = lambda: len(shares)  # a second for each batch
    for done in search._paced(100, clock.deadline()):
        shares.append(done)
    assert shares == sorted(shares) and shares[-1] > 0.97
    assert (clock.timed_out, len(shares)) == (hurried, min(seconds, 100))


def test_fractions_bound_a_relaxation_with_many_routes(monkeypatch):
    problem = problem_of(paper.ten_node(), paper.demands(1), 2, 0.6, routes_per_pair=3, sharing_cost=0)
    solver, whole = Solver("highs"), phases.Best(problem)
    phases.relax(whole, solver, 0, NO_HURRY)
    monkeypatch.setattr(phases, "SMALL", tight_model.size(problem, 1) - 1)
    far, near = phases.Best(problem, cost=100), phases.Best(problem)
    assert phases.relax_thriftily(far, solver, 0, NO_HURRY) is None
    assert problem.plain_bound() < far.bound <= whole.bound
    assert phases.relax_thriftily(near, solver, 0, NO_HURRY) is not None and near.bound >= far.bound

    unfinished = replace(far, bound=0)
    monkeypatch.setattr(solver, "solve", lambda *_: Outcome(solved=True, bound=99))
    monkeypatch.setattr(phases, "relax", lambda *_: None)
    phases.relax_thriftily(unfinished, solver, 0, NO_HURRY)
    assert unfinished.bound == 0


def test_moves_still_prove_that_no_design_exists():
    demands = pd.DataFrame({"source": [0] * 3, "target": 1, "bandwidth": 30})
    with pytest.raises(Infeasible, match="solver proved"):
        design(nx.cycle_graph(3), demands, 2, moves=250)


@pytest.mark.parametrize(
    "options",
    [
        {"moves": 0},
        {"moves": 2.5},
        {"moves": "many"},
        {"gap": 0.02},
        {"formulation": "paper"},
        {"constraints": lambda m: [m.primaries[1, 2] <= 3]},
    ],
)
def test_bad_moves(options):
    with pytest.raises(InputError, match="moves"):
        design(paper.ten_node(), paper.demands(1), 2, **{"moves": 250} | options)
