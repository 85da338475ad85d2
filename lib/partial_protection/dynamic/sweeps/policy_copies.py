"""Each run of a sweep gets its own copy of the policy, so that no run depends on those before it or beside it."""

import pickle
from dataclasses import replace

import cloudpickle
import numpy as np

from ...errors import InputError, warn
from .._engine.inspection import global_generator, name_of, own_copy
from .._engine.python_loop import python_engine
from .._engine.records import DECIDED, RECORD, served
from ..policy import CompiledPolicy, Policy, algorithm_1
from ..runs import Run
from ..traffic import random_source

PROBE = 251  # requests: a prime, so that a round robin does not end where it began


def _may_remember(policy: Policy | None) -> bool:
    return policy not in (None, algorithm_1) and not (isinstance(policy, CompiledPolicy) and policy.trusted)


def with_own_policy(run: Run, policy: Policy | bytes | None) -> Run:
    """The run with a copy of the policy, which may have come `packed`."""
    original = pickle.loads(policy) if isinstance(policy, bytes) else policy
    return replace(run, policy=own_copy(original, run.network.nodes)[0] if _may_remember(original) else original)


def packed(policy: Policy) -> bytes:
    """For another process. By value, since a worker cannot import a notebook's cell."""
    try:
        return cloudpickle.dumps(policy)
    except Exception as error:  # a class may refuse with any error
        raise InputError(
            f"{name_of(policy)} cannot be sent to another process: {error}. "
            "Keep only plain data in it, or leave out executor."
        ) from error


def warn_of_shared_state(run: Run) -> None:
    """Warn if the runs' copies of the policy would not be independent of each other."""
    if not _may_remember(run.policy) or global_generator(run.policy):  # that has had its warning
        return
    if shared := own_copy(run.policy, run.network.nodes)[1]:
        cause = f"{', '.join(map(repr, shared))} cannot be copied, so all runs share it"
    elif not np.array_equal(_first_decisions(run), _first_decisions(run)):
        cause = "two copies of it decide the same requests differently"
    else:
        return
    warn(
        f"The results of {name_of(run.policy)} may depend on the order of the runs and the number of workers: {cause}. "
        "Keep what it remembers as plain data in its own object or closure, and draw from state.rng."
    )


def _first_decisions(run: Run) -> np.ndarray:
    routes, records = run.routes(), np.zeros(min(PROBE, run.traffic.requests), RECORD)
    random_source(run.traffic, len(routes.pairs))(records, 0)
    policy, _ = own_copy(run.policy, run.network.nodes)
    return served(records, python_engine(routes, run.rules, policy, run.traffic.seed))[DECIDED]
