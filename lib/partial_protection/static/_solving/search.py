"""A fast heuristic for ILP I: greedy placement, then simulated annealing.

It is seeded and counts moves, so it repeats exactly unless the clock has to hurry it.
"""

from collections.abc import Iterator
from functools import partial
from itertools import accumulate, chain

import numpy as np

from ...core.models import Placement, Route
from ..problem import Problem
from .annealing import MANY, Ragged, State, Tables, anneal
from .clock import Clock, Deadline

# In units of a wavelength-link's mean cost:
HOT, COLD = 0.5, 0.14
MILD_FINE = 6  # for overfilling by a whole wavelength. It lets paths squeeze past each other, and ends up prohibitive
BATCH = 250  # moves between returns to Python, which looks at the clock and at Ctrl-C
GRACE = 0.1  # the share of its time that a cooling may fall behind before it is hurried


class Search:
    def __init__(self, problem: Problem, clock: Clock) -> None:
        self.routes, self.tables = _tables(problem)
        self.state = _empty_state(problem, self.tables)
        largest_first = np.argsort(-self.tables.size, kind="stable")
        with clock.paused():  # a call with nothing to do, which compiles
            anneal(self.tables, _empty_state(problem, self.tables), largest_first[:0], 0, problem.W, 0.0, 0.0)
        anneal(self.tables, self.state, largest_first, 0, problem.W, 0.0, 2 * self.tables.handicap)

    def cool(self, moves: int, deadline: Deadline) -> Iterator[float]:
        """Go once from hot to cold in about that many moves, yielding the least cost so far after each batch."""
        tables, state, nobody = self.tables, self.state, np.zeros(0, np.int64)
        mild, prohibitive = MILD_FINE * tables.unit / tables.capacity, 2 * tables.handicap
        for done in _paced(max(1, moves // BATCH), deadline):
            temperature = tables.unit * HOT * (COLD / HOT) ** done
            fine = mild * (prohibitive / mild) ** done**4
            in_use = int(np.flatnonzero(state.paths.any(axis=0))[-1]) + 1
            anneal(tables, state, nobody, BATCH, min(in_use + 1, len(state.prices)), temperature, fine)
            yield state.best_cost[0]

    def best(self) -> list[Placement] | None:
        """The cheapest sound design met so far."""
        if self.state.best_cost[0] == np.inf:
            return None
        paths = [(self.routes[route], w + 1 if self.routes[route] else 0) for route, w in self.state.best.tolist()]
        return [Placement(*primary, *backup) for primary, backup in zip(paths[::2], paths[1::2])]


def _paced(batches: int, deadline: Deadline) -> Iterator[float]:
    """The share of a cooling that is done, at each batch. Short of time it skips ahead, as only its end is sound."""
    seconds = deadline.left()
    for batch in range(1, batches + 1):
        done = batch / batches
        if not deadline.allows(seconds * (1 - GRACE) * (1 - done)):
            if not (left := deadline.left()):
                return
            done = 1 - left / (seconds * (1 - GRACE))
        yield done


def _tables(problem: Problem) -> tuple[list[Route], Tables]:
    routes, options, empty_route = _numbered_routes(problem)
    unit_price = np.array([sum(problem.w_c[ij] for ij in route) / problem.C for route in routes])
    size = np.array([(request.d, request.b) for request in problem.requests], float).ravel()
    nowhere = np.repeat([empty_route[request.routes] for request in problem.requests], 2)
    least_energy = size * [unit_price[options[2 * empty + p % 2]].min() for p, empty in enumerate(nowhere)]
    if shared := problem.protection == "shared":
        least_energy[1::2] = 0
    visitors: list[list[int]] = [[] for _ in problem.fibres]
    for m, request in enumerate(problem.requests):
        for ij in set(chain(*request.routes)):
            visitors[ij].append(m)
    unit = float(np.mean(problem.w_c) or np.mean(problem.w_s) or 1)
    return routes, Tables(
        fibres=_ragged(routes),
        failures=_ragged([problem.failures(route) if route and shared else () for route in routes]),
        options=_ragged(options),
        visitors=_ragged(visitors),
        unit_price=unit_price,
        size=size,
        nowhere=nowhere,
        least_energy=least_energy,
        w_c=np.array(problem.w_c, float),
        w_s=np.array(problem.w_s, float),
        capacity=float(problem.C),
        unit=unit,
        handicap=max(map(len, routes)) * (2 * max(problem.w_c) + max(problem.w_s) + unit),
        shared=shared,
    )


def _numbered_routes(problem: Problem) -> tuple[list[Route], list[list[int]], dict[tuple[Route, ...], int]]:
    """Each list of candidates in turn, after an empty route of its own; `Tables.options`; and each list's start."""
    routes: list[Route] = []
    options: list[set[int]] = []
    empty_route = {}
    for candidates, request in {request.routes: request for request in problem.requests}.items():
        number = {route: len(routes) + i for i, route in enumerate([(), *candidates])}
        empty_route[candidates] = number[()]
        routes += number
        options += [set() for _ in range(2 * len(number))]
        for primary, backup in problem.choices(request):
            for role, route, other in (0, primary, backup), (1, backup, primary):
                options[2 * number[other] + role].add(number[route])
                options[2 * number[()] + role].add(number[route])
    return routes, list(map(sorted, options)), empty_route


def _empty_state(problem: Problem, tables: Tables) -> State:
    paths, fibres, W = len(tables.size), len(problem.fibres), problem.W
    whole = partial(np.zeros, dtype=np.int64)
    return State(
        places=np.column_stack([tables.nowhere, whole(paths)]),
        paths=whole((fibres, W)),
        load=np.zeros((fibres, W)),  # floats price faster, and hold whole numbers exactly
        primaries=whole(fibres),
        called=np.zeros((fibres, len(problem.failure_numbers) if tables.shared else 0, W)),
        reserved=np.zeros((fibres, W)),
        best=whole((paths, 2)),
        cost=np.zeros(1),
        overfill=np.zeros(1),
        best_cost=np.array([np.inf]),
        seed=whole(1) + 1,
        removed=whole(MANY + 1),
        ranks=np.zeros(MANY + 1),
        before=whole((paths, 2)),
        prices=np.zeros(W),
        growth=np.zeros(W),
    )


def _ragged(rows: list) -> Ragged:
    """Unsigned numbers spare the compiled code its check for a negative index."""
    return Ragged(np.array(list(chain(*rows)), np.uint32), np.array([0, *accumulate(map(len, rows))], np.uint32))
