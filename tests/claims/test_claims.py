"""The verdicts, and the measures by which readings are held against the paper."""

import math
import shutil

import pandas as pd
import pytest
from matplotlib.figure import Figure

from partial_protection import InputError, claims, paper, plots, readings, study
from partial_protection.dynamic.intervals import Interval
from partial_protection.resources import DATA, NOTEBOOKS

FIGURES = NOTEBOOKS.parent / "figures"
SIMULATED = ["campaign", "campaign_ten_node", "class_changes", "class_runs", "load_axis"]
EVERYTHING = {"all_loads": True, "explanation": True}


@pytest.fixture(scope="module")
def table():
    return claims.side_by_side(FIGURES, inconclusive=True, **EVERYTHING)


@pytest.fixture(scope="module")
def headlines():
    return claims.headlines(FIGURES, **EVERYTHING)


@pytest.fixture
def figures(tmp_path):
    for file in FIGURES.glob("*.csv"):
        shutil.copy(file, tmp_path)
    return tmp_path


def change(figures, name, column, where, value):
    runs = pd.read_csv(figures / f"{name}.csv")
    runs.loc[runs.eval(where), column] = runs.eval(value) if isinstance(value, str) else value
    runs.to_csv(figures / f"{name}.csv", index=False)


def study_verdicts(figures):
    return claims.verdicts(figures, "study", all_loads=True).set_index("claim").verdict


@pytest.mark.parametrize(
    ("test", "value", "tolerance", "ours", "verdict"),
    [
        ("within", 59, 0, (59, 59, 59), "reproduced"),
        ("within", 59, 0, (58, 58, 58), "not reproduced"),
        ("within", 10, 2, (10, 8, 12), "reproduced"),
        ("within", 10, 2, (20, 13, 27), "not reproduced"),
        # Too much noise, wherever the mean lies.
        ("within", 10, 2, (10, 0, 20), "inconclusive"),
        ("within", 10, 2, (13, 11, 15), "inconclusive"),
        # No more noise than the tolerance allows for.
        ("within", 10, 2, (11.5, 10.5, 12.5), "reproduced"),
        ("within", 10, 2, (12.5, 11.5, 13.5), "not reproduced"),
        # A tolerance that reaches 0 can still fail upward, and a claim of 0 can pass.
        ("within", 7, 7, (7, 7, 7), "inconclusive"),
        ("within", 7, 7, (15, 15, 15), "not reproduced"),
        ("within", 0, 7, (1, 1, 1), "reproduced"),
        ("factor", 8, 8, (4, 4, 4), "reproduced"),
        ("factor", 8, 8, (3, 3, 3), "not reproduced"),
        ("factor", 8, 8, (17, 17, 17), "not reproduced"),
        ("factor", 8, 8, (1, 0, 5), "inconclusive"),
        ("above", 0, 0, (2, 1, 3), "reproduced"),
        ("above", 0, 0, (1, -1, 3), "inconclusive"),
        ("above", 0, 0, (-1, -3, 1), "inconclusive"),
        ("above", 0, 0, (-2, -3, -1), "not reproduced"),
        ("above", 0, 0, (0, 0, 0), "not reproduced"),
        ("below", 3, 0, (0, 0, 2), "reproduced"),
        ("below", 3, 0, (0, 0, 11), "inconclusive"),
        ("below", 3, 0, (3, 3, 3), "not reproduced"),
        ("within", 10, 1, [math.nan] * 3, "inconclusive"),
        ("none", 0, 0, (0, 0, 0), "not checkable"),
    ],
)
def test_the_rule_for_verdicts(test, value, tolerance, ours, verdict):
    assert claims.verdict(test, value, tolerance, False, Interval(*ours)) == verdict
    assumed = "reproduced under a stated assumption" if verdict == "reproduced" else verdict
    assert claims.verdict(test, value, tolerance, True, Interval(*ours)) == assumed


def test_every_listed_test_can_pass_and_can_fail(table):
    for claim in table.query("test != 'none'").itertuples():
        tries = claim.value, 0, 2 * claim.value + 2 * claim.tolerance + 1
        found = {claims.verdict(claim.test, claim.value, claim.tolerance, False, Interval(x, x, x)) for x in tries}
        assert found == {"reproduced", "not reproduced"}, claim.claim


def test_one_undecided_load_does_not_fail_a_trend_but_one_against_it_does(figures, table):
    assert table.set_index("claim").verdict.falls_to_05.startswith("reproduced")
    change(figures, "campaign", "blocking", "mix == '3:3:4' and load == 150 and ratio == 0.5", "blocking + 0.0001")
    assert study_verdicts(figures).falls_to_05 == "not reproduced"


def test_a_trend_that_is_lost_in_noise_or_never_seen_is_inconclusive(figures):
    change(figures, "campaign", "blocking", "mix == '3:3:4' and ratio == 0.5", "blocking * (0.8 + 0.4 * (seed % 2))")
    change(figures, "campaign", "blocking_oc12", "seed > 0", 0)
    found = study_verdicts(figures)
    assert (found.falls_to_05, found.oc12_rises) == ("inconclusive", "inconclusive")


