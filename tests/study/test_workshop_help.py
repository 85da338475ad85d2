"""A stuck student gets help: a reference to read, a sentence for a slip, and an end to an endless loop."""

import itertools
from types import SimpleNamespace
from unittest import mock

import pytest

from .student import student_of

PRIMARY = "sum(model.delta[m, r, w] for r in R for w in model.W)"
DELTA = "model.delta[m, r, w]"
ROW = "model.eq22.add(primaries[ij, w] + backups[ij, w] <= problem.C)"
SIZES = "[round(c[m].value) for m in c]"
# For each step: a part of its solution, the slip in its place, and what the check says below that line.
SLIPS = {
    "path_indicators": [
        (f"yield {PRIMARY}", f"yield len([{PRIMARY}])", "already True"),
        (PRIMARY, "sum(model.delta[m, r, w] for r in R for w in range(1, 1))", "already False"),
        (DELTA, f"{DELTA}.value", "already False"),
        (DELTA, "model.delta[m, w]", "delta has no index (0, 1)"),
        (DELTA, "model.delta[m, w, r]", "which starts at 1"),
        (DELTA, "model.delta[m][r][w]", "delta has no index 0"),
        (DELTA, "model.delta(m, r, w)", "square brackets"),
        (DELTA, "model.delta", "lacks its index"),
        (DELTA, "delta[m, r, w]", "Nothing is called delta"),
        (DELTA, "problem.delta[m, r, w]", "The problem has no delta"),
        (DELTA, f"int({DELTA})", "is a symbol"),
        ("in model.W", "in range(problem.W)", "delta has no index (0, 0, 0)"),
        ("in model.W", "in problem.W", "got one number"),
        ("in R", "in model.R", "The model has no R"),
        (PRIMARY, f"sum({DELTA} for r in R for w in model.W if {DELTA} == 1)", "no `if`"),
        (PRIMARY, f"max({DELTA} for r in R for w in model.W)", "`max`"),
        (PRIMARY, "sum(model.delta[m, 0, 1], model.delta[m, 1, 1])", "needs a list or a generator"),
        (PRIMARY, f"0 <= {PRIMARY}", "one comparison in each"),
        (") == 1", ") != 0", "`!=`"),
        (") == 1", ") < 2", "knows no < or >"),
        (") == 1", ") + 0", "two sides joined by"),
        (") == 1", f") == 1 and {PRIMARY} >= 0", "`and`"),
        (f"{PRIMARY} == 1", f"[{PRIMARY} == 1]", "`yield from`"),
        (f"{PRIMARY} == 1", f"pyo.Constraint(expr={PRIMARY} == 1)", "without pyo.Constraint"),
        (f"{PRIMARY} == 1", f"sum({DELTA} == 1 for r in R for w in model.W)", "cannot be added"),
        (f"yield {PRIMARY} == 1", "model.one = pyo.Constraint(model.M, rule=lambda _, m: None)", "lacks its `return`"),
    ],
    "fibre_capacity": [
        ("model.u[ij, w]", "model.u[ij]", "u has no index"),
        ("B * model.u[ij, w]", "B * model.u", "lacks its index"),
        ("yield x <= B * model.u[ij, w]", "if x >= 1: yield model.u[ij, w] == 1", "no `if`"),
        ("yield x <= B * model.u[ij, w]", "if pyo.value(x) == 0: yield model.u[ij, w] == 0", "no value until"),
        ("x <= B * model.u[ij, w]", "x * (1 - model.u[ij, w]) == 0", "not linear"),
        ("crossing[ij]", "crossing[ij, w]", "There is no key"),
        ("for m, r in X", "for m, r, w in X", "as many as the parts"),
    ],
    "topology_diversity": [
        ("yield primary_here", "return primary_here", "Use `yield`"),
        ("1 - r", "r + 1", "gamma has no index (0, 2, 1)"),
    ],
    "in_use": [
        ("return sum(d[m]", "total = sum(d[m]", "lack its `return`"),
        ("return sum(d[m]", "yield sum(d[m]", "no rule"),
        ("in X)", "in X) <= problem.C", "got a comparison"),
        ("d[m] *", "d *", "lack an index"),
        ("d[m] *", "d[m, r] *", "one whole number at a time"),
    ],
    "wavelength_capacity": [("in_use(model, problem, ij, w)", "in_use(ij, w)", "other arguments")],
    "link_primary_sharing": [
        ("model.s[ij] >= primaries - 1", "model.s[ij] == max(0, primaries - 1)", "`max`"),
        ("model.cost.expr += ", "model.cost = pyo.Objective(expr=0); model.cost.expr += ", "replaces the cost"),
        ("sum(model.s[ij] for ij in model.E)", "sum(model.s[ij, 1] for ij in model.E)", "Over what did you declare"),
        ("sum(model.s[ij] for ij in model.E)", "pyo.Var(model.E)['A', 'B']", "Put a variable on the model"),
    ],
    "ilp_2": [
        ("return model", "done = model", "End with `return model`"),
        (ROW, "model.eq22.add(primaries[ij, w] <= problem.C)", "already True"),
        (ROW, "model.row = pyo.Constraint(expr=primaries[ij, w] + backups[ij, w] <= 8)", "replaces the row"),
    ],
    "design": [
        ("five_rules()", "five_rules", "lack its ()"),
        ("return as_table", "table = as_table", "return a table"),
        (SIZES, "[round(c[m]) for m in c]", "its `.value`"),
        (SIZES, "[c[m] for m in c]", "as a number"),
    ],
}


