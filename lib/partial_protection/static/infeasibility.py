"""A short proof that no design exists: a set of nodes whose links cannot carry its traffic."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import networkx as nx
import numpy as np
import pandas as pd

from .. import inputs
from .._support.docstrings import sharing
from ..graph import Fibre, Node, head, link_of, numbered_fibres, sites
from ..risks import Ducts
from ._arguments import Requirements, checked_demands, checked_requirements
from ._descriptions import OPTIONS

MAX_CUT_NODES = 200


@dataclass(frozen=True)
class Cut:
    """A set of nodes whose links cannot carry the requests that cross them, whatever the routes."""

    nodes: tuple[Node, ...]
    links: tuple[Fibre, ...]  # each from the node inside to the node outside
    direction: str  # whether the requests "leave" or "enter" the nodes
    requests: int
    needed: int
    available: int
    after_failure: bool  # whether `needed` and `available` are those left once something has failed
    failure: str = field(default="", repr=False)  # the duct or the node that fails, if it is not one of the links

    def __str__(self) -> str:
        nodes = ", ".join(map(repr, self.nodes))
        links = ", ".join(f"{u!r}-{v!r}" for u, v in self.links)
        failure = self.failure or "one of those links"
        claim = f"If {failure} fails, their guarantees" if self.after_failure else "Their paths"
        return (
            f"{self.requests} requests {self.direction} the nodes {{{nodes}}} over the links {links}. "
            f"{claim} need {self.needed} units there, and the wavelengths hold {self.available}."
        )


@inputs.strict_keywords
@sharing(OPTIONS)
def overloaded_cut(
    network: nx.Graph,
    demands: pd.DataFrame,
    wavelengths: int,
    ratio: float | None = None,
    capacity: int = 48,
    *,
    protection: str = "dedicated",
    unprotectable: str = "block",
    disjoint: str = "link",
    risks: Ducts | None = None,
) -> Cut | None:
    """Look for a set of nodes whose links cannot carry the requests that cross them, on any routes.

    Such a cut proves that no design exists. Up to 13 nodes, every connected set is tried; beyond that only the
    fullest of each size, and beyond 200 nodes only single ones.

    Parameters
    ----------
    $network
    $demands
    $wavelengths
    $ratio
    $capacity
    $protection
    $unprotectable
    $disjoint
    $risks

    Returns
    -------
    Cut or None
        None if none is found, which does not mean that a design exists. A cut prints as a sentence, and has:

        - ``nodes``, and the ``links`` that join them to the rest;
        - ``requests``: how many cross those links, and their ``direction``, ``"leave"`` or ``"enter"``;
        - ``needed`` and ``available``: the capacity there, in OC-1;
        - ``after_failure``: whether those two apply once something has failed.

    Raises
    ------
    InputError
        If an argument cannot be used.

    Examples
    --------
    >>> from partial_protection import paper
    >>> cut = overloaded_cut(paper.ten_node(), paper.demands(2), wavelengths=3, ratio=1)
    >>> cut.nodes, cut.links, cut.needed, cut.available
    ((3, 4), ((3, 2), (4, 7)), 336, 288)
    """
    required = checked_requirements(network, wavelengths, ratio, capacity, protection, unprotectable, disjoint, risks)
    return find_cut(checked_demands("demands", demands, required, ratio).rows, required)


def find_cut(rows: pd.DataFrame, required: Requirements) -> Cut | None:
    """`overloaded_cut`, for arguments that are checked already."""
    nodes, fibres = sites(required.network), list(numbered_fibres(required.network))
    rank = {node: i for i, node in enumerate(nodes)}
    tails, heads = np.array([(rank[fibre[0]], rank[head(fibre)]) for fibre in fibres], dtype=int).reshape(-1, 2).T
    sources, targets = (np.array([rank[node] for node in rows[end]], dtype=int) for end in ("source", "target"))
    claims = list(_claims(rows, fibres, required))

    sets = np.eye(len(nodes), dtype=bool)  # a row for each set of nodes
    for _ in range(len(nodes) - 1 if len(nodes) <= MAX_CUT_NODES else 1):
        border = sets[:, tails] & ~sets[:, heads]
        fullness = np.zeros(len(sets))
        for direction, inner, outer in (("leave", sources, targets), ("enter", targets, sources)):
            crossing = (sets[:, inner] & ~sets[:, outer]).astype(float)  # floats multiply far faster, and exactly
            for sizes, usable, lost, failure in claims:
                needed = crossing @ sizes
                available = (border[:, usable].sum(axis=1) - lost).clip(0) * required.wavelengths * required.capacity
                if (needed > available).any():
                    i = np.argmax(needed - available)
                    inside = tuple(nodes[n] for n in np.flatnonzero(sets[i]))
                    links = tuple(fibres[ij] for ij in np.flatnonzero(border[i]))
                    counts = int(crossing[i].sum()), int(needed[i]), int(available[i])
                    return Cut(inside, links, direction, *counts, bool(lost or failure), failure)
                fullness = np.maximum(fullness, needed / available.clip(1))
        fullest = np.argsort(-fullness, kind="stable")[: max(1, 4_000_000 // len(nodes) ** 3)]
        parents, ways_out = np.nonzero(border[fullest])
        sets = sets[fullest][parents]
        sets[np.arange(len(sets)), heads[ways_out]] = True
        sets = np.unique(sets, axis=0)
    return None


def _claims(
    rows: pd.DataFrame, fibres: list[Fibre], required: Requirements
) -> Iterator[tuple[np.ndarray, np.ndarray, int, str]]:
    """What must fit across any cut: (each request's size, the usable fibres, how many more are lost, the failure)."""
    d, b = rows.bandwidth.to_numpy(float), rows.minimum_backup.to_numpy(float) * (required.protection != "none")
    if required.carry:
        b[np.array([required.unprotectable(*pair) for pair in zip(rows.source, rows.target)], dtype=bool)] = 0
    every = np.ones(len(fibres), dtype=bool)
    yield d + b if required.protection == "dedicated" else d, every, 0, ""
    yield b, every, 1, ""
    for group in required.risks.groups:
        owed = [not group.is_one_of(*pair) for pair in zip(rows.source, rows.target)]
        yield b * owed, np.array([link_of(fibre) not in group.links for fibre in fibres], dtype=bool), 0, str(group)
