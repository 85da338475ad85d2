"""What `design` returns."""

from dataclasses import dataclass, field

import networkx as nx
import pandas as pd

from ..graph import Fibre
from ._arguments import Routes


@dataclass(frozen=True, eq=False)
class Design:
    """A checked design, how good it is proved to be, and what it was made for.

    Every proof and bound holds among the designs on the candidate `routes` that obey the constraints, if any.

    Attributes
    ----------
    status : {"optimal", "feasible"}
        Whether the objective is proved to be the least.
    objective : float
        The cost, by equation (1).
    bound : float
        No design has a lower objective.
    wavelength_links : int
        The wavelengths in use, summed over the fibres.
    wavelength_links_bound : int
        No design uses fewer, whatever its sharing.
    link_primary_sharing : int
        The primaries on each fibre after the first, summed over the fibres.
    extra_protection : int
        The backup bandwidth above the guarantees, in OC-1 and unweighted.
    protection_status : {"optimal", "feasible"}
        Whether equation (21) is proved greatest: on this routing or, if `joint`, at this cost.
    timed_out : bool
        Whether the clock ended any stage. If not, the machine's speed had no effect.
    table : pandas.DataFrame
        A row for each request, with the index of the demands: ``source``, ``target``, ``bandwidth``,
        ``primary_path``, ``primary_wavelength``, ``backup_path``, ``backup_wavelength`` and ``backup_bandwidth``, then
        any further columns of the demands. `design` describes them.
    routes : dict
        The candidate routes of each pair, in the form that `design` takes.
    network, wavelengths, ratio, capacity, protection, joint, unprotectable, disjoint, risks
        What `design` was given.
    constrained : bool
        Whether constraints of the user's own applied.

    Examples
    --------
    >>> import partial_protection as pp
    >>> d = pp.design(pp.paper.ten_node(), pp.paper.demands(1)[:3], wavelengths=1, ratio=0.5)
    >>> d.status, d.objective == d.bound, d.gap, len(d.table)
    ('optimal', True, 0.0, 3)
    """

    status: str
    objective: float
    bound: float
    wavelength_links: int
    wavelength_links_bound: int
    link_primary_sharing: int
    extra_protection: int
    protection_status: str
    timed_out: bool
    wavelengths: int
    ratio: float
    capacity: int
    protection: str
    joint: bool
    table: pd.DataFrame = field(repr=False)
    network: nx.Graph = field(repr=False)
    routes: Routes = field(repr=False)
    unprotectable: str = "block"
    disjoint: str = "link"
    risks: dict[str, list[Fibre]] = field(default_factory=dict, repr=False)
    constrained: bool = False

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
