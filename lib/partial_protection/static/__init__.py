"""Static design (section 4 of the paper): the models, solving them, and an independent checker.

The names are listed in __init__.pyi. Each is imported on first use, so checking a table loads no solver.
"""

import lazy_loader

__getattr__, __dir__, _ = lazy_loader.attach_stub(__name__, __file__)
__all__ = ["Design", "check", "design", "maximize_protection", "overloaded_cut", "recount"]
