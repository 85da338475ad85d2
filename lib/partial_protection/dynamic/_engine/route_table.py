"""A network's candidate routes, computed once and laid out flat for the compiled loop."""

import dataclasses
import math
import threading
from dataclasses import dataclass
from itertools import chain
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
from scipy import sparse

from ... import inputs
from ..._support.compiling import compiled
from ...core.routes import Candidates
from ...errors import InputError
from ...graph import Cable, Node, Path, numbered_fibres, ordered_nodes
from ...risks import Ducts, Risks, checked_risks
from ...routes import all_routes, check_route_options, link_lengths
from ..rules import Rules

STRIDE = 8  # the compiled loop takes up to this many hops at a time
MAX_LINKS = 30_000  # fibres are numbered in 16 bits
MAX_ROUTES = 5_000_000


class FrozenNetwork(NamedTuple):
    """All of a network that a simulation depends on: hashable, and the same however the graph was built."""

    nodes: tuple[Node, ...]
    links: tuple[tuple[int, int, float], ...]  # the places of an edge's ends in `nodes`, and its weight
    risks: Risks

    def graph(self) -> nx.Graph:
        network = nx.empty_graph(self.nodes)
        network.add_weighted_edges_from((self.nodes[i], self.nodes[j], weight) for i, j, weight in self.links)
        return network

    def extras(self) -> dict[str, Any]:
        """The cables and risks, if there are any, by number: names decide nothing but the nodes' order."""
        index = {node: i for i, node in enumerate(self.nodes)}
        groups = [
            [group.kind, sorted(sorted(index[node] for node in link) for link in group.links)]
            for group in self.risks.groups
        ]
        found = {"cables": [index[node] for node in self.nodes if isinstance(node, Cable)], "risks": sorted(groups)}
        return {name: value for name, value in found.items() if value}


def frozen_network(network: nx.Graph, rules: Rules, disjoint: str, risks: Ducts | None) -> FrozenNetwork:
    check_route_options(network, rules.k, rules.backups_listed)
    inputs.whole_number("The number of links", network.number_of_edges(), 0, MAX_LINKS)
    nodes = ordered_nodes(network)
    index = {node: i for i, node in enumerate(nodes)}
    links = [
        (min(index[u], index[v]), max(index[u], index[v]), float(network[u][v].get(rules.weight, 1)))
        for u, v in link_lengths(network, rules.weight)
    ]
    return FrozenNetwork(tuple(nodes), tuple(sorted(links)), checked_risks(network, disjoint, risks))


@dataclass(frozen=True, eq=False)
class RouteTable:
    """Routes by name for Python, and the same routes by number for the compiled loop."""

    network: nx.Graph
    risks: Risks
    nodes: list[Node]  # the sites, then the cables
    candidates: dict[tuple[Node, Node], Candidates]
    pairs: list[tuple[Node, Node]]
    #: First (). Then for each pair: its first primary, that one's backups, its second primary... () fills the gaps.
    paths: list[Path]
    #: A row per path: its hop count, then its fibres. Link i has the fibres 2i and 2i + 1. The last one fills the row.
    fibres: np.ndarray
    #: The nodes of all paths end to end, as places in `nodes`. Row r has walks[first_node[r] : first_node[r + 1]].
    walks: np.ndarray
    first_node: np.ndarray
    #: By pair: how many candidate primaries it has.
    primaries: np.ndarray
    #: By pair: whether its k shortest routes have no backup, so that it got one more candidate.
    trapped: np.ndarray
    #: By pair: whether it lacks two disjoint routes; without protection, whether it lacks any route.
    unprotectable: np.ndarray
    #: By pair: whether it is unprotectable and gets a primary alone.
    carried: np.ndarray
    _hits: list[np.ndarray] = dataclasses.field(default_factory=list)  # only shared protection needs them

    @property
    def unserved(self) -> np.ndarray:
        """By pair: whether it is blocked at any load."""
        return self.unprotectable & ~self.carried

    def hits(self) -> tuple[np.ndarray, np.ndarray]:
        """`Risks.hitting` for every row at once: where each row's failures start in the second array, and those."""
        if not self._hits:
            self._hits[:] = _hits(self)
        return self._hits[0], self._hits[1]


_recent: dict[tuple, RouteTable] = {}
_building = threading.Lock()


