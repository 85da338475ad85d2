"""Static design, measured in one run: against the paper's formulation, and against proved bounds on SNDlib.

Usage: python benchmarks/static.py [SNDlib network ...]
"""

import sys
import time
from collections.abc import Sequence
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
import topohub

from partial_protection import Infeasible, OutOfTime, paper
from partial_protection.static import Design, design

NETWORKS = ("nobel-us", "germany50", "nobel-eu", "geant", "janos-us", "india35", "norway")
TIME_LIMIT = 60
GAP = 0.02


def timed(*arguments: Any, **options: Any) -> tuple[Design, float]:
    start = time.perf_counter()
    found = design(*arguments, **{"time_limit": TIME_LIMIT, "progress": False, **options})
    return found, time.perf_counter() - start


def sndlib(name: str) -> tuple[nx.Graph, pd.DataFrame]:
    """A network and its demands. Those up to the median become OC-3, the top 15% OC-24, and the others OC-12."""
    data = topohub.get(f"sndlib/{name}")
    traffic = pd.DataFrame(
        [(int(s), int(t), volume) for s, row in data["graph"]["demands"].items() for t, volume in row.items()],
        columns=["source", "target", "volume"],
    )
    grade = np.searchsorted(np.quantile(traffic.volume, [0.5, 0.85], method="higher"), traffic.volume)
    return nx.node_link_graph(data, edges="edges"), traffic.assign(bandwidth=np.array([3, 12, 24])[grade])


def against_the_papers_formulation() -> None:
    experiment = paper.ten_node(), paper.demands(2), 3, 0.5
    timed(*experiment, routes=paper.routes())  # compiles the search, if this is its first use
    ours, our_time = timed(*experiment, routes=paper.routes())
    theirs, their_time = timed(*experiment, routes=paper.routes(), formulation="paper")
    print("Experiment II")
    for name, found, seconds in (("default", ours, our_time), ("paper's formulation", theirs, their_time)):
        print(f"  {name:20} {seconds:5.1f} s  {found.status}, objective {found.objective:g}, bound {found.bound:g}")
    if ours.status != "optimal":
        print("  The default gave no proof, so there is no ratio.")
    elif theirs.status == "optimal":
        print(f"  The default takes {our_time / their_time:.3f} of the time.")
    else:
        print(f"  The default takes under {our_time / their_time:.3f} of the time: the other was stopped unproved.")


def against_the_bounds(networks: Sequence[str]) -> None:
    print(f"SNDlib, 32 wavelengths, ratio 0.5, until proved within {GAP:.0%} or {TIME_LIMIT} s")
    print("  network       requests  objective  bound   gap  wavelength-links  bound    gap  seconds")
    for name in networks:
        try:
            d, seconds = timed(*sndlib(name), wavelengths=32, ratio=0.5, gap=GAP)
        except (Infeasible, OutOfTime) as reason:
            print(f"  {name:13} {reason}")
            continue
        cost = f"{d.objective:10.0f} {d.bound:6.0f} {d.gap:5.1%}"
        lit = f"{d.wavelength_links:17} {d.wavelength_links_bound:6} {d.wavelength_links_gap:6.1%}"
        note = "  (a stage ran out of time)" if d.timed_out else ""
        print(f"  {name:13} {len(d.table):8} {cost} {lit} {seconds:8.1f}{note}", flush=True)


def main(networks: Sequence[str] = NETWORKS) -> None:
    against_the_papers_formulation()
    against_the_bounds(networks)


if __name__ == "__main__":
    main(sys.argv[1:] or NETWORKS)
