"""The checks of the steps of notebook 18. A path "ABC" is A-B-C."""

import math
from collections.abc import Iterable
from itertools import pairwise
from typing import Any

import networkx as nx
import numpy as np

from partial_protection import core

from ..answers import Answer
from ..cases import case, expect, plain, written
from .comparing import agree, agree_on_ten_nodes, by_the_core, decide_by_hand, served
from .situations import FAN, TRIANGLE, asked, described, erlang_b, poisson, spare_of

DEVIATION = 0.007  # of the blocking in the event loop's test against Erlang B, over 100 seeds
SIGMAS = 5  # a right generator strays this many standard errors less than once in a million


def _near(what: str, values: Iterable, mean: float, deviation: float, hint: str) -> None:
    sample = np.fromiter(values, float)
    assert abs(sample.mean() - mean) <= SIGMAS * deviation / math.sqrt(len(sample)), (
        f"Expected {what} to be about {mean:.3g}, but got {sample.mean():.3g}. {hint}"
    )


def _share(what: str, happened: Iterable, share: float, hint: str) -> None:
    _near(f"the share of {what}", happened, share, math.sqrt(share * (1 - share)), hint)


def random_trace(answer: Answer, notebook: Any) -> str:
    with case("For 3 requests of 12 OC-1 from A to B, at 2 Erlangs:"):
        first, again, other = (answer(2, 3, seed, [("A", "B")], {12: 1}) for seed in (1, 1, 2))
        assert first is not None, "Expected 3 arrivals, but got None. Yield them, or return a list."
        expect(len(first), 3, "That is the number of arrivals.")
        expect([request for _, _, request in first], [notebook.Request("A", "B", 12, notebook.guarantee(12))] * 3)
        assert isinstance(first[0][2], notebook.Request), f"Expected a Request, not the plain {first[0][2]}."
        assert plain(first) == plain(again), "Expected the same trace from the same seed, but got another."
        assert plain(first) != plain(other), "Expected another trace from another seed, but got the same."
    count, pairs, mix = 4000, [("A", "B"), ("B", "C"), ("C", "A")], {3: 1, 24: 4}
    for load in 4, 0.5:
        with case(f"For {count:,} requests at {load} Erlangs, among 3 pairs, with the mix {mix}:"):
            times, durations, requests = zip(*answer(load, count, 1, pairs, mix))
            expect(len(times), count, "That is the number of arrivals.")
            for earlier, later in pairwise(times):
                assert earlier <= later, (
                    f"Expected times in order, but got {earlier:.3f}, then {later:.3f}. Add up the gaps."
                )
            gaps, durations = np.diff(times), np.array(durations)
            for what, values, mean in ("gap", gaps, 1 / load), ("duration", durations, 1):
                _near(f"the mean {what}", values, mean, mean, "expovariate takes a rate: 1 / the mean.")
                _share(f"{what}s above their mean", values > mean, 1 / math.e, "They should be exponential.")
            both = (gaps > 1 / load) & (durations[1:] > 1)
            _share("long gaps with long durations", both, math.e**-2, "Draw each on its own.")
            for pair in pairs:
                _share(
                    f"requests for {pair}", (one[:2] == pair for one in requests), 1 / 3, "Pairs are equally likely."
                )
            _share("OC-24", (one[2] == 24 for one in requests), 4 / 5, "The mix gives each bandwidth its weight.")
    return "repeats with its seed, and has the right gaps, durations, pairs and bandwidths."


def one_link(answer: Answer, notebook: Any) -> str:
    cases = [  # lines, (time, duration) of each request, which are accepted, and why
        (1, [(0, 2), (1, 2)], [True, False], "The only line is busy until time 2."),
        (
            1,
            [(5, 2), (6, 2), (7.5, 1)],
            [True, False, True],
            "The first leaves at 5 + 2. A blocked request holds no line.",
        ),
        (1, [(0, 2), (2, 1)], [True, True], "At equal times the departure goes first."),
        (
            2,
            [(0, 7), (1, 3), (2, 4), (5, 4), (6, 2), (8, 2)],
            [True, True, False, True, False, True],
            "The second leaves before the first.",
        ),
        (3, [(0, 3), (1, 2), (2, 1), (4, 5), (5, 5), (6, 5), (7, 5)], [True] * 6 + [False], "Three leave at time 3."),
    ]
    for lines, times, accepted, why in cases:
        with case(f"With lines={lines}, and requests whose (time, duration) are {times}:"):
            trace = [notebook.Arrival(*two, notebook.Request("A", "B", 48, 48)) for two in times]
            got = answer(trace, lines)
            expect(got.tolist() if hasattr(got, "tolist") else got, accepted, why)
    return f"is right in {len(cases)} small cases."


