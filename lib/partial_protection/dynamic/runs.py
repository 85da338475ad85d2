"""One simulation, described completely, so that a thread, a cluster or a checkpoint can stand in for the caller.

An option's home is `Rules` if it decides how a request is served, `Traffic` if it decides which requests come, and
`FrozenNetwork` if it describes the network.
"""

import hashlib
import json
import threading
from collections.abc import Iterator
from concurrent.futures import CancelledError
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._engine.records import served_chunks
from ._engine.route_table import FrozenNetwork, RouteTable, route_table
from .engines import engine_for
from .policy import Policy
from .results import measure
from .rules import Rules
from .traffic import Traffic, random_source

# The fields of Rules in the first release.
FIRST_RULES = (
    *("wavelengths", "capacity", "k", "b", "backup_pool", "wavelength_rule"),
    *("weight", "duplex", "protection", "reserve", "retry", "tie_break"),
)


@dataclass(frozen=True)
class Run:
    network: FrozenNetwork
    rules: Rules
    policy: Policy | None
    traffic: Traffic

    def routes(self, progress: bool = False) -> RouteTable:
        return route_table(self.network, self.rules, progress)

    def simulate(self, stop: threading.Event | None = None) -> tuple[dict[str, Any], np.ndarray]:
        """The numbers of a Simulation, and the records of the connections in progress at the end."""
        routes = self.routes()

        def chunks() -> Iterator[np.ndarray]:
            source = random_source(self.traffic, len(routes.pairs))
            engine = engine_for(routes, self.rules, self.policy, self.traffic.seed)
            for records in served_chunks(source, engine, self.traffic.warmup + self.traffic.requests):
                if stop is not None and stop.is_set():
                    raise CancelledError
                yield records

        return measure(chunks(), self.traffic, routes)

    def share_of(self, pairs: np.ndarray) -> float:
        """The share of the offered requests that falls to the pairs marked True."""
        return float(self.traffic.shares(len(pairs))[pairs].sum())

    def identity(self) -> dict[str, dict[str, Any]]:
        """All that decides the result, but a policy, as plain data.

        An option that the first release lacked is left out at its default, so that earlier checkpoints still resume.
        """
        frozen, traffic = self.network, vars(self.traffic).copy()
        rules = {
            name: value
            for name, value in vars(self.rules).items()
            if name in FIRST_RULES or value != getattr(Rules, name)
        }
        if matrix := traffic.pop("matrix"):
            traffic["matrix"] = hashlib.sha256(matrix).hexdigest()
        links = hashlib.sha256(json.dumps(frozen.links).encode()).hexdigest()
        network = {"nodes": len(frozen.nodes), "links": len(frozen.links), "sha256": links} | frozen.extras()
        return {"network": network, "rules": rules, "traffic": traffic}
