"""Every model, and the search, against brute force."""

import functools
import math

import networkx as nx
import pandas as pd
import pytest

from partial_protection import paper
from partial_protection.static import design, maximize_protection, recount
from partial_protection.static._solving import phases

from . import brute_force as brute
from .comparing import assert_optimal

VARIANTS = [("dedicated", 2), ("dedicated", 3), ("shared", 2), ("shared", 3), ("none", 3)]
SEEDS = range(10)


@functools.cache
def solved(seed, protection, routes):
    case = brute.random_case(seed, protection, routes)
    return case, *brute.cheapest(case)


def assert_as_good_as_brute_force(seed, protection, routes, **options):
    assert_optimal(*solved(seed, protection, routes), **options)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("protection", "routes"), VARIANTS)
def test_tight_model(seed, protection, routes):
    assert_as_good_as_brute_force(seed, protection, routes)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_papers_equations(seed):
    assert_as_good_as_brute_force(seed, "dedicated", 2, formulation="paper")


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("protection", "routes"), VARIANTS[:4])
def test_joint_model(seed, protection, routes):
    assert_as_good_as_brute_force(seed, protection, routes, joint=True)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("protection", "routes"), VARIANTS)
def test_relaxation_and_colouring_as_for_large_problems(seed, protection, routes, monkeypatch):
    monkeypatch.setattr(phases, "TINY", 0)
    monkeypatch.setattr(phases, "improve", lambda *_: None)
    assert_as_good_as_brute_force(seed, protection, routes)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("protection", "routes"), VARIANTS)
def test_search_alone_finds_the_optimum_and_counts_its_cost_truly(seed, protection, routes, monkeypatch):
    claimed = []

    def search_only(problem, solver, gap, deadline):
        search, best = phases.new_search(problem, deadline), phases.Best(problem)
        claimed.append(min(search.cool(5000, deadline)))
        best.offer(search.best())
        best.bound = best.cost
        return best

    monkeypatch.setattr(phases, "minimize_resources", search_only)
    assert_as_good_as_brute_force(seed, protection, routes)
    assert claimed in ([], [solved(seed, protection, routes)[1] or math.inf])


@pytest.mark.parametrize("seed", SEEDS)
def test_wavelength_links_bound_holds_for_designs_that_ignore_sharing(seed):
    case, least, _ = solved(seed, "dedicated", 2)
    if least is not None:
        weights = {"link_cost": dict.fromkeys(case.link_cost, 1), "sharing_cost": dict.fromkeys(case.link_cost, 0)}
        fewest, _ = brute.cheapest(brute.Case(**vars(case) | weights))
        assert 0 < design(**case.options).wavelength_links_bound <= fewest


def test_the_random_cases_tell_the_models_apart():
    costs = {name: [solved(seed, name, 2)[1] for seed in SEEDS] for name in ("dedicated", "shared")}
    assert 0 < costs["dedicated"].count(None) < len(SEEDS) / 2
    assert costs["shared"] != costs["dedicated"]
    cases = [solved(seed, *variant) for seed in SEEDS for variant in VARIANTS[:2]]
    assert any(len({brute.most_protection(case, one) for one in routings}) > 1 for case, _, routings in cases)


@pytest.mark.parametrize("formulation", ["tight", "paper"])
@pytest.mark.parametrize(("ratio", "table"), [(1, 2), (0.6, 3)])
def test_experiment_1_costs_what_the_printed_tables_do(formulation, ratio, table):
    found = design(paper.ten_node(), paper.demands(1), 2, ratio, routes=paper.routes(), formulation=formulation)
    printed = recount(paper.printed(table), ratio)
    assert found.status == "optimal"
    assert found.wavelength_links == printed.wavelength_links == {2: 33, 3: 28}[table]
    assert found.link_primary_sharing == printed.link_primary_sharing


def test_experiment_2_is_proved_optimal():
    found = design(paper.ten_node(), paper.demands(2), 3, 0.5, routes=paper.routes(), progress=False)
    assert (found.status, found.objective, found.wavelength_links) == ("optimal", 292, 58)


def test_ilp_2_restores_the_protection_of_table_3_from_its_routing():
    bare = paper.printed(3).drop(columns="backup_bandwidth")
    assert recount(maximize_protection(paper.ten_node(), bare, 2, 0.6), 0.6).extra_protection == 24


@pytest.mark.parametrize("formulation", ["tight", "paper"])
def test_a_backup_of_no_bandwidth_still_lights_its_path(formulation):
    demands = pd.DataFrame({"source": [0], "target": [1], "bandwidth": [12]})
    found = design(nx.cycle_graph(4), demands, 1, 0, formulation=formulation)
    assert (found.wavelength_links, found.extra_protection) == (4, 12)


def test_the_papers_big_constant_does_not_limit_the_requests_on_a_wavelength():
    demands = pd.DataFrame({"source": 0, "target": 1, "bandwidth": [1] * 13})  # KN(N-1) is 12
    assert design(nx.cycle_graph(3), demands, 1, 1, formulation="paper").wavelength_links == 3
