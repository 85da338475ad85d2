"""The core's problem, with shared backups, risks, any number of routes, and the user's rules.

The models see numbers only, so any node names work. Fibres 2n and 2n + 1 are the two directions of link n. A request
without a backup has the route () on wavelength 0 for it.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import networkx as nx
import pandas as pd

from ..core import models
from ..core.models import Demand, Placement, Route
from ..graph import Fibre, Path, fibres, link_of, numbered_fibres, path_of, sites
from ..risks import LINKS_ONLY, Failure, Risks
from ._arguments import COLUMNS, Requirements

Counted = tuple[Demand, Route, int, Any]  # a kind of request, a route, a wavelength, and how many paths take them

QUANTITIES = ("primaries", "backups", "lit", "primary_load", "load")  # what a Rule can count on a fibre


class Rule(NamedTuple):
    """One of the user's constraints: a weighted sum of amounts lies from `low` to `high`."""

    terms: tuple[tuple[str, int, float], ...]  # (quantity, fibre, coefficient)
    low: float
    high: float

    def total(self, amounts: Any) -> Any:
        return sum(a * amounts[quantity, ij] for quantity, ij, a in self.terms)

    def excess(self, amounts: Mapping[tuple[str, int], int]) -> float:
        """How far the sum is above `high`, or (negative) below `low`. Rounding errors count as 0."""
        total = self.total(amounts)
        excess = total - self.high if total > self.high else min(total - self.low, 0)
        return excess if abs(excess) > 1e-9 + 1e-14 * abs(total) else 0


