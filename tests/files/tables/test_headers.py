"""A header is believed, a column is not taken for what it is not, and advice works."""

import ast
import random
import re
from itertools import permutations

import networkx as nx
import pandas as pd
import pytest

from partial_protection import InputError, read_demands, read_network

from .. import writers
from ..support import EXAMPLES, STRICT, TRIANGLE, lengths, rows, with_warning, workbook

pytestmark = STRICT

FIVE = nx.cycle_graph(range(1, 6))
SQUARE = "1,2,4,12,7\n2,3,5,24,7\n3,4,1,3,7\n4,5,2,48,7\n5,1,3,12,7"
ITS_ROWS = [(2, 4, 12), (3, 5, 24), (4, 1, 3), (5, 2, 48), (1, 3, 12)]


def advised(read, *arguments):
    """The keywords that the error offers."""
    with pytest.raises(InputError) as caught:
        read(*arguments)
    found = re.findall(r"with (\w+)=(\[.*?\]|'.*?'|\w+)", str(caught.value))
    return [{keyword: ast.literal_eval(value)} for keyword, value in found]


@pytest.mark.parametrize("kind", writers.TABLES)
@pytest.mark.parametrize("size", range(3, 8))
def test_a_list_with_as_many_rows_as_columns_is_a_list(file, kind, size):
    rng = random.Random(size)
    wanted = [(u, u % size + 1, rng.randint(2, 48)) for u in range(1, size + 1)]
    for read, name, network in (read_network, "km", []), (read_demands, "size", [nx.path_graph(range(1, size + 1))]):
        table = pd.DataFrame(wanted, columns=["from", "to", name])
        table = table.assign(**dict.fromkeys(["id", "priority", "year", "cost"][: size - 3], range(1, size + 1)))
        path = file(writers.TABLES[kind](table[rng.sample(list(table), size)], False))
        result, _ = with_warning(read, path, *network)
        assert rows(result) == wanted if network else lengths(result) == {tuple(sorted(r[:2])): r[2] for r in wanted}


@pytest.mark.parametrize("header", ["", "nr,van,naar,grootte,jaar\n"])
def test_a_square_without_known_names_is_refused(file, header):
    path = file(header + SQUARE)
    for read, network in (read_network, []), (read_demands, [FIVE]):
        with pytest.raises(InputError, match=r"list or a matrix.*columns=.*layout='matrix'"):
            read(path, *network)
    assert rows(read_demands(path, FIVE, columns=[2, 3, 4])) == ITS_ROWS
    assert len(with_warning(read_demands, path, FIVE, layout="matrix")[0]) == 20


def test_a_header_in_a_comment_is_believed_but_a_remark_is_not(file):
    assert rows(with_warning(read_demands, file("#id,from,to,size,year\n" + SQUARE), FIVE)[0]) == ITS_ROWS
    ring = "\n".join(" ".join(str(9 * FIVE.has_edge(u, v)) for v in FIVE) for u in FIVE)
    assert nx.utils.edges_equal(read_network(file("# km from row to column\n" + ring)).edges, FIVE.edges)


def test_a_matrix_with_traffic_on_its_diagonal_is_still_one(file):
    path = file("\n".join(",".join(str(10 * u + v) for v in FIVE) for u in FIVE))
    assert rows(with_warning(read_demands, path, FIVE)[0]) == [(u, v, 10 * u + v) for u, v in permutations(FIVE, 2)]


@pytest.mark.parametrize(
    "name", ["id", "", "No.", "Demand ID", "duration", "holding time", "arrival_rate", "traffic class", "ttl", "count"]
)
@pytest.mark.parametrize("text", ["?,from,to\n7,Oslo,Bonn\n3,Rome,Oslo", "# from,to,?\nOslo,Bonn,7\nRome,Oslo,3"])
def test_a_column_that_is_not_named_as_a_size_is_none(file, text, name):
    if name or text.startswith("?"):
        with pytest.raises(InputError, match="no column is named as a size"):
            read_demands(file(text.replace("?", name)), TRIANGLE)
    columns = [2, 3, 1] if text.startswith("?") else [1, 2, 3]
    assert read_demands(file(text.replace("?", name)), TRIANGLE, columns=columns).bandwidth.tolist() == [7, 3]


@pytest.mark.parametrize(
    "text",
    [
        "demand,from,to,required bandwidth\n1,Oslo,Bonn,12\n2,Rome,Oslo,3",
        "from,to,demand,bandwidth (OC-1)\nOslo,Bonn,1,12\nRome,Oslo,2,3",
        "number,from,to,duration,signal\n1,Oslo,Bonn,5,OC-12\n2,Rome,Oslo,9,STM-1",
        "von;nach;Bandbreite;hop count\nOslo;Bonn;12;4\nRome;Oslo;3;2",
    ],
)
def test_the_size_among_other_numbers(file, text):
    table, said = with_warning(read_demands, file(text), TRIANGLE)
    assert table.bandwidth.tolist() == [12, 3] and "Ignored" in said


@pytest.mark.parametrize("text", ["demand,from,to\n1,1,3\n2,2,4\n3,1,5", "1,2,3\n2,5,4\n3,1,5", "id,a,b\n1,1,3\n2,2,4"])
def test_row_numbers_are_neither_sizes_nor_nodes(file, text):
    with pytest.raises(InputError, match="columns="):
        read_demands(file(text), FIVE)


