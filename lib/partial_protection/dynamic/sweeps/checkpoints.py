"""Finished runs on disk, one small JSON file each. docs/campaigns.md gives the format.

A stored result holds while three things are the same: the run's description, the version of the results, and numpy's
random streams.
"""

import functools
import hashlib
import json
import math
import os
import re
import tempfile
from collections import Counter, defaultdict
from collections.abc import Callable, Container, Iterable, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ...atomic import write_durably
from ...errors import InputError, warn
from ..runs import Run
from .table import Row


class Correction(NamedTuple):
    """A change that gave some runs another result."""

    reason: str
    #: Whether it changes the runs on this one's network under its rules.
    affects: Callable[[Run], bool]
    #: The same as far as a stored result can tell, without its network.
    may_affect: Callable[[dict[str, float]], bool]


# By the results version that each began. Whoever changes what a seed gives adds one; a golden test insists on it.
CORRECTIONS = {
    2: Correction(
        "a pair whose k shortest routes all leave no backup was blocked, and now gets a further candidate",
        lambda run: bool(run.routes().trapped.any()),
        lambda row: row["unprotectable"] > 0,
    ),
}
RESULTS_VERSION = max(CORRECTIONS)


def digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()


@functools.cache
def random_streams() -> str:
    """A hash of each kind of draw that a run makes, since numpy reserves the right to change them."""
    random = np.random.default_rng(np.random.SeedSequence(1).spawn(2)[1])
    draws = (
        random.standard_exponential(1000).astype(np.float32),  # the last bit of a logarithm depends on the platform
        random.integers(380, size=1000, dtype=np.uint32),
        random.random(1000),
        random.permutation(100),
    )
    return digest([values.tolist() for values in draws])[:16]


def this_engine() -> dict[str, Any]:
    return {"results": RESULTS_VERSION, "streams": random_streams()}


def run_key(described: dict[str, Any]) -> str:
    """The hash of a `Run.identity()`, or of its stored copy."""
    return digest([described["network"], described["rules"], described["traffic"]])[:32]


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


class Checkpoint:
    """The folder in which a campaign keeps its runs."""

    def __init__(self, folder: str | os.PathLike[str]) -> None:
        self.folder = checked_path("checkpoint", folder)
        self._reported: set[str] = set()
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=self.folder).close()
        except OSError as error:
            raise InputError(
                f"checkpoint={str(self.folder)!r} is not a folder that can be written: {error.strerror}."
            ) from None

    @cached_property
    def _unkeyed(self) -> tuple[list[Saved], list[str]]:
        """Version 1's names do not show which run a file holds, so all such files must be read."""
        return read_all(self.folder / name for name in file_names(self.folder) if UNKEYED_NAME.fullmatch(name))

    def recall(self, runs: Mapping[str, Run], corrections: list[int]) -> dict[str, Row]:
        """The stored results that still hold, by key. A warning says why any other stored run is computed again.

        `corrections` lists those of `CORRECTIONS` that affect these runs.
        """
        names = [name for name in file_names(self.folder) if name[:32] in runs and KEYED_NAME.fullmatch(name)]
        saved, faults = read_all(self.folder / name for name in names)
        rows, reasons = _still_right(saved, runs, corrections)
        if len(rows) < len(runs):
            older, older_faults = self._unkeyed
            missing = runs.keys() - rows.keys()
            more, reasons = _still_right(saved + older, missing, corrections)
            rows, faults = rows | more, faults + older_faults
        if faults and len(rows) < len(runs):
            self._report("Any run in these files is computed again", ", ".join(faults))
        for reason, count in reasons.items():
            self._report(f"{count} saved runs are computed again, and their files kept", reason)
        return rows

    def _report(self, what: str, why: str) -> None:
        if why not in self._reported:
            self._reported.add(why)
            warn(f"Checkpoint {self.folder}: {what}: {why}.")

    def keep(self, run: Run, row: Row, notes: dict[str, Any]) -> None:
        """Store a result. The file appears whole or not at all, and never replaces another engine's."""
        described, engine = run.identity(), this_engine()
        result = {name: None if math.isnan(value) else value for name, value in row.items()}
        stored = {"format": FORMAT, "version": VERSION, "run": {"engine": engine} | described}
        stored |= {"result": result, "notes": notes}
        file = self.folder / f"{run_key(described)}-{digest([VERSION, engine])[:8]}.json"
        try:
            write_durably(file, json.dumps(stored | {"sha256": _checksum(stored)}, indent=1))
        except OSError as error:
            raise OSError(
                error.errno,
                f"Cannot save a run in the checkpoint folder {self.folder}: {error.strerror}. "
                "The runs saved so far are intact; repeat the call to resume from them",
            ) from error


def _still_right(
    saved: list[Saved], wanted: Container[str], corrections: list[int]
) -> tuple[dict[str, Row], Counter[str]]:
    """The usable results among the wanted runs, and how many of the others have each obstacle."""
    usable, obstacles = defaultdict(list), {}
    for one in saved:
        if one.key in wanted:
            if obstacle := _obstacle(one, corrections):
                obstacles[one.key] = obstacle
            else:
                usable[one.key].append(one)
    rows = {}
    for key, copies in usable.items():
        if all(copy.result == copies[0].result for copy in copies):
            rows[key] = copies[0].row
        else:
            obstacles[key] = "two engines gave different results for them"
    return rows, Counter(obstacle for key, obstacle in obstacles.items() if key not in rows)


def _obstacle(saved: Saved, corrections: list[int]) -> str:
    if saved.engine["results"] > RESULTS_VERSION:
        return "a later release saved them, and its results may differ"
    if saved.engine["streams"] != random_streams():
        return "this version of numpy draws other random numbers"
    later = [version for version in corrections if version > saved.engine["results"]]
    return "; ".join(CORRECTIONS[version].reason for version in later)
