"""Designs and checkpoints that the releases saved keep opening, whole."""

import json
import shutil

import pandas as pd
import pytest

import partial_protection as pp
from partial_protection.dynamic.sweeps import versions

from ..dynamic.helpers import files, notices
from . import programs
from .recorded import FOLDER, assert_holds, each, recorded

pytestmark = pytest.mark.filterwarnings("ignore::partial_protection.InputWarning")
FIRST, SECOND, THIRD = "eeb2c8a", "2c76329", "99b38e8"  # the first wrote version 1 of both formats, the others 2
RUNS = recorded(FIRST, "runs")


@pytest.fixture
def runs(tmp_path):
    return shutil.copytree(FOLDER / FIRST / "runs", tmp_path / "runs")


def resume(folder, **options):
    return programs.sweep(FIRST, folder.name, **{"checkpoint": folder} | options)


def as_saved_by(file, engine, **result):
    """A copy of a run as another checkout of the release would have saved it."""
    stored = json.loads(file.read_text())
    stored["run"]["engine"] |= engine
    stored["result"] |= result
    stored["sha256"] = versions.digest([stored["run"], stored["result"]])
    copy = file.with_stem(versions.digest(stored["run"])[:32])
    copy.write_text(json.dumps(stored, indent=1), newline="\r\n")


@pytest.mark.parametrize(("release", "name", "then"), each("designs"))
def test_a_design_opens_whole_and_saves_again(release, name, then, tmp_path):
    file = FOLDER / release / f"designs/{name}.json"
    # Version 2 is written only for a design that needs it.
    assert json.loads(file.read_bytes())["version"] == {FIRST: 1, SECOND: 2, THIRD: 1}[release]
    design = pp.load_design(file)
    assert_holds(programs.contents(design), then)
    pp.save_design(design, tmp_path / "again.json")
    assert_holds(programs.contents(pp.load_design(tmp_path / "again.json")), then)


@pytest.mark.parametrize(("release", "name", "then"), [case for case in each("runs") if case.values[0] != FIRST])
def test_a_folder_of_version_2_opens_and_resumes_without_simulating(release, name, then, tmp_path, simulated):
    folder = shutil.copytree(FOLDER / release / "runs" / name, tmp_path / name)
    before = files(folder)
    assert {json.loads(file)["version"] for file in before.values()} == {2}
    assert_holds(pp.load_runs(folder), then)
    assert_holds(programs.sweep(release, name, checkpoint=folder), then)
    assert not simulated and files(folder) == before
    assert_holds(programs.sweep(release, name), then)


@pytest.mark.parametrize("name", RUNS)
def test_a_folder_opens_as_the_sweep_that_filled_it(name):
    table = pp.load_runs(FOLDER / FIRST / "runs" / name)
    assert_holds(table, RUNS[name])
    assert table.ratio_inferred.all() and (table.wavelengths == 2).all()


@pytest.mark.parametrize("name", ["mesh", "spur"])
@pytest.mark.parametrize("engine", [None, {"simulator": "crlf", "routes": "crlf"}, {"numpy": "2.0.0"}])
def test_a_sweep_resumes_under_any_source_hash(runs, simulated, name, engine):
    for file in list((runs / name).iterdir()) if engine else []:
        as_saved_by(file, engine)
        file.unlink()
    before = files(runs / name)
    table = resume(runs / name, unprotectable="block", disjoint="link", risks={}, traffic=None)
    assert_holds(table, RUNS[name])
    assert not simulated and files(runs / name) == before
    pd.testing.assert_frame_equal(table, resume(runs / name, checkpoint=None))


def test_old_and_new_runs_make_one_table(runs, simulated):
    table = resume(runs / "spur", seeds=4)
    assert len(simulated) == 2
    with notices() as said:
        loaded = pp.load_runs(runs / "spur")
    assert not said and loaded.ratio_inferred.tolist() == [True, True, False, False]
    pd.testing.assert_frame_equal(pp.summarize(loaded), pp.summarize(table))


def test_runs_with_trap_pairs_are_recomputed_with_a_notice_and_kept(runs, simulated):
    folder, before = runs / "trap", files(runs / "trap")
    with pytest.warns(pp.InputWarning, match="2 runs may be outdated"):
        assert pp.load_runs(folder).unprotectable.all()
    with pytest.warns(pp.InputWarning, match=r"2 saved runs are computed again.*further candidate"):
        table = resume(folder)
    assert not table.unprotectable.any() and before.items() < files(folder).items()

    with notices() as said:
        assert resume(folder).equals(table)
    assert len(simulated) == 2 and not any("again" in text for text in said)
    with pytest.warns(pp.InputWarning, match="2 outdated runs are left out"):
        pd.testing.assert_frame_equal(pp.load_runs(folder)[table.columns], table)
    both = pp.load_runs(folder, outdated=True)
    assert len(both) == 4 and both.engine.nunique() == 2


def test_a_damaged_file_is_named_recomputed_and_kept(runs, simulated):
    file = next((runs / "mesh").iterdir())
    file.write_bytes(damaged := file.read_bytes()[:-9])
    with pytest.warns(pp.InputWarning, match=file.name):
        assert len(pp.load_runs(runs / "mesh")) == 3
    with pytest.warns(pp.InputWarning, match=file.name):
        assert_holds(resume(runs / "mesh"), RUNS["mesh"])
    assert len(simulated) == 1 and file.read_bytes() == damaged


def test_a_run_saved_by_two_checkouts_counts_once(runs):
    for file in list((runs / "mesh").iterdir()):
        as_saved_by(file, {"simulator": "crlf"})
    assert_holds(pp.load_runs(runs / "mesh"), RUNS["mesh"])


def test_engines_that_disagree_are_kept_apart_and_not_trusted(runs, simulated):
    as_saved_by(next((runs / "mesh").iterdir()), {"simulator": "edited"}, blocked=1)
    table = pp.load_runs(runs / "mesh")
    assert sorted(table.engine.value_counts()) == [1, 4]
    with pytest.raises(pp.InputError, match=r"differ in.*engine"):
        pp.summarize(table)
    with pytest.warns(pp.InputWarning, match="different results"):
        assert_holds(resume(runs / "mesh"), RUNS["mesh"])
    resume(runs / "mesh")
    assert len(simulated) == 1
