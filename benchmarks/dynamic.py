"""The simulator, measured in one run: against plain Python, against flexnetsim, and as the job grows."""

import contextlib
import io
import json
import multiprocessing
import resource
import statistics
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import flexnetsim
import networkx as nx
import numpy as np

import partial_protection as pp
from partial_protection import theory


def rate(run: Callable[[int], float], requests: int) -> tuple[float, float]:
    """Requests per CPU second (the median of three runs, after one to compile), and the blocking."""
    run(1000)
    seconds = []
    for _ in range(3):
        start = time.process_time()
        blocking = run(requests)
        seconds.append(time.process_time() - start)
    return requests / statistics.median(seconds), blocking


def ours(**job: Any) -> Callable[[int], float]:
    return lambda requests: pp.simulate(**job, requests=requests).blocking


def with_flexnetsim(requests: int) -> float:
    """The NSFNET job. Both directions of a link use one fibre's slots, which makes the connections duplex."""
    network: Any = theory.nsfnet_job()["network"]
    fibres = [fibre for u, v in network.edges for fibre in ((u, v), (v, u))]
    links = [{"id": i, "src": u, "dst": v, "length": 1, "slots": 16} for i, (u, v) in enumerate(fibres)]
    candidates = pp.candidate_routes(network, b=0, weight="km")
    routes = [{"src": s, "dst": t, "paths": [path for path, _ in found]} for (s, t), found in candidates.items()]
    accepted = 0

    def first_fit(source: int, target: int, _: Any, connection: Any, state: Any, paths: Any) -> tuple[Any, Any]:
        nonlocal accepted
        for path in paths[source][target]:
            used = [fibre - fibre % 2 for fibre in path]
            slots = [state.links[fibre].slots for fibre in used]
            for w in range(16):
                if not any(busy[w] for busy in slots):
                    for fibre in used:
                        connection.add_link(fibre, from_slot=w, to_slot=w + 1)
                    accepted += 1
                    return flexnetsim.Controller.status.ALLOCATED, connection
        return flexnetsim.Controller.status.NOT_ALLOCATED, connection

    with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(io.StringIO()):
        Path(folder, "network.json").write_text(json.dumps({"nodes": list(network), "links": links}))
        Path(folder, "routes.json").write_text(json.dumps({"routes": routes}))
        simulator = flexnetsim.Simulator(f"{folder}/network.json", f"{folder}/routes.json")
        simulator.lambdaS, simulator.mu, simulator.goalConnections = 100, 1, requests
        simulator.seedDeparture, simulator.seedSrc, simulator.seedDst = 1, 2, 3  # its defaults are all equal
        simulator.set_allocation_algorithm(first_fit)
        simulator.init()
        simulator.run()
    return 1 - accepted / requests


def against_others() -> None:
    print("Requests a second on one core")
    modes = {"the paper's": {}, "reclaimable": {"reserve": "reclaimable"}, "shared": {"protection": "shared"}}
    for name, options in modes.items():
        job = {"network": pp.paper.arpanet(), **options}
        fast, _ = rate(ours(**job), 10_000_000)
        plain, _ = rate(ours(**job, policy=pp.algorithm_1), 3000 if name == "shared" else 30_000)
        print(f"  ARPANET, {name:12} {fast:12,.0f}, {fast / plain:,.0f} times plain Python ({plain:,.0f})")
    (fast, blocking), (other, its_blocking) = (
        rate(ours(**theory.nsfnet_job()), 10_000_000),
        rate(with_flexnetsim, 10**5),
    )
    print(f"  NSFNET job            {fast:12,.0f}, {fast / other:,.0f} times flexnetsim ({other:,.0f})")
    print(f"  Blocking there, from one run each: {blocking:.4f} and {its_blocking:.4f}")


def campaign() -> None:
    start = time.perf_counter()
    loads = [pp.paper.erlangs(link_load) for link_load in pp.paper.LOADS]
    runs = pp.sweep(pp.paper.arpanet(), loads, pp.paper.RATIOS, pp.paper.MIXES.values(), progress=False)
    print(f"The paper's campaign, {runs.requests.sum():,} requests on all cores: {time.perf_counter() - start:.0f} s")


def mesh(nodes: int) -> nx.Graph:
    """A ring with half as many short chords again. Its long paths make routing harder than a random graph does."""
    network, random = nx.cycle_graph(nodes), np.random.default_rng(1)
    while network.number_of_edges() < 1.5 * nodes:
        start = int(random.integers(nodes))
        network.add_edge(start, (start + int(random.integers(2, 7))) % nodes)
    return network


def _cost(nodes: int, wavelengths: int, requests: int) -> tuple[float, float, float]:
    warnings.simplefilter("ignore", pp.InputWarning)  # a few pairs of the mesh cannot be protected
    job = {"network": mesh(nodes), "wavelengths": wavelengths, "load": 4 * wavelengths}
    pp.simulate(pp.paper.ten_node(), wavelengths=wavelengths, requests=1)  # compiles
    start = time.process_time()
    pp.simulate(**job, requests=1)
    routed = time.process_time()
    pp.simulate(**job, requests=requests)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return routed - start, time.process_time() - routed, megabytes


def growth() -> None:
    print("Growth, each row in a fresh process\n  nodes  wavelengths     requests  routes (s)  run (s)  peak (MB)")
    for job in (20, 16, 10**7), (20, 16, 10**8), (20, 96, 10**7), (50, 16, 10**7), (100, 16, 10**7), (100, 96, 10**7):
        # A spawned process would inherit this one's peak memory; one forked from a fresh server does not.
        with ProcessPoolExecutor(1, multiprocessing.get_context("forkserver")) as pool:
            routing, running, megabytes = pool.submit(_cost, *job).result()
        print(f"  {job[0]:5} {job[1]:12} {job[2]:12,} {routing:11.1f} {running:8.1f} {megabytes:10.0f}", flush=True)


if __name__ == "__main__":
    against_others()
    campaign()
    growth()
