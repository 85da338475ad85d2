"""Changing a notebook, or running it from anywhere, must be safe."""

import io
import json
import shutil
import subprocess
import sys
from types import SimpleNamespace

import nbformat
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from nbclient import NotebookClient

import partial_protection as pp
from partial_protection import resources, study
from partial_protection._study import parameters, seals, showing, staging
from partial_protection._support import progress

ROOT = resources.NOTEBOOKS.parent
NUMBERS = pd.DataFrame({"ratio": [0.5]})
OTHER_NUMBERS = pd.DataFrame({"ratio": [0.6]})


def files(folder):
    return {file.name: file.read_bytes() for file in folder.glob("*")}


def picture(title="Stored"):
    figure = Figure(figsize=(1, 1))
    figure.suptitle(title)
    return figure


def save_the_studys():
    study.save_figure("curve", picture(), NUMBERS)
    study.save_table("grid", NUMBERS)


def write_notebook(path, *sources, **metadata):
    """A notebook of code cells, the first of which holds its parameters."""
    path.parent.mkdir(parents=True, exist_ok=True)
    cells = list(map(nbformat.v4.new_code_cell, sources))
    for cell in cells[:1]:
        cell.metadata.tags = ["parameters"]
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=metadata), path)
    return path


@pytest.fixture
def stored(tmp_path, monkeypatch):
    """Works in a study of one figure and one table, whose files it returns."""
    monkeypatch.setattr(study, "FIGURES", tmp_path / "figures")
    monkeypatch.setattr(study, "EXPERIMENTS", tmp_path / "results")
    save_the_studys()  # the folder is no study yet, so it is not guarded
    found = files(tmp_path / "figures")
    result = seals.Result("all", found, "", {"ratio": 0.5, "seeds": [1, 2]})
    study._saved.clear()
    write_notebook(tmp_path / "notebooks/01_a.ipynb", seal=seals.seal(nbformat.v4.new_notebook(), [result]))
    return found


EXPERIMENTS = {
    "other numbers": lambda: study.save_figure("curve", picture(), OTHER_NUMBERS),
    "another table": lambda: study.save_table("grid", OTHER_NUMBERS),
    "another picture of the same numbers": lambda: study.save_figure("curve", picture("Mine"), NUMBERS),
    "other numbers without their picture": lambda: study.save_numbers("curve", OTHER_NUMBERS),
    "a table under a figure's name": lambda: study.save_table("curve", NUMBERS),
    "a figure under a table's name": lambda: study.save_figure("grid", picture(), NUMBERS),
    "a new name": lambda: study.save_table("mine", NUMBERS),
    "the article's name": lambda: study.save_figure("article", picture(), NUMBERS),
    "another spelling of a name": lambda: study.save_table("./grid", OTHER_NUMBERS),
}


@pytest.mark.parametrize("deleted", ["none", "*.csv", "*.png", "*"])
@pytest.mark.parametrize("experiment", EXPERIMENTS)
def test_an_experiment_goes_to_results_whatever_was_deleted(stored, tmp_path, capsys, experiment, deleted):
    for file in (tmp_path / "figures").glob(deleted):
        file.unlink()
    before = files(tmp_path / "figures")
    EXPERIMENTS[experiment]()
    assert files(tmp_path / "figures") == before
    assert any(name.endswith(".csv") for name in files(tmp_path / "results"))
    [line] = capsys.readouterr().out.splitlines()
    assert "goes to results/" in line


@pytest.mark.parametrize("harm", [lambda file: file.unlink(), lambda file: file.write_text("damaged")])
@pytest.mark.parametrize("pattern", ["*.csv", "*.png", "*.pdf", "*.tex", "*"])
def test_the_studys_own_result_is_restored_in_silence(stored, tmp_path, capsys, harm, pattern):
    for file in list((tmp_path / "figures").glob(pattern)):
        harm(file)
    save_the_studys()
    assert files(tmp_path / "figures") == stored
    assert capsys.readouterr().out == "" and not (tmp_path / "results").exists()


def test_another_renderer_restores_a_picture_of_the_right_numbers_but_replaces_none(stored, tmp_path, monkeypatch):
    monkeypatch.setattr(seals, "renderer", lambda: "another")
    study.save_figure("curve", picture("Other fonts"), NUMBERS)
    assert files(tmp_path / "figures") == stored
    (tmp_path / "figures/curve.png").unlink()
    study.save_figure("curve", picture(), OTHER_NUMBERS)
    study.save_figure("grid", picture(), NUMBERS)
    assert files(tmp_path / "figures").keys() == stored.keys() - {"curve.png"}
    study.save_figure("curve", picture("Other fonts"), NUMBERS)
    assert files(tmp_path / "figures") == stored | {"curve.png": files(tmp_path / "results")["curve.png"]}


