"""From records to the statistics of a run, and from those to a row of a sweep's table."""

import math
import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from .. import inputs
from ..compiling import compiled
from ..core.traffic import MIX
from ..errors import InputError
from ._engine.records import ACCEPTED, BACKUP_BLOCKED, NO_PATH, PRIMARY_BLOCKED
from ._engine.route_table import RouteTable
from .traffic import Traffic

Row = dict[str, float]
ClassNames = Mapping[int, str]

# The columns of a tally. The first three count the outcomes.
UNPROTECTABLE, FOUND, FULL, RESERVED, TIME, BACKUP_TIME = range(3, 9)


@dataclass(frozen=True)
class Simulation:
    """What one run measured, after its warm-up. A share of nothing is NaN. `sweep` repeats runs to get intervals.

    >>> import partial_protection as pp
    >>> pp.simulate(pp.paper.ten_node(), load=1, requests=1000).blocking_by_class
    {3: 0.0, 12: 0.0, 24: 0.0}
    """

    requests: int
    blocked: int
    #: Requests between pairs that no two disjoint routes join. They count in `requests`. All are in `blocked` too,
    #: unless unprotectable="carry" serves them without a backup.
    unprotectable: int
    #: The share of requests blocked: the sum of the next two.
    blocking: float
    #: The share blocked because no primary had room.
    primary_blocking: float
    #: The share blocked because a primary had room, but no backup did.
    backup_blocking: float
    #: The share of the requested bandwidth that was blocked.
    bandwidth_blocking: float
    #: The bandwidth of all accepted requests, in OC-1.
    primary_capacity: int
    #: The backup bandwidth they were given on admission, in OC-1.
    backup_capacity: int
    #: The share of accepted requests whose backup was complete on admission. One carried without a backup is not.
    fully_protected: float
    #: Backup bandwidth over primary bandwidth, both summed over time and over all connections, with a backup or not.
    mean_protection: float
    #: The connections in progress, as arriving requests found them.
    mean_connections: float
    requests_by_class: dict[int, int]
    blocked_by_class: dict[int, int]
    blocking_by_class: dict[int, float]
    mean_protection_by_class: dict[int, float]
    #: The connections in progress at the end, with the columns of a design's table.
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


def request_table(records: np.ndarray, pairs: list[tuple]) -> pd.DataFrame:
    ends = pd.DataFrame(pairs, columns=["source", "target"], dtype=object).iloc[records["pair"]]
    if len({type(source) for source, _ in pairs}) == 1:  # mixed names stay as they are: 1 must not become 1.0
        ends = ends.infer_objects()
    return ends.reset_index(drop=True).assign(bandwidth=records["bandwidth"].astype(int))


def decision_table(records: np.ndarray, routes: RouteTable, backup_field: str, own_minimums: bool) -> pd.DataFrame:
    """Records with the columns of a design's table. A missing path is (), on wavelength 0."""
    table = request_table(records, routes.pairs)
    accepted = records["outcome"] == ACCEPTED
    for role, present in ("primary", accepted), ("backup", accepted & (records["backup"] != NO_PATH)):
        paths = [routes.paths[row] if there else () for row, there in zip(records[role].tolist(), present)]
        table[f"{role}_path"] = pd.Series(paths, dtype=object)
        table[f"{role}_wavelength"] = np.where(present, records[f"{role}_wavelength"].astype(int) + 1, 0)
    table["backup_bandwidth"] = records[backup_field].astype(int)
    if own_minimums:
        table["minimum_backup"] = records["minimum"].astype(int)
    return table


def as_row(numbers: dict[str, Any]) -> Row:
    """The numbers of a `Simulation`, with a column for each class."""
    row: Row = {}
    for name, value in numbers.items():
        if isinstance(value, dict):
            row |= {name.replace("by_class", f"oc{size}"): number for size, number in value.items()}
        else:
            row[name] = value
    return row


def checked_names(class_names: Any, sizes: Collection[int]) -> dict[int, str]:
    if class_names is None:
        return {}
    if not isinstance(class_names, Mapping):
        raise InputError(f"class_names must map bandwidths to names, such as {{192: '10G'}}, not {class_names!r}.")
    names = {inputs.whole_number("A bandwidth in class_names", size): name for size, name in class_names.items()}
    for size, name in names.items():
        if not isinstance(name, str) or not name.strip():
            raise InputError(f"class_names[{size}] must be a name, such as '10G', not {name!r}.")
        unnamed = [style.format(other) for other in sizes if other not in names for style in ("oc{}", "OC-{}")]
        if [*names.values(), *unnamed].count(name) > 1:
            raise InputError(f"class_names would give two classes the name {name!r}.")
    if names and names.keys().isdisjoint(sizes):
        raise InputError(f"class_names names the bandwidths {list(names)}, but the mixes have {sorted(sizes)}.")
    return names


def mix_label(sizes: Collection[int], weights: Iterable[float], names: ClassNames) -> str:
    """The paper's r3:r12:r24 for its three classes; the classes are spelt out otherwise.

    >>> mix_label([3, 12, 24], [3, 3, 4], {}), mix_label([48, 192], [1, 2], {192: "10G"})
    ('3:3:4', 'OC-48: 1, 10G: 2')
    """
    if tuple(sizes) == tuple(MIX) and names.keys().isdisjoint(sizes):
        return ":".join(f"{weight:.15g}" for weight in weights)
    return ", ".join(f"{names.get(size, f'OC-{size}')}: {weight:.15g}" for size, weight in zip(sizes, weights))


def sweep_table(runs: Iterable[tuple[Mapping[str, Any], float, Row]], names: ClassNames) -> pd.DataFrame:
    """A row for each run, given as the fields of its traffic, its ratio and its result."""

    def label(traffic: Mapping[str, Any], ratio: float) -> dict[str, Any]:
        mix = mix_label(traffic["sizes"], traffic["weights"], names)
        return {"mix": mix, "load": traffic["load"], "ratio": float(ratio), "seed": traffic["seed"]}

    def named(column: str) -> str:
        return re.sub(r"(?<=_)oc(\d+)$", lambda found: names.get(int(found[1]), found[0]), column)

    table = pd.DataFrame([label(traffic, ratio) | row for traffic, ratio, row in runs]).rename(columns=named)
    if names:  # `summarize` needs the sizes, which the columns no longer show
        table.attrs["class_sizes"] = {name: size for size, name in names.items()}
    return table
