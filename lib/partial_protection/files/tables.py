"""From CSV, text or a workbook to lines of clean cells."""

import csv
import io
import math
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from .. import inputs
from .._support.spreadsheet_text import guarded, unescaped
from ..errors import InputError
from ._parsing import lengths, rates
from ._parsing.contents import Contents
from ._parsing.hints import Hints
from ._parsing.opening import check_size, parsing
from ._parsing.values import clean
from .headers import is_header, is_numeric, words

TOP = 50  # titles, counts and the header are looked for in this many lines
MAX_CELLS = 10_000_000
XLSX, XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"  # how each kind of workbook starts
COMMENT = re.compile(r"\s*(#|%|//)")
# Between spaces: a quoted name, the attributes that networkx.write_edgelist adds, a comment, or a word.
TOKEN = re.compile(r""""((?:[^"]|"")*)"(?!\S)|'([^']*)'(?!\S)|(\{.*)|(?<=\s)#\s.*|(\S+(?: [(\[][^\s\d]+[)\]])?)""")
UNIT = re.compile(rf"{lengths.UNIT}|{rates.BIT_RATE}", re.IGNORECASE)
UNIT_AFTER_NUMBER = re.compile(rf"(?<=\d) ?({UNIT.pattern})(?![^\s,;|])", re.IGNORECASE)
TABS_AND_SPACES = re.compile(r"(^|\t)[\d.]+ +(?!\d{3}\b)[\d.]+(\s|$)")
DECIMAL_COMMAS = re.compile(r"[^\s,]+\s+[^\s,]+(\s+\d+(,\d+)?)+")
TWO_NAMES = re.compile(r"(\S*[^\s,]\s+){2}[\d.]+")  # and a number; Rocketfuel writes San+Jose,+CA
# As Excel, LibreOffice and Google Sheets write them, in the commonest languages.
ERROR = re.compile(
    r"#[¡¿]?(REF|RIF|BEZUG|VERW|ADR|ССЫЛКА|DIV/0|DEEL/0|DZIEL/0|ДЕЛ/0|VALUE|VALEUR|VALORE?|WERT|WAARDE|ARG|ЗНАЧ|NUM|ZAHL|"
    r"GETAL|LICZBA|ЧИСЛО|NULL?O?|NAME|NOME?|NOMBRE|NAAM|NAZWA|ИМЯ|SPILL|CALC|FIELD|BLOCKED|CONNECT|BUSY|UNKNOWN|ERROR)"
    r"[!?]|#(N/[ABD]|N/D!|NV|Н/Д|GETTING_DATA)|Err:\d{3}"
)

Sheets = dict[str, list[list[Any]]]


class Exact(str):
    """A number that a workbook holds as one, so its point is a decimal point whatever the text cells use."""


class Line(NamedTuple):
    number: int
    cells: list[str]  # without the empty ones at the end
    width: float = math.inf  # with them

    def cell(self, place: int) -> str:
        return self.cells[place] if place < len(self.cells) else ""


class Table(NamedTuple):
    lines: list[Line]
    comments: list[Line]
    delimiter: str  # empty for a workbook


def from_text(text: str, hints: Hints, contents: Contents) -> Table:
    texts = text.split("\n")
    if (count := len(texts) - texts.count("")) > inputs.MAX_DEMANDS + 1:
        raise InputError(f"it has {count:,} rows; the limit is {inputs.MAX_DEMANDS:,} and a header.")
    declared = re.fullmatch(r'"?sep=([,;|\t])"?\W*', texts[0])  # Excel's way to name the delimiter
    skipped = min(len(texts), int(hints.skip_lines or 0) or bool(declared))
    texts[:skipped] = [""] * skipped
    delimiter = hints.delimiter or (declared[1] if declared else find_delimiter(texts))
    lines = split_at_spaces(texts, contents) if delimiter == " " else split_at(delimiter, texts)
    return tidy(lines, delimiter, contents.notes)


def find_delimiter(texts: list[str]) -> str:
    """The mark that makes a header of the first line and as many cells of every other, or else the commonest."""
    filled = [text for text in texts if text.strip() and not COMMENT.match(text)]
    sample = [re.sub(r'"[^"]*"|\s\{.*\}$', "q", text).strip(" ") for text in filled[:1] + filled[1:][-199:]]
    sample = [UNIT_AFTER_NUMBER.sub("", text) for text in sample if re.search(r"[\s,;|]", text)] or [""]
    for mark in *"\t;,|", None:
        header = sample[0].split(mark)
        if len(header) > 2 and is_header(header) and all(len(text.split(mark)) == len(header) for text in sample):
            return mark or " "
    return commonest_mark(sample)


