"""A dict of parameters, as a compiled policy sees it."""

import operator
from typing import Any

import numba
from numba import extending
from numba.core import cgutils
from numba.core.imputils import lower_constant
from numba.extending import typeof_impl

from .structs import Struct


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
