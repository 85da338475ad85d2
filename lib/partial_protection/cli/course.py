"""Write a course: the notebooks by nbgrader's conventions, with the texts and slides of docs/course/."""

import hashlib
import re
from collections.abc import Iterable
from itertools import count
from pathlib import Path
from typing import Any

import nbformat

from .. import exercises, resources
from .._study import seals
from ..errors import InputError

FOR_STUDENTS = ["README.md"]
FOR_TEACHERS = ["README.md", "notes.md", "slides.pdf"]

# As in nbgrader, a line that holds these words anywhere begins or ends a solution.
SOLUTION = re.compile(r"^([ \t]*)[^\n]*BEGIN SOLUTION.*?END SOLUTION[^\n]*", re.MULTILINE | re.DOTALL)
STUBS = {"code": r"\1# YOUR CODE HERE\n\1raise NotImplementedError()", "markdown": r"\1YOUR ANSWER HERE"}
SETTING_ASIDE = re.compile(r"\Aexercises\.solution\(.*\)\s+")
EXPLANATION = re.compile(r"BEGIN SOLUTION\n((?: *# .*\n)+)")


def edition(notebook: Any, solutions: bool = False) -> Any:
    """A notebook with open answer cells. With `solutions` it is solved, with its outputs: nbgrader's source version."""
    notebook = nbformat.from_dict(notebook)
    notebook.cells = [cell for cell in notebook.cells if "answer" not in cell.metadata.get("tags", [])]
    for cell in notebook.cells:
        cell.source = SETTING_ASIDE.sub("", re.sub(r"\r\n?", "\n", cell.source))
    for cell, following in zip(notebook.cells, notebook.cells[1:]):
        if "words" in cell.metadata.get("tags", []):
            cell.source = _model_answer(cell.source, following.source)

    counts = count(1)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = [_as_answered(output) for output in cell.outputs] if solutions else []
            cell.execution_count = next(counts) if solutions else None
            for output in cell.outputs:
                if "execution_count" in output:
                    output.execution_count = cell.execution_count
        if grading := cell.metadata.get("nbgrader"):
            cell.metadata = {"nbgrader": grading}  # so that it is no longer folded
            if not solutions:
                _open(cell)
    return notebook


def _model_answer(prompt: str, solution: str) -> str:
    """A cell for the student's words, filled in with the comment that opens the solution."""
    comment = found[1] if (found := EXPLANATION.search(solution)) else ""
    words = " ".join(line.strip().removeprefix("# ") for line in comment.splitlines())
    return "\n\n".join([prompt.partition("\n")[0], "<!-- BEGIN SOLUTION -->", words, "<!-- END SOLUTION -->"])


def _as_answered(output: Any) -> Any:
    """What a check shows if the solution is the answer, from what it stored for an unanswered exercise."""
    printed = output.get("metadata", {}).get(exercises.PRINTED)
    return output if printed is None else nbformat.v4.new_output("stream", text=f"{printed}{exercises.PASSED}\n")


def _open(cell: Any) -> None:
    """Take the solution out of a cell, and prepare it for marking."""
    grading = cell.metadata.nbgrader
    cell.source, found = SOLUTION.subn(STUBS[cell.cell_type], cell.source)
    if grading.solution and not found:
        raise InputError(f"The cell {grading.grade_id} lacks its line BEGIN SOLUTION or END SOLUTION.")
    cell.metadata.update(deletable=False, editable=not grading.locked)
    cell.metadata.nbgrader.update(cell_type=cell.cell_type, checksum=_checksum(cell))


def _checksum(cell: Any) -> str:
    """nbgrader's own, by which it sees that an answer was left empty or a check was changed."""
    grading = cell.metadata.nbgrader
    parts = [cell.source, cell.cell_type, grading.grade, grading.solution, grading.locked, grading.grade_id]
    parts += [float(grading.points)] if grading.grade else []
    return hashlib.md5("".join(map(str, parts)).encode(), usedforsecurity=False).hexdigest()


def write_course(notebooks: Iterable[Path], out: Path, solutions: bool) -> tuple[list[Path], list[Path]]:
    """Write the files that `out` lacks. Returns the notebooks written, and those left as they were."""
    written, kept = [], []
    for name in "notebooks", "figures":
        (out / name).mkdir(parents=True, exist_ok=True)
    for source in notebooks:
        target = out / "notebooks" / source.name
        if target.exists():
            kept.append(target)
            continue
        try:
            notebook = edition(nbformat.read(source, as_version=4), solutions)
        except InputError as error:
            raise InputError(f"{source.name}: {error}") from None
        seals.write({target.name: nbformat.writes(notebook).encode()}, target.parent)
        written.append(target)
    _copy_missing((resources.COURSE / name for name in (FOR_TEACHERS if solutions else FOR_STUDENTS)), out)
    # A clone also has the study's numbers, so that a notebook need not wait for the earlier ones that it reads.
    _copy_missing((resources.NOTEBOOKS.parent / "figures").glob("*.csv"), out / "figures")
    return written, kept


def _copy_missing(files: Iterable[Path], folder: Path) -> None:
    seals.write({file.name: file.read_bytes() for file in files if not (folder / file.name).exists()}, folder)
