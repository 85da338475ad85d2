"""Solve ILP II: for `design`, or for a routing that is given."""

import networkx as nx
import pandas as pd

from ... import inputs
from ..._support.docstrings import sharing
from ..._support.paths_as_text import restored
from ...core.models import Demand, Placement
from ...errors import InputError, OutOfTime
from ...risks import Ducts
from .._arguments import RequestWeights, checked_demands, checked_requirements, is_no_path
from .._descriptions import OPTIONS
from ..checker import violations
from ..problem import Problem, placements_of
from ..protection_model import ilp_2
from .clock import Deadline, own_turn
from .solver import Solver


def backup_bandwidths(
    problem: Problem, placements: list[Placement], solver: Solver, deadline: Deadline, nodes: int | None = None
) -> tuple[list[int], bool]:
    """Solve ILP II: each backup's bandwidth, and whether that is proved best. Out of time, each has its guarantee."""
    least = [request.b for request in problem.requests]
    if all(request.b == request.d or not one.backup for request, one in zip(problem.requests, placements)):
        return least, True
    if not deadline.allows_model(sum(len(one.primary) + len(one.backup) for one in placements)):
        return least, False
    model = ilp_2(problem, placements)
    outcome = solver.solve(model, deadline, nodes=nodes)
    return [round(c.value) for c in model.c.values()] if outcome.solved else least, outcome.proved


@inputs.strict_keywords
@sharing(OPTIONS)
def maximize_protection(
    network: nx.Graph,
    table: pd.DataFrame,
    wavelengths: int,
    ratio: float | None = None,
    capacity: int = 48,
    *,
    protection: str = "dedicated",
    protection_weight: RequestWeights = 1,
    time_limit: float = 60,
    solver: str = "highs",
    unprotectable: str = "block",
    disjoint: str = "link",
    risks: Ducts | None = None,
) -> pd.DataFrame:
    """Share the capacity that a given routing leaves free among its backups: the paper's ILP II.

    Parameters
    ----------
    $network
    table : pandas.DataFrame
        A row for each request, with the columns of `Design.table`. Its ``backup_bandwidth`` is not needed.
    $wavelengths
    $ratio
    $capacity
    protection : {"dedicated", "shared"}, default "dedicated"
        Whether each backup has capacity of its own, or shares it with those that no single failure needs together.
    $protection_weight
    time_limit : float, default 60
        The seconds allowed.
    $solver
    $unprotectable
    $disjoint
    $risks

    Returns
    -------
    pandas.DataFrame
        A copy of `table` with the ``backup_bandwidth``, in OC-1, that is proved best. Paths and wavelengths stay.

    Raises
    ------
    InputError
        If the routing is unsound, or cannot carry even the guaranteed backups.
    OutOfTime
        If there is no proof within `time_limit`.

    Examples
    --------
    >>> from partial_protection import paper, static
    >>> best = maximize_protection(paper.ten_node(), paper.printed(3), wavelengths=2, ratio=0.6)
    >>> static.recount(best, ratio=0.6).extra_protection
    24
    """
    limit = inputs.positive_number("time_limit", time_limit)
    inputs.one_of("protection", protection, ("dedicated", "shared"))
    required = checked_requirements(network, wavelengths, ratio, capacity, protection, unprotectable, disjoint, risks)
    inputs.check_columns("table", table, ["backup_path"])
    table = restored(table, network)
    asked = checked_demands("table", table, required, ratio, protection_weight)
    rows, weights = asked.rows, asked.weights
    least = [0 if is_no_path(path) else b for path, b in zip(table.backup_path, rows.minimum_backup)]
    if faults := violations(table.assign(backup_bandwidth=least), required):
        raise InputError(f"The table's routing cannot carry even the guaranteed backups. {faults[0]}")

    problem = Problem.of(required, [Demand(d, b, w_p, ()) for d, b, w_p in zip(rows.bandwidth, least, weights)], [], [])
    with own_turn(limit) as clock:
        engine = Solver(solver, required.capacity)
        backups, proved = backup_bandwidths(problem, placements_of(table, network), engine, clock.deadline())
    if engine.fault:
        raise RuntimeError(engine.fault)
    if not proved:
        raise OutOfTime(f"ILP II was not solved within time_limit={time_limit!r}.")
    best = table.assign(backup_bandwidth=backups)
    if faults := violations(best, required):
        raise RuntimeError(f"The solver returned unsound backups. {faults[0]}")
    return best
