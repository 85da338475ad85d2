"""The user's own inequalities: obeyed, optimal against brute force, and refused clearly if unusable."""

import functools
import math
from collections import Counter
from dataclasses import replace
from itertools import pairwise

import networkx as nx
import pyomo.environ as pyo
import pytest

from partial_protection import Infeasible, InputError, design, paper
from partial_protection.graph import add_cable
from partial_protection.static._solving import phases

from . import brute_force as brute
from .comparing import assert_optimal
from .test_design import large, requests

RULES = {
    "cut": lambda m: [m.primaries[u, v] + m.primaries[v, u] <= 1 + (u + v != 3) for u, v in m.fibres],
    "at most lit": lambda m: [m.lit[0, 1] + m.lit[1, 0] + m.lit[2, 3] <= 2],
    "at least lit": lambda m: [m.lit[0, 1] + m.lit[3, 2] >= 3],
    "exactly": lambda m: [m.backups[1, 2] == m.primaries[0, 4], 0.1 * m.primary_load[2, 0] <= 0.3],
    "load": lambda m: [m.load[fibre] - 0.7 * m.lit[fibre] <= 6.5 for fibre in m.fibres],
}
SEEDS = (2, 5, 7)  # among these every rule binds


@functools.cache
def solved(seed, rule, protection="dedicated"):
    case = replace(brute.random_case(seed, protection), constraints=RULES.get(rule))
    return case, *brute.cheapest(case)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("way", ["tight", "paper", "joint", "as for large problems"])
def test_against_brute_force(seed, rule, way, monkeypatch):
    if way == "as for large problems":
        monkeypatch.setattr(phases, "TINY", 0)
    options = {"paper": {"formulation": "paper"}, "joint": {"joint": True}}.get(way, {})
    found = assert_optimal(*solved(seed, rule, "shared" if way == "joint" and seed == 2 else "dedicated"), **options)
    assert found is None or found.constrained


def test_every_rule_changes_some_optimum_and_some_leave_no_design():
    for rule in RULES:
        assert any(solved(seed, rule)[1] not in (None, solved(seed, None)[1]) for seed in SEEDS), rule
    assert any(solved(seed, rule)[1] is None and solved(seed, None)[1] for seed in SEEDS for rule in RULES)


@pytest.mark.parametrize("formulation", ["tight", "paper"])
def test_an_empty_wavelength_is_not_lit(formulation):
    with pytest.raises(Infeasible, match=r"candidate routes.*obey the constraints"):
        options = {"constraints": lambda m: m.lit[0, 1] >= 2, "formulation": formulation}
        design(nx.cycle_graph(3), requests((0, 1, 1), (1, 0, 1)), 4, **options)


def test_names_are_the_users_own_and_a_cable_has_two_directions():
    network = nx.Graph([((0, 1), "Isle")])
    cable = add_cable(network, (0, 1), "Isle", {})
    demands = requests(((0, 1), "Isle", 1), ("Isle", (0, 1), 1))
    found = design(
        network, demands, 1, constraints=lambda m: m.primaries["Isle", cable] + m.primaries[cable, "Isle"] == 2
    )
    assert all(cable in path for path in found.table.primary_path)
    found = design(
        network, demands, 1, constraints=lambda m: (m.primaries[u, v] + m.primaries[v, u] <= 1 for u, v in m.links)
    )
    assert sum(cable in path for path in found.table.primary_path) == 1


def test_a_large_design_obeys_a_cap_that_the_search_alone_breaks(monkeypatch):
    monkeypatch.setattr(phases, "fewest_wavelength_links", lambda *_, **__: 0)  # slow, and tested above

    def worst_cut(found):
        return max(Counter(frozenset(hop) for path in found.table.primary_path for hop in pairwise(path)).values())

    free = design(**large(), gap=0.1)
    cap = worst_cut(free) - 5
    held = design(
        **large(), gap=0.1, constraints=lambda m: [m.primaries[u, v] + m.primaries[v, u] <= cap for u, v in m.links]
    )
    assert worst_cut(held) <= cap and held.gap <= 0.1 and not free.constrained


def test_a_rule_that_two_routes_cannot_meet_is_met_on_three(monkeypatch):
    monkeypatch.setattr(phases, "TINY", 0)
    make = functools.partial(
        design, nx.complete_graph(4), requests((0, 1, 1)), 1, constraints=lambda m: m.lit[0, 1] == 0
    )
    with pytest.raises(Infeasible, match="others may allow one"):
        make()
    assert make(routes_per_pair=3).objective == 4


def test_rules_that_always_hold_change_nothing():
    options = {"routes": paper.routes(), "constraints": lambda m: [sum([]) <= 3, pyo.Constraint.Skip]}
    assert design(paper.ten_node(), paper.demands(1), 2, 0.6, **options).objective == 106


OTHER = pyo.ConcreteModel()
OTHER.x = pyo.Var()


@pytest.mark.parametrize(
    ("constraints", "words"),
    [
        ([], "must be a function"),
        (lambda: [], "TypeError"),
        (lambda m: None, "item 0 is None"),
        (lambda m: "lit <= 1", "item 0 is 'lit <= 1'"),
        (lambda m: [m.lit[0, 1] <= 1, m.lit[0, 1]], "item 1 is an amount without a bound"),
        (lambda m: m.lit[0, 1] + 1, "without a bound"),
        (lambda m: m.lit[0, 1], "without a bound"),
        (lambda m: [False], "is False"),
        (lambda m: [m.lit[0, 2] <= 1], r"\(0, 2\) is not a fibre"),
        (lambda m: [m.lit[0] <= 1], "0 is not a fibre"),
        (lambda m: [m.primary[0, 1] <= 1], "It has fibres, links, primaries"),
        (lambda m: [m.lit[0, 1] < 2], "<=, >= or =="),
        (lambda m: [m.lit[0, 1] * m.lit[1, 0] <= 1], "not linear"),
        (lambda m: [max(m.lit.values()) <= 1], "max, min"),
        (lambda m: [m.lit[0, 1] <= math.nan], "finite"),
        (lambda m: [math.inf * m.lit[0, 1] <= 1], "finite"),
        (lambda m: [m.lit[0, 1] + 1e12 * m.lit[1, 0] <= 1], "differ by a factor"),
        (lambda m: [m.lit[0, 1] >= 1e25], "a bound of more than"),
        (lambda m: [m.lit[0, 1] <= 10**400], "a bound of more than"),
        (lambda m: m.lit[0, 1].fix(0) or [], "in place"),
        (lambda m: m.lit[0, 1].setub(0) or [], "in place"),
        (lambda m: [m.lit[0, 1] <= OTHER.x], "not one of this m's"),
        (lambda m: [m.lit[0, 1] - m.lit[0, 1] >= 1], "false whatever"),
        (lambda m: (1 / 0 for _ in m.fibres), "ZeroDivisionError"),
    ],
)
def test_bad_constraints(constraints, words, capfd):
    with pytest.raises(InputError, match=words):
        design(nx.cycle_graph(4), requests((0, 1, 1)), 1, constraints=constraints)
    assert capfd.readouterr() == ("", "")
