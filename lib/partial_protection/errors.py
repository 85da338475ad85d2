"""The ways a call can fail, and the one warning."""

import inspect
import warnings


class InputError(ValueError):
    """An argument or a file cannot be used. The message names the value and, for a file, the line."""


class Infeasible(Exception):
    """No design exists, and that is proved. The message gives the reason."""


class OutOfTime(TimeoutError):
    """The time ran out before a design was found. One may still exist."""


class InputWarning(UserWarning):
    """The input was usable, but part of it was merged, dropped, assumed, or has no effect."""


def warn(message: str) -> None:
    """Give an InputWarning at the line that called the library."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith("partial_protection."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)
