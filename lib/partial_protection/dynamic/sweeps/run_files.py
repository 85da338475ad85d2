"""Finished runs on disk, one small JSON file each. docs/campaigns.md gives the format."""

import json
import math
import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from ..._support.atomic import write_durably
from ...errors import InputError
from .table import Row
from .versions import digest, run_key, this_engine

FORMAT, VERSION = "partial-protection run", 2
# Version 1 named numpy's version, not its streams. These are the streams of the numpy that it required.
FIRST_ENGINE = {"results": 1, "streams": "51c9f6bf61be9c2b"}
KEYED_NAME = re.compile(r"[0-9a-f]{32}-[0-9a-f]{8}\.json")
UNKEYED_NAME = re.compile(r"[0-9a-f]{32}\.json")


class Saved(NamedTuple):
    file: Path
    key: str
    run: dict[str, Any]
    engine: dict[str, Any]
    notes: dict[str, Any]
    result: dict[str, float | None]

    @property
    def row(self) -> Row:
        return {name: math.nan if value is None else value for name, value in self.result.items()}


def checked_path(name: str, folder: Any) -> Path:
    if not isinstance(folder, str | os.PathLike) or folder == "":
        raise InputError(f"{name} must be the path of a folder, not {folder!r}.")
    return Path(folder).expanduser()


def file_names(folder: Path) -> list[str]:
    return sorted(name for name in os.listdir(folder) if name.endswith(".json") and not name.startswith("."))


def read_all(files: Iterable[Path]) -> tuple[list[Saved], list[str]]:
    """The whole runs, and every other file's name with its fault."""
    runs, faults = [], []
    for file in files:
        try:
            runs.append(_read(file))
        except InputError as fault:
            faults.append(f"{file.name} ({fault})")
        except OSError as error:
            faults.append(f"{file.name} ({error.strerror})")
        except (ValueError, KeyError, TypeError, RecursionError):
            faults.append(f"{file.name} (damaged)")
    return runs, faults


def _read(file: Path) -> Saved:
    stored = json.loads(file.read_bytes())
    if not isinstance(stored, dict) or stored.get("format") != FORMAT:
        raise InputError("damaged, or not a run")
    if stored["version"] > VERSION:
        raise InputError(f"version {stored['version']}, which needs a later release")
    if stored["sha256"] != _checksum(stored):
        raise InputError("damaged: its checksum differs")
    run = stored["run"]
    return Saved(file, run_key(run), run, FIRST_ENGINE | run["engine"], stored.get("notes", {}), stored["result"])


def _checksum(stored: dict[str, Any]) -> str:
    return digest([stored[part] for part in ("run", "result", "notes") if part in stored])


def write(folder: Path, described: dict[str, Any], row: Row, notes: dict[str, Any]) -> None:
    """Store the result of a `Run.identity()`. The file appears whole or not at all, and replaces no other engine's."""
    engine = this_engine()
    result = {name: None if math.isnan(value) else value for name, value in row.items()}
    stored = {"format": FORMAT, "version": VERSION, "run": {"engine": engine} | described}
    stored |= {"result": result, "notes": notes}
    file = folder / f"{run_key(described)}-{digest([VERSION, engine])[:8]}.json"
    write_durably(file, json.dumps(stored | {"sha256": _checksum(stored)}, indent=1))
