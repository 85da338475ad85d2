"""Notebooks 06 and 07 with other parameters, at a small scale: a right answer, or a plain sentence."""

import re
from itertools import chain
from types import SimpleNamespace

import matplotlib.pyplot as plt
import nbformat
import networkx as nx
import pandas as pd
import pytest

import partial_protection as pp
from partial_protection import campaign, resources, study

SMALL = {"seeds": [1, 2], "requests": 4000}
FIGURES = resources.NOTEBOOKS.parent / "figures"
LOAD_FACTORS = pd.read_csv(FIGURES / "load_factors.csv", index_col="reading").load_factor
EXPLANATION = {"reading": {"b": 32}, "load_factor": float(LOAD_FACTORS["explanation"])}  # as notebook 09 prints them


def code_cells(number):
    [path] = [path for path in resources.numbered_notebooks(resources.NOTEBOOKS) if path.name[:2] == number]
    return [cell for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]


@pytest.fixture
def run(monkeypatch, tmp_path, capsys):
    """Runs a notebook with other parameters. Its figures are kept unrendered, which saves most of the time."""
    monkeypatch.setattr(study, "FIGURES", tmp_path)
    monkeypatch.setattr(study, "_saved", {})  # or later tests would read these small runs back
    monkeypatch.setattr(study, "explore", lambda *_, **__: None)
    monkeypatch.setattr(plt, "show", lambda: None)

    def run(number, **changes):
        names, figures, captions, failed = {}, {}, [], []

        def save_figure(name, figure, numbers, *, caption, dpi):
            figures[name] = figure
            captions.append(caption)
            study.save_numbers(name, numbers)

        monkeypatch.setattr(study, "save_figure", save_figure)
        monkeypatch.setattr(study, "confirm", lambda holds, finding: holds or failed.append(finding))
        for cell in code_cells(number):
            exec(cell.source, names)
            if "parameters" in cell.metadata.get("tags", []):
                assert changes.keys() <= names.keys()
                names |= changes
        said = "\n".join([capsys.readouterr().out, *captions, repr(names.get("table_6"))])
        assert not re.search(r"\bnan\b", said)
        return SimpleNamespace(**names | {"figures": figures, "said": said, "failed": failed})

    set_up = "display.max_rows", "display.max_colwidth", "display.html.use_mathjax"  # study.setup() changes these
    pandas_options = [(name, pd.get_option(name)) for name in set_up]
    with plt.rc_context(), pd.option_context(*chain(*pandas_options)):
        yield run
    plt.close("all")


@pytest.fixture
def no_simulator(monkeypatch):
    for name in "sweep", "simulate", "replay", "random_trace", "load_at_blocking":
        monkeypatch.setattr(pp, name, lambda *_, **__: pytest.fail("It simulated."))
    monkeypatch.setattr(study, "explore", lambda *_, **__: pytest.fail("The explorer simulates."))


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def ticks(ax):
    return [label.get_text() for label in ax.get_xticklabels()]


@pytest.mark.parametrize("number", ["06", "07"])
def test_it_has_at_most_200_lines_of_code_and_simulates_as_it_comes(number):
    cells = [cell for cell in code_cells(number) if set(cell.metadata.get("tags", [])) <= {"parameters"}]
    assert sum(len(cell.source.splitlines()) for cell in cells) <= 200
    assert sum(cell.source.count("use_stored_runs = False") for cell in cells) == 1


@pytest.mark.parametrize(
    ("number", "files"),
    [
        ("06", {"figure_1.csv", "figure_1a.csv", "figure_1b.csv", "table_6.csv", "table_6.tex"}),
        ("07", {"figure_2.csv", "figure_3.csv"}),
    ],
)
def test_stored_runs_give_the_stored_results_in_another_look(run, no_simulator, tmp_path, number, files):
    look = pp.plots.PRINT | {"figure.figsize": (5, 3), "font.size": 12}
    done = run(number, use_stored_runs=True, look=look)
    assert "Nothing was simulated" in done.said and done.failed == []
    for file in files:
        assert (tmp_path / file).read_bytes() == (FIGURES / file).read_bytes(), file
    for figure in done.figures.values():
        assert (figure.get_figwidth(), figure.axes[0].xaxis.label.get_size(), figure.get_suptitle()) == (5, 12, "")


def test_some_of_the_stored_runs_can_be_chosen(run, no_simulator):
    done = run("07", use_stored_runs=True, ratios=[0.5, 1], erlangs=[200, 150], seeds=[12, 11])
    assert list(zip(done.runs.load, done.runs.ratio, done.runs.seed))[:3] == [
        (150, 0.5, 12),
        (150, 0.5, 11),
        (150, 1, 12),
    ]
    assert len(done.runs) == 8


@pytest.mark.parametrize(
    ("change", "says"),
    [
        ({"wavelengths": 8}, "wavelengths = 16, not 8"),
        ({"requests": 1000}, "requests = 1000000, not 1000"),
        ({"reading": {}}, "reading = "),
        ({"load_factor": 1.065}, "load_factor = 1.0, not 1.065"),
        ({"network": pp.paper.ten_node()}, "not a network of 10 nodes"),
        ({"ratios": [1, 0.6]}, "ratio 0.6 with the mix 1:3:4, only for 1, 0.75, 0.5"),
        ({"erlangs": [155]}, "load 155"),
        ({"seeds": 10}, "seed 1 "),
        ({"mix": {3: 1, 24: 1}}, "the mix {3: 1, 24: 1}"),
    ],
)
def test_runs_that_are_not_stored_are_refused(run, no_simulator, change, says):
    with pytest.raises(pp.InputError, match=f"{re.escape(says)}.* set use_stored_runs to False"):
        run("07", use_stored_runs=True, **change)


