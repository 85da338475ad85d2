"""A saved design opens again, whole."""

import copy
import dataclasses
import decimal
import json
import os
import warnings
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from partial_protection import InputError, InputWarning, static
from partial_protection.files import saving
from partial_protection.files.saving import load_design, save_design
from partial_protection.graph import Cable, add_cable

# Written by release 1.0. Never write it again: it stands for the files that users have kept.
VERSION_1 = Path(__file__).parents[1] / "fixtures" / "design_v1.json"


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("saving") / "design.json"


def violations(d):
    return static.check(d.network, d.table, d.wavelengths, d.ratio, d.capacity, protection=d.protection)


def assert_same(loaded, design):
    pd.testing.assert_frame_equal(loaded.table, design.table)
    assert nx.utils.graphs_equal(loaded.network, design.network)
    for name in {field.name for field in dataclasses.fields(design)} - {"table", "network"}:
        assert getattr(loaded, name) == getattr(design, name), name


@pytest.mark.parametrize("nodes", [[1, 2, 3, 4], ["=A1", "NA", "Köln", "<b>"], [1, "1", (0, "x"), 2.5]])
def test_a_design_comes_back_whole(path, nodes):
    network = nx.cycle_graph(nodes)
    network.graph.update(name="ring", stats={1: {"tuple": [None, float("inf")]}}, tags={"a"})
    network.add_node(nodes[0], pos=(1.5, np.int64(2)))
    network.add_edge(*nodes[:2], length=0.1 + 0.2)
    requests = [(nodes[0], nodes[2], 12, 2), (nodes[1], nodes[3], 3, None)]
    demands = pd.DataFrame(requests, columns=["source", "target", "bandwidth", "minimum_backup"], dtype=object)
    design = static.design(network, demands, wavelengths=2, ratio=0.55, capacity=12)
    save_design(design, path)
    loaded = load_design(path)
    assert violations(loaded) == []
    assert list(map(repr, loaded.network)) == list(map(repr, nodes))
    assert_same(loaded, design)


