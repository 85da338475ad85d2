"""The compiled loop against the core and its extensions, and both against a recount, on seeded random networks."""

import functools
import random
from collections import Counter
from itertools import pairwise

import networkx as nx
import pandas as pd
import pytest

import partial_protection as pp
from partial_protection import core
from partial_protection.core import simulator
from partial_protection.dynamic._engine import records

pytestmark = pytest.mark.filterwarnings("ignore::partial_protection.InputWarning")

MODES = [
    ("dedicated", "available"),
    ("dedicated", "minimum"),
    ("dedicated", "reclaimable"),
    ("shared", "available"),
    ("shared", "minimum"),
    ("none", "available"),
]


def random_case(seed, protection, reserve, **fixed):
    rng = random.Random(seed)
    n = rng.randint(4, 12)
    network = nx.gnm_random_graph(n, rng.randint(n, 2 * n), seed=seed)
    nx.set_edge_attributes(network, {link: rng.randint(1, 9) for link in network.edges}, "km")
    network = nx.relabel_nodes(network, {0: "zero", 1: (1, "one")})
    options = {
        "wavelengths": rng.randint(1, 4),
        "capacity": rng.choice([7, 48, 255]),
        "ratio": rng.choice([0, 0.3, 0.5, 0.75, 1]),
        "k": rng.randint(1, 4),
        "b": rng.randint(1, 3),
        "weight": rng.choice([None, "km"]),
        "duplex": rng.random() < 0.5,
        "protection": protection,
        "reserve": reserve,
        "wavelength_rule": rng.choice(["first-fit", "first-fit", "most-free", "best-fit"]),
    } | fixed
    if protection != "none":
        options |= {"retry": rng.random() < 0.7, "backup_pool": rng.choice([None, 5])}
        options["unprotectable"] = "carry" if seed % 4 == 1 else "block"
    mix = {rng.randint(1, options["capacity"]): 1 for _ in range(4)}
    trace = pp.random_trace(network, load=6 * n * options["wavelengths"], mix=mix, requests=400, seed=seed)
    if seed % 2:  # a coarse clock makes many ties
        trace[["arrival", "duration"]] = (trace[["arrival", "duration"]] * 4).round()
    if seed % 3 == 0 and protection != "none":
        trace["minimum_backup"] = [rng.randint(0, size) for size in trace.bandwidth]
    return network, trace, options


@pytest.fixture(autouse=True)
def short_chunks(monkeypatch):
    """So that connections outlive their chunks."""
    monkeypatch.setattr(records, "CHUNK", 37)


@pytest.mark.parametrize("reading", [{}, pp.paper.READING], ids=["defaults", "reading"])
def test_the_compiled_engine_decides_as_the_core_on_arpanet(reading, monkeypatch):
    network = pp.paper.arpanet()
    routes = simulator.Routes(network)
    routes.candidates = functools.cache(routes.candidates)  # the search takes longer than the requests
    monkeypatch.setattr(simulator, "Routes", lambda _: routes)
    trace = core.random_trace(network, load=330, requests=1500, seed=5)
    for ratio in 1, 0.5:
        plain = core.replay(network, trace, ratio, **reading)
        pd.testing.assert_frame_equal(pp.replay(network, trace, ratio, **reading), plain)
        assert 0.02 < (plain.outcome != "accepted").mean() < 0.5


@pytest.mark.parametrize("reading", [{}, pp.paper.READING], ids=["defaults", "reading"])
@pytest.mark.parametrize("seed", range(12))
def test_the_compiled_engine_decides_as_the_core_on_any_network(seed, reading):
    network, trace, options = random_case(seed, "dedicated", "available")
    options = {name: options[name] for name in ("ratio", "wavelengths", "capacity", "k", "b")} | reading
    plain = core.replay(network, trace, **options)
    pd.testing.assert_frame_equal(pp.replay(network, trace, **options), plain, check_like=True)
    assert plain.outcome.nunique() > 1


