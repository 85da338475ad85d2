"""The values in a notebook's parameters cell, in a form that can be stored beside a result and compared."""

import ast
import json
import numbers
import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
from IPython.core.getipython import get_ipython

from .. import resources
from . import seals, staging


def names(notebook: Path) -> list[str]:
    """The names that a notebook's cell tagged `parameters` assigns."""
    try:
        cells = json.loads(notebook.read_bytes())["cells"]
        code = ["".join(cell["source"]) for cell in cells if "parameters" in cell["metadata"].get("tags", [])]
        statements = ast.parse("\n".join(code)).body
    except (OSError, ValueError, LookupError, TypeError, SyntaxError):
        return []
    targets = [target for one in statements if isinstance(one, ast.Assign) for target in one.targets]
    targets += [one.target for one in statements if isinstance(one, ast.AnnAssign)]
    nodes = (node for target in targets for node in ast.walk(target))
    return [node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)]


def plain(value: Any) -> Any:
    """A value as JSON holds it. Equal numbers, and sequences of any type, come out alike. Large things are hashed."""
    if isinstance(value, np.generic):
        value = value.item()
    if value is None or isinstance(value, bool | int | str):
        return value
    if isinstance(value, numbers.Real):
        return float(value) if np.isfinite(float(value)) else str(value)
    if isinstance(value, nx.Graph):
        links = plain([list(value), list(value.edges(data=True))])
        return f"a network of {len(value)} nodes and {value.number_of_edges()} links ({_hash(links)})"
    if isinstance(value, pd.DataFrame):
        return f"a table of {len(value)} rows ({_hash(plain(value.to_dict('split')))})"
    if isinstance(value, Mapping):
        entries = {str(key): plain(one) for key, one in value.items()}
        return entries if len(entries) <= 20 else f"{len(entries)} entries ({_hash(entries)})"
    if isinstance(value, set | frozenset):
        return sorted(map(plain, value), key=str)
    if isinstance(value, list | tuple | range | pd.Series | pd.Index):
        return list(map(plain, value))
    if isinstance(value, np.ndarray):
        return plain(value.tolist())
    if isinstance(value, Path):
        return value.name  # its folder is this machine's
    return getattr(value, "__name__", None) or re.sub(r" at 0x\w+", "", repr(value))


def _hash(value: Any) -> str:
    return seals.digest(json.dumps(value, sort_keys=True).encode())[:8]


def current(folder: Path) -> dict[str, Any]:
    """The parameters of the notebook that runs in this kernel, with their values now.

    `reproduce` says which notebook that is. A reader's kernel is not told, so there it is the notebook, of the study
    in `folder` or in the working folder, whose parameters the kernel has.
    """
    if (shell := get_ipython()) is None:
        return {}
    defined = shell.user_ns
    candidates: Iterable[Path]
    if running := os.environ.get(staging.NOTEBOOK):
        candidates = [Path(running)]
    else:
        homes = dict.fromkeys([Path.cwd(), folder / "notebooks", resources.NOTEBOOKS])
        candidates = (path for home in homes for path in sorted(home.glob("*.ipynb")))

    def fit(parameters: list[str]) -> int:
        return sum(1 if name in defined else -1 for name in parameters)

    best = max([[], *map(names, candidates)], key=fit)
    return {name: plain(defined[name]) for name in best if name in defined}


def differences(wanted: Mapping[str, Any], recorded: Mapping[str, Any]) -> list[str]:
    """In words, each wanted value that the record does not have."""
    return [
        f"{name} = {recorded[name]}, not {plain(value)}" if name in recorded else f"no record of {name}"
        for name, value in wanted.items()
        if name not in recorded or recorded[name] != plain(value)
    ]
