"""Typeset docs/course/slides.pdf from the results in figures/. It ships built, so only `make slides` runs this."""

import shutil
import sys
import tempfile
from pathlib import Path

import typst

from .. import resources
from .._study import seals
from . import article


def gather(study: Path, folder: Path) -> Path:
    """Copy the slides' source beside the article's inputs, whose way of reading results it shares."""
    article.gather(study, folder)
    for source in resources.COURSE.glob("*.typ"):
        shutil.copyfile(source, folder / source.name)
    return folder / "slides.typ"


def build(study: Path) -> bytes:
    """The slides as a PDF. The same results give the same bytes."""
    with tempfile.TemporaryDirectory() as folder:
        return typst.compile(gather(study, Path(folder)), format="pdf", ignore_system_fonts=True)


if __name__ == "__main__":
    try:
        seals.write({"slides.pdf": build(resources.NOTEBOOKS.parent)}, resources.COURSE)
    except typst.TypstError as error:
        sys.exit(f"The slides cannot be built from figures/.\n{error.diagnostic}")
    print(f"The slides are {resources.COURSE / 'slides.pdf'}")
