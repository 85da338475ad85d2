"""The options that several of this package's functions share, as their docstrings describe them."""

OPTIONS = {
    "demands": """pandas.DataFrame
        A row for each one-way request: ``source``, ``target``, and ``bandwidth`` in OC-1, at most `capacity`. A
        ``minimum_backup`` in OC-1, where a row has one, takes the place of `ratio`.""",
    "ratio": """float, default 1
        The protection ratio, from 0 to 1: the share of a request's bandwidth that its backup is guaranteed, rounded up
        to whole OC-1.""",
    "table": """pandas.DataFrame
        A row for each request, with the columns of `Design.table`. It may be one that `export_table` wrote, as pandas
        reads it.""",
    "protection_weight": """float, str or sequence
        The worth of one OC-1 of backup above the guarantee, the paper's w^p: one number, the name of a column, or a
        number for each row.""",
    "solver": """str
        Pyomo's name for an installed MILP solver, such as ``"cbc"``, ``"glpk"`` or ``"gurobi"``.""",
}
