"""A checkpoint folder as a table, whatever releases, networks and options filled it."""

import functools
import math
import os
from fractions import Fraction
from pathlib import Path
from typing import Any

import pandas as pd

from ... import inputs
from ..._support.docstrings import sharing
from ...errors import InputError, warn
from ..descriptions import DESCRIPTIONS
from ..rules import Rules
from .run_files import Saved, checked_path, file_names, read_all
from .table import ClassNames, checked_names, sweep_table
from .versions import CORRECTIONS, digest

AXES = ("load", "sizes", "weights", "minimums", "seed")


@inputs.strict_keywords
@sharing(DESCRIPTIONS)
def load_runs(
    folder: str | os.PathLike[str], *, class_names: ClassNames | None = None, outdated: bool = False
) -> pd.DataFrame:
    """Read the runs in a checkpoint folder of any release, without the network or the call that made them.

    Parameters
    ----------
    folder : str or path
        What was given to `sweep` as its `checkpoint`.
    $class_names
    outdated : bool, default False
        Whether to include runs that a later correction is known to have made wrong.

    Returns
    -------
    pandas.DataFrame
        The table of a `sweep`. Further columns show each option that is not at its default, and the ``network`` or the
        ``engine`` where they tell runs apart; `summarize` refuses to pool runs that differ in these. The first release
        did not store the ratio: its runs get the roundest one that gives their minimum backups, or NaN if none does,
        and ``ratio_inferred`` is True.

    Raises
    ------
    InputError
        If the folder cannot be read, or holds no run. A damaged file among others is named in a warning.

    Examples
    --------
    >>> import tempfile
    >>> import partial_protection as pp
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     runs = pp.sweep(pp.paper.ten_node(), seeds=2, requests=1000, checkpoint=folder)
    ...     load_runs(folder).equals(runs)
    True
    """
    path = checked_path("folder", folder)
    inputs.flag("outdated", outdated)
    try:
        saved, faults = read_all(path / name for name in file_names(path))
    except OSError as error:
        raise InputError(f"Cannot read the folder {str(path)!r}: {error.strerror}.") from None
    unusable = f" These files cannot be used: {', '.join(faults)}." if faults else ""
    if not saved:
        raise InputError(f"The folder {str(path)!r} holds no saved run.{unusable}")
    names = checked_names(class_names, {size for one in saved for size in one.run["traffic"]["sizes"]})
    if faults:
        warn(f"Only {len(saved)} runs were read from {path}.{unusable}")

    wrong = _made_wrong(saved, outdated)
    runs = _distinct([one for one in saved if outdated or one.file not in wrong])
    engines_differ = len({one.key for one in runs}) < len(runs) or bool(outdated and wrong)
    settings, apart = _settings(runs, engines_differ)
    table = sweep_table(((one.run["traffic"], _ratio(one), one.row) for one in runs), names)
    for name, values in settings.items():
        table[name] = values
    if any(inferred := ["ratio" not in one.notes for one in runs]):
        table["ratio_inferred"] = inferred
    order = [*apart, "mix", "load", "ratio", "seed"]
    table = table.sort_values(order, ascending=[name != "ratio" for name in order], ignore_index=True)
    table.attrs["apart"] = apart
    return table


def _made_wrong(saved: list[Saved], included: bool) -> set[Path]:
    """The files that a correction affects. Only a later run on the same routes can tell, so the rest get a warning."""

    def routes(one: Saved) -> str:
        return digest([one.run["network"], one.run["rules"]])

    wrong = set()
    for version, fix in CORRECTIONS.items():
        later = [one for one in saved if one.engine["results"] >= version]
        affected = {routes(one): version in one.notes["corrections"] for one in later}
        earlier = [one for one in saved if one.engine["results"] < version]
        known = {one.file for one in earlier if affected.get(routes(one))}
        doubtful = sum(routes(one) not in affected and fix.may_affect(one.row) for one in earlier)
        if known and not included:
            warn(f"{len(known)} outdated runs are left out: {fix.reason}. outdated=True includes them.")
        if doubtful:
            warn(f"{doubtful} runs may be outdated: {fix.reason}. Repeat their sweep, which recomputes any that are.")
        wrong |= known
    return wrong


