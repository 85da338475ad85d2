"""From a list or a matrix, whose layout is settled, to links or demands."""

import re
from typing import Any

import networkx as nx

from ..._support.spreadsheet_text import unguarded
from ...errors import InputError
from .._parsing.contents import Contents, Entry
from .._parsing.hints import Doubt, Hints
from .._parsing.lengths import kilometres
from .._parsing.values import MISSING, as_integer, clean, repeated
from .._parsing.wording import counted, some
from .cells import ERROR, TOP, Exact, Line, Table
from .headers import any_unit_in, is_header, is_numeric, unit_in, words
from .layout import NO_LINK, NOTHING, Listing, Matrix, column, find_layout, is_counts

NOT_KM = re.compile(r"[(\[_ ](miles?|mi|m|met(?:re|er)s)(?![^\W_])")
DATE = re.compile(r"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d")  # what a workbook makes of the name MAR1, or 1-2
SUFFIX = r"(?: ?[^\d.,eE '’].*)?"  # a unit or a count after a number
EITHER = re.compile(r"[1-9]\d{0,2}[.,]\d{3}" + SUFFIX)  # 1,234: one and a bit, or over a thousand?


def read_table(table: Table, hints: Hints, contents: Contents) -> None:
    """A table holds demands if the network's nodes are known, and otherwise links."""
    layout = find_layout(table, hints)
    if isinstance(layout, Matrix):
        read_matrix(layout, table, hints, contents)
    else:
        read_list(layout, table, hints, contents)


def read_list(layout: Listing, table: Table, hints: Hints, contents: Contents) -> None:
    entries = with_points([entry_in(row, layout, table) for row in layout.rows], table.delimiter, hints.decimal)
    used = set(layout.columns.values())
    if hints.known:
        contents.demands = entries
        contents.unit = unit_of_rows(layout, used) or unit_of_sizes(layout, table)
    else:
        add_listed_links(entries, layout, contents)
        check_it_lists_links(entries, layout, hints)
    names = layout.header or range(1, layout.width + 1)
    unused = [repr(name) for place, name in enumerate(names) if name and place not in used]
    if unused and hints.columns is None:
        contents.notes.append(f"Ignored {counted(len(unused), 'column')} ({some(unused)}); columns= chooses others.")
    for line in layout.above:
        if not is_counts(line) and looks_like_a_row(line, layout, table.delimiter):
            contents.notes.append(f"Took line {line.number} for a title; skip_lines= says where the table starts.")
    check_counts(layout, contents)


def entry_in(row: Line, layout: Listing, table: Table) -> Entry:
    if len(row.cells) > layout.width:
        raise InputError(
            f"line {row.number}: the row has {len(row.cells)} cells, but the table has {layout.width} columns. Put "
            f"quotation marks round a name or a number that holds {table.delimiter!r}."
        )
    cells = {role: row.cell(place) for role, place in layout.columns.items() if place is not None}
    if not cells["source"] or not cells["target"]:
        raise InputError(f"line {row.number}: a source and a target are needed, but the row is {row.cells!r:.80}.")
    value, least = cells.get("bandwidth", cells.get("length", "")), cells.get("minimum_backup")
    if value.lower() in MISSING or ("length" in cells and value == "#N/A"):  # the warning names a missing length
        value = ""
    least = "" if least and least.lower() in MISSING else least
    ends = name_in(cells["source"], row.number), name_in(cells["target"], row.number)
    return Entry(f"line {row.number}", *ends, value, least, cells.get("copies", "1"))


def add_listed_links(entries: list[Entry], layout: Listing, contents: Contents) -> None:
    contents.links, contents.declares_nodes = entries, False
    for name in dict.fromkeys(name for entry in entries for name in (entry.source, entry.target)):
        contents.add_node(name)
    unread = {name.lower(): place for place, name in enumerate(layout.header) if place not in layout.columns.values()}
    contents.report_unread([{name: row.cell(place) for name, place in unread.items()} for row in layout.rows])
    place = layout.columns["length"]
    if place is not None and (unit := NOT_KM.search("".join(layout.header[place:][:1]))):
        contents.length_unit = unit[1]


