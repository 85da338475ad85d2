"""From CSV or plain text to its cells: which mark separates them, and where each ends."""

import csv
import re
from collections.abc import Iterator

from ... import inputs
from ...errors import InputError
from .._parsing import lengths, rates
from .._parsing.contents import Contents
from .._parsing.hints import Hints
from .cells import COMMENT, TOP, Line, Table, tidy
from .headers import is_header, is_numeric, words

# Between spaces: a quoted name, the attributes that networkx.write_edgelist adds, a comment, or a word.
TOKEN = re.compile(r""""((?:[^"]|"")*)"(?!\S)|'([^']*)'(?!\S)|(\{.*)|(?<=\s)#\s.*|(\S+(?: [(\[][^\s\d]+[)\]])?)""")
UNIT = re.compile(rf"{lengths.UNIT}|{rates.BIT_RATE}", re.IGNORECASE)
UNIT_AFTER_NUMBER = re.compile(rf"(?<=\d) ?({UNIT.pattern})(?![^\s,;|])", re.IGNORECASE)
TABS_AND_SPACES = re.compile(r"(^|\t)[\d.]+ +(?!\d{3}\b)[\d.]+(\s|$)")
DECIMAL_COMMAS = re.compile(r"[^\s,]+\s+[^\s,]+(\s+\d+(,\d+)?)+")
TWO_NAMES = re.compile(r"(\S*[^\s,]\s+){2}[\d.]+")  # and a number; Rocketfuel writes San+Jose,+CA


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
