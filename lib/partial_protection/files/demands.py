"""A file's demands as a table of requests in OC-1."""

import functools
import os
import re
from collections.abc import Callable, Hashable, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

import networkx as nx
import pandas as pd

from .. import inputs
from .._support.docstrings import sharing
from ..errors import InputError
from ..graph import Cable
from ._formats.recognise import read
from ._parsing import rates
from ._parsing.advice import Aim
from ._parsing.contents import Contents, Entry
from ._parsing.hints import KEYWORDS, Hints
from ._parsing.matching import node_finder
from ._parsing.opening import reading
from ._parsing.values import as_integer, clean
from ._parsing.wording import counted
from ._tables.headers import unit_in

PLUS = re.compile(r"(?<![\d.][eE])\+")
TERM = re.compile(r"(?P<size>.*?) ?(?:\( ?(?P<count>\d{1,18}) ?\))?")


class Demand(NamedTuple):
    source: Hashable
    target: Hashable
    bandwidth: int
    minimum_backup: int | None
    unrounded: float


Batches = list[tuple[Demand, int]]  # with the number of copies, so that the limit is checked before any is made


class Unstated(int):
    """The default unit: 1, but told apart from a 1 that the caller chose."""


UNSTATED = Unstated(1)


@inputs.strict_keywords
@sharing(KEYWORDS)
def read_demands(
    path: str | os.PathLike[str],
    network: nx.Graph,
    unit: float | str | None = UNSTATED,
    *,
    split: bool = False,
    capacity: int = 48,
    add_reverse: bool = False,
    encoding: str | None = None,
    sheet: str | None = None,
    layer: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    skip_lines: int | None = None,
    layout: str | None = None,
    header: bool | None = None,
    columns: Sequence[str | int | None] | None = None,
    nodes: Sequence[Hashable] | None = None,
) -> pd.DataFrame:
    """Read the demands in a file, or in a network of TopoHub, as a table of requests.

    The format is recognised by content: SNDlib, node-link JSON, Net2Plan, GNPy's workbook, or a list or matrix as CSV,
    text, xlsx or xls. The other parameters are only for an ambiguous file, whose error names the one that is needed.

    Parameters
    ----------
    $path
    network : networkx.Graph
        The network whose nodes the file names.
    unit : float or str, default 1
        The unit of the file's plain numbers: ``"Gb/s"``, ``"Mb/s"``, ``"wavelengths"``, a size such as ``"STM-1"``, or
        how many of them make one OC-1. Rates are nominal, so 10 Gb/s is 192. A cell such as ``10G`` has its own unit.
    split : bool, default False
        Cut a demand that is larger than `capacity` into full wavelengths and a remainder.
    $capacity
    add_reverse : bool, default False
        Follow each request with its reverse.

    Other Parameters
    ----------------
    $encoding
    $sheet
    $layer
    $delimiter
    $decimal
    $skip_lines
    $layout
    $header
    columns : list, optional
        The columns of the source, the target and the size, then any guarantee and count: by name, or by number from 1.
    nodes : list, optional
        The network's node for each of the file's, in the file's order.

    Returns
    -------
    pandas.DataFrame
        A row for each one-way request: ``source``, ``target``, ``bandwidth`` in OC-1, and ``minimum_backup`` if the
        file has it. Sizes are rounded up, but a simulation's ``traffic=`` follows them as they were read.

    Raises
    ------
    InputError
        If the file is missing, damaged or ambiguous, or names a node that the network lacks.

    Warns
    -----
    InputWarning
        Once, with whatever was dropped or assumed, and if the file names another unit than `unit`.

    Examples
    --------
    >>> from partial_protection import read_network
    >>> network = read_network("topohub:sndlib/polska")
    >>> read_demands("topohub:sndlib/polska", network, unit=4, split=True).head(2)
       source     target  bandwidth
    0  Gdansk  Bydgoszcz         48
    1  Gdansk  Bydgoszcz          1
    """
    inputs.check_network(network)
    capacity = inputs.whole_number("capacity", capacity, most=inputs.MAX_CAPACITY)
    unit = UNSTATED if unit is None else unit
    scale = rates.scale_of(unit, capacity)
    largest = capacity if inputs.flag("split", split) else None
    ways = 2 if inputs.flag("add_reverse", add_reverse) else 1
    sites = [node for node in network if not isinstance(node, Cable)]
    if isinstance(nodes, list | tuple):
        nodes = [node for node in nodes if not isinstance(node, Cable)]  # so that nodes=list(network) always fits
    known = frozenset(map(clean, sites))
    hints = Hints(encoding, sheet, layer, delimiter, decimal, skip_lines, layout, header, columns, nodes, known)

    def build(contents: Contents) -> pd.DataFrame:
        contents.notes += contents.demand_notes
        batches = sized_demands(contents, node_finder(contents, sites, nodes), scale)
        check_unit(contents, unit, capacity)
        check_total(batches, largest, ways, contents)
        rows = [piece for demand, count in batches for piece in pieces(demand, largest) * count]
        if add_reverse:
            rows = [way for row in rows for way in (row, Demand(row.target, row.source, *row[2:]))]
        return as_table(rows, any(entry.minimum_backup is not None for entry in contents.demands), sites)

    with reading(path) as notes:
        return read(path, hints, notes, build, Aim("a table with requests", lambda table: not table.empty))


