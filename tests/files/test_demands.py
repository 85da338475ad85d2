"""From a file's demands to requests: their nodes, units and sizes."""

import networkx as nx
import pandas as pd
import pytest

from partial_protection import InputError, InputWarning, inputs, paper, read_demands, read_network
from partial_protection.files import units

from .support import EXAMPLES, REQUESTS, STRICT, TRIANGLE, rows, with_warning, workbook

pytestmark = STRICT


@pytest.mark.parametrize("corner", ["\t", ""])
@pytest.mark.parametrize("experiment", [1, 2])
def test_the_papers_matrices(file, experiment, corner):
    def cell(sizes):
        return "+".join(f"{size}({n})" if n > 1 else str(size) for size, n in sizes.value_counts().items())

    wanted = paper.demands(experiment)
    matrix = wanted.pivot_table("bandwidth", "source", "target", cell).reindex(index=range(1, 11), columns=range(1, 11))
    text = matrix.fillna("0").rename_axis(None).to_csv(sep="\t")
    text = "Traffic for 10 nodes\n" + (text if corner else text.replace("\t", " "))
    assert sorted(rows(read_demands(file(text), paper.ten_node()))) == sorted(rows(wanted))


def test_unit_rounds_up_exactly(file):
    text = "Oslo,Bonn,155.52\nOslo,Bonn,155.53\nOslo,Bonn,1e-3\nOslo,Bonn,oc12(2)+5.184e+1"
    assert read_demands(file(text), TRIANGLE, unit=51.84).bandwidth.tolist() == [3, 4, 1, 12, 12, 1]
    assert read_demands(file("Oslo,Bonn,2.1"), TRIANGLE, unit=0.3).bandwidth.tolist() == [7]  # 8 with floats


def test_split_and_reverse_happen_only_when_asked(file):
    path = file("source,target,bandwidth,Minimum backup\nOslo,Bonn,200,101\nRome,Oslo,96,")
    assert rows(read_demands(path, TRIANGLE, unit=2)) == [("Oslo", "Bonn", 100, 51), ("Rome", "Oslo", 48, pd.NA)]
    table = read_demands(path, TRIANGLE, unit=2, split=True)
    assert table.bandwidth.tolist() == [48, 48, 4, 48]
    assert inputs.checked_requests("demands", table, TRIANGLE, 0.5, 48).minimum_backup.tolist() == [24, 24, 3, 24]
    assert read_demands(path, TRIANGLE, split=True, capacity=192).bandwidth.tolist() == [192, 8, 96]
    both = read_demands(path, TRIANGLE, add_reverse=True)
    assert rows(both)[:2] == [("Oslo", "Bonn", 200, 101), ("Bonn", "Oslo", 200, 101)] and len(both) == 4


def test_demands_use_the_networks_own_nodes(file):
    assert rows(read_demands(file("1,2.0,3"), nx.path_graph(["1", "2"]))) == [("1", "2", 3)]
    assert rows(read_demands(file('"1","2",3'), nx.path_graph([1, 2]))) == [(1, 2, 3)]
    assert rows(read_demands(file("'=A1,'x,3"), nx.path_graph(["=A1", "'x", "x"]))) == [("=A1", "'x", 3)]
    with pytest.raises(InputError, match="may be any of"):
        read_demands(file("1,2,3"), nx.path_graph([1, "1", 2]))


def test_a_matrix_without_names(file):
    path = file("0 12 0\n0 0 0\n3 0 0")
    assert rows(read_demands(path, nx.path_graph([10, 2, 1]))) == [(1, 2, 12), (10, 1, 3)]
    with pytest.raises(InputError, match="nodes="):
        read_demands(path, TRIANGLE)
    assert rows(read_demands(path, TRIANGLE, nodes=list(TRIANGLE))) == REQUESTS
    with pytest.raises(InputError, match="3 rows and no names, but the network has 4"):
        read_demands(path, nx.path_graph(4))


def test_nodes_that_count_from_0_in_one_file_and_from_1_in_the_other(file, tmp_path):
    matrix = tmp_path / "ring.txt"
    matrix.write_text("0 5 7\n5 0 6\n7 6 0")
    for text in "from,to,size\n0,2,12\n1,0,3", ",0,1,2\n0,0,0,12\n1,3,0,0\n2,0,0,0":
        with pytest.raises(InputError, match=r"node '0'.*count from 1.*nodes=range\(3\)"):
            read_demands(file(text), read_network(matrix))
        assert rows(read_demands(file(text), read_network(matrix, nodes=range(3)))) == [(0, 2, 12), (1, 0, 3)]
    with pytest.raises(InputError, match=r"node '3'.*count from 0.*Take 1"):
        read_demands(file("from,to,size\n1,3,12"), nx.cycle_graph(3))
    with pytest.raises(InputError, match=r"node 'Oslo'.*numbers 1 to 3.*nodes="):
        read_demands(file(EXAMPLES["Demand list"]), read_network(matrix))
    with pytest.raises(InputError, match=r"node '0' is not in the network\.$"):  # no shift would mend this
        read_demands(file("from,to,size\n0,3,12"), read_network(matrix))


@pytest.mark.parametrize(
    "text",
    [
        "from to size\nOslo Bonn 10 Gb/s\nRome Oslo 155 Mb/s",
        "from,to,signal,span\nOslo,Bonn,10G,40 km\nRome,Oslo,STM-1,70 km",
    ],
)
def test_a_rate_beside_its_size(file, text):
    assert with_warning(read_demands, file(text), TRIANGLE)[0].bandwidth.tolist() == [192, 3]


