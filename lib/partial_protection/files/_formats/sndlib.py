"""SNDlib's native text and XML."""

import re
from collections.abc import Iterator
from decimal import Decimal
from xml.etree.ElementTree import Element

from ...errors import InputError
from .._parsing.contents import Contents, Entry
from .._parsing.values import clean, to_float

START = re.compile(r"^[ \t]*(\?SNDlib|(NODES|DEMANDS)\s*\(\s*($|[^\s()]+ \( ))", re.MULTILINE | re.IGNORECASE)
ENDS = r"[^()]+\( ?([^ ()]+) ([^ ()]+) ?\)"
RECORDS = {
    "NODES": re.compile(r"([^()]+)(?:\( ?([^ ()]*) ?([^ ()]*) ?\))?(?: ?\( ?\))*"),  # name ( x y )
    "LINKS": re.compile(ENDS + r" ?([^ ()]*)[^()]*(?:\([-+\d.eE ]*\)[-+\d.eE ]*)*"),  # id ( u v ) capacity, costs
    "DEMANDS": re.compile(ENDS + r" ?([^ ()]+) ([^ ()]+) ?([^ ()]*)[^()]*(?:\( ?\) ?)*"),  # id ( u v ) unit value hops
}


def native(text: str, contents: Contents) -> None:
    found: dict[str, list[list[str]]] = {"LINKS": [], "DEMANDS": []}
    ignored = {}
    for where, section, record in records(text):
        if section == "META":
            if unit := re.fullmatch(r"unit ?= ?(.+)", record, re.IGNORECASE):
                contents.unit = unit[1]
        elif section not in RECORDS:
            ignored[section] = where
        elif not (match := RECORDS[section].fullmatch(record)):
            raise InputError(f"{where}: {record!r:.80} is not one record of SNDlib's {section} section.")
        elif section == "NODES":
            contents.add_node(match[1], position=match.groups()[1:])
        else:
            found[section].append([where, *match.groups()])
    fill(contents, found["LINKS"], found["DEMANDS"], has_paths=bool(ignored.pop("ADMISSIBLE_PATHS", None)))
    contents.notes += [f"Ignored the section {name!r:.40}, which ends at {where}." for name, where in ignored.items()]


def records(text: str) -> Iterator[tuple[str, str, str]]:
    """Each record with its line and its section. A section's brackets may share a line with a record."""
    section, depth = "", 0
    for number, line in enumerate(text.split("\n"), 1):
        where, pending = f"line {number}", ""
        for piece in re.split("([()])", re.sub(r"(^|\s)#.*|^\s*\?.*", "", line)):
            depth += (piece == "(") - (piece == ")")
            if piece == "(" and depth == 1:
                section, pending = clean(pending).upper(), ""
            elif piece == ")" and depth <= 0:
                if depth:
                    raise InputError(f"{where}: a bracket closes that was never opened.")
                if record := clean(pending):
                    yield where, section, record
                pending = ""
            else:
                pending += piece
        if (record := clean(pending)) and depth:
            yield where, section, record
        elif record and section not in ("", "META"):
            raise InputError(f"{where}: {record!r:.80} is outside SNDlib's sections.")
    if depth:
        raise InputError(f"the brackets of SNDlib's {section:.40} section do not close. Is the file cut short?")


def fill(contents: Contents, links: list[list[str]], demands: list[list[str]], has_paths: bool) -> None:
    """A record is its place and its ends, then a link's capacity, or a demand's routing unit, value and hop limit."""
    contents.directed = False
    contents.links = [Entry(where, u, v) for where, u, v, _ in links]
    contents.report_unread([{"installed capacity": capacity or "0"} for *_, capacity in links])
    contents.demands = [demand(*record[:5]) for record in demands]
    if has_paths or any(hops.isdecimal() for *_, hops in demands):
        contents.demand_notes.append("Ignored its admissible paths or hop limits; pp.design takes paths as routes=.")


def demand(where: str, source: str, target: str, routing_unit: str, value: str) -> Entry:
    """A demand's value counts routing units."""
    if routing_unit and (factor := to_float(routing_unit, f"{where}: the routing unit")) != 1:
        if factor <= 0:
            raise InputError(f"{where}: the routing unit {routing_unit} is not above 0.")
        value = str(Decimal(str(factor)) * Decimal(str(to_float(value, f"{where}: the demand value"))))
    return Entry(where, source, target, value)


def xml(root: Element, contents: Contents) -> None:
    def fields(element: Element, *tags: str) -> list[str]:
        return [element.attrib["where"], *(clean(element.findtext(tag)) for tag in ("source", "target", *tags))]

    contents.unit = clean(root.findtext("meta/unit"))
    for node in root.iterfind("networkStructure/nodes/node"):
        contents.add_node(node.get("id"), position=(node.findtext("coordinates/x"), node.findtext("coordinates/y")))
    links = [fields(link, "preInstalledModule/capacity") for link in root.iterfind("networkStructure/links/link")]
    demands = [fields(item, "routingUnit", "demandValue", "maxPathLength") for item in root.iterfind("demands/demand")]
    fill(contents, links, demands, has_paths=root.find(".//admissiblePath") is not None)
