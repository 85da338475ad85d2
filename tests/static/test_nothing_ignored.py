"""An argument or a column is used, warned of or refused."""

import networkx as nx
import pandas as pd
import pytest

import partial_protection as pp
from partial_protection import paper, static

pytestmark = pytest.mark.filterwarnings("error::partial_protection.InputWarning")

NETWORK, RING = paper.ten_node(), nx.cycle_graph(4)
ONE = pd.DataFrame({"source": [0], "target": 1, "bandwidth": 12})
TWO = pd.DataFrame({"source": [0, 2], "target": [1, 3], "bandwidth": 12})
ROUTES = [(0, 1), (0, 3, 2, 1)]
RATES = {"cuts_per_year": 1, "repair_hours": 12}


def designed(demands):
    return pp.design(NETWORK, demands, 2, 0.6, routes=paper.routes())


def at_ratio_1(design):
    """What each function says of a design if every backup must be full."""
    return [
        pp.single_cuts(design, ratio=1).to_dict(),
        pp.single_cuts(NETWORK, design.table, ratio=1).to_dict(),
        pp.cut(design, [(2, 6)], ratio=1).to_dict(),
        pp.availability(design, ratio=1, **RATES).to_dict(),
        pp.check(NETWORK, design.table, 2, 1),
        static.recount(design.table, 1),
        static.maximize_protection(NETWORK, design.table.head(3), 2, 1).backup_bandwidth.tolist(),
    ]


@pytest.mark.parametrize("first", [None, 1], ids=["all blank", "all but one blank"])
def test_a_blank_minimum_follows_the_ratio_that_is_asked_about(first, tmp_path):
    demands = paper.demands(1)
    own = [first if size == 1 else None for size in demands.bandwidth]  # which any ratio gives to a request of 1
    plain, blank = designed(demands), designed(demands.assign(minimum_backup=own))
    pp.save_design(blank, tmp_path / "design.json")
    assert pp.single_cuts(blank, ratio=1).below_guarantee.sum() > 0 == pp.single_cuts(blank).below_guarantee.sum()
    assert at_ratio_1(plain) == at_ratio_1(blank) == at_ratio_1(pp.load_design(tmp_path / "design.json"))
    with pytest.raises(pp.InputError, match="guaranteed backups"):
        static.maximize_protection(NETWORK, blank.table, 2, 1)
    for ending, read in (".csv", pd.read_csv), (".xlsx", pd.read_excel):
        pp.export_table(blank.table, tmp_path / f"design{ending}")
        assert pp.check(NETWORK, read(tmp_path / f"design{ending}"), 2, 1) == pp.check(NETWORK, plain.table, 2, 1)


@pytest.mark.parametrize(
    "call",
    [
        lambda d, **ratio: pp.design(RING, d.table[[*ONE, "minimum_backup"]], 1, **ratio),
        lambda d, **ratio: pp.check(RING, d.table, 1, **ratio),
        lambda d, **ratio: pp.check(RING, d.table, 1, demands=d.table, **ratio),
        lambda d, **ratio: static.recount(d.table, **ratio),
        lambda d, **ratio: static.maximize_protection(RING, d.table, 1, **ratio),
        lambda d, **ratio: static.overloaded_cut(RING, d.table, 1, **ratio),
        lambda d, **ratio: pp.cut(d, [(0, 1)], **ratio),
        lambda d, **ratio: pp.single_cuts(RING, d.table, **ratio),
        lambda d, **ratio: pp.availability(d, **RATES, **ratio),
    ],
)
def test_a_ratio_that_no_row_follows_is_warned_of(call, tmp_path):
    pp.save_design(pp.design(RING, ONE.assign(minimum_backup=3), 1), tmp_path / "design.json")
    design = pp.load_design(tmp_path / "design.json")
    call(design)
    with pytest.warns(pp.InputWarning, match="ratio=0.9 has no effect") as caught:
        call(design, ratio=0.9)
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"demands": ONE.assign(min_backup=3)}, "'min_backup'"),
        ({"demands": ONE.assign(ratio=0.5)}, "'ratio'"),
        ({"demands": ONE.assign(count=3)}, "'count'"),
        ({"demands": ONE.assign(protection_weight=3)}, "'protection_weight'"),
        ({"routes": {(0, 1): ROUTES, (3, 2): [(3, 2), (3, 0, 1, 2)]}, "demands": TWO}, "one-way"),
        ({"routes": {(0, 2): [(0, 1, 2), (0, 3, 2)]}}, "no request has"),
        ({"routes": {(0, 1): ROUTES}, "tie_break": 1}, "tie_break"),
        ({"protection": "none", "ratio": 1}, "cannot guarantee"),
        ({"formulation": "paper", "solver": "appsi_highs", "gap": 0.1}, "gap has no effect"),
    ],
)
def test_what_design_cannot_use_is_warned_of(options, words):
    with pytest.warns(pp.InputWarning, match=words):
        pp.design(**{"network": RING, "demands": ONE, "wavelengths": 1} | options)


