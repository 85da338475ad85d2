"""A copy of a user's function, and of the helpers that it calls, in which every outside name is one numba can use."""

import builtins
import contextlib
import dis
import inspect
import operator
import re
from collections import defaultdict
from collections.abc import Hashable
from itertools import pairwise
from types import CellType, CodeType, FunctionType, ModuleType
from typing import Any

import networkx as nx
import numba
import numpy as np
from numba import extending
from numba.core import cgutils
from numba.core.imputils import lower_constant
from numba.extending import typeof_impl

from ... import core
from ...errors import InputError
from .._engine.inspection import codes, global_names, is_the_users
from ..policy import CompiledPolicy, algorithm_1
from . import answers
from .structs import Struct

STAND_INS = (core.Decision, answers.decision), (algorithm_1, answers.algorithm_1), (isinstance, answers.is_instance)
# Steps after which the next one does not follow.
LEAVING = ("RETURN_VALUE", "RETURN_CONST", "RAISE_VARARGS", "JUMP_FORWARD", "JUMP_BACKWARD")


class Translation:
    """`key` is equal for two functions with the same code that see the same values, so they can share compiled code."""

    def __init__(self, function: FunctionType) -> None:
        self.key: list[object] = []
        self.codes: list[CodeType] = []
        self._package = str(function.__module__).partition(".")[0]
        self._copies: dict[FunctionType, Any] = {}
        self._unfinished: set[FunctionType] = set()
        self.function = self._translated(function, [])

    def _translated(self, value: Any, names: list[str]) -> Any:
        """`names` are those that the code mentions, and so the attributes of a module that it may use."""
        for original, stand_in in STAND_INS:
            if value is original:
                self.key.append(stand_in)
                return stand_in
        if isinstance(value, CompiledPolicy):
            return self._translated(value.function, names)
        if isinstance(value, FunctionType) and is_the_users(value, self._package):
            return self._copy(value)
        if isinstance(value, ModuleType):
            return self._module(value, names)
        if isinstance(value, tuple | list | set | frozenset):
            self.key.append((type(value), len(value)))
            return getattr(value, "_make", tuple)(self._translated(element, names) for element in value)
        if isinstance(value, np.ndarray):
            self.key.append((value.dtype, value.shape, value.tobytes()))
            return value.copy()  # numba refers to a large array, which could then change under the same key
        self.key.append(value if callable(value) and isinstance(value, Hashable) else (type(value), repr(value)))
        if type(value) is dict and value:
            return Lookup(self._translated(list(value), names), self._translated(list(value.values()), names))
        return value

    def _module(self, module: ModuleType, names: list[str]) -> ModuleType:
        self.key.append(module.__name__)
        used = {name: getattr(module, name) for name in names if name in dir(module)}
        others = [name for name in names if not isinstance(used.get(name), ModuleType)]  # modules import each other
        changed = {name: self._translated(value, others) for name, value in used.items()}
        if all(changed[name] is used[name] for name in used):
            return module
        copy = ModuleType(module.__name__)
        vars(copy).update(changed)
        return copy

    def _copy(self, function: FunctionType) -> Any:
        code = function.__code__
        self.key.append(code)
        if function in self._unfinished:  # compiled code has no limit on its depth, so it could overflow the stack
            raise InputError(f"It does not compile, since {function.__name__} calls itself.")
        if function in self._copies:
            self.key.append(list(self._copies).index(function))
            return self._copies[function]
        self.codes += codes(code)
        self._unfinished.add(function)
        names, cells = list(dict.fromkeys(_names(code))), tuple(CellType() for _ in code.co_freevars)
        scope: dict[str, Any] = {"__name__": function.__module__}
        copy = FunctionType(code, scope, None, self._translated(function.__defaults__, names), cells)
        copy.__kwdefaults__ = {
            name: self._translated(value, names) for name, value in (function.__kwdefaults__ or {}).items()
        } or None
        self._copies[function] = numba.njit(copy, boundscheck=True, no_cpython_wrapper=True, no_cfunc_wrapper=True)

        visible = vars(builtins) | function.__globals__
        scope |= {name: self._translated(visible[name], names) for name in global_names(code) if name in visible}
        for cell, original in zip(cells, function.__closure__ or ()):
            with contextlib.suppress(ValueError):  # not assigned yet
                cell.cell_contents = self._translated(original.cell_contents, names)
        self._unfinished.remove(function)
        return self._copies[function]


def unassigned_read(code: CodeType) -> tuple[str, int] | None:
    """A variable that some way through the code reads before it is assigned, and that line.

    Python would raise there, but compiled code reads stray memory, and may do so long after any trial.
    """
    steps = list(dis.get_instructions(code))
    flow = nx.DiGraph((step.offset, step.argval) for step in steps if step.opcode in dis.hasjrel)
    flow.add_edges_from((one.offset, other.offset) for one, other in pairwise(steps) if one.opname not in LEAVING)
    uses = defaultdict(list)
    for step in steps:  # one step can store or load two variables
        names = step.argval if isinstance(step.argval, tuple) else [step.argval]
        for action, name in zip(re.findall(r"(LOAD|STORE)_(?:FAST|DEREF)(?!_AND_CLEAR)", step.opname), names):
            uses[action, name].append(step)
    given = inspect.getargs(code)
    for name in sorted({*code.co_varnames, *code.co_cellvars} - {*given.args, given.varargs, given.varkw}):
        unassigned = nx.descendants(nx.restricted_view(flow, [step.offset for step in uses["STORE", name]], []), 0)
        for step in uses["LOAD", name]:
            if step.offset in unassigned:
                return name, getattr(step.positions, "lineno", None) or code.co_firstlineno
    return None


def _names(code: CodeType) -> list[str]:
    return [name for part in codes(code) for name in part.co_names]


class Lookup:
    """A dict of parameters from outside, which numba itself cannot take. It is read-only."""

    def __init__(self, keys: tuple, values: tuple) -> None:
        self.keys, self.values = keys, values
        if {type(value) for value in values} == {int, float}:
            self.values = tuple(map(float, values))


class LookupType(Struct):
    pass


@typeof_impl.register(Lookup)
def _type_of_lookup(lookup: Lookup, _: Any) -> LookupType:
    return LookupType("dict", _keys=numba.typeof(lookup.keys), _values=numba.typeof(lookup.values))


@lower_constant(LookupType)
def _constant_lookup(context: Any, builder: Any, kind: LookupType, lookup: Lookup) -> Any:
    fields = zip(kind.fields.values(), (lookup.keys, lookup.values))
    return cgutils.make_anonymous_struct(builder, [context.get_constant_generic(builder, *field) for field in fields])


@extending.overload_method(LookupType, "get", strict=False)
def _get(lookup: Any, key: Any, default: Any = None) -> Any:
    return lambda lookup, key, default=None: lookup[key] if key in lookup else default  # noqa: SIM401


@extending.overload(operator.contains, strict=False)
def _contains(lookup: Any, key: Any) -> Any:
    return (lambda lookup, key: key in lookup._keys) if isinstance(lookup, LookupType) else None


@extending.overload(operator.getitem, strict=False)
def _getitem(lookup: Any, key: Any) -> Any:
    def getitem(lookup: Any, key: Any) -> Any:
        for i, known in enumerate(lookup._keys):
            if known == key:
                return lookup._values[i]
        raise KeyError("a key is missing from the policy's dict")

    return getitem if isinstance(lookup, LookupType) else None
