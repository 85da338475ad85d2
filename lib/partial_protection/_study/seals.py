"""Tell the stored study from an experiment with it.

A notebook's metadata holds a seal: a hash of its code and of each file that it saved, each result's caption, and
the values of its parameters.
"""

import hashlib
import json
import platform
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Any

from .. import resources
from .._support.atomic import replacing

RECORD = ".parameters.json"


@dataclass(frozen=True)
class Result:
    """All that is saved under one name: a CSV file, and perhaps LaTeX or a picture."""

    name: str
    files: dict[str, bytes]
    caption: str
    parameters: dict[str, Any]

    def with_record(self) -> dict[str, bytes]:
        """The files, and one more with the parameters that made them."""
        if not self.parameters:
            return self.files
        lines = ",\n".join(f"  {json.dumps(name)}: {json.dumps(value)}" for name, value in self.parameters.items())
        return self.files | {self.name + RECORD: f"{{\n{lines}\n}}\n".encode()}


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def code(notebook: Any) -> str:
    """A hash of a notebook's code. Empty cells and trailing spaces do not count."""
    cells = [cell.source.strip() for cell in notebook.cells if cell.cell_type == "code"]
    return digest(json.dumps([[line.rstrip() for line in cell.splitlines()] for cell in cells if cell]).encode())


def renderer() -> str:
    """Another one may draw the same picture in other bytes."""
    return f"matplotlib {version('matplotlib')}, pillow {version('pillow')}, {platform.system()} {platform.machine()}"


def seal(notebook: Any, results: list[Result]) -> dict[str, Any]:
    # A PDF is vouched for by the PNG of the same figure, since its own bytes depend on yet more libraries.
    files = {file: content for result in results for file, content in result.files.items()}
    return {
        "code": code(notebook),
        "files": {file: digest(content) for file, content in files.items() if not file.endswith(".pdf")},
        "captions": {result.name: result.caption for result in results},
        "parameters": {name: value for result in results for name, value in result.parameters.items()},
        "renderer": renderer(),
    }


def stored(notebooks: Iterable[Path]) -> Iterator[tuple[Path, dict[str, Any]]]:
    """Each notebook that has a seal, with it. A seal of release 1.1 names no files."""
    for path in notebooks:
        try:
            yield path, {"files": {}, "captions": {}} | json.loads(path.read_bytes())["metadata"]["seal"]
        except (OSError, ValueError, KeyError, TypeError):
            continue  # a reader's own notebook


def is_study(folder: Path) -> bool:
    return any(stored(resources.numbered_notebooks(folder / "notebooks")))


def study_folder() -> Path:
    """The study that the working folder is in; or else the clone that the library is in; or else the working folder."""
    here = Path.cwd()
    if here.name == "notebooks" and (here.parent / "figures").is_dir():
        return here.parent
    return next(filter(is_study, [here, *here.parents]), resources.CLONE or here)


def maker(name: str, study: Path) -> tuple[Path | None, dict[str, Any]]:
    """The notebook that seals a result, in that study or else in the installed one, and its seal."""
    for home in study / "notebooks", resources.NOTEBOOKS:
        for path, one in stored(resources.numbered_notebooks(home)):
            if f"{name}.csv" in one["files"]:
                return path, one
    return None, {}


def vouches(seal: dict[str, Any], file: str, content: bytes) -> bool:
    return seal.get("files", {}).get(file) == digest(content)


def unsealed(result: Result, seal: dict[str, Any]) -> set[str]:
    """The result's files that are not what was sealed."""
    return {file for file, content in result.files.items() if not vouches(seal, file, content)} - {f"{result.name}.pdf"}


def redrawn(result: Result, seal: dict[str, Any]) -> bool:
    """Whether only the picture differs, and another renderer drew it. Its numbers are right; its look is unknown."""
    picture = f"{result.name}.png"
    return unsealed(result, seal) == {picture} and picture in seal["files"] and seal["renderer"] != renderer()


def keep(result: Result, seal: dict[str, Any], figures: Path, results: Path, unedited: bool = False) -> bool:
    """Write a result where it belongs. Returns whether figures/ now holds it; otherwise results/ does.

    Only what was sealed replaces a file in figures/. An `unedited` notebook also fills a gap there, unless that would
    put its picture or table beside other numbers.
    """
    numbers = f"{result.name}.csv"
    fits = not (figures / numbers).exists() or numbers not in unwritten(result.files, figures)
    if not unsealed(result, seal):
        write(result.files, figures)
    elif redrawn(result, seal):
        write({file: content for file, content in result.files.items() if file == numbers}, figures)
        _write_missing(result.files, figures)
    elif unedited and fits:
        _write_missing(result.files, figures)
    if not unwritten(result.files, figures):
        return True
    (results / (result.name + RECORD)).unlink(missing_ok=True)  # an earlier result's
    write(result.with_record(), results)
    return False


def _write_missing(files: dict[str, bytes], folder: Path) -> None:
    write({file: content for file, content in files.items() if not (folder / file).exists()}, folder)


def unwritten(files: dict[str, bytes], folder: Path) -> list[str]:
    """The files that the folder lacks, or holds with other content."""
    return [file for file in files if not (folder / file).is_file() or (folder / file).read_bytes() != files[file]]


def write(files: dict[str, bytes], folder: Path) -> None:
    for file in unwritten(files, folder):
        with replacing(folder / file) as draft:
            draft.write_bytes(files[file])