def check_it_lists_links(entries: list[Entry], layout: Listing, hints: Hints) -> None:
    """Any lines of two words, such as the names of towns, pass for links. But those are scattered, and form no ring."""
    if is_header(layout.header) or len(entries) < 2:
        return
    network = nx.Graph((entry.source, entry.target) for entry in entries)
    if len(network) == 2 * len(entries):
        raise InputError("it is in none of the known formats: as a list of links, no two would share a node.")
    only_words = not any(entry.value for entry in entries) and not any(map(is_numeric, network))
    is_vouched_for = hints.header is False or hints.layout or hints.columns
    if only_words and not is_vouched_for and nx.is_forest(network) and not nx.is_connected(network):
        raise InputError(
            f"it is in none of the known formats: as a list of links, it would fall into "
            f"{nx.number_connected_components(network)} pieces without a ring. Does it list only the nodes?"
        )


def looks_like_a_row(line: Line, layout: Listing, delimiter: str) -> bool:
    if delimiter == " ":  # a title's words split into cells too
        return any(map(is_numeric, line.cells[1:][-1:])) or (not layout.header and is_header(line.cells))
    return any(map(is_numeric, line.cells[1:])) or (all(line.cells) and len(line.cells) == layout.width)


def check_counts(layout: Listing, contents: Contents) -> None:
    """Counts that disagree with the list usually mean that it was cut short."""
    counts, rows = [int(cell) for line in layout.above if is_counts(line) for cell in line.cells], len(layout.rows)
    true = {rows, rows * 2, rows / 2, len(contents.labels)}  # a link may be counted or listed once for each way
    if counts and (not true.issuperset(counts) if contents.links else true.isdisjoint(counts)):
        found = counted(rows, "row") + (f" with {counted(len(contents.labels), 'node')}" if contents.links else "")
        contents.notes.append(f"It starts by counting {' and '.join(map(str, counts))}, but lists {found}.")


def unit_of_rows(layout: Listing, used: set[int | None]) -> str | None:
    """The unit in a column of units, whose place then joins the `used` ones."""
    for place, name in enumerate(layout.header):
        if words(name) in ("unit", "units") and any(map(unit_in, column(layout.rows[:TOP], place))):
            lines = {row.cell(place): row.number for row in reversed(layout.rows) if row.cell(place)}
            named = {unit_in(cell) or cell: number for cell, number in lines.items()}
            if len(named) > 1:
                raise InputError(
                    f"line {sorted(named.values())[1]}: the rows have different units, {some(sorted(named))}. "
                    "Write each beside its size, as in 10 Gb/s, and remove the column."
                )
            used.add(place)
            return next(iter(named))
    return None


def unit_of_sizes(layout: Listing, table: Table) -> str | None:
    place = layout.columns["bandwidth"] or 0
    # In a line as wide as the table, the other cells speak of other columns.
    is_split = table.delimiter == " "
    titles = [line.cells if is_split or len(line.cells) <= 2 else [line.cell(place)] for line in layout.above]
    return unit_above([layout.header[place:][:1], *titles], table)


def unit_above(headings: list[list[str]], table: Table) -> str | None:
    """The first unit that these lines of cells name, or the comments that open the table."""
    opening = [line.cells for line in table.comments[:TOP] if line.number <= table.lines[:3][-1].number]
    texts = ([" ".join(cells)] if table.delimiter == " " else cells[:TOP] for cells in headings + opening)
    return next((unit for cells in texts for cell in cells if (unit := any_unit_in(cell))), None)


def read_matrix(matrix: Matrix, table: Table, hints: Hints, contents: Contents) -> None:
    contents.lists_both_ways = contents.directed = True
    contents.anonymous = not matrix.top and not matrix.labelled
    down, across = node_ids(matrix, contents)
    entries, width = [], matrix.labelled + len(across)
    for source, (number, cells, with_empty) in zip(down, matrix.rows):
        if not len(cells) <= width <= with_empty:
            raise InputError(f"line {number}: the row has {len(cells)} cells, but the matrix needs {width}.")
        for place, (target, cell) in enumerate(zip(across, cells[matrix.labelled :]), 1 + matrix.labelled):
            if not NOTHING.fullmatch(cell) and (hints.known or cell.lower() not in NO_LINK):
                entries.append(Entry(f"line {number}, column {place}", source, target, cell))
    entries = with_points(entries, table.delimiter, hints.decimal)
    if hints.known:
        start = table.lines.index(matrix.rows[0]) - bool(matrix.top)
        contents.demands = entries
        contents.unit = unit_above([*(line.cells for line in table.lines[:start]), table.lines[start].cells[:1]], table)
        return
    if unpaired := set(across) ^ set(down):
        raise InputError(f"the matrix needs both a row and a column for {some(map(repr, sorted(unpaired)))}.")
    if table.delimiter == " " and not (matrix.labelled or hints.header or all(map(is_numeric, across))):
        contents.notes.append(f"Took {' '.join(across)!r:.60} for the nodes' names; header=False makes it a title.")
    add_adjacent_links(entries, contents)


