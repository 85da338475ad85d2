"""Candidate routes, ordered by length, then by hops, then by the nodes they visit.

networkx leaves the order of equally long paths open, and that order moves blocking by several percent. It is fixed
here.
"""

import math
from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property, partial
from itertools import accumulate, chain, islice, pairwise
from typing import TYPE_CHECKING, NamedTuple

import networkx as nx
import numpy as np

from .. import inputs
from ..core.routes import Arcs, Candidates, Walk, link_disjoint_pair, shortest, without
from ..errors import InputError
from ..graph import Cable, Fibre, Link, Node, Path, link_of, ordered_nodes
from ..risks import LINKS_ONLY, Failure, Risks
from ._searches.disjoint import Edges, node_disjoint_pair, risk_disjoint_pair

if TYPE_CHECKING:  # it loads numba, so it is imported only by the methods that search
    from ._searches.shortest import Graph, Groups


def link_lengths(network: nx.Graph, weight: str | None) -> dict[Fibre, int]:
    """Each edge's length as an exact integer: the weight counts first, and hops break ties. A Cable has two halves."""
    if weight is not None and not isinstance(weight, str):
        raise InputError(f"weight must be the name of a link attribute, or None for hops, not {weight!r}.")
    exact = {}
    for u, v, attributes in network.edges(data=True):
        if u == v:
            continue
        if weight is not None and weight not in attributes:
            raise InputError(f"Link {u!r}-{v!r} has no attribute {weight!r}.{inputs.suggestion(weight, attributes)}")
        value = 0 if weight is None else attributes[weight]
        exact[u, v] = Fraction(str(inputs.positive_number(f"{weight} of link {u!r}-{v!r}", value, or_zero=True)))
    # Weights that differ by less than 1e-30 of their sum count as equal, so that lengths fit the compiled search.
    exactly = Fraction(math.lcm(*(value.denominator for value in exact.values())))
    steps = min(exactly, 10**30 / Fraction(sum(exact.values()) or 1))
    whole = {edge: int(value * steps) * 2 * len(network) + 1 for edge, value in exact.items()}
    return {edge: length if Cable in map(type, edge) else 2 * length for edge, length in whole.items()}


class DisjointPair(NamedTuple):
    """Two routes that no one failure breaks together, the shorter first; or else the shortest route, if any."""

    paths: tuple[Path, ...]
    obstacle: str = ""  # why there are not two, as a sentence


