"""What a compiled policy returns. A Decision and a reason for blocking share one type, so it can give either."""

import operator
from typing import Any

from numba import extending, types
from numba.core import cgutils
from numba.core.errors import TypingError
from numba.extending import intrinsic, lower_cast

from ..._support.compiling import inlined
from ...errors import InputError
from .._engine.algorithm import Verdict, decide
from .._engine.records import ACCEPTED, ANSWERS, NO_PATH, OUTCOMES, PRIMARY_BLOCKED
from ..occupancy import Request
from .paths import EMPTY, Path
from .state import State
from .structs import Sequence, Struct, attribute, bare, is_a, make, method, overload

TEXT = types.UnicodeType, types.StringLiteral
_NO_REASON = f"{ANSWERS}, not some other text."


class Answer(Struct):
    def __init__(self, path: Path) -> None:
        number = types.int64
        super().__init__("Decision", _outcome=number, _primary=path, _w=number, _backup=path, _v=number, _size=number)

    def unify(self, _: Any, other: Any) -> Any:
        return self if isinstance(other, TEXT) else None


def _outcome_of(context: Any, builder: Any, kind: Any, value: Any) -> Any:
    """The number of the reason that a string spells, or -1. numba's own comparison takes seconds to compile."""
    text = context.make_helper(builder, types.unicode_type, context.cast(builder, value, kind, types.unicode_type))
    found = cgutils.alloca_once_value(builder, context.get_constant(types.int64, -1))
    for outcome, reason in list(enumerate(OUTCOMES))[1:]:
        same_length = builder.icmp_signed("==", text.length, text.length.type(len(reason)))
        with builder.if_then(builder.and_(same_length, builder.trunc(text.is_ascii, cgutils.bool_t))):
            same = cgutils.true_bit
            for i, letter in enumerate(reason.encode()):
                there = builder.load(builder.gep(text.data, [cgutils.intp_t(i)]))
                same = builder.and_(same, builder.icmp_unsigned("==", there, there.type(letter)))
            with builder.if_then(same):
                builder.store(context.get_constant(types.int64, outcome), found)
    return builder.load(found)


@lower_cast(types.UnicodeType, Answer)
@lower_cast(types.StringLiteral, Answer)
def _blocked(context: Any, builder: Any, kind: Any, answer: Answer, value: Any) -> Any:
    return builder.insert_value(context.get_constant_null(answer), _outcome_of(context, builder, kind, value), 0)


@intrinsic
def _outcome(_: Any, text: Any) -> Any:
    return types.int64(types.unicode_type), lambda context, builder, _, values: _outcome_of(
        context, builder, types.unicode_type, values[0]
    )


@inlined
def _whole(number: Any) -> int:
    if number != types.int64(number):
        raise InputError("The wavelengths and the backup bandwidth of a Decision must be whole numbers.")
    return types.int64(number)


def _new_answer(outcome: int, primary: Any, w: int, backup: Any, v: int, size: int) -> Any:
    """An Answer whose paths have the type of this primary."""


@overload(_new_answer)
def _answer_for(outcome: Any, primary: Any, w: Any, backup: Any, v: Any, size: Any) -> Any:
    if not (is_a(primary, Path) and (is_a(backup, Path) or backup == EMPTY)):
        return None
    answer = Answer(bare(primary))
    return lambda outcome, primary, w, backup, v, size: make(answer, (outcome, primary, w, backup, v, size))


@inlined
def decision(
    primary_path: Any,
    primary_wavelength: Any,
    backup_path: Any = (),
    backup_wavelength: Any = 0,
    backup_bandwidth: Any = 0,
) -> Any:
    """Stands in for the class Decision."""
    w, v, size = _whole(primary_wavelength), _whole(backup_wavelength), _whole(backup_bandwidth)
    return _new_answer(ACCEPTED, primary_path, w, backup_path, v, size)


@inlined
def _accepted(answer: Any) -> Any:
    if answer._outcome != ACCEPTED:
        raise AttributeError("the answer is a reason for blocking, not a Decision")
    return answer


attribute(Answer, "primary_path")(lambda answer: _accepted(answer)._primary)
attribute(Answer, "primary_wavelength")(lambda answer: _accepted(answer)._w)
attribute(Answer, "backup_path")(lambda answer: _accepted(answer)._backup)
attribute(Answer, "backup_wavelength")(lambda answer: _accepted(answer)._v)
attribute(Answer, "backup_bandwidth")(lambda answer: _accepted(answer)._size)


