"""Our value for each claim, from the notebooks' results."""

import math

import pandas as pd

from .. import inputs, paper, readings, static
from ..dynamic.intervals import Interval, crossing, mean_interval, paired_difference, rate_interval, summarize
from ..graph import fibres, links
from .results import Folder, is_missing, read, simulated

OC1_GBITS = 0.05184
#: The paper's OC-3 requests at one load of Figure 2: ten runs at each ratio, and one request in eight.
PAPERS_OC3 = len(paper.RATIOS) * 10 * 1_000_000 / 8

#: For each claim, an exact number (NaN if the solver proved nothing), or the intervals of its simulated cases.
Measured = dict[str, float | list[Interval]]


def measured(figures: Folder, reading: str) -> Measured:
    """Each claim's value under one reading of Algorithm 1. The explanation speaks only to the runs on ARPANET."""
    runs = simulated(figures, "campaign", reading)
    runs = runs[runs.link_load >= paper.LOADS[0]]  # the paper names no lighter load
    found = _blocking(runs) | _capacities(runs)
    if reading == "explanation":
        longer = _over_all_requests(simulated(figures, "class_runs", reading))
        changes = {size: [paired_difference(longer, f"blocking_oc{size}", "ratio", 0.5, 1)] for size in (12, 24)}
        return found | _class_trends(runs, changes) | _figures_2_and_3(runs, longer, longer)

    saved = simulated(figures, "class_changes", reading)
    changes = {size: _intervals(saved[saved["size"] == size]) for size in (12, 24)}
    at_260 = pooled = runs[(runs.mix == "1:3:4") & (runs.link_load.round() == 260)]
    # Two releases did not keep their longer runs. Without them, the rare events may decide nothing.
    if not is_missing(figures, "class_runs"):
        pooled = pd.concat([at_260, simulated(figures, "class_runs", reading)])
    found |= _class_trends(runs, changes) | _figures_2_and_3(runs, at_260, pooled)

    axes = simulated(figures, "load_axis", reading)
    literal = axes.get("axis", axes.reading) == "literal"  # the first release's name for the column was "reading"
    found["literal_load"] = _intervals(axes[literal & (axes.link_load == 309)])
    found["ten_node_trends"] = _trend(*_effects_on_blocking(simulated(figures, "campaign_ten_node", reading)))
    return found | _printed_tables() | _static(figures)


def cases_of(value: float | list[Interval]) -> list[Interval]:
    return value if isinstance(value, list) else [Interval(value, value, value)]


def holds_up_to(runs: pd.DataFrame) -> dict[str, float]:
    """How far along the paper's axis no OC-3 request is blocked, and over 99% are fully protected.

    Parameters
    ----------
    runs : pandas.DataFrame
        A sweep with the column ``link_load`` of `readings.on_the_axis`. Only the runs of the mix 1:3:4 count.

    Returns
    -------
    dict
        For each of the two statements, the last point up to which it holds at every ratio, or NaN if it fails at the
        first. For the 99%, the whole 95% interval must lie above it.

    Examples
    --------
    >>> from partial_protection import study
    >>> holds_up_to(study.read_numbers("campaign"))
    {'no OC-3 blocked': 276.8, 'over 99% fully protected': 242.2}
    """
    runs = runs[runs.mix == "1:3:4"]
    bound = paper.quoted().set_index("quantity").value["fully_protected_bound"]
    full = summarize(runs, "fully_protected", by=["link_load", "ratio"])
    holds = {
        "no OC-3 blocked": runs.groupby("link_load").blocked_oc3.sum() == 0,
        "over 99% fully protected": full.groupby("link_load").low.min() > bound,
    }
    return {name: max(by_load.index[by_load.cummin()], default=math.nan) for name, by_load in holds.items()}


def _over_all_requests(runs: pd.DataFrame) -> pd.DataFrame:
    """The runs with Figure 2's two classes counted as the explanation counts them."""
    for size in "oc12", "oc24":
        shares = runs[f"blocked_{size}"] / runs.requests
        runs = runs.assign(**{f"requests_{size}": runs.requests, f"blocking_{size}": shares})
    return runs


