"""Tiny design problems, solved by trying everything. Nothing here comes from the library but the name Cable."""

from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import combinations, pairwise, permutations, product
from operator import mul
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pandas as pd

from partial_protection import Cable


@dataclass
class Case:
    network: nx.Graph
    demands: pd.DataFrame  # with minimum_backup and worth
    routes: dict
    link_cost: dict
    sharing_cost: dict
    wavelengths: int
    capacity: int
    protection: str
    unprotectable: str = "block"
    disjoint: str = "link"
    risks: dict = field(default_factory=dict)
    constraints: object = None

    @property
    def options(self):
        """The keywords of `design`."""
        if self.protection == "none":
            return vars(self) | {"demands": self.demands[["source", "target", "bandwidth"]]}
        return vars(self) | {"protection_weight": "worth"}


def links(path):
    return set(map(frozenset, pairwise(path)))


@cache
def fibres(path):
    """A cable's fibre is named by the step into it."""
    return tuple((u, v) for u, v in pairwise(path) if not isinstance(u, Cable))


def failures(case, path):
    """The edges, ducts and inner nodes whose loss breaks a path."""
    ducts = {name for name, members in case.risks.items() if links(path) & set(map(frozenset, members))}
    return links(path) | ducts | set(path[1:-1] if case.disjoint == "node" else ())


def protectable(case, paths):
    return any(not failures(case, one) & failures(case, other) for one, other in combinations(paths, 2))


def simple_paths(network, pair):
    return sorted(map(tuple, nx.all_simple_paths(network, *pair)), key=lambda path: (len(path), str(path)))


