"""Hold a policy or an event loop against the core, and name the first part of a decision that differs."""

import copy
import functools
from collections.abc import Callable
from itertools import permutations
from typing import Any

import networkx as nx
import pandas as pd

import partial_protection as pp
from partial_protection import core
from partial_protection.core.routes import Routes

from ..cases import case, expect, plain, written
from .situations import FAN, asked, described, spare_of, trace_of

ADVICE = {  # for the part of a policy's answer that differs
    "outcome": 'It is "backup_blocked" if any primary had room. A backup needs room only for the guarantee.',
    "primary_path": "Take the first that has an offer, and room for the whole bandwidth. An exact fit is enough.",
    "backup_path": "Of the first b offers, take the one with most room. Of equals, the first wins.",
    "backup_wavelength": "A backup takes its emptiest wavelength.",
    "backup_bandwidth": "Reserve all the room that there is, but no more than the request's bandwidth.",
}
WAVELENGTH_RULES = {
    "most-free": "The primary takes its emptiest wavelength.",
    "first-fit": "Take the lowest with room for the whole bandwidth on every fibre. An exact fit is enough.",
}


def _same_answer(got: Any, expected: core.Decision | str, advice: dict[str, str]) -> None:
    """Name the first part of a decision that differs, with the advice for that part."""
    if isinstance(expected, str) or not isinstance(got, tuple):
        return expect(got, expected, advice["outcome"])
    for part, mine, wanted in zip(core.Decision._fields, got, expected):
        assert plain(mine) == plain(wanted), (
            f"Expected the {part} {wanted}, but got {mine}. {advice[part]}\nThe core answers {expected}."
        )


def decide_by_hand(policy: Callable, notebook: Any, states: list[dict], rules: core.Rules) -> None:
    """In each state of the fan, the policy must serve 24 OC-1 from A to B as the core does."""
    request, routes = notebook.Request("A", "B", 24, 12), Routes(FAN).candidates("A", "B", k=2, b=4)
    advice = ADVICE | {"primary_wavelength": WAVELENGTH_RULES[rules.wavelength_rule]}
    told = "; ".join(f"{written(path)} with the backups {', '.join(map(written, pool))}" for path, pool in routes)
    for changed in states:
        spare, state = spare_of(FAN, 2, **changed), core.Occupancy(FAN, rules)
        state.spare = {fibre: list(room.values()) for fibre, room in spare.items()}
        with case(f"{described(changed)}\nThe candidates are {told}.\nWith b={rules.b}, for {request}:"):
            got = asked(policy, spare, request, copy.deepcopy(routes), spare, rules.b)
            _same_answer(got, core.algorithm_1(request, routes, state), advice)
            assert isinstance(got, str | notebook.Decision), f"Expected a Decision, whose parts have names, not {got}."


def by_the_core(network: nx.Graph, rows: list[tuple], **options: Any) -> pd.DataFrame:
    trace = pd.DataFrame(rows, columns=["arrival", "duration", "source", "target", "bandwidth"])
    return core.replay(network, trace, 0.5, **{**pp.paper.READING, **options})


def served(loop: Callable, policy: Callable, notebook: Any, network: nx.Graph, rows: list[tuple], W: int) -> list:
    finder = Routes(network)
    routes = {pair: finder.candidates(*pair, k=3, b=8) for pair in permutations(network, 2)}
    answers = loop(trace_of(notebook, rows), routes, spare_of(network, W), functools.partial(policy, b=3))
    assert answers is not None, "Expected an answer for each request, but got None."
    answers = list(answers)
    expect(len(answers), len(rows), "That is the number of answers: one for each request, accepted or not.")
    return answers


def agree(answers: list, table: pd.DataFrame, why: str) -> None:
    for n, (got, row) in enumerate(zip(answers, table.itertuples())):
        decision = core.Decision(*(getattr(row, field) for field in core.Decision._fields))
        request = f"{row.bandwidth} OC-1 from {row.source} to {row.target} at time {row.arrival:.4g}"
        with case(f"Request {n} is the first that differs from the core's: {request}."):
            expect(got, decision if row.outcome == "accepted" else row.outcome, why)


def agree_on_ten_nodes(loop: Callable, policy: Callable, notebook: Any, wavelength_rule: str) -> int:
    network = pp.paper.ten_node()
    rows = list(core.random_trace(network, load=35, requests=1000).itertuples(index=False))
    with case("On the ten-node network, with 4 wavelengths at 35 Erlangs:"):
        answers = served(loop, policy, notebook, network, rows, 4)
        agree(answers, by_the_core(network, rows, wavelengths=4, backup_pool=8, wavelength_rule=wavelength_rule), "")
    return len(rows)
