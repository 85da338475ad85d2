"""The compiled steps of the search: take some paths out, put each back where it is cheapest, keep or undo.

The cost falls only by whole wavelength-links, so the search follows an energy that also shows progress between them:
the cost, plus the capacity in use, plus a fine for overfilling a wavelength. Thus every path always has a place.

Request m's primary is path 2m and its backup is path 2m + 1. Wavelengths count from 0 here.
"""

from typing import Any, NamedTuple

import numba
import numpy as np

from ..._support.compiling import compiled, inlined

FEW, MANY = 16, 100  # the limit on the paths of one move starts at FEW, and grows with the crowd where they meet
MOST_HOPS = 3  # fibres that they are taken from
BOTH = 0.5  # the chance that a request's other path goes too, so that the two can swap routes
SHUFFLE = 3  # paths go back largest first, after each size is stretched at random by up to this many times itself
OVERLOOKED = 0.03  # the chance of passing over a route, so that a far dearer one is sometimes tried
# In units of a wavelength-link's mean cost:
NOISE = 0.35  # the most that is added at random to a price, so that moves differ
FIRST_FIT = 0.002  # added for each wavelength number, so that few wavelengths are in use and need pricing
ADD, REMOVE = np.int64(1), np.int64(-1)  # as plain numbers, each would get its own compilation of `_book`


class Ragged(NamedTuple):
    """Rows of different lengths, end to end."""

    items: np.ndarray
    starts: np.ndarray


class Tables(NamedTuple):
    """A problem as arrays."""

    fibres: Ragged  # by route
    failures: Ragged  # by route, those that break it
    options: Ragged  # row 2r: the primary routes that go with backup route r; row 2r + 1: the backups of primary r
    visitors: Ragged  # by fibre, the requests with a candidate route through it
    unit_price: np.ndarray  # by route, the energy of one unit of capacity along it
    # By path:
    size: np.ndarray
    nowhere: np.ndarray  # the empty route, which goes with any other. A path is there while it is out, or not needed
    least_energy: np.ndarray  # what it adds even in the best place
    # By fibre:
    w_c: np.ndarray
    w_s: np.ndarray
    # One number each:
    capacity: float
    unit: float  # a wavelength-link's mean cost
    handicap: float  # more than any path can cost
    shared: bool


class State(NamedTuple):
    places: np.ndarray  # [path] = route, wavelength
    paths: np.ndarray  # [fibre, wavelength]
    load: np.ndarray  # [fibre, wavelength]
    primaries: np.ndarray  # [fibre]
    called: np.ndarray  # [fibre, failure, wavelength], the shared backup capacity that the failure calls on
    reserved: np.ndarray  # [fibre, wavelength], the most that any one failure calls on
    best: np.ndarray  # the places of the cheapest sound design met
    # One number each:
    cost: np.ndarray
    overfill: np.ndarray
    best_cost: np.ndarray
    seed: np.ndarray
    # Room to work in:
    removed: np.ndarray  # the paths of one move
    ranks: np.ndarray  # their stretched sizes
    before: np.ndarray  # the places that paths had before it
    prices: np.ndarray  # [wavelength]
    growth: np.ndarray  # [wavelength]


@compiled
def anneal(
    tables: Tables, state: State, newcomers: np.ndarray, moves: int, W: int, temperature: float, fine: float
) -> None:
    """Place the newcomers, then make that many moves on the first W wavelengths.

    The hotter it is, the more often a worse design is kept. `fine` is the energy of each unit above the capacity.
    """
    for p in newcomers:
        _choose(tables, state, p, W, fine)
        _book(tables, state, p, ADD, fine)
    _remember(state)
    for _ in range(moves):
        _move(tables, state, W, -temperature * np.log(_random(state)), fine)
        _remember(state)


