"""A checked table of connections, from a Design or from a table and its options."""

import functools
import inspect
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Hashable
from typing import Any

import pandas as pd

from .. import inputs
from .._support.paths_as_text import restored
from ..errors import InputError, warn
from ..graph import Cable, fibres, link_of, path_fault
from ..risks import Failure, checked_link, checked_risks
from ..static import Design
from ..static._arguments import COLUMNS, is_no_path

#: The options that this package's functions share, as their docstrings describe them.
OPTIONS = {
    "network": """networkx.Graph or Design
        The network, or a Design. That brings its own table and options, unless an option is given here.""",
    "table": """pandas.DataFrame
        With a network: a row for each connection, with the columns of `Design.table`, or a simulation's table.""",
    "ratio": """float
        The protection ratio that sets the guarantees. A table needs it, unless each row has a ``minimum_backup``.""",
    "duplex": """bool
        Whether each connection takes its capacity in both directions, as in a simulation with ``duplex=True``.""",
    "disjoint": """{"link", "node"}
        Whether only links fail, or nodes too.""",
    "risks": """dict
        Named sets of links that fail together, such as ``{"duct": [(1, 2), (1, 3)]}``.""",
}


def takes_design(function: Callable[..., pd.DataFrame]) -> Callable[..., pd.DataFrame]:
    """Let a Design stand for the network and the table, and for each option that the caller does not give."""
    parameters = inspect.signature(function).parameters

    @functools.wraps(function)
    def unpacked(network: Any, table: Any = None, *links: Any, **given: Any) -> pd.DataFrame:
        given = {name: value for name, value in given.items() if value is not None}
        if isinstance(network, Design):
            if "links" in parameters and not links and "links" not in given:  # cut(design, links)
                table, links = None, (table,)
            if table is not None:
                raise InputError("A Design brings its own table, so no other can be given.")
            network, table = network.network, network
        if not isinstance(design := table, Design):
            return function(network, table, *links, **given)
        if given.get("capacity", design.capacity) != design.capacity or given.get("duplex"):
            raise InputError(f"This Design has one-way connections and capacity={design.capacity}.")
        own = {name: getattr(design, name) for name in parameters.keys() & {"disjoint", "risks", "unprotectable"}}
        own |= {"capacity": design.capacity, "ratio": design.ratio if inputs.needs_ratio(design.table) else None}
        table = design.table.filter([*COLUMNS, "minimum_backup"])  # `design` has spoken of any other column
        return function(network, table, *links, **own | given)

    return unpacked


