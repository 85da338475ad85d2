"""How full the wavelengths are."""

from collections import defaultdict
from typing import Any

import networkx as nx
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import PatchCollection
from matplotlib.patches import Patch, Rectangle

from .._support.docstrings import sharing
from ..graph import Cable, Fibre, fibres, head, numbered_fibres, sites
from .fonts import font_for
from .style import BLUE, ORANGE, literal

LOOKS: dict[str, dict[str, Any]] = {
    "dark": {"facecolor": "#f1f1f1", "linewidth": 0},
    "primary": {"facecolor": BLUE, "edgecolor": "white", "linewidth": 0.7},
    "backup": {"facecolor": ORANGE, "edgecolor": "white", "linewidth": 0.7},
    "lit": {"facecolor": "none", "edgecolor": "#333333", "linewidth": 0.7},
}
HEIGHT = 0.72  # of a box, in rows


@sharing()
def occupancy(ax: Axes, network: nx.Graph, table: pd.DataFrame, wavelengths: int, capacity: int = 48) -> None:
    """Draw a box for each wavelength of each fibre, with a block for each path in it, as wide as its bandwidth.

    A box that any path uses is outlined, so the outlines count the wavelength-links. An overload sticks out of its box.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
        Where to draw.
    $network
    table : pandas.DataFrame
        The connections, with the columns of `Design.table`.
    $wavelengths
    $capacity

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> ax = Figure().subplots()
    >>> from partial_protection import paper
    >>> occupancy(ax, paper.ten_node(), paper.printed(2), wavelengths=2)
    >>> [len(boxes.get_paths()) for boxes in ax.collections if boxes.get_label() == "lit"]
    [33]
    """
    rank = {node: i for i, node in enumerate(sites(network))}
    rows = sorted(numbered_fibres(network), key=lambda fibre: (rank[fibre[0]], rank[head(fibre)]))
    paths = paths_by_box(table)
    fullest = max((sum(size for _, size in box) for box in paths.values()), default=0)
    pitch = max(capacity, fullest) + 0.16 * capacity

    shapes = defaultdict(list)
    for y, fibre in enumerate(rows):
        for w in range(wavelengths):
            left, bottom = w * pitch, y - HEIGHT / 2
            shapes["lit" if (fibre, w + 1) in paths else "dark"].append(Rectangle((left, bottom), capacity, HEIGHT))
            for role, size in paths.get((fibre, w + 1), []):
                shapes[role].append(Rectangle((left, bottom), size, HEIGHT))
                left += size
    for name, look in LOOKS.items():
        ax.add_collection(PatchCollection(shapes[name], label=name, clip_on=False, **look))

    ax.set_yticks(range(len(rows)), map(_fibre_name, rows), fontsize=8, **font_for(sites(network)))
    ax.set(xlim=(0, wavelengths * pitch - 0.16 * capacity), ylim=(len(rows) - 0.4, -0.6), ylabel="Fibre")
    _scale(ax, wavelengths, capacity, pitch)
    keys = [Patch(label=name, **LOOKS[name]) for name in ("primary", "backup", "lit", "dark")]
    spacing: dict[str, Any] = {"borderaxespad": 4.8, "columnspacing": 1, "handlelength": 1.2, "handletextpad": 0.4}
    ax.legend(handles=keys, loc="upper center", bbox_to_anchor=(0.5, 0), ncols=4, fontsize=9, frameon=False, **spacing)


def paths_by_box(table: pd.DataFrame) -> dict[tuple[Fibre, int], list[tuple[str, int]]]:
    """The (role, bandwidth) of the paths on each (fibre, wavelength): primaries first, and large ones first."""
    paths = defaultdict(list)
    for role, sizes in ("primary", table.bandwidth), ("backup", table.backup_bandwidth):
        placed = zip(sizes, table[f"{role}_path"], table[f"{role}_wavelength"])
        for size, path, wavelength in sorted(placed, key=lambda one: -one[0]):
            for fibre in fibres(path):
                paths[fibre, wavelength].append((role, size))
    return dict(paths)


def _fibre_name(fibre: Fibre) -> str:
    cable = f" (cable {fibre[1].number})" if isinstance(fibre[1], Cable) else ""
    return literal(f"{fibre[0]}→{head(fibre)}{cable}")


def _scale(ax: Axes, wavelengths: int, capacity: int, pitch: float) -> None:
    """Bandwidth marks under each column of boxes, then the column's name, then the unit."""
    marks = [(w * pitch + units, f"{units:g}") for w in range(wavelengths) for units in (0, capacity / 2, capacity)]
    ax.set_xticks(*zip(*marks), fontsize=7)
    for w in range(wavelengths):
        below: dict[str, Any] = {"xycoords": ax.get_xaxis_transform(), "textcoords": "offset points", "va": "top"}
        ax.annotate(f"wavelength {w + 1}", (w * pitch + capacity / 2, 0), (0, -16), ha="center", fontsize=9, **below)
    ax.set_xlabel("Bandwidth in use (OC-1)", labelpad=16, fontsize=9)
    ax.set_frame_on(False)
    ax.tick_params(axis="y", length=0)
    ax.grid(False)