@pytest.mark.parametrize(
    ("options", "version"),
    [
        ({}, 1),
        ({"disjoint": "node"}, 2),
        ({"risks": {"duct": [(0, 1), (1, 2)]}}, 2),
        ({"unprotectable": "carry"}, 2),
        ({"constraints": lambda m: [m.primaries[0, 1] <= 0]}, 2),
        ({"cable": True}, 2),
        ({"cable": True, "risks": {"duct": [(0, Cable(0, 4)), (1, 2)]}}, 2),
    ],
)
def test_the_version_rises_only_for_what_version_1_cannot_say(path, options, version):
    network, options = nx.cycle_graph(4), dict(options)
    if options.keys() & {"cable", "unprotectable"}:
        network.add_edge(0, 4)
    if options.pop("cable", False):
        add_cable(network, 0, 4, {"length": 7})
    demands = pd.DataFrame({"source": [len(network) // 5 * 4], "target": [2], "bandwidth": [12]})
    design = static.design(network, demands, wavelengths=1, ratio=0.5, **options)
    save_design(design, path)
    document = json.loads(path.read_text())
    assert document["version"] == version
    assert version > 1 or document.keys() == json.loads(VERSION_1.read_text()).keys()
    assert_same(load_design(path), design)


DAYS = pd.to_datetime(["2024-03-01 00:00", "2024-07-01 12:30"])


@pytest.mark.parametrize(
    "index",
    [
        pd.Index([7, 7]),
        pd.Index(["a", "b"], name="order"),
        pd.RangeIndex(2, name="number"),
        DAYS.tz_localize("Europe/Oslo"),
        pd.MultiIndex.from_arrays([["a", "b"], DAYS], names=["order", None]),
    ],
)
def test_the_users_own_index_and_columns_come_back_in_version_1(path, index):
    design = load_design(VERSION_1)
    own = {
        "customer": pd.Categorical(["Ann", None]),
        "due": [DAYS[1], pd.NaT],
        "term": DAYS - DAYS[0],
        "fee": [0.5, None],
    }
    design = dataclasses.replace(design, table=design.table.assign(**own).set_axis(index))
    with warnings.catch_warnings(action="error"):
        save_design(design, path)
        assert_same(load_design(path), design)
    assert json.loads(path.read_text())["version"] == 1


def test_a_label_that_has_no_form_in_json_is_saved_as_text(path):
    design = load_design(VERSION_1)
    design.table["fee"] = [decimal.Decimal("1.50"), 2]
    with pytest.warns(InputWarning, match="column 'fee' is saved as text"):
        save_design(design, path)
    assert load_design(path).table.fee.tolist() == ["1.50", 2]


@pytest.mark.parametrize("change", [{"objective": "low"}, {"joint": "yes"}, {"wavelength_links_bound": -1}])
def test_the_checks_hold_when_annotations_are_postponed(path, monkeypatch, change):
    """With `from __future__ import annotations`, the type of each field is text."""
    fields = [
        (one.name, one.type.__name__ if one.type in (int, float, bool) else one.type, copy.copy(one))
        for one in dataclasses.fields(static.Design)
    ]
    monkeypatch.setattr(saving, "Design", dataclasses.make_dataclass("Design", fields))
    assert load_design(VERSION_1).status == "optimal"
    path.write_text(json.dumps(json.loads(VERSION_1.read_text()) | change))
    with pytest.raises(InputError, match=f"{next(iter(change))} must be"):
        load_design(path)


def test_a_design_is_checked_against_its_own_risks(path):
    design = load_design(VERSION_1)
    with pytest.raises(InputError, match="unsound"):
        save_design(dataclasses.replace(design, risks={"all": list(design.network.edges)}), path)


def test_a_layout_from_networkx_is_kept(path):
    design = load_design(VERSION_1)
    design.network.nodes["Oslo"]["pos"] = np.array([0.5, -1])
    save_design(design, path)
    assert load_design(path).network.nodes["Oslo"]["pos"].tolist() == [0.5, -1]


def test_version_1_still_opens():
    """If this fails because Design has a new field, give that field a default."""
    design = load_design(VERSION_1)
    assert (design.status, design.wavelengths, design.ratio, design.wavelength_links) == ("optimal", 1, 0.5, 5)
    assert design.network.nodes["Oslo"] == {"pos": (10.7, 59.9)}
    assert design.table.bandwidth.tolist() == [12, 3]
    assert violations(design) == []


def test_a_field_added_later(path, monkeypatch):
    later = dataclasses.make_dataclass("Design", [("seed", int, 7)], bases=(static.Design,), frozen=True)
    with monkeypatch.context() as patch:
        patch.setattr(saving, "Design", later)
        design = load_design(VERSION_1)
        assert design.seed == 7
        save_design(dataclasses.replace(design, seed=8), path)
        assert load_design(path).seed == 8
    with pytest.warns(InputWarning, match="'seed'"):
        assert load_design(path).status == "optimal"


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 3}, "version 3.*Upgrade"),
        ({"format": "other"}, "not a design"),
        ({"table": ...}, "'table' is missing"),
        ({"table": {"code": "1"}}, "names no type"),
        ({"objective": "low"}, "objective must be"),
        ({"status": "best"}, "status must be"),
        ({"capacity": 6}, "unsound"),
        ({"wavelength_links": 4}, "wavelength_links is 4, but the table has 5"),
        ({"routes": {"dict": [[{"tuple": ["Oslo", "Bonn"]}, [["Oslo", "Nice", "Bonn"]]]]}}, "does not join"),
    ],
)
def test_a_wrong_file_is_refused_with_its_cause(path, change, message):
    document = json.loads(VERSION_1.read_text()) | change
    path.write_text(json.dumps({name: value for name, value in document.items() if value is not ...}))
    with pytest.raises(InputError, match=rf"design\.json: .*{message}"):
        load_design(path)


def test_a_failed_save_leaves_the_old_file(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    design, path = load_design(VERSION_1), tmp_path / "design.json"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="No space left"):
        save_design(design, path)
    design.network.graph["owner"] = object()
    with pytest.raises(InputError, match="cannot be saved"):
        save_design(design, path)
    with pytest.raises(InputError, match=r"what pp\.design returns"):
        save_design(design.table, path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


@settings(max_examples=300, derandomize=True, deadline=None, database=None)
@given(st.integers(0, 10_000), st.integers(0, 6), st.sampled_from([*'09",[]{}-', "", "null", "1e999", "[]", '"x"']))
def test_a_damaged_file_gives_a_sound_design_or_an_input_error(path, start, size, debris):
    text = VERSION_1.read_text()
    start %= len(text)
    path.write_text(text[:start] + debris + text[start + size :])
    try:
        with warnings.catch_warnings(action="ignore", category=InputWarning):
            design = load_design(path)
    except InputError:
        return
    assert violations(design) == []


def test_a_missing_folder_is_made(tmp_path):
    design = load_design(VERSION_1)
    save_design(design, tmp_path / "new" / "er" / "design.json")
    assert load_design(tmp_path / "new" / "er" / "design.json").table.equals(design.table)
