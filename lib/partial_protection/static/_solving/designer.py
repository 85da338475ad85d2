"""`design`: from a network and demands to a checked design."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import networkx as nx
import pandas as pd

from ... import inputs
from ..._support.docstrings import sharing
from ...core.models import LINK_COST, SHARING_COST, Demand
from ...errors import InputError, warn
from ...graph import Node, numbered_fibres
from ...risks import Ducts
from ...routes import MAX_CANDIDATES
from .. import _arguments, paper_model
from .._arguments import Demands, LinkWeights, Pair, RequestWeights, Requirements, Routes
from .._descriptions import OPTIONS
from ..checker import count, violations
from ..constraints import Constraints, checked_rules
from ..problem import Problem, placements_of, route_of
from ..result import Design
from . import phases
from .candidates import find_routes, suffice
from .clock import Deadline, own_turn, showing_progress
from .diagnosis import diagnosis, overloaded_fibre
from .protection import backup_bandwidths
from .solver import Solver

MAX_PAPER_TERMS = 3_000_000
PROTECTION_NODES = 1000  # branch-and-bound nodes for ILP II


@inputs.strict_keywords
@sharing(OPTIONS)
def design(
    network: nx.Graph,
    demands: pd.DataFrame,
    wavelengths: int,
    ratio: float | None = None,
    capacity: int = 48,
    routes: Mapping[Pair, Sequence[Sequence[Node]]] | None = None,
    time_limit: float = 60,
    *,
    protection: str = "dedicated",
    joint: bool = False,
    routes_per_pair: int = 2,
    weight: str | None = None,
    tie_break: int | None = None,
    link_cost: LinkWeights = LINK_COST,
    sharing_cost: LinkWeights = SHARING_COST,
    protection_weight: RequestWeights = 1,
    gap: float = 0,
    formulation: str = "tight",
    solver: str = "highs",
    progress: bool = True,
    unprotectable: str = "block",
    disjoint: str = "link",
    risks: Ducts | None = None,
    constraints: Constraints | None = None,
    moves: int | None = None,
) -> Design:
    """Give every request a primary path and a disjoint backup at least cost, then enlarge the backups where they fit.

    This is the paper's static design. ILP I chooses a route and a wavelength for each primary and each guaranteed
    backup. It minimizes equation (1): the wavelength-links (the wavelengths in use, summed over the fibres), plus a
    charge for link-primary-sharing (each primary on a fibre after the first). ILP II then shares the capacity left
    on those wavelengths among the backups.

    Parameters
    ----------
    $network
    $demands
    $wavelengths
    $ratio
    $capacity
    routes : dict, optional
        Candidate routes, as ``{(source, target): [path, path, ...]}``, where a path is a tuple of nodes. A pair that
        is left out gets its two disjoint routes of least total length.
    time_limit : float, default 60
        Seconds for the whole call, apart from compiling on first use. The best design found by then is returned.
    $protection
    joint : bool, default False
        Find the most protection among all the cheapest routings, not just on the one that ILP I returned.
    routes_per_pair : int, default 2
        The number of candidate routes for each pair. Beyond two, the shortest other routes are added.
    $weight
    tie_break : int, optional
        A seed that shuffles the choice among equally long routes. Without it, lower-sorting nodes win.
    link_cost : float, str or dict, default 1
        The cost of a wavelength-link, the paper's w^c: one number, a link attribute's name, or ``{(u, v): cost}``.
    sharing_cost : float, str or dict, default 3
        The cost of each primary on a fibre after the first, the paper's w^s, in the same forms.
    $protection_weight
    gap : float, default 0
        Stop once the cost is proved within this share of the least: 0.02 is 2%.
    formulation : {"tight", "paper"}, default "tight"
        ``"paper"`` solves equations (1) to (20) as printed. The default has the same optimum, and is far quicker.
    $solver
    progress : bool, default True
        Show a progress line, in a terminal or a live notebook, once the call has taken five seconds.
    $unprotectable
    $disjoint
    $risks
    constraints : callable, optional
        A function that takes the `Amounts` on each fibre and returns linear inequalities for ILP I, such as
        ``lambda m: [m.primaries[u, v] <= 9 for u, v in m.fibres]``.
    moves : int, optional
        Run only the heuristic search (simulated annealing), for this many moves on each number of routes from 2 up.
        Unlike `time_limit`, this gives the same design on a machine of any speed.

    Returns
    -------
    Design
        The design, checked. Its ``status`` is ``"optimal"`` or ``"feasible"``, and it has its ``objective``,
        ``wavelength_links`` and ``gap``. Its ``table`` has the rows and the index of `demands`, and the columns:

        - ``source``, ``target``, ``bandwidth``: the request;
        - ``primary_path``, ``backup_path``: tuples of nodes, or ``()`` for no backup;
        - ``primary_wavelength``, ``backup_wavelength``: counted from 1, or 0 for no backup;
        - ``backup_bandwidth``: the OC-1 reserved, from the guarantee up to the bandwidth;
        - then ``minimum_backup`` and any further columns, if `demands` has them.

    Raises
    ------
    Infeasible
        If it is proved that no design exists. The message gives the reason.
    OutOfTime
        If no design was found within `time_limit`. One may still exist.
    InputError
        If an argument cannot be used, or two options contradict each other.

    See Also
    --------
    check : List what is wrong with any design's table.
    single_cuts : What a design loses when each link is cut.
    save_design : Keep a design in a file.

    Examples
    --------
    >>> import networkx as nx, pandas as pd
    >>> demands = pd.DataFrame({"source": "A", "target": ["B", "C"], "bandwidth": [36, 24]})
    >>> d = design(nx.cycle_graph("ABC"), demands, wavelengths=1, ratio=0.5)
    >>> d.status, d.wavelength_links
    ('optimal', 4)
    >>> d.table[["primary_path", "backup_path", "backup_bandwidth"]]
      primary_path backup_path  backup_bandwidth
    0       (A, B)   (A, C, B)                24
    1       (A, C)   (A, B, C)                12
    """
    with own_turn(inputs.positive_number("time_limit", time_limit)) as clock:
        required = _arguments.checked_requirements(
            network, wavelengths, ratio, capacity, protection, unprotectable, disjoint, risks, weight, tie_break
        )
        asked = _arguments.checked_demands("demands", demands, required, ratio, protection_weight)
        rows, pairs = asked.rows, asked.pairs
        given = _arguments.checked_routes(routes, set(pairs), required)
        routes_per_pair = inputs.whole_number("routes_per_pair", routes_per_pair, 2, MAX_CANDIDATES)
        w_c = _arguments.fibre_weights("link_cost", link_cost, LINK_COST, network)
        w_s = _arguments.fibre_weights("sharing_cost", sharing_cost, SHARING_COST, network)
        rules, joint = checked_rules(constraints, network), inputs.flag("joint", joint)
        method = _checked_method(formulation, solver, gap, moves, required.capacity, constrained=bool(rules))

        if rows.empty:
            raise InputError("demands has no requests.")
        if protection == "none" and (joint or rows.minimum_backup.any() or set(asked.weights) != {1}):
            raise InputError("protection='none' has no backups for joint, minimum_backup or protection_weight.")
        most_routes = max(routes_per_pair, *(len(given.get(pair, ())) for pair in pairs))
        if method.as_printed and (joint or protection != "dedicated" or most_routes > 2):
            raise InputError("formulation='paper' has two phases, dedicated protection and exactly two routes a pair.")
        all_given = all(suffice(given.get(pair, ()), routes_per_pair) for pair in pairs)
        if all_given and (weight, tie_break) != (None, None):
            warn("weight and tie_break have no effect, since routes has all the routes of every pair.")

        with showing_progress(clock, inputs.flag("progress", progress)):
            candidates = find_routes(pairs, given, routes_per_pair, required, clock)
            problem = replace(_pose(required, asked, candidates, w_c, w_s), rules=rules)
            best = _minimize_resources(problem, method, clock.deadline(0.5 if joint else 0.8))
            if not best.placements:
                raise diagnosis(best, rows, required, method.solver, clock)
            routing_proved = not joint or phases.make_most_protectable(best, method.solver, clock.deadline(0.85))
            clock.stage = f"maximizing protection, {best}"
            backups, proved = backup_bandwidths(
                problem, best.placements, method.solver, clock.deadline(0.99), PROTECTION_NODES
            )
            fewest_links = phases.fewest_wavelength_links(best, method.solver, clock.deadline(0.98))

    table = _checked_table(best, backups, asked, required)
    if method.solver.fault:
        warn(f"The design is sound, but a stage was lost. {method.solver.fault}")

    counted = count(table, required.ratio)
    return Design(
        status="optimal" if best.within(0) else "feasible",
        objective=best.cost,
        bound=best.cost if best.within(0) else best.bound,
        wavelength_links=counted.wavelength_links,
        wavelength_links_bound=fewest_links,
        link_primary_sharing=counted.link_primary_sharing,
        extra_protection=counted.extra_protection,
        protection_status="optimal" if routing_proved and proved else "feasible",
        timed_out=clock.timed_out,
        wavelengths=required.wavelengths,
        ratio=float(required.ratio),
        capacity=required.capacity,
        protection=protection,
        joint=joint,
        table=table,
        network=network.copy(),
        routes=candidates,
        unprotectable=unprotectable,
        disjoint=disjoint,
        risks={name: [(u, v) for u, v in members] for name, members in (risks or {}).items()},
        constrained=bool(rules),
    )


class _Method(NamedTuple):
    """How ILP I is to be solved."""

    solver: Solver
    as_printed: bool
    gap: float
    moves: int | None


def _checked_method(
    formulation: str, solver: str, gap: float, moves: int | None, capacity: int, constrained: bool
) -> _Method:
    as_printed = inputs.one_of("formulation", formulation, ("tight", "paper")) == "paper"
    if not inputs.is_number(gap) or not 0 <= gap < 1:
        raise InputError(f"gap must be at least 0 and below 1 (0.02 is 2%), not {gap!r}.")
    moves = None if moves is None else inputs.whole_number("moves", moves)
    if moves and (gap or constrained or as_printed):
        raise InputError("moves runs the search alone, so gap, constraints and formulation='paper' cannot apply.")
    if gap and as_printed and solver != "highs":
        warn("With formulation='paper', gap has no effect on any solver but 'highs'.")
    return _Method(Solver(solver, capacity), as_printed, float(gap), moves)


def _pose(required: Requirements, asked: Demands, candidates: Routes, w_c: list[float], w_s: list[float]) -> Problem:
    """The problem in numbers. A request that can have no backup is guaranteed none."""
    numbers, rows, w_p = numbered_fibres(required.network), asked.rows, asked.weights
    numbered = {pair: tuple(route_of(path, numbers) for path in paths) for pair, paths in candidates.items()}
    routes = [numbered[pair] for pair in zip(rows.source, rows.target)]
    problem = Problem.of(required, list(map(Demand, rows.bandwidth, rows.minimum_backup, w_p, routes)), w_c, w_s)
    alone = {request: request._replace(b=0) for request, _ in problem.kinds if not problem.has_backup(request)}
    return replace(problem, requests=[alone.get(request, request) for request in problem.requests])


def _minimize_resources(problem: Problem, method: _Method, deadline: Deadline) -> phases.Best:
    """Phase I: the cheapest design that can be found, if any, and a bound."""
    if method.as_printed and not all(problem.has_backup(request) for request, _ in problem.kinds):
        raise InputError("formulation='paper' gives every request a backup, so it cannot carry an unprotectable one.")
    if method.as_printed and paper_model.size(problem) > MAX_PAPER_TERMS:
        raise InputError("This problem is too large for formulation='paper'. The default has the same optimum.")
    if overloaded_fibre(problem):
        return phases.Best(problem, bound=math.inf)
    if method.moves:
        return phases.minimize_resources_by_search(problem, method.solver, method.moves, deadline)
    if method.as_printed:
        return phases.minimize_resources_as_printed(problem, method.solver, method.gap, deadline)
    minimize = phases.minimize_resources_under_rules if problem.rules else phases.minimize_resources
    return minimize(problem, method.solver, method.gap, deadline)


def _checked_table(best: phases.Best, backups: list[int], asked: Demands, required: Requirements) -> pd.DataFrame:
    table = best.problem.table(best.placements or [], backups).set_axis(asked.labels.index)
    for name, column in asked.labels.items():
        table[name] = column  # the index is the same, so even repeated labels keep their order
    if faults := violations(table, required, asked.rows):
        raise RuntimeError(f"The solver returned an unsound design. {faults[0]}")
    if best.problem.rules and best.problem.broken_rules(placements_of(table, required.network)):
        raise RuntimeError("The solver returned a design that breaks the constraints.")
    return table