def _distinct(saved: list[Saved]) -> list[Saved]:
    """Each run once, however many engines gave it the same result: a copy would pass for another sample."""
    oldest_first = sorted(saved, key=lambda one: one.engine["results"])
    return list({(one.key, *one.result.values()): one for one in oldest_first}.values())


def _ratio(saved: Saved) -> float:
    traffic = saved.run["traffic"]
    return saved.notes.get("ratio", roundest_ratio(tuple(traffic["sizes"]), tuple(traffic["minimums"])))


@functools.lru_cache
def roundest_ratio(sizes: tuple[int, ...], minimums: tuple[int, ...]) -> float:
    """The roundest of the ratios that give these minimums, all of which give the same run. NaN if there is none.

    >>> roundest_ratio((3, 12, 24), (2, 8, 15)), roundest_ratio((3, 12, 24), (3, 12, 6))
    (0.6, nan)
    """
    most = min(map(Fraction, minimums, sizes))
    for steps in 1, 2, 4, 10, 20, *(10**digits for digits in range(2, 13)):
        ratio = math.floor(most * steps) / steps
        if _minimums(sizes, ratio) == minimums:
            return ratio
    return math.nan


@functools.lru_cache
def _minimums(sizes: tuple[int, ...], ratio: float) -> tuple[int, ...]:
    return tuple(inputs.minimum_backup(size, ratio) for size in sizes)


def _settings(runs: list[Saved], with_engine: bool) -> tuple[dict[str, list[Any]], list[str]]:
    """A column for each setting that differs between the runs or from its default, and the names of the former."""
    options = [_options(one, with_engine) for one in runs]
    defaults = vars(Rules()) | {"warmup": 0, "disjoint": "link"}
    shown, apart = {}, []
    for name in dict.fromkeys(name for one in options for name in one):
        values = [one.get(name, defaults.get(name)) for one in options]
        column = "unprotectable_option" if name == "unprotectable" else name  # a result has that name
        if len(set(values)) > 1:
            apart.append(column)
        if column in apart or (values[0] != defaults.get(name) and name != "network"):
            shown[column] = values
    return shown, apart


def _options(saved: Saved, with_engine: bool) -> dict[str, Any]:
    """A run's settings under the names of their keywords. What is too large for a cell is known by a hash."""
    network, traffic = dict(saved.run["network"]), dict(saved.run["traffic"])
    groups = network.pop("risks", [])
    options = {"network": f"{network['nodes']} nodes, {network['links']} links, {digest(network)[:8]}"}
    if ducts := [links for kind, links in groups if kind == "risk"]:
        options["risks"] = digest(ducts)[:8]
    if len(ducts) < len(groups):
        options["disjoint"] = "node"
    if matrix := traffic.pop("matrix", None):
        options["traffic"] = matrix[:8]
    if own := _own_minimums(saved):
        options["minimum_backup"] = str(own)
    if with_engine:
        options["engine"] = ", ".join(f"{name} {value}" for name, value in saved.run["engine"].items())
    return options | {name: value for name, value in (saved.run["rules"] | traffic).items() if name not in AXES}


def _own_minimums(saved: Saved) -> dict[int, int]:
    """The guarantees that the ratio does not explain."""
    ratio, sizes = _ratio(saved), tuple(saved.run["traffic"]["sizes"])
    by_ratio = [None] * len(sizes) if math.isnan(ratio) else _minimums(sizes, ratio)
    classes = zip(sizes, saved.run["traffic"]["minimums"], by_ratio)
    return {size: least for size, least, usual in classes if least != usual}
