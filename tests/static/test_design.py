"""`design` as its user meets it: routes, options, the four outcomes, large networks, progress and interruption."""

import os
import select
import signal
import subprocess
import sys
from itertools import combinations
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from tqdm import tqdm

from partial_protection import Infeasible, InputError, OutOfTime, paper
from partial_protection._support import progress
from partial_protection.routes._searches import shortest
from partial_protection.static import check, design, maximize_protection, overloaded_cut
from partial_protection.static._arguments import checked_requirements
from partial_protection.static._solving import clock, phases, search
from partial_protection.static._solving.candidates import find_routes

from .brute_force import links

NETWORK, DEMANDS = paper.ten_node(), paper.demands(1)


def requests(*rows):
    return pd.DataFrame(rows, columns=["source", "target", "bandwidth"])


def large(count=150):
    random = np.random.default_rng(1)
    rows = [(*random.choice(20, 2, replace=False) + 1, random.choice([3, 3, 12, 24])) for _ in range(count)]
    return {"network": paper.arpanet(), "demands": requests(*rows), "wavelengths": 16, "ratio": 0.5, "progress": False}


def default_routes(network, count=2, weight=None, tie_break=None):
    required = checked_requirements(network, 1, 1, 48, "dedicated", "block", "link", None, weight, tie_break)
    return find_routes(combinations(sorted(network), 2), {}, count, required, clock.Clock(1e6))


@pytest.mark.parametrize("seed", range(8))
def test_default_routes_are_the_shortest_disjoint_pair(seed):
    network = nx.compose(nx.cycle_graph(7), nx.gnm_random_graph(7, 5, seed=seed))
    random = np.random.default_rng(seed)
    nx.set_edge_attributes(network, {link: int(random.integers(9)) for link in network.edges}, "km")

    def km(*paths):
        return sum(nx.path_weight(network, path, "km") for path in paths)

    more = default_routes(network, 4, "km")
    for pair, (first, second) in default_routes(network, 2, "km").items():
        paths = list(map(tuple, nx.all_simple_paths(network, *pair)))
        assert {first, second} <= set(paths) and not links(first) & links(second) and km(first) <= km(second)
        assert km(first, second) == min(km(a, b) for a, b in combinations(paths, 2) if not links(a) & links(b))
        assert more[pair][:2] == (first, second) and len(set(more[pair])) == min(4, len(paths))


def test_a_pair_is_found_where_the_shortest_path_has_no_partner():
    trap = nx.Graph(["sa", "ab", "bt", "sc", "cd", "db", "ae", "ef", "ft"])
    assert set(default_routes(trap)["s", "t"]) == {tuple("saeft"), tuple("scdbt")}


def test_ties_follow_the_seed_and_not_the_order_of_building():
    backwards = nx.Graph([(v, u) for u, v in reversed(list(NETWORK.edges))])
    assert design(backwards, DEMANDS, 2, 0.6).table.equals(design(NETWORK, DEMANDS, 2, 0.6).table)
    assert default_routes(NETWORK, tie_break=1) == default_routes(backwards, tie_break=1) != default_routes(NETWORK)


def test_any_node_names_work():
    names = [(0, 1), "b", 2, 2.5, frozenset("xy"), 2**70]
    demands = requests(((0, 1), 2, 12), (2**70, 2.5, 3), (frozenset("xy"), "b", 1))
    for formulation in ("tight", "paper"):
        table = design(nx.cycle_graph(names), demands, 1, 1, formulation=formulation).table
        assert table[list(demands)].to_numpy().tolist() == demands.to_numpy().tolist()


def test_own_minimums_appear_in_the_table_only_if_given():
    demands = requests(*[(0, 1, 16)] * 3)
    assert "minimum_backup" not in design(nx.cycle_graph(3), demands, 1, 0).table
    table = design(nx.cycle_graph(3), demands.assign(minimum_backup=[16, None, 0]), 1, 0.5).table
    assert table.minimum_backup.tolist() == [16, pd.NA, 0] and table.backup_bandwidth[0] == 16


def test_weights_may_be_numbers_attributes_or_dicts():
    ring, demands = nx.cycle_graph(3), requests((1, 0, 1))
    nx.set_edge_attributes(ring, 7, "rent")
    costs = [design(ring, demands, 1, link_cost=weights).objective for weights in (2, "rent", {(0, 1): 5})]
    assert costs == [6, 21, 7]


def test_a_loose_gap_gives_a_feasible_design_that_never_varies():
    first, second = (design(**large(), gap=0.03, time_limit=600) for _ in range(2))
    assert first.status == "feasible" and 0 < first.gap <= 0.03 and not first.timed_out
    assert 0 < first.wavelength_links_bound < first.wavelength_links
    assert first.table.equals(second.table) and first.bound == second.bound


