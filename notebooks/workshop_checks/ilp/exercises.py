"""The checks of the exercises that close notebook 17."""

import math
from typing import Any

import pyomo.environ as pyo

from ..answers import Answer
from ..cases import case, written
from .building import built, with_likely_causes
from .points import designs
from .problems import experiment_1, ring, small_problems

RULES = "path_indicators", "fibre_capacity", "topology_diversity", "wavelength_capacity", "link_primary_sharing"


@with_likely_causes
def same_colour(rule: Answer, notebook: Any) -> str:
    problem = ring(notebook, "ABC", [("AB", 12), ("AC", 3)], 1, W=3)
    model, linear = built(rule, problem, notebook)
    points = list(designs(problem, most=18**2))  # all of them
    for point in points:
        alike = {(m, w) for m, _, w in point.primaries} == {(m, w) for m, _, w in point.backups}
        verdict = "allowed, but your rule forbids it" if alike else "forbidden, but your rule allows it"
        assert linear.allows(point.values(model)) == alike, (
            f"{point}\nExpected this to be {verdict}. Which index do you sum over, and for which must the rule hold?"
        )
    return f"judges all {len(points)} designs on three wavelengths rightly."


def weak_lights(answer: Answer, notebook: Any) -> str:
    rules = [getattr(notebook, name) for name in RULES[:3]]
    problems = [*small_problems(notebook)[1:], experiment_1(notebook, 1)]
    for problem in problems:
        routes = ", ".join(written(route) for two in problem.routes[:4] for route in two)
        with case(f"For {len(problem.d)} requests on {problem.N} nodes, whose routes begin with {routes}:"):
            got, by_solver = answer(problem), notebook.lit_in(notebook.relaxed(problem, rules))
            assert math.isclose(got, by_solver, abs_tol=0.005), (
                f"Expected the solver's {by_solver:.4g}, but got {float(got):.4g}. "
                "Count hops, not nodes, for backups as well as primaries, and look at B again."
            )
    return f"agrees with the solver on {len(problems)} problems."


def idle_rule(answer: Answer, notebook: Any) -> str:
    chosen = getattr(answer.value, "__name__", answer.value)
    assert isinstance(chosen, str) and chosen in RULES, (
        f"Expected the name of one of {', '.join(RULES)}, but got {answer.value!r:.80}."
    )
    problem, costs = experiment_1(notebook, 0.6), []
    for names in RULES, [name for name in RULES if name != chosen]:
        model = notebook.ilp_1(problem, [getattr(notebook, name) for name in names])
        costs.append(round(pyo.value(notebook.solve(model).cost)))
    assert costs[1] == costs[0], f"Without {chosen} the cost falls. How many wavelength-links do the routes alone need?"
    return f"leaves the cost at {costs[0]}."
