"""Simulate random requests, or replay given ones."""

from collections.abc import Mapping
from itertools import permutations

import networkx as nx
import numpy as np
import pandas as pd

from .. import inputs
from .._support.docstrings import sharing
from ..core.traffic import MIX, holding_time
from ..graph import sites
from ..risks import Ducts
from ..routes import check_route_options
from ._engine.records import OUTCOMES, RECORD, served
from ._engine.route_table import route_table
from .cautions import warn_of_idle_ratios, warn_of_pairs, warn_of_short_warmup
from .descriptions import DESCRIPTIONS
from .engines import engine_for, rising_load, tried
from .policy import CompiledPolicy, Policy
from .preparation import check_policy, checked_network, checked_runs, prepared
from .request_tables import decision_table, request_table
from .results import Simulation
from .rules import Rules
from .traffic import checked_matrix, checked_traffic, random_source


@inputs.strict_keywords
@sharing(DESCRIPTIONS)
def simulate(
    network: nx.Graph,
    load: float = 180,
    ratio: float = 0.75,
    mix: Mapping[int, float] = MIX,
    requests: int = 1_000_000,
    seed: int = 1,
    wavelengths: int = 16,
    capacity: int = 48,
    k: int = 3,
    b: int = 3,
    weight: str | None = None,
    duplex: bool = False,
    protection: str = "dedicated",
    reserve: str = "available",
    *,
    warmup: int = 0,
    minimum_backup: Mapping[int, int] | None = None,
    policy: Policy | None = None,
    retry: bool = True,
    backup_pool: int | None = None,
    wavelength_rule: str = "first-fit",
    tie_break: int | None = None,
    traffic: pd.DataFrame | None = None,
    unprotectable: str = "block",
    disjoint: str = "link",
    risks: Ducts | None = None,
) -> Simulation:
    """Offer random requests to a network, serve them with Algorithm 1, and measure blocking and protection.

    Arrivals are Poisson, and durations are exponential with mean 1. One run is one sample; `sweep` gives intervals.

    Parameters
    ----------
    $network
    $load
    $ratio
    $mix
    $requests
    $seed
    $wavelengths
    $capacity
    $k
    $b
    $weight
    $duplex
    $protection
    $reserve
    $warmup
    $minimum_backup
    $policy
    $retry
    $backup_pool
    $wavelength_rule
    $tie_break
    $traffic
    $unprotectable
    $disjoint
    $risks

    Returns
    -------
    Simulation
        The blocking, the capacity reserved and the protection given, in all and by bandwidth.

    Raises
    ------
    InputError
        If an argument cannot be used, two options conflict, or the policy makes an impossible decision.

    Warns
    -----
    InputWarning
        If some pairs can never be served, the warm-up is too short, or the policy uses a global generator.

    Examples
    --------
    >>> run = simulate(nx.path_graph(2), load=2, mix={48: 1}, wavelengths=1, protection="none")
    >>> round(run.blocking, 2)  # Erlang B: one Erlang on each one-way fibre
    0.5
    """
    runs = checked_runs(
        network,
        [(mix, load, ratio, seed)],
        requests=requests,
        warmup=warmup,
        minimum_backup=minimum_backup,
        traffic=traffic,
        policy=policy,
        disjoint=disjoint,
        risks=risks,
        wavelengths=wavelengths,
        capacity=capacity,
        k=k,
        b=b,
        weight=weight,
        duplex=duplex,
        protection=protection,
        reserve=reserve,
        retry=retry,
        backup_pool=backup_pool,
        wavelength_rule=wavelength_rule,
        tie_break=tie_break,
        unprotectable=unprotectable,
    )
    [run] = prepared(runs)
    warn_of_short_warmup(run.network, run.rules, run.traffic)
    numbers, live = run.simulate()
    return Simulation(**numbers, table=decision_table(live, run.routes(), "held", minimum_backup is not None))


@inputs.strict_keywords
@sharing(DESCRIPTIONS)
def random_trace(
    network: nx.Graph,
    load: float = 180,
    mix: Mapping[int, float] = MIX,
    requests: int = 1000,
    seed: int = 1,
    *,
    traffic: pd.DataFrame | None = None,
) -> pd.DataFrame:
    """Draw the requests that `simulate` serves for a seed, as a trace for `replay`.

    Parameters
    ----------
    $network
    $load
    $mix
    requests : int, default 1000
        The number of requests to draw.
    seed : int, default 1
        Decides the requests.
    $traffic

    Returns
    -------
    pandas.DataFrame
        A row for each request, in order of arrival: its ``arrival`` time and ``duration``, in mean durations, its
        ``source`` and ``target``, and its ``bandwidth`` in OC-1.

    Raises
    ------
    InputError
        If an argument cannot be used.

    Examples
    --------
    >>> random_trace(nx.cycle_graph(3), requests=5).columns.tolist()
    ['arrival', 'duration', 'source', 'target', 'bandwidth']
    """
    check_route_options(network, 1, 0)
    records = np.empty(inputs.whole_number("requests", requests, 1, inputs.MAX_DEMANDS), RECORD)
    offered = checked_traffic(load=load, mix=mix, requests=requests, seed=seed, matrix=checked_matrix(traffic, network))
    pairs = list(permutations(sites(network), 2))
    random_source(offered, len(pairs))(records, 0)
    return _with_times(records, request_table(records, pairs))


