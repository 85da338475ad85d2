"""What stands in for a student's step: its reference, a stub, or the step itself under a time limit."""

import ast
import functools
import inspect
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import takewhile
from pathlib import Path
from typing import Any

from .watching import REFERENCES, Items, Watch


class References:
    """The functions of a workshop's references.py, made to run among a notebook's names."""

    def __init__(self, package: str, names: dict[str, Any]) -> None:
        path = Path(__file__).parent / package / REFERENCES
        functions = [node for node in ast.parse(path.read_bytes()).body if isinstance(node, ast.FunctionDef)]
        self._code = {node.name: compile(ast.Module([node], []), str(path), "exec") for node in functions}
        self._names = names
        self.steps = list(self._code)

    def function(self, step: str) -> Callable:
        defined: dict[str, Callable] = {}
        exec(self._code[step], self._names, defined)
        return defined[step]

    @contextmanager
    def standing_in(self, before: str) -> Iterator[None]:
        """For a while, each step before this one is its reference. All of them come before an exercise.

        The notebook's own names change, and not a copy, so that the student's helpers and the given functions follow.
        """
        names = self._names
        own = {step: names.get(step, unwritten(step)) for step in takewhile(before.__ne__, self.steps)}
        step_of = {id(function): step for step, function in own.items()}

        def stand_in(held: Any) -> Any:
            if not callable(held):
                return type(held)(map(stand_in, held))
            step = step_of.get(id(held), getattr(held, "__name__", ""))
            return names[step] if step in own else held

        # Another name for a step, or a list of rules, holds the functions as they were when it was made.
        holders = {name: held for name, held in names.items() if id(held) in step_of or _is_list_of_functions(held)}
        try:
            for step in own:
                names[step] = _listing(self.function(step))
            names.update({name: stand_in(held) for name, held in holders.items() if name not in self.steps})
            yield
        finally:
            names.update(own | holders)


def _is_list_of_functions(value: object) -> bool:
    return type(value) in (list, tuple) and bool(value) and all(map(callable, value))


def _listing(function: Callable) -> Callable:
    """Where the reference yields, the student's own step may return a list, and a later step may rely on that."""
    if not inspect.isgeneratorfunction(function):
        return function
    return functools.wraps(function)(lambda *arguments, **keywords: Items(function(*arguments, **keywords)))


def unwritten(step: str) -> Callable:
    def stub(*_: Any, **__: Any) -> None:
        raise NotImplementedError(f"Write {step}, and run its cell.")

    stub.__name__ = step
    return stub


def time_limited(function: Callable, names: dict[str, Any]) -> Callable:
    @functools.wraps(function)
    def limited(*arguments: Any, **keywords: Any) -> Any:
        __tracebackhide__ = True
        return Watch(names).run(functools.partial(function, *arguments, **keywords))

    limited.without_limit = function
    return limited
