"""Hold a reading of the paper against its Table 6: as it is, or with one load scale fitted to the rows of ratio 1.

`fitted_scale` is the only place where a printed result steers a simulation. What comes of it is labelled as fitted.
"""

from typing import Any

import networkx as nx
import numpy as np
import pandas as pd

from . import paper
from .dynamic import sweep
from .dynamic.intervals import Interval, mean_interval

#: The OC-1 that a million requests of the mix 3:3:4 ask for, on average.
OFFERED = 1e6 * np.average(list(paper.MIXES["3:3:4"]), weights=list(paper.MIXES["3:3:4"].values()))
#: The groups of numbers that `predictions` scores. No fit has seen them.
SCORED = ["lost capacity", "1% crossings", "OC-24 blocking", "not fully protected"]


def printed_loss() -> pd.Series:
    """The paper's Table 6 as the share of the offered capacity that was blocked.

    Returns
    -------
    pandas.Series
        One less the printed primary capacity over `OFFERED`, by ``ratio`` and ``link_load`` on the paper's axis.

    Examples
    --------
    >>> round(float(printed_loss()[1.0, 346]), 4)
    0.0426
    """
    return (1 - paper.printed(6).set_index(["ratio", "link_load"]).primary_capacity / OFFERED).sort_index()


def on_the_axis(runs: pd.DataFrame) -> pd.DataFrame:
    """Add to a sweep where each run lies on the load axis of the paper's figures.

    Parameters
    ----------
    runs : pandas.DataFrame
        A sweep, with the column ``load`` in Erlangs offered to the whole network.

    Returns
    -------
    pandas.DataFrame
        A copy with the column ``link_load``: the load times `paper.AXIS_FACTOR`, to one decimal.

    Examples
    --------
    >>> on_the_axis(pd.DataFrame({"load": [150, 200]})).link_load.tolist()
    [259.5, 346.0]
    """
    return runs.assign(link_load=(paper.AXIS_FACTOR * runs.load).round(1))


def beside_table_6(runs: pd.DataFrame) -> pd.DataFrame:
    """Set the runs for which the paper's Table 6 has a row beside its printed values.

    Parameters
    ----------
    runs : pandas.DataFrame
        A sweep that has passed through `on_the_axis`. Runs of other mixes than 3:3:4, or at other loads or ratios than
        the table's, are left out.

    Returns
    -------
    pandas.DataFrame
        A row for each such run, with ``link_load`` rounded as it is printed. ``primary`` and ``backup`` are the
        capacities in OC-1 for a million requests, ``shortfall`` is their difference, and ``lost`` is the share of the
        offered capacity that was blocked. ``paper_primary`` and so on are the same four from the table.

    Examples
    --------
    >>> from partial_protection import study
    >>> rows = beside_table_6(study.read_numbers("campaign"))
    >>> int(rows.query("link_load == 346 and ratio == 0.5").paper_shortfall.iloc[0])
    40000
    """
    usual = runs[runs.mix == "3:3:4"]
    ours = usual.assign(
        link_load=usual.link_load.round().astype(int),
        primary=usual.primary_capacity * (1e6 / usual.requests),
        backup=usual.backup_capacity * (1e6 / usual.requests),
        lost=usual.bandwidth_blocking,
    )
    printed = paper.printed(6).set_axis(["link_load", "ratio", "paper_primary", "paper_backup"], axis=1)
    both = printed.merge(ours)
    return both.assign(
        shortfall=both.primary - both.backup,
        paper_shortfall=both.paper_primary - both.paper_backup,
        paper_lost=1 - both.paper_primary / OFFERED,
    )


def gain(runs: pd.DataFrame) -> Interval:
    """The share of the capacity lost at the highest ratio that the lowest ratio wins back, over all loads together.

    Parameters
    ----------
    runs : pandas.DataFrame
        A sweep with the same loads and at least two seeds at each ratio.

    Returns
    -------
    Interval
        The mean over the seeds, with its 95% interval. Below 0, the lowest ratio loses more.

    Raises
    ------
    InputError
        If there is only one seed.

    Examples
    --------
    >>> gain(pd.DataFrame({"ratio": [1, 1, 0, 0], "seed": [1, 2] * 2, "bandwidth_blocking": [0.5, 0.5, 0.25, 0.25]}))
    Interval(mean=0.5, low=0.5, high=0.5)
    """
    lost = runs.pivot_table("bandwidth_blocking", "seed", "ratio", aggfunc="sum")
    return mean_interval(1 - lost[runs.ratio.min()] / lost[runs.ratio.max()])


def _runs(network: nx.Graph, scale: float, link_loads: Any, ratios: Any, mix: str, **options: Any) -> pd.DataFrame:
    settings: dict[str, Any] = {"seeds": 6, "requests": 120_000, "warmup": 2000, "progress": False} | options
    runs = sweep(network, [scale * x for x in link_loads], ratios, [paper.MIXES[mix]], **settings)
    return runs.assign(link_load=(runs.load / scale).round().astype(int))