@dataclass(frozen=True)
class Problem(models.Problem):
    protection: str
    risks: Risks = LINKS_ONLY
    rules: tuple[Rule, ...] = ()
    routed: bool = False  # whether each request's routes are its primary and its backup, so that it has no choice
    _failures: dict[Route, tuple[int, ...]] = field(default_factory=dict, init=False, repr=False, compare=False)

    @classmethod
    def of(cls, required: Requirements, requests: list[Demand], w_c: list[float], w_s: list[float]) -> "Problem":
        N, E = len(sites(required.network)), list(numbered_fibres(required.network))
        W = min(required.wavelengths, 2 * len(requests))  # a wavelength for each path is always enough
        return cls(N, W, required.capacity, E, requests, w_c, w_s, required.protection, required.risks)

    @cached_property
    def kinds(self) -> list[tuple[Demand, int]]:
        """Each distinct request, and how many there are of it."""
        return list(Counter(self.requests).items())

    @cached_property
    def failure_numbers(self) -> dict[Failure, int]:
        """Failure n is the cut of link n. Ducts and nodes, if they can fail, come after the links."""
        cuts = [Failure.of_link(link_of(fibre)) for fibre in self.fibres[::2]]
        return {failure: n for n, failure in enumerate([*cuts, *self.risks.groups])}

    def failures(self, route: Route) -> tuple[int, ...]:
        """`Risks.hitting`, in numbers."""
        if route not in self._failures:
            self._failures[route] = tuple(self.failure_numbers[one] for one in self.risks.hitting(self.path(route)))
        return self._failures[route]

    def path(self, route: Route) -> Path:
        return path_of([self.fibres[ij] for ij in route])

    def choices(self, request: Demand) -> list[tuple[Route, Route]]:
        """The ways to choose a primary route and a backup that no failure breaks with it, or () if there is none."""
        if self.routed:
            return [(request.routes[0], request.routes[1] if len(request.routes) > 1 else ())]
        alone: list[tuple[Route, Route]] = [(route, ()) for route in request.routes]
        if self.protection == "none":
            return alone
        hit = {route: set(self.failures(route)) for route in request.routes}
        return [(one, other) for one in hit for other in hit if hit[one].isdisjoint(hit[other])] or alone

    def has_backup(self, request: Demand) -> bool:
        return bool(self.choices(request)[0][1])

    def cost(self, placements: list[Placement]) -> float:
        """Equation (1)."""
        lit, primaries = usage(placements)
        return sum(self.w_c[ij] for ij, _ in lit) + sum(self.w_s[ij] * (n - 1) for ij, n in primaries.items())

    def plain_bound(self) -> float:
        """A bound on the cost that needs no solver: each request pays for just its own part of each wavelength."""

        def price(request: Demand, primary: Route, backup: Route) -> float:
            b = request.b if self.protection == "dedicated" else 0
            carried = request.d * sum(self.w_c[ij] for ij in primary) + b * sum(self.w_c[ij] for ij in backup)
            return carried / self.C + sum(self.w_s[ij] for ij in primary)

        prices = (n * min(price(request, *choice) for choice in self.choices(request)) for request, n in self.kinds)
        return sum(prices) - sum(self.w_s)  # the first primary on a fibre is free

    def loads(
        self, primaries: Iterable[tuple[Route, int, Any]], backups: Iterable[tuple[Route, int, Any, Route]]
    ) -> Iterator[tuple[int, int, Any]]:
        """Each (fibre, wavelength, load) that must fit, from paths given as (route, wavelength, bandwidth).

        A backup also names its primary. Dedicated backups all count at once. Shared ones give a load for each
        failure: all the primaries, and the backups of those primaries which that failure breaks.
        """
        working = defaultdict(list)
        called: defaultdict[tuple[int, int], defaultdict[int | str, list]] = defaultdict(lambda: defaultdict(list))
        for route, wavelength, bandwidth in primaries:
            for fibre in route:
                working[fibre, wavelength].append(bandwidth)
        for route, wavelength, bandwidth, primary in backups:
            for failure in self.failures(primary) if self.protection == "shared" else ["always"]:
                for fibre in route:
                    called[fibre, wavelength][failure].append(bandwidth)
        for fibre, wavelength in sorted({*working, *called}):
            for reserved in list(called[fibre, wavelength].values()) or [[]]:
                yield fibre, wavelength, sum(working[fibre, wavelength] + reserved)

    def loads_of(self, placements: list[Placement], backups: Iterable[Any]) -> Iterator[tuple[int, int, Any]]:
        """The `loads` of a design whose backups have these bandwidths."""
        return self.loads(
            [(one.primary, one.primary_wavelength, request.d) for one, request in zip(placements, self.requests)],
            [(one.backup, one.backup_wavelength, c, one.primary) for one, c in zip(placements, backups)],
        )

    def amounts(self, primaries: Iterable[Counted], backups: Iterable[Counted], lit: Mapping) -> dict:
        """Each (quantity, fibre) that rules speak of. `lit` counts by fibre and wavelength."""
        parts = defaultdict(list)
        for request, route, _, count in primaries:
            for ij in route:
                for quantity, size in ("primaries", 1), ("primary_load", request.d), ("load", request.d):
                    parts[quantity, ij].append(size * count)
        for request, route, _, count in backups:
            for ij in route:
                for quantity, size in ("backups", 1), ("load", request.b):
                    parts[quantity, ij].append(size * count)
        for (ij, _), count in lit.items():
            parts["lit", ij].append(count)
        return {(quantity, ij): sum(parts[quantity, ij]) for quantity in QUANTITIES for ij in range(len(self.fibres))}

    def broken_rules(self, placements: list[Placement]) -> list[tuple[Rule, float]]:
        """The rules that a design breaks, each with its excess."""
        if not self.rules:
            return []
        amounts = self.amounts(
            [(request, one.primary, one.primary_wavelength, 1) for request, one in zip(self.requests, placements)],
            [(request, one.backup, one.backup_wavelength, 1) for request, one in zip(self.requests, placements)],
            dict.fromkeys(usage(placements)[0], 1),
        )
        return [(rule, excess) for rule in self.rules if (excess := rule.excess(amounts))]

    def allows(self, placements: list[Placement]) -> bool:
        """Whether a design fits and obeys the rules exactly. The search knows no rules, and a solver has tolerances."""
        loads = self.loads_of(placements, [request.b for request in self.requests])
        return all(load <= self.C for *_, load in loads) and not self.broken_rules(placements)

    def table(self, placements: list[Placement], backups: list[int]) -> pd.DataFrame:
        """A row for each request, given its placement and its backup bandwidth."""
        # Wavelengths are interchangeable, so number them from the busiest. 0 stands for no backup.
        lit = Counter(w for _, w in usage(placements)[0])
        number = {0: 0} | {w: i for i, w in enumerate(sorted(lit, key=lambda w: (-lit[w], w)), start=1)}
        rows = []
        for request, (primary, w, backup, backup_w), c in zip(self.requests, placements, backups):
            nodes = self.path(primary)
            rows.append((nodes[0], nodes[-1], request.d, nodes, number[w], self.path(backup), number[backup_w], c))
        table = pd.DataFrame(rows, columns=COLUMNS, dtype=object)
        whole = [name for name in COLUMNS if all(type(value) is int and abs(value) < 2**63 for value in table[name])]
        return table.astype(dict.fromkeys(whole, "int64"))


def usage(placements: list[Placement]) -> tuple[list[tuple[int, int]], Counter[int]]:
    """The lit (fibre, wavelength) pairs, and the number of primaries on each fibre."""
    lit = {(ij, one.primary_wavelength) for one in placements for ij in one.primary}
    lit |= {(ij, one.backup_wavelength) for one in placements for ij in one.backup}
    return sorted(lit), Counter(ij for one in placements for ij in one.primary)


def route_of(path: Path, numbers: dict[Fibre, int]) -> Route:
    return tuple(numbers[fibre] for fibre in fibres(path))


def placements_of(table: pd.DataFrame, network: nx.Graph) -> list[Placement]:
    """The placements of a sound table."""
    numbers = numbered_fibres(network)
    columns = table.primary_path, table.primary_wavelength, table.backup_path, table.backup_wavelength
    return [
        Placement(route_of(primary, numbers), int(w), route_of(backup, numbers), int(backup_w))
        for primary, w, backup, backup_w in zip(*columns)
    ]
