"""One simulation, described completely, so that a thread, a cluster or a checkpoint can stand in for the caller.

An option's home is `Rules` if it decides how a request is served, `Traffic` if it decides which requests come, and
`FrozenNetwork` if it describes the network.
"""

import dataclasses
import hashlib
import json
import math
import threading
from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import CancelledError
from dataclasses import dataclass, replace
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd

from ..errors import InputError, warn
from ..risks import Ducts
from ._engine.inspection import global_generator, name_of
from ._engine.records import RECORD, served_chunks
from ._engine.route_table import FrozenNetwork, RouteTable, frozen_network, route_table
from .engines import engine_for, rising_load, tried
from .policy import CompiledPolicy, Policy, algorithm_1
from .results import measure
from .rules import Rules
from .traffic import Traffic, checked_matrix, checked_traffic, random_source

#: The keywords of `checked_runs`.
OPTIONS = (
    *("requests", "warmup", "minimum_backup", "traffic", "policy", "disjoint", "risks"),
    *(field.name for field in dataclasses.fields(Rules)),
)
DEFAULT_RATIO = 0.75
SAMPLE = 5000  # requests of each kind that a trial draws from


@dataclass(frozen=True)
class Run:
    network: FrozenNetwork
    rules: Rules
    policy: Policy | None
    traffic: Traffic

    def routes(self, progress: bool = False) -> RouteTable:
        return route_table(self.network, self.rules, progress)

    def simulate(self, stop: threading.Event | None = None) -> tuple[dict[str, Any], np.ndarray]:
        """The numbers of a Simulation, and the records of the connections in progress at the end."""
        routes = self.routes()

        def chunks() -> Iterator[np.ndarray]:
            source = random_source(self.traffic, len(routes.pairs))
            engine = engine_for(routes, self.rules, self.policy, self.traffic.seed)
            for records in served_chunks(source, engine, self.traffic.warmup + self.traffic.requests):
                if stop is not None and stop.is_set():
                    raise CancelledError
                yield records

        return measure(chunks(), self.traffic, routes)

    def share_of(self, pairs: np.ndarray) -> float:
        """The share of the offered requests that falls to the pairs marked True."""
        return float(self.traffic.shares(len(pairs))[pairs].sum())

    def identity(self) -> dict[str, dict[str, Any]]:
        """All that decides the result, but a policy, as plain data. Newer options are left out at their defaults."""
        frozen, rules, traffic = self.network, vars(self.rules).copy(), vars(self.traffic).copy()
        if rules["unprotectable"] == Rules.unprotectable:
            del rules["unprotectable"]
        if matrix := traffic.pop("matrix"):
            traffic["matrix"] = hashlib.sha256(matrix).hexdigest()
        links = hashlib.sha256(json.dumps(frozen.links).encode()).hexdigest()
        network = {"nodes": len(frozen.nodes), "links": len(frozen.links), "sha256": links} | frozen.extras()
        return {"network": network, "rules": rules, "traffic": traffic}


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


def warn_of_idle_ratios(ratios: Iterable[float], rules: Rules, all_have_their_own: bool) -> None:
    """The default cannot be told from a choice, so it draws no warning."""
    chosen = [ratio for ratio in ratios if ratio not in (0, DEFAULT_RATIO)]
    if chosen and rules.protection == "none":
        warn(f"ratio={chosen[0]!r} has no effect, since protection='none' reserves no backup. Give 0.")
    elif chosen and all_have_their_own:
        warn(f"ratio={chosen[0]!r} has no effect, since every request has its own minimum_backup.")


def warn_of_pairs(routes: RouteTable, rules: Rules, shares: np.ndarray) -> None:
    """One warning for all pairs that are blocked even in an empty network. `shares` is each pair's part of the load."""

    def some(marked: np.ndarray, lack: str) -> str:
        source, target = routes.pairs[marked.argmax()]
        return (
            f"{marked.sum()} of {len(marked)} node pairs {lack}, such as {source!r} to {target!r}. "
            f"Their requests, {100 * shares[marked].sum():.3g}% of all,"
        )

    sentences = []
    if (unserved := routes.unserved & (shares > 0)).any():
        routed = unserved & (routes.primaries > 0)
        lack = "cannot be protected" if routed.any() else "have no route"
        sentences.append(f"{some(unserved, lack)} are blocked, and counted in blocking.")
        if routed.any():
            sentences.append("No two disjoint routes join them. unprotectable='carry' serves them without a backup.")
    if not rules.retry:
        no_backup = np.array([bool(found) and not found[0][1] for found in routes.candidates.values()])
        if (stuck := no_backup & ~routes.unprotectable & ~routes.trapped & (shares > 0)).any():
            lack = "have no backup for their shortest route"
            sentences.append(f"{some(stuck, lack)} are blocked whenever that route has room, since retry=False.")
    if sentences:
        warn(" ".join(sentences))


def warmup_needed(load: float) -> int:
    """The requests of ten mean durations, after which the empty start is forgotten."""
    return math.ceil(10 * load)


def warn_of_short_warmup(run: Run) -> None:
    """An empty network blocks next to nothing for about three mean durations, and too little until about five.

    We warn if what is counted of that start, at most three durations' worth, makes over 2% of the counted requests.
    Under 1,000 of them, the run is taken for a small example.
    """
    rules, traffic = run.rules, run.traffic
    most_connections = 2 * len(run.network.links) * rules.wavelengths * (rules.capacity // traffic.sizes[0])
    load = min(traffic.load, most_connections)
    too_early = min(3 * load, 5 * load - traffic.warmup)
    if too_early > max(1000, 0.02 * traffic.requests):
        warn(
            f"At {traffic.load:,.6g} Erlangs the network, which starts empty, is still filling during about "
            f"{min(1, too_early / traffic.requests):.0%} of the {traffic.requests:,} counted requests, so blocking "
            f"comes out too low. Use warmup={warmup_needed(traffic.load)}."
        )
