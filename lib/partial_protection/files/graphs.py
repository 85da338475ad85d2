"""The general graph formats: GML and GraphML (the Topology Zoo, yEd) and node-link JSON (TopoHub, Flex Net Sim)."""

import html
import math
import re
from typing import Any
from xml.etree.ElementTree import Element

from ..errors import InputError
from ._parsing.contents import RISK, Contents, Entry
from ._parsing.values import clean, repeated
from ._parsing.wording import counted
from ._tables.headers import is_header, matching, unit_in

COORDINATES = [("longitude", "latitude"), ("lon", "lat"), ("lng", "lat"), ("long", "lat"), ("x", "y")]
UNREAD = re.compile(rf"{RISK.pattern}|demands|traffic|requests")  # at the top of a JSON file
GML_TOKEN = re.compile(r'\s+|#.*|("[^"]*"|[\[\]"]|[^\s\[\]"#]+)')

Attributes = dict[str, Any]
NodeRecord = tuple[str, Attributes]  # with its id
LinkRecord = tuple[str, Any, Any, Attributes]  # with its place in the file and its two ends


def merged(*attributes: Attributes) -> dict[str, Any]:
    """Names go to lower case. An empty attribute counts as absent, and a later one wins."""
    return {name.lower(): value for part in attributes for name, value in part.items() if clean(value)}


def fill(contents: Contents, nodes: list[NodeRecord], edges: list[LinkRecord]) -> None:
    length = contents.choose_length([values for *_, values in edges])
    contents.links += [Entry(where, clean(u), clean(v), clean(values.get(length))) for where, u, v, values in edges]
    linked = {end for link in contents.links for end in (link.source, link.target)}
    groups = {key for key, values in nodes if values.get("isgroup") == "1"} - linked
    if groups:
        contents.notes.append(f"Dropped {counted(len(groups), 'group')} drawn round other nodes.")
    # One kind of coordinate for the whole file, or degrees and pixels would share a map.
    x, y = next(((x, y) for x, y in COORDINATES if any({x, y} <= values.keys() for _, values in nodes)), ("", ""))
    for key, values in nodes:
        position = values.get("pos")
        if not isinstance(position, list) or len(position) < 2:
            position = [values.get(x), values.get(y)]
        if key not in groups:
            contents.add_node(key, values.get("label", values.get("name")), position[:2])


class Block(dict[str, Any]):
    """The keys between two brackets. A key that is repeated has a list of values."""

    where = ""

    def add(self, key: str, value: Any) -> None:
        if isinstance(self.get(key), list):
            self[key].append(value)
        else:
            self[key] = [self[key], value] if key in self else value

    def each(self, key: str) -> list[Any]:
        values = self.get(key, [])
        return values if isinstance(values, list) else [values]


def parse_gml(text: str) -> Block:
    """networkx reads 1e+05 as 1, forgets which way an edge was written, and refuses much of the Topology Zoo."""
    blocks, key, line = [Block()], "", 1
    for match in GML_TOKEN.finditer(text):
        if (token := match[1]) is None:
            pass
        elif not key and token.isidentifier():
            key = token
        elif not key and token == "]" and len(blocks) > 1:
            blocks.pop()
        elif not key or token in ("]", '"'):
            raise InputError(f"line {line}: GML needs a {'value' if key else 'key'} here, not {token!r:.60}.")
        else:
            value = Block() if token == "[" else gml_value(token)
            blocks[-1].add(key, value)
            key = ""
            if isinstance(value, Block):
                value.where = f"line {line}"
                blocks.append(value)
        line += match[0].count("\n")
    if key or len(blocks) > 1:
        raise InputError(f"{blocks[-1].where or f'line {line}'}: GML's list does not close. Is the file cut short?")
    return blocks[0]


def gml_value(token: str) -> str:
    """A string without its quotation marks and entities, or a number in one spelling."""
    if token.startswith('"'):
        return re.sub(r"&#?\w+;", lambda entity: html.unescape(entity[0]), token[1:-1])
    return str(int(token)) if re.fullmatch(r"[-+]?\d+", token) else token


def gml(text: str, contents: Contents) -> None:
    graphs = parse_gml(text).each("graph")
    if len(graphs) != 1:
        raise InputError("GML must hold one graph.")
    graph = graphs[0]
    contents.directed = graph.get("directed", "0") != "0"
    nodes = [(clean(node.get("id")), merged(*node.each("graphics"), node)) for node in graph.each("node")]
    edges = [(edge.where, edge.get("source"), edge.get("target"), merged(edge)) for edge in graph.each("edge")]
    fill(contents, nodes, edges)


def graphml(root: Element, contents: Contents) -> None:
    # networkx would merge parallel links that share a key, and invent the nodes of a mistyped link, without a word.
    if len(root.findall("graph")) != 1 or any(root.find(f".//{tag}") is not None for tag in ("hyperedge", "locator")):
        raise InputError("GraphML must hold one graph, without hyperedges or parts in other files.")
    keys = root.findall("key")
    names = {key.get("id"): key.get("attr.name", key.attrib["id"]) for key in keys}

    def defaults(tag: str) -> dict[str, Any]:
        own = (key for key in keys if key.get("for", "all") in (tag, "all"))
        return {names[key.get("id")]: text for key in own if (text := key.findtext("default"))}

    def data(element: Element) -> dict[str, Any]:
        return {names.get(data.get("key"), data.attrib["key"]): data.text for data in element.findall("data")}

    of_nodes, of_edges = defaults("node"), defaults("edge")
    nodes = [(clean(node.get("id")), merged(of_nodes, drawing(node), data(node))) for node in root.iter("node")]
    edges = [
        (edge.attrib["where"], edge.get("source"), edge.get("target"), merged(of_edges, data(edge)))
        for edge in root.iter("edge")
    ]
    one_way = {
        edge.get("directed", str(graph.get("edgedefault") == "directed")).lower() in ("true", "1")
        for graph in root.iter("graph")
        for edge in graph.findall("edge")
    }
    contents.directed = one_way.pop() if len(one_way) == 1 else None
    fill(contents, nodes, edges)


def drawing(node: Element) -> dict[str, Any]:
    """A node's label and place as yEd or yEd Live draws them, and whether it is a box round other nodes."""
    values: dict[str, Any] = {"isgroup": "1"} if node.find("graph") is not None else {}
    for part in node.iterfind("data//*"):
        if part.tag in ("Geometry", "RectD"):
            values = {axis: part.get(axis, part.get(axis.upper())) for axis in "xy"} | values
        elif part.tag in ("NodeLabel", "Label", "Label.Text") and (text := clean(part.get("Text", part.text))):
            values.setdefault("name", text)
    return values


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
