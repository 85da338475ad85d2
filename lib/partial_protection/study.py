"""Keep a notebook's results, and read them back. The notebooks' other helpers are offered here too."""

import io
import os
import tempfile
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from . import seals
from ._study.session import confirm, setup
from ._study.showing import plus_minus, show, show_source, with_intervals
from .errors import InputError
from .explorers import explore
from .files import export

__all__ = [
    "EXPERIMENTS",
    "FIGURES",
    "confirm",
    "explore",
    "plus_minus",
    "save_figure",
    "save_numbers",
    "save_table",
    "setup",
    "show",
    "show_source",
    "with_intervals",
]

_FOLDER = seals.study_folder()
FIGURES = _FOLDER / "figures"  #: the study's results; assign another folder to save there, unguarded
EXPERIMENTS = _FOLDER / "results"  #: all other results


def save_numbers(name: str, table: pd.DataFrame, *, caption: str = "") -> None:
    """Write a table as CSV: to figures/ if it is the study's own result of that name, and otherwise to results/.

    `caption` says in one line what it shows, for figures/README.md.
    """
    _save(name, {f"{name}.csv": _exported(table, "csv")}, caption)


def save_table(name: str, table: pd.DataFrame, *, caption: str = "") -> None:
    """Write a table as CSV and LaTeX, where `save_numbers` would."""
    _save(name, {f"{name}.{kind}": _exported(table, kind) for kind in ("csv", "tex")}, caption)


def save_figure(name: str, figure: Figure, numbers: pd.DataFrame, *, caption: str = "") -> None:
    """Write a figure as PNG and PDF with the numbers behind it, where `save_numbers` would."""
    files = {f"{name}.csv": _exported(numbers, "csv")}
    for kind, undated in ("png", {}), ("pdf", {"CreationDate": None}):
        figure.savefig(drawn := io.BytesIO(), format=kind, dpi=150, metadata=undated)
        files[f"{name}.{kind}"] = drawn.getvalue()
    _save(name, files, caption)


def _exported(table: pd.DataFrame, kind: str) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        export.export_table(table, file := Path(folder, f"table.{kind}"))
        return file.read_bytes()


def _save(name: str, files: dict[str, bytes], caption: str) -> None:
    if Path(f"{name}.csv").anchor or ".." in Path(f"{name}.csv").parts:
        raise InputError(f"The name {name!r} leads out of the folder. To save elsewhere, assign study.FIGURES.")
    figures = Path(FIGURES).expanduser().resolve()
    ours = figures == (_FOLDER / "figures").resolve() or (figures.name == "figures" and seals.is_study(figures.parent))
    if not ours:
        seals.write(files, figures)
    elif stage := os.environ.get(seals.STAGE):
        if any(Path(stage, file).exists() and Path(stage, file).read_bytes() != files[file] for file in files):
            raise InputError(f"Two different results are saved as {name}. Give each a name of its own.")
        seals.write(files | ({f"{name}.caption": caption.encode()} if caption else {}), Path(stage))
    else:
        seals.write({file: files[file] for file in seals.admitted(name, files, figures)}, figures)
        if seals.unwritten(files, figures):
            seals.write(files, Path(EXPERIMENTS))
            print(f"{name} goes to {Path(EXPERIMENTS).name}/, since figures/ keeps only the stored study's results.")
