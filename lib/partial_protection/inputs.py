"""Checks on arguments, shared by every public function so that bad input fails before any work starts."""

import difflib
import functools
import inspect
import json
import math
from collections.abc import Callable, Collection, Iterable
from decimal import Decimal
from fractions import Fraction
from numbers import Real
from typing import Any, ParamSpec, TypeVar

import networkx as nx
import pandas as pd

from .core.traffic import guarantee
from .errors import InputError, warn
from .graph import Cable

MAX_NODES = 10_000
MAX_DEMANDS = 1_000_000
MAX_WAVELENGTHS = 1024
MAX_CAPACITY = 1_000_000
PROTECTIONS = ("dedicated", "shared", "none")
UNPROTECTABLE = ("block", "carry")
TEMPTING_COLUMNS = ("ratio", "protection", "protection_weight", "count")  # they look as if they had an effect

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")


def suggestion(word: object, known: Iterable[object]) -> str:
    """A sentence that names the known name nearest to `word`, or nothing if none is close."""
    names = {str(name).casefold(): name for name in known}
    nearest = difflib.get_close_matches(str(word).casefold(), names, n=1, cutoff=0.7)
    return f" The nearest is {names[nearest[0]]!r}." if nearest else ""


def strict_keywords(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """Make a misspelt keyword an InputError that names the nearest real one."""
    known = inspect.signature(function).parameters

    @functools.wraps(function)
    def checked(*args: Arguments.args, **keywords: Arguments.kwargs) -> Returned:
        for name in keywords:
            if name not in known:
                raise InputError(f"{function.__name__} has no option {name!r}.{suggestion(name, known)}")
        return function(*args, **keywords)

    return checked


def is_number(value: Any) -> bool:
    """Whether `value` is a finite real number. True and False are not."""
    try:
        return isinstance(value, Real | Decimal) and not isinstance(value, bool) and math.isfinite(value)
    except OverflowError:
        return False


def whole_number(name: str, value: Any, least: int = 1, most: float = math.inf) -> int:
    """`value` as an int. A float such as 1e6 passes if it is whole."""
    if not is_number(value) or value != int(value) or not least <= value <= most:
        span = f"of at least {least}" if most == math.inf else f"from {least} to {int(most):,}"
        raise InputError(f"{name} must be a whole number {span}, not {value!r}.")
    return int(value)


def positive_number(name: str, value: Any, *, or_zero: bool = False) -> float:
    if not is_number(value) or value < 0 or (value == 0 and not or_zero):
        raise InputError(f"{name} must be a finite number {'of at least' if or_zero else 'above'} 0, not {value!r}.")
    return float(value)


def proportion(name: str, value: Any) -> Fraction:
    """A number from 0 to 1, exactly as it was written: 0.55 is 11/20."""
    if not is_number(value) or not 0 <= value <= 1:
        raise InputError(f"{name} must be a number from 0 to 1, not {value!r}.")
    return Fraction(str(value))


def flag(name: str, value: Any) -> bool:
    if not pd.api.types.is_bool(value):
        raise InputError(f"{name} must be True or False, not {value!r}.")
    return bool(value)


def one_of(name: str, value: Any, choices: Collection[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}.")
    return value


def minimum_backup(bandwidth: int, ratio: float | Fraction) -> int:
    """Equation (24), for a ratio that is not checked yet."""
    return guarantee(int(bandwidth), proportion("ratio", ratio))


def check_network(network: Any) -> None:
    if not isinstance(network, nx.Graph):
        raise InputError(
            f"network must be a networkx.Graph, not {type(network).__name__}. pp.read_network reads files."
        )
    if network.is_directed() or network.is_multigraph():
        raise InputError(
            f"network must be a plain networkx.Graph, not a {type(network).__name__}: each link already stands for "
            "one fibre each way. networkx.Graph(network) merges opposite and parallel links."
        )
    if not 2 <= len(network) <= MAX_NODES:
        raise InputError(f"network must have from 2 to {MAX_NODES:,} nodes, not {len(network):,}.")
    for node in network:
        if isinstance(node, Cable) and set(network[node]) != {node.u, node.v}:
            raise InputError(f"{node!r} must be linked to its own two ends and to nothing else.")


def check_node(where: str, node: Any, network: nx.Graph) -> None:
    if node not in network:
        raise InputError(f"{where}: node {node!r} is not in the network.{suggestion(node, network)}")
    if isinstance(node, Cable):
        raise InputError(f"{where}: {node!r} is a cable, so it neither sends nor receives traffic.")


def check_ends(where: str, source: Any, target: Any, network: nx.Graph) -> None:
    check_node(where, source, network)
    check_node(where, target, network)
    if source == target:
        raise InputError(f"{where}: source and target are both {source!r}.")


def check_columns(name: str, table: Any, columns: Iterable[str]) -> None:
    if not isinstance(table, pd.DataFrame):
        raise InputError(f"{name} must be a pandas.DataFrame, not {type(table).__name__}.")
    if table.columns.has_duplicates:
        raise InputError(f"{name} has the column {table.columns[table.columns.duplicated()][0]!r} twice.")
    for column in columns:
        if column not in table.columns:
            raise InputError(f"{name} has no column {column!r}.{suggestion(column, table.columns)}")


def needs_ratio(table: pd.DataFrame) -> bool:
    """Whether the ratio decides some row's guarantee."""
    return "minimum_backup" not in table or table.empty or bool(table["minimum_backup"].isna().any())


def warn_of_unused(name: str, table: pd.DataFrame, ratio: float | None, weights: Any = None) -> None:
    """Warn of a ratio that no row follows, and of a column that only seems to count, unless `weights` names it."""
    if ratio is not None and not needs_ratio(table):
        warn(f"ratio={ratio!r} has no effect, since every row of {name} has its own minimum_backup.")
    used = {"minimum_backup", weights if isinstance(weights, str) else None}
    if "backup_path" in table:  # a design's table keeps the column that weighted its backups
        used.add("protection_weight")
    for column in table.columns:
        if column not in used and (column in TEMPTING_COLUMNS or suggestion(column, ["minimum_backup"])):
            warn(f"The column {column!r} of {name} has no effect. A row is one request, and may have a minimum_backup.")


def checked_requests(name: str, table: Any, network: nx.Graph, ratio: float, capacity: int) -> pd.DataFrame:
    """The rows of `table`, renumbered, as source, target, bandwidth and minimum_backup.

    A request's own minimum_backup, where the table gives one, takes the place of the ratio.
    """
    share = proportion("ratio", ratio)
    check_columns(name, table, ["source", "target", "bandwidth"])
    if len(table) > MAX_DEMANDS:
        raise InputError(f"{name} has {len(table):,} requests; the limit is {MAX_DEMANDS:,}.")
    own = table["minimum_backup"] if "minimum_backup" in table else [None] * len(table)
    node = {name: name for name in network}  # turns 3.0 and numpy's 3 into the network's own 3
    rows = []
    for label, source, target, size, least in zip(table.index, table.source, table.target, table.bandwidth, own):
        where = f"{name} row {label!r}"
        check_ends(where, source, target, network)
        size = whole_number(f"{where}: bandwidth", size)
        if size > capacity:
            options = "split=True" if capacity == 48 else f"split=True, capacity={capacity}"
            raise InputError(
                f"{where}: bandwidth {size} is larger than a wavelength (capacity={capacity}). "
                f"pp.read_demands(..., {options}) splits such demands."
            )
        if pd.isna(least) is True:
            least = math.ceil(share * size)
        rows.append((node[source], node[target], size, whole_number(f"{where}: minimum_backup", least, 0, size)))
    frame = pd.DataFrame(rows, columns=["source", "target", "bandwidth", "minimum_backup"], dtype=object)
    return frame.astype({"bandwidth": int, "minimum_backup": int})


def remember_sizes(demands: pd.DataFrame, unrounded: pd.Series) -> None:
    """Note each row's size before rounding. As text, since pandas copies `attrs` at every step and may write them."""
    demands.attrs["unrounded"] = json.dumps(unrounded.groupby(_kinds(demands)).mean().to_dict())


def sizes_as_read(demands: pd.DataFrame) -> Iterable[float]:
    """The bandwidths before `read_demands` rounded them up, unless a row has been edited since."""
    if "unrounded" not in demands.attrs:
        return demands.bandwidth
    sizes = _kinds(demands).map(json.loads(demands.attrs["unrounded"]))
    if sizes.isna().any():
        warn(
            f"traffic row {sizes.index[sizes.isna()][0]!r} is not as it was read, so all rows follow their bandwidth, "
            "which was rounded up. If that is meant, clear the table's attrs."
        )
        return demands.bandwidth
    return sizes


def _kinds(demands: pd.DataFrame) -> pd.Series:
    rows = zip(demands.source, demands.target, demands.bandwidth)
    return pd.Series([f"{source} to {target}: {float(size)}" for source, target, size in rows], demands.index)
