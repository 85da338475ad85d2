"""Nodes, links, fibres and paths.

A link is two one-way fibres. A networkx.Graph has one edge between two nodes, so a further cable between them is
drawn through a `Cable`: a point on the way, which sends no traffic. The functions here count it as one link,
and write its fibres as (node, Cable).
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import total_ordering
from itertools import pairwise
from typing import Any

import networkx as nx

from .core.routes import Fibre, Node, Path, ordered_nodes

Link = frozenset[Node]


@total_ordering
@dataclass(frozen=True, repr=False)
class Cable:
    """The second or a later cable between two nodes, as it appears in a network and in paths.

    A networkx.Graph has one edge between two nodes, so ``read_network(..., parallel="keep")`` leads a further cable
    through this point. Both of its edges carry the whole cable's attributes, and it counts as one link. Name that
    link as ``(u, cable)``. A cable sends no traffic, and sorts after any node.

    Parameters
    ----------
    u, v : hashable
        The nodes that it joins.
    number : int, default 2
        Its place among the cables between them. The plain link is the first.

    Examples
    --------
    >>> path = ("Isle", Cable("Ash", "Isle", 2), "Ash", "Birch")
    >>> len(links(path))
    2
    >>> print(path[1])
    cable 2 of Ash/Isle
    """

    u: Node
    v: Node
    number: int = 2

    def __repr__(self) -> str:
        return f"Cable({self.u!r}, {self.v!r}, {self.number})"

    def __str__(self) -> str:
        return f"cable {self.number} of {self.u}/{self.v}"

    def __lt__(self, other: object) -> bool:
        if not isinstance(other, Cable):
            return False
        return (repr(self.u), repr(self.v), self.number) < (repr(other.u), repr(other.v), other.number)


def add_cable(network: nx.Graph, u: Node, v: Node, attributes: Mapping[str, Any]) -> Cable:
    """Lay one more cable between two nodes that are linked already."""
    u, v = ordered_nodes([u, v])
    cable = Cable(u, v, 2 + sum(isinstance(node, Cable) and v in network[node] for node in network[u]))
    network.add_edges_from([(u, cable, dict(attributes)), (cable, v, dict(attributes))])
    return cable


def fibres(path: Sequence[Node]) -> list[Fibre]:
    """The one-way fibres that a path uses."""
    return [hop for hop in pairwise(path) if type(hop[0]) is not Cable]


def head(fibre: Fibre) -> Node:
    """The node at which a fibre ends."""
    start, end = fibre
    if isinstance(end, Cable):
        return end.v if start == end.u else end.u
    return end


def opposite(fibre: Fibre) -> Fibre:
    """The other fibre of the same link."""
    return head(fibre), fibre[1] if isinstance(fibre[1], Cable) else fibre[0]


def path_of(route: Sequence[Fibre]) -> Path:
    """The path that uses these fibres: the inverse of `fibres`."""
    nodes = [node for u, v in route for node in ((u, v) if isinstance(v, Cable) else (u,))]
    return (*nodes, head(route[-1])) if route else ()


def link_of(ends: Iterable[Node]) -> Link:
    """The link that a fibre or an edge belongs to, whichever way it is written."""
    for node in ends:
        if type(node) is Cable:
            return frozenset((node.u, node))
    return frozenset(ends)


def links(path: Sequence[Node]) -> set[Link]:
    """The links that a path uses, whichever way it crosses them."""
    return set(map(link_of, pairwise(path)))


def path_fault(path: Any, source: Any, target: Any, network: nx.Graph) -> str | None:
    """Why `path` is no simple path from `source` to `target`, or None if it is one."""
    if not isinstance(path, tuple | list) or len(path) < 2:
        return f"{path!r} is not a tuple of two or more nodes"
    for node in path:
        if node not in network:
            return f"{path!r} visits {node!r}, which is not in the network"
    if (path[0], path[-1]) != (source, target):
        return f"{path!r} does not lead from {source!r} to {target!r}"
    if len(set(path)) < len(path):
        return f"{path!r} visits a node twice"
    for u, v in pairwise(path):
        if not network.has_edge(u, v):
            return f"{path!r} uses link {u!r}-{v!r}, which does not exist"
    return None


def sites(network: nx.Graph) -> list[Node]:
    """The nodes that can send traffic, in order."""
    return [node for node in ordered_nodes(network) if not isinstance(node, Cable)]


def ordered_links(network: nx.Graph) -> list[Fibre]:
    """Each link once, as its fibre that leaves the earlier node, in an order that depends on the names alone."""
    rank = {node: i for i, node in enumerate(ordered_nodes(network))}
    onward = [(u, v) for u in sites(network) for v in network[u] if rank[u] < rank[head((u, v))]]
    return sorted(onward, key=lambda fibre: (rank[fibre[0]], rank[fibre[1]]))


def numbered_fibres(network: nx.Graph) -> dict[Fibre, int]:
    """Each fibre's number: link n of `ordered_links` has the fibres 2n and 2n + 1."""
    both_ways = [fibre for link in ordered_links(network) for fibre in (link, opposite(link))]
    return {fibre: number for number, fibre in enumerate(both_ways)}
