import multiprocessing
import os
import signal
import threading
from concurrent.futures import CancelledError, ProcessPoolExecutor, ThreadPoolExecutor
from unittest.mock import Mock

import pandas as pd
import pytest

import partial_protection as pp
from partial_protection.dynamic.preparation import checked_runs
from partial_protection.dynamic.runs import Run
from partial_protection.dynamic.sweeps import checkpoints, executors, versions

from ..helpers import OPTIONS, spurred, sweep, wait_until

LOCAL = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}


@pytest.fixture(scope="module")
def cluster():
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **LOCAL) as cluster:
        yield cluster


@pytest.fixture(scope="module")
def processes():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        yield pool


@pytest.fixture(params=["all cores", "processes", "dask"])
def executor(request):
    if request.param == "all cores":
        yield None
    elif request.param == "processes":
        yield request.getfixturevalue("processes")
    else:
        with request.getfixturevalue("cluster").get_client() as client:
            yield client


def test_any_executor_gives_the_same_rows(executor, tmp_path):
    with ThreadPoolExecutor(1) as one_by_one:
        for job in {}, {"network": spurred(), **OPTIONS}:
            table = sweep(executor=executor, checkpoint=tmp_path, **job)
            pd.testing.assert_frame_equal(table, sweep(executor=one_by_one, **job), check_exact=True)


def test_any_executor_finds_the_same_load(executor, tmp_path):
    job = {"network": spurred(), "target": 0.1, "seeds": 3, "requests": 2000, **OPTIONS}
    assert pp.load_at_blocking(executor=executor, checkpoint=tmp_path, **job) == pp.load_at_blocking(**job)


# Like a notebook's cell, this has no file or module from which a worker could import it.
CELL = """
def capped(request, candidates, state):
    for primary, backups in candidates:
        w = state.first_fit(primary, request.bandwidth)
        if w and state.hops(primary) <= most_hops:
            v, room = state.emptiest(backups[0], primary)
            if room >= request.minimum_backup:
                return pp.Decision(primary, w, backups[0], v, request.minimum_backup)
    return None

turn = 0

def in_turn(request, candidates, state):
    global turn
    turn += 1
    return pp.algorithm_1(request, [candidates[turn % 3]], state)
"""


@pytest.fixture(scope="module")
def notebook():
    names = {"__name__": "__main__", "pp": pp, "most_hops": 3}
    exec(CELL, names)
    return names


def test_a_compiled_policy_from_a_cell_runs_on_any_executor(executor, notebook):
    job = {"loads": [150], "ratios": [0.5], "seeds": 1, "requests": 1000, "warmup": 0}  # so one worker compiles it
    plain = sweep(policy=notebook["capped"], **job)
    assert 0 < plain.blocking.min() < 0.9 and not plain.blocked.equals(sweep(**job).blocked)
    pd.testing.assert_frame_equal(sweep(policy=pp.compiled_policy(notebook["capped"]), executor=executor, **job), plain)


def test_a_plain_policy_from_a_cell_starts_afresh_on_any_executor(executor, notebook):
    job = {"loads": [150], "ratios": [1], "requests": 200, "warmup": 0, "policy": notebook["in_turn"]}
    together = sweep(executor=executor, seeds=[1, 2, 3], **job)
    assert together.primary_capacity[2] == sweep(seeds=[3], **job).primary_capacity[0]


def test_an_interrupt_cancels_a_clusters_runs_with_one_message_and_the_checkpoint_resumes(
    cluster, tmp_path, monkeypatch
):
    def keep_and_interrupt(*arguments, keep=checkpoints.Checkpoint.keep):
        keep(*arguments)
        raise KeyboardInterrupt

    job = {"loads": [80], "ratios": [1], "checkpoint": tmp_path}
    with cluster.get_client() as client:
        with monkeypatch.context() as patched, pytest.raises(KeyboardInterrupt):
            patched.setattr(checkpoints.Checkpoint, "keep", keep_and_interrupt)
            patched.setattr(client, "cancel", cancel := Mock(wraps=client.cancel))
            patched.setattr(client, "submit", submit := Mock(wraps=client.submit))
            sweep(executor=client, seeds=3000, **job)
        assert submit.call_count <= 40 and cancel.call_count == 1
        wait_until(lambda: not any(client.processing().values()))
        assert len(pp.load_runs(tmp_path)) == 1
        assert sweep(executor=client, seeds=50, **job).equals(sweep(seeds=50, **job | {"checkpoint": None}))


