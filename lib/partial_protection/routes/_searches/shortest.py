"""The k shortest paths, compiled: Yen's algorithm, following only the detours that could come next.

Of equally long paths, the one through lower-numbered nodes comes first. networkx, scipy and igraph leave that order
open, which is why this file exists. Ties must be exact, so a length is a whole number, kept as two 62-bit digits.
"""

import heapq
from typing import Any, NamedTuple

import numpy as np
from numba.extending import register_jitable

from ..._support.compiling import compiled, inlined

Length = tuple[int, int]
BITS = 62
FAR = 2**BITS  # the high digit of a distance that is not known


class Graph(NamedTuple):
    """Node u has the arcs first[u] to first[u + 1], by ascending head. An edge is two arcs."""

    first: np.ndarray
    head: np.ndarray
    edge: np.ndarray
    length: np.ndarray  # by arc and digit


class Groups(NamedTuple):
    """Edges that fail together. Group g has the edges members[first[g] : first[g + 1]]."""

    first: np.ndarray
    members: np.ndarray
    node: np.ndarray  # the node whose failure this is, or -1


class _Scratch(NamedTuple):
    """Working space, by node."""

    queue: np.ndarray
    waiting: np.ndarray
    distance: np.ndarray
    walk: np.ndarray


class _Detour(NamedTuple):
    """A path that is not worked out yet: it keeps the first nodes of one that was found, then takes another step."""

    bound: Length  # it can be no shorter
    travelled: Length  # up to and including the step
    parent: int  # the place of that path among those found
    kept: int  # how many of its nodes
    step: Any  # the node that follows them


class _Path(NamedTuple):
    """A detour that is worked out."""

    length: Length
    walk: np.ndarray
    detour: _Detour


@inlined
def _at(lengths: np.ndarray, i: int) -> Length:
    return lengths[np.uint32(i), 0], lengths[np.uint32(i), 1]


@inlined
def _plus(a: Length, b: Length) -> Length:
    low = a[1] + b[1]
    return a[0] + b[0] + (low >> BITS), low & (2**BITS - 1)


@inlined
def _arcs(graph: Graph, node: int) -> range:
    return range(graph.first[node], graph.first[node + 1])


@inlined
def _arc(graph: Graph, u: int, v: int) -> int:
    arc = graph.first[u]
    while graph.head[arc] != v:
        arc += 1
    return arc


@inlined
def _measure(graph: Graph, closed: np.ndarray, target: int, distance: np.ndarray, work: _Scratch, avoided: int) -> None:
    """Each node's distance to the target, avoiding closed edges and the first nodes of work.walk (Bellman-Ford)."""
    for node in range(len(distance)):
        distance[node, 0], distance[node, 1] = FAR, 0
    for i in range(avoided):
        distance[work.walk[i], 0] = -1  # so that nothing improves on it
    distance[target, 0] = distance[target, 1] = 0
    work.queue[0], front, back, wrap = target, 0, 1, len(work.queue) - 1
    while front < back:
        node, front = work.queue[front & wrap], front + 1
        work.waiting[node], here = False, _at(distance, node)
        for arc in _arcs(graph, node):
            step, further = graph.head[arc], _plus(here, _at(graph.length, arc))
            if further < _at(distance, step) and not closed[graph.edge[arc]]:
                distance[step, 0], distance[step, 1] = further
                if not work.waiting[step]:
                    work.waiting[step], work.queue[back & wrap], back = True, step, back + 1
    for i in range(avoided):
        distance[work.walk[i], 0] = FAR


@inlined
def _visits(walk: np.ndarray, size: int, node: int) -> bool:
    seen = False
    for i in range(size):
        seen |= walk[i] == node
    return seen


@inlined
def _descend(graph: Graph, closed: np.ndarray, target: int, distance: np.ndarray, walk: np.ndarray, kept: int) -> int:
    """Go on from walk[kept] by the lowest nodes on a shortest way. Returns the walk's size, or 0 if it gets stuck."""
    for i in range(kept, len(walk)):
        node, onward = walk[i], -1
        if node == target:
            return i + 1
        for arc in _arcs(graph, node):
            step = graph.head[arc]
            on_the_way = _plus(_at(distance, step), _at(graph.length, arc)) == _at(distance, node)
            if on_the_way and not closed[graph.edge[arc]] and not _visits(walk, kept, step):
                onward = step
                break
        if onward < 0:
            break
        walk[i + 1] = onward
    return 0


@register_jitable
def _before(one: _Path, other: _Path) -> bool:
    if one.length != other.length:
        return one.length < other.length
    i = 0
    while one.walk[i] == other.walk[i]:
        i += 1
    return one.walk[i] < other.walk[i]


