"""Random networks and demands, written in each format, come back the same."""

import random
from itertools import pairwise, permutations

import networkx as nx
import pandas as pd
import pytest

import partial_protection as pp
from partial_protection._support.paths_as_text import restored
from partial_protection.graph import add_cable, ordered_nodes, sites

from . import writers
from .support import cables, rows

pytestmark = pytest.mark.filterwarnings("ignore::partial_protection.InputWarning")

WORDS = [
    "Oslo",
    "Ann-Arbor",
    "Köln",
    "東京",
    "NA",
    "nan",
    "007",
    "a,b",
    "a;b",
    "R&D",
    "<b>",
    "O'Hare",
    "1e3",
    "10G",
    "x",
]
PHRASES = [*WORDS, "New York", 'The "Hub"', "Frankfurt (Oder)", "a|b", "True"]
HOSTILE = [
    *PHRASES,
    "=A1",
    "'=A1",
    "'s",
    "-1",
    "+",
    "@x",
    "#N/A",
    "#1",
    "% x",
    "//x",
    "source",
    "target",
    '"',
    "1-2",
    "a\x01b",
]


def instance(seed, names, parallel=True):
    """Nodes, links and demands. Every node has a link, and no pair has two demands."""
    rng = random.Random(seed)
    nodes = rng.sample(names if seed % 4 else range(30), rng.randint(2, 7))
    pairs = [*pairwise(nodes), *(rng.sample(nodes, 2) for _ in range(rng.randint(0, 6)))]
    pairs = [tuple(ordered_nodes(pair)) for pair in pairs]
    links = [(u, v, rng.randint(20, 99_999) / 10) for u, v in (pairs if parallel else dict.fromkeys(pairs))]
    ends = rng.sample(list(permutations(nodes, 2)), rng.randint(1, len(nodes)))
    return nodes, links, [(u, v, rng.randint(1, 200)) for u, v in ends]


def assert_same_network(path, nodes, links, measured=True):
    """Names that are all whole numbers become integers, so they are compared as text."""
    expected = {}
    for u, v, length in sorted(links, key=lambda link: link[2]):
        expected.setdefault(frozenset(map(str, (u, v))), []).append(length if measured else None)
    for parallel, most in (("keep", None), ("merge", 1)):
        network = pp.read_network(path, parallel=parallel)
        assert sorted(map(str, sites(network))) == sorted(map(str, nodes))
        found = {frozenset(map(str, pair)): lengths for pair, lengths in cables(network).items()}
        assert found == {pair: lengths[:most] for pair, lengths in expected.items()}


def assert_same_demands(path, nodes, demands):
    assert sorted(rows(pp.read_demands(path, nx.path_graph(nodes)))) == sorted(demands)


WITH_DEMANDS = [writers.node_link, writers.net2plan, writers.sndlib_native, writers.sndlib_xml]
WITHOUT = [writers.gml, writers.graphml, writers.directed_graphml, writers.flex_net_sim, writers.gnpy]


@pytest.mark.parametrize("write", WITH_DEMANDS + WITHOUT)
def test_documents(file, write):
    for seed in range(40):
        nodes, links, demands = instance(seed, WORDS if write is writers.sndlib_native else HOSTILE[:-1])
        path = file(write(nodes, links, demands))
        assert_same_network(path, nodes, links, measured="sndlib" not in write.__name__)
        if write in WITH_DEMANDS:
            assert_same_demands(path, nodes, demands)


@pytest.mark.parametrize("kind", writers.TABLES)
@pytest.mark.parametrize("shape", [writers.listed, writers.matrix])
def test_tables(file, kind, shape):
    is_matrix = shape is writers.matrix
    for seed in range(10 if kind == "xlsx" else 40):
        nodes, links, demands = instance(seed, PHRASES, parallel=not is_matrix)
        records = writers.both_ways(links) if is_matrix or (seed % 3 == 0 and len(nodes) > 2) else links
        assert_same_network(file(writers.TABLES[kind](shape(nodes, records), is_matrix)), nodes, links)
        assert_same_demands(file(writers.TABLES[kind](shape(nodes, demands), is_matrix)), nodes, demands)


def protected_ring(nodes):
    """A ring with one doubled link, and a sound design that uses each cable."""
    network = nx.cycle_graph(nodes)
    u, v = nodes[:2]
    routes = [((u, add_cable(network, u, v, {}), v), (u, v))]
    routes += [((nodes[i], nodes[i - 1]), (*nodes[i:], *nodes[:i])) for i in range(len(nodes)) if len(nodes) > 2]
    table = [(primary[0], primary[-1], 3, primary, 1, backup, 1, 3) for primary, backup in routes]
    columns = "source target bandwidth primary_path primary_wavelength backup_path backup_wavelength backup_bandwidth"
    return network, pd.DataFrame(table, columns=columns.split(), dtype=object)


@pytest.mark.parametrize(("ending", "read", "count"), [("csv", pd.read_csv, 80), ("xlsx", pd.read_excel, 25)])
def test_an_exported_design(tmp_path, ending, read, count):
    path = tmp_path / f"design.{ending}"
    for seed in range(count):
        nodes, *_ = instance(seed, HOSTILE)
        network, table = protected_ring(nodes)
        pp.export_table(table, path)
        assert set(map(str, pp.read_network(path))) == set(map(str, nodes))
        demands, as_read = pp.read_demands(path, network), read(path)
        assert rows(demands) == [row[:3] for row in rows(table)]
        assert rows(restored(as_read, network)) == rows(table)
        assert pp.check(network, as_read, wavelengths=1, demands=demands) == []