def fitted_scale(network: nx.Graph, **options: Any) -> float:
    """Fit the load: find where full protection loses as much capacity as it does in the paper's Table 6.

    The fit sees only the table's four rows of ratio 1, and matches their geometric mean to within 1%. Each step
    simulates 3.2 million requests, on seeds 101 to 104.

    Parameters
    ----------
    network : networkx.Graph
        The network to simulate, such as `paper.arpanet()`.
    **options
        The reading of Algorithm 1, as keywords of `sweep`, such as ``b=32``.

    Returns
    -------
    float
        The Erlangs offered to the network for each unit of the paper's axis. Times `paper.AXIS_FACTOR`, it is the
        factor on the paper's round loads.

    Raises
    ------
    RuntimeError
        If ten steps do not find it.

    Examples
    --------
    >>> round(fitted_scale(paper.arpanet(), **paper.READING) * paper.AXIS_FACTOR, 2)
    0.99
    """
    target = np.log(printed_loss()[1.0])

    def excess(log_scale: float) -> float:
        # Seeds of its own, so that the score does not reuse the fit's luck.
        own = {"seeds": [101, 102, 103, 104], "requests": 200_000}
        runs = _runs(network, np.exp(log_scale), target.index, [1], "3:3:4", **own, **options)
        return float((np.log(runs.groupby("link_load").bandwidth_blocking.mean() + 1e-6) - target).mean())

    x, slope = np.log(paper.erlangs(1) / (2 if options.get("duplex") else 1)), 8.0
    y = excess(x)
    for _ in range(10):  # the secant method
        if abs(y) < 0.01:
            return float(np.exp(x))
        step = float(np.clip(-y / slope, -0.3, 0.3))
        x, y, before = x + step, excess(x + step), y
        slope = max((y - before) / step, 1.0)
    raise RuntimeError(f"No load scale fits the reading {options}.")


def predictions(network: nx.Graph, scale: float, **options: Any) -> pd.DataFrame:
    """Score a reading of Algorithm 1 on printed numbers that `fitted_scale` does not see.

    Parameters
    ----------
    network : networkx.Graph
        The network to simulate.
    scale : float
        The Erlangs offered for each unit of the paper's axis, as from `fitted_scale`.
    **options
        Keywords of `sweep`: the reading, and perhaps other ``seeds`` or ``requests`` than 6 and 120,000.

    Returns
    -------
    pandas.DataFrame
        A row for each ``seed``. The columns named in `SCORED` are our numbers over the paper's. The 1% crossings are
        compared as blocking at the quoted loads, and staying below the paper's bound on requests that are not fully
        protected counts as 1. ``error`` is the root mean square of their logarithms. ``gain`` is as in `gain`, and
        ``backup share`` is the share of the blocking at ratio 1 that was for want of a backup.

    Examples
    --------
    >>> scores = predictions(paper.arpanet(), 1 / paper.AXIS_FACTOR, seeds=2, requests=20_000)
    >>> bool((scores["lost capacity"] < 1).all())  # the defaults lose less than the paper
    True
    """
    printed, quoted = printed_loss(), paper.quoted().fillna({"ratio": 0.5})
    bound = quoted.set_index("quantity").value["fully_protected_bound"]
    main = _runs(network, scale, printed[1.0].index, paper.RATIOS, "3:3:4", **options)
    classes = _runs(network, scale, [260, 346], [1, 0.5], "1:3:4", **options)

    def of_one_seed(seed: int) -> dict[str, float]:
        ours, other = (runs[runs.seed == seed].set_index(["ratio", "link_load"]) for runs in (main, classes))
        loss, curves = ours.bandwidth_blocking, np.log(ours.blocking)
        groups = [
            (loss / printed).drop(1.0),
            [
                np.exp(np.interp(point.link_load, curves[point.ratio].index, curves[point.ratio])) / point.value
                for point in quoted.query("figure == '1b'").itertuples()
            ],
            [
                other.blocking_oc24[point.ratio, point.link_load] / point.value
                for point in quoted.query("quantity == 'blocking_oc24'").itertuples()
            ],
            [max(1, (1 - other.fully_protected[0.5, 346]) / (1 - bound))],
        ]
        return {
            "seed": seed,
            **{name: np.exp(np.log(group).mean()) for name, group in zip(SCORED, groups)},
            "error": np.sqrt(np.mean([np.mean(np.log(group) ** 2) for group in groups])),
            "gain": 1 - loss[0.5].sum() / loss[1.0].sum(),
            "backup share": ours.backup_blocking[1.0].sum() / ours.blocking[1.0].sum(),
        }

    return pd.DataFrame(map(of_one_seed, main.seed.unique()))
