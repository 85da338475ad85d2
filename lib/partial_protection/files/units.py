"""Line rates and their size in OC-1.

Rates are nominal, as engineers name them: 2.5 Gb/s is OC-48, so 10G is 192 and 400G is 7,680.
"""

import math
import re
from fractions import Fraction

from .. import inputs
from ..errors import InputError, warn
from ._parsing.rates import (
    GIGABIT,
    MUCH_MORE,
    PREFIXES,
    RATE,
    exact_size,
    prefix_of,
    rounded_up,
)


def to_oc1(size: str | float) -> int:
    """Convert a line rate to whole OC-1, the library's unit of bandwidth.

    Parameters
    ----------
    size : str or float
        A rate such as ``"10G"``, ``"622 Mb/s"``, ``"STM-4"`` or ``"OC-3"``. A plain number is in OC-1 already.

    Returns
    -------
    int
        The rate in OC-1, rounded up, with a warning if that adds over a tenth. Rates are nominal: 2.5 Gb/s is 48.

    Raises
    ------
    InputError
        If `size` is none of these.

    Examples
    --------
    >>> to_oc1("400G"), to_oc1("622 Mb/s"), to_oc1("STM-4"), to_oc1("OC-3"), to_oc1(48)
    (7680, 12, 12, 3, 48)
    """
    if (exact := exact_size(str(size).strip())) is None:
        raise InputError(f"{size!r:.60} is not a size. Write a number of OC-1, or a rate such as OC-12, STM-4 or 10G.")
    if (whole := rounded_up(exact)) > MUCH_MORE * exact:
        warn(f"{size} is rounded up to {whole} OC-1, which is {float(whole / exact):,.2f} times as much.")
    return whole


def label(size: int, unit: str | float | None = "Gb/s") -> str:
    """Name a bandwidth, in the shortest way that `to_oc1` reads back.

    Parameters
    ----------
    size : int
        The bandwidth, in OC-1.
    unit : str or float, default "Gb/s"
        A `unit` as `read_demands` takes it. A bit rate gives a bit rate, and anything else gives OC-n.

    Returns
    -------
    str
        The name.

    Examples
    --------
    >>> label(192), label(48), label(20), label(3), label(192, "Mb/s"), label(192, "OC-1")
    ('10G', '2.5G', '1G', '155M', '10000M', 'OC-192')
    """
    size = inputs.whole_number("size", size, least=0)
    if not (size and isinstance(unit, str) and re.fullmatch(RATE, unit, re.IGNORECASE)):
        return f"OC-{size}"
    if size in (1, 3, 12):
        return {1: "52M", 3: "155M", 12: "622M"}[size]
    prefix = "M" if size < GIGABIT or prefix_of(unit) == "M" else "G"
    cut_short = (math.floor(size / PREFIXES[prefix] * 10**digits) / 10**digits for digits in range(-3, 3))
    rate = next(rate for rate in cut_short if rounded_up(Fraction(str(rate)) * PREFIXES[prefix]) == size)
    return f"{rate:.12g}{prefix}"
