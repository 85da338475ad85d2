"""The exact chain: against formulas, against the simulator under each reading, and able to tell the readings apart."""

import networkx as nx
import pandas as pd
import pytest

import partial_protection as pp
from partial_protection import theory


def between(*pairs):
    return pd.DataFrame([(*pair, 1) for pair in pairs], columns=["source", "target", "bandwidth"])


def network_of(links):
    return nx.Graph(links.split())


TRIANGLE = network_of("AB BC CA")
TWO_WAVELENGTHS = {"network": TRIANGLE, "wavelengths": 2, "traffic": between("AB", "BC")}
FIVE_ROUTES = {"network": network_of("AB AC CB AD DB AE EB AF FB"), "wavelengths": 1, "traffic": between("AB", "CD")}
TRAP = {"network": network_of("AF AB BC CF AD DC BE EF"), "wavelengths": 1, "traffic": between("AF", "BE", "BE")}
MIX = {1: 1, 2: 1}


def chain(case, rule):
    return theory.markov_chain(**case, **rule, load=3, ratio=0.5, mix=MIX, capacity=2)


def standard_errors(case, rule, exact):
    """The largest distance of a simulated measure from the chain's."""
    options = {"capacity": 2, "requests": 40_000, "warmup": 100, "progress": False}
    runs = pp.sweep(**case, **rule, loads=[3], ratios=[0.5], mixes=[MIX], seeds=20, **options)
    found = runs.blocking, runs.fully_protected, runs.backup_capacity / runs.requests
    return max(abs(values.mean() - value) / values.sem() for values, value in zip(found, exact[1:]))


@pytest.mark.parametrize("case", [TWO_WAVELENGTHS, FIVE_ROUTES, TRAP])
def test_the_simulator_agrees_with_the_chain_under_the_studys_reading(case):
    assert standard_errors(case, pp.paper.READING, chain(case, pp.paper.READING)) < 4


@pytest.mark.parametrize(
    ("case", "change"),
    [
        (TWO_WAVELENGTHS, {"wavelength_rule": "first-fit"}),
        (TWO_WAVELENGTHS, {"wavelength_rule": "best-fit"}),
        (FIVE_ROUTES, {"backup_pool": None}),
        (FIVE_ROUTES, {"b": 1}),
        (FIVE_ROUTES, {"b": 32}),
        (TRAP, {"k": 2}),
    ],
)
def test_another_rule_fails_the_studys_chain_and_passes_its_own(case, change):
    rule = pp.paper.READING | change
    assert standard_errors(case, rule, chain(case, pp.paper.READING)) > 6
    assert standard_errors(case, rule, chain(case, rule)) < 4


@pytest.mark.parametrize("load", [0.01, 3, 1000])
@pytest.mark.parametrize("rule", ["first-fit", "most-free", "best-fit"])
def test_one_pair_with_whole_wavelengths_is_erlang_b(load, rule):
    found = theory.markov_chain(
        TRIANGLE, load, 1, {1: 1}, 1, wavelengths=3, wavelength_rule=rule, traffic=between("AB")
    )
    assert found.blocking == pytest.approx(theory.erlang_b(load, 3), abs=1e-11)


def test_one_pair_on_one_wavelength_is_kaufman_roberts():
    found = theory.markov_chain(TRIANGLE, 2, 1, {1: 3, 3: 1}, 6, traffic=between("AB"))
    by_size = theory.kaufman_roberts({1: 1.5, 3: 0.5}, 6)
    assert found.blocking == pytest.approx(0.75 * by_size[1] + 0.25 * by_size[3])


def test_the_defaults_give_the_released_result():
    found = theory.markov_chain(nx.cycle_graph(3), 3, 0.5, {2: 1, 3: 1}, 4)
    assert found == pytest.approx((2677, 0.514084720755497, 0.739621461903874, 1.018596122697817), rel=1e-11)


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"wavelength_rule": "random"}, "wavelength_rule"),
        ({"backup_pool": 2}, "backup_pool"),
        ({"wavelengths": 0}, "wavelengths"),
        ({"load": -1}, "load"),
        ({"mix": {}}, "mix"),
        ({"mix": {1: -1, 2: 2}}, "mix"),
        ({"traffic": between("AZ")}, "'Z'"),
        ({"network": nx.path_graph(3)}, "No request"),
    ],
)
def test_bad_input_is_named(change, named):
    with pytest.raises(pp.InputError, match=named):
        theory.markov_chain(**{"network": TRIANGLE, "load": 1, "ratio": 0.5, "mix": MIX, "capacity": 2} | change)


def test_a_large_chain_is_refused(monkeypatch):
    monkeypatch.setattr(theory, "MAX_STATES", 100)
    with pytest.raises(pp.InputError, match="over 100 states"):
        chain(TWO_WAVELENGTHS, {})


def test_traffic_follows_the_sizes_as_read_as_in_the_simulator(tmp_path):
    def blocking(traffic):
        return theory.markov_chain(nx.cycle_graph(3), 2, 1, {1: 1}, 2, traffic=traffic).blocking

    (tmp_path / "demands.csv").write_text("source,target,bandwidth\n0,1,0.1\n1,0,0.9\n")
    with pytest.warns(pp.InputWarning, match="Rounding"):
        read = pp.read_demands(tmp_path / "demands.csv", nx.cycle_graph(3))
    plain = between((0, 1), (1, 0))
    assert blocking(read) == pytest.approx(blocking(plain.assign(bandwidth=[1, 9])))
    assert blocking(read) != pytest.approx(blocking(plain))


@pytest.mark.parametrize(("load", "servers"), [(720, 768), (20_000, 19_000), (0, 3), (2, 0)])
def test_one_size_gives_erlang_b_at_any_scale(load, servers):
    assert theory.kaufman_roberts({1: load}, servers)[1] == pytest.approx(theory.erlang_b(load, servers), rel=1e-9)
    assert theory.kaufman_roberts({3: load}, 3 * servers + 2)[3] == pytest.approx(theory.erlang_b(load, servers))


@pytest.mark.parametrize("size", [3, 4, 10**9])
def test_a_size_that_never_fits_is_always_blocked_and_harms_no_other(size):
    assert theory.kaufman_roberts({1: 1.0, size: 1.0}, 2) == {1: 0.2, size: 1}


def test_erlang_b_takes_an_array_of_loads():
    assert theory.erlang_b(pd.Series([0, 1]), 2).tolist() == [0, 0.2]


@pytest.mark.parametrize(
    ("function", "arguments", "cause"),
    [
        (theory.erlang_b, (-2, 3), "load"),
        (theory.erlang_b, (float("inf"), 3), "load"),
        (theory.erlang_b, (2, -1), "servers"),
        (theory.erlang_b, (2, 1.5), "servers"),
        (theory.kaufman_roberts, ({1: -1}, 2), r"loads\[1\]"),
        (theory.kaufman_roberts, ({0: 1}, 2), "size"),
        (theory.kaufman_roberts, ([1], 2), "must map"),
        (theory.kaufman_roberts, ({1: 1}, -2), "capacity"),
        (theory.markov_chain, (TRIANGLE, 1, 0.5, {-1: 1}, 2), "size in mix"),
    ],
)
def test_a_formula_refuses_what_has_no_meaning(function, arguments, cause):
    with pytest.raises(pp.InputError, match=cause):
        function(*arguments)
