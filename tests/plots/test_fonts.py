"""Names in any script can be read on a map."""

import warnings

import networkx as nx
import pytest
from matplotlib import font_manager, rcParams
from matplotlib.figure import Figure

from partial_protection import InputWarning, plots
from partial_protection.plots.fonts import font_for

# DejaVu Sans lacks these, as it lacks Chinese. But STIX has them, and comes with matplotlib on every machine.
RARE = "ⓐⓑ"


def drawn(*names, title=""):
    figure = Figure()
    plots.draw_network(figure.subplots(), nx.path_graph(names), title)
    with warnings.catch_warnings(action="error"):  # matplotlib warns of each missing glyph
        figure.draw_without_rendering()
    return figure.axes[0].texts


def test_the_usual_font_stays_where_it_has_every_character():
    assert [text.get_fontfamily() for text in drawn("Łódź", "Омск", 7)] == [rcParams["font.family"]] * 3


@pytest.mark.parametrize("other", ["A", "Ann Arbor"])
def test_another_font_supplies_what_is_missing(other):
    assert len(drawn(RARE, other, title=RARE)[0].get_fontfamily()) > len(rcParams["font.family"])


def test_a_font_that_was_installed_later_is_found(monkeypatch):
    fonts = font_manager.fontManager.ttflist
    monkeypatch.setattr(font_manager, "findSystemFonts", lambda: [font.fname for font in fonts if "STIX" in font.name])
    monkeypatch.setattr(font_manager.fontManager, "ttflist", [font for font in fonts if font.name == "DejaVu Sans"])
    assert "STIX" in font_for([RARE])["fontfamily"][-1]
    with pytest.warns(InputWarning, match="No installed font has '京東'.*Noto Sans CJK"):
        font_for(["東京"])
