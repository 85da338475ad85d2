"""Keep an exercise's solution apart from the reader's answer, so that the check tries the reader's.

`solution` and `check` each stand first in a cell, and act on the rest of it. Outside IPython they do nothing.
"""

import html
import io
import sys
from collections.abc import Callable
from typing import Any

from IPython.core.getipython import get_ipython
from IPython.display import display

PASSED = "✓ Your answer passes."
PRINTED = "printed_for_the_solution"  # a key in the metadata of an unanswered check's output

_solutions: dict[tuple[str, ...], dict[str, Any]] = {}


def solution(*names: str) -> None:
    """Set aside all that the rest of this cell defines, for `check` to use while the reader has no answer.

    Parameters
    ----------
    *names : str
        The functions and variables that the exercise asks for.
    """
    if (shell := get_ipython()) is None:
        return
    notebook, before = shell.user_ns, dict(shell.user_ns)

    def set_aside(succeeded: bool) -> None:
        new = [name for name in notebook if name not in before or notebook[name] is not before[name]]
        defined = {name: notebook[name] for name in [*new, *names] if name in notebook and not name.startswith("_")}
        _put_back(notebook, defined, before)
        if succeeded:
            _solutions[names] = defined

    _after_this_cell(shell, set_aside)


def check(*names: str) -> None:
    """Run the rest of this cell on the reader's answer. If there is none, run it on the solution, and say so.

    Parameters
    ----------
    *names : str
        The functions and variables that the exercise asks for.

    Raises
    ------
    AssertionError
        If the answer lacks some of the names; or all of them, and no solution was set aside.
    """
    __tracebackhide__ = True
    if (shell := get_ipython()) is None:
        return
    notebook = shell.user_ns
    missing = [name for name in names if name not in notebook]
    if not missing:
        _after_this_cell(shell, lambda succeeded: print(PASSED) if succeeded else None)
        return
    if len(missing) < len(names) or names not in _solutions:
        raise AssertionError(f"There is no {' and no '.join(missing)} yet. Write your answer, and run its cell.")

    before, screen, printed = dict(notebook), sys.stdout, io.StringIO()
    notebook.update(_solutions[names])
    sys.stdout = printed  # it may give a prediction away

    def take_back(_: bool) -> None:
        sys.stdout = screen
        _put_back(notebook, _solutions[names], before)
        display(_notice(names, printed.getvalue()), metadata={PRINTED: printed.getvalue()}, raw=True)

    _after_this_cell(shell, take_back)


def _notice(names: tuple[str, ...], printed: str) -> dict[str, str]:
    """That the exercise is still to do, with what the check printed folded away."""
    text = f"Not answered yet: you have defined no {' and no '.join(names)}. The check ran on the study's solution."
    page = f"<p><em>{html.escape(text, quote=False)}</em></p>"
    if printed:
        page += f"<details><summary>Show what it printed</summary><pre>{html.escape(printed)}</pre></details>"
    return {"text/plain": text, "text/html": page}


def _put_back(notebook: dict[str, Any], changed: dict[str, Any], before: dict[str, Any]) -> None:
    for name in changed:
        if name in before:
            notebook[name] = before[name]
        else:
            notebook.pop(name, None)


def _after_this_cell(shell: Any, action: Callable[[bool], None]) -> None:
    """Call `action` once, with whether the cell ran to its end."""

    def once(result: Any) -> None:
        shell.events.unregister("post_run_cell", once)
        action(result is not None and result.success)

    shell.events.register("post_run_cell", once)
