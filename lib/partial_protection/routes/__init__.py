"""Routes for primaries and backups: `candidate_routes` for all pairs of nodes, and `RouteFinder` for one at a time."""

from ..core.routes import Candidates
from .candidates import MAX_CANDIDATES, MAX_ROUTED_NODES, all_routes, candidate_routes, check_route_options
from .finder import RouteFinder, link_lengths

__all__ = [
    "MAX_CANDIDATES",
    "MAX_ROUTED_NODES",
    "Candidates",
    "RouteFinder",
    "all_routes",
    "candidate_routes",
    "check_route_options",
    "link_lengths",
]
