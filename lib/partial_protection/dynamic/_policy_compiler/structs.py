"""Small values for compiled code, and sequences that index, slice and iterate as Python's do.

Nothing here knows about routing. None of these values owns memory, so they cost no reference counting.
"""

import functools
import operator
from collections.abc import Callable
from typing import Any

from numba import extending, types
from numba.core import cgutils
from numba.core.imputils import RefType, iternext_impl
from numba.core.typing.templates import AttributeTemplate
from numba.cpython import slicing
from numba.extending import intrinsic, lower_builtin, models, register_model

from ..._support.compiling import INLINED, inlined

# An overload is given the arguments' types, and returns the code for them, or None if they are not its own.
overload = functools.partial(extending.overload, jit_options=INLINED, strict=False)


def for_any_types(register: Callable[..., Any], *where: Any) -> Callable[[Any], Any]:
    """A decorator for an overload whose code is the same for all types of its arguments."""
    return lambda code: register(*where, jit_options=INLINED, strict=False)(
        functools.wraps(code)(lambda *_, **__: code)
    )


method = functools.partial(for_any_types, extending.overload_method)
attribute = functools.partial(for_any_types, extending.overload_attribute)


class Struct(types.Type):
    """A type with named fields. Error messages call it by its `label`; `detail` tells like types apart."""

    def __init__(self, label: str, detail: object = None, **fields: Any) -> None:
        self.fields, self.detail = fields, detail
        types.Type.__init__(self, label)

    def __init_subclass__(cls) -> None:
        register_model(cls)(lambda manager, kind: models.StructModel(manager, kind, list(kind.fields.items())))

    @property
    def key(self) -> tuple:
        return self.name, self.detail, *self.fields.values()

    @property
    def mangling_args(self) -> tuple:
        return type(self).__name__, (self._code,)


@extending.infer_getattr
class _Fields(AttributeTemplate):
    key = Struct

    def generic_resolve(self, kind: Struct, name: str) -> Any:
        return kind.fields.get(name)


@extending.lower_getattr_generic(Struct)
def _field(context: Any, builder: Any, kind: Struct, value: Any, name: str) -> Any:
    return builder.extract_value(value, list(kind.fields).index(name))


