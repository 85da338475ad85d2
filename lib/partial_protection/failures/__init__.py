"""What connections keep when links fail: chosen cuts, every single failure, and availability.

It reads a table of connections, and uses no model or simulator code.
"""

from .cuts import cut, single_cuts
from .uptime import HOURS_PER_YEAR, availability

__all__ = ["HOURS_PER_YEAR", "availability", "cut", "single_cuts"]