def _intervals(summary: pd.DataFrame) -> list[Interval]:
    """The rows as intervals. Exactly 0 on every seed means that nothing was seen, which bounds nothing."""
    rows = summary[list(Interval._fields)].itertuples(index=False)
    return [Interval(*row) if any(row) else Interval(0, math.nan, math.nan) for row in rows]


def _by_run(runs: pd.DataFrame) -> pd.DataFrame:
    return runs.set_index(["ratio", "mix", "load", "seed"]).sort_index()


def _trend(*effects: pd.Series) -> list[Interval]:
    """The cases on which a trend is judged: each curve's mean over the loads, and any point clearly against it."""
    cases = []
    for effect in effects:
        curve = [name for name in effect.index.names if name not in ("load", "seed")]
        points = summarize(effect.reset_index(name="effect"), "effect", by=[*curve, "load"])
        over_loads = effect.groupby([*curve, "seed"]).mean().reset_index(name="effect")
        cases += _intervals(summarize(over_loads, "effect", by=curve)) + _intervals(points[points.high < 0])
    return cases


def _printed_tables() -> Measured:
    network, full, partial, arpanet = paper.ten_node(), paper.printed(2), paper.printed(3), paper.arpanet()
    second = full[full.primary_wavelength == 2]
    on_second = second.assign(fibre=second.primary_path.map(fibres)).explode("fibre").groupby("fibre").bandwidth.sum()
    return {
        "ten_node_links": len(set().union(*(links(path) for pair in paper.routes().values() for path in pair))),
        "table_1_requests": len(paper.demands(1)),
        "table_4_requests": len(paper.demands(2)),
        "table_2_sound": len(static.check(network, full, 2, 1, demands=paper.demands(1))),
        "table_3_sound": len(static.check(network, partial, 2, 0.6, demands=paper.demands(1))),
        "table_2_links": static.recount(full).wavelength_links,
        "table_3_links": static.recount(partial, 0.6).wavelength_links,
        "table_2_second": len(second) + (full.backup_wavelength == 2).sum(),
        "table_2_spare": 48 - on_second.max(),
        "second_minimum": max(inputs.minimum_backup(size, 0.5) for size in paper.demands(2).bandwidth),
        "arpanet_links": arpanet.number_of_edges() * (len(arpanet) == 20),
        "line_rate": 48 * OC1_GBITS,
    }


def _static(figures: Folder) -> Measured:
    """Only what all tied optima share: a status, an objective, or the best for one fixed routing."""
    first = read(figures, "experiment_1").query("source == 'tighter model'").set_index("ratio")
    second = read(figures, "experiment_2").set_index("ratio")
    checks = read(figures, "experiment_1_checks").set_index("claim").value
    proved_first, proved_second = (table.wavelength_links.where(table.status == "optimal") for table in (first, second))
    return {
        "full_links": proved_first[1],
        "partial_links": proved_first[0.6],
        "partial_wavelengths": checks["partial_wavelengths"],
        "table_3_extra": checks["table_3_extra"],
        "partial_extra": checks["table_3_extra"],
        "second_infeasible": {"infeasible": 1, "optimal": 0, "feasible": 0}.get(second.status[1], math.nan),
        "second_links": proved_second[0.5],
    }


def _effects_on_blocking(runs: pd.DataFrame) -> list[pd.Series]:
    """Seed by seed: the rise with each step of the load, and the falls to ratio 0.75 and on to 0.5."""
    blocking = _by_run(runs).blocking
    steps_with_load = blocking.groupby(["ratio", "mix", "seed"]).diff().dropna()
    return [steps_with_load, blocking[1.0] - blocking[0.75], blocking[0.75] - blocking[0.5]]


def _blocking(runs: pd.DataFrame) -> Measured:
    rise, first_fall, second_fall = _effects_on_blocking(runs)
    usual = runs[runs.mix == "3:3:4"]
    return {
        "rises_with_load": _trend(rise),
        "falls_to_075": _trend(first_fall),
        "falls_to_05": _trend(second_fall),
        "crossing_full": [crossing(usual[usual.ratio == 1], 0.01, "link_load")],
        "crossing_partial": [crossing(usual[usual.ratio == 0.75], 0.01, "link_load")],
    }


