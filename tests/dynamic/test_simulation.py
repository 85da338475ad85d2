import dataclasses
import inspect
import math
import tracemalloc

import networkx as nx
import pandas as pd
import pytest

import partial_protection as pp
from partial_protection.dynamic.rules import Rules

TRIANGLE = nx.cycle_graph(3)
COLUMNS = ["arrival", "duration", "source", "target", "bandwidth"]


def replay(rows, network=TRIANGLE, **options):
    return pp.replay(network, pd.DataFrame(rows, columns=COLUMNS), **{"wavelengths": 1, "ratio": 0.5} | options)


@pytest.mark.parametrize("function", [pp.simulate, pp.replay])
def test_the_signatures_spell_out_every_rule_with_its_default(function):
    parameters = inspect.signature(function).parameters
    assert {field.name: parameters[field.name].default for field in dataclasses.fields(Rules)} == vars(Rules())


def test_a_backup_takes_what_is_left_down_to_its_guarantee():
    # The first backup leaves 18 on 0-2; the second request's backup, 1-0-2, needs that fibre.
    rows = [(0, 9, 0, 1, 30), (1, 9, 1, 2, 24)]
    assert replay(rows).backup_bandwidth.tolist() == [30, 18]
    assert replay(rows, reserve="minimum").backup_bandwidth.tolist() == [15, 12]
    assert replay(rows, ratio=0.8).outcome.tolist() == ["accepted", "backup_blocked"]


def test_a_reclaimable_backup_gives_back_no_more_than_is_needed():
    served = replay([(0, 9, 0, 1, 30), (1, 9, 0, 2, 24)], reserve="reclaimable")
    assert served.backup_bandwidth.tolist() == [30, 18]
    assert served.least_backup_bandwidth.tolist() == [24, 18]


@pytest.mark.parametrize(
    ("protection", "source", "outcome"),
    [("shared", 1, "accepted"), ("shared", 2, "backup_blocked"), ("dedicated", 1, "backup_blocked")],
)
def test_backups_share_only_if_their_primaries_have_no_link_in_common(protection, source, outcome):
    # A primary and the backup of 2-3 fill the fibre 0->3. The last request's backup needs that fibre too.
    rows = [(0, 9, 0, 3, 24), (1, 9, 2, 3, 24), (2, 9, source, 3, 24)]
    table = replay(rows, nx.complete_graph(4), ratio=1, protection=protection, k=1, b=1)
    assert table.outcome.tolist() == ["accepted", "accepted", outcome]


@pytest.mark.parametrize(("second_arrival", "outcome"), [(1, "accepted"), (0.999, "primary_blocked")])
def test_a_departure_goes_before_an_arrival_at_the_same_time(second_arrival, outcome):
    assert replay([(0, 1, 0, 1, 48), (second_arrival, 1, 0, 1, 48)]).outcome[1] == outcome


def test_duplex_connections_use_both_fibres():
    rows = [(0, 9, 0, 1, 48), (1, 9, 1, 0, 48)]
    assert [replay(rows, duplex=duplex).outcome[1] for duplex in (False, True)] == ["accepted", "primary_blocked"]


def test_the_guarantee_is_exact():
    assert replay([(0, 1, 0, 1, 100)], ratio=0.55, reserve="minimum", capacity=100).backup_bandwidth[0] == 55


def test_a_trace_keeps_its_order_and_index():
    trace = pd.DataFrame([(5, 9, 0, 1, 48), (0, 9, 0, 1, 48)], columns=COLUMNS, index=["late", "early"])
    outcomes = pp.replay(TRIANGLE, trace, wavelengths=1).outcome
    assert outcomes.to_dict() == {"late": "primary_blocked", "early": "accepted"}
    assert pp.replay(TRIANGLE, trace[:0]).empty


