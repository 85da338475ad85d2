"""The core's occupancy, with what goes beyond the paper: duplex links, best fit, shared and reclaimable backups.

The two edges of a Cable count as two fibres in a row. They always fill alike, so that changes nothing.
"""

import functools
from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import pairwise

import networkx as nx

from .. import core
from ..core import Connection, Decision, Request
from ..graph import Fibre, Path, fibres
from ..risks import LINKS_ONLY, Risks
from .rules import Rules

__all__ = ["Decision", "Occupancy", "Request"]


@dataclass(eq=False)
class Backup:
    """What a connection's backup holds. Only a reclaimable one differs from its decision."""

    connection: Connection
    held: int
    given_back: float = 0.0  # bandwidth, times the time that it is missed

    @property
    def borrowed(self) -> int:
        return self.held - self.connection.request.minimum_backup


class Occupancy(core.Occupancy):
    """The state of the network, which a policy is given as `state`. Wavelengths count from 1; the lower one wins a tie.

    A method that is given a `primary` judges the path as a backup of it. That matters under shared protection.

    Parameters
    ----------
    network : networkx.Graph
        The nodes and links.
    rules : Rules
        The options of the run, kept as an attribute: ``rules.wavelengths``, ``rules.capacity`` and so on.
    risks : Risks, optional
        What fails together. By default each link fails alone.

    Attributes
    ----------
    rng : numpy.random.Generator
        For a policy that needs chance. It follows the run's seed, and drawing from it leaves the traffic as it is.

    Examples
    --------
    >>> state = Occupancy(nx.cycle_graph(3), Rules(wavelengths=2))
    >>> state.admit(Connection(Request(0, 1, 30, 15), Decision((0, 1), 1, (0, 2, 1), 1, 15)))
    >>> state.free((0, 1)), state.first_fit((0, 1), 24)
    ({1: 18, 2: 48}, 2)
    """

    #: The options of the run, such as `rules.wavelengths` and `rules.capacity`.
    rules: Rules

    def __init__(self, network: nx.Graph, rules: Rules, risks: Risks = LINKS_ONLY) -> None:
        super().__init__(network, rules)  # what reclaimable backups have borrowed still counts as spare
        self.in_progress: dict[Connection, Backup] = {}  # oldest first
        self._free: dict[Path, dict[int, int]] = {}  # until the next booking, since a policy asks again and again
        self._hitting = functools.cache(risks.hitting)
        # For a fibre and wavelength: the shared backups' bandwidth that each failure would send there...
        self._rerouted: dict[Fibre, dict[int, Counter]] = {fibre: defaultdict(Counter) for fibre in self.spare}
        # ...and the reclaimable backups that are there, oldest first.
        self._borrowers: dict[Fibre, dict[int, list[Backup]]] = {fibre: defaultdict(list) for fibre in self.spare}
        if rules.duplex:  # both directions fill alike, so they keep one account
            for u, v in network.edges:
                self.spare[v, u] = self.spare[u, v]
                self._rerouted[v, u], self._borrowers[v, u] = self._rerouted[u, v], self._borrowers[u, v]

    def hops(self, path: Path) -> int:
        """The number of links on the path."""
        return len(fibres(path))

    def free(self, path: Path) -> dict[int, int]:
        """For each wavelength, the capacity that is free on every fibre of the path."""
        if (path := tuple(path)) not in self._free:
            self._free[path] = super().free(path)
        return self._free[path].copy()

    def backup_room(self, backup: Path, primary: Path | None) -> dict[int, int]:
        """As `free`, plus any shared reservation that no failure of this primary would need."""
        if self.rules.protection != "shared" or primary is None:
            return self.free(backup)
        failures, used = self._hitting(tuple(primary)), list(pairwise(backup))

        def room(fibre: Fibre, w: int) -> int:
            rerouted = self._rerouted[fibre][w]
            needed = max(rerouted.get(failure, 0) for failure in failures)
            return self.spare[fibre][w - 1] + max(rerouted.values(), default=0) - needed

        return {w: min(room(fibre, w) for fibre in used) for w in range(1, self.rules.wavelengths + 1)}

    def best_fit(self, path: Path, bandwidth: int, primary: Path | None = None) -> int:
        """The fullest wavelength with room for the bandwidth, or 0 if none has."""
        fitting = {w: room for w, room in self.backup_room(path, primary).items() if room >= bandwidth}
        return min(fitting, key=fitting.__getitem__, default=0)

    def wavelength_for(self, path: Path, bandwidth: int) -> int:
        """The wavelength that `wavelength_rule` gives a primary, or 0 if none has room. The paper leaves this open."""
        if self.rules.wavelength_rule == "best-fit":
            return self.best_fit(path, bandwidth)
        return super().wavelength_for(path, bandwidth)

    def admit(self, connection: Connection) -> None:
        super().admit(connection)
        primary, w, backup_path, v, promised = connection.decision
        self.in_progress[connection] = backup = Backup(connection, promised)
        if self.rules.reserve == "reclaimable":
            self._reclaim(primary, w, connection.arrival)
            self._reclaim(backup_path, v, connection.arrival)
            idle = min((self._idle(fibre, v) for fibre in pairwise(backup_path)), default=0)
            backup.held = min(promised + idle, connection.request.bandwidth)
            for fibre in pairwise(backup_path):
                self._borrowers[fibre][v].append(backup)

    def release(self, connection: Connection) -> None:
        super().release(connection)
        backup = self.in_progress.pop(connection)
        if self.rules.reserve == "reclaimable":
            for fibre in pairwise(connection.decision.backup_path):
                self._borrowers[fibre][connection.decision.backup_wavelength].remove(backup)

    def book(self, connection: Connection, sign: int) -> None:
        self._free.clear()
        if self.rules.protection != "shared":
            super().book(connection, sign)
            return
        primary, w, backup, v, promised = connection.decision
        super().book(Connection(connection.request, Decision(primary, w)), sign)
        for fibre in pairwise(backup):  # reserve for the worst single failure
            rerouted = self._rerouted[fibre][v]
            before = max(rerouted.values(), default=0)
            rerouted.update(dict.fromkeys(self._hitting(primary), sign * promised))
            self.spare[fibre][v - 1] -= max(rerouted.values()) - before

    def _idle(self, fibre: Fibre, w: int) -> int:
        """Capacity that is neither promised nor borrowed."""
        return self.spare[fibre][w - 1] - sum(backup.borrowed for backup in self._borrowers[fibre][w])

    def _reclaim(self, path: Path, w: int, now: float) -> None:
        """Shrink backups toward their guarantees, newest first, until nothing on the path is overbooked."""
        for fibre in pairwise(path):
            for backup in reversed(self._borrowers[fibre][w]):
                amount = min(-self._idle(fibre, w), backup.borrowed)
                if amount > 0:
                    backup.held -= amount
                    backup.given_back += amount * (backup.connection.departure - now)
