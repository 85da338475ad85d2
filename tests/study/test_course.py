"""The course. How its checks treat right and wrong answers is tried in nbval_copy.py."""

import re
from hashlib import sha256

import nbformat
import pytest

from partial_protection import InputError, cli, exercises
from partial_protection.cli import slides
from partial_protection.cli.course import edition, write_course
from partial_protection.resources import COURSE, NOTEBOOKS, numbered_notebooks

from .marking import try_answers
from .nbval_copy import with_other_answers, written_answers

PATHS = numbered_notebooks(NOTEBOOKS)


def read(folder):
    """Each notebook by its number. They are not validated, which would take longer than all else here."""
    return {path.name[:2]: nbformat.v4.reads(path.read_text(encoding="utf-8")) for path in numbered_notebooks(folder)}


FULL = read(NOTEBOOKS)


def cells(notebooks):
    return [cell for notebook in notebooks.values() for cell in notebook.cells]


def answers(notebooks, kind="code"):
    graded = [cell for cell in cells(notebooks) if cell.metadata.get("nbgrader", {}).get("solution")]
    return [cell for cell in graded if cell.cell_type == kind]


def course(factory, *options):
    out = factory.mktemp("course")
    assert cli.main(["course", "--out", str(out), *options]) == 0
    return {path.name for path in out.iterdir()} - {"notebooks", "figures"}, read(out / "notebooks")


@pytest.fixture(scope="module")
def students(tmp_path_factory):
    return course(tmp_path_factory)


@pytest.fixture(scope="module")
def teachers(tmp_path_factory):
    return course(tmp_path_factory, "--solutions")


def test_students_get_a_readme_open_answer_cells_and_no_solution_or_output(students):
    files, notebooks = students
    assert files == {"README.md"}
    assert len(answers(notebooks)) == len(answers(FULL)) > 30
    for cell in answers(notebooks):
        assert "# YOUR CODE HERE" in cell.source and "solution" not in cell.source.lower()
        assert "jupyter" not in cell.metadata and cell.metadata.editable
        compile(cell.source, "answer", "exec")
    assert {cell.source.partition("\n\n")[2] for cell in answers(notebooks, "markdown")} == {"YOUR ANSWER HERE"}
    assert not any(cell.get("outputs") for cell in cells(notebooks))


def test_no_text_tells_students_of_folded_solutions(students):
    for cell in cells(students[1]):
        assert not re.search(r"(?<!-)\b(un)?fold(ed)?\b", cell.source, re.IGNORECASE), cell.source


def test_a_teacher_gets_notes_slides_and_solved_notebooks_with_their_outputs(teachers):
    files, notebooks = teachers
    assert files == {"README.md", "notes.md", "slides.pdf"}
    for solved, stored in zip(answers(notebooks), answers(FULL), strict=True):
        assert "BEGIN SOLUTION" in solved.source and stored.source.endswith(solved.source)
        assert "exercises.solution" not in solved.source
    for model in answers(notebooks, "markdown"):
        assert re.search(r"BEGIN SOLUTION -->\s+\w.{30}", model.source), model.id
    outputs = [[output for cell in cells(book) for output in cell.get("outputs", [])] for book in (notebooks, FULL)]
    assert len(outputs[0]) == len(outputs[1]) and not any("Not answered" in str(output) for output in outputs[0])
    assert any(re.fullmatch(rf"On ARPANET: .*\n{exercises.PASSED}\n", output.get("text", "")) for output in outputs[0])


@pytest.mark.parametrize("end", ["\r\n", "\r", " \n"])
def test_other_line_ends_leave_no_solution_in(end):
    notebook = nbformat.from_dict(FULL["01"])
    for cell in notebook.cells:
        cell.source = cell.source.replace("\n", end)
    opened = [[cell.source.split() for cell in answers({"": edition(one)})] for one in (notebook, FULL["01"])]
    assert opened[0] == opened[1]


def test_a_solution_without_its_end_is_refused(tmp_path):
    (source := tmp_path / PATHS[1].name).write_bytes(PATHS[1].read_bytes().replace(b"END SOLUTION", b"END", 1))
    with pytest.raises(InputError, match=r"01_partial_protection\.ipynb: The cell answer-1 lacks"):
        write_course([source], tmp_path / "course", solutions=False)


def test_work_is_never_overwritten(tmp_path):
    (first, second), _ = write_course(PATHS[:2], tmp_path, solutions=True)
    for path in first, tmp_path / "notes.md":
        path.write_text("my work")
    second.unlink()
    assert write_course(PATHS[:2], tmp_path, solutions=True) == ([second], [first])
    assert first.read_text() == (tmp_path / "notes.md").read_text() == "my work" and second.exists()


