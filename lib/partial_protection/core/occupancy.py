"""What is free on each wavelength of each fibre. Wavelengths count from 1, and the lower one wins a tie."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import networkx as nx

from .routes import Path
from .traffic import Request, number, policy_generator


@dataclass(frozen=True)
class Rules:
    """The paper's parameters, then two choices that it leaves open."""

    wavelengths: int = 16
    capacity: int = 48  # of a wavelength
    k: int = 3  # candidate primaries
    b: int = 3  # candidate backups for each
    backup_pool: int | None = None  # step 4 looks at this many routes to find b with room; None is b
    wavelength_rule: str = "first-fit"  # the primary's wavelength: or "most-free"

    def __post_init__(self) -> None:
        for name in "wavelengths", "capacity", "k", "b":
            object.__setattr__(self, name, number(name, getattr(self, name), 1, whole=True))  # 16.0 becomes 16
        if self.backup_pool is not None:
            object.__setattr__(self, "backup_pool", number("backup_pool", self.backup_pool, self.b, whole=True))
        if self.wavelength_rule not in ("first-fit", "most-free"):
            raise ValueError(f"wavelength_rule must be 'first-fit' or 'most-free', not {self.wavelength_rule!r}.")


class Decision(NamedTuple):
    """What a policy returns to accept a request. Wavelengths count from 1.

    >>> Decision((1, 2), 1, (1, 3, 2), 1, backup_bandwidth=6).backup_path
    (1, 3, 2)
    """

    primary_path: Path
    primary_wavelength: int
    backup_path: Path = ()
    backup_wavelength: int = 0
    backup_bandwidth: int = 0


@dataclass(eq=False)
class Connection:
    """An accepted request."""

    request: Request
    decision: Decision
    arrival: float = 0.0
    departure: float = math.inf


class Occupancy:
    """The state of the network. A path keeps to one wavelength from end to end.

    >>> state = Occupancy(nx.cycle_graph(3), Rules(wavelengths=2))
    >>> state.admit(Connection(Request(0, 1, 24, 12), Decision((0, 1), 1, (0, 2, 1), 2, 12)))
    >>> state.free((0, 1)), state.free((0, 2, 1))
    ({1: 24, 2: 48}, {1: 48, 2: 36})
    """

    def __init__(self, network: nx.Graph, rules: Rules) -> None:
        self.rules = rules
        #: A numpy generator for a policy that needs chance. It follows the run's seed, and leaves the traffic as it is.
        self.rng = policy_generator(1)
        #: spare[u, v][w - 1] is the free capacity of wavelength w on the fibre from u to v.
        self.spare = {(u, v): [rules.capacity] * rules.wavelengths for u in network for v in network[u]}

    def free(self, path: Path) -> dict[int, int]:
        """For each wavelength, the capacity that is free on every fibre of the path."""
        return dict(enumerate(map(min, zip(*[self.spare[fibre] for fibre in pairwise(path)])), start=1))

    def backup_room(self, backup: Path, primary: Path | None) -> dict[int, int]:
        """The room for a backup of this primary. A dedicated backup shares nothing, so that is what is free."""
        return self.free(backup)

    def first_fit(self, path: Path, bandwidth: int, primary: Path | None = None) -> int:
        """The first wavelength with room for the bandwidth, or 0 if none has."""
        return next((w for w, room in self.backup_room(path, primary).items() if room >= bandwidth), 0)

    def emptiest(self, path: Path, primary: Path | None = None) -> tuple[int, int]:
        """The wavelength with most room, and that room."""
        room = self.backup_room(path, primary)
        w = max(room, key=room.__getitem__)
        return w, room[w]

    def wavelength_for(self, path: Path, bandwidth: int) -> int:
        """The wavelength that `wavelength_rule` gives a primary, or 0 if none has room."""
        if self.rules.wavelength_rule == "first-fit":
            return self.first_fit(path, bandwidth)
        w, room = self.emptiest(path)
        return w if room >= bandwidth else 0

    def admit(self, connection: Connection) -> None:
        self.book(connection, +1)

    def release(self, connection: Connection) -> None:
        self.book(connection, -1)

    def book(self, connection: Connection, sign: int) -> None:
        """Take a connection's capacity (sign +1), or give it back (-1)."""
        primary, w, backup, v, reserved = connection.decision
        for fibre in pairwise(primary):
            self.spare[fibre][w - 1] -= sign * connection.request.bandwidth
        for fibre in pairwise(backup):
            self.spare[fibre][v - 1] -= sign * reserved
