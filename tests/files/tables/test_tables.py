"""Lists and matrices as people write them, and the keywords that settle an ambiguous one."""

import ast
import datetime
import re
import warnings

import pandas as pd
import pytest

from partial_protection import InputError, InputWarning, read_demands, read_network

from ..support import (
    LENGTHS,
    STRICT,
    TRIANGLE,
    lengths,
    old_workbook,
    rows,
    workbook,
)

pytestmark = STRICT


@pytest.mark.parametrize(
    "content",
    [
        "Oslo,Bonn,1040.5\nBonn,Rome,1060\nOslo,Rome,2010",
        "Our links, 2024\n\nFROM;To;Length (km)\n;;\nOslo;Bonn;1.040,5\nBonn;Rome;1060\nOslo;Rome;2.010\n",
        'sep=,\nkm , Target node , Source node\n"1,040.5", "Bonn" ,Oslo\n1060,Rome,Bonn,\n2010,Rome,Oslo',
        "source,target,length\n,,km\nOslo,Bonn,1040.5\nBonn,Rome,1060\nOslo,Rome,2010",
        ",source,target,weight\n0,Oslo,Bonn,1040.5\n1,Bonn,Rome,1060\n2,Oslo,Rome,2010",
        "Départ|Arrivée|Longueur\nOslo|Bonn|1040.5\nBonn|Rome|1060\nOslo|Rome|2010",
        "#Length\tNode A\tNode B\n1040,5\tOslo\tBonn\n1060\tBonn\tRome\n2010\tOslo\tRome",
        "Links from Oslo to Rome\nfrom to length (km)\nOslo Bonn 1040,5\nBonn Rome 1060 # new\nOslo Rome 2010",
        "3\n% links\n3\nOslo  Bonn  1040.5\nBonn  Rome  1060\nOslo  Rome  2010",
        "Oslo Bonn {'weight': 1040.5}\nBonn Rome {'a': 1, 'weight': 1060}\nOslo Rome {'weight': 2010}",
        "Distances,,,\nkm,ROME,OSLO,BONN\nOslo,2010,-,1040.5\nBonn,1060,1040.5,-\nRome,-,2010,1060",
        "Oslo,Bonn,Rome\n0,1040.5,2010\n1040.5,0,1060\n2010,1060,0",
        "3\nOslo;0;1040,5;2010\nBonn;1040,5;0;1060\nRome;2010;1060;0",
        "Oslo,0,1040.5,2010\nBonn,1040.5,0,1060\nRome,2010,1060,0",
        workbook(
            notes=[["Read me"]],
            links=[["Links"], [], [None, "Source", "Target", "km"], *([None, *e, km] for e, km in LENGTHS.items())],
        ),
    ],
    ids=lambda content: content[:20] if isinstance(content, str) else "xlsx",
)
def test_tables_as_people_write_them(file, content):
    assert lengths(read_network(file(content))) == LENGTHS


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 2 5\n2 3 6\n3 1 7", {(1, 2): 5, (2, 3): 6, (1, 3): 7}),
        ("0 5 7\n5 0 6\n7 6 0", {(1, 2): 5, (2, 3): 6, (1, 3): 7}),
        ("3,,\ninf,5.5,7\n5.5,inf,6\n7,6,inf", {(1, 2): 5.5, (2, 3): 6, (1, 3): 7}),
        (",5,5\n5,,6\n5,6,", {(1, 2): 5, (2, 3): 6, (1, 3): 5}),
        ("0 1 0\n1 0 1\n0 1 0", {(1, 2): None, (2, 3): None}),
        ("1 2\n2 3", {(1, 2): None, (2, 3): None}),
        ("3 2\n0 1\n1 2", {(0, 1): None, (1, 2): None}),
        ("1.0e+00 2.0e+00 5.0e+00\n2.0e+00 3.0e+00 6.0e+00", {(1, 2): 5, (2, 3): 6}),
        ("0,1,2,3,4\n1,0,9,0,0\n2,9,0,8,0\n3,0,8,0,7\n4,0,0,7,0", {(1, 2): 9, (2, 3): 8, (3, 4): 7}),
        ("s,t\nt,u\nu,s", {("s", "t"): None, ("t", "u"): None, ("s", "u"): None}),
        ("A,+UK B,+UK 2\nB,+UK C 3", {("A,+UK", "B,+UK"): 2, ("B,+UK", "C"): 3}),
        ("A,NO B 5\nC,DE B 6\nC,DE A,NO 7", {("A,NO", "B"): 5, ("B", "C,DE"): 6, ("A,NO", "C,DE"): 7}),
        ("Site 1,Site 2\nSite 2,Site 3", {("Site 1", "Site 2"): None, ("Site 2", "Site 3"): None}),
        ("A\t\tBarcelona\t5\nBarcelona\tC\t\t\t6", {("A", "Barcelona"): 5, ("Barcelona", "C"): 6}),
        ("007,7\n7,8", {("007", "7"): None, ("7", "8"): None}),
    ],
)
def test_tables_without_a_header(file, text, expected):
    assert lengths(read_network(file(text))) == expected


