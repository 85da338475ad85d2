"""One look for all figures. Series differ in marker and dashes as well as colour, so they survive greyscale."""

from typing import Any

from matplotlib import colormaps

BLUE, ORANGE, GREEN, RED, PURPLE, GREY = "#0b4f8a", "#e69f00", "#009e73", "#c1272d", "#9b59b6", "#9a9a9a"

STYLES: list[dict[str, Any]] = [
    {"color": BLUE, "marker": "o", "linestyle": "-"},
    {"color": ORANGE, "marker": "s", "linestyle": "--"},
    {"color": GREEN, "marker": "^", "linestyle": ":"},
    {"color": RED, "marker": "D", "linestyle": "-."},
    {"color": PURPLE, "marker": "P", "linestyle": (0, (6, 2))},
    {"color": "#444444", "marker": "X", "linestyle": (0, (3, 1, 1, 1, 1, 1))},
]

# A ratio looks the same in every figure.
_RATIO_STYLES = dict(zip([1, 0.75, 0.5, 0.25, 0.6, 0], STYLES))
SPARE_MARKERS = "v<>ph"  # for all other ratios

SETTINGS: Any = {
    "figure.figsize": (7, 4),
    "figure.dpi": 100,
    "figure.constrained_layout.use": True,
    "font.size": 10,
    "axes.titlesize": 11,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e6e6e6",
    "legend.edgecolor": "#cccccc",
    "legend.fontsize": 9,
    "legend.framealpha": 0.95,
    "lines.markersize": 5,
    "errorbar.capsize": 2.5,
    "hatch.linewidth": 0.6,
    "pdf.fonttype": 42,
}

#: The sizes and fonts of Figures 1 to 3, as matplotlib's rcParams on top of `study.setup`.
PRINT: Any = {
    "figure.figsize": (3.4, 2.7),  # inches, for one panel: a column of a two-column paper
    "figure.dpi": 150,  # on the screen
    "font.family": "STIXGeneral",  # like Times, and it comes with matplotlib
    "font.size": 9,  # points; all other text is sized relative to this
    "axes.titlesize": "medium",
    "figure.titlesize": "small",
    "legend.fontsize": "small",
    "mathtext.default": "regular",  # exponents in the font of the text
    "axes.linewidth": 0.6,
    "grid.linewidth": 0.5,
    "patch.linewidth": 0.5,
    "lines.linewidth": 1.0,
    "lines.markersize": 4.5,
    "lines.markeredgewidth": 0.8,
    "errorbar.capsize": 1.5,
}


def ratio_style(ratio: float) -> dict[str, Any]:
    """The colour, marker and dashes that a protection ratio has in every figure.

    Parameters
    ----------
    ratio : float
        The protection ratio, from 0 to 1.

    Returns
    -------
    dict
        The keywords color, marker and linestyle, for matplotlib's ``plot``.

    Examples
    --------
    >>> ratio_style(0.5)["color"] == GREEN
    True
    """
    unusual = {"color": colormaps["copper"](0.9 * ratio), "marker": SPARE_MARKERS[0], "linestyle": "-"}
    return dict(_RATIO_STYLES.get(ratio, unusual))


def literal(text: object) -> str:
    r"""Text that matplotlib will not read as maths.

    >>> print(literal("$x_1$"))
    \$x_1\$
    """
    return str(text).replace("$", r"\$")
