"""Keep a notebook's results, and read them back. The notebooks' other helpers are offered here too."""

import io
import json
import os
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Protocol

import pandas as pd
from matplotlib.figure import Figure

from ._study import parameters, seals, staging
from ._study.explorers import explore
from ._study.session import confirm, setup
from ._study.showing import plus_minus, show, show_source, with_intervals
from ._support.spreadsheet_text import unguarded
from .errors import InputError
from .files import export

__all__ = [
    "EXPERIMENTS",
    "FIGURES",
    "confirm",
    "explore",
    "plus_minus",
    "read_numbers",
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
_Numbers = tuple[bytes, dict[str, Any]]  # a result's CSV, and the parameters that made it
_saved: dict[str, _Numbers] = {}  # by this kernel
# From 3.1 on pandas reads floats exactly, and warns of the option.
_EXACT = {"float_precision": "round_trip"} if tuple(map(int, pd.__version__.split(".")[:2])) < (3, 1) else {}


class _Typeset(Protocol):
    def latex(self) -> str: ...
    def _repr_html_(self) -> str: ...


def save_numbers(name: str, table: pd.DataFrame, *, caption: str = "") -> None:
    """Save a table as CSV: in figures/ if it is the study's own result of that name, and otherwise in results/.

    The result is judged by its content, against the hashes that its notebook holds. One that goes to results/ says so
    in a line, and gets a file ``NAME.parameters.json`` with the values of the notebook's parameters.

    Parameters
    ----------
    name : str
        The file's name, without its ending.
    table : pandas.DataFrame
        The numbers, which are written to ten significant digits. A named index is kept.
    caption : str, default ""
        What the result shows, in one line, for figures/README.md.

    Raises
    ------
    InputError
        If the name leads out of the folder.

    Examples
    --------
    >>> from partial_protection import study
    >>> study.FIGURES = Path(tempfile.mkdtemp())  # any folder of your own takes every result
    >>> study.save_numbers("mine", pd.DataFrame({"ratio": [0.5]}))
    >>> print((study.FIGURES / "mine.csv").read_text())
    ratio
    0.5
    """
    _save(name, {f"{name}.csv": _exported(table, "csv")}, caption)


def save_table(name: str, table: pd.DataFrame, *, caption: str = "", typeset: _Typeset | None = None) -> None:
    """Save a table as CSV and as LaTeX, where `save_numbers` would.

    Parameters
    ----------
    name : str
        The files' name, without an ending.
    table : pandas.DataFrame
        The tidy table, for programs.
    caption : str, default ""
        What the result shows, in one line, for figures/README.md.
    typeset : typeset.Table, optional
        The table as it is printed, for the .tex file and an .html file. Without it, the .tex file is a booktabs
        tabular of `table`.

    Raises
    ------
    InputError
        If the name leads out of the folder.

    Examples
    --------
    >>> from partial_protection import study
    >>> study.FIGURES = Path(tempfile.mkdtemp())
    >>> study.save_table("mine", pd.DataFrame({"ratio": [0.5]}))
    >>> sorted(file.name for file in study.FIGURES.iterdir())
    ['mine.csv', 'mine.tex']
    """
    if typeset is None:
        printed = {f"{name}.tex": _exported(table, "tex")}
    else:
        printed = {f"{name}.tex": typeset.latex().encode(), f"{name}.html": typeset._repr_html_().encode()}
    _save(name, {f"{name}.csv": _exported(table, "csv"), **printed}, caption)


def save_figure(name: str, figure: Figure, numbers: pd.DataFrame, *, caption: str = "", dpi: int = 150) -> None:
    """Save a figure as PNG and PDF, and the numbers behind it as CSV, where `save_numbers` would.

    Parameters
    ----------
    name : str
        The files' name, without an ending.
    figure : matplotlib.figure.Figure
        The picture.
    numbers : pandas.DataFrame
        What the picture shows.
    caption : str, default ""
        What the result shows, in one line, for figures/README.md.
    dpi : int, default 150
        The PNG's resolution, in dots per inch.

    Raises
    ------
    InputError
        If the name leads out of the folder.

    Examples
    --------
    >>> from partial_protection import study
    >>> study.FIGURES = Path(tempfile.mkdtemp())
    >>> study.save_figure("mine", Figure(), pd.DataFrame({"ratio": [0.5]}))
    >>> sorted(file.name for file in study.FIGURES.iterdir())
    ['mine.csv', 'mine.pdf', 'mine.png']
    """
    files = {f"{name}.csv": _exported(numbers, "csv")}
    for kind, undated in ("png", {}), ("pdf", {"CreationDate": None}):
        figure.savefig(drawn := io.BytesIO(), format=kind, dpi=dpi, metadata=undated)
        files[f"{name}.{kind}"] = drawn.getvalue()
    _save(name, files, caption)


def read_numbers(name: str, *, made_with: Mapping[str, Any] | None = None, stored: bool = False) -> pd.DataFrame:
    """Read a saved result: what this kernel saved, or else what this run of ``reproduce`` made, or else figures/.

    Parameters
    ----------
    name : str
        The name under which it was saved.
    made_with : dict, optional
        Values that the notebook which made the result must have had in its parameters cell, by their names there.
        A list, a tuple and a range of the same items count as equal.
    stored : bool, default False
        Read only the study's figures/, whatever this kernel or this run has saved.

    Returns
    -------
    pandas.DataFrame
        The rows and columns of the CSV file, with each number exactly as it is written there. A saved index comes
        back as columns, a path as text, and an empty cell as NaN.

    Raises
    ------
    InputError
        If the result is missing or damaged, or was made with other values. The message names the notebook to run.

    Examples
    --------
    >>> read_numbers("table_1").shape
    (10, 11)
    """
    study = _study_folder() or _FOLDER
    maker, seal = seals.maker(name, study)
    notebook = f"notebook {maker.name[:2]}" if maker else "the notebook that saves it"
    newer = [] if stored else [Path(one).expanduser() for one in (os.environ.get(staging.MADE), FIGURES) if one]
    found = _saved[name] if name in _saved and not stored else _on_disk(name, seal, newer, study / "figures")
    if not found:
        raise InputError(f"There is no {name}.csv in {study / 'figures'}. Run {notebook} first.")
    content, recorded = found
    if unlike := parameters.differences(made_with or {}, recorded):
        raise InputError(
            f"The saved {name} was made with {'; '.join(unlike)}. Use the values that made it, or compute it anew "
            f"with yours, as {notebook} does."
        )
    try:
        table = pd.read_csv(io.BytesIO(content), keep_default_na=False, na_values=[""], **_EXACT)
    except ValueError as error:
        raise InputError(f"{name}.csv is damaged: {str(error).strip()}. Run {notebook} again.") from None
    for column in table.select_dtypes(exclude=["number", "bool"]):
        table[column] = table[column].map(lambda cell: unguarded(cell) if isinstance(cell, str) else cell)
    return table.rename(columns=unguarded)


def _study_folder() -> Path | None:
    """The study whose figures/ is FIGURES. A folder of the reader's own has none."""
    figures = Path(FIGURES).expanduser().resolve()
    if figures == (_FOLDER / "figures").resolve():
        return _FOLDER
    return figures.parent if figures.name == "figures" and seals.is_study(figures.parent) else None


def _on_disk(name: str, seal: dict[str, Any], newer: list[Path], figures: Path) -> _Numbers | None:
    """A result from the first of the `newer` folders that has it, or else from the study's `figures`."""
    for folder in *newer, figures:
        if (file := Path(folder, f"{name}.csv")).is_file():
            content, record = file.read_bytes(), Path(folder, name + seals.RECORD)
            if record.is_file():
                return content, json.loads(record.read_bytes())
            sealed = folder.resolve() == figures.resolve() or seals.vouches(seal, f"{name}.csv", content)
            return content, seal.get("parameters", {}) if sealed else {}
    return None


def _exported(table: pd.DataFrame, kind: str) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        export.export_table(table, file := Path(folder, f"table.{kind}"))
        return file.read_bytes()


def _save(name: str, files: dict[str, bytes], caption: str) -> None:
    if Path(f"{name}.csv").anchor or ".." in Path(f"{name}.csv").parts:
        raise InputError(f"The name {name!r} leads out of the folder. To save elsewhere, assign study.FIGURES.")
    study, values = _study_folder(), parameters.current(_FOLDER)
    result = seals.Result(name, files, caption, values)
    if study is None:
        seals.write(result.with_record(), Path(FIGURES).expanduser())
    elif stage := os.environ.get(staging.STAGE):
        staging.stage(result, Path(stage))
    elif not seals.keep(result, seals.maker(name, study)[1], study / "figures", Path(EXPERIMENTS)):
        print(f"{name} goes to {Path(EXPERIMENTS).name}/, since figures/ keeps only the stored study's results.")
    _saved[name] = files[f"{name}.csv"], values
