"""What a policy can remember or draw from, found by following its code."""

import contextlib
import dis
import functools
import random
import sys
from collections.abc import Iterable, Iterator
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

import numpy as np

# The shared generators' modules and functions, by id.
_GLOBAL_DRAWS = {id(module): module.__name__ for module in (random, np.random)} | {
    id(value): f"{module.__name__}.{name}"
    for module in (random, np.random)
    for name in module.__all__
    if not isinstance(value := getattr(module, name), type) and name != "default_rng"
}


def global_generator(policy: Any) -> str | None:
    """The name of a global source of random numbers that the policy's code refers to, such as "random.choice"."""
    return next(
        (_GLOBAL_DRAWS[key] for key in reached_from([policy], package_of(policy)) if key in _GLOBAL_DRAWS), None
    )


def name_of(policy: Any) -> str:
    return getattr(policy, "__name__", type(policy).__name__)


def reached_from(roots: Iterable[Any], package: str) -> dict[int, Any]:
    """The roots and all that they lead to, by id. Other people's code is not followed."""
    found, waiting = {}, list(roots)
    while waiting:
        value = waiting.pop()
        if not isinstance(value, int | float | str) and id(value) not in found:
            found[id(value)] = value
            waiting += _parts(value, package)
    return found


def _parts(value: Any, package: str) -> list[Any]:
    if isinstance(value, FunctionType):
        own = [value.__defaults__, value.__kwdefaults__, vars(value)]
        return [*own, *_named_by(value)] if is_the_users(value, package) else []
    if isinstance(value, type):
        return [*vars(value).values(), *value.__bases__] if is_the_users(value, package) else []
    if isinstance(value, dict):
        return [*value, *value.values()]
    if isinstance(value, list | tuple | set | frozenset):
        return list(value)
    if isinstance(value, functools.partial):
        return [value.func, value.args, value.keywords]
    if isinstance(value, MethodType):
        return [value.__self__, value.__func__]
    if isinstance(value, property):
        return [value.fget]
    if is_the_users(type(value), package):
        return [type(value), getattr(value, "__dict__", None)]
    return [value.__wrapped__] if not isinstance(value, ModuleType) and hasattr(value, "__wrapped__") else []


def _named_by(function: FunctionType) -> Iterator[Any]:
    """The outside values that a function names. For `np.random.rand` that is the function, not the two modules."""
    closure = closure_of(function)
    yield from (value for value in closure.values() if not isinstance(value, ModuleType))
    for code in codes(function.__code__):
        module = None
        for step in dis.get_instructions(code):
            if step.opname == "EXTENDED_ARG":
                continue
            if module and step.opname in ("LOAD_ATTR", "LOAD_METHOD", "IMPORT_FROM"):
                value = getattr(module, step.argval, None)
            else:
                yield module
                places = {"LOAD_GLOBAL": function.__globals__, "LOAD_DEREF": closure, "IMPORT_NAME": sys.modules}
                value = places[step.opname].get(step.argval) if step.opname in places else None
            module = value if isinstance(value, ModuleType) else None
            if module is None:
                yield value


def closure_of(function: FunctionType) -> dict[str, Any]:
    values = {}
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or ()):
        with contextlib.suppress(ValueError):  # not assigned yet
            values[name] = cell.cell_contents
    return values


def package_of(policy: Any) -> str:
    """The policy's own package counts as the user's, even if it is installed."""
    package = str(getattr(policy, "__module__", "")).partition(".")[0]
    return "" if package in (*sys.stdlib_module_names, "partial_protection") else package


def is_the_users(thing: FunctionType | type, own_package: str) -> bool:
    """Whether a function or class is the user's own, rather than part of Python or of an installed library."""
    package = str(thing.__module__).partition(".")[0]
    module_file = getattr(sys.modules.get(thing.__module__), "__file__", None) or ""
    file = thing.__code__.co_filename if isinstance(thing, FunctionType) else module_file
    library = package in sys.stdlib_module_names or package == "partial_protection" or "-packages" in file
    return package in (own_package, "__main__") or not library


def codes(code: CodeType) -> Iterator[CodeType]:
    """The code, and that of the comprehensions and functions within it."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from codes(constant)


def global_names(code: CodeType) -> list[str]:
    return sorted({step.argval for part in codes(code) for step in dis.Bytecode(part) if step.opname == "LOAD_GLOBAL"})
