"""Networks, routes, designs and cuts, drawn on the map."""

import unicodedata
from collections import Counter
from collections.abc import Iterable
from itertools import pairwise
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import FancyArrowPatch

from .._support.docstrings import sharing
from ..graph import Cable, Fibre, Node, Path, link_of, links, sites
from .fonts import font_for
from .style import BLUE, GREY, ORANGE, RED, literal
from .wavelengths import paths_by_box

MOST_LABELS = 60
OPTIONS = {
    "ax": """matplotlib.axes.Axes
        Where to draw.""",
    "network": """networkx.Graph
        The network. Nodes are placed by their attribute ``pos``, or else laid out.""",
    "table": """pandas.DataFrame
        A row for each connection, with the columns of `Design.table`.""",
    "title": """str
        The picture's title, as plain text.""",
}


def positions(network: nx.Graph) -> dict[Node, np.ndarray]:
    """Where to draw each node. Further cables bend to either side of the first."""
    cables = [node for node in network if isinstance(node, Cable)]
    place = _site_positions(nx.restricted_view(network, cables, []) if cables else network)
    for cable in cables:
        dx, dy = place[cable.v] - place[cable.u]
        bend = 0.15 * (cable.number // 2) * (-1) ** cable.number
        place[cable] = (place[cable.u] + place[cable.v]) / 2 + bend * np.array([-dy, dx])
    return place


def _site_positions(network: nx.Graph) -> dict[Node, np.ndarray]:
    """The nodes' `pos`. A node without one goes between its neighbours; a network with too few is laid out."""
    known = {node: np.array(pos[:2], float) for node, pos in network.nodes(data="pos") if pos is not None}
    if len({tuple(pos) for pos in known.values()}) <= len(network) / 2:
        if nx.is_connected(network) and len(network) <= 300:
            return nx.kamada_kawai_layout(network, weight=None)
        return nx.spring_layout(network, seed=1, weight=None)
    points = np.array(list(known.values()))
    missing = [node for node in network if node not in known]
    nudges = np.random.default_rng(1).normal(size=(len(missing), 2)) * points.std(axis=0) / 20
    placed = known | dict.fromkeys(missing, points.mean(axis=0))
    for _ in range(20):
        for node, nudge in zip(missing, nudges):
            placed[node] = np.mean([placed[other] for other in network[node]] or points, axis=0) + nudge
    return placed


def _width(node: Node) -> int:
    """The room that a name takes, in letters. A Chinese or Japanese character is as wide as two."""
    return sum(2 if unicodedata.east_asian_width(character) in ("W", "F") else 1 for character in str(node))


def _names_fit_inside(network: nx.Graph) -> bool:
    return len(network) <= 30 and all(_width(node) <= 2 for node in sites(network))


@sharing(OPTIONS)
def draw_network(ax: Axes, network: nx.Graph, title: str = "", marked: Iterable[Node] = ()) -> None:
    """Draw a network, with its links in grey and up to 60 nodes by name.

    Names that the usual font cannot write, such as Chinese ones, get an installed font that can, or else a warning.

    Parameters
    ----------
    $ax
    $network
    $title
    marked : iterable, optional
        The nodes to fill with colour.

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> from partial_protection import paper
    >>> ax, network = Figure().subplots(), paper.ten_node()
    >>> draw_network(ax, network, "Ten nodes", marked=[3, 4])
    """
    place, inside, marked = positions(network), _names_fit_inside(network), set(marked)
    draw_links(ax, network, network.edges, color="#cccccc", linewidth=1.5, zorder=1)
    place = {node: place[node] for node in network if not isinstance(node, Cable)}
    x, y = np.array(list(place.values())).T
    fills = [ORANGE if node in marked else "white" for node in place]
    ax.scatter(x, y, s=300 if inside else 28, c=fills, edgecolors="black", linewidths=0.9, zorder=4, clip_on=False)
    if inside:
        font = font_for(place)
        for node, (across, up) in place.items():
            ax.text(across, up, literal(node), ha="center", va="center_baseline", fontsize=9, zorder=5, **font)
    elif len(place) <= MOST_LABELS:
        _name_beside(ax, place)
    ax.set_title(literal(title), **font_for([title]))
    ax.margins(0.07)
    ax.set_axis_off()


def _name_beside(ax: Axes, place: dict[Node, np.ndarray]) -> None:
    """Write each name above, below or beside its node, wherever it covers least. Sizes are estimates, in points."""
    points = np.array(list(place.values()))
    spots = points / np.maximum(np.ptp(points, axis=0), 1e-9) * ax.bbox.size * 72 / ax.figure.dpi
    taken = [(spot, np.array([3, 3])) for spot in spots]  # centres and half sizes
    backing = {"facecolor": "white", "alpha": 0.75, "pad": 0.4, "linewidth": 0}
    style: dict[str, Any] = {"ha": "center", "va": "center", "fontsize": 7, "bbox": backing, "zorder": 5}
    style |= font_for(place)
    for node, spot in zip(place, spots):
        half = np.array([2 * _width(node), 4])
        offsets = (half + 4) * np.array([(0, 1), (0, -1), (-1, 0), (1, 0)])
        covered = [
            sum(np.maximum(half + size - abs(spot + offset - centre), 0).prod() for centre, size in taken)
            for offset in offsets
        ]
        offset = offsets[np.argmin(covered)]
        taken.append((spot + offset, half))
        ax.annotate(literal(node), tuple(place[node]), tuple(offset), textcoords="offset points", **style)


@sharing(OPTIONS)
def draw_links(ax: Axes, network: nx.Graph, chosen: Iterable[Fibre], **style: Any) -> None:
    """Draw some of a network's links as straight lines, over a map from `draw_network`.

    Parameters
    ----------
    $ax
    $network
    chosen : iterable of tuple
        The links, each as ``(u, v)``.
    **style
        matplotlib's options for lines, such as ``color`` and ``linewidth``: one value, or one for each link.

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> from partial_protection import paper
    >>> ax, network = Figure().subplots(), paper.ten_node()
    >>> draw_network(ax, network)
    >>> draw_links(ax, network, [(2, 3), (4, 7)], color="red", linewidth=3)
    """
    place = positions(network)
    ax.add_collection(LineCollection([[place[u], place[v]] for u, v in chosen], **{"zorder": 2} | style))


@sharing(OPTIONS)
def draw_path(ax: Axes, network: nx.Graph, path: Path, backup: bool = False, label: str | None = None) -> None:
    """Draw a path as arrows, over a map from `draw_network`.

    Parameters
    ----------
    $ax
    $network
    path : tuple
        Its nodes, from the source to the target.
    backup : bool, default False
        Draw it dashed and orange, as a backup, not solid and blue, as a primary.
    label : str, optional
        Its name in a legend.

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> from partial_protection import paper
    >>> ax, network = Figure().subplots(), paper.ten_node()
    >>> draw_network(ax, network)
    >>> draw_path(ax, network, (9, 7, 6, 2), label="primary")
    """
    place, gap = positions(network), 10 if _names_fit_inside(network) else 4
    style: dict[str, Any] = {"color": ORANGE if backup else BLUE, "linewidth": 2.2}
    ax.plot([], [], label=label and literal(label), linestyle="--" if backup else "-", **style)
    draw_links(ax, network, pairwise(path), linestyle="--" if backup else "-", **style)
    for u, v in pairwise(path):
        tail, head = tuple(place[u]), tuple(place[v])
        arrow = FancyArrowPatch(tail, head, arrowstyle="-|>", mutation_scale=22, shrinkB=gap, zorder=3)
        arrow.set(color=style["color"], linewidth=0)
        ax.add_patch(arrow)


@sharing(OPTIONS)
def draw_design(ax: Axes, network: nx.Graph, table: pd.DataFrame, title: str = "") -> None:
    """Draw a design on its map, with each link as wide as the wavelengths in use on its two fibres.

    Parameters
    ----------
    $ax
    $network
    $table
    $title

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> from partial_protection import paper
    >>> ax, network = Figure().subplots(), paper.ten_node()
    >>> draw_design(ax, network, paper.printed(3), "Table 3")
    """
    lit = paths_by_box(table)
    count = Counter(link_of(fibre) for fibre, _ in lit)
    used = [link for link in network.edges if count[link_of(link)]]
    most = max(count.values(), default=1)
    unit = min(7 / most, 2)
    draw_network(ax, network, title)
    draw_links(ax, network, used, color=BLUE, linewidth=[unit * count[link_of(link)] for link in used])
    keys = [ax.plot([], [], color=BLUE, linewidth=unit * n, label=n)[0] for n in sorted({1, (1 + most) // 2, most})]
    _legend_below(ax, handles=keys, title="Wavelengths lit on a link, both ways")


@sharing(OPTIONS)
def draw_cut(ax: Axes, network: nx.Graph, table: pd.DataFrame, link: Fibre, title: str = "") -> None:
    """Draw a cut link on its map, and the backups that take over, as wide as the bandwidth that they carry.

    Parameters
    ----------
    $ax
    $network
    $table
    link : tuple
        The link that is cut, as ``(u, v)``.
    $title

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> from partial_protection import paper
    >>> ax, network = Figure().subplots(), paper.ten_node()
    >>> draw_cut(ax, network, paper.printed(3), (2, 6))
    """
    hit = table[[link_of(link) in links(path) for path in table.primary_path]]
    rerouted = Counter[frozenset]()
    for path, bandwidth in zip(hit.backup_path, hit.backup_bandwidth):
        rerouted.update(dict.fromkeys(links(path), bandwidth))
    used = [ends for ends in network.edges if rerouted[link_of(ends)]]
    widths = [0.8 + 6 * rerouted[link_of(ends)] / max(rerouted.values()) for ends in used]
    draw_network(ax, network, title)
    draw_links(ax, network, used, color=ORANGE, linewidth=widths)
    draw_links(ax, network, [link], color=GREY, linestyle=":", linewidth=2.5)
    place = positions(network)
    ax.plot(*(place[link[0]] + place[link[1]]) / 2, "X", color=RED, markersize=14, zorder=6, label="the cut")
    ax.plot([], [], color=ORANGE, linewidth=4, label=f"backups, up to {max(rerouted.values(), default=0)} OC-1 a link")
    _legend_below(ax)


def _legend_below(ax: Axes, **options: Any) -> None:
    ax.legend(
        loc="upper center", bbox_to_anchor=(0.5, 0), ncols=3, fontsize=9, title_fontsize=9, frameon=False, **options
    )
