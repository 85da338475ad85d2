"""Partial protection in groomed optical WDM mesh networks: static design and dynamic simulation.

The stable interface is listed in __init__.pyi. Each name is imported on first use, so the command starts at once.
"""

import lazy_loader

__version__ = "1.3.0"

__getattr__, __dir__, _names = lazy_loader.attach_stub(__name__, __file__)
# Reachable, but not exported.
_MODULES = (
    "core",
    "dynamic",
    "errors",
    "failures",
    "inputs",
    "plots",
    "resources",
    "routes",
    "static",
    "study",
    "theory",
)
__all__ = [name for name in _names if name not in _MODULES]
