import math
from itertools import product

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import stats

import partial_protection as pp
from partial_protection.dynamic.intervals import crossing, mean_interval, paired_difference, rate_interval

SHARES = [
    *("blocking", "primary_blocking", "backup_blocking", "bandwidth_blocking", "blocking_oc3", "blocking_oc24"),
    *("fully_protected", "mean_protection", "mean_protection_oc3", "mean_protection_oc24"),
]


def sweep(loads, ratios=(0.5,), seeds=5, requests=2000, **options):
    options = {"wavelengths": 4, "warmup": 200, "progress": False} | options
    return pp.sweep(nx.cycle_graph(4), loads, ratios, seeds=seeds, requests=requests, **options)


@pytest.fixture(scope="module")
def extremes():
    return sweep([0.1, 6, 10, 30, 1e6], [1, 0.5, 0], warmup=5000)


@pytest.fixture(scope="module")
def studies():
    """60 studies of 5 seeds, at loads where blocking is hardly ever seen, rare and common."""
    return sweep([7, 11, 30], seeds=300, requests=1500).assign(study=lambda runs: (runs.seed - 1) // 5)


def test_no_event_still_has_an_upper_bound_and_no_exception_a_lower_one():
    most = -3 * np.log(0.025) / 1e7
    assert rate_interval([0] * 10, [1e6] * 10) == pytest.approx((0, 0, most))
    assert 1 - np.array(rate_interval([1e6] * 10, [1e6] * 10)) == pytest.approx((0, most, 0))


@pytest.mark.parametrize("column", SHARES)
def test_a_share_lies_within_its_bounds_and_they_within_0_and_1(extremes, column):
    found = pp.summarize(extremes, column)
    assert ((found.low >= 0) & (found.high <= 1)).all()
    assert not ((found.low > found["mean"]) | (found.high < found["mean"])).any()
    at_an_end = found[found["mean"].isin([0, 1])]
    assert len(at_an_end) and (at_an_end.high > at_an_end.low).all()


@pytest.mark.parametrize("column", SHARES)
def test_the_interval_of_a_share_covers_the_long_run_value(studies, column):
    found = pp.summarize(studies, column, by=["load", "study"])
    truth = found.load.map(studies.groupby("load")[column].mean())
    covered = ((found.low <= truth + 1e-12) & (truth <= found.high + 1e-12)).groupby(found.load).sum()
    assert covered.min() >= stats.binom.ppf(0.001, 60, 0.95)


@pytest.mark.parametrize("column", ["bandwidth_blocking", "fully_protected", "mean_protection"])
def test_a_common_share_keeps_students_interval(extremes, column):
    runs = extremes[(extremes.load == 30) & (extremes.ratio == 0.5)]
    assert tuple(pp.summarize(runs, column).iloc[0, -3:]) == mean_interval(runs[column])


def test_unseen_bandwidth_blocking_allows_for_the_largest_requests(extremes):
    idle = extremes[(extremes.load == 0.1) & (extremes.ratio == 1)]
    by_count, by_bandwidth = (pp.summarize(idle, column).high[0] for column in ("blocking", "bandwidth_blocking"))
    assert by_bandwidth / by_count == pytest.approx(24 / 14.1, rel=0.03)
    sizes_unknown = idle.rename(columns=lambda column: column.replace("_oc", "_class"))
    assert pp.summarize(sizes_unknown, "bandwidth_blocking").high[0] > by_bandwidth


@pytest.mark.parametrize("measure", ["blocking", "mean_protection"])
def test_a_class_that_never_arrives_has_an_unknown_share(measure):
    runs = sweep([10], mixes=[{3: 0, 24: 1}, {24: 1}, {3: 1, 24: 3000}], seeds=10)
    assert 2 <= runs.blocking_oc3.count() < 10
    never, absent, seldom = pp.summarize(runs, f"{measure}_oc3").itertuples()
    assert math.isnan(never.mean) and math.isnan(absent.mean)
    assert (never.low, never.high) == (absent.low, absent.high) == (0, 1)
    assert 0 <= seldom.low <= seldom.mean <= seldom.high <= 1 and seldom.high - seldom.low > 0.5


def test_a_share_without_its_counts_claims_no_certainty():
    runs = pd.DataFrame({"seed": [1, 2, 3] * 2, "load": [1] * 3 + [2] * 3, "blocking": [0, 0, 0, 0, 0, 1e-6]})
    found = pp.summarize(runs, by="load")
    assert found.low.tolist() == [0, 0] and found.high[0] == 1 and found.high[1] < 1e-5


@pytest.mark.parametrize(("column", "values"), [("blocking_change", [0, 0, 0.1]), ("fully_protected", [99, 100, 100])])
def test_the_callers_own_columns_are_not_taken_for_shares(column, values):
    runs = pd.DataFrame({"seed": [1, 2, 3], "load": 1, "requests": 100, "blocked": 0, column: values})
    assert tuple(pp.summarize(runs, column, "load").iloc[0, 1:]) == mean_interval(values)


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"column": "mix"}, "numbers"), ({"by": []}, "at least one"), ({"by": "load"}, "seed occurs twice")],
)
def test_bad_arguments_are_named(extremes, options, cause):
    with pytest.raises(pp.InputError, match=cause):
        pp.summarize(extremes, **options)


