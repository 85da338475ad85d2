"""Run a student's code under Python's tracing, to see what it calls and to stop it if it does not end.

Tracing needs no signal or thread, so it works alike on every system.
"""

import linecache
import sys
import time
from collections.abc import Callable, Collection, Iterable, Iterator, ValuesView
from types import FrameType
from typing import Any

REFERENCES = "references.py"
PATIENCE = 5.0  # seconds of this thread's processor time, which a busy machine does not inflate
LONGEST_LINE = 0.05  # no line counts for more: one that calls a solver or imports a library is slow, but no loop
MOST_ITEMS = 200_000  # an iterator such as itertools.count runs no line of the student's


class Items(list):
    """A list that can also be read as an iterator."""

    def __next__(self) -> Any:
        if not self:
            raise StopIteration
        return self.pop(0)


class _Stop(BaseException):
    """Not an Exception, so that it passes a student's `except Exception`."""


class Watch:
    """One call of code from the notebook whose globals are `names`."""

    def __init__(self, names: dict[str, Any], references: Collection[str] = ()) -> None:
        self._names, self._references = names, references
        self._spent, self._clock = 0.0, time.thread_time()
        self.frame: FrameType | None = None  # the student's outermost
        self.borrowed = False  # whether one of the references ran, or a namesake in the library

    def run(self, call: Callable[[], Any], vet: Callable[[Any], None] | None = None) -> Any:
        """The call's result. An iterator is read to its end. `vet` sees each item of that, or of a list."""
        __tracebackhide__ = True
        tracer = sys.gettrace()
        sys.settrace(self._on_call)
        try:
            result = call()
            is_collection = isinstance(result, list | tuple | ValuesView)
            return _read(result, vet) if isinstance(result, Iterator) or (vet and is_collection) else result
        except _Stop as stop:
            endless = "This ran on and on, so it was stopped. Is the loop endless? Each pass must bring its end nearer."
            raise TimeoutError(endless).with_traceback(stop.__traceback__) from None
        finally:
            sys.settrace(tracer)

    def _on_call(self, frame: FrameType, *_: object) -> Callable | None:
        code = frame.f_code
        if code.co_name in self._references:
            in_library = frame.f_globals.get("__name__", "").startswith("partial_protection.")
            self.borrowed |= in_library or code.co_filename.endswith(REFERENCES)
        if frame.f_globals is not self._names or code.co_filename.endswith(REFERENCES):
            return None
        self.frame = self.frame or frame
        return self._on_line

    def _on_line(self, frame: FrameType, event: str, _: object) -> Callable:
        __tracebackhide__ = True
        if event == "line":
            before, self._clock = self._clock, time.thread_time()
            self._spent += min(self._clock - before, LONGEST_LINE)
            if self._spent > PATIENCE:
                # Wait a little for a `while`: it is the line to show, and no bare `except` in its body can hold it.
                line = linecache.getline(frame.f_code.co_filename, frame.f_lineno)
                if line.split()[:1] == ["while"] or self._spent > 1.1 * PATIENCE:
                    raise _Stop
        return self._on_line


def _read(iterable: Iterable, vet: Callable[[Any], None] | None) -> Items:
    __tracebackhide__ = True
    items = Items()
    for item in iterable:
        if vet:
            vet(item)
        items.append(item)
        if len(items) > MOST_ITEMS:
            raise _Stop
    return items
