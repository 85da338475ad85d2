"""Show tables, intervals and source code in a notebook."""

import inspect
import math
import textwrap
from collections.abc import Callable
from typing import Any

import pandas as pd
from IPython.display import Markdown, display

from ..files import export


def show(table: pd.DataFrame) -> None:
    """Display a table with its paths written out, its headings in words, and without row numbers.

    Parameters
    ----------
    table : pandas.DataFrame
        A tuple in a cell is shown as a path. An index is shown if it has a name.

    Examples
    --------
    >>> show(pd.DataFrame({"primary_path": [(1, 2, 3)]}))
      primary path
             1-2-3
    """

    def words(heading: Any) -> Any:
        return heading.replace("_", " ") if isinstance(heading, str) else heading

    text = export.readable(table).rename(columns=words).rename_axis(index=words, columns=words)
    if not any(table.index.names):
        text = text.set_axis([""] * len(text))
    display(text)


def show_source(*functions: Callable[..., Any]) -> None:
    """Display the library's real code, so that a notebook cannot drift from it.

    Parameters
    ----------
    *functions : callable
        Functions or classes that are defined in files.

    Examples
    --------
    >>> show_source(plus_minus)  # a notebook shows the code, highlighted
    <IPython.core.display.Markdown object>
    """
    code = "\n\n".join(textwrap.dedent(inspect.getsource(function)) for function in functions)
    display(Markdown(f"```python\n{code}```"))


def plus_minus(mean: float, low: float, high: float) -> str:
    """A mean and its interval, to the digits that the interval justifies.

    Parameters
    ----------
    mean : float
        The estimate.
    low, high : float
        The ends of its interval, in the same unit.

    Returns
    -------
    str
        The mean ± the half-width, to two digits of the latter. A lopsided interval is given by its ends, and a
        share of exactly 0 or 1 by the other end.

    Examples
    --------
    >>> plus_minus(0.012345, 0.0121, 0.01259), plus_minus(2e-6, 5e-7, 6e-6), plus_minus(0, 0, 3e-6)
    ('0.01235 ± 0.00025', '2.0e-06 (5.0e-07 to 6.0e-06)', 'below 3.0e-06')
    >>> plus_minus(1, 0.99997, 1), plus_minus(0.9999, 0.9996, 0.99995)
    ('above 0.999970', '0.99990 (0.99960 to 0.99995)')
    """
    half = (high - low) / 2
    if not half > 1e-12 * abs(mean):
        return f"{mean:.8g}"
    if mean == 0 == low:
        return f"below {high:.1e}"
    if 0 <= low < mean / 100 and high - mean > 1.1 * half:
        return f"{mean:.1e} (up to {high:.1e})"
    lopsided = abs(high - mean - half) > 0.1 * half
    if lopsided and half > abs(mean) / 20:
        return f"{mean:.1e} ({low:.1e} to {high:.1e})"
    digits = 1 - math.floor(math.log10(half))

    def text(value: float) -> str:
        return f"{round(value, digits):,.{max(digits, 0)}f}"

    if mean == 1 == high:
        return f"above {text(low)}"
    return f"{text(mean)} ({text(low)} to {text(high)})" if lopsided else f"{text(mean)} ± {text(half)}"


def with_intervals(summary: pd.DataFrame, rows: str | list[str], columns: str | list[str]) -> pd.DataFrame:
    """A summary as a grid of means with their intervals, in the order in which they first appear.

    Parameters
    ----------
    summary : pandas.DataFrame
        A row for each estimate, with the columns ``mean``, ``low`` and ``high``, as `summarize` returns.
    rows, columns : str or list of str
        The columns of `summary` whose values label the grid's rows, and its columns.

    Returns
    -------
    pandas.DataFrame
        Text, each cell as `plus_minus` writes it.

    Examples
    --------
    >>> summary = pd.DataFrame({"load": [200], "ratio": [0.5], "mean": [0.0179], "low": [0.0177], "high": [0.0181]})
    >>> with_intervals(summary, "load", "ratio").loc[200, 0.5]
    '0.01790 ± 0.00020'
    """
    cells = summary.assign(cell=list(map(plus_minus, summary["mean"], summary.low, summary.high)))
    return cells.pivot_table("cell", rows, columns, aggfunc="first", sort=False)
