"""GNPy's workbook, laid out as its manual describes."""

import pytest

from partial_protection import InputError, InputWarning, read_demands, read_network

from ..support import LENGTHS, POSITIONS, STRICT, cables, lengths, old_workbook, rows, workbook

pytestmark = STRICT

SPANS = [("Oslo", "H1", 1000), ("H2", "H1", 30), ("H2", "Bonn", 10.5), ("Bonn", "Rome", 1060), ("Rome", "Oslo", 2010)]
TYPES = {"H1": "ILA", "Oslo": "ROADM", "Bonn": "ROADM", "Rome": "ROADM", "H2": "FUSED"}


def book(spans=SPANS, types=TYPES, services=(("Oslo", "Rome", 100),), write=workbook):
    """A span is its ends and its length, then any cable and any length westward."""
    sites = [[city, "EU", *POSITIONS.get(city, (0, 0))[::-1], kind] for city, kind in types.items()]
    header = ["Node A", "Node Z", "Distance (km)", "Cable id", "Distance (km)", "Cable id"]
    return write(
        Nodes=[["Our sites"], [], ["City", "Region", "Latitude", "Longitude", "Type"], *sites],
        Links=[[None, None, "east cable (from a to z)", None, "west (from z to a)"], header, *spans],
        Eqpt=[["Node A", "Node Z", "amp type"], ["Oslo", "H1", "medium"]],
        Service=[
            ["route id", "Source", "Destination", "System: nb of channels", "path bandwidth"],
            *([number, u, v, 80, size] for number, (u, v, size) in enumerate(services)),
        ],
    )


@pytest.mark.parametrize("write", [workbook, old_workbook])
@pytest.mark.parametrize("keywords", [{}, {"sheet": "Links"}])
def test_huts_are_parts_of_links(file, keywords, write):
    network = read_network(file(book([*SPANS[:-1], ("Rome", "Oslo", "2010 km")], write=write)), **keywords)
    assert rows(read_demands(file(book(write=write)), network, "Gb/s")) == [("Oslo", "Rome", 1920)]
    assert lengths(network) == LENGTHS and dict(network.nodes(data="pos")) == POSITIONS
    assert network.graph["has_demands"]


def test_services_are_demands_and_huts_send_none(file):
    network = read_network(file(book()))
    assert rows(read_demands(file(book()), network, "Gb/s")) == [("Oslo", "Rome", 1920)]
    with pytest.warns(InputWarning, match='Pass unit="Gb/s"'):
        read_demands(file(book()), network)
    with pytest.raises(InputError, match="service line 2: node 'H1'"):
        read_demands(file(book(services=[("H1", "Rome", 10)])), network, "Gb/s")


def test_a_site_has_the_type_that_gnpy_gives_it(file):
    spans = [*SPANS, ("H1", "Rome", 7)]  # a hut with three spans is a ROADM, and a site with two and no type is a hut
    with pytest.warns(InputWarning, match="Took 'Bonn' for amplifier huts"):
        network = read_network(file(book(spans, TYPES | {"Bonn": None})), parallel="keep")
    assert cables(network) == {("H1", "Oslo"): [1000], ("H1", "Rome"): [7, 1100.5], ("Oslo", "Rome"): [2010]}


@pytest.mark.parametrize(
    ("last", "length", "message"),
    [
        (("Rome", "Oslo"), 80, "Took 80 km.*links line 7"),
        (("Rome", "Oslo", 2010, None, 2000), 2000, "shorter of two distances.*links line 7"),
        (("Rome", "Oslo", 2010, "F1"), 2010, "share the cable F1.*risks="),
    ],
)
def test_what_is_assumed_or_dropped_is_reported(file, last, length, message):
    spans = [(*span, "F1") for span in SPANS[:3]] + [SPANS[3], last]
    with pytest.warns(InputWarning, match=message):
        assert read_network(file(book(spans)))["Oslo"]["Rome"]["length"] == length


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ({"spans": [*SPANS, ("Roma", "Bonn", 5)]}, "links line 8: 'Roma'.*nearest is 'Rome'"),
        ({"spans": [*SPANS, ("Rome", "Bonn", "far")]}, "links line 8: the length 'far'"),
        ({"types": dict.fromkeys(TYPES)}, "fewer than two ROADMs"),
    ],
)
def test_a_bad_workbook(file, content, message):
    with pytest.raises(InputError, match=message):
        read_network(file(book(**content)))
