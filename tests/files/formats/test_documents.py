"""The formats that are not tables, where their specifications or their writers differ from the plain example."""

import json
import re
from itertools import pairwise

import networkx as nx
import pytest

from partial_protection import InputError, InputWarning, paper, read_demands, read_network

from ..support import (
    DOCUMENTS,
    EXAMPLES,
    LENGTHS,
    POSITIONS,
    REQUESTS,
    STRICT,
    TRIANGLE,
    lengths,
    rows,
)

pytestmark = STRICT


def test_one_warning_says_all_that_was_done(file):
    text = """graph [ note "two
    lines" node [ id 0 label "BBN" ] node [ id 1 label "BBN" ] node [ id 2 label "" ]
    edge [ source 0 target 1 length 9 key 0 ] edge [ source 0 target 1 length 5 key 0 ]
    edge [ source 2 target 2 ] edge [ source 1 target 2 ] ]"""
    with pytest.warns(InputWarning) as caught:
        network = read_network(file(text))
    assert lengths(network) == {("BBN (0)", "BBN (1)"): 5, ("2", "BBN (1)"): None}
    (warning,) = caught
    assert re.search(r"label.*'BBN'.*1 self-loop.*shortest.*no length", str(warning.message))
    assert warning.filename == __file__


def test_net2plan_finds_the_physical_layer(file):
    upper = """<node id="0" name="ANYCASTORIGIN,"><tag value="TAGNODE_INDICATIONVIRTUALORIGINNODE"/></node>
    <layer id="20" name="IP"><link id="21" originNodeId="2" destinationNodeId="3"/>
    <demand id="22" ingressNodeId="3" egressNodeId="4" offeredTraffic="1.5E1"/></layer>
    <layerCouplingDemand lowerLayerDemandId="8" upperLayerLinkId="21"/><layer id="1" name="Fibre">"""
    path = file(EXAMPLES["Net2Plan"].replace('<layer id="1" name="WDM">', upper))
    with pytest.warns(InputWarning, match="1 virtual anycast node.*read 'Fibre'"):
        network = read_network(path)
    assert len(network) == 3 and lengths(network) == LENGTHS
    with pytest.warns(InputWarning, match="virtual"):
        assert rows(read_demands(path, network, layer="IP")) == [("Bonn", "Rome", 15)]


def test_net2plan_in_its_oldest_layout(file):
    topology = """<physicalTopology><node name="A"/><node name="B"/>
    <link originNodeId="0" destinationNodeId="1" linkLengthInKm="7"/></physicalTopology>"""
    demands = '<demandSet><demandEntry ingressNodeId="1" egressNodeId="0" offeredTrafficInErlangs="1.0"/></demandSet>'
    network = read_network(path := file(f"<network>{topology}{demands}</network>"))
    assert lengths(network) == {("A", "B"): 7}
    assert rows(read_demands(path, network)) == [("B", "A", 1)]
    assert rows(read_demands(file(f"<network>{demands}</network>"), nx.path_graph([5, 6]))) == [(6, 5, 1)]


def test_what_networkx_writes(tmp_path):
    network = paper.ten_node()
    nx.set_edge_attributes(network, {link: sum(link) / 2 for link in network.edges}, "length")
    plain = nx.Graph(network.edges(data=True))
    nx.write_gml(plain, tmp_path / "a")
    nx.write_graphml(plain, tmp_path / "b")
    nx.write_edgelist(plain, tmp_path / "c")
    nx.to_pandas_adjacency(plain, weight="length").to_csv(tmp_path / "d")
    (tmp_path / "e").write_text(json.dumps(nx.node_link_data(network, edges="links")))
    for name in "abcde":
        assert lengths(read_network(tmp_path / name)) == lengths(network), name


def test_topohub():
    network = read_network("topohub:sndlib/germany50")
    table = read_demands("topohub:sndlib/germany50", network)
    assert (len(network), network.number_of_edges(), len(table), table.bandwidth.sum()) == (50, 88, 662, 2365)
    with pytest.warns(InputWarning, match="'BBN'"):
        assert len(read_network("topohub:topozoo/Arpanet19719")) == 18
    with pytest.warns(InputWarning, match="no demands"):
        assert read_demands("topohub:gabriel/25/0", network).empty
    for name in ("sndlib/germany5", "Germany50"):
        with pytest.raises(InputError, match="nearest is 'sndlib/germany50'"):
            read_network(f"topohub:{name}")


def test_lengths_between_pixels_draw_a_warning():
    with pytest.warns(InputWarning, match="meaningless.*pixels"):
        network = read_network("topohub:sndlib/atlanta")
    assert len(read_demands("topohub:sndlib/atlanta", network)) == 210  # these are sound
    assert len(read_network("topohub:gabriel/25/0")) == 25  # a plane, measured as one


