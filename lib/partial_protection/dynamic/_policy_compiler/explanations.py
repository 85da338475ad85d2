"""Why a policy does not compile, in its author's terms."""

import linecache
import os
import re
from types import CodeType, FunctionType

from .._engine.records import ANSWERS

READ_ONLY = "A compiled policy cannot change its arguments, or a value from outside it."
# What numba says, and what we say. The first that matches wins.
REASONS = {
    f"({re.escape(ANSWERS)}.*)": r"\1",
    r"yield|generator": "Generator expressions do not compile. Write a loop, or a list in [ ].",
    r"\bkey\b|make_function": "min, max and sorted do not compile with this key. Write a loop.",
    r"Type of variable .* cannot be determined": "numba cannot tell the type of a value, as happens with :=.",
    r"Can't unify return type": f"{ANSWERS}, and a helper must return one kind of value.",
    r"Cannot unify (.*) for '(\w+)": r"'\2' must keep one type, but holds \1.",
    r"Untyped global name '(\w+)'": r"Compiled code cannot use '\1'.",
    r"Unknown attribute '(append|add|extend|pop|sort|remove)' of type ((Uni)?Tuple|list of)": READ_ONLY,
    r"Unknown attribute '(\w+)' of type Module": r"Compiled code cannot use '\1' of this module.",
    r"Unknown attribute '(\w+)' of type (\w+(?: \w+)*)": r"In compiled code, \2 has no '\1'.",
    r">>> (?:static_)?setitem|STORE_GLOBAL|readonly": READ_ONLY,
    r">>> decision": "pp.Decision takes paths from the candidates, and numbers.",
    r">>> _?(.*)": r"Compiled code has no \1.",
    r"(?m)^(?!Failed in|\s*$)(.*)": r"\1",
}


def explained(error: Exception, policy: FunctionType, codes: list[CodeType]) -> str:
    """numba's page of errors, as the user's line and one sentence. `codes` are those of the policy and its helpers."""
    page = re.sub(r"\x1b\[[\d;]*m", "", f"{error}\n{type(error).__name__}")
    file, line = _place(page, codes) or (policy.__code__.co_filename, policy.__code__.co_firstlineno)
    said = re.sub(r'(?ms)^File ".*?(?:\n\n|\Z)', "", page)  # without the quotations of the user's code
    reason = next(found.expand(ours) for theirs, ours in REASONS.items() if (found := re.search(theirs, said)))
    return at_line(file, line, reason[:300])


def at_line(file: str, line: int, reason: str) -> str:
    source = linecache.getline(file, line).strip()
    quoted = f"    {source}\n" if source else ""
    return f"It does not compile, at line {line} of {os.path.basename(file)}:\n{quoted}{reason}"


def _place(page: str, codes: list[CodeType]) -> tuple[str, int] | None:
    """The first of the user's lines that numba names, which is the innermost."""
    for found in re.finditer(r'(?m)File "(.+)", line (\d+)|(?:call at|from) (.+) \((\d+)\)', page):
        name, line = filter(None, found.groups())
        for file in {code.co_filename for code in codes}:
            if os.path.abspath(file) == os.path.abspath(name):
                return file, int(line)
    return None