@pytest.mark.parametrize("name", ["NA", "nan", "New York", 'The "Hub"', "a,b", "O'Hare", "=A1", "<b>", "#1", "東京"])
def test_odd_names_stay_text(file, name):
    table = pd.DataFrame([(name, "B", 1), ("C", name, 2), ("B", "C", 3)], columns=["source", "target", "weight"])
    for content in (table.to_csv(index=False), workbook(links=[list(table), *rows(table)])):
        network = read_network(file(content))
        assert set(network[name]) == {"B", "C"}
        assert rows(read_demands(file(content), network)) == rows(table)


@pytest.mark.parametrize(
    ("text", "links", "message"),
    [
        ("0 5 0\n5 0 6\n7 6 0", 3, r"asymmetric: line 3, column 1 \(3 to 1\) is 7 but the opposite cell is 0"),
        ("3\n5\n1 2 5\n2 3 6", 2, "counting 3 and 5, but lists 2 rows"),
        ("My ring\n0 5\n5 0", 1, "'My ring' for the nodes' names"),
        ("Table 1\nfrom to km\nA B 5", 1, "line 1 for a title"),
        ("from,to,capacity\nA,B,40", 1, r"Ignored 1 column \('capacity'\)"),
        ("from,to,length (miles)\nA,B,40", 1, "in miles, and are not converted"),
        ("A,B,1\nB,C,2\nC,a,3", 3, "differ only in case"),
        ("A,B,1\nB,C,2\n\nTable 1. Links", 2, "Ignored line 4"),
    ],
)
def test_network_warnings(file, text, links, message):
    with pytest.warns(InputWarning, match=message):
        assert read_network(file(text)).number_of_edges() == links


@pytest.mark.parametrize(
    ("content", "keyword", "settled", "expected"),
    [
        ('A,B,"1,234"', "decimal", ".", {("A", "B"): 1234}),
        ("A;B;1.234", "decimal", ".", {("A", "B"): 1.234}),
        ("Ici,La\nA,B\nB,C", "header", True, {("A", "B"): None, ("B", "C"): None}),
        ("Ici,La\nA,B\nB,C", "header", False, {("Ici", "La"): None, ("A", "B"): None, ("B", "C"): None}),
        ("0 1 2\n1 0 3\n2 3 0", "header", True, {(1, 2): 3}),
        ("0 1 2\n1 0 3\n2 3 0", "header", False, {(1, 2): 1, (1, 3): 2, (2, 3): 3}),
        ("Table 1\n1 2\n2 3", "header", True, {(1, 2): None, (2, 3): None}),
        ("-,5,7\n5,-,6\n7,6,-", "header", False, {(1, 2): 5, (2, 3): 6, (1, 3): 7}),
        ("1 2 3\n2 3 1\n3 1 2", "layout", "list", {(1, 2): 3, (2, 3): 1, (1, 3): 2}),
        ("3 2\n1 2\n1 3", "skip_lines", 1, {(1, 2): None, (1, 3): None}),
        ("3 2\n1 2\n1 3", "skip_lines", 0, {(1, 2): None, (1, 3): None, (2, 3): None}),
        ("7 A B 5\n8 B C 6\n9 C A 4", "columns", [2, 3, 4], {("A", "B"): 5, ("B", "C"): 6, ("A", "C"): 4}),
        ("from,to,dist 1,dist 2\nA,B,1,2", "columns", ["from", "to", "DIST 2"], {("A", "B"): 2}),
        (workbook(old=[["A", "B", 1]], new=[["A", "B", 2]]), "sheet", "new", {("A", "B"): 2}),
    ],
    ids=lambda value: "xlsx" if isinstance(value, bytes) else None,
)
def test_an_ambiguous_file_names_the_keyword_that_settles_it(file, content, keyword, settled, expected):
    with pytest.raises(InputError, match=f"{keyword}="):
        read_network(file(content))
    assert lengths(read_network(file(content), **{keyword: settled})) == expected


@pytest.mark.parametrize(
    ("text", "nodes"),
    [
        ("NODES 3\nlabel x y\nA 0.5 1\nB 2 3\nC 4 1\n\nEDGES 2\nlabel src dest weight\ne0 0 1 5\ne1 1 2 6", {0, 1, 2}),
        ("name,lon,lat\nA,1,2\nB,3,4\nC,5,6\n\nfrom,to,km\nA,B,5\nB,C,6", {"A", "B", "C"}),
    ],
)
def test_the_keyword_that_an_error_gives_works(file, text, nodes):
    with pytest.raises(InputError) as caught:
        read_network(file(text))
    ((keyword, value),) = re.findall(r"(\w+)=(\d+|' ')", str(caught.value))
    with warnings.catch_warnings(action="ignore"):  # about other columns
        network = read_network(file(text), **{keyword: ast.literal_eval(value)})
    assert set(network) == nodes and {5, 6} <= set(lengths(network).values())


