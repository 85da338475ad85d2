"""The stored notebooks, figures/ and its README agree with the seals."""

import re
import shutil
import symtable

import nbformat
import pytest

from partial_protection._study import parameters, seals
from partial_protection.cli.index import write_index
from partial_protection.resources import NOTEBOOKS, numbered_notebooks

FIGURES = NOTEBOOKS.parent / "figures"
PATHS = numbered_notebooks(NOTEBOOKS)
SEALS = dict(seals.stored(PATHS))
RESULTS = sorted({path.name for path in FIGURES.iterdir()} - {"article.pdf", "README.md"})


@pytest.mark.parametrize("path", PATHS, ids=lambda path: path.stem)
def test_a_notebook_is_sealed_with_its_code_its_files_and_their_captions(path):
    seal = SEALS[path]
    assert seal.get("code") == seals.code(nbformat.read(path, 4)), "Run reproduce with --accept."
    assert {file: seals.digest((FIGURES / file).read_bytes()) for file in seal["files"]} == seal["files"]
    assert [name for name, caption in seal["captions"].items() if not caption] == [], "Save it with caption=."


@pytest.mark.parametrize("path", PATHS, ids=lambda path: path.stem)
def test_a_notebook_waits_for_what_it_reads_and_assigns_its_parameters_once(path):
    """Their values are recorded when a result is saved, so a later cell must leave them alone."""
    notebook = nbformat.read(path, 4)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    code = "\n".join(cell.source for cell in cells if "parameters" not in cell.metadata.get("tags", []))
    assigned = {one.get_name() for one in symtable.symtable(code, path.name, "exec").get_symbols() if one.is_assigned()}
    assert assigned.isdisjoint(parameters.names(path))

    read = re.findall(r'read_numbers\(\s*"(\w+)"', code)
    makers = {other.name[:2] for other, seal in SEALS.items() if other != path and seal["captions"].keys() & read}
    needs = set(notebook.metadata.get("needs", []))
    assert makers <= needs and all(need < path.name[:2] for need in needs)


def test_each_stored_file_comes_from_one_notebook():
    sealed = [file for seal in SEALS.values() for file in seal["files"]]
    assert sorted(sealed + [file.replace(".png", ".pdf") for file in sealed if file.endswith(".png")]) == RESULTS


def test_the_index_is_current_and_complete_and_opens_with_the_papers_results(tmp_path):
    copy = shutil.copytree(FIGURES, tmp_path / "figures", ignore=shutil.ignore_patterns("README.md"))
    write_index(PATHS, copy)
    page = (copy / "README.md").read_text(encoding="utf-8")
    assert page == (FIGURES / "README.md").read_text(encoding="utf-8"), "Run reproduce."
    assert sorted(re.findall(r"\[(?:png|pdf|tex|csv)\]\((.+?)\)", page)) == [
        file for file in RESULTS if not file.endswith(".html")
    ]
    assert re.findall(r"^### Table (\d)\n\n<", page, re.MULTILINE) == list("123456")
    first = re.findall(r"^\| (\w+ \d) \|", page.split("\n## ")[1], re.MULTILINE)
    assert first == [f"Figure {n}" for n in range(1, 4)] + [f"Table {n}" for n in range(1, 7)]


def test_the_index_lists_only_what_is_there_and_a_caption_stays_text(tmp_path):
    captions = {"my table": "a | b\n<i>*c*</i>", "absent": "Not made here"}
    nbformat.write(nbformat.v4.new_notebook(metadata={"seal": {"captions": captions}}), tmp_path / "01_a.ipynb")
    (tmp_path / "my table.csv").touch()
    write_index([tmp_path / "01_a.ipynb"], tmp_path)
    page = (tmp_path / "README.md").read_text()
    assert page.endswith("|---|\n" r"| my table | a \| b \<i\>\*c\*\</i\> | [csv](my%20table.csv) |" "\n")
    assert "absent" not in page


def test_a_readers_own_readme_is_kept(tmp_path, capsys):
    (tmp_path / "README.md").write_text("Mine")
    write_index(PATHS, tmp_path)
    assert (tmp_path / "README.md").read_text() == "Mine" and "is kept" in capsys.readouterr().out