def commonest_mark(sample: list[str]) -> str:
    """The mark that most lines have, unless it stands inside cells that spaces separate."""
    lower = sample[len(sample) // 2 :]  # below any title

    def share(mark: str) -> list[float]:
        return [sum(mark in text for text in part) / len(part) for part in (lower, sample)]

    # A comma yields to a mark that every line has, because it may be a decimal mark.
    everywhere = (mark for mark in "\t;" if all(mark in text.strip() for text in lower))
    mark = next(everywhere, max("\t;,|", key=share))
    inside = is_inside_cells(mark, [text for text in lower if mark in text] or sample, sample)
    return " " if inside or max(share(mark)) <= 0.5 else mark


def is_inside_cells(mark: str, marked: list[str], sample: list[str]) -> bool:
    """Whether tabs only align the columns, or commas belong to numbers and names."""
    if mark == "\t":
        doubled = [bool(re.match(r"(\S+\t){1,2}\t+\S", text)) for text in sample]
        padded = all(doubled) or (any(doubled) and len({text.count(mark) for text in sample}) > 1)
        return (padded and len({len(text.split()) for text in sample}) == 1) or any(map(TABS_AND_SPACES.search, marked))
    in_names = all(map(TWO_NAMES.fullmatch, marked)) and any(text.count(",") > 1 for text in sample)
    return mark == "," and (in_names or all(map(DECIMAL_COMMAS.fullmatch, marked)))


def split_at_spaces(texts: list[str], contents: Contents) -> Iterator[Line]:
    def attributes(text: str) -> dict[str, str]:  # as in {'weight': 3}
        return {name.lower(): value for name, value in re.findall(r"""['"](\w+)['"]: ?([^,}]+)""", text)}

    length = contents.choose_length([attributes(text) for text in texts if "{" in text and not COMMENT.match(text)])
    headers = (words(text).split() for text in texts[:TOP] if is_header(text.split()))
    units_have_a_column = any({"unit", "units"}.intersection(header) for header in headers)
    for number, text in enumerate(texts, 1):
        cells = [
            attributes(rest).get(length, "") if rest else double.replace('""', '"') or single or word
            for double, single, rest, word in TOKEN.findall(text)
        ]
        if not units_have_a_column and UNIT_AFTER_NUMBER.search(text):
            cells = with_units_joined(cells)
        yield Line(number, cells, len(cells))


def with_units_joined(cells: list[str]) -> list[str]:
    """The words of a line, with 40 km as one cell. As the second word, m may be a node."""
    joined: list[str] = []
    for cell in cells:
        if joined and UNIT.fullmatch(cell) and is_numeric(joined[-1]) and (len(joined) > 1 or cell not in ("m", "mi")):
            joined[-1] += f" {cell}"
        else:
            joined.append(cell)
    return joined


def split_at(delimiter: str, texts: list[str]) -> Iterator[Line]:
    # A quotation mark in a comment must not swallow the lines below it.
    texts = [text.replace('"', "") if text.count('"') % 2 and COMMENT.match(text) else text for text in texts]
    reader = csv.reader((text + "\n" for text in texts), delimiter=delimiter, skipinitialspace=True)
    number = 1
    for cells in reader:
        if reader.line_num > number and any(delimiter in cell.partition("\n")[2] for cell in cells):
            raise InputError(f"line {number}: a quotation mark is not closed.")
        yield Line(number, cells, len(cells))
        number = reader.line_num + 1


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


def tidy(raw: Iterable[Line], delimiter: str, notes: list[str]) -> Table:
    """Set the comments aside, and drop empty lines, an empty margin and a caption at the bottom."""
    lines, comments = apart_from_comments([line for line in map(cleaned, raw) if line.cells])
    if not lines:
        raise InputError("it is empty.")
    if margin := min((indent(line) for line in lines if indent(line) < len(line.cells) - 1), default=0):
        lines = [Line(number, cells[margin:] or cells[-1:], width - margin) for number, cells, width in lines]
    while ends_in_a_caption(lines):
        number, (caption,), _ = lines.pop()
        notes.append(f"Ignored line {number}, {caption!r:.60}, below the table.")
    return Table(lines, comments, delimiter)


def cleaned(line: Line) -> Line:
    cells = [cell if isinstance(cell, Exact) else clean(cell) for cell in line.cells]
    while cells and not cells[-1]:
        cells.pop()
    return Line(line.number, cells, line.width)


def apart_from_comments(lines: list[Line]) -> tuple[list[Line], list[Line]]:
    """A line that starts with #1 is data if #1 is a name elsewhere in the table."""
    marked = {line.number for line in lines if COMMENT.match(line.cells[0]) and not ERROR.fullmatch(line.cells[0])}
    names = {cell for line in lines if marked and line.number not in marked for cell in line.cells[1:] if len(cell) > 1}
    comments = {line.number: line for line in lines if line.number in marked and line.cells[0] not in names}
    return [line for line in lines if line.number not in comments], list(comments.values())


def indent(line: Line) -> int:
    return 0 if line.cells[0] else next(place for place, cell in enumerate(line.cells) if cell)


def ends_in_a_caption(lines: list[Line]) -> bool:
    """Whether the last line is a phrase, set apart from the rest, that is no node's name."""
    number, cells, _ = lines[-1]
    apart = len(lines) > 2 and number > lines[-2].number + 1
    return apart and len(cells) == 1 and " " in cells[0] and not any(cells[0] in top.cells for top in lines[:-1][:TOP])