def curves(*by_seed, loads=(10, 20)):
    rows = [(seed, *point) for seed, curve in enumerate(by_seed) for point in zip(loads, curve)]
    return pd.DataFrame(rows, columns=["seed", "load", "blocking"])


@pytest.mark.parametrize(
    ("curve", "cause"),
    [
        ((0.001, 0.009), "stays below 0.01 for load from 10 to 20"),
        ((0, 0), "stays below"),
        ((0.02, 0.03), "stays above"),
        ((0.02,), "stays above"),
        ((0, 0.03), "too rare"),
    ],
)
def test_a_crossing_is_never_extrapolated(curve, cause):
    with pytest.warns(pp.InputWarning, match=cause):
        assert np.isnan(crossing(curves(curve, curve), 0.01)).all()


def test_a_falling_curve_has_its_crossing_too():
    falling = 0.1, 0.001, 0.0005
    assert crossing(curves(falling, falling, loads=(8, 16, 32)), 0.01).mean == pytest.approx(12)


def test_seeds_that_cross_outside_the_loads_still_count():
    """Blocking grows e-fold in 10 Erlangs, so a seed's own crossing is known, inside the loads or not."""
    own = 19.8 + 0.3 * stats.norm.ppf(np.linspace(0.05, 0.95, 10))
    assert (own > 20).sum() == 3
    found = crossing(curves(*(0.01 * np.exp((np.array([10, 20]) - load) / 10) for load in own)), 0.01)
    assert found == pytest.approx(mean_interval(own), abs=0.01)


PAIRS = pd.DataFrame(product([1, 0.5], [10, 20], [1, 2]), columns=["ratio", "load", "seed"]).eval("y = load * ratio")


@pytest.mark.parametrize(
    ("runs", "cause"),
    [
        (PAIRS.query("ratio == 1 or load == 10"), "for load 20, seed 1, ratio = 1 has 1 and ratio = 0.5 has 0"),
        (PAIRS.assign(load=PAIRS.load.mask(PAIRS.y == 20, 30)), "do not pair up"),
        (PAIRS.query("ratio == 1 or load == 10").rename(columns={"load": "own"}), "has 2 and ratio = 0.5 has 1"),
        (PAIRS.query("ratio == 1 or seed == 1"), "seed 2"),
        (PAIRS.assign(y=PAIRS.y.mask(PAIRS.index == 0)), "do not pair up"),
        (PAIRS.query("ratio == 1"), "No run with ratio = 0.5"),
        (PAIRS.drop(columns="seed"), "no column 'seed'"),
    ],
)
def test_only_like_is_paired_with_like(runs, cause):
    with pytest.raises(pp.InputError, match=cause):
        paired_difference(runs, "y", "ratio", 1, 0.5)


def test_a_difference_may_span_loads_or_give_each_side_its_own():
    assert paired_difference(PAIRS, "y", "ratio", 1, 0.5).mean == 7.5
    assert paired_difference(PAIRS.query("y == 10"), "y", "ratio", 1, 0.5).mean == 0