def test_labels_and_named_weights_pass_in_silence():
    demands = ONE.assign(name="a", id=1, volume=2.5, country="PL", duration=1, protection_weight=2)
    assert pp.design(RING, demands, 1, 0.5, protection_weight="protection_weight").extra_protection == 6


def test_routes_may_be_a_larger_table_to_look_pairs_up_in():
    assert {(4, 6), (1, 4)} <= paper.routes().keys() and (6, 4) not in paper.routes()
    pp.design(NETWORK, pd.DataFrame({"source": [6, 1], "target": 4, "bandwidth": 1}), 1, routes=paper.routes())


def test_risks_without_backups_are_warned_of():
    with pytest.warns(pp.InputWarning, match="b=0"):
        pp.candidate_routes(RING, b=0, disjoint="node")


def test_an_option_beside_a_design_counts_even_at_its_default():
    design = pp.design(RING, ONE, 1, capacity=100, disjoint="node", unprotectable="carry")
    assert {"kind", "unprotected_hit"} <= set(pp.single_cuts(design))
    assert {"kind", "unprotected_hit"}.isdisjoint(pp.single_cuts(design, disjoint="link", unprotectable="block"))
    with pytest.raises(pp.InputError, match="capacity=100"):
        pp.single_cuts(design, capacity=48)


def test_a_name_with_two_meanings_is_refused():
    design = pp.design(RING, ONE, 1, disjoint="node")
    assert pp.cut(design, [(0, 1)]).kept[0] == 12 and pp.cut(design, [0, 1]).kept[0] == 0
    for links, options in ((0, 1), {}), ([2], {"risks": {2: [(0, 1)]}}), ([(2, 3)], {"risks": {(2, 3): [(0, 1)]}}):
        with pytest.raises(pp.InputError, match="ambiguous"):
            pp.cut(design, links, **options)
    with pytest.raises(pp.InputError, match="two rates"):
        pp.availability(design, cuts_per_year={(0, 1): 1, (1, 0): 2}, repair_hours=1)


@pytest.mark.parametrize("column", ["primary_wavelength", "backup_wavelength"])
def test_a_blank_wavelength_is_not_taken_for_an_empty_one(column):
    with pytest.raises(pp.InputError, match=column):
        pp.single_cuts(NETWORK, paper.printed(3).assign(**{column: float("nan")}), ratio=0.6)


@pytest.mark.parametrize("index", [pd.Index(["z", "a", "m"], name="order"), pd.Index([5, 5, 2])])
def test_a_design_keeps_the_index_and_the_further_columns_of_its_demands(index, tmp_path):
    own = {"customer": ["Ann", "Bo", "Cy"], "protection_weight": [1, 2, 3], "due": pd.Timestamp(0, tz="UTC")}
    demands = pd.DataFrame(own | {"source": [0, 1, 0], "target": 2, "bandwidth": [12, 3, 24]}, index)
    demands["minimum_backup"] = pd.array([None, 1, 24])
    design = pp.design(RING, demands, 1, 0.5, protection_weight="protection_weight")
    assert list(design.table) == [*paper.printed(3), "minimum_backup", *own]
    pd.testing.assert_frame_equal(design.table[list(demands)], demands, check_dtype=False)
    assert [path[0] for path in design.table.primary_path] == [0, 1, 0]

    assert pp.check(RING, design.table, 1, 0.5) == []
    assert pp.cut(design, [(0, 1)]).index.equals(index)
    assert static.maximize_protection(RING, design.table, 1, 0.5).customer.tolist() == own["customer"]
    assert list(pp.design(RING, design.table, 1, 0.5).table) == list(design.table)  # the old paths give way
    pp.export_table(design.table.set_index("customer", drop=False), tmp_path / "design.xlsx")
    assert pp.check(RING, pd.read_excel(tmp_path / "design.xlsx"), 1, 0.5) == []
