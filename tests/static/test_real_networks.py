"""Spurs, ducts, node failures, parallel cables and today's line rates."""

import functools
import math
from dataclasses import replace
from itertools import combinations

import networkx as nx
import pandas as pd
import pytest

from partial_protection import Infeasible, InputError, check, design, export_table, paper
from partial_protection.graph import add_cable
from partial_protection.static import checker, maximize_protection, overloaded_cut, recount
from partial_protection.static._solving import phases

from . import brute_force as brute
from .comparing import assert_optimal
from .test_design import requests

SPUR = nx.lollipop_graph(3, 1)  # node 3 hangs from node 2
SEEDS = [*range(8), 21, 23]  # in the last two, a node and a duct change the optimum


@functools.cache
def solved(seed, protection):
    case = brute.real_case(seed, protection)
    return case, *brute.cheapest(case)


def terms(case):
    return {name: getattr(case, name) for name in ("capacity", "protection", "unprotectable", "disjoint", "risks")}


def table_of(*rows):
    return pd.DataFrame([(p[0], p[-1], d, p, 1, r, int(bool(r)), c) for p, d, r, c in rows], columns=checker.COLUMNS)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("protection", ["dedicated", "shared", "none"])
def test_against_brute_force(seed, protection):
    case, least, routings = solved(seed, protection)
    found = assert_optimal(case, least, routings, joint=protection != "none" and seed % 2 == 0)
    if found is not None:
        assert found.unprotected == sum(not place[2] for place in routings[0])
        assert overloaded_cut(case.network, case.options["demands"], case.wavelengths, **terms(case)) is None
    if found is not None and protection != "none":
        bare = found.table.drop(columns="backup_bandwidth").assign(worth=case.demands.worth)
        best = maximize_protection(case.network, bare, case.wavelengths, protection_weight="worth", **terms(case))
        assert brute.worth(case, best.backup_bandwidth) == brute.worth(case, found.table.backup_bandwidth)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_search_and_the_relaxation_as_for_large_problems(seed, monkeypatch):
    monkeypatch.setattr(phases, "TINY", 0)
    monkeypatch.setattr(phases, "ENOUGH_MOVES", 0)
    assert_optimal(*solved(seed, "shared"))


def test_the_random_cases_tell_the_options_apart():
    cases = [solved(seed, "shared") for seed in SEEDS]
    assert 0 < sum(any(not place[2] for place in routings[0]) for *_, routings in cases if routings) < len(cases)
    for change in {"risks": {}}, {"disjoint": "link"}:
        assert any(brute.cheapest(replace(case, **change))[0] != least for case, least, _ in cases)


@pytest.mark.parametrize("seed", SEEDS)
def test_exactly_the_pairs_without_two_disjoint_routes_go_unprotected(seed, monkeypatch):
    case = brute.real_case(seed, "dedicated")
    pairs = list(combinations(range(6), 2))
    options = terms(case) | {"capacity": 48}
    monkeypatch.setattr(phases, "TINY", math.inf)  # or it would compile the search
    found = design(case.network, requests(*[(*pair, 1) for pair in pairs]), 1, **options)
    protectable = [brute.protectable(case, brute.simple_paths(case.network, pair)) for pair in pairs]
    assert list(map(bool, found.table.backup_path)) == protectable
    bare = found.table.assign(backup_path=[()] * len(pairs), backup_wavelength=0, backup_bandwidth=0)
    assert len(check(case.network, bare, 1, **options)) == sum(protectable)


def test_a_spur_is_carried_only_on_request():
    demands = requests((0, 3, 12), (0, 1, 12)).assign(minimum_backup=6)
    with pytest.raises(Infeasible, match=r"every route uses link 2-3\. unprotectable='carry'"):
        design(SPUR, demands, 1)
    found = design(SPUR, demands, 1, unprotectable="carry")
    assert (found.unprotected, found.extra_protection, recount(found.table).fully_protected) == (1, 6, 1)
    assert found.table.iloc[0, 5:8].tolist() == [(), 0, 0]
    assert "unprotectable='carry'" in check(SPUR, found.table, 1)[0]
    assert "must be 0" in check(SPUR, found.table.assign(backup_bandwidth=6), 1, unprotectable="carry")[0]
    assert design(SPUR, demands, 1, routes=found.routes, unprotectable="carry").table.equals(found.table)
    with pytest.raises(InputError, match="no such two: unprotectable='carry'"):
        design(SPUR, demands, 1, routes=found.routes)
    with pytest.raises(InputError, match="share no link"):
        design(SPUR, demands, 1, routes={(0, 1): [(0, 1)]}, unprotectable="carry")
    with pytest.raises(InputError, match="formulation='paper'"):
        design(SPUR, demands, 1, unprotectable="carry", formulation="paper")


def test_a_carried_request_is_not_blamed_for_a_backup_it_does_not_have():
    with pytest.raises(Infeasible, match="Their paths need 49 units there, and the wavelengths hold 48"):
        design(SPUR, requests((0, 3, 48), (1, 3, 1)), 1, unprotectable="carry")


