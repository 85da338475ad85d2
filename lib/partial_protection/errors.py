"""The ways a call can fail, and the one warning."""


class InputError(ValueError):
    """An argument or a file cannot be used. The message names the value and, for a file, the line."""


class Infeasible(Exception):
    """No design exists, and that is proved. The message gives the reason."""


class OutOfTime(TimeoutError):
    """The time ran out before a design was found. One may still exist."""


class InputWarning(UserWarning):
    """The input was usable, but part of it was merged, dropped or cannot be served."""