def free(answer: Answer, notebook: Any) -> str:
    changed = {"AB": [8, 48, 20], "BC": [48, 18, 20], "CD": [48, 48, 5]}
    cases = [
        ("AB", [8, 48, 20], ""),
        ("ABC", [8, 18, 20], "On each wavelength, the fullest fibre decides."),
        ("ABCD", [8, 18, 5], "Every fibre of the path counts."),
        ("CBA", [48, 48, 48], "Each direction is a fibre of its own."),
    ]
    for path, room, why in cases:
        spare = spare_of(nx.path_graph("ABCD"), 3, **changed)
        with case(f"{described(changed)} For the path {written(path)}:"):
            expect(asked(answer, spare, spare, tuple(path)), dict(enumerate(room, start=1)), why)
    return f"is right for {len(cases)} paths."


def emptiest(answer: Answer, notebook: Any) -> str:
    cases = [
        ({"AB": [8, 30, 20]}, "AB", (2, 30), "That is the wavelength with most room, and then that room."),
        ({"AB": [8, 30, 20], "BC": [48, 10, 40]}, "ABC", (3, 20), "Every fibre of the path counts."),
        ({"AB": [8, 30, 30]}, "AB", (2, 30), "Of equals, the lower wavelength wins."),
        ({"AB": [0, 0, 0]}, "AB", (1, 0), "A full path still has a first wavelength."),
    ]
    for changed, path, expected, why in cases:
        spare = spare_of(TRIANGLE, 3, **changed)
        with case(f"{described(changed)} For the path {written(path)}:"):
            expect(asked(answer, spare, spare, tuple(path)), expected, why)
    return f"is right in {len(cases)} small cases."


def book(answer: Answer, notebook: Any) -> str:
    first = notebook.Request("A", "B", 24, 12), notebook.Decision(tuple("AB"), 1, tuple("ACB"), 2, 15)
    second = notebook.Request("A", "C", 3, 2), notebook.Decision(tuple("ABC"), 1, tuple("AC"), 2, 3)
    story = [
        (first, +1, {"AB": [24, 48], "AC": [48, 33], "CB": [48, 33]}),
        (second, +1, {"AB": [21, 48], "BC": [45, 48], "AC": [48, 30], "CB": [48, 33]}),
        (first, -1, {"AB": [45, 48], "BC": [45, 48], "AC": [48, 45]}),
        (second, -1, {}),
    ]
    spare, before = spare_of(TRIANGLE, 2), {}
    for (request, decision), sign, after in story:
        with case(f"{described(before)} With the sign {sign:+}, for\n  {request}\n  {decision}"):
            answer(spare, request, decision, sign)
            for (u, v), room in spare_of(TRIANGLE, 2, **after).items():
                expect(spare[u, v], room, f"That is what is free on {u}→{v} afterwards.")
        before = after
    return "takes what two connections need, and gives it all back."


def candidates(answer: Answer, notebook: Any) -> str:
    square = "ABD ACD ABCD ACBD"  # with the diagonal B-C
    cases = [  # the paths, k, pool, each primary with its backups, and why
        ("AB ACB", 3, 3, {"AB": "ACB", "ACB": "AB"}, "A backup may be shorter than its primary."),
        ("AB ACB ADB AEB", 1, 2, {"AB": "ACB ADB"}, "Keep k primaries, and pool backups for each."),
        ("AB ACB ADB AEB", 2, 3, {"AB": "ACB ADB AEB", "ACB": "AB ADB AEB"}, "Backups come from all the paths."),
        (
            square,
            3,
            3,
            {"ABD": "ACD", "ACD": "ABD", "ABCD": ""},
            "B→C and C→B are one link. Keep a primary that has no backup.",
        ),
        ("ABC ADBEC", 1, 3, {"ABC": "ADBEC"}, "A backup may touch its primary's nodes."),
    ]
    for paths, k, pool, wanted, why in cases:
        with case(f"With k={k} and pool={pool}, for the paths {', '.join(map(written, paths.split()))}:"):
            got = answer(list(map(tuple, paths.split())), k, pool)
            assert got is not None, "Expected a list of (primary, backups), but got None."
            shown = [(written(primary), list(map(written, backups))) for primary, backups in got]
            expect(shown, [(written(one), list(map(written, others.split()))) for one, others in wanted.items()], why)
    return f"is right in {len(cases)} small cases."