def test_a_traces_own_columns_follow_the_decisions_and_old_decisions_are_replaced():
    trace = pd.DataFrame([(5, 9, 0, 1, 48), (0, 9, 0, 1, 48)], columns=COLUMNS, index=[7, 7])
    bare, named = (pp.replay(TRIANGLE, one) for one in (trace, trace.assign(customer=["A", "B"])))
    pd.testing.assert_frame_equal(named, bare.assign(customer=["A", "B"]))
    earlier = pp.replay(TRIANGLE, named, wavelengths=1, reserve="reclaimable")
    pd.testing.assert_frame_equal(pp.replay(TRIANGLE, earlier), named)


def test_statistics_equal_a_recount_of_the_replayed_trace():
    network, options = pp.paper.ten_node(), {"ratio": 0.5, "wavelengths": 4}
    run = pp.simulate(network, load=30, requests=19_000, warmup=1000, seed=7, **options)
    rows = pp.replay(network, pp.random_trace(network, load=30, requests=20_000, seed=7), **options)[1000:]
    accepted, blocked = rows[rows.outcome == "accepted"], rows.outcome != "accepted"
    assert run.blocking == blocked.mean() > 0
    assert run.backup_blocking == (rows.outcome == "backup_blocked").mean() > 0
    assert run.blocking_by_class == blocked.groupby(rows.bandwidth).mean().to_dict()
    assert (run.primary_capacity, run.backup_capacity) == (accepted.bandwidth.sum(), accepted.backup_bandwidth.sum())
    assert run.bandwidth_blocking == pytest.approx(1 - accepted.bandwidth.sum() / rows.bandwidth.sum())
    assert run.fully_protected == (accepted.backup_bandwidth == accepted.bandwidth).mean() < 1
    over_time = accepted.duration @ accepted.backup_bandwidth / (accepted.duration @ accepted.bandwidth)
    assert run.mean_protection == pytest.approx(over_time)


def test_mean_protection_of_reclaimable_backups_matches_snapshots():
    options = {"load": 30, "ratio": 0.5, "wavelengths": 2, "reserve": "reclaimable"}
    network = pp.paper.ten_node()
    tables = [pp.simulate(network, requests=500, seed=seed, **options).table for seed in range(150)]
    sums = pd.DataFrame([table[["backup_bandwidth", "bandwidth"]].sum() for table in tables])
    seen = sums.backup_bandwidth.sum() / sums.bandwidth.sum()
    error = (sums.backup_bandwidth / sums.bandwidth).sem()
    run = pp.simulate(network, requests=300_000, **options)
    assert abs(run.mean_protection - seen) < 4 * error < run.backup_capacity / run.primary_capacity - seen


def test_one_seed_gives_the_same_requests_under_every_ratio():
    runs = [pp.simulate(pp.paper.ten_node(), ratio=ratio, requests=5000) for ratio in (1, 0.5)]
    assert runs[0].requests_by_class == runs[1].requests_by_class
    assert runs[0].blocking > runs[1].blocking


def test_reclaimable_blocks_ten_times_less_than_algorithm_1():
    paper, least, lent = (
        pp.simulate(pp.paper.arpanet(), load=200, ratio=0.5, reserve=reserve)
        for reserve in ("available", "minimum", "reclaimable")
    )
    assert 0 < 10 * lent.blocking < paper.blocking
    assert lent.blocked_by_class == least.blocked_by_class
    assert least.mean_protection < lent.mean_protection < paper.mean_protection


def test_a_class_may_have_its_own_guarantee():
    run = pp.simulate(TRIANGLE, load=5, ratio=0.5, reserve="minimum", minimum_backup={24: 24, 3: 0}, requests=2000)
    assert run.mean_protection_by_class == pytest.approx({3: 0, 12: 0.5, 24: 1})


def test_pairs_that_cannot_be_protected_are_blocked_with_one_warning():
    network = nx.Graph([(0, 1), (1, 2), (2, 0), (2, "leaf")])
    network.add_node("island")
    with pytest.warns(pp.InputWarning, match="14 of 20") as caught:
        run = pp.simulate(network, load=0.1, requests=4000)
    assert len(caught) == 1
    assert caught[0].filename == __file__
    assert run.blocked == run.unprotectable == pytest.approx(4000 * 14 / 20, abs=4 * math.sqrt(4000 * 0.21))


