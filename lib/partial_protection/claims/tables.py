"""A verdict for each claim in data/claims.csv, from the notebooks' results."""

import pandas as pd

from .. import inputs
from .._support.docstrings import sharing
from ..resources import DATA
from .measures import cases_of, measured
from .results import READINGS, Folder
from .rule import FITTED, MARKS, verdict

FOUND = ["ours", "low", "high", "verdict"]

OPTIONS = {
    "figures": """path
    A folder that the notebooks wrote, of this release or an earlier one. Without it, `study.read_numbers` finds this
    run's results, wherever they went.""",
    "all_loads": """bool
    Whether to judge "no OC-3 is blocked" and "over 99% are fully protected" at all loads too, as the paper states them
    and notebook 10 does. Otherwise they are judged only at 260 on its axis, which older programs expect.""",
    "explanation": """bool
    Whether to add columns for notebook 09's explanation. It is fitted, so its verdicts are "fits", "does not fit",
    "inconclusive", or "not judged" where it has nothing to say.""",
}


@sharing(OPTIONS)
def verdicts(figures: Folder = None, reading: str = "defaults", *, all_loads: bool = False) -> pd.DataFrame:
    """Judge the paper's claims under one reading of Algorithm 1. Of a claim's several cases, the worst counts.

    Parameters
    ----------
    $figures
    reading : {"defaults", "study", "explanation"}, default "defaults"
        The library's defaults, the study's reading, or notebook 09's fitted explanation, whose verdicts are "fits",
        "does not fit", "inconclusive" and "not judged".
    $all_loads

    Returns
    -------
    pandas.DataFrame
        The rows and columns of data/claims.csv, with our value ``ours`` in the claim's unit, its 95% interval from
        ``low`` to ``high``, and the ``verdict``.

    Raises
    ------
    InputError
        If a result is missing. The message names the notebook to run.

    Examples
    --------
    >>> verdicts(reading="study").set_index("claim").verdict["second_links"]
    'not reproduced'
    """
    values = measured(figures, inputs.one_of("reading", reading, tuple(READINGS)))
    claims = pd.read_csv(DATA / "claims.csv", dtype={"section": str}).fillna({"assumption": "", "remark": ""})
    if not inputs.flag("all_loads", all_loads):
        claims = claims[~claims.claim.str.endswith("_at_all_loads")].reset_index(drop=True)
    fitted = reading == "explanation"
    rows: list[tuple] = []
    for claim in claims.itertuples():
        if claim.test == "none" or (fitted and claim.claim not in values):
            rows.append((None, None, None, "not judged" if fitted else "not checkable"))
            continue
        cases = cases_of(values[claim.claim])
        # Among equal verdicts, show the case that is nearest to failing, or fails by most.
        cases = sorted(cases, key=lambda case: case.low if claim.test == "above" else -abs(case.mean - claim.value))
        rule = claim.test, claim.value, claim.tolerance, bool(claim.assumption)
        judged = [(*case, verdict(*rule, case)) for case in cases]
        rows.append(max(judged, key=lambda row: list(MARKS).index(row[-1])))
    found = pd.DataFrame(rows, columns=FOUND)
    return claims.join(found.replace({"verdict": FITTED}) if fitted else found)


@sharing(OPTIONS)
def side_by_side(
    figures: Folder = None, inconclusive: bool = False, *, all_loads: bool = False, explanation: bool = False
) -> pd.DataFrame:
    """The verdicts under the study's reading, with those of the library's defaults beside them.

    Parameters
    ----------
    $figures
    inconclusive : bool, default False
        Whether to tell that verdict from "not reproduced". Older programs have no mark for it.
    $all_loads
    $explanation

    Returns
    -------
    pandas.DataFrame
        What `verdicts` gives for the study's reading, less the withdrawn tests. The other readings' ``ours``, ``low``,
        ``high`` and ``verdict`` follow, in columns such as ``defaults_low`` and ``explanation_verdict``.

    Raises
    ------
    InputError
        If a result is missing. The message names the notebook to run.

    Examples
    --------
    >>> table = side_by_side(inconclusive=True, explanation=True).set_index("claim")
    >>> table.loc["shortfall", ["verdict", "defaults_verdict", "explanation_verdict"]].tolist()
    ['not reproduced', 'not reproduced', 'fits']
    """
    table = verdicts(figures, "study", all_loads=all_loads)
    for reading in readings_beside(explanation):
        table = table.join(verdicts(figures, reading, all_loads=all_loads)[FOUND].add_prefix(f"{reading}_"))
    if not inconclusive:
        table = table.replace(
            {column: {"inconclusive": "not reproduced"} for column in ("verdict", "defaults_verdict")}
        )
    return table.query("group != 'withdrawn'").reset_index(drop=True)


def readings_beside(explanation: bool) -> list[str]:
    """The readings that stand beside the study's."""
    return ["defaults", "explanation"] if inputs.flag("explanation", explanation) else ["defaults"]
