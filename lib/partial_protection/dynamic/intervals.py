"""95% intervals from the spread over seeds.

Blocked requests come in bursts, so the requests of one run are not independent trials. Whole runs are.
"""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import special

from .. import inputs
from ..errors import InputError

# Below this many events in all, the spread over seeds says too little.
RARE = 100
# For rare events, bursts are taken to multiply a Poisson count's variance by at least this much.
BURSTINESS = 3.0


class Interval(NamedTuple):
    mean: float
    low: float
    high: float


def mean_interval(values: Iterable[float]) -> Interval:
    """Student's t interval for the mean of independent values.

    >>> [round(x, 2) for x in mean_interval([1, 2, 3])]
    [2.0, -0.48, 4.48]
    """
    sample = np.fromiter(values, float)
    if len(sample) < 2:
        raise InputError(f"An interval needs at least 2 seeds, not {len(sample)}.")
    half = special.stdtrit(len(sample) - 1, 0.975) * sample.std(ddof=1) / math.sqrt(len(sample))
    return Interval(float(sample.mean()), float(sample.mean() - half), float(sample.mean() + half))


def rate_interval(events: Iterable[float], trials: Iterable[float]) -> Interval:
    """The interval for events per trial, given both counts for each run. A count of 0 still has an upper bound.

    >>> rate_interval([0, 0], [1e6, 1e6]).high > 0
    True
    """
    counts, sizes = np.fromiter(events, float), np.fromiter(trials, float)
    total, exposure = counts.sum(), sizes.sum()
    if not exposure:
        return Interval(math.nan, 0.0, 1.0)
    _, low, high = mean_interval(total / exposure + (counts - sizes * total / exposure) / sizes.mean())
    if total < RARE:  # the exact Poisson interval, for the number of bursts
        burst = max(BURSTINESS, counts.var(ddof=1) / counts.mean()) if total else BURSTINESS
        low = special.gammaincinv(total / burst, 0.025) * burst / exposure if total else 0.0
        high = special.gammaincinv(total / burst + 1, 0.975) * burst / exposure
    return Interval(float(total / exposure), max(float(low), 0.0), min(float(high), 1.0))


@inputs.strict_keywords
def summarize(
    runs: pd.DataFrame, column: str = "blocking", by: str | Sequence[str] = ("mix", "load", "ratio")
) -> pd.DataFrame:
    """One column of a sweep as its mean and 95% interval over seeds: a row per group, with mean, low and high.

    Blocking that is rare or never seen gets a wider interval, whose upper end is always above 0.

    >>> runs = pd.DataFrame({"ratio": 1, "seed": [1, 2, 3], "primary_capacity": [10, 11, 12]})
    >>> summarize(runs, "primary_capacity", by="ratio").round(1)
       ratio  mean  low  high
    0      1  11.0  8.5  13.5
    """
    keys = [by] if isinstance(by, str) else list(by)
    inputs.check_columns("runs", runs, [column, "seed", *keys])
    if runs.duplicated([*keys, "seed"]).any():
        raise InputError(f"Grouped by {keys}, a seed occurs twice in a group. Add the column that tells them apart.")
    trials = column.removeprefix("primary_").removeprefix("backup_").replace("blocking", "requests")

    def interval(group: pd.DataFrame) -> Interval:
        if "blocking" in column and trials in group:
            return rate_interval((group[column].fillna(0) * group[trials]).round(), group[trials])
        return mean_interval(group[column])

    rows = [(*key, *interval(group)) for key, group in runs.groupby(keys, sort=False, dropna=False)]
    return pd.DataFrame(rows, columns=[*keys, *Interval._fields])


def paired_difference(runs: pd.DataFrame, column: str, between: str, first: object, second: object) -> Interval:
    """`column` where `between` is `first`, minus where it is `second`, seed by seed.

    >>> runs = pd.DataFrame({"seed": [1, 2, 1, 2], "ratio": [1, 1, 0, 0], "blocked": [15, 95, 10, 90]})
    >>> paired_difference(runs, "blocked", "ratio", 1, 0)
    Interval(mean=5.0, low=5.0, high=5.0)
    """
    by_seed = runs.pivot_table(column, "seed", between)
    return mean_interval(by_seed[first] - by_seed[second])


def crossing(runs: pd.DataFrame, target: float, axis: str = "load") -> Interval:
    """Where blocking reaches `target`: interpolated on a log scale for each seed, extrapolated if it lies outside.

    >>> runs = pd.DataFrame({"seed": [1, 1, 2, 2], "load": [10, 20] * 2, "blocking": [0.001, 0.1] * 2})
    >>> round(crossing(runs, 0.01).mean, 6)
    15.0
    """

    def of_one_seed(curve: pd.Series) -> float:
        curve = curve[curve > 0]
        if len(curve) < 2:
            raise InputError(f"Blocking is too rare to locate {target:g}. Simulate more requests.")
        x, y = curve.index.to_numpy(), np.log(curve.to_numpy())
        i = np.clip(np.searchsorted(y, math.log(target)), 1, len(y) - 1)
        return x[i - 1] + (x[i] - x[i - 1]) * (math.log(target) - y[i - 1]) / (y[i] - y[i - 1])

    return mean_interval(runs.pivot(index=axis, columns="seed", values="blocking").apply(of_one_seed))
