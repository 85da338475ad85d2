import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

from partial_protection import plots, study
from partial_protection.plots.maps import positions


def test_names_are_not_read_as_maths():
    figure = Figure()
    plots.draw_network(figure.subplots(), nx.Graph([("$\\nonsense$", "$x_1")]), title="$\\nonsense$")
    figure.draw_without_rendering()  # would raise on unknown maths
    assert [text.get_text() for text in figure.axes[0].texts] == ["\\$\\nonsense\\$", "\\$x_1"]


def test_a_node_without_coordinates_goes_among_its_neighbours():
    network = nx.cycle_graph(4)
    nx.set_node_attributes(network, {0: (50, 10), 1: (60, 20), 2: (52, 10)}, "pos")
    assert np.allclose(positions(network)[3], (51, 10), atol=1)


def test_a_zero_on_a_log_axis_is_drawn_as_its_upper_bound():
    summary = pd.DataFrame({"x": [1, 2], "by": 0, "mean": [0, 1e-3], "low": [0, 5e-4], "high": [1e-5, 2e-3]})
    ax = Figure().subplots()
    plots.curves(ax, summary, "x", "by")
    assert [list(bars.lines[0].get_ydata()) for bars in ax.containers] == [[1e-3], [1e-5]]


@pytest.mark.parametrize(
    ("interval", "text"),
    [((33, 33, 33), "33"), ((74512, 72800, 76224), "74,500 ± 1,700"), ((8e-7, 3e-11, 1e-5), "8.0e-07 (up to 1.0e-05)")],
)
def test_intervals_in_words(interval, text):
    assert study.plus_minus(*interval) == text


def test_panels_that_share_their_y_axis_show_every_point():
    axes = Figure().subplots(1, 2, sharey=True)
    for ax, mean in zip(axes, (1e-4, 1e-2)):
        point = {"link_load": [260], "ratio": 1.0, "mean": mean, "low": 0.9 * mean, "high": 1.1 * mean}
        plots.load_panel(ax, pd.DataFrame(point), 1.73)
    bottom, top = axes[0].get_ylim()
    assert bottom < 1e-4 and top > 1e-2
