"""A file's nodes and links as a plain graph. A pair listed twice is one link written both ways, or two cables."""

import math
import os
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from decimal import Decimal
from itertools import zip_longest
from typing import Any

import networkx as nx

from .. import inputs
from .._support.docstrings import sharing
from .._support.paths_as_text import path_text
from ..errors import InputError
from ..graph import Node, add_cable
from ._formats.recognise import read
from ._parsing.advice import Aim
from ._parsing.contents import Contents
from ._parsing.hints import KEYWORDS, Hints
from ._parsing.lengths import kilometres, size_of, unit_of
from ._parsing.opening import as_path, reading
from ._parsing.typos import likely_typos
from ._parsing.values import as_integer, repeated
from ._parsing.wording import counted, some

Pair = tuple[Node, Node]
Lengths = list[float]  # one for each record or cable
UNMEASURED = math.inf  # sorts last, and loses to any length
TWO_WAY_SHARE = 0.75  # a file that lists this share of its pairs both ways is a two-way listing, with a few omissions


@inputs.strict_keywords
@sharing(KEYWORDS)
def read_network(
    path: str | os.PathLike[str],
    *,
    parallel: str = "merge",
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
) -> nx.Graph:
    """Read a network from a file, or from TopoHub.

    The format is recognised by content: SNDlib, GML, GraphML, node-link JSON, GNPy, Flex Net Sim, Net2Plan, or an
    edge list or adjacency matrix as CSV, text, xlsx or xls. The other parameters are only for an ambiguous file, whose
    error names the one that is needed. docs/formats.md has an example of each format.

    Parameters
    ----------
    $path
    parallel : {"merge", "keep"}, default "merge"
        Whether several cables between two nodes become one link, the shortest, or each further one a `Cable`.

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
        The columns of the source, the target and, if there is one, the length: by name, or by number from 1.
    nodes : list, optional
        Names for the file's nodes, in the file's order. Those of a matrix without names are otherwise 1, 2, 3, ...

    Returns
    -------
    networkx.Graph
        Coordinates are the node attribute ``pos``, and lengths the link attribute ``length``. Lengths that are typed
        with a unit become km. If all names are whole numbers, the nodes are integers.

    Raises
    ------
    InputError
        If the file is missing, damaged or ambiguous. The message names the line.

    Warns
    -----
    InputWarning
        Once, with whatever was merged, dropped or assumed.

    Examples
    --------
    >>> network = read_network("topohub:sndlib/polska")
    >>> print(network)
    Graph named 'polska' with 12 nodes and 18 edges
    >>> network.nodes["Gdansk"], network.edges["Gdansk", "Warsaw"]
    ({'pos': (18.6, 54.2)}, {'length': 273.93})
    """
    inputs.one_of("parallel", parallel, ("merge", "keep"))
    hints = Hints(encoding, sheet, layer, delimiter, decimal, skip_lines, layout, header, columns, nodes)

    def build(contents: Contents) -> nx.Graph:
        network = nx.Graph(name=as_path(path).stem, **({"has_demands": True} if contents.demands else {}))
        add_links(network, contents, add_nodes(network, contents, nodes), parallel)
        return network

    with reading(path) as notes:
        return read(path, hints, notes, build, Aim("a connected network", nx.is_connected))


def add_nodes(network: nx.Graph, contents: Contents, given: Sequence[Hashable] | None) -> dict[str, Any]:
    """Add the nodes, as integers in order if every name is one, and return the name of each id."""
    names = contents.names(given)
    if given is None:
        numbers = {key: number for key, name in names.items() if (number := as_integer(name)) is not None}
        if len(numbers) == len(names):
            names = dict(sorted(numbers.items(), key=lambda item: item[1]))
        elif alike := repeated(name.casefold() for name in names.values()):
            contents.notes.append(f"Kept nodes apart whose names differ only in case: {some(map(repr, alike))}.")
    elif not all(name is not None and isinstance(name, Hashable) for name in given):
        raise InputError(f"nodes must list names, such as numbers or text, not {given!r:.80}.")
    network.add_nodes_from(names.values())
    if len(network) < 2:
        raise InputError(f"it has {counted(len(network), 'node')}; a network needs at least 2.")
    nx.set_node_attributes(network, {names[key]: position for key, position in contents.positions.items()}, "pos")
    if misplaced := [repr(names[key]) for key in contents.misplaced]:
        contents.notes.append(f"Ignored the coordinates of {some(misplaced)}, which are not finite numbers.")
    if not contents.declares_nodes and (typos := likely_typos(contents.links)):
        contents.notes.append(f"Check the spelling of nodes that appear in one link only: {some(typos)}.")
    return names


