"""What makes two runs the same.

A stored result holds while three things are the same: the run's description, the version of the results, and numpy's
random streams.
"""

import functools
import hashlib
import json
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ..runs import Run


class Correction(NamedTuple):
    """A change that gave some runs another result."""

    reason: str
    #: Whether it changes the runs on this one's network under its rules.
    affects: Callable[[Run], bool]
    #: The same as far as a stored result can tell, without its network.
    may_affect: Callable[[dict[str, float]], bool]


# By the results version that each began. Whoever changes what a seed gives adds one; a golden test insists on it.
CORRECTIONS = {
    2: Correction(
        "a pair whose k shortest routes all leave no backup was blocked, and now gets a further candidate",
        lambda run: bool(run.routes().trapped.any()),
        lambda row: row["unprotectable"] > 0,
    ),
}
RESULTS_VERSION = max(CORRECTIONS)


def digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()


@functools.cache
def random_streams() -> str:
    """A hash of each kind of draw that a run makes, since numpy reserves the right to change them."""
    random = np.random.default_rng(np.random.SeedSequence(1).spawn(2)[1])
    draws = (
        random.standard_exponential(1000).astype(np.float32),  # the last bit of a logarithm depends on the platform
        random.integers(380, size=1000, dtype=np.uint32),
        random.random(1000),
        random.permutation(100),
    )
    return digest([values.tolist() for values in draws])[:16]


def this_engine() -> dict[str, Any]:
    return {"results": RESULTS_VERSION, "streams": random_streams()}


def run_key(described: dict[str, Any]) -> str:
    """The hash of a `Run.identity()`, or of its stored copy."""
    return digest([described["network"], described["rules"], described["traffic"]])[:32]