def test_a_cluster_without_workers_says_so_and_waits_for_one(monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr(executors, "PATIENCE", 0)
    with (
        distributed.LocalCluster(n_workers=0, processes=False, protocol="tcp", **LOCAL) as empty,
        empty.get_client() as client,
    ):
        monkeypatch.setattr(executors, "warn", warn := Mock(side_effect=lambda _: empty.scale(1)))
        assert sweep(executor=client).equals(sweep())
    assert warn.call_count == 1 and "no workers" in warn.call_args.args[0]


def test_a_closed_client_is_named(cluster):
    with cluster.get_client() as client:
        pass
    with pytest.raises(pp.InputError, match="client that is closed"):
        sweep(executor=client)
    with pytest.raises(pp.InputError, match="client that is closed"):
        pp.load_at_blocking(pp.paper.ten_node(), executor=client.get_executor())


def test_a_client_that_closes_during_a_sweep_is_named(cluster, tmp_path):
    with ThreadPoolExecutor(1) as background:
        with cluster.get_client() as client:
            result = background.submit(sweep, executor=client, checkpoint=tmp_path, requests=300_000, seeds=25)
            wait_until(lambda: any(tmp_path.glob("*.json")))
        error = result.exception(timeout=60)
    assert "closed" in str(error)
    assert len(error.finished) == len(pp.load_runs(tmp_path))


@pytest.mark.parametrize("kind", [ThreadPoolExecutor, ProcessPoolExecutor])
def test_a_shut_down_executor_is_named(kind):
    with kind(1) as pool:
        pass
    with pytest.raises(pp.InputError, match="shut down"):
        sweep(executor=pool)


def test_an_executor_that_cancels_its_work_does_not_hang_the_sweep(monkeypatch):
    submitted, original = threading.Event(), executors._next_done
    monkeypatch.setattr(executors, "_next_done", lambda *arguments: submitted.set() or original(*arguments))
    with ThreadPoolExecutor(1) as pool:
        pool.submit(lambda: submitted.wait(60) and pool.shutdown(wait=False, cancel_futures=True))
        with pytest.raises(CancelledError, match="closed, or its work cancelled"):
            sweep(executor=pool)


def test_a_worker_that_would_give_other_results_is_refused(monkeypatch):
    [run] = checked_runs(spurred(), [({3: 1}, 1, 1, 1)], requests=1, unprotectable="carry")
    key, described = versions.run_key(run.identity()), run.identity()
    for difference in {"results": 1}, {"streams": "other"}:
        with pytest.raises(RuntimeError, match="Install the same"):
            executors._simulate(key, run, None, versions.this_engine() | difference, None)
    del described["rules"]["unprotectable"]
    monkeypatch.setattr(Run, "identity", lambda run: described)
    with pytest.raises(RuntimeError, match="lacks an option"):
        executors._simulate(key, run, None, versions.this_engine(), None)


def test_a_dask_cluster_gives_the_same_rows_even_if_a_worker_dies(cluster, tmp_path):
    job = {"requests": 300_000, "seeds": 6}
    with cluster.get_client() as client, ThreadPoolExecutor(1) as background:
        victim = next(iter(client.run(os.getpid).values()))
        result = background.submit(sweep, executor=client, checkpoint=tmp_path, **job)
        wait_until(lambda: any(tmp_path.glob("*.json")))
        os.kill(victim, signal.SIGKILL)
        assert not result.done()
        pd.testing.assert_frame_equal(result.result(timeout=120), sweep(**job), check_exact=True)
