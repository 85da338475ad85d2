"""What can fail. A link, a duct and a node are one idea: a set of links that fail together."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import networkx as nx

from . import inputs
from .errors import InputError
from .graph import Fibre, Link, Node, fibres, link_of, ordered_links, ordered_nodes, sites

Ducts = Mapping[str, Iterable[Fibre]]


class Failure(NamedTuple):
    kind: str  # "link", "risk" (a duct, say) or "node"
    name: Any  # the link itself, the risk's name, or the node
    links: frozenset[Link]

    @classmethod
    def of_link(cls, link: Link) -> "Failure":
        return cls("link", link, frozenset([link]))

    def is_one_of(self, *nodes: Node) -> bool:
        return self.kind == "node" and self.name in nodes

    def __str__(self) -> str:
        if self.kind == "link":
            return "link " + "-".join(map(repr, ordered_nodes(self.name)))
        return f"{self.kind} {self.name!r}"


@dataclass(frozen=True)
class Risks:
    """The failures that a backup must survive: any one link, and any one of `groups`.

    >>> risks = checked_risks(nx.cycle_graph(4), "link", {"bridge": [(0, 1), (2, 3)]})
    >>> [str(failure) for failure in risks.common((0, 1, 2), (0, 3, 2))]
    ["risk 'bridge'"]
    """

    groups: tuple[Failure, ...] = ()

    @cached_property
    def _groups_of_link(self) -> dict[Link, list[int]]:
        """Each link's groups, by their places in `groups`."""
        found = defaultdict(list)
        for place, group in enumerate(self.groups):
            for link in group.links:
                found[link].append(place)
        return dict(found)

    def failures(self, network: nx.Graph) -> list[Failure]:
        """All of them: the links in the order of `ordered_links`, then the groups."""
        return [*(Failure.of_link(link_of(fibre)) for fibre in ordered_links(network)), *self.groups]

    def hitting(self, path: Sequence[Node], with_ends: bool = False) -> list[Failure]:
        """The failures that break a path: its links from first to last, then the groups in their order.

        The path's own two ends count only `with_ends`, since no backup could help there.
        """
        used = [link_of(fibre) for fibre in fibres(path)]
        groups = [self.groups[i] for i in sorted({i for link in used for i in self._groups_of_link.get(link, ())})]
        counted = [group for group in groups if with_ends or not group.is_one_of(path[0], path[-1])]
        return [*map(Failure.of_link, used), *counted]

    def common(self, one: Sequence[Node], other: Sequence[Node]) -> list[Failure]:
        """The failures that break both paths, links first. A backup must have none in common with its primary."""
        return sorted(set(self.hitting(one)).intersection(self.hitting(other)), key=str)


LINKS_ONLY = Risks()


def checked_link(name: str, ends: Any, network: nx.Graph) -> Link:
    if not (isinstance(ends, tuple | list) and len(ends) == 2):
        raise InputError(f"{name} must name links of the network as (node, node), and {ends!r} is not one.")
    strangers = [node for node in ends if node not in network]
    if strangers or not network.has_edge(*ends):
        hint = inputs.suggestion(strangers[0], network) if strangers else ""
        raise InputError(f"{name} must name links of the network, and {ends!r} is not one.{hint}")
    return link_of(ends)


def checked_risks(network: nx.Graph, disjoint: str = "link", risks: Ducts | None = None) -> Risks:
    """The keywords `disjoint` and `risks` as one value, whatever their order, for a network that is checked."""
    inputs.one_of("disjoint", disjoint, ("link", "node"))
    if not isinstance(risks, Mapping | None):
        raise InputError(f"risks must map names to links, such as {{'duct': [(1, 2), (1, 3)]}}, not {risks!r}.")
    groups = []
    for name in ordered_nodes(risks or {}):
        members = risks[name]  # type: ignore[index]
        if not isinstance(members, Collection) or isinstance(members, str) or len(members) == 0:
            raise InputError(f"risks[{name!r}] must be a list of links, such as [(1, 2), (1, 3)], not {members!r}.")
        together = frozenset(checked_link(f"risks[{name!r}]", ends, network) for ends in members)
        groups.append(Failure("risk", name, together))
    if disjoint == "node":
        groups += [Failure("node", node, frozenset(map(link_of, network.edges(node)))) for node in sites(network)]
    return Risks(tuple(groups))