@pytest.mark.parametrize("name", ["count", "Qty", "quantity", "number of circuits", "num_requests", "demands", "n"])
def test_a_count_multiplies_its_row(file, name):
    path = file(f"from,to,rate,{name},min_backup\nOslo,Bonn,12(2),2,6\nRome,Oslo,3,1.0,\nRome,Bonn,3,0,")
    for keywords in {}, {"columns": ["from", "to", "rate"]}:
        table, said = with_warning(read_demands, path, TRIANGLE, **keywords)
        assert rows(table) == [("Oslo", "Bonn", 12, 6)] * 4 + [("Rome", "Oslo", 3, pd.NA)] and "Ignored" not in said
    assert len(read_demands(path, TRIANGLE, columns=[1, 2, 3, None, None])) == 4


@pytest.mark.parametrize(("count", "message"), [("2.5", "line 2: the count"), ("", "count"), ("2000000", "limit")])
def test_a_bad_count(file, count, message):
    with pytest.raises(InputError, match=message):
        read_demands(file(f"from,to,size,count\nOslo,Bonn,3,{count}"), TRIANGLE)


def test_a_name_with_a_space_between_spaces(file):
    assert rows(read_demands(file("from to traffic volume\nOslo Bonn 7"), TRIANGLE)) == [("Oslo", "Bonn", 7)]
    with pytest.raises(InputError, match="no column is named as a size"):
        read_demands(file("from to holding time\nOslo Bonn 7"), TRIANGLE)


@pytest.mark.parametrize(
    "text", ["from,to,size,number\nOslo,Bonn,3,1\nRome,Oslo,3,2", "count,from,to,size\n1,Oslo,Bonn,3\n2,Rome,Oslo,3"]
)
def test_a_number_may_count_demands_or_rows(file, text):
    path = file(text)
    assert [len(read_demands(path, TRIANGLE, **advice)) for advice in advised(read_demands, path, TRIANGLE)] == [3, 2]


@pytest.mark.parametrize(
    ("text", "links"),
    [
        ("0 1 2\n1 0 3\n2 3 0", [1, 3]),
        ("1 A B\n2 B C\n3 C A", [3]),
        (
            "NODES 3\nlabel x y\na 1 1\nb 2 5\nc 4 1\n\nEDGES 3\nlabel src dest bw\ne 0 1 9\nf 1 2 9\ng 2 0 9",
            [3],
        ),
    ],
)
def test_every_keyword_that_is_advised_works(file, text, links):
    path = file(text)
    networks = [with_warning(read_network, path, **advice)[0] for advice in advised(read_network, path)]
    assert [network.number_of_edges() for network in networks] == links


@pytest.mark.parametrize(
    "text",
    [
        "Old Mill\nEast Ham\nEast Cowes\nCowes Pier\nRed Hill\nBow Lane",
        "Ici,La\nA,B\nB,C\nC,A\nX,Y",
    ],
)
def test_a_keyword_that_gives_a_scatter_is_not_advised(file, text):
    assert advised(read_network, file(text)) == []


def test_only_the_choice_that_connects_the_network_is_advised(file):
    assert advised(read_network, file("Ici,La\nA,B\nB,C")) == [{"header": True}]


def test_advice_is_followed_through_a_second_doubt(file):
    text = '1,A,B,"1,200"\n2,B,C,"1,300"\n3,C,A,"{}"'
    path = file(text.format("1,400"))
    assert {"columns": [2, 3, 4]} in advised(read_network, path)
    assert advised(lambda: read_network(path, columns=[2, 3, 4])) == [{"decimal": "."}, {"decimal": ","}]
    assert {"columns": [2, 3, 4]} not in advised(read_network, file(text.format("far")))


def test_a_square_of_the_wrong_size_is_called_a_list_only_if_it_reads_as_one(file):
    assert advised(read_demands, file("0 12 0\n0 0 0\n3 0 0"), FIVE) == []
    assert advised(read_demands, file("0 1 2\n3 0 4\n2 3 0"), nx.cycle_graph(5)) == [{"layout": "list"}]


def test_only_code_pages_that_can_read_the_file_are_named(file):
    path = file("東京,大阪,400\n大阪,広島,280".encode("cp932"))
    with pytest.raises(InputError, match="encoding='cp932' for Japanese") as caught:
        read_network(path)
    assert "東京" in read_network(path, encoding="cp932")
    for page in re.findall(r"encoding='(\w+)'", str(caught.value)):
        path.read_bytes().decode(page)


def test_half_lines_are_no_network(file):
    path = file("".join(f"{n} @Town{n},+YY bb\t(1) -> <{n % 4 + 1}>  =r{n}.test r0\n" for n in range(1, 5)))
    assert advised(read_network, path) == []
    for header in True, False:
        with pytest.raises(InputError, match="none of the known formats"):
            read_network(path, header=header)


@pytest.mark.parametrize(
    ("content", "keywords"),
    [
        (EXAMPLES["GML"], {"columns": [1, 2]}),
        (EXAMPLES["Edge list"], {"sheet": "links"}),
        (EXAMPLES["GraphML"], {"layer": "IP"}),
        (workbook(links=[["A", "B", 1]]), {"delimiter": ";"}),
    ],
    ids=["columns", "sheet", "layer", "delimiter"],
)
def test_a_keyword_for_another_format_draws_a_warning(file, content, keywords):
    assert f"Ignored {next(iter(keywords))}=" in with_warning(read_network, file(content), **keywords)[1]
