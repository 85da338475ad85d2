"""ILP I and ILP II as section 4 prints them, equations (1) to (23). Equation (18) is empty in the paper.

As there, m is a request, ij a fibre and w a wavelength. Paths q = 1..W take a request's first route on wavelengths
1..W, and paths W+1..2W its second. Fibres are numbered, and a route is the tuple of its fibres' numbers.
"""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import networkx as nx
import pandas as pd
import pyomo.environ as pyo
from pyomo.contrib.solver.common.results import TerminationCondition
from pyomo.contrib.solver.solvers.highs import Highs

from .occupancy import Decision
from .routes import Fibre, GivenRoutes, Path, Routes
from .traffic import number, requests_of

Route = tuple[int, ...]

K = 2  # routes for each request
LINK_COST, SHARING_COST = 1, 3  # w^c and w^s in the paper's experiments


class Demand(NamedTuple):
    d: int  # bandwidth
    b: int  # guaranteed backup
    w_p: float  # worth of a unit of extra backup
    routes: tuple[Route, ...]


@dataclass(frozen=True)
class Problem:
    N: int  # nodes
    W: int  # wavelengths on a fibre
    C: int  # capacity of a wavelength
    fibres: list[Fibre]
    requests: list[Demand]
    w_c: list[float]  # by fibre, the cost of a lit wavelength
    w_s: list[float]  # by fibre, the cost of each primary after the first


class Placement(NamedTuple):
    """Where one request goes."""

    primary: Route
    primary_wavelength: int
    backup: Route
    backup_wavelength: int


def ilp_1(problem: Problem) -> pyo.ConcreteModel:
    """Resource minimization: the fewest wavelength-links and the least link-primary-sharing."""
    model = pyo.ConcreteModel("ILP I")
    variables(model, problem)
    objective(model, problem)
    physical_routes(model, problem)
    path_indicators(model)
    topology_diversity(model, problem)
    wavelength_capacity(model, problem)
    fibre_capacity(model, problem)
    link_primary_sharing(model)
    return model


def variables(model: pyo.ConcreteModel, problem: Problem) -> None:
    """The index sets and the variables, with the domains (4) and (15)."""
    model.M = M = pyo.RangeSet(0, len(problem.requests) - 1)
    model.E = E = pyo.RangeSet(0, len(problem.fibres) - 1)
    model.W = W = pyo.RangeSet(problem.W)
    model.P = P = pyo.RangeSet(K * problem.W)
    model.delta = pyo.Var(M, P, domain=pyo.Binary)  # (4): path q is the primary of m
    model.gamma = pyo.Var(M, P, domain=pyo.Binary)  # (4): path q is the backup of m
    model.p = pyo.Var(M, E, W, domain=pyo.Binary)  # the primary of m uses w on ij
    model.r = pyo.Var(M, E, W, domain=pyo.Binary)  # the backup of m uses w on ij
    model.u = pyo.Var(E, W, domain=pyo.Binary)  # (15): w is lit on ij
    model.x = pyo.Var(E, W, domain=pyo.NonNegativeIntegers)  # paths that use w on ij
    model.alpha = pyo.Var(E, W, domain=pyo.NonNegativeIntegers)  # primary capacity
    model.beta = pyo.Var(E, W, domain=pyo.NonNegativeIntegers)  # backup capacity
    model.lam = pyo.Var(E, domain=pyo.NonNegativeIntegers)  # lambda: wavelengths lit on ij
    model.s = pyo.Var(E, domain=pyo.NonNegativeIntegers)  # link-primary-sharing


def objective(model: pyo.ConcreteModel, problem: Problem) -> None:
    """Equation (1)."""
    w_c, w_s = problem.w_c, problem.w_s
    model.cost = pyo.Objective(expr=sum(w_c[ij] * model.lam[ij] + w_s[ij] * model.s[ij] for ij in model.E))


