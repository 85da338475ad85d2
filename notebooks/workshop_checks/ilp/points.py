"""Points of ILP I on small problems, and the first rule that each breaks, counted without any model."""

import random
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise, product
from typing import Any, NamedTuple

from ..cases import written

Choice = tuple[int, int, int]  # request m takes route r on wavelength w
MOST_DESIGNS = 100  # of one problem. Beyond that they are drawn at random.


class Point(NamedTuple):
    """The deltas and gammas that are 1. Each wavelength that they use is lit, unless it is the `dark` one."""

    problem: Any
    primaries: frozenset[Choice]
    backups: frozenset[Choice]
    dark: tuple | None = None

    def in_use(self) -> Counter:
        """The bandwidth on each (fibre, wavelength) that a path uses."""
        used: Counter = Counter()
        for chosen, sizes in (self.primaries, self.problem.d), (self.backups, self.problem.b):
            for m, r, w in sorted(chosen):
                used.update({(ij, w): sizes[m] for ij in pairwise(self.problem.routes[m][r])})
        return used

    def sharing(self) -> int:
        primaries = Counter(ij for m, r, _ in self.primaries for ij in pairwise(self.problem.routes[m][r]))
        return primaries.total() - len(primaries)

    def values(self, model: Any) -> list[int]:
        """The values of `variables(model)`."""
        lit = self.in_use().keys() - {self.dark}
        ones = (model.delta, self.primaries), (model.gamma, self.backups), (model.u, {(*ij, w) for ij, w in lit})
        return [int(index in chosen) for variable, chosen in ones for index in variable]

    def fault(self) -> tuple[str, str]:
        """The first rule that is broken, in the notebook's order, and how. A sound design gives two empty texts."""
        for m, (role, chosen) in product(range(len(self.problem.d)), self._roles()):
            if (count := sum(one == m for one, _, _ in chosen)) != 1:
                return "path_indicators", f"request {m} has {count} {role} paths"
        if self.dark:
            return "fibre_capacity", f"u is 0 for {place(*self.dark)}, which a path uses"
        for (m, r, _), (_, backup_r, _) in zip(sorted(self.primaries), sorted(self.backups)):
            if r == backup_r:
                return "topology_diversity", f"both paths of request {m} take route {r}"
        for (ij, w), units in self.in_use().items():
            if units > self.problem.C:
                return "wavelength_capacity", f"{place(ij, w)} carries {units}, and holds {self.problem.C}"
        return "", ""

    def _roles(self) -> list[tuple[str, frozenset[Choice]]]:
        return [("primary", self.primaries), ("backup", self.backups)]

    def __str__(self) -> str:
        problem = self.problem
        lines = [f"With N = {problem.N}, W = {problem.W} and C = {problem.C}:"]
        for m, (d, b) in enumerate(zip(problem.d, problem.b)):
            paths = [
                f"{role} {written(problem.routes[m][r])} on wavelength {w}"
                for role, chosen in self._roles()
                for one, r, w in sorted(chosen)
                if one == m
            ]
            lines.append(f"  request {m} (d = {d}, b = {b}): {', '.join(paths) or 'no path'}")
        return "\n".join(lines)


def place(ij: tuple, w: int) -> str:
    return f"wavelength {w} of fibre {ij[0]}→{ij[1]}"


def variables(model: Any) -> list:
    return [*model.delta.values(), *model.gamma.values(), *model.u.values()]


def designs(problem: Any, most: int = MOST_DESIGNS) -> Iterator[Point]:
    """Points in which each request has a primary, and a backup on its other route."""
    W, M, dice = range(1, problem.W + 1), range(len(problem.d)), random.Random(1)
    options = list(product((0, 1), W, W))
    if len(options) ** len(M) <= most:
        choices = list(product(options, repeat=len(M)))
    else:
        choices = [dice.choices(options, k=len(M)) for _ in range(most)]
    for choice in choices:
        primaries = frozenset((m, r, w) for m, (r, w, _) in enumerate(choice))
        yield Point(problem, primaries, frozenset((m, 1 - r, v) for m, (r, _, v) in enumerate(choice)))


def near_misses(design: Point) -> Iterator[Point]:
    """The design with one path dropped, added or moved, with a request unserved, or with one wavelength dark."""
    paths = list(product((0, 1), range(1, design.problem.W + 1)))
    for role in "primaries", "backups":
        chosen = getattr(design, role)
        for old in sorted(chosen):
            yield design._replace(**{role: chosen - {old}})
            for new in [(old[0], r, w) for r, w in paths if (r, w) != old[1:]]:
                yield design._replace(**{role: chosen | {new}})
                yield design._replace(**{role: chosen - {old} | {new}})
    for primary, backup in zip(sorted(design.primaries), sorted(design.backups)):
        yield Point(design.problem, design.primaries - {primary}, design.backups - {backup})
        yield Point(design.problem, design.primaries | {backup}, design.backups - {backup})
    for used in design.in_use():
        yield design._replace(dark=used)
