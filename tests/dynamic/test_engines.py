"""Without a working compiler, the same results come from plain Python."""

import os
import subprocess
import sys

import networkx as nx
import pytest

import partial_protection as pp

JOB = {"load": 8, "ratio": 0.5, "wavelengths": 2, "requests": 300}
RING = nx.cycle_graph(5)


@pytest.mark.parametrize(
    ("gone", "policy"),
    [("_engine.compiled_loop", None), ("_policy_compiler.trial", pp.compiled_policy(pp.algorithm_1))],
)
def test_a_numba_that_lacks_a_private_part_costs_only_speed(gone, policy, monkeypatch):
    expected = pp.simulate(RING, **JOB)
    monkeypatch.setitem(sys.modules, f"partial_protection.dynamic.{gone}", None)
    with pytest.warns(pp.InputWarning, match="runs in plain Python.*with numba .*constraints.txt"):
        assert pp.simulate(RING, policy=policy, **JOB) == expected


def test_simulating_needs_neither_the_compiler_nor_a_solver():
    program = f"""
import sys, networkx as nx, partial_protection as pp
sys.modules.update(pyomo=None, highspy=None)
for policy in None, pp.compiled_policy(pp.algorithm_1):
    print(pp.simulate(nx.cycle_graph(5), policy=policy, **{JOB}))
"""
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    ended = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, env=environment)
    assert ended.stdout.splitlines() == [str(pp.simulate(RING, **JOB))] * 2, ended.stderr
    assert ended.stderr.count("NUMBA_DISABLE_JIT") == 2
