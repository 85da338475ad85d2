"""A copy of a user's function, and of the helpers that it calls, in which every outside name is one numba can use."""

import builtins
import contextlib
from collections.abc import Hashable
from types import CellType, CodeType, FunctionType, ModuleType
from typing import Any

import numba
import numpy as np

from ... import core
from ...errors import InputError
from .._engine.inspection import codes, global_names, is_the_users
from ..policy import CompiledPolicy, algorithm_1
from . import answers
from .lookup import Lookup

STAND_INS = (core.Decision, answers.decision), (algorithm_1, answers.algorithm_1), (isinstance, answers.is_instance)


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


def _names(code: CodeType) -> list[str]:
    return [name for part in codes(code) for name in part.co_names]
