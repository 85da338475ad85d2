"""The checks of the steps of notebook 17."""

import math
from collections.abc import Iterator
from itertools import pairwise, product
from typing import Any

import pandas as pd
import pyomo.environ as pyo
from pyomo.core.expr.relational_expr import RelationalExpression

import partial_protection as pp
from partial_protection import core, static

from ..answers import Answer, Slip
from ..cases import case, expect, written
from .building import built, with_likely_causes
from .fractions import judge_fractions
from .linear import LinearModel, terms_of
from .points import Point, designs, near_misses, place, variables
from .problems import experiment_1, ring, small_problems


def _points(problem: Any) -> Iterator[Point]:
    found = list(designs(problem))
    sound = [point for point in found if not point.fault()[0]]
    yield from found
    for point in sound[:: len(sound) // 3]:
        yield from (near for near in near_misses(point) if near.fault()[0])


@with_likely_causes
def _judge(rule: Answer, name: str, cases: list[list[Point]], notebook: Any, hint: str) -> str:
    """The rule must allow every sound design, and forbid each point that obeys the earlier rules and breaks it."""
    allowed = forbidden = 0
    for points in cases:
        model, linear = built(rule, points[0].problem, notebook)
        for point in points:
            broken, how = point.fault()
            if not broken:
                allowed += 1
                assert linear.allows(point.values(model)), (
                    f"{point}\nExpected this sound design to be allowed, but your rule forbids it. {hint}"
                )
            elif broken == name:
                forbidden += 1
                assert not linear.allows(point.values(model)), (
                    f"{point}\nExpected this to be forbidden, since {how}. Your rule allows it."
                )
    return f"allows {allowed} sound designs, and forbids {forbidden} that break the rule."


def _cases(notebook: Any) -> list[list[Point]]:
    return [list(_points(problem)) for problem in small_problems(notebook)]


def path_indicators(rule: Answer, notebook: Any) -> str:
    return _judge(rule, "path_indicators", _cases(notebook), notebook, "Sum over both r and w, for one m at a time.")


def fibre_capacity(rule: Answer, notebook: Any) -> str:
    crowd = list(designs(ring(notebook, "ABCD", [("AB", 1)] * 14, 1, W=1), most=1))
    return _judge(rule, "fibre_capacity", [*_cases(notebook), crowd], notebook, "Is B large enough?")


def topology_diversity(rule: Answer, notebook: Any) -> str:
    hint = "Either route may be the primary, and each path may take any wavelength."
    return _judge(rule, "topology_diversity", _cases(notebook), notebook, hint)


def _a_sum(answer: Answer, *arguments: Any) -> Any:
    expression = answer(*arguments)
    if expression is None:
        raise answer.fault("Expected a sum, but got None. Does it lack its `return`?")
    if isinstance(expression, list):
        raise answer.fault("Expected one sum. This step is no rule, so `return sum(...)`, and yield nothing.")
    if isinstance(expression, RelationalExpression | bool):
        raise answer.fault("Expected a sum, but got a comparison. The limit comes in the next step.")
    try:
        terms_of(expression)
    except Slip as slip:
        raise answer.fault(str(slip)) from None
    return expression


@with_likely_causes
def in_use(answer: Answer, notebook: Any) -> str:
    counted = 0
    for problem in small_problems(notebook):
        model = notebook.ilp_1(problem, [])
        with case("Writing the sum for each wavelength of each fibre of a small ring:"):
            sums = {(ij, w): _a_sum(answer, model, problem, ij, w) for ij, w in product(model.E, model.W)}
        for point in designs(problem):
            for variable, value in zip(variables(model), point.values(model)):
                variable.value = value
            used = point.in_use()
            for (ij, w), expression in sums.items():
                counted += 1
                assert (got := pyo.value(expression)) == used[ij, w], (
                    f"{point}\nExpected {used[ij, w]} on {place(ij, w)}, but got {got:g}. "
                    "A primary takes d, and a backup b."
                )
    return f"counts {counted:,} wavelengths rightly."


def wavelength_capacity(rule: Answer, notebook: Any) -> str:
    hint = "Each wavelength of each fibre holds problem.C, and may be exactly full."
    return _judge(rule, "wavelength_capacity", _cases(notebook), notebook, hint)


@with_likely_causes
def link_primary_sharing(rule: Answer, notebook: Any) -> str:
    priced = 0
    for problem in small_problems(notebook)[1:]:
        model, linear = built(rule, problem, notebook)
        for point in [point for point in designs(problem) if not point.fault()[0]]:
            priced += 1
            lit, sharing = len(point.in_use()), point.sharing()
            with case(str(point)):
                cost = linear.cost(point.values(model))
                assert cost < math.inf, "Expected this sound design to be allowed, but your rule forbids it."
                assert math.isclose(cost, lit + problem.w_s * sharing, abs_tol=1e-4), (
                    f"Expected the cost {lit} + {problem.w_s} × {sharing}: the wavelength-links, and w_s times the "
                    f"link-primary-sharing. Your model's least cost for it is {cost:g}."
                )
    return f"gives {priced} designs their right cost."


@with_likely_causes
def ilp_2(answer: Answer, notebook: Any) -> str:
    problem = ring(notebook, "ABC", [("AB", 5), ("AC", 4), ("CB", 4)], 0.25, W=2, C=8)
    routings = [  # for each request: its primary's route and wavelength, and its backup's wavelength
        [(0, 1, 1), (0, 1, 1), (0, 1, 1)],
        [(0, 1, 2), (0, 1, 2), (0, 1, 2)],
        [(1, 1, 2), (0, 2, 1), (1, 1, 1)],
    ]
    sizes = sorted(product(*(range(b - 1, d + 2) for b, d in zip(problem.b, problem.d))), key=sum)
    for routing in routings:
        primaries = frozenset((m, r, w) for m, (r, w, _) in enumerate(routing))
        point = Point(problem, primaries, frozenset((m, 1 - r, v) for m, (r, _, v) in enumerate(routing)))
        placed = [notebook.Placement(two[r], w, two[1 - r], v) for two, (r, w, v) in zip(problem.routes, routing)]
        with case(str(point)):
            model = answer(problem, placed)
            if model is None:
                raise answer.fault("Expected a model, but got None. End with `return model`.")
            if isinstance(model, list):
                raise answer.fault(
                    "This step is no rule: add each constraint to a pyo.ConstraintList, and return the model."
                )
            assert hasattr(model, "c"), f"Expected a model with the variables c[m], but got {model}."
            _judge_backups(LinearModel(model, [model.c[m] for m in range(len(routing))]), point, sizes)
    return f"judges {len(routings) * len(sizes)} sets of backup sizes rightly, and prefers the larger."


def _judge_backups(linear: LinearModel, point: Point, sizes: list[tuple[int, ...]]) -> None:
    problem, allowed = point.problem, []
    for c in sizes:
        if all(b <= size <= d for b, size, d in zip(problem.b, c, problem.d)):
            _, fault = point._replace(problem=problem._replace(b=c)).fault()
        else:
            fault = "each backup must lie between its b and its d"
        if fault:
            assert not linear.allows(c), f"Expected c = {c} to be forbidden, since {fault}. Your model allows it."
        else:
            assert linear.allows(c), f"Expected c = {c} to be allowed, but your model forbids it."
            allowed.append(c)
    half = (problem.b[0] + 0.5, *problem.b[1:])
    assert not linear.allows(half), f"Expected c = {half} to be forbidden: a backup is a whole number of OC-1."
    for (less, cost), (more, next_cost) in pairwise((c, linear.cost(c)) for c in allowed):
        if sum(less) < sum(more):
            assert next_cost < cost, f"Expected your objective to prefer c = {more} to {less}. Does it maximise?"
        else:
            assert math.isclose(next_cost, cost), f"Expected your objective to value c = {more} and {less} alike."


def _recount(answer: Answer, problem: Any) -> Any:
    """The referee's count of the answer's design, which must be sound and leave no room unused."""
    table = answer(problem)
    if not isinstance(table, pd.DataFrame):
        raise answer.fault(f"Expected you to return a table, as as_table makes, but got {table!r:.80}.")
    assert len(table), "Expected a row for each request, but got none. Was ILP I solved before you read its routing?"
    if not pd.api.types.is_numeric_dtype(table.backup_bandwidth):
        raise answer.fault("Expected each backup's size as a number. Solve ILP II, and round each variable's `.value`.")
    limits = problem.W, problem.ratio, problem.C
    faults = pp.check(problem.network, table, *limits, demands=problem.demands)
    assert not faults, f"Expected a sound design, but the referee says: {faults[0]}"
    best = static.maximize_protection(problem.network, table, *limits).backup_bandwidth.sum()
    assert (got := table.backup_bandwidth.sum()) == best, (
        f"Expected backups of {best} OC-1 in all on your routing, but got {got}. Did ILP II size them?"
    )
    return static.recount(table, problem.ratio)


def design(answer: Answer, notebook: Any) -> str:
    for requests, ratio in ([("AB", 36), ("AC", 24)], 0.5), ([("AB", 45), ("AB", 45)], 0.1):
        problem = ring(notebook, "ABC", requests, ratio, W=2)
        asked = " and ".join(f"{d} OC-1 for {written(ends)}" for ends, d in requests)
        with case(f"On the triangle with 2 wavelengths, {asked}, at ratio {ratio}:"):
            count = _recount(answer, problem)
            wanted = static.recount(core.design(problem.network, problem.demands, 2, ratio), ratio)
            costs = [one.wavelength_links + problem.w_s * one.link_primary_sharing for one in (count, wanted)]
            expect(*costs, "That is the cost (1) of the design. Are all five rules in it?")
    lit = []
    for ratio, table in (1, 2), (0.6, 3):
        with case(f"On Experiment I at ratio {ratio}:"):
            lit.append(_recount(answer, experiment_1(notebook, ratio)).wavelength_links)
            printed = static.recount(pp.paper.printed(table)).wavelength_links
            expect(lit[-1], printed, f"Those are the wavelength-links of the paper's Table {table}, and yours.")
    return f"agrees with the core. Experiment I needs {lit[0]} and {lit[1]} wavelength-links."


def fits_if_lit(rule: Answer, notebook: Any) -> str:
    def least_u(problem: Any, paths: list[tuple[int, float, float]]) -> float:
        return sum(problem.d[m] * delta + problem.b[m] * gamma for m, delta, gamma in paths) / problem.C

    return judge_fractions(rule, notebook, least_u, "the bandwidth in use, as a share of C")


def each_path_pays(rule: Answer, notebook: Any) -> str:
    def least_u(_: Any, paths: list[tuple[int, float, float]]) -> float:
        return max(delta + gamma for _, delta, gamma in paths)

    return judge_fractions(rule, notebook, least_u, "the largest delta + gamma of any one route")