@inputs.strict_keywords
@sharing(DESCRIPTIONS)
def replay(
    network: nx.Graph,
    trace: pd.DataFrame,
    ratio: float = 0.75,
    *,
    wavelengths: int = 16,
    capacity: int = 48,
    k: int = 3,
    b: int = 3,
    weight: str | None = None,
    duplex: bool = False,
    protection: str = "dedicated",
    reserve: str = "available",
    policy: Policy | None = None,
    retry: bool = True,
    backup_pool: int | None = None,
    wavelength_rule: str = "first-fit",
    tie_break: int | None = None,
    unprotectable: str = "block",
    disjoint: str = "link",
    risks: Ducts | None = None,
    seed: int = 1,
) -> pd.DataFrame:
    """Serve given requests as `simulate` would, and say what became of each.

    Parameters
    ----------
    $network
    trace : pandas.DataFrame
        A row for each request, in any order: arrival and duration in one unit of time, source, target, bandwidth in
        OC-1 and, if wanted, its own minimum_backup. A departure goes before an arrival at the same time.
    $ratio
    $wavelengths
    $capacity
    $k
    $b
    $weight
    $duplex
    $protection
    $reserve
    $policy
    $retry
    $backup_pool
    $wavelength_rule
    $tie_break
    $unprotectable
    $disjoint
    $risks
    seed : int, default 1
        Decides a policy's ``state.rng``. Nothing else in a replay is random.

    Returns
    -------
    pandas.DataFrame
        The trace, in its own order and with its own index. The request's five columns are followed by:

        - ``primary_path``, ``backup_path``: tuples of nodes, or ``()`` if there is none;
        - ``primary_wavelength``, ``backup_wavelength``: from 1, or 0 if there is none;
        - ``backup_bandwidth``: what the backup got on admission, in OC-1;
        - ``minimum_backup``, if the trace has that column: the guarantee;
        - ``least_backup_bandwidth``, with ``reserve="reclaimable"``: what the backup had shrunk to by the end;
        - ``outcome``: "accepted", "primary_blocked" or "backup_blocked";
        - any other columns of the trace.

    Raises
    ------
    InputError
        If a row or an argument cannot be used, or the policy makes an impossible decision.

    Examples
    --------
    >>> trace = pd.DataFrame({"arrival": [0, 1, 2], "duration": 9, "source": 0, "target": 1, "bandwidth": 30})
    >>> replay(nx.cycle_graph(3), trace, ratio=0.5, wavelengths=1)[["backup_bandwidth", "outcome"]]
       backup_bandwidth          outcome
    0                30         accepted
    1                 0  primary_blocked
    2                 0  primary_blocked
    """
    rules = Rules(
        wavelengths=wavelengths,
        capacity=capacity,
        k=k,
        b=b,
        weight=weight,
        duplex=duplex,
        protection=protection,
        reserve=reserve,
        retry=retry,
        backup_pool=backup_pool,
        wavelength_rule=wavelength_rule,
        tie_break=tie_break,
        unprotectable=unprotectable,
    )
    check_policy(policy, rules)
    seed = inputs.whole_number("seed", seed, 0)
    inputs.check_columns("trace", trace, ["arrival", "duration"])
    own_minimums = "minimum_backup" in trace
    frozen = checked_network(network, rules, disjoint, risks, own_minimums)
    as_written = _records_of(trace, network, ratio, rules.capacity)
    warn_of_idle_ratios([ratio], rules, all_have_their_own=not inputs.needs_ratio(trace))
    inputs.warn_of_unused("trace", trace, ratio=None)
    records = as_written.copy()
    records["duration"] = [holding_time(*times) for times in as_written[["arrival", "duration"]].tolist()]

    routes = route_table(frozen, rules)
    warn_of_pairs(routes, rules, np.bincount(records["pair"], minlength=len(routes.pairs)) / max(1, len(trace)))
    if isinstance(policy, CompiledPolicy) and len(records):
        trial = rising_load(records, routes, rules)
        policy = tried(policy, frozen, rules, records if len(records) <= len(trial) else trial)
    records = served(records, engine_for(routes, rules, policy, seed))

    table = _with_times(as_written, decision_table(records, routes, "reserved", own_minimums))
    if reserve == "reclaimable":
        table["least_backup_bandwidth"] = records["held"].astype(int)
    table["outcome"] = np.array(OUTCOMES)[records["outcome"]]
    # A trace may be an earlier result, whose decisions no longer hold.
    callers_own = trace.drop(columns=[*table, "least_backup_bandwidth"], errors="ignore")
    return table.join(callers_own.reset_index(drop=True)).set_axis(trace.index)


def _records_of(trace: pd.DataFrame, network: nx.Graph, ratio: float, capacity: int) -> np.ndarray:
    asked = inputs.checked_requests("trace", trace, network, ratio, capacity)
    records = np.zeros(len(trace), RECORD)
    for column in "arrival", "duration":
        records[column] = [
            inputs.positive_number(f"trace row {label!r}: {column}", value, or_zero=True)
            for label, value in trace[column].items()
        ]
    pair_number = {pair: i for i, pair in enumerate(permutations(sites(network), 2))}
    records["pair"] = [pair_number[pair] for pair in zip(asked.source, asked.target)]
    records["bandwidth"], records["minimum"] = asked.bandwidth, asked.minimum_backup
    return records


def _with_times(records: np.ndarray, table: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(records[["arrival", "duration"]]).join(table)