class Connections:
    """A checked table, and what its backups really find after failures. The lists have an entry for each row."""

    def __init__(
        self, network: Any, table: Any, ratio: float | None, capacity: int, duplex: bool, disjoint: str, risks: Any
    ) -> None:
        inputs.check_network(network)
        self.network, self.risks = network, checked_risks(network, disjoint, risks)
        self.capacity = inputs.whole_number("capacity", capacity, 1, inputs.MAX_CAPACITY)
        self.duplex = inputs.flag("duplex", duplex)
        inputs.check_columns("table", table, COLUMNS)
        if ratio is None and inputs.needs_ratio(table):
            raise InputError("With a table, give the ratio that it was made for, such as ratio=0.5.")
        table, share = restored(table, network), 1 if ratio is None else ratio
        self.asked = inputs.checked_requests("table", table, network, share, inputs.MAX_CAPACITY).set_axis(table.index)
        inputs.warn_of_unused("table", table, ratio)

        self.rows = list(table[COLUMNS].itertuples())
        self.taken = Counter[Hashable]()  # by channel, the primaries' bandwidth
        self.broken_by: dict[Failure, set[int]] = defaultdict(set)  # the rows whose primaries a failure breaks
        for i, row in enumerate(self.rows):
            self._check_row(row)
            self.taken.update(dict.fromkeys(self._channels(row.primary_path, row.primary_wavelength), row.bandwidth))
            for failure in self.risks.hitting(row.primary_path, with_ends=True):
                self.broken_by[failure].add(i)
        self.backup_failures = [set(self.risks.hitting(row.backup_path, with_ends=True)) for row in self.rows]
        self.backup_channels = [self._channels(row.backup_path, row.backup_wavelength) for row in self.rows]
        self._check_fit()

    def _check_row(self, row: Any) -> None:
        where = f"table row {row.Index!r}"
        for role in ("primary",) if is_no_path(row.backup_path) else ("primary", "backup"):
            if fault := path_fault(getattr(row, f"{role}_path"), row.source, row.target, self.network):
                raise InputError(f"{where}: {role}_path is not a path of this network: {fault}.")
            inputs.whole_number(f"{where}: {role}_wavelength", getattr(row, f"{role}_wavelength"), least=0)
        inputs.whole_number(f"{where}: backup_bandwidth", row.backup_bandwidth, 0, row.bandwidth)

    def _check_fit(self) -> None:
        """Primaries that do not fit cannot exist. Backups that do not fit can: finding them is what a cut is for."""
        if (fullest := max(self.taken.values(), default=0)) > self.capacity:
            fault = f"The table's primaries put {fullest} on one wavelength, but capacity={self.capacity}."
            raise InputError(f"{fault} Pass the capacity that the table was made with, or the Design itself.")
        cuts = [failure for failure in self.broken_by if failure.kind == "link"]
        if self.contend() and any(self.squeezed([failure]) for failure in cuts):
            fault = f"After some single cut the table's backups do not fit in capacity={self.capacity}."
            warn(f"{fault} Is that the capacity that it was made with?")

    def _channels(self, path: Any, wavelength: int) -> list[Hashable]:
        return [(link_of(fibre) if self.duplex else fibre, wavelength) for fibre in fibres(path)]

    def kept(self, down: Collection[Failure]) -> dict[int, int]:
        """For each row whose primary is hit, the bandwidth that its backup really finds. Earlier rows go first."""
        kept, rerouted = {}, Counter[Hashable]()
        for i in sorted(set[int]().union(*(self.broken_by[failure] for failure in down))):
            channels = self.backup_channels[i] if self.backup_failures[i].isdisjoint(down) else []
            room = min((self.capacity - self.taken[c] - rerouted[c] for c in channels), default=0)
            kept[i] = max(0, min(self.rows[i].backup_bandwidth, room))
            rerouted.update(dict.fromkeys(channels, kept[i]))
        return kept

    def squeezed(self, down: Collection[Failure]) -> dict[int, int]:
        """`kept`, for the backups that are intact, and yet find less than their bandwidth."""
        intact = {i: kept for i, kept in self.kept(down).items() if self.backup_failures[i].isdisjoint(down)}
        return {i: kept for i, kept in intact.items() if kept < self.rows[i].backup_bandwidth}

    def contend(self) -> bool:
        """Whether some wavelength could not carry all its backups at once."""
        load = self.taken.copy()
        for row, channels in zip(self.rows, self.backup_channels):
            load.update(dict.fromkeys(channels, row.backup_bandwidth))
        return max(load.values(), default=0) > self.capacity

    def single_failures(self) -> list[tuple[Any, Failure]]:
        """Each failure with the name that a user would give it, the links in the network's own order."""
        edges = [edge[::-1] if isinstance(edge[0], Cable) else edge for edge in self.network.edges]
        single = [(edge, Failure.of_link(link_of(edge))) for edge in edges if link_of(edge) == frozenset(edge)]
        return single + [(group.name, group) for group in self.risks.groups]

    def named(self, argument: str, name: Any) -> Failure:
        """The one risk, node or link (u, v) of that name."""
        meanings = [group for group in self.risks.groups if group.name == name]
        if not meanings and name in self.network and not isinstance(name, tuple | Cable):
            raise InputError(
                f"{argument}: {name!r} is a node. Write links as [(u, v)], or pass disjoint='node' to let nodes fail."
            )
        if not meanings or (self.is_two_nodes(name) and self.network.has_edge(*name)):
            meanings.append(Failure.of_link(checked_link(argument, name, self.network)))
        if len(meanings) > 1:
            raise InputError(f"{argument}: {name!r} is ambiguous: {meanings[0]}, or {meanings[1]}? Rename one.")
        return meanings[0]

    def is_two_nodes(self, value: Any) -> bool:
        return isinstance(value, tuple) and len(value) == 2 and all(node in self.network for node in value)