SNDLIB = EXAMPLES["SNDlib native text"]


def test_sndlib_counts_routing_units(file):
    native = SNDLIB.replace("1 12.00", "0.1 120.0").replace("1 3.00", "12 2")
    xml = EXAMPLES["SNDlib XML"].replace("<demandValue>3.0", "<routingUnit>12</routingUnit><demandValue>2")
    for text in (native, xml):
        assert read_demands(file(text), TRIANGLE).bandwidth.tolist() == [12, 24]


@pytest.mark.parametrize(
    "text",
    [
        SNDLIB.replace("(\n", "( "),
        SNDLIB.replace("\n)", " )"),
        SNDLIB.replace("\n)\n", "\n) "),
        SNDLIB.replace("(\n", "( ").partition("\n")[2],
        SNDLIB.replace("59.9 )", "59.9 ) () ()"),
    ],
    ids=["after the heading", "before the bracket", "heading after a bracket", "no first line", "empty options"],
)
def test_sndlib_records_may_share_a_line_with_a_section(file, text):
    network = read_network(file(text))
    assert set(lengths(network)) == set(LENGTHS) and nx.get_node_attributes(network, "pos") == POSITIONS
    assert rows(read_demands(file(text), network)) == REQUESTS


@pytest.mark.parametrize(("record", "line"), [("Bonn (", 3), ("L2", 8), ("D2", 13)])
def test_two_sndlib_records_on_a_line_are_refused(file, record, line):
    with pytest.raises(InputError, match=f"line {line}: .* not one record"):
        read_network(file(SNDLIB.replace(f"\n  {record}", f" {record}")))


def test_a_misspelt_sndlib_section_is_reported(file):
    with pytest.warns(InputWarning, match="Ignored the section 'DEMAND'"):
        assert read_demands(file(SNDLIB.replace("DEMANDS", "DEMAND")), TRIANGLE).empty


@pytest.mark.parametrize(("written", "length"), [("1e+05", 1e5), ("2E3", 2000), ("5e-1", 0.5), ("+1.5E2", 150)])
def test_exponents_in_gml(file, written, length):
    assert read_network(file(EXAMPLES["GML"].replace("1060", written)))["Bonn"]["Rome"]["length"] == length


def test_gml_entities_and_comments(file):
    text = EXAMPLES["GML"].replace("Oslo", "K&ouml;ln &#35;1 [R&D] #2").replace("\n", " # ] note\n", 1)
    assert "Köln #1 [R&D] #2" in read_network(file(text))


def test_graphml_defaults_apply_where_they_are_declared(file):
    text = EXAMPLES["GraphML"].replace('<data key="d2">1060</data>', "").replace('<data key="d1">50.7</data>', "")
    for name, value in (("length", 1060), ("Latitude", 50.7)):
        text = text.replace(f'"{name}" attr.type="double"/>', f'"{name}"><default>{value}</default></key>')
    network = read_network(
        file(text.replace("<graph ", '<key id="g" for="graph" attr.name="label"><default>x</default></key><graph '))
    )
    assert lengths(network) == LENGTHS and nx.get_node_attributes(network, "pos") == POSITIONS


@pytest.mark.parametrize(
    "write",
    [
        nx.write_gml,
        nx.write_graphml,
        nx.write_edgelist,
        lambda graph, path: path.write_text(json.dumps(nx.node_link_data(graph, edges="edges"))),
    ],
)
def test_a_file_has_one_length_attribute(file, write):
    write(nx.Graph([("A", "B", {"weight": 1}), ("B", "C", {"length": 500, "weight": 1})]), path := file(""))
    with pytest.warns(InputWarning, match="from 'length' alone.*'weight'.*no length for A-B"):
        assert lengths(read_network(path)) == {("A", "B"): None, ("B", "C"): 500}


def test_a_drawing_from_yed(file):
    def node(key, label, x):
        shape = f'<y:Geometry x="{x}" y="5"/><y:NodeLabel/><y:NodeLabel>{label}<y:LabelModel/></y:NodeLabel>'
        return f'<node id="{key}"><data key="d"><y:GenericNode>{shape}</y:GenericNode></data></node>'

    text = f"""<graphml xmlns:y="http://www.yworks.com/xml/graphml"><key id="d" for="node" yfiles.type="nodegraphics"/>
    <graph edgedefault="directed">{node("n0", "Oslo", 0)}<node id="n1"><graph>{node("n1::n0", "Bonn", 9)}</graph></node>
    <edge source="n0" target="n1::n0"/></graph></graphml>"""
    with pytest.warns(InputWarning, match="Dropped 1 group"):
        assert dict(read_network(file(text)).nodes(data="pos")) == {"Oslo": (0, 5), "Bonn": (9, 5)}