def test_a_tied_optimum_that_reproduce_left_in_a_new_folder_is_no_experiment(stored, tmp_path, capsys):
    pp.export_table(OTHER_NUMBERS, tmp_path / "figures/grid.csv")
    study.save_numbers("grid", OTHER_NUMBERS)
    assert capsys.readouterr().out == ""


def test_a_seal_of_the_last_release_admits_nothing_new(stored, tmp_path):
    write_notebook(tmp_path / "notebooks/01_a.ipynb", seal={"cells": "8a826b15", "results": "curve grid"})
    study.save_table("grid", OTHER_NUMBERS)
    assert files(tmp_path / "figures") == stored and "grid.csv" in files(tmp_path / "results")


def test_an_assigned_folder_takes_everything_unless_it_is_the_studys(stored, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path / "notebooks")
    for folder in "thesis/figures", "../figures":
        monkeypatch.setattr(study, "FIGURES", folder)
        study.save_numbers("grid", OTHER_NUMBERS)
    assert files(tmp_path / "notebooks/thesis/figures") == {"grid.csv": b"ratio\n0.6\n"}
    assert files(tmp_path / "figures") == stored


def test_a_name_cannot_lead_out_of_the_folder(stored, tmp_path):
    for name in "../figures/grid", str(tmp_path / "figures/grid"):
        with pytest.raises(pp.InputError, match="leads out of the folder"):
            study.save_numbers(name, OTHER_NUMBERS)


def test_the_stored_study_cannot_give_two_results_one_name(stored, tmp_path, monkeypatch):
    monkeypatch.setenv(staging.STAGE, str(tmp_path / "stage"))
    study.save_figure("both", picture(), NUMBERS, caption="A picture and a table")
    study.save_table("both", NUMBERS)
    [both] = staging.staged(tmp_path / "stage")
    assert both.caption == "A picture and a table" and len(both.files) == 4
    with pytest.raises(pp.InputError, match="Two different results are saved as both"):
        study.save_numbers("both", OTHER_NUMBERS)


@pytest.mark.parametrize("installed", [False, True])
@pytest.mark.parametrize(
    ("start", "found"),
    [
        ("study", "study"),
        ("study/notebooks", "study"),
        ("study/docs/deep", "study"),
        ("study/course/notebooks", "study/course"),
        ("study/course", "study/course"),
        ("out/notebooks", "out"),  # while `reproduce` runs its first notebook
        ("grading/autograded/ada/routing", None),
        ("unrelated", None),
        ("unrelated/notebooks", None),
    ],
)
def test_the_studys_folder_is_found_from_anywhere(tmp_path, monkeypatch, start, found, installed):
    for folder in "study/notebooks", "study/course/notebooks", "grading/autograded/ada/routing":
        write_notebook(tmp_path / folder / "01_a.ipynb", seal={})
    write_notebook(tmp_path / "unrelated/notebooks/01_mine.ipynb")
    for folder in "out/figures", start:
        (tmp_path / folder).mkdir(parents=True, exist_ok=True)
    monkeypatch.chdir(tmp_path / start)
    monkeypatch.setattr(resources, "CLONE", None if installed else tmp_path / "clone")
    assert seals.study_folder() == tmp_path / (found or (start if installed else "clone"))


def test_a_result_is_read_from_this_kernel_or_else_this_run_or_else_figures(stored, tmp_path, monkeypatch):
    assert study.read_numbers("grid").equals(NUMBERS)
    seals.write({"grid.csv": b"ratio\n0.7\n"}, tmp_path / "made")
    monkeypatch.setenv(staging.MADE, str(tmp_path / "made"))
    assert study.read_numbers("grid").ratio[0] == 0.7
    study.save_table("grid", OTHER_NUMBERS)
    assert study.read_numbers("grid").equals(OTHER_NUMBERS)
    assert study.read_numbers("grid", stored=True).equals(NUMBERS)


def test_a_result_is_read_as_it_was_written(stored):
    floats = [float(f"{value:.10g}") for value in np.random.default_rng(1).lognormal(0, 20, 400)]
    table = pd.DataFrame({"=x": floats, "text": ["None", "NA", "=A1", None] * 100, "holds": True, "count": 3})
    study.save_numbers("mine", table)
    pd.testing.assert_frame_equal(study.read_numbers("mine").fillna(""), table.fillna(""), check_exact=True)


def test_a_missing_or_damaged_result_names_its_notebook(stored, tmp_path):
    (tmp_path / "figures/grid.csv").write_bytes(b"")
    (tmp_path / "figures/curve.csv").unlink()
    for name in "grid", "curve":
        with pytest.raises(pp.InputError, match=f"{name}.csv .* Run notebook 01"):
            study.read_numbers(name)


def test_a_result_that_was_made_with_other_values_is_refused(stored):
    study.read_numbers("grid", made_with={"ratio": np.float64(0.5), "seeds": range(1, 3)})
    for wanted, said in ({"ratio": 0.6}, "ratio = 0.5, not 0.6"), ({"load": 1}, "no record of load"):
        with pytest.raises(pp.InputError, match=f"{said}.*notebook 01"):
            study.read_numbers("grid", made_with=wanted)


