"""A table as lines of clean cells, without its comments, margins and captions."""

import math
import re
from collections.abc import Iterable
from typing import NamedTuple

from ...errors import InputError
from .._parsing.values import clean

TOP = 50  # titles, counts and the header are looked for in this many lines
COMMENT = re.compile(r"\s*(#|%|//)")
# As Excel, LibreOffice and Google Sheets write them, in the commonest languages.
ERROR = re.compile(
    r"#[¡¿]?(REF|RIF|BEZUG|VERW|ADR|ССЫЛКА|DIV/0|DEEL/0|DZIEL/0|ДЕЛ/0|VALUE|VALEUR|VALORE?|WERT|WAARDE|ARG|ЗНАЧ|NUM|ZAHL|"
    r"GETAL|LICZBA|ЧИСЛО|NULL?O?|NAME|NOME?|NOMBRE|NAAM|NAZWA|ИМЯ|SPILL|CALC|FIELD|BLOCKED|CONNECT|BUSY|UNKNOWN|ERROR)"
    r"[!?]|#(N/[ABD]|N/D!|NV|Н/Д|GETTING_DATA)|Err:\d{3}"
)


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
