"""What every parser is told about a file (Hints), and what it reports back (Contents)."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from .. import inputs
from ..errors import InputError

MISSING = {"", "-", "na", "n/a", "nan", "null", "none"}  # for a number; a node may well be called NA
WHOLE = re.compile(r"-?(0|[1-9][0-9]{0,17})(\.0+|\.[0-9]+e\+0[0-9])?")  # 7, 7.0 and numpy's 7.000e+00; not 007
LENGTHS = ["length", "length_km", "lenght", "dist", "distance", "km", "weight"]  # early Flex Net Sim has "lenght"
CAPACITY = re.compile(r"capacity|slots|wavelengths|channels|lambdas|fib(re|er)s|bandwidth|\bbw|speed|(bit|line).?rate")
RISK = re.compile(r"(?<![a-z])(srl?g|duct|conduit|risk)")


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


class Entry(NamedTuple):
    """A link with its length, or a demand with its size, as the file writes it."""

    where: str
    source: str
    target: str
    value: str = ""
    minimum_backup: str | None = None
    copies: str = "1"


@dataclass
class Contents:
    """A file's nodes, links and demands. Entries refer to nodes by the file's own ids."""

    notes: list[str]  # what was merged, dropped or assumed, for the one warning
    link_notes: list[str] = field(default_factory=list)  # those that a reader of demands need not see
    demand_notes: list[str] = field(default_factory=list)  # and the reverse
    labels: dict[str, str] = field(default_factory=dict)
    positions: dict[str, tuple[float, float]] = field(default_factory=dict)
    misplaced: list[str] = field(default_factory=list)  # nodes whose coordinates are no numbers
    links: list[Entry] = field(default_factory=list)
    demands: list[Entry] = field(default_factory=list)
    declares_nodes: bool = True  # a list of links does not
    anonymous: bool = False  # the nodes have an order but no names
    lists_both_ways: bool = False  # by its nature, as a matrix does, so that needs no mention
    directed: bool | None = None  # whether a link's record is one way; None if the file does not say
    unit: str | None = None  # of the demands, if the file names one
    length_unit: str | None = None  # of the links, if a header names one that is not km

    def add_node(self, key: Any, label: Any = None, position: Sequence[Any] = (None, None)) -> None:
        if key in (None, ""):
            raise InputError(f"node number {len(self.labels) + 1} has no id.")
        key = clean(key)
        if key in self.labels:
            raise InputError(f"two nodes have the id {key!r}.")
        if len(self.labels) == inputs.MAX_NODES:
            raise InputError(f"it has more nodes than the limit, {inputs.MAX_NODES:,}.")
        self.labels[key] = clean(label) or key
        if not any(clean(value).lower() in MISSING for value in position):
            try:
                x, y = (to_float(value, "the coordinate") for value in position)
                self.positions[key] = (x, y)
            except InputError:  # a position only serves the maps
                self.misplaced.append(key)

    def choose_length(self, links: Sequence[Mapping[str, Any]]) -> str:
        """The one attribute that is the length in the whole file, given the attributes of each link."""
        self.report_unread(links)
        used = [name for name in LENGTHS if any(name in link for link in links)]
        if rivals := [repr(name) for name in used[1:] if any(name in link and used[0] not in link for link in links)]:
            self.link_notes.append(f"Took lengths from {used[0]!r} alone, though some links have only {some(rivals)}.")
        return used[0] if used else ""

    def report_unread(self, links: Sequence[Mapping[str, Any]]) -> None:
        """Name the attributes that would change an answer, though a network has no place for them."""
        for name in dict.fromkeys(name for link in links for name in link):
            values = dict.fromkeys(re.sub(r"\.0*$", "", clean(link.get(name))) or "none" for link in links)
            if CAPACITY.search(name) and len(values) > 1:
                self.link_notes.append(
                    f"Its links differ in {name!r} ({some(values):.80}), but all get the same wavelengths and capacity."
                )
            elif RISK.search(name):
                self.link_notes.append(f"Ignored {name!r}; pp.design takes links that fail together as risks=.")

    def names(self, given: Sequence[Hashable] | None) -> dict[str, Any]:
        """A distinct name for each id: the one given, or else its label, with the id added if labels repeat."""
        if given is not None:
            if len(given) != len(self.labels):
                raise InputError(f"it has {len(self.labels)} nodes, but nodes= lists {len(given)}.")
            return dict(zip(self.labels, given))
        names = dict(self.labels)
        if shared := repeated(names.values()):
            self.notes.append(f"Kept nodes that share a label apart by adding their ids: {some(map(repr, shared))}.")
        while clashes := set(repeated(names.values())):
            names = {key: f"{name} ({key})" if name in clashes else name for key, name in names.items()}
        return names


def clean(value: Any) -> str:
    """`value` as text, free of what cannot be seen: outer spaces, zero-width marks, two spellings of an accent."""
    text = "" if value is None else str(value)
    if not text.isascii():
        text = unicodedata.normalize("NFC", re.sub("[\u200b\u2060\ufeff]", "", text))
    return " ".join(text.split())


def as_integer(name: str) -> int | None:
    """The whole number that a node's name spells, if it spells one."""
    if not (match := WHOLE.fullmatch(name)):
        return None
    if not match[2]:
        return int(name)
    return int(float(name)) if float(name).is_integer() else None


def to_float(value: Any, what: str) -> float:
    try:
        if math.isfinite(number := float(clean(value))):
            return number
    except ValueError:
        pass
    raise InputError(f"{what} {value!r:.60} is not a finite number.")


def repeated(names: Iterable[str]) -> list[str]:
    return [name for name, count in Counter(names).items() if count > 1]


def some(items: Iterable[str], most: int = 4) -> str:
    """The first few items and a count of the rest, to keep a message short."""
    items = list(items)
    return ", ".join(items[:most]) + (f" and {len(items) - most:,} more" if len(items) > most else "")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
