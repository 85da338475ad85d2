"""What a parser reports of a file: its nodes, links and demands, as they are written."""

import re
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ... import inputs
from ...errors import InputError
from .values import MISSING, clean, repeated, to_float
from .wording import some

LENGTHS = ["length", "length_km", "lenght", "dist", "distance", "km", "weight"]  # early Flex Net Sim has "lenght"
CAPACITY = re.compile(r"capacity|slots|wavelengths|channels|lambdas|fib(re|er)s|bandwidth|\bbw|speed|(bit|line).?rate")
RISK = re.compile(r"(?<![a-z])(srl?g|duct|conduit|risk)")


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
