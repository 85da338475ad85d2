"""Disjoint routes against a list of all paths."""

import random
from itertools import combinations, pairwise

import networkx as nx
import pandas as pd
import pytest

import partial_protection as pp
from partial_protection import graph
from partial_protection.risks import checked_risks
from partial_protection.routes import RouteFinder
from partial_protection.routes._searches import disjoint


def fail_together(one, other, by_node, ducts):
    first, second = ({frozenset(hop) for hop in pairwise(path)} for path in (one, other))
    in_a_duct = any(first & set(map(frozenset, duct)) and second & set(map(frozenset, duct)) for duct in ducts.values())
    return bool(first & second or in_a_duct or (by_node and set(one[1:-1]) & set(other[1:-1])))


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.parametrize("branches", [disjoint.MOST_BRANCHES, 0], ids=["by search", "by ILP"])
def test_pairs_and_backups_are_the_shortest_that_no_failure_breaks_together(seed, branches, monkeypatch):
    monkeypatch.setattr(disjoint, "MOST_BRANCHES", branches)
    rng = random.Random(seed)
    network = nx.gnm_random_graph(7, rng.randint(7, 12), seed=seed)
    if seed % 3 == 0:
        graph.add_cable(network, *rng.choice(list(network.edges)), {})
    ducts = {f"duct {i}": rng.sample(list(network.edges), 2) for i in range(rng.randint(0, 3))}
    options = {"disjoint": rng.choice(["link", "node"]), "risks": ducts}
    finder, routes = (
        RouteFinder(network, risks=checked_risks(network, **options)),
        pp.candidate_routes(network, 1, 2, **options),
    )
    assert len(routes) == 42

    def apart(one, other):
        return not fail_together(one, other, options["disjoint"] == "node", ducts)

    def hops(*paths):
        return sum(isinstance(node, int) for path in paths for node in path[1:])

    for pair in combinations(range(7), 2):
        paths = list(map(tuple, nx.all_simple_paths(network, *pair)))
        lengths = [hops(*two) for two in combinations(paths, 2) if apart(*two)]
        found = finder.disjoint_pair(*pair)
        assert len(found.paths) == (2 if lengths else min(1, len(paths)))
        assert bool(found.obstacle) != bool(lengths)
        if lengths:
            assert apart(*found.paths) and hops(*found.paths) == min(lengths)
        assert any(backups for _, backups in routes[pair]) == bool(lengths)
        for primary, backups in routes[pair]:
            assert all(apart(primary, backup) for backup in backups)
            assert list(map(hops, backups)) == sorted(hops(path) for path in paths if apart(primary, path))[:2]


def test_only_a_trapped_pair_gets_a_further_candidate():
    network = nx.Graph([*pairwise("sabt"), *pairwise("spqb"), *pairwise("axyt")])
    routes = pp.candidate_routes(network, k=1, b=1)
    assert routes["s", "t"] == [(tuple("sabt"), []), (tuple("saxyt"), [tuple("spqbt")])]
    assert {"".join(pair) for pair, found in routes.items() if len(found) > 1} == {"st", "ts", "qx", "xq"}


@pytest.mark.parametrize("protectable", [False, True])
def test_where_the_search_does_not_end_an_ilp_decides_for_every_caller(protectable, monkeypatch):
    """Any two of the ways from 0 to 1 share a duct, except perhaps the two by 4 and 5."""
    monkeypatch.setattr(disjoint, "MOST_BRANCHES", 1)
    network = nx.complete_bipartite_graph(2, 4)
    ducts = {f"{u}{v}": [(0, u), (0, v)] for u, v in combinations([2, 3, 4, 5], 2) if (u, protectable) != (4, True)}
    options = {"risks": ducts, "unprotectable": "carry"}
    request = pd.DataFrame({"source": [0], "target": 1, "bandwidth": 1})
    assert pp.design(network, request, 1, **options).unprotected == (not protectable)
    assert pp.candidate_routes(network, 1, 1, risks=ducts)[0, 1][1:] == [((0, 4, 1), [(0, 5, 1)])] * protectable
    replayed = pp.replay(network, request.assign(arrival=0, duration=1), 1, k=1, **options)
    assert replayed.backup_path[0] == (0, 5, 1) * protectable
    if not protectable:
        with pytest.raises(pp.Infeasible, match="any two share a risk"):
            pp.design(network, request, 1, risks=ducts)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"disjoint": "edge"}, "'link', 'node'"),
        ({"risks": [(0, 1)]}, "map names to links"),
        ({"risks": {"duct": (0, 1)}}, "0 is not one"),
        ({"risks": {"duct": []}}, "list of links"),
        ({"risks": {"duct": [(0, 1), (0, 2)]}}, r"\(0, 2\) is not one"),
    ],
)
def test_bad_risks_name_the_cause(options, cause):
    with pytest.raises(pp.InputError, match=cause):
        pp.candidate_routes(nx.cycle_graph(4), **options)
