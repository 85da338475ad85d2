"""The core on its own. tests/dynamic/engine/test_twins.py holds the compiled engine to it."""

import itertools
import shutil
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import partial_protection as pp
from partial_protection import core
from partial_protection.core.routes import Routes

FOLDER = Path(core.__file__).parent
RING = nx.cycle_graph(4)
DEMANDS = pd.DataFrame({"source": [0, 0], "target": [1, 2], "bandwidth": [30, 12]})
TRACE = DEMANDS.assign(arrival=[0, 1], duration=5)
TRAP = nx.Graph([(0, 1), (1, 2), (2, 3), (0, 4), (4, 5), (5, 2), (1, 6), (6, 7), (7, 3)])


def test_a_copy_of_the_folder_runs_without_the_rest(tmp_path):
    shutil.copytree(FOLDER, tmp_path / "core")
    program = (
        "import sys; sys.modules.update(numba=None, llvmlite=None, partial_protection=None)\n"
        "import core, networkx as nx\n"
        "ring = nx.cycle_graph(4)\n"
        "trace = core.random_trace(ring, load=1, requests=3)\n"
        "print(len(core.design(ring, trace, 2, 0.5)), *core.replay(ring, trace, 0.5).outcome)"
    )
    printed = subprocess.run([sys.executable, "-c", program], cwd=tmp_path, capture_output=True, text=True)
    assert printed.stdout == "3 accepted accepted accepted\n", printed.stderr


def test_the_core_stays_thin():
    files = list(FOLDER.rglob("*.py"))
    assert len(files) <= 7 and sum(len(file.read_text(encoding="utf-8").splitlines()) for file in files) <= 800


@pytest.mark.parametrize(("ratio", "lit"), [(1, 33), (0.6, 28)])
def test_experiment_1(ratio, lit):
    network, demands = pp.paper.ten_node(), pp.paper.demands(1)
    table = core.design(network, demands, 2, ratio, routes=pp.paper.routes())
    assert not pp.check(network, table, 2, ratio, demands=demands)
    assert pp.static.recount(table, ratio).wavelength_links == lit
    assert (
        table.backup_bandwidth.sum() == pp.static.maximize_protection(network, table, 2, ratio).backup_bandwidth.sum()
    )


def test_a_design_on_the_cores_own_routes_costs_what_the_toolkits_does():
    network = nx.relabel_nodes(TRAP, {0: ("hub", 1), 3: "end"})
    demands = pd.DataFrame([(("hub", 1), "end", 24, 5), ("end", 1, 30, None), (5, 6, 12, 0)])
    demands.columns = ["source", "target", "bandwidth", "minimum_backup"]
    table, design = core.design(network, demands, 2, 0.5), pp.design(network, demands, 2, 0.5)
    counted = pp.static.recount(table, 0.5)
    assert counted.wavelength_links + 3 * counted.link_primary_sharing == design.objective
    assert not pp.check(network, table, 2, 0.5, demands=demands)
    assert list(table) == list(design.table)


@pytest.mark.parametrize("seed", range(12))
def test_routes_are_the_toolkits_ties_and_traps_included(seed):
    network = nx.relabel_nodes(nx.gnm_random_graph(9, 12, seed=seed), str) if seed else TRAP
    k, routes = 1 + seed % 3, Routes(network)
    found = {pair: routes.candidates(*pair, k, 4) for pair in itertools.permutations(network, 2)}
    assert found == pp.candidate_routes(network, k, 4)
    assert seed or len(found[0, 3]) == 2


def test_a_dense_dead_end_does_not_hold_up_the_search():
    network = nx.compose(nx.complete_graph(30), nx.cycle_graph([0, 31, 32]))
    assert Routes(network).candidates(0, 31, 3, 32) == [((0, 31), [(0, 32, 31)]), ((0, 32, 31), [(0, 31)])]


def test_a_seed_gives_the_toolkits_requests():
    job = {"network": pp.paper.ten_node(), "load": 30, "mix": {24: 1, 1: 0, 5: 2.5}, "requests": 500, "seed": 3}
    pd.testing.assert_frame_equal(core.random_trace(**job), pp.random_trace(**job), check_exact=True)


@pytest.mark.parametrize("replay", [core.replay, pp.replay])
@pytest.mark.parametrize(("start", "unit"), [("0", "0.1"), ("86400", "0.001"), ("1700000000", "0.00001")])
def test_a_departure_goes_before_an_arrival_at_the_same_written_time(replay, start, unit):
    lengths = [int(n) * Decimal(unit) for n in np.random.default_rng(1).integers(1, 99, 300)]
    times = list(itertools.accumulate(lengths, initial=Decimal(start)))[:-1]
    trace = pd.DataFrame({"arrival": map(float, times), "duration": map(float, lengths)})
    trace = trace.assign(source=0, target=1, bandwidth=48)
    assert (trace.arrival + trace.duration > trace.arrival.shift(-1)).any()  # the noise is there
    assert set(replay(RING, trace, 1, wavelengths=1).outcome) == {"accepted"}
    overlapping = trace.assign(duration=[float(length + Decimal(unit) / 2) for length in lengths])
    assert (replay(RING, overlapping, 1, wavelengths=1).outcome[1::2] != "accepted").all()


