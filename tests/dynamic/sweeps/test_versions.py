"""The golden test: saved runs are reused for as long as the results version stays, so their results must stay too.

If it fails, either undo the change, or add a `Correction` to sweeps/versions.py and record the new values under
its version. tests/release holds the options of the first release to their results in the same way.
"""

import networkx as nx
import pytest

from partial_protection.dynamic.preparation import checked_runs
from partial_protection.dynamic.sweeps import run_files, versions
from partial_protection.graph import add_cable

from ...release.programs import trap
from ..helpers import OPTIONS, spurred


def cabled():
    network = spurred()
    add_cable(network, 4, 5, {})
    return network


CASES = {
    "paper": (spurred(), {}),
    "trap": (trap(), {"k": 1}),
    "cable": (cabled(), {}),
    "shared ducts": (nx.wheel_graph(6), {"protection": "shared", "disjoint": "node", "risks": OPTIONS["risks"]}),
    **{name: (spurred(), {name: value}) for name, value in OPTIONS.items()},
}
# The start of the key, requests blocked, primary capacity and backup capacity.
GOLDEN = {
    2: {
        "paper": ("76f47c84", 2048, 38343, 37305),
        "trap": ("da106b96", 2038, 29454, 27438),
        "cable": ("6191e153", 1039, 47886, 45777),
        "shared ducts": ("951a69e0", 608, 57573, 57009),
        "traffic": ("33c99983", 2110, 27546, 25812),
        "unprotectable": ("a8de31cc", 822, 52620, 35484),
        "disjoint": ("f070303d", 2037, 38637, 37539),
        "risks": ("4f0aa951", 2131, 37146, 35901),
    },
}


def outcome(name):
    network, options = CASES[name]
    [run] = checked_runs(network, [({3: 3, 12: 3, 24: 4}, 30, 0.6, 7)], requests=5000, wavelengths=2, **options)
    numbers, _ = run.simulate()
    return (
        versions.run_key(run.identity())[:8],
        numbers["blocked"],
        numbers["primary_capacity"],
        numbers["backup_capacity"],
    )


@pytest.mark.parametrize("name", CASES)
def test_the_results_version_stands_for_these_keys_and_results(name):
    assert outcome(name) == GOLDEN[versions.RESULTS_VERSION][name]


def test_numpy_draws_what_it_drew_for_the_first_release():
    assert versions.random_streams() == run_files.FIRST_ENGINE["streams"]