def test_diagonal_and_empty_demands_are_dropped(file):
    with pytest.warns(InputWarning, match="1 demand from a node to itself.*line 2.*1 demand of size 0.*line 3"):
        assert rows(read_demands(file("Oslo,Bonn,12\nBonn,Bonn,1\nBonn,Rome,0\nRome,Oslo,3"), TRIANGLE)) == REQUESTS


@pytest.mark.parametrize(
    ("cells", "unit", "sizes"),
    [
        ("1 2 0.020833333333333336 0.04166666667", 1 / 48, [48, 96, 1, 2]),
        ("3.0000000000000004 2.9999999999999996 30.00001", 1, [3, 3, 31]),
        ("0.30000000000000004 0.6", 0.1, [3, 6]),
        ("2.5 10 0.622 0.155 400", "Gb/s", [48, 192, 12, 3, 7680]),
        ("40 155.52 2488.32 10000", "Mb/s", [1, 3, 48, 192]),
        ("1 0.25", "wavelengths", [48, 12]),
        ("2", "STM-1", [6]),
        ("STM-4 stm1 STM-0 STS-12c 10G 100GbE 2.5Gb/s 622M", 7, [12, 3, 1, 12, 192, 1920, 48, 12]),
        ("10GE+STM-1(2) 40G(2)", None, [192, 3, 3, 768, 768]),
    ],
)
def test_units_and_sizes(file, cells, unit, sizes):
    text = "".join(f"Oslo,Bonn,{cell}\n" for cell in cells.split())
    assert read_demands(file(text), TRIANGLE, unit).bandwidth.tolist() == sizes


def test_rates_with_decimal_commas_in_a_matrix_and_as_a_guarantee(file):
    assert rows(read_demands(file(";Oslo;Bonn\nOslo;;2,5 Gb/s\nBonn;1.250,0M;"), TRIANGLE)) == [
        ("Oslo", "Bonn", 48),
        ("Bonn", "Oslo", 24),
    ]
    path = file("source,target,bandwidth,minimum_backup\nOslo,Bonn,0.25,10G")
    assert rows(read_demands(path, TRIANGLE, "wavelengths", capacity=7680)) == [("Oslo", "Bonn", 1920, 192)]


def test_noise_round_zero_is_no_demand(file):
    with pytest.warns(InputWarning, match="1 demand of size 0"):
        assert len(read_demands(file(f"Oslo,Bonn,3\nOslo,Rome,{0.1 + 0.2 - 0.3}"), TRIANGLE)) == 1


@pytest.mark.parametrize(
    ("content", "unit"),
    [
        ("source,target,bandwidth (Gb/s)\nOslo,Bonn,12", "Gb/s"),
        ("source,target,traffic_mbps\nOslo,Bonn,1e9", "Mb/s"),
        ("source,target,rateGbps\nOslo,Bonn,12", "Gb/s"),
        ("from,to,wavelengths\nOslo,Bonn,12", "wavelengths"),
        ("from,to,size [STM-1]\nOslo,Bonn,12", "STM-1"),
        ("from,to,size\n,,Gbit/s\nOslo,Bonn,12", "Gb/s"),
        ("from,to,size,unit\nOslo,Bonn,12,Mbps", "Mb/s"),
        ("# sizes in Gb/s\nOslo Bonn 12", "Gb/s"),
        ("Traffic in Mbit/s\n,Oslo,Bonn\nOslo,0,12\nBonn,0,0", "Mb/s"),
        ("Gbps,Oslo,Bonn\nOslo,0,12\nBonn,0,0", "Gb/s"),
        (workbook(Gbps=[["Oslo", "Bonn", 12]]), "Gb/s"),
        (EXAMPLES["SNDlib native text"].replace("NODES", "META (\n unit = MBITPERSEC\n)\nNODES"), "Mb/s"),
        (EXAMPLES["SNDlib XML"].replace("<demands>", "<meta><unit>GBITPERSEC</unit></meta><demands>"), "Gb/s"),
        (EXAMPLES["Net2Plan"].replace('name="WDM"', 'demandTrafficUnitsName="Gbps"'), "Gb/s"),
        (EXAMPLES["Node-link JSON"].replace('{"demands"', '{"unit": "Gb/s", "demands"'), "Gb/s"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_a_unit_that_the_file_names_is_asked_for(file, content, unit):
    for given in ({}, {"unit": "kb/s"}):
        with pytest.warns(InputWarning, match=f'Pass unit="{unit}"'):
            read_demands(file(content), TRIANGLE, **given)
    for given in (unit, 1):
        assert "unit=" not in with_warning(read_demands, file(content), TRIANGLE, given)[1]


def test_units_that_need_no_warning_or_cannot_be_converted(file):
    for text in (
        "from,to,size (OC-1)\nOslo,Bonn,192",
        "from,to,Gb/s\nOslo,Bonn,10G",
        "# 40 wavelengths\nOslo Bonn 192",
    ):
        assert read_demands(file(text), TRIANGLE).bandwidth.tolist() == [192]
    with pytest.warns(InputWarning, match="in Erlangs.*how many"):
        read_demands(file("from,to,traffic (Erlangs)\nOslo,Bonn,3"), TRIANGLE)
    with pytest.raises(InputError, match=r"line 3: .*different units"):
        read_demands(file("from,to,size,unit\nOslo,Bonn,1,Gb/s\nOslo,Rome,155,Mb/s"), TRIANGLE, "Gb/s")


def test_a_label_reads_back_as_its_size():
    assert [units.label(size) for size in (3, 48, 192, 1920, 7680)] == ["155M", "2.5G", "10G", "100G", "400G"]
    for unit in ("Gb/s", "Mb/s", "wavelengths"):
        for size in [*range(300), 7679, 10**6]:
            assert units.to_oc1(units.label(size, unit)) == size
    with pytest.raises(InputError, match="'fast' is not a size"):
        units.to_oc1("fast")