def slow(monkeypatch, module, name, seconds):
    """Let no time pass, except that the calls of this function take these seconds in turn."""
    now, function, seconds = [0], getattr(module, name), iter(seconds)

    def timed(*arguments):
        now[0] += next(seconds, 0)
        return function(*arguments)

    monkeypatch.setattr(module, name, timed)
    monkeypatch.setattr(clock, "time", SimpleNamespace(monotonic=lambda: now[0]))


@pytest.mark.parametrize(("module", "name"), [(search, "anneal"), (shortest, "routes_to")])
def test_compiling_is_off_the_clock(module, name, monkeypatch):
    monkeypatch.setattr(phases, "relax_thriftily", lambda *_: None)
    job = large(20) | {"routes_per_pair": 3, "moves": 500, "time_limit": 1000}
    warm = design(**job)
    slow(monkeypatch, module, name, [1e6])
    cold = design(**job)
    assert cold.table.equals(warm.table) and not cold.timed_out


@pytest.mark.parametrize("protection", ["dedicated", "shared", "none"])
def test_the_time_limit_leaves_a_sound_unproved_design(protection, monkeypatch):
    slow(monkeypatch, search, "anneal", [0] * 20 + [1e6])  # the time is up in the middle of the first search
    options = large(300) | {"ratio": None, "protection": protection}
    found = design(**options, time_limit=1000)
    assert found.status == "feasible" and found.timed_out and 0 < found.gap < 0.25
    assert check(found.network, found.table, 16, protection=protection, demands=options["demands"]) == []


def test_out_of_time_is_not_infeasible():
    with pytest.raises(OutOfTime, match="finding routes"):
        design(NETWORK, DEMANDS, 2, time_limit=1e-9)
    with pytest.raises(OutOfTime, match="may still exist"):
        design(**large(), formulation="paper", time_limit=1)


def test_infeasible_names_a_bridge_or_a_missing_route():
    network = nx.lollipop_graph(3, 1)
    with pytest.raises(Infeasible, match="from 0 to 3: every route uses link 2-3"):
        design(network, requests((0, 3, 1)), 1)
    assert design(network, requests((0, 3, 1)), 1, protection="none").table.backup_path[0] == ()
    network.add_node("island")
    with pytest.raises(Infeasible, match="No route leads from 0 to 'island'"):
        design(network, requests((0, "island", 1)), 1, protection="none")


def test_infeasible_names_a_cut_that_holds_for_any_routes():
    with pytest.raises(Infeasible, match=r"on any routes. 14 requests leave the nodes \{3, 4\}"):
        design(NETWORK, paper.demands(2), 3, 1, routes=paper.routes())
    assert overloaded_cut(NETWORK, paper.demands(2), 3, 1, protection="shared").after_failure
    assert overloaded_cut(NETWORK, paper.demands(2), 3, 1, capacity=56) is None
    inward = overloaded_cut(NETWORK, requests((1, 4, 24), (6, 4, 24), (8, 4, 24)), 1, 1)
    assert (inward.nodes, inward.direction, inward.needed, inward.available) == ((4,), "enter", 144, 96)


def test_infeasible_blames_the_candidates_when_other_routes_would_do():
    network, demands = nx.complete_graph(5), requests((0, 1, 48), (0, 1, 48))
    with pytest.raises(Infeasible, match=r"candidate routes.*Fibre 0->1 must carry at least 96 units"):
        design(network, demands, 1)
    assert design(network, demands, 1, routes_per_pair=4).status == "optimal"


