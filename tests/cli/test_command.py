"""`partial-protection reproduce`: what it runs, where the results go, and how it fails."""

import errno
import io
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import nbformat
import pytest

from partial_protection import cli, resources, study
from partial_protection._study import parameters, seals, session
from partial_protection.cli import kernels, schedule

from ..study.test_experiments import files, write_notebook

IMPORTS = "import os, pandas as pd; from partial_protection import study"
SOLVES = [
    "ratio = 0.5",
    f"{IMPORTS}; design = os.environ.get('TIE', 'a')",
    "study.save_table('design', pd.DataFrame({'ratio': [ratio], 'design': [design]}), caption='A design')",
    "study.save_numbers('cost', pd.DataFrame({'cost': [28]}), caption='Its cost')",
]
JUDGES = [
    "",
    IMPORTS,
    "study.save_numbers('verdict', found := study.read_numbers('design'), caption='The verdict')",
    "study.confirm(found.design[0] != 'wrong' and found.ratio[0] == 0.5, 'the design is right')",
]


@pytest.fixture
def reproduce(tmp_path, monkeypatch):
    """Runs the command on the notebooks in clone/notebooks, into a folder of tmp_path."""
    monkeypatch.setattr(resources, "NOTEBOOKS", tmp_path / "clone/notebooks")
    monkeypatch.chdir(tmp_path)
    return lambda out, *options: cli.main(["reproduce", "--out", out, *options])


@pytest.fixture
def clone(reproduce, tmp_path, monkeypatch, capsys):
    """An accepted study of two notebooks, the second of which judges the first. They run here, not in kernels."""

    async def execute(notebook, name, folder, variables):
        shell = SimpleNamespace(user_ns={}, kernel=None)
        for module in parameters, session:
            monkeypatch.setattr(module, "get_ipython", lambda: shell)
        monkeypatch.setattr(study, "_FOLDER", folder.resolve().parent)
        monkeypatch.setattr(study, "FIGURES", study._FOLDER / "figures")
        study._saved.clear()
        notebook.metadata.language_info = {"name": "python"}
        with mock.patch.dict(os.environ, variables):
            try:
                for cell in notebook.cells:
                    exec(cell.source, shell.user_ns)
            except AssertionError as error:
                raise kernels.InputError(f"{name}: {error}") from None

    monkeypatch.setattr(kernels, "execute", execute)
    write_notebook(tmp_path / "clone/notebooks/01_solves.ipynb", *SOLVES)
    write_notebook(tmp_path / "clone/notebooks/10_judges.ipynb", *JUDGES, needs=["01"])
    assert reproduce("clone", "--accept") == 0
    capsys.readouterr()
    return tmp_path / "clone"


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def test_the_stored_study_is_found_again_and_restores_a_damaged_file(clone, reproduce, capsys):
    stored = files(clone / "figures")
    (clone / "figures/design.csv").write_text("damaged")
    assert reproduce("clone") == 0
    assert files(clone / "figures") == stored and not (clone / "results").exists()
    assert capsys.readouterr().out.endswith("Results that match the stored study: all 3.\n")


def test_another_tied_optimum_replaces_nothing_and_is_what_later_notebooks_judge(clone, reproduce, monkeypatch, capsys):
    (clone / "figures/article.pdf").touch()
    stored = files(clone / "figures")
    monkeypatch.setenv("TIE", "b")
    assert reproduce("clone") == 0
    assert files(clone / "figures") == stored
    results = files(clone / "results")
    assert results["design.csv"] == results["verdict.csv"] == b"ratio,design\n0.5,b\n"
    assert json.loads(results["design.parameters.json"]) == {"ratio": 0.5}
    said = capsys.readouterr().out
    assert f"2 of 3.\n  Other numbers, in {Path('clone/results')}:\n    design, verdict\n" in said
    assert "the article show the stored numbers, not this run's" in said


def test_a_new_folder_is_complete_whatever_the_optimum_and_says_what_differs(clone, reproduce, monkeypatch, capsys):
    monkeypatch.setenv("TIE", "b")
    for _ in range(2):
        assert reproduce("out") == 0
        assert files(Path("out/figures")).keys() == files(clone / "figures").keys()
        said = capsys.readouterr().out
        assert "which had no stored version:\n    design, verdict\n" in said and "stored numbers" not in said


def test_a_finding_that_fails_on_this_runs_results_stops_the_run(clone, reproduce, monkeypatch, capsys):
    stored = files(clone / "figures")
    monkeypatch.setenv("TIE", "wrong")
    assert reproduce("clone") == 1
    said = capsys.readouterr()
    assert "10_judges.ipynb" in said.err and "the design is right" in said.err and "    design\n" in said.out
    assert files(clone / "figures") == stored and b"wrong" in files(clone / "results")["verdict.csv"]


