import math
from itertools import product

import networkx as nx
import pandas as pd
import pytest

import partial_protection as pp

COLUMNS = ["source", "target", "bandwidth", "primary_path", "primary_wavelength"]
COLUMNS += ["backup_path", "backup_wavelength", "backup_bandwidth"]
# Two connections whose backups share the fibres 4-5.
SHARED = pd.DataFrame(
    [(0, 1, 48, (0, 1), 1, (0, 4, 5, 1), 1, 48), (2, 3, 48, (2, 3), 1, (2, 4, 5, 3), 1, 30)], columns=COLUMNS
)
LADDER = nx.Graph([(0, 1), (2, 3), (0, 4), (2, 4), (4, 5), (5, 1), (5, 3)])


@pytest.mark.parametrize(
    ("links", "kept"),
    [([], [48, 48]), ([(3, 2)], [48, 30]), ([(0, 1), (4, 5)], [0, 48]), ([(0, 1), (2, 3)], [48, 0])],
)
def test_what_a_cut_leaves(links, kept):
    assert pp.cut(LADDER, SHARED, links, ratio=0.5).kept.tolist() == kept


def test_a_broken_guarantee_is_noticed():
    overbooked = pd.DataFrame([(0, 1, 24, (0, 1), 1, (0, 4, 5, 1), 1, 24)] * 2, columns=COLUMNS)
    overbooked.loc[2] = (4, 5, 20, (4, 5), 1, (4, 0, 1, 5), 2, 20)
    worst = pp.single_cuts(LADDER, overbooked, ratio=0.5).iloc[0]
    assert tuple(worst) == ((0, 1), 2, 48, 20, 1)


@pytest.mark.parametrize("options", [{}, {"protection": "shared"}, {"reserve": "reclaimable"}, {"duplex": True}])
def test_every_guarantee_of_a_loaded_network_survives_any_single_cut(options):
    network = pp.paper.arpanet()
    table = pp.simulate(network, load=400, ratio=0.5, requests=20_000, **options).table
    cuts = pp.single_cuts(network, table, ratio=0.5, duplex="duplex" in options)
    assert cuts.below_guarantee.sum() == 0 < cuts.bandwidth_lost.sum()


@pytest.mark.parametrize(("capacity", "repair_hours", "tolerance"), [(96, 2000, 1e-12), (48, 10, 1e-8)])
def test_availability_equals_a_sum_over_every_state_of_the_links(capacity, repair_hours, tolerance):
    """Exact with room for both backups; otherwise up to the states with three links down."""
    down = repair_hours / (8766 + repair_hours)
    full = guaranteed = 0
    for state in product([False, True], repeat=7):
        chance = math.prod(down if cut else 1 - down for cut in state)
        after = pp.cut(LADDER, SHARED, [e for e, cut in zip(LADDER.edges, state) if cut], ratio=0.5, capacity=capacity)
        full += chance * (after.kept >= after.bandwidth)
        guaranteed += chance * (after.kept >= after.minimum_backup)
    found = pp.availability(LADDER, SHARED, ratio=0.5, cuts_per_year=1, repair_hours=repair_hours, capacity=capacity)
    assert found.full.tolist() == pytest.approx(full.tolist(), abs=tolerance)
    assert found.guaranteed.tolist() == pytest.approx(guaranteed.tolist(), abs=tolerance)


def test_bad_input_names_the_cause():
    with pytest.raises(pp.InputError, match=r"\(0, 3\)"):
        pp.cut(LADDER, SHARED, [(0, 3)], ratio=1)
    with pytest.raises(pp.InputError, match="not a path"):
        pp.single_cuts(LADDER, SHARED.assign(primary_path=[(), (2, 3)]), ratio=1)
    with pytest.raises(pp.InputError, match="no rate"):
        pp.availability(LADDER, SHARED, ratio=1, cuts_per_year={(0, 1): 1}, repair_hours=1)
