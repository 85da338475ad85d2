"""Judge a tight rule. Whole numbers cannot tell it from a weak one, so it is tried on points between two designs."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

from ..answers import Answer
from .building import built, with_likely_causes
from .points import Point, designs, place
from .problems import small_problems

SHARE = 0.75  # of the first design in a blend
BLENDS = 12  # of one problem


@with_likely_causes
def judge_fractions(rule: Answer, notebook: Any, least_u: Callable, meaning: str) -> str:
    """The rule must allow each u to be its `least_u`, and forbid any less.

    `least_u` gets the problem, and the (m, delta, gamma) of each route that crosses one wavelength of one fibre.
    """
    tried = 0
    for problem in small_problems(notebook)[1:]:
        model, linear = built(rule, problem, notebook, relaxed=True)
        sound = [point for point in designs(problem) if not point.fault()[0]]
        for one, other in pairwise(sound[:: max(1, len(sound) // BLENDS)]):
            delta, gamma = _blend(model, one, other, "primaries"), _blend(model, one, other, "backups")
            u = {
                (ij, w): least_u(problem, [(m, delta[m, r, w], gamma[m, r, w]) for m, r in problem.crossing[ij]])
                for ij in model.E
                for w in model.W
            }
            blend = f"For {SHARE} of the first design plus {1 - SHARE} of the second:\n{one}\n{other}"
            paths = [*delta.values(), *gamma.values()]
            assert linear.allows([*paths, *u.values()]), (
                f"{blend}\nExpected this to be allowed when each u is {meaning}. Your rule forbids it."
            )
            for used in filter(u.get, u):
                tried += 1
                less = u | {used: 0.95 * u[used]}
                assert not linear.allows([*paths, *less.values()]), (
                    f"{blend}\nExpected u to be at least {u[used]:.3g} on {place(*used)}: {meaning}. "
                    f"Your rule allows {less[used]:.3g}, so it is weaker."
                )
    return f"asks just enough of {tried} fractions of a wavelength."


def _blend(model: Any, one: Point, other: Point, role: str) -> dict[tuple, float]:
    first, second = getattr(one, role), getattr(other, role)
    return {path: SHARE * (path in first) + (1 - SHARE) * (path in second) for path in model.delta}