def node_ids(matrix: Matrix, contents: Contents) -> tuple[list[str], list[str]]:
    """Add the nodes, and return the ids of the rows and of the columns. A traffic matrix need not be square."""
    numbers = [str(number) for number in range(1, len(matrix.rows) + 1)]
    top = [name_in(cell, matrix.top.number) for cell in matrix.top.cells] if matrix.top else []
    down = [name_in(row.cells[0], row.number) for row in matrix.rows] if matrix.labelled else top or numbers
    spelling = {name.casefold(): name for name in down}  # a header may be in capitals
    across = [name if name in down else spelling.get(name.casefold(), name) for name in top or down]
    twice = repeated(across) or repeated(down)
    if twice and across != down:
        raise InputError(f"the matrix has two rows or columns named {twice[0]!r}.")
    for key, name in dict(zip(numbers if twice else across + down, across + down)).items():
        contents.add_node(key, name)
    return (numbers, numbers) if twice else (down, across)


def add_adjacent_links(entries: list[Entry], contents: Contents) -> None:
    written = {(source, target): value for _, source, target, value, *_ in entries}
    values = {(source, target): kilometres(where, value) for where, source, target, value, *_ in entries}
    cells = [
        f"{where} ({u} to {v}) is {value} but the opposite cell is {written.get((v, u), 0)}"
        for where, u, v, value, *_ in entries
        if (opposite := values.get((v, u), 0)) != values[u, v] and (not opposite or u < v)
    ]
    if cells:
        contents.notes.append(f"The matrix is asymmetric: {some(cells)}. A cell on either side makes a link.")
    only_ones = all(as_integer(entry.value) == 1 for entry in entries)  # they mark links, and are not lengths
    contents.links = [entry._replace(value="") for entry in entries] if only_ones else entries


def name_in(cell: str, line: int) -> str:
    """The node that a cell names."""
    if not cell:
        raise InputError(f"line {line}: the row has no name.")
    if ERROR.fullmatch(cell) or DATE.fullmatch(cell):
        kind = "error" if ERROR.fullmatch(cell) else "date"
        raise InputError(f"line {line}: {cell!r} is a spreadsheet's {kind}, where a node's name should be.")
    return clean(unguarded(cell)) if cell.startswith("'") else cell


def with_points(entries: list[Entry], delimiter: str, decimal: str | None) -> list[Entry]:
    """The entries with their numbers as Python writes them: a decimal point, and no marks between thousands."""
    marked = {
        cell: entry.where
        for entry in reversed(entries)
        for cell in entry[3:]
        if cell and not cell.isdecimal() and not isinstance(cell, Exact) and is_numeric(cell)
    }
    decimal = decimal or decimal_mark(marked, delimiter)
    other = "," if decimal == "." else "."
    grouped = re.compile(rf"[1-9]\d{{0,2}}([{other} '’]\d{{3}})+([{decimal}]\d*)?{SUFFIX}")
    plain: dict[Any, str] = {}
    for cell, where in marked.items():
        digits = re.sub(f"[{other} '’]", "", cell) if grouped.fullmatch(cell) else cell
        if other in digits:
            raise InputError(f"{where}: {cell!r:.60} is not a number with decimal={decimal!r}, as the others are.")
        if (number := digits.replace(",", ".")) != cell:
            plain[cell] = number

    def mended(cell: Any) -> Any:
        return cell if isinstance(cell, Exact) else plain.get(cell, cell)

    return [Entry._make((*entry[:3], *map(mended, entry[3:]))) for entry in entries] if plain else entries


def decimal_mark(cells: dict[str, str], delimiter: str) -> str:
    """The mark that the numbers show beyond doubt, or else the usual one for the delimiter. A workbook has none."""
    doubtful = []
    for cell in reversed(cells):
        marks = re.findall("[.,]", cell)
        if EITHER.fullmatch(cell):
            doubtful.append(cell)
        elif re.fullmatch(r"\d{1,3}([.,])\d{3}(\1\d{3})+" + SUFFIX, cell):
            return "," if marks[0] == "." else "."
        elif marks:
            return marks[-1]
    usual = "," if delimiter == ";" else "."
    for cell in doubtful:
        if usual not in cell or not delimiter:
            raise Doubt(f"{cells[cell]}: the mark in {cell!r} may set off decimals or thousands.", "decimal", ".", ",")
    return usual
