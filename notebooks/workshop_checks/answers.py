"""A student's answer as a check calls it. What goes wrong inside becomes a sentence, below the student's own line."""

import functools
import linecache
import re
import traceback
from collections.abc import Callable, Collection, Sequence
from typing import Any

from .watching import Watch

# A pattern for "KindOfError: its text", and the sentence for it, in which \1 is the pattern's first group.
Slips = Sequence[tuple[str, str]]
PYTHON_SLIPS: Slips = [
    (r"TimeoutError: (.*)", r"\1"),
    (r"RecursionError", "This calls itself without end."),
    (r"NameError: name '(\w+)'", r"Nothing is called \1 here. Is it misspelt, or does it lack the loop that sets it?"),
    (r"UnboundLocalError: .*'(\w+)'", r"\1 is read before it is set. Set it first, or does it hide a function's name?"),
    (r"TypeError: .*'NoneType'", "Something here is None. Does a function lack its `return`?"),
    (r"TypeError: '(int|float)' object is not iterable", "A loop or a sum needs several things, and got one number."),
    (r"TypeError: ([\w.<>]+)\(\) (missing|takes|got)", r"\1 is called with other arguments than its `def` has."),
    (r".*Error: .*(to|cannot) unpack", "The names before `in` or `=` must be as many as the parts of each value."),
]


class Borrowed(Exception):
    """The answer ran its step's reference."""


class Unwritten(AssertionError):
    """There is no answer to try."""


class Slip(AssertionError):
    """A fault that lies in the line which the answer has just run."""


class Answer:
    """Calls `value`, and gives a list for any iterator. Raises Borrowed if it ran one of `references`, by any name."""

    def __init__(self, value: Any, names: dict[str, Any], slips: Slips, references: Collection[str]) -> None:
        self.value, self._slips = value, [*slips, *PYTHON_SLIPS]
        self._new_watch = functools.partial(Watch, names, references)
        self._watch = self._new_watch()

    def __call__(self, *arguments: Any, vet: Callable[[Any], None] | None = None, **keywords: Any) -> Any:
        """`vet` sees each item as it is yielded, and may raise a Slip."""
        __tracebackhide__ = True
        assert callable(self.value), f"Expected a function, but got {self.value!r:.80}. Run the cell with its `def`."
        self._watch = self._new_watch()
        try:
            result = self._watch.run(functools.partial(self.value, *arguments, **keywords), vet)
        except Slip as slip:
            raise self.fault(str(slip)) from None
        except NotImplementedError:
            raise Unwritten(
                "This is not written yet. Put your code in place of `raise NotImplementedError()`, and run its cell."
            ) from None
        except Exception as error:
            raise self._explained(error) from error
        if self._watch.borrowed:
            raise Borrowed
        return result

    def fault(self, sentence: str) -> AssertionError:
        """An error that shows the line at which the latest call ended or yielded."""
        return AssertionError(self._quoted(self._watch.frame and self._watch.frame.f_lineno) + sentence)

    def where(self, pattern: str) -> str:
        """The first line of the answer's function that has this pattern outside a comment, quoted. Else nothing."""
        if not self._watch.frame:
            return ""
        code = self._watch.frame.f_code
        last = max(number for *_, number in code.co_lines() if number)
        for number in range(code.co_firstlineno, last + 1):
            if re.search(pattern, linecache.getline(code.co_filename, number).partition("#")[0]):
                return self._quoted(number)
        return ""

    def _explained(self, error: Exception) -> AssertionError:
        frame = self._watch.frame
        cell = frame and frame.f_code.co_filename
        own = [number for one, number in traceback.walk_tb(error.__traceback__) if one.f_code.co_filename == cell]
        line = self._quoted(own[-1] if own else frame and frame.f_lineno)
        said = " ".join(f"{type(error).__name__}: {error}".split())
        for pattern, sentence in self._slips:
            if found := re.match(pattern, said):
                error.with_traceback(None)  # the sentence says more than the library's frames would
                return AssertionError(line + found.expand(sentence))
        return AssertionError(f"{line}Your answer leads to {said}")

    def _quoted(self, number: int | None) -> str:
        text = number and linecache.getline(self._watch.frame.f_code.co_filename, number).strip()
        return f"In line {number} of your cell:\n    {text}\n" if text else ""
