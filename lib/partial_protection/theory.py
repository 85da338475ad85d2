"""Exact answers to test the simulator against. Nothing here runs the simulator's code."""

from collections import Counter, defaultdict, deque
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from operator import itemgetter
from typing import NamedTuple

import networkx as nx
import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, gmres

from . import inputs
from ._support.docstrings import sharing
from .dynamic.descriptions import DESCRIPTIONS
from .errors import InputError
from .graph import Fibre, Path, fibres
from .resources import DATA
from .routes import candidate_routes

MAX_STATES = 50_000
MAX_SERVERS = 10**7

_Route = tuple[int, ...]  # the numbers of a path's fibres
_Candidates = list[tuple[_Route, list[_Route]]]
# Given the room on each wavelength that fits, the room of the one that a primary takes.
_PICK: dict[str, Callable[[list[int]], int]] = {"first-fit": itemgetter(0), "most-free": max, "best-fit": min}


def erlang_b(load: float, servers: int) -> float:
    """Give the blocking of Poisson traffic offered to identical servers with no queue: Erlang's B formula.

    Parameters
    ----------
    load : float or array
        The offered traffic, in Erlangs.
    servers : int
        The number of servers, such as the wavelengths of a fibre.

    Returns
    -------
    float or array
        The share of requests blocked.

    Raises
    ------
    InputError
        If a load is negative or not finite, or `servers` is not a whole number.

    Examples
    --------
    >>> erlang_b(1, 2)
    0.2
    """
    for one in np.ravel(load).tolist():  # an array of loads gives an array
        inputs.positive_number("load", one, or_zero=True)
    blocking = 1.0
    for n in range(1, inputs.whole_number("servers", servers, 0, MAX_SERVERS) + 1):
        blocking = load * blocking / (n + load * blocking)
    return blocking


def kaufman_roberts(loads: Mapping[int, float], capacity: int) -> dict[int, float]:
    """Give the blocking of requests of several sizes that share one pool of capacity, by the Kaufman-Roberts recursion.

    Parameters
    ----------
    loads : dict
        For each size, in whole units of capacity, its offered traffic in Erlangs.
    capacity : int
        The units in the pool.

    Returns
    -------
    dict
        For each size, the share of its requests blocked. That is 1 for a size larger than the pool.

    Raises
    ------
    InputError
        If a size or the capacity is not a whole number, or a load is negative or not finite.

    Examples
    --------
    >>> kaufman_roberts({1: 1.0}, 2)
    {1: 0.2}
    """
    capacity = inputs.whole_number("capacity", capacity, 0, MAX_SERVERS)
    offered = _by_size("loads", loads)
    # The chance that so many units are in use, up to a factor. Each step needs only the last few.
    recent, total = deque([1.0], maxlen=min(max(offered), capacity + 1)), 1.0
    for used in range(1, capacity + 1):
        recent.append(sum(load * size * recent[-size] for size, load in offered.items() if size <= used) / used)
        total += recent[-1]
        if total > 1e100:  # the weights grow like e to the power of the load, and would overflow
            recent, total = deque((weight / total for weight in recent), recent.maxlen), 1.0
    return {size: sum(list(recent)[-size:]) / total if size <= capacity else 1.0 for size in offered}


def _by_size(name: str, amounts: Mapping[int, float]) -> dict[int, float]:
    if not isinstance(amounts, Mapping) or not amounts:
        raise InputError(f"{name} must map each size to a number, such as {{3: 1, 12: 2}}, not {amounts!r}.")
    return {
        inputs.whole_number(f"A size in {name}", size): inputs.positive_number(f"{name}[{size}]", amount, or_zero=True)
        for size, amount in amounts.items()
    }


