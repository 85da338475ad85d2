"""The two pages that a reader meets first, the README and the overview, against the stored results."""

import re

import nbformat
import pandas as pd
import pytest

from partial_protection import study
from partial_protection.resources import NOTEBOOKS

ROOT = NOTEBOOKS.parent
README = (ROOT / "README.md").read_text(encoding="utf-8")
OVERVIEW = "\n".join(cell.source for cell in nbformat.read(NOTEBOOKS / "00_overview.ipynb", 4).cells)
both_pages = pytest.mark.parametrize("page", [" ".join(README.split()), OVERVIEW], ids=["README", "overview"])

ARTICLE = " ".join(
    line.partition("//")[0]
    for file in (ROOT / "docs/article").glob("*.typ")
    for line in file.read_text(encoding="utf-8").splitlines()
    if not line.startswith(("#let", "#says"))
)

MARKS = {"reproduced": "✓", "reproduced under a stated assumption": "(✓)", "not reproduced": "✗", "inconclusive": "?"}
MARKS |= {"fits": "≈", "does not fit": "✗"}
# The README's table begins with main results, and goes on with single claims, each in a unit of its own.
HEADLINES = {
    "Equipment needed with full backups": "experiment_1",
    "Equipment needed for heavier traffic": "experiment_2_half",
    "A smaller promise turns fewer": "trends",
    "Traffic at which 1%": "crossings",
}
CLAIMS = {
    "Bandwidth left without a backup": ("shortfall", 1),
    "Largest requests turned away": ("oc24_partial", 1e3),
    "Middle-sized requests turned away": ("oc12_partial", 1e6),
    "Connections with a full backup": ("mostly_full_at_260", 100),
}


def stored(name, **options):
    return pd.read_csv(ROOT / "figures" / f"{name}.csv", **options)


def span(numbers):
    return f"{numbers.min():.0f} to {numbers.max():.0f}"


def cells(label):
    [line] = re.findall(rf"^\| {label}.*", README, re.MULTILINE)
    return [cell.strip() for cell in line.split("|")[2:-1]]


def number(text):
    return float(re.search(r"\d[\d,.]*", text)[0].replace(",", ""))


def survey():
    return pd.concat([stored("gain_survey"), stored("gain_test")]).groupby("reading")


def test_the_readme_opens_in_plain_words():
    opening = README[: README.index("```")]
    assert not re.search(r"OC-\d|wavelength|READING|Erlang|ratio\b|blocking", opening)
    assert len(opening.split()) < 160  # about 30 seconds


def test_every_row_of_the_readmes_table_is_tested():
    table = re.search(r"^\| Result .*?\n\n", README, re.DOTALL | re.MULTILINE)[0].strip().splitlines()[2:]
    assert len(table) == len(HEADLINES) + len(CLAIMS) + 1


@pytest.mark.parametrize(("label", "group"), HEADLINES.items())
def test_a_main_result_in_the_readme(label, group):
    row = stored("headlines", index_col="group", dtype=str).loc[group]
    explained = "" if row.explanation_verdict == "not judged" else f"{MARKS[row.explanation_verdict]} {row.explanation}"
    assert cells(label) == [row.paper, f"{MARKS[row.study_verdict]} {row.study}", explained]


@pytest.mark.parametrize("label", CLAIMS)
def test_a_claim_in_the_readme(label):
    claim, scale = CLAIMS[label]
    row = stored("verdicts", index_col="claim").loc[claim]
    paper, *ours = cells(label)
    assert number(paper) == pytest.approx(scale * row.value)
    for cell, reading in zip(ours, ("", "explanation_"), strict=True):
        interval = [scale * row[reading + column] for column in ("ours", "low", "high")]
        assert cell == f"{MARKS[row[reading + 'verdict']]} {study.plus_minus(*interval).replace('e+00', '')}"


def test_the_lost_capacity_in_the_readme():
    rows = stored("explanation", index_col=["quantity", "reading"]).loc["capacity lost at 346, ratio 0.5"]
    tolerance = stored("verdicts", index_col="claim").tolerance["primary_capacity_05"]
    paper, *ours = cells("Bandwidth turned away")
    for cell, (_, row) in zip(ours, rows.loc[["study", "explanation"]].iterrows(), strict=True):
        assert number(paper) == row.paper and abs(row["mean"] - row.paper) > tolerance
        assert cell == f"✗ {study.plus_minus(row['mean'], row.low, row.high)}"


