"""The usual slips in Pyomo, each with the sentence that a student gets for it."""

from ..answers import Slips

INDICES = (
    "The indices are delta[m, r, w], gamma[m, r, w] and u[ij, w], with m in model.M, r in R, ij in model.E, and w in "
    "model.W, which starts at 1."
)
NO_IF = (
    "A variable has no value until the model is solved, so Python cannot decide on it: no `if`, `and`, `or`, `max`, "
    "`min`, `!=` or `a <= x <= b`. Say it with linear constraints, one comparison in each."
)
ALREADY = (
    "This comparison is already {}, since it holds no variable. Is a sum empty, or does a variable lack its index, "
    "or did you take its value?"
)
NO_COMPARISON = "Expected a constraint: two sides joined by ==, <= or >=."
READS_A_VALUE = r"\.value\b|\bvalue\("

SLIPS: Slips = [
    (r"PyomoException: Cannot convert non-constant", NO_IF),
    (r"TypeError: Implicit conversion of Pyomo", "A variable is a symbol. `int`, `float` and `math` need a number."),
    (
        r"TypeError: .*(__round__|cannot be interpreted as an integer)",
        "A number is needed here. A solved variable's is its `.value`.",
    ),
    (
        r"KeyError: .Index '(.*)' is not valid for indexed component '(delta|gamma|u)'",
        rf"\2 has no index \1. {INDICES}",
    ),
    (
        r"KeyError: .Index '(.*)' is not valid for indexed component '(\w+)'",
        r"\2 has no index \1. Over what did you declare it?",
    ),
    (
        r"KeyError: .Cannot treat the scalar component '(\w+)'",
        r"\1 is a single variable. To index it, declare it over a set.",
    ),
    (r"TypeError: 'ScalarVar' object is not subscriptable", "This is a single variable. Declare it over a set."),
    (
        r"KeyError: (.*)",
        r"There is no key \1. A fibre ij is a pair of nodes from model.E, and a path's are pairwise(path).",
    ),
    (r"IndexError", "This index is out of range. A request m counts from 0, and its route r is 0 or 1."),
    (r"TypeError: (list|tuple) indices", "A list takes one whole number at a time: d[m], b[m], routes[m][r]."),
    (
        r"TypeError: '(IndexedVar|dict|list)' object is not callable",
        "An index goes in square brackets, not round ones.",
    ),
    (
        r"TypeError: '(function|VarData|\w+Expression)' object is not iterable",
        r"This needs a list or a generator, and got a \1. Does a call lack its (), or a sum its `for`?",
    ),
    (
        r"TypeError: .*(IndexedVar|Indexed.* NumericValue|indexed numeric value)",
        f"A variable lacks its index. {INDICES}",
    ),
    (
        r"TypeError: (unsupported operand|can't multiply|'[<>]=?' not supported).*(list|tuple|sequence|generator|Set)",
        "One side is a collection, and not a number or a sum. Does it lack an index, or `sum(...)`?",
    ),
    (
        r"TypeError: unsupported operand.*'(Inequality|Equality)Expression'",
        "A comparison cannot be added or joined to anything. Close `sum(...)` before it, and yield each on its own.",
    ),
    (
        r"AttributeError: 'ConcreteModel' object has no attribute '(\w+)'",
        r"The model has no \1. It has M, E, W, delta, gamma, u, cost and what you add to it. "
        "Data is in `problem`, and R stands alone.",
    ),
    (
        r"AttributeError: 'Problem' object has no attribute '(\w+)'",
        r"The problem has no \1. It has N, W, C, d, b, routes, crossing and w_s. Sets and variables are in `model`.",
    ),
    (
        r"(ValueError|RuntimeError): .*(has not been constructed|before it has been constructed)",
        "Put a variable on the model before you use it: model.name = pyo.Var(...).",
    ),
    (
        r"(ValueError|TypeError): .*(rule returned None|Rule returned None|returned None)",
        "The function given as `rule=` lacks its `return`.",
    ),
    (r"InvalidConstraintError: .*Boolean \((\w+)\)", ALREADY.format(r"\1")),
    (r"ValueError: .*strict inequality", "A solver knows no < or >. Use <= or >=: for whole numbers, x < 3 is x <= 2."),
    (r"ValueError: .*does not have a proper value", NO_COMPARISON),
    (
        r"NoFeasibleSolutionError|NoOptimalSolutionError",
        "This model has no optimum. Is it built on the right problem, and on the routing of a solved ILP I?",
    ),
]