def offers(answer: Answer, notebook: Any) -> str:
    changed = {"AC": [5, 11], "AD": [12, 3], "EB": [20, 30]}
    backups = [("A", middle, "B") for middle in "CDEF"]
    C, D, E, F = [(path, *offer) for path, offer in zip(backups, [(2, 11), (1, 12), (2, 30), (1, 48)])]
    cases = [
        (3, 4, [C, D, E, F], "An offer is (path, its emptiest wavelength, the room there)."),
        (3, 2, [C, D], "Stop at b offers, in the order given."),
        (12, 2, [D, E], "An exact fit is enough, and a route without room does not count towards b."),
        (40, 3, [F], "There may be fewer than b."),
        (49, 3, [], "There may be none."),
    ]
    for least, b, expected, why in cases:
        spare = spare_of(FAN, 2, **changed)
        with case(f"{described(changed)}\nWith minimum_backup={least} and b={b}, for the backups by C, D, E and F:"):
            expect(asked(answer, spare, spare, list(backups), least, b), expected, why)
    return f"is right in {len(cases)} small cases."


def algorithm_1(answer: Answer, notebook: Any) -> str:
    no_backup = {"AC": [9, 9], "AD": [9, 9], "AE": [9, 9], "AF": [9, 9]}
    cases = [
        {},  # equal offers, each larger than the request
        {"AB": [24, 30]},  # two wavelengths with room
        {"AB": [24, 5]},  # an exact fit
        {"AB": [23, 5]},  # the second primary
        {"AC": [30, 9], "AD": [9, 40]},  # the best offer depends on b
        {**no_backup, "AE": [9, 15]},  # a partial backup
        {"AB": [9, 9], "AC": [9, 9]},  # no primary
        no_backup,  # and the last primary tried has no room
    ]
    for b in 2, 3:
        decide_by_hand(answer, notebook, cases, core.Rules(wavelengths=2, b=b, wavelength_rule="most-free"))
    # In the fan, a second primary would have been a backup for the first. Going back to STEP 2 needs other routes.
    routes = [(tuple("AB"), [tuple("ADB")]), (tuple("ACB"), [tuple("AEB")])]
    with case(f"{described({'AD': [9, 9]})} For 24 OC-1 with a guarantee of 12, and the candidates {routes}:"):
        got = answer(notebook.Request("A", "B", 24, 12), routes, spare_of(FAN, 2, AD=[9, 9]), 3)
        expect(got, notebook.Decision(tuple("ACB"), 1, tuple("AEB"), 1, 24), "With no offer, try the next primary.")
    return f"is right in {2 * len(cases) + 1} small cases."


def event_loop(answer: Answer, notebook: Any) -> str:
    cases = [  # (time, duration, bandwidth) of requests from A to B, and why
        ([(5, 2, 48), (6, 9, 48)], "The first holds both routes until 5 + 2."),
        (
            [(0, 2, 48), (1, 9, 48), (3, 1, 48)],
            "A departure gives everything back, and a blocked request holds nothing.",
        ),
        ([(0, 1, 48), (2, 9, 3), (3, 9, 24)], "A departure gives back what its own request took."),
        ([(0, 2, 48), (2, 1, 48)], "At equal times the departure goes first."),
        ([(0, 9, 24), (1, 1, 24), (3, 1, 24)], "The second leaves before the first."),
        ([(0, 3, 24), (1, 2, 24), (4, 1, 48)], "Both have left by then."),
    ]
    for requests, why in cases:
        rows = [(now, duration, "A", "B", d) for now, duration, d in requests]
        with case(f"On a triangle with one wavelength, for the (time, duration, bandwidth) {requests} from A to B:"):
            answers = served(answer, notebook.algorithm_1, notebook, TRIANGLE, rows, 1)
            agree(answers, by_the_core(TRIANGLE, rows, wavelengths=1), why)
    with case("With a policy that blocks every request:"):
        answers = served(answer, lambda *_, **__: "backup_blocked", notebook, TRIANGLE, rows[:1], 1)
        expect(answers, ["backup_blocked"], "Ask the policy that is passed in.")
    with case("On a triangle with 3 wavelengths, offered 2 Erlangs of requests that fill one:"):
        answers = served(answer, notebook.algorithm_1, notebook, TRIANGLE, poisson(2, 5000), 3)
        blocked, exact = np.mean([isinstance(one, str) for one in answers]), erlang_b(2, 3)
        assert abs(blocked - exact) < 3.5 * DEVIATION, (
            f"Expected Erlang B's blocking of {exact:.3f}, but got {blocked:.3f}."
        )
    count = agree_on_ten_nodes(answer, notebook.algorithm_1, notebook, "most-free")
    erlang = f"blocks {blocked:.3f} ± {2 * DEVIATION:.3f} where Erlang B gives {exact:.3f}"
    return f"{erlang},\n  and decides all {count:,} requests as the core does."
