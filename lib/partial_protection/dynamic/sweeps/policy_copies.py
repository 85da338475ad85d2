"""Each run of a sweep gets its own copy of the policy, so that no run depends on those before it or beside it."""

import copy
import pickle
from collections.abc import Iterable
from dataclasses import replace
from types import CellType, FunctionType, ModuleType
from typing import Any

import cloudpickle
import numpy as np

from ...errors import InputError, warn
from .._engine.inspection import (
    closure_of,
    global_generator,
    global_names,
    is_the_users,
    name_of,
    package_of,
    reached_from,
)
from .._engine.python_loop import python_engine
from .._engine.records import DECIDED, RECORD, served
from ..policy import CompiledPolicy, Policy, algorithm_1
from ..runs import Run
from ..traffic import random_source

PROBE = 251  # requests: a prime, so that a round robin does not end where it began


def own_copy(policy: Any, nodes: Iterable[object]) -> tuple[Any, list[str]]:
    """A copy of the policy with the variables that it uses, and the names of any that cannot be copied.

    A deep copy alone would leave a function its closure and its globals. Classes and modules are not copied, nor is
    what they refer to, nor are the network's nodes, which may be known by their identity.
    """
    package = package_of(policy)
    reached = reached_from([policy], package).values()
    kept = reached_from(filter(_stays_as_it_is, reached), package) | {id(node): node for node in nodes}
    functions = [one for one in reached if isinstance(one, FunctionType) and is_the_users(one, package)]
    functions = [function for function in functions if id(function) not in kept]
    scopes = {id(function.__globals__): dict(function.__globals__) for function in functions}
    cells = {id(cell): CellType() for function in functions for cell in function.__closure__ or ()}
    copies: dict[int, Any] = kept.copy()  # by the original's id, as deepcopy wants them
    for function in functions:
        closure = tuple(cells[id(cell)] for cell in function.__closure__ or ())
        copies[id(function)] = FunctionType(function.__code__, scopes[id(function.__globals__)], None, None, closure)
    shared = []

    def copied(name: str, value: Any) -> Any:
        if isinstance(value, ModuleType):
            return value
        finished = len(copies)
        try:
            return copy.deepcopy(value, copies)
        except Exception:  # a class may refuse with any error
            for unfinished in list(copies)[finished:]:
                del copies[unfinished]
            shared.append(name)
            return value

    for function in functions:
        twin = copies[id(function)]
        for part in "__defaults__", "__kwdefaults__", "__dict__":
            setattr(twin, part, copied(function.__name__, getattr(function, part)))
        for name in global_names(function.__code__):
            if name in function.__globals__:
                twin.__globals__[name] = copied(name, function.__globals__[name])
        for name, value in closure_of(function).items():
            twin.__closure__[function.__code__.co_freevars.index(name)].cell_contents = copied(name, value)
    return copied(name_of(policy), policy), sorted(set(shared))


def _stays_as_it_is(value: Any) -> bool:
    """Classes and modules, markers made by object(), and functions behind a cache or compiled by numba."""
    if isinstance(value, type | ModuleType) or type(value) is object:
        return True
    return hasattr(value, "cache_info") or hasattr(value, "py_func")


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
