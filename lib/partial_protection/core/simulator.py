"""The event loop. It only says what became of each request; statistics come afterwards."""

import functools
import heapq
from collections.abc import Callable, Iterable, Iterator
from dataclasses import fields
from itertools import pairwise
from numbers import Integral, Real
from typing import Any

import networkx as nx
import pandas as pd

from .algorithm import algorithm_1
from .occupancy import Connection, Decision, Occupancy, Rules
from .routes import Candidates, Node, Path, Routes, links
from .traffic import Request, columns, holding_time, number, policy_generator, requests_of

Policy = Callable[[Request, Candidates, Any], Decision | str]  # as Algorithm 1


def event_loop(
    arrivals: Iterable[tuple[float, float, Request]],
    candidates: Callable[[Node, Node], Candidates],
    state: Occupancy,
    policy: Policy = algorithm_1,
) -> Iterator[Decision | str]:
    """Serve each (time, duration, request), in order of time. Yields its decision, or why it is blocked."""
    departures: list[tuple[float, int, Connection]] = []  # a heap: the earliest comes first
    for serial, (now, duration, request) in enumerate(arrivals):
        while departures and departures[0][0] <= now:
            _, _, ended = heapq.heappop(departures)
            state.release(ended)

        answer = policy(request, candidates(request.source, request.target), state)
        if isinstance(answer, Decision):
            connection = Connection(request, answer, now, now + duration)
            state.admit(connection)
            heapq.heappush(departures, (connection.departure, serial, connection))
        yield answer


def broken_rule(answer: Any, request: Request, rules: Rules, is_route: Callable[[Path], bool]) -> str | None:
    """What makes a policy's answer impossible in any state of the network, if anything does."""
    if not isinstance(answer, Decision):
        blocks = answer is None or (isinstance(answer, str) and answer != "accepted")
        return None if blocks else "a policy must return a Decision, a reason for blocking, or None"
    primary, w, backup, v, reserved = answer
    for path, wavelength in [(primary, w), (backup, v)] if backup or reserved else [(primary, w)]:
        if not is_route(tuple(path)) or (path[0], path[-1]) != (request.source, request.target):
            return f"{path} is not a route from its source to its target"
        exists = isinstance(wavelength, Integral) and 1 <= int(wavelength) <= rules.wavelengths
        if not exists and isinstance(wavelength, Real):  # a subclass of Occupancy may want one for each hop
            return f"wavelength {wavelength} does not exist: they count from 1 to {rules.wavelengths}"
    if links(primary) & links(backup):
        return "the backup shares a link with the primary"
    if reserved not in range(request.minimum_backup, request.bandwidth + 1):
        return "the backup bandwidth must be a whole number from the guarantee to the request's bandwidth"
    return None


def replay(
    network: nx.Graph,
    trace: pd.DataFrame,
    ratio: float,
    *,
    policy: Policy = algorithm_1,
    occupancy: type[Occupancy] = Occupancy,
    seed: int = 1,
    **options: Any,
) -> pd.DataFrame:
    """The trace, with each request's decision and outcome. The options are the fields of `Rules`.

    To try an idea, pass your own policy, or your own subclass of Occupancy. `seed` seeds `state.rng`. A decision that
    overbooks a fibre, overlaps its paths or breaks the guarantee raises ValueError.

    >>> trace = pd.DataFrame({"arrival": [0, 1, 9], "duration": 9, "source": 0, "target": 1, "bandwidth": 30})
    >>> replay(nx.cycle_graph(3), trace, ratio=0.5, wavelengths=1).outcome.tolist()
    ['accepted', 'primary_blocked', 'accepted']
    """
    if unknown := options.keys() - {field.name for field in fields(Rules)}:
        raise ValueError(f"The core has no option {min(unknown)!r}.")
    rules, routes = Rules(**options), Routes(network)
    candidates = functools.cache(functools.partial(routes.candidates, k=rules.k, b=rules.backup_pool or rules.b))

    requests = requests_of(trace, network, ratio, rules.capacity)
    arrivals = [
        (now, holding_time(number("arrival", now, 0), number("duration", duration, 0)), request)
        for now, duration, request in zip(*columns(trace, "arrival", "duration"), requests)
    ]
    order = sorted(range(len(arrivals)), key=lambda row: arrivals[row][0])
    state = occupancy(network, rules)
    state.rng = policy_generator(seed)
    is_route = functools.cache(functools.partial(nx.is_simple_path, network))
    rows: list[tuple] = []

    def refusal(answer: Any, rule: str) -> ValueError:
        row = order[len(rows)]
        return ValueError(f"Row {trace.index.tolist()[row]!r}, {requests[row]}, got {answer!r}, but {rule}.")

    def checked_policy(request: Request, offered: Candidates, state: Occupancy) -> Decision | str:
        answer = policy(request, [(primary, list(backups)) for primary, backups in offered], state)  # its own copy
        if rule := broken_rule(answer, request, rules, is_route):
            raise refusal(answer, rule)
        return answer or "primary_blocked"

    for answer in event_loop((arrivals[row] for row in order), candidates, state, checked_policy):
        if isinstance(answer, str):
            rows.append((*Decision((), 0), answer))
            continue
        for fibre in (*pairwise(answer.primary_path), *pairwise(answer.backup_path)):
            if min(state.spare[fibre]) < 0:  # only now, since a subclass may book in its own way
                raise refusal(answer, f"that overbooks the fibre {fibre}")
        rows.append((*answer, "accepted"))
    decided = pd.DataFrame(rows, index=order, columns=[*Decision._fields, "outcome"]).sort_index()
    return trace.assign(**{name: values.to_numpy() for name, values in decided.items()})
