"""GNPy's JSON and workbook. The nodes are its ROADMs; amplifier huts and splices are parts of links."""

from collections import defaultdict
from decimal import Decimal
from typing import Any

import networkx as nx

from ... import inputs
from ...errors import InputError
from .._parsing.contents import Contents, Entry
from .._parsing.hints import Hints
from .._parsing.lengths import kilometres, size_of
from .._parsing.values import clean, repeated
from .._parsing.wording import counted, some
from .._tables.cells import TOP, Line, cleaned
from .._tables.headers import words
from .._tables.workbooks import Sheets

ENVELOPES = ["gnpy-api:api", "gnpy-api:topology", "gnpy-network-topology:topology"]
ENDS = ("Roadm", "Transceiver")
FIBRES = ("Fiber", "RamanFiber")
TYPES = (*ENDS, *FIBRES, "Edfa", "Multiband_amplifier", "Fused")
DEFAULT_KM = 80  # GNPy's, for a span without a distance

Record = dict[str, str]


def from_json(document: dict[str, Any], contents: Contents) -> None:
    """A link is a one-way chain of elements. A transceiver is a node only if it has a fibre of its own."""
    if twice := repeated(clean(element["uid"]) for element in document["elements"]):
        raise InputError(f"two elements have the uid {twice[0]!r}.")
    elements = {clean(element["uid"]): element for element in document["elements"]}
    for uid, element in elements.items():
        element["type"] = inputs.one_of(f"element {uid!r}: type", unprefixed(element.get("type")), TYPES)
    onward: dict[str, dict[str, None]] = defaultdict(dict)
    for number, connection in enumerate(document["connections"], 1):
        start, end = clean(connection["from_node"]), clean(connection["to_node"])
        for uid in (start, end):
            if uid not in elements:
                nearest = inputs.suggestion(uid[:80], elements)
                raise InputError(f"connection {number}: {uid!r:.80} is not among its elements.{nearest}")
        onward[start][end] = None
    follow_chains(elements, onward, contents)
    linked = {end for link in contents.links for end in (link.source, link.target)}
    for uid, element in elements.items():
        if element["type"] == "Roadm" or uid in linked:
            add_site(uid, (element.get("metadata") or {}).get("location") or {}, contents)


def follow_chains(elements: dict[str, Any], onward: dict[str, dict[str, None]], contents: Contents) -> None:
    contents.directed = True
    ends = {uid: element["type"] for uid, element in elements.items() if element["type"] in ENDS}
    unused = {uid: element for uid, element in elements.items() if uid not in ends}
    for start, first in [(end, uid) for end in ends for uid in onward[end]]:
        uid, spans = first, []
        while uid not in ends:
            if len(onward[uid]) != 1 or unused.pop(uid, None) is None:
                raise InputError(f"element {uid!r}: a line must not end, branch or join outside a ROADM.")
            if elements[uid]["type"] in FIBRES:
                spans.append(fibre_length(f"element {uid!r}", elements[uid]["params"]))
            (uid,) = onward[uid]
        if spans or ends[start] == ends[uid] == "Roadm":
            contents.links.append(Entry(f"element {first!r}", start, uid, str(sum(spans))))
    if unused:
        contents.notes.append(f"Dropped {counted(len(unused), 'element')} that no node feeds: {some(unused)}.")


def unprefixed(name: Any) -> str:
    """Newer files write Roadm as gnpy-network-topology:Roadm."""
    return clean(name).rpartition(":")[2]


def fibre_length(where: str, fibre: dict[str, Any]) -> Decimal:
    unit = inputs.one_of(f"{where}: length_units", unprefixed(fibre.get("length_units", "km")), ("km", "m"))
    return kilometres(where, fibre.get("length"), size_of(unit))


def add_site(name: str, place: dict[str, Any], contents: Contents) -> None:
    position = place.get("longitude"), place.get("latitude")
    contents.add_node(name, position=position if any(position) else (None, None))  # GNPy's default is 0, 0


