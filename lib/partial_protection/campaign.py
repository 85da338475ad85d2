"""The setting in which notebooks 06 and 07 run the paper's campaign: its load axis, its name and its stored runs."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import networkx as nx
import pandas as pd

from . import inputs, paper, study
from .dynamic.intervals import Interval
from .errors import InputError

__all__ = ["Setting", "crossing_in_words"]

PAPERS_WAVELENGTHS = 16
NAMED_READINGS = {"the study's reading": paper.READING, "the widest search": {"b": 32}, "the library's defaults": {}}


@dataclass(frozen=True, eq=False)
class Setting:
    """What all the runs of a campaign have in common. As text, it names itself for a caption.

    Parameters
    ----------
    network : networkx.Graph
        The nodes and links.
    wavelengths : int
        The number of wavelengths on each fibre.
    reading : dict
        The simulator's options that say how Algorithm 1 is read, such as `paper.READING`.
    load_factor : float, default 1.0
        Multiplies the Erlangs that are simulated, and leaves each run where it was on the paper's axis.

    Raises
    ------
    InputError
        If `reading` is no dict, or `load_factor` is not positive.

    Examples
    --------
    >>> print(Setting(paper.arpanet(), 16, paper.READING))
    ARPANET with 16 wavelengths, under the study's reading
    """

    network: nx.Graph
    wavelengths: int
    reading: Mapping[str, Any]
    load_factor: float = 1.0

    def __post_init__(self) -> None:
        inputs.check_network(self.network)
        inputs.positive_number("load_factor", self.load_factor)
        if not isinstance(self.reading, Mapping):
            raise InputError(f"reading must be a dict of options, such as {{'b': 32}}, not {self.reading!r}.")

    def __str__(self) -> str:
        name = "ARPANET" if self._on_arpanet else f"a network of {len(self.network)} nodes"
        scaled = f", with the load scaled by {self.load_factor:g} (fitted or chosen)" if self.load_factor != 1 else ""
        return f"{name} with {self.wavelengths} wavelengths, under {self._reading_name}{scaled}"

    @cached_property
    def _on_arpanet(self) -> bool:
        return Counter(map(frozenset, self.network.edges())) == Counter(map(frozenset, paper.arpanet().edges))

    @property
    def _reading_name(self) -> str:
        options = ", ".join(f"{key}={getattr(value, '__name__', value)}" for key, value in self.reading.items())
        return next((name for name, known in NAMED_READINGS.items() if known == self.reading), f"the options {options}")

    @property
    def in_the_paper(self) -> bool:
        """Whether the paper's values are for this network and this number of wavelengths."""
        return self._on_arpanet and self.wavelengths == PAPERS_WAVELENGTHS

    @property
    def is_the_studys(self) -> bool:
        """Whether this is the paper's network under the study's reading, with no load factor."""
        return self.in_the_paper and self.reading == paper.READING and self.load_factor == 1

    @cached_property
    def axis_factor(self) -> float:
        """The paper's link load for each Erlang simulated: the network's N h / E, over the load factor."""
        return (paper.AXIS_FACTOR if self._on_arpanet else 1 / paper.erlangs(1, self.network)) / self.load_factor

    @property
    def caption(self) -> str:
        """Two sentences for a caption: the setting, and how the load is read."""
        return f"{self}. The link load is {self.axis_factor:.3g} times the Erlangs offered to the whole network."

    def labelled(self, runs: pd.DataFrame) -> pd.DataFrame:
        """Place runs on the paper's axis.

        Parameters
        ----------
        runs : pandas.DataFrame
            A sweep in this setting, whose loads include the load factor.

        Returns
        -------
        pandas.DataFrame
            The runs with two more columns: link_load, and reading, which is "study" or else this setting as text.
        """
        name = "study" if self.is_the_studys else str(self)
        return runs.assign(link_load=(self.axis_factor * runs.load).round(1), reading=name)

    def stored_runs(
        self,
        erlangs: Iterable[float],
        ratios: Iterable[float],
        mix: Mapping[int, float],
        seeds: int | Iterable[int],
        requests: int,
    ) -> pd.DataFrame:
        """Runs that notebook 06 has stored in this setting. Nothing is simulated.

        Parameters
        ----------
        erlangs : iterable of float
            The Erlangs offered to the whole network, before the load factor.
        ratios : iterable of float
            The protection ratios.
        mix : dict
            The weight of each bandwidth, such as ``paper.MIXES["3:3:4"]``.
        seeds : int or iterable of int
            The seeds, or a number n for the seeds 1 to n.
        requests : int
            The number of requests in each run.

        Returns
        -------
        pandas.DataFrame
            A row for each load, ratio and seed, as `labelled` gives them.

        Raises
        ------
        InputError
            If any of these runs is not stored. It names what is missing.
        """
        made_with = {name: getattr(self, name) for name in ("network", "wavelengths", "reading", "load_factor")}
        try:
            stored = study.read_numbers("campaign", made_with=made_with | {"requests": requests}, stored=True)
        except InputError as error:
            raise InputError(f"{error} To simulate instead, set use_stored_runs to False.") from None
        stored = stored[stored.mix.map(paper.MIXES) == dict(mix)].astype({"load": float, "ratio": float})
        if stored.empty:
            raise _not_stored(f"the mix {mix}")
        wanted: dict[str, list[Any]] = {
            "load": [float(f"{self.load_factor * load:.10g}") for load in erlangs],  # the file keeps ten digits
            "ratio": list(map(float, ratios)),
            "seed": list(seeds if isinstance(seeds, Iterable) else range(1, seeds + 1)),
        }
        for name, values in wanted.items():
            if not values or len(set(values)) < len(values):
                raise InputError(f"Give at least one {name}, and each only once, not {values}.")
            if missing := [value for value in values if value not in set(stored[name])]:
                there = ", ".join(f"{value:g}" for value in stored[name].unique())
                raise _not_stored(f"{name} {missing[0]:g} with the mix {stored.mix.iloc[0]}, only for {there}")
        rows = pd.MultiIndex.from_product(list(wanted.values()), names=list(wanted)).to_frame(index=False)
        runs = rows.merge(stored)[stored.columns]
        # Back to whole connections, so that ten stored digits give the same figure as the simulation's sixteen.
        accepted = runs.requests - runs.blocked
        return runs.assign(fully_protected=(runs.fully_protected * accepted).round() / accepted)


def _not_stored(what: str) -> InputError:
    return InputError(f"No runs are stored for {what}. To simulate instead, set use_stored_runs to False.")


def crossing_in_words(found: Interval, runs: pd.DataFrame, target: float) -> str:
    """Say where blocking reaches a target, or on which side of the simulated loads it does.

    Parameters
    ----------
    found : Interval
        What `dynamic.intervals.crossing` gave for these runs on the axis link_load.
    runs : pandas.DataFrame
        The runs of one mix and one ratio, with the column link_load.
    target : float
        The blocking probability.

    Returns
    -------
    str
        The link load with its 95% interval, or words such as "above 346".

    Examples
    --------
    >>> runs = pd.DataFrame({"link_load": [260, 346], "blocking": [0.001, 0.009]})
    >>> crossing_in_words(Interval(*[float("nan")] * 3), runs, 0.01)
    'above 346'
    """
    if pd.notna(found.mean):
        return study.plus_minus(*found)
    curve = runs.groupby("link_load").blocking.mean()
    if curve.max() < target:
        return f"above {curve.index.max():.0f}"
    return f"below {curve.index.min():.0f}" if curve.min() > target else "too few requests to tell"
