"""The share of time for which connections have their bandwidth, when links fail at random."""

import math
from collections.abc import Iterable, Mapping
from itertools import combinations
from typing import Any

import networkx as nx
import pandas as pd

from .. import inputs
from .._support.docstrings import sharing
from ..errors import InputError
from ..graph import Fibre
from ..risks import Ducts, Failure
from ..static import Design
from ._connections import OPTIONS, Connections, takes_design

HOURS_PER_YEAR = 8766


@inputs.strict_keywords
@takes_design
@sharing(OPTIONS)
def availability(
    network: nx.Graph | Design,
    table: pd.DataFrame | None = None,
    *,
    ratio: float | None = None,
    cuts_per_year: float | Mapping[Fibre, float],
    repair_hours: float,
    capacity: int = 48,
    duplex: bool = False,
    disjoint: str = "link",
    risks: Ducts | None = None,
) -> pd.DataFrame:
    """Compute the share of time for which each connection has its full bandwidth, and at least its guarantee.

    Links, `risks` and, with ``disjoint="node"``, nodes fail independently. The result is exact for dedicated backups,
    however many are down. Collisions between shared backups are counted for one and two failures, and ignored beyond.

    Parameters
    ----------
    $network
    $table
    $ratio
    cuts_per_year : float or dict
        How often each of them fails, per year in service: one rate, or a rate for each link ``(u, v)``, risk and node.
    repair_hours : float
        The mean time to repair one, in hours.
    $capacity
    $duplex
    $disjoint
    $risks

    Returns
    -------
    pandas.DataFrame
        A row for each connection, with the table's index:

        - ``source``, ``target``, ``bandwidth``, ``minimum_backup``: what it asked for, in OC-1;
        - ``full``: the share of time, from 0 to 1, for which it has its whole bandwidth;
        - ``guaranteed``: the share for which it has at least its ``minimum_backup``.

    Raises
    ------
    InputError
        If a rate is missing or negative, or the table's primaries do not fit in `capacity`.

    Examples
    --------
    >>> import partial_protection as pp
    >>> up = availability(pp.paper.ten_node(), pp.paper.printed(3), ratio=0.6, cuts_per_year=1, repair_hours=12)
    >>> up.loc[7, ["full", "guaranteed"]].astype(float).round(5).tolist()
    [0.99727, 0.99998]
    """
    connections = Connections(network, table, ratio, capacity, duplex, disjoint, risks)
    odds = _odds_of_being_down(connections, cuts_per_year, repair_hours)

    def up(some: Iterable[Failure]) -> float:
        return 1 / math.prod(sorted(1 + odds[one] for one in some))  # sorted: a set's order must not move a digit

    levels = {"full": connections.asked.bandwidth.tolist(), "guaranteed": connections.asked.minimum_backup.tolist()}
    shares: dict[str, list[float]] = {name: [] for name in levels}
    for i, row in enumerate(connections.rows):
        primary = set(connections.risks.hitting(row.primary_path, with_ends=True))
        backup = connections.backup_failures[i]
        rescued = up(backup) - up(backup | primary) if row.backup_path else 0.0
        for name, level in levels.items():
            shares[name].append(up(primary) + rescued * (row.backup_bandwidth >= level[i]) if level[i] else 1.0)

    if connections.contend():
        all_up = up(odds)
        for failures in [*combinations(odds, 1), *combinations(odds, 2)]:
            chance = all_up * math.prod(odds[failure] for failure in failures)
            for i, kept in connections.squeezed(failures).items():
                for name, level in levels.items():
                    shares[name][i] -= chance * (kept < level[i] <= connections.rows[i].backup_bandwidth)
    return connections.asked.assign(**shares)


def _odds_of_being_down(connections: Connections, cuts_per_year: Any, repair_hours: float) -> dict[Failure, float]:
    repair = inputs.positive_number("repair_hours", repair_hours) / HOURS_PER_YEAR
    singles = connections.single_failures()
    if isinstance(cuts_per_year, Mapping):
        rates: dict[Failure, Any] = {}
        for name, rate in cuts_per_year.items():
            failure = connections.named("cuts_per_year", name)
            if failure in rates and rates[failure] != rate:
                raise InputError(f"cuts_per_year has two rates for the {failure}, which fails in both directions.")
            rates[failure] = rate
    else:
        rates = {failure: cuts_per_year for _, failure in singles}
    for name, failure in singles:
        if failure not in rates:
            raise InputError(f"cuts_per_year has no rate for the {failure.kind} {name!r}.")
    return {one: repair * inputs.positive_number("cuts_per_year", rate, or_zero=True) for one, rate in rates.items()}
