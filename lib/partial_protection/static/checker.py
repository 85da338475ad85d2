"""Judge and recount a design from its table alone.

It uses no model code, and works out for itself which failures break a path. It does share the checked arguments, and
it asks the route finder whether a pair without a backup could have had one.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import networkx as nx
import pandas as pd

from .. import inputs
from .._support.docstrings import sharing
from .._support.paths_as_text import restored
from ..errors import InputError
from ..graph import Cable, Fibre, Link, Path, fibres, link_of, path_fault
from ..risks import Ducts, Failure, Risks
from ._arguments import COLUMNS, Requirements, checked_demands, checked_requirements, is_no_path
from ._descriptions import OPTIONS


@dataclass(frozen=True)
class Count:
    """What a table uses and delivers. Bandwidths are in OC-1 units."""

    wavelength_links: int
    link_primary_sharing: int
    wavelengths_used: int
    extra_protection: int
    fully_protected: int


@inputs.strict_keywords
@sharing(OPTIONS)
def check(
    network: nx.Graph,
    table: pd.DataFrame,
    wavelengths: int,
    ratio: float | None = None,
    capacity: int = 48,
    *,
    protection: str = "dedicated",
    demands: pd.DataFrame | None = None,
    unprotectable: str = "block",
    disjoint: str = "link",
    risks: Ducts | None = None,
) -> list[str]:
    """List everything that is wrong with a design's table, whoever made it.

    Each path must be a simple one between its request's ends, no single failure may break a primary and its backup,
    each backup must have its guarantee, and no wavelength may be overfilled.

    Parameters
    ----------
    $network
    $table
    $wavelengths
    $ratio
    $capacity
    $protection
    demands : pandas.DataFrame, optional
        Requests as `design` takes them. The table must then serve exactly these, in any order.
    $unprotectable
    $disjoint
    $risks

    Returns
    -------
    list of str
        A sentence for each fault. It is empty if the design is sound.

    Raises
    ------
    InputError
        If an argument cannot be used. A fault in the table is listed, not raised.

    Examples
    --------
    >>> from partial_protection import paper
    >>> check(paper.ten_node(), paper.printed(3), wavelengths=1, ratio=0.6)
    []
    >>> check(paper.ten_node(), paper.printed(3), wavelengths=1, ratio=0.7)[0]
    'Row 7: backup_bandwidth is 8, but must be a whole number from 9 to 12.'
    """
    required = checked_requirements(network, wavelengths, ratio, capacity, protection, unprotectable, disjoint, risks)
    inputs.check_columns("table", table, [])
    if demands is None:
        inputs.warn_of_unused("table", table, ratio)
        return violations(restored(table, network), required)
    wanted = checked_demands("demands", demands, required, ratio)
    if "minimum_backup" in wanted.labels:  # then `wanted` has the guarantees, and a row alone does not tell its own
        required = replace(required, ratio=0)
    return violations(restored(table, network), required, wanted.rows)


def violations(table: pd.DataFrame, required: Requirements, wanted: pd.DataFrame | None = None) -> list[str]:
    """`check`, for arguments that are checked already. `wanted` has the requests that the table must serve."""
    if missing := [column for column in COLUMNS if column not in table]:
        return [f"The table has no column {column!r}." for column in missing]
    found, sound, failures = [], [], _Failures(required.risks)
    for label, row in zip(table.index, table.to_dict("records")):
        faults = list(_request_faults(row, required)) or list(_placement_faults(row, required, failures))
        found += [f"Row {label!r}: {fault}." for fault in faults]
        if not faults:
            sound.append(row)
    if wanted is not None and not found:
        found += _unserved(sound, wanted, excused=required.protection != "none")
    return found + list(_overloads(sound, required, failures))


@inputs.strict_keywords
def recount(table: pd.DataFrame, ratio: float = 1) -> Count:
    """Count what a sound design's table uses and delivers.

    Parameters
    ----------
    table : pandas.DataFrame
        A row for each request, with the columns of `Design.table`, and tuples for paths.
    ratio : float, default 1
        Extra protection is counted above this share of the bandwidth, or above a row's own ``minimum_backup``.

    Returns
    -------
    Count
        - ``wavelength_links``: the wavelengths in use, summed over the fibres;
        - ``link_primary_sharing``: the primaries on each fibre after the first, summed likewise;
        - ``wavelengths_used``: the wavelengths that are in use anywhere;
        - ``extra_protection``: the backup bandwidth above the guarantees, in OC-1;
        - ``fully_protected``: the requests whose backup has their whole bandwidth.

    Raises
    ------
    InputError
        If a column is missing, or a cell is no path or whole number. `check` finds all other faults.

    Examples
    --------
    >>> from partial_protection import paper
    >>> recount(paper.printed(3), ratio=0.6)
    Count(wavelength_links=28, link_primary_sharing=26, wavelengths_used=1, extra_protection=24, fully_protected=18)
    """
    inputs.proportion("ratio", ratio)
    inputs.check_columns("table", table, COLUMNS)
    inputs.warn_of_unused("table", table, None if ratio == 1 else ratio)
    for column in COLUMNS[2:]:
        for label, cell in table[column].items():
            if not (isinstance(cell, tuple | list) if "path" in column else _whole(cell, 0)):
                advice = "recount needs tuples for paths and whole numbers. pp.check lists all faults."
                raise InputError(f"table row {label!r}: {column} cannot be {cell!r}. {advice}")
    return count(table, ratio)


def count(table: pd.DataFrame, ratio: float) -> Count:
    """`recount`, for a table that is known to be sound."""
    rows = table.to_dict("records")
    lit = {
        (fibre, row[f"{role}_wavelength"])
        for row in rows
        for role in ("primary", "backup")
        for fibre in fibres(row[f"{role}_path"])
    }
    primaries = Counter(fibre for row in rows for fibre in fibres(row["primary_path"]))
    return Count(
        wavelength_links=len(lit),
        link_primary_sharing=sum(n - 1 for n in primaries.values()),
        wavelengths_used=len({wavelength for _, wavelength in lit}),
        extra_protection=int(sum(row["backup_bandwidth"] - _minimum(row, ratio) for row in rows if row["backup_path"])),
        fully_protected=sum(row["backup_bandwidth"] == row["bandwidth"] for row in rows),
    )


class _Failures:
    """Which failures break a path. The models ask `Risks.hitting`, so a fault in that must not reach the checker."""

    def __init__(self, risks: Risks) -> None:
        self.groups_with: defaultdict[Link, list[Failure]] = defaultdict(list)
        for group in risks.groups:
            for link in group.links:
                self.groups_with[link].append(group)

    def breaking(self, path: Path) -> list[Failure]:
        """The cut of any of its links, and any duct or node that takes one down. Its own two ends are excused."""
        used = [link_of(fibre) for fibre in fibres(path)]
        groups = dict.fromkeys(group for link in used for group in self.groups_with[link])
        ends = path[0], path[-1]
        return [*map(Failure.of_link, used), *(one for one in groups if not (one.kind == "node" and one.name in ends))]


def _whole(value: Any, least: float, most: float = math.inf) -> bool:
    return inputs.is_number(value) and value == int(value) and least <= value <= most


def _minimum(row: dict, ratio: float) -> Any:
    own = row.get("minimum_backup")
    return inputs.minimum_backup(row["bandwidth"], ratio) if pd.isna(own) is True else own


def _request_faults(row: dict, required: Requirements) -> Iterator[str]:
    """What is wrong with what a row asks for."""
    for end in "source", "target":
        if row[end] not in required.network:
            yield f"{end} {row[end]!r} is not in the network"
        elif isinstance(row[end], Cable):
            yield f"{end} {row[end]!r} is a cable, not a node"
    if not _whole(row["bandwidth"], 1):
        yield f"bandwidth is {row['bandwidth']!r}, but must be a whole number above 0"
    elif not _whole(least := _minimum(row, required.ratio), 0, row["bandwidth"]):
        yield f"minimum_backup is {least!r}, but must be a whole number from 0 to {row['bandwidth']}"
    elif least and required.protection == "none":
        yield f"minimum_backup is {least}, but there is no protection"


def _placement_faults(row: dict, required: Requirements, failures: _Failures) -> Iterator[str]:
    """What is wrong with what a row gets."""
    yield from (primary_faults := list(_path_faults(row, "primary", required)))
    bare = is_no_path(row["backup_path"])
    if required.protection == "none":
        yield from _absence_faults(row, "without protection")
    elif bare and not primary_faults and required.unprotectable(row["source"], row["target"]):
        if not required.carry:
            yield "it has no backup, since no two disjoint routes exist. unprotectable='carry' allows that"
        yield from _absence_faults(row, "without a backup")
    elif bare and required.carry:
        yield "it has no backup, which only a pair that is proved to have no two disjoint routes may lack"
    else:
        yield from _backup_faults(row, required, failures, sound_primary=not primary_faults)


def _absence_faults(row: dict, why: str) -> Iterator[str]:
    zeros = _whole(row["backup_wavelength"], 0, 0) and _whole(row["backup_bandwidth"], 0, 0)
    if not (is_no_path(row["backup_path"]) and zeros):
        yield f"{why}, backup_path must be (), and its wavelength and bandwidth must be 0"


def _backup_faults(row: dict, required: Requirements, failures: _Failures, sound_primary: bool) -> Iterator[str]:
    yield from (faults := list(_path_faults(row, "backup", required)))
    if sound_primary and not faults:
        common = set(failures.breaking(row["primary_path"])).intersection(failures.breaking(row["backup_path"]))
        if common:
            yield f"the primary and the backup both use {min(map(str, common))}"
    least, most = _minimum(row, required.ratio), row["bandwidth"]
    if not _whole(row["backup_bandwidth"], least, most):
        yield f"backup_bandwidth is {row['backup_bandwidth']!r}, but must be a whole number from {least} to {most}"


def _path_faults(row: dict, role: str, required: Requirements) -> Iterator[str]:
    if fault := path_fault(row[f"{role}_path"], row["source"], row["target"], required.network):
        yield f"{role}_path {fault}"
    if not _whole(wavelength := row[f"{role}_wavelength"], 1, required.wavelengths):
        yield f"{role}_wavelength is {wavelength!r}, but must be a whole number from 1 to {required.wavelengths}"


def _overloads(rows: list[dict], required: Requirements, failures: _Failures) -> Iterator[str]:
    """A primary always holds its capacity. Shared backups need theirs only while a failure breaks their primary."""
    working: Counter[tuple[Fibre, int]] = Counter()
    called: defaultdict[tuple[Fibre, int], Counter[Failure | None]] = defaultdict(Counter)
    for row in rows:
        for fibre in fibres(row["primary_path"]):
            working[fibre, int(row["primary_wavelength"])] += int(row["bandwidth"])
        causes = failures.breaking(row["primary_path"]) if required.protection == "shared" else [None]
        for fibre in fibres(row["backup_path"]):
            called[fibre, int(row["backup_wavelength"])].update(dict.fromkeys(causes, int(row["backup_bandwidth"])))
    for place in dict.fromkeys([*working, *called]):
        worst, backups = max(called[place].items(), key=lambda item: item[1], default=(None, 0))
        if (load := working[place] + backups) > required.capacity:
            (u, v), wavelength = place
            when = f" when {worst} {'is cut' if worst.kind == 'link' else 'fails'}" if worst else ""
            yield f"Wavelength {wavelength} of fibre {u!r}->{v!r} carries {load}{when}, but holds {required.capacity}."


def _unserved(rows: list[dict], wanted: pd.DataFrame, excused: bool) -> Iterator[str]:
    """Where sound rows and the demands differ. If `excused`, a row without a backup meets any minimum."""
    given, needed = defaultdict(list), defaultdict(list)
    for row in rows:
        backup = row["backup_bandwidth"] if row["backup_path"] or not excused else row["bandwidth"]
        given[row["source"], row["target"], row["bandwidth"]].append(backup)
    for source, target, bandwidth, least in wanted.itertuples(index=False):
        needed[source, target, bandwidth].append(least)
    for kind in dict.fromkeys([*needed, *given]):
        name = "from {!r} to {!r} of bandwidth {}".format(*kind)
        backups, minimums = sorted(given[kind]), sorted(needed[kind])
        if len(backups) != len(minimums):
            yield f"Requests {name}: the demands have {len(minimums)}, the table has {len(backups)}."
        elif any(backup < least for backup, least in zip(backups, minimums)):
            yield f"Requests {name}: the demands need backups of {minimums}, the table gives {backups}."
