"""How the models and the search work together: find a design, bound the optimum, and close the gap between them."""

import itertools
import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import pyomo.environ as pyo

from ...core import models
from ...core.models import Placement
from .. import paper_model, tight_model
from ..problem import Problem, Rule
from .clock import Deadline
from .solver import Outcome, Solver

if TYPE_CHECKING:
    from .search import Search

# Sizes are a model's terms, and NODES are branch-and-bound nodes. Unlike seconds, they mean the same on any machine.
TINY, SMALL = 2_000, 15_000
NODES = 300
FIRST_MOVES = 200  # for each request
ENOUGH_MOVES = 100_000  # a cooling this long comes before even the smallest ILP, which may take far longer
WITHIN_REACH = 0.02  # about the most that whole numbers add to a large relaxation's bound
ROUNDS = 12  # of the search under the user's rules at most, each with new prices or more moves


@dataclass
class Best:
    """The cheapest design so far, and the highest proved bound, which is infinite if no design exists."""

    problem: Problem
    placements: list[Placement] | None = None
    cost: float = math.inf
    bound: float = 0.0
    inexact: bool = False  # whether a solver's design was sound only within its tolerances

    def offer(self, placements: list[Placement] | None) -> None:
        """Keep a design if it is cheaper, fits, and obeys the rules."""
        if placements and (cost := self.problem.cost(placements)) < self.cost and self.problem.allows(placements):
            self.placements, self.cost = placements, cost

    def take(self, outcome: Outcome, placements: list[Placement] | None) -> None:
        """The end of a solve of ILP I itself. Its proof counts only if its design is exactly sound."""
        sound = placements is not None and self.problem.allows(placements)
        self.inexact |= placements is not None and not sound
        self.offer(placements)
        self.learn(outcome._replace(bound=self.cost) if outcome.proved and sound else outcome)

    def learn(self, outcome: Outcome) -> None:
        bound = math.inf if outcome.infeasible else max(outcome.bound, 0)
        if bound > self.cost * (1 + 1e-6) + 1e-5:
            raise RuntimeError(f"The solver claims a bound of {bound}, but a design of cost {self.cost} exists.")
        if bound < math.inf and all(weight.is_integer() for weight in self.problem.w_c + self.problem.w_s):
            bound = max(math.ceil(bound * (1 - 1e-9) - 1e-5), math.floor(bound))  # whole weights give whole costs
        self.bound = max(self.bound, float(bound))

    def target(self, gap: float) -> float:
        """The highest cost that is proved within `gap` of the least."""
        return (self.bound + 1e-6) * (1 + 1e-12) / (1 - gap)

    def within(self, gap: float) -> bool:
        """Whether there is nothing left to do: the design is proved that close, or there is none."""
        return self.cost <= self.target(gap)

    def __str__(self) -> str:
        return f"{'no design yet' if self.cost == math.inf else f'best {self.cost:g}'}, bound {self.bound:g}"


def minimize_resources(problem: Problem, solver: Solver, gap: float, deadline: Deadline) -> Best:
    """Try ever dearer ways to close the gap, and stop at the first that does."""
    best = Best(problem)
    size = tight_model.size(problem, problem.W)
    if size > TINY:
        if (plainer := with_fewer_routes(problem, 2)) != problem:  # so that more routes are no worse than two
            best.offer(minimize_resources(plainer, solver, gap, deadline.share(0.2)).placements)
        search, moves = new_search(problem, deadline), FIRST_MOVES * len(problem.requests)
        improve(best, search, moves, gap, deadline.share(0.25))
        deadline.clock.stage = f"bounding the cost, {best}"
        relaxed = relax_thriftily(best, solver, gap / 10, deadline.share(0.5), wanted=gap)
        if relaxed is not None and not best.within(gap):
            colour(best, relaxed, solver, deadline.share(0.3))
        # The larger the ILP, the less it can add, so the longer the search goes on.
        while not best.within(gap) and moves < max((size / 30) ** 2, ENOUGH_MOVES) and deadline.allows():
            moves *= 2
            improve(best, search, moves, gap, deadline)
    solve_exactly(best, solver, gap, deadline)
    return best


def minimize_resources_by_search(problem: Problem, solver: Solver, moves: int, deadline: Deadline) -> Best:
    """Search for that many moves on two routes a pair, then on three, and so on, and bound the best design.

    A call with fewer routes makes just the first of these searches, so it cannot find a better design.
    """
    best = Best(problem)
    counts = range(2, max(2, most_routes(problem)) + 1)
    for done, count in enumerate(counts):
        search = new_search(with_fewer_routes(problem, count), deadline)
        stages_left = len(counts) - done + 1  # the bound is one
        improve(best, search, moves, 0, deadline.share(1 / stages_left))
        if not deadline.allows():
            break
    deadline.clock.stage = f"bounding the cost, {best}"
    relax_thriftily(best, solver, 0, deadline)
    if not best.placements:
        solve_exactly(best, solver, 0, deadline)
    return best


