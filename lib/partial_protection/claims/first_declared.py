"""The main results by the tests as they were first declared, in data/claims_first_declared.csv.

Those tests knew no "inconclusive": a value passed by its mean, and a direction had to show at every load.
"""

from itertools import pairwise

import pandas as pd

from .. import inputs, paper
from ..dynamic.intervals import Interval, paired_difference, summarize
from ..resources import DATA
from .measures import cases_of, measured
from .results import Folder, simulated


def as_first_declared(figures: Folder = None, reading: str = "study") -> pd.DataFrame:
    """Judge the claims behind the main results by their first tests, before any was changed.

    Parameters
    ----------
    figures : path, optional
        A folder that the notebooks wrote. Without it, `study.read_numbers` finds the results.
    reading : {"study", "defaults"}, default "study"
        The study's reading of Algorithm 1, or the library's defaults.

    Returns
    -------
    pandas.DataFrame
        A row for each claim: its name ``claim``, the ``group`` of the main result that it belongs to today, its first
        ``statement``, and whether it ``holds``.

    Raises
    ------
    InputError
        If a result is missing. The message names the notebook to run.

    Examples
    --------
    >>> first = as_first_declared().set_index("claim")
    >>> first.holds[["full_links", "second_links"]].tolist()
    [True, False]
    """
    inputs.one_of("reading", reading, ("study", "defaults"))
    values = measured(figures, reading) | _measured_otherwise(simulated(figures, "campaign", reading))
    groups = pd.read_csv(DATA / "claims.csv", index_col="claim").group
    groups["mostly_full"] = groups["mostly_full_at_260"]  # which replaced it
    claims = pd.read_csv(DATA / "claims_first_declared.csv").join(groups, on="claim")
    claims = claims[claims.group.isin(pd.read_csv(DATA / "headlines.csv").group)].reset_index(drop=True)
    holds = [
        all(_passes(claim.test, claim.value, claim.tolerance, case) for case in cases_of(values[claim.claim]))
        for claim in claims.itertuples()
    ]
    return claims[["claim", "group", "statement"]].assign(holds=holds)


def _passes(test: str, value: float, tolerance: float, ours: Interval) -> bool:
    return abs(ours.mean - value) <= tolerance if test == "within" else ours.low > value


def _measured_otherwise(campaign: pd.DataFrame) -> dict[str, list[Interval]]:
    """The claims that were first measured in another way than today."""
    runs = campaign[campaign.link_load >= paper.LOADS[0]]
    classes = runs[runs.mix == "1:3:4"].eval("reversal = blocking_oc12 - blocking_oc24")
    at_260 = classes[classes.link_load.round() == 260]
    oc3 = classes.blocked_oc3.sum()

    def falls(higher: float, lower: float) -> list[Interval]:
        points = runs.groupby(["mix", "load"])
        return [paired_difference(point, "blocking", "ratio", higher, lower) for _, point in points]

    def at_each_point(chosen: pd.DataFrame, column: str) -> list[Interval]:
        summary = summarize(chosen, column)
        return list(map(Interval, summary["mean"], summary.low, summary.high))

    return {
        "rises_with_load": [
            paired_difference(curve, "blocking", "load", higher, lower)
            for _, curve in runs.groupby(["mix", "ratio"])
            for lower, higher in pairwise(sorted(runs.load.unique()))
        ],
        "falls_to_075": falls(1, 0.75),
        "falls_to_05": falls(0.75, 0.5),
        "oc3_never": [Interval(oc3, oc3, oc3)],
        "oc12_full": at_each_point(at_260[at_260.ratio == 1], "blocking_oc12"),
        "oc12_partial": at_each_point(at_260[at_260.ratio == 0.5], "blocking_oc12"),
        "order_reverses": [max(at_each_point(classes[classes.ratio < 1], "reversal"))],  # one point would do
    }
