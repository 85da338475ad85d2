"""Run each notebook in a kernel of its own, and save it, executed, beside its figures."""

import asyncio
import hashlib
import json
import tempfile
import time
from pathlib import Path
from typing import Any

import nbformat

from .. import seals
from ..errors import InputError
from . import kernels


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

    def __init__(self, out: Path, accept: bool, scratch: Path) -> None:
        self.out, self.accept, self.scratch = out, accept, scratch
        self.experiments: set[str] = set()  # the notebooks that are edited, or read the results of one that is

    async def reproduce(self, source: Path, notebook: Any) -> str:
        """Execute a notebook in out/notebooks, and keep it and its results. Returns what became of it, in words."""
        number, seal = source.name[:2], notebook.metadata.get("seal", {})
        edited = not self.accept and seal.get("code") != seals.code(notebook)
        if edited or self.experiments.intersection(notebook.metadata.get("needs", [])):
            self.experiments.add(number)
        stage, made = self.scratch / source.stem, self.scratch / "made"
        variables = {
            seals.STAGE: str(stage),
            seals.MADE: str(made),
            seals.NOTEBOOK: str(source.resolve()),
            seals.EXPERIMENT: "yes" if number in self.experiments else "",
        }
        try:
            await kernels.execute(notebook, source.name, self.out / "notebooks", variables)
        except InputError:
            for result in seals.staged(stage):
                seals.write(result.with_record(), self.out / "results")
            raise
        results = seals.staged(stage)
        if self.accept:
            seal = notebook.metadata["seal"] = seals.seal(notebook, results)
        for result in results:
            seals.write(result.with_record(), made)
            seals.keep(result, seal, self.out / "figures", self.out / "results", number not in self.experiments)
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


def run_notebooks(sources: list[Path], out: Path, accept: bool) -> None:
    """Run two at a time, since most of them use one core. The first failure stops the rest."""
    if accept and any(source.parent.resolve() != (out / "notebooks").resolve() for source in sources):
        raise InputError("--accept changes the stored study, so it needs a clone's own folder as --out.")
    places = asyncio.Semaphore(2)

    async def one(run: _Run, source: Path, earlier: dict[str, asyncio.Task]) -> None:
        notebook = nbformat.read(source, as_version=4)
        await asyncio.gather(*(earlier[need] for need in notebook.metadata.get("needs", []) if need in earlier))
        async with places:
            print(f"[{len(earlier) + 1}/{len(sources)}] {source.name}", flush=True)
            start = time.monotonic()
            outcome = await run.reproduce(source, notebook)
            print(f"    {source.name[:2]} took {time.monotonic() - start:.0f} s, {outcome}", flush=True)

    async def run_all(run: _Run) -> None:
        tasks: dict[str, asyncio.Task] = {}
        async with asyncio.TaskGroup() as group:
            for source in sources:
                tasks[source.name[:2]] = group.create_task(one(run, source, tasks.copy()))

    for name in "notebooks", "figures":
        (out / name).mkdir(parents=True, exist_ok=True)
    try:
        with tempfile.TemporaryDirectory() as scratch:
            asyncio.run(run_all(_Run(out, accept, Path(scratch))))
    except ExceptionGroup as failures:
        raise failures.exceptions[0] from None
