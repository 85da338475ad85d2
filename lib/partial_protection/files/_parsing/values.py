"""Names and numbers, as a file spells them."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from typing import Any

from ...errors import InputError

MISSING = {"", "-", "na", "n/a", "nan", "null", "none"}  # for a number; a node may well be called NA
WHOLE = re.compile(r"-?(0|[1-9][0-9]{0,17})(\.0+|\.[0-9]+e\+0[0-9])?")  # 7, 7.0 and numpy's 7.000e+00; not 007


def clean(value: Any) -> str:
    """`value` as text, free of what cannot be seen: outer spaces, zero-width marks, two spellings of an accent."""
    text = "" if value is None else str(value)
    if not text.isascii():
        text = unicodedata.normalize("NFC", re.sub("[\u200b\u2060\ufeff]", "", text))
    return " ".join(text.split())


def as_integer(name: str) -> int | None:
    """The whole number that a node's name spells, if it spells one."""
    if not (match := WHOLE.fullmatch(name)):
        return None
    if not match[2]:
        return int(name)
    return int(float(name)) if float(name).is_integer() else None


def to_float(value: Any, what: str) -> float:
    try:
        if math.isfinite(number := float(clean(value))):
            return number
    except ValueError:
        pass
    raise InputError(f"{what} {value!r:.60} is not a finite number.")


def repeated(names: Iterable[str]) -> list[str]:
    return [name for name, count in Counter(names).items() if count > 1]
