"""A user's own inequalities for ILP I: what they can speak of, and how they reach a model.

The user's function is called once, and each inequality becomes a `Rule` of plain numbers. So every model gets the
same rules, and any design can be tested against them without a solver.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import networkx as nx
import numpy as np
import pyomo.environ as pyo
from pyomo.core.expr.relational_expr import RelationalExpression
from pyomo.repn import generate_standard_repn

from .. import inputs
from ..errors import InputError
from ..graph import Fibre, numbered_fibres
from ._arguments import named_fibre
from .problem import QUANTITIES, Problem, Rule

EXAMPLE = "lambda m: [m.primaries[u, v] <= 9 for u, v in m.fibres]"
WIDEST_RANGE = 1e9  # of one inequality's coefficients; a solver would take the smallest for 0
GREATEST_BOUND = 1e15  # as a multiple of that smallest; a solver takes much more for infinity


class _ByFibre(dict):
    """Variables by (u, v), in the user's own node names."""

    def __missing__(self, ends: Any) -> Any:
        if (fibre := named_fibre(ends, self)) is None:
            raise InputError(f"constraints: {ends!r} is not a fibre of the network. m.fibres lists them.")
        return self[fibre]


@dataclass(frozen=True)
class Amounts:
    """The ``m`` that `design` hands to its ``constraints``. Each amount is a Pyomo variable for the fibre ``[u, v]``.

    Attributes
    ----------
    fibres : list of tuple
        Every fibre ``(u, v)``, in the network's own names. Its opposite, ``(v, u)``, is there too.
    links : list of tuple
        Every link once.
    primaries, backups : dict
        The number of primary paths on each fibre, and of backup paths.
    lit : dict
        The number of its wavelengths that some path uses.
    primary_load : dict
        Its primaries' bandwidth, in OC-1.
    load : dict
        That plus every guaranteed backup in full, shared or not. What ILP II adds is not counted.

    Examples
    --------
    >>> import pandas as pd, partial_protection as pp
    >>> demands = pd.DataFrame({"source": ["A"], "target": "B", "bandwidth": 12})
    >>> d = pp.design(nx.cycle_graph("ABC"), demands, 1, constraints=lambda m: [m.primaries["A", "B"] == 0])
    >>> d.table.primary_path[0]
    ('A', 'C', 'B')
    """

    fibres: list[Fibre]
    links: list[Fibre]
    primaries: _ByFibre
    backups: _ByFibre
    lit: _ByFibre
    primary_load: _ByFibre
    load: _ByFibre

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"m has no {name!r}. It has {', '.join(self.__dataclass_fields__)}")


Constraints = Callable[[Amounts], Any]


def checked_rules(constraints: Constraints | None, network: nx.Graph) -> tuple[Rule, ...]:
    """Call the user's function, and read the inequalities that it returns."""
    if constraints is None:
        return ()
    if not callable(constraints):
        raise InputError(f"constraints must be a function such as {EXAMPLE}, not {constraints!r:.80}.")
    fibres = list(numbered_fibres(network))
    model = pyo.ConcreteModel()
    model.amount = pyo.Var(QUANTITIES, range(len(fibres)))
    model.rows = pyo.ConstraintList()
    amounts = {name: _ByFibre((f, model.amount[name, ij]) for ij, f in enumerate(fibres)) for name in QUANTITIES}
    try:
        returned = constraints(Amounts(fibres, fibres[::2], **amounts))
        items = list(returned) if isinstance(returned, Iterable) and not isinstance(returned, str) else [returned]
    except InputError:
        raise
    except Exception as error:
        hint = ""
        if "to bool" in str(error):
            hint = " An amount has no value yet, so if, max, min, != and a <= x <= b cannot be used on it."
        cause = str(error).strip().split("\n")[0].rstrip(".")
        raise InputError(f"constraints raised {type(error).__name__}: {cause}.{hint}") from error
    if any(variable.fixed or variable.bounds != (None, None) for variable in model.amount.values()):
        raise InputError(f"constraints must not fix or bound an amount in place. Return inequalities: {EXAMPLE}.")
    return tuple(rule for n, item in enumerate(items) for rule in _read(f"constraints: item {n}", item, model))


def _read(where: str, item: Any, model: pyo.ConcreteModel) -> Iterator[Rule]:
    """The rule that an item states, unless every design obeys it."""
    if item is True or item is np.True_ or item is pyo.Constraint.Skip or item is pyo.Constraint.Feasible:
        return  # a sum over no fibres gives True
    if not isinstance(item, RelationalExpression):
        what = "an amount without a bound" if hasattr(item, "is_expression_type") else f"{item!r:.80}"
        raise InputError(f"{where} is {what}. Return inequalities in m's amounts, as in {EXAMPLE}.")
    try:
        low, body, high = model.rows.add(item).to_bounded_expression(evaluate_bounds=True)
        linear = generate_standard_repn(body, quadratic=False)
    except (ValueError, TypeError, ArithmeticError) as error:
        raise InputError(f"{where} must compare with <=, >= or ==, and its numbers must be finite.") from error
    if not linear.is_linear():
        raise InputError(f"{where} is not linear. Amounts can be added up, and multiplied by numbers.")
    if any(variable.parent_component() is not model.amount for variable in linear.linear_vars):
        raise InputError(f"{where} uses a variable that is not one of this m's.")
    if not all(map(inputs.is_number, [linear.constant, *linear.linear_coefs])):
        raise InputError(f"{where} has a number that is not finite.")

    factors = {variable.index(): float(a) for variable, a in zip(linear.linear_vars, linear.linear_coefs) if a}
    unit = min(map(abs, factors.values()), default=1)  # so that a solver's tolerance is small against every term
    terms = [(name, ij, a / unit) for (name, ij), a in factors.items()]
    if any(abs(a) > WIDEST_RANGE for *_, a in terms):
        raise InputError(f"{where} has coefficients that differ by a factor of more than {WIDEST_RANGE:g}.")
    if any(bound is not None and abs(bound) + abs(linear.constant) > GREATEST_BOUND * unit for bound in (low, high)):
        raise InputError(f"{where} has a bound of more than {GREATEST_BOUND:g} times its smallest coefficient.")
    low = -math.inf if low is None else float(low - linear.constant) / unit
    high = math.inf if high is None else float(high - linear.constant) / unit
    if all(a.is_integer() for *_, a in terms):  # amounts are whole, so these bounds say the same without a tolerance
        low, high = -_rounded_down(-low), _rounded_down(high)
    if terms:
        yield Rule(tuple(terms), low, high)
    elif not low <= 0 <= high:
        raise InputError(f"{where} is false whatever the design.")


def _rounded_down(bound: float) -> float:
    return float(math.floor(bound + 1e-9)) if math.isfinite(bound) else bound


def add_rules(model: pyo.ConcreteModel, problem: Problem, amounts: dict[tuple[str, int], Any]) -> None:
    """Hold a model to the problem's rules, given its expressions for `Problem.amounts`."""
    used = sorted({(name, ij) for rule in problem.rules for name, ij, _ in rule.terms})
    model.amount = pyo.Var(used, domain=pyo.NonNegativeReals)
    model.rules = pyo.ConstraintList()
    for key in used:
        model.rules.add(model.amount[key] == amounts[key])
    for rule in problem.rules:
        if rule.low > -math.inf:
            model.rules.add(rule.total(model.amount) >= rule.low)
        if rule.high < math.inf:
            model.rules.add(rule.total(model.amount) <= rule.high)
