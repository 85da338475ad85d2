import json
import math

import networkx as nx
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import partial_protection as pp
from partial_protection.dynamic.sweeps.saved_runs import roundest_ratio
from partial_protection.inputs import minimum_backup

from ..helpers import OPTIONS, notices, spurred, sweep

pytestmark = pytest.mark.filterwarnings("ignore::partial_protection.InputWarning")


@pytest.mark.parametrize("names", [None, {24: "large"}])
def test_a_folder_opens_as_the_table_of_its_sweep(tmp_path, names):
    table = sweep(checkpoint=tmp_path, ratios=[1, 0.62], mixes=[{3: 0, 24: 1}], warmup=0, class_names=names)
    with notices() as said:
        pd.testing.assert_frame_equal(pp.load_runs(tmp_path, class_names=names), table, check_exact=True)
    assert not said


@pytest.mark.parametrize(
    ("column", "change"),
    [
        ("network", {"network": nx.wheel_graph(6)}),
        ("tie_break", {"tie_break": 1}),
        ("requests", {"requests": 2000}),
        ("warmup", {"warmup": 0}),
        ("minimum_backup", {"minimum_backup": {24: 1}}),
        ("unprotectable_option", {"unprotectable": "carry"}),
        *((name, {name: OPTIONS[name]}) for name in ("traffic", "disjoint", "risks")),
    ],
)
def test_different_runs_are_never_pooled_even_if_their_seeds_differ(tmp_path, column, change):
    job = {"network": spurred(), "checkpoint": tmp_path}
    parts = [sweep(**job), sweep(**job | change, seeds=[3, 4])]
    table = pp.load_runs(tmp_path)
    with pytest.raises(pp.InputError, match=rf"differ in \['{column}'\]"):
        pp.summarize(table)
    found = pp.summarize(table, by=[column, "load", "ratio"])
    assert sorted(found.high) == sorted(pd.concat(map(pp.summarize, parts)).high)
    assert len(pp.summarize(table[table.seed > 2])) == 4


def test_every_unusable_file_is_named_and_the_rest_is_read(tmp_path):
    sweep(checkpoint=tmp_path)
    cut, edited, relabelled, newer, *_ = sorted(tmp_path.iterdir())
    cut.write_bytes(cut.read_bytes()[:200] + b"\xff")
    edited.write_text(edited.read_text().replace('"blocked": ', '"blocked": 9'))
    relabelled.write_text(relabelled.read_text().replace('"ratio": ', '"ratio": -'))
    newer.write_text(json.dumps(json.loads(newer.read_text()) | {"version": 3}))
    (tmp_path / "empty.json").touch()
    (tmp_path / "other.json").write_text("[]")
    (tmp_path / "folder.json").mkdir()
    (tmp_path / ".draft.part").touch()
    with notices() as said:
        assert len(pp.load_runs(tmp_path)) == 4
    [text] = said
    assert all(name in text for name in (cut.name, edited.name, relabelled.name, "empty.json", "other.json", "folder."))
    assert f"{newer.name} (version 3" in text and "draft" not in text


def test_a_folder_without_runs_is_refused(tmp_path):
    (tmp_path / "broken.json").write_text("{")
    causes = {tmp_path: "no saved run.*broken.json", tmp_path / "absent": "No such", __file__: "Not a dir", 5: "path"}
    for folder, cause in causes.items():
        with pytest.raises(pp.InputError, match=cause):
            pp.load_runs(folder)
    assert not (tmp_path / "absent").exists()


@settings(derandomize=True, deadline=None)
@given(st.sets(st.integers(1, 10**6), min_size=1, max_size=4), st.floats(0, 1))
def test_an_inferred_ratio_gives_the_same_run(sizes, ratio):
    minimums = tuple(minimum_backup(size, ratio) for size in sizes)
    inferred = roundest_ratio(tuple(sizes), minimums)
    assert tuple(minimum_backup(size, inferred) for size in sizes) == minimums


def test_the_usual_ratios_are_inferred_as_they_were_written():
    sizes = (3, 12, 24)
    for ratio in 0, 0.1, 0.25, 0.3, 0.5, 0.6, 0.75, 0.8, 0.9, 1:
        assert roundest_ratio(sizes, tuple(minimum_backup(size, ratio) for size in sizes)) == ratio
    assert math.isnan(roundest_ratio(sizes, (3, 12, 12)))
