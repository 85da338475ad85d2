"""Notebooks 00 to 05 with other parameters, as a reader would change them."""

import matplotlib.pyplot as plt
import nbformat
import pandas as pd
import pytest

from partial_protection import study
from partial_protection.resources import NOTEBOOKS


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    def names_after(number, changes):
        [path] = NOTEBOOKS.glob(f"{number}_*.ipynb")
        names = {}
        for cell in nbformat.read(path, 4).cells:
            if "## Exercises" in cell.source:
                break
            if cell.cell_type == "code":
                exec(cell.source, names)
            if "parameters" in cell.metadata.get("tags", []):
                exec(changes, names)
        return names, capsys.readouterr().out

    monkeypatch.setattr(study, "FIGURES", tmp_path)
    monkeypatch.setattr(study, "setup", lambda: None)
    monkeypatch.setattr(study, "confirm", lambda holds, finding: None)  # the prose is about the stored parameters
    monkeypatch.setattr(plt, "show", lambda: plt.close("all"))
    monkeypatch.setattr(study, "save_figure", lambda *_, **__: None)
    return names_after


FEW = "demands = demands[:6]; "


@pytest.mark.parametrize(
    "change", ["design_ratios = [0.5]; loads = [190]", "design_ratios = []; traffic_ratios = [0.25]"]
)
def test_the_overview(run, change):
    names, printed = run("00", f"requests = 5000; {change}")
    assert "nan" not in printed
    assert set(names["blocking"].ratio) == set(names["traffic_ratios"])


@pytest.mark.parametrize(("change", "requests"), [("first = first[:3]", 3), ("first = pd.concat([second] * 2)", 100)])
def test_the_traffic_matrices(run, tmp_path, change, requests):
    run("02", change)
    assert f"The {requests} requests of Experiment I " in (tmp_path / "table_1.tex").read_text()


@pytest.mark.parametrize(
    ("change", "tables", "sentence"),
    [
        (FEW + "ratio = 0.25", [2, 3], "Ratio 0.25: "),
        (FEW + "ratio = 1; wavelengths = 3", [2, 3], "Wavelengths needed at ratio 1: 1"),
        ("wavelengths = 1", [3], "At ratio 1, with W = 1, there is no design."),
    ],
)
def test_experiment_1(run, tmp_path, change, tables, sentence):
    names, printed = run("03", change)
    assert sentence in printed
    assert "Table 2: 0 faults" in printed and "Table 3: 0 faults" in printed  # the printed ones stay sound
    assert sorted(file.stem for file in tmp_path.glob("table_*.tex")) == [f"table_{number}" for number in tables]
    assert len(pd.read_csv(tmp_path / "table_3.csv")) == len(names["demands"])


@pytest.mark.parametrize(
    ("change", "sentence"),
    [
        (FEW + "ratio = 0.25", "No bottleneck rules out full protection on 3 wavelengths."),
        ("demands = demands[:14]; ratio = 1; wavelengths = 1", "Ratio 1 on 1 wavelengths: "),
    ],
)
def test_experiment_2(run, tmp_path, change, sentence):
    names, printed = run("04", change)
    assert sentence in printed and "optimal, 0 faults" in printed
    assert "Paper" not in printed and "The paper" not in printed  # it has no value for these
    assert f"ratio {names['ratio']:g}: the {len(names['complete'])} of" in (tmp_path / "table_5.tex").read_text()


@pytest.mark.parametrize("change", ["wavelengths = 1", "ratio = 1; followed = 11", "reading = {'b': 32}; ratio = 0.25"])
def test_algorithm_1(run, change):
    names, printed = run("05", change)
    assert "The same decision for 11 of 11 requests" in printed
    assert len(names["compared"]) <= names["state"].rules.b
