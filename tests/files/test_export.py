import re

import networkx as nx
import openpyxl
import pandas as pd
import pytest

import partial_protection as pp
from partial_protection._support.atomic import write_durably

NAMES = ["=A1", "$x_1", "<b>", "#N/A", "-1+2", "[Köln]", "a\\b & c"]
TABLE = pd.DataFrame({"node": NAMES, "=path": [(name, 1) for name in NAMES], "number": -1.5})


def test_names_stay_text_in_csv(tmp_path):
    pp.export_table(TABLE, tmp_path / "t.csv")
    lines = (tmp_path / "t.csv").read_text(encoding="utf-8").splitlines()
    assert lines[:3] == ["node,'=path,number", "'=A1,'=A1-1,-1.5", "$x_1,$x_1-1,-1.5"]


def test_names_stay_text_in_xlsx(tmp_path):
    pp.export_table(TABLE, tmp_path / "t.XLSX")
    sheet = openpyxl.load_workbook(tmp_path / "t.XLSX").active
    assert [cell.value for cell in sheet["A"][1:]] == NAMES
    assert {cell.data_type for cell in sheet["A"] + sheet["B"]} == {"s"}


def test_names_stay_text_in_latex(tmp_path):
    pp.export_table(TABLE[["node"]], tmp_path / "t.tex")
    assert [line.removesuffix(r" \\") for line in (tmp_path / "t.tex").read_text("utf-8").splitlines()[4:-2]] == [
        "=A1",
        r"\$x\_1",
        r"\textless{}b\textgreater{}",
        r"\#N/A",
        "-1+2",
        "{[}Köln]",
        r"a\textbackslash{}b \& c",
    ]


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    pp.export_table(TABLE, tmp_path / "t.csv")
    before = (tmp_path / "t.csv").read_bytes()
    monkeypatch.setattr(pd.DataFrame, "to_csv", lambda self, path, **_: path.write_text("half") / 0)
    with pytest.raises(ZeroDivisionError):
        pp.export_table(TABLE, tmp_path / "t.csv")
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [before]


def test_an_unknown_ending_is_refused(tmp_path):
    with pytest.raises(pp.InputError, match=r"'\.doc'"):
        pp.export_table(TABLE, tmp_path / "t.doc")


@pytest.mark.parametrize("ending", ["csv", "xlsx", "tex"])
def test_an_error_names_the_users_file(tmp_path, ending):
    (tmp_path / f"folder.{ending}").mkdir()
    (tmp_path / "file").touch()
    for path in (tmp_path / f"folder.{ending}", tmp_path / "file" / f"t.{ending}"):
        with pytest.raises(OSError, match=rf"^[^/]*'{re.escape(str(path))}'$"):
            pp.export_table(TABLE, path)


def test_a_dash_typed_as_text_is_still_an_empty_cell(tmp_path):
    pp.export_table(pd.DataFrame({"km": ["A", "B"], "A": ["-", 5], "B": [5, "-"]}), tmp_path / "t.xlsx")
    assert list(pp.read_network(tmp_path / "t.xlsx").edges(data="length")) == [("A", "B", 5)]


def test_a_draft_is_never_named(tmp_path):
    (path := tmp_path / "run.json").mkdir()
    with pytest.raises(OSError) as caught:
        write_durably(path, "text")
    assert caught.value.filename == str(path)


def test_paths_that_would_look_alike_are_told_apart(tmp_path):
    pp.export_table(pd.DataFrame({"path": [("a-b", "c"), ("a", "b-c"), ("a", "b", "c"), (1, -2)]}), tmp_path / "t.csv")
    assert pd.read_csv(tmp_path / "t.csv").path.tolist() == ['"a-b"-c', 'a-"b-c"', "a-b-c", '1-"-2"']


@pytest.mark.parametrize("nodes", [[(0, 0), (0, 1), (1, -1)], [1.0, 2.5, 3.0], [1, "x", 2.5], ["1", "2", "3"]])
@pytest.mark.filterwarnings("ignore:.*Ignored")
def test_an_edited_export_is_still_judged(tmp_path, nodes):
    network, path = nx.cycle_graph(nodes), tmp_path / "t.csv"
    demands = pd.DataFrame([(*nodes[:2], 3)], columns=["source", "target", "bandwidth"], dtype=object)
    pp.export_table(pp.design(network, demands, wavelengths=1, ratio=0, protection="none").table, path)
    assert pp.read_demands(path, network).values[0, :3].tolist() == [*nodes[:2], 3]
    table = pd.read_csv(path)
    assert pp.check(network, table, 1, protection="none") == []
    for edit in ({"source": 9}, {"source": float("nan")}, {"target": table.source}, {"primary_path": "9-8"}):
        assert pp.check(network, table.assign(**edit), 1, protection="none")
