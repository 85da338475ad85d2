"""Find a variable that a function may read before it has a value."""

import dis
import inspect
import re
from collections import defaultdict
from itertools import pairwise
from types import CodeType

import networkx as nx

# Steps after which the next one does not follow.
LEAVING = ("RETURN_VALUE", "RETURN_CONST", "RAISE_VARARGS", "JUMP_FORWARD", "JUMP_BACKWARD")


def unassigned_read(code: CodeType) -> tuple[str, int] | None:
    """A variable that some way through the code reads before it is assigned, and that line.

    Python would raise there, but compiled code reads stray memory, and may do so long after any trial.
    """
    steps = list(dis.get_instructions(code))
    flow = nx.DiGraph((step.offset, step.argval) for step in steps if step.opcode in dis.hasjrel)
    flow.add_edges_from((one.offset, other.offset) for one, other in pairwise(steps) if one.opname not in LEAVING)
    uses = defaultdict(list)
    for step in steps:  # one step can store or load two variables
        names = step.argval if isinstance(step.argval, tuple) else [step.argval]
        for action, name in zip(re.findall(r"(LOAD|STORE)_(?:FAST|DEREF)(?!_AND_CLEAR)", step.opname), names):
            uses[action, name].append(step)
    given = inspect.getargs(code)
    for name in sorted({*code.co_varnames, *code.co_cellvars} - {*given.args, given.varargs, given.varkw}):
        unassigned = nx.descendants(nx.restricted_view(flow, [step.offset for step in uses["STORE", name]], []), 0)
        for step in uses["LOAD", name]:
            if step.offset in unassigned:
                return name, getattr(step.positions, "lineno", None) or code.co_firstlineno
    return None
