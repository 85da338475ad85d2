"""Candidate routes, by hops.

networkx leaves the order of equally long paths open, and that order moves blocking by several percent. Here the path
through the earlier nodes comes first. The searches see each node as its place in that order.
"""

import heapq
import math
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import islice, pairwise
from numbers import Real
from typing import Any

import networkx as nx

Node = Hashable
Path = tuple[Node, ...]
Fibre = tuple[Node, Node]  # a link is two fibres, one each way
Candidates = list[tuple[Path, list[Path]]]  # primaries, each with its backups
GivenRoutes = Mapping[tuple[Node, Node], Sequence[Path]]  # by source and target
Walk = tuple[int, ...]  # a path, by the numbers of its nodes
Arcs = list[dict[int, int]]  # arcs[u][v] is the length from node u to node v


def check_network(network: Any) -> None:
    if not isinstance(network, nx.Graph) or network.is_directed() or network.is_multigraph() or len(network) < 2:
        raise ValueError("network must be a plain networkx.Graph of at least two nodes.")


def ordered_nodes(nodes: Iterable[Node]) -> list[Node]:
    """Numbers by value, then other names by their text: an order that no hash seed or insertion order changes."""

    def key(node: Any) -> tuple[int, Any, str]:
        if isinstance(node, Real | Decimal) and not isinstance(node, bool) and abs(node) < math.inf:  # type: ignore[operator]
            return 0, node, ""
        return 1, str(sorted(map(str, node)) if isinstance(node, frozenset) else node), type(node).__name__

    return sorted(nodes, key=key)


class Routes:
    """The routes of a network. A pair's two directions use the same ones, reversed.

    >>> Routes(nx.cycle_graph(4)).candidates(0, 2, k=1, b=1)
    [((0, 1, 2), [(0, 3, 2)])]
    """

    def __init__(self, network: nx.Graph) -> None:
        check_network(network)
        self.network, self.nodes = network, ordered_nodes(network)
        self.rank = {node: i for i, node in enumerate(self.nodes)}
        self.arcs = [{self.rank[v]: 1 for v in network[u]} for u in self.nodes]

    def candidates(self, source: Node, target: Node, k: int, b: int) -> Candidates:
        """For Algorithm 1: the k shortest paths, each with the b shortest that avoid its links."""
        ends = sorted((self.rank[source], self.rank[target]))

        def with_backups(primary: Walk) -> tuple[Path, list[Path]]:
            backups = islice(shortest_first(without(self.arcs, pairwise(primary)), *ends), b)
            return self._named(primary, source), [self._named(backup, source) for backup in backups]

        found = [with_backups(primary) for primary in islice(shortest_first(self.arcs, *ends), k)]
        # A trap: each of the k cuts off every backup, yet two disjoint routes exist. The shorter is tried last.
        if not any(backups for _, backups in found) and len(pair := link_disjoint_pair(self.arcs, *ends)) == 2:
            found.append(with_backups(pair[0]))
        return found

    def two_for(self, source: Node, target: Node, given: GivenRoutes | None = None) -> Sequence[Path]:
        """For the ILP: the pair's given routes, or else the two link-disjoint ones with the fewest hops together."""
        if not isinstance(given, Mapping | None):
            raise ValueError("routes must be a dict from (source, target) to two routes.")
        if given and (source, target) in given:
            two = given[source, target]
            paths = isinstance(two, tuple | list) and all(self._joins(path, source, target) for path in two)
            if not paths or len(two) != 2 or links(two[0]) & links(two[1]):
                raise ValueError(f"routes[{source!r}, {target!r}] must be two link-disjoint paths, not {two!r}.")
            return two
        walks = link_disjoint_pair(self.arcs, *sorted((self.rank[source], self.rank[target])))
        if len(walks) < 2:
            raise ValueError(f"The problem is infeasible: no two link-disjoint routes join {source!r} and {target!r}.")
        return [self._named(walk, source) for walk in walks]

    def _joins(self, path: Any, source: Node, target: Node) -> bool:
        simple = isinstance(path, tuple | list) and nx.is_simple_path(self.network, path)
        return simple and (path[0], path[-1]) == (source, target)

    def _named(self, walk: Walk, source: Node) -> Path:
        path = tuple(self.nodes[i] for i in walk)
        return path if path[0] == source else path[::-1]


def links(path: Path) -> set[frozenset]:
    return set(map(frozenset, pairwise(path)))


def without(arcs: Arcs, removed: Iterable[tuple[int, int]]) -> Arcs:
    reduced = [onward.copy() for onward in arcs]
    for u, v in removed:
        reduced[u].pop(v, None)
        reduced[v].pop(u, None)
    return reduced


def shortest_first(arcs: Arcs, source: int, target: int) -> Iterator[Walk]:
    """Every simple path, fewest hops first: a best-first search over partial paths."""
    partial_paths: list[tuple[int, Walk]] = [(0, (source,))]
    while partial_paths:
        _, walk = heapq.heappop(partial_paths)
        if walk[-1] == target:
            yield walk
            continue
        hops_left, reached = {target: 0}, [target]
        for u in reached:  # the list grows: a breadth-first search back from the target, round the walk so far
            for v in arcs[u]:
                if v not in hops_left and v not in walk:
                    hops_left[v] = hops_left[u] + 1
                    reached.append(v)
        for node in arcs[walk[-1]].keys() & hops_left.keys():
            heapq.heappush(partial_paths, (len(walk) + hops_left[node], (*walk, node)))


def shortest(arcs: Arcs, source: int, target: int) -> Walk:
    """The shortest walk, or () if there is none. Some arcs may be negative, so a node can be reached again."""
    best: dict[int, tuple[int, Walk]] = {}
    frontier: list[tuple[int, Walk]] = [(0, (source,))]
    while frontier:
        length, walk = heapq.heappop(frontier)
        if walk[-1] not in best or length < best[walk[-1]][0]:
            best[walk[-1]] = length, walk
            for node, step in arcs[walk[-1]].items():
                if node not in best or length + step < best[node][0]:
                    heapq.heappush(frontier, (length + step, (*walk, node)))
    return best[target][1] if target in best else ()


def link_disjoint_pair(arcs: Arcs, source: int, target: int) -> list[Walk]:
    """The link-disjoint pair of least total length (Bhandari's method), or as many routes as exist."""
    first = shortest(arcs, source, target)
    residual = [onward.copy() for onward in arcs]
    for u, v in pairwise(first):
        residual[v][u] = -residual[u].pop(v)  # going back along the first route undoes that part of it
    second = shortest(residual, source, target)
    if not second:
        return [first] if first else []
    used = {*pairwise(first), *pairwise(second)}
    kept: Arcs = [{} for _ in arcs]
    for u, v in used:
        if (v, u) not in used:
            kept[u][v] = arcs[u][v]
    shorter = shortest(kept, source, target)
    for u, v in pairwise(shorter):
        del kept[u][v]
    return [shorter, shortest(kept, source, target)]
