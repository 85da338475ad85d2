"""A damaged file, a bad keyword or too large an input is refused with its cause."""

import warnings
import zipfile

import networkx as nx
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from partial_protection import InputError, InputWarning, inputs, read_demands, read_network
from partial_protection.files._parsing.opening import MAX_FILE_BYTES

from .support import EXAMPLES, REQUESTS, STRICT, TRIANGLE, workbook

pytestmark = STRICT


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("Nothing", "none of the known formats"),
        (b"\x1f\x8b\x08\0abcdefghijk", "neither text nor"),
        (b"\xd0\xcf\x11\xe0", "password, or is no workbook|not valid xls"),
        (b"PK\x03\x04", "not valid xlsx"),
        ("Köln,Nîmes,1\n".encode() + b"K\xf6ln,B,2", "line 2 is not UTF-8"),
        ("A,B,1x0\nB,C,2\nC,A,3", "line 1: the length '1x0'"),
        ("A,B,1\nB,C,x\nC,D,2\nD,New York,3", r"line 2: the length 'x' is not a finite number\.$"),
        ('// ours\n{"nodes": []}', "not valid node-link JSON"),
        ("A,B,1\nB,C,-2", "line 2: the length -2 is negative"),
        ("A;B;1,5\nB;C;2.5", "line 2: '2.5'"),
        ("A,B,1\nB\nB,C,2", "line 2: a source and a target"),
        ("A B 1\nB New York 2\nA C 3\nC B 4", "line 2: the row has 4 cells"),
        ('A,B,1\nB,"C,2\nC,A,3', "line 2: a quotation mark"),
        ("target,length\nA,1\nB,2", "names no source"),
        ("0 1 0 0 1\n1 0 1 0 0\n0 1 0 1 0\n0 0 1 0 1", "not a square matrix"),
        ("A B C\nA 0 1 1\nB 1 0\nC 1 1 0", "line 3: the row has 3 cells"),
        (",A,B,C\nA,0,1,1\nB,1,0,1\nD,1,1,0", "a row and a column for 'C', 'D'"),
        (workbook(sheet=[["A", "B", 1], ["B", "C", "=C1*2"]]), r"line 2: the length '=C1\*2'"),
        (EXAMPLES["SNDlib native text"][:150], "line 8|cut short"),
        (EXAMPLES["GraphML"].replace('target="Bonn"', 'target="Bon"'), "line 9: node 'Bon'.*nearest is 'Bonn'"),
        (EXAMPLES["Net2Plan"].replace('id="3"', 'id="2"'), "two nodes have the id '2'"),
        ('{"nodes": [{"id": 1}], "links": [{"source": 1}]}', "Call their ends"),
        ("New Ash\nPort Elm\nPort Oak\nNew Yew\nOak Hill", "2 pieces without a ring"),
        ("Ash,UK\nElm,UK\nOak,FR\nYew,FR", "2 pieces without a ring"),
        ("A,B,1 km\nB,C,-2 km", "line 2: the length -2 km is negative"),
        ("A,B,1 km\nB,C,2 furlongs\nC,A,3 km", "line 2: the length '2 furlongs'"),
        (EXAMPLES["GML"].replace("1060", "1 060"), "line 6: GML needs a key here, not '060'"),
        (EXAMPLES["GML"].replace("1060", "1,5"), "line 6: the length '1,5'"),
        (EXAMPLES["GML"][:-8], "line 7: GML's list does not close"),
        (EXAMPLES["GML"] * 2, "one graph"),
        (EXAMPLES["GraphML"].replace("</graph>", "<locator/></graph>"), "other files"),
        (EXAMPLES["Node-link JSON"].replace('"2": {"0"', '"0": {"2"'), "the key '0' appears twice"),
        (EXAMPLES["Node-link JSON"].replace('"edges"', '"links": [{}], "edges"'), "both"),
        (EXAMPLES["GNPy"].replace('"to_node": "a2"', '"to_node": "b"'), "element 'b': a line must not"),
        (EXAMPLES["GNPy"].replace('"to_node": "Rome"', '"to_node": "Roma"'), "connection 6: .*nearest is 'Rome'"),
        (EXAMPLES["GNPy"].replace("Fiber", "Fibre"), "element 'a1': type must be"),
        (EXAMPLES["GNPy"].replace('"m"', '"miles"'), "element 'a2': length_units"),
        ('{"nodes": ' + "[" * 100_000, "not valid node-link JSON"),
        ('<!DOCTYPE network [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><network name="&b;"/>', "entities"),
    ],
    ids=lambda value: repr(value)[:24],
)
def test_a_bad_network_is_refused_with_its_cause(file, content, message):
    with pytest.raises(InputError, match=f"input: .*({message})"):
        read_network(file(content))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Title\n\nfrom,to,size\nOslo,Bonn,1\nRoma,Oslo,3", "line 5: node 'Roma'.*nearest is 'Rome'"),
        (EXAMPLES["SNDlib XML"].replace("Rome", "Roma"), "line 16: node 'Roma'.*nearest is 'Rome'"),
        ("Oslo,Bonn,-3", "line 1: '-3' is not a size"),
        ("Oslo,Bonn,1e99", "too large"),
        ("Oslo,Bonn,1\nOslo,Rome,", "line 2: the size is missing"),
        ("Oslo,Bonn\nBonn,Rome", "which column is the bandwidth"),
        ("from,to,size,min_backup\nOslo,Bonn,3,4", "line 2: the minimum_backup 4 is more"),
        ("Oslo,Bonn,1(1000001)", r"1,000,001 requests; the limit is 1,000,000\.$"),
        ("Oslo,Bonn,1e15", "the limit.*unit="),
        ("Oslo,Bonn,9000000G", "the limit.*capacity="),
    ],
    ids=lambda value: value[:24],
)
def test_bad_demands_are_refused_with_their_cause(file, text, message):
    with pytest.raises(InputError, match=message):
        read_demands(file(text), TRIANGLE, split=True)


