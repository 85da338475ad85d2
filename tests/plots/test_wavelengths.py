import networkx as nx
import pandas as pd
import pytest
from matplotlib.figure import Figure

from partial_protection import paper, plots
from partial_protection.graph import add_cable


def drawn(network, table, wavelengths, **options):
    """The axes, and each kind of shape as (fibre, left, width)."""
    ax = Figure().subplots()
    plots.occupancy(ax, network, table, wavelengths, **options)
    ax.figure.draw_without_rendering()
    names = [label.get_text() for label in ax.get_yticklabels()]
    shapes = {}
    for kind in ax.collections:
        boxes = [path.get_extents() for path in kind.get_paths()]
        shapes[kind.get_label()] = [(names[round(box.y0 + box.height / 2)], box.x0, box.width) for box in boxes]
    return ax, shapes


def design(*rows):
    columns = ["bandwidth", "primary_path", "primary_wavelength", "backup_path", "backup_wavelength"]
    return pd.DataFrame(rows, columns=[*columns, "backup_bandwidth"])


TRIANGLE = nx.cycle_graph("ABC")


def test_each_path_is_a_block_of_its_own():
    table = design((3, tuple("AB"), 1, tuple("ACB"), 1, 2), (12, tuple("AB"), 1, (), 0, 0))
    table.loc[2] = 24, tuple("AC"), 1, tuple("ABC"), 1, 6
    _, shapes = drawn(TRIANGLE, table, 1)
    assert shapes["primary"] == [("A→B", 0, 12), ("A→B", 12, 3), ("A→C", 0, 24)]
    assert shapes["backup"] == [("A→B", 15, 6), ("A→C", 24, 2), ("B→C", 0, 6), ("C→B", 0, 2)]


@pytest.mark.parametrize(("number", "wavelength_links"), [(2, 33), (3, 28)])
def test_the_outlines_count_the_wavelength_links(number, wavelength_links):
    _, shapes = drawn(paper.ten_node(), paper.printed(number), 2)
    assert (len(shapes["lit"]), len(shapes["dark"])) == (wavelength_links, 56 - wavelength_links)


def test_a_backup_without_bandwidth_still_lights_its_boxes():
    _, shapes = drawn(TRIANGLE, design((3, tuple("AB"), 1, tuple("ACB"), 1, 0)), 1)
    assert [fibre for fibre, *_ in shapes["lit"]] == ["A→B", "A→C", "C→B"]


def test_the_scale_spans_each_box_and_an_overload_stays_clear_of_the_next():
    table = design(*[(150, tuple("AB"), 1, tuple("ACB"), 2, 1)] * 2)
    ax, shapes = drawn(TRIANGLE, table, 2, capacity=192)
    assert [label.get_text() for label in ax.get_xticklabels()] == ["0", "96", "192"] * 2
    _, second, width = shapes["lit"][-1]
    assert second > 300
    assert ax.get_xticks()[3::2] == pytest.approx([second, second + width])


def test_a_second_cable_has_rows_of_its_own_and_names_stay_text():
    network = nx.Graph([("$\\a$", "b")])
    cable = add_cable(network, "$\\a$", "b", {})
    _, shapes = drawn(network, design((12, ("$\\a$", "b"), 1, ("$\\a$", cable, "b"), 1, 6)), 1)
    assert shapes["primary"] == [("\\$\\a\\$→b", 0, 12)]
    assert shapes["backup"] == [("\\$\\a\\$→b (cable 2)", 0, 6)]
    assert len(shapes["dark"]) == 2


def test_an_empty_table_leaves_every_box_dark():
    _, shapes = drawn(TRIANGLE, design(), 2)
    assert (len(shapes["dark"]), shapes["lit"]) == (12, [])
