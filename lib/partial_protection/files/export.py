"""Write tables and figures. Names stay text in every format, and a rerun writes the same bytes."""

import os
from pathlib import Path
from typing import Any

import pandas as pd

from .. import inputs
from .._support import latex
from .._support.atomic import replacing
from .._support.paths_as_text import ENDS, path_text
from .._support.spreadsheet_text import NEEDS_GUARD, escaped, guarded
from ..errors import InputError


def readable(table: pd.DataFrame) -> pd.DataFrame:
    """The table with each path written as 1-2-3, or as "Ann-Arbor"-Ithaca if a name has a hyphen.

    >>> readable(pd.DataFrame({"path": [(1, 2, 3)]})).path[0]
    '1-2-3'
    """

    def text(cell: Any) -> Any:
        return path_text(cell) if isinstance(cell, tuple) else cell

    shown = table.map(text)
    for place, name in enumerate(table.columns):
        if name in ENDS:  # there a tuple is one node's name, as in a grid
            shown.isetitem(place, table.iloc[:, place].map(lambda end: str(end) if isinstance(end, tuple) else end))
    return shown


@inputs.strict_keywords
def export_table(table: pd.DataFrame, path: str | os.PathLike[str]) -> None:
    """Write a table for a spreadsheet or a paper. Paths are written as 1-2-3.

    In CSV, text that would pass for a formula or a comment gets a leading apostrophe. The readers take it off again,
    and so does `check`, which accepts an exported design as pandas reads it.

    Parameters
    ----------
    table : pandas.DataFrame
        Any table. Its index is written only if it has a name.
    path : str or path
        The file. Its ending chooses the format: .csv, .xlsx, or .tex for a booktabs tabular.

    Raises
    ------
    InputError
        If the ending is another.
    OSError
        If the file cannot be written. One already there is then left as it was.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     export_table(pd.DataFrame({"node": ["=A1"]}), f"{folder}/nodes.csv")
    ...     print(Path(folder, "nodes.csv").read_text())
    node
    '=A1
    """
    writers = {".csv": _write_csv, ".tex": _write_latex, ".xlsx": _write_xlsx}
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"path must be a file's path, not {path!r}.")
    suffix = inputs.one_of("The ending of path", Path(path).suffix.lower(), writers)
    inputs.check_columns("table", table, [])
    repeats_a_column = all(name in table.columns for name in table.index.names)  # as after set_index(drop=False)
    shown = readable(table.reset_index(drop=repeats_a_column or not any(table.index.names), allow_duplicates=True))
    try:
        with replacing(Path(path).expanduser().resolve(), suffix) as draft:  # resolved, to write through a link
            writers[suffix](shown, draft)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None


def _write_csv(table: pd.DataFrame, path: Path) -> None:
    table.map(guarded).rename(columns=guarded).to_csv(path, index=False, float_format="%.10g", lineterminator="\n")


def _write_latex(table: pd.DataFrame, path: Path) -> None:
    def line(cells: Any) -> str:
        texts = ["" if pd.isna(c) is True else f"{c:.6g}" if isinstance(c, float) else str(c) for c in cells]
        return " & ".join(map(latex.escaped, texts)) + r" \\"

    columns = "".join("r" if pd.api.types.is_numeric_dtype(kind) else "l" for kind in table.dtypes)
    head = [rf"\begin{{tabular}}{{{columns}}}", r"\toprule", line(table.columns), r"\midrule"]
    lines = [*head, *map(line, table.itertuples(index=False)), r"\bottomrule", r"\end{tabular}", ""]
    path.write_text("\n".join(lines), encoding="utf-8", newline="\n")


def _write_xlsx(table: pd.DataFrame, path: Path) -> None:
    table = table.map(lambda cell: str(cell) if getattr(cell, "tzinfo", None) else cell)  # a workbook has no time zones
    with pd.ExcelWriter(path, engine="openpyxl") as book:
        table.map(escaped).rename(columns=escaped).to_excel(book, index=False)
        for row in book.book.active.iter_rows():
            for cell in row:
                if isinstance(cell.value, str) and NEEDS_GUARD.match(cell.value):
                    cell.data_type = "s"  # openpyxl takes =A1 for a formula and #N/A for an error
                    cell.quotePrefix = True  # a workbook's own, unseen apostrophe
