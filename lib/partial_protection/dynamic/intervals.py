"""95% intervals from the spread over seeds.

Blocked requests come in bursts, so the requests of one run are not independent trials. Whole runs are.
"""

import math
import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import special

from .. import inputs
from ..errors import InputError, warn

# Below this many events in all, the spread over seeds says too little.
RARE = 100
# For rare events, bursts are taken to multiply a Poisson count's variance by at least this much.
BURSTINESS = 3.0
# Sums over time can miss a share of exactly 1 by this much.
ROUNDING = 1e-10

# The columns of a sweep that are shares. The first kind pools the runs' counts, the second averages their shares.
COUNTED = ("blocking", "primary_blocking", "backup_blocking")
AVERAGED = ("bandwidth_blocking", "fully_protected", "mean_protection")
SHARE = re.compile(f"(?P<measure>{'|'.join(COUNTED + AVERAGED)})(?P<class>_.+)?", re.DOTALL)


class Interval(NamedTuple):
    """An estimate with its 95% confidence interval.

    Attributes
    ----------
    mean : float
        The estimate.
    low, high : float
        The ends of the interval.

    Examples
    --------
    >>> mean, low, high = Interval(2.0, 1.5, 2.5)
    >>> high - mean
    0.5
    """

    mean: float
    low: float
    high: float


UNKNOWN_SHARE = Interval(math.nan, 0.0, 1.0)


def mean_interval(values: Iterable[float]) -> Interval:
    """Give Student's t interval for the mean of independent values.

    Parameters
    ----------
    values : iterable of float
        One value from each seed.

    Returns
    -------
    Interval
        Their mean, and its 95% interval.

    Raises
    ------
    InputError
        If there are fewer than two values.

    Examples
    --------
    >>> [round(x, 2) for x in mean_interval([1, 2, 3])]
    [2.0, -0.48, 4.48]
    """
    sample = np.fromiter(values, float)
    if len(sample) < 2:
        raise InputError(f"An interval needs at least 2 seeds, not {len(sample)}.")
    half = special.stdtrit(len(sample) - 1, 0.975) * sample.std(ddof=1) / math.sqrt(len(sample))
    return Interval(float(sample.mean()), float(sample.mean() - half), float(sample.mean() + half))


def rate_interval(events: Iterable[float], trials: Iterable[float]) -> Interval:
    """Give the interval for events per trial, such as blocked requests per request, from the counts of several runs.

    With fewer than 100 events, or trials without one, it is the exact Poisson interval, widened for bursts. So a count
    of 0 still has an upper bound.

    Parameters
    ----------
    events, trials : iterable of float
        Both counts, for each run.

    Returns
    -------
    Interval
        All events over all trials, and its 95% interval within 0 to 1. Without trials: NaN, from 0 to 1.

    Raises
    ------
    InputError
        If there are fewer than two runs.

    Examples
    --------
    >>> rate_interval([0, 0], [1e6, 1e6]).high > 0, rate_interval([1e6, 1e6], [1e6, 1e6]).low < 1
    (True, True)
    """
    counts, sizes = np.fromiter(events, float), np.fromiter(trials, float)
    if not sizes.sum():
        return UNKNOWN_SHARE
    rate = float(counts.sum() / sizes.sum())
    usual = mean_interval(rate + (counts - sizes * rate) / sizes.mean())
    return _as_share(usual._replace(mean=rate), counts, sizes)


def _as_share(usual: Interval, events: np.ndarray, trials: np.ndarray) -> Interval:
    """The usual interval within 0 to 1, unless the events, or the trials without one, are rare."""
    mean, low, high = usual
    rare = trials - events if mean > 0.5 else events
    if (total := rare.sum()) < RARE:  # the exact Poisson interval, for the number of bursts
        burst = max(BURSTINESS, rare.var(ddof=1) / rare.mean()) if total else BURSTINESS
        low = special.gammaincinv(total / burst, 0.025) * burst / trials.sum() if total else 0.0
        high = special.gammaincinv(total / burst + 1, 0.975) * burst / trials.sum()
        if mean > 0.5:
            low, high = 1 - high, 1 - low
    return Interval(mean, float(np.clip(low, 0, mean)), float(np.clip(high, mean, 1)))


def _column_interval(runs: pd.DataFrame, column: str) -> Interval:
    """The interval that suits a column of a sweep, for the runs of one group."""
    values = runs[column].astype(float)
    share = SHARE.fullmatch(column)
    if len(runs) < 2 or not share or not values.dropna().between(0, 1 + ROUNDING).all():
        return mean_interval(values)
    of_class = share["class"] or ""
    if f"requests{of_class}" not in runs and not re.fullmatch(r"(_oc\d+)?", of_class):
        return mean_interval(values)  # the caller's own column, such as blocking_change
    trials = _trials(runs, share["measure"], of_class)
    if trials is not None and share["measure"] in COUNTED:
        return rate_interval((values.fillna(0) * trials).round(), trials)

    known = values.mask(values > 1 - ROUNDING, 1).dropna()  # a run without such a request has no share
    if len(known) < 2 or (trials is None and known.mean() in (0, 1)):
        return UNKNOWN_SHARE._replace(mean=float(known.mean()))
    usual = mean_interval(known)
    if trials is None:
        return Interval(usual.mean, max(usual.low, 0.0), min(usual.high, 1.0))
    trials = trials[values.notna()]
    return _as_share(usual, known.to_numpy() * trials, trials)


