"""The paper's main results, each with the worst verdict of its claims."""

import pandas as pd

from .. import readings
from .._support.docstrings import sharing
from ..resources import DATA
from ..study import plus_minus
from .results import Folder, simulated
from .rule import FITTED_MARKS, MARKS
from .tables import OPTIONS, readings_beside, verdicts

TITLES = {
    "study": "Study's reading (selected)",
    "defaults": "Library's defaults",
    "explanation": "Explanation (fitted)",
}


@sharing(OPTIONS)
def headlines(figures: Folder = None, *, all_loads: bool = False, explanation: bool = False) -> pd.DataFrame:
    """The paper's twelve main results, each with our value and the worst verdict of its claims.

    Parameters
    ----------
    $figures
    $all_loads
    $explanation

    Returns
    -------
    pandas.DataFrame
        A row for each result, all in text: its ``group`` in data/claims.csv, the ``result`` in words, a short
        ``label``, and the value in the ``paper``. Each reading has our value and its verdict, as in ``study`` and
        ``study_verdict``. ``test_changed`` says whether a test was changed after seeing results. With `explanation`,
        ``explanation_misses`` names the result's claims that it does not fit, or says "none".

    Raises
    ------
    InputError
        If a result is missing. The message names the notebook to run.

    Examples
    --------
    >>> headlines().loc[0, ["paper", "study", "study_verdict"]].tolist()
    ['33, 28', '33, 28, optimal', 'reproduced']
    """
    rows = pd.read_csv(DATA / "headlines.csv", dtype=str)
    for reading in "study", *readings_beside(explanation):
        judged = verdicts(figures, reading, all_loads=all_loads).set_index("claim")
        groups = [judged[judged.group == group] for group in rows.group]
        runs = simulated(figures, "campaign", reading)
        worst = [max(claims.verdict, key=list(_marks(reading)).index) for claims in groups]
        rows[reading] = [_in_words(claims, verdict, runs) for claims, verdict in zip(groups, worst)]
        rows[f"{reading}_verdict"] = worst
        if reading == "explanation":
            misses = (claims.index[claims.verdict == "does not fit"] for claims in groups)
            rows["explanation_misses"] = [" ".join(names) or "none" for names in misses]
    return rows.assign(test_changed=["yes" if any(claims.remark) else "no" for claims in groups])


@sharing(OPTIONS)
def headline_table(figures: Folder = None, *, all_loads: bool = False, explanation: bool = False) -> str:
    """The paper's main results as a table in Markdown.

    Parameters
    ----------
    $figures
    $all_loads
    $explanation

    Returns
    -------
    str
        The rows of `headlines`. ✓ is reproduced, (✓) so under a stated assumption, ≈ fits, ? is inconclusive, and ✗
        fails. † marks a result with a test that was changed after seeing results.

    Raises
    ------
    InputError
        If a result is missing. The message names the notebook to run.

    Examples
    --------
    >>> print(headline_table().splitlines()[2])
    | Experiment I | 33, 28 | ✓ 33, 28, optimal | ✓ 33, 28, optimal |
    """
    shown = ["study", *readings_beside(explanation)]
    lines = [
        f"| Result | Paper | {' | '.join(TITLES[reading] for reading in shown)} |",
        "|---|---|" + "---|" * len(shown),
    ]
    for row in headlines(figures, all_loads=all_loads, explanation=explanation).to_dict("records"):
        ours = [f"{_marks(reading)[row[f'{reading}_verdict']]} {row[reading]}".strip() for reading in shown]
        changed = " †" if row["test_changed"] == "yes" else ""
        lines.append(f"| {row['label']}{changed} | {row['paper']} | {' | '.join(ours)} |")
    return "\n".join(lines)


def _marks(reading: str) -> dict[str, str]:
    return FITTED_MARKS if reading == "explanation" else MARKS


def _in_words(claims: pd.DataFrame, judged: str, runs: pd.DataFrame) -> str:
    """What we found for the claims of one main result."""
    found = claims[["ours", "low", "high"]]
    group = claims.group.iloc[0]
    if judged == "not judged":
        return "–"
    if found.ours.isna().any():
        return "outside the loads" if group == "crossings" else "not proved"
    match group:
        case "experiment_1" | "experiment_2_half":
            return ", ".join(f"{links:g}" for links in found.ours) + ", optimal"
        case "experiment_2_full":
            return "solved" if judged == "not reproduced" else "proved infeasible"
        case "crossings":
            return ", ".join(f"{x:.1f}" for x in found.ours) + f" ± {(found.high - found.ours).max():.1f}"
        case "lost_capacity":
            rows = readings.beside_table_6(runs).groupby(["link_load", "ratio"])
            over_paper = rows.lost.mean() / rows.paper_lost.mean()
            return f"{over_paper.min():.2f} to {over_paper.max():.2f}"
        case "shortfall":
            return plus_minus(*found.loc["shortfall"])
        case "class_levels":
            return plus_minus(*found.loc["oc24_full"])
        case "oc3":
            at_260 = "{:g} ({:g} to {:g})".format(*found.loc["oc3_never"].round(1))
            return at_260 + " at 260" * ("oc3_at_all_loads" in found.index)
        case "fully_protected":
            at_260 = plus_minus(*100 * found.loc["mostly_full_at_260"]) + "%"
            at_346 = found.ours.get("mostly_full_at_all_loads")
            return at_260 if at_346 is None else f"{at_260} at 260, {at_346:.0%} at 346"
    return {"not reproduced": "no", "does not fit": "no", "inconclusive": "cannot tell"}.get(judged, "yes")
