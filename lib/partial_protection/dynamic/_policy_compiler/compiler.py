"""Compile a user's function, once for each kind of network, and run the loop with it."""

from types import FunctionType
from typing import Any

import numba
import numpy as np
from numba import types
from numba.core.compiler_lock import global_compiler_lock

from ..._support.compiling import inlined
from ...core import Connection, Decision, Request
from ...core.traffic import policy_generator
from ...errors import InputError
from ...graph import sites
from .._engine.algorithm import Verdict, candidates_of
from .._engine.compiled_loop import compiled_engine, empty_state
from .._engine.policy_call import VERDICT, PolicyCall
from .._engine.python_loop import checked_answer, decision_of, request_of
from .._engine.records import Engine
from .._engine.route_table import RouteTable
from ..occupancy import Occupancy
from ..rules import Rules
from .answers import verdict
from .explanations import at_line, explained
from .generator import addresses
from .paths import Path, candidates_type, namer, site_names
from .state import State
from .structs import make
from .translation import Translation
from .unassigned import unassigned_read

_entries: dict[tuple, Any] = {}


def identity(function: FunctionType) -> tuple:
    """Equal for two functions with the same code that see the same values."""
    return tuple(Translation(function).key)


def policy_engine(function: FunctionType, routes: RouteTable, rules: Rules, seed: int) -> Engine:
    names, end, node = site_names(routes)
    present = routes.fibres[1:, 0].reshape(-1, 1 + rules.backups_listed) > 0  # by candidate: primary, then backups
    backups = np.zeros(len(routes.fibres), np.uint8)
    backups[1 :: 1 + rules.backups_listed] = present[:, 1:].sum(axis=1)
    asked, rng, count = np.zeros(1, np.int64), policy_generator(seed), len(sites(routes.network))
    call = PolicyCall(0, asked, backups, routes.walks, routes.first_node, names, count, addresses(rng))
    loop = empty_state(routes, rules, call)
    address = _address(function, types.CPointer(numba.typeof(loop)), end, node)
    run = compiled_engine(loop._replace(policy=call._replace(address=address)), rules)

    def serve(records: np.ndarray, first: int) -> None:
        try:
            return run(records, first)
        except Exception as error:
            failure = error
        # Put the same request to the Python in the same state. Its exception has the line, which numba's lacks.
        state, earlier = Occupancy(routes.network, rules, routes.risks), records[: asked[0]]
        state.rng = rng
        for record in earlier[earlier["live"]]:
            decision = decision_of(record, routes)
            assert isinstance(decision, Decision)
            state.admit(Connection(request_of(record, routes), decision))
        request = request_of(records[asked[0]], routes)
        checked_answer(function, request, routes.candidates[request.source, request.target], state)
        raise InputError(
            f"The compiled form of {function.__name__} fails on {request} with {failure!r}, "
            "though its Python does not. It needs to run without pp.compiled_policy."
        )

    return serve


def _address(function: FunctionType, loop: Any, end: Any, node: Any) -> int:
    """Where the compiled function starts. Threads, and a worker's copies of one function, compile it once."""
    with global_compiler_lock:
        translation = Translation(function)
        key = loop, end, node, *translation.key
        if key not in _entries:
            for code in translation.codes:
                if read := unassigned_read(code):
                    reason = f"{read[0]!r} may have no value yet. Give it one before the loop or the if."
                    raise InputError(at_line(code.co_filename, read[1], reason))
            try:
                _entries[key] = _entry(translation.function, loop, end, node)
            except Exception as error:  # numba raises many kinds
                raise InputError(explained(error, function, translation.codes)) from None
        (code,) = _entries[key].overloads.values()
        return code.library.get_pointer_to_function(code.fndesc.llvm_func_name)


def _entry(policy: Any, loop_type: Any, end: Any, node: Any) -> Any:
    name, candidates, state = namer(end), candidates_type(Path(loop_type, node)), State(loop_type)

    def entry(loop: Any, pair: int, bandwidth: int, minimum: int) -> Verdict:
        source, target = _ends(loop, pair)
        request = Request(name(loop, source), name(loop, target), bandwidth, minimum)
        return verdict(policy(request, make(candidates, _rows(loop, pair)), make(state, (loop,))))

    signature = VERDICT(loop_type, types.int64, types.int64, types.int64)
    return numba.njit(signature, no_cpython_wrapper=True, no_cfunc_wrapper=True)(entry)


@inlined
def _ends(loop: Any, pair: int) -> tuple[int, int]:
    others = loop[0].policy.sites - 1
    source, target = pair // others, pair % others
    return source, target + (target >= source)


@inlined
def _rows(loop: Any, pair: int) -> tuple:
    first, step, count = candidates_of(pair, loop[0].settings)
    return loop, first, step, count
