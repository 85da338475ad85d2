"""Imports run one way. docs/architecture.md draws the layers."""

import ast
import importlib.util
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

import partial_protection as pp

ROOT = Path(pp.__file__).parent
# A part may import those on earlier lines, and those before it on its own line.
LAYERS = [
    "core",
    "errors _support resources graph inputs risks paper",
    "routes",
    "static dynamic",
    "failures files readers",
    "theory readings typeset plots _study study campaign claims exercises cli",
]
ORDER = " ".join(LAYERS).split()
FILES = {
    ".".join(file.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): file
    for file in ROOT.rglob("*.py")
}
del FILES["__init__"]


def imported(module):
    """The full names of all that a module imports, also inside its functions."""
    package = ".".join(FILES[module].relative_to(ROOT.parent).parts[:-1])
    stub = FILES[module].with_suffix(".pyi")  # it lists what a lazy __init__ offers
    source = "\n".join(file.read_text(encoding="utf-8") for file in (FILES[module], stub) if file.exists())
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            home = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{home}.{alias.name}" for alias in node.names)


def ours(name):
    name = name.removeprefix("partial_protection.")
    return name if name in FILES else name.rpartition(".")[0]


IMPORTS = nx.DiGraph(
    (module, ours(name)) for module in FILES for name in imported(module) if name.startswith("partial_protection.")
)


def part(module):
    return module.partition(".")[0]


def test_every_import_goes_down():
    assert {part(module) for module in FILES} == set(ORDER)
    assert [(a, b) for a, b in IMPORTS.edges if ORDER.index(part(a)) < ORDER.index(part(b))] == []
    assert [(a, b) for a, b in IMPORTS.edges if {part(a), part(b)} == {"static", "dynamic"}] == []


def test_no_modules_form_a_circle():
    assert next(nx.simple_cycles(IMPORTS), None) is None


def siblings(first, second):
    """The two files or folders, side by side, that hold these modules."""
    paths = [FILES[module].relative_to(ROOT).parts for module in (first, second)]
    depth = next(depth for depth, (one, other) in enumerate(zip(*paths)) if one != other)
    return tuple("/".join(path[: depth + 1]) for path in paths)


def test_no_folders_form_a_circle():
    """A folder may use the files beside it and be used by others of them, but two folders go one way."""
    folders = nx.DiGraph(siblings(a, b) for a, b in IMPORTS.edges if a != b and b in FILES)
    assert len(folders) > 5 and next(nx.simple_cycles(folders.subgraph(filter(is_folder, folders))), None) is None


def is_folder(name):
    return (ROOT / name).is_dir()


@pytest.mark.parametrize("file", sorted(ROOT.rglob("__init__.py")), ids=lambda file: file.parent.name)
def test_an_init_only_offers_names(file):
    tree = ast.parse(file.read_text(encoding="utf-8"))
    defined = {node.name for node in ast.walk(tree) if isinstance(node, ast.FunctionDef | ast.ClassDef)}
    assert defined <= {"__getattr__", "__dir__"}  # which load a name on first use


@pytest.mark.parametrize("module", [module for module in FILES if part(module) == "core"])
def test_the_core_needs_only_itself_and_four_libraries(module):
    outside = {part(name) for name in imported(module) if not name.startswith("partial_protection.core.")}
    assert outside <= {*sys.stdlib_module_names, "networkx", "numpy", "pandas", "pyomo"}


def test_a_module_is_there_whatever_was_used_before_it():
    program = (
        "import partial_protection as pp; pp.errors.InputError, pp.inputs.flag, pp.routes.RouteFinder, pp.failures"
    )
    subprocess.run(
        [sys.executable, "-c", program + ", pp.core.design, pp.theory, pp.plots, pp.study, pp.__version__"], check=True
    )