def as_table(rows: list[Demand], has_minimums: bool, sites: list[Hashable]) -> pd.DataFrame:
    table = pd.DataFrame(rows, columns=Demand._fields, dtype=object)
    unrounded = table.pop("unrounded").astype(float)
    table = table.astype({"bandwidth": "int64", "minimum_backup": "Int64"})
    if not has_minimums:
        del table["minimum_backup"]
    if len(set(map(type, sites))) == 1:  # or 1 beside 1.5 would become 1.0
        table = table.infer_objects()
    if (unrounded != table.bandwidth).any():
        inputs.remember_sizes(table, unrounded)
    return table


def check_total(batches: Batches, largest: int | None, ways: int, contents: Contents) -> None:
    total = ways * sum(count * (-(-demand.bandwidth // largest) if largest else 1) for demand, count in batches)
    if total > inputs.MAX_DEMANDS:
        from_splitting = ways * sum(count for _, count in batches) <= inputs.MAX_DEMANDS
        larger = "unit=" if has_plain_sizes(contents) else "capacity="
        advice = f" A larger {larger} makes fewer." if from_splitting else ""
        raise InputError(f"it makes {total:,} requests; the limit is {inputs.MAX_DEMANDS:,}.{advice}")
    as_read = sum(demand.unrounded * count for demand, count in batches)
    rounded = sum(demand.bandwidth * count for demand, count in batches)
    if not total:
        contents.notes.append("It has no demands.")
    elif rounded > rates.MUCH_MORE * as_read:
        contents.notes.append(
            f"Rounding up to whole OC-1 made the total {rounded / as_read:,.2f} times as large. A design must carry "
            "that. traffic= follows the sizes as read, until the table is joined to another or exported."
        )


def has_plain_sizes(contents: Contents) -> bool:
    """Whether `unit=` applies to any size. It does not to 10G."""
    terms = (term for entry in contents.demands for term in PLUS.split(entry.value))
    return any(rates.PLAIN.fullmatch(term.partition("(")[0].strip()) for term in terms)


def check_unit(contents: Contents, unit: float | str, capacity: int) -> None:
    """Say so if the file names the unit of its numbers, and the call gave none or named another."""
    if not contents.unit or not (unit is UNSTATED or isinstance(unit, str)) or not has_plain_sizes(contents):
        return
    named = unit_in(contents.unit)
    if named and rates.scale_of(named, capacity) == rates.scale_of(unit, capacity):
        return
    advice = f'unit="{named}"' if named else "as unit= how many of them make one OC-1"
    taken = "OC-1" if unit is UNSTATED else unit
    contents.notes.append(f"It gives sizes in {named or contents.unit}, but they were read as {taken}. Pass {advice}.")


def sized_demands(contents: Contents, find: Callable[[str], Any], scale: Fraction) -> Batches:
    sizes = functools.cache(functools.partial(sizes_in, scale=scale))
    batches: Batches = []
    dropped: dict[str, list[str]] = {"from a node to itself": [], "of size 0": []}
    for entry in contents.demands:
        try:
            found = demands_in(entry, find(entry.source), find(entry.target), sizes)
        except InputError as error:
            raise InputError(f"{entry.where}: {error}") from None
        if found and found[0][0].source != found[0][0].target:
            batches += found
        else:
            dropped["from a node to itself" if found else "of size 0"].append(entry.where)
    for kind, places in dropped.items():
        if places:
            contents.notes.append(f"Dropped {counted(len(places), 'demand')} {kind}, the first at {places[0]}.")
    return batches


def demands_in(entry: Entry, source: Hashable, target: Hashable, sizes: Callable[[str], list[Any]]) -> Batches:
    if (copies := 1 if entry.copies == "1" else as_integer(entry.copies)) is None or copies < 0:
        raise InputError(f"the count {entry.copies!r:.60} is not a whole number of at least 0.")
    least = sum(size * count for size, _, count in sizes(entry.minimum_backup)) if entry.minimum_backup else None
    found = [(Demand(source, target, size, least, read), count * copies) for size, read, count in sizes(entry.value)]
    if least and any(least > demand.bandwidth for demand, _ in found):
        raise InputError(f"the minimum_backup {entry.minimum_backup} is more than the bandwidth {entry.value}.")
    return found if copies else []


def sizes_in(cell: str, scale: Fraction) -> list[tuple[int, float, int]]:
    """For each kind of request in a cell: its size in OC-1, rounded up and as read, and how many there are.

    >>> sizes_in("OC-12(2) + 10G + 100", scale=Fraction(1, 40))
    [(12, 12, 2), (192, 192, 1), (3, 2.5, 1)]
    """
    if not cell:
        raise InputError("the size is missing.")
    found = []
    for term in PLUS.split(cell.removeprefix("+")):
        match = TERM.fullmatch(term.strip())
        if not match or (exact := rates.exact_size(match["size"], scale)) is None:
            raise InputError(f"{cell!r:.60} is not a size. Write 0 or more, as in 3, OC-12, STM-4, 10G, 12(2) or 3+1.")
        if (size := rates.rounded_up(exact)) >= 2**63:
            raise InputError(f"the size {cell!r:.60} is too large. unit= gives the file's units per OC-1.")
        if size and (count := int(match["count"] or 1)):
            found.append((size, float(exact) if size - exact > size * rates.NOISE else size, count))
    return found


def pieces(demand: Demand, largest: int | None) -> list[Demand]:
    """The demand in pieces of at most `largest`. They share its minimum backup in proportion, with the same sum."""
    source, target, size, least, unrounded = demand
    if largest is None or size <= largest:
        return [demand]
    cuts = [*range(0, size, largest), size]
    backups = [None if least is None else least * end // size - least * start // size for start, end in pairwise(cuts)]
    return [
        Demand(source, target, end - start, backup, min(end, unrounded) - start)
        for (start, end), backup in zip(pairwise(cuts), backups)
    ]
