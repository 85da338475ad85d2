"""Small programs written against the releases. `record.py` stores what they gave there."""

import hashlib
import json
import tempfile
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd

import partial_protection as pp
from partial_protection import claims, core, readings, theory
from partial_protection.dynamic import intervals


def own_policy(request, candidates, state):
    """Uses what the release let a policy see, in the ways that a dict allows."""
    for primary, backups in reversed(candidates):
        fitting = [w for w, free in state.free(primary).items() if free >= request.bandwidth]
        for backup in backups[: state.rules.b] if fitting else []:
            room = state.backup_room(backup, primary)
            best = max(room, key=room.get)
            if room[best] >= request.minimum_backup and (primary[0], primary[-1]) == (request.source, request.target):
                return pp.Decision(primary, fitting[-1], backup, best, request.minimum_backup)
    return "backup_blocked" if fitting else None


MODES = {
    "paper": {},
    "minimum": {"reserve": "minimum", "retry": False},
    "reclaimable": {"reserve": "reclaimable"},
    "shared": {"protection": "shared"},
    "unprotected": {"protection": "none", "wavelengths": 2},
    "duplex": {"duplex": True, "tie_break": 3},
    "pool": {"backup_pool": 8, "wavelength_rule": "most-free"},
    "best fit": {"wavelength_rule": "best-fit", "k": 2, "b": 1},
    "lengths": {"weight": "km"},
    "guarantees": {"minimum_backup": {24: 5}, "warmup": 500},
    "line rates": {"mix": {192: 3, 768: 2, 1920: 1}, "capacity": 7680, "wavelengths": 1},
    "plain twin": {"policy": pp.algorithm_1, "requests": 600},
    "own policy": {"policy": own_policy, "requests": 600},
    "own shared policy": {"policy": own_policy, "protection": "shared", "requests": 300},
}
SWEEP = {"loads": [30], "ratios": [1, 0.6], "seeds": 2, "requests": 2000, "wavelengths": 2, "progress": False}


def mesh():
    network = pp.paper.ten_node()
    nx.set_edge_attributes(network, {(u, v): 0.1 * (u * v % 7) for u, v in network.edges}, "km")
    return network


def spur():
    return nx.Graph([*nx.wheel_graph(5).edges, (4, 5)])


def trap():
    """With k=1, the shortest route from 0 to 3 cuts every other one. The release blocked that pair."""
    return nx.Graph([(0, 1), (1, 2), (2, 3), (0, 4), (4, 5), (5, 2), (1, 6), (6, 7), (7, 3)])


def plain(value):
    """A value as JSON's types."""
    if isinstance(value, pd.DataFrame):
        value = value.to_dict("list")
    if isinstance(value, dict):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return value.item() if isinstance(value, np.generic) else value


def hashed(value):
    return hashlib.sha256(json.dumps(plain(value), default=repr).encode()).hexdigest()[:12]


def hashed_columns(table):
    return {name: hashed(values.tolist()) for name, values in table.round(6).items()}


def simulated(network, **options):
    usual = {"load": 40, "ratio": 0.5, "requests": 3000, "seed": 4, "wavelengths": 3}
    run = pp.simulate(network, **usual | options)
    return vars(run) | {"table": hashed_columns(run.table)}


def replayed():
    trace = pp.random_trace(mesh(), 40, {3: 1, 24: 2}, 500, 2)
    return hashed_columns(pp.replay(mesh(), trace, 0.6, wavelengths=2))


def statistics():
    runs = pp.sweep(mesh(), [8, 30, 40], [1, 0.5], [{3: 1, 24: 2}], 4, 3000, wavelengths=2, progress=False)
    busy = runs[runs.load > 8]
    return {
        "blocking": pp.summarize(runs),
        "rare": pp.summarize(runs, "blocking_oc3", ["load", "ratio"]),
        "bandwidth": pp.summarize(busy, "bandwidth_blocking"),
        "protection": pp.summarize(busy[busy.ratio < 1], "fully_protected"),
        "capacity": pp.summarize(runs, "primary_capacity"),
        "difference": intervals.paired_difference(runs[runs.load == 30], "blocking", "ratio", 1, 0.5),
        "crossing": intervals.crossing(busy[busy.ratio == 1], 0.3),
        "load": pp.load_at_blocking(mesh(), 0.1, 0.5, seeds=3, requests=2000, wavelengths=2),
    }


