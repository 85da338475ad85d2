"""Phase I from start to finish: find a design, bound the optimum, and close the gap between the two."""

import dataclasses
import math

from . import paper_model, tight_model
from .problem import Placement, Problem
from .solver import Outcome, Solver

RELAXATION_NODES = 200


@dataclasses.dataclass
class Best:
    """The cheapest design so far, and the highest proved bound, which is infinite if no design exists."""

    problem: Problem
    placements: list[Placement] | None = None
    cost: float = math.inf
    bound: float = 0.0

    def offer(self, placements: list[Placement] | None) -> None:
        if placements is not None and (cost := self.problem.cost(placements)) < self.cost:
            self.placements, self.cost = placements, cost

    def learn(self, outcome: Outcome) -> None:
        bound = math.inf if outcome.infeasible else max(outcome.bound, 0)
        if bound < math.inf and all(weight.is_integer() for weight in self.problem.w_c + self.problem.w_s):
            bound = math.ceil(bound - 1e-5)  # whole weights make every cost whole
        self.bound = max(self.bound, float(bound))

    def within(self, gap: float) -> bool:
        """Whether there is nothing left to do: the design is proved that close, or there is none."""
        return self.bound >= self.cost * (1 - gap - 1e-12) - 1e-6

    def __str__(self) -> str:
        return f"{'no design yet' if self.placements is None else f'best {self.cost:g}'}, bound {self.bound:g}"


def minimize_resources(problem: Problem, solver: Solver, gap: float, until: float) -> Best:
    best = Best(problem)
    model = tight_model.ilp_1(problem)
    outcome = solver.solve(model, until, gap)
    best.learn(outcome)
    if outcome.solved:
        best.offer(tight_model.placements(model, problem))
    return best


def minimize_resources_as_printed(problem: Problem, solver: Solver, gap: float, until: float) -> Best:
    """Hand the paper's equations to the solver, with no help."""
    best = Best(problem)
    solver.clock.stage = "solving the paper's ILP I"
    if solver.can_build(paper_model.size(problem), until):
        model = paper_model.ilp_1(problem)
        best.learn(outcome := solver.solve(model, until, gap))
        if outcome.solved:
            best.offer(paper_model.placements(model, problem))
    return best


def relax(best: Best, solver: Solver, gap: float, nodes: int, until: float) -> None:
    """Raise the bound by the relaxation."""
    if solver.can_build(tight_model.size(best.problem, layers=1), until):
        model = tight_model.relaxation(best.problem)
        if best.placements:
            tight_model.start_from(model, best.problem, best.placements)
        best.learn(solver.solve(model, until, gap, nodes, warm=bool(best.placements)))


def fewest_wavelength_links(best: Best, solver: Solver, until: float) -> int:
    """A proved bound on the wavelength-links of any design: the relaxation again, with sharing free."""
    solver.clock.stage = f"bounding the wavelength-links, {best}"
    count = len(best.problem.fibres)
    links_only = Best(dataclasses.replace(best.problem, w_c=[1.0] * count, w_s=[0.0] * count))
    links_only.offer(best.placements)
    relax(links_only, solver, 0.02, 1, until)
    return int(links_only.bound)


def most_protectable(best: Best, solver: Solver, until: float) -> tuple[list[Placement], bool]:
    """The joint model's routing, and whether it is proved that none of the same cost allows more protection."""
    problem, start = best.problem, best.placements or []
    if all(request.b == request.d for request in problem.requests):
        return start, True
    solver.clock.stage = f"solving the joint model, {best}"
    if not solver.can_build(tight_model.size(problem, problem.W), until):
        return start, False
    model = tight_model.joint(problem, best.cost)
    tight_model.start_from(model, problem, start)
    for extra in model.e.values():
        extra.value = None  # the solver fills these in, and so starts from the two-phase design
    outcome = solver.solve(model, until, warm=True)
    return tight_model.placements(model, problem) if outcome.solved else start, outcome.proved
