"""A policy means what its Python means, whatever numba makes of it."""

import ctypes
import itertools
import random
import re
import sys
import traceback

import networkx as nx
import numba
import numpy as np
import pandas as pd
import pytest

import partial_protection as pp
from partial_protection.dynamic import engines, preparation
from partial_protection.dynamic._policy_compiler import trial

from ..helpers import notices
from . import examples

TEN = pp.paper.ten_node()
TRACE = pp.random_trace(TEN, load=50, requests=400)
JOB = {"network": TEN, "wavelengths": 3, "ratio": 0.5}


def only(i, request, candidates, state):
    return pp.algorithm_1(request, candidates[i : i + 1], state)


def fractions_among_integers(request, candidates, state):
    shares = [0] * len(candidates)
    for i in range(len(candidates)):
        shares[i] = state.emptiest(candidates[i][0])[1] / 49
    return only(shares.index(max(shares)), request, candidates, state)


def wraps_round(request, candidates, state):
    return only(int(request.bandwidth**40 > 2**62), request, candidates, state)


def generator(request, candidates, state):
    return next((only(i, request, candidates, state) for i in range(1)), None)


def through_a_helper(request, candidates, state):
    return generator(request, candidates, state)


def library(request, candidates, state):
    return only(nx.shortest_path_length(TEN, request.source, request.target) % 2, request, candidates, state)


def recursive(request, candidates, state):
    answer = only(0, request, candidates, state)
    return recursive(request, candidates[1:], state) if candidates and answer == "primary_blocked" else answer


def forgets_a_rare_case(request, candidates, state):
    if request.bandwidth < 40:
        order = [1, 0]
    return only(order[0], request, candidates, state)


DIFFERS = r"request \d+ was Request\(.*Python answered .* but compiled code"


@pytest.mark.parametrize(
    ("policy", "why"),
    [
        (fractions_among_integers, DIFFERS),
        (wraps_round, DIFFERS),
        (generator, rf"line {generator.__code__.co_firstlineno + 1} of test_trial.py:\n    return next.*\nGenerator"),
        (through_a_helper, rf"line {generator.__code__.co_firstlineno + 1} of test_trial.py"),
        (library, "cannot use 'TEN'"),
        (recursive, "calls itself"),
        (forgets_a_rare_case, r"return only\(order.*\n'order' may have no value"),
        (examples.keyed, "does not compile, at line"),
        (examples.reordered, "does not compile, at line"),
    ],
)
def test_what_would_go_wrong_compiled_runs_in_python_with_a_warning(policy, why):
    with notices() as said:
        served = pp.replay(trace=TRACE, policy=pp.compiled_policy(policy), **JOB)
    pd.testing.assert_frame_equal(served, pp.replay(trace=TRACE, policy=policy, **JOB))
    [warning] = said
    assert re.search(f"(?s)^{policy.__name__} runs in plain Python.*{why}", warning) and len(warning) < 600


def test_the_warning_names_the_first_request_that_differs():
    trace = TRACE.assign(bandwidth=np.where(TRACE.index < 6, 1, 24), duration=1e-9)
    with pytest.warns(pp.InputWarning, match=rf"request 7 was Request\(source={trace.source[6]}, "):
        pp.replay(trace=trace, policy=pp.compiled_policy(wraps_round), **JOB)


def differs_only_when_full(request, candidates, state):
    if state.emptiest(candidates[0][0])[1] < request.bandwidth:
        return only(1 + int(2 ** -state.hops(candidates[0][0]) > 0), request, candidates, state)
    return only(0, request, candidates, state)


@pytest.mark.parametrize("size", [{"wavelengths": 2}, {"wavelengths": 16, "capacity": 250}])
def test_the_trial_congests_the_network_whatever_the_load(size):
    with pytest.warns(pp.InputWarning, match=DIFFERS):
        pp.simulate(TEN, load=1, requests=10, policy=pp.compiled_policy(differs_only_when_full), **size)


def test_a_sweep_and_a_search_for_a_load_each_have_one_trial_with_all_their_ratios(monkeypatch):
    trials = []
    monkeypatch.setattr(preparation, "tried", lambda *given: trials.append(given[-1]) or engines.tried(*given))
    job = {"network": TEN, "wavelengths": 2, "seeds": 2, "policy": pp.compiled_policy(examples.thrifty)}
    pp.sweep(loads=[5, 10], ratios=[1, 0.5], requests=100, **job)
    pp.load_at_blocking(target=0.1, requests=1000, **job)
    assert len(trials) == 2 and set(trials[0]["minimum"]) == {2, 3, 6, 12, 24}


