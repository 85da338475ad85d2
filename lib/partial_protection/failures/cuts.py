"""What connections keep after chosen cuts, and after each single failure."""

from collections.abc import Iterable
from typing import Any

import networkx as nx
import pandas as pd

from .. import inputs
from .._support.docstrings import sharing
from ..errors import InputError, warn
from ..risks import Ducts
from ..static import Design
from ._connections import OPTIONS, Connections, takes_design


@inputs.strict_keywords
@takes_design
@sharing(OPTIONS)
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
    """Cut some links, in both directions, and find what each connection keeps.

    Call it as ``cut(design, links)``, or as ``cut(network, table, links, ratio=...)``. A connection that is hit keeps
    its backup's bandwidth as far as the wavelengths really have room, so shared backups that collide lose it, later
    rows first.

    Parameters
    ----------
    $network
    $table
    links : list
        What fails: links ``(u, v)``, names of `risks` and, with ``disjoint="node"``, nodes.
    $ratio
    $capacity
    $duplex
    $disjoint
    $risks

    Returns
    -------
    pandas.DataFrame
        A row for each connection, with the table's index:

        - ``source``, ``target``, ``bandwidth``, ``minimum_backup``: what it asked for, in OC-1;
        - ``hit``: whether its primary is broken;
        - ``kept``: the OC-1 that it still has.

    Raises
    ------
    InputError
        If a link is unknown or ambiguous, or the table's primaries do not fit in `capacity`.

    Examples
    --------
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
@sharing(OPTIONS)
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
    """Cut each link in turn, and count what is hit and what is lost.

    Each of the `risks` and, with ``disjoint="node"``, each node fails in turn too. Connections that end at a failed
    node are left out, since no backup could help them.

    Parameters
    ----------
    $network
    $table
    $ratio
    $capacity
    $duplex
    $disjoint
    $risks
    unprotectable : {"block", "carry"}, default "block"
        With ``"carry"``, connections without a backup were promised nothing, and are counted apart.

    Returns
    -------
    pandas.DataFrame
        A row for each failure:

        - ``link``: the link ``(u, v)``, the risk's name or the node;
        - ``kind``: ``"link"``, ``"risk"`` or ``"node"``, if more than links can fail;
        - ``connections_hit``, ``bandwidth_hit``: the primaries that it breaks, and their OC-1;
        - ``bandwidth_lost``: the part of that which no backup carries;
        - ``below_guarantee``: the connections left with less than their guarantee;
        - ``unprotected_hit``: with ``"carry"``, those hit that had no backup.

    Raises
    ------
    InputError
        If a path is not one of the network's, or the table's primaries do not fit in `capacity`.

    Examples
    --------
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
