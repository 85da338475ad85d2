"""What needs no solver or compiler loads none."""

import subprocess
import sys

PROGRAM = """
import sys
import partial_protection as pp
from partial_protection import failures, graph, inputs, plots, routes
from partial_protection.files import export, network, saving

def loaded():
    print(*(name for name in ("pyomo", "highspy", "numba") if name in sys.modules))

ten_node, table = pp.paper.ten_node(), pp.paper.printed(3)
assert not pp.check(ten_node, table, 2, 0.6) and not pp.static.overloaded_cut(ten_node, table, 2, 0.6)
pp.single_cuts(ten_node, table, ratio=0.6)
loaded()
pp.design(ten_node, table[:2], 1, 0.6)
loaded()
"""


def test_only_a_design_loads_the_solver_and_a_tiny_one_loads_no_compiler():
    printed = subprocess.run([sys.executable, "-c", PROGRAM], check=True, capture_output=True, text=True).stdout
    assert printed.splitlines() == ["", "pyomo highspy"]