@pytest.mark.parametrize("formulation", ["tight", "paper"])
def test_node_disjoint_backups_go_round_a_hub(formulation):
    network = nx.Graph(["sa", "ah", "sb", "bh", "hc", "ct", "hd", "dt", "se", "ef", "fg", "gi", "it"])
    demands = requests(("s", "t", 12))
    by_link, by_node = (design(network, demands, 1, disjoint=by, formulation=formulation) for by in ("link", "node"))
    assert (by_link.wavelength_links, by_node.wavelength_links) == (8, 9)
    assert check(network, by_link.table, 1, disjoint="node") == ["Row 0: the primary and the backup both use node 'h'."]
    with pytest.raises(InputError, match="share no link or node"):
        design(network, demands, 1, routes=by_link.routes, disjoint="node")


def test_a_duct_calls_on_shared_backups_that_no_one_link_does():
    ring, risks = nx.cycle_graph(6), {"duct": [(0, 1), (3, 4)]}
    ring.add_edges_from([(0, 6), (6, 7), (7, 1), (3, 6), (7, 4)])
    table = table_of(((0, 1), 48, (0, 6, 7, 1), 48), ((3, 4), 48, (3, 6, 7, 4), 48))
    assert check(ring, table, 1, protection="shared") == []
    assert check(ring, table, 1, protection="shared", risks=risks) == [
        "Wavelength 1 of fibre 6->7 carries 96 when risk 'duct' fails, but holds 48."
    ]
    best = maximize_protection(ring, table, 1, 0.25, protection="shared", risks=risks)
    assert best.backup_bandwidth.sum() == 48


def test_a_cut_proof_knows_ducts_and_spares_the_requests_of_a_failed_node():
    network, demands = nx.complete_graph(4), requests((0, 1, 30), (0, 2, 30))
    assert overloaded_cut(network, demands, 1) is None
    cut = overloaded_cut(network, demands, 1, risks={"duct": [(0, 1), (0, 2)]})
    assert "If risk 'duct' fails, their guarantees need 60 units there, and the wavelengths hold 48" in str(cut)
    assert overloaded_cut(network, demands, 1, disjoint="node") is None


def test_no_protection_needs_no_disjoint_routes():
    ring, risks = nx.cycle_graph(4), {"duct": [(0, 1), (0, 3)]}
    with pytest.raises(Infeasible, match="every route uses risk 'duct'"):
        design(ring, requests((0, 2, 48)), 1, risks=risks)
    assert design(ring, requests((0, 2, 48), (0, 2, 48)), 1, risks=risks, protection="none").wavelength_links == 4


@pytest.mark.parametrize("formulation", ["tight", "paper"])
def test_a_cable_costs_what_one_link_costs(formulation):
    network = nx.Graph([("Ash", "Isle", {"km": 30})])
    cable = add_cable(network, "Ash", "Isle", {"km": 45})
    there_and_back = requests(("Ash", "Isle", 12), ("Isle", "Ash", 12))
    make = functools.partial(design, network, wavelengths=1, formulation=formulation)
    found = make(there_and_back)
    assert (found.objective, found.wavelength_links, found.wavelength_links_bound) == (4, 4, 4)
    assert make(there_and_back, link_cost="km").objective == 150
    for key in ("Ash", cable), (cable, "Ash"), ("Isle", cable):
        assert make(there_and_back, link_cost={key: 10}).objective == 22
    assert make(requests(*[("Ash", "Isle", 1)] * 4)).link_primary_sharing == 2
    with pytest.raises(Infeasible, match=r"on any routes\. 2 requests"):
        make(requests(*[("Ash", "Isle", 48)] * 2))
    with pytest.raises(InputError, match="is a cable"):
        make(requests(("Ash", cable, 1)))


def test_the_checker_follows_a_cable_to_its_own_end():
    network = nx.cycle_graph(3)
    cable = add_cable(network, 0, 1, {})
    assert "does not exist" in check(network, table_of(((0, cable, 2), 1, (0, 1, 2), 1)), 1)[0]
    assert "is a cable" in check(network, table_of(((0, cable), 1, (0, 1, cable), 1)), 1)[0]
    assert "both use link 0-Cable" in check(network, table_of(((0, cable, 1), 1, (0, cable, 1), 1)), 1)[0]


def test_an_exported_table_passes_as_pandas_reads_it(tmp_path):
    network = nx.relabel_nodes(SPUR, dict(enumerate(["Ann-Arbor", "Ithaca", "007", "NA"])))
    demands = requests(("Ann-Arbor", "NA", 12), ("007", "Ithaca", 3))
    export_table(design(network, demands, 1, unprotectable="carry").table, tmp_path / "design.csv")
    table = pd.read_csv(tmp_path / "design.csv")
    assert check(network, table, 1, demands=demands, unprotectable="carry") == []
    assert check(network, table, 1, capacity=11, unprotectable="carry")


def test_400g_wavelengths_give_the_design_of_the_same_problem_in_small_numbers():
    demands = paper.demands(1)
    scaled = demands.assign(bandwidth=demands.bandwidth * 160)
    found = design(paper.ten_node(), scaled, 2, 1, capacity=7680, routes=paper.routes())
    assert (found.status, found.objective, found.wavelength_links) == ("optimal", 111, 33)
