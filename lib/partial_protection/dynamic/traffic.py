"""Random requests: Poisson arrivals, exponential durations of mean 1, uniform or weighted pairs, sizes from a mix."""

import functools
import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import permutations

import networkx as nx
import numpy as np
import pandas as pd

from .. import inputs
from .._support.compiling import compiled
from ..core.traffic import MIX
from ..errors import InputError, warn
from ..graph import sites
from ._engine.records import Source

MAX_REQUESTS = 10**12


@dataclass(frozen=True)
class Traffic:
    """One run's requests. Class i asks for sizes[i], with a backup of at least minimums[i]."""

    load: float
    sizes: tuple[int, ...]
    weights: tuple[float, ...]
    minimums: tuple[int, ...]
    requests: int
    warmup: int
    seed: int
    #: Each ordered pair's share of the requests, as packed doubles so that it hashes fast. None if all are equal.
    matrix: bytes | None = None

    def shares(self, pairs: int) -> np.ndarray:
        return np.full(pairs, 1 / pairs) if self.matrix is None else np.frombuffer(self.matrix, "<f8")


def checked_matrix(demands: pd.DataFrame | None, network: nx.Graph) -> bytes | None:
    """Each ordered pair's share of the bandwidth in a table of demands."""
    if demands is None:
        return None
    inputs.check_columns("traffic", demands, ["source", "target", "bandwidth"])
    for column in "minimum_backup", "arrival", "duration", *inputs.TEMPTING_COLUMNS:
        if column in demands and demands[column].notna().any():
            warn(f"The column {column!r} of traffic has no effect: only each pair's share of the bandwidth counts.")
    for label, source, target, size in zip(demands.index, demands.source, demands.target, demands.bandwidth):
        inputs.check_ends(f"traffic row {label!r}", source, target, network)
        inputs.positive_number(f"traffic row {label!r}: bandwidth", size, or_zero=True)
    asked = defaultdict(list)
    for source, target, size in zip(demands.source, demands.target, inputs.sizes_as_read(demands)):
        asked[source, target].append(float(size))
    inputs.positive_number("The total bandwidth in traffic", sum(map(sum, asked.values())))
    totals = np.array([math.fsum(asked.get(pair, ())) for pair in permutations(sites(network), 2)])
    return (totals / math.fsum(totals)).astype("<f8").tobytes()


def checked_traffic(
    *,
    load: float,
    mix: Mapping[int, float],
    requests: int,
    seed: int,
    matrix: bytes | None,
    ratio: float = 1,
    minimum_backup: Mapping[int, int] | None = None,
    warmup: int = 0,
    capacity: int = inputs.MAX_CAPACITY,
) -> Traffic:
    if not isinstance(mix, Mapping) or not mix:
        raise InputError(f"mix must map each bandwidth to its weight, such as {dict(MIX)}, not {mix!r}.")
    weights = {}
    for size, weight in mix.items():
        if inputs.whole_number("A bandwidth in mix", size) > capacity:
            raise InputError(f"mix has the bandwidth {size}, which is larger than a wavelength (capacity={capacity}).")
        weights[int(size)] = inputs.positive_number(f"The weight of bandwidth {size} in mix", weight, or_zero=True)
    inputs.positive_number("The sum of the weights in mix", sum(weights.values()))
    sizes = tuple(sorted(weights))

    minimums = {size: inputs.minimum_backup(size, ratio) for size in sizes}
    if not isinstance(minimum_backup, Mapping | None):
        raise InputError(f"minimum_backup must map bandwidths to backups, such as {{24: 12}}, not {minimum_backup!r}.")
    for size, least in (minimum_backup or {}).items():
        if size not in minimums:
            raise InputError(f"minimum_backup names the bandwidth {size!r}, but mix has only {list(sizes)}.")
        minimums[size] = inputs.whole_number(f"minimum_backup[{size}]", least, 0, size)

    if not 1e-6 <= inputs.positive_number("load", load) <= 1e12:  # beyond these the clock loses its precision
        raise InputError(f"load must be from 1e-6 to 1e12 Erlangs, not {load!r}.")
    return Traffic(
        float(load),
        sizes,
        tuple(weights[size] for size in sizes),
        tuple(minimums.values()),
        inputs.whole_number("requests", requests, 1, MAX_REQUESTS),
        inputs.whole_number("warmup", warmup, 0, MAX_REQUESTS),
        inputs.whole_number("seed", seed, 0),
        matrix,
    )


def random_source(traffic: Traffic, pairs: int) -> Source:
    """The requests of one seed. Each quantity has its own stream, so a change of load, mix or length keeps the rest."""
    gaps, durations, ends, kinds = map(np.random.default_rng, np.random.SeedSequence(traffic.seed).spawn(4))
    steps = np.cumsum(traffic.weights)
    classes = (steps[:-1] / steps[-1], np.array(traffic.sizes), np.array(traffic.minimums))
    aliases = None if traffic.matrix is None else _alias_table(traffic.matrix)
    clock = 0.0

    def source(records: np.ndarray, start: int) -> None:
        nonlocal clock
        n = len(records)
        draws = (
            gaps.standard_exponential(n),
            durations.standard_exponential(n),
            ends.integers(pairs, size=n, dtype=np.uint32) if aliases is None else _weighted(ends.random(n), *aliases),
            kinds.random(n),
        )
        clock = _write(records, start, clock, 1 / traffic.load, draws, classes)

    return source


@functools.lru_cache(maxsize=4)
def _alias_table(matrix: bytes) -> tuple[np.ndarray, np.ndarray]:
    """Walker's method: equally likely slots, each split between two pairs, so that a draw takes constant time."""
    shares = np.frombuffer(matrix, "<f8")
    owners = np.flatnonzero(shares)
    split, slots = (shares[owners] * len(owners)).tolist(), np.column_stack([owners, owners]).astype(np.uint32)
    small, large = ([i for i, part in enumerate(split) if (part < 1) == wanted] for wanted in (True, False))
    while small and large:
        i, donor = small.pop(), large.pop()
        slots[i, 1] = owners[donor]
        split[donor] -= 1 - split[i]
        (small if split[donor] < 1 else large).append(donor)
    return np.array(split), slots


@compiled
def _weighted(uniforms: np.ndarray, split: np.ndarray, slots: np.ndarray) -> np.ndarray:
    pairs = np.empty(len(uniforms), np.uint32)
    for i in range(len(pairs)):
        place = uniforms[i] * len(split)
        slot = np.uint32(place)
        pairs[i] = slots[slot, np.uint32(place - slot >= split[slot])]
    return pairs


@compiled
def _write(records: np.ndarray, start: int, clock: float, mean_gap: float, draws: tuple, classes: tuple) -> float:
    gaps, durations, pairs, uniforms = draws
    steps, sizes, minimums = classes
    for i in range(len(records)):
        clock += gaps[i] * mean_gap
        kind = 0
        for j in range(len(steps)):
            kind += uniforms[i] >= steps[j]
        request = records[i]
        request["number"], request["arrival"], request["duration"] = start + i, clock, durations[i]
        request["pair"], request["kind"] = pairs[i], kind
        request["bandwidth"], request["minimum"] = sizes[kind], minimums[kind]
    return clock
