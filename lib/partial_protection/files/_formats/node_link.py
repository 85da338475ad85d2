"""Node-link JSON, as networkx, TopoHub and Flex Net Sim write it."""

import math
import re
from typing import Any

from ...errors import InputError
from .._parsing.contents import RISK, Contents, Entry
from .._parsing.values import clean, repeated
from .._tables.headers import is_header, matching, unit_in
from .attributes import NodeRecord, fill, merged

UNREAD = re.compile(rf"{RISK.pattern}|demands|traffic|requests")  # at the top of a JSON file


def node_link(document: dict[str, Any], contents: Contents) -> None:
    if document.get("links") and document.get("edges") and document["links"] != document["edges"]:
        raise InputError('it has both "links" and "edges". Remove the one that is not meant.')
    links = document.get("links") or document.get("edges") or []
    start, end = keys_of_ends(list(links[0])) if links else ("", "")
    contents.directed = start == "src" or document.get("directed")  # Flex Net Sim's links are one way
    ends = [link[key] for link in links for key in (start, end)]
    nodes, ids = json_nodes(document["nodes"], ends, contents.link_notes)
    named = [ids.get(clean(node), node) for node in ends]
    edges = [(f"link {i + 1}", named[2 * i], named[2 * i + 1], merged(link)) for i, link in enumerate(links)]
    fill(contents, nodes, edges)
    if measured_on_pixels(contents):
        contents.link_notes.append(
            "Its lengths are meaningless: TopoHub took coordinates that are pixels for degrees. "
            "Do not route by them, or compute availability from them."
        )
    json_demands(dict(document.get("graph") or {}), contents)
    contents.notes += [f"Ignored its {key!r}." for key in document if UNREAD.search(key.lower())]


def keys_of_ends(keys: list[str]) -> list[str]:
    if {"source", "target"} <= set(keys):
        return ["source", "target"]
    if not is_header(keys):
        raise InputError(f'its links have the keys {keys!r:.80}. Call their ends "source" and "target".')
    sources = matching("source", keys)
    return [keys[sources[0]], keys[matching("target", keys, sources)[0]]]


def json_demands(graph: dict[str, Any], contents: Contents) -> None:
    contents.unit = unit_in(clean(graph.get("unit", graph.get("units"))))
    for source, row in (graph.get("demands") or {}).items():
        for target, size in row.items():
            contents.demands.append(Entry(f"demand {source}-{target}", clean(source), clean(target), clean(size)))


def json_nodes(records: list[Any], ends: list[Any], notes: list[str]) -> tuple[list[NodeRecord], dict[str, str]]:
    """The nodes, and the id of each as the links' `ends` call it: by its id, its place in the list, or its name.

    The way that fits the most ends is taken, so that a mistyped end is the one reported. If places and names fit
    alike, numbers are places and text is names.
    """
    nodes = [merged(record) if isinstance(record, dict) else {"id": record} for record in records]
    places = [str(place) for place in range(len(nodes))]
    names = [clean(node.get("label", node.get("name"))) for node in nodes]
    ways = [places]
    if all(names) and not repeated(names):
        ways.insert(0 if any(isinstance(end, str) for end in ends) else 1, names)
    has_ids = any("id" in node for node in nodes)
    if has_ids:
        ways.insert(0, [clean(node.get("id", other)) for node, other in zip(nodes, ways[0])])

    used = set(map(clean, ends))
    way = max(ways, key=lambda way: len(used.intersection(way)))
    names_fit_too = names in ways and names != places and bool(used) and used <= set(names)
    if way is places and (has_ids or names_fit_too):
        notes.append("Took the ends of its links for places in the list of nodes, counted from 0.")
    ids = ways[0] if has_ids else way
    return list(zip(ids, nodes)), dict(zip(way, ids))


def measured_on_pixels(contents: Contents) -> bool:
    """Whether the lengths are great circles between places that are not on the globe."""
    places = contents.positions
    if not contents.links or all(abs(x) <= 360 and abs(y) <= 90 for x, y in places.values()):
        return False
    for _, source, target, length, *_ in contents.links:
        if source not in places or target not in places or not length.replace(".", "", 1).isdecimal():
            return False
        x1, y1, x2, y2 = map(math.radians, (*places[source], *places[target]))
        cosine = math.sin(y1) * math.sin(y2) + math.cos(y1) * math.cos(y2) * math.cos(x1 - x2)
        if not math.isclose(float(length), 6371 * math.acos(max(-1, min(1, cosine))), rel_tol=0.01, abs_tol=1):
            return False
    return True