@pytest.mark.parametrize("number", FULL)
def test_the_notes_have_each_exercises_aim_its_mistakes_and_a_guide_to_its_words(number):
    notes = (COURSE / "notes.md").read_text(encoding="utf-8").partition(f"### Notebook {number}\n")[2]
    entry = r"^\*\*(\w+ \d+), `(\w+)`\.\*\* \w.+\n(?:.+\n)*\n- \*Usual mistakes:\* .+\n(?:  .+\n)*(- \*Words:\* )?"
    found = re.findall(entry, notes.partition("\n### ")[0], re.MULTILINE)
    ids = {cell.metadata.get("nbgrader", {}).get("grade_id") for cell in FULL[number].cells}
    expected = []
    for cell in answers({number: FULL[number]}):
        label = cell.metadata.nbgrader.grade_id.removeprefix("answer-")
        title = label.replace("step-", "Step ") if "step" in label else f"Exercise {label}"
        expected.append((title, re.search(r'(?:solution\("|def )(\w+)', cell.source)[1], f"words-{label}" in ids))
    assert [(title, name, bool(words)) for title, name, words in found] == expected


def test_the_plans_fill_their_time_and_the_labs_cover_every_step():
    notes = (COURSE / "notes.md").read_text(encoding="utf-8")
    plans = re.findall(r"^\| Minutes .*\n(?:\|.*\n)+", notes, re.MULTILINE)
    assert [sum(map(int, re.findall(r"^\| (\d+) ", plan, re.MULTILINE))) for plan in plans] == [90, 180, 180]
    for plan, number in zip(plans[1:], ["17", "18"]):
        spans = re.findall(r"Steps? (\d+)(?: (?:to|and) (\d+))?:", plan)
        planned = [step for first, last in spans for step in range(int(first), int(last or first) + 1)]
        steps = [cell for cell in FULL[number].cells if "step" in cell.metadata.get("tags", [])]
        assert planned == list(range(1, len(steps) + 1))


def test_the_stored_slides_are_a_fresh_build():
    fresh, stored = slides.build(NOTEBOOKS.parent), (COURSE / "slides.pdf").read_bytes()
    assert not re.search(rb"CreationDate|CreateDate|ModDate", fresh)
    if re.search(rb"Typst [\d.]+", fresh)[0] != re.search(rb"Typst [\d.]+", stored)[0]:
        pytest.skip("another release of Typst built the stored slides")
    assert sha256(fresh).hexdigest() == sha256(stored).hexdigest(), "Run `make slides`."


CHECK = "assert hops == 2, f'Expected 2 hops, not {hops}.'"


def test_a_sound_check_passes_its_trials_and_leaves_the_notebook_as_it_was():
    names = {"path": "ABC"}
    empty = "empty", "", "raise NotImplementedError()", ""
    try_answers([("right", "", "hops = path = 2", ""), empty, ("wrong", "", "hops = len(path)", "not 3")], CHECK, names)
    assert names == {"path": "ABC"}


@pytest.mark.parametrize(
    ("kind", "code", "check", "complaint"),
    [
        ("empty", "pass", "assert True", "earns 1"),
        ("wrong", "hops = 3", "assert hops > 1, 'Too few.'", "earns 1"),
        ("wrong", "hops = 3", "assert hops == 2", "should explain"),
        ("wrong", "hosp = 3", CHECK, "should explain"),
        ("wrong", "hops = tree", CHECK, "answer itself"),
        ("right", "hops = 2", "import sys; print('50%', file=sys.stderr)", "stderr"),
        ("borrowed", "hops = 2", CHECK, "earns 1"),
        ("borrowed", "hops = 3", CHECK, "cannot go on"),
    ],
)
def test_a_faulty_check_or_trial_is_caught(kind, code, check, complaint):
    with pytest.raises(AssertionError, match=complaint):
        try_answers([(kind, "", code, "")], check, {})


@pytest.mark.parametrize("number", FULL)
def test_the_written_answers_fit_their_notebook(number):
    assert len(with_other_answers(FULL[number], written_answers(number)).cells) > len(FULL[number].cells)


def test_the_checksums_are_those_that_nbgrader_computes():
    check = {"grade": True, "solution": False, "locked": True, "grade_id": "check-1", "points": 1}
    words = {"grade": True, "solution": True, "locked": False, "grade_id": "words-1", "points": 1}
    given = [
        nbformat.v4.new_code_cell("assert x", metadata={"nbgrader": check}),
        nbformat.v4.new_markdown_cell("BEGIN SOLUTION\nBecause.\nEND SOLUTION", metadata={"nbgrader": words}),
    ]
    found = [cell.metadata.nbgrader.checksum for cell in edition(nbformat.v4.new_notebook(cells=given)).cells]
    assert found == ["e8b556e35227cc884ce0e2f6ea79adc8", "cae95b6166cca1689af50792862781aa"]  # from nbgrader 0.9.6
