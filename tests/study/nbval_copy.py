"""Copy the notebooks for nbval, with a cell before each solution that tries other answers on its check.

A check needs all that its notebook has computed, so this is done in the run that also shows that the solutions pass.
Usage: python -m tests.study.nbval_copy FOLDER [NN ...]
"""

import re
import shutil
import sys
import tomllib
from pathlib import Path

import nbformat

from partial_protection.cli.course import SETTING_ASIDE, edition
from partial_protection.resources import NOTEBOOKS, numbered_notebooks

ANSWERS = Path(__file__).with_name("answers")  # NN.toml, as CONTRIBUTING.md describes
MARKING = Path(__file__).with_name("marking.py")
KINDS = "wrong", "right", "borrowed"
WHOSE_ANSWER = re.compile(r"\Aexercises\.check\(.*\)")  # it acts on a whole cell, and test_exercises.py tries it


def written_answers(number):
    path = ANSWERS / f"{number}.toml"
    return tomllib.loads(path.read_text(encoding="utf-8")) if path.exists() else {}


def trial(entry, solution):
    """An entry of a file of answers, as (kind, label, code, what the check must say)."""
    assert set(entry) <= {*KINDS, "code", "replace", "says"}, f"Unknown key in {entry}"
    [kind] = set(entry) & set(KINDS)
    if "replace" in entry:
        old, new = entry["replace"]
        assert "code" not in entry and solution.count(old) == 1, f"{old!r} must occur once in the solution."
        return kind, entry[kind], solution.replace(old, new), entry.get("says", "")
    return kind, entry[kind], entry["code"], entry.get("says", "")


def reference_line(step):
    [name] = re.findall(r"^def (\w+)", step.source, re.MULTILINE)
    return f'{name} = reference("{name}")'


def with_other_answers(notebook, written):
    student = {cell.metadata.get("nbgrader", {}).get("grade_id"): cell.source for cell in edition(notebook).cells}
    assert set(written) <= set(student), f"No cell has the id {set(written) - set(student)}."
    cells = []
    for cell in notebook.cells:
        if {"solution", "step"} & set(cell.metadata.get("tags", [])):
            name = cell.metadata.nbgrader.grade_id
            stub, check = student[name], student[name.replace("answer", "check")]
            check = WHOSE_ANSWER.sub("", check)
            blank = stub.replace("raise NotImplementedError()", "pass")
            trials = [("empty", "the untouched cell", stub, ""), ("empty", "does nothing", blank, "")]
            solved = SETTING_ASIDE.sub("", cell.source)
            trials += [trial(entry, solved) for entry in written.get(name, [])]
            if "step" in cell.metadata.tags:
                trials.append(("borrowed", "the reference", f"{stub}\n{reference_line(cell)}", ""))
            source = f"__import__('runpy').run_path({str(MARKING)!r})['try_answers']({trials!r}, {check!r}, globals())"
            cells.append(nbformat.v4.new_code_cell(source, execution_count=1))
        cells.append(cell)
    return nbformat.v4.new_notebook(cells=cells, metadata=notebook.metadata)


if __name__ == "__main__":
    out, only = Path(sys.argv[1]), sys.argv[2:]
    shutil.copytree(NOTEBOOKS.parent / "figures", out / "figures", dirs_exist_ok=True)
    (out / "notebooks").mkdir(exist_ok=True)
    for path in numbered_notebooks(NOTEBOOKS):
        if (number := path.name[:2]) in only or not only:
            notebook = with_other_answers(nbformat.read(path, 4), written_answers(number))
            nbformat.write(notebook, out / "notebooks" / path.name)
