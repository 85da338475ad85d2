"""Curves and dots with their intervals."""

from collections.abc import Iterable
from itertools import cycle
from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from .. import inputs, paper
from .style import BLUE, SPARE_MARKERS, STYLES, literal, ratio_style


def _spans(summary: pd.DataFrame) -> list[pd.Series]:
    return [(summary["mean"] - summary.low).clip(lower=0), (summary.high - summary["mean"]).clip(lower=0)]


def curves(ax: Axes, summary: pd.DataFrame, x: str, by: str, label: str = "{}", log: bool = True) -> None:
    """Draw curves of means, with their 95% intervals as bars.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
        Where to draw.
    summary : pandas.DataFrame
        A row for each point, with the columns mean, low and high, as `summarize` gives them.
    x : str
        The column for the x axis.
    by : str
        The column whose values each get a curve. If it is ``"ratio"``, each looks as `ratio_style` says.
    label : str, default "{}"
        A curve's entry in the legend, with ``{}`` for its value of `by`.
    log : bool, default True
        Whether the y axis is logarithmic. If so, a mean of 0 is drawn as an arrow down from its upper bound.

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> ax = Figure().subplots()
    >>> summary = pd.DataFrame({"load": [1, 2], "ratio": 0.5, "mean": 0.2, "low": 0.1, "high": 0.3})
    >>> curves(ax, summary, "load", by="ratio", label="ratio {:g}")
    >>> ax.get_legend_handles_labels()[1]
    ['ratio 0.5']
    """
    spare_markers = cycle(SPARE_MARKERS)
    for (value, points), style in zip(summary.groupby(by, sort=False), cycle(STYLES)):
        style = ratio_style(value) if by == "ratio" and inputs.is_number(value) else style
        if style["marker"] in SPARE_MARKERS:  # unusual ratios are close in colour, so their markers must differ
            style["marker"] = next(spare_markers)
        unseen = (points["mean"] <= 0) & log
        seen = points[~unseen]
        name = literal(label.format(value))
        ax.errorbar(seen[x], seen["mean"], _spans(seen), label=name, markerfacecolor="none", **style)
        bounds = points[unseen]
        ax.errorbar(bounds[x], bounds.high, bounds.high / 2, uplims=True, linestyle="none", color=style["color"])
    if log:
        ax.set_yscale("log")


def dots(ax: Axes, summary: pd.DataFrame, by: str, **style: Any) -> None:
    """Draw each row of a summary, from the top: its mean as a dot, and its 95% interval as a level bar.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
        Where to draw.
    summary : pandas.DataFrame
        The columns mean, low and high, as `summarize` gives them.
    by : str
        The column that names each row on the y axis.
    **style
        Keywords for matplotlib's ``errorbar``, such as ``color`` and ``label``.

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> ax = Figure().subplots()
    >>> dots(ax, pd.DataFrame({"rule": ["first fit", "best fit"], "mean": 2, "low": 1, "high": 3}), "rule")
    >>> [label.get_text() for label in ax.get_yticklabels()]
    ['first fit', 'best fit']
    """
    rows = range(len(summary))
    ax.errorbar(
        summary["mean"], rows, xerr=_spans(summary), linestyle="none", **{"color": BLUE, "marker": "o", **style}
    )
    ax.set_yticks(rows, map(literal, summary[by]))
    ax.set_ylim(len(summary) - 0.5, -0.5)


def mark_paper(ax: Axes, points: pd.DataFrame) -> None:
    """Draw values that the paper quotes, as open stars behind our own curves.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
        Where to draw.
    points : pandas.DataFrame
        The columns link_load, value and ratio, as in `paper.quoted()`. A star has the colour of its ratio, or is black
        if that is NaN.

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> ax = Figure().subplots()
    >>> mark_paper(ax, paper.quoted().query("figure == '1b'"))
    >>> ax.get_legend_handles_labels()[1]
    ['paper, ratio 1', 'paper, ratio 0.75']
    """
    for ratio, group in points.sort_values("ratio", ascending=False).groupby("ratio", sort=False, dropna=False):
        name = "paper, a lower ratio" if pd.isna(ratio) else f"paper, ratio {ratio:g}"
        colour = "black" if pd.isna(ratio) else ratio_style(ratio)["color"]
        ax.plot(
            group.link_load, group.value, "*", color=colour, fillstyle="none", markersize=17, zorder=1.9, label=name
        )


def paper_axis(ax: Axes, erlangs: Iterable[float] | None = None) -> None:
    """Label x as the paper's link load, with the Erlangs offered to the whole of ARPANET along the top.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
        Where to draw.
    erlangs : iterable of float, optional
        The Erlangs that were offered. The ticks are at these times `paper.AXIS_FACTOR`. Without them, the ticks are at
        `paper.LOADS`, and `paper.erlangs` converts.

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> ax = Figure().subplots()
    >>> paper_axis(ax, [150, 200])
    >>> [label.get_text() for label in ax.get_xticklabels()]
    ['260', '346']
    """
    factor = paper.erlangs(1) if erlangs is None else 1 / paper.AXIS_FACTOR
    ticks = paper.LOADS if erlangs is None else [round(load * paper.AXIS_FACTOR, 1) for load in erlangs]
    ax.set_xticks(ticks, [f"{load:.0f}" for load in ticks])
    ax.set_xlabel("The paper's axis")
    top = ax.secondary_xaxis("top", functions=(lambda x: x * factor, lambda x: x / factor))  # type: ignore[operator]
    top.set_xlabel("Load (Erlangs offered to the network)", fontsize=9)
