"""The workshops' shape, and what their checks are built on. nbval_copy.py tries answers on the checks themselves."""

import ast
import importlib
import math
from collections import Counter

import nbformat
import pyomo.environ as pyo
import pytest

from partial_protection.cli.course import edition
from partial_protection.resources import NOTEBOOKS

from .nbval_copy import written_answers

WORKSHOPS = sorted(NOTEBOOKS.glob("1[78]_*.ipynb"))


@pytest.fixture
def checks(monkeypatch):
    """Imports a module of notebooks/workshop_checks."""
    monkeypatch.syspath_prepend(NOTEBOOKS)
    return lambda module: importlib.import_module(f"workshop_checks.{module}")


def steps(notebook):
    """Each step's text, its cell, and its check."""
    cells = notebook.cells
    return [cells[i - 1 : i + 2] for i, cell in enumerate(cells) if "step" in cell.metadata.get("tags", [])]


@pytest.mark.parametrize("path", WORKSHOPS, ids=lambda path: path.stem)
def test_a_student_gets_a_hint_a_signature_a_docstring_and_a_check_for_each_step(path):
    notebook = nbformat.read(path, 4)
    student = {cell.id: cell.source for cell in edition(notebook).cells}
    assert len(steps(notebook)) >= 6
    for number, (text, cell, check) in enumerate(steps(notebook), start=1):
        assert f"## Step {number}: " in text.source and "*Hint:*" in text.source
        [function] = ast.parse(student[cell.id]).body
        assert ast.get_docstring(function) and [type(line) for line in function.body] == [ast.Expr, ast.Raise]
        assert check.source == f'check("{function.name}")' and check.metadata.nbgrader.points == 1


@pytest.mark.parametrize("path", WORKSHOPS, ids=lambda path: path.stem)
def test_each_step_is_tried_with_two_wrong_answers_and_an_unlike_right_one(path):
    written = written_answers(path.name[:2])
    for _, cell, _ in steps(nbformat.read(path, 4)):
        keys = Counter(key for entry in written[cell.metadata.nbgrader.grade_id] for key in entry)
        assert keys["says"] == keys["wrong"] >= 2 and keys["right"] >= 1


@pytest.mark.parametrize("path", WORKSHOPS, ids=lambda path: path.stem)
def test_the_references_are_the_notebooks_solutions(path):
    def lines(source):
        return [line for line in source.splitlines() if line.strip() and not line.strip().startswith("### ")]

    source = (NOTEBOOKS / "workshop_checks" / path.stem.rpartition("_")[2] / "references.py").read_text("utf-8")
    solutions = "\n".join(cell.source for _, cell, _ in steps(nbformat.read(path, 4)))
    assert lines(source[source.index("\ndef ") :]) == lines(solutions)


@pytest.mark.parametrize("path", WORKSHOPS, ids=lambda path: path.stem)
def test_a_workshop_ends_with_the_score(path):
    notebook = nbformat.read(path, 4)
    assert notebook.cells[-1].source == "workshop.score()"
    assert notebook.cells[-1].outputs[0].text.endswith("{0} of {0}.\n".format(len(steps(notebook))))


@pytest.mark.parametrize(
    ("wordings", "meaning"),
    [
        (["same", "The same.", "equal", "no change", "Neither more nor less", "just as much"], "the same"),
        (["More", "it rises"], "more"),
        (["less", "fewer"], "less"),
        (["not the same", "it isn't the same", "more, less or the same", "", None], ""),
    ],
)
def test_a_prediction_may_be_worded_freely(checks, wordings, meaning):
    assert {checks("simulator.exercises")._meaning(words) for words in wordings} == {meaning}


def test_a_point_is_allowed_if_any_values_of_the_helpers_allow_it(checks):
    model = pyo.ConcreteModel()
    model.x, model.half = pyo.Var(domain=pyo.Integers, bounds=(0, 4)), pyo.Var(domain=pyo.Integers)
    model.even = pyo.Constraint(expr=model.x + 2 == 2 * model.half)
    model.gain = pyo.Objective(expr=model.half + 10, sense=pyo.maximize)
    linear = checks("ilp.linear").LinearModel(model, [model.x])
    assert [x for x in range(-2, 7) if linear.allows([x])] == [0, 2, 4]
    assert (linear.cost([4]), linear.cost([3])) == (-13, math.inf)
    model.x.fix(2)
    assert [x for x in range(5) if checks("ilp.linear").LinearModel(model, [model.x]).allows([x])] == [2]
