"""The one place that decides what a table is: a list or a matrix, where it starts, and which column is which.

A header that names a source and a target is believed. Without one, a square block is a matrix, and anything else a
list of sources, targets and values. Where two readings remain, a Doubt names the keyword that decides.
"""

import re
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from ... import inputs
from ...errors import InputError
from .._parsing import lengths
from .._parsing.hints import Doubt, Hints
from .._parsing.values import MISSING, as_integer, repeated
from .cells import ERROR, TOP, Line, Table
from .headers import any_unit_in, is_header, is_numeric, matching, words

NOTHING = re.compile(rf"[-–—x]?|-?0+([.,]0*)?(e[-+]?\d+)?( ?({lengths.UNIT}))?", re.IGNORECASE)
NO_LINK = {"inf", "infinity", "∞", "-1"}
WIDEST_LIST = 4  # a block of numbers any wider, with no header, is likelier a matrix
SAMPLE = 10_000  # lines that are enough to tell a layout
LINK_ROLES = ["source", "target", "length"]
DEMAND_ROLES = ["source", "target", "bandwidth", "minimum_backup", "copies"]

Columns = dict[str, int | None]


class Listing(NamedTuple):
    above: list[Line]  # titles, counts and units
    header: list[str]
    rows: list[Line]
    width: int
    columns: Columns  # the place of each role in headers.NAMES


class Matrix(NamedTuple):
    rows: list[Line]
    top: Line | None = None  # the names above the columns
    labelled: bool = False  # whether each row starts with its name


def find_layout(table: Table, hints: Hints) -> Listing | Matrix:
    named = named_header(table, hints) if hints.layout != "matrix" else None
    commented = [] if hints.header is False else header_in_a_comment(table)
    # A comment may say "from row to column" of a matrix, whose diagonal ends in a blank.
    is_list = named is not None or (commented and not is_blank(table.lines[-1].cell(len(commented) - 1)))
    if hints.layout == "matrix" or not (is_list or hints.layout or hints.columns):
        if matrix := find_matrix(table, hints):
            return matrix
        if hints.layout:
            raise InputError("it is not a square matrix. skip_lines= and header= say where one starts.")
    if named is None or hints.header is False:
        at, start = guess_the_header(table, hints)
    else:
        at, start = named, first_row(table, named + 1, hints)  # units may follow it
    above = [line for index, line in enumerate(table.lines[:start]) if index != at]
    return listing(above, commented if at is None else table.lines[at].cells, table.lines[start:], hints)


# A header that names its columns


def named_header(table: Table, hints: Hints) -> int | None:
    """The index of the header that names a source and a target. One that follows data starts a second table."""
    lines, first, after_data = table.lines[:SAMPLE], None, False
    for index, (number, cells, _) in enumerate(lines):
        if any(map(is_numeric, cells)):
            after_data |= index > 0 and len(cells) == len(lines[index - 1].cells) > 2
        elif first is not None and (not after_data or cells == lines[first].cells):
            continue
        elif (after_data or index < TOP) and is_header(cells) and names_columns(table, index, hints):
            if after_data:
                raise Doubt(f"line {number}: a second table starts here.", "skip_lines", number - 1)
            first = index
    return None if first and hints.skip_lines is not None else first


def names_columns(table: Table, index: int, hints: Hints) -> bool:
    """Whether a line with the words of a header is one, and no title, top of a matrix or link from s to t."""
    cells, below = table.lines[index].cells, table.lines[index + 1 : index + SAMPLE]
    width = usual_width(below[:5]) or len(cells)
    is_title = len(cells) != width if table.delimiter == " " else len(cells) * 2 <= width
    if is_title or (are_alike(cells[1:], column(below, 0)) and holds_values(below, 1)):
        return False
    if matching("bandwidth", cells[2:]) or any(map(is_numeric, table.lines[-1].cells[2 : len(cells)])):
        return True
    return (hints.known | other_ends(table.lines, cells)).isdisjoint(cells[:2])


def header_in_a_comment(table: Table) -> list[str]:
    for number, cells, _ in reversed(table.comments[:TOP]):
        cells = cells if cells[0].strip("#%/") else cells[1:]
        if number < table.lines[:3][-1].number and len(cells) == usual_width(table.lines) and is_header(cells):
            return [cells[0].lstrip("#%/ "), *cells[1:]]
    return []


