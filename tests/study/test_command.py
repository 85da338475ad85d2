"""`partial-protection reproduce`, and the ways to install it."""

import os
import shutil
import signal
import subprocess
import sys
import time
import tomllib
from itertools import chain

import nbformat
import pandas as pd
import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from partial_protection import cli, resources, seals
from partial_protection.resources import NOTEBOOKS

ROOT = NOTEBOOKS.parent


def write(path, *sources, **metadata):
    cells = list(map(nbformat.v4.new_code_cell, sources))
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=metadata), path)


@pytest.fixture
def course(tmp_path, monkeypatch):
    """A course of one quick notebook, and a function that runs it into a folder."""
    (tmp_path / "course").mkdir()
    monkeypatch.setattr(resources, "NOTEBOOKS", tmp_path / "course")
    write(tmp_path / "course/01_a.ipynb", "print(1)")
    return lambda *options: cli.main(["reproduce", "--out", str(tmp_path / "out"), *options])


@pytest.mark.parametrize("damaged", [False, True])
def test_an_edited_notebook_is_never_overwritten(course, tmp_path, capsys, damaged):
    assert course() == 0
    mine = tmp_path / "out/notebooks/01_a.ipynb"
    edited = "not JSON" if damaged else mine.read_text().replace("print(1)", "print('mine')")
    mine.write_text(edited)
    assert course() == 0
    assert mine.read_text() == edited
    assert "your edited copy is kept" in capsys.readouterr().out


def test_an_untouched_notebook_follows_a_new_release(course, tmp_path):
    course()
    write(tmp_path / "course/01_a.ipynb", "print(2)")
    course()
    outputs = nbformat.read(tmp_path / "out/notebooks/01_a.ipynb", 4).cells[0].outputs
    assert [output.text for output in outputs] == ["2\n"]


def test_failures_are_reported(course, tmp_path, capsys):
    assert course("--only", "7") == 1
    assert "no notebook 07" in capsys.readouterr().err
    write(tmp_path / "course/01_a.ipynb", "1 / 0")
    assert course() == 1
    assert "ZeroDivisionError" in capsys.readouterr().err


def test_the_verdicts_wait_for_the_earlier_notebooks(course, tmp_path):
    write(tmp_path / "course/01_a.ipynb", "import time; time.sleep(2); open('done', 'w').close()")
    write(tmp_path / "course/10_b.ipynb", "open('done').close()", needs=["01"])
    assert course("--only", "1", "10") == 0


def test_two_notebooks_are_accepted_at_once_and_each_seal_has_its_own_results(tmp_path, monkeypatch):
    (tmp_path / "notebooks").mkdir()
    monkeypatch.setattr(resources, "NOTEBOOKS", tmp_path / "notebooks")
    for number, own, other in (1, "a", "b"), (2, "b", "a"):
        save = (
            f"import pandas; from partial_protection import study; study.save_numbers({own!r}, pandas.DataFrame([1]))"
        )
        meet = f"""import os, time; open({own!r}, "w").close(); late = time.time() + 120
while not os.path.exists({other!r}): assert time.time() < late; time.sleep(0.05)"""
        write(tmp_path / f"notebooks/0{number}_x.ipynb", save, meet)
    assert cli.main(["reproduce", "--out", str(tmp_path), "--accept"]) == 0
    sealed = seals.stored(sorted(tmp_path.glob("notebooks/*.ipynb")))
    assert [list(seal["files"]) for _, seal in sealed] == [["a.csv"], ["b.csv"]]


def test_a_failure_stops_the_other_notebook(course, tmp_path, capsys):
    write(tmp_path / "course/01_a.ipynb", "import time; time.sleep(3600)")
    write(tmp_path / "course/02_b.ipynb", "1 / 0")
    assert course() == 1
    assert "02_b.ipynb" in capsys.readouterr().err


def test_a_missing_input_is_one_line(course, tmp_path, capsys):
    write(tmp_path / "course/01_a.ipynb", "import partial_protection as pp; raise pp.InputError('Run notebook 00.')")
    assert course() == 1
    assert capsys.readouterr().err == "partial-protection: 01_a.ipynb: Run notebook 00.\n"


def test_pictures_are_kept_whatever_the_backend(course, tmp_path, monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "Agg")
    write(tmp_path / "course/01_a.ipynb", "import matplotlib.pyplot as plt; plt.plot([1]); plt.show()")
    assert course() == 0
    assert "image/png" in nbformat.read(tmp_path / "out/notebooks/01_a.ipynb", 4).cells[0].outputs[0].data


