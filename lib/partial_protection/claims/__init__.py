"""The paper's claims, listed in data/claims.csv, and our verdict on each."""

from .main_results import headline_table, headlines
from .measures import holds_up_to
from .rule import VERDICTS, verdict
from .tables import side_by_side, verdicts

__all__ = ["VERDICTS", "headline_table", "headlines", "holds_up_to", "side_by_side", "verdict", "verdicts"]