@register_jitable
def _shortest(
    graph: Graph, closed: np.ndarray, source: int, target: int, count: int, remaining: np.ndarray, work: _Scratch
) -> list[np.ndarray]:
    """The first `count` simple paths. `remaining` is each node's distance to the target."""
    zero: Any = np.int64(0)
    detours = [_Detour(_at(remaining, source), (zero, zero), parent=zero, kept=zero, step=source)]  # a heap
    # numba learns the type of an empty list from what it might have held.
    found = [work.walk for _ in range(0)]
    ready = [_Path((zero, zero), work.walk, detours[0]) for _ in range(0)]  # the best last
    while remaining[source, 0] != FAR:
        while detours and (not ready or detours[0].bound <= ready[-1].length):
            detour = heapq.heappop(detours)
            for i in range(detour.kept):
                work.walk[i] = found[detour.parent][i]
            work.walk[detour.kept] = detour.step
            size, length = _descend(graph, closed, target, remaining, work.walk, detour.kept), detour.bound
            if not size:  # the shortest way on runs into the nodes that were kept
                _measure(graph, closed, target, work.distance, work, detour.kept)
                size = _descend(graph, closed, target, work.distance, work.walk, detour.kept)
                length = _plus(detour.travelled, _at(work.distance, detour.step))
            if size:
                path, place = _Path(length, work.walk[:size].copy(), detour), 0
                while place < len(ready) and _before(path, ready[place]):
                    place += 1
                ready.insert(place, path)
        if not ready:
            break
        _, walk, detour = ready.pop()
        found.append(walk)
        if len(found) == count:
            break
        travelled = detour.travelled
        for i in range(detour.kept, len(walk) - 1):  # its parent has the detours that leave it sooner
            for arc in _arcs(graph, walk[i]):
                step, further = np.int64(graph.head[arc]), _plus(travelled, _at(graph.length, arc))
                if not closed[graph.edge[arc]] and not _visits(walk, i + 2, step):
                    bound = _plus(further, _at(remaining, step))
                    heapq.heappush(detours, _Detour(bound, further, parent=len(found) - 1, kept=i + 1, step=step))
            travelled = _plus(travelled, _at(graph.length, _arc(graph, walk[i], walk[i + 1])))
    return found


@register_jitable
def _closed_by(graph: Graph, groups: Groups, primary: np.ndarray) -> np.ndarray:
    """The edges that a backup must avoid: those of each failure in `Risks.hitting`, whose compiled twin this is."""
    used, closed = np.full(len(graph.head), False), np.full(len(graph.head), False)
    for i in range(len(primary) - 1):
        edge = graph.edge[_arc(graph, primary[i], primary[i + 1])]
        used[edge] = closed[edge] = True
    for group in range(len(groups.node)):
        members, breaks = range(groups.first[group], groups.first[group + 1]), False
        for member in members:
            breaks |= used[groups.members[member]]
        if breaks and primary[0] != groups.node[group] != primary[-1]:
            for member in members:
                closed[groups.members[member]] = True
    return closed


@compiled
def routes_to(
    graph: Graph, groups: Groups, sources: np.ndarray, target: int, k: int, b: int, given: np.ndarray
) -> tuple[list[int], list[int], list[int]]:
    """From each source, its k primaries (or the `given` one, unless that is empty), each followed by its b backups.

    Returns the nodes of all those paths, where each path ends, and the counts: for each source the number of its
    primaries, then the number of backups of each.
    """
    nodes, ends, counts = [], [], []
    n = len(graph.first) - 1
    remaining, around = np.full((n, 2), 0), np.full((n, 2), 0)
    ring = 2 ** (int(np.log2(n)) + 1)
    work = _Scratch(np.full(ring, np.uint32(0)), np.full(n, False), np.full((n, 2), 0), np.full(n, 0))
    none_closed = np.full(len(graph.head), False)
    _measure(graph, none_closed, target, remaining, work, 0)
    for source in sources:
        primaries = [given] if len(given) else _shortest(graph, none_closed, source, target, k, remaining, work)
        counts.append(len(primaries))
        for primary in primaries:
            walks = [primary]
            if b:
                closed = _closed_by(graph, groups, primary)
                _measure(graph, closed, target, around, work, 0)
                for backup in _shortest(graph, closed, source, target, b, around, work):
                    walks.append(backup)
            counts.append(len(walks) - 1)
            for walk in walks:
                for node in walk:
                    nodes.append(node)
                ends.append(len(nodes))
    return nodes, ends, counts
