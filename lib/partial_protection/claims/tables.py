"""A verdict for each claim in data/claims.csv, from the notebooks' results."""

from pathlib import Path

import pandas as pd

from .. import inputs
from ..dynamic.intervals import Interval
from ..resources import DATA
from .measures import READINGS, measured
from .rule import MARKS, verdict

FOUND = ["ours", "low", "high", "verdict"]


def verdicts(figures: Path, reading: str = "defaults") -> pd.DataFrame:
    """Every row of data/claims.csv, with our value, its interval and the verdict. Of several cases, the worst counts.

    :param reading: "study" for the study's reading of Algorithm 1, or "defaults" for the library's.
    """
    values = measured(Path(figures), inputs.one_of("reading", reading, READINGS))
    claims = pd.read_csv(DATA / "claims.csv", dtype={"section": str}).fillna({"assumption": "", "remark": ""})
    rows: list[tuple] = []
    for claim in claims.itertuples():
        if claim.test == "none":
            rows.append((None, None, None, "not checkable"))
            continue
        found = values[claim.claim]
        cases = found if isinstance(found, list) else [Interval(found, found, found)]
        # Among equal verdicts, show the case that is nearest to failing, or fails by most.
        cases = sorted(cases, key=lambda case: case.low if claim.test == "above" else -abs(case.mean - claim.value))
        rule = claim.test, claim.value, claim.tolerance, bool(claim.assumption)
        judged = [(*case, verdict(*rule, case)) for case in cases]
        rows.append(max(judged, key=lambda row: list(MARKS).index(row[-1])))
    return claims.join(pd.DataFrame(rows, columns=FOUND))


def side_by_side(figures: Path, inconclusive: bool = False) -> pd.DataFrame:
    """The verdicts under the study's reading, with the library's defaults beside them in columns such as defaults_low.

    Withdrawn tests are left out.

    :param inconclusive: Whether to tell that verdict from "not reproduced". Older programs have no mark for it.
    """
    defaults = verdicts(figures, "defaults")[FOUND].add_prefix("defaults_")
    table = verdicts(figures, "study").join(defaults).query("group != 'withdrawn'").reset_index(drop=True)
    return table if inconclusive else table.replace("inconclusive", "not reproduced")