def route_table(frozen: FrozenNetwork, rules: Rules, progress: bool = True) -> RouteTable:
    """The last four are kept, since finding routes can take longer than a run."""
    if len(frozen.nodes) ** 2 * rules.k * (1 + rules.backups_listed) > MAX_ROUTES:
        backups = f"b={rules.b}" if rules.backup_pool is None else f"backup_pool={rules.backup_pool}"
        raise InputError(f"{len(frozen.nodes)} nodes with k={rules.k} and {backups} need over {MAX_ROUTES:,} routes.")
    key = frozen, rules.k, rules.backups_listed, rules.duplex, rules.tie_break
    with _building:
        _recent[key] = table = _recent.pop(key, None) or _built(*key, progress)
        if len(_recent) > 4:
            del _recent[next(iter(_recent))]
    if rules.unprotectable == "carry":
        return dataclasses.replace(table, carried=table.unprotectable & (table.primaries > 0))
    return table


def _built(frozen: FrozenNetwork, k: int, b: int, duplex: bool, tie_break: int | None, progress: bool) -> RouteTable:
    network = frozen.graph()
    routes = all_routes(network, k, b, "weight", tie_break, frozen.risks, progress)
    primaries = np.fromiter(map(len, routes.values()), np.uint8)
    paths: list[Path] = [()]
    most = int(primaries.max())
    for candidates in routes.values():
        for primary, backups in candidates:
            paths += [primary, *backups, *[()] * (b - len(backups))]
        paths += [()] * ((most - len(candidates)) * (1 + b))
    served = np.array([any(backups or b == 0 for _, backups in candidates) for candidates in routes.values()])
    nodes = sorted(frozen.nodes, key=lambda node: isinstance(node, Cable))
    index = {node: i for i, node in enumerate(nodes)}
    first_node = np.append(0, np.cumsum(np.fromiter(map(len, paths), np.intp, len(paths))))
    walks = np.fromiter(map(index.__getitem__, chain.from_iterable(paths)), np.uint16, first_node[-1])
    return RouteTable(
        network=network,
        risks=frozen.risks,
        nodes=nodes,
        candidates=routes,
        pairs=list(routes),
        paths=paths,
        fibres=_fibre_rows(network, index, walks, first_node, duplex),
        walks=walks,
        first_node=first_node,
        primaries=primaries,
        trapped=primaries > k,
        unprotectable=~served,
        carried=np.zeros_like(served),
    )


def _fibre_rows(
    network: nx.Graph, index: dict[Node, int], walks: np.ndarray, first_node: np.ndarray, duplex: bool
) -> np.ndarray:
    fibre_between = np.full((len(index), len(index)), -1, np.int32)  # no fibre starts at a Cable
    for (u, v), number in numbered_fibres(network).items():
        # Duplex connections fill both fibres of a link alike, so one of them stands for both.
        fibre_between[index[u], index[v]] = number - number % 2 if duplex else number
    most_hops = max(1, np.diff(first_node).max() - 1)
    rows = np.zeros((len(first_node) - 1, 1 + STRIDE * math.ceil(most_hops / STRIDE)), np.uint16)
    _fill(rows, fibre_between, walks, first_node)
    return rows


@compiled
def _fill(rows: np.ndarray, fibre_between: np.ndarray, walks: np.ndarray, first_node: np.ndarray) -> None:
    for row in range(len(rows)):
        hops = 0
        for place in range(first_node[row], first_node[row + 1] - 1):
            fibre = fibre_between[walks[place], walks[place + 1]]
            if fibre >= 0:
                hops += 1
                rows[row, hops] = fibre
        rows[row, 0] = hops
        for column in range(1 + hops, rows.shape[1]):
            rows[row, column] = rows[row, hops]


def _hits(table: RouteTable) -> tuple[np.ndarray, np.ndarray]:
    """Multiply (paths x their links) by (links x the failures that break them)."""
    failures = table.risks.failures(table.network)
    link_number = {failure.name: i for i, failure in enumerate(failures) if failure.kind == "link"}
    breaks = sparse.lil_array((len(link_number), len(failures)), dtype=np.int16)
    for i, failure in enumerate(failures):
        breaks[[link_number[link] for link in failure.links if link in link_number], i] = 1

    hops, padded = table.fibres[:, 0], table.fibres[:, 1:]
    is_hop = np.arange(padded.shape[1]) < hops[:, None]
    paths, links = is_hop.nonzero()[0], padded[is_hop] // 2
    uses = sparse.csr_array((np.ones(len(links), np.int16), (paths, links)), (len(hops), len(link_number)))

    broken_links = uses @ breaks
    # A failed node breaks two links of a path through it. It breaks one of a path that ends there, which does not
    # count, since no backup could help. So take one off.
    is_node = np.array([failure.kind == "node" for failure in failures], np.int16)
    broken_links.data -= is_node[broken_links.indices]
    broken_links.eliminate_zeros()
    return broken_links.indptr.astype(np.uint32), broken_links.indices.astype(np.uint32)
