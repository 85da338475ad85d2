"""How much load a network carries at a target blocking."""

import math
import warnings
from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import product
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd

from ... import inputs
from ..._support.docstrings import sharing
from ...core.traffic import MIX
from ...errors import InputError, InputWarning
from ..cautions import warmup_needed, warn_of_short_warmup
from ..descriptions import DESCRIPTIONS
from ..intervals import Interval, crossing, log_interpolated, mean_interval
from ..preparation import checked_runs, prepared
from ..runs import Run
from .campaign import Campaign
from .grid import MAX_RUNS, check_keywords
from .policy_copies import warn_of_shared_state

FIRST_LOAD, LOWEST_LOAD, HIGHEST_LOAD = 64.0, 1e-5, 1e6
REACH = 1.5  # a seed's estimate is believed within this factor of the loads that it ran


@sharing(DESCRIPTIONS)
def load_at_blocking(
    network: nx.Graph,
    target: float = 0.01,
    ratio: float = 0.75,
    mix: Mapping[int, float] = MIX,
    *,
    seeds: int = 10,
    requests: int = 200_000,
    **options: Any,
) -> Interval:
    """Find the offered load at which a given share of the requests is blocked.

    Blocking is what `simulate` reports. It counts the requests of pairs that cannot be protected, unless
    ``unprotectable="carry"`` serves them.

    Parameters
    ----------
    $network
    target : float, default 0.01
        The share of requests blocked, strictly between 0 and 1.
    $ratio
    $mix
    seeds : int, default 10
        The number of runs at each load of the final estimate, at least 2. Their seeds count from 1.
    requests : int, default 200000
        The number of requests that a run counts, at least 100 / `target`.
    **options
        Any other keyword of `sweep`. Each run warms up for ten mean durations unless `warmup` is given.

    Returns
    -------
    Interval
        The load in Erlangs: its ``mean``, and the ``low`` and ``high`` ends of its 95% interval.

    Raises
    ------
    InputError
        If no load meets the target, or the runs are too short to locate it. The message says what to change.

    Examples
    --------
    >>> found = load_at_blocking(nx.path_graph(2), 0.2, mix={48: 1}, wavelengths=1, protection="none")
    >>> round(found.mean, 2)  # Erlang B: 0.25 Erlangs on each one-way fibre
    0.5
    """
    if not 0 < inputs.proportion("target", target) < 1:
        raise InputError(f"target must lie strictly between 0 and 1, not {target!r}.")
    seeds = inputs.whole_number("seeds", seeds, 2, MAX_RUNS // 3)
    inputs.whole_number(f"For a target of {target:g}, requests", requests, math.ceil(100 / target))
    if "loads" in options or "ratios" in options or "mixes" in options:
        raise InputError("load_at_blocking chooses the loads itself, and takes one ratio and one mix.")
    usual = {"executor": None, "checkpoint": None, "progress": False, "class_names": None}
    how: dict[str, Any] = {name: options.pop(name, default) for name, default in usual.items()}
    check_keywords("load_at_blocking", options)

    given = checked_runs(network, [(mix, FIRST_LOAD, ratio, 1)], requests=requests, **options)
    campaign = Campaign(given, **how)
    [first] = prepared(given, campaign.progress)
    always_blocked = _checked_floor(first, float(target))
    warn_of_shared_state(first)

    def planned(loads: list[float], count: int) -> list[Run]:
        traffic = first.traffic if "warmup" in options else replace(first.traffic, warmup=warmup_needed(max(loads)))
        points = product(loads, range(1, count + 1))
        return [replace(first, traffic=replace(traffic, load=load, seed=seed)) for load, seed in points]

    def measured(runs: list[Run]) -> pd.DataFrame:
        """Blocking above the floor. That is known exactly, so the noise in its count need not enter."""
        table = campaign.table(runs, [ratio] * len(runs))
        if first.rules.unprotectable == "carry":  # then the column counts carried requests too
            return table.assign(blocking=table.blocking - always_blocked)
        among_the_rest = (table.blocked - table.unprotectable) / (table.requests - table.unprotectable)
        return table.assign(blocking=(1 - always_blocked) * among_the_rest)

    margin = float(target) - always_blocked
    low, high = _bracket(lambda load: measured(planned([load], 2)).blocking.mean() > margin, target)
    runs = planned([0.97 * low, math.sqrt(low * high), 1.03 * high], seeds)
    warn_of_short_warmup(first.network, first.rules, runs[-1].traffic)
    near = measured(runs)
    estimates = [_estimate(one_seed.set_index("load").blocking, margin) for _, one_seed in near.groupby("seed")]
    if all(low / REACH < load < high * REACH for load in estimates):
        return mean_interval(estimates)

    # In short runs, noise hides the slope between loads so close together.
    far = measured(planned([low / REACH, high * REACH], seeds))
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        found = crossing(pd.concat([near[near.load == math.sqrt(low * high)], far]), margin)
    if not found.low > 0:
        raise InputError(
            f"Runs of {requests:,} requests are too noisy to locate a blocking of {target:g}. "
            f"Ask for more, such as requests={10 * requests}."
        )
    return found


def _estimate(curve: pd.Series, target: float) -> float:
    """One seed's load at the target, from the line through its two nearest loads. NaN unless that line rises."""
    curve = curve[curve > 0]
    if len(curve) < 2:
        return math.nan
    i = np.clip(np.searchsorted(curve, target), 1, len(curve) - 1)
    return log_interpolated(curve.iloc[i - 1 : i + 1], target) if curve.iloc[i - 1] < curve.iloc[i] else math.nan


def _checked_floor(run: Run, target: float) -> float:
    """The share of the requests that is blocked at any load, if it leaves room for the target."""
    floor = run.share_of(run.routes().unserved)
    routeless = run.share_of(run.routes().primaries == 0)
    cause = f"{100 * floor:.3g}% of the requests are blocked at any load, since their pairs "
    if floor > routeless:
        cause += "cannot be protected"
        remedy = "Pass unprotectable='carry' to serve them without a backup, or leave them out with traffic=."
    else:
        cause += "have no route"
        remedy = "Connect the network, or leave them out with traffic=."
    if floor > target or math.isclose(floor, target):
        raise InputError(f"No load meets a target of {target:g}: {cause}. {remedy}")
    if run.traffic.requests < (needed := math.ceil(100 / (target - floor))):
        raise InputError(f"{cause}. A target as near to that as {target:g} needs requests={needed} or more. {remedy}")
    return floor


def _bracket(too_high: Callable[[float], bool], target: float) -> tuple[float, float]:
    """Two loads within 3% of each other, on either side of the target."""
    low = high = FIRST_LOAD
    if too_high(low):
        while too_high(low := low / 4):
            high = low
            if low < LOWEST_LOAD:
                raise InputError(
                    f"Blocking stays above {target:g} down to {low:.1g} Erlangs, in a nearly empty network."
                )
    else:
        while not too_high(high := high * 4):
            low = high
            if high > HIGHEST_LOAD:
                raise InputError(f"Blocking stays below {target:g} up to {high:,.0f} Erlangs.")
    while high / low > 1.03:
        middle = math.sqrt(low * high)
        low, high = (low, middle) if too_high(middle) else (middle, high)
    return low, high