@pytest.mark.parametrize(("protection", "reserve"), MODES)
@pytest.mark.parametrize("seed", range(12))
def test_both_loops_decide_every_request_alike(seed, protection, reserve):
    network, trace, options = random_case(seed, protection, reserve)
    compiled = pp.replay(network, trace, **options)
    pd.testing.assert_frame_equal(compiled, pp.replay(network, trace, policy=pp.algorithm_1, **options))
    assert compiled.outcome.nunique() > 1


@pytest.mark.parametrize(("protection", "reserve"), MODES)
def test_paths_longer_than_a_stride(protection, reserve):
    options = {
        "wavelengths": 2,
        "ratio": 0.5,
        "protection": protection,
        "reserve": reserve,
        "requests": 400,
        "load": 20,
    }
    compiled = pp.simulate(nx.cycle_graph(19), **options)
    assert compiled == pp.simulate(nx.cycle_graph(19), policy=pp.algorithm_1, **options)
    assert 0 < compiled.blocking < 0.9


@pytest.mark.parametrize(("wavelengths", "capacity", "mode"), [(16, 48, 0), (20, 48, 2), (96, 48, 0), (3, 768, 3)])
def test_wide_vectors_and_large_capacities(wavelengths, capacity, mode):
    protection, reserve = MODES[mode]
    options = {"wavelengths": wavelengths, "capacity": capacity, "protection": protection, "reserve": reserve}
    options |= {"load": 12 * wavelengths, "mix": {capacity // 4: 1, capacity - 5: 3}, "requests": 3000, "ratio": 0.5}
    compiled = pp.simulate(nx.complete_graph(4), **options)
    assert compiled == pp.simulate(nx.complete_graph(4), policy=pp.algorithm_1, **options)
    assert compiled.table[["primary_wavelength", "backup_wavelength"]].max(axis=None) == wavelengths


@pytest.mark.parametrize(("protection", "reserve"), MODES)
@pytest.mark.parametrize("seed", range(4))
def test_capacity_is_never_exceeded_and_no_guarantee_is_broken(seed, protection, reserve):
    network, trace, options = random_case(seed, protection, reserve)
    served = pp.replay(network, trace, **options).query("outcome == 'accepted'")
    if reserve == "reclaimable":
        served["backup_bandwidth"] = served.least_backup_bandwidth
    key = frozenset if options["duplex"] else tuple
    rows = list(served.itertuples())
    for now in rows:
        live = [row for row in rows if row.Index <= now.Index and row.arrival + row.duration > now.arrival]
        for cut in map(frozenset, network.edges) if protection == "shared" else [None]:
            load = Counter()
            for row in live:
                load.update({(key(f), row.primary_wavelength): row.bandwidth for f in pairwise(row.primary_path)})
                if cut is None or cut in map(frozenset, pairwise(row.primary_path)):
                    load.update(
                        {(key(f), row.backup_wavelength): row.backup_bandwidth for f in pairwise(row.backup_path)}
                    )
            assert max(load.values(), default=0) <= options["capacity"]
    if protection != "none":
        least = served.get("minimum_backup", served.bandwidth * options["ratio"] - 1e-9)
        assert served.backup_bandwidth.between(least, served.bandwidth)[served.backup_wavelength > 0].all()


@pytest.mark.parametrize(("protection", "reserve"), MODES)
@pytest.mark.parametrize("seed", range(3))
def test_all_capacity_comes_back(seed, protection, reserve):
    """Once everything has departed, the same requests meet the same fate again."""
    network, trace, options = random_case(seed, protection, reserve)
    later = trace.assign(arrival=trace.arrival + 1024)
    twice = pp.replay(network, pd.concat([trace, later]), **options).drop(columns="arrival")
    pd.testing.assert_frame_equal(twice[: len(trace)], twice[len(trace) :])


@pytest.mark.parametrize("requests", range(300, 2100, 300))
def test_borrowed_capacity_really_exists(requests):
    network = pp.paper.ten_node()
    run = pp.simulate(network, load=25, ratio=0.5, wavelengths=2, requests=requests, reserve="reclaimable")
    assert pp.check(network, run.table, wavelengths=2, ratio=0.5) == []
    assert (run.table.backup_bandwidth * 2 > run.table.bandwidth + 1).any()