def physical_routes(model: pyo.ConcreteModel, problem: Problem) -> None:
    """Equations (2) and (3): a request uses the fibres and the wavelength of its chosen paths."""

    def paths(m: int, ij: int, w: int) -> list[int]:
        """The paths q of m that use wavelength w on fibre ij."""
        return [k * problem.W + w for k in range(K) if ij in problem.requests[m].routes[k]]

    model.eq2, model.eq3 = pyo.ConstraintList(), pyo.ConstraintList()
    for m, ij, w in model.M * model.E * model.W:
        model.eq2.add(model.p[m, ij, w] == sum(model.delta[m, q] for q in paths(m, ij, w)))
        model.eq3.add(model.r[m, ij, w] == sum(model.gamma[m, q] for q in paths(m, ij, w)))


def path_indicators(model: pyo.ConcreteModel) -> None:
    """Equations (5) and (6): one primary and one backup for each request."""
    model.eq5, model.eq6 = pyo.ConstraintList(), pyo.ConstraintList()
    for m in model.M:
        model.eq5.add(sum(model.delta[m, q] for q in model.P) == 1)
        model.eq6.add(sum(model.gamma[m, q] for q in model.P) == 1)


def topology_diversity(model: pyo.ConcreteModel, problem: Problem) -> None:
    """Equations (7) and (8): the backup takes the route that the primary does not."""
    first, second = range(1, problem.W + 1), range(problem.W + 1, K * problem.W + 1)
    model.eq7, model.eq8 = pyo.ConstraintList(), pyo.ConstraintList()
    for m in model.M:
        model.eq7.add(sum(model.delta[m, q] for q in first) == sum(model.gamma[m, q] for q in second))
        model.eq8.add(sum(model.delta[m, q] for q in second) == sum(model.gamma[m, q] for q in first))


def wavelength_capacity(model: pyo.ConcreteModel, problem: Problem) -> None:
    """Equations (9) to (11): the primaries and the guaranteed backups on a wavelength fit in it."""
    d = [request.d for request in problem.requests]
    b = [request.b for request in problem.requests]
    model.eq9, model.eq10, model.eq11 = (pyo.ConstraintList() for _ in range(3))
    for ij, w in model.E * model.W:
        model.eq9.add(model.alpha[ij, w] == sum(d[m] * model.p[m, ij, w] for m in model.M))
        model.eq10.add(model.beta[ij, w] == sum(b[m] * model.r[m, ij, w] for m in model.M))
        model.eq11.add(model.alpha[ij, w] + model.beta[ij, w] <= problem.C)


def fibre_capacity(model: pyo.ConcreteModel, problem: Problem) -> None:
    """Equations (12) to (17): a wavelength is lit if any path uses it, and a fibre has W of them."""
    # The paper's KN(N-1) assumes one request a pair. With very many more it would forbid sound designs.
    most = max(K * problem.N * (problem.N - 1), len(model.M))
    model.eq12, model.eq13, model.eq14, model.eq16, model.eq17 = (pyo.ConstraintList() for _ in range(5))
    for ij in model.E:
        for w in model.W:
            model.eq12.add(model.x[ij, w] == sum(model.r[m, ij, w] + model.p[m, ij, w] for m in model.M))
            model.eq13.add(model.u[ij, w] <= model.x[ij, w])
            model.eq14.add(most * model.u[ij, w] >= model.x[ij, w])
        model.eq16.add(model.lam[ij] >= sum(model.u[ij, w] for w in model.W))
        model.eq17.add(model.lam[ij] <= problem.W)


def link_primary_sharing(model: pyo.ConcreteModel) -> None:
    """Equations (19) and (20): every primary on a fibre after the first is counted."""
    model.eq19, model.eq20 = pyo.ConstraintList(), pyo.ConstraintList()
    for ij in model.E:
        primaries = sum(model.p[m, ij, w] for m in model.M for w in model.W)
        model.eq19.add(model.s[ij] >= primaries - 1)
        model.eq20.add(model.s[ij] <= primaries)


def placements(model: pyo.ConcreteModel, problem: Problem) -> list[Placement]:
    """Read a solved ILP I."""

    def chosen(indicator: pyo.Var, m: int) -> tuple[Route, int]:
        q = next(q for q in model.P if indicator[m, q].value > 0.5)
        route, w = divmod(q - 1, problem.W)
        return problem.requests[m].routes[route], w + 1

    return [Placement(*chosen(model.delta, m), *chosen(model.gamma, m)) for m in model.M]