class Chain(NamedTuple):
    """The exact long-run results of `markov_chain`.

    Attributes
    ----------
    states : int
        The number of states of the chain.
    blocking : float
        The share of requests blocked.
    fully_protected : float
        The share of accepted requests whose backup is complete.
    backup_per_request : float
        The backup bandwidth given per offered request, in OC-1.

    Examples
    --------
    >>> markov_chain(nx.cycle_graph(3), load=1, ratio=1, mix={1: 1}, capacity=1).fully_protected
    1.0
    """

    states: int
    blocking: float
    fully_protected: float
    backup_per_request: float


class _Claim(NamedTuple):
    """Bandwidth on one wavelength of each fibre of a route."""

    route: _Route
    wavelength: int
    bandwidth: int


_Call = tuple[_Claim, _Claim]  # a primary and its backup
_State = tuple[_Call, ...]


@dataclass(frozen=True)
class _Rule:
    """Algorithm 1, written again so that a fault in the simulator is not also a fault in the chain."""

    wavelengths: int
    capacity: int
    b: int
    wavelength_rule: str

    def serve(self, candidates: _Candidates, size: int, least: int, used: Counter) -> _Call | None:
        def room(route: _Route) -> list[int]:
            return [self.capacity - max([used[fibre, w] for fibre in route]) for w in range(self.wavelengths)]

        for primary, backups in candidates:
            free = room(primary)
            if max(free) < size:
                continue
            if roomy := [backup for backup in backups if max(room(backup)) >= least][: self.b]:
                w = free.index(_PICK[self.wavelength_rule]([units for units in free if units >= size]))
                backup = max(roomy, key=lambda route: max(room(route)))
                e = max(spare := room(backup))
                return _Claim(primary, w, size), _Claim(backup, spare.index(e), min(e, size))
        return None


@inputs.strict_keywords
@sharing(DESCRIPTIONS)
def markov_chain(
    network: nx.Graph,
    load: float,
    ratio: float,
    mix: Mapping[int, float],
    capacity: int,
    *,
    wavelengths: int = 1,
    k: int = 3,
    b: int = 3,
    backup_pool: int | None = None,
    wavelength_rule: str = "first-fit",
    traffic: pd.DataFrame | None = None,
) -> Chain:
    """Solve Algorithm 1 exactly on a tiny network, as a Markov chain whose state is the set of connections in progress.

    Parameters
    ----------
    $network
    $load
    $ratio
    mix : dict
        The relative frequency of each bandwidth, in OC-1.
    $capacity
    $wavelengths
    $k
    $b
    $backup_pool
    $wavelength_rule
    $traffic

    Returns
    -------
    Chain
        The number of ``states``, the ``blocking``, the share of accepted requests that is ``fully_protected``, and the
        ``backup_per_request`` offered, in OC-1.

    Raises
    ------
    InputError
        If an argument cannot be used, or the chain has over 50,000 states. `traffic` between few pairs keeps them few.

    Examples
    --------
    >>> round(markov_chain(nx.cycle_graph(3), load=1, ratio=0.5, mix={2: 1}, capacity=3).blocking, 3)
    0.292
    """
    inputs.positive_number("load", load)
    inputs.proportion("ratio", ratio)
    rule = _Rule(
        inputs.whole_number("wavelengths", wavelengths, 1),
        inputs.whole_number("capacity", capacity, 1),
        inputs.whole_number("b", b, 1),
        inputs.one_of("wavelength_rule", wavelength_rule, tuple(_PICK)),
    )
    pool = b if backup_pool is None else inputs.whole_number("backup_pool", backup_pool, b)
    mix = _by_size("mix", mix)
    total = inputs.positive_number("The sum of the weights in mix", sum(mix.values()))
    offers = [
        (candidates, size, inputs.minimum_backup(size, ratio), share * weight / total)
        for candidates, share in _pairs(network, k, pool, traffic)
        for size, weight in mix.items()
    ]

    states: list[_State] = [()]
    number = {states[0]: 0}
    moves, rewards = [], []
    for here, state in enumerate(states):  # the list grows as new states are reached
        used = _used(state)
        onward = [(state[:i] + state[i + 1 :], 1.0) for i in range(len(state))]  # each call ends at rate 1
        accepted = full = reserved = 0.0
        for candidates, size, least, chance in offers:
            if chance and (call := rule.serve(candidates, size, least, used)):
                onward.append((tuple(sorted((*state, call))), load * chance))
                given = call[1].bandwidth
                accepted, full, reserved = accepted + chance, full + chance * (given == size), reserved + chance * given
        rewards.append((accepted, full, reserved))
        for after, rate in onward:
            if (there := number.setdefault(after, len(states))) == len(states):
                states.append(after)
            moves.append((here, there, rate))
        if len(states) > MAX_STATES:
            raise InputError(f"The chain has over {MAX_STATES:,} states. Use a smaller network or capacity.")
    if not moves:
        raise InputError("No request can be served with a backup, even on the empty network.")

    accepted, full, reserved = _time_shares(moves) @ np.array(rewards)
    return Chain(len(states), float(1 - accepted), float(full / accepted), float(reserved))


