"""What GML, GraphML and node-link JSON share: nodes and links with attributes of any name."""

from typing import Any

from .._parsing.contents import Contents, Entry
from .._parsing.values import clean
from .._parsing.wording import counted

COORDINATES = [("longitude", "latitude"), ("lon", "lat"), ("lng", "lat"), ("long", "lat"), ("x", "y")]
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