def real_case(seed, protection):
    """Three requests on two triangles that meet at a node, with a spur, a parallel cable and a duct."""
    random = np.random.default_rng(seed)
    cable = Cable(0, 1)
    network = nx.Graph([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 2), (4, 5), (0, cable), (cable, 1), (1, 3)])
    if seed % 3 == 0:
        network.remove_edge(1, 3)
    edges = list(network.edges)
    duct = [edges[i] for i in random.choice(len(edges), 2, replace=False)]
    rows = []
    for size in random.integers(2, 6, 3).tolist():
        pair = random.choice(6, 2, replace=False, p=[0.25, 0.25, 0.1, 0.2, 0.1, 0.1]).tolist()
        rows.append((*pair, size, int(random.integers(size // 2, size + 1)), int(random.integers(1, 4))))
    demands = pd.DataFrame(rows, columns=["source", "target", "bandwidth", "minimum_backup", "worth"])
    every = fibres_of(network)
    link_cost = {fibre: float(random.choice([1, 1.5, 4])) for fibre in every}
    sharing_cost = {fibre: float(random.choice([0, 0.25, 3])) for fibre in every}
    case = Case(network, demands, {}, link_cost, sharing_cost, 1 + seed % 2, 6, protection, "carry")
    case = replace(case, disjoint=["node", "link"][seed // 2 % 2], risks={"duct": duct} if seed % 5 else {})
    for pair in zip(demands.source, demands.target):
        paths = simple_paths(network, pair)
        safe = next((two for two in combinations(paths, 2) if protectable(case, two)), ())
        case.routes[pair] = list(dict.fromkeys([*safe, *paths]))[:3]
    return case


def fibres_of(network):
    return [(u, v) for u in network for v in network[u] if not isinstance(u, Cable)]


def amounts(case, routing):
    """The `m` of `constraints` in plain numbers, so that the user's function itself judges a routing."""
    names = ("primaries", "backups", "lit", "primary_load", "load")
    m = SimpleNamespace(fibres=fibres_of(case.network), **{name: Counter() for name in names})
    for (primary, _, backup, _), d, b in zip(routing, case.demands.bandwidth, case.demands.minimum_backup):
        m.primaries.update(fibres(primary))
        m.backups.update(fibres(backup))
        m.primary_load.update(dict.fromkeys(fibres(primary), d))
        m.load.update(dict.fromkeys(fibres(primary), d) | dict.fromkeys(fibres(backup), b))
    m.lit.update(fibre for fibre, _ in lit(routing))
    return m


def random_case(seed, protection="dedicated", routes=2):
    """Three or four requests, some of them identical, on five nodes, with weights that differ by fibre."""
    random = np.random.default_rng(seed)
    network = nx.cycle_graph(5)
    network.add_edges_from([(0, 2), (1, 3)][: 1 + (routes > 2)])
    rows, candidates = [], {}
    for _ in range(4 if routes == 2 else 3):
        if rows and random.random() < 0.25:
            rows.append(rows[-1])
            continue
        pair = tuple(random.choice(5, 2, replace=False).tolist())
        size = int(random.integers(2, 6))
        rows.append((*pair, size, int(random.integers(size + 1)), int(random.integers(1, 4))))
        paths = sorted(map(tuple, nx.all_simple_paths(network, *pair)))
        disjoint = [(one, other) for one, other in permutations(paths, 2) if not links(one) & links(other)]
        candidates[pair] = list(dict.fromkeys([*disjoint[random.integers(len(disjoint))], *paths]))[:routes]
    demands = pd.DataFrame(rows, columns=["source", "target", "bandwidth", "minimum_backup", "worth"])
    fibres = list(network.to_directed().edges)
    link_cost = {fibre: float(random.choice([1, 1.5, 4])) for fibre in fibres}
    sharing_cost = {fibre: float(random.choice([0, 0.25, 3])) for fibre in fibres}
    return Case(network, demands, candidates, link_cost, sharing_cost, 1 + (seed % 4 > 0), 6, protection)


def fits(case, routing, sizes, backups):
    """Dedicated backups are all loaded at once; shared ones are loaded for each failure in turn."""
    shared = case.protection == "shared"
    breaking = [failures(case, place[0]) if shared else {None} for place in routing]
    for failure in set().union(*breaking):
        load = Counter()
        for (primary, w, backup, backup_w), size, spare, causes in zip(routing, sizes, backups, breaking):
            for fibre in pairwise(primary):
                load[fibre, w] += size
            if failure in causes:
                for fibre in pairwise(backup):
                    load[fibre, backup_w] += spare
        if max(load.values()) > case.capacity:
            return False
    return True


@cache
def lit_by(place):
    return {(fibre, place[i + 1]) for i in (0, 2) for fibre in fibres(place[i])}


def lit(routing):
    return set().union(*map(lit_by, routing))


@cache
def repeats(primaries):
    """Each fibre, once for each primary on it after the first."""
    counts = Counter(fibre for path in primaries for fibre in fibres(path))
    return [fibre for fibre, count in counts.items() for _ in range(count - 1)]


def cost(case, routing):
    sharing = sum(case.sharing_cost[fibre] for fibre in repeats(tuple(place[0] for place in routing)))
    return sum(case.link_cost[fibre] for fibre, _ in lit(routing)) + sharing


@cache
def by_price(places, link_cost, sharing_cost):
    """Every routing with its cost, cheapest first. Cases that differ only in what must fit share this work."""
    weights = SimpleNamespace(link_cost=dict(link_cost), sharing_cost=dict(sharing_cost))
    return sorted(((cost(weights, one), one) for one in product(*places)), key=lambda item: item[0])


def cheapest(case):
    """The least cost and every routing that has it, or (None, []) if none fits."""
    W = range(1, case.wavelengths + 1)
    places = []
    for pair in zip(case.demands.source, case.demands.target):
        paths = case.routes[pair]
        if case.protection == "none" or not protectable(case, paths):
            places.append([(path, w, (), 0) for path in paths for w in W])
        else:
            places.append([place for place in product(paths, W, paths, W) if protectable(case, place[::2])])
    least, routings, minimums = None, [], list(case.demands.minimum_backup)
    sizes = list(case.demands.bandwidth)
    weights = (tuple(case.link_cost.items()), tuple(case.sharing_cost.items()))
    for price, routing in by_price(tuple(map(tuple, places)), *weights):
        if routings and price > least:
            break
        if fits(case, routing, sizes, minimums) and (
            not case.constraints or all(case.constraints(amounts(case, routing)))
        ):
            least = price
            routings.append(routing)
    return least, routings


def worth(case, backups):
    return sum(case.demands.worth * (np.array(backups) - case.demands.minimum_backup))


def most_protection(case, routing):
    bounds = zip(routing, case.demands.minimum_backup, case.demands.bandwidth)
    spans = [range(least, size + 1) if place[2] else [0] for place, least, size in bounds]
    weights, sizes = list(case.demands.worth), list(case.demands.bandwidth)
    best_first = sorted(product(*spans), key=lambda backups: -sum(map(mul, weights, backups)))
    return worth(case, next(backups for backups in best_first if fits(case, routing, sizes, backups)))


def routing_of(table):
    return list(zip(table.primary_path, table.primary_wavelength, table.backup_path, table.backup_wavelength))