def test_stored_runs_are_those_in_figures_whatever_this_kernel_has_saved(run):
    run("06", **SMALL, ratios=[0.6], erlangs=[200], lighter=[])
    assert len(run("07", use_stored_runs=True).runs) == 270


def test_06_with_one_ratio_and_loads_that_the_paper_lacks(run):
    done = run("06", **SMALL, ratios=[0.6], erlangs=[100, 110], lighter=[])
    assert "only one ratio" in done.said and done.shown.ours.tolist() == ["above 190"]
    assert done.table_6.cells.iloc[:, :2].to_numpy().tolist() == [["173", "0.6"], ["190", "0.6"]]
    assert "Paper" not in repr(done.table_6) and legend(done.figures["figure_1b"].axes[0]) == ["P-ratio 0.6"]


def test_06_keeps_ratios_that_the_paper_lacks_beside_those_that_it_has(run):
    done = run("06", **SMALL, ratios=[0.9, 0.8, 0.5, 0.25], erlangs=[170, 200], lighter=[])
    primary = done.table_6.cells["Primary capacity"]
    assert primary.Paper.tolist() == ["", "", "13.99", "", "", "", "13.66", ""]
    ours = primary.Ours.str.split().str[0].astype(float)
    assert ours.between(13, 14.6).all()  # for a million requests, however many were run
    markers = [line.get_marker() for line in done.figures["figure_1b"].axes[0].get_legend().get_lines()]
    assert len(set(markers)) == 4


def test_06_with_8_wavelengths_extrapolates_nothing_and_compares_with_nothing(run):
    done = run("06", **SMALL, wavelengths=8, ratios=[1, 0.5], erlangs=[150, 200], lighter=[])
    assert done.shown.to_dict("list") == {"ours": ["below 260"] * 2}
    assert "ours stand alone" in done.said and "Paper" not in repr(done.table_6)
    assert "8 wavelengths" in done.figures["figure_1"].get_suptitle()


def test_07_says_so_where_a_statement_never_holds(run):
    done = run("07", **SMALL, wavelengths=8, ratios=[0.6], erlangs=[150, 200])
    assert "Over 99% fully protected: not even at 260" in done.said and "only one ratio" in done.said
    assert legend(done.figures["figure_3"].axes[0]) == ["P-ratio 0.6"]


def test_07_on_another_network_and_mix_uses_their_own_axis_and_classes(run):
    done = run("07", **SMALL, network=nx.cycle_graph(5), mix={6: 1, 48: 1}, ratios=[1], erlangs=[2, 4])
    upper, lower = done.figures["figure_2"].axes
    assert (upper.get_title(), lower.get_title()) == ("(a) OC-6 requests", "(b) OC-48 requests")
    assert ticks(lower) == ["3", "6"] and ticks(lower.child_axes[0]) == ["2", "4"]  # N h / E is 1.5
    assert "the heaviest that we ran" in done.said and "ARPANET" not in done.said


def test_07_refuses_an_unknown_denominator_before_it_simulates(run, no_simulator):
    with pytest.raises(pp.InputError, match="count_over"):
        run("07", count_over="al")


def assert_labelled_as_the_explanation(done):
    assert "the study's reading" not in done.said and "study" not in set(done.runs.reading)
    for figure in done.figures.values():
        assert "the widest search, with the load scaled by 1.065 (fitted" in figure.get_suptitle()


def test_06_draws_the_explanation(run):
    done = run("06", **EXPLANATION, seeds=[1, 2, 3], requests=100_000, erlangs=[170, 200], lighter=[])
    assert_labelled_as_the_explanation(done)
    ax = done.figures["figure_1b"].axes[0]
    assert ticks(ax) == ["294", "346"] and ticks(ax.child_axes[0]) == ["181", "213"]
    assert {"Paper, P-ratio 1", "Paper, P-ratio 0.75"} <= set(legend(ax))
    # The paper has 40,000 ± 10,000, and the study's reading 119,000.
    assert done.primary[346, 0.5] - done.backup[346, 0.5] == pytest.approx(40_000, abs=10_000)


def test_07_draws_the_explanation(run):
    done = run("07", **EXPLANATION, count_over="all", seeds=[1, 2, 3], requests=200_000, erlangs=[150], ratios=[1, 0.5])
    assert_labelled_as_the_explanation(done)
    assert "over all requests" in done.figures["figure_2"].axes[1].get_title()
    assert done.large["mean"].tolist() == pytest.approx([0.007248, 0.005270], rel=0.12)  # the study's are 1.7 times
    assert done.percent.low.min() > 99


@pytest.mark.parametrize(
    ("reading", "name"), [({}, "the library's defaults"), ({"b": 8, "policy": max}, "the options b=8, policy=max")]
)
def test_a_setting_names_its_reading(reading, name):
    assert str(campaign.Setting(pp.paper.arpanet(), 16, reading)).endswith(f"under {name}")


def test_the_manuals_ways_to_restyle_run(no_simulator, tmp_path, monkeypatch):
    page = (FIGURES.parent / "docs/restyling.md").read_text(encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    exec("\n".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)), {})
    assert sorted(file.name for file in tmp_path.iterdir()) == ["abbildung_1.pdf", "my_figure_3.pdf"]