def test_infeasible_where_only_packing_fails():
    with pytest.raises(Infeasible, match=r"candidate routes.*solver proved"):
        design(nx.cycle_graph(3), requests(*[(0, 1, 30)] * 3), 2)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"ratio": 1.1}, "ratio"),
        ({"ratio": float("nan")}, "ratio"),
        ({"wavelengths": 0}, "wavelengths"),
        ({"capacity": 11}, "larger than a wavelength"),
        ({"time_limit": 0}, "time_limit"),
        ({"timelimit": 5}, "time_limit"),
        ({"gap": 2}, "gap"),
        ({"demands": DEMANDS[:0]}, "no requests"),
        ({"demands": requests((1, 11, 1))}, "11"),
        ({"demands": DEMANDS.assign(minimum_backup=2)}, "minimum_backup"),
        ({"routes": [(1, 2)]}, "dict"),
        ({"routes": {1: []}}, "pair"),
        ({"routes": {(1, 2): (1, 2)}}, "two or more nodes"),
        ({"routes": {(1, 2): [(1, 2), (1, 3, 2)]}}, "does not exist"),
        ({"routes": {(1, 3): [(1, 2, 3), (1, 6, 2, 3)]}}, "share no link"),
        ({"routes_per_pair": 1}, "routes_per_pair"),
        ({"weight": "km"}, "km"),
        ({"link_cost": -1}, "link_cost"),
        ({"link_cost": 1e-9}, "link_cost"),
        ({"link_cost": "rent"}, "rent"),
        ({"sharing_cost": {(1, 3): 2}}, "not a link"),
        ({"protection_weight": [1, 2]}, "2 values for 23"),
        ({"protection_weight": "worth"}, "worth"),
        ({"solver": "higs"}, "highs"),
        ({"solver": "baron"}, "not installed"),
        ({"protection": "none", "ratio": 0.5}, "cannot guarantee"),
        ({"protection": "none", "joint": True}, "no backups"),
        ({"protection": "none", "demands": DEMANDS.assign(minimum_backup=1)}, "no backups"),
        ({"formulation": "paper", "joint": True}, "two phases"),
        ({"formulation": "paper", "protection": "shared"}, "dedicated"),
        ({"formulation": "paper", "routes_per_pair": 3}, "two routes"),
        (large(1000) | {"formulation": "paper"}, "too large"),
    ],
)
def test_bad_input(options, words):
    with pytest.raises(InputError, match=words):
        design(**{"network": NETWORK, "demands": DEMANDS, "wavelengths": 2} | options)


def test_ilp_2_refuses_a_routing_that_cannot_hold_the_guarantees():
    with pytest.raises(InputError, match="guaranteed backups"):
        maximize_protection(NETWORK, paper.printed(3), 2, 1)


def test_an_unsound_design_is_never_returned(monkeypatch):
    monkeypatch.setattr("partial_protection.static._solving.designer.backup_bandwidths", lambda *_: ([0] * 23, True))
    with pytest.raises(RuntimeError, match="unsound"):
        design(NETWORK, DEMANDS, 2, 0.6)


def test_another_solver_by_name():
    found = design(NETWORK, DEMANDS, 2, 0.6, routes=paper.routes(), solver="appsi_highs")
    assert (found.status, found.objective, found.protection_status) == ("optimal", 106, "optimal")
    with pytest.raises(Infeasible, match="solver proved"):
        design(nx.cycle_graph(3), requests(*[(0, 1, 30)] * 3), 2, solver="appsi_highs")


def test_progress_shows_only_for_long_solves(monkeypatch, capsys):
    monkeypatch.setattr(progress, "tqdm", lambda **options: tqdm(**{"disable": False} | options))  # tests turn bars off
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setattr(clock, "QUIET_SECONDS", 1000)
    design(NETWORK, DEMANDS, 2, 0.6)
    monkeypatch.setattr(clock, "QUIET_SECONDS", 0)
    design(NETWORK, DEMANDS, 2, 0.6, progress=False)
    assert capsys.readouterr() == ("", "")
    design(NETWORK, DEMANDS, 2, 0.6)
    assert "of at most 60 s" in capsys.readouterr().err


def test_a_bound_above_a_known_design_is_refused():
    with pytest.raises(RuntimeError, match="claims"):
        phases.Best(None, [], cost=10).learn(phases.Outcome(infeasible=True))


ENDLESS = """
import itertools, os, signal, sys, pandas as pd
os.environ.pop("TQDM_DISABLE", None)
from partial_protection import design, paper
from partial_protection.static._solving import clock
signal.signal(signal.SIGINT, signal.default_int_handler)
clock.QUIET_SECONDS, sys.stderr.isatty = 0, lambda: True
every_pair = pd.DataFrame(itertools.permutations(range(1, 21), 2), columns=["source", "target"]).assign(bandwidth=7)
for arguments, formulation in [
    ((paper.ten_node(), paper.demands(2), 3, 0.5), "paper"),
    ((paper.arpanet(), every_pair, 16, 0.5), "tight"),
]:
    try:
        design(*arguments, formulation=formulation, time_limit=60)
    except KeyboardInterrupt:
        print(design(paper.ten_node(), paper.demands(1), 2, 0.6, progress=False).status, flush=True)
"""


@pytest.mark.skipif(os.name != "posix", reason="sends SIGINT")
def test_ctrl_c_stops_the_solver_and_the_search_and_the_next_design_works():
    command = [sys.executable, "-c", ENDLESS]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, encoding="utf-8") as process:
        try:
            for stage in "paper's ILP I", "searching":
                lines = (line for line in process.stderr if stage in line)  # the progress line comes once a second
                for _ in range(2):
                    next(lines)
                process.send_signal(signal.SIGINT)
                assert select.select([process.stdout], [], [], 30)[0] and process.stdout.readline() == "optimal\n"
        finally:
            process.kill()
