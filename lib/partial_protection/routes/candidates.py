"""Candidate routes for primaries and backups, for every pair of nodes at once."""

import contextlib
import gc
import math
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

import networkx as nx

from .. import inputs
from .._support.docstrings import sharing
from .._support.progress import progress_bar
from ..errors import InputError, warn
from ..graph import Node, sites
from ..risks import Ducts, Risks, checked_risks
from .finder import Candidates, RouteFinder

MAX_CANDIDATES = 128
MAX_ROUTED_NODES = 500


def check_route_options(network: nx.Graph, k: int, b: int) -> tuple[int, int]:
    inputs.check_network(network)
    if len(network) > MAX_ROUTED_NODES:
        raise InputError(f"Routes for all pairs need at most {MAX_ROUTED_NODES} nodes, not {len(network):,}.")
    return inputs.whole_number("k", k, 1, MAX_CANDIDATES), inputs.whole_number("b", b, 0, MAX_CANDIDATES)


@inputs.strict_keywords
@sharing()
def candidate_routes(
    network: nx.Graph,
    k: int = 3,
    b: int = 3,
    weight: str | None = None,
    *,
    tie_break: int | None = None,
    disjoint: str = "link",
    risks: Ducts | None = None,
    progress: bool = True,
) -> dict[tuple[Node, Node], Candidates]:
    """For every ordered pair of nodes, find the shortest primary routes, each with its shortest disjoint backups.

    Among equal lengths, the path with fewer hops comes first, and then the one through the lower-sorting nodes. If
    none of a pair's `k` primaries has a backup, the shorter route of its shortest disjoint pair follows as one more.
    So a pair is left without a backup only if no two disjoint routes exist.

    Parameters
    ----------
    $network
    k : int, default 3
        The number of primary routes for each pair, up to 128.
    b : int, default 3
        The number of backup routes for each primary, from 0 to 128.
    $weight
    tie_break : int, optional
        A seed that shuffles the order of the nodes, and so the choice among equally long routes.
    $disjoint
    $risks
    progress : bool, default True
        Show a progress bar, in a terminal or a live notebook, if the search takes long.

    Returns
    -------
    dict
        For each ``(source, target)``, a list of ``(primary, [backup, ...])``, shortest first. A path is a tuple of
        nodes. A pair's two directions have the same routes, reversed.

    Raises
    ------
    InputError
        If an argument cannot be used, or the network has more than 500 nodes.

    Examples
    --------
    >>> candidate_routes(nx.cycle_graph(4), k=1, b=1)[0, 2]
    [((0, 1, 2), [(0, 3, 2)])]
    """
    k, b = check_route_options(network, k, b)
    checked = checked_risks(network, disjoint, risks)
    if checked.groups and not b:
        warn("disjoint and risks have no effect, since b=0 asks for no backups.")
    return all_routes(network, k, b, weight, tie_break, checked, inputs.flag("progress", progress))


def all_routes(
    network: nx.Graph, k: int, b: int, weight: str | None, tie_break: int | None, risks: Risks, progress: bool = True
) -> dict[tuple[Node, Node], Candidates]:
    """`candidate_routes`, for arguments that are checked already."""
    finder, nodes = RouteFinder(network, weight, tie_break, risks), sites(network)
    ranks = sorted(finder.rank[node] for node in nodes)

    def toward(i: int) -> dict[tuple[Node, Node], Candidates]:
        """Both ways between one node and all those before it."""
        some, target = {}, finder.nodes[ranks[i]]
        for first, onward in zip(ranks, finder.toward(ranks[i], ranks[:i], k, b)):
            back = [(primary[::-1], [backup[::-1] for backup in backups]) for primary, backups in onward]
            some[finder.nodes[first], target], some[target, finder.nodes[first]] = onward, back
        return some

    found: dict[tuple[Node, Node], Candidates] = {}
    with (
        _without_garbage_collection(),
        ThreadPoolExecutor(2) as threads,  # one searches while the other names the nodes
        contextlib.closing(threads.map(toward, range(len(ranks)))) as by_target,  # type: ignore[type-var]
        progress_bar(progress, total=math.comb(len(nodes), 2), unit="pair", desc="Routes") as bar,
    ):
        for some in by_target:
            found |= some
            bar.update(len(some) // 2)
        return {(source, target): found[source, target] for source in nodes for target in nodes if source != target}


@contextlib.contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """Python would look for cycles among the new paths again and again, which takes longer than finding them."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()