def test_the_worst_row_of_table_6_counts(figures, table):
    assert table.set_index("claim").verdict.primary_capacity_05 == "not reproduced"
    change(figures, "campaign", "primary_capacity", "load == 200", "primary_capacity - 19_000")
    assert study_verdicts(figures).primary_capacity_05.startswith("reproduced")


def test_the_shortfall_allows_for_the_rounding_of_both_capacities(figures):
    for shortfall, holds in (49_000, True), (51_000, False):
        change(figures, "campaign", "backup_capacity", "load == 200", f"primary_capacity - {shortfall}")
        assert study_verdicts(figures).shortfall.startswith("reproduced") == holds


def test_rare_events_need_the_longer_runs_and_older_programs_meet_no_new_verdict(figures):
    for file in figures.glob("class_runs*"):
        file.unlink()
    told, older = (
        claims.side_by_side(figures, **options).set_index("claim") for options in ({"inconclusive": True}, {})
    )
    assert set(told.verdict[["oc3_never", "oc12_full"]]) == {"inconclusive"}
    assert {*older.verdict, *older.defaults_verdict} == set(claims.VERDICTS[:4])
    assert older.verdict["oc12_full"] == "not reproduced"


def test_missing_numbers_name_the_notebook_to_run(tmp_path):
    with pytest.raises(InputError, match="notebook 06"):
        claims.verdicts(tmp_path)


def test_an_unknown_reading_is_refused():
    with pytest.raises(InputError, match="'study'"):
        claims.verdicts(FIGURES, "studdy")


def test_the_stored_verdicts_follow_from_the_stored_results(table, headlines):
    stored = pd.read_csv(FIGURES / "verdicts.csv")
    for column in "claim", "verdict", "defaults_verdict", "explanation_verdict":
        assert table[column].tolist() == stored[column].tolist()
    assert headlines.equals(pd.read_csv(FIGURES / "headlines.csv", dtype=str))


def test_each_reading_is_judged_on_its_own_runs(table):
    crossings = pd.read_csv(FIGURES / "crossings.csv").set_index(["reading", "ratio"])["mean"]
    found = table.set_index("claim").loc["crossing_partial"]
    assert (found.ours, found.defaults_ours) == pytest.approx((crossings["study", 0.75], crossings["defaults", 0.75]))


def test_a_folder_of_the_first_release_is_judged_as_the_defaults(figures):
    for name in SIMULATED:
        old = pd.read_csv(figures / f"{name}_defaults.csv").drop(columns="reading").rename(columns={"axis": "reading"})
        old.to_csv(figures / f"{name}.csv", index=False)
        (figures / f"{name}_defaults.csv").unlink()
    pd.testing.assert_frame_equal(claims.verdicts(figures), claims.verdicts(FIGURES))
    with pytest.raises(InputError, match=r"study's reading.*notebook 06"):
        claims.verdicts(figures, "study")


def test_the_studys_runs_never_pass_for_the_defaults(figures):
    (figures / "class_changes_defaults.csv").unlink()
    with pytest.raises(InputError, match=r"library's defaults.*notebook 10"):
        claims.verdicts(figures)


def test_a_headline_gets_the_worst_verdict_of_its_claims(figures):
    change(figures, "experiment_1", "status", "ratio == 0.6", "'feasible'")
    change(figures, "experiment_2", "status", "ratio == 1", "'unknown'")
    first, second, third = claims.headline_table(figures).splitlines()[2:5]
    assert first.endswith("| 33, 28 | ? not proved | ? not proved |")
    assert second.endswith("| no solution | ? not proved | ? not proved |")
    assert third.endswith("| 59 | ✗ 58, optimal | ✗ 58, optimal |")


def test_a_headline_with_a_changed_test_says_so(table):
    lines = claims.headline_table(FIGURES).splitlines()
    assert lines[0] == "| Result | Paper | Study's reading (selected) | Library's defaults |"
    rows = dict(zip(pd.read_csv(DATA / "headlines.csv").group, lines[2:]))
    assert {group for group, row in rows.items() if "†" in row} == set(table.group[table.remark != ""]) & set(rows)
    assert "†" in rows["last_step"] and "†" not in rows["crossings"]


@pytest.mark.parametrize(
    ("at_260", "further_up", "verdict"),
    [
        (0.995, 0.995, "reproduced under a stated assumption"),
        (0.995, 0.95, "inconclusive"),
        (0.98, 0.95, "not reproduced"),
    ],
)
def test_a_statement_about_all_loads_is_decided_only_if_their_range_does_not_matter(
    figures, at_260, further_up, verdict
):
    shares = f"{at_260} * (load == 150) + {further_up} * (load > 150)"
    change(figures, "campaign", "fully_protected", "ratio == 0.5", shares)
    assert study_verdicts(figures).mostly_full_at_all_loads == verdict


