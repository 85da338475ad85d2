"""Typeset the study as an article. The text is in docs/article/, and takes its results from figures/."""

import json
import re
import shlex
import tempfile
from pathlib import Path

import typst

from .. import paper, resources
from .._study import seals
from ..errors import InputError


def _copy(source: Path, target: Path) -> None:
    """Copy a folder's content but not its modes, which may be read-only."""
    files = [file for file in source.rglob("*") if file.is_file()]
    seals.write({file.relative_to(source).as_posix(): file.read_bytes() for file in files}, target)


def gather(out: Path, folder: Path) -> Path:
    """Copy the manuscript and its inputs into `folder`, which is all that Typst sees. Returns the main file."""
    _copy(resources.MANUSCRIPT, folder)
    _copy(resources.DATA, folder / "data")
    results = [*out.glob("figures/*.csv"), *out.glob("figures/*.pdf")]
    seals.write({file.name: file.read_bytes() for file in results}, folder / "figures")
    (folder / "reading.json").write_text(json.dumps(paper.READING))
    return folder / "main.typ"


def _remedy(out: Path) -> str:
    """How to run the notebooks whose results the folder lacks."""
    numbers = [
        path.name[:2]
        for path, seal in seals.stored(resources.numbered_notebooks(resources.NOTEBOOKS))
        if not all((out / "figures" / file.replace(".png", ".pdf")).exists() for file in seal["files"])
    ]
    command = shlex.join(["partial-protection", "reproduce", "--out", str(out), "--only", *numbers])
    return f"First run: {command}" if numbers else "No stored notebook writes it."


def write_article(out: Path) -> Path:
    """Build out/figures/article.pdf. The same results give the same bytes, anywhere and at any time."""
    figures = out / "figures"
    with tempfile.TemporaryDirectory() as folder:
        try:
            pdf = typst.compile(gather(out, Path(folder)), format="pdf", ignore_system_fonts=True)
        except typst.TypstError as error:
            if missing := re.search(r"file not found .*?(\w+\.(csv|pdf))\)", error.message):
                raise InputError(f"The article needs {figures / missing[1]}. {_remedy(out)}") from None
            cause = " ".join(error.message.removeprefix("assertion failed: ").split())
            place = re.search(r"\b\w+\.csv(?=:\d)", error.diagnostic)  # a CSV that cannot be parsed
            where = figures / (place[0] if place else "")
            raise InputError(f"The article cannot be built from {where}: {cause}") from None
    seals.write({"article.pdf": pdf}, figures)
    return figures / "article.pdf"