def test_the_studys_results_can_be_read_while_saving_to_ones_own_folder(tmp_path):
    study.FIGURES = tmp_path
    assert len(study.read_numbers("table_1")) == 10


def test_parameters_that_differ_are_told_apart():
    weighted = nx.path_graph(3)
    weighted.edges[0, 1]["length"] = 2
    networks = [nx.path_graph(3), nx.path_graph([1, 0, 2]), weighted]
    many = [dict.fromkeys(range(30), value) for value in (1, 2)]
    values = [*networks, *many, NUMBERS, OTHER_NUMBERS, {"b": 3}, {"b": 32}, [1, 2], [2, 1], "1", 1, None, np.inf, min]
    texts = [json.dumps(parameters.plain(value), allow_nan=False) for value in values]
    assert len(set(texts)) == len(values)
    assert parameters.plain(nx.path_graph(3)) == json.loads(texts[0])


def test_a_typeset_table_is_the_tex_file(tmp_path):
    study.FIGURES = tmp_path
    study.save_table(
        "grid", NUMBERS, typeset=SimpleNamespace(latex=lambda: "as printed", _repr_html_=lambda: "<table>")
    )
    assert files(tmp_path) == {"grid.csv": b"ratio\n0.5\n", "grid.tex": b"as printed", "grid.html": b"<table>"}


# The rest runs in kernels.

CELLS = [
    "ratio = 0.6",
    "import pandas as pd; from partial_protection import study; study.setup()",
    """study.save_table("grid", pd.DataFrame({"ratio": [ratio]}))
study.confirm(ratio == 0.5, "the ratio is a half")""",
    "print('The end')",
]
DIFFERS = "differs from the stored study, which found: the ratio is a half."


def test_a_reader_who_changes_a_value_before_setup_goes_on_and_replaces_nothing(stored, tmp_path):
    notebook = nbformat.read(write_notebook(tmp_path / "notebooks/01_a-Copy1.ipynb", *CELLS), 4)
    NotebookClient(notebook).execute(cwd=tmp_path)  # editors start in the project's root
    said = "".join(output.text for cell in notebook.cells for output in cell.outputs)
    assert "grid goes to results/" in said and DIFFERS in said and said.endswith("The end\n")
    assert files(tmp_path / "figures") == stored
    results = files(tmp_path / "results")
    assert results["grid.csv"] == b"ratio\n0.6\n" and json.loads(results["grid.parameters.json"]) == {"ratio": 0.6}
    assert {path.name for path in tmp_path.iterdir()} == {"figures", "notebooks", "results"}


def test_a_failed_confirm_fails_nbval_which_writes_nothing(stored, tmp_path):
    shutil.copy(ROOT / "conftest.py", tmp_path)
    shutil.rmtree(tmp_path / "figures")
    write_notebook(tmp_path / "notebooks/02_b.ipynb", "ratio = 0.5", *CELLS[1:3], "study.confirm(False, 'it fails')")
    command = [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env", "notebooks/02_b.ipynb"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert "1 failed, 3 passed" in done.stdout and "AssertionError" in done.stdout
    assert not (tmp_path / "figures").exists() and not (tmp_path / "results").exists()


BAR = """from partial_protection._support.progress import progress_bar
progress_bar(True, total=7, delay=0).close()"""


def test_a_bar_shows_in_a_live_notebook_on_stdout_and_not_in_a_batch_run(monkeypatch):
    monkeypatch.delenv("TQDM_DISABLE", raising=False)
    client = NotebookClient(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(BAR) for _ in range(2)]))
    with client.setup_kernel():
        batch = client.execute_cell(client.nb.cells[0], 0)
        client.kc.allow_stdin = True  # as JupyterLab asks
        live = client.execute_cell(client.nb.cells[1], 1)
    assert batch.outputs == []
    assert {output.name for output in live.outputs} == {"stdout"} and "0/7" in live.outputs[0].text


@pytest.mark.parametrize(("terminal", "wanted"), [(True, True), (True, False), (False, True)])
def test_a_bar_shows_in_a_terminal_and_not_in_a_log(monkeypatch, terminal, wanted):
    monkeypatch.setattr(sys, "stderr", stream := io.StringIO())
    stream.isatty = lambda: terminal
    progress.progress_bar(wanted, total=7, delay=0, disable=False).close()
    assert ("0/7" in stream.getvalue()) == (terminal and wanted)


def test_a_table_is_shown_with_words_for_headings(monkeypatch):
    monkeypatch.setattr(showing, "display", (shown := []).append)
    study.show(pd.DataFrame({"node_name": ["a_b"], "primary_path": [(1, 2)], 0.5: [1]}).set_index("node_name"))
    assert shown[0].to_csv().splitlines() == ["node name,primary path,0.5", "a_b,1-2,1"]
