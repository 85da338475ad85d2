"""Compiled policies against the same functions in plain Python. Each compilation costs a second or two."""

import pickle

import networkx as nx
import pandas as pd
import pytest

import partial_protection as pp
from partial_protection.dynamic import simulation
from partial_protection.dynamic._policy_compiler import compiler
from partial_protection.graph import add_cable

from ..helpers import notices
from . import examples

TEN = pp.paper.ten_node()
SPUR = nx.compose(TEN, nx.Graph([(1, 11)]))
RESERVED = 1


def both_ways(policy, network=SPUR, **options):
    trace = pp.random_trace(network, load=50, requests=500)
    options = {"wavelengths": 3, "ratio": 0.5} | options
    with notices() as said:
        compiled = pp.replay(network, trace, policy=pp.compiled_policy(policy), **options)
    assert not [text for text in said if "plain Python" in text]
    pd.testing.assert_frame_equal(compiled, pp.replay(network, trace, policy=policy, **options))
    assert 0.1 < (compiled.outcome == "accepted").mean() < 1
    return compiled


@pytest.mark.filterwarnings("ignore::partial_protection.InputWarning")
@pytest.mark.parametrize("options", [{}, pp.paper.READING | {"unprotectable": "carry", "duplex": True}])
@pytest.mark.parametrize(
    "policy", [examples.thrifty, examples.sequences, examples.with_parameters(10), examples.amended, examples.roomiest]
)
def test_a_policy_decides_alike_with_and_without_the_decorator(policy, options):
    served = both_ways(policy, **options)
    assert ((served.target == 11) & (served.outcome == "accepted")).any() == ("unprotectable" in options)


@pytest.mark.filterwarnings("error")
def test_compiled_code_draws_from_the_runs_seed_as_python_does():
    job = {"load": 50, "ratio": 0.5, "wavelengths": 3, "requests": 1000}
    policy = pp.compiled_policy(examples.by_chance)
    for seed in 2, 3:
        assert pp.simulate(TEN, seed=seed, policy=policy, **job) == pp.simulate(
            TEN, seed=seed, policy=examples.by_chance, **job
        )


def test_shared_protection_on_named_nodes_with_a_cable():
    network = nx.relabel_nodes(SPUR, lambda node: f"n{node}")
    add_cable(network, "n1", "n11", {})
    served = both_ways(examples.sequences, network, protection="shared")
    assert any(pp.Cable in map(type, path) for path in served.backup_path)


def test_a_policy_sees_the_requests_ends():
    def not_from_ash(request, candidates, state):
        return None if request.source == "Ash" else pp.algorithm_1(request, candidates, state)

    served = both_ways(not_from_ash, nx.relabel_nodes(TEN, lambda node: "Ash" if node == 3 else f"Łódź {node}"))
    assert set(served.query("source == 'Ash'").outcome) == {"primary_blocked"}


@pytest.mark.parametrize("options", [pp.paper.READING, {"protection": "none"}, {"retry": False, "reserve": "minimum"}])
def test_algorithm_1_itself_compiles(options):
    job = {"network": TEN, "load": 300, "requests": 20_000} | options
    with notices() as said:
        assert pp.simulate(**job, policy=pp.compiled_policy(pp.algorithm_1)) == pp.simulate(**job)
    assert not said


@pp.compiled_policy
def cheat(request, candidates, state):
    """The request's bandwidth chooses the offence."""
    (primary, backups), offence = candidates[0], request.bandwidth
    w = v = 1
    backup, size = backups[0], request.minimum_backup
    if offence == 10:
        w = 10**9
    elif offence == 11:
        w = 0
    elif offence == 12:
        v = -(10**9)
    elif offence == 13:
        v = 2  # a lane that the vector has, but not the network
    elif offence == 14:
        backup = primary
    elif offence == 15:
        backup = ()
    elif offence == 16:
        primary = backup
    elif offence == 17:
        size -= 1
    elif offence == 18:
        size = 19
    elif offence == 19:
        return pp.Decision(primary, w, backup, v, size + 0.5)
    elif offence == 20:
        return "busy"
    elif offence == 21:
        backup = backups[1]
    elif offence == 22:
        size = state.free(primary)[2]
    elif offence == 23:
        w = state.first_fit(primary, 256 + 1)
    return pp.Decision(primary, w, backup, v, size)


@pytest.mark.parametrize(
    ("bandwidth", "error", "cause"),
    [
        *[(offence, pp.InputError, "primary's wavelength") for offence in (10, 11, 23, 48)],
        *[(offence, pp.InputError, "backup's wavelength") for offence in (12, 13)],
        *[(offence, pp.InputError, "backup is not") for offence in (14, 15)],
        (16, pp.InputError, "primary is not"),
        *[(offence, pp.InputError, "whole number") for offence in (17, 18, 19)],
        (20, pp.InputError, "must return"),
        (21, IndexError, "out of range"),
        (22, KeyError, None),
    ],
)
def test_a_compiled_policy_cannot_cheat_even_after_its_trial(bandwidth, error, cause, monkeypatch):
    monkeypatch.setattr(simulation, "tried", lambda policy, *_: type(policy)(policy.function, trusted=True))
    trace = pd.DataFrame({"arrival": [0, 1], "duration": 9, "source": 0, "target": 1, "bandwidth": [1, bandwidth]})
    for policy in cheat, cheat.function:
        with pytest.raises(error, match=cause):
            pp.replay(nx.cycle_graph(3), trace, wavelengths=1, k=1, policy=policy)


@pytest.mark.parametrize(("function", "cause"), [(print, "def or lambda"), (lambda request: None, "must take")])
def test_only_a_policy_can_be_decorated(function, cause):
    with pytest.raises(pp.InputError, match=cause):
        pp.compiled_policy(function)


@pytest.mark.filterwarnings("error")
def test_a_changed_global_is_noticed(monkeypatch):
    @pp.compiled_policy
    def fixed(request, candidates, state):
        decision = pp.algorithm_1(request._replace(minimum_backup=RESERVED), candidates, state)
        return decision._replace(backup_bandwidth=RESERVED) if isinstance(decision, pp.Decision) else decision

    assert pp.simulate(TEN, ratio=0, requests=1, policy=fixed).backup_capacity == 1
    monkeypatch.setitem(globals(), "RESERVED", 2)
    assert pp.simulate(TEN, ratio=0, requests=1, policy=fixed).backup_capacity == 2


def test_a_cells_policy_is_compiled_once_for_all_threads_and_copies():
    cell = {"pp": pp, "__name__": "__main__"}
    exec(
        "def low(r): return r.bandwidth == 3\ndef mine(r, c, s): return None if low(r) else pp.algorithm_1(r, c, s)",
        cell,
    )
    policy, before = pp.compiled_policy(cell["mine"]), len(compiler._entries)
    job = {"network": TEN, "loads": [20], "ratios": [1], "seeds": 4, "requests": 2000, "progress": False}
    runs = pp.sweep(**job, policy=policy)
    assert (runs.blocking_oc3 == 1).all()
    assert pp.sweep(**job, policy=pickle.loads(pickle.dumps(policy))).equals(runs)
    assert len(compiler._entries) == before + 1