class RouteFinder:
    """The candidates of any pair of one network. A pair's two directions use the same routes, reversed.

    `rank` is each node's place in `nodes`, and `lengths[u][v]` is an edge's length by the ranks of its ends.
    """

    def __init__(
        self, network: nx.Graph, weight: str | None = None, tie_break: int | None = None, risks: Risks = LINKS_ONLY
    ) -> None:
        self.nodes, self.risks = ordered_nodes(network), risks
        if tie_break is not None:
            shuffle = np.random.default_rng(inputs.whole_number("tie_break", tie_break, 0)).permutation
            self.nodes = [self.nodes[i] for i in shuffle(len(self.nodes))]
        self.rank = {node: i for i, node in enumerate(self.nodes)}
        self.lengths: Arcs = [{} for _ in self.nodes]
        self._pairs: dict[tuple[Node, Node], DisjointPair] = {}
        self._edges_of: dict[Link, list[tuple[int, int]]] = defaultdict(list)
        for (u, v), length in link_lengths(network, weight).items():
            self.lengths[self.rank[u]][self.rank[v]] = self.lengths[self.rank[v]][self.rank[u]] = length
            self._edges_of[link_of((u, v))].append((self.rank[u], self.rank[v]))

    def shortest_routes(self, source: Node, target: Node, k: int) -> list[Path]:
        first, last = sorted((self.rank[source], self.rank[target]))
        return [path if first == self.rank[source] else path[::-1] for path, _ in self._search(last, [first], k, 0)[0]]

    def toward(self, last: int, firsts: list[int], k: int, b: int) -> list[Candidates]:
        """`candidate_routes` from several nodes to one of higher rank, all given by their ranks."""
        everyone = self._search(last, firsts, k, b)
        for first, found in zip(firsts, everyone):
            if b and not any(backups for _, backups in found) and not self._separated(first, last):
                pair = self.disjoint_pair(self.nodes[first], self.nodes[last]).paths
                found += self._search(last, [first], 1, b, pair[0])[0] if len(pair) == 2 else []
        return everyone

    def compile(self) -> None:
        """Have the search for candidates ready, for a caller who must not count the time that this takes."""
        self._search(0, [], 1, 0)

    def disjoint_pair(self, source: Node, target: Node) -> DisjointPair:
        """The disjoint pair of least total length. If it has fewer than two paths, it is proved that none exists."""
        if (source, target) not in self._pairs:
            first, last = sorted((self.rank[source], self.rank[target]))
            paths = tuple(self._named(walk, source) for walk in self._disjoint_walks(first, last))
            self._pairs[source, target] = DisjointPair(paths) if paths else self._route_alone(source, target)
        return self._pairs[source, target]

    def _disjoint_walks(self, first: int, last: int) -> list[Walk]:
        if self._separated(first, last):
            return []
        by_node = any(group.kind == "node" for group in self.risks.groups)
        walks = (node_disjoint_pair if by_node else link_disjoint_pair)(self.lengths, first, last)
        if not (self.risks.groups and self._conflict(*walks)):
            return walks
        groups = [group for group in self.risks.groups if self._failing_node(group) not in (first, last)]
        failures = [*map(frozenset, self._edges_of.values()), *(self._edges([group]) for group in groups)]
        return risk_disjoint_pair(self.lengths, first, last, self._conflict, failures)

    def _route_alone(self, source: Node, target: Node) -> DisjointPair:
        first, last = sorted((self.rank[source], self.rank[target]))
        if not (walk := shortest(self.lengths, first, last)):
            return DisjointPair((), f"No route leads from {source!r} to {target!r}: the network is not connected.")
        alone = self._named(walk, source)
        bridges = [(u, v) for u, v in pairwise(alone) if self._islands[self.rank[u]] != self._islands[self.rank[v]]]
        if bridges:
            obstacle = "every route uses link {!r}-{!r}".format(*bridges[0])
        elif groups := self._separating_groups(first, last):
            obstacle = f"every route uses {groups[0]}"
        else:
            obstacle = "any two share a risk"
        routes = "disjoint routes" if self.risks.groups else "link-disjoint routes"
        return DisjointPair((alone,), f"No two {routes} lead from {source!r} to {target!r}: {obstacle}.")

    def _search(self, last: int, firsts: list[int], k: int, b: int, primary: Path = ()) -> list[Candidates]:
        from ._searches.shortest import routes_to

        given = np.array([self.rank[node] for node in primary], np.int64)
        ranks, ends, counts = routes_to(*self._arrays, np.array(firsts, np.int64), last, k, b, given)
        names = tuple(map(self.nodes.__getitem__, ranks))
        paths, count = iter([names[start:end] for start, end in pairwise([0, *ends])]), iter(counts)
        return [[(next(paths), list(islice(paths, next(count)))) for _ in range(next(count))] for _ in firsts]

    @cached_property
    def _arrays(self) -> "tuple[Graph, Groups]":
        """The network and its risks, as the compiled search takes them."""
        from ._searches.shortest import BITS, Graph, Groups

        whole = partial(np.array, dtype=np.int64)
        number = {
            edge: i for i, edges in enumerate(self._edges_of.values()) for u, v in edges for edge in ((u, v), (v, u))
        }
        arcs = sorted(number)
        members = [[number[edge] for edge in self._edges([group])] for group in self.risks.groups]
        return Graph(
            first=np.array([0, *accumulate(map(len, self.lengths))], np.uint32),
            head=np.array([v for _, v in arcs], np.uint32),
            edge=np.array([number[arc] for arc in arcs], np.uint32),
            length=whole([divmod(self.lengths[u][v], 2**BITS) for u, v in arcs]).reshape(-1, 2),
        ), Groups(
            first=whole([0, *accumulate(map(len, members))]),
            members=whole(list(chain(*members))),
            node=whole([self._failing_node(group) for group in self.risks.groups]),
        )

    def _failing_node(self, group: Failure) -> int:
        return self.rank[group.name] if group.kind == "node" else -1

    def _parts(self, gone: Iterable[tuple[int, int]]) -> dict[int, int]:
        """For each node, the part of the network that it lies in once these edges are gone."""
        parts = nx.connected_components(nx.from_dict_of_lists(dict(enumerate(without(self.lengths, gone)))))
        return {node: i for i, part in enumerate(parts) for node in part}

    @cached_property
    def _islands(self) -> dict[int, int]:
        """The parts once all bridges are gone."""
        return self._parts(nx.bridges(nx.from_edgelist(chain(*self._edges_of.values()))))

    @cached_property
    def _parts_by_group(self) -> dict[Failure, dict[int, int]]:
        """The parts once a group has failed, for the groups that split the network."""
        parts = {group: self._parts(self._edges([group])) for group in self.risks.groups}
        return {group: part for group, part in parts.items() if max(part.values()) > (group.kind == "node")}

    def _separating_groups(self, first: int, last: int) -> list[Failure]:
        splitting = self._parts_by_group.items()
        return [g for g, part in splitting if part[first] != part[last] and self._failing_node(g) not in (first, last)]

    def _separated(self, first: int, last: int) -> bool:
        """Whether one failure is known to break every route."""
        return self._islands[first] != self._islands[last] or bool(self._separating_groups(first, last))

    def _named(self, walk: Walk, source: Node) -> Path:
        path = tuple([self.nodes[i] for i in walk])
        return path if walk[0] == self.rank[source] else path[::-1]

    def _edges(self, failures: Iterable[Failure]) -> Edges:
        return frozenset(edge for failure in failures for link in failure.links for edge in self._edges_of[link])

    def _conflict(self, one: Walk, other: Walk) -> Edges:
        """The edges of a failure that breaks both walks: a duct if there is one, since ducts make the search hard."""
        common = self.risks.common([self.nodes[i] for i in one], [self.nodes[i] for i in other])
        return self._edges(common[-1:])
