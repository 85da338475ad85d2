"""The ways to install the study, and an installed copy on a reader's machine."""

import os
import shutil
import subprocess
import sys
import tomllib
from itertools import chain

import nbformat
import pandas as pd
import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from partial_protection import resources
from partial_protection.cli import article

from ..study.test_experiments import files

ROOT = resources.NOTEBOOKS.parent
BUNDLED = "data", "notebooks", "docs/article", "docs/course"


def pip(*arguments):
    command = [sys.executable, "-m", "pip", *map(str, arguments), "-q", "--no-index", "--no-build-isolation"]
    subprocess.run(command, check=True, cwd=ROOT)


def git(*arguments):
    if not (ROOT / ".git").exists():
        pytest.skip("not a git checkout")
    return subprocess.run(["git", *arguments], cwd=ROOT, check=True, capture_output=True, text=True).stdout.splitlines()


def install(source, folder):
    """The package's folder, once it is installed there."""
    pip("install", "--no-deps", "--no-compile", "--target", folder, source)
    return folder / "partial_protection"


def contents(package):
    found = (file for file in package.rglob("*") if file.is_file() and "__pycache__" not in file.parts)
    return {file.relative_to(package).as_posix(): file.read_bytes() for file in found}


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    pip("wheel", "--no-deps", "--wheel-dir", folder, ROOT)
    return next(folder.glob("*.whl"))


@pytest.fixture(scope="module")
def installed(wheel, tmp_path_factory):
    """The wheel's package, which no test changes."""
    return install(wheel, tmp_path_factory.mktemp("installed"))


def command(package, folder, *arguments, **variables):
    line, path = [package.parent / "bin/partial-protection", *arguments], {"PYTHONPATH": str(package.parent)}
    subprocess.run(line, check=True, cwd=folder, env=os.environ | path | variables)


def test_an_installed_copy_typesets_the_article(installed, tmp_path):
    shutil.copytree(ROOT / "figures", tmp_path / "figures", ignore=shutil.ignore_patterns("article.pdf"))
    command(installed, tmp_path, "article", "--out", ".")
    assert (tmp_path / "figures/article.pdf").read_bytes().startswith(b"%PDF")


def test_an_installed_copy_reproduces_and_a_readers_settings_and_data_stay_out_of_figures(installed, tmp_path):
    package = shutil.copytree(installed.parent, tmp_path / "installed") / installed.name
    command(package, tmp_path, "reproduce", "--out", "study", "--only", "2")
    figures = files(tmp_path / "study/figures")
    assert {"networks.png", "networks.pdf", "table_4.tex"} < figures.keys() and not (
        tmp_path / "study/results"
    ).exists()

    demands = package / "bundled/data/table_1.csv"
    pd.read_csv(demands).assign(source=1, target=2).to_csv(demands, index=False)
    (tmp_path / "study/notebooks/matplotlibrc").write_text("font.family: serif\nsavefig.bbox: tight")
    startup = tmp_path / "ipython/profile_default/startup/mine.py"
    startup.parent.mkdir(parents=True)
    startup.write_text("import matplotlib.figure; matplotlib.figure.Figure.savefig = None")
    settings = {"IPYTHONDIR": str(tmp_path / "ipython"), "PYTHONSTARTUP": str(startup), "MPLBACKEND": "Agg"}
    command(package, tmp_path, "reproduce", "--out", "study", "--only", "2", **settings)
    assert files(tmp_path / "study/figures") == figures
    results = files(tmp_path / "study/results")
    assert results["table_1.csv"] != figures["table_1.csv"]  # so the installed data was read
    assert "networks.png" not in results
    cells = nbformat.read(tmp_path / "study/notebooks/02_networks_and_traffic.ipynb", 4).cells
    assert any("image/png" in output.get("data", {}) for cell in cells for output in cell.get("outputs", []))


def test_the_sdist_installs_the_same_files_as_the_wheel(installed, tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "sdist", "-d", tmp_path], check=True, cwd=ROOT)
    from_sdist = install(next(tmp_path.glob("*.tar.gz")), tmp_path / "sdist")
    assert contents(from_sdist) == contents(installed)


def test_an_install_from_git_has_the_library_and_all_that_is_bundled(tmp_path):
    tracked = git("ls-tree", "-r", "--name-only", "HEAD", "lib", *BUNDLED)
    wanted = {file.partition("lib/partial_protection/")[2] or f"bundled/{file}" for file in tracked}
    assert contents(install(f"git+{ROOT.as_uri()}", tmp_path)).keys() == wanted


def test_every_notebook_in_the_repository_is_listed_as_the_studys():
    listed = [f"notebooks/{path.name}" for path in resources.numbered_notebooks(resources.NOTEBOOKS)]
    assert set(git("ls-files", "notebooks/*.ipynb")) <= set(listed), "Name it in resources.py."


def test_the_article_can_work_in_its_copy_of_a_read_only_install(tmp_path, monkeypatch):
    for name in "MANUSCRIPT", "DATA":
        folder = shutil.copytree(getattr(resources, name), tmp_path / name)
        monkeypatch.setattr(resources, name, folder)
        for path in [*folder.rglob("*"), folder]:
            path.chmod(0o555)
    copy = article.gather(ROOT, tmp_path / "copy").parent
    assert all(path.stat().st_mode & 0o200 for path in [copy, *copy.rglob("*")])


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


@pytest.fixture
def make(tmp_path, monkeypatch):
    """Runs make in a folder whose Python is the given shell script."""
    if not shutil.which("make"):
        pytest.skip("needs make")
    monkeypatch.delenv("MAKEFLAGS", raising=False)  # those of a make that runs the tests
    for name in "Makefile", "pyproject.toml", "constraints.txt":
        shutil.copy(ROOT / name, tmp_path)

    def run(python, script, *targets):
        (tmp_path / python).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / python).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / python).chmod(0o755)
        return subprocess.run(
            ["make", "-s", f"PYTHON=./{python}", *targets], cwd=tmp_path, capture_output=True, text=True
        )

    return run


def test_make_names_too_old_a_python_in_one_line(make):
    done = make("old", '[ "$1" = --version ] && echo Python 3.9.1')
    [line] = done.stderr.splitlines()
    assert done.returncode and "3.11 or newer is needed, not Python 3.9.1" in line


@pytest.mark.parametrize(("refused", "calls", "notices"), [("nothing", 2, 0), ("constraints.txt", 4, 1)])
def test_make_takes_only_wheels_and_says_once_if_they_are_not_the_pinned_ones(make, tmp_path, refused, calls, notices):
    script = f'echo "$*" >> calls; case "$*" in *{refused}*) exit 1;; esac'
    done = make(".venv/bin/python", script, ".venv/.base", ".venv/.with-test")
    assert done.returncode == 0 and done.stdout.count("stored outputs may then differ") == notices
    made = (tmp_path / "calls").read_text().splitlines()
    assert len(made) == calls and all("--only-binary :all:" in call for call in made)


def test_make_stops_with_advice_where_there_are_no_wheels(make, tmp_path):
    done = make(".venv/bin/python", "exit 1", ".venv/.base")
    assert done.returncode and "make PYTHON=" in done.stderr and not (tmp_path / ".venv/.base").exists()
