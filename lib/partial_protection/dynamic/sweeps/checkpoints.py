"""A checkpoint folder: which of its runs still hold, and keeping new ones."""

import os
import tempfile
from collections import Counter, defaultdict
from collections.abc import Container, Mapping
from functools import cached_property
from typing import Any

from ...errors import InputError, warn
from ..runs import Run
from .run_files import KEYED_NAME, UNKEYED_NAME, Saved, checked_path, file_names, read_all, write
from .table import Row
from .versions import CORRECTIONS, RESULTS_VERSION, random_streams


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
        try:
            write(self.folder, run.identity(), row, notes)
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
