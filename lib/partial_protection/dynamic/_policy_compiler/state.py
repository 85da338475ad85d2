"""A compiled policy's `state`: the methods of Occupancy, and the room on each wavelength as a read-only dict."""

import math
import operator
from typing import Any

from numba import extending, types

from ..._support.compiling import INLINED, inlined
from .._engine.algorithm import choose_wavelength, tightest
from .._engine.occupancy import backup_room, free_along
from .._engine.records import NO_PATH
from .._engine.vectors import first_at_least, largest, row_type, value_in
from ..rules import WAVELENGTH_RULES
from .paths import Path
from .structs import Collection, Sequence, Struct, attribute, is_a, make, method, overload


class State(Struct):
    def __init__(self, loop: Any) -> None:
        super().__init__("state", _loop=loop)
        self.vector = row_type(loop.dtype[loop.dtype.fields.index("free")])
        self.shared = loop.dtype[loop.dtype.fields.index("sharing")] != types.none


def _room(state: Any, path: Any, primary: Any) -> Any:
    """The vector behind `backup_room`."""


@inlined
def _row(path: Any) -> int:
    if path._row == NO_PATH:
        raise ValueError("the path is empty")
    return types.uint32(path._row)


@overload(_room)
def _room_along(state: Any, path: Any, primary: Any) -> Any:
    def alone(state: Any, path: Any, primary: Any) -> Any:
        loop = state._loop[0]
        return free_along(loop.free, loop.paths[_row(path)])

    def as_backup(state: Any, path: Any, primary: Any) -> Any:
        loop = state._loop[0]
        if primary is None:
            return free_along(loop.free, loop.paths[_row(path)])
        return backup_room(loop.sharing, loop.free, loop.paths[_row(path)], _row(primary))

    if not is_a(path, Path):
        return None
    return (as_backup if state.shared else alone) if is_a(primary, Path) else alone if primary == types.none else None


def _at_least(bandwidth: Any) -> Any:
    """The least whole room that holds a bandwidth."""


@overload(_at_least)
def _rounded_up(bandwidth: Any) -> Any:
    if is_a(bandwidth, types.Integer):
        return lambda bandwidth: max(0, types.int64(bandwidth))
    return lambda bandwidth: math.ceil(max(0.0, bandwidth) if bandwidth < 1e9 else 1e9)


@inlined
def _numbered(state: Any, lane: int, bandwidth: int) -> int:
    """Lanes count from 0, some are spare, and they cannot hold a number beyond the capacity."""
    settings = state._loop[0].settings
    return lane + 1 if lane < settings.wavelengths and bandwidth <= settings.capacity else 0


@method(State, "hops")
def _hops(state: Any, path: Any) -> int:
    return types.int64(state._loop[0].paths[path._row, 0])


@method(State, "first_fit")
def _first_fit(state: Any, path: Any, bandwidth: Any, primary: Any = None) -> int:
    needed = _at_least(bandwidth)
    return _numbered(state, first_at_least(_room(state, path, primary), needed), needed)


@method(State, "best_fit")
def _best_fit(state: Any, path: Any, bandwidth: Any, primary: Any = None) -> int:
    needed = _at_least(bandwidth)
    return _numbered(state, tightest(_room(state, path, primary), needed, state._loop[0].settings), needed)


@method(State, "wavelength_for")
def _wavelength_for(state: Any, path: Any, bandwidth: Any) -> int:
    needed = _at_least(bandwidth)
    return _numbered(state, choose_wavelength(_room(state, path, None), needed, state._loop[0].settings), needed)


@method(State, "emptiest")
def _emptiest(state: Any, path: Any, primary: Any = None) -> tuple[int, int]:
    room = _room(state, path, primary)
    most = largest(room)
    return first_at_least(room, most) + 1, most


@inlined
def _wavelengths(room: Any) -> Any:
    return room._vector, 0, 1, room._wavelengths


_key = inlined(lambda vector, lane: lane + 1)
_value = inlined(lambda vector, lane: value_in(vector, lane))
_item = inlined(lambda vector, lane: (lane + 1, value_in(vector, lane)))


class Room(Collection):
    view, by_position = staticmethod(_wavelengths), False

    def __init__(self, vector: Any) -> None:
        super().__init__("dict of room", _vector=vector, _wavelengths=types.intp)
        self.sequence = Sequence("wavelengths", vector, types.intp, _key)


@extending.overload_method(State, "backup_room", jit_options=INLINED, strict=False)
def _backup_room(state: Any, backup: Any, primary: Any) -> Any:
    room = Room(state.vector)
    return lambda state, backup, primary: make(room, (_room(state, backup, primary), state.rules.wavelengths))


method(State, "free")(lambda state, path: state.backup_room(path, None))
method(Room, "get")(lambda room, w, default=None: room[w] if 1 <= w <= room._wavelengths else default)


@overload(operator.getitem)
def _getitem(room: Any, w: Any) -> Any:
    def getitem(room: Any, w: int) -> int:
        if not 1 <= w <= room._wavelengths:
            raise KeyError("no such wavelength: they count from 1")
        return value_in(room._vector, w - 1)

    return getitem if is_a(room, Room) and is_a(w, types.Integer) else None


def _add_view(name: str, element: Any, item: Any) -> None:
    @extending.overload_method(Room, name, jit_options=INLINED, strict=False)
    def view(room: Any) -> Any:
        kind = Sequence(f"dict {name}", room.fields["_vector"], element, item)
        return lambda room: make(kind, _wavelengths(room))


_add_view("keys", types.intp, _key)
_add_view("values", types.int64, _value)
_add_view("items", types.UniTuple(types.int64, 2), _item)


class RulesView(Struct):
    def __init__(self, loop: Any) -> None:
        super().__init__("rules", _loop=loop)


@extending.overload_attribute(State, "rules", jit_options=INLINED, strict=False)
def _rules(state: Any) -> Any:
    rules = RulesView(state.fields["_loop"])
    return lambda state: make(rules, (state._loop,))


attribute(RulesView, "wavelengths")(lambda rules: rules._loop[0].settings.wavelengths)
attribute(RulesView, "capacity")(lambda rules: rules._loop[0].settings.capacity)
attribute(RulesView, "k")(lambda rules: rules._loop[0].settings.k)
attribute(RulesView, "b")(lambda rules: rules._loop[0].settings.b)


@extending.overload_attribute(RulesView, "wavelength_rule", strict=False)
def _wavelength_rule(rules: Any) -> Any:
    return lambda rules: WAVELENGTH_RULES[rules._loop[0].settings.wavelength_rule]


@extending.overload_attribute(RulesView, "protection", strict=False)
def _protection(rules: Any) -> Any:
    protection = "shared" if State(rules.fields["_loop"]).shared else "dedicated"
    return lambda rules: protection if rules._loop[0].settings.backups_listed else "none"
