"""Net2Plan's XML."""

import re
from xml.etree.ElementTree import Element

from ... import inputs
from ...errors import InputError
from .._parsing.contents import Contents, Entry
from .._parsing.values import clean
from .._parsing.wording import counted


def net2plan(root: Element, layer_name: str | None, contents: Contents) -> None:
    """Any version. The oldest has no layers, and knows nodes by their place in the file."""
    contents.directed = True
    virtual = set()
    for index, node in enumerate(root.findall("node") or root.findall("physicalTopology/node")):
        key = node.get("id", str(index))
        if any("INDICATIONVIRTUAL" in tag.get("value", "") for tag in node.findall("tag")):
            virtual.add(key)
        else:
            contents.add_node(key, node.get("name"), (node.get("xCoord"), node.get("yCoord")))
    if virtual:
        contents.notes.append(f"Dropped {counted(len(virtual), 'virtual anycast node')}, with any links and demands.")
    layer = chosen_layer(root, layer_name, contents.notes)

    def entries(tags: tuple[str, ...], ends: tuple[str, str], values: tuple[str, str]) -> list[Entry]:
        return [
            Entry(item.attrib["where"], *pair, item.get(values[0], item.get(values[1], "")))
            for item in layer.iter()
            if item.tag in tags and virtual.isdisjoint(pair := (item.attrib[ends[0]], item.attrib[ends[1]]))
        ]

    contents.links += entries(("link",), ("originNodeId", "destinationNodeId"), ("lengthInKm", "linkLengthInKm"))
    contents.demands += entries(
        ("demand", "demandEntry"), ("ingressNodeId", "egressNodeId"), ("offeredTraffic", "offeredTrafficInErlangs")
    )
    contents.unit = clean(layer.get("demandTrafficUnitsName"))
    capacities = [link.get("capacity", link.get("linkCapacityInErlangs")) for link in layer.iter("link")]
    contents.report_unread([{"capacity": capacity} for capacity in capacities])
    if down := layer.findall("link[@isUp='false']") + root.findall("node[@isUp='false']"):
        contents.link_notes.append(f"Kept {counted(len(down), 'link or node')} that it marks as down.")
    if groups := root.findall(".//srg"):
        contents.link_notes.append(
            f"Ignored {counted(len(groups), 'shared-risk group')}; pp.design takes them as risks=."
        )
    if multicast := layer.findall("multicastDemand"):
        contents.demand_notes.append(f"Dropped {counted(len(multicast), 'multicast demand')}.")
    if not contents.labels and contents.demands:  # the oldest traffic matrices list no nodes
        for index in range(1 + max(int(end) for demand in contents.demands for end in (demand.source, demand.target))):
            contents.add_node(index)
    placeholders = all(re.fullmatch(r"(Node ?|n)?\d+", label) for label in contents.labels.values())
    contents.anonymous = placeholders and not contents.links


def chosen_layer(root: Element, name: str | None, notes: list[str]) -> Element:
    """The layer asked for, or else the physical one: no other layer carries its links."""
    layers = root.findall("layer") or [root]
    names = [layer.get("name", "") for layer in layers]
    if name is not None:
        if name not in names:
            raise InputError(f"it has no layer {name!r}.{inputs.suggestion(name, names)}")
        return layers[names.index(name)]
    carried = {element.attrib["upperLayerLinkId"] for element in root.iterfind("*[@upperLayerLinkId]")}

    def height(layer: Element) -> tuple[bool, bool, bool]:
        links = {link.get("id") for link in layer.findall("link")}
        return bool(links & carried), not links, not re.search("wdm|optic|physical", layer.get("name", "").lower())

    physical = min(layers, key=height)
    if len(layers) > 1:
        notes.append(f"Of the layers {names}, read {physical.get('name', '')!r}; layer= chooses another.")
    return physical
