import errno
import json
import os
import subprocess
import sys

import networkx as nx
import pandas as pd
import pytest

import partial_protection as pp
from partial_protection.dynamic.sweeps import checkpoints, run_files, versions

from ..helpers import JOB, OPTIONS, files, notices, spurred, sweep, wait_until

pytestmark = pytest.mark.filterwarnings("ignore::partial_protection.InputWarning")


def test_a_checkpoint_is_reused_exactly(tmp_path, simulated):
    mixes = [{3: 0, 24: 1}]  # a class that never arrives has NaN blocking
    first = sweep(checkpoint=tmp_path, mixes=mixes)
    pd.testing.assert_frame_equal(sweep(checkpoint=tmp_path, mixes=mixes), first, check_exact=True)
    assert len(simulated) == 8


@pytest.mark.parametrize(
    "change",
    [
        *({"k": 2}, {"warmup": 1}, {"requests": 3001}, {"mixes": [{3: 1}]}, {"tie_break": 1}),
        {"network": nx.wheel_graph(6)},
        *({name: value} for name, value in OPTIONS.items()),
    ],
    ids=lambda change: next(iter(change)),
)
def test_a_change_never_reuses_a_run_and_is_itself_resumed(tmp_path, simulated, change):
    job = {"network": spurred(), "checkpoint": tmp_path}
    sweep(**job)
    changed = sweep(**job | change)
    assert len(simulated) == 16
    pd.testing.assert_frame_equal(sweep(**job | change), changed, check_exact=True)
    assert len(simulated) == 16


def test_names_decide_nothing(tmp_path, simulated):
    sweep(spurred(), checkpoint=tmp_path, risks={"duct": [(0, 1), (1, 2)]})
    renamed = nx.relabel_nodes(spurred(), dict(enumerate("abcdef")))
    sweep(renamed, checkpoint=tmp_path, risks={"x": [("c", "b"), ("a", "b")]}, class_names={3: "small"})
    assert len(simulated) == 8


def test_other_random_streams_recompute_with_a_notice_and_keep_the_files(tmp_path, simulated, monkeypatch):
    sweep(checkpoint=tmp_path)
    before = files(tmp_path)
    for module in checkpoints, versions:
        monkeypatch.setattr(module, "random_streams", lambda: "other")
    with pytest.warns(pp.InputWarning, match="8 saved runs.*numpy"):
        sweep(checkpoint=tmp_path)
    assert len(simulated) == 16 and before.items() < files(tmp_path).items()


def test_a_future_correction_recomputes_only_the_runs_that_it_affects(tmp_path, simulated, monkeypatch):
    for duplex in False, True:
        sweep(checkpoint=tmp_path, duplex=duplex)
    with monkeypatch.context() as later:
        fix = versions.Correction("duplex was wrong", lambda run: run.rules.duplex, lambda row: True)
        for module in checkpoints, versions:
            later.setattr(module, "RESULTS_VERSION", 99)
        later.setitem(versions.CORRECTIONS, 99, fix)
        with notices() as said:
            for duplex in False, True, True:
                sweep(checkpoint=tmp_path, duplex=duplex)
        assert len(said) == 1 and "duplex was wrong" in said[0]
        assert len(simulated) == len(files(tmp_path)) == 24
        sweep(checkpoint=tmp_path, k=1)
    with pytest.warns(pp.InputWarning, match="later release"):
        sweep(checkpoint=tmp_path, k=1)


def test_resuming_reads_only_the_files_of_its_own_runs(tmp_path, monkeypatch):
    sweep(checkpoint=tmp_path, seeds=5)
    (tmp_path / "design.json").touch()
    read, original = [], run_files._read
    monkeypatch.setattr(run_files, "_read", lambda file: read.append(file) or original(file))
    sweep(checkpoint=tmp_path, seeds=[5, 6])
    assert len(read) == 4


@pytest.mark.parametrize(
    "damage", [lambda text: text[:200], lambda text: "[]", lambda text: text.replace('"blocked": ', '"blocked": 9')]
)
def test_a_damaged_file_is_recomputed(tmp_path, simulated, damage):
    first = sweep(checkpoint=tmp_path)
    file = next(tmp_path.iterdir())
    whole = file.read_text()
    file.write_text(damage(whole))
    with pytest.warns(pp.InputWarning, match=file.name):
        pd.testing.assert_frame_equal(sweep(checkpoint=tmp_path), first)
    assert len(simulated) == 9
    assert file.read_text() == whole
    assert json.loads(whole)["version"] == 2


def test_a_full_disk_loses_no_finished_run(tmp_path, monkeypatch):
    def fsync(_):
        if len(list(tmp_path.glob("*.json"))) == 3:
            raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", fsync)
        with pytest.raises(OSError, match=r"No space left.*resume") as caught:
            sweep(checkpoint=tmp_path)
    assert len(caught.value.finished) == 4
    assert [file.suffix for file in tmp_path.iterdir()] == [".json"] * 3
    pd.testing.assert_frame_equal(sweep(checkpoint=tmp_path), sweep())


def test_a_killed_sweep_resumes_to_the_same_result(tmp_path, simulated):
    job = JOB | {"requests": 300_000, "seeds": 5}
    code = f"import partial_protection as pp; pp.sweep(pp.paper.ten_node(), checkpoint={str(tmp_path)!r}, **{job})"
    with subprocess.Popen([sys.executable, "-c", code]) as process:
        wait_until(lambda: any(tmp_path.glob("*.json")))
        process.kill()
    resumed = sweep(checkpoint=tmp_path, **job)
    assert 0 < len(simulated) < 20
    pd.testing.assert_frame_equal(resumed, sweep(**job), check_exact=True)