@pytest.mark.parametrize("name", DOCUMENTS)
def test_a_missing_coordinate_costs_only_a_position(file, name):
    text, others = EXAMPLES[name], {node: place for node, place in POSITIONS.items() if node != "Bonn"}
    is_json = text.startswith("{")
    for missing in ("NaN", "null") if is_json else ("NAN", "NA"):
        assert nx.get_node_attributes(read_network(file(text.replace("50.7", missing))), "pos") == others
    with pytest.warns(InputWarning, match="coordinates of 'Bonn'"):
        assert len(read_network(file(text.replace("50.7", '"50N"' if is_json else "50N")))) == 3


def test_early_flex_net_sim(file):
    assert lengths(read_network(file(EXAMPLES["Flex Net Sim"].replace("length", "lenght")))) == LENGTHS


def test_gnpy_transceivers_are_nodes_only_without_a_roadm(file):
    document = json.loads(EXAMPLES["GNPy"])
    document["elements"] += [{"uid": "trx", "type": "Transceiver"}, {"uid": "patch", "type": "Fused"}]
    document["connections"] += [{"from_node": u, "to_node": v} for u, v in pairwise(["Oslo", "trx", "patch", "Oslo"])]
    assert lengths(read_network(file(json.dumps(document)))) == LENGTHS
    assert lengths(read_network(file(EXAMPLES["GNPy"].replace("Roadm", "Transceiver")))) == LENGTHS


def test_what_net2plan_holds_besides_is_reported(file):
    text = (
        EXAMPLES["Net2Plan"].replace('id="5"', 'id="5" isUp="false"').replace("</network>", '<srg id="1"/></network>')
    )
    with pytest.warns(InputWarning, match="Kept 1 link or node.*down.*Ignored 1 shared-risk group"):
        assert lengths(read_network(file(text))) == LENGTHS


@pytest.mark.parametrize("envelope", ["{}", '{{"gnpy-api:api": {{"gnpy-network-topology:topology": {}}}}}'])
def test_gnpys_newer_json(file, envelope):
    text = re.sub(r'("(?:type|length_units)": ")', r"\1gnpy-network-topology:", EXAMPLES["GNPy"])
    assert lengths(read_network(file(envelope.format(text.replace("1060", '"1060.0"'))))) == LENGTHS


@pytest.mark.parametrize("ends", [("origin", "destination"), ("from", "to"), ("nodeA", "nodeZ"), ("Source", "Target")])
@pytest.mark.parametrize("nodes", [[{"name": name} for name in TRIANGLE], list(TRIANGLE)], ids=["records", "names"])
def test_json_links_may_name_their_ends_as_a_header_does(file, ends, nodes):
    links = [{"length": length, **dict(zip(ends, pair))} for pair, length in LENGTHS.items()]
    assert lengths(read_network(file(json.dumps({"nodes": nodes, "links": links})))) == LENGTHS


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("Flex Net Sim", '1060, "slots": 320', '1060, "slots": 16', r"differ in 'slots' \(320, 16\).*same wavelengths"),
        ("GML", "length 1060", "length 1060 LinkSpeed 10", "differ in 'linkspeed'"),
        ("Node-link JSON", '"dist": 1060', '"dist": 1060, "srlg": [4]', "Ignored 'srlg'.*risks="),
        ("Node-link JSON", '"nodes"', '"demands": [], "nodes"', "Ignored its 'demands'"),
        ("Net2Plan", 'id="5"', 'id="5" capacity="40"', "differ in 'capacity'"),
        ("SNDlib native text", "Bonn ) 0.00", "Bonn ) 622.00", "differ in 'installed capacity'"),
        ("Edge list", "length\nOslo,Bonn,1040.5", "length,Fibres\nOslo,Bonn,1040.5,2", "differ in 'fibres'"),
    ],
)
def test_data_that_would_change_an_answer_is_not_dropped_in_silence(file, name, old, new, message):
    with pytest.warns(InputWarning, match=message):
        assert read_network(file(EXAMPLES[name].replace(old, new))).number_of_edges() == 3


def test_a_hop_limit_concerns_only_the_demands(file):
    path = file(SNDLIB.replace("UNLIMITED", "2"))
    with pytest.warns(InputWarning, match="hop limits"):
        assert rows(read_demands(path, read_network(path))) == REQUESTS
