"""Traps, spurs, ducts, node failures, parallel cables and traffic matrices."""

import itertools
import json
import math
import random
import warnings
from collections import Counter

import networkx as nx
import pandas as pd
import pytest
from scipy import stats

import partial_protection as pp
from partial_protection import theory
from partial_protection.dynamic.preparation import checked_runs
from partial_protection.graph import add_cable

# The shortest route from 0 to 3 cuts both of the two disjoint ones.
TRAP = nx.compose_all(map(nx.path_graph, [(0, 1, 2, 3), (0, 4, 5, 6, 2), (1, 7, 8, 9, 3)]))
SPUR = nx.Graph([(0, 1), (1, 2), (2, 0), (2, 3)])
BOTH_LOOPS = pytest.mark.parametrize("policy", [None, pp.algorithm_1])
pytestmark = pytest.mark.filterwarnings("error::partial_protection.InputWarning")


def demands(*rows):
    return pd.DataFrame(rows, columns=["source", "target", "bandwidth"])


def one_request(network, source, target, **options):
    return pp.replay(network, demands((source, target, 24)).assign(arrival=0, duration=1), **options).iloc[0]


@BOTH_LOOPS
@pytest.mark.parametrize("retry", [True, False])
def test_a_trap_pair_is_served_on_its_disjoint_pair(retry, policy):
    served = one_request(TRAP, 0, 3, k=1, retry=retry, policy=policy)
    assert {served.primary_path, served.backup_path} == {(0, 1, 7, 8, 9, 3), (0, 4, 5, 6, 2, 3)}


def test_a_network_without_a_bridge_has_no_unprotectable_pair():
    run = pp.simulate(TRAP, load=1, k=1, requests=5000)
    assert run.blocked == run.unprotectable == 0


def test_without_retry_a_shortest_route_that_has_no_backup_is_named():
    with pytest.warns(pp.InputWarning, match="0 to 3.*retry=False"):
        assert one_request(TRAP, 0, 3, retry=False).outcome == "backup_blocked"


def test_the_warning_gives_the_share_that_the_result_counts():
    with pytest.warns(pp.InputWarning, match=r"1 of 12 .* 25% of all, are blocked, and counted in blocking"):
        run = pp.simulate(SPUR, load=0.1, requests=10_000, traffic=demands((0, 1, 3), (0, 3, 1)))
    assert run.blocked == run.unprotectable == pytest.approx(2500, abs=4 * math.sqrt(10_000 * 3 / 16))
    assert pp.simulate(SPUR, load=0.1, requests=100, traffic=demands((0, 1, 3), (0, 3, 0))).blocked == 0


@BOTH_LOOPS
def test_carried_requests_are_counted_and_are_not_protected(policy):
    run = pp.simulate(SPUR, load=4, mix={12: 1}, requests=2000, unprotectable="carry", policy=policy)
    trace = pp.random_trace(SPUR, load=4, mix={12: 1}, requests=2000)
    spur = (trace.source == 3) | (trace.target == 3)
    assert (run.blocked, run.unprotectable, run.fully_protected) == (0, spur.sum(), (~spur).mean())
    assert run.mean_protection == pytest.approx(trace.duration[~spur].sum() / trace.duration.sum())
    served = one_request(SPUR, 0, 3, unprotectable="carry", policy=policy)
    assert served["primary_path":].tolist() == [(0, 2, 3), 1, (), 0, 0, "accepted"]


def test_a_pair_without_any_route_cannot_be_carried():
    with pytest.warns(pp.InputWarning, match="8 of 20 node pairs have no route"):
        run = pp.simulate(nx.union(SPUR, nx.empty_graph([9])), load=1, requests=1000, unprotectable="carry")
    assert 0 < run.blocked < run.unprotectable


def test_a_second_cable_protects_an_island_and_sends_nothing():
    network = SPUR.copy()
    cable = add_cable(network, 2, 3, {})
    assert one_request(network, 3, 2).backup_path == (3, cable, 2)
    assert pp.random_trace(network).equals(pp.random_trace(SPUR))
    # One duplex connection fills both cables.
    options = {"mix": {48: 1}, "wavelengths": 1, "duplex": True, "traffic": demands((2, 3, 1), (3, 2, 1))}
    assert pp.simulate(network, load=1, requests=100_000, **options).blocking == pytest.approx(0.5, abs=0.01)


