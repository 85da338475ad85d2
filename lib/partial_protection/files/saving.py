"""A design as a JSON file, and back.

Every field of Design is saved under its own name. A field added later needs a default, which older files then get.
A file carries the lowest version that holds its design, so an older release opens all that it can understand, and
refuses the rest. A field that changes what a design means therefore needs a new VERSION, and an entry in SINCE.
"""

import dataclasses
import json
import os
from typing import Any, get_type_hints

from .. import inputs
from .._support.atomic import write_durably
from ..errors import InputError
from ..graph import Cable, path_fault
from ..static import Design
from ..static._arguments import checked_requirements
from ..static.checker import count, violations
from ._formats.typed_json import levels_of, packed, unpacked, with_levels
from ._parsing.encodings import decode
from ._parsing.opening import as_path, parsing, read_bytes, reading

FORMAT = "partial-protection design"
VERSION = 2
SINCE = {"unprotectable": 2, "disjoint": 2, "risks": 2, "constrained": 2}  # each is left out at its default
CABLES_SINCE = 2
INDEX = "table_index"  # its names and dtypes. They change no meaning, so an older release may ignore them
MAX_DESIGN_BYTES = 500_000_000  # room for the largest number of requests


@inputs.strict_keywords
def save_design(design: Design, path: str | os.PathLike[str]) -> None:
    """Write a whole design, with its network and routes, to a JSON file.

    Parameters
    ----------
    design : Design
        What `design` returned. Its constraints, which are code, are not saved.
    path : str or path
        The file. A missing folder is made. If saving fails, a file already there is left as it was.

    Raises
    ------
    InputError
        If the design is unsound, a node or attribute has a type that cannot be saved, or the file cannot be written.

    Examples
    --------
    >>> import tempfile
    >>> from partial_protection import paper, static
    >>> d = static.design(paper.ten_node(), paper.demands(1).head(3), wavelengths=1, ratio=0.5)
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     save_design(d, f"{folder}/design.json")
    ...     load_design(f"{folder}/design.json").table.equals(d.table)
    True
    """
    if not isinstance(design, Design):
        raise InputError(f"design must be what pp.design returns, not a {type(design).__name__}.")
    file = as_path(path)
    _verify(design)  # or the file would not open again
    values = {
        field.name: getattr(design, field.name)
        for field in dataclasses.fields(design)
        if field.name not in SINCE or getattr(design, field.name) != _default(field)
    }
    if levels := levels_of(design.table.index):
        values[INDEX] = levels
    versions = [SINCE.get(name, 1) for name in values]
    versions += [CABLES_SINCE for node in design.network if isinstance(node, Cable)]
    document = {"format": FORMAT, "version": max(versions)} | {name: packed(value) for name, value in values.items()}
    lines = (f" {json.dumps(name)}: {json.dumps(value)}" for name, value in document.items())
    try:  # resolved, to write through a link rather than replace it
        write_durably(file.resolve(), "{\n" + ",\n".join(lines) + "\n}\n")
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: it cannot be written: {getattr(error, 'strerror', None) or error}.") from None


@inputs.strict_keywords
def load_design(path: str | os.PathLike[str]) -> Design:
    """Read a design that `save_design` wrote, in this release or an earlier one.

    Parameters
    ----------
    path : str or path
        The file.

    Returns
    -------
    Design
        The design. Its table is checked and recounted; its status and bounds are taken on trust.

    Raises
    ------
    InputError
        If the file is missing, damaged, from a later release, or holds an unsound design.

    Examples
    --------
    >>> import tempfile, partial_protection as pp
    >>> d = pp.design(pp.paper.ten_node(), pp.paper.demands(1).head(3), wavelengths=1, ratio=0.5)
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     pp.save_design(d, f"{folder}/design.json")
    ...     load_design(f"{folder}/design.json").status
    'optimal'
    """
    with reading(path) as notes, parsing("as a saved design"):
        document = json.loads(_text(read_bytes(path, MAX_DESIGN_BYTES)))
        if not isinstance(document, dict) or document.pop("format", None) != FORMAT:
            raise InputError("it is not a design that pp.save_design wrote.")
        version = inputs.whole_number("its version", document.pop("version", None))
        if version > VERSION:
            raise InputError(f"it has format version {version}, but this release reads up to {VERSION}. Upgrade.")
        values: dict[str, Any] = {}
        whole = _fields_of_type(int)
        for field in dataclasses.fields(Design):
            if field.name in document:
                value = unpacked(document.pop(field.name))
                values[field.name] = inputs.whole_number(field.name, value, least=0) if field.name in whole else value
            elif _default(field) is dataclasses.MISSING:
                raise InputError(f"it is damaged: {field.name!r} is missing.")
        if INDEX in document:
            values["table"] = with_levels(values["table"], unpacked(document.pop(INDEX)))
        if document:
            notes.append(f"Ignored {list(document)}, which this release does not know.")
        design = Design(**values)
        _verify(design)
    return design


def _text(data: bytes) -> str:
    try:
        return decode(data, None, [])
    except InputError:  # its advice is a keyword that only the readers have
        raise InputError("it is not a design that pp.save_design wrote, or is no longer UTF-8 text.") from None


def _default(field: dataclasses.Field[Any]) -> Any:
    return field.default if field.default_factory is dataclasses.MISSING else field.default_factory()


def _fields_of_type(kind: type) -> list[str]:
    """A dataclass's own `field.type` is only text wherever annotations are postponed."""
    return [name for name, hint in get_type_hints(Design).items() if hint is kind]


def _verify(design: Design) -> None:
    for name in _fields_of_type(float):
        inputs.positive_number(name, getattr(design, name), or_zero=True)
    for name in _fields_of_type(bool):
        inputs.flag(name, getattr(design, name))
    for name in ("status", "protection_status"):
        inputs.one_of(name, getattr(design, name), ("optimal", "feasible"))
    settings = (design.wavelengths, design.ratio, design.capacity)
    options = {name: getattr(design, name) for name in ("protection", "unprotectable", "disjoint", "risks")}
    inputs.check_columns("table", design.table, [])
    if faults := violations(design.table, checked_requirements(design.network, *settings, **options)):
        raise InputError(f"the design is unsound. {faults[0]}")
    counted = count(design.table, design.ratio)
    for name in ("wavelength_links", "link_primary_sharing", "extra_protection"):
        if getattr(design, name) != getattr(counted, name):
            raise InputError(f"{name} is {getattr(design, name)}, but the table has {getattr(counted, name)}.")
    for pair, routes in design.routes.items():
        for route in routes:
            if path_fault(route, pair[0], pair[1], design.network):
                raise InputError(f"the route {route!r} does not join {pair!r} in the network.")
