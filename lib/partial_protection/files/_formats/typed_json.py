"""Python's values as JSON that keeps their types. docs/formats.md lists the forms."""

import math
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd

from ...errors import InputError, warn
from ...graph import Cable

Levels = list[list[Any]]  # the name and the dtype of each level of a table's index


def packed(value: Any) -> Any:
    """`value` as plain JSON. Whatever JSON would blur becomes an object whose one key names its type."""
    match value:
        case np.generic():
            return packed(value.item())
        case float() if not math.isfinite(value):
            return {"float": str(value)}
        case None | bool() | int() | float() | str():
            return value
        case list():
            return [packed(item) for item in value]
        case tuple():
            return {"tuple": packed(list(value))}
        case Cable():
            return {"cable": packed([value.u, value.v, value.number])}
        case set() | frozenset():
            return {"set" if isinstance(value, set) else "frozenset": packed(sorted(value, key=repr))}
        case np.ndarray():
            return {"array": packed(value.tolist())}
        case dict():
            return {"dict": packed([list(item) for item in value.items()])}
        case nx.Graph():
            nodes, links = (list(map(list, part(data=True))) for part in (value.nodes, value.edges))
            return {"network": packed([value.graph, nodes, links])}
        case pd.DataFrame():
            columns = [[packed(name), *_packed_column(f"column {name!r}", column)] for name, column in value.items()]
            levels = [_packed_column("index", level)[1] for level in _levels(value.index)]
            labels = levels[0] if len(levels) == 1 else [{"tuple": list(label)} for label in zip(*levels)]
            return {"table": [labels, columns]}
    if value is pd.NA:
        return None
    raise InputError(f"A {type(value).__name__}, {value!r:.80}, cannot be saved. Use numbers, text, tuples or lists.")


def unpacked(value: Any) -> Any:
    if isinstance(value, list):
        return [unpacked(item) for item in value]
    if not isinstance(value, dict):
        return value
    types: dict[str, Any] = {"float": float, "tuple": tuple, "set": set, "frozenset": frozenset, "dict": dict}
    types |= {"array": np.array, "network": _network, "table": _table, "cable": lambda parts: Cable(*parts)}
    if len(value) != 1 or (kind := next(iter(value))) not in types:
        raise InputError(f"it is damaged: {list(value)!r:.80} names no type of value.")
    return types[kind](unpacked(value[kind]))


def _network(parts: list[Any]) -> nx.Graph:
    attributes, nodes, links = parts
    network = nx.Graph()
    network.graph.update(attributes)
    network.add_nodes_from((node, dict(values)) for node, values in nodes)
    network.add_edges_from((u, v, dict(values)) for u, v, values in links)
    if len(network) != len(nodes):
        raise InputError("it is damaged: its links and its nodes do not agree.")
    return network


def _table(parts: list[Any]) -> pd.DataFrame:
    labels, columns = parts
    index = pd.RangeIndex(len(labels)) if labels == list(range(len(labels))) else pd.Index(labels)
    return pd.DataFrame({name: pd.Series(values, index, dtype) for name, dtype, values in columns}, index)


def _packed_column(title: str, column: pd.Series | pd.Index) -> tuple[str, list[Any]]:
    """Its dtype and cells. One without a form of its own is written as text, from which a dtype may restore it."""
    originals, cells, as_text = column.tolist(), [], []
    for place, cell in enumerate(originals):
        try:
            cells.append(None if cell is pd.NaT else packed(cell))
        except InputError:
            cells.append(str(cell))
            as_text.append(place)
    dtype = str(column.dtype)
    if as_text and dtype != "object":
        try:
            restored = pd.Series(unpacked(cells), dtype=dtype).tolist()
            as_text = [place for place in as_text if restored[place] != originals[place]]
        except (TypeError, ValueError):
            dtype = "object"
    if as_text:
        warn(f"The table's {title} is saved as text: the type {type(originals[as_text[0]]).__name__} cannot be saved.")
    return dtype, cells


def _levels(index: pd.Index) -> list[pd.Index]:
    return [index.get_level_values(level) for level in range(index.nlevels)]


def levels_of(index: pd.Index) -> Levels:
    """What a packed table does not say of its index. That is nothing for unnamed numbers or text."""
    if index.names == [None] and index.inferred_type in ("integer", "string"):
        return []
    return [[level.name, str(level.dtype)] for level in _levels(index)]


def with_levels(table: pd.DataFrame, levels: Levels) -> pd.DataFrame:
    """An unpacked table, with the names and dtypes that its index had."""
    labels = [table.index.tolist()] if len(levels) == 1 else list(zip(*table.index))
    restored = []
    for cells, (name, dtype) in zip(labels, levels, strict=True):
        try:
            restored.append(pd.Series(cells, name=name, dtype=dtype))
        except (TypeError, ValueError):  # they were saved as text
            restored.append(pd.Series(cells, name=name))
    return table.set_axis(pd.Index(restored[0]) if len(levels) == 1 else pd.MultiIndex.from_arrays(restored))