def from_workbook(sheets: Sheets, hints: Hints, contents: Contents) -> bool:
    """Fill `contents` if the sheets are GNPy's, and say whether they were."""
    sites, spans = records(sheets, "nodes", "city"), records(sheets, "links", "node a", "node z")
    if not sites or not spans or words(hints.sheet or "") not in ("", "service" if hints.known else "links"):
        return False
    plant = nx.MultiGraph()
    plant.add_nodes_from(site["city"] for site in sites)
    for span in spans:
        add_span(plant, span, contents.link_notes)
    join_spans(plant, sites, contents)
    if shared := list(filter(None, repeated(cable for *_, cables in plant.edges(data="cables") for cable in cables))):
        contents.link_notes.append(f"Links share the cable {some(shared)}; pp.design takes such groups as risks=.")
    contents.links = [Entry(link["where"], u, v, str(link["km"])) for u, v, link in plant.edges(data=True)]
    contents.directed, contents.unit = False, "Gb/s"
    services = records(sheets, "service", "source", "destination")
    contents.demands = [Entry(s["where"], s["source"], s["destination"], s.get("path bandwidth", "")) for s in services]
    if any(service.get("routing path") or service.get("routing disjoint from") for service in services):
        contents.demand_notes.append("Ignored the routing constraints of its services.")
    return True


def add_span(plant: nx.MultiGraph, span: Record, notes: list[str]) -> None:
    where, ends = span["where"], (span["node a"], span["node z"])
    for city in ends:
        if city not in plant:
            raise InputError(f"{where}: {city!r:.80} is not on the sheet Nodes.{inputs.suggestion(city[:80], plant)}")
    lengths = {kilometres(where, span[name]) for name in ("distance km", "west distance km") if span.get(name)}
    if len(lengths) != 1:
        taken = "the shorter of two distances" if lengths else f"{DEFAULT_KM} km, as GNPy does,"
        notes.append(f"Took {taken} at {where}.")
    plant.add_edge(*ends, where=where, km=min(lengths, default=DEFAULT_KM), cables={span.get("cable id")})


def join_spans(plant: nx.MultiGraph, sites: list[Record], contents: Contents) -> None:
    """Join the two spans that meet in each hut. For GNPy, that is any site with two spans that is not a ROADM."""
    untyped = []
    for site in sites:
        city, kind = site["city"], site.get("type", "").upper()
        if kind == "ROADM" or plant.degree(city) != 2 or plant.has_edge(city, city):
            add_site(city, site, contents)
            continue
        (_, u, one), (_, v, other) = plant.edges(city, data=True)
        plant.remove_node(city)
        plant.add_edge(u, v, where=one["where"], km=one["km"] + other["km"], cables=one["cables"] | other["cables"])
        if kind not in ("ILA", "FUSED"):
            untyped.append(repr(city))
    if untyped:
        contents.notes.append(f"Took {some(untyped)} for amplifier huts, as GNPy does; the Type ROADM makes a node.")
    if len(plant) < 2:
        raise InputError("it has fewer than two ROADMs. On the sheet Nodes, give each node the Type ROADM.")


def records(sheets: Sheets, title: str, *keys: str) -> list[Record]:
    """The rows of a sheet, by its header, which holds the `keys`. A name's second column is for the way west."""
    rows = next((rows for name, rows in sheets.items() if words(name) == title), [])
    lines = [line for number, cells in enumerate(rows, 1) if (line := cleaned(Line(number, cells))).cells]
    for start, top in enumerate(lines[:TOP], 1):
        names = [words(cell) for cell in top.cells]
        if set(keys) <= set(names):
            places = {f"west {name}" if name in names[:place] else name: place for place, name in enumerate(names)}
            return [
                {name: line.cell(place) for name, place in places.items()} | {"where": f"{title} line {line.number}"}
                for line in lines[start:]
                if any(line.cell(places[key]) for key in keys)
            ]
    return []
