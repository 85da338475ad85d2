"""The arguments of this package's public functions are checked here, once."""

from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import networkx as nx
import pandas as pd

from .. import inputs
from ..core.occupancy import Decision
from ..errors import InputError, warn
from ..graph import Cable, Fibre, Node, Path, numbered_fibres, opposite, path_fault
from ..risks import Ducts, Risks, checked_risks
from ..routes import RouteFinder

Pair = tuple[Node, Node]
Routes = dict[Pair, tuple[Path, ...]]
LinkWeights = float | str | Mapping[Fibre, float]
RequestWeights = float | str | Iterable[float]

COLUMNS = ["source", "target", "bandwidth", *Decision._fields]  # of a design's table
LEAST_WEIGHT, GREATEST_WEIGHT = 1e-4, 1e9  # beyond these a solver's tolerances make its proofs worthless
CARRY = "unprotectable='carry' carries such requests without a backup."


@dataclass(frozen=True)
class Requirements:
    """What makes a table a sound design, in the user's own node names. Without protection the ratio is 0."""

    network: nx.Graph
    wavelengths: int
    ratio: float
    capacity: int
    protection: str
    carry: bool  # whether a pair that cannot be protected goes without a backup
    risks: Risks
    finder: RouteFinder

    def unprotectable(self, source: Node, target: Node) -> bool:
        """Whether no two disjoint routes join these nodes."""
        return len(self.finder.disjoint_pair(source, target).paths) < 2


def checked_requirements(
    network: nx.Graph,
    wavelengths: int,
    ratio: float | None,
    capacity: int,
    protection: str,
    unprotectable: str,
    disjoint: str,
    risks: Ducts | None,
    weight: str | None = None,
    tie_break: int | None = None,
) -> Requirements:
    inputs.check_network(network)
    failures = checked_risks(network, disjoint, risks)
    share = inputs.proportion("ratio", 1 if ratio is None else ratio)
    if inputs.one_of("protection", protection, inputs.PROTECTIONS) == "none" and ratio:
        contradiction = f"protection='none' reserves no backup, so it cannot guarantee ratio={ratio!r}."
        if share < 1:
            raise InputError(contradiction)
        warn(contradiction)
    return Requirements(
        network,
        inputs.whole_number("wavelengths", wavelengths, 1, inputs.MAX_WAVELENGTHS),
        0 if protection == "none" else 1 if ratio is None else ratio,
        inputs.whole_number("capacity", capacity, 1, inputs.MAX_CAPACITY),
        protection,
        inputs.one_of("unprotectable", unprotectable, inputs.UNPROTECTABLE) == "carry",
        failures,
        RouteFinder(network, weight, tie_break, failures),
    )


@dataclass(frozen=True)
class Demands:
    """A table of demands, checked."""

    rows: pd.DataFrame  # source, target, bandwidth and minimum_backup, renumbered, and with no blanks
    weights: list[float]  # w^p, by row
    labels: pd.DataFrame  # what a design's table keeps: the user's index, own minimum_backup, and further columns

    @property
    def pairs(self) -> list[Pair]:
        return list(dict.fromkeys(zip(self.rows.source, self.rows.target)))


def checked_demands(
    name: str, table: Any, required: Requirements, ratio: float | None, weights: RequestWeights = 1
) -> Demands:
    """The one check of a table of demands. `ratio` and `weights` are as the user gave them."""
    rows = inputs.checked_requests(name, table, required.network, required.ratio, required.capacity)
    w_p = request_weights(weights, table)
    inputs.warn_of_unused(name, table, ratio, weights)
    labels = table[[column for column in table.columns if column not in (*COLUMNS, "minimum_backup")]].copy()
    if "minimum_backup" in table:
        blank = table.minimum_backup.isna().to_numpy()  # kept, so that another ratio can be tried
        own = rows.minimum_backup.astype("Int64").mask(blank) if blank.any() else rows.minimum_backup
        labels.insert(0, "minimum_backup", own.array)
    return Demands(rows, w_p, labels)


def is_no_path(cell: Any) -> bool:
    return isinstance(cell, tuple | list) and not cell


