"""What connections keep when links fail: chosen cuts, every single failure, and availability.

It reads a table of connections, and uses no model or simulator code.
"""

import functools
import inspect
import math
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping
from itertools import combinations
from typing import Any

import networkx as nx
import pandas as pd

from . import inputs
from ._support.paths_as_text import restored
from .errors import InputError, warn
from .graph import Cable, Fibre, fibres, link_of, path_fault
from .risks import Ducts, Failure, checked_link, checked_risks
from .static import Design
from .static._arguments import COLUMNS, is_no_path

HOURS_PER_YEAR = 8766


def _takes_design(function: Callable[..., pd.DataFrame]) -> Callable[..., pd.DataFrame]:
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


class _Connections:
    """A checked table, and what its backups really find after failures. The lists have an entry for each row."""

    def __init__(
        self, network: Any, table: Any, ratio: float | None, capacity: int, duplex: bool, disjoint: str, risks: Any
    ) -> None:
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


@inputs.strict_keywords
@_takes_design
def cut(
    network: nx.Graph | Design,
    table: pd.DataFrame | None = None,
    links: Iterable[Any] | None = None,
    *,
    ratio: float | None = None,
    capacity: int = 48,
    duplex: bool = False,
    disjoint: str = "link",
    risks: Ducts | None = None,
) -> pd.DataFrame:
    """Cut some links, in both directions, and return for each connection whether it was hit and what it kept.

    Call it as `cut(design, links)`, or with a network, a table and the options that the table was made with. Among
    the links may be the name of one of the `risks` or, with `disjoint="node"`, a node. A hit connection keeps its
    backup's bandwidth as far as the wavelengths really have room, so shared backups that collide lose it, later rows
    first.

    >>> import partial_protection as pp
    >>> cut(pp.paper.ten_node(), pp.paper.printed(3), [(2, 6)], ratio=0.6).query("hit and kept < bandwidth")
        source target  bandwidth  minimum_backup   hit  kept
    14       8      3         12               8  True     8
    16       2     10         12               8  True     9
    """
    connections = _Connections(network, table, ratio, capacity, duplex, disjoint, risks)
    if not isinstance(links, Iterable) or isinstance(links, str):
        raise InputError(f"links must be a list such as [(1, 2)], not {links!r}.")
    if connections.is_two_nodes(links):
        raise InputError(
            f"links={links!r} is ambiguous. Write {[links]!r} for that link, or {list(links)!r} for those two nodes."
        )
    kept = connections.kept({connections.named("links", name) for name in links})
    return connections.asked.assign(
        hit=[i in kept for i in range(len(connections.rows))],
        kept=[kept.get(i, row.bandwidth) for i, row in enumerate(connections.rows)],
    )


@inputs.strict_keywords
@_takes_design
def single_cuts(
    network: nx.Graph | Design,
    table: pd.DataFrame | None = None,
    *,
    ratio: float | None = None,
    capacity: int = 48,
    duplex: bool = False,
    disjoint: str = "link",
    risks: Ducts | None = None,
    unprotectable: str = "block",
) -> pd.DataFrame:
    """Cut each link in turn: the connections hit, their bandwidth, what is lost, and how many fall below guarantee.

    Give a Design, or a network and a table as for `cut`. Each of the `risks` and, with `disjoint="node"`, each node
    gets a row too, told apart by the column kind; connections that end at a failed node are left out. With
    `unprotectable="carry"`, those without a backup were promised nothing, and count as unprotected_hit.

    >>> import partial_protection as pp
    >>> cuts = single_cuts(pp.paper.ten_node(), pp.paper.printed(2), ratio=1)
    >>> len(cuts), int(cuts.bandwidth_lost.sum())
    (14, 0)
    """
    connections = _Connections(network, table, ratio, capacity, duplex, disjoint, risks)
    carrying = inputs.one_of("unprotectable", unprotectable, inputs.UNPROTECTABLE) == "carry"
    sizes, guarantees = connections.asked.bandwidth.tolist(), connections.asked.minimum_backup.tolist()
    bare = sum(not backup and least > 0 for backup, least in zip(connections.backup_channels, guarantees))
    if bare and not carrying and any(connections.backup_channels):
        warn(
            f"{bare} of the connections have no backup, and count in below_guarantee when they are hit. "
            "If the table was made with unprotectable='carry', pass that here too."
        )
    rows = []
    ends = [(row.source, row.target) for row in connections.rows]
    for name, failure in connections.single_failures():
        kept = {i: size for i, size in connections.kept([failure]).items() if not failure.is_one_of(*ends[i])}
        unprotected = {i for i in kept if carrying and not connections.backup_channels[i]}
        hit = sum(sizes[i] for i in kept)
        rows.append(
            {"link": name}
            | ({"kind": failure.kind} if connections.risks.groups else {})
            | {"connections_hit": len(kept), "bandwidth_hit": hit, "bandwidth_lost": hit - sum(kept.values())}
            | {"below_guarantee": sum(kept[i] < guarantees[i] for i in kept.keys() - unprotected)}
            | ({"unprotected_hit": len(unprotected)} if carrying else {})
        )
    return pd.DataFrame(rows)