@inlined
def _move(tables: Tables, state: State, W: int, allowance: float, fine: float) -> None:
    """Place some paths afresh, and undo that as soon as the energy is sure to rise by more than the allowance."""
    removed, placed = state.removed[: _pick(tables, state)], 0
    for p in removed[::-1]:  # a shared backup is booked only while its primary is in place
        allowance -= _book(tables, state, p, REMOVE, fine) + tables.least_energy[p]
        _copy_place(state.places, state.before, p)
        state.places[p, 0] = tables.nowhere[p]
    while placed < len(removed) and allowance >= 0:
        p = removed[placed]
        _choose(tables, state, p, W, fine)
        allowance -= _book(tables, state, p, ADD, fine) - tables.least_energy[p]
        placed += 1
    if allowance < 0:
        for p in removed[:placed][::-1]:
            _book(tables, state, p, REMOVE, fine)
        for p in removed:
            _copy_place(state.before, state.places, p)
            _book(tables, state, p, ADD, fine)


@inlined
def _pick(tables: Tables, state: State) -> int:
    """Fill `removed` by emptying two wavelengths along a stretch of a random path. Returns how many paths that took."""
    seed = _below(state, len(state.places))
    if state.places[seed, 0] == tables.nowhere[seed]:
        seed -= 1  # the request has no backup
    route, first, second = _row(tables.fibres, state.places[seed, 0]), state.places[seed, 1], -1
    count: Any = np.int64(0)
    start = _below(state, len(route))
    most = 1 + _below(state, min(FEW + 2 * state.paths[route[start], first], MANY))
    for hop in range(min(len(route), 1 + _below(state, np.int64(MOST_HOPS)))):
        ij = route[(start + hop) % len(route)]
        visitors = _row(tables.visitors, ij)
        offset = _below(state, len(visitors))
        for i in range(len(visitors)):
            m = np.int64(visitors[i - offset])  # a negative index wraps round
            for p in range(2 * m, 2 * m + 2):
                w = state.places[p, 1]
                wanted = second < 0 or w in (first, second)
                if wanted and _holds(_row(tables.fibres, state.places[p, 0]), ij):
                    second = second if w == first else w
                    count = _take(tables, state, p, count)
                    if count >= most:
                        return count
    return count


@inlined
def _take(tables: Tables, state: State, p: int, count: int) -> int:
    """Sort path p into the `count` removed ones, perhaps with its request's other path. Returns the new count."""
    primary = p - p % 2
    for taken in state.removed[:count]:
        if taken // 2 == p // 2:
            return count
    both = (tables.shared and p == primary) or _random(state) < BOTH
    stretch = 1 + SHUFFLE * _random(state)
    for path in range(primary, primary + 2):  # so a primary stays ahead of its backup, which is never larger
        if path == p or (both and state.places[path, 0] != tables.nowhere[path]):
            rank, i = stretch * tables.size[path], count
            while i > 0 and state.ranks[i - 1] < rank:
                state.ranks[i], state.removed[i] = state.ranks[i - 1], state.removed[i - 1]
                i -= 1
            state.ranks[i], state.removed[i] = rank, path
            count += 1
    return count


@inlined
def _choose(tables: Tables, state: State, p: int, W: int, fine: float) -> None:
    """Give a path its cheapest wavelength on the cheapest route that goes with its request's other path."""
    least, backup, other = np.inf, p % 2, state.places[p ^ 1, 0]
    shared, size, prices = tables.shared and backup == 1, tables.size[p], state.prices
    for route in _row(tables.options, 2 * other + backup):
        base = 0.0 if shared else size * tables.unit_price[route]
        base += tables.handicap if _random(state) < OVERLOOKED else 0
        for ij in _row(tables.fibres, route):
            base += tables.w_s[ij] if state.primaries[ij] and not backup else 0
        if base >= least:
            continue
        for w in range(W):
            prices[w] = base + FIRST_FIT * tables.unit * w
        for ij in _row(tables.fibres, route):
            if shared:
                _price_shared(tables, state, ij, size, other, W, fine)
            else:
                w_c, load, paths, room = tables.w_c[ij], state.load[ij], state.paths[ij], tables.capacity - size
                for w in range(W):
                    prices[w] += (0 if paths[w] else w_c) + fine * min(size, max(load[w] - room, 0.0))
        for w in range(W):
            if prices[w] < least:
                price = prices[w] + NOISE * tables.unit * _random(state)
                if price < least:
                    least, state.places[p, 0], state.places[p, 1] = price, route, w


