"""What connections keep after chosen cuts, and after each single failure."""

from collections.abc import Iterable
from typing import Any

import networkx as nx
import pandas as pd

from .. import inputs
from ..errors import InputError, warn
from ..risks import Ducts
from ..static import Design
from ._connections import Connections, takes_design


@inputs.strict_keywords
@takes_design
def cut(
    network: nx.Graph | Design,
    table: pd.DataFrame | None = None,
    links: Iterable[Any] | None = None,
    *,
    ratio: float | None = None,
    capacity: int = 48,
    duplex: bool = False,
    disjoint: str = "link",
    risks: Ducts | None = None,
) -> pd.DataFrame:
    """Cut some links, in both directions, and return for each connection whether it was hit and what it kept.

    Call it as `cut(design, links)`, or with a network, a table and the options that the table was made with. Among
    the links may be the name of one of the `risks` or, with `disjoint="node"`, a node. A hit connection keeps its
    backup's bandwidth as far as the wavelengths really have room, so shared backups that collide lose it, later rows
    first.

    >>> import partial_protection as pp
    >>> cut(pp.paper.ten_node(), pp.paper.printed(3), [(2, 6)], ratio=0.6).query("hit and kept < bandwidth")
        source target  bandwidth  minimum_backup   hit  kept
    14       8      3         12               8  True     8
    16       2     10         12               8  True     9
    """
    connections = Connections(network, table, ratio, capacity, duplex, disjoint, risks)
    if not isinstance(links, Iterable) or isinstance(links, str):
        raise InputError(f"links must be a list such as [(1, 2)], not {links!r}.")
    if connections.is_two_nodes(links):
        raise InputError(
            f"links={links!r} is ambiguous. Write {[links]!r} for that link, or {list(links)!r} for those two nodes."
        )
    kept = connections.kept({connections.named("links", name) for name in links})
    return connections.asked.assign(
        hit=[i in kept for i in range(len(connections.rows))],
        kept=[kept.get(i, row.bandwidth) for i, row in enumerate(connections.rows)],
    )


@inputs.strict_keywords
@takes_design
def single_cuts(
    network: nx.Graph | Design,
    table: pd.DataFrame | None = None,
    *,
    ratio: float | None = None,
    capacity: int = 48,
    duplex: bool = False,
    disjoint: str = "link",
    risks: Ducts | None = None,
    unprotectable: str = "block",
) -> pd.DataFrame:
    """Cut each link in turn: the connections hit, their bandwidth, what is lost, and how many fall below guarantee.

    Give a Design, or a network and a table as for `cut`. Each of the `risks` and, with `disjoint="node"`, each node
    gets a row too, told apart by the column kind; connections that end at a failed node are left out. With
    `unprotectable="carry"`, those without a backup were promised nothing, and count as unprotected_hit.

    >>> import partial_protection as pp
    >>> cuts = single_cuts(pp.paper.ten_node(), pp.paper.printed(2), ratio=1)
    >>> len(cuts), int(cuts.bandwidth_lost.sum())
    (14, 0)
    """
    connections = Connections(network, table, ratio, capacity, duplex, disjoint, risks)
    carrying = inputs.one_of("unprotectable", unprotectable, inputs.UNPROTECTABLE) == "carry"
    sizes, guarantees = connections.asked.bandwidth.tolist(), connections.asked.minimum_backup.tolist()
    bare = sum(not backup and least > 0 for backup, least in zip(connections.backup_channels, guarantees))
    if bare and not carrying and any(connections.backup_channels):
        warn(
            f"{bare} of the connections have no backup, and count in below_guarantee when they are hit. "
            "If the table was made with unprotectable='carry', pass that here too."
        )
    rows = []
    ends = [(row.source, row.target) for row in connections.rows]
    for name, failure in connections.single_failures():
        kept = {i: size for i, size in connections.kept([failure]).items() if not failure.is_one_of(*ends[i])}
        unprotected = {i for i in kept if carrying and not connections.backup_channels[i]}
        hit = sum(sizes[i] for i in kept)
        rows.append(
            {"link": name}
            | ({"kind": failure.kind} if connections.risks.groups else {})
            | {"connections_hit": len(kept), "bandwidth_hit": hit, "bandwidth_lost": hit - sum(kept.values())}
            | {"below_guarantee": sum(kept[i] < guarantees[i] for i in kept.keys() - unprotected)}
            | ({"unprotected_hit": len(unprotected)} if carrying else {})
        )
    return pd.DataFrame(rows)
