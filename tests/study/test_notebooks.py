"""What nbval cannot see: that every cell has been run, and that the course keeps its shape."""

import ast
import re
from itertools import pairwise
from pathlib import Path

import nbformat
import pytest

from partial_protection._study import seals
from partial_protection.resources import NOTEBOOKS

ROOT = NOTEBOOKS.parent
PATHS = sorted(NOTEBOOKS.glob("*.ipynb"))
WORKSHOPS = PATHS[17:19]


@pytest.mark.parametrize("path", PATHS, ids=lambda path: path.stem)
def test_every_cell_is_run_and_compared(path):
    code = [cell for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    assert not any("nbval" in (cell.source + str(cell.metadata)).lower() for cell in code)
    assert not any(out.output_type == "error" or out.get("name") == "stderr" for cell in code for out in cell.outputs)


@pytest.mark.parametrize("path", PATHS, ids=lambda path: path.stem)
def test_a_notebook_is_a_lesson(path):
    cells = nbformat.read(path, 4).cells
    prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    assert re.match(r"# .+\n\n\*\*.+\?\*\*", prose)
    assert "ou will learn" in cells[0].source
    assert "## What we found" in prose


@pytest.mark.parametrize("path", PATHS, ids=lambda path: path.stem)
def test_each_exercise_has_an_answer_cell_a_folded_solution_and_a_check_that_explains(path):
    cells = [cell for cell in nbformat.read(path, 4).cells if set(cell.metadata.get("tags", [])) - {"parameters"}]
    shape = " ".join(cell.metadata.tags[0] for cell in cells) + " "
    assert re.fullmatch("(step check )*((words )?answer solution check ){2,4}", shape)
    for solution, check in pairwise(cells):
        if "solution" in solution.metadata.tags:
            assert solution.metadata.jupyter.source_hidden and "### BEGIN SOLUTION" in solution.source
            asserts = [node for node in ast.walk(ast.parse(check.source)) if isinstance(node, ast.Assert)]
            assert (asserts or path in WORKSHOPS) and all(node.msg for node in asserts)


@pytest.mark.parametrize("path", PATHS, ids=lambda path: path.stem)
def test_a_check_tries_the_readers_answer_and_says_when_there_is_none(path):
    """A name that the lesson defines too would count as an answer. The stored output would then say that it passes."""
    for solution, check in pairwise(nbformat.read(path, 4).cells):
        if "solution" in solution.metadata.get("tags", []):
            names = re.match(r"exercises\.solution(\(.+\))\n", solution.source)
            assert names and check.source.startswith(f"exercises.check{names[1]}\n"), solution.source
            [output] = check.outputs
            assert output.data["text/plain"].startswith("Not answered yet")


@pytest.mark.parametrize("path", PATHS, ids=lambda path: path.stem)
def test_a_prediction_has_a_cell_for_words_which_the_teacher_marks(path):
    cells = nbformat.read(path, 4).cells
    for task, cell in pairwise(cells):
        if "answer" in cell.metadata.get("tags", []) and "words" not in task.metadata.get("tags", []):
            assert not re.search(r"\b([Pp]redict|[Gg]uess|explain)\b", re.split(r"\*\*\d\.\*\*", task.source)[-1])
        if "words" in cell.metadata.get("tags", []):
            grading = cell.metadata.nbgrader
            assert cell.cell_type == "markdown" and grading.grade and grading.solution and grading.points == 1


@pytest.mark.parametrize("path", PATHS, ids=lambda path: path.stem)
def test_no_code_cell_has_over_40_lines_and_most_have_under_15(path):
    cells = [cell for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]
    lengths = [len(cell.source.splitlines()) for cell in cells if "answer" not in cell.metadata.get("tags", [])]
    assert max(lengths) <= 40
    assert sum(length < 15 for length in lengths) > len(lengths) / 2


@pytest.mark.parametrize("path", PATHS[:8], ids=lambda path: path.stem)
def test_the_papers_notebooks_need_nothing_from_the_workshops(path):
    """They use none of their code or results, and mention one only where they offer it as a workshop."""
    results = {Path(file).stem for _, seal in seals.stored(WORKSHOPS) for file in seal["files"]}
    assert results
    for cell in nbformat.read(path, 4).cells:
        if cell.cell_type == "code":
            assert not re.search(rf"workshop_checks|_build_the_|[\"'/]({'|'.join(results)})[\"'.]", cell.source)
        elif path != PATHS[0]:  # the overview lists them, and plans lessons with them
            for paragraph in re.findall(r".*(?:[Nn]otebooks? (?:\d+(?:,| and| or) )*1[78]|1[78]_build).*", cell.source):
                assert "workshop" in paragraph.lower(), paragraph


@pytest.mark.parametrize(
    ("lesson", "workshop"), [(PATHS[3], PATHS[17]), (PATHS[5], PATHS[18])], ids=lambda path: path.stem
)
def test_a_lesson_points_to_its_workshop(lesson, workshop):
    assert f"({workshop.name})" in lesson.read_text(encoding="utf-8")


@pytest.mark.parametrize("path", PATHS, ids=lambda path: path.stem)
def test_each_picture_has_a_caption(path):
    for cell, following in pairwise(nbformat.read(path, 4).cells):
        if any("image/png" in output.get("data", {}) for output in cell.get("outputs", [])):
            assert following.source.startswith("*Figure"), cell.source


@pytest.mark.parametrize("page", ["docs/architecture.md", "docs/dynamic.md", "docs/campaigns.md", "docs/static.md"])
def test_the_manuals_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = (ROOT / page).read_text(encoding="utf-8")
    examples = re.findall(r"(?<!<!-- needs a cluster -->\n)```python\n(.*?)```", text, re.DOTALL)
    assert examples
    exec("\n".join(examples), {})


def test_the_api_page_lists_all_that_is_exported():
    import partial_protection as pp

    page = (ROOT / "docs/api.rst").read_text(encoding="utf-8")
    assert [name for name in pp.__all__ if not re.search(rf"(:: |\.){name}\b", page)] == []