def counting(start):
    turn = 0

    def policy(request, candidates, state):
        nonlocal turn
        turn += 1
        return only(turn % 2 if turn > start else 0, request, candidates, state)

    return policy


def with_an_iterator():
    turns = itertools.count()
    return lambda request, candidates, state: only(next(turns) % 3, request, candidates, state)


@pytest.mark.parametrize("make", [lambda: counting(0), lambda: counting(3100), with_an_iterator])
def test_a_policys_own_state_is_as_it_was_before_the_trial(make):
    job = JOB | {"load": 30, "requests": 3301}
    with pytest.warns(pp.InputWarning, match="runs in plain Python"):
        tried = pp.simulate(policy=pp.compiled_policy(make()), **job)
    assert tried == pp.simulate(policy=make(), **job)


def divides(request, candidates, state):
    return only(int(1 / (request.bandwidth - 7) > 0), request, candidates, state)


@pytest.mark.filterwarnings("ignore::partial_protection.InputWarning")
@pytest.mark.parametrize("trusted", [False, True], ids=["in the trial", "after it"])
def test_a_users_exception_comes_with_its_line(trusted, monkeypatch):
    if trusted:
        monkeypatch.setattr(trial, "_in_a_child", lambda job: "")
    monkeypatch.setattr(trial, "_objections", {})
    with pytest.raises(ZeroDivisionError) as error:
        pp.simulate(TEN, mix={3: 99, 7: 1}, requests=2000, policy=pp.compiled_policy(divides))
    last = traceback.extract_tb(error.tb)[-1]
    assert (last.name, last.lineno) == ("divides", divides.__code__.co_firstlineno + 1)


def test_a_fault_that_only_the_trial_meets_does_not_stop_the_run():
    def careless(request, candidates, state):
        return pp.Decision(candidates[0][0], 1, candidates[0][1][0], 1, request.bandwidth)

    with pytest.warns(pp.InputWarning, match="its Python raised InputError"):
        assert pp.simulate(TEN, requests=1, policy=pp.compiled_policy(careless)).blocked == 0


@pytest.mark.skipif(sys.platform != "linux", reason="calls the C library")
def test_a_crash_of_the_compiled_form_does_not_end_the_interpreter():
    abort = ctypes.CFUNCTYPE(None)(("abort", ctypes.CDLL(None)))
    end_it = numba.njit(lambda: abort())

    def policy(request, candidates, state):
        if 2**-request.bandwidth == 0:  # so only in compiled code
            end_it()
        return only(0, request, candidates, state)

    with pytest.warns(pp.InputWarning, match="crashed"):
        assert len(pp.replay(trace=TRACE, policy=pp.compiled_policy(policy), **JOB)) == len(TRACE)


def test_a_compiled_form_that_never_ends_is_given_up(monkeypatch):
    def policy(request, candidates, state):
        while 2**-request.bandwidth == 0:
            state.rng.random()
        return only(0, request, candidates, state)

    monkeypatch.setattr(trial, "PATIENCE", 0.1)
    with pytest.warns(pp.InputWarning, match="did not end"):
        pp.replay(trace=TRACE, policy=pp.compiled_policy(policy), **JOB)


def test_the_trial_also_works_without_fork(monkeypatch):
    monkeypatch.setattr(trial, "CAN_FORK", False)
    with pytest.warns(pp.InputWarning, match=DIFFERS):
        pp.replay(trace=TRACE[:99], policy=pp.compiled_policy(wraps_round), **JOB)


def test_a_rare_draw_from_a_global_generator_keeps_a_policy_in_python():
    def seldom(request, candidates, state):
        return only(int(request.bandwidth == 47 and random.random() < 0.5), request, candidates, state)

    def served():
        random.seed(1)
        return pp.replay(trace=TRACE.assign(bandwidth=47), policy=pp.compiled_policy(seldom), **JOB)

    with notices() as said:
        pp.simulate(requests=10, policy=pp.compiled_policy(seldom), **JOB)
        pd.testing.assert_frame_equal(served(), served())
    assert "state.rng" in said[0] and "runs in plain Python" in said[1]
