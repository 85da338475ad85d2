"""From a caller's arguments to runs: all that is checked or computed once, however many runs there are."""

import dataclasses
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd

from ..errors import InputError, warn
from ..risks import Ducts
from ._engine.inspection import global_generator, name_of
from ._engine.records import RECORD
from ._engine.route_table import FrozenNetwork, frozen_network
from .cautions import warn_of_idle_ratios, warn_of_pairs
from .engines import rising_load, tried
from .policy import CompiledPolicy, Policy, algorithm_1
from .rules import Rules
from .runs import Run
from .traffic import checked_matrix, checked_traffic, random_source

#: The keywords of `checked_runs`.
OPTIONS = (
    *("requests", "warmup", "minimum_backup", "traffic", "policy", "disjoint", "risks"),
    *(field.name for field in dataclasses.fields(Rules)),
)
SAMPLE = 5000  # requests of each kind that a trial draws from


def checked_network(
    network: nx.Graph, rules: Rules, disjoint: str, risks: Ducts | None, own_minimums: bool
) -> FrozenNetwork:
    frozen = frozen_network(network, rules, disjoint, risks)
    if rules.protection == "none" and (own_minimums or frozen.risks.groups):
        wish = "minimum_backup" if own_minimums else "risks" if risks else f"disjoint={disjoint!r}"
        raise InputError(f"protection='none' reserves no backup, so it cannot honour {wish}.")
    return frozen


def check_policy(policy: Policy | None, rules: Rules) -> None:
    if policy is not None and not callable(policy):
        raise InputError(f"policy must be a function of (request, candidates, state), not {policy!r}.")
    if (policy.function if isinstance(policy, CompiledPolicy) else policy) not in (None, algorithm_1):
        rules.refuse("Your policy takes the place of Algorithm 1", "reserve", "retry")
    if name := global_generator(policy):
        warn(
            f"{name_of(policy)} uses {name}, a global generator, so the seed does not decide its results. "
            "Draw from state.rng instead."
        )


def checked_runs(
    network: nx.Graph,
    points: Sequence[tuple[Mapping[int, float], float, float, int]],
    *,
    requests: int,
    warmup: int = 0,
    minimum_backup: Mapping[int, int] | None = None,
    traffic: pd.DataFrame | None = None,
    policy: Policy | None = None,
    disjoint: str = "link",
    risks: Ducts | None = None,
    **options: Any,
) -> list[Run]:
    """A run for each (mix, load, ratio, seed). The keywords are those of `simulate`."""
    rules = Rules(**options)
    check_policy(policy, rules)
    frozen = checked_network(network, rules, disjoint, risks, own_minimums=minimum_backup is not None)
    common: dict[str, Any] = {"requests": requests, "warmup": warmup, "minimum_backup": minimum_backup}
    common |= {"matrix": checked_matrix(traffic, network), "capacity": rules.capacity}
    runs = [
        Run(frozen, rules, policy, checked_traffic(mix=mix, load=load, ratio=ratio, seed=seed, **common))
        for mix, load, ratio, seed in points
    ]
    all_own = all(size in (minimum_backup or {}) for run in runs for size in run.traffic.sizes)
    warn_of_idle_ratios([ratio for _, _, ratio, _ in points], rules, all_own)
    return runs


def prepared(runs: list[Run], progress: bool = True) -> list[Run]:
    """Do once what runs that were checked together share: find the routes, warn of pairs, try a compiled policy."""
    first, routes = runs[0], runs[0].routes(progress)
    warn_of_pairs(routes, first.rules, first.traffic.shares(len(routes.pairs)))
    if not isinstance(first.policy, CompiledPolicy):
        return runs
    # Some requests of each mix and ratio. Load, length and seed are left out, so that one trial serves for all.
    kinds = dict.fromkeys(replace(run.traffic, load=1, requests=SAMPLE, warmup=0, seed=0) for run in runs)
    samples = np.zeros((len(kinds), SAMPLE), RECORD)
    for kind, sample in zip(kinds, samples):
        random_source(kind, len(routes.pairs))(sample, 0)
    policy = tried(first.policy, first.network, first.rules, rising_load(samples.ravel(), routes, first.rules))
    return [replace(run, policy=policy) for run in runs]
