"""A run depends on its arguments alone, whatever its policy remembers or draws."""

import functools
import random
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from random import choice

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import partial_protection as pp
from partial_protection import core

from ..helpers import notices

RING = nx.complete_graph(4)
JOB = {"wavelengths": 1, "requests": 200}
TURN, USED, RNG = 0, [], None


def only(turn, request, candidates, state):
    return pp.algorithm_1(request, [candidates[turn % 3]], state)


def in_a_closure():
    turn = 0

    def advance():
        nonlocal turn
        turn += 1

    return lambda *asked: advance() or only(turn, *asked)


class InAnObject:
    def __init__(self):
        self.turn = 0

    def __call__(self, *asked):
        self.turn += 1
        return only(self.turn, *asked)


def in_a_global(request, candidates, state):
    global TURN
    TURN += 1
    USED.append(request)
    return only(TURN + len(USED) + RNG.integers(3), request, candidates, state)


def with_globals():
    globals().update(TURN=0, USED=[], RNG=np.random.default_rng(1))
    return in_a_global


def in_a_default():
    return lambda *asked, seen=[]: seen.append(1) or only(len(seen), *asked)


def in_a_partial():
    return functools.partial(lambda seen, *asked: seen.append(1) or only(len(seen), *asked), [])


def by_chance(request, candidates, state):
    return only(int(np.floor(3 * state.rng.random())), request, candidates, state)


def sweep(policy, **options):
    return pp.sweep(RING, [10], [0.5], seeds=3, policy=policy, **JOB, **options)


@pytest.mark.filterwarnings("error", "ignore:.*runs in plain Python")
@pytest.mark.parametrize(
    "make",
    [
        *(in_a_closure, InAnObject, with_globals, in_a_default, in_a_partial),
        *(lambda: InAnObject().__call__, lambda: by_chance, lambda: pp.compiled_policy(with_globals())),
    ],
)
def test_each_row_is_the_simulation_of_a_new_policy(make):
    alone = [pp.simulate(RING, 10, 0.5, seed=seed, policy=make(), **JOB).backup_capacity for seed in (1, 2, 3)]
    policy = make()
    for workers in 1, 3:
        with ThreadPoolExecutor(workers) as pool:
            assert sweep(policy, executor=pool).backup_capacity.tolist() == alone


def test_only_simulate_and_replay_change_the_callers_object():
    policy = InAnObject()
    sweep(policy)
    pp.load_at_blocking(RING, 0.5, seeds=2, policy=policy, **JOB)
    assert policy.turn == 0
    pp.simulate(RING, policy=policy, **JOB)
    pp.replay(RING, pp.random_trace(RING, requests=5), policy=policy)
    assert policy.turn == 205


def test_the_generator_follows_the_seed_and_leaves_the_traffic_alone():
    def draws_and_ignores(request, candidates, state):
        state.rng.random()
        return pp.algorithm_1(request, candidates, state)

    assert pp.simulate(RING, policy=draws_and_ignores, **JOB) == pp.simulate(RING, **JOB)
    trace = pp.random_trace(RING, 10, requests=200, seed=7)
    same, other = (pp.replay(RING, trace, 0.5, wavelengths=1, policy=by_chance, seed=seed) for seed in (7, 8))
    run = pp.simulate(RING, 10, 0.5, seed=7, policy=by_chance, **JOB)
    assert same.backup_bandwidth.sum() == run.backup_capacity and not same.equals(other)


def test_the_core_draws_what_the_toolkit_draws():
    def policy(request, candidates, state):
        return core.algorithm_1(request, [candidates[state.rng.integers(3)]], state)

    job = {"trace": pp.random_trace(RING, 10, requests=50), "ratio": 0.5, "policy": policy, "seed": 4}
    pd.testing.assert_frame_equal(core.replay(RING, **job), pp.replay(RING, **job))


def imports_it(*asked):
    import random as chance

    return only(chance.randrange(3), *asked)


class DrawsInAMethod:
    def __call__(self, *asked):
        return only(np.random.randint(3), *asked)


@pytest.mark.parametrize(
    ("policy", "name"),
    [
        (lambda *asked: only(random.randrange(3), *asked), "random.randrange"),
        (lambda *asked: only(choice([0, 1]), *asked), "random.choice"),
        (lambda *asked: imports_it(*asked), "random"),
        (DrawsInAMethod(), "numpy.random.randint"),
    ],
)
def test_a_global_generator_draws_one_warning(policy, name):
    for call in sweep, functools.partial(pp.simulate, RING, **JOB):
        with notices() as said:
            call(policy=policy)
        [warning] = said
        assert f"uses {name}, a global generator" in warning and "state.rng" in warning


class InItsClass:
    turn = 0

    def __call__(self, *asked):
        InItsClass.turn += 1
        return only(self.turn, *asked)


def with_a_generator_object():
    turns, lock = (turn for turn in range(10**6)), threading.Lock()

    def policy(*asked):
        with lock:
            return only(next(turns), *asked)

    return policy


@pytest.mark.parametrize(
    ("policy", "cause"),
    [
        (InItsClass(), "two copies of it decide"),
        (lambda *asked: only(np.random.default_rng().integers(3), *asked), "two copies of it decide"),
        (with_a_generator_object(), "'lock', 'turns' cannot be copied"),
    ],
)
def test_state_that_the_runs_would_share_draws_a_warning(policy, cause):
    with pytest.warns(pp.InputWarning, match=f"number of workers: {cause}"):
        sweep(policy)


@pytest.mark.filterwarnings("ignore::partial_protection.InputWarning")
def test_a_policy_that_cannot_travel_is_named():
    with ProcessPoolExecutor(1) as pool, pytest.raises(pp.InputError, match="policy cannot be sent"):
        sweep(with_a_generator_object(), executor=pool)