@inputs.strict_keywords
@_takes_design
def availability(
    network: nx.Graph | Design,
    table: pd.DataFrame | None = None,
    *,
    ratio: float | None = None,
    cuts_per_year: float | Mapping[Fibre, float],
    repair_hours: float,
    capacity: int = 48,
    duplex: bool = False,
    disjoint: str = "link",
    risks: Ducts | None = None,
) -> pd.DataFrame:
    """The share of time that each connection has its `full` bandwidth, and at least its `guaranteed` one.

    Give a Design, or a network and a table as for `cut`. Links, `risks` and (with `disjoint="node"`) nodes fail
    independently, at one rate or at a rate for each. The result is exact for dedicated backups, however many are down.
    Collisions between shared backups are counted for one and two failures, and ignored beyond.

    >>> import partial_protection as pp
    >>> up = availability(pp.paper.ten_node(), pp.paper.printed(3), ratio=0.6, cuts_per_year=1, repair_hours=12)
    >>> up.loc[7, ["full", "guaranteed"]].astype(float).round(5).tolist()
    [0.99727, 0.99998]
    """
    connections = _Connections(network, table, ratio, capacity, duplex, disjoint, risks)
    odds = _odds_of_being_down(connections, cuts_per_year, repair_hours)

    def up(some: Iterable[Failure]) -> float:
        return 1 / math.prod(sorted(1 + odds[one] for one in some))  # sorted: a set's order must not move a digit

    levels = {"full": connections.asked.bandwidth.tolist(), "guaranteed": connections.asked.minimum_backup.tolist()}
    shares: dict[str, list[float]] = {name: [] for name in levels}
    for i, row in enumerate(connections.rows):
        primary = set(connections.risks.hitting(row.primary_path, with_ends=True))
        backup = connections.backup_failures[i]
        rescued = up(backup) - up(backup | primary) if row.backup_path else 0.0
        for name, level in levels.items():
            shares[name].append(up(primary) + rescued * (row.backup_bandwidth >= level[i]) if level[i] else 1.0)

    if connections.contend():
        all_up = up(odds)
        for failures in [*combinations(odds, 1), *combinations(odds, 2)]:
            chance = all_up * math.prod(odds[failure] for failure in failures)
            for i, kept in connections.squeezed(failures).items():
                for name, level in levels.items():
                    shares[name][i] -= chance * (kept < level[i] <= connections.rows[i].backup_bandwidth)
    return connections.asked.assign(**shares)


def _odds_of_being_down(connections: _Connections, cuts_per_year: Any, repair_hours: float) -> dict[Failure, float]:
    repair = inputs.positive_number("repair_hours", repair_hours) / HOURS_PER_YEAR
    singles = connections.single_failures()
    if isinstance(cuts_per_year, Mapping):
        rates: dict[Failure, Any] = {}
        for name, rate in cuts_per_year.items():
            failure = connections.named("cuts_per_year", name)
            if failure in rates and rates[failure] != rate:
                raise InputError(f"cuts_per_year has two rates for the {failure}, which fails in both directions.")
            rates[failure] = rate
    else:
        rates = {failure: cuts_per_year for _, failure in singles}
    for name, failure in singles:
        if failure not in rates:
            raise InputError(f"cuts_per_year has no rate for the {failure.kind} {name!r}.")
    return {one: repair * inputs.positive_number("cuts_per_year", rate, or_zero=True) for one, rate in rates.items()}
