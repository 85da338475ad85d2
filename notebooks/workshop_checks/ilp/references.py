"""The study's answer to each step of notebook 17, in order. A test holds them equal to the notebook's solutions.

This file is never imported: each function runs among the notebook's own names.
"""
# ruff: noqa: F821
# fmt: off


def path_indicators(model, problem):
    """Yield equations (5) and (6): one primary and one backup for each request."""
    for m in model.M:
        yield sum(model.delta[m, r, w] for r in R for w in model.W) == 1
        yield sum(model.gamma[m, r, w] for r in R for w in model.W) == 1


def fibre_capacity(model, problem):
    """Yield equations (12) and (14): a wavelength is lit if any path uses it."""
    B = 2 * problem.N * (problem.N - 1)
    for ij, w in product(model.E, model.W):
        X = problem.crossing[ij]
        x = sum(model.delta[m, r, w] + model.gamma[m, r, w] for m, r in X)
        yield x <= B * model.u[ij, w]


def topology_diversity(model, problem):
    """Yield equations (7) and (8): the backup takes the other route."""
    for m, r in product(model.M, R):
        primary_here = sum(model.delta[m, r, w] for w in model.W)
        backup_there = sum(model.gamma[m, 1 - r, w] for w in model.W)
        yield primary_here == backup_there


def in_use(model, problem, ij, w):
    """Return (9) plus (10): the OC-1 in use on wavelength w of fibre ij."""
    d, b, X = problem.d, problem.b, problem.crossing[ij]
    return sum(d[m] * model.delta[m, r, w] + b[m] * model.gamma[m, r, w] for m, r in X)


def wavelength_capacity(model, problem):
    """Yield equation (11): the paths on a wavelength fit in it."""
    for ij, w in product(model.E, model.W):
        yield in_use(model, problem, ij, w) <= problem.C


def link_primary_sharing(model, problem):
    """Add the variables s and their cost in (1) to the model, and yield (19)."""
    model.s = pyo.Var(model.E, domain=pyo.NonNegativeIntegers)
    model.cost.expr += problem.w_s * sum(model.s[ij] for ij in model.E)
    for ij in model.E:
        X = problem.crossing[ij]
        primaries = sum(model.delta[m, r, w] for m, r in X for w in model.W)
        yield model.s[ij] >= primaries - 1


def ilp_2(problem, routing):
    """Return an unsolved model of (21) to (23), with the variables model.c[m].

    routing[m] is the Placement of request m.
    """
    d, b, M = problem.d, problem.b, range(len(routing))
    model = pyo.ConcreteModel()
    model.c = c = pyo.Var(M, domain=pyo.Integers, bounds=lambda _, m: (b[m], d[m]))
    model.eq21 = pyo.Objective(expr=sum(c[m] - b[m] for m in M), sense=pyo.maximize)

    primaries, backups = defaultdict(int), defaultdict(int)  # by (ij, w)
    for m, placed in enumerate(routing):
        for ij in pairwise(placed.primary):
            primaries[ij, placed.primary_wavelength] += d[m]
        for ij in pairwise(placed.backup):
            backups[ij, placed.backup_wavelength] += c[m]
    model.eq22 = pyo.ConstraintList()
    for ij, w in backups:
        model.eq22.add(primaries[ij, w] + backups[ij, w] <= problem.C)
    return model


def design(problem):
    """Return the table of an optimal design, with its backups as large as fit."""
    routing = placements(solve(ilp_1(problem, five_rules())), problem)
    c = solve(ilp_2(problem, routing)).c
    return as_table(problem, routing, [round(c[m].value) for m in c])


def fits_if_lit(model, problem):
    """Yield constraints by which a wavelength holds its capacity times its u."""
    for ij, w in product(model.E, model.W):
        yield in_use(model, problem, ij, w) <= problem.C * model.u[ij, w]


def each_path_pays(model, problem):
    """Yield constraints by which each path lights every wavelength that it uses."""
    for ij, w in product(model.E, model.W):
        for m, r in problem.crossing[ij]:
            yield model.delta[m, r, w] + model.gamma[m, r, w] <= model.u[ij, w]