@inlined
def _either(new: Any, old: Any) -> Any:
    return old if new is None else new


@method(Answer, "_replace")
def _replace(
    old: Any,
    primary_path: Any = None,
    primary_wavelength: Any = None,
    backup_path: Any = None,
    backup_wavelength: Any = None,
    backup_bandwidth: Any = None,
) -> Any:
    primary = _either(primary_path, old.primary_path), _either(primary_wavelength, old._w)
    backup = _either(backup_path, old._backup), _either(backup_wavelength, old._v)
    return decision(*primary, *backup, _either(backup_bandwidth, old._size))


@overload(bool)
def _bool(answer: Any) -> Any:
    return (lambda answer: answer is not None) if is_a(answer, Answer) else None


@overload(operator.eq)
def _equals(answer: Any, reason: Any) -> Any:
    def equals(answer: Any, reason: Any) -> bool:
        return answer is not None and answer._outcome == _outcome(reason) > ACCEPTED

    return equals if is_a(answer, Answer) and isinstance(reason, TEXT) else None


def is_instance(value: Any, wanted: Any) -> Any:
    """Stands in for isinstance."""


@overload(is_instance)
def _is_instance(value: Any, wanted: Any) -> Any:
    wanted = getattr(wanted, "dispatcher", None) or getattr(wanted, "typing_key", None)
    if is_a(value, Answer) and wanted in (decision, str):
        accepted = wanted is decision
        return lambda value, wanted: value is not None and (value._outcome == ACCEPTED) == accepted
    return (lambda value, wanted: False) if wanted is decision else lambda value, wanted: isinstance(value, wanted)


def algorithm_1(request: Request, candidates: Any, state: Any) -> Any:
    """Stands in for the plain Algorithm 1."""


@overload(algorithm_1)
def _algorithm_1(request: Any, candidates: Any, state: Any) -> Any:
    def twin(request: Any, candidates: Any, state: Any) -> Any:
        loop, rows = state._loop[0], (candidates._start, candidates._step, candidates._count)
        settings, bandwidth = loop.settings, request.bandwidth
        if not 0 <= request.minimum_backup <= bandwidth <= settings.capacity:
            raise InputError("A request needs 0 <= minimum_backup <= bandwidth <= capacity.")
        alone = settings.backups_listed == 0
        outcome, primary, w, backup, v, size = decide(
            rows, bandwidth, request.minimum_backup, alone, settings, loop.paths, loop.free, loop.sharing
        )
        primary, backup = make(path, (state._loop, primary)), make(path, (state._loop, backup))
        return _new_answer(outcome, primary, w + 1, backup, 0 if alone else v + 1, size)

    if isinstance(candidates, Sequence) and candidates.name == "list of candidates" and isinstance(state, State):
        path = candidates.element[0]
        return twin
    return None


@extending.overload_method(types.BaseNamedTuple, "_replace", strict=False)
def _replace_in_request(old: Any, bandwidth: Any = None, minimum_backup: Any = None) -> Any:
    def replace(old: Any, bandwidth: Any = None, minimum_backup: Any = None) -> Request:
        sizes = _whole(_either(bandwidth, old.bandwidth)), _whole(_either(minimum_backup, old.minimum_backup))
        return Request(old.source, old.target, *sizes)

    return replace if old.instance_class is Request else None


def verdict(answer: Any) -> Any:
    """An answer as the numbers that the loop takes."""


@extending.overload(verdict, jit_options={"forceinline": True}, strict=False)
def _verdict(answer: Any) -> Any:
    def of_answer(answer: Any) -> Verdict:
        if answer is None:
            return PRIMARY_BLOCKED, NO_PATH, 0, NO_PATH, 0, 0
        if answer._outcome < 0:
            raise InputError(_NO_REASON)
        return answer._outcome, answer._primary._row, answer._w - 1, answer._backup._row, answer._v - 1, answer._size

    def of_reason(answer: Any) -> Verdict:
        outcome = PRIMARY_BLOCKED if answer is None else _outcome(answer)
        if outcome < 0:
            raise InputError(_NO_REASON)
        return outcome, NO_PATH, 0, NO_PATH, 0, 0

    if not is_a(answer, (Answer, types.NoneType, *TEXT)):
        raise TypingError(f"{ANSWERS}, not {bare(answer)}.")
    return of_answer if is_a(answer, Answer) else of_reason
