"""nbval can fail: break a copy of the library, and a notebook's results must notice."""

import functools
import os
import shutil
import subprocess
import sys

import pytest

from partial_protection.resources import NOTEBOOKS

pytestmark = pytest.mark.mutation

# No notebook displays these lines, so only a result can give them away.
MUTATIONS = {
    "the core's capacity": ("core/models.py", "len(network), W, C,", "len(network), W, 2 * C,", "03_experiment_1"),
    "the core's backups": ("core/occupancy.py", "-= sign * reserved", "-= 0", "05_algorithm_1"),
    "a constraint": ("static/tight_model.py", ">= sum(counts) - 1", ">= sum(counts)", "03_experiment_1"),
    "the compiled backup rule": ("dynamic/_engine/algorithm.py", "min(e, bandwidth)", "minimum", "05_algorithm_1"),
}


@pytest.fixture(scope="module")
def copy(tmp_path_factory):
    root = tmp_path_factory.mktemp("mutated")
    for folder in "lib", "data", "notebooks":
        shutil.copytree(NOTEBOOKS.parent / folder, root / folder)
    shutil.copy(NOTEBOOKS.parent / "conftest.py", root)
    return root


def nbval(root, notebook):
    command = [sys.executable, "-m", "pytest", "-x", "--nbval", "--nbval-current-env", f"notebooks/{notebook}.ipynb"]
    environment = os.environ | {"PYTHONPATH": str(root / "lib")}
    return subprocess.run(command, cwd=root, env=environment, capture_output=True, text=True)


unbroken = functools.cache(nbval)


@pytest.mark.parametrize(("module", "old", "new", "notebook"), MUTATIONS.values(), ids=MUTATIONS)
def test_nbval_notices(copy, module, old, new, notebook):
    assert unbroken(copy, notebook).returncode == pytest.ExitCode.OK, unbroken(copy, notebook).stdout
    source = copy / "lib/partial_protection" / module
    text = source.read_text()
    assert text.count(old) == 1
    source.write_text(text.replace(old, new))
    broken = nbval(copy, notebook)
    source.write_text(text)
    assert broken.returncode == pytest.ExitCode.TESTS_FAILED
    assert "1 failed, " in broken.stdout  # and some passed, so the library still imports