def hostile_case(seed):
    """A network with a cable and ducts, and each failure as (the edges it takes, the node it is)."""
    rng = random.Random(seed)
    network = nx.gnm_random_graph(6, 10, seed=seed)
    add_cable(network, *rng.choice(list(network.edges)), {})
    plain = [edge for edge in network.edges if pp.Cable not in map(type, edge)]
    options = {"risks": {name: rng.sample(plain, 2) for name in "ab"}, "disjoint": ["link", "node"][seed % 2]}
    failures = [([edge], None) for edge in network.edges] + [(edges, None) for edges in options["risks"].values()]
    if options["disjoint"] == "node":
        failures += [(network.edges(node), node) for node in range(6)]
    return network, options, [(set(map(frozenset, edges)), node) for edges, node in failures]


def breaks(failure, path):
    edges, node = failure
    return node not in (path[0], path[-1]) and any(frozenset(hop) in edges for hop in itertools.pairwise(path))


@pytest.mark.parametrize("seed", range(8))
def test_unprotectable_means_that_no_two_routes_are_disjoint(seed):
    network, options, failures = hostile_case(seed)
    pairs = list(itertools.permutations(range(6), 2))
    trace = demands(*[(*pair, 1) for pair in pairs]).assign(arrival=range(len(pairs)), duration=0)
    with warnings.catch_warnings(action="ignore"):
        served = pp.replay(network, trace, k=1, b=1, unprotectable="carry", **options)
    for pair, backup in zip(pairs, served.backup_path):
        hits = [{i for i, f in enumerate(failures) if breaks(f, path)} for path in nx.all_simple_paths(network, *pair)]
        assert bool(backup) == any(not one & other for one, other in itertools.combinations(hits, 2))


@pytest.mark.parametrize("seed", range(8))
def test_a_shared_backup_gets_exactly_what_the_worst_failure_leaves(seed):
    network, options, failures = hostile_case(seed)
    trace = pp.random_trace(network, load=25, requests=150, seed=seed)
    options |= {"protection": "shared", "wavelengths": 1, "ratio": 0.3, "unprotectable": "carry"}
    with warnings.catch_warnings(action="ignore"):
        served = pp.replay(network, trace, **options)
        pd.testing.assert_frame_equal(served, pp.replay(network, trace, policy=pp.algorithm_1, **options))
    rows = list(served.query("outcome == 'accepted'").itertuples())
    for new in rows:
        live = [row for row in rows if row.Index <= new.Index and row.arrival + row.duration > new.arrival]
        spare = []
        for failure in failures:
            load = Counter()
            for row in live:
                load.update(dict.fromkeys(itertools.pairwise(row.primary_path), row.bandwidth))
                if breaks(failure, row.primary_path):
                    load.update(dict.fromkeys(itertools.pairwise(row.backup_path), row.backup_bandwidth))
            assert max(load.values()) <= 48
            if new.backup_path and breaks(failure, new.primary_path):
                assert not breaks(failure, new.backup_path)
                spare += [48 - load[hop] for hop in itertools.pairwise(new.backup_path)]
        assert not new.backup_path or new.backup_bandwidth == new.bandwidth or min(spare) == 0
    assert any(0 < row.backup_bandwidth < row.bandwidth for row in rows)


def test_a_traffic_matrix_meets_erlang_b_on_each_fibre():
    traffic = demands((0, 1, 100), (1, 0, 50), (0, 1, 50))  # larger than a wavelength: only the proportions count
    options = {"mixes": [{48: 1}], "protection": "none", "warmup": 1000, "requests": 100_000, "progress": False}
    found = pp.sweep(nx.path_graph(2), [20], [0], traffic=traffic, **options).blocking
    exact = 0.75 * theory.erlang_b(15, 16) + 0.25 * theory.erlang_b(5, 16)
    assert abs(found.mean() - exact) < 4 * found.sem() < 0.05 * exact


def test_pairs_follow_the_matrix_and_the_rest_of_a_seed_stays():
    network = nx.complete_graph(5)
    traffic = demands(*[(u, v, (u + 1) ** 2 * v / 7) for u, v in itertools.permutations(network, 2)])
    trace, uniform = (pp.random_trace(network, requests=100_000, traffic=given) for given in (traffic, None))
    shares = traffic.query("bandwidth > 0").set_index(["source", "target"]).bandwidth / traffic.bandwidth.sum()
    counts = trace.groupby(["source", "target"]).size()
    assert counts.index.equals(shares.index)
    assert stats.chisquare(counts, shares * len(trace)).pvalue > 0.001
    assert trace[["arrival", "duration", "bandwidth"]].equals(uniform[["arrival", "duration", "bandwidth"]])
    run = pp.simulate(network, requests=20_000, traffic=traffic)
    assert run.blocked == (pp.replay(network, trace[:20_000]).outcome != "accepted").sum() > 0


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"traffic": {(0, 1): 3}}, "DataFrame"),
        ({"traffic": demands()}, "total bandwidth"),
        ({"traffic": demands((0, 7, 1))}, "row 0: node 7"),
        ({"traffic": demands((0, 0, 1))}, "both"),
        ({"traffic": demands((0, 1, math.nan))}, "row 0: bandwidth"),
        ({"unprotectable": "drop"}, "'carry'"),
        ({"disjoint": "duct"}, "'node'"),
        ({"risks": {"duct": [(0, 3)]}}, "duct"),
        ({"protection": "none", "unprotectable": "carry"}, "no effect"),
        ({"protection": "none", "disjoint": "node"}, "disjoint"),
        ({"protection": "none", "risks": {"duct": [(0, 1)]}}, "risks"),
    ],
)
def test_bad_options_name_the_cause(options, cause):
    with pytest.raises(pp.InputError, match=cause):
        pp.simulate(SPUR, **options)


