"""The shortest pair of routes that no one failure breaks together. Nodes are numbers here."""

import heapq
from collections.abc import Callable
from itertools import count, pairwise
from typing import NamedTuple

from ...core.routes import Arcs, Walk, link_disjoint_pair, shortest, without

Edges = frozenset[tuple[int, int]]

MOST_BRANCHES = 2000  # With ducts the problem is NP-hard. After this many steps of the search, an ILP decides.


class _Route(NamedTuple):
    length: int
    walk: Walk  # the shortest that avoids these edges, or ()
    avoided: Edges


def node_disjoint_pair(arcs: Arcs, source: int, target: int) -> list[Walk]:
    """The pair without a common inner node: node u becomes an arc from 2u to 2u + 1, which one route can use."""
    split: Arcs = []
    for u, onward in enumerate(arcs):
        split += [{2 * u + 1: 0}, {2 * v: length for v, length in onward.items()}]
    walks = link_disjoint_pair(split, 2 * source + 1, 2 * target)
    return [tuple(dict.fromkeys(half // 2 for half in walk)) for walk in walks]


def risk_disjoint_pair(
    arcs: Arcs, source: int, target: int, conflict: Callable[[Walk, Walk], Edges], failures: list[Edges]
) -> list[Walk]:
    """The shortest pair that none of the `failures` breaks together, or [] if there is none.

    `conflict` gives the edges of a failure that breaks both routes. One of the two must avoid them, so we try each,
    and always go on from the shortest pair so far.
    """

    def avoiding(edges: Edges) -> _Route:
        walk = shortest(without(arcs, edges), source, target)
        return _Route(sum(arcs[u][v] for u, v in pairwise(walk)), walk, edges)

    start, order = avoiding(frozenset()), count()
    queue = [(0, 0, start, start)]  # by total length, and the latest first
    seen: set[frozenset[Edges]] = set()
    while queue:
        if len(seen) >= MOST_BRANCHES:
            return [route.walk for route in sorted(map(avoiding, _unused_by_ilp(arcs, source, target, failures)))]
        *_, one, other = heapq.heappop(queue)
        if not (edges := conflict(one.walk, other.walk)):
            return [route.walk for route in sorted([one, other])]
        for moved, kept in (one, other), (other, one):
            if (choice := frozenset([moved.avoided | edges, kept.avoided])) not in seen:
                seen.add(choice)
                if (detour := avoiding(moved.avoided | edges)).walk:
                    heapq.heappush(queue, (detour.length + kept.length, -next(order), detour, kept))
    return []


def _unused_by_ilp(arcs: Arcs, source: int, target: int, failures: list[Edges]) -> list[Edges]:
    """For each route of the shortest pair, the edges that it does not use; or [] if it is proved that no pair exists.

    Each route is a unit flow, and each failure may hit only one of the two. Pyomo is not safe in threads, so HiGHS is
    called directly.
    """
    import highspy  # seldom needed, and a simulation should load no solver

    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0.0)
    lengths = {(u, v): length for u, onward in enumerate(arcs) for v, length in sorted(onward.items())}
    longest = max(lengths.values())
    flows = [{arc: highs.addBinary(obj=length / longest) for arc, length in lengths.items()} for _ in range(2)]
    for flow in flows:
        for u, onward in enumerate(arcs):
            leaving = highs.qsum(flow[u, v] - flow[v, u] for v in sorted(onward))
            highs.addConstr(leaving == (u == source) - (u == target))
    for edges in sorted(sorted(map(sorted, failure)) for failure in failures):  # so that ties fall the same way
        hits_first = highs.addBinary()
        for flow, allowed in zip(flows, (hits_first, 1 - hits_first)):
            highs.addConstrs(flow[u, v] + flow[v, u] <= allowed for u, v in edges)
    highs.run()
    if (status := highs.getModelStatus()) == highspy.HighsModelStatus.kInfeasible:
        return []
    if status != highspy.HighsModelStatus.kOptimal:
        raise RuntimeError(f"HiGHS failed to decide whether two disjoint routes exist: {status.name}.")
    values = [highs.vals(flow) for flow in flows]
    return [frozenset((u, v) for u, v in lengths if used[u, v] + used[v, u] < 0.5) for used in values]