@both_pages
def test_what_held_is_what_the_verdicts_say(page):
    counts = stored("verdict_counts", index_col=["reading", "tests"]).loc["study"]
    now, first = counts.reproduced["as they stand"], counts.reproduced["as first declared"]
    assert f"{counts['of'].max()} main results, {now} hold under the study's reading, or {first} by our tests" in page
    held = stored("headlines", index_col="group").study_verdict.str.startswith("reproduced")
    assert "Both held on its two networks" in page and held[["experiment_1", "trends", "last_step"]].all()


@both_pages
def test_the_explanation_is_told_with_its_limits(page):
    factor = stored("load_factors", index_col="reading").load_factor["explanation"]
    assert re.search(rf"fitted\W+{factor}", page)

    numbers = stored("explanation")
    shortfall = numbers.quantity.str.startswith("shortfall")
    near = (numbers["mean"] - numbers.paper).abs() <= (0.1 * numbers.paper).mask(shortfall, 10_000)
    assert "most of them come out" in page and near[numbers.reading == "explanation"].mean() > 0.75
    assert "another rule fits as well" in page and near[numbers.reading == "rival"].mean() > 0.75
    assert near[shortfall & (numbers.reading == "explanation")].sum() == 8
    missed = numbers[~near & (numbers.reading == "explanation") & (numbers.paper > 0)]
    assert "one class of requests misses" in page and set(missed.quantity.str[:5]) == {"OC-12"}


@both_pages
def test_what_the_study_adds_is_what_it_measured(page):
    widest = survey().get_group("the widest search")
    assert f"On {len(widest)} networks, promising half avoids from none to nearly all" in page
    assert widest.gain_low.min() < 0 < widest.gain_high.min() and widest.gain_low.max() > 90

    best = stored("planner_advice").best
    assert "a textbook routing rule does better" in page and best.str.startswith("textbook").mean() > 0.5


def test_the_readmes_losses():
    losses = survey().gain_high.agg(lambda high: (high < 0).sum())
    ours = losses["the study's reading"]
    assert f"{ours} of the 48 networks refuse more" in README
    assert "none clearly does" in README and losses["the widest search"] == 0


def test_no_bound_is_stated_that_is_not_computed_from_all_the_results():
    """Such words are easily true of one table and false of the study. Each use must be listed here, with its check."""
    computed = "at most #num(ceiled(most(paying)))"  # over both sets of the planner's networks
    about_the_text = "the paper never says shortest"
    for page in README, OVERVIEW, ARTICLE:
        rest = " ".join(page.split()).replace(computed, "").replace(about_the_text, "")
        assert re.findall(r".{30}\b(?:up to|never|at most|at best|no more than|ceiling)\b.{30}", rest, re.I) == []
    assert computed in " ".join(ARTICLE.split())


def test_the_readmes_range_for_the_missing_routes():
    assert f"give {span(stored('experiment_2_tie_breaks').wavelength_links)}." in README


def test_the_numbers_that_the_overview_takes_from_other_notebooks():
    full, partial = stored("experiment_1_routes").shortest
    extra = stored("what_it_saves_gain", index_col="design")["mean"]
    medians, advice = survey().gain.median(), stored("planner_advice")
    ours = medians["the study's reading"]
    for phrase in [
        f"saves {full - partial} wavelength-links",
        f"median is {medians['the widest search']:.0f}% under the widest search, and {ours:.0f}% under",
        f"carries {span(extra[['Algorithm 1', 'widest search']])}% more load",
        f"guarantee carry {span(extra[['minimum backups', 'widest, minimum backups']])}% more",
        f"On {len(advice)} networks that played no part",
        f"a median of {advice.over_widest.median():.0f}% more load",
    ]:
        assert phrase in OVERVIEW


def test_the_readmes_example_runs():
    (example,) = re.findall(r"```python\n(.*?)```", README, re.DOTALL)
    exec(example, {})


def test_the_overview_lists_every_notebook():
    _, *others = sorted(NOTEBOOKS.glob("*.ipynb"))
    assert [path.name for path in others if f"({path.name})" not in OVERVIEW] == []
