"""A compiled policy's `state.rng`. It draws from the run's own numpy generator, and gets what Python would get."""

import ctypes
from typing import Any

import numpy as np
from numba import extending, types
from numba.core import cgutils
from numba.extending import intrinsic

from ..._support.compiling import INLINED
from .state import State
from .structs import Struct, is_a, make

# The fields of numba's bit generator, each with its name in numpy's interface.
FIELDS = {
    "state": "state",
    "fnptr_next_uint64": "next_uint64",
    "fnptr_next_uint32": "next_uint32",
    "fnptr_next_double": "next_double",
}
GENERATOR, BITS = types.NumPyRandomGeneratorType("generator"), types.NumPyRandomBitGeneratorType("bit_generator")


def addresses(generator: np.random.Generator) -> tuple[int, ...]:
    """Where compiled code finds the generator, for as long as that lives."""
    interface = generator.bit_generator.ctypes
    return tuple(ctypes.cast(getattr(interface, name), ctypes.c_void_p).value or 0 for name in FIELDS.values())


@intrinsic
def _generator_at(_: Any, where: Any) -> Any:
    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        generator, bits = context.make_helper(builder, GENERATOR), context.make_helper(builder, BITS)
        for field, address in zip(FIELDS, cgutils.unpack_tuple(builder, values[0])):
            setattr(bits, field, address)
        generator.bit_generator = bits._getvalue()
        return generator._getvalue()

    return GENERATOR(where), emit


class Rng(Struct):
    """numba's own type for a generator has no `choice`, and no `integers` of one argument."""

    def __init__(self, loop: Any) -> None:
        super().__init__("rng", _loop=loop)


@extending.overload_attribute(State, "rng", jit_options=INLINED, strict=False)
def _rng(state: Any) -> Any:
    rng = Rng(state.fields["_loop"])
    return lambda state: make(rng, (state._loop,))


@extending.overload_method(Rng, "random", strict=False)
def _random(rng: Any) -> Any:
    return lambda rng: _generator_at(rng._loop[0].policy.rng).random()


@extending.overload_method(Rng, "integers", strict=False)
def _integers(rng: Any, low: Any, high: Any = None) -> Any:
    if high is None or isinstance(high, types.NoneType | types.Omitted):
        return lambda rng, low, high=None: rng.integers(0, low)
    if not (is_a(low, types.Integer) and is_a(high, types.Integer)):
        return None
    return lambda rng, low, high=None: _generator_at(rng._loop[0].policy.rng).integers(np.int64(low), np.int64(high))


@extending.overload_method(Rng, "choice", strict=False)
def _choice(rng: Any, a: Any) -> Any:
    if isinstance(a, types.Integer):
        return lambda rng, a: rng.integers(a)
    # Not paths, of which numpy would make an array.
    return (lambda rng, a: a[rng.integers(len(a))]) if isinstance(getattr(a, "dtype", None), types.Number) else None