def checked_routes(routes: Any, pairs: set[Pair], required: Requirements) -> Routes:
    """The user's routes as tuples of the network's own nodes, without repeats. The demands have these `pairs`."""
    if routes is None:
        return {}
    if not isinstance(routes, Mapping):
        raise InputError(f"routes must be a dict from (source, target) to routes, not {type(routes).__name__}.")
    own = {node: node for node in required.network}
    checked = {}
    for pair, paths in routes.items():
        if not isinstance(pair, tuple) or len(pair) != 2:
            raise InputError(f"routes: the key {pair!r} is not a (source, target) pair.")
        for node in pair:
            inputs.check_node(f"routes[{pair!r}]", node, required.network)
        if not isinstance(paths, tuple | list) or not paths:
            raise InputError(f"routes[{pair!r}] must be a list of routes, not {paths!r}.")
        for path in paths:
            if fault := path_fault(path, pair[0], pair[1], required.network):
                raise InputError(f"routes[{pair!r}]: {fault}.")
        if required.protection != "none" and all(required.risks.common(*two) for two in combinations(paths, 2)):
            hopeless = required.unprotectable(*pair)
            if not (hopeless and required.carry):
                shared = " or ".join(sorted({"link", *(group.kind for group in required.risks.groups)}))
                hint = f" The network has no such two: {CARRY}" if hopeless else ""
                raise InputError(f"routes[{pair!r}] must hold two routes that share no {shared}, not {paths!r}.{hint}")
        checked[pair] = tuple(dict.fromkeys(tuple(own[node] for node in path) for path in paths))
    unused = [pair for pair in checked if pair not in pairs]  # a larger table of routes, to look pairs up in, is fine
    if unused and (len(unused) == len(checked) or {pair[::-1] for pair in unused} <= pairs - checked.keys()):
        warn(f"routes[{unused[0]!r}] has no effect: no request has that source and target. A route is one-way.")
    return checked


def named_fibre(ends: Any, known: Container[Fibre]) -> Fibre | None:
    """The fibre that a user means by (u, v), if there is one. (cable, v) is the cable's fibre that enters v."""
    if isinstance(ends, tuple) and len(ends) == 2 and isinstance(ends[0], Cable) and ends[::-1] in known:
        return opposite(ends[::-1])
    return ends if ends in known else None


def _weight(name: str, value: Any) -> float:
    weight = inputs.positive_number(name, value, or_zero=True)
    if weight and not LEAST_WEIGHT <= weight <= GREATEST_WEIGHT:
        raise InputError(f"{name} must be 0 or from {LEAST_WEIGHT:g} to {GREATEST_WEIGHT:g}, not {value!r}.")
    return weight


def fibre_weights(name: str, weights: LinkWeights, default: float, network: nx.Graph) -> list[float]:
    """A weight for each fibre, from one number, the name of a link attribute, or a dict by link."""
    numbers = numbered_fibres(network)
    if isinstance(weights, str):
        for u, v in numbers:
            if weights not in (known := network[u][v]):
                hint = inputs.suggestion(weights, known)
                raise InputError(f"{name}: link {u!r}-{v!r} has no attribute {weights!r}.{hint}")
        weights = {fibre: network.edges[fibre][weights] for fibre in numbers}
    if not isinstance(weights, Mapping):
        return [_weight(name, weights)] * len(numbers)
    given = {}
    for link, weight in weights.items():
        if (fibre := named_fibre(link, numbers)) is None:
            raise InputError(f"{name}: {link!r} is not a link of the network.")
        given[fibre] = _weight(f"{name} of link {link[0]!r}-{link[1]!r}", weight)
    return [given.get(fibre, given.get(opposite(fibre), float(default))) for fibre in numbers]


def request_weights(weights: RequestWeights, table: pd.DataFrame) -> list[float]:
    """A weight for each row, from one number, the name of a column, or a sequence in the rows' order."""
    if isinstance(weights, str):
        inputs.check_columns("protection_weight: the table", table, [weights])
        weights = table[weights]
    if isinstance(weights, Mapping | set) or not pd.api.types.is_list_like(weights):
        return [_weight("protection_weight", weights)] * len(table)
    values = [_weight("protection_weight", value) for value in weights]  # type: ignore[union-attr]
    if len(values) != len(table):
        raise InputError(f"protection_weight has {len(values)} values for {len(table)} requests.")
    return values