def _class_trends(both_mixes: pd.DataFrame, changes: dict[int, list[Interval]]) -> Measured:
    runs, other = (_by_run(both_mixes[both_mixes.mix == mix]) for mix in ("1:3:4", "3:3:4"))
    oc12, oc24, full = runs.blocking_oc12, runs.blocking_oc24, runs.fully_protected
    gap = oc24 - oc12
    [oc12_change], [oc24_change] = changes[12], changes[24]
    return {
        "oc24_falls": _trend(oc24[1.0] - oc24[0.5]),
        "oc12_rises": _trend(oc12[0.5] - oc12[1.0]),
        "oc12_rises_at_260": [oc12_change],
        "larger_blocked_more": _trend(gap[1.0]),
        "order_reverses": [oc12_change, Interval(-oc24_change.mean, -oc24_change.high, -oc24_change.low)],
        "fairer": _trend(gap[1.0] - gap[0.5]),
        "other_mix": _trend(
            other.blocking_oc24[1.0] - other.blocking_oc24[0.5], other.blocking_oc12[0.5] - other.blocking_oc12[1.0]
        ),
        "not_all_full": _trend(1 - full.drop(1.0)),
        "mostly_full": [mean_interval(point) for _, point in full[0.5].groupby("load")],
    }


def _figures_2_and_3(campaign: pd.DataFrame, at_260: pd.DataFrame, pooled: pd.DataFrame) -> Measured:
    """The levels for the mix 1:3:4, at the one load that the paper names. Rare events draw on the `pooled` runs.

    Two statements are about all loads, whose range the paper does not give. It holds 260, and may reach Table 6's
    346. So their intervals span both cases, and decide only what is true of either.
    """
    busier = campaign[(campaign.mix == "1:3:4") & (campaign.link_load.round() > 260)]
    oc3, more_oc3 = _oc3_to_expect(pooled, 1), _oc3_to_expect(busier, busier.load.nunique())
    full = mean_interval(at_260.fully_protected[at_260.ratio == 0.5])
    least_full = min(mean_interval(point) for _, point in busier[busier.ratio == 0.5].groupby("load").fully_protected)
    found: Measured = {
        "oc3_never": [oc3],
        "oc3_at_all_loads": [Interval(oc3.mean + more_oc3.mean, oc3.low, oc3.high + more_oc3.high)],
        "mostly_full_at_260": [full],
        "mostly_full_at_all_loads": [Interval(min(least_full, full).mean, min(least_full.low, full.low), full.high)],
    }
    for name, ratio in ("full", 1), ("partial", 0.5):
        found[f"oc12_{name}"] = _intervals(summarize(pooled[pooled.ratio == ratio], "blocking_oc12", by="ratio"))
        found[f"oc24_{name}"] = _intervals(summarize(at_260[at_260.ratio == ratio], "blocking_oc24", by="ratio"))
    return found


def _oc3_to_expect(runs: pd.DataFrame, loads: int) -> Interval:
    """The blocked OC-3 requests to expect in the paper's runs at so many loads, at the rate seen in ours."""
    counts = runs.groupby("seed")[["blocked_oc3", "requests_oc3"]].sum()
    return Interval(*(loads * PAPERS_OC3 * rate for rate in rate_interval(counts.blocked_oc3, counts.requests_oc3)))


def _capacities(campaign: pd.DataFrame) -> Measured:
    runs = readings.beside_table_6(campaign)
    lowest = runs[runs.link_load == 294].groupby("seed")[["primary", "backup"]]
    found: Measured = {
        "low_load_alike": [mean_interval(lowest.max().max(axis=1) / lowest.min().min(axis=1) - 1)],
        "shortfall": [mean_interval(runs.query("link_load == 346 and ratio == 0.5").shortfall)],
    }
    for capacity in "primary", "backup":
        for ratio, differences in (runs[capacity] - runs[f"paper_{capacity}"]).groupby(runs.ratio):
            cells = [mean_interval(cell) for _, cell in differences.groupby(runs.link_load)]
            found[f"{capacity}_capacity_{ratio:g}".replace(".", "")] = cells
        busy = _by_run(runs[runs.link_load >= 311])[capacity]
        found[f"more_{capacity}"] = _trend(busy[0.75] - busy[1.0], busy[0.5] - busy[1.0])
    return found