@pytest.mark.parametrize(
    "keyword",
    [
        *({"unit": unit} for unit in (0, "GB/s", "48", "1e3", "0G")),
        {"split": "yes"},
        {"capacity": 1.5},
        {"encoding": "klingon"},
        {"layout": "grid"},
        {"spilt": True},
    ],
)
def test_bad_keywords(file, keyword):
    with pytest.raises(InputError, match=next(iter(keyword))):
        read_demands(file(EXAMPLES["Demand list"]), TRIANGLE, **keyword)


def test_bad_paths(file):
    path = file("")
    for bad, message in [
        (path.with_name("inptu"), "nearest is 'input'"),
        (path.parent, "not a file"),
        (7, "path must"),
    ]:
        with pytest.raises(InputError, match=message):
            read_network(bad)


def test_limits(file):
    with file("").open("wb") as stream:
        stream.truncate(MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match="limit is 64 MB"):
        read_network(stream.name)
    with zipfile.ZipFile(file(""), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("sheet.xml", bytes(MAX_FILE_BYTES + 1))
    with pytest.raises(InputError, match="limit is 64 MB"):
        read_network(archive.filename)
    with pytest.raises(InputError, match="more nodes than the limit, 10,000"):
        read_network(file("".join(f"{node},{node + 1}\n" for node in range(inputs.MAX_NODES))))
    with pytest.raises(InputError, match="limit is 1,000,000"):
        read_demands(file("1,2,3\n" * 1_100_000), TRIANGLE)


SEEDS = [text.encode() for text in EXAMPLES.values()] + [b"0 1 2\n1 0 3\n2 3 0", b"3 2\n1,2\n1,3", workbook(a=REQUESTS)]
DEBRIS = st.sampled_from([*'\n\t ,;"#()[]{}<>-.0', "", "1e999", "nan", "null", "²", "9" * 5000]).map(str.encode)


@settings(max_examples=400, derandomize=True, deadline=None, database=None)
@given(
    st.sampled_from(SEEDS),
    st.lists(st.tuples(st.integers(0, 5000), st.integers(0, 12), DEBRIS | st.binary(max_size=3)), max_size=4),
)
def test_a_damaged_file_gives_a_sound_result_or_an_input_error(file, data, cuts):
    for start, size, debris in cuts:
        start %= len(data) + 1
        data = data[:start] + debris + data[start + size :]
    path = file(data)
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        try:
            network = read_network(path)
        except InputError:
            network = TRIANGLE
        try:
            table = read_demands(path, network, split=True)
        except InputError:
            table = pd.DataFrame(columns=["source", "target", "bandwidth"])
    inputs.check_network(network)
    inputs.checked_requests("demands", table, network, ratio=1, capacity=48)
    assert not nx.number_of_selfloops(network)
