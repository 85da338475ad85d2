"""The checks of the exercises that close notebook 18."""

import re
from typing import Any

import pandas as pd

from partial_protection import core

from ..answers import Answer
from ..cases import case, expect, written
from .comparing import agree_on_ten_nodes, decide_by_hand
from .situations import erlang_b, poisson, trace_of


def _meaning(prediction: object) -> str:
    """Which of "more", "less" and "the same" a few words say, or "" if that is not clear."""
    text = re.sub(
        r"\b(no (change|difference)|neither( more nor less)?|more or less)\b", "same", str(prediction).lower()
    )
    wordings = {
        "more": r"\b(more|higher|greater|worse|increases?|rises?)\b",
        "less": r"\b(less|lower|fewer|better|decreases?|falls?)\b",
        "the same": r"\b(same|equal(ly)?|unchanged|identical|similar|alike|as (much|many|often))\b",
    }
    found = [meaning for meaning, words in wordings.items() if re.search(words, text)]
    return found[0] if len(found) == 1 and not re.search(r"\b(not|no|never)\b|n't", text) else ""


def steady(answer: Answer, notebook: Any) -> str:
    rows = [(0.5, 7, "A", "B", 24), (2, 0.3, "B", "C", 3)]
    with case(f"For the trace {trace_of(notebook, rows)}:"):
        expect(answer(trace_of(notebook, rows)), trace_of(notebook, [(now, 1, *rest) for now, _, *rest in rows]))
    prediction = getattr(notebook, "prediction", None)
    assert _meaning(prediction), f'Expected prediction to say "more", "less" or "the same", but got {prediction!r}.'
    accepted = list(notebook.one_link(answer(trace_of(notebook, poisson(4, 40_000))), 4))
    blocked, exact = accepted.count(False) / len(accepted), erlang_b(4, 4)
    measured = f"With steady durations 4 lines block {blocked:.3f} of 4 Erlangs. Erlang B gives {exact:.3f}."
    seen = "the same" if abs(blocked / exact - 1) < 0.05 else "more" if blocked > exact else "less"
    assert _meaning(prediction) == seen, (
        f"steady is right, but the test does not bear out {prediction!r}. Run one_link on a trace and on its steady "
        "twin, and look at what Erlang's formula asks about the durations."
    )
    return f"is right, and so is your prediction.\n  {measured}"


def first_fit(answer: Answer, notebook: Any) -> str:
    cases = [
        {"AB": [30, 48]},  # the lowest is not the emptiest
        {"AB": [24, 48]},  # an exact fit
        {"AB": [23, 48]},  # room for the guarantee only
        {"AB": [9, 9], "CB": [23, 48]},  # the second hop decides
        {"AC": [30, 48]},  # the backup has a choice too
        {"AB": [9, 9], "AC": [9, 9]},  # blocked
    ]
    decide_by_hand(answer, notebook, cases, core.Rules(wavelengths=2, wavelength_rule="first-fit"))
    count = agree_on_ten_nodes(notebook.event_loop, answer, notebook, "first-fit")
    return f"decides {count:,} requests as the core's first fit does."


def fullest(answer: Answer, notebook: Any) -> str:
    # A connection is (arrival, duration, bandwidth, primary, its wavelength, backup, its wavelength, its bandwidth).
    first = 0, 2, 10, "AB", 1, "ACB", 1, 6
    blocked = 1, 2, 40, "", 0, "", 0, 0
    cases = [
        ([first], 10, "One primary."),
        ([first, (1, 2, 7, "AB", 1, "ADB", 1, 7)], 10 + 7, "The two primaries share A→B."),
        ([first, (1, 2, 7, "AB", 2, "ACB", 2, 7)], 10, "Count each wavelength apart."),
        ([first, (1, 2, 7, "BA", 1, "BCA", 1, 7)], 10, "Count each direction apart."),
        ([first, (2, 2, 7, "AB", 1, "ACB", 1, 7)], 10, "The first has left at the moment when the second arrives."),
        ([first, (1, 2, 7, "DAB", 1, "DEB", 1, 7)], 10 + 7, "They meet on a primary's second hop."),
        ([first, (1, 2, 7, "DB", 1, "DAB", 1, 7)], 10 + 7, "A backup counts too, on each of its hops."),
        ([first, (1, 2, 9, "CB", 1, "CDB", 1, 9)], 6 + 9, "A partial backup counts, at its backup_bandwidth."),
        ([first, blocked], 10, "A blocked request holds nothing."),
        (
            [first, (1, 9, 7, "AB", 1, "ADB", 1, 7), (5, 1, 3, "AB", 1, "AEB", 1, 3)],
            10 + 7,
            "The most is reached before the end.",
        ),
    ]
    for connections, most, why in cases:
        table = pd.DataFrame([_row(*connection) for connection in connections])
        with case("For these connections:\n" + "\n".join(_told(*connection) for connection in connections)):
            expect(answer(table), most, why)
    return f"is right in {len(cases)} small cases."


def _row(arrival: int, duration: int, d: int, primary: str, w: int, backup: str, v: int, c: int) -> dict[str, Any]:
    ends = primary or "AB"
    request = {"arrival": arrival, "duration": duration, "source": ends[0], "target": ends[-1], "bandwidth": d}
    decision = core.Decision(tuple(primary), w, tuple(backup), v, c)
    return {**request, **decision._asdict(), "outcome": "accepted" if primary else "primary_blocked"}


def _told(arrival: int, duration: int, d: int, primary: str, w: int, backup: str, v: int, c: int) -> str:
    held = f"{d} on {written(primary)} (wavelength {w}), and a backup of {c} on {written(backup)} (wavelength {v})"
    return f"  from time {arrival} to {arrival + duration}: {held if primary else f'{d} blocked'}"