def most_routes(problem: Problem) -> int:
    return max(len(request.routes) for request, _ in problem.kinds)


def with_fewer_routes(problem: Problem, count: int) -> Problem:
    """The problem on each request's first `count` routes, or on as many more as it takes to keep its backup."""
    cut_short = {}
    for request, _ in problem.kinds:
        versions = (request._replace(routes=request.routes[:n]) for n in itertools.count(count))
        protected = problem.has_backup(request)
        cut_short[request] = next(one for one in versions if problem.has_backup(one) == protected)
    return replace(problem, requests=[cut_short[request] for request in problem.requests])


def solve_exactly(best: Best, solver: Solver, gap: float, deadline: Deadline) -> None:
    """Close the gap by the whole of ILP I, starting from the best design."""
    problem = best.problem
    if not best.within(gap) and deadline.allows_model(tight_model.size(problem, problem.W)):
        deadline.clock.stage = f"solving ILP I, {best}"
        model = tight_model.ilp_1(problem)
        if best.placements:
            tight_model.start_from(model, problem, best.placements)
        outcome = solver.solve(model, deadline, gap, warm=bool(best.placements))
        best.take(outcome, tight_model.placements(model, problem) if outcome.solved else None)


def minimize_resources_as_printed(problem: Problem, solver: Solver, gap: float, deadline: Deadline) -> Best:
    """Hand the paper's equations to the solver, with no help."""
    best = Best(problem)
    deadline.clock.stage = "solving the paper's ILP I"
    if deadline.allows_model(paper_model.size(problem)):
        model = paper_model.ilp_1(problem)
        outcome = solver.solve(model, deadline, gap)
        best.take(outcome, models.placements(model, problem) if outcome.solved else None)
    return best


def new_search(problem: Problem, deadline: Deadline) -> "Search":
    with deadline.clock.paused():
        from .search import Search  # it loads numba, which a tiny problem never needs

    return Search(problem, deadline.clock)


def improve(best: Best, search: "Search", moves: int, gap: float, deadline: Deadline) -> None:
    """One cooling of the search."""
    for cost in search.cool(moves, deadline):
        deadline.clock.stage = f"searching, {replace(best, cost=min(cost, best.cost))}"
        if cost <= best.target(gap):
            break
    best.offer(search.best())


def relax(best: Best, solver: Solver, gap: float, deadline: Deadline) -> pyo.ConcreteModel | None:
    """Raise the bound by the relaxation. Returns it if it holds a solution."""
    best.learn(Outcome(bound=best.problem.plain_bound()))  # in case the time is too short for more
    size = tight_model.size(best.problem, layers=1)
    if not deadline.allows_model(size):
        return None
    model = tight_model.relaxation(best.problem)
    if best.placements:
        tight_model.start_from(model, best.problem, best.placements)
    outcome = solver.solve(model, deadline, gap, NODES if size <= SMALL else 1, warm=bool(best.placements))
    best.learn(outcome)
    return model if outcome.solved else None


def relax_thriftily(
    best: Best, solver: Solver, gap: float, deadline: Deadline, wanted: float = 0
) -> pyo.ConcreteModel | None:
    """Like `relax`, but a large relaxation with more than two routes a pair is first solved in fractions.

    That is many times quicker and nearly as high, so whole numbers follow only if they might prove the `wanted` gap.
    """
    problem, size = best.problem, tight_model.size(best.problem, layers=1)
    if size > SMALL and most_routes(problem) > 2 and deadline.allows_model(size):
        model = tight_model.relaxation(problem)
        pyo.TransformationFactory("core.relax_integer_vars").apply_to(model)
        outcome = solver.solve(model, deadline)
        if outcome.proved or outcome.infeasible:  # an unfinished linear program bounds nothing
            best.learn(outcome)
            if best.within(wanted) or math.inf > best.cost > best.target(wanted) * (1 + WITHIN_REACH):
                return None
    return relax(best, solver, gap, deadline)


def colour(best: Best, relaxed: pyo.ConcreteModel, solver: Solver, deadline: Deadline) -> None:
    """Try to give the relaxation's routing real wavelengths at no extra cost. Failing proves nothing."""
    fullest = max(round(u.value or 0) for u in relaxed.u.values())
    problem = replace(best.problem, W=min(best.problem.W, fullest + 1))
    size = tight_model.size(problem, problem.W)
    if size <= SMALL and deadline.allows_model(size):
        deadline.clock.stage = f"assigning wavelengths, {best}"
        model = tight_model.colouring(problem, relaxed)
        if solver.solve(model, deadline, nodes=NODES).solved:
            best.offer(tight_model.placements(model, problem))


