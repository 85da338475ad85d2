"""Set a notebook up, and hold it to the findings that its prose states."""

import os
import warnings

import matplotlib.pyplot as plt
import pandas as pd
from IPython.core.getipython import get_ipython

from .. import seals
from ..errors import InputWarning
from ..plots import style


def setup() -> None:
    """The study's look, and warnings without this machine's file paths."""
    plt.rcdefaults()  # undoes a reader's matplotlibrc
    plt.rcParams.update(style.SETTINGS)
    pd.set_option("display.max_rows", 70, "display.max_colwidth", 160, "display.html.use_mathjax", False)
    warnings.simplefilter("always", InputWarning)
    warnings.showwarning = lambda message, *_, **__: print(f"Warning: {message}")


def confirm(holds: object, finding: str) -> None:
    """Check a finding that the prose states. If it fails, a reader's notebook says so and goes on; all else stops.

    >>> confirm(1 + 1 == 3, "the sum is 3")
    Traceback (most recent call last):
    AssertionError: This result differs from the stored study, which found: the sum is 3.
    """
    if holds:
        return
    message = f"This result differs from the stored study, which found: {finding.rstrip('.')}."
    stored_study = os.environ.get(seals.STAGE) and not os.environ.get(seals.EXPERIMENT)
    if stored_study or not hasattr(get_ipython(), "kernel"):
        raise AssertionError(message)
    print(message, "The text here describes the stored study, not your changes.")
