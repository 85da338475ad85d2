"""Requests: what they ask for, what they are guaranteed, and when they come. Bandwidth is in OC-1."""

import math
from collections.abc import Mapping
from fractions import Fraction
from itertools import permutations
from numbers import Real
from types import MappingProxyType
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
import pandas as pd

from .routes import Node, check_network, ordered_nodes

MIX = MappingProxyType({3: 3, 12: 3, 24: 4})  # OC-3, OC-12 and OC-24 come in the proportions 3:3:4


class Request(NamedTuple):
    """A request for a connection. The paper calls its bandwidth d, and its minimum backup b."""

    source: Node
    target: Node
    bandwidth: int
    minimum_backup: int


def number(name: str, value: Any, least: float, most: float = math.inf, whole: bool = False) -> Any:
    """The value, if it is a finite number in this range."""
    usable = isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value)
    if not usable or not least <= value <= most or (whole and value != int(value)):
        span = f"of at least {least}" if most == math.inf else f"from {least} to {most}"
        raise ValueError(f"{name} must be a {'whole ' if whole else ''}number {span}, not {value!r}.")
    return int(value) if whole else value


def columns(table: pd.DataFrame, *names: str) -> list[list]:
    """These columns of the table, as lists."""
    if not isinstance(table, pd.DataFrame) or not set(names) <= set(table.columns):
        raise ValueError(f"The requests must be a pandas.DataFrame with the columns {', '.join(names)}.")
    return [table[name].tolist() for name in names]


def guarantee(bandwidth: int, ratio: float | Fraction) -> int:
    """Equation (24): ratio x bandwidth, rounded up. In floating point, 0.55 x 100 would round up to 56.

    >>> guarantee(12, 0.6), guarantee(100, 0.55)
    (8, 55)
    """
    return math.ceil(Fraction(str(ratio)) * bandwidth)


def requests_of(table: pd.DataFrame, network: nx.Graph, ratio: float, capacity: int) -> list[Request]:
    """A request for each row. Its own minimum_backup, if it has one, takes the place of the ratio."""
    number("ratio", ratio, 0, 1)
    rows = zip(*columns(table, "source", "target", "bandwidth"), table.get("minimum_backup", [None] * len(table)))
    requests = []
    for source, target, d, b in rows:
        if source not in network or target not in network or source == target:
            raise ValueError(f"A request must join two nodes of the network, not {source!r} and {target!r}.")
        d = number("bandwidth", d, 1, capacity, whole=True)
        b = guarantee(d, ratio) if pd.isna(b) else number("minimum_backup", b, 0, d, whole=True)
        requests.append(Request(source, target, d, b))
    return requests


def holding_time(arrival: float, duration: float) -> float:
    """The duration, less the rounding error of a sum, so that a request from 0.2 for 0.1 has left by 0.3."""
    return max(0.0, duration - 2 * math.ulp(arrival + duration))


def policy_generator(seed: int) -> np.random.Generator:
    """Random numbers for a policy: the seed's fifth stream, since the traffic takes four."""
    return np.random.default_rng(number("seed", seed, 0, whole=True)).spawn(5)[4]


def random_trace(
    network: nx.Graph, load: float = 180, mix: Mapping[int, float] = MIX, requests: int = 1000, seed: int = 1
) -> pd.DataFrame:
    """Poisson arrivals between uniform pairs. Durations are exponential with mean 1, so the load is the arrival rate.

    >>> random_trace(nx.cycle_graph(3), requests=5).columns.tolist()
    ['arrival', 'duration', 'source', 'target', 'bandwidth']
    """
    check_network(network)
    n, mean_gap = number("requests", requests, 1, whole=True), 1 / number("load", load, 1e-6)
    if not isinstance(mix, Mapping) or not sum(number("A weight in mix", weight, 0) for weight in mix.values()):
        raise ValueError(f"mix must map each bandwidth to its weight, such as {dict(MIX)}, not {mix!r}.")
    sizes = sorted(number("A bandwidth in mix", size, 1, whole=True) for size in mix)
    steps = np.cumsum([mix[size] for size in sizes])
    pairs = list(permutations(ordered_nodes(network), 2))

    # Each quantity has its own stream, so that a change of load or mix keeps the rest.
    gaps, durations, ends, kinds = np.random.default_rng(number("seed", seed, 0, whole=True)).spawn(4)
    rows = zip(
        np.cumsum(gaps.standard_exponential(n) * mean_gap),
        durations.standard_exponential(n),
        *zip(*(pairs[i] for i in ends.integers(len(pairs), size=n, dtype=np.uint32))),
        np.take(sizes, np.searchsorted(steps / steps[-1], kinds.random(n), side="right")),
    )
    return pd.DataFrame(rows, columns=["arrival", "duration", "source", "target", "bandwidth"])
