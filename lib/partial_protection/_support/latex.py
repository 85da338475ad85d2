"""Any text as LaTeX that prints it."""

import re

_SPECIAL = {character: "\\" + character for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\textquotedbl{}",
    "[": "{[}",  # after a row's \\, these two would be read as its options
    "*": "{*}",
    "±": r"$\pm$",
    "\n": " ",
    "\r": " ",
}
_SCRIPTS = {"textsubscript": "₀₁₂₃₄₅₆₇₈₉", "textsuperscript": "⁰¹²³⁴⁵⁶⁷⁸⁹"}


def escaped(text: str) -> str:
    r"""The text, with nothing left that LaTeX would take for a command.

    >>> print(escaped("R&D_1"))
    R\&D\_1
    """
    return text.translate(str.maketrans(_SPECIAL))


def typeset(text: str) -> str:
    r"""As `escaped`, and with the signs and small digits that pdflatex does not read, without further packages.

    >>> print(typeset("w₁₂, −2 × 10⁷"))
    w\textsubscript{12}, $-$2 $\times$ 10\textsuperscript{7}
    """
    text = escaped(text).replace("−", "$-$").replace("×", r"$\times$").replace(r"\textquotedbl{}", "''")
    for command, digits in _SCRIPTS.items():
        text = re.sub(f"[{digits}]+", rf"\\{command}{{\g<0>}}", text).translate(str.maketrans(digits, "0123456789"))
    return text
