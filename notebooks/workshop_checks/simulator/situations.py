"""The small networks, states and traces on which answers are tried. A path "ABC" is A-B-C."""

import math
import random
from collections.abc import Callable, Iterable
from itertools import accumulate
from typing import Any

import networkx as nx

TRIANGLE = nx.cycle_graph("ABC")
# From A to B directly, or by one of C, D, E and F.
FAN = nx.Graph(["AB", *(end + middle for middle in "CDEF" for end in "AB")])


def spare_of(network: nx.Graph, wavelengths: int, capacity: int = 48, **changed: list[int]) -> dict:
    """What is free on each fibre. AB=[8, 48] sets the two wavelengths from A to B."""
    rooms = {(u, v): changed.get(f"{u}{v}", [capacity] * wavelengths) for u, v in network.to_directed().edges}
    return {fibre: dict(enumerate(room, start=1)) for fibre, room in rooms.items()}


def described(changed: dict[str, list[int]]) -> str:
    rooms = ", ".join(f"{room} on {u}→{v}" for (u, v), room in changed.items())
    return f"Free, by wavelength: {rooms}, and 48 everywhere else." if changed else "48 are free everywhere."


def asked(function: Callable, spare: dict, *arguments: Any) -> Any:
    """The answer of a function that may look at `spare`, but not change it."""
    before = {fibre: dict(room) for fibre, room in spare.items()}
    answer = function(*arguments)
    assert spare == before, "Expected spare to stay as it was. Only book may change it."
    return answer


def trace_of(notebook: Any, rows: Iterable[tuple]) -> list:
    """Arrivals at ratio 0.5, from rows of (time, duration, source, target, bandwidth)."""
    return [notebook.Arrival(now, stay, notebook.Request(s, t, d, math.ceil(d / 2))) for now, stay, s, t, d in rows]


def poisson(load: float, count: int) -> list[tuple]:
    """Requests from A to B that fill a wavelength."""
    dice = random.Random(1)
    return [
        (now, dice.expovariate(1), "A", "B", 48) for now in accumulate(dice.expovariate(load) for _ in range(count))
    ]


def erlang_b(load: float, lines: int) -> float:
    terms = [load**i / math.factorial(i) for i in range(lines + 1)]
    return terms[-1] / sum(terms)
