"""Lengths that are typed with their unit."""

import pytest

from partial_protection import InputWarning, read_network

from .support import EXAMPLES, LENGTHS, STRICT, lengths, with_warning, workbook

pytestmark = STRICT


@pytest.mark.parametrize(
    "content",
    [
        "from,to,length\nOslo,Bonn,1040.5 km\nBonn,Rome,1060km\nOslo,Rome,2010 KM",
        "from,to,fibre\nOslo,Bonn,1040.5 km\nBonn,Rome,1060 kilometres\nOslo,Rome,2010 kms",
        "Oslo,Bonn,1040.5\nBonn,Rome,1060 km\nOslo,Rome,2010",
        "Oslo;Bonn;1.040,5 km\nBonn;Rome;1\xa0060\xa0km\nOslo;Rome;2.010.000 m",
        "Oslo Bonn 1040,5 km\nBonn Rome 1060 km\nOslo Rome 2010 km",
        "from to length\nOslo Bonn 1040500 m\nBonn Rome 1060 km\nOslo Rome 2010km",
        "from,to,length (m)\nOslo,Bonn,1040500\nBonn,Rome,1060 km\nOslo,Rome,2010000",
        ",Oslo,Bonn,Rome\nOslo,0 km,1040.5 km,2010 km\nBonn,1040500 m,0 km,1060 km\nRome,2010km,1060 km,-",
        "Oslo Bonn Rome\nOslo 0 1040.5 km 2010 km\nBonn 1040.5 km 0 1060 km\nRome 2010 km 1060 km 0",
        EXAMPLES["GML"].replace("1060", '"1060 km"'),
        EXAMPLES["Node-link JSON"].replace("1060", '"1060 km"'),
        workbook(links=[["from", "to", "length"], *([*ends, f"{km} km"] for ends, km in LENGTHS.items())]),
    ],
    ids=range(12),
)
def test_a_length_with_its_unit_is_read_in_km(file, content):
    assert lengths(read_network(file(content))) == LENGTHS


def test_plain_numbers_beside_miles_are_reported(file):
    with pytest.warns(InputWarning, match="those without a unit for km"):
        assert lengths(read_network(file("A,B,100 miles\nB,C,7"))) == {("A", "B"): 160.9344, ("B", "C"): 7}


def test_a_node_called_m_and_a_column_of_units_stay_apart_from_their_neighbours(file):
    assert set(read_network(file("from to length\n1 m 5 m\nm 2 6 m"))) == {"1", "m", "2"}
    network, _ = with_warning(read_network, file("from to length unit year\nA B 5 km 2001\nB C 6 km 2002"))
    assert lengths(network) == {("A", "B"): 5, ("B", "C"): 6}