def test_an_edited_notebook_and_those_that_need_it_go_on_and_fill_no_gap(clone, reproduce, capsys):
    edit(clone / "notebooks/01_solves.ipynb", "ratio = 0.5", "ratio = 0.6")
    assert reproduce("out") == 0
    said = capsys.readouterr().out
    assert "what differs is in results/" in said and "which found: the design is right" in said
    assert files(Path("out/figures")).keys() == {"README.md", "cost.csv"}
    assert json.loads(Path("out/results/design.parameters.json").read_text()) == {"ratio": 0.6}


def test_accept_replaces_results_and_seals_the_parameters_but_only_in_a_clone(clone, reproduce, capsys):
    edit(clone / "notebooks/01_solves.ipynb", "ratio = 0.5", "ratio = 0.6")
    assert reproduce("out", "--accept") == 1 and "a clone's own folder" in capsys.readouterr().err
    assert reproduce("clone", "--accept", "--only", "1") == 0
    assert files(clone / "figures")["design.csv"] == b"ratio,design\n0.6,a\n"
    assert seals.maker("design", clone)[1]["parameters"] == {"ratio": 0.6}


@pytest.mark.parametrize("damaged", [False, True])
def test_an_edited_notebook_is_never_overwritten(clone, reproduce, capsys, damaged):
    assert reproduce("out") == 0
    mine = Path("out/notebooks/01_solves.ipynb")
    edited = "not JSON" if damaged else mine.read_text().replace("ratio = 0.5", "ratio = 'mine'")
    mine.write_text(edited)
    assert reproduce("out") == 0
    assert mine.read_text() == edited
    assert "your edited copy is kept" in capsys.readouterr().out


def test_an_untouched_notebook_and_its_results_follow_a_new_release(clone, reproduce):
    reproduce("out")
    edit(clone / "notebooks/01_solves.ipynb", "[28]", "[27]")
    assert reproduce("clone", "--accept") == reproduce("out") == 0
    assert "[27]" in Path("out/notebooks/01_solves.ipynb").read_text()
    assert files(Path("out/figures")) == files(clone / "figures")


def test_a_missing_or_damaged_notebook_is_named(clone, reproduce, capsys):
    assert reproduce("out", "--only", "7") == 1
    assert "no notebook 07" in capsys.readouterr().err
    (clone / "notebooks/10_judges.ipynb").write_text("<<<<<<<")
    assert reproduce("out") == 1
    assert "10_judges.ipynb is not a notebook that can be read" in capsys.readouterr().err


def test_a_full_disk_names_the_file_and_keeps_the_old_one(clone, reproduce, monkeypatch, capsys):
    (clone / "figures/cost.csv").write_text("old")
    write_bytes = Path.write_bytes

    def full(path, content):
        if path.parent.name == "figures":
            raise OSError(errno.ENOSPC, "No space left on device")
        write_bytes(path, content)

    monkeypatch.setattr(Path, "write_bytes", full)
    before = files(clone / "figures")
    assert reproduce("clone") == 1
    [line] = capsys.readouterr().err.splitlines()
    assert "No space left" in line and "cost.csv" in line and files(clone / "figures") == before


def test_a_console_that_lacks_a_character_gets_an_escape(clone, reproduce, monkeypatch):
    monkeypatch.setattr(sys, "stdout", console := io.TextIOWrapper(io.BytesIO(), "cp1252", write_through=True))
    assert reproduce("λ") == 0
    assert rb"\u03bb" in console.buffer.getvalue()


def test_a_readers_notebooks_are_no_part_of_the_study(tmp_path):
    for name in "06_blocking", "06_blocking-Copy1", "06_blocking copy", "06_a_try", "21_my_idea":
        shutil.copy(resources.NOTEBOOKS / "06_blocking.ipynb", tmp_path / f"{name}.ipynb")
    assert resources.numbered_notebooks(tmp_path) == [tmp_path / "06_blocking.ipynb"]


def test_the_schedule_runs_the_long_and_the_needed_first_and_waits_for_needs(monkeypatch):
    monkeypatch.setattr(schedule, "SECONDS", {"05": 5, "06": 40, "09": 60, "11": 50, "04": 1})
    assert schedule.choose(["05", "06", "11"], [], {}) == "11"
    assert schedule.choose(["05", "09", "11"], [], {"09": ["05"]}) == "05"
    assert schedule.choose(["04", "11"], ["06"], {}) == "04"  # so that only one kernel compiles the simulator
    assert schedule.choose(["09"], ["06"], {"09": ["06"]}) is None
    assert schedule.choose(["09"], ["11"], {"09": ["06", "09", "11"]}) == "09"  # none of them can be waited for


