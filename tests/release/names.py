"""The library's names, and how each may be called."""

import dataclasses
import importlib
import inspect
import re


def resolve(name):
    """What a program finds under this name: an attribute hides a module that has the same one."""
    found = importlib.import_module("partial_protection")
    for part in name.split("."):
        found = getattr(found, part) if hasattr(found, part) else importlib.import_module(f"{found.__name__}.{part}")
    return found


def parameters(function):
    """Each parameter as "name", "*name" if it is keyword-only, and with "=default" if it has one."""
    marks = {"KEYWORD_ONLY": "*", "VAR_POSITIONAL": "*...", "VAR_KEYWORD": "**..."}
    return [
        marks.get(p.kind.name, "") + ("" if "VAR" in p.kind.name else p.name) + default(p)
        for p in inspect.signature(function).parameters.values()
    ]


def default(parameter):
    text = re.sub(" at 0x[0-9a-f]+", "", repr(parameter.default))  # a function's address differs in each process
    return "" if parameter.default is parameter.empty else f"={text}"


def kind(thing):
    """What a name stands for, where its parameters are not promised."""
    kinds = {"module": inspect.ismodule, "class": inspect.isclass, "function": inspect.isfunction}
    return next((name for name, is_one in kinds.items() if is_one(thing)), "value")


def has_signature(thing):
    return inspect.isfunction(thing) or dataclasses.is_dataclass(thing) or hasattr(thing, "_fields")
