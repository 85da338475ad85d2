"""The compiled twin of core/algorithm.py, with the options that depart from the paper."""

from typing import Any, NamedTuple

import numpy as np

from ..._support.compiling import inlined
from ..rules import WAVELENGTH_RULES, Rules
from .occupancy import Sharing, backup_room, free_along_primary
from .records import ACCEPTED, BACKUP_BLOCKED, NO_PATH, PRIMARY_BLOCKED
from .route_table import RouteTable
from .vectors import first_at_least, largest, value_in

MOST_FREE, BEST_FIT = WAVELENGTH_RULES.index("most-free"), WAVELENGTH_RULES.index("best-fit")

Rows = tuple[int, int, Any]  # of the route table: the first, the step and how many
# The outcome, then the fields of a Decision. Paths are rows of the route table, and wavelengths count from 0.
Verdict = tuple[int, Any, int, Any, int, int]


class Settings(NamedTuple):
    """Rules and routes, as numbers."""

    wavelengths: int
    capacity: int
    k: int
    b: int
    backups_listed: int
    retry: int
    wavelength_rule: int
    reserve_available: int
    rows_per_pair: int
    primaries: np.ndarray  # as in RouteTable
    carried: np.ndarray


def settings_of(routes: RouteTable, rules: Rules) -> Settings:
    return Settings(
        wavelengths=rules.wavelengths,
        capacity=rules.capacity,
        k=rules.k,
        b=rules.b,
        backups_listed=rules.backups_listed,
        retry=int(rules.retry),
        wavelength_rule=WAVELENGTH_RULES.index(rules.wavelength_rule),
        reserve_available=int(rules.reserve == "available"),
        rows_per_pair=(len(routes.paths) - 1) // len(routes.pairs),
        primaries=routes.primaries,
        carried=routes.carried,
    )


@inlined
def candidates_of(pair: int, settings: Settings) -> Rows:
    return 1 + pair * settings.rows_per_pair, 1 + settings.backups_listed, np.int64(settings.primaries[pair])


@inlined
def decide(
    candidates: Rows,
    bandwidth: int,
    minimum: int,
    alone: bool,
    settings: Settings,
    paths: np.ndarray,
    free: np.ndarray,
    sharing: Sharing | None,
) -> Verdict:
    """Algorithm 1, or its first two steps for a primary that goes `alone`."""
    outcome, (first, step, count) = PRIMARY_BLOCKED, candidates
    for candidate in range(count):
        primary = np.uint32(first + candidate * step)
        w = choose_wavelength(free_along_primary(free, paths[primary]), bandwidth, settings)
        if w >= settings.wavelengths:
            continue
        if alone:
            return ACCEPTED, np.int64(primary), w, NO_PATH, 0, 0

        e, offers, best, v = -1, 0, primary, 0
        for n in range(settings.backups_listed):
            backup = np.uint32(primary + 1 + n)
            if paths[backup, 0] == 0:
                break
            room = backup_room(sharing, free, paths[backup], primary)
            most = largest(room)
            if most > e:
                e, best, v = most, backup, first_at_least(room, most)
            offers += most >= minimum
            if e == settings.capacity or offers == settings.b:  # nothing beats an empty wavelength
                break
        if e >= minimum:
            reserved = min(e, bandwidth) if settings.reserve_available else minimum
            return ACCEPTED, np.int64(primary), w, np.int64(best), v, reserved

        outcome = BACKUP_BLOCKED
        if not settings.retry and count <= settings.k:
            break
    return outcome, NO_PATH, 0, NO_PATH, 0, 0


@inlined
def choose_wavelength(room: Any, bandwidth: int, settings: Settings) -> int:
    """The primary's wavelength, or one past the last if none has room. The bandwidth is from 0 to the capacity."""
    if settings.wavelength_rule == MOST_FREE:
        return first_at_least(room, max(bandwidth, largest(room)))
    if settings.wavelength_rule == BEST_FIT:
        return tightest(room, bandwidth, settings)
    return first_at_least(room, bandwidth)


@inlined
def tightest(room: Any, bandwidth: int, settings: Settings) -> int:
    chosen = first_at_least(room, bandwidth)
    for w in range(chosen + 1, settings.wavelengths):
        if bandwidth <= value_in(room, w) < value_in(room, chosen):
            chosen = w
    return chosen