# A matrix


def find_matrix(table: Table, hints: Hints) -> Matrix | None:
    """The matrix that starts below any titles."""
    for start, (_, cells, _) in enumerate(table.lines[:TOP]):
        lines = table.lines[start:]
        if (len(cells) > 1 or not is_numeric(cells[0])) and (matrix := matrix_in(lines, hints)):  # not a count
            return matrix
        leading = cells[:1] if table.delimiter == " " else cells[:2]
        may_be_title = len(cells) < min(3, len(lines[-1].cells)) or not any(map(is_numeric, leading))
        if hints.skip_lines is not None or not may_be_title:
            break
    return None


def matrix_in(lines: list[Line], hints: Hints) -> Matrix | None:
    """The matrix that starts at the first line, with names on both sides, on top, on the left, or nowhere."""
    if not 1 < len(lines) <= 1 + 2 * max(len(line.cells) for line in lines[:TOP]):
        return None
    has_top = hints.header is not False and len(lines[0].cells) > 1
    named = has_top and (named_on_both_sides(lines, hints) or named_on_top(lines, hints))
    if named or hints.header:
        return named or None
    if holds_values(lines[:1], 0) and is_square(lines, 0, hints):
        return Matrix(lines)
    labelled = len(lines) > 2 and not any(map(is_numeric, column(lines[1:], 0)))
    return Matrix(lines, labelled=True) if labelled and is_square(lines, 1, hints) else None


def named_on_both_sides(lines: list[Line], hints: Hints) -> Matrix | None:
    top, rows = lines[0], lines[1:]
    no_corner = top.cells[0] and max(len(row.cells) for row in rows) == top.width + 1  # spaces cannot show an empty one
    across, down = top.cells if no_corner else top.cells[1:], [row.cells[0] for row in rows]
    named = all(across) and (are_alike(across, down) or (not top.cells[0] and all(down)))
    if named and holds_values(rows, 1) and (hints.header or are_names(across, lines, hints)):
        return Matrix(rows, top._replace(cells=across), labelled=True)
    return None


def are_names(across: list[str], lines: list[Line], hints: Hints) -> bool:
    """Whether the cells right of a corner are names. They may be values, if the corner is like the whole diagonal."""
    corner = lines[0].cells[0]
    if not all(is_numeric(cell) or is_blank(cell) for cell in across):
        return True
    if repeated(across) or None in map(as_integer, across):
        return False
    if across is not lines[0].cells and is_numeric(corner):
        if not counts_up(across) or across != column(lines[1:], 0):
            return False
        beyond_doubt = len(lines) > WIDEST_LIST and not hints.known
    else:
        beyond_doubt = counts_up(across) or any(line.cell(place) != corner for place, line in enumerate(lines))
    if not beyond_doubt and not hints.known:
        message = f"line {lines[0].number}: the first row and column may be node numbers or lengths."
        raise Doubt(message, "header", True, False)
    return beyond_doubt or len(lines) != len(hints.known)


def named_on_top(lines: list[Line], hints: Hints) -> Matrix | None:
    """A title may happen to have as many words as there are columns, but they are not the network's nodes."""
    top, rows = lines[0].cells, lines[1:]
    are_nodes = not any(map(is_numeric, top)) and (not hints.known or hints.nodes or not hints.known.isdisjoint(top))
    fits = all(top) and len(top) == len(rows) <= min(row.width for row in rows)
    is_matrix = (hints.header or are_nodes or counts_up(top)) and fits and is_square(rows, 0, hints)
    return Matrix(rows, lines[0]) if is_matrix else None


def is_square(rows: list[Line], start: int, hints: Hints) -> bool:
    """Whether the cells from column `start` on are a matrix. A square list has a full diagonal, as a rule."""
    widths = max(len(row.cells) for row in rows), max(row.width for row in rows)  # the last column may be empty
    if start + len(rows) not in widths or not holds_values(rows, start):
        return False
    filled = sum(not is_blank(row.cell(place)) for place, row in enumerate(rows, start))
    if hints.layout == "matrix" or not filled:
        return True
    check_square([row._replace(cells=row.cells[start:]) for row in rows], filled, hints)
    return len(rows) > WIDEST_LIST