def _pairs(network: nx.Graph, k: int, b: int, traffic: pd.DataFrame | None) -> list[tuple[_Candidates, float]]:
    """Each pair's candidates and its share of the requests. Fibres are numbered, so that calls can be sorted."""
    routes = candidate_routes(network, k, b, progress=False)
    weights: dict[tuple, float] = dict.fromkeys(routes, 1.0) if traffic is None else defaultdict(float)
    if traffic is not None:
        asked = inputs.checked_requests("traffic", traffic, network, 1, inputs.MAX_CAPACITY)
        for source, target, size in zip(asked.source, asked.target, inputs.sizes_as_read(traffic)):
            weights[source, target] += size
    offered = sum(weights.values())
    number: dict[Fibre, int] = {}

    def numbered(path: Path) -> _Route:
        return tuple(number.setdefault(fibre, len(number)) for fibre in fibres(path))

    return [
        ([(numbered(path), list(map(numbered, backups))) for path, backups in routes[pair]], weight / offered)
        for pair, weight in weights.items()
    ]


def _used(state: _State) -> Counter:
    used: Counter = Counter()
    for call in state:
        for route, wavelength, bandwidth in call:
            for fibre in route:
                used[fibre, wavelength] += bandwidth
    return used


def _time_shares(moves: list[tuple[int, int, float]]) -> np.ndarray:
    """The share of time in each state, at which the flow into every state equals the flow out of it."""
    here, there, rate = map(np.array, zip(*moves))
    leaving = np.bincount(here, rate)
    jumps = sparse.csr_array((rate / leaving[here], (there, here)))
    # Elimination would fill the matrix in, so iterate. Adding the sum of the flows to each equation fixes it at 1.
    even = np.full(len(leaving), 1 / len(leaving))
    balance = LinearOperator(jumps.shape, lambda flow: flow - jumps @ flow + even * flow.sum())
    flow, failed = gmres(balance, even, rtol=1e-13, restart=100, maxiter=100)
    if failed:
        raise InputError("The chain's equations did not converge. Use a less extreme load.")
    return flow / leaving / (flow / leaving).sum()


def nsfnet_job() -> dict[str, object]:
    """Give the job on which data/nsfnet_blocking.csv records the blocking of public simulators.

    Returns
    -------
    dict
        Keywords for `simulate`: NSFNET with routes by length, and 100 Erlangs of unprotected duplex requests that each
        fill a wavelength.

    Examples
    --------
    >>> print(nsfnet_job()["network"])
    Graph with 14 nodes and 22 edges
    """
    links = pd.read_csv(DATA / "nsfnet_links.csv")
    links["km"] += (links.index + 1) ** 2 / 1000  # so that no two routes tie
    network = nx.from_pandas_edgelist(links, edge_attr="km")
    return {"network": network, "load": 100, "mix": {48: 1}, "duplex": True, "protection": "none", "weight": "km"}
