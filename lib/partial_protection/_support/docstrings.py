"""The description of an option that several functions share, written once."""

import inspect
import re
import textwrap
from collections.abc import Callable, Mapping
from typing import TypeVar

Documented = TypeVar("Documented")

#: A numpydoc entry for each option. Its default differs between functions, so `sharing` reads it from each signature.
COMMON = {
    "network": """networkx.Graph
        The nodes and links. A link is two one-way fibres, and a cut breaks both.""",
    "ratio": """float
        The protection ratio, from 0 to 1: the share of a request's bandwidth that its backup is guaranteed, rounded up
        to whole OC-1.""",
    "wavelengths": """int
        The number of wavelengths on each fibre.""",
    "capacity": """int
        The capacity of one wavelength, in OC-1 (51.84 Mbit/s).""",
    "protection": """{"dedicated", "shared", "none"}
        Whether each backup has capacity of its own, shares it with backups whose primaries no single failure hits
        together, or is left out.""",
    "disjoint": """{"link", "node"}
        What a backup may not have in common with its primary: a link, or an inner node either.""",
    "risks": """dict
        Named sets of links that fail together, such as ``{"duct": [(1, 2), (1, 3)]}``. A primary and its backup never
        both use the same set.""",
    "unprotectable": """{"block", "carry"}
        Whether a request whose ends no two disjoint routes join is refused, or gets a primary alone.""",
    "weight": """str
        The link attribute by which routes are measured, such as ``"length"``. None counts hops.""",
}
PLACEHOLDER = re.compile(r"^( *)\$(\w+)$", re.MULTILINE)


def sharing(options: Mapping[str, str] | None = None) -> Callable[[Documented], Documented]:
    """Replace each docstring line ``$name`` by that option's entry in `options`, or else in `COMMON`.

    An entry is the option's type, and then its description on further lines.

    >>> @sharing()
    ... def carry(wavelengths=16):
    ...     '''$wavelengths'''
    >>> print(carry.__doc__)
    wavelengths : int, default 16
        The number of wavelengths on each fibre.
    """
    entries = COMMON | dict(options or {})

    def fill(function: Documented) -> Documented:
        parameters = inspect.signature(function).parameters  # type: ignore[arg-type]

        def entry(line: re.Match[str]) -> str:
            indent, name = line.groups()
            kind, _, description = entries[name].strip().partition("\n")
            if name in parameters and "default" not in kind and "optional" not in kind:
                kind += _default(parameters[name].default)
            return textwrap.indent(f"{name} : {kind}\n{textwrap.indent(textwrap.dedent(description), '    ')}", indent)

        if function.__doc__:  # python -OO drops them
            function.__doc__ = PLACEHOLDER.sub(entry, function.__doc__)
        return function

    return fill


def _default(value: object) -> str:
    if value is inspect.Parameter.empty:
        return ""
    if value is None:
        return ", optional"
    return f', default "{value}"' if isinstance(value, str) else f", default {value!r}"