def test_oc3_blocked_further_up_leaves_its_headline_undecided(table, headlines):
    oc3 = table.set_index("claim").loc[["oc3_never", "oc3_at_all_loads"]]
    campaign = pd.read_csv(FIGURES / "campaign.csv").query("mix == '1:3:4' and load >= 150")
    assert oc3.ours.tolist() == pytest.approx([0, campaign.blocked_oc3.sum()], rel=0.01)  # the paper's scale
    assert oc3.verdict.tolist() == ["reproduced under a stated assumption", "inconclusive"]
    assert headlines.set_index("group").study_verdict["oc3"] == "inconclusive"


def test_the_explanation_is_judged_on_notebook_09s_numbers_and_never_counts_as_reproduced(table):
    assert set(table.explanation_verdict) == {"fits", "does not fit", "inconclusive", "not judged"}
    assert set(table.explanation_verdict[table.section == "4.3"]) == {"not judged"}
    numbers = pd.read_csv(FIGURES / "explanation.csv")
    assert list(numbers) == ["quantity", "reading", "mean", "low", "high", "paper"]
    means = numbers[numbers.reading == "explanation"].set_index("quantity")["mean"]
    same = {
        "shortfall": "shortfall at 346, ratio 0.5",
        "crossing_partial": "1% blocking at ratio 0.75",
        "oc24_full": "OC-24 blocking at 260, ratio 1",
        "oc12_partial": "OC-12 blocking at 260, ratio 0.5",
    }
    judged = table.set_index("claim").explanation_ours
    assert judged[list(same)].tolist() == pytest.approx(means[list(same.values())].tolist())


def test_the_first_tests_fail_what_the_later_ones_pass():
    first = claims.as_first_declared(FIGURES).groupby("group").holds.all()
    assert len(first) == 12
    assert set(first.index[first]) == {"experiment_1", "experiment_2_full", "trends", "crossings"}


def test_no_verdict_or_value_depends_on_the_tied_optimum(figures, table):
    change(figures, "experiment_1_checks", "value", "claim == 'partial_extra'", 0)
    change(figures, "experiment_2", "fully_protected", "ratio == 0.5", 0)
    found = claims.verdicts(figures, "study").set_index("claim").query("section == '4.3'")
    stored = table.set_index("claim").loc[found.index]
    pd.testing.assert_frame_equal(found[["ours", "verdict"]], stored[["ours", "verdict"]])


def test_without_a_folder_the_results_of_this_run_are_judged(monkeypatch):
    def read_numbers(name):
        table = pd.read_csv(FIGURES / f"{name}.csv")
        return table.assign(wavelength_links=59) if name == "experiment_2" else table

    monkeypatch.setattr(study, "read_numbers", read_numbers)
    assert study_verdicts(None).second_links == "reproduced under a stated assumption"


def test_every_claim_is_shown_somewhere(table):
    headlines = pd.read_csv(FIGURES / "headlines.csv").group
    assert set(table.group) == {*headlines, "detail", "input check"}
    withdrawn = pd.read_csv(DATA / "claims.csv").query("group == 'withdrawn'")
    assert withdrawn.remark.notna().all()


def test_a_statement_holds_only_up_to_its_first_failure():
    runs = pd.DataFrame({"link_load": [1, 2, 3], "blocked_oc3": [0, 1, 0], "fully_protected": [0.98, 0.999, 0.999]})
    found = claims.holds_up_to(pd.concat(runs.assign(mix="1:3:4", ratio=0.5, seed=seed) for seed in (1, 2)))
    assert found["no OC-3 blocked"] == 1
    assert math.isnan(found["over 99% fully protected"])


def test_the_round_loads_are_the_printed_ones():
    link_loads = readings.on_the_axis(pd.DataFrame({"load": paper.ROUND_LOADS})).link_load
    assert {260, *paper.printed(6).link_load} <= set(link_loads.round())


def test_short_runs_are_scaled_to_table_6():
    run = {"mix": "3:3:4", "ratio": 0.5, "requests": 1000, "primary_capacity": 13_660, "backup_capacity": 13_620}
    runs = pd.DataFrame({**run, "link_load": [259.5, 346.0], "bandwidth_blocking": 0.03})
    [row] = readings.beside_table_6(runs).itertuples()
    assert (row.primary, row.shortfall) == (row.paper_primary, row.paper_shortfall)
    assert row.paper_lost == readings.printed_loss()[0.5, 346]


def test_the_papers_stars_are_open_and_behind_our_points():
    ax = Figure().subplots()
    plots.curves(ax, pd.DataFrame({"x": [1], "ratio": 1, "mean": 2, "low": 1, "high": 3}), "x", "ratio")
    ours = ax.lines[0]
    plots.mark_paper(ax, pd.DataFrame({"link_load": [1], "ratio": 1, "value": 2}))
    star = ax.lines[-1]
    assert (star.get_fillstyle(), star.get_color()) == ("none", ours.get_color())
    assert star.get_zorder() < ours.get_zorder()
