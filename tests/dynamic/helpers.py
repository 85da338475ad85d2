import contextlib
import time
import warnings

import networkx as nx
import pandas as pd

import partial_protection as pp

JOB = {"loads": [80, 100], "ratios": [1, 0.5], "seeds": 2, "requests": 3000, "warmup": 1000, "progress": False}

# On `spurred`, each of these changes the result.
OPTIONS = {
    "traffic": pd.DataFrame({"source": [1, 2, 5], "target": [3, 4, 1], "bandwidth": [30, 69, 1]}),
    "unprotectable": "carry",
    "disjoint": "node",
    "risks": {"duct": [(0, 1), (1, 2)]},
}


def spurred():
    return nx.Graph([*nx.wheel_graph(5).edges, (4, 5)])


def sweep(network=None, **options):
    return pp.sweep(network or pp.paper.ten_node(), **JOB | options)


def files(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


@contextlib.contextmanager
def notices():
    """The texts of the warnings given in the block, once it has ended."""
    texts = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        yield texts
    texts += [str(warning.message) for warning in caught]


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)