@inlined
def _price_shared(tables: Tables, state: State, ij: int, size: float, primary: int, W: int, fine: float) -> None:
    """Add one fibre to the prices of a shared backup, which pays only for what the reservation grows by."""
    growth, reserved, load, paths = state.growth, state.reserved[ij], state.load[ij], state.paths[ij]
    for w in range(W):
        growth[w] = 0
    for failure in _row(tables.failures, primary):
        called = state.called[ij, failure]
        for w in range(W):
            growth[w] = max(growth[w], called[w] + size - reserved[w])
    w_c, C = tables.w_c[ij], tables.capacity
    for w in range(W):
        overfill = min(growth[w], max(load[w] + growth[w] - C, 0.0))
        state.prices[w] += (0 if paths[w] else w_c) + growth[w] * (w_c / C) + fine * overfill


@inlined
def _book(tables: Tables, state: State, p: int, sign: int, fine: float) -> float:
    """Add a path at its place (ADD), or take it away (REMOVE). Returns the change in energy."""
    w, C, cost, used, overfill = state.places[p, 1], tables.capacity, 0.0, 0.0, 0.0
    for ij in _row(tables.fibres, state.places[p, 0]):
        growth = sign * tables.size[p]
        if p % 2 == 0:
            cost += tables.w_s[ij] * (min(state.primaries[ij], state.primaries[ij] + sign) > 0)
            state.primaries[ij] += sign
        elif tables.shared:
            growth = _reserve(state, ij, w, growth, _row(tables.failures, state.places[p - 1, 0]))
        cost += tables.w_c[ij] * (min(state.paths[ij, w], state.paths[ij, w] + sign) == 0)
        used += tables.w_c[ij] * growth
        overfill += max(state.load[ij, w] + growth, C) - max(state.load[ij, w], C)
        state.paths[ij, w] += sign
        state.load[ij, w] += growth
    state.cost[0] += sign * cost
    state.overfill[0] += overfill
    return sign * cost + used / C + fine * overfill


@inlined
def _reserve(state: State, ij: int, w: int, size: float, failures: np.ndarray) -> float:
    """Book a shared backup against every failure of its primary. Returns how much the reservation grows."""
    before, most, was_worst = state.reserved[ij, w], state.reserved[ij, w], False
    for failure in failures:
        was_worst |= state.called[ij, failure, w] == before
        state.called[ij, failure, w] += size
        most = max(most, state.called[ij, failure, w])
    if size < 0 and was_worst:
        most = 0.0
        for failure in range(state.called.shape[1]):
            most = max(most, state.called[ij, failure, w])
    state.reserved[ij, w] = most
    return most - before


@inlined
def _remember(state: State) -> None:
    if state.overfill[0] == 0 and state.cost[0] < state.best_cost[0] - 1e-7:
        state.best_cost[0] = state.cost[0]
        for p in range(len(state.places)):
            _copy_place(state.places, state.best, p)


@numba.njit(inline="always")  # an `inlined` function cannot return a slice
def _row(table: Ragged, i: int) -> np.ndarray:
    return table.items[table.starts[i] : table.starts[i + 1]]


@inlined
def _holds(row: np.ndarray, wanted: int) -> bool:
    found = False
    for item in row:
        found |= item == wanted
    return found


@inlined
def _copy_place(source: np.ndarray, target: np.ndarray, p: int) -> None:
    target[p, 0], target[p, 1] = source[p, 0], source[p, 1]


@inlined
def _random(state: State) -> float:
    """The next number between 0 and 1 of Park and Miller's generator, which is the same on every machine."""
    state.seed[0] = state.seed[0] * 48271 % (2**31 - 1)
    return state.seed[0] / 2**31


@inlined
def _below(state: State, count: int) -> int:
    return int(_random(state) * count)
