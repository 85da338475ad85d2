"""A student's kernel for a workshop, in this process."""

import contextlib
import functools
import io
import itertools
import linecache
import re
from unittest import mock

import matplotlib.pyplot as plt
import nbformat

from partial_protection import study
from partial_protection.resources import NOTEBOOKS

CELL_NUMBERS = itertools.count()


def grade_id(cell):
    return cell.metadata.get("nbgrader", {}).get("grade_id", "")


class Student:
    """One who has run all of a workshop as nbgrader does, on past every error, with answers that do not even compile.

    So every given cell that needs a step has failed, which is the worst that a check can find.
    """

    def __init__(self, number):
        [path] = NOTEBOOKS.glob(f"{number}_build_the_{'ilp' if number == 17 else 'simulator'}.ipynb")
        cells = [cell for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]
        graded = {grade_id(cell): cell.source for cell in cells}
        self.names, self.solutions, self.ids = {"__name__": "__main__"}, {}, {}
        for key in filter(lambda key: key.startswith("answer"), graded):
            [name] = re.findall(r'^check\("(\w+)"\)', graded[key.replace("answer", "check")], re.MULTILINE)
            self.solutions[name], self.ids[name] = re.sub(r"^exercises\..*\n", "", graded[key]), key
        self.steps = [name for name, key in self.ids.items() if "step" in key]
        quiet = contextlib.redirect_stdout(io.StringIO())
        with quiet, mock.patch.object(study, "setup"), mock.patch.object(plt, "show"):
            for cell in cells:
                with contextlib.suppress(Exception):
                    self.run("" if re.match("(answer|check)-", grade_id(cell)) else cell.source)
        plt.close("all")
        self._start = dict(self.names)

    def run(self, source):
        file = f"<cell {next(CELL_NUMBERS)}>"
        linecache.cache[file] = len(source), None, source.splitlines(keepends=True), file  # as IPython does
        exec(compile(source, file, "exec"), self.names)

    def write(self, name, old="", new=""):
        """Run an answer's cell, with its solution or with one change to that."""
        assert old in self.solutions[name]
        self.run(self.solutions[name].replace(old, new, 1))

    def check(self, name):
        return self.names["check"](name)

    def failure(self, name):
        """What the check says, which must fail."""
        try:
            self.check(name)
        except AssertionError as error:
            return str(error)
        raise AssertionError(f"{name} passes its check.")

    def afresh(self):
        self.names.clear()
        self.names.update(self._start)
        return self


_once = functools.cache(Student)


def student_of(number):
    return _once(number).afresh()