@pytest.mark.parametrize(("step", "number"), [(step, number) for step in SLIPS for number in range(len(SLIPS[step]))])
def test_a_usual_slip_in_pyomo_gets_a_sentence_and_the_students_line(step, number):
    student, (old, new, says) = student_of(17), SLIPS[step][number]
    student.write(step, old, new)
    message = student.failure(step)
    assert says in message.partition(" of your cell:\n")[2]
    assert new in message


@pytest.mark.parametrize(
    ("step", "old", "new", "says"),
    [
        ("wavelength_capacity", "yield ", "", "gives no constraint"),
        ("ilp_2", ROW, "yield backups[ij, w] <= problem.C", "no rule"),
        ("design", "solve(ilp_1(", "(ilp_1(", "a solved ILP I"),
    ],
)
def test_a_slip_that_shows_only_later_still_gets_a_sentence(step, old, new, says):
    student = student_of(17)
    student.write(step, old, new)
    assert says in student.failure(step)


def test_an_unusual_error_keeps_its_traceback_and_gains_the_case_and_the_line():
    student = student_of(18)
    student.write("free", "min(", "1 / 0 + min(")
    said = r'(?s)the path A-B:.*line 5 .*1 / 0 .*ZeroDivisionError.*reference\("free"\)'
    with pytest.raises(AssertionError, match=said) as caught:
        student.check("free")
    assert caught.value.__cause__.__traceback__


def test_a_reference_shows_its_code_once(capsys):
    student = student_of(18)
    student.run('reference("free")')
    student.run('(lambda: reference("free"))()')
    shown = capsys.readouterr().out
    assert shown.count("def ") == 1 and "def free(spare, path):" in shown and "min(fibre[w]" in shown


@pytest.mark.parametrize("name", ["fullest", "fre", len])
def test_only_a_step_has_a_reference(name):
    with pytest.raises(ValueError, match="Name a step, in quotes: one of random_trace, one_link"):
        student_of(18).names["reference"](name)


def clock_that_ticks(seconds):
    """Each line takes this long."""
    return mock.patch(
        "workshop_checks.watching.time", SimpleNamespace(thread_time=itertools.count(0, seconds).__next__)
    )


@pytest.mark.parametrize(
    "body",
    ["pass", "yield True", "try: heapq.heappop([])\n                except: pass"],
    ids=["nothing", "yields", "catches everything"],
)
def test_an_endless_loop_is_stopped_in_its_check_and_in_the_given_cells(body):
    student = student_of(18)
    student.write("one_link", "heapq.heappop(departures)", f"if now:\n                {body}")
    with clock_that_ticks(0.01):
        message = student.failure("one_link")
        assert "while departures and" in message and "Is the loop endless?" in message
        with pytest.raises(TimeoutError):
            student.run("list(one_link(six, 2))")
    student.write("one_link")
    assert student.check("one_link") is None


def test_an_endless_iterator_is_stopped():
    student = student_of(18)
    student.run("import itertools\ndef one_link(trace, lines):\n    return itertools.repeat(True)")
    assert "Is the loop endless?" in student.failure("one_link")


def test_slow_calls_are_no_endless_loop():
    student = student_of(18)
    student.write("free")
    with clock_that_ticks(600):
        assert student.check("free") is None


@pytest.mark.parametrize(
    ("number", "name", "old", "new", "secret"),
    [
        (17, "idle_rule", "= wavelength_capacity", "= path_indicators", "106"),
        (18, "steady", '"the same"', '"more"', "0.3"),
    ],
)
def test_a_wrong_prediction_is_not_told_the_result(number, name, old, new, secret):
    student = student_of(number)
    student.write(name, old, new)
    message = student.failure(name)
    assert secret not in message and old.strip('= "') not in message