def failures():
    table = pp.simulate(mesh(), 40, 0.5, requests=500, wavelengths=3).table
    return {"cuts": hashed_columns(pp.single_cuts(mesh(), table, ratio=0.5)), "faults": pp.check(mesh(), table, 3, 0.5)}


def designed():
    """Only proved values: equally good designs may differ between machines."""
    design = pp.design(nx.wheel_graph(5), pp.random_trace(nx.wheel_graph(5), requests=4).iloc[:, 2:], 2, 0.5)
    return [design.status, design.objective, design.bound]


FIRST_PROGRAMS = {name: lambda options=options: simulated(mesh(), **options) for name, options in MODES.items()} | {
    "spur": lambda: simulated(spur()),
    "routes": lambda: hashed([pp.candidate_routes(pp.paper.arpanet()), pp.candidate_routes(mesh(), 5, 2, "km")]),
    "replay": replayed,
    "statistics": statistics,
    "failures": failures,
    "design": designed,
    "paper's data": lambda: [pp.paper.erlangs(311), hashed(pp.paper.routes()), hashed(pp.paper.demands(2))],
    "theory": lambda: [theory.erlang_b(12, 16), theory.kaufman_roberts({3: 2, 12: 1}, 48)],
}


def thrifty(request, candidates, state):
    """Uses what the second release added to a policy's view."""
    for primary, backups in candidates:
        w = state.best_fit(primary, request.bandwidth)
        if w:
            for backup in backups:
                v, room = state.emptiest(backup, primary)
                if room >= request.minimum_backup and state.hops(backup) < 5:
                    return pp.Decision(primary, w, backup, v, request.minimum_backup)
    return None


def islands():
    """A ring with a chord, an island on two cables, and a spur."""
    with tempfile.TemporaryDirectory() as folder:
        links = Path(folder, "islands.csv")
        links.write_text("from,to,km\nA,B,9\nB,C,4\nC,D,7\nD,A,3\nB,D,8\nA,Isle,20\nA,Isle,25\nC,Spur,2\n")
        return pp.read_network(links, parallel="keep")


DUCTS = {"north": [(6, 7), (6, 8)], "east": [(7, 9), (8, 10), (7, 8)]}
MATRIX = pd.DataFrame({"source": [1, 9, 4], "target": [10, 2, 5], "bandwidth": [7, 2, 11]})
SECOND_MODES = {
    "traffic matrix": {"traffic": MATRIX},
    "node failures": {"disjoint": "node", "protection": "shared"},
    "ducts": {"risks": DUCTS},
    "ducts, carried": {"risks": DUCTS, "unprotectable": "carry", "protection": "shared"},
    "reclaimable line rates": {"mix": {192: 1, 768: 1}, "capacity": 1920, "reserve": "reclaimable"},
}


def failures_of_ducts():
    network, options = mesh(), {"risks": DUCTS, "ratio": 0.5}
    table = pp.simulate(network, 40, requests=500, wavelengths=3, unprotectable="carry", **options).table
    return {
        "cuts": hashed_columns(pp.single_cuts(network, table, unprotectable="carry", **options)),
        "cut": hashed_columns(pp.cut(network, table, [(6, 7), (1, 2)], **options)),
        "availability": hashed_columns(pp.availability(network, table, cuts_per_year=2, repair_hours=12, ratio=0.5)),
    }


def designed_under_a_rule():
    def spare_the_hub(m):
        return [m.primaries[0, v] + m.primaries[v, 0] <= 0 for v in (1, 2, 3)]

    demands = pd.DataFrame({"source": [1, 0, 2], "target": [3, 2, 4], "bandwidth": [24, 12, 48]})
    design = pp.design(nx.wheel_graph(5), demands, 2, 0.5, routes_per_pair=4, constraints=spare_the_hub)
    return [design.status, design.objective, design.bound]


def read_from_topohub():
    network = pp.read_network("topohub:sndlib/polska")
    return [hashed(list(network.edges)), hashed_columns(pp.read_demands("topohub:sndlib/polska", network))]


