"""The paper's inputs, and the values it prints. The printed values serve only for comparison."""

from typing import Any

import networkx as nx
import pandas as pd

from . import inputs
from .errors import InputError
from .graph import Node, Path
from .resources import DATA

__all__ = [
    "AXIS_FACTOR",
    "LOADS",
    "MIXES",
    "RATIOS",
    "READING",
    "ROUND_LOADS",
    "arpanet",
    "demands",
    "erlangs",
    "printed",
    "quoted",
    "routes",
    "ten_node",
]

#: The Erlangs offered to the whole network at which the study runs. The paper's loads are these times `AXIS_FACTOR`.
ROUND_LOADS = (150, 160, 170, 180, 190, 200)
#: The authors' N h / E, inferred from their printed loads alone. On our copy of ARPANET it is 1.72.
AXIS_FACTOR = 1.73
#: The six points of the paper's load axis.
LOADS = tuple(round(AXIS_FACTOR * load, 1) for load in ROUND_LOADS)
#: The protection ratios of the paper's simulations.
RATIOS = (1.0, 0.75, 0.5)
#: The paper's two traffic mixes, by its names for them.
MIXES = {"1:3:4": {3: 1, 12: 3, 24: 4}, "3:3:4": {3: 3, 12: 3, 24: 4}}
#: The study's reading of Algorithm 1, as keywords: ``pp.sweep(network, **pp.paper.READING)``. Step 4 searches on past
#: backups without room, and the primary takes its emptiest wavelength. It keeps every stated parameter and fits no
#: number, but it was selected among many after seeing the results.
READING: dict[str, Any] = {"backup_pool": 32, "wavelength_rule": "most-free"}


def _network(name: str) -> nx.Graph:
    links = pd.read_csv(DATA / f"{name}_links.csv")
    network = nx.Graph(name=name)
    for node, x, y in pd.read_csv(DATA / f"{name}_layout.csv").itertuples(index=False):
        network.add_node(node, pos=(x, y))
    network.add_edges_from(links.itertuples(index=False, name=None))
    return network


def ten_node() -> nx.Graph:
    """The network of Experiments I and II, recovered from the paths in Tables 2, 3 and 5.

    Returns
    -------
    networkx.Graph
        Nodes 1 to 10 and their 14 links. Each node has a position `pos`, for drawing only.

    Examples
    --------
    >>> print(ten_node())
    Graph named 'ten_node' with 10 nodes and 14 edges
    """
    return _network("ten_node")


def arpanet() -> nx.Graph:
    """The network of the simulations, from a public copy: the paper does not draw it.

    Returns
    -------
    networkx.Graph
        Nodes 1 to 20 and their 32 links. Each node has a position `pos`, for drawing only.

    Examples
    --------
    >>> print(arpanet())
    Graph named 'arpanet' with 20 nodes and 32 edges
    """
    return _network("arpanet")


def demands(experiment: int) -> pd.DataFrame:
    """The requests of Experiment 1 (Table 1) or 2 (Table 4), one a row.

    Parameters
    ----------
    experiment : {1, 2}
        Which of the paper's two static experiments.

    Returns
    -------
    pandas.DataFrame
        The columns `source` and `target`, which are nodes of `ten_node`, and `bandwidth`, in OC-1.

    Raises
    ------
    InputError
        If there is no such experiment.

    Examples
    --------
    >>> len(demands(1)), len(demands(2))
    (23, 50)
    """
    table = {1: 1, 2: 4}[inputs.whole_number("experiment", experiment, 1, 2)]
    return pd.read_csv(DATA / f"table_{table}.csv")


def printed(table: int) -> pd.DataFrame:
    """Table 2, 3, 5 or 6 as printed, with the two corrections listed in data/README.md.

    Parameters
    ----------
    table : {2, 3, 5, 6}
        The table's number in the paper.

    Returns
    -------
    pandas.DataFrame
        Tables 2, 3 and 5 have the columns of `Design.table`. Table 6 has `link_load`, in Erlangs on the paper's axis,
        the protection `ratio`, and the `primary_capacity` and `backup_capacity` of all accepted requests, in OC-1.

    Raises
    ------
    InputError
        For any other table.

    Examples
    --------
    >>> printed(3).primary_path[0]
    (9, 7, 6, 2)
    """
    if inputs.whole_number("table", table) not in (2, 3, 5, 6):
        raise InputError(f"table must be 2, 3, 5 or 6, not {table!r}. Tables 1 and 4 are demands(1) and demands(2).")

    def path(text: str) -> Path:
        return tuple(map(int, text.split("-")))

    return pd.read_csv(DATA / f"table_{int(table)}.csv", converters={"primary_path": path, "backup_path": path})


def routes() -> dict[tuple[Node, Node], tuple[Path, Path]]:
    """The two routes of each pair that appears in Table 2, 3 or 5, the shorter first.

    Returns
    -------
    dict
        For each (source, target), two link-disjoint paths as tuples of nodes. `design` takes it as `routes`.

    Examples
    --------
    >>> routes()[3, 2]
    ((3, 2), (3, 4, 7, 6, 2))
    """
    pairs = {}
    for row in pd.concat(map(printed, (2, 3, 5))).itertuples():
        first, second = sorted((row.primary_path, row.backup_path), key=lambda path: (len(path), path))
        pairs[row.source, row.target] = (first, second)
    return pairs


def quoted() -> pd.DataFrame:
    """The points of Figures 1 and 2 that the paper's text quotes, and its lower bound for Figure 3.

    Returns
    -------
    pandas.DataFrame
        A row for each point: its `figure`, traffic `mix` and protection `ratio`, its `link_load` in Erlangs on the
        paper's axis, the `quantity` that is plotted, and its `value` as a share.

    Examples
    --------
    >>> quoted().query("figure == '1b'").link_load.tolist()
    [309, 320]
    """
    return pd.read_csv(DATA / "quoted_points.csv")


def erlangs(link_load: float, network: nx.Graph | None = None) -> float:
    """The Erlangs offered to the whole network at a point of the paper's load axis (ARPANET by default).

    The axis is N h / E times rho, for N nodes, E links and h hops on average, and we take rho as the whole network's
    load. This uses the network's own h, so on ARPANET it gives 0.6% more than `ROUND_LOADS`.

    Parameters
    ----------
    link_load : float
        The point on the paper's axis, in Erlangs.
    network : networkx.Graph, optional
        A connected network, in place of ARPANET.

    Returns
    -------
    float
        The load to pass to `simulate`.

    Raises
    ------
    InputError
        If `link_load` is not positive, or the network is not connected.

    Examples
    --------
    >>> round(erlangs(311.4), 1)
    181.0
    """
    network = arpanet() if network is None else network
    inputs.check_network(network)
    if not nx.is_connected(network):
        raise InputError("The load axis needs a mean hop count, so the network must be connected.")
    factor = len(network) * nx.average_shortest_path_length(network) / network.number_of_edges()
    return inputs.positive_number("link_load", link_load) / factor