def check_square(rows: list[Line], filled: int, hints: Hints) -> None:
    """A small square with cells on its diagonal is a list, and a large one a matrix, unless it looks like the other."""
    size, message = len(rows), f"line {rows[0].number}: it may be a list or a matrix."
    like_a_matrix = filled < size - 2 or all(row.cells == column(rows, place) for place, row in enumerate(rows))
    if 2 < size <= WIDEST_LIST and (like_a_matrix or count_loops(rows, 0) > 1):
        raise Doubt(message, "layout", "list", "matrix")
    if size > WIDEST_LIST and not like_a_matrix and any(may_be_ends(rows, place, hints) for place in range(size - 1)):
        raise Doubt(f"{message} For a list, name its columns=.", "layout", "matrix", stands_alone=True)


def are_alike(across: list[str], down: list[str]) -> bool:
    return len({*map(str.casefold, down)} & {*map(str.casefold, across)}) * 2 > len(down) > 1


def is_blank(cell: str) -> bool:
    return bool(NOTHING.fullmatch(cell)) or cell.lower() in NO_LINK


def holds_values(rows: list[Line], start: int) -> bool:
    """Whether nearly all cells are values: one mistyped cell should be reported, not make the table a list."""
    cells = [cell for row in rows[:TOP] for cell in row.cells[start:]]
    return sum(is_numeric(cell) or is_blank(cell) for cell in cells) >= 0.75 * len(cells)


# A list with no header, or with one in words that we do not know


def guess_the_header(table: Table, hints: Hints) -> tuple[int | None, int]:
    """The index of the header, if there is one, and that of the first row of data."""
    lines, width, start = table.lines, usual_width(table.lines), first_row(table, 0, hints)
    for index in reversed(range(start)):
        cells = lines[index].cells
        fits = len(cells) == width if table.delimiter == " " else len(cells) >= width  # a title's words split too
        if fits and width > 1 and not any(map(is_numeric, cells)):
            return (None, index) if hints.header is False else (index, start)
    if start == len(lines):
        raise InputError("it is in none of the known formats: there is no row with a source and a target.")
    if hints.header is None and is_stray(table, start, hints):
        number, cells, _ = lines[start]
        raise Doubt(f"line {number}: {cells!r:.80} may be a header or data.", "header", True, False)
    return (start, start + 1) if hints.header else (None, start)


def first_row(table: Table, start: int, hints: Hints) -> int:
    """The index of the first row of data. Only at the top, and without skip_lines, may a heading hold numbers."""
    may_hold_numbers = start == 0 and hints.skip_lines is None
    for index, line in enumerate(table.lines[start:TOP], start):
        if (not may_hold_numbers and any(map(is_numeric, line.cells))) or not is_heading(table, index, hints):
            return index
    return max(start, min(TOP, len(table.lines)))


def is_heading(table: Table, index: int, hints: Hints) -> bool:
    """Whether the line is a title, counts, units or a header."""
    line, cells = table.lines[index], table.lines[index].cells
    if len(cells) == 1 or is_counts(line):
        return len(cells) == 1 or counts_nodes_and_links(table.lines[index:])
    nodes, width = hints.known | other_ends(table.lines[index:], cells), usual_width(table.lines)
    if cells[0] in nodes or any(map(ERROR.fullmatch, cells[:3])):
        return False
    misfit = len(cells) != width if table.delimiter == " " else len(cells) < width
    if misfit and is_numeric(cells[-1]) and not is_numeric(cells[0]):
        return True  # such as "Table 1"
    return cells[1] not in nodes and is_phrase(cells, table.lines[-1].cells, width)


def is_phrase(cells: list[str], row: list[str], width: int) -> bool:
    """Whether the cells have words where a row of data has numbers, or have no numbers and another shape."""
    if len(cells) != width or not any(cells[:2]):
        return not any(map(is_numeric, cells[:3]))
    return any(is_numeric(b) and not is_numeric(a) and a.lower() not in MISSING for a, b in zip(cells, row))


def is_stray(table: Table, index: int, hints: Hints) -> bool:
    """Whether the line has the shape of data, but what would be its nodes are unlike those of any other."""
    lines, cells = table.lines[index:], table.lines[index].cells
    nodes = hints.known | other_ends(lines, cells)
    if table.delimiter == " " and not hints.known and not is_numeric(cells[0]):  # a title's words split into cells too
        return len(lines) > 2 and (nodes.isdisjoint(cells[:2]) or all(map(is_numeric, nodes)))
    return len(lines) > 2 and not any(map(is_numeric, cells)) and nodes.isdisjoint(cells[:2])


