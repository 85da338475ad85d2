"""How the compiled loop calls a user's policy, and checks its answer.

The loop calls the policy through its address. One loop, cached on disk, thus serves all policies.
"""

from typing import Any, NamedTuple

import numpy as np
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from ..._support.compiling import inlined
from .algorithm import Rows, Settings, Verdict, candidates_of
from .occupancy import Sharing, backup_room, free_along_primary
from .records import ACCEPTED, NO_PATH
from .vectors import value_in

VERDICT = types.UniTuple(types.int64, 6)


class PolicyCall(NamedTuple):
    """A policy, and what it needs beyond Algorithm 1."""

    address: int  # of a compiled function (pointer to a LoopState, pair, bandwidth, minimum) -> Verdict
    asked: np.ndarray  # its one element is the record that was last asked about
    backups: np.ndarray  # by row: how many backups follow that primary
    walks: np.ndarray  # as in RouteTable
    first_node: np.ndarray
    names: np.ndarray  # the sites' names, as bytes
    sites: int
    rng: tuple[int, ...]  # the addresses of the state and the functions of a numpy bit generator


class LoopState(NamedTuple):
    """All that a policy can see."""

    settings: Settings
    paths: np.ndarray
    free: np.ndarray
    sharing: Sharing | None
    policy: PolicyCall


@intrinsic
def pointer_to(_: Any, value: Any) -> Any:
    """A pointer to a copy of the value, good until the calling function returns."""

    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        return cgutils.alloca_once_value(builder, context.get_value_as_data(builder, value, values[0]))

    return types.CPointer(value)(value), emit


@intrinsic
def _call(_: Any, address: Any, loop: Any, pair: Any, bandwidth: Any, minimum: Any) -> Any:
    """Call a function that numba compiled, and pass on what it raises."""
    arguments = loop, types.int64, types.int64, types.int64

    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        convention = context.call_conv
        function = builder.inttoptr(values[0], convention.get_function_type(VERDICT, arguments).as_pointer())
        status, verdict = convention.call_function(builder, function, VERDICT, arguments, values[1:])
        with cgutils.if_unlikely(builder, status.is_error):
            convention.return_status_propagate(builder, status)
        return verdict

    return VERDICT(types.int64, *arguments), emit


@inlined
def ask(loop: LoopState, pointer: Any, request: Any, index: int) -> Verdict:
    loop.policy.asked[0] = index
    answer = _call(loop.policy.address, pointer, request.pair, request.bandwidth, request.minimum)
    outcome, primary, w, backup, v, reserved = answer
    if outcome != ACCEPTED:
        return outcome, NO_PATH, 0, NO_PATH, 0, 0
    primary = _among(loop.policy, primary, candidates_of(request.pair, loop.settings))
    if backup != NO_PATH:
        backup = _among(loop.policy, backup, (primary + 1, 1, np.int64(loop.policy.backups[max(0, primary)])))
    if not _sound(loop, request, primary, w, backup, v, reserved):
        raise ValueError("the decision is unsound")
    return outcome, primary, w, backup, max(v, 0), reserved


@inlined
def same_path(policy: PolicyCall, one: int, other: int) -> bool:
    start, offset = policy.first_node[one], policy.first_node[other] - policy.first_node[one]
    if policy.first_node[other + 1] - policy.first_node[one + 1] != offset:
        return False
    for i in range(start, policy.first_node[one + 1]):  # noqa: SIM110 (numba has no all)
        if policy.walks[i] != policy.walks[i + offset]:
            return False
    return True


@inlined
def _among(policy: PolicyCall, row: int, rows: Rows) -> int:
    """The one of these rows that has the same path, or -1. A path can stand in the table more than once."""
    first, step, count = rows
    if first <= row < first + count * step and (step == 1 or policy.backups[row]):
        return row
    for other in range(first, first + count * step, step):
        if same_path(policy, row, other):
            return other
    return -1


@inlined
def _sound(loop: LoopState, request: Any, primary: int, w: int, backup: int, v: int, reserved: int) -> bool:
    """The check of python_loop.py, which is left to say what is wrong."""
    wavelengths = loop.settings.wavelengths
    if primary < 0 or not 0 <= w < wavelengths:
        return False
    if value_in(free_along_primary(loop.free, loop.paths[primary]), w) < request.bandwidth:
        return False
    if loop.settings.backups_listed == 0:
        return backup == NO_PATH and v == -1 and reserved == 0
    if backup <= NO_PATH or not 0 <= v < wavelengths or not request.minimum <= reserved <= request.bandwidth:
        return False
    return value_in(backup_room(loop.sharing, loop.free, loop.paths[backup], primary), v) >= reserved
