"""The checker passes the paper's tables, and catches each way of spoiling one."""

import ast
import importlib.util
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from partial_protection import InputError, paper
from partial_protection.risks import Risks
from partial_protection.static import check, checker, recount

NETWORK = paper.ten_node()


def spoilt(column, value):
    """Table 3, whose first row is 3 units on 9-7-6-2 and 9-10-8-5-1-2, with one cell of that row changed."""
    table = paper.printed(3).assign(minimum_backup=None).astype(object)
    table.at[0, column] = value
    return table


def ring_table(*rows):
    return pd.DataFrame([(p[0], p[-1], d, p, 1, r, 1, c) for p, d, r, c in rows], columns=checker.COLUMNS)


@pytest.mark.parametrize(("table", "ratio", "figures"), [(2, 1, (33, 26, 2, 0)), (3, 0.6, (28, 26, 1, 24))])
def test_the_printed_tables_are_sound(table, ratio, figures):
    assert check(NETWORK, paper.printed(table), 2, ratio, demands=paper.demands(1)) == []
    assert tuple(vars(recount(paper.printed(table), ratio)).values())[:4] == figures


@pytest.mark.parametrize(
    ("column", "value", "words"),
    [
        ("source", 11, "source 11 is not in the network"),
        ("target", 1, "does not lead from 9 to 1"),
        ("primary_path", (9, 6, 2), "link 9-6, which does not exist"),
        ("primary_path", (9, 7, 8, 7, 6, 2), "visits a node twice"),
        ("primary_path", (9, 7, 6, 1, 2), "both use link 1-2"),
        ("primary_path", (9, 7, 8, 6, 2), None),
        ("backup_path", (), "two or more nodes"),
        ("primary_wavelength", 3, "from 1 to 2"),
        ("backup_wavelength", 0, "from 1 to 2"),
        ("backup_bandwidth", 1, "from 2 to 3"),
        ("backup_bandwidth", 4, "from 2 to 3"),
        ("minimum_backup", 4, "from 0 to 3"),
    ],
)
def test_a_spoilt_row_is_named(column, value, words):
    violations = check(NETWORK, spoilt(column, value), 2, 0.6, capacity=96)
    assert violations == [] if words is None else violations[0].startswith("Row 0") and words in violations[0]


@pytest.mark.parametrize("column", checker.COLUMNS)
def test_nonsense_in_any_cell_is_a_violation_and_never_an_error(column):
    junk = [None, np.nan, pd.NA, np.inf, "9-7", -1, 2.5, 10**400, [[9]], {9: 2}, (9, [7], 2), (9, pd.NA, 2), np.ones(2)]
    for value in junk:
        assert check(NETWORK, spoilt(column, value), 2, 0.6), value
    assert check(NETWORK, paper.printed(3).drop(columns=column), 2, 0.6) == [f"The table has no column {column!r}."]


def test_a_link_is_shared_whichever_way_it_is_crossed():
    network = nx.Graph(["sa", "sb", "ab", "at", "bt"])
    assert "both use link 'a'-'b'" in check(network, ring_table((tuple("sabt"), 1, tuple("sbat"), 1)), 1, 1)[0]


def test_capacity_is_by_fibre_and_exact():
    table = ring_table(((0, 1), 30, (0, 2, 1), 18), ((0, 2), 30, (0, 1, 2), 18), ((1, 0), 48, (1, 2, 0), 24))
    assert check(nx.cycle_graph(3), table, 1, 0.5) == []
    assert "Wavelength 1 of fibre 0->1 carries 48, but holds 47." in check(nx.cycle_graph(3), table, 1, 0.5, 47)


def test_backups_share_only_if_no_cut_calls_on_both():
    ring = nx.cycle_graph(4)
    apart = ring_table(((0, 1), 48, (0, 3, 2, 1), 48), ((2, 3), 48, (2, 1, 0, 3), 48))
    assert check(ring, apart, 1, 1, protection="shared") == []
    assert check(ring, apart, 1, 1)

    network = nx.Graph([(0, 1), (0, 2), (0, 4), (1, 2), (1, 3), (2, 3), (3, 4), (0, 3)])
    opposite = ring_table(((0, 1), 48, (0, 2, 3, 1), 48), ((1, 0), 48, (1, 2, 3, 0), 48))
    assert check(network, opposite, 1, 1, protection="shared") == [
        "Wavelength 1 of fibre 2->3 carries 96 when link 0-1 is cut, but holds 48."
    ]


