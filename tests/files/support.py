"""The examples in docs/formats.md with their right values, and helpers for the readers' tests."""

import io
import re
import warnings
from pathlib import Path

import networkx as nx
import openpyxl
import pytest
import xlwt

from partial_protection.graph import head, ordered_links

# A warning that a test does not expect is a failure.
STRICT = pytest.mark.filterwarnings("error::partial_protection.InputWarning")

PAGE = (Path(__file__).parents[2] / "docs" / "formats.md").read_text(encoding="utf-8")
EXAMPLES = dict(re.findall(r"^### ([^\n]+)\n.*?^```\w+\n(.*?)^```", PAGE, re.MULTILINE | re.DOTALL))
TRIANGLE = nx.complete_graph(["Oslo", "Bonn", "Rome"])
LENGTHS = {("Bonn", "Oslo"): 1040.5, ("Bonn", "Rome"): 1060, ("Oslo", "Rome"): 2010}
POSITIONS = {"Oslo": (10.7, 59.9), "Bonn": (7.1, 50.7), "Rome": (12.5, 41.9)}
REQUESTS = [("Oslo", "Bonn", 12), ("Rome", "Oslo", 3)]
DOCUMENTS = ["SNDlib native text", "SNDlib XML", "GML", "GraphML", "Node-link JSON", "GNPy", "Net2Plan"]
NETWORKS = [*DOCUMENTS, "Flex Net Sim", "Edge list", "Edge list with counts", "Adjacency matrix"]
DEMANDS = ["SNDlib native text", "SNDlib XML", "Node-link JSON", "Net2Plan", "Demand list", "Demand matrix"]


def workbook(**sheets):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for name, cells in sheets.items():
        sheet = book.create_sheet(name)
        for row in cells:
            sheet.append(row)
    book.save(stream)
    return stream.getvalue()


def old_workbook(**sheets):
    """The same as .xls."""
    book, stream = xlwt.Workbook(), io.BytesIO()
    for name, cells in sheets.items():
        sheet = book.add_sheet(name)
        sheet.visibility = int(name == "hidden")
        for i, row in enumerate(cells):
            for j, cell in enumerate(row):
                if cell == "#N/A":
                    sheet.row(i).set_cell_error(j, "#N/A!")
                elif cell is not None:
                    sheet.write(i, j, cell, xlwt.easyxf(num_format_str="D-MMM" if hasattr(cell, "year") else "General"))
    book.save(stream)
    return stream.getvalue()


def with_warning(read, path, *arguments, **keywords):
    """What a reader returns, and what it says."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        result = read(path, *arguments, **keywords)
    return result, "".join(str(warning.message).removeprefix(str(path)) for warning in caught)


def lengths(network):
    return {tuple(sorted((u, v))): length for u, v, length in network.edges(data="length")}


def rows(table):
    return list(table.itertuples(index=False, name=None))


def cables(network):
    """The lengths of the cables between each pair of nodes, the plain link first."""
    found = {}
    for u, v in sorted(ordered_links(network), key=lambda fibre: getattr(fibre[1], "number", 1)):
        found.setdefault((u, head((u, v))), []).append(network[u][v].get("length"))
    return found
