import networkx as nx
import pytest

import partial_protection as pp
from partial_protection import theory

from ..helpers import OPTIONS, notices, spurred

pytestmark = pytest.mark.filterwarnings("ignore::partial_protection.InputWarning")
SHORT = {"seeds": 5, "requests": 20_000}


def island():
    return nx.Graph([*spurred().edges, (6, 7)])


def test_the_load_at_a_target_blocking_inverts_erlang_b():
    link = {"network": nx.path_graph(2), "protection": "none", "duplex": True}
    found = pp.load_at_blocking(**link, target=theory.erlang_b(10, 16), mix={48: 1}, requests=100_000)
    assert abs(found.mean - 10) < found.high - found.low < 0.2


def test_pairs_that_cannot_be_protected_are_counted():
    """Half of the requests are for the spur. The ring serves one call at a time, so half an Erlang loses 20%."""
    network = nx.Graph([(0, 1), (1, 2), (2, 0), (2, 3)])
    with notices() as said:
        found = pp.load_at_blocking(network, 0.5 + 0.5 * 0.2, 1, {48: 1}, wavelengths=1, duplex=True, requests=50_000)
    assert abs(found.mean - 0.5) < found.high - found.low < 0.03
    assert len(said) == 1 and "counted" in said[0]


@pytest.mark.parametrize(
    ("network", "target", "options"),
    [
        (spurred(), 0.4, {}),
        (spurred(), 0.05, {"unprotectable": "carry"}),
        (spurred(), 0.05, {"traffic": OPTIONS["traffic"]}),
        (spurred(), 0.05, OPTIONS),
        (island(), 0.5, {"unprotectable": "carry"}),
    ],
)
def test_simulate_blocks_the_target_at_the_load_found(network, target, options):
    load = pp.load_at_blocking(network, target, wavelengths=3, **SHORT, **options).mean
    run = pp.simulate(network, load, requests=200_000, seed=99, warmup=2000, wavelengths=3, **options)
    assert run.blocking == pytest.approx(target, abs=0.005)


@pytest.mark.parametrize(
    ("network", "options", "cause"),
    [
        (spurred(), {}, "33.3% of the requests.*cannot be protected.*unprotectable='carry'"),
        (spurred(), {"target": 1 / 3}, "No load meets"),
        (spurred(), {"target": 0.3335}, "needs requests=6000"),
        (nx.path_graph(3), {}, "100% of the requests"),
        (island(), {"unprotectable": "carry"}, "42.9% of the requests.*have no route. Connect"),
        (nx.cycle_graph(3), {"policy": lambda *_: None, "target": 0.5, "requests": 200}, "stays above 0.5"),
        (nx.cycle_graph(3), {"seeds": 10**9}, "seeds must"),
        (nx.cycle_graph(3), {"trafic": None}, "load_at_blocking has no option.*'traffic'"),
    ],
)
def test_a_target_that_cannot_be_met_says_why(network, options, cause):
    with pytest.raises(pp.InputError, match=cause):
        pp.load_at_blocking(network, **options)


def test_a_short_warm_up_draws_one_warning_and_the_default_none():
    job = {"network": nx.cycle_graph(3), "target": 0.05, "mix": {3: 1}, **SHORT}
    for options, count in ({}, 0), ({"warmup": 0}, 1):
        with notices() as said:
            pp.load_at_blocking(**job, **options)
        assert len(said) == count == sum("warmup=" in text for text in said)


def test_a_search_resumes_from_its_checkpoint(tmp_path, simulated):
    job = {"network": spurred(), "target": 0.05, "checkpoint": tmp_path, **SHORT, **OPTIONS}
    first = pp.load_at_blocking(**job)
    simulated.clear()
    assert pp.load_at_blocking(**job) == first and not simulated


def test_runs_too_short_to_show_a_slope_still_give_a_finite_interval():
    network, job = pp.paper.arpanet(), {"wavelengths": 1, "requests": 2000}
    found = pp.load_at_blocking(network, 0.05, 0.5, **job)
    assert 0.9 * found.mean < found.low < found.high < 1.1 * found.mean
    blocking = pp.sweep(network, [found.low, found.high], [0.5], warmup=50, **job).groupby("load").blocking.mean()
    assert blocking[found.low] < 0.05 < blocking[found.high]
