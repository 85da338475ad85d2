"""What `design` returns."""

from dataclasses import dataclass, field

import networkx as nx
import pandas as pd

from ..graph import Fibre
from ._arguments import Routes


@dataclass(frozen=True, eq=False)
class Design:
    """A checked design, how good it is proved to be, and what it was made for.

    Every proof and bound holds among the designs on the candidate `routes` that obey the `constraints`, if any.

    >>> from partial_protection import paper, static
    >>> d = static.design(paper.ten_node(), paper.demands(1), wavelengths=2, ratio=1, routes=paper.routes())
    >>> d.objective, d.bound, d.gap
    (111.0, 111.0, 0.0)
    """

    status: str  #: "optimal" if the objective is proved least, or else "feasible"
    objective: float  #: equation (1)
    bound: float  #: no design has a lower objective
    wavelength_links: int
    wavelength_links_bound: int  #: no design lights fewer, whatever its sharing
    link_primary_sharing: int
    extra_protection: int  #: the backup bandwidth above the guarantees, unweighted
    protection_status: str  #: "optimal" if (21) is proved greatest: on this routing, or if `joint` at this cost
    timed_out: bool  #: whether the clock ended any stage; if not, the machine's speed had no effect
    wavelengths: int
    ratio: float
    capacity: int
    protection: str
    joint: bool
    table: pd.DataFrame = field(repr=False)  #: a row for each request, in the order of the demands
    network: nx.Graph = field(repr=False)
    routes: Routes = field(repr=False)  #: the candidates of each pair, in the form that `design` takes
    unprotectable: str = "block"
    disjoint: str = "link"
    risks: dict[str, list[Fibre]] = field(default_factory=dict, repr=False)
    constrained: bool = False  #: whether the user's own `constraints` applied

    @property
    def unprotected(self) -> int:
        """The number of requests that are carried without a backup. Their `backup_path` is ()."""
        return sum(not path for path in self.table.backup_path)

    @property
    def gap(self) -> float:
        """The most by which the objective can be above the optimum, as a share of the objective."""
        return 1 - self.bound / self.objective if self.objective else 0.0

    @property
    def wavelength_links_gap(self) -> float:
        """The same for the wavelength-links alone. An optimal design also avoids sharing, so this may exceed 0."""
        return 1 - self.wavelength_links_bound / self.wavelength_links if self.wavelength_links else 0.0