def is_counts(line: Line) -> bool:
    return len(line.cells) <= 2 and all(cell.isdecimal() and len(cell) < 10 for cell in line.cells)


def counts_nodes_and_links(lines: list[Line]) -> bool:
    """Whether a first line such as '14 21' gives the numbers of nodes and links, or is a link itself."""
    (number, cells, _), ends, below = lines[0], other_ends(lines, lines[0].cells), len(lines) - 1
    nodes, links = map(int, cells)
    true = nodes == len(ends) and links in (below, below / 2, below * 2)
    if usual_width(lines) > 2:
        return true or ends.isdisjoint(cells) or links > len(ends) + 1 or nodes == links
    if true and ends.issuperset(cells) and nodes != links:
        message = f"line {number}: '{nodes} {links}' may be a link, or the numbers of nodes and links."
        raise Doubt(message, "skip_lines", number - 1, number)
    return true


# The columns of a list


def listing(above: list[Line], header: list[str], rows: list[Line], hints: Hints) -> Listing:
    words_above = above[-1].cells if above and not header and hints.header is None else []
    if len(words_above) > 3 == usual_width(rows) and is_header(words_above[:2]):  # as in: from to holding time
        above, header = above[:-1], [*words_above[:2], " ".join(words_above[2:])]
    rows, width = [row for row in rows if row.cells != header], len(header)  # joined files repeat their header
    if not is_header(header):
        width = max(width, usual_width(rows), 3 if any(len(row.cells) == 3 for row in rows) else 2)
        if hints.columns is None and hints.layout is None:
            check_the_first_columns([row for row in rows[:SAMPLE] if len(row.cells) > 2], width, hints)
    return Listing(above, header, rows, width, find_columns(header, rows[:SAMPLE], width, hints))


def check_the_first_columns(rows: list[Line], width: int, hints: Hints) -> None:
    """With no names to go by, refuse what has its ends in other columns, or is more likely a damaged matrix."""
    if len(rows) < 3:
        return
    where, first = f"line {rows[0].number}", column(rows, 0)
    is_serial = counts_up(first) or (not repeated(first) and len({*first} - {*column(rows, 1)}) > 1)
    if is_serial and may_be_ends(rows, 1, hints):
        raise Doubt(f"{where}: the first column may number the rows.", "columns", [2, 3, 4][: width - 1], [1, 2, 3])
    is_odd = width > WIDEST_LIST or None in map(as_integer, first) or count_loops(rows, 0) * 3 > len(rows)
    if is_odd and all(map(is_numeric, rows[0].cells[:3])) and not may_be_ends(rows, 0, hints):
        raise Doubt(f"{where}: its numbers are not a square matrix, nor clearly a list.", "layout", "list")


def may_be_ends(rows: list[Line], place: int, hints: Hints) -> bool:
    """Whether this column and the next could be the sources and the targets."""
    one, other = set(column(rows, place)), set(column(rows, place + 1))
    return not count_loops(rows, place) and (one | other <= hints.known or len(one & other) * 2 > len(one | other))


def find_columns(header: list[str], rows: list[Line], width: int, hints: Hints) -> Columns:
    """The place of each role: as `columns=` gives it, as the header names it, or else in the usual order."""
    roles = DEMAND_ROLES if hints.known else LINK_ROLES
    advice = f"columns=[source, target, {roles[2]}], by name or by number from 1"
    found = fixed_columns(roles, header, width, hints, advice)
    for role in [role for role in roles if role not in found]:
        if len(places := candidates(role, header, rows, found)) > 1:
            raise InputError(f"the {role} may be any of {[header[i] for i in places]}. Choose with {advice}.")
        found[role] = next(iter(places), None)
    if hints.known and found["bandwidth"] is None:
        raise InputError(f"no column is named as a size. If one is, say which column is the bandwidth: {advice}.")
    if hints.known and len(hints.columns or ()) < len(roles):
        check_copies(header, rows, found)
    return found