@intrinsic
def make(_: Any, kind: Any, values: Any) -> Any:
    """A Struct of this type, from a tuple of its fields."""
    struct = kind.instance_type

    def emit(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        given = zip(cgutils.unpack_tuple(builder, arguments[1]), values, struct.fields.values())
        return cgutils.make_anonymous_struct(builder, [context.cast(builder, *field) for field in given])

    return struct(kind, values), emit


def is_a(kind: Any, wanted: Any) -> bool:
    """Also true of a variable that may hold None instead. Using it then raises TypeError, as in Python."""
    return isinstance(bare(kind), wanted)


def bare(kind: Any) -> Any:
    return kind.type if isinstance(kind, types.Optional) else kind


def _call(context: Any, builder: Any, function: Callable, kinds: tuple, values: tuple) -> Any:
    """Emit a call of a compiled or overloaded function."""
    callee = context.typing_context.resolve_value_type(function)
    signature = callee.get_call_type(context.typing_context, kinds, {})
    return context.get_function(callee, signature)(builder, values)


class Collection(Struct, types.IterableType):
    """What can be iterated: `view` is a compiled function that turns it into a Sequence of the type `sequence`."""

    sequence: "Sequence"
    view: Any
    by_position = True  # whether [] takes a position, rather than a key

    @property
    def iterator_type(self) -> "_Iterator":
        return _Iterator(self.sequence)

    @property
    def dtype(self) -> Any:
        return self.sequence.element


class Sequence(Collection):
    """The elements item(owner, start), item(owner, start + step) and so on."""

    view = staticmethod(inlined(lambda it: (it._owner, it._start, it._step, it._count)))

    def __init__(self, label: str, owner: Any, element: Any, item: Any) -> None:
        super().__init__(label, (element, item), _owner=owner, _start=types.intp, _step=types.intp, _count=types.intp)
        self.element, self.item, self.sequence = element, item, self


class _Iterator(Struct, types.SimpleIteratorType):
    def __init__(self, sequence: Sequence) -> None:
        super().__init__("iterator", sequence=sequence, index=types.EphemeralPointer(types.intp))
        self._yield_type = sequence.element


def listed(collection: Any) -> Any:
    """A Collection as its Sequence."""


@overload(listed)
def _listed(collection: Any) -> Any:
    kind, view = bare(collection).sequence, bare(collection).view
    return lambda collection: make(kind, view(collection))


def _element(sequence: Any, i: int) -> Any:
    """sequence[i], unchecked."""


@overload(_element)
def _element_of(sequence: Any, i: Any) -> Any:
    item = sequence.item
    return lambda sequence, i: item(sequence._owner, sequence._start + i * sequence._step)


@lower_builtin("getiter", Collection)
def _getiter(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    iterator = context.make_helper(builder, signature.return_type)
    iterator.sequence = _call(context, builder, listed, signature.args, values)
    iterator.index = cgutils.alloca_once_value(builder, cgutils.intp_t(0))
    return iterator._getvalue()


@lower_builtin("iternext", _Iterator)
@iternext_impl(RefType.UNTRACKED)
def _iternext(context: Any, builder: Any, signature: Any, values: Any, result: Any) -> None:
    iterator, kind = context.make_helper(builder, signature.args[0], values[0]), signature.args[0].fields["sequence"]
    index = builder.load(iterator.index)
    more = builder.icmp_signed("<", index, builder.extract_value(iterator.sequence, 3))
    result.set_valid(more)
    with builder.if_then(more):
        result.yield_(_call(context, builder, _element, (kind, types.intp), (iterator.sequence, index)))
        builder.store(builder.add(index, cgutils.intp_t(1)), iterator.index)


@overload(len)
def _len(collection: Any) -> Any:
    return (lambda collection: listed(collection)._count) if is_a(collection, Collection) else None


@overload(bool)
def _bool(collection: Any) -> Any:
    return (lambda collection: collection is not None and len(collection) > 0) if is_a(collection, Collection) else None


@overload(operator.not_)
def _not(value: Any) -> Any:
    return (lambda value: not bool(value)) if is_a(value, Struct) else None


@overload(operator.ne)
def _differs(one: Any, other: Any) -> Any:
    return (lambda one, other: not one == other) if is_a(one, Struct) or is_a(other, Struct) else None  # noqa: SIM201


@overload(reversed)
def _reversed(collection: Any) -> Any:
    return (lambda collection: listed(collection)[::-1]) if is_a(collection, Collection) else None


@overload(sum)
def _sum(collection: Any) -> Any:
    def total(collection: Any) -> int:
        found = 0
        for element in listed(collection):
            found += element
        return found

    return total if is_a(collection, Collection) else None


@overload(operator.contains)
def _contains(collection: Any, wanted: Any) -> Any:
    def contains(collection: Any, wanted: Any) -> bool:
        for element in listed(collection):  # noqa: SIM110 (numba has no any)
            if element == wanted:
                return True
        return False

    return contains if is_a(collection, Collection) else None


@intrinsic
def _bounds(_: Any, part: Any, count: Any) -> Any:
    """The start, step and length of a slice of so many elements."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        bounds = context.make_helper(builder, part, values[0])
        slicing.guard_invalid_slice(context, builder, part, bounds)
        slicing.fix_slice(builder, bounds, values[1])
        found = bounds.start, bounds.step, slicing.get_slice_length(builder, bounds)
        return context.make_tuple(builder, signature.return_type, found)

    return types.UniTuple(types.intp, 3)(part, types.intp), emit


@overload(operator.getitem)
def _getitem(collection: Any, index: Any) -> Any:
    if not is_a(collection, Collection) or not bare(collection).by_position:
        return None
    kind = bare(collection).sequence

    def one(collection: Any, index: Any) -> Any:
        sequence, i = listed(collection), types.intp(index)
        if not -sequence._count <= i < sequence._count:
            raise IndexError("index out of range")
        return _element(sequence, i + sequence._count if i < 0 else i)

    def some(collection: Any, index: Any) -> Any:
        whole = listed(collection)
        start, step, count = _bounds(index, whole._count)
        return make(kind, (whole._owner, whole._start + start * whole._step, step * whole._step, count))

    return some if isinstance(index, types.SliceType) else one if is_a(index, types.Integer) else None


@lower_builtin("static_getitem", types.Optional, types.IntegerLiteral)
def _item_of_optional(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    """best[0], where `best` starts as None and becomes a tuple. numba accepts that, and then has no code for it."""
    optional, index = signature.args
    getitem = context.get_function("static_getitem", signature.return_type(optional.type, index))
    return getitem(builder, (context.cast(builder, values[0], optional, optional.type), values[1]))