@pytest.mark.skipif(os.name != "posix", reason="sends SIGINT")
def test_ctrl_c_is_one_line_and_leaves_no_kernel(tmp_path):
    write(tmp_path / "01_a.ipynb", "import os, time; open('pid', 'w').write(str(os.getpid())); time.sleep(600)")
    program = (
        "import pathlib, signal; from partial_protection import cli, resources;"
        "resources.NOTEBOOKS = pathlib.Path();"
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


@pytest.mark.parametrize(("flag", "shown"), [("--help", "04  Experiment II"), ("--version", "partial-protection 1.")])
def test_help_and_version_load_no_heavy_package(flag, shown):
    program = f"from partial_protection import cli; cli.main([{flag!r}])"
    done = subprocess.run([sys.executable, "-X", "importtime", "-c", program], capture_output=True, text=True)
    assert shown in done.stdout
    assert [name for name in ("numpy", "pandas", "numba", "pyomo", "nbformat") if name in done.stderr] == []


def pip(*arguments):
    command = [sys.executable, "-m", "pip", *map(str, arguments), "-q", "--no-index", "--no-build-isolation"]
    subprocess.run(command, check=True, cwd=ROOT)


@pytest.mark.parametrize("route", ["wheel", "sdist", "git"])
def test_an_installed_copy_reproduces_and_typesets_outside_the_checkout(route, tmp_path):
    if route == "wheel":
        pip("wheel", "--no-deps", "--wheel-dir", tmp_path, ROOT)
        source = next(tmp_path.glob("*.whl"))
    elif route == "sdist":
        subprocess.run(
            [sys.executable, "-m", "hatchling", "build", "-t", "sdist", "-d", tmp_path], check=True, cwd=ROOT
        )
        source = next(tmp_path.glob("*.tar.gz"))
    elif (ROOT / ".git").exists():
        source = f"git+{ROOT.as_uri()}"
    else:
        pytest.skip("not a git checkout")
    pip("install", "--no-deps", "--target", tmp_path / "installed", source)

    def run(*arguments):
        command = [tmp_path / "installed/bin/partial-protection", *arguments]
        subprocess.run(command, check=True, cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(tmp_path / "installed")})

    def reproduce():
        run("reproduce", "--out", "study", "--only", "2")
        return {file.name: file.read_bytes() for file in (tmp_path / "study/figures").iterdir()}

    shutil.copytree(ROOT / "figures", tmp_path / "full/figures", ignore=shutil.ignore_patterns("article.pdf"))
    run("article", "--out", "full")
    assert (tmp_path / "full/figures/article.pdf").read_bytes().startswith(b"%PDF")
    if route == "sdist":  # pip makes a wheel of it
        return

    demands = tmp_path / "installed/partial_protection/bundled/data/table_1.csv"
    pd.read_csv(demands).assign(source=1, target=2).to_csv(demands, index=False)
    figures = reproduce()
    assert figures["table_1.csv"] != (ROOT / "figures/table_1.csv").read_bytes()  # so the installed data was read
    assert {"networks.png", "networks.pdf", "table_4.tex"} < figures.keys()
    assert (tmp_path / "study/notebooks/02_networks_and_traffic.ipynb").exists()
    if route == "wheel":
        assert reproduce() == figures


def test_the_conda_environment_is_python_pip_and_this_project():
    *packages, from_pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    assert packages == ["python=3.11", "pip"]
    *options, project = from_pip["pip"]
    assert options == ["--only-binary=:all:", "-c constraints.txt"]
    pip("install", "--dry-run", *project.split())


def test_dependencies_are_ranges_and_the_constraints_pin_each_inside_its_range():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    lines = [line.split("==") for line in (ROOT / "constraints.txt").read_text().splitlines()[1:]]
    pinned = {canonicalize_name(name): version for name, version in lines}
    assert not any("==" in line for line in project["dependencies"])
    for needed in map(Requirement, chain(project["dependencies"], *project["optional-dependencies"].values())):
        assert needed.name == project["name"] or pinned[canonicalize_name(needed.name)] in needed.specifier


@pytest.mark.skipif(not shutil.which("make"), reason="needs make")
def test_make_names_too_old_a_python_in_one_line(tmp_path):
    for name in "Makefile", "pyproject.toml", "constraints.txt":
        shutil.copy(ROOT / name, tmp_path)
    (tmp_path / "old").write_text('#!/bin/sh\n[ "$1" = --version ] && echo Python 3.9.1\n')
    (tmp_path / "old").chmod(0o755)
    done = subprocess.run(["make", "-s", "PYTHON=./old"], cwd=tmp_path, capture_output=True, text=True)
    [line] = done.stderr.splitlines()
    assert done.returncode and "3.11 or newer is needed, not Python 3.9.1" in line