@pytest.mark.parametrize(("flag", "shown"), [("--help", "04  Experiment II"), ("--version", "partial-protection 1.")])
def test_help_and_version_load_no_heavy_package(flag, shown):
    program = f"from partial_protection import cli; cli.main([{flag!r}])"
    done = subprocess.run([sys.executable, "-X", "importtime", "-c", program], capture_output=True, text=True)
    assert shown in done.stdout
    assert [name for name in ("numpy", "pandas", "numba", "pyomo", "nbformat") if name in done.stderr] == []


# The rest runs in kernels.


def test_two_notebooks_are_accepted_at_once_and_each_seal_has_its_own_results(reproduce):
    for number, own, other in (1, "a", "b"), (2, "b", "a"):
        save = f"""import os, pathlib, time; from partial_protection._study import seals
from partial_protection._study import staging
staging.stage(seals.Result({own!r}, {{"{own}.csv": b""}}, "", {{}}), pathlib.Path(os.environ[staging.STAGE]))"""
        meet = f"""open({own!r}, "w").close(); late = time.time() + 120
while not os.path.exists({other!r}): assert time.time() < late; time.sleep(0.05)"""
        write_notebook(Path(f"clone/notebooks/0{number}_x.ipynb"), save, meet, f"print({number})")
    assert reproduce("clone", "--accept") == 0
    paths = resources.numbered_notebooks(resources.NOTEBOOKS)
    assert [list(seal["files"]) for _, seal in seals.stored(paths)] == [["a.csv"], ["b.csv"]]
    assert [nbformat.read(path, 4).cells[-1].outputs[0].text for path in paths] == ["1\n", "2\n"]


def test_a_failure_shows_its_traceback_and_stops_the_other_notebook(reproduce, capsys):
    write_notebook(Path("clone/notebooks/01_a.ipynb"), "import time; time.sleep(3600)")
    write_notebook(Path("clone/notebooks/02_b.ipynb"), "1 / 0")
    assert reproduce("out") == 1
    assert re.search(r"02_b.ipynb.*1 / 0.*ZeroDivisionError", capsys.readouterr().err, re.DOTALL)


def test_a_missing_input_is_one_line(reproduce, capsys):
    write_notebook(
        Path("clone/notebooks/01_a.ipynb"), "import partial_protection as pp; raise pp.InputError('Run 00.')"
    )
    assert reproduce("out") == 1
    assert capsys.readouterr().err == "partial-protection: 01_a.ipynb: Run 00.\n"


def test_a_failed_finding_and_a_full_disk_in_a_kernel_need_no_traceback():
    def one_line(name, message):
        return kernels._one_line(kernels.CellExecutionError("", name, message))

    with pytest.raises(AssertionError) as failed:
        study.confirm(False, "it holds")
    assert one_line("AssertionError", str(failed.value)) and not one_line("AssertionError", "")
    assert one_line("OSError", str(OSError(errno.ENOSPC, "No space left on device", "table_1.csv")))


def test_a_kernel_that_dies_as_it_starts_is_reported_with_its_cause(reproduce, tmp_path, monkeypatch, capfd):
    write_notebook(Path("clone/notebooks/01_a.ipynb"), "1")
    Path("ipykernel_launcher.py").write_text("raise ImportError('No module named zmq')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert reproduce("out") == 1
    cause, advice = capfd.readouterr().err.splitlines()
    assert "did not start" in cause and "No module named zmq" in cause and "-m ipykernel_launcher" in advice


@pytest.mark.skipif(os.name != "posix", reason="sends SIGINT")
def test_ctrl_c_is_one_line_and_leaves_no_kernel(tmp_path):
    source = "import os, time; open('pid', 'w').write(str(os.getpid())); time.sleep(600)"
    write_notebook(tmp_path / "01_a.ipynb", source)
    program = (
        "import pathlib, signal; from partial_protection import cli, resources; resources.NOTEBOOKS = pathlib.Path();"
        "signal.signal(signal.SIGINT, signal.default_int_handler); exit(cli.main(['reproduce', '--out', 'out']))"
    )
    pid = tmp_path / "out/notebooks/pid"
    with subprocess.Popen([sys.executable, "-c", program], cwd=tmp_path, stderr=subprocess.PIPE, text=True) as process:
        while process.poll() is None and not (pid.exists() and pid.read_text()):
            time.sleep(0.05)
        process.send_signal(signal.SIGINT)
        [line] = process.stderr.readlines()
    assert process.returncode == 130 and "interrupted" in line
    with pytest.raises(ProcessLookupError):
        os.kill(int(pid.read_text()), 0)
