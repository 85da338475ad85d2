"""The compiled twin of the core's event loop: the same decisions, a few hundred times faster.

`sharing`, `lending` and `policy` are None in the paper's mode. numba then compiles the loop without their branches,
so the other modes cost it nothing.
"""

from typing import Any, NamedTuple

import numpy as np
from numba.extending import register_jitable

from ..._support.compiling import compiled, inlined
from ...graph import ordered_links
from ..rules import Rules
from .algorithm import Settings, candidates_of, decide, settings_of
from .occupancy import (
    Lending,
    Sharing,
    add_along,
    add_along_primary,
    borrow,
    lend,
    list_borrower,
    new_sharing,
    reclaim,
    share,
)
from .policy_call import LoopState, PolicyCall, ask, pointer_to
from .records import ACCEPTED, NO_PATH, Engine
from .route_table import RouteTable
from .vectors import vectors


class Calendar(NamedTuple):
    """The departure queue, with one page per arrival.

    Departures between two arrivals can be served in any order, so a connection need only be filed under the first
    arrival at or after its end. That takes constant time, where a heap takes a logarithm.
    """

    arrivals: np.ndarray  # this chunk's arrival times, then infinity
    ticks_per_time: float
    first_in_tick: np.ndarray  # by tick of an even grid: the first arrival in or after it
    due: np.ndarray  # by arrival: a record that departs before it, or -1
    also_due: np.ndarray  # by record: the next record on the same page, or -1


@register_jitable
def new_calendar(records: np.ndarray, first: int) -> Calendar:
    n = len(records) - first
    arrivals = np.empty(n + 1)
    for i in range(n):
        arrivals[i] = records[first + i].arrival
    arrivals[n] = np.inf
    calendar = Calendar(
        arrivals,
        2 * n / max(arrivals[n - 1] - arrivals[0], 1e-200),
        np.zeros(2 * n + 2, np.uint32),
        np.full(n + 1, -1, np.int32),
        np.empty(len(records), np.int32),
    )
    counts, total = calendar.first_in_tick, 0
    for i in range(n):
        counts[_tick(calendar, arrivals[i])] += 1
    for tick in range(len(counts)):
        counts[tick], total = total, total + counts[tick]
    return calendar


@inlined
def _tick(calendar: Calendar, time: float) -> np.uint32:
    ticks = (time - calendar.arrivals[0]) * calendar.ticks_per_time
    return np.uint32(max(0.0, min(ticks, len(calendar.first_in_tick) - 1.0)))


@inlined
def schedule(calendar: Calendar, record: int, time: float, earliest: int) -> None:
    """File a record under the first arrival at or after `time`, but not before arrival number `earliest`."""
    page = np.uint32(max(earliest, calendar.first_in_tick[_tick(calendar, time)]))
    for _ in range(2):  # nearly always enough, and free of branches
        page = np.uint32(page + (calendar.arrivals[page] < time))
    while calendar.arrivals[page] < time:
        page = np.uint32(page + 1)
    calendar.also_due[record], calendar.due[page] = calendar.due[page], record


def empty_state(routes: RouteTable, rules: Rules, policy: Any = None) -> LoopState:
    rows = 2 * len(ordered_links(routes.network)) + 1  # the fibres, then a row that always stays empty
    free = vectors(rows, rules.wavelengths, rules.capacity, fill=rules.capacity)
    sharing = new_sharing(routes, rules) if rules.protection == "shared" else None
    return LoopState(settings_of(routes, rules), routes.fibres, free, sharing, policy)


def compiled_engine(loop: LoopState, rules: Rules) -> Engine:
    lent = np.zeros((len(loop.free), rules.wavelengths), np.int32) if rules.reserve == "reclaimable" else None

    def serve(records: np.ndarray, first: int) -> None:
        lending = None if lent is None else Lending(lent, np.full(rules.wavelengths, -1), np.full(len(records), -1))
        _serve(records, first, *loop, lending)

    return serve


@compiled
def _serve(
    records: np.ndarray, first: int, settings: Settings, paths: Any, free: Any, sharing: Any, policy: Any, lending: Any
) -> None:
    event_loop(records, first, new_calendar(records, first), settings, paths, free, sharing, policy, lending)


@inlined
def event_loop(
    records: np.ndarray,
    first: int,
    calendar: Calendar,
    settings: Settings,
    paths: np.ndarray,
    free: np.ndarray,
    sharing: Sharing | None,
    policy: PolicyCall | None,
    lending: Lending | None,
) -> None:
    if policy is not None:
        loop = LoopState(settings, paths, free, sharing, policy)
        pointer = pointer_to(loop)
    for i in range(first):  # connections from earlier chunks
        schedule(calendar, i, records[i].arrival + records[i].duration, 0)
        if lending is not None:
            list_borrower(lending, records, i)

    in_progress = first
    for arrival in range(len(records) - first):
        i = calendar.due[arrival]
        while i >= 0:
            book(records[i], -1, paths, free, sharing, lending)
            in_progress -= 1
            i = calendar.also_due[i]

        i = first + arrival
        request = records[i]
        alone = settings.backups_listed == 0 or settings.carried[request.pair]
        if policy is not None and not settings.carried[request.pair]:
            verdict = ask(loop, pointer, request, i)
        else:
            candidates = candidates_of(request.pair, settings)
            verdict = decide(candidates, request.bandwidth, request.minimum, alone, settings, paths, free, sharing)
        request.outcome, request.primary, request.primary_wavelength = verdict[:3]
        request.backup, request.backup_wavelength, request.reserved = verdict[3:]
        request.found, request.held, request.given_back, request.live = in_progress, request.reserved, 0.0, False
        if request.outcome == ACCEPTED:
            book(request, +1, paths, free, sharing, lending)
            in_progress += 1
            schedule(calendar, i, request.arrival + request.duration, arrival + 1)
            if lending is not None:
                primary, backup = paths[request.primary], paths[request.backup]
                reclaim(lending, free, paths, records, primary, request.primary_wavelength, request.arrival)
                if request.backup != NO_PATH:
                    reclaim(lending, free, paths, records, backup, request.backup_wavelength, request.arrival)
                    borrow(lending, free, request, backup)
                    list_borrower(lending, records, i)


@inlined
def book(
    connection: Any, sign: int, paths: np.ndarray, free: np.ndarray, sharing: Sharing | None, lending: Lending | None
) -> None:
    """Take a connection's capacity (sign +1) or return it (-1)."""
    primary, backup, w = paths[connection.primary], paths[connection.backup], connection.backup_wavelength
    connection.live = sign > 0
    add_along_primary(free, primary, connection.primary_wavelength, -sign * connection.bandwidth)
    if sharing is not None:
        share(sharing, free, backup, connection.primary, w, sign * connection.held)
    elif lending is not None:
        add_along(free, backup, w, -sign * connection.minimum)
        lend(lending, connection, backup, sign * (connection.held - connection.minimum))
    else:
        add_along(free, backup, w, -sign * connection.held)
