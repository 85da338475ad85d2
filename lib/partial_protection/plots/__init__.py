"""The notebooks' pictures. Each function draws on the axes that it is given."""

from .charts import curves, dots, mark_paper, paper_axis
from .maps import draw_cut, draw_design, draw_links, draw_network, draw_path
from .printing import column, load_panel
from .style import BLUE, GREEN, GREY, ORANGE, PRINT, PURPLE, RED, STYLES, ratio_style
from .wavelengths import occupancy

__all__ = [
    "BLUE",
    "GREEN",
    "GREY",
    "ORANGE",
    "PRINT",
    "PURPLE",
    "RED",
    "STYLES",
    "column",
    "curves",
    "dots",
    "draw_cut",
    "draw_design",
    "draw_links",
    "draw_network",
    "draw_path",
    "load_panel",
    "mark_paper",
    "occupancy",
    "paper_axis",
    "ratio_style",
]