@pytest.mark.parametrize("error", ["#N/A", "#REF!", "#NAME?", "#DIV/0!", "#WERT!", "Err:502"])
@pytest.mark.parametrize(
    "table",
    [
        "source,target,weight\n?,Bonn,1\nOslo,Rome,2\nRome,Bonn,3",
        "source,target,weight\n?,?,?\nOslo,Rome,2\nRome,Bonn,3",
        "Oslo,Rome,2\nBonn,?,1\nRome,Bonn,3",
        ",Oslo,Bonn,Rome\n?,0,1,2\nBonn,1,0,3\nRome,2,3,0",
        "Links\n,Oslo,?,Rome\nOslo,0,1,2\n?,1,0,3\nRome,2,3,0",
        ",Oslo,Bonn,Rome\nOslo,0,?,2\nBonn,1,0,3\nRome,2,3,0",
    ],
)
def test_a_spreadsheet_error_is_neither_a_comment_nor_a_node(file, table, error):
    text = table.replace("?", error)
    in_cells = [workbook(sheet=[line.split(",") for line in text.split("\n")])] if error == "#N/A" else []
    for content in (text, *in_cells):
        for read in (read_network, lambda path: read_demands(path, TRIANGLE)):
            with pytest.raises(InputError, match=f"line 2.*{re.escape(error)}"):
                read(file(content))


def test_other_cells_that_a_spreadsheet_spoils(file):
    with pytest.raises(InputError, match=r"line 2: '#N/A' is not a size"):
        read_demands(file("from,to,size,minimum_backup\nOslo,Bonn,3,#N/A"), TRIANGLE)
    with pytest.raises(InputError, match=r"line 2: '2024-03-01 .* date"):
        read_network(file(workbook(links=[["LYO1", "PAR1", 5], ["PAR1", datetime.datetime(2024, 3, 1), 6]])))
    with pytest.warns(InputWarning, match="Ignored 1 column"):
        assert len(read_demands(file("from,to,size,note\nOslo,Bonn,3,#REF!\n#Oslo,Rome,1,"), TRIANGLE)) == 1


def test_an_old_workbook_reads_as_a_new_one_does(file):
    links = [["from", "to", "km"], [1, 2, 1.234], [2, "Köln", 7]]
    path = file(old_workbook(hidden=[["A", "B", 1]], links=links))
    assert list(read_network(path).edges(data="length")) == [("1", "2", 1.234), ("2", "Köln", 7)]
    assert set(read_network(path, sheet="hidden")) == {"A", "B"}
    for cell, message in ("#N/A", "error"), (datetime.datetime(2024, 3, 1), "date"):
        with pytest.raises(InputError, match=f"line 4: .*spreadsheet's {message}"):
            read_network(file(old_workbook(links=[*links, [1, cell, 5]])))
    with pytest.raises(InputError, match=r"not valid xls|no workbook"):
        read_network(file(old_workbook(links=links)[:900]))


def test_a_workbooks_text_may_be_ambiguous_but_its_numbers_are_not(file):
    path = file(workbook(links=[["A", "B", 1.234], ["B", "C", "1.200"], ["C", "D", 0.5], ["D", "E", "1.234"]]))
    with pytest.raises(InputError, match=r"line 2: .*'1\.200'.*decimal="):
        read_network(path)
    assert list(lengths(read_network(path, decimal=",")).values()) == [1.234, 1200, 0.5, 1234]
    assert list(lengths(read_network(path, decimal=".")).values()) == [1.234, 1.2, 0.5, 1.234]


@pytest.mark.parametrize("typo", ["Lisbom", "Lisbn", "Libson", "Lissbon", "Lis bon", "Lísbon"])
def test_a_rare_name_that_resembles_another_draws_a_warning(file, typo):
    with pytest.warns(InputWarning, match=rf"'{typo}' \(line 3\) resembles 'Lisbon'"):
        assert len(read_network(file(f"Lisbon,Porto,1\nPorto,Faro,2\nFaro,{typo},3"))) == 4


@pytest.mark.parametrize("names", [("Node 11", "Node 12"), ("Site A", "Site B"), ("hubA", "hubB"), ("LAX", "LAS")])
def test_names_in_a_series_are_no_typos(file, names):
    assert len(read_network(file("Porto,{},1\nPorto,{},2".format(*names)))) == 3
