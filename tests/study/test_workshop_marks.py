"""One slip costs one mark."""

import itertools
import re
from unittest import mock

import pytest

from partial_protection import core

from .nbval_copy import trial, written_answers
from .student import student_of


@pytest.mark.parametrize("number", [17, 18])
def test_each_wrong_answer_fails_its_own_check_and_no_other(number):
    """Every check passes among all the others' wrong answers at once, and calls none. So no one of them can fail it."""
    student, written, slips = student_of(number), written_answers(str(number)), {}
    for name, solution in student.solutions.items():
        wrong = []
        for entry in written[student.ids[name]]:
            kind, _, code, says = trial(entry, solution)
            if kind == "wrong":
                student.run(code)
                wrong.append(student.names[name])
                assert re.search(says, student.failure(name)), entry
        turns = itertools.cycle(wrong)
        slips[name] = mock.Mock(spec=[], side_effect=lambda *given, turns=turns: next(turns)(*given))
    for name in student.solutions:
        student.names.update(slips)
        student.write(name)
        assert student.check(name) is None
    assert [name for name, slip in slips.items() if slip.called] == []


def test_a_mended_step_counts_as_soon_as_its_cell_is_run(capsys):
    student = student_of(17)
    for step in student.steps[:6]:
        student.write(step)
    student.write("wavelength_capacity", "problem.C", "99")
    student.run("attempt(tiny, five_rules()); workshop.score()")
    before = capsys.readouterr().out
    assert "but holds 48" in before and "5 of 10" in before
    student.write("wavelength_capacity")
    student.run("attempt(tiny, five_rules()); workshop.score()")
    after = capsys.readouterr().out
    assert "finds no fault" in after and "6 of 10" in after


def test_the_score_takes_each_step_as_it_stands(capsys):
    student = student_of(18)
    for step in "one_link", "emptiest":
        student.write(step)
        student.check(step)
    student.write("one_link", "<= now", "< now")
    student.run('free = reference("free")')
    student.run("def book(*_):\n    raise NotImplementedError()")
    student.run("workshop.score()")
    out = capsys.readouterr().out
    assert re.findall(r"Step \d +\w+ +(.*)", out)[:5] == [
        "0  not written yet",
        "0  ✗ fails its check",
        "0  the reference",
        "1  ✓ right",
        "0  not written yet",
    ]
    assert out.endswith("1 of 9.\n")


def test_a_list_of_rules_as_version_1_2_has_it_holds_the_references_during_a_check():
    student = student_of(17)
    student.run("check, reference = workshop_checks.begin(17, globals())")
    student.write("path_indicators", "== 1", "== 0")
    student.run("rules = [path_indicators]")
    student.write("path_indicators", "== 1", "== 2")  # the list now holds a function that has no other name
    own = student.names["rules"], student.names["path_indicators"]
    student.write("topology_diversity", "    for", "    yield from rules[0](model, problem)\n    for")
    assert student.check("topology_diversity") is None
    assert (student.names["rules"], student.names["path_indicators"]) == own


def test_a_helper_in_another_cell_gets_the_references_too():
    student = student_of(18)
    student.run("def rooms(spare, path, ask=None):\n    return free(spare, path)")
    student.write("emptiest", "free(", "rooms(")
    assert student.check("emptiest") is None


def test_a_step_may_take_an_earlier_ones_answer_as_a_list():
    student = student_of(18)
    student.write("algorithm_1", "list(offers(", "(offers(")
    assert student.check("algorithm_1") is None


def test_a_step_may_lean_on_an_extra_of_the_students_own_earlier_step():
    student = student_of(18)
    student.write("free", "path):", "path, least=0):")
    student.write("emptiest", "free(spare, path)", "free(spare, path, least=0)")
    assert student.check("emptiest") is None


def test_a_later_steps_reference_does_not_do_an_earlier_ones_work():
    student = student_of(17)
    student.run("def fibre_capacity(model, problem):\n    return each_path_pays(model, problem)")
    assert "not written yet" in student.failure("fibre_capacity")


def test_the_reference_builds_on_the_students_own_steps_and_earns_nothing(capsys):
    student = student_of(18)
    student.run('free = lambda spare, path: {1: 5, 2: 7}\nemptiest = reference("emptiest")')
    assert student.names["emptiest"](None, None) == (2, 7)
    assert student.check("emptiest") == 0 and "mark is 0" in capsys.readouterr().out


def test_the_cores_namesake_of_a_step_earns_nothing():
    def free(spare, path):
        state = core.Occupancy([], core.Rules())
        state.spare = {fibre: list(room.values()) for fibre, room in spare.items()}
        return state.free(path)

    student = student_of(18)
    student.names["free"] = free
    assert student.check("free") == 0
