"""A run for every mix, load, ratio and seed."""

import inspect
import math
import os
from collections.abc import Hashable, Iterable, Mapping
from itertools import islice, product
from typing import Any

import networkx as nx
import pandas as pd

from ... import inputs
from ..._support.docstrings import sharing
from ...core.traffic import MIX
from ...errors import InputError
from ..cautions import warn_of_short_warmup
from ..descriptions import DESCRIPTIONS
from ..policy import Policy
from ..preparation import OPTIONS, checked_runs, prepared
from .campaign import Campaign
from .policy_copies import warn_of_shared_state

MAX_RUNS = 1_000_000


@sharing(DESCRIPTIONS)
def sweep(
    network: nx.Graph,
    loads: Iterable[float] = (180,),
    ratios: Iterable[float] = (1.0, 0.75, 0.5),
    mixes: Iterable[Mapping[int, float]] = (MIX,),
    seeds: int | Iterable[int] = 10,
    requests: int = 1_000_000,
    executor: Any = None,
    checkpoint: str | os.PathLike[str] | None = None,
    *,
    progress: bool = True,
    warmup: int = 0,
    minimum_backup: Mapping[int, int] | None = None,
    policy: Policy | None = None,
    class_names: Mapping[int, str] | None = None,
    **options: Any,
) -> pd.DataFrame:
    """Run `simulate` for every mix, load, ratio and seed, in parallel.

    Each run gets its own copy of a `policy`, so the rows are the same on any number of workers.

    Parameters
    ----------
    $network
    loads : list of float, default (180,)
        The loads offered to the whole network, in Erlangs.
    ratios : list of float, default (1.0, 0.75, 0.5)
        The protection ratios.
    mixes : list of dict, default ({3: 3, 12: 3, 24: 4},)
        Each gives the relative frequency of each bandwidth, in OC-1.
    seeds : int or list of int, default 10
        The seeds, or a number n for the seeds 1 to n.
    $requests
    executor : concurrent.futures.Executor or dask.distributed.Client, optional
        Where the runs are computed. By default, on all cores of this machine.
    checkpoint : str or path, optional
        A folder that keeps each finished run, so that repeating the call resumes it. It cannot go with `policy`.
    progress : bool, default True
        Whether a sweep that lasts over a second shows a progress bar.
    $warmup
    $minimum_backup
    $policy
    $class_names
    **options
        Any other keyword of `simulate`, such as `wavelengths`, `traffic` or `protection`.

    Returns
    -------
    pandas.DataFrame
        A row for each run: ``mix`` as a label such as "3:3:4", ``load``, ``ratio``, ``seed``, and the numbers of a
        `Simulation`. A number by class has a column for each bandwidth, such as ``blocking_oc24``.

    Raises
    ------
    InputError
        If an argument cannot be used or a list has a value twice. That is found before the first run.
    OSError
        If a run cannot be saved. This error, like an executor's, has the rows so far as its attribute ``finished``.

    See Also
    --------
    summarize : The mean and interval of a column, over the seeds.

    Examples
    --------
    >>> runs = sweep(nx.cycle_graph(4), loads=[1, 2], ratios=[0.5], seeds=3, requests=1000, progress=False)
    >>> len(runs), int(runs.blocked.sum())
    (6, 0)
    """
    check_keywords("sweep", options)
    points = _points(mixes, loads, ratios, seeds)
    options |= {"requests": requests, "warmup": warmup, "minimum_backup": minimum_backup, "policy": policy}
    runs = checked_runs(network, points, **options)
    campaign = Campaign(runs, executor, checkpoint, progress, class_names)
    runs = prepared(runs, progress)
    busiest = max(runs, key=lambda run: run.traffic.load)
    warn_of_short_warmup(busiest.network, busiest.rules, busiest.traffic)
    warn_of_shared_state(busiest)
    return campaign.table(runs, [ratio for _, _, ratio, _ in points])


def check_keywords(function: str, options: Iterable[str]) -> None:
    for name in options:
        if name not in OPTIONS:
            known = [*OPTIONS, *inspect.signature(sweep).parameters]
            raise InputError(f"{function} has no option {name!r}.{inputs.suggestion(name, known)}")


def _points(mixes: Any, loads: Any, ratios: Any, seeds: Any) -> list[tuple[Any, Any, Any, Any]]:
    if not isinstance(seeds, Iterable):
        seeds = range(1, inputs.whole_number("seeds", seeds, 1, MAX_RUNS) + 1)
    given = {"mixes": mixes, "loads": loads, "ratios": ratios, "seeds": seeds}
    axes = {name: _axis(name, values) for name, values in given.items()}
    if (count := math.prod(map(len, axes.values()))) > MAX_RUNS:
        factors = " x ".join(f"{len(values):,} {name}" for name, values in axes.items())
        raise InputError(f"The number of runs is {count:,} ({factors}), and the limit is {MAX_RUNS:,}.")
    return list(product(axes["mixes"], axes["loads"], axes["ratios"], axes["seeds"]))


def _axis(name: str, values: Any) -> list[Any]:
    if not isinstance(values, Iterable) or isinstance(values, str | Mapping):
        raise InputError(f"{name} must be a list, such as [{values!r}], not {values!r}.")
    values = list(islice(values, MAX_RUNS + 1))  # it may never end
    if not values:
        raise InputError(f"{name} is empty.")
    if len(values) > MAX_RUNS:
        raise InputError(f"{name} has more than {MAX_RUNS:,} values, which is the limit for the runs of one sweep.")
    # A repeated run would pass for an independent one, and narrow the intervals.
    seen = set()
    for value in values:
        if (meaning := _meaning(value)) in seen:
            raise InputError(f"{name} has the same value twice: {value!r}.")
        seen.add(meaning)
    return values


def _meaning(value: Any) -> Hashable:
    """Equal for 5, 5.0 and numpy's 5, and for a mix in any order."""
    if isinstance(value, Mapping):
        return frozenset((_meaning(size), _meaning(weight)) for size, weight in value.items())
    if inputs.is_number(value):
        return int(value) if value == int(value) else float(value)
    return repr(value)