SECOND_PROGRAMS = {name: lambda mode=mode: simulated(mesh(), **mode) for name, mode in SECOND_MODES.items()} | {
    "study's reading": lambda: simulated(mesh(), **pp.paper.READING),
    "cables": lambda: simulated(islands(), load=15, unprotectable="carry"),
    "trap": lambda: simulated(trap(), load=10, k=1),
    "compiled policy": lambda: simulated(mesh(), policy=pp.compiled_policy(thrifty)),
    "routes round ducts": lambda: hashed([pp.candidate_routes(mesh(), 2, 2, disjoint="node", risks=DUCTS)]),
    "load of a matrix": lambda: pp.load_at_blocking(mesh(), 0.1, seeds=3, requests=2000, wavelengths=2, traffic=MATRIX),
    "failures of ducts": failures_of_ducts,
    "design under a rule": designed_under_a_rule,
    "topohub": read_from_topohub,
    "paper's settings": lambda: [pp.paper.READING, pp.paper.RATIOS, pp.paper.ROUND_LOADS, pp.paper.AXIS_FACTOR],
}


class Reserving(core.Occupancy):
    """A subclass, as the third release allows: it keeps the first wavelength for requests of OC-24."""

    def wavelength_for(self, path, bandwidth):
        fitting = [w for w, room in self.free(path).items() if room >= bandwidth and (w > 1 or bandwidth == 24)]
        return fitting[0] if fitting else 0


def replayed_by_the_core(**options):
    trace = core.random_trace(mesh(), load=40, requests=400, seed=2)
    return hashed_columns(core.replay(mesh(), trace, 0.6, wavelengths=2, **options))


def designed_by_the_core():
    """Only the objective: equally good designs may differ between machines."""
    counted = pp.static.recount(core.design(mesh(), pp.paper.demands(1)[:6], 2, 0.6), 0.6)
    return counted.wavelength_links + 3 * counted.link_primary_sharing


def held_against_table_6():
    runs = pp.sweep(pp.paper.arpanet(), [190, 200], [1, 0.5], seeds=2, requests=5000, progress=False)
    return [hashed_columns(readings.beside_table_6(readings.on_the_axis(runs))), readings.gain(runs)]


THIRD_PROGRAMS = {
    "core": replayed_by_the_core,
    "core, study's reading": lambda: replayed_by_the_core(**pp.paper.READING),
    "core, own occupancy": lambda: replayed_by_the_core(occupancy=Reserving),
    "core's design": designed_by_the_core,
    "widest backup": lambda: simulated(mesh(), b=32),
    "table 6": held_against_table_6,
    "verdicts": lambda: [claims.verdict("factor", 4, 4, True, intervals.Interval(x, x - 1, x + 1)) for x in (4, 8, 12)],
}
# Each release adds programs for what was new in it.
PROGRAMS = {"eeb2c8a": FIRST_PROGRAMS, "2c76329": SECOND_PROGRAMS, "99b38e8": THIRD_PROGRAMS}

# The sweeps whose checkpoints are stored: the network, and what is added to SWEEP.
SWEEPS = {
    "eeb2c8a": {"mesh": (mesh, {}), "spur": (spur, {"ratios": [1]}), "trap": (trap, {"ratios": [1], "k": 1})},
    "2c76329": {
        "ducts": (mesh, {"ratios": [0.62], "traffic": MATRIX, "risks": DUCTS, "disjoint": "node"}),
        "islands": (islands, {"ratios": [0.5], "unprotectable": "carry", "protection": "shared"}),
        "trap": (trap, {"ratios": [1], "k": 1}),
    },
    "99b38e8": {"reading": (mesh, {"ratios": [0.5], **pp.paper.READING})},
}


def sweep(release, name, **options):
    network, job = SWEEPS[release][name]
    return pp.sweep(network(), **SWEEP | job | options)


def contents(design):
    """All that a saved design holds."""
    network = design.network
    return vars(design) | {
        "table": {name: repr(plain(values.tolist())) for name, values in design.table.items()},
        "network": repr([network.graph, list(network.nodes(data=True)), list(network.edges(data=True))]),
        "routes": repr(design.routes),
    }
