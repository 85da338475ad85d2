import math
from itertools import product

import networkx as nx
import pandas as pd
import pytest

import partial_protection as pp
from partial_protection.graph import add_cable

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
    with pytest.warns(pp.InputWarning, match="do not fit in capacity=48") as caught:
        worst = pp.single_cuts(LADDER, overbooked, ratio=0.5).iloc[0]
    assert caught[0].filename == __file__
    assert tuple(worst) == ((0, 1), 2, 48, 20, 1)


@pytest.mark.parametrize("options", [{}, {"protection": "shared"}, {"reserve": "reclaimable"}, {"duplex": True}])
def test_every_guarantee_of_a_loaded_network_survives_any_single_cut(options):
    network = pp.paper.arpanet()
    table = pp.simulate(network, load=400, ratio=0.5, requests=16_000, warmup=4000, **options).table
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
    with pytest.raises(pp.InputError, match="give the ratio"):
        pp.single_cuts(LADDER, SHARED)


def demands(*rows):
    return pd.DataFrame(rows, columns=["source", "target", "bandwidth"])


def test_a_design_brings_its_capacity_and_a_table_that_cannot_fit_is_refused():
    network = nx.cycle_graph(4)
    design = pp.design(network, demands((0, 1, 40), (0, 1, 40)), 1, 0.5, capacity=100, sharing_cost=0)
    assert pp.single_cuts(design).equals(pp.single_cuts(network, design.table, ratio=0.5, capacity=100))
    assert pp.single_cuts(design).below_guarantee.sum() == 0
    assert pp.cut(design, [(0, 1)]).equals(pp.cut(design, links=[(0, 1)]))
    assert (pp.availability(design, cuts_per_year=1, repair_hours=12).guaranteed > 0.9999).all()
    crowded = design.table.iloc[[0, 0]]
    with pytest.raises(pp.InputError, match="put 80 on one wavelength, but capacity=48"):
        pp.single_cuts(network, crowded, ratio=0.5)
    with pytest.raises(pp.InputError, match="capacity=100"):
        pp.single_cuts(design, capacity=96)


def test_ducts_and_nodes_fail_as_one():
    cuts = pp.single_cuts(LADDER, SHARED, ratio=0.5, disjoint="node", risks={"duct": [(0, 1), (2, 3)]})
    assert cuts.kind.value_counts().to_dict() == {"link": 7, "node": 6, "risk": 1}
    assert cuts.query("below_guarantee > 0").link.tolist() == ["duct"]
    assert cuts.query("kind == 'node'").connections_hit.sum() == 0  # only their ends, which no backup can help
    assert pp.cut(LADDER, SHARED, [0], ratio=0.5, disjoint="node").kept.tolist() == [0, 48]


def test_availability_with_ducts_and_nodes_equals_a_sum_over_every_state():
    network = nx.cycle_graph(3)
    table = pd.DataFrame([(0, 1, 12, (0, 1), 1, (0, 2, 1), 1, 6)], columns=COLUMNS)
    options = {"ratio": 0.5, "disjoint": "node", "risks": {"duct": [(0, 1), (1, 2)]}}
    rates = {name: 1 + i for i, name in enumerate([*network.edges, *network, "duct"])}
    guaranteed = 0
    for state in product([False, True], repeat=len(rates)):
        chance = math.prod((rate / 10 if cut else 1) / (1 + rate / 10) for rate, cut in zip(rates.values(), state))
        down = [name for name, cut in zip(rates, state) if cut]
        guaranteed += chance * (pp.cut(network, table, down, **options).kept[0] >= 6)
    found = pp.availability(network, table, cuts_per_year=rates, repair_hours=876.6, **options)
    assert found.guaranteed[0] == pytest.approx(guaranteed)


def test_a_cable_is_cut_once_and_a_spur_is_reported():
    network = nx.Graph([("Ash", "Isle"), ("Ash", "Spur")])
    cable = add_cable(network, "Ash", "Isle", {})
    design = pp.design(network, demands(("Isle", "Ash", 12), ("Ash", "Spur", 3)), 1, unprotectable="carry")
    cuts = pp.single_cuts(design).set_index("link")
    assert cuts.index.tolist() == [("Ash", "Isle"), ("Ash", "Spur"), ("Ash", cable)]
    assert cuts.bandwidth_lost.tolist() == [0, 3, 0] and cuts.unprotected_hit.tolist() == [0, 1, 0]
    assert cuts.below_guarantee.sum() == 0
    assert pp.cut(design, [("Ash", "Isle"), (cable, "Isle")]).kept.tolist() == [0, 3]


def test_a_carried_spur_is_not_silently_taken_for_a_broken_guarantee():
    network = nx.Graph([(0, 1), (1, 2), (2, 0), (2, 3)])
    table = pp.simulate(network, load=20, requests=200, unprotectable="carry").table
    with pytest.warns(pp.InputWarning, match="unprotectable='carry'"):
        assert pp.single_cuts(network, table, ratio=0.75).below_guarantee.sum() > 0
    assert pp.single_cuts(network, table, ratio=0.75, unprotectable="carry").below_guarantee.sum() == 0


def test_a_risk_may_be_the_links_that_networkx_lists():
    assert pp.cut(LADDER, SHARED, ["site"], ratio=0.5, risks={"site": LADDER.edges(2)}).kept.tolist() == [48, 0]


@pytest.mark.parametrize(("links", "advice"), [(["Birch"], "disjoint='node'"), ([("Ash", "Brich")], "is 'Birch'")])
def test_what_is_no_link_gets_advice(links, advice):
    with pytest.raises(pp.InputError, match=advice):
        pp.cut(nx.Graph([("Ash", "Birch")]), SHARED.head(0), links, ratio=1)
