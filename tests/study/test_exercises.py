"""Whose answer a check tries, with the cells run by IPython as Run All would."""

import pytest
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from partial_protection import exercises

SOLUTION = """exercises.solution("hops", "guess")
ends = 1
def hops(path):
    return len(path) - ends
guess = 2
"""
CHECK = """exercises.check("hops", "guess")
assert hops("ABC") == guess == 2, "Count again."
print("A <b> has", hops("AB"))
"""
RIGHT, WRONG = "hops, guess = lambda path: len(path[1:]), 2", "hops, guess = len, 2"


@pytest.fixture
def run(monkeypatch, capsys):
    """Runs cells, and gives the last one's error, what it printed, and what it displayed."""
    shown = []
    monkeypatch.setattr(exercises, "_solutions", {})
    monkeypatch.setattr(exercises, "display", lambda bundle, **_: shown.append(bundle))
    monkeypatch.setattr(InteractiveShell, "init_sys_modules", lambda _: None)  # it would replace __main__
    shell = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False}))
    shell.showtraceback = lambda *_, **__: None
    shell.user_ns["exercises"] = exercises

    def run(*cells):
        for cell in cells:
            capsys.readouterr()
            shown.clear()
            error = shell.run_cell(cell).error_in_exec
        return error and str(error), capsys.readouterr().out, list(shown)

    yield run
    InteractiveShell.clear_instance()


def test_an_untouched_exercise_goes_on_says_whose_pass_it_is_and_folds_the_result_away(run):
    for _ in "first", "again":
        error, printed, [notice] = run("", SOLUTION, CHECK)
        assert (error, printed) == (None, "")
        assert "Not answered yet" in notice["text/plain"] and "study's solution" in notice["text/html"]
        assert "<details><summary>Show what it printed</summary><pre>A &lt;b&gt; has 1" in notice["text/html"]


@pytest.mark.parametrize("earlier", [[], [SOLUTION, CHECK]], ids=["fresh", "after Run All"])
@pytest.mark.parametrize("solution", [SOLUTION, ""], ids=["Run All", "solution skipped"])
def test_the_readers_answer_is_what_gets_checked(run, earlier, solution):
    assert run(*earlier, WRONG, solution, CHECK) == ("Count again.", "", [])
    assert run(RIGHT, solution, CHECK) == (None, f"A <b> has 1\n{exercises.PASSED}\n", [])


def test_the_solution_leaves_the_readers_helpers_alone(run):
    assert run("ends = 7", SOLUTION, CHECK, "print(ends, 'hops' in dir())")[1] == "7 False\n"


def test_a_misspelt_answer_does_not_pass_for_the_solution(run):
    _, printed, [notice] = run(SOLUTION, CHECK, "hosp = len", CHECK)
    assert printed == "" and "no hops and no guess" in notice["text/plain"]


def test_half_an_answer_is_not_completed_from_the_solution(run):
    assert run("guess = 2", SOLUTION, CHECK)[0].startswith("There is no hops yet")


def test_without_a_solution_an_untouched_exercise_fails(run):
    assert run(CHECK)[0].startswith("There is no hops and no guess yet")


def test_a_solution_that_fails_its_check_still_raises_and_printing_works_again(run):
    assert run(SOLUTION.replace("guess = 2", "guess = 3"), CHECK)[0] == "Count again."
    assert run("print('hops' in dir())")[1] == "False\n"
