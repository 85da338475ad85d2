"""The paper's main results, each with the worst verdict of its claims."""

from pathlib import Path

import pandas as pd

from .. import readings
from ..resources import DATA
from ..study import plus_minus
from .measures import READINGS, simulated
from .rule import MARKS
from .tables import verdicts


def headlines(figures: Path) -> pd.DataFrame:
    """A row for each main result: the paper's value, and ours under each reading with its claims' worst verdict."""
    rows = pd.read_csv(DATA / "headlines.csv", dtype=str)
    for reading in READINGS:
        groups = verdicts(figures, reading).set_index("claim").groupby("group")
        runs = simulated(Path(figures), "campaign", "06", reading)
        worst = [max(groups.get_group(group).verdict, key=list(MARKS).index) for group in rows.group]
        rows[reading] = [_in_words(groups.get_group(group), judged, runs) for group, judged in zip(rows.group, worst)]
        rows[f"{reading}_verdict"] = worst
    return rows.assign(test_changed=["yes" if any(groups.get_group(group).remark) else "no" for group in rows.group])


def headline_table(figures: Path) -> str:
    """The headlines in Markdown: ✓ is reproduced, (✓) so under a stated assumption, ? inconclusive, and ✗ not.

    † marks a result with a test that was changed after seeing results.
    """
    lines = ["| Result | Paper | Study's reading (selected) | Library's defaults |", "|---|---|---|---|"]
    for row in headlines(figures).itertuples():
        study, defaults = f"{MARKS[row.study_verdict]} {row.study}", f"{MARKS[row.defaults_verdict]} {row.defaults}"
        changed = " †" if row.test_changed == "yes" else ""
        lines.append(f"| {row.label}{changed} | {row.paper} | {study} | {defaults} |")
    return "\n".join(lines)


def _in_words(claims: pd.DataFrame, judged: str, runs: pd.DataFrame) -> str:
    """What we found for the claims of one headline."""
    found = claims[["ours", "low", "high"]]
    if found.ours.isna().any():
        return "not proved"
    match claims.group.iloc[0]:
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
            return "{:g} ({:g} to {:g})".format(*found.iloc[0].round(1))
        case "fully_protected":
            return plus_minus(*100 * found.iloc[0]) + "%"
    return {"not reproduced": "no", "inconclusive": "cannot tell"}.get(judged, "yes")
