"""Find the network's own node for each name in a file of demands, or say how the two could be matched."""

import functools
from collections.abc import Callable, Hashable, Sequence
from typing import Any

from ... import inputs
from ...errors import InputError
from .contents import Contents
from .hints import Doubt
from .values import as_integer, clean
from .wording import some


def node_finder(contents: Contents, sites: list[Hashable], given: Sequence[Hashable] | None) -> Callable[[str], Any]:
    """A function from the file's id of a node to the network's own node. Names match by their text."""
    by_text: dict[str, list[Hashable]] = {}
    for node in sites:
        by_text.setdefault(clean(node), []).append(node)
    if given is None and contents.anonymous and contents.demands:
        given = numbered_nodes(contents, sites)
    names = contents.names(given)

    @functools.cache
    def find(key: str) -> Any:
        if names and key not in names:
            raise InputError(f"node {key!r:.80} is not among its nodes.{inputs.suggestion(key[:80], names)}")
        name = clean(names.get(key, key))
        # A spreadsheet may have put an apostrophe in front, or written 7 as 7.0 and the reverse.
        for text in (name, name.removeprefix("'"), "'" + name, clean(as_integer(name)), name + ".0"):
            if len(matches := by_text.get(text, [])) > 1:
                raise InputError(f"node {name!r} may be any of the network's {matches}. Rename one of them.")
            if matches:
                return matches[0]
        used = {clean(names.get(end, end)) for entry in contents.demands for end in (entry.source, entry.target)}
        advice = how_to_match(used, set(by_text), has_own_order=bool(names)) if given is None else ""
        raise InputError(f"node {name!r:.80} is not in the network.{advice or inputs.suggestion(name[:80], sites)}")

    return find


def how_to_match(in_file: set[str], in_network: set[str], has_own_order: bool) -> str:
    """Advice for a file that names all the nodes in another way than the network does, or else nothing."""
    count, numbers = len(in_network), set(map(as_integer, in_file))
    from_0, from_1 = set(range(count)), set(range(1, count + 1))
    own_numbers = set(map(as_integer, in_network))
    if own_numbers == from_1 and numbers <= from_0:
        return (
            " The network's nodes count from 1, as those of a matrix without names do, but this file's seem to count "
            f"from 0. If the network is such a matrix, read it with nodes=range({count}); or else add 1 to each node "
            "in this file."
        )
    if own_numbers == from_0 and numbers <= from_1:
        return " The network's nodes count from 0, but this file's seem to count from 1. Take 1 from each node in it."
    if not in_file.isdisjoint(in_network):
        return ""
    if own_numbers == from_1 and numbers == {None}:
        return (
            f" The network's nodes are the numbers 1 to {count}. If it is a matrix without names, read it with nodes=, "
            "which lists the name of each row."
        )
    return " nodes= lists the network's nodes in the file's order." if has_own_order else ""


def numbered_nodes(contents: Contents, sites: list[Hashable]) -> list[Hashable]:
    """The nodes that the rows of a matrix without names stand for. Only numbers have an order beyond doubt."""
    if len(contents.labels) != len(sites):
        message = (
            f"the matrix has {len(contents.labels)} rows and no names, but the network has {len(sites)} nodes. "
            "If it is a matrix of some of them, list the node of each row with nodes=."
        )
        raise Doubt(message, "layout", "list", stands_alone=True)
    if any(as_integer(clean(node)) is None for node in sites):
        raise InputError(
            "the matrix does not name its nodes. Give their order with nodes=; "
            f"nodes=list(network) is {some(map(repr, sites))}."
        )
    return sorted(sites, key=lambda node: as_integer(clean(node)) or 0)
