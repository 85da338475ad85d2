"""The compiled twin of occupancy.py: capacity along a path, and shared and reclaimable backups."""

from typing import Any, NamedTuple

import numpy as np

from ..._support.compiling import inlined
from ...errors import InputError
from ...graph import ordered_links
from ..rules import Rules
from .route_table import STRIDE, RouteTable
from .vectors import add_to_rows, load, maximum, minimum, minus, only_in, plus, store, value_in, vectors

MAX_SHARING_CELLS = 200_000_000


def _in_strides(stride: int) -> tuple[Any, Any]:
    """Steps that take so many hops at a time, so that a path's length is seldom a branch to predict.

    A path is padded with its last fibre, which changes neither step's result.
    """

    @inlined
    def free_along(free: np.ndarray, path: np.ndarray) -> Any:
        """For each wavelength, the least capacity on any fibre of the path."""
        room, start = load(free, path[1]), 0
        while True:
            for hop in range(stride):
                room = minimum(room, load(free, path[1 + start + hop]))
            start += stride
            if start >= path[0]:
                return room

    @inlined
    def add_along(free: np.ndarray, path: np.ndarray, wavelength: int, amount: int) -> None:
        change, hops, start = only_in(free, wavelength, amount), path[0], 0
        while start < hops:
            add_to_rows(free, path, 1 + start, stride, change)
            start += stride

    return free_along, add_along


free_along, add_along = _in_strides(STRIDE)
free_along_primary, add_along_primary = _in_strides(STRIDE // 2)  # primaries are the shorter paths


class Sharing(NamedTuple):
    """Shared backups: each fibre reserves what the worst single failure would send there."""

    reserved: np.ndarray  # by fibre
    rerouted: np.ndarray  # by fibre * failures + the failure
    failures: int
    first_hit: np.ndarray  # the failures hits[first_hit[row] : first_hit[row + 1]] break the path in that row
    hits: np.ndarray


def new_sharing(routes: RouteTable, rules: Rules) -> Sharing:
    links = len(ordered_links(routes.network))
    failures = links + len(routes.risks.groups)
    if 2 * links * failures * max(16, rules.wavelengths) > MAX_SHARING_CELLS:
        raise InputError(
            f"protection='shared' cannot hold {links:,} links of {rules.wavelengths} wavelengths "
            f"against {failures:,} failures in memory."
        )
    reserved, rerouted = (vectors(2 * links * n, rules.wavelengths, rules.capacity) for n in (1, failures))
    return Sharing(reserved, rerouted, failures, *routes.hits())


@inlined
def backup_room(sharing: Sharing | None, free: np.ndarray, backup: np.ndarray, primary_row: int) -> Any:
    if sharing is None:
        return free_along(free, backup)
    room = load(free, len(free) - 1)
    failures = sharing.hits[sharing.first_hit[primary_row] : sharing.first_hit[primary_row + 1]]
    for fibre in backup[1 : 1 + backup[0]]:
        needed = only_in(free, 0, 0)
        for failure in failures:
            needed = maximum(needed, load(sharing.rerouted, fibre * sharing.failures + failure))
        room = minimum(room, minus(plus(load(free, fibre), load(sharing.reserved, fibre)), needed))
    return room


@inlined
def share(sharing: Sharing, free: np.ndarray, backup: np.ndarray, primary_row: int, w: int, amount: int) -> None:
    """Add a backup to the reservations, or take it out if the amount is negative."""
    change = only_in(free, w, amount)
    failures = sharing.hits[sharing.first_hit[primary_row] : sharing.first_hit[primary_row + 1]]
    for fibre in backup[1 : 1 + backup[0]]:
        first, worst = fibre * sharing.failures, load(sharing.reserved, fibre)
        for failure in failures:
            rerouted = plus(load(sharing.rerouted, first + failure), change)
            store(sharing.rerouted, first + failure, rerouted)
            worst = maximum(worst, rerouted)
        if amount < 0:  # any failure may now be the worst
            worst = only_in(free, 0, 0)
            for failure in range(sharing.failures):
                worst = maximum(worst, load(sharing.rerouted, first + failure))
        store(free, fibre, minus(plus(load(free, fibre), load(sharing.reserved, fibre)), worst))
        store(sharing.reserved, fibre, worst)


class Lending(NamedTuple):
    """Reclaimable backups: what they have borrowed, and a list of them for each wavelength, newest first."""

    lent: np.ndarray  # by fibre and wavelength
    newest: np.ndarray  # by wavelength: a record, or -1
    older: np.ndarray  # by record: the next record in its list, or -1


@inlined
def lend(lending: Lending, connection: Any, backup: np.ndarray, amount: int) -> None:
    for fibre in backup[1 : 1 + backup[0]]:
        lending.lent[fibre, connection.backup_wavelength] += amount


@inlined
def list_borrower(lending: Lending, records: np.ndarray, i: int) -> None:
    w = records[i].backup_wavelength
    lending.older[i], lending.newest[w] = lending.newest[w], i


@inlined
def borrow(lending: Lending, free: np.ndarray, connection: Any, backup: np.ndarray) -> None:
    """Raise a new backup from its guarantee toward the full bandwidth, as far as idle capacity goes."""
    w, extra = connection.backup_wavelength, connection.bandwidth - connection.minimum
    for fibre in backup[1 : 1 + backup[0]]:
        extra = min(extra, value_in(load(free, fibre), w) - lending.lent[fibre, w])
    lend(lending, connection, backup, extra)
    connection.reserved = connection.held = connection.minimum + extra


@inlined
def reclaim(
    lending: Lending, free: np.ndarray, paths: np.ndarray, records: np.ndarray, path: np.ndarray, w: int, now: float
) -> None:
    """Shrink backups toward their guarantees, newest first, until nothing on the path is overbooked."""
    for fibre in path[1 : 1 + path[0]]:
        newer, i = -1, lending.newest[w]
        while lending.lent[fibre, w] > value_in(load(free, fibre), w):
            borrower = records[i]
            if borrower.live and borrower.held > borrower.minimum:
                backup = paths[borrower.backup]
                if fibre in backup[1 : 1 + backup[0]]:
                    shortage = lending.lent[fibre, w] - value_in(load(free, fibre), w)
                    amount = min(shortage, borrower.held - borrower.minimum)
                    lend(lending, borrower, backup, -amount)
                    borrower.held -= amount
                    borrower.given_back += amount * (borrower.arrival + borrower.duration - now)
                newer = i
            elif newer < 0:  # nothing left to give: drop it from the list
                lending.newest[w] = lending.older[i]
            else:
                lending.older[newer] = lending.older[i]
            i = lending.older[i]
