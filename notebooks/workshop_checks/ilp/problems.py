"""The problems on which answers are tried."""

from typing import Any

import networkx as nx
import pandas as pd

import partial_protection as pp


def ring(notebook: Any, nodes: str, requests: list[tuple[str, int]], ratio: float, W: int, C: int = 48) -> Any:
    """A problem on a ring. A request is its two ends and its bandwidth, such as ("AB", 36)."""
    network = nx.cycle_graph(nodes)
    demands = pd.DataFrame([(*ends, d) for ends, d in requests], columns=["source", "target", "bandwidth"])
    routes = {(s, t): sorted(map(tuple, nx.all_simple_paths(network, s, t)), key=len) for (s, t), _ in requests}
    return notebook.pose(network, demands, W, ratio, routes, C)._replace(w_s=3)


def small_problems(notebook: Any) -> list:
    """The notebook's triangle at two ratios, then one in which every parameter is different."""
    two = [("AB", 36), ("AC", 24)]
    four = [("AB", 12), ("CB", 9), ("DA", 5), ("BD", 11)]
    other = ring(notebook, "ABCD", four, 0.7, W=3, C=20)._replace(w_s=5)
    return [ring(notebook, "ABC", two, 1, W=2), ring(notebook, "ABC", two, 0.5, W=2), other]


def experiment_1(notebook: Any, ratio: float) -> Any:
    return notebook.pose(pp.paper.ten_node(), pp.paper.demands(1), 2, ratio, pp.paper.routes(), 48)._replace(w_s=3)
