"""Build a model from a student's answer, and say what is amiss in its form before its meaning is judged."""

import functools
import logging
import re
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pyomo.environ as pyo
from pyomo.core.expr.relational_expr import RelationalExpression

from ..answers import Answer, Slip, Unwritten
from ..cases import case
from .linear import LinearModel, terms_of
from .points import variables
from .slips import ALREADY, NO_COMPARISON, NO_IF, READS_A_VALUE


def built(rule: Answer, problem: Any, notebook: Any, relaxed: bool = False) -> tuple[Any, LinearModel]:
    """ILP I with this rule alone."""
    with case(f"Building the model for {len(problem.d)} requests on {problem.N} nodes:"):
        model = notebook.ilp_1(problem, [])

        def add(constraint: Any) -> None:
            _vet(constraint)
            terms_of(model.constraints.add(constraint).body if constraint is not pyo.Constraint.Skip else 0)

        given = rule(model, problem, vet=add)
        if isinstance(given, RelationalExpression | bool):
            raise rule.fault("`return` ends the rule at its first constraint. Use `yield`, which gives them all.")
        assert model.nconstraints(), "Your rule gives no constraint. Does each have a `yield` before it?"
        if relaxed:
            pyo.TransformationFactory("core.relax_integer_vars").apply_to(model)
        return model, LinearModel(model, variables(model))


def _vet(constraint: Any) -> None:
    if isinstance(constraint, bool | np.bool_):
        raise Slip(ALREADY.format(constraint))
    if constraint is None:
        raise Slip("This yields None. Does a function that it calls lack its `return`?")
    if isinstance(constraint, list | Iterator):
        raise Slip("This yields many constraints as one. Use `yield from`, or yield each in a loop.")
    if isinstance(constraint, pyo.Constraint):
        raise Slip("Yield the comparison itself, without pyo.Constraint(...) around it.")
    if constraint is not pyo.Constraint.Skip and not isinstance(constraint, RelationalExpression | tuple):
        raise Slip(NO_COMPARISON)


def with_likely_causes(check: Callable[..., str]) -> Callable[..., str]:
    """Two slips raise no error, and only make a wrong model. If the check fails, add the sentence for each."""

    @functools.wraps(check)
    def explained(answer: Answer, *arguments: Any) -> str:
        replaced = []

        def note(record: logging.LogRecord) -> bool:
            replaced.extend(re.findall(r"Implicitly replacing the Component attribute (\w+)", record.getMessage()))
            return False  # Pyomo also logs each error that it raises, at length

        logger = logging.getLogger("pyomo.core")
        logger.addFilter(note)
        try:
            return check(answer, *arguments)
        except Unwritten:
            raise
        except AssertionError as error:
            causes = [line + NO_IF] if (line := answer.where(READS_A_VALUE)) else []
            for name in replaced[:1]:
                line = answer.where(rf"\.{name}\s*\+?=[^=]")
                causes.append(f"{line}This replaces the {name} that the model had. A name holds one thing at a time.")
            raise AssertionError("\n".join([str(error), *causes])) from error.__cause__
        finally:
            logger.removeFilter(note)

    return explained
