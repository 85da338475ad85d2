"""What a policy is, Algorithm 1 as one, and the decorator that lets one run compiled."""

import copy
import functools
import inspect
import pickle
from collections.abc import Callable
from typing import Any

import cloudpickle

from .. import core
from ..core import Decision, Request
from ..core.routes import Candidates
from ..errors import InputError
from .occupancy import Occupancy

Policy = Callable[[Request, Candidates, Occupancy], Decision | str | None]


def primary_only(request: Request, candidates: Candidates, state: Occupancy) -> Decision | str:
    """Steps 1 and 2 alone, for a request that gets no backup."""
    for primary, _ in candidates:
        if w := state.wavelength_for(primary, request.bandwidth):
            return Decision(primary, w)
    return "primary_blocked"


@functools.wraps(core.algorithm_1, assigned=[])  # so that its source shows the five steps
def algorithm_1(request: Request, candidates: Candidates, state: Occupancy) -> Decision | str:
    """Decide one request by the paper's Algorithm 1, under the options of the run.

    Pass it as ``policy=`` to run the algorithm in plain Python, or call it from a policy of your own.

    Parameters
    ----------
    request : Request
        Its source, target, bandwidth and minimum_backup.
    candidates : list of (path, list of path)
        The primaries to try, in order, each with its backups.
    state : dynamic.occupancy.Occupancy
        What is free on each wavelength.

    Returns
    -------
    Decision or str
        The paths, wavelengths and backup bandwidth; or else "primary_blocked" or "backup_blocked".

    Examples
    --------
    >>> import partial_protection as pp
    >>> def shortest_only(request, candidates, state):
    ...     return pp.algorithm_1(request, candidates[:1], state)
    >>> job = {"network": pp.paper.ten_node(), "load": 200, "requests": 1000}
    >>> pp.simulate(**job, policy=shortest_only).blocked > pp.simulate(**job).blocked
    True
    """
    # The options that depart from the paper only change what goes into the core's algorithm, and what comes out.
    rules = state.rules
    if rules.protection == "none":
        return primary_only(request, candidates, state)
    # Of a trap pair's k + 1 candidates only the last has a backup, so it must always be reached.
    if not rules.retry and len(candidates) <= rules.k:
        candidates = [candidate for candidate in candidates if state.first_fit(candidate[0], request.bandwidth)][:1]
    decision = core.algorithm_1(request, candidates, state)
    if rules.reserve != "available" and isinstance(decision, Decision):
        return decision._replace(backup_bandwidth=request.minimum_backup)
    return decision


def compiled_policy(function: Policy) -> "CompiledPolicy":
    """Let a policy run in the compiled loop, some hundreds of times faster than in Python.

    It is first tried on some thousands of requests. If it does not compile, or decides otherwise than its Python, a
    warning says where, and it runs in Python. The manual's page on dynamic traffic says what compiles, and what a trial
    cannot show.

    Parameters
    ----------
    function : function
        A policy ``(request, candidates, state)``, made by def or lambda.

    Returns
    -------
    callable
        A policy for `simulate`, `replay` and `sweep`. Its attribute ``function`` is the plain one.

    Raises
    ------
    InputError
        If `function` is not a function of three arguments.

    Examples
    --------
    >>> import partial_protection as pp
    >>> @pp.compiled_policy
    ... def thrifty(request, candidates, state):
    ...     for primary, backups in candidates:
    ...         w = state.first_fit(primary, request.bandwidth)  # 0 if no wavelength has room
    ...         if w:
    ...             for backup in backups:
    ...                 v, room = state.emptiest(backup, primary)
    ...                 if room >= request.minimum_backup:
    ...                     return pp.Decision(primary, w, backup, v, request.minimum_backup)
    ...     return None
    >>> run = pp.simulate(pp.paper.ten_node(), load=50, ratio=0.5, mix={24: 1}, policy=thrifty)
    >>> run.backup_capacity / run.primary_capacity
    0.5
    """
    return function if isinstance(function, CompiledPolicy) else CompiledPolicy(function)


class CompiledPolicy:
    """Calling it runs the plain `function`. Only a copy that has passed a trial is `trusted` to run compiled."""

    def __init__(self, function: Any, trusted: bool = False) -> None:
        if not inspect.isfunction(function):
            raise InputError(f"compiled_policy needs a function made by def or lambda, not {function!r}.")
        try:
            inspect.signature(function).bind("request", "candidates", "state")
        except TypeError:
            raise InputError(f"{function.__name__} must take the arguments (request, candidates, state).") from None
        functools.update_wrapper(self, function)
        self.function, self.trusted = function, trusted

    def __call__(self, request: Request, candidates: Candidates, state: Occupancy) -> Decision | str | None:
        return self.function(request, candidates, state)

    def __repr__(self) -> str:
        return f"compiled_policy({self.function.__qualname__})"

    def __deepcopy__(self, memo: dict[int, Any]) -> "CompiledPolicy":
        return CompiledPolicy(copy.deepcopy(self.function, memo), self.trusted)

    def __reduce__(self) -> tuple:
        """By value, since a worker cannot import a notebook's cell."""
        return _unpickled, (cloudpickle.dumps(self.function), self.trusted)


def _unpickled(function: bytes, trusted: bool = False) -> CompiledPolicy:
    return CompiledPolicy(pickle.loads(function), trusted)
