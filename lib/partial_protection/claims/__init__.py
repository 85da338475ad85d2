"""The paper's claims, listed in data/claims.csv, and our verdict on each."""

from .first_declared import as_first_declared
from .main_results import headline_table, headlines
from .measures import holds_up_to
from .rule import VERDICTS, verdict
from .tables import side_by_side, verdicts

__all__ = [
    "VERDICTS",
    "as_first_declared",
    "headline_table",
    "headlines",
    "holds_up_to",
    "side_by_side",
    "verdict",
    "verdicts",
]
