"""A compiled policy's nodes, paths and candidates. A path is a row of the route table."""

import functools
import operator
from typing import Any

import numpy as np
from numba import from_dtype, types
from numba.extending import intrinsic, lower_cast

from ..._support.compiling import inlined
from ...graph import Node, sites
from .._engine.policy_call import same_path
from .._engine.records import NO_PATH
from .._engine.route_table import RouteTable
from .structs import Collection, Sequence, Struct, is_a, make, overload

EMPTY = types.Tuple(())


class Nameless(Struct):
    """A node whose name numba cannot hold. It can still be compared with another."""

    def __init__(self) -> None:
        super().__init__("node of mixed kind", _index=types.intp)


def site_names(routes: RouteTable) -> tuple[np.ndarray, Any, Any]:
    """The sites' names as bytes, the type of a request's ends, and the type of a path's nodes."""
    nodes: list[Node] = sites(routes.network)
    if all(isinstance(node, str) and not node.endswith("\0") for node in nodes):
        names = np.array(nodes, str)
    elif all(isinstance(node, int | np.integer) and abs(int(node)) < 2**63 for node in nodes):
        names = np.array(nodes, np.int64)
    else:
        return np.empty(0, np.uint8), Nameless(), Nameless()
    kind = from_dtype(names.dtype)
    return names.view(np.uint8), kind, kind if len(nodes) == len(routes.nodes) else Nameless()


@intrinsic
def _read(_: Any, kind: Any, data: Any, index: Any) -> Any:
    """data.view(kind)[index]"""
    element = kind.instance_type

    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        start = context.make_array(data)(context, builder, values[1]).data
        start = builder.bitcast(start, context.get_data_type(element).as_pointer())
        return context.unpack_value(builder, element, builder.gep(start, [values[2]]))

    return element(kind, data, types.intp), emit


@functools.cache
def namer(kind: Any) -> Any:
    """A compiled function from a node's number to its name."""
    if isinstance(kind, Nameless):
        return inlined(lambda loop, index: make(kind, (index,)))
    return inlined(lambda loop, index: _read(kind, loop[0].policy.names, index))


@functools.cache
def _node_finder(kind: Any) -> Any:
    name = namer(kind)
    return inlined(lambda loop, place: name(loop, loop[0].policy.walks[place]))


@inlined
def _nodes(path: Any) -> Any:
    if path._row == NO_PATH:  # () belongs to no run
        return path._loop, 0, 1, 0
    first_node = path._loop[0].policy.first_node
    return path._loop, first_node[path._row], 1, first_node[path._row + 1] - first_node[path._row]


class Path(Collection):
    view = staticmethod(_nodes)

    def __init__(self, loop: Any, node: Any) -> None:
        super().__init__("path", node, _loop=loop, _row=types.intp)
        self.sequence = Sequence("part of a path", loop, node, _node_finder(node))

    def unify(self, _: Any, other: Any) -> Any:
        return self if other == EMPTY else None


@lower_cast(types.BaseTuple, Path)
def _no_path(context: Any, builder: Any, _: Any, path: Path, value: Any) -> Any:
    return context.get_constant_null(path)


@functools.cache
def candidates_type(path: Path) -> Sequence:
    """The type of a list of (primary, backups)."""
    loop = path.fields["_loop"]
    backups = Sequence("list of backups", loop, path, inlined(lambda loop, row: make(path, (loop, row))))

    @inlined
    def candidate(loop: Any, row: int) -> Any:
        return make(path, (loop, row)), make(backups, (loop, row + 1, 1, loop[0].policy.backups[row]))

    return Sequence("list of candidates", loop, types.Tuple([path, backups]), candidate)


@overload(operator.eq)
def _equals(one: Any, other: Any) -> Any:
    def paths(one: Any, other: Any) -> bool:
        if one is None or other is None:
            return one is None and other is None
        if one._row == NO_PATH or other._row == NO_PATH:
            return one._row == other._row
        return same_path(one._loop[0].policy, one._row, other._row)

    if is_a(one, Path) and is_a(other, Path):
        return paths
    if is_a(one, Path) and other == EMPTY:
        return lambda one, other: one is not None and one._row == NO_PATH
    if is_a(one, Nameless) and is_a(other, Nameless):
        return lambda one, other: one._index == other._index
    return None