def _trials(runs: pd.DataFrame, measure: str, of_class: str) -> np.ndarray | None:
    """How many requests stand behind a share in each run, or None if the table has lost the columns that tell."""
    of_accepted = "blocking" not in measure
    if f"requests{of_class}" not in runs or (of_accepted and f"blocked{of_class}" not in runs):
        return None
    trials = runs[f"requests{of_class}"] - (runs[f"blocked{of_class}"] if of_accepted else 0)
    by_bandwidth = measure in ("bandwidth_blocking", "mean_protection") and not of_class
    return trials.fillna(0).to_numpy(float) / (_largest_over_mean_size(runs) if by_bandwidth else 1)


def _largest_over_mean_size(runs: pd.DataFrame) -> float:
    """A share of bandwidth moves in steps of the largest request, as if there were that many times fewer requests."""
    counts = runs.filter(regex="^requests_").sum(numeric_only=True).loc[lambda count: count > 0]
    if counts.empty:
        return 1.0
    sizes = []
    for name in counts.index.str.removeprefix("requests_"):
        carrier = re.fullmatch(r"oc(\d+)", name)
        sizes.append(runs.attrs.get("class_sizes", {}).get(name, carrier and int(carrier[1])))
    if None in sizes:  # named classes, in a table that was saved and read back: a bound that holds for any sizes
        return counts.sum() / counts.min()
    return max(sizes) / np.average(sizes, weights=counts)


@inputs.strict_keywords
def summarize(
    runs: pd.DataFrame, column: str = "blocking", by: str | Sequence[str] = ("mix", "load", "ratio")
) -> pd.DataFrame:
    """Turn one column of a sweep into its mean and 95% interval over the seeds.

    The interval is Student's. That of a share stays within 0 to 1, and is wider if what it counts is rare or nearly
    certain: a blocking of 0 has an upper end above 0.

    Parameters
    ----------
    runs : pandas.DataFrame
        The table of a `sweep`, with any columns of your own.
    column : str, default "blocking"
        The column to summarize.
    by : str or list of str, default ("mix", "load", "ratio")
        The columns that define a group. A seed may occur only once in each.

    Returns
    -------
    pandas.DataFrame
        A row for each group: the columns of `by`, the ``mean``, and the ``low`` and ``high`` ends of its interval.

    Raises
    ------
    InputError
        If a column is missing, or a group has one seed only or pools runs that differ in more than their seed.

    Examples
    --------
    >>> runs = pd.DataFrame({"ratio": 1, "seed": [1, 2, 3], "primary_capacity": [10, 11, 12]})
    >>> summarize(runs, "primary_capacity", by="ratio").round(1)
       ratio  mean  low  high
    0      1  11.0  8.5  13.5
    """
    keys = [by] if isinstance(by, str) else list(by)
    inputs.check_columns("runs", runs, [column, "seed", *keys])
    if not keys:
        raise InputError("by must name at least one column.")
    if pd.to_numeric(runs[column], errors="coerce").count() < runs[column].count():
        raise InputError(f"The column {column!r} does not hold numbers.")
    groups = runs.groupby(keys, sort=False, dropna=False)
    settings = [name for name in runs.attrs.get("apart", ()) if name in runs and name not in keys]
    if mixed := [name for name in settings if (groups[name].nunique(dropna=False) > 1).any()]:
        raise InputError(f"These runs differ in {mixed}. Select some of them, or pass by={[*mixed, *keys]}.")
    if runs.duplicated([*keys, "seed"]).any():
        raise InputError(f"Grouped by {keys}, a seed occurs twice in a group. Add the column that tells them apart.")
    rows = [(*key, *_column_interval(group, column)) for key, group in groups]
    return pd.DataFrame(rows, columns=[*keys, *Interval._fields])


