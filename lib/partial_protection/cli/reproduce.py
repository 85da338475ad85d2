"""Run each notebook in a kernel of its own, and save it, executed, beside its figures."""

import asyncio
import contextlib
import hashlib
import json
import tempfile
import time
from pathlib import Path
from typing import Any

import nbformat

from .._study import seals, staging
from ..errors import InputError
from . import kernels, schedule
from .comparison import Comparison


def _signature(notebook: Any) -> str:
    """A hash of what a user can type into a notebook."""
    return hashlib.sha256(json.dumps([(cell.cell_type, cell.source) for cell in notebook.cells]).encode()).hexdigest()


def _edited(path: Path, original: Any) -> bool:
    """Whether the file is anything but this notebook, or an untouched one from another release."""
    if not path.exists():
        return False
    try:
        found = nbformat.reads(path.read_text(encoding="utf-8"), as_version=4)
        return _signature(found) not in (_signature(original), found.metadata.get("cells_sha256"))
    except Exception:  # whatever it is, it is not ours to overwrite
        return True


class _Run:
    """One call of `reproduce`."""

    def __init__(self, out: Path, accept: bool, scratch: Path, comparison: Comparison) -> None:
        self.out, self.accept, self.scratch, self.comparison = out, accept, scratch, comparison
        self.experiments: set[str] = set()  # the notebooks that are edited, or read the results of one that is

    async def reproduce(self, source: Path, notebook: Any) -> str:
        """Execute a notebook in out/notebooks, and keep it and its results. Returns what became of it, in words."""
        number, seal = source.name[:2], notebook.metadata.get("seal", {})
        edited = not self.accept and seal.get("code") != seals.code(notebook)
        if edited or self.experiments.intersection(notebook.metadata.get("needs", [])):
            self.experiments.add(number)
        stage, made = self.scratch / source.stem, self.scratch / "made"
        variables = {
            staging.STAGE: str(stage),
            staging.MADE: str(made),
            staging.NOTEBOOK: str(source.resolve()),
            staging.EXPERIMENT: "yes" if number in self.experiments else "",
        }
        try:
            await kernels.execute(notebook, source.name, self.out / "notebooks", variables)
        except InputError:
            with contextlib.suppress(OSError):  # a full disk must not hide the first failure
                for result in staging.staged(stage):
                    seals.write(result.with_record(), self.out / "results")
            raise
        results = staging.staged(stage)
        if self.accept:
            seal = notebook.metadata["seal"] = seals.seal(notebook, results)
        for result in results:
            seals.write(result.with_record(), made)
            kept = seals.keep(result, seal, self.out / "figures", self.out / "results", number not in self.experiments)
            self.comparison.add(result, seal, kept)
        if not self._save(source, notebook):
            return "your edited copy is kept; the figures come from the original"
        if edited:
            return "written; its code is not the stored study's, so what differs is in results/ (--accept stores it)"
        return "written"

    def _save(self, source: Path, notebook: Any) -> bool:
        """Write the executed notebook, unless the user's own version is in the way."""
        target = self.out / "notebooks" / source.name
        if _edited(target, notebook):
            return False
        notebook.metadata.pop("cells_sha256", None)
        if target.resolve() != source.resolve():  # in a checkout, git tells what was edited
            notebook.metadata["cells_sha256"] = _signature(notebook)
        notebook.metadata.language_info.pop("version", None)
        seals.write({target.name: f"{nbformat.writes(notebook)}\n".encode()}, target.parent)
        return True


def _read(source: Path) -> Any:
    try:
        return nbformat.read(source, as_version=4)
    except (ValueError, nbformat.ValidationError):
        raise InputError(f"{source} is not a notebook that can be read. Restore it, or install again.") from None


async def _run_all(run: _Run, sources: list[Path]) -> None:
    waiting = {source.name[:2]: (source, _read(source)) for source in sources}
    needs = {number: notebook.metadata.get("needs", []) for number, (_, notebook) in waiting.items()}
    running: dict[asyncio.Task, str] = {}

    async def timed(source: Path, notebook: Any) -> None:
        start = time.monotonic()
        outcome = await run.reproduce(source, notebook)
        print(f"    {source.name[:2]} took {time.monotonic() - start:.0f} s, {outcome}", flush=True)

    async with asyncio.TaskGroup() as group:
        while waiting:
            if len(running) < schedule.KERNELS and (number := schedule.choose(waiting, running.values(), needs)):
                source, notebook = waiting.pop(number)
                print(f"[{len(sources) - len(waiting)}/{len(sources)}] {source.name}", flush=True)
                running[group.create_task(timed(source, notebook))] = number
            else:
                finished, _ = await asyncio.wait(running, return_when=asyncio.FIRST_COMPLETED)
                for task in finished:
                    del running[task]


def run_notebooks(sources: list[Path], out: Path, accept: bool, comparison: Comparison) -> None:
    """Run the notebooks, and add their results to the comparison. The first failure stops the rest."""
    if accept and any(source.parent.resolve() != (out / "notebooks").resolve() for source in sources):
        raise InputError("--accept changes the stored study, so it needs a clone's own folder as --out.")
    for name in "notebooks", "figures":
        (out / name).mkdir(parents=True, exist_ok=True)
    try:
        with tempfile.TemporaryDirectory() as scratch:
            asyncio.run(_run_all(_Run(out, accept, Path(scratch), comparison), sources))
    except ExceptionGroup as failures:
        raise failures.exceptions[0] from None