def test_the_warm_up_that_the_warning_names_cures_the_bias():
    link = {"network": nx.path_graph(2), "mix": {1: 1}, "protection": "none", "duplex": True, "wavelengths": 1}
    link |= {"capacity": 2000, "load": 2400, "requests": 20_000}
    with pytest.warns(pp.InputWarning, match="warmup=24000") as caught:
        cold = pp.simulate(**link).blocking
    assert caught[0].filename == __file__
    exact = theory.erlang_b(2400, 2000)
    assert cold < 0.9 * exact
    with pytest.warns(pp.InputWarning, match="warmup=24000"):  # three mean durations are not enough
        pp.simulate(**link, warmup=7200)
    assert pp.simulate(**link, warmup=24_000).blocking == pytest.approx(exact, rel=0.1)


@pytest.mark.parametrize(("load", "requests"), [(200, 1_000_000), (180, 1000), (2000, 1_000_000)])
def test_long_runs_and_small_examples_get_no_warning(load, requests):
    assert pp.simulate(pp.paper.arpanet(), load=load, requests=requests).requests == requests


def test_a_new_option_changes_an_identity_only_if_it_changes_the_run():
    def identity(**options):
        (run,) = checked_runs(SPUR, [({3: 1}, 1, 1, 1)], requests=1, **options)
        return json.dumps(run.identity(), sort_keys=True)

    assert identity() == identity(traffic=None, unprotectable="block", disjoint="link", risks={})
    assert identity(risks={"a": [(0, 1), (2, 3)]}) == identity(risks={"b": [(3, 2), (1, 0)]})
    assert identity(traffic=demands((0, 1, 2), (1, 2, 6))) == identity(traffic=demands((1, 2, 3), (0, 1, 1)))
    others = [{}, {"unprotectable": "carry"}, {"disjoint": "node"}, {"risks": {"a": [(0, 1), (1, 2)]}}]
    others += [{"traffic": demands((0, 1, 1))}, {"traffic": demands((1, 0, 1))}]
    assert len({identity(**options) for options in others}) == len(others)


ONE = pd.DataFrame({"source": [0], "target": [1], "bandwidth": [12]})
ARRIVES = ONE.assign(arrival=0, duration=1)
RING = nx.cycle_graph(4)


@pytest.mark.parametrize(
    ("call", "idle"),
    [
        (lambda: pp.simulate(RING, requests=9, traffic=ONE.assign(minimum_backup=6)), "column 'minimum_backup'"),
        (lambda: pp.sweep(RING, seeds=2, requests=9, traffic=ONE.assign(count=2)), "column 'count'"),
        (lambda: pp.random_trace(RING, traffic=ONE.assign(duration=2)), "column 'duration'"),
        (lambda: pp.replay(RING, ARRIVES.assign(min_backup=6)), "column 'min_backup'"),
        (lambda: pp.replay(RING, ARRIVES.assign(minimum_backup=6), ratio=1), "ratio=1"),
        (lambda: pp.replay(RING, ARRIVES, ratio=0.5, protection="none"), "ratio=0.5"),
        (lambda: pp.simulate(RING, ratio=1, mix={3: 1}, minimum_backup={3: 1}, requests=9), "ratio=1"),
        (lambda: pp.sweep(RING, seeds=2, requests=9, protection="none"), "ratio=1.0"),
        (lambda: pp.simulate(RING, requests=9, protection="none", b=5), "b=5"),
    ],
)
def test_what_has_no_effect_draws_one_warning(call, idle):
    with pytest.warns(pp.InputWarning, match=f"{idle}.* has no effect") as said:
        call()
    assert len(said) == 1


@pytest.mark.filterwarnings("error")
def test_a_blank_column_or_a_default_draws_none():
    assert pp.simulate(RING, requests=9, traffic=ONE.assign(minimum_backup=None), protection="none").blocked == 0
    assert pp.replay(RING, ARRIVES.assign(minimum_backup=None), ratio=0.5).minimum_backup[0] == 6
