"""Set a notebook up, and hold it to the findings that its prose states."""

import os
import warnings

import matplotlib.pyplot as plt
import pandas as pd
from IPython.core.getipython import get_ipython

from ..errors import InputWarning
from ..plots import style
from . import staging


def setup() -> None:
    """Give a notebook the study's look, and warnings without this machine's file paths.

    It first resets matplotlib, so that a ``matplotlibrc`` has no effect. Change `plt.rcParams` after it.

    Examples
    --------
    >>> with plt.rc_context(), warnings.catch_warnings():  # in a notebook, just call it
    ...     setup()
    ...     plt.rcParams["axes.grid"]
    True
    """
    plt.rcdefaults()  # undoes a reader's matplotlibrc
    plt.rcParams.update(style.SETTINGS)
    pd.set_option("display.max_rows", 70, "display.max_colwidth", 160, "display.html.use_mathjax", False)
    warnings.simplefilter("always", InputWarning)
    warnings.showwarning = lambda message, *_, **__: print(f"Warning: {message}")


def confirm(holds: object, finding: str) -> None:
    """Check a finding that the prose states. If it fails, a reader's notebook says so and goes on; all else stops.

    Parameters
    ----------
    holds : bool
        Whether the finding holds for the results just computed.
    finding : str
        The finding in words, to follow "the stored study, which found:".

    Raises
    ------
    AssertionError
        If it does not hold: in a script, under nbval, or where ``reproduce`` runs the unedited study.

    Examples
    --------
    >>> confirm(1 + 1 == 3, "the sum is 3")
    Traceback (most recent call last):
    AssertionError: This result differs from the stored study, which found: the sum is 3.
    """
    if holds:
        return
    message = f"This result differs from the stored study, which found: {finding.rstrip('.')}."
    stored_study = os.environ.get(staging.STAGE) and not os.environ.get(staging.EXPERIMENT)
    if stored_study or not hasattr(get_ipython(), "kernel"):
        raise AssertionError(message)
    print(message, "The text here describes the stored study, not your changes.")
