import io
import itertools
import signal
import subprocess
import sys
import threading
import time
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from tqdm import tqdm

import partial_protection as pp
from partial_protection._support import progress

from ..helpers import OPTIONS, notices, spurred, sweep


def test_a_row_is_the_simulation_with_that_seed():
    row = sweep().iloc[-1]
    run = pp.simulate(pp.paper.ten_node(), load=100, ratio=0.5, seed=2, requests=3000, warmup=1000)
    assert (row.mix, row.load, row.ratio, row.seed) == ("3:3:4", 100, 0.5, 2)
    assert (row.blocking, row.blocking_oc24) == (run.blocking, run.blocking_by_class[24])


@pytest.mark.filterwarnings("ignore::partial_protection.InputWarning")
@pytest.mark.parametrize("name", OPTIONS)
def test_an_option_for_real_networks_reaches_the_simulation(name):
    job = {"ratios": [1], "loads": [100], "seeds": 1, "wavelengths": 3}
    option = {name: OPTIONS[name]}
    run = pp.simulate(spurred(), load=100, ratio=1, requests=3000, warmup=1000, wavelengths=3, **option)
    assert sweep(spurred(), **job, **option).blocked[0] == run.blocked != sweep(spurred(), **job).blocked[0]


def test_each_warning_comes_once_and_at_the_callers_line():
    with notices() as said:
        sweep(spurred(), loads=[2000, 3000], warmup=0)
    assert len(said) == 2 and "cannot be protected" in said[0] and "warmup=30000" in said[1]
    with pytest.warns(pp.InputWarning) as caught:
        pp.sweep(spurred(), seeds=1, requests=10)
    assert caught[0].filename == __file__


@pytest.mark.parametrize("name", ["10G", "non-blocking (10G)", "oc3", r"\1"])
def test_classes_take_the_users_names_and_keep_their_intervals(name):
    job = {"mixes": [{192: 3, 768: 1}], "capacity": 7680, "wavelengths": 3, "loads": [20, 100]}
    plain, named = sweep(**job), sweep(**job, class_names={192: name, 768: "40G", 1920: "100G"})
    assert set(named.mix) == {f"{name}: 3, 40G: 1"} and set(plain.mix) == {"OC-192: 3, OC-768: 1"}
    assert list(named) == [column.replace("oc768", "40G").replace("oc192", name) for column in plain]
    for one, other in zip(plain.columns[4:], named.columns[4:]):
        by = ["load", "ratio"]
        pd.testing.assert_frame_equal(pp.summarize(plain, one, by), pp.summarize(named, other, by))


def test_an_interrupt_stops_a_run_and_a_sweep_that_would_take_a_day():
    code = """import partial_protection as pp, signal
signal.signal(signal.SIGINT, signal.default_int_handler)
pp.simulate(pp.paper.arpanet(), requests=10)
for call in pp.simulate, pp.sweep:
    try:
        print("started", flush=True)
        call(pp.paper.arpanet(), requests=10**12)
    except KeyboardInterrupt:
        pass"""
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE, text=True) as process:
        watchdog = threading.Timer(120, process.kill)
        watchdog.start()
        for _ in "simulate", "sweep":
            process.stdout.readline()
            time.sleep(0.5)
            process.send_signal(signal.SIGINT)
        process.wait()
        watchdog.cancel()
    assert process.returncode == 0


def test_a_sweep_counts_its_runs_in_a_terminal(monkeypatch):
    def at_once(**options):
        return tqdm(**options | {"delay": 0, "mininterval": 0, "disable": options.get("disable", False)})

    monkeypatch.setattr(progress, "tqdm", at_once)
    monkeypatch.setattr(sys, "stderr", terminal := io.StringIO())
    terminal.isatty = lambda: True
    sweep(progress=True)
    assert "1/8" in terminal.getvalue()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"loads": 180}, "must be a list"),
        ({"mixes": {3: 1}}, "must be a list"),
        ({"ratios": []}, "empty"),
        ({"ratios": [1, 2]}, "ratio must"),
        ({"seeds": [1, 1.0]}, "twice"),
        ({"loads": [5, np.float64(5)]}, "twice"),
        ({"ratios": [0.1, Fraction(1, 10)]}, "twice"),
        ({"mixes": [{3: 1, 12: 2}, {12: 2.0, 3: 1}]}, "twice"),
        ({"seeds": 10**9}, "seeds must"),
        ({"seeds": range(10**9)}, "seeds has more than 1,000,000"),
        ({"seeds": range(10**30)}, "seeds has more than"),
        ({"loads": itertools.count(1)}, "loads has more than"),
        ({"mixes": itertools.repeat({3: 1})}, "mixes has more than"),
        ({"loads": range(1, 1001), "seeds": 1000}, "2,000,000 .*1,000 loads x 2 ratios x 1,000 seeds"),
        ({"class_names": ["10G"]}, "must map"),
        ({"class_names": {3: 10}}, "must be a name"),
        ({"class_names": {3: "a", 12: "a"}}, "two classes"),
        ({"class_names": {3: "oc12"}}, "two classes"),
        ({"class_names": {10: "10G"}}, "the mixes have"),
        ({"load": 5}, "'loads'"),
        ({"executor": "dask"}, "executor"),
        ({"checkpoint": __file__}, "not a folder"),
        ({"checkpoint": "unused", "policy": print}, "cannot go with"),
    ],
)
def test_bad_options_stop_a_sweep_before_it_starts(options, cause, simulated):
    with pytest.raises(pp.InputError, match=cause):
        sweep(**options)
    assert not simulated
