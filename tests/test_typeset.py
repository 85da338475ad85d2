import re

import pandas as pd
import pytest

import partial_protection as pp
from partial_protection import typeset
from partial_protection.resources import NOTEBOOKS

FIGURES = NOTEBOOKS.parent / "figures"


def rows(number):
    """The body of a stored table's LaTeX, cell by cell."""
    body = (FIGURES / f"table_{number}.tex").read_text().split(r"\midrule", 1)[1].split(r"\bottomrule")[0]
    return [line.removesuffix(r" \\").split(" & ") for line in body.splitlines() if "&" in line]


def test_bold_marks_the_backups_that_the_paper_sets_in_bold():
    table = typeset.design_table(pp.paper.printed(3), 0.6, "")
    plain = table.cells[~table.bold["Backup path", "Capacity"]]
    assert list(plain["", "s-d pair"]) == ["4-9", "4-8", "4-5", "8-3"]
    assert table.bold.to_numpy().sum() == 19
    assert not typeset.design_table(pp.paper.printed(2), 1, "").bold.to_numpy().any()


def test_rows_follow_the_other_design_and_strangers_come_last():
    printed = pp.paper.printed(3)
    shuffled = printed.sample(frac=1, random_state=1)
    ordered = typeset.design_table(shuffled, 0.6, "", like=printed[1:]).cells
    asked = [(f"{row.source}-{row.target}", str(row.bandwidth)) for row in printed.itertuples()]
    assert list(zip(ordered["", "s-d pair"], ordered["Primary path", "Capacity"])) == asked[1:] + asked[:1]


def test_a_design_without_rows_is_a_table_of_headings():
    table = typeset.design_table(pp.paper.printed(5)[:0], 0.5, "None.", like=pp.paper.printed(5))
    assert "s-d pair" in table.latex() and "s-d pair" in table._repr_html_()


def test_text_stays_text():
    words = r"<b>$x_1 & 5% \input{a}"
    cells = pd.DataFrame([[words]], columns=pd.MultiIndex.from_tuples([(words, words)]))
    table = typeset.Table(cells, words)
    assert "<b>" not in table._repr_html_() and table._repr_html_().count("&lt;b&gt;") == 4
    assert r"\input" not in table.latex() and table.latex().count(r"\$x\_1 \& 5\%") == 4


def test_bold_of_another_shape_is_refused():
    with pytest.raises(pp.InputError, match="shape"):
        typeset.Table(pd.DataFrame({"a": ["1", "2"]}), "", pd.DataFrame({"a": [True]}))


@pytest.mark.parametrize("number", [2, 3])
def test_the_stored_designs_have_the_papers_rows(number):
    asked = [[f"{row.source}-{row.target}", str(row.bandwidth)] for row in pp.paper.printed(number).itertuples()]
    assert [[row[0], row[3]] for row in rows(number)] == asked


@pytest.mark.parametrize("number", range(1, 7))
def test_a_stored_table_has_words_for_headings_and_needs_only_booktabs(number):
    text = (FIGURES / f"table_{number}.tex").read_text(encoding="ascii")
    assert r"\_" not in text and not re.search(r"\de[+-]\d", text)
    assert ("Tied optima differ" in text) == (number in (2, 3, 5))
