"""Text that a spreadsheet must not take for a formula, an error or a comment, and the way back."""

import re
from typing import Any

# What a spreadsheet would take for a formula or an error, a reader for a comment, or `unguarded` for a guard.
NEEDS_GUARD = re.compile(r"'*\s*([-=+@#%]|//|Err:\d)|[\t\r]|'+\s")


def guarded(cell: Any) -> Any:
    """The cell, with an apostrophe in front if it would not be read as plain text."""
    return "'" + cell if isinstance(cell, str) and NEEDS_GUARD.match(cell) else cell


def unguarded(text: str) -> str:
    """The inverse of `guarded`.

    >>> unguarded("'=A1"), unguarded("'s-Hertogenbosch")
    ('=A1', "'s-Hertogenbosch")
    """
    return text[1:] if text.startswith("'") and NEEDS_GUARD.match(text) else text


def escaped(cell: Any) -> Any:
    """The cell with a workbook's own escapes for control characters."""
    return re.sub(r"[\0-\10\13-\37]", lambda c: f"_x{ord(c[0]):04X}_", cell) if isinstance(cell, str) else cell


def unescaped(text: str) -> str:
    return re.sub("_x(00[01][0-9A-F])_", lambda code: chr(int(code[1], 16)), text)
