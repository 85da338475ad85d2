"""The rule that turns a claim's test and our interval into a verdict."""

import math

from .. import inputs
from ..dynamic.intervals import Interval

VERDICTS = ("reproduced", "reproduced under a stated assumption", "not reproduced", "not checkable", "inconclusive")
#: The mark of each verdict that a test can give, from the best to the worst.
MARKS = {"reproduced": "✓", "reproduced under a stated assumption": "(✓)", "inconclusive": "?", "not reproduced": "✗"}
#: A fitted reading reproduces nothing, so its verdicts have words of their own.
FITTED = {"reproduced": "fits", "reproduced under a stated assumption": "fits", "not reproduced": "does not fit"}
FITTED_MARKS = {"not judged": "", "fits": "≈", "inconclusive": "?", "does not fit": "✗"}


def verdict(test: str, value: float, tolerance: float, assumed: bool, ours: Interval | None) -> str:
    """Judge one claim by our 95% interval: wholly among the values that it accepts, wholly outside them, or neither.

    Parameters
    ----------
    test : {"within", "factor", "above", "below", "none"}
        What the claim accepts: `value` ± `tolerance`; up to `value` + `tolerance` and down by the same factor;
        anything strictly above or below `value`; or that it cannot be checked.
    value, tolerance : float
        The paper's value and the distance allowed, in the claim's unit.
    assumed : bool
        Whether we had to fill a gap in the paper.
    ours : Interval or None
        Our mean with its interval, or None if we have no value.

    Returns
    -------
    str
        One of `VERDICTS`.

    Raises
    ------
    InputError
        If `test` is unknown.

    Examples
    --------
    >>> [verdict("above", 0, 0, False, Interval(mean, mean - 2, mean + 2)) for mean in (3, 1, -3)]
    ['reproduced', 'inconclusive', 'not reproduced']
    """
    if inputs.one_of("A claim's test", test, ("within", "factor", "above", "below", "none")) == "none" or ours is None:
        return "not checkable"
    least, most = value - tolerance, value + tolerance
    if test == "factor":  # as many times less as the tolerance allows more
        least = inputs.positive_number("value", value) ** 2 / most
    elif test == "above":
        least, most = math.nextafter(value, math.inf), math.inf
    elif test == "below":
        least, most = -math.inf, math.nextafter(value, -math.inf)

    mean, low, high = ours
    if test == "within" and high - low <= tolerance:  # the tolerance allows for this much noise
        low = high = mean
    if high < least or low > most:
        return "not reproduced"
    cannot_fail_downward = test == "within" and least <= 0 < value
    if least <= low and high <= most and not cannot_fail_downward:
        return "reproduced under a stated assumption" if assumed else "reproduced"
    return "inconclusive"
