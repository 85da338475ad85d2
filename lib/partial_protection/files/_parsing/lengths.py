"""Lengths that are typed with their unit, as in 40 km."""

import re
from decimal import Decimal

from ...errors import InputError
from .values import clean, to_float

METRE, MILE = Decimal("0.001"), Decimal("1.609344")
# Each unit's names, and its size in km. A capital M would be megabits, and MI a state.
UNITS = {"kms?|kilomet(?:re|er)s?": Decimal(1), "(?-i:m)|met(?:re|er)s?": METRE, "(?-i:mi)|miles?": MILE}
UNIT = "|".join(UNITS)
TYPED = re.compile(rf"(?P<number>.*[\d.]) ?(?P<unit>{UNIT})", re.IGNORECASE)


def size_of(unit: str) -> Decimal:
    """The km in a unit."""
    return next(size for names, size in UNITS.items() if re.fullmatch(names, unit, re.IGNORECASE))


def unit_of(text: str) -> str | None:
    """The unit that a length is typed with, if it has one."""
    return typed["unit"] if (typed := TYPED.fullmatch(text)) else None


def kilometres(where: str, length: object, usual: Decimal = Decimal(1)) -> Decimal:
    """A length in km, exactly, so that sums agree in any order. A plain number is `usual` km each.

    >>> [float(kilometres("line 1", length)) for length in ("40 km", "500m", "10 miles", 7)]
    [40.0, 0.5, 16.09344, 7.0]
    """
    typed = TYPED.fullmatch(clean(length))
    number = to_float(typed["number"] if typed else length, f"{where}: the length")
    if number < 0:
        raise InputError(f"{where}: the length {length} is negative.")
    return Decimal(str(number)) * (size_of(typed["unit"]) if typed else usual)