def fixed_columns(roles: list[str], header: list[str], width: int, hints: Hints, advice: str) -> Columns:
    """The places that the header's words do not decide."""
    if (given := hints.columns) is not None:
        needed = 3 if hints.known else 2
        if not needed <= len(given) <= len(roles) or None in given[:needed]:
            raise InputError(f"columns={given!r} does not fit. Write {advice}.")
        return {roles[2]: None} | {role: place_of(name, header, width) for role, name in zip(roles, given)}
    if not header:
        return {"source": 0, "target": 1, roles[2]: 2 if width == 3 else None}
    if is_header(header):
        return {}
    if len(header) > 3 or matching(roles[2], header[:2]) or words(header[0]) in ("", "id", "no", "nr", "index"):
        raise InputError(f"the header {header!r:.100} names no source and target. Say which with {advice}.")
    return {"source": 0, "target": 1}


def candidates(role: str, header: list[str], rows: list[Line], found: Columns) -> list[int]:
    """The columns that could play `role`. One in front that is called "demand" may only name the rows."""
    in_front = range(found["source"] or 0) if role in ("length", "bandwidth") else ()
    taken = [*found.values(), *(place for place in in_front if names_rows(column(rows, place)))]
    if (places := matching(role, header, taken)) or role not in ("length", "bandwidth"):
        return places
    spare = [place for place in range(len(header)) if place not in taken]
    if role == "length":
        return [place for place in spare if are_lengths(column(rows, place))]
    return [place for place in spare if any_unit_in(header[place]) or are_rates(column(rows, place))]


def check_copies(header: list[str], rows: list[Line], found: Columns) -> None:
    """A column with a vague name, or in front, may number the rows. With both, it does."""
    if (place := found["copies"]) is None:
        return
    is_vague, in_front = words(header[place]) in ("number", "num", "n"), place < (found["source"] or 0)
    if is_vague and in_front:
        found["copies"] = None
    elif (is_vague or in_front) and names_rows(column(rows, place)):
        others = [None if (at := found[role]) is None else at + 1 for role in DEMAND_ROLES[:-1]]
        message = f"the column {header[place]!r} may count identical demands, or number the rows."
        raise Doubt(message, "columns", [*others, place + 1], [*others, None])


def names_rows(cells: list[str]) -> bool:
    """Whether the cells are labels, or numbers that go up one by one."""
    numbers = list(map(as_integer, cells))
    in_order = len(cells) > 1 and all(a is not None and b == a + 1 for a, b in pairwise(numbers))
    return in_order or (bool(cells) and not any(map(is_numeric, cells)))


def are_rates(cells: list[str]) -> bool:
    """Whether every cell is a size that names its own unit, as 10G and OC-12 do."""
    have_units = all(is_numeric(cell) and re.search("[a-df-z]", cell, re.IGNORECASE) for cell in cells)
    return bool(cells) and have_units and not are_lengths(cells)


def are_lengths(cells: list[str]) -> bool:
    """Whether the cells are lengths that name their own unit. A small m alone may be a careless megabit."""
    typed = {lengths.unit_of(cell) if is_numeric(cell) else None for cell in cells if cell.lower() not in MISSING}
    return None not in typed and bool(typed - {"m"})


def place_of(name: str | int | None, header: list[str], width: int) -> int | None:
    if not isinstance(name, str):
        return None if name is None else inputs.whole_number("a column's number", name, 1, width) - 1
    names = [cell.casefold() for cell in header]
    if names.count(name.casefold()) != 1:
        raise InputError(f"it has no single column named {name!r}.{inputs.suggestion(name, header)}")
    return names.index(name.casefold())


def column(rows: list[Line], place: int) -> list[str]:
    return [row.cell(place) for row in rows]


def usual_width(lines: list[Line]) -> int:
    widths = Counter(len(line.cells) for line in lines[len(lines) // 2 :][:1000])
    return max(widths, key=lambda width: (widths[width], width), default=0)


def other_ends(lines: list[Line], cells: list[str]) -> set[str]:
    return {cell for line in lines[:SAMPLE] if line.cells != cells for cell in line.cells[:2]}


def count_loops(rows: list[Line], place: int) -> int:
    return sum(row.cell(place) == row.cell(place + 1) for row in rows)


def counts_up(cells: list[str]) -> bool:
    return list(map(as_integer, cells)) in (list(range(len(cells))), list(range(1, len(cells) + 1)))