def test_a_trace_is_served_by_time_and_returned_in_its_own_order():
    trace = pd.DataFrame({"arrival": [2, 1], "duration": 9, "source": 0, "target": 1, "bandwidth": 48}, index=[7, 7])
    assert core.replay(RING, trace, 1, wavelengths=1).outcome.tolist() == ["primary_blocked", "accepted"]
    assert core.replay(RING, trace[:0], 1).empty


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: core.design(RING, pd.concat([DEMANDS] * 2), 1, 1), "infeasible: the solver proved"),
        (lambda: core.design(nx.path_graph(3), DEMANDS, 1, 1), "infeasible: no two link-disjoint routes join 0 and 1"),
        (lambda: core.design(nx.DiGraph(RING), DEMANDS, 1, 1), "plain networkx.Graph"),
        (lambda: core.design(RING, DEMANDS[:0], 1, 1), "no requests"),
        (lambda: core.design(RING, DEMANDS.drop(columns="target"), 1, 1), "columns source, target"),
        (lambda: core.design(RING, DEMANDS.assign(target=9), 1, 1), "not 0 and 9"),
        (lambda: core.design(RING, DEMANDS.assign(target=0), 1, 1), "not 0 and 0"),
        (lambda: core.design(RING, DEMANDS.assign(bandwidth=49), 1, 1), "bandwidth .* 1 to 48, not 49"),
        (lambda: core.design(RING, DEMANDS.assign(bandwidth=1.5), 1, 1), "whole number"),
        (lambda: core.design(RING, DEMANDS.assign(minimum_backup=31), 1, 1), "minimum_backup"),
        (lambda: core.design(RING, DEMANDS, 0, 1), "wavelengths"),
        (lambda: core.design(RING, DEMANDS, 1, 60), "ratio"),
        (lambda: core.design(RING, DEMANDS, 1, 1, routes=[(0, 1)]), "dict"),
        (lambda: core.design(RING, DEMANDS, 1, 1, routes={(0, 1): [(0, 1), (0, 1)]}), "two link-disjoint"),
        (lambda: core.design(RING, DEMANDS, 1, 1, routes={(0, 1): [(0, 1), (0, 2, 1)]}), "two link-disjoint"),
        (lambda: core.replay(RING, DEMANDS, 1), "arrival, duration"),
        (lambda: core.replay(RING, TRACE.assign(duration=-1), 1), "duration"),
        (lambda: core.replay(RING, TRACE.assign(arrival=np.nan), 1), "arrival"),
        (lambda: core.replay(RING, TRACE, 1, protection="shared"), "no option 'protection'"),
        (lambda: core.replay(RING, TRACE, 1, wavelength_rule="best"), "wavelength_rule"),
        (lambda: core.replay(RING, TRACE, 1, backup_pool=2), "backup_pool"),
        (lambda: core.random_trace(RING, load=0), "load"),
        (lambda: core.random_trace(RING, mix={3: 0}), "mix"),
    ],
)
def test_bad_input_gets_a_short_error_that_names_the_cause(call, cause):
    with pytest.raises(ValueError, match=cause) as error:
        call()
    assert len(str(error.value)) < 120


TWICE = pd.DataFrame({"arrival": [0, 0.5], "duration": 9.5, "source": 0, "target": 1, "bandwidth": 30}, ["a", "b"])
ROUND = 0, 3, 2, 1


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (core.Decision((0, 1), 1, ROUND, 1, 15), r"Row 'b', Request\(source=0.* overbooks the fibre \(0, 1\)"),
        (core.Decision((0, 1), 1, (0, 1), 2, 15), "Row 'a'.* shares a link"),
        (core.Decision((0, 1), 1, ROUND, 1, 14), "guarantee"),
        (core.Decision((0, 1), 1, ROUND, 1, 31), "guarantee"),
        (core.Decision((0, 1), 1), "guarantee"),
        (core.Decision((0, 1), 1, (), 1, 15), "not a route"),
        (core.Decision((0, 2, 1), 1, ROUND, 1, 15), "not a route"),
        (core.Decision((0, 3), 1, ROUND, 1, 15), "not a route"),
        (core.Decision((0, 1), 0, ROUND, 1, 15), "wavelength 0 does not exist"),
        (core.Decision((0, 1), 1, ROUND, 17, 15), "wavelength 17 does not exist"),
        (True, "must return"),
        ("accepted", "must return"),
    ],
)
def test_an_impossible_decision_names_its_request_and_its_rule(answer, cause):
    with pytest.raises(ValueError, match=cause):
        core.replay(RING, TWICE, 0.5, policy=lambda *_: answer)


def test_a_policy_may_return_none_and_edit_its_candidates():
    def policy(request, candidates, state):
        assert candidates.pop()[1].pop() and len(candidates) == 1

    pd.testing.assert_frame_equal(*(replay(RING, TWICE, 1, policy=policy) for replay in (core.replay, pp.replay)))


def test_a_subclass_may_book_in_its_own_way():
    class Anywhere(core.Occupancy):
        def admit(self, connection):
            w, _ = self.emptiest(connection.decision.primary_path)
            connection.decision = connection.decision._replace(primary_wavelength=w)
            super().admit(connection)

    job = {"policy": lambda *_: core.Decision((0, 1), 1), "occupancy": Anywhere}
    assert set(core.replay(RING, TWICE, 0, wavelengths=2, **job).outcome) == {"accepted"}
    with pytest.raises(ValueError, match="overbooks"):
        core.replay(RING, TWICE, 0, wavelengths=1, **job)


def test_a_design_keeps_the_callers_index_and_columns():
    table = core.design(RING, DEMANDS.assign(customer=["A", "B"], minimum_backup=1).set_axis([7, 3]), 2, 0.5)
    assert table.customer.to_dict() == {7: "A", 3: "B"} and list(table)[-2:] == ["minimum_backup", "customer"]
