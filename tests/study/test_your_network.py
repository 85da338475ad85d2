"""Notebook 12 with a user's own files, through papermill."""

import io
import re
from contextlib import contextmanager

import nbformat
import openpyxl
import pandas as pd
import papermill
import pytest

import partial_protection as pp
from partial_protection import study
from partial_protection.files.units import to_oc1
from partial_protection.resources import NOTEBOOKS

LINKS = "from;to;km\n=A1;$x_1;1,5\n$x_1;<b>;2\n<b>;$\\frac$;2\n$\\frac$;=A1;3\n=A1;<b>;4\n<b>;Łódź;9\nfar;away;1\n"
DEMANDS = "source,target,size\n=A1,<b>,OC-12\n$x_1,$\\frac$,60\n=A1,Łódź,3\n=A1,far,3\n"
ISLAND = "from,to,km\nAsh,Birch,300\nBirch,Cedar,400\nCedar,Ash,500\nAsh,Isle,70\nAsh,Isle,90\n"
REQUESTS = 10_000


@pytest.fixture
def run(tmp_path):
    def printed(files, **parameters):
        for name, text in files.items():
            (tmp_path / name).write_text(text, encoding="utf-16")
        given = {"network_file": "links.csv", "out_folder": "out", "ratios": [0.5], "target_blocking": 0.05}
        given |= {"requests": REQUESTS, "compare_rules": False}
        notebook, done = NOTEBOOKS / "12_your_network.ipynb", tmp_path / "done.ipynb"
        papermill.execute_notebook(notebook, done, given | parameters, cwd=tmp_path, progress_bar=False)
        outputs = [output for cell in nbformat.read(done, 4).cells for output in cell.get("outputs", [])]
        assert not any("<b>" in output.get("data", {}).get("text/html", "") for output in outputs)
        return "".join(output.get("text", "") for output in outputs)

    return printed


def assert_carries(printed, network, **options):
    load = pp.load_at_blocking(network, 0.05, 0.5, requests=REQUESTS, **pp.paper.READING | options)
    assert f"ratio 0.5  {study.plus_minus(*load)} Erlangs" in printed


def test_awkward_names_a_spur_a_part_apart_and_then_another_network(run, tmp_path):
    printed = run({"links.csv": LINKS, "demands.csv": DEMANDS}, demands_file="demands.csv", compare_rules=True)
    assert "30 of 42 ordered pairs cannot be protected" in printed
    assert "1 requests have no route" in printed and "4 requests, as much as 1.6 wavelengths" in printed
    [folder] = (tmp_path / "out").iterdir()
    design = pp.load_design(folder / "design_0.5.json")
    assert (design.table.source[0], design.unprotected) == ("=A1", 1)
    cell = openpyxl.load_workbook(folder / "design_0.5.xlsx").active["A2"]
    assert (cell.value, cell.data_type) == ("=A1", "s")
    rules = pd.read_csv(folder / "rules.csv")
    assert list(rules.ratio) == [1, 0.5, 1, 0.5] and "plain Python" not in printed
    assert rules.short.min() > 2  # the spur's requests have no backup under any rule
    assert (folder / "rules.png").read_bytes().startswith(b"\x89PNG") and (folder / "rules.pdf").exists()

    printed = run({"links.csv": ISLAND})  # its lengths must not pass for demands
    assert "0 of 12 ordered pairs cannot be protected" in printed and "under uniform traffic" in printed
    island = pp.read_network(tmp_path / "links.csv", parallel="keep")
    assert_carries(printed, island)
    assert len(list((tmp_path / "out").iterdir())) == 2


def test_the_advice_for_demands_that_do_not_fit_works(run):
    files = {"links.csv": ISLAND, "demands.csv": "source,target,Gb/s\nIsle,Cedar,2000\n"}
    modern = {"demands_file": "demands.csv", "unit": "Gb/s", "capacity": "400G", "clients": {"100G": 1}}
    advice = re.search(r"Set wavelengths = (\d+)", run(files, wavelengths=2, **modern))
    assert "1 designs" in run(files, wavelengths=int(advice[1]), **modern)


def test_small_demands_and_clients_keep_their_proportions(run, tmp_path):
    files = {"links.csv": ISLAND, "demands.csv": "source,target,Mb/s\nAsh,Birch,45\nBirch,Cedar,1\nIsle,Ash,4\n"}
    clients = {"10M": 1, "45M": 2, "OC-24": 1}
    printed = run(files, demands_file="demands.csv", unit="Mb/s", clients=clients, wavelengths=2)
    traffic = pd.read_csv(io.StringIO(files["demands.csv"])).rename(columns={"Mb/s": "bandwidth"})
    island = pp.read_network(tmp_path / "links.csv", parallel="keep")
    assert_carries(printed, island, traffic=traffic, mix={1: 3, 24: 1}, wavelengths=2)
    [folder] = (tmp_path / "out").iterdir()
    assert pd.read_csv(folder / "most_blocked_pairs.csv").iloc[0].tolist()[:2] == ["Ash", "Birch"]
    in_use = pd.read_csv(folder / "bandwidth_in_use.csv").set_index(["one end", "other end"])["mean"]
    assert in_use["Ash", "Birch"] > 5 * in_use["Ash", "Isle"] > 0


def test_a_files_error_names_the_parameter_to_change(tmp_path):
    cells = {cell.id: cell.source for cell in nbformat.read(NOTEBOOKS / "12_your_network.ipynb", 4).cells}
    (tmp_path / "links.csv").write_text(ISLAND)
    (tmp_path / "matrix.csv").write_text("0,1,2,3\n1,0,2,3\n1,2,0,3\n1,2,3,0\n")
    (tmp_path / "huge.csv").write_text("source,target,size\nAsh,Birch,1e30\n")
    links = str(tmp_path / "links.csv")

    def read(**choices):
        names = {"pp": pp, "re": re, "contextmanager": contextmanager, "to_oc1": to_oc1}
        exec(cells["12-03"] + "\n" + cells["12-advice"], names)
        names |= choices
        exec(next(code for code in cells.values() if "pp.read_network(" in code).partition("\nprint")[0], names)
        exec(next(code for code in cells.values() if code.startswith("def read_demands")), names)
        return names["read_demands"](None, split=True)

    for choices, advice in [
        ({"network_file": str(tmp_path / "missing.csv")}, "change network_file"),
        ({"network_file": links, "network_options": {"encoding": "utf-32"}}, 'set network_options = {"encoding"'),
        ({"network_file": links, "demands_file": str(tmp_path / "missing.csv")}, "change demands_file"),
        ({"network_file": links, "demands_file": str(tmp_path / "matrix.csv")}, 'set demand_options = {"nodes"'),
        ({"network_file": links, "demands_file": str(tmp_path / "huge.csv")}, "set unit,"),
    ]:
        with pytest.raises(pp.InputError, match=re.escape(advice)):
            read(**choices)
    followed = {
        "demands_file": str(tmp_path / "matrix.csv"),
        "demand_options": {"nodes": ["Ash", "Birch", "Cedar", "Isle"]},
    }
    assert len(read(network_file=links, **followed)) == 12
