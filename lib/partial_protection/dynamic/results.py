"""The statistics of one run, from its records."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from .._support.compiling import compiled
from ._engine.records import ACCEPTED, BACKUP_BLOCKED, PRIMARY_BLOCKED
from ._engine.route_table import RouteTable
from .traffic import Traffic

# The columns of a tally. The first three count the outcomes.
UNPROTECTABLE, FOUND, FULL, RESERVED, TIME, BACKUP_TIME = range(3, 9)


@dataclass(frozen=True)
class Simulation:
    """What one run of `simulate` measured, after its warm-up. A share whose denominator is 0 is NaN.

    Attributes
    ----------
    requests, blocked : int
        The requests that were counted, and those of them that were blocked.
    unprotectable : int
        The requests between pairs that no two disjoint routes join. They count in `requests`, and in `blocked` too
        unless ``unprotectable="carry"`` serves them without a backup.
    blocking : float
        The share of requests blocked: the sum of the next two.
    primary_blocking : float
        The share blocked because no primary had room.
    backup_blocking : float
        The share blocked because a primary had room, but no backup did.
    bandwidth_blocking : float
        The share of the requested bandwidth that was blocked.
    primary_capacity : int
        The bandwidth of all accepted requests, in OC-1.
    backup_capacity : int
        The backup bandwidth that they were given on admission, in OC-1.
    fully_protected : float
        The share of accepted requests whose backup was complete on admission. One carried without a backup is not.
    mean_protection : float
        Backup bandwidth over primary bandwidth, both summed over time and over all connections, with a backup or not.
    mean_connections : float
        The mean number of connections in progress, as arriving requests found them.
    requests_by_class, blocked_by_class, blocking_by_class, mean_protection_by_class : dict
        The same numbers for each bandwidth of the mix.
    table : pandas.DataFrame
        The connections in progress at the end, with the columns of a `Design`'s table.

    Examples
    --------
    >>> import partial_protection as pp
    >>> pp.simulate(pp.paper.ten_node(), load=1, requests=1000).blocking_by_class
    {3: 0.0, 12: 0.0, 24: 0.0}
    """

    requests: int
    blocked: int
    unprotectable: int
    blocking: float
    primary_blocking: float
    backup_blocking: float
    bandwidth_blocking: float
    primary_capacity: int
    backup_capacity: int
    fully_protected: float
    mean_protection: float
    mean_connections: float
    requests_by_class: dict[int, int]
    blocked_by_class: dict[int, int]
    blocking_by_class: dict[int, float]
    mean_protection_by_class: dict[int, float]
    table: pd.DataFrame = field(compare=False, repr=False)


def measure(chunks: Iterable[np.ndarray], traffic: Traffic, routes: RouteTable) -> tuple[dict[str, Any], np.ndarray]:
    """The numbers of a Simulation, and the records of the connections in progress at the end."""
    tally = np.zeros((len(traffic.sizes), BACKUP_TIME + 1))
    for records in chunks:
        _add_up(tally, records, False, traffic.warmup, routes.unprotectable)
    _add_up(tally, records, True, traffic.warmup, routes.unprotectable)

    sizes, total = np.array(traffic.sizes), tally.sum(axis=0)
    blocked = tally[:, PRIMARY_BLOCKED] + tally[:, BACKUP_BLOCKED]
    offered = blocked + tally[:, ACCEPTED]
    numbers = {
        "requests": traffic.requests,
        "blocked": int(blocked.sum()),
        "unprotectable": int(total[UNPROTECTABLE]),
        "blocking": _share(blocked.sum(), traffic.requests),
        "primary_blocking": _share(total[PRIMARY_BLOCKED], traffic.requests),
        "backup_blocking": _share(total[BACKUP_BLOCKED], traffic.requests),
        "bandwidth_blocking": _share(sizes @ blocked, sizes @ offered),
        "primary_capacity": int(sizes @ tally[:, ACCEPTED]),
        "backup_capacity": int(total[RESERVED]),
        "fully_protected": _share(total[FULL], total[ACCEPTED]),
        "mean_protection": _share(total[BACKUP_TIME], (sizes * tally[:, TIME]).sum()),
        "mean_connections": _share(total[FOUND], traffic.requests),
        "requests_by_class": dict(zip(traffic.sizes, map(int, offered))),
        "blocked_by_class": dict(zip(traffic.sizes, map(int, blocked))),
        "blocking_by_class": dict(zip(traffic.sizes, map(_share, blocked, offered))),
        "mean_protection_by_class": dict(
            zip(traffic.sizes, map(_share, tally[:, BACKUP_TIME], sizes * tally[:, TIME]))
        ),
    }
    return numbers, records[records["live"]]


def _share(part: float, whole: float) -> float:
    return float(part / whole) if whole else math.nan


@compiled
def _add_up(tally: np.ndarray, records: np.ndarray, live: bool, warmup: int, unprotectable: np.ndarray) -> None:
    """Count the finished records, or the live ones. Each record is thus counted once, in its last state."""
    for i in range(len(records)):
        record = records[i]
        if record["live"] == live and record["number"] >= warmup:
            kind = record["kind"]
            tally[kind, record["outcome"]] += 1
            tally[kind, UNPROTECTABLE] += unprotectable[record["pair"]]
            tally[kind, FOUND] += record["found"]
            tally[kind, FULL] += record["reserved"] == record["bandwidth"]
            tally[kind, RESERVED] += record["reserved"]
            tally[kind, TIME] += record["duration"] * (record["outcome"] == ACCEPTED)
            tally[kind, BACKUP_TIME] += record["duration"] * record["reserved"] - record["given_back"]
