"""GML, as the Topology Zoo and networkx write it."""

import html
import re
from typing import Any

from ...errors import InputError
from .._parsing.contents import Contents
from .._parsing.values import clean
from .attributes import fill, merged

GML_TOKEN = re.compile(r'\s+|#.*|("[^"]*"|[\[\]"]|[^\s\[\]"#]+)')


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
