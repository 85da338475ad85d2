"""Warnings of a run that is valid, but may not measure what its caller thinks."""

import math
from collections.abc import Iterable

import numpy as np

from ..errors import warn
from ._engine.route_table import FrozenNetwork, RouteTable
from .rules import Rules
from .traffic import Traffic

DEFAULT_RATIO = 0.75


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


def warn_of_short_warmup(network: FrozenNetwork, rules: Rules, traffic: Traffic) -> None:
    """An empty network blocks next to nothing for about three mean durations, and too little until about five.

    We warn if what is counted of that start, at most three durations' worth, makes over 2% of the counted requests.
    Under 1,000 of them, the run is taken for a small example.
    """
    most_connections = 2 * len(network.links) * rules.wavelengths * (rules.capacity // traffic.sizes[0])
    load = min(traffic.load, most_connections)
    too_early = min(3 * load, 5 * load - traffic.warmup)
    if too_early > max(1000, 0.02 * traffic.requests):
        warn(
            f"At {traffic.load:,.6g} Erlangs the network, which starts empty, is still filling during about "
            f"{min(1, too_early / traffic.requests):.0%} of the {traffic.requests:,} counted requests, so blocking "
            f"comes out too low. Use warmup={warmup_needed(traffic.load)}."
        )
