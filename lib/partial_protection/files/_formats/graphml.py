"""GraphML, as the Topology Zoo, networkx and yEd write it."""

from typing import Any
from xml.etree.ElementTree import Element

from ...errors import InputError
from .._parsing.contents import Contents
from .._parsing.values import clean
from .attributes import fill, merged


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
