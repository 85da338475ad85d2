"""Changing a notebook, or running it from anywhere, must be safe."""

import io
import shutil
import subprocess
import sys

import nbformat
import pandas as pd
import pytest
from matplotlib.figure import Figure
from nbclient import NotebookClient

import partial_protection as pp
from partial_protection import cli, progress, resources, seals, study
from partial_protection._study import showing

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
    path.parent.mkdir(parents=True, exist_ok=True)
    cells = list(map(nbformat.v4.new_code_cell, sources))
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


def test_a_tied_optimum_that_reproduce_stored_here_is_no_experiment(stored, tmp_path, capsys):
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
    monkeypatch.setenv(seals.STAGE, str(tmp_path / "stage"))
    study.save_figure("both", picture(), NUMBERS, caption="A picture and a table")
    study.save_table("both", NUMBERS)
    [both] = seals.staged(tmp_path / "stage")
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


# The rest runs in kernels.

CELLS = [
    "import os; ratio = float(os.environ.get('RATIO', 0.5))",
    "import pandas as pd; from partial_protection import study; study.setup()",
    """study.save_table("table_9", pd.DataFrame({"ratio": [ratio]}), caption="The ratio")
study.confirm(ratio == 0.5, "the ratio is a half")""",
    "print('The end')",
]
DIFFERS = "differs from the stored study, which found: the ratio is a half."


def printed(notebook):
    return "".join(output.text for cell in notebook.cells for output in cell.outputs)


@pytest.fixture(scope="module")
def accepted(tmp_path_factory):
    path = write_notebook(tmp_path_factory.mktemp("accepted") / "notebooks/01_a.ipynb", *CELLS)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(resources, "NOTEBOOKS", path.parent)
        assert cli.main(["reproduce", "--out", str(path.parents[1]), "--accept"]) == 0
    assert files(path.parents[1] / "figures")["table_9.csv"] == b"ratio\n0.5\n"
    return path.parents[1]


@pytest.fixture
def clone(accepted, tmp_path, monkeypatch):
    folder = shutil.copytree(accepted, tmp_path / "clone")
    monkeypatch.setattr(resources, "NOTEBOOKS", folder / "notebooks")
    return folder


def test_a_reader_who_changes_a_value_before_setup_goes_on_and_replaces_nothing(clone, accepted, tmp_path):
    notebook = nbformat.read(clone / "notebooks/01_a.ipynb", 4)
    notebook.cells[0].source = "ratio = 0.6"
    said = printed(NotebookClient(notebook).execute(cwd=clone))  # editors start in the project's root
    assert "table_9 goes to results/" in said and DIFFERS in said and said.endswith("The end\n")
    assert files(clone / "figures") == files(accepted / "figures")
    assert files(clone / "results")["table_9.csv"] == b"ratio\n0.6\n"
    assert list(tmp_path.iterdir()) == [clone]


def test_reproduce_keeps_an_edited_notebooks_results_from_the_studys_names(clone, tmp_path, capsys):
    path = clone / "notebooks/01_a.ipynb"
    path.write_text(path.read_text().replace("'RATIO', 0.5", "'RATIO', 0.6"))
    assert cli.main(["reproduce", "--out", str(tmp_path / "out")]) == 0
    assert "what differs is in results/" in capsys.readouterr().out
    assert list(files(tmp_path / "out/figures")) == ["README.md"]
    assert files(tmp_path / "out/results")["table_9.csv"] == b"ratio\n0.6\n"


def test_a_failed_confirm_fails_reproduce_which_then_replaces_nothing(clone, accepted, monkeypatch, capsys):
    monkeypatch.setenv("RATIO", "0.6")
    assert cli.main(["reproduce", "--out", str(clone)]) == 1
    [line] = capsys.readouterr().err.splitlines()
    assert DIFFERS in line
    assert files(clone / "figures") == files(accepted / "figures")
    assert files(clone / "results")["table_9.csv"] == b"ratio\n0.6\n"


@pytest.mark.parametrize(("ratio", "status"), [("0.5", pytest.ExitCode.OK), ("0.6", pytest.ExitCode.TESTS_FAILED)])
def test_a_failed_confirm_fails_nbval_which_writes_nothing(clone, monkeypatch, ratio, status):
    monkeypatch.setenv("RATIO", ratio)
    shutil.copy(ROOT / "conftest.py", clone)
    shutil.rmtree(clone / "figures")
    command = [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env", "notebooks"]
    done = subprocess.run(command, cwd=clone, capture_output=True, text=True)
    assert done.returncode == status and ("AssertionError" in done.stdout) == bool(status)
    assert not (clone / "figures").exists() and not (clone / "results").exists()


BAR = """from partial_protection.progress import progress_bar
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