def paired_difference(runs: pd.DataFrame, column: str, between: str, first: object, second: object) -> Interval:
    """Compare two settings seed by seed. Both see the same requests, so most of the noise cancels.

    If the runs span several loads or mixes, each seed's difference is their average.

    Parameters
    ----------
    runs : pandas.DataFrame
        The table of a `sweep`, or several joined.
    column : str
        What to compare, such as "blocking".
    between : str
        The column that tells the two settings apart, such as "ratio".
    first, second : object
        Its two values.

    Returns
    -------
    Interval
        The mean of `column` under `first` minus that under `second`, and its 95% interval.

    Raises
    ------
    InputError
        If one side has a seed, load or mix that the other lacks. A setting that is fixed on each side may differ.

    Examples
    --------
    >>> runs = pd.DataFrame({"seed": [1, 2, 1, 2], "ratio": [1, 1, 0, 0], "blocked": [15, 95, 10, 90]})
    >>> paired_difference(runs, "blocked", "ratio", 1, 0)
    Interval(mean=5.0, low=5.0, high=5.0)
    """
    inputs.check_columns("runs", runs, [column, "seed", between])
    sides = [runs[(runs[between] == value) & runs[column].notna()] for value in (first, second)]
    for value, side in zip((first, second), sides):
        if side.empty:
            raise InputError(f"No run with {between} = {value!r} has a value of {column!r}.")
    # A setting that is fixed on each side is part of what is compared, as when two designs each have their own load.
    settings = [name for name in dict.fromkeys(("mix", "load", "ratio", *runs.attrs.get("apart", ()))) if name in runs]
    keys = [*(name for name in settings if any(side[name].nunique(dropna=False) > 1 for side in sides)), "seed"]
    counts = pd.concat([side.groupby(keys, dropna=False, observed=True).size() for side in sides], axis=1).fillna(0)
    if len(unmatched := counts[counts[0] != counts[1]]):
        where = ", ".join(f"{key} {value}" for key, value in unmatched.index.to_frame().astype(str).iloc[0].items())
        one, other = unmatched.iloc[0]
        raise InputError(
            f"The runs do not pair up: for {where}, {between} = {first!r} has {one:g} and {between} = {second!r} has "
            f"{other:g}. Select the runs that both sides have."
        )
    ones, others = (side.groupby("seed")[column].mean() for side in sides)
    return mean_interval(ones - others)


def crossing(runs: pd.DataFrame, target: float, axis: str = "load") -> Interval:
    """Find where blocking reaches a target, by interpolating on a log scale. It is never extrapolated.

    Each seed gives its own crossing. If only some seeds cross within the loads, leaving out the others would bias the
    result, so the mean curve is read instead, and the seeds' scatter about it gives the interval.

    Parameters
    ----------
    runs : pandas.DataFrame
        The rows of a `sweep` for one mix and one ratio.
    target : float
        The share of requests blocked.
    axis : str, default "load"
        The column along which to look.

    Returns
    -------
    Interval
        The value of `axis` at the target, and its 95% interval.

    Raises
    ------
    InputError
        If a column is missing, or a seed occurs twice at one value of `axis`.

    Warns
    -----
    InputWarning
        If the mean blocking does not pass the target within the runs. All three numbers are then NaN.

    Examples
    --------
    >>> runs = pd.DataFrame({"seed": [1, 1, 2, 2], "load": [10, 20] * 2, "blocking": [0.001, 0.1] * 2})
    >>> round(crossing(runs, 0.01).mean, 6)
    15.0
    """
    inputs.check_columns("runs", runs, [axis, "seed", "blocking"])
    target = inputs.positive_number("target", target)
    if runs.duplicated([axis, "seed"]).any():
        raise InputError(f"A seed occurs twice at one {axis}. Select the runs of one mix and one ratio.")
    curves = runs.pivot(index=axis, columns="seed", values="blocking")
    mean = curves.mean(axis="columns")
    if not (ends := _either_side(mean, target)):
        warn(f"{_why_no_crossing(mean, target, axis)}, so the crossing is NaN.")
        return Interval(math.nan, math.nan, math.nan)
    own_ends = {seed: _either_side(curves[seed], target) for seed in curves}
    if all(own_ends.values()):
        return mean_interval(log_interpolated(curves[seed][own], target) for seed, own in own_ends.items())

    # The delta method: a seed that blocks 1% more than the mean curve crosses as much earlier as that curve gains 1%.
    found, (left, right) = log_interpolated(mean[ends], target), ends
    toward_right = (found - left) / (right - left)
    excess = (1 - toward_right) * curves.loc[left] / mean[left] + toward_right * curves.loc[right] / mean[right] - 1
    slope = math.log(mean[right] / mean[left]) / (right - left)
    return mean_interval(found - excess.dropna() / slope)


def log_interpolated(two_points: pd.Series, target: float) -> float:
    """The index at which the line through two values, on a log scale, has the value `target`."""
    x, y = two_points.index.to_numpy(), np.log(two_points.to_numpy())
    return x[0] + (x[1] - x[0]) * (math.log(target) - y[0]) / (y[1] - y[0])


def _either_side(curve: pd.Series, target: float) -> list[float]:
    """Two neighbouring places between which the curve passes the target, or []. A log scale has no room for 0."""
    curve = curve[curve > 0]
    if len(curve) < 2:
        return []
    sign = 1 if curve.iloc[0] <= curve.iloc[-1] else -1  # blocking falls along an axis such as wavelengths
    i = np.clip(np.searchsorted(sign * curve.to_numpy(), sign * target), 1, len(curve) - 1)
    ends = curve.iloc[i - 1 : i + 1]
    return list(ends.index) if ends.min() <= target <= ends.max() and ends.nunique() == 2 else []


def _why_no_crossing(mean: pd.Series, target: float, axis: str) -> str:
    if mean.empty:
        return "There are no runs"
    span = f"for {axis} from {mean.index[0]:g} to {mean.index[-1]:g}"
    if mean.max() < target or mean.min() > target:
        return f"Blocking stays {'below' if mean.max() < target else 'above'} {target:g} {span}"
    return f"Blocking is too rare or too uneven to locate {target:g} {span} (simulate more requests)"
