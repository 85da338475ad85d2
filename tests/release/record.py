"""Make the fixtures of a release. From the project's root, with that release checked out in CHECKOUT:

PYTHONPATH=CHECKOUT/lib python -m tests.release.record CHECKOUT tests/release/COMMIT

First give the release its programs and sweeps in programs.py, and its designs here.
"""

import ast
import inspect
import json
import re
import sys
from collections import defaultdict
from pathlib import Path

import nbformat
import networkx as nx
import pandas as pd

import partial_protection as pp

from . import programs
from .names import has_signature, kind, parameters, resolve


def documented(checkout):
    page = (checkout / "docs/api.rst").read_text(encoding="utf-8")
    names = re.findall(r"auto(?:function|class|exception):: (?:partial_protection\.)?([\w.]+)", page)
    for module, members in re.findall(r"automodule:: partial_protection\.(\S+)\n +:members: (.+)", page):
        names += [f"{module}.{member}" for member in members.split(", ")]
    for owner in re.findall(r"autoclass:: (?:partial_protection\.)?([\w.]+)\S*\n +:members:", page):
        members = inspect.getmembers(resolve(owner), lambda m: inspect.isfunction(m) or isinstance(m, property))
        names += [f"{owner}.{name}" for name, _ in members]
    own = [name for name, thing in vars(pp.paper).items() if getattr(thing, "__module__", "") == pp.paper.__name__]
    names += [f"paper.{name}" for name in [*own, *filter(str.isupper, vars(pp.paper))] if name != "DATA"]
    return [name for name in names if "._" not in name]


def uses(notebook):
    """Each name of the library in a notebook, with the call that it is in, if any."""
    cells = [cell.source for cell in nbformat.read(notebook, 4).cells if cell.cell_type == "code"]
    nodes = list(ast.walk(ast.parse("\n".join(cells))))
    imported = {"pp": "partial_protection"}
    for node in nodes:
        if isinstance(node, ast.ImportFrom) and node.module.startswith("partial_protection"):
            imported |= {alias.asname or alias.name: f"{node.module}.{alias.name}" for alias in node.names}
    calls = {node.func: node for node in nodes if isinstance(node, ast.Call)}
    for node in nodes:
        if isinstance(node, ast.Name | ast.Attribute) and re.fullmatch(r"\w+(\.\w+)*", text := ast.unparse(node)):
            first, *rest = text.split(".")
            if first in imported and (name := ".".join([imported[first], *rest]).partition(".")[2]):
                owner = name.rpartition(".")[0]
                if not owner or inspect.ismodule(resolve(owner)) or inspect.isclass(resolve(owner)):
                    yield name, calls.get(node)


def interface(checkout):
    names, keywords = set(documented(checkout)), defaultdict(set)
    called = set(names)
    for notebook in (checkout / "notebooks").glob("*.ipynb"):
        for name, call in uses(notebook):
            names.add(name)
            if call:
                called.add(name)
                keywords[name] |= {keyword.arg for keyword in call.keywords if keyword.arg}
    return {
        name: {"parameters": parameters(resolve(name)), "passed": sorted(keywords[name])}
        if name in called and has_signature(resolve(name))
        else kind(resolve(name))
        for name in sorted(names)
    }


def first_designs():
    named = nx.relabel_nodes(nx.wheel_graph(4), {0: ("core", 2), 1: "Ann-Arbor", 2: "=Århus"})
    nx.set_edge_attributes(named, 12.5, "length")
    named.nodes[3]["pos"] = (1.5, -2)
    demands = pd.DataFrame({"source": [("core", 2), 3], "target": ["=Århus", "Ann-Arbor"], "bandwidth": [24, 12]})
    return {
        "joint": pp.design(named, demands.assign(minimum_backup=[7, 0]), 1, joint=True),
        "shared": pp.design(named, demands, 2, 0.6, protection="shared"),
        "unprotected": pp.design(named, demands, 1, capacity=100, protection="none"),
    }


def second_designs():
    """What version 2 of the format added: cables, risks, node failures, constraints, and requests without a backup."""
    network = programs.islands()
    demands = pd.DataFrame({"source": ["B", "D", "Spur"], "target": ["Isle", "B", "A"], "bandwidth": [24, 12, 3]})
    duct = {"=duct": [("A", "B"), ("B", "D")]}
    return {
        "cables": pp.design(network, demands, 2, 0.5, unprotectable="carry", risks=duct),
        "nodes": pp.design(network, demands, 1, 0.6, unprotectable="carry", disjoint="node", protection="shared"),
        "rule": pp.design(network, demands[:2], 2, 0.5, joint=True, constraints=lambda m: [m.lit["A", "B"] <= 1]),
    }


def third_designs():
    """No new format. The table of demands has an index and a column of its own, which this release dropped."""
    demands = pd.DataFrame({"source": [1, 3], "target": [3, 2], "bandwidth": [24, 3], "customer": ["a", "b"]}, [7, 9])
    return {"customers": pp.design(nx.wheel_graph(4), demands, 1, 0.5)}


DESIGNS = {"eeb2c8a": first_designs, "2c76329": second_designs, "99b38e8": third_designs}


def write(file, entries):
    lines = [f"{json.dumps(name)}: {json.dumps(programs.plain(value))}" for name, value in entries.items()]
    file.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


def record(checkout, folder):
    assert Path(pp.__file__).is_relative_to(checkout), "PYTHONPATH must lead to the release."
    (folder / "designs").mkdir(parents=True)
    write(folder / "interface.json", interface(checkout))
    release = folder.name
    write(folder / "results.json", {name: program() for name, program in programs.PROGRAMS[release].items()})
    runs = {name: programs.sweep(release, name, checkpoint=folder / "runs" / name) for name in programs.SWEEPS[release]}
    write(folder / "runs.json", runs)
    saved = DESIGNS[release]()
    for name, design in saved.items():
        pp.save_design(design, folder / f"designs/{name}.json")
    write(folder / "designs.json", {name: programs.contents(design) for name, design in saved.items()})


if __name__ == "__main__":
    record(Path(sys.argv[1]).resolve(), Path(sys.argv[2]))
