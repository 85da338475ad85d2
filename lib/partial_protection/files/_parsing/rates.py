"""Sizes as files write them, such as 10G or STM-4, in exact OC-1. Rates are nominal: 2.5 Gb/s is OC-48."""

import math
import re
from fractions import Fraction

from ... import inputs
from ...errors import InputError

GIGABIT = Fraction(48) / Fraction("2.5")
PREFIXES = {"": GIGABIT / 10**9, "k": GIGABIT / 10**6, "M": GIGABIT / 1000, "G": GIGABIT, "T": GIGABIT * 1000}
NOISE = Fraction(1, 10**9)  # a size this close to a whole number, in proportion, is that number
MUCH_MORE = Fraction(11, 10)  # rounding up that multiplies a size or a total by more than this draws a warning
BIT_RATE = r"[kMGT]?(?:(?-i:bps|BPS)|(?:bits?|(?-i:b))(?:/|_| ?per ?)s(?:ec(?:ond)?)?)"  # a capital B would be bytes
RATE = rf"{BIT_RATE}|[MGT](?:(?-i:b)|bit)?|G(?:b|ig)?E"
PLAIN = re.compile(r"[\d.]+(e[-+]?\d+)?", re.IGNORECASE)
SIZE = re.compile(
    r"(?P<family>OC|STS|STM)[- ]?(?P<level>\d{1,9})c?"
    rf"|(?P<amount>(?:\d{{1,40}}\.?\d{{0,60}}|\.\d{{1,60}})(?:e[-+]?\d{{1,3}})?)(?: ?(?P<rate>{RATE}))?",
    re.IGNORECASE,
)


def exact_size(text: str, scale: Fraction = Fraction(1)) -> Fraction | None:
    """The OC-1 in a size, or None if the text is none. `scale` converts a plain number."""
    if not (match := SIZE.fullmatch(text)):
        return None
    if match["level"]:
        level = int(match["level"])
        return Fraction(max(1, 3 * level) if match["family"].upper() == "STM" else level)  # STM-0 is OC-1
    amount = Fraction(match["amount"])
    if amount < NOISE / 1000:  # what a subtraction leaves of zero
        return Fraction(0)
    return amount * (PREFIXES[prefix_of(match["rate"])] if match["rate"] else scale)


def rounded_up(size: Fraction) -> int:
    """The next whole number, unless only floating-point noise lies above the last one."""
    whole = math.floor(size)
    return whole if size - whole <= whole * NOISE else whole + 1


def scale_of(unit: str | float, capacity: int) -> Fraction:
    """The OC-1 in one of a file's units. A number says the opposite: how many of them make one OC-1."""
    if not isinstance(unit, str):
        inputs.positive_number("unit", unit)
        return 1 / Fraction(str(unit))
    if unit.lower() in ("wavelength", "wavelengths"):
        return Fraction(capacity)
    if not PLAIN.fullmatch(unit) and (scale := exact_size(unit) or exact_size(f"1 {unit}")):
        return scale
    raise InputError(
        f"unit must be 'Gb/s', 'Mb/s', 'wavelengths', a size such as 'STM-1', or the number of the file's units in "
        f"one OC-1, not {unit!r}."
    )


def prefix_of(rate: str) -> str:
    return {"k": "k", "m": "M", "g": "G", "t": "T"}.get(rate[0].lower(), "")