def test_a_failed_primarys_capacity_is_not_reused():
    table = ring_table(((0, 1, 2), 48, (0, 3, 2), 0), ((2, 1), 48, (2, 3, 0, 1), 48))
    assert "fibre 0->1 carries 96" in check(nx.cycle_graph(4), table, 1, 0, protection="shared")[0]


def test_no_protection_means_no_backups():
    bare = paper.printed(3).assign(backup_path=[()] * 23, backup_wavelength=0, backup_bandwidth=0)
    assert check(NETWORK, bare, 1, protection="none") == []
    assert check(NETWORK, bare, 1, 0)
    assert check(NETWORK, paper.printed(3), 1, protection="none")
    assert check(NETWORK, bare.assign(minimum_backup=1), 1, protection="none")


@pytest.mark.filterwarnings("ignore:ratio=. has no effect")
def test_own_minimums_take_the_place_of_the_ratio():
    table, demands = paper.printed(3), paper.demands(1)
    assert check(NETWORK, table.assign(minimum_backup=table.backup_bandwidth), 2, 1) == []
    assert check(NETWORK, table.assign(minimum_backup=table.bandwidth), 2, 0)
    assert check(NETWORK, table, 2, 1, demands=demands.assign(minimum_backup=1)) == []
    assert "need backups of" in check(NETWORK, table, 2, 0, demands=demands.assign(minimum_backup=demands.bandwidth))[0]


def test_the_table_must_serve_exactly_the_demands():
    table, demands = paper.printed(3), paper.demands(1)
    assert "the demands have 1, the table has 0" in check(NETWORK, table[1:], 2, 0.6, demands=demands)[0]
    assert "the demands have 0, the table has 1" in check(NETWORK, table, 2, 0.6, demands=demands[1:])[0]


def test_bad_arguments_are_errors_not_violations():
    for change in [{"table": []}, {"wavelengths": 0}, {"ratio": 2}, {"protection": "full"}, {"ration": 1}]:
        with pytest.raises(InputError):
            check(**{"network": NETWORK, "table": paper.printed(2), "wavelengths": 2} | change)
    with pytest.raises(InputError, match="row 0: primary_path"):
        recount(spoilt("primary_path", "9-7-6-2"))


def imported_by(name):
    """The modules that a module of the library names in its import statements, however those are written."""
    spec = importlib.util.find_spec(name)
    for node in ast.walk(ast.parse(Path(spec.origin).read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            home = importlib.util.resolve_name("." * node.level + (node.module or ""), spec.parent)
            is_package = hasattr(importlib.import_module(home), "__path__")
            for alias in node.names:
                inside = f"{home}.{alias.name}"
                yield inside if is_package and importlib.util.find_spec(inside) else home


def test_the_checker_imports_nothing_of_the_models():
    reached = [checker.__name__]
    for name in reached:  # the list grows
        if name.startswith("partial_protection"):
            reached += set(imported_by(name)) - set(reached)
    assert "partial_protection.core.routes" in reached  # so imports are followed through other modules
    assert not [name for name in reached if name.startswith("pyomo") or name.endswith("core.models")]
    assert {name.rpartition(".")[2] for name in reached if ".static" in name} == {
        "checker",
        "_arguments",
        "_descriptions",
    }


def test_recount_says_why_it_cannot_count_paths_written_as_text():
    with pytest.raises(InputError, match="needs tuples"):
        recount(paper.printed(3).assign(primary_path="1-2"))


def test_a_fault_in_the_models_account_of_failures_does_not_reach_the_checker(monkeypatch):
    monkeypatch.setattr(Risks, "hitting", lambda *_: [])
    ring, both = nx.cycle_graph(4), ((0, 1), 30, (0, 3, 2, 1), 30)
    assert "both use risk 'duct'" in check(ring, ring_table(both), 1, risks={"duct": [(0, 1), (2, 3)]})[0]
    assert "carries 60 when link 0-1 is cut" in check(ring, ring_table(both, both), 1, protection="shared")[-1]
