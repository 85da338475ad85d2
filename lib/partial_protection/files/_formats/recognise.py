"""Tell a file's format from its content, and hand it to the parser for that format."""

import json
import re
from collections.abc import Callable
from typing import Any, TypeVar
from xml.etree.ElementTree import Element, TreeBuilder

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from ...errors import InputError
from .._parsing.advice import Aim, explained
from .._parsing.contents import Contents
from .._parsing.encodings import decode
from .._parsing.hints import Doubt, Hints
from .._parsing.opening import parsing, read_bytes
from .._tables import delimiters, workbooks
from .._tables.entries import read_table
from . import gnpy, sndlib
from .gml import gml
from .graphml import graphml
from .net2plan import net2plan
from .node_link import node_link

XML = re.compile(r"\s*<(\?xml|!|(\w+:)?(network|graphml)[\s>])")
JSON = re.compile(r"""\s*(?://.*\n\s*)*(\{\s*["}/]|\[\s*[\[{])""")
GML = re.compile(r'^(?:[ \t]*\w+[ \t]+(?:"[^"\n]*"|[\d.]+))*[ \t]*graph\s*\[', re.MULTILINE)
OF_TABLES = ["decimal", "skip_lines", "layout", "header", "columns"]

Result = TypeVar("Result")


def read(path: Any, hints: Hints, notes: list[str], build: Callable[[Contents], Result], aim: Aim) -> Result:
    """What `build` makes of the file's contents. An error advises only those keywords that meet the `aim`."""
    data = read_bytes(path)
    try:
        return build(parse(data, hints, notes))
    except Doubt as doubt:
        raise InputError(explained(doubt, hints, lambda settled: build(parse(data, settled, [])), aim)) from None


def parse(data: bytes, hints: Hints, notes: list[str]) -> Contents:
    contents = Contents(notes)
    if data.startswith((workbooks.XLSX, workbooks.XLS)):
        used = parse_workbook(data, hints, contents)
    else:
        used = ["encoding", *parse_text(decode(data, hints.encoding, notes, hints.known), hints, contents)]
    for keyword, value in vars(hints).items():
        if value is not None and keyword not in (*used, "nodes", "known"):
            notes.append(f"Ignored {keyword}=, which does not apply to its format.")
    return contents


def parse_workbook(data: bytes, hints: Hints, contents: Contents) -> list[str]:
    """Like `parse_text`, for a workbook."""
    sheets = workbooks.read_workbook(data, hints.sheet)
    if gnpy.from_workbook(sheets, hints, contents):
        return ["sheet"]
    read_table(workbooks.from_sheets(sheets, hints.sheet, hints.skip_lines, contents.notes), hints, contents)
    return ["sheet", *OF_TABLES]


def parse_text(text: str, hints: Hints, contents: Contents) -> list[str]:
    """Fill `contents`, and return the keywords that the format takes."""
    if XML.match(text):
        with parsing("XML"):
            return parse_xml(text, hints, contents)
    if JSON.match(text):
        with parsing("node-link JSON"):
            parse_json(text, contents)
    elif sndlib.START.search(text):
        sndlib.native(text, contents)
    elif GML.search(text):
        with parsing("GML"):
            gml(text, contents)
    else:
        with parsing("CSV"):
            table = delimiters.from_text(text, hints, contents)
        read_table(table, hints, contents)
        return ["delimiter", *OF_TABLES]
    return []


def parse_xml(text: str, hints: Hints, contents: Contents) -> list[str]:
    def element(tag: str, attributes: dict[str, str]) -> Element:
        """Tags lose their namespace, and each element gains `where`, its line, for messages."""
        return Element(tag.rpartition("}")[2], attributes, where=f"line {blank + parser.parser.CurrentLineNumber}")

    body = text.lstrip()  # nothing may stand before the declaration
    blank = text.count("\n", 0, len(text) - len(body))
    parser = DefusedXMLParser(target=TreeBuilder(element_factory=element))
    try:
        parser.feed(body)
        root = parser.close()
    except DefusedXmlException:
        raise InputError("it declares XML entities, which are refused because they can expand without limit.") from None
    if root.tag == "graphml":
        graphml(root, contents)
    elif root.tag != "network":
        raise InputError(f"it is XML about <{root.tag}>, not GraphML, SNDlib or Net2Plan.")
    elif root.find("networkStructure") is not None or root.find("demands") is not None:
        sndlib.xml(root, contents)
    else:
        net2plan(root, hints.layer, contents)
        return ["layer"]
    return []


def parse_json(text: str, contents: Contents) -> None:
    def without_loss(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        values: dict[str, Any] = {}
        for key, value in pairs:
            if values.setdefault(key, value) is not value and values[key] != value:
                raise InputError(f"the key {key!r:.60} appears twice in one object, with different values.")
        return values

    document = json.loads(text, object_pairs_hook=without_loss)
    for envelope in gnpy.ENVELOPES:
        document = document.get(envelope, document) if isinstance(document, dict) else {}
    if "nodes" in document and document.keys() & {"links", "edges"}:
        node_link(document, contents)
    elif document.keys() >= {"elements", "connections"}:
        with parsing("GNPy JSON"):
            gnpy.from_json(document, contents)
    else:
        raise InputError(
            'JSON needs "nodes" with "links" or "edges", or GNPy\'s "elements" and "connections". '
            "(pp.load_design opens a saved design.)"
        )