def test_a_network_without_links_blocks_everything():
    with pytest.warns(pp.InputWarning):
        assert pp.simulate(nx.empty_graph(3), requests=50).primary_blocking == 1


def test_memory_does_not_grow_with_the_requests():
    def peak(requests):
        tracemalloc.start()
        pp.simulate(TRIANGLE, requests=requests)
        used = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return used

    peak(10)
    assert peak(2_000_000) < 1.2 * peak(200_000)


def test_a_policy_of_your_own_decides():
    def last_wavelength(request, candidates, state):
        primary, (backup,) = candidates[0]
        if min(state.free(primary)[16], state.backup_room(backup, primary)[16]) >= request.bandwidth:
            return pp.Decision(primary, 16, backup, 16, request.minimum_backup)

    run = pp.simulate(TRIANGLE, load=8, requests=500, policy=last_wavelength)
    assert set(run.table.primary_wavelength) == {16}
    assert run.blocking > 0


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (True, "must return"),
        (pp.Decision((0, 5, 1), 1), "primary is not"),
        (pp.Decision((0, 1), 0, (0, 2, 1), 1, 24), "does not exist"),
        (pp.Decision((0, 1), 1, (0, 1), 1, 24), "backup is not"),
        (pp.Decision((0, 1), 1, (0, 2, 1), 1, 1), "from the guarantee"),
        (pp.Decision((0, 1), 1, (0, 2, 1), 1, 15), "no room"),
    ],
)
def test_a_policy_cannot_cheat(answer, cause):
    with pytest.raises(pp.InputError, match=cause):
        replay([(0, 9, 0, 1, 30), (1, 9, 0, 1, 30)], policy=lambda *_: answer)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"ratio": 1.5}, "ratio"),
        ({"ratio": math.nan}, "ratio"),
        ({"load": 0}, "load"),
        ({"load": math.inf}, "load"),
        ({"mix": {}}, "mix"),
        ({"mix": {3: 0}}, "sum of the weights"),
        ({"mix": {3: -1, 12: 2}}, "weight of bandwidth 3"),
        ({"mix": {49: 1}}, "larger than a wavelength"),
        ({"requests": 2.5}, "requests"),
        ({"wavelengths": 10**6}, "wavelengths"),
        ({"seed": -1}, "seed"),
        ({"duplex": "no"}, "duplex"),
        ({"b": 0}, "b must"),
        ({"backup_pool": 2}, "backup_pool"),
        ({"protection": "dedicted"}, "'dedicated'"),
        ({"wavelenghts": 4}, "'wavelengths'"),
        ({"weight": ["km"]}, "weight"),
        ({"protection": "none", "reserve": "minimum"}, "no effect"),
        ({"protection": "none", "minimum_backup": {3: 1}}, "minimum_backup"),
        ({"protection": "shared", "reserve": "reclaimable"}, "cannot go with"),
        ({"minimum_backup": {48: 1}}, "48"),
        ({"minimum_backup": {3: 4}}, "from 0 to 3"),
        ({"policy": print, "reserve": "minimum"}, "takes the place"),
    ],
)
def test_bad_options_name_the_cause(options, cause):
    with pytest.raises(pp.InputError, match=cause):
        pp.simulate(TRIANGLE, **{"requests": 10**12} | options)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ((0, 1, 0, 7, 3), "node 7"),
        ((0, 1, 0, 0, 3), "both"),
        ((0, -1, 0, 1, 3), "duration"),
        ((math.nan, 1, 0, 1, 3), "arrival"),
        ((0, 1, 0, 1, 49), "larger than a wavelength"),
    ],
)
def test_a_bad_trace_names_the_row(row, cause):
    with pytest.raises(pp.InputError, match=f"row 1.*{cause}"):
        replay([(0, 1, 0, 1, 3), row])
