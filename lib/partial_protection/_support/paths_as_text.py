"""Paths as the text of a table's cells, such as 1-2-3, and back."""

import csv
import functools
import io
import re
from collections.abc import Callable, Iterable
from typing import Any

import networkx as nx
import pandas as pd

from ..core.routes import Node
from .spreadsheet_text import unescaped, unguarded

ENDS = ("source", "target")
NEEDS_QUOTES = re.compile(r"""[-"\r\n]|^'""")  # within a path


def path_text(path: Iterable[Node]) -> str:
    """The nodes joined by hyphens. A name that holds one is quoted, as in CSV.

    >>> print(path_text((1, 2, 3)), path_text(("Ann-Arbor", "Ithaca")))
    1-2-3 "Ann-Arbor"-Ithaca
    """
    return "-".join(
        '"' + name.replace('"', '""') + '"' if NEEDS_QUOTES.search(name) else name for name in map(str, path)
    )


def restored(table: pd.DataFrame, network: nx.Graph) -> pd.DataFrame:
    """An exported design, as pandas reads it, with tuples for paths and the network's own nodes.

    Any other table is returned as it is. A name that fits no single node stays text, for the checker to report.

    >>> table = pd.DataFrame({"source": [1], "target": [3], "primary_path": ["1-2-3"], "backup_path": [None]})
    >>> restored(table, nx.path_graph(4)).values.tolist()
    [[1, 3, (1, 2, 3), ()]]
    """
    if "primary_path" not in table or not any(isinstance(cell, str) for cell in table["primary_path"]):
        return table
    by_text: dict[str, Node] = {}
    for node in network:
        by_text[str(node)] = str(node) if str(node) in by_text else node

    def path(cell: Any) -> Any:
        if not isinstance(cell, str):
            return () if pd.isna(cell) is True else cell
        names = next(csv.reader(io.StringIO(unescaped(unguarded(cell)), newline=""), delimiter="-"), [])
        return tuple(by_text.get(name, name) for name in names)

    columns = {name: list(map(path, table[name])) for name in ("primary_path", "backup_path") if name in table}
    as_pandas_reads = functools.cache(_as_pandas_reads)
    for name, place in zip(ENDS, (0, -1)):
        if name in table:
            ends = [route[place] if isinstance(route, tuple) and route else None for route in columns["primary_path"]]
            columns[name] = [_end(cell, end, by_text, as_pandas_reads) for cell, end in zip(table[name], ends)]
    return table.assign(**{name: pd.Series(cells, table.index, object) for name, cells in columns.items()})


def _end(cell: Any, of_path: Node, by_text: dict[str, Node], as_pandas_reads: Callable[[str], Any]) -> Any:
    """The node in a source or target cell. pandas turns the names NA and 007 into numbers, but the path has them."""
    if isinstance(cell, str):
        exact = unescaped(cell) == str(of_path)  # as from a workbook, whose guard is not part of the text
        return by_text.get(unescaped(cell if exact else unguarded(cell)), cell)
    if of_path is not None:
        read = as_pandas_reads(str(of_path))
        if pd.isna(read) if pd.isna(cell) is True else read == cell:
            return of_path
    return by_text.get(str(cell), cell)


def _as_pandas_reads(name: str) -> Any:
    quoted = name.replace('"', '""')
    return pd.read_csv(io.StringIO(f'"{quoted}",0'), header=None)[0].tolist()[0]
