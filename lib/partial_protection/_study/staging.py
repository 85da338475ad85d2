"""Hand a kernel's results to `reproduce`, which keeps them only once the notebook has passed."""

import json
import os
from pathlib import Path

from ..errors import InputError
from .seals import Result, unwritten, write

# What `reproduce` tells a kernel, in its environment. nbval sets only the first.
STAGE = "PARTIAL_PROTECTION_STAGE"  # the folder that takes the kernel's results as they come
MADE = "PARTIAL_PROTECTION_MADE"  # the folder with the results of this run's finished notebooks
NOTEBOOK = "PARTIAL_PROTECTION_NOTEBOOK"  # the notebook's file
EXPERIMENT = "PARTIAL_PROTECTION_EXPERIMENT"  # set if it is edited, or reads the results of one that is

NOTE = ".staged"  # the ending of the file that describes a result


def stage(result: Result, folder: Path) -> None:
    """Hold a result back until its notebook has passed."""
    clashes = [file for file in unwritten(result.files, folder) if (folder / file).exists()]
    if clashes and not os.environ.get(EXPERIMENT):
        raise InputError(f"Two different results are saved as {result.name}. Give each a name of its own.")
    note = folder / (result.name + NOTE)
    earlier = json.loads(note.read_bytes()) if note.exists() else {"files": [], "caption": ""}
    about = {
        "files": sorted({*earlier["files"], *result.files}),
        "caption": result.caption or earlier["caption"],
        "parameters": result.parameters,
    }
    write(result.files | {result.name + NOTE: json.dumps(about).encode()}, folder)


def staged(folder: Path) -> list[Result]:
    """The results that were held back in a folder."""
    results = []
    for note in sorted(folder.rglob(f"*{NOTE}")):
        about, name = json.loads(note.read_bytes()), note.relative_to(folder).as_posix().removesuffix(NOTE)
        files = {file: (folder / file).read_bytes() for file in about["files"]}
        results.append(Result(name, files, about["caption"], about["parameters"]))
    return results
