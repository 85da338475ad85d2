"""`partial-protection article`."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from hashlib import sha256

import pandas as pd
import pytest
import typst

from partial_protection import cli
from partial_protection.cli import article, reproduce
from partial_protection.resources import NOTEBOOKS

FIGURES = NOTEBOOKS.parent / "figures"
STORED = FIGURES / "article.pdf"


@pytest.fixture
def out(tmp_path):
    """A study's results, without the article."""
    folder = tmp_path / "my study"
    shutil.copytree(FIGURES, folder / "figures", ignore=shutil.ignore_patterns("*.png", STORED.name))
    return folder


def build(out):
    return cli.main(["article", "--out", str(out)])


def change(out, name, row, **cells):
    path = out / "figures" / f"{name}.csv"
    table = pd.read_csv(path, dtype=str, keep_default_na=False)
    table.loc[table.query(row).index, list(cells)] = list(cells.values())
    table.to_csv(path, index=False)


def texts(out, selector):
    """The pieces of text in these elements of the article."""
    found = typst.query(article.gather(out, out / "build"), selector, ignore_system_fonts=True)
    return [json.loads(text) for text in re.findall(r'"text":\s*("(?:[^"\\]|\\.)*")', found)]


def test_the_stored_article_is_a_fresh_build_in_another_folder_and_time_zone(out):
    program = "from partial_protection import cli; exit(cli.main(['article', '--out', '.']))"
    elsewhere = os.environ | {"TZ": "Pacific/Kiritimati", "SOURCE_DATE_EPOCH": "86400"}
    subprocess.run([sys.executable, "-c", program], cwd=out, env=elsewhere, check=True)
    fresh, stored = (out / "figures/article.pdf").read_bytes(), STORED.read_bytes()
    if re.search(rb"Typst [\d.]+", fresh)[0] != re.search(rb"Typst [\d.]+", stored)[0]:
        pytest.skip("another release of Typst built the stored article")
    assert sha256(fresh).hexdigest() == sha256(stored).hexdigest(), "Run `make article`."


def test_it_has_at_most_ten_pages_no_date_and_no_warning(out):
    main = article.gather(out, out / "build")
    pages, warnings = typst.compile_with_warnings(main, format="png", ppi=5, ignore_system_fonts=True)
    assert 6 <= len(pages) <= 10
    assert [warning.message for warning in warnings] == []  # such as a font that Typst does not bring
    assert not re.search(rb"CreationDate|CreateDate|ModDate", STORED.read_bytes())


def test_it_states_the_versions_behind_the_stored_results():
    stated = re.findall(r'^  (\w+): "(.+)"', (NOTEBOOKS.parent / "docs/article/machine.yml").read_text(), re.MULTILINE)
    pins = (NOTEBOOKS.parent / "constraints.txt").read_text().lower().split()
    assert [name for name, version in stated if f"{name.lower()}=={version}" not in pins] == ["Python"]


def test_a_changed_result_changes_the_text(out):
    change(out, "explanation", "reading == 'explanation' and quantity == '1% blocking at ratio 1'", mean="1234.4")
    assert any(text.startswith("1,234 and ") for text in texts(out, "<abstract>"))


def test_text_in_a_result_stays_text(out):
    words = '#panic("no") *bold* $x$ <label> @paper ] // \\'
    change(out, "headlines", "group == 'crossings'", result=words)
    assert words in texts(out, "table")


@pytest.mark.parametrize(
    ("name", "row", "cells", "cause"),
    [
        ("loss_causes", "network == 'germany50'", {"low": "-1"}, "ratio 0.5 raises blocking on germany50"),
        ("experiment_2", "ratio == '1'", {"status": "optimal"}, "Experiment II cannot be fully protected"),
        ("gain_test", "network == 'Aarnet'", {"gain_high": "-1"}, "no network clearly loses under the widest search"),
        ("explanation", "reading == 'rival'", {"mean": "1"}, "the rival fits too"),
        ("contest_gain", "network == 'NSFNET'", {"low": "-1"}, "the textbook rule beats Algorithm 1"),
        ("gain", "reading == 'defaults'", {"reading": "other"}, "figures/gain.csv has no row"),
    ],
)
def test_results_that_contradict_the_text_stop_the_build(out, capsys, name, row, cells, cause):
    (out / "figures/article.pdf").write_text("the last one")
    change(out, name, row, **cells)
    assert build(out) == 1
    [line] = capsys.readouterr().err.splitlines()
    assert cause in line
    assert (out / "figures/article.pdf").read_text() == "the last one"


@pytest.mark.parametrize(("name", "notebook"), [("gain.csv", "20"), ("explanation.pdf", "09")])
def test_a_missing_input_names_the_notebook_to_run(out, capsys, name, notebook):
    (out / "figures" / name).unlink()
    assert build(out) == 1
    [line] = capsys.readouterr().err.splitlines()
    assert f"{name}. First run: " in line
    assert shlex.split(line.partition("First run: ")[2])[1:] == ["reproduce", "--out", str(out), "--only", notebook]


@pytest.mark.parametrize("name", ["gain.csv", "explanation.pdf"])
@pytest.mark.parametrize("content", [b"", b"\xff\xfe", b"a,b\n1\n"])
def test_a_damaged_input_is_named_in_one_line(out, capsys, name, content):
    (out / "figures" / name).write_bytes(content)
    assert build(out) == 1
    [line] = capsys.readouterr().err.splitlines()
    assert name.partition(".")[0] in line


def test_a_folder_without_results_is_one_line_and_is_not_created(tmp_path, capsys):
    assert build(tmp_path / "nothing") == 1
    [line] = capsys.readouterr().err.splitlines()
    assert "--only 02 03 04 06" in line
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(("options", "built"), [([], True), (["--paper"], False), (["--only", "6"], False)])
def test_only_a_full_reproduction_ends_with_the_article(out, monkeypatch, options, built):
    monkeypatch.setattr(reproduce, "run_notebooks", lambda *_: None)
    assert cli.main(["reproduce", "--out", str(out), *options]) == 0
    assert (out / "figures/article.pdf").exists() == built
