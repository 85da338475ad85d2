"""What a workshop's notebook calls: check, reference and score."""

import importlib
import inspect
import sys
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

from .answers import Answer, Borrowed, Unwritten
from .stand_ins import References, time_limited, unwritten

PACKAGES = {17: "ilp", 18: "simulator"}
# A step's namesake in the library counts as its reference, and so do these.
ALSO_IN_THE_LIBRARY = {"event_loop": "replay", "candidates": "candidate_routes", "ilp_2": "maximize_protection"}
RIGHT, BORROWED, WRONG, UNWRITTEN = "✓ right", "the reference", "✗ fails its check", "not written yet"


class Workshop:
    """The checks of notebook `number`, which work among that notebook's own `names`."""

    def __init__(self, number: int, names: dict[str, Any]) -> None:
        package = f"{__package__}.{PACKAGES[number]}"
        self._steps, self._exercises, slips = (
            importlib.import_module(f"{package}.{module}") for module in ("steps", "exercises", "slips")
        )
        self._names, self._slips = names, slips.SLIPS
        self._references = References(PACKAGES[number], names)
        self._passed: dict[str, object] = {}
        for step in self._references.steps:  # so that a cell that cannot even run leaves no later cell without a name
            names.setdefault(step, unwritten(step))

    def reference(self, step: str) -> Callable:
        """Show the study's own answer to a step, and return it. It builds on your earlier steps."""
        if step not in self._references.steps:
            raise ValueError(f"Name a step, in quotes: one of {', '.join(self._references.steps)}. Not {step!r}.")
        function = self._references.function(step)
        if sys._getframe(1).f_locals is self._names:  # in a function, it would be shown at every call
            print(inspect.getsource(function))
        return function

    def check(self, name: str) -> int | None:
        """Try your answer, with the references in place of the earlier steps.

        If it runs its own reference, the result is 0, which nbgrader takes as the mark.
        """
        __tracebackhide__ = True
        try:
            print(f"✓ {name} {self._judge(name)}")
        except Borrowed:
            print(f"{name} is the reference, so this step's mark is 0. Go on: the other steps count in full.")
            return 0
        except AssertionError as error:
            message = str(error)
            if name in self._references.steps:
                message += f'\nStuck? Read reference("{name}"), or end the cell with: {name} = reference("{name}")'
            raise AssertionError(message) from error.__cause__
        return None

    def score(self) -> None:
        """Print the mark of each step as it now stands. One that has changed, or has not passed, is checked again."""
        verdicts = {step: self._verdict(step) for step in self._references.steps}
        for number, (step, verdict) in enumerate(verdicts.items(), start=1):
            print(f"Step {number:<2}  {step:<20}  {int(verdict == RIGHT)}  {verdict}")
        print(f"Your score for the steps: {list(verdicts.values()).count(RIGHT)} of {len(verdicts)}.")

    def _verdict(self, step: str) -> str:
        try:
            if step not in self._passed or self._passed[step] is not self._names.get(step):
                self._judge(step)
        except Borrowed:
            return BORROWED
        except Unwritten:
            return UNWRITTEN
        except AssertionError:
            return WRONG
        return RIGHT

    def _judge(self, name: str) -> str:
        if name not in self._names:
            raise Unwritten(f"There is no {name} yet. Write it in the cell above, and run that cell.")
        answer = self._names[name] = getattr(self._names[name], "without_limit", self._names[name])
        try:
            tried = self._on_its_own(name)
        except AssertionError:
            if name in self._references.steps and callable(
                answer
            ):  # the given cells run it too, and must not hang on it
                self._names[name] = time_limited(answer, self._names)
            raise
        self._passed[name] = answer
        return tried

    def _on_its_own(self, name: str) -> str:
        try:
            with self._references.standing_in(before=name):
                return self._run_check(name)
        except AssertionError as error:
            if not isinstance(error.__cause__, AttributeError | TypeError):
                raise
            # It may lean on an extra of the student's own earlier step, such as a named field or another argument.
            try:
                return self._run_check(name)
            except AssertionError:
                raise error from error.__cause__

    def _run_check(self, name: str) -> str:
        is_step = name in self._references.steps
        its_references = {name, ALSO_IN_THE_LIBRARY.get(name, name)} if is_step else set()
        watched = Answer(self._names[name], self._names, self._slips, its_references)
        return getattr(self._steps if is_step else self._exercises, name)(watched, SimpleNamespace(**self._names))


def begin(number: int, names: dict[str, Any]) -> tuple[Callable, Callable]:
    """A workshop's `check` and `reference`, as the notebooks of version 1.2 ask for them."""
    workshop = Workshop(number, names)
    return workshop.check, workshop.reference
