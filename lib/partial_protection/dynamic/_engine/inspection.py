"""What a policy can remember or draw from: found by following its code, so that each run can have its own copy."""

import contextlib
import copy
import dis
import functools
import random
import sys
from collections.abc import Iterable, Iterator
from types import CellType, CodeType, FunctionType, MethodType, ModuleType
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
    return next((_GLOBAL_DRAWS[key] for key in _reached([policy], _package(policy)) if key in _GLOBAL_DRAWS), None)


def own_copy(policy: Any, nodes: Iterable[object]) -> tuple[Any, list[str]]:
    """A copy of the policy with the variables that it uses, and the names of any that cannot be copied.

    A deep copy alone would leave a function its closure and its globals. Classes and modules are not copied, nor is
    what they refer to, nor are the network's nodes, which may be known by their identity.
    """
    package = _package(policy)
    reached = _reached([policy], package).values()
    kept = _reached(filter(_stays_as_it_is, reached), package) | {id(node): node for node in nodes}
    functions = [one for one in reached if isinstance(one, FunctionType) and is_the_users(one, package)]
    functions = [function for function in functions if id(function) not in kept]
    scopes = {id(function.__globals__): dict(function.__globals__) for function in functions}
    cells = {id(cell): CellType() for function in functions for cell in function.__closure__ or ()}
    copies = kept.copy()  # by the original's id, as deepcopy wants them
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
        for name, value in _closure(function).items():
            twin.__closure__[function.__code__.co_freevars.index(name)].cell_contents = copied(name, value)
    return copied(name_of(policy), policy), sorted(set(shared))


def name_of(policy: Any) -> str:
    return getattr(policy, "__name__", type(policy).__name__)


def _stays_as_it_is(value: Any) -> bool:
    """Classes and modules, markers made by object(), and functions behind a cache or compiled by numba."""
    if isinstance(value, type | ModuleType) or type(value) is object:
        return True
    return hasattr(value, "cache_info") or hasattr(value, "py_func")


def _reached(roots: Iterable[Any], package: str) -> dict[int, Any]:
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
    closure = _closure(function)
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


def _closure(function: FunctionType) -> dict[str, Any]:
    values = {}
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or ()):
        with contextlib.suppress(ValueError):  # not assigned yet
            values[name] = cell.cell_contents
    return values


def _package(policy: Any) -> str:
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
