"""From a workbook, xlsx or xls, to its cells."""

import io
import re
import warnings
import zipfile
from typing import Any

from ... import inputs
from ..._support.spreadsheet_text import guarded, unescaped
from ...errors import InputError
from .._parsing.opening import check_size, parsing
from .cells import Exact, Line, Table, tidy

MAX_CELLS = 10_000_000
XLSX, XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"  # how each kind of workbook starts
Sheets = dict[str, list[list[Any]]]


def read_workbook(data: bytes, wanted: str | None) -> Sheets:
    """The cells of every visible sheet, and of the one that is `wanted`."""
    if data.startswith(XLS):
        with parsing("xls"):
            return read_xls(data, wanted)
    with parsing("xlsx"):
        return read_xlsx(data, wanted)


def read_xlsx(data: bytes, wanted: str | None) -> Sheets:
    check_size(sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist()))
    sheets = read_sheets(data, wanted, computed=False)
    if any(str(cell).startswith("=") for rows in sheets.values() for row in rows for cell in row):
        # A formula that no spreadsheet has computed stays as text, so that it cannot pass for an empty cell.
        for name, rows in read_sheets(data, wanted, computed=True).items():
            sheets[name] = [[new or old for old, new in zip(*pair)] for pair in zip(sheets[name], rows)]
    return sheets


def read_sheets(data: bytes, wanted: str | None, computed: bool) -> Sheets:
    import openpyxl  # slow to import, and seldom needed

    with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which do not matter here
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=computed)
        check_sheet(wanted, book.sheetnames)
        sheets: Sheets = {s.title: [] for s in book.worksheets if s.sheet_state == "visible" or s.title == wanted}
        size = 0
        for name, rows in sheets.items():
            book[name].reset_dimensions()  # the size that a sheet declares is often wrong
            for row in book[name].iter_rows():
                rows.append(list(map(content, row)))
                check_cells(size := size + 1 + len(row))
    return sheets


def content(cell: Any) -> str | None:
    """A workbook's cell as CSV would hold it."""
    if cell.value is None:
        return None
    if isinstance(cell.value, float):
        return Exact(cell.value)
    text = unescaped(str(cell.value))
    # Its unseen apostrophe matters only before what would pass for a comment, an error or an apostrophe of ours.
    literal = cell.data_type == "s" and cell.style_array.quotePrefix and not re.match(r"\s*[-=+@]", text)
    return guarded(text) if literal else text


def read_xls(data: bytes, wanted: str | None) -> Sheets:
    """Excel's format until 2007, in which GNPy's own workbooks come."""
    import xlrd  # seldom needed

    def xls_content(cell: Any) -> str | None:
        match cell.ctype:
            case xlrd.XL_CELL_TEXT:
                return cell.value
            case xlrd.XL_CELL_NUMBER:  # it holds whole numbers as floats too
                return str(int(cell.value)) if cell.value.is_integer() else Exact(cell.value)
            case xlrd.XL_CELL_DATE:
                return str(xlrd.xldate_as_datetime(cell.value, book.datemode).replace(microsecond=0))
            case xlrd.XL_CELL_BOOLEAN:
                return str(bool(cell.value))
            case xlrd.XL_CELL_ERROR:
                return xlrd.error_text_from_code[cell.value]
        return None

    try:
        book = xlrd.open_workbook(file_contents=data, ragged_rows=True, logfile=io.StringIO())
    except xlrd.XLRDError as error:  # an xlsx with a password, and a Word file, start as an xls does
        raise InputError(f"it has a password, or is no workbook ({error}). Save it as plain xlsx or CSV.") from None
    check_sheet(wanted, book.sheet_names())
    shown = [sheet for sheet in book.sheets() if not sheet.visibility or sheet.name == wanted]
    check_cells(sum(sheet.row_len(row) for sheet in shown for row in range(sheet.nrows)))
    return {sheet.name: [list(map(xls_content, row)) for row in sheet.get_rows()] for sheet in shown}


def check_sheet(wanted: str | None, names: list[str]) -> None:
    if wanted is not None and wanted not in names:
        raise InputError(f"it has no sheet {wanted!r}.{inputs.suggestion(wanted, names)}")


def check_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise InputError(f"it has more cells than the limit, {MAX_CELLS:,}.")


def from_sheets(sheets: Sheets, name: str | None, skip_lines: int | None, notes: list[str]) -> Table:
    """The sheet named, or else the only one with a table. One column is only notes."""
    filled = [title for title, rows in sheets.items() if any(len(row) - row.count(None) > 1 for row in rows)]
    if name is None and len(filled) > 1:
        raise InputError(f"it has the sheets {filled}. Choose one with sheet=.")
    name = name or "".join(filled)
    lines = [Line(number, cells) for number, cells in enumerate(sheets.get(name, []), 1)]
    table = tidy(lines[int(skip_lines or 0) :], "", notes)
    table.comments.append(Line(0, [name]))  # the sheet's name may give the unit
    return table
