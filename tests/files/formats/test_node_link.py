"""How the links of a JSON file name their ends."""

import json

import pytest

from partial_protection import InputError, InputWarning, read_network

from ..support import STRICT, lengths

pytestmark = STRICT


def chain(nodes, ends, keys=("source", "target")):
    """Links of 5 and 8 km, from the first end to the second, and on to the third."""
    links = [dict(zip([*keys, "length"], link)) for link in ((*ends[:2], 5), (*ends[1:], 8))]
    return json.dumps({"nodes": nodes, "links": links})


@pytest.mark.parametrize("keys", [("source", "destination"), ("from", "target"), ("source", "dst"), ("Source", "To")])
def test_any_two_names_for_the_ends(file, keys):
    assert lengths(read_network(file(chain(["a", "b", "c"], "abc", keys)))) == {("a", "b"): 5, ("b", "c"): 8}


@pytest.mark.parametrize(
    ("nodes", "ends"),
    [
        ([{"name": "1"}, {"name": "2"}, {"name": "3"}], "123"),
        ([{"name": 1}, {"name": 2}, {"name": 3}], [1, 2, 3]),
        ([{"name": "1"}, {"name": "2"}, {"name": "3"}], [0, 1, 2]),
        ([{"name": name} for name in "3210"], "123"),
        ([{"id": f"n{name}", "label": name} for name in "123"], "123"),
    ],
)
def test_nodes_that_are_named_by_numbers(file, nodes, ends):
    assert lengths(read_network(file(chain(nodes, ends)))) == {(1, 2): 5, (2, 3): 8}


@pytest.mark.parametrize("key", ["id", "name"])
def test_places_that_could_be_something_else_are_reported(file, key):
    nodes = [{key: name} for name in ("abc" if key == "id" else "201")]
    with pytest.warns(InputWarning, match="places in the list"):
        network = read_network(file(chain(nodes, [0, 1, 2])))
    assert lengths(network) == ({("a", "b"): 5, ("b", "c"): 8} if key == "id" else {(0, 2): 5, (0, 1): 8})


def test_the_mistyped_end_is_the_one_reported(file):
    with pytest.raises(InputError, match="link 2: node '7'"):
        read_network(file(chain([{"name": name} for name in "123"], "237")))
