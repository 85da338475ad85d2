"""One time limit shared by the stages of a design, and a progress line once they take long."""

import contextlib
import os
import sys
import threading
import time
from collections.abc import Iterator
from typing import NamedTuple

from ..._support.progress import progress_bar, watched_stream

QUIET_SECONDS = 5.0
SECONDS_PER_TERM = 2e-5  # a cautious guess at building a model and handing it over, which no solver's limit covers

_turn = threading.RLock()
if hasattr(os, "register_at_fork"):  # the thread that holds it does not exist in a forked process
    os.register_at_fork(after_in_child=lambda: globals().update(_turn=threading.RLock()))


class Clock:
    """The time that one call has taken."""

    def __init__(self, limit: float) -> None:
        self.limit = limit
        self.started = time.monotonic()
        self.timed_out = False  # whether the clock has ended any stage, which makes the result depend on the machine
        self.stage = ""  # for the progress line

    def elapsed(self) -> float:
        return time.monotonic() - self.started

    def deadline(self, share: float = 1) -> "Deadline":
        """When that share of the limit has passed."""
        return Deadline(self, share * self.limit)

    @contextlib.contextmanager
    def paused(self) -> Iterator[None]:
        """Leave some time uncounted. Compiling is, so that the first design after an install is as good as the next."""
        before = self.elapsed()
        yield
        self.started = time.monotonic() - before


class Deadline(NamedTuple):
    """When a stage must end, so that the later ones still get their turn."""

    clock: Clock
    end: float  # in the clock's seconds

    def left(self) -> float:
        return max(0, self.end - self.clock.elapsed())

    def share(self, share: float) -> "Deadline":
        """The deadline of a step that may take this share of the time that is left."""
        return Deadline(self.clock, self.clock.elapsed() + share * self.left())

    def allows(self, seconds: float = 0) -> bool:
        """Whether work of that many seconds can end in time. The clock remembers a refusal."""
        allowed = self.left() > seconds
        self.clock.timed_out |= not allowed
        return allowed

    def allows_model(self, terms: int) -> bool:
        return self.allows(terms * SECONDS_PER_TERM)


@contextlib.contextmanager
def own_turn(limit: float) -> Iterator[Clock]:
    """Wait until no other thread is designing, and only then start the clock.

    Pyomo is not safe in threads, and calls that shared the interpreter would get less done within their limits.
    """
    with _turn:
        yield Clock(limit)


@contextlib.contextmanager
def showing_progress(clock: Clock, wanted: bool) -> Iterator[None]:
    """Show the clock and its stage from a thread, since the solver does not return while it works."""
    stream, finished = watched_stream(), threading.Event()

    def show() -> None:
        while not finished.wait(1):
            bar.set_description_str(clock.stage, refresh=False)
            bar.update(min(clock.elapsed(), clock.limit) - bar.n)

    with contextlib.ExitStack() as stack:
        if sys.__stderr__ and stream is sys.__stderr__:  # Pyomo redirects this descriptor for some solvers
            stream = stack.enter_context(open(os.dup(sys.__stderr__.fileno()), "w", encoding=sys.__stderr__.encoding))
        layout = "{bar:20} {n:.0f} of at most {total:.0f} s: {desc}"
        bar = progress_bar(wanted, total=clock.limit, delay=QUIET_SECONDS, miniters=0, file=stream, bar_format=layout)
        thread = threading.Thread(target=show, daemon=True)
        with bar:
            thread.start()
            try:
                yield
            finally:
                finished.set()
                thread.join()
