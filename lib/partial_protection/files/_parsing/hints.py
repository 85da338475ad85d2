"""The keywords that settle an ambiguous file, and the error that asks for one."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

from ... import inputs
from ...errors import InputError
from .values import clean, repeated

#: The readers' shared arguments, as their docstrings describe them.
KEYWORDS = {
    "path": """str or path
        A file, or a network of TopoHub, such as ``"topohub:sndlib/polska"``.""",
    "encoding": """str
        The code page of a text that is not Unicode, such as ``"cp1251"``.""",
    "sheet": """str
        The sheet to read, if a workbook has several tables.""",
    "layer": """str
        The layer of a Net2Plan file. Without it, the physical one is read.""",
    "delimiter": """str
        What separates cells: a comma, a semicolon, a tab, a space or a vertical bar.""",
    "decimal": """{".", ","}
        The decimal mark, if no number shows it beyond doubt.""",
    "skip_lines": """int
        The number of lines above the table and its header.""",
    "layout": """{"list", "matrix"}
        What a square table is.""",
    "header": """bool
        Whether a table's first row holds names, not data.""",
}


class Doubt(InputError):
    """A file that can be read in several ways. Each choice is a keyword's value, and is tried before it is advised."""

    def __init__(self, message: str, keyword: str, *choices: Any, stands_alone: bool = False) -> None:
        super().__init__(message)
        self.keyword, self.choices = keyword, choices
        self.stands_alone = stands_alone  # whether the message says what to do even if no choice works


@dataclass(frozen=True)
class Hints:
    """The keywords that settle an ambiguous file. None means: work it out from the content."""

    encoding: str | None
    sheet: str | None
    layer: str | None
    delimiter: str | None
    decimal: str | None
    skip_lines: int | None
    layout: str | None
    header: bool | None
    columns: Sequence[str | int | None] | None
    nodes: Sequence[Hashable] | None
    known: frozenset[str] = frozenset()  # the names of the network's nodes, when the file is read for its demands

    def __post_init__(self) -> None:
        for name, choices in {"delimiter": [*",;|\t "], "decimal": [*".,"], "layout": ["list", "matrix"]}.items():
            if getattr(self, name) is not None:
                inputs.one_of(name, getattr(self, name), choices)
        for name in ("encoding", "sheet", "layer"):
            if not isinstance(getattr(self, name), str | None):
                raise InputError(f"{name} must be a name, not {getattr(self, name)!r}.")
        if self.skip_lines is not None:
            inputs.whole_number("skip_lines", self.skip_lines, least=0)
        if self.header is not None:
            inputs.flag("header", self.header)
        for name in ("columns", "nodes"):
            given = getattr(self, name)
            if not isinstance(given, list | tuple | range | None) or any(repeated(map(clean, given or ()))):
                raise InputError(f"{name} must be a list without repeats, not {given!r:.80}.")