def add_links(network: nx.Graph, contents: Contents, names: dict[str, Any], parallel: str) -> None:
    notes = contents.notes
    notes += contents.link_notes
    cables = cables_of(listed_pairs(contents, names), contents)
    network.add_edges_from((u, v, attributes(lengths[0])) for (u, v), lengths in cables.items())
    further = [(pair, length) for pair, lengths in cables.items() for length in lengths[1:]]
    if parallel == "keep":
        if len(network) + len(further) > inputs.MAX_NODES:
            raise InputError(f"it has more nodes and parallel cables than the limit, {inputs.MAX_NODES:,}.")
        for (u, v), length in further:
            add_cable(network, u, v, attributes(length))
    elif further:
        report_merged([pair for pair, _ in further], network, notes)
    unmeasured = [pair for pair, lengths in cables.items() if lengths[-1 if parallel == "keep" else 0] == UNMEASURED]
    if unmeasured and nx.get_edge_attributes(network, "length"):
        notes.append(f"It gives no length for {named(unmeasured)}.")
    if not cables:
        notes.append("It has no links.")


def report_merged(pairs: list[Pair], network: nx.Graph, notes: list[str]) -> None:
    notes.append(
        f"Merged {counted(len(pairs), 'parallel cable')} into the shortest of each pair, at {named(pairs)}, which "
        'loses capacity and routes; parallel="keep" keeps every cable.'
    )
    bridges = set(map(frozenset, nx.bridges(network)))
    if made := [pair for pair in pairs if frozenset(pair) in bridges]:
        notes.append(f"The merge made a bridge of {named(made)}: traffic across it cannot be protected.")


def listed_pairs(contents: Contents, names: dict[str, Any]) -> dict[Pair, tuple[Lengths, Lengths]]:
    """The lengths listed for each pair of nodes: the way that it first appears, and the opposite way."""
    pairs: dict[Pair, tuple[Lengths, Lengths]] = {}
    loops, usual = [], size_of_plain_lengths(contents)
    for where, source, target, value, *_ in contents.links:
        if source not in names or target not in names:
            end = target if source in names else source
            raise InputError(f"{where}: node {end!r:.80} is not among its nodes.{inputs.suggestion(end[:80], names)}")
        u, v = names[source], names[target]
        length = float(kilometres(where, value, usual)) if value else UNMEASURED
        if u == v:
            loops.append(repr(u))
        elif (v, u) in pairs:
            pairs[v, u][1].append(length)
        else:
            pairs.setdefault((u, v), ([], []))[0].append(length)
    if loops:
        contents.notes.append(f"Dropped {counted(len(loops), 'self-loop')}, at {some(loops)}.")
    return pairs


def size_of_plain_lengths(contents: Contents) -> Decimal:
    """What a length without a unit is multiplied by. Beside lengths that have one, it must be in km too."""
    typed = {unit_of(link.value) for link in contents.links if link.value}
    if typed <= {None}:
        if contents.length_unit:
            contents.notes.append(f"Its lengths are in {contents.length_unit}, and are not converted to km.")
        return Decimal(1)
    if None in typed and not contents.length_unit and any(size_of(unit) != 1 for unit in typed if unit):
        contents.notes.append("Converted its lengths to km, and took those without a unit for km.")
    return size_of(contents.length_unit or "km")


def cables_of(pairs: dict[Pair, tuple[Lengths, Lengths]], contents: Contents) -> dict[Pair, Lengths]:
    """The length of each cable between each pair, shortest first."""
    both_ways = [pair for pair, (_, back) in pairs.items() if back]
    two_way = bool(contents.directed) or len(both_ways) >= max(2, TWO_WAY_SHARE * len(pairs))
    cables = {pair: sorted(out + back) for pair, (out, back) in pairs.items()}
    if not two_way and contents.directed is False:
        return cables

    listed = sum(map(len, cables.values()))
    cables |= {pair: paired_up(*pairs[pair], two_way) for pair in both_ways}
    folded = [pair for pair in both_ways if len(cables[pair]) < sum(map(len, pairs[pair]))]
    if folded and not two_way:
        contents.notes.append(
            f"Took the opposite records of {named(folded)} for one link written both ways. "
            "To mean two cables, write both the same way round."
        )
    elif folded and not contents.lists_both_ways:
        links = counted(listed - sum(map(len, cables.values())), "link")
        contents.notes.append(f"It lists {links} in both directions; each is one two-way link.")
    if unequal := [pair for pair in folded if {*pairs[pair][0], *pairs[pair][1]} - {*cables[pair], UNMEASURED}]:
        contents.notes.append(f"Kept the shortest of the lengths given for the two directions of {named(unequal)}.")
    return cables


def paired_up(out: Lengths, back: Lengths, two_way: bool) -> Lengths:
    """The cables behind opposite records. Unless the file lists links both ways, another length is another cable."""
    equal = Counter(out) & Counter(back)
    out, back = (sorted((Counter(lengths) - equal).elements()) for lengths in (out, back))
    shorter = map(min, zip_longest(out, back, fillvalue=UNMEASURED))
    return sorted([*equal.elements(), *(shorter if two_way or UNMEASURED in out + back else out + back)])


def attributes(length: float) -> dict[str, float]:
    return {} if length == UNMEASURED else {"length": length}


def named(pairs: Iterable[Pair]) -> str:
    return some(map(path_text, dict.fromkeys(pairs)))
