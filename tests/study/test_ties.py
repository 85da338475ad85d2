"""Another tied optimum neither fails a notebook nor replaces a stored file."""

import runpy
import shutil
from pathlib import Path

import highspy
import matplotlib.pyplot as plt
import nbformat

from partial_protection import resources, study

from .test_experiments import files

NOTEBOOK = resources.NOTEBOOKS / "13_fibre_cuts.ipynb"
SOLVING = "## Cut every link in turn", "## Availability"


def solving_cells():
    """The notebook's opening, and the sections on its design. Its simulations have no ties."""
    wanted = True
    for cell in nbformat.read(NOTEBOOK, 4).cells:
        if cell.cell_type == "markdown" and (
            headings := [line for line in cell.source.split("\n") if line[:3] == "## "]
        ):
            wanted = headings[-1] in SOLVING
        elif cell.cell_type == "code" and wanted and "moving[" not in cell.source:
            yield cell.source


def test_the_findings_on_a_design_hold_under_another_seed_of_the_solver(tmp_path, monkeypatch):
    monkeypatch.setattr(highspy.Highs, "run", highspy.Highs.run)  # so that it is restored
    monkeypatch.setenv("HIGHS_SEED", "1")
    runpy.run_path(str(Path(__file__).parent / "other_optimum/sitecustomize.py"))

    (tmp_path / "notebooks").mkdir()
    shutil.copy(NOTEBOOK, tmp_path / "notebooks")
    stored = files(shutil.copytree(resources.NOTEBOOKS.parent / "figures", tmp_path / "figures"))
    monkeypatch.setattr(study, "FIGURES", tmp_path / "figures")
    monkeypatch.setattr(study, "EXPERIMENTS", tmp_path / "results")
    monkeypatch.setattr(study, "setup", lambda: None)  # its settings would outlast the test
    monkeypatch.setattr(plt, "show", plt.close)

    exec("\n".join(solving_cells()), {})  # a finding that fails raises
    assert files(tmp_path / "figures") == stored
    assert files(tmp_path / "results")["fibre_cuts.csv"] != stored["fibre_cuts.csv"]  # so it was another optimum