def ilp_2(problem: Problem, placements: list[Placement]) -> pyo.ConcreteModel:
    """Protection maximization, equations (21) to (23). The paths are fixed, and c is the capacity of each backup."""
    d, b, w_p, _ = zip(*problem.requests)
    M = range(len(placements))
    model = pyo.ConcreteModel("ILP II")
    model.c = pyo.Var(M, domain=pyo.Integers, bounds=lambda _, m: (b[m], d[m]))  # (23)
    model.eq21 = pyo.Objective(expr=sum(w_p[m] * (model.c[m] - b[m]) for m in M), sense=pyo.maximize)

    primaries, backups = defaultdict(list), defaultdict(list)  # the capacities on each fibre and wavelength
    for m, placed in enumerate(placements):
        for ij in placed.primary:
            primaries[ij, placed.primary_wavelength].append(d[m])
        for ij in placed.backup:
            backups[ij, placed.backup_wavelength].append(model.c[m])
    model.eq22 = pyo.ConstraintList()
    for ij, w in sorted(backups):
        model.eq22.add(sum(primaries[ij, w]) + sum(backups[ij, w]) <= problem.C)
    return model


def pose(
    network: nx.Graph,
    demands: pd.DataFrame,
    wavelengths: int,
    ratio: float,
    routes: GivenRoutes | None = None,
    capacity: int = 48,
) -> Problem:
    """The problem in the paper's letters. A pair that is not in `routes` gets its shortest disjoint two."""
    finder = Routes(network)
    W, C = number("wavelengths", wavelengths, 1, whole=True), number("capacity", capacity, 1, whole=True)
    fibres = [(u, v) for u in finder.nodes for v in finder.nodes if network.has_edge(u, v)]
    requests = []
    for source, target, d, b in requests_of(demands, network, ratio, C):
        two = finder.two_for(source, target, routes)
        requests.append(Demand(d, b, 1, tuple(tuple(map(fibres.index, pairwise(path))) for path in two)))
    if not requests:
        raise ValueError("demands has no requests.")
    return Problem(len(network), W, C, fibres, requests, [LINK_COST] * len(fibres), [SHARING_COST] * len(fibres))


def solve(model: pyo.ConcreteModel) -> pyo.ConcreteModel:
    """The model, with its variables at a proved optimum. There is no time limit."""
    result = Highs().solve(model, rel_gap=0, load_solutions=False, raise_exception_on_nonoptimal_result=False)
    ending = result.termination_condition
    if ending in (TerminationCondition.provenInfeasible, TerminationCondition.infeasibleOrUnbounded):
        raise ValueError("The problem is infeasible: the solver proved that the requests do not fit on these routes.")
    if ending != TerminationCondition.convergenceCriteriaSatisfied:
        raise RuntimeError(f"The solver ended without a proof: {ending.name}.")
    result.solution_loader.load_vars()
    return model


def design(
    network: nx.Graph,
    demands: pd.DataFrame,
    wavelengths: int,
    ratio: float,
    routes: GivenRoutes | None = None,
    capacity: int = 48,
) -> pd.DataFrame:
    """Solve ILP I, then ILP II on its routing. Returns a row for each request.

    >>> demands = pd.DataFrame({"source": [0, 0], "target": [1, 1], "bandwidth": [30, 30]})
    >>> int(design(nx.cycle_graph(3), demands, wavelengths=1, ratio=0.5).backup_bandwidth.sum())
    36
    """
    problem = pose(network, demands, wavelengths, ratio, routes, capacity)
    routing = placements(solve(ilp_1(problem)), problem)
    c = solve(ilp_2(problem, routing)).c

    def path(route: Route) -> Path:
        return problem.fibres[route[0]][0], *(problem.fibres[ij][1] for ij in route)

    rows = []
    for m, (primary, w, backup, v) in enumerate(routing):
        nodes = path(primary)
        rows.append((nodes[0], nodes[-1], problem.requests[m].d, nodes, w, path(backup), v, round(c[m].value)))
    table = pd.DataFrame(rows, demands.index, ["source", "target", "bandwidth", *Decision._fields])
    for name in dict.fromkeys(["minimum_backup", *demands]):  # the caller's own columns follow
        if name in demands and name not in table:
            table[name] = demands[name].array
    return table
