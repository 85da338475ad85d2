"""A sweep's table: a row for each run, and names for its classes and mixes."""

import re
from collections.abc import Collection, Iterable, Mapping
from typing import Any

import pandas as pd

from ... import inputs
from ...core.traffic import MIX
from ...errors import InputError

Row = dict[str, float]
ClassNames = Mapping[int, str]


def as_row(numbers: dict[str, Any]) -> Row:
    """The numbers of a `Simulation`, with a column for each class."""
    row: Row = {}
    for name, value in numbers.items():
        if isinstance(value, dict):
            row |= {name.replace("by_class", f"oc{size}"): number for size, number in value.items()}
        else:
            row[name] = value
    return row


def checked_names(class_names: Any, sizes: Collection[int]) -> dict[int, str]:
    if class_names is None:
        return {}
    if not isinstance(class_names, Mapping):
        raise InputError(f"class_names must map bandwidths to names, such as {{192: '10G'}}, not {class_names!r}.")
    names = {inputs.whole_number("A bandwidth in class_names", size): name for size, name in class_names.items()}
    for size, name in names.items():
        if not isinstance(name, str) or not name.strip():
            raise InputError(f"class_names[{size}] must be a name, such as '10G', not {name!r}.")
        unnamed = [style.format(other) for other in sizes if other not in names for style in ("oc{}", "OC-{}")]
        if [*names.values(), *unnamed].count(name) > 1:
            raise InputError(f"class_names would give two classes the name {name!r}.")
    if names and names.keys().isdisjoint(sizes):
        raise InputError(f"class_names names the bandwidths {list(names)}, but the mixes have {sorted(sizes)}.")
    return names


def mix_label(sizes: Collection[int], weights: Iterable[float], names: ClassNames) -> str:
    """The paper's r3:r12:r24 for its three classes; the classes are spelt out otherwise.

    >>> mix_label([3, 12, 24], [3, 3, 4], {}), mix_label([48, 192], [1, 2], {192: "10G"})
    ('3:3:4', 'OC-48: 1, 10G: 2')
    """
    if tuple(sizes) == tuple(MIX) and names.keys().isdisjoint(sizes):
        return ":".join(f"{weight:.15g}" for weight in weights)
    return ", ".join(f"{names.get(size, f'OC-{size}')}: {weight:.15g}" for size, weight in zip(sizes, weights))


def sweep_table(runs: Iterable[tuple[Mapping[str, Any], float, Row]], names: ClassNames) -> pd.DataFrame:
    """A row for each run, given as the fields of its traffic, its ratio and its result."""

    def label(traffic: Mapping[str, Any], ratio: float) -> dict[str, Any]:
        mix = mix_label(traffic["sizes"], traffic["weights"], names)
        return {"mix": mix, "load": traffic["load"], "ratio": float(ratio), "seed": traffic["seed"]}

    def named(column: str) -> str:
        return re.sub(r"(?<=_)oc(\d+)$", lambda found: names.get(int(found[1]), found[0]), column)

    table = pd.DataFrame([label(traffic, ratio) | row for traffic, ratio, row in runs]).rename(columns=named)
    if names:  # `summarize` needs the sizes, which the columns no longer show
        table.attrs["class_sizes"] = {name: size for size, name in names.items()}
    return table
