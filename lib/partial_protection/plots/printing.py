"""Figures 1 to 3 for print: one column wide, in the paper's words, and legible in grey."""

from typing import Any

import matplotlib.pyplot as plt
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.container import ErrorbarContainer
from matplotlib.figure import Figure

from .charts import curves
from .style import literal, ratio_style

MOST_TICKS = 9


def column(panels: int = 1, note: str = "") -> tuple[Figure, list[Axes]]:
    """Make a figure whose panels lie one below the other, each of the size that rcParams gives a figure.

    Parameters
    ----------
    panels : int, default 1
        The number of panels.
    note : str, optional
        Small text above them, for what a reader must know even without the caption.

    Returns
    -------
    figure : matplotlib.figure.Figure
    axes : list of matplotlib.axes.Axes
        The panels, from the top.

    Examples
    --------
    >>> with plt.rc_context({"figure.figsize": (3.5, 2)}):
    ...     figure, axes = column(2)
    >>> figure.get_size_inches().tolist(), len(axes)
    ([3.5, 4.0], 2)
    >>> plt.close(figure)
    """
    width, height = plt.rcParams["figure.figsize"]
    figure, axes = plt.subplots(panels, figsize=(width, panels * height), squeeze=False)
    if note:
        figure.suptitle(literal(note), wrap=True)
    return figure, list(axes.flat)


def load_panel(
    ax: Axes, summary: pd.DataFrame, axis_factor: float, quoted: pd.DataFrame | None = None, log: bool = True
) -> None:
    """Draw a curve for each ratio against the paper's link load, with the Erlangs that were offered along the top.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
        Where to draw.
    summary : pandas.DataFrame
        The columns link_load, ratio, mean, low and high, as in figures/figure_1a.csv.
    axis_factor : float
        The link load for each Erlang offered to the whole network, such as `paper.AXIS_FACTOR`.
    quoted : pandas.DataFrame, optional
        Rows of `paper.quoted()`. Those within these loads and ratios are drawn in solid black, with the marker of their
        ratio, or as a star if the paper names none.
    log : bool, default True
        Whether the y axis is logarithmic. It is labelled as a blocking probability if so.

    Examples
    --------
    >>> summary = pd.DataFrame({"link_load": [259.5, 346], "ratio": 1.0, "mean": 0.2, "low": 0.1, "high": 0.3})
    >>> load_panel(ax := Figure().subplots(), summary, 1.73)
    >>> ax.get_xlabel(), [label.get_text() for label in ax.get_xticklabels()]
    ('Link load (Erlangs)', ['260', '346'])
    """
    curves(ax, summary, "link_load", by="ratio", label="P-ratio {:g}", log=log)
    values = [] if quoted is None else _mark_quoted(ax, quoted, summary)
    if log:
        ax.set_ylabel("Blocking probability")
        # The interval for one or two events reaches down many decades, which would flatten all the curves.
        floor = min([*values, *summary["mean"].where(summary["mean"] > 0, summary.high / 2)]) / 2.5
        if (summary.low[summary["mean"] > 0] < floor).any():
            ax.set_ylim(bottom=floor)

    ticks = _spaced(sorted(summary.link_load.unique()))
    ax.set_xticks(ticks, [_short(load) for load in ticks])
    ax.set_xlabel("Link load (Erlangs)")
    top = ax.secondary_xaxis("top")
    top.set_xticks(ticks, [_short(load / axis_factor) for load in ticks])
    top.tick_params(labelsize="small")
    top.set_xlabel("Erlangs offered to the whole network", fontsize="small")

    # Our curves first, and without their bars, which would hide the markers.
    entries = sorted(zip(*ax.get_legend_handles_labels()), key=lambda entry: entry[1].startswith("Paper"))
    handles = [handle.lines[0] if isinstance(handle, ErrorbarContainer) else handle for handle, _ in entries]
    corner: Any = "lower right" if log else "lower left"  # blocking rises with load, and protection falls
    ax.legend(handles, [label for _, label in entries], loc=corner, handlelength=3, labelspacing=0.25)


def _spaced(loads: list[float]) -> list[float]:
    """The loads, without those whose labels would run into the one before."""
    ticks = loads[:1]
    for load in loads[1:]:
        if load - ticks[-1] > (loads[-1] - loads[0]) / MOST_TICKS:
            ticks.append(load)
    return ticks


def _short(load: float) -> str:
    return f"{load:.0f}" if load >= 100 else f"{load:.3g}"


def _mark_quoted(ax: Axes, quoted: pd.DataFrame, summary: pd.DataFrame) -> list[float]:
    """Draw the paper's points that our curves can be held against, and return their values."""
    loads, ratios, values = summary.link_load.round(), set(summary.ratio), []
    for point in quoted[quoted.link_load.between(loads.min(), loads.max())].itertuples():
        if point.ratio in ratios:
            marker, name, size = ratio_style(point.ratio)["marker"], f"P-ratio {point.ratio:g}", 1.0
        elif pd.isna(point.ratio) and min(ratios) < 1:
            marker, name, size = "*", "a lower P-ratio", 1.6  # a star looks smaller than it is
        else:
            continue
        size *= plt.rcParams["lines.markersize"]
        ax.plot(point.link_load, point.value, f"k{marker}", ms=size, mew=0, zorder=3, label=f"Paper, {name}")
        values.append(point.value)
    return values