def minimize_resources_under_rules(problem: Problem, solver: Solver, gap: float, deadline: Deadline) -> Best:
    """Like `minimize_resources`, under the user's rules, which the search cannot read.

    The relaxation obeys the rules and is quick. Its routes settle every amount but the lit wavelengths, so the search
    keeps to those routes and chooses only wavelengths. Then it searches freely, and is charged more in each round for
    whatever broke a rule. Nothing is trusted: `Best.offer` keeps only designs that obey.
    """
    best, free = Best(problem), replace(problem, rules=())
    if tight_model.size(problem, problem.W) > TINY:
        if (plainer := with_fewer_routes(problem, 2)) != problem:
            best.offer(minimize_resources_under_rules(plainer, solver, gap, deadline.share(0.4)).placements)
        _search(best, free, 1, gap, deadline.share(0.1))
        deadline.clock.stage = f"bounding the cost, {best}"
        relaxed = relax(best, solver, gap / 10, deadline.share(0.5))
        if relaxed is not None and not best.within(gap):
            colour(best, relaxed, solver, deadline.share(0.3))
            _search(best, _routed(free, relaxed), ROUNDS, gap, deadline.share(0.5))
        _search(best, free, ROUNDS, gap, deadline.share(0.8))
    solve_exactly(best, solver, gap, deadline)
    return best


def _routed(problem: Problem, relaxed: pyo.ConcreteModel) -> Problem:
    """The problem held to the routes of a solved relaxation."""
    requests = [
        request._replace(routes=(one.primary, one.backup) if one.backup else (one.primary,))
        for request, one in zip(problem.requests, tight_model.placements(relaxed, problem))
    ]
    return replace(problem, requests=requests, routed=True)


def _search(best: Best, stand_in: Problem, rounds: int, gap: float, deadline: Deadline) -> None:
    """Search a problem without rules: at new prices after a round that broke one, or else for twice as long."""
    moves = FIRST_MOVES * len(stand_in.requests) // 4
    most_moves = max(moves, (tight_model.size(stand_in, stand_in.W) / 30) ** 2)  # a small ILP is quicker than more
    for _ in range(rounds):
        if best.within(gap) or moves > most_moves or not deadline.allows():
            return
        found = Best(stand_in)
        improve(found, new_search(stand_in, deadline), moves, 0, deadline)
        best.offer(found.placements)
        deadline.clock.stage = f"searching under the constraints, {best}"
        broken = best.problem.broken_rules(found.placements) if found.placements else []
        if not broken:
            moves *= 2
        elif (repriced := _repriced(stand_in, broken)) != stand_in:
            stand_in = repriced
        else:
            return


def _repriced(problem: Problem, broken: list[tuple[Rule, float]]) -> Problem:
    """The problem with a higher price on each amount that there was too much of, if it has a price."""
    too_many = {(quantity, ij) for rule, excess in broken for quantity, ij, a in rule.terms if a * excess > 0}
    step = max(min(problem.w_c), min(problem.w_s)) / 2 or 1

    def raised(weights: list[float], *quantities: str) -> list[float]:
        dear = {ij for quantity, ij in too_many if quantity in quantities}
        return [1.25 * weight + step if ij in dear else weight for ij, weight in enumerate(weights)]

    return replace(
        problem, w_c=raised(problem.w_c, "lit"), w_s=raised(problem.w_s, "primaries", "primary_load", "load")
    )


def fewest_wavelength_links(best: Best, solver: Solver, deadline: Deadline) -> int:
    """A proved bound on the wavelength-links of any design: the relaxation again, with sharing free."""
    deadline.clock.stage = f"bounding the wavelength-links, {best}"
    count = len(best.problem.fibres)
    if set(best.problem.w_c) == {1} and not any(best.problem.w_s):  # the cost was that already
        return math.ceil(best.bound)
    links_only = Best(replace(best.problem, w_c=[1.0] * count, w_s=[0.0] * count))
    links_only.offer(best.placements)
    relax_thriftily(links_only, solver, 0.01, deadline)
    return int(links_only.bound)


def make_most_protectable(best: Best, solver: Solver, deadline: Deadline) -> bool:
    """Move to the joint model's routing. Returns whether it is proved that none of that cost allows more protection."""
    problem = best.problem
    if all(request.b == request.d for request in problem.requests):
        return True
    deadline.clock.stage = f"solving the joint model, {best}"
    if not deadline.allows_model(tight_model.size(problem, problem.W)):
        return False
    model = tight_model.joint(problem, best.cost)
    tight_model.start_from(model, problem, best.placements or [])
    for extra in model.extra.values():
        extra.value = None  # the solver fills these in, and so starts from the two-phase design
    outcome = solver.solve(model, deadline, warm=True)
    found = tight_model.placements(model, problem) if outcome.solved else None
    if found and problem.allows(found) and problem.cost(found) <= best.cost * (1 + 1e-9):
        best.placements, best.cost = found, problem.cost(found)
        return outcome.proved
    return False
