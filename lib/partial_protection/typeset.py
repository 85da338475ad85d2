"""Tables in the paper's shape, for a notebook and for LaTeX."""

import html
import re
from dataclasses import dataclass
from itertools import groupby

import pandas as pd

from ._support import latex
from .errors import InputError
from .files.export import readable
from .inputs import minimum_backup

__all__ = ["Table", "design_table"]

_PATH_OR_WORD = re.compile(r"\w-\w|[A-Za-z]{2}")
_RULE = "1px solid currentColor"
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


@dataclass(frozen=True, eq=False, repr=False)
class Table:
    """A table as it is printed. A notebook displays it, and `study.save_table` writes it as LaTeX.

    Parameters
    ----------
    cells : pandas.DataFrame
        The text of each cell. Two levels of column headings give column groups, with ``""`` for a column outside them.
        The index is not shown.
    caption : str
        The text below the table.
    bold : pandas.DataFrame, optional
        True for each cell that is set in bold, in the shape of `cells`.
    group_rows : int, optional
        A rule is drawn after every so many rows.

    Raises
    ------
    InputError
        If `bold` has another shape than `cells`.

    Examples
    --------
    >>> Table(pd.DataFrame({"Ratio": ["1", "0.6"], "Cost": ["33", "28"]}), "Two designs.")
    Ratio Cost
        1   33
      0.6   28
    Two designs.
    """

    cells: pd.DataFrame
    caption: str
    bold: pd.DataFrame | None = None
    group_rows: int | None = None

    def __post_init__(self) -> None:
        if self.bold is not None and self.bold.shape != self.cells.shape:
            raise InputError(f"bold has the shape {self.bold.shape}, but cells has {self.cells.shape}.")

    def latex(self) -> str:
        r"""The table and its caption as LaTeX, for ``\input`` in the text or in a float. It needs only booktabs.

        Returns
        -------
        str
            A minipage of the line's width.

        Examples
        --------
        >>> "R\\&D" in Table(pd.DataFrame({"Site": ["R&D"]}), "Sites.").latex()
        True
        """
        columns = "".join(side[0] for side in self._alignments())
        lines = [r"\noindent\begin{minipage}{\linewidth}", r"\footnotesize\setlength{\tabcolsep}{3pt}"]
        lines += [r"\begin{tabular*}{\linewidth}{@{\extracolsep{\fill}}" + columns + "@{}}"]
        lines += [r"\toprule", *self._latex_groups()]
        lines += [_latex_row([latex.typeset(heading) for heading in self._headings()]), r"\midrule"]
        for ruled, row in self._rows():
            lines += [r"\midrule"] if ruled else []
            texts = [rf"\textbf{{{latex.typeset(text)}}}" if bold else latex.typeset(text) for text, bold in row]
            lines.append(_latex_row(texts))
        lines += [r"\bottomrule", r"\end{tabular*}\par\smallskip"]
        return "\n".join([*lines, rf"\raggedright {latex.typeset(self.caption)}", r"\end{minipage}", ""])

    def _latex_groups(self) -> list[str]:
        spans, rules, first = [], [], 1
        for name, width in self._groups():
            spans.append(rf"\multicolumn{{{width}}}{{c}}{{{latex.typeset(name)}}}")
            rules += [rf"\cmidrule(lr){{{first}-{first + width - 1}}}"] if name else []
            first += width
        return [_latex_row(spans), "".join(rules)] if spans else []

    def _repr_html_(self) -> str:
        def cell(tag: str, text: str, side: str, style: str = "", width: int = 1) -> str:
            return f'<{tag} colspan="{width}" style="text-align:{side};white-space:nowrap;{style}">{text}</{tag}>'

        sides = self._alignments()
        groups = [
            cell("th", html.escape(name), "center", f"border-bottom:{_RULE}" if name else "", width)
            for name, width in self._groups()
        ]
        headings = [cell("th", html.escape(heading), side) for heading, side in zip(self._headings(), sides)]
        head = "".join(f"<tr>{''.join(row)}</tr>" for row in (groups, headings) if row)
        body = []
        for ruled, row in self._rows():
            texts = [f"<b>{html.escape(text)}</b>" if bold else html.escape(text) for text, bold in row]
            cells = [cell("td", text, side, f"border-top:{_RULE}" if ruled else "") for text, side in zip(texts, sides)]
            body.append(f"<tr>{''.join(cells)}</tr>")
        lines = ['<div class="typeset tex2jax_ignore mathjax_ignore">', '<table class="dataframe">']
        lines += [f"<thead>{head}</thead>", "<tbody>", *body, "</tbody>", "</table>"]
        return "\n".join([*lines, f"<p><em>{html.escape(self.caption)}</em></p>", "</div>"])

    def __repr__(self) -> str:
        return f"{self.cells.to_string(index=False)}\n{self.caption}"

    def _headings(self) -> list[str]:
        return list(map(str, self.cells.columns.get_level_values(-1)))

    def _groups(self) -> list[tuple[str, int]]:
        """Each column group with its number of columns; none if the headings have one level."""
        names = self.cells.columns.get_level_values(0) if self.cells.columns.nlevels > 1 else []
        return [(str(name), len(list(columns))) for name, columns in groupby(names)]

    def _alignments(self) -> list[str]:
        """Numbers are centred, as in the paper. Paths and words start at the left."""
        worded = [any(_PATH_OR_WORD.search(str(text)) for text in column) for _, column in self.cells.items()]
        return ["left" if is_worded else "center" for is_worded in worded]

    def _rows(self) -> list[tuple[bool, list[tuple[str, bool]]]]:
        """For each row: whether a rule lies above it, and each cell's text with whether it is bold."""
        bold = self.cells.map(lambda _: False) if self.bold is None else self.bold
        return [
            (bool(number and self.group_rows and number % self.group_rows == 0), list(zip(map(str, texts), marks)))
            for number, (texts, marks) in enumerate(zip(self.cells.to_numpy(), bold.to_numpy()))
        ]


def _latex_row(texts: list[str]) -> str:
    return " & ".join(texts) + r" \\"


def design_table(table: pd.DataFrame, ratio: float, caption: str, *, like: pd.DataFrame | None = None) -> Table:
    """A design in the shape of the paper's Tables 2, 3 and 5.

    Below ratio 1, a backup that is complete or above its guarantee is set in bold.

    Parameters
    ----------
    table : pandas.DataFrame
        The design, with the columns of `Design.table`.
    ratio : float
        The protection ratio for which it was made.
    caption : str
        The text below the table.
    like : pandas.DataFrame, optional
        Another design, such as ``pp.paper.printed(3)``, whose order of rows is followed. Requests that it lacks come
        last.

    Returns
    -------
    Table
        A row for each request: its s-d pair, and the path, wavelength and OC-1 of its primary and of its backup.

    Examples
    --------
    >>> from partial_protection import paper
    >>> design_table(paper.printed(3), 0.6, "As printed.").cells.values[0].tolist()
    ['9-2', '9-7-6-2', 'w₁', '3', '9-10-8-5-1-2', 'w₁', '3']
    """
    if like is not None:
        table = _in_the_order_of(like, table)
    text = readable(table.assign(pair=list(zip(table.source, table.target))))
    cells = {("", "s-d pair"): text.pair}
    for role, capacity in ("primary", text.bandwidth), ("backup", text.backup_bandwidth):
        group = f"{role.capitalize()} path"
        cells[group, "Path"] = text[f"{role}_path"]
        cells[group, "Wavelength"] = [f"w{w}".translate(_SUBSCRIPTS) if w else "" for w in text[f"{role}_wavelength"]]
        cells[group, "Capacity"] = capacity.astype(str)

    bold = pd.DataFrame(False, table.index, pd.MultiIndex.from_tuples(cells))
    if ratio < 1:
        bold["Backup path", "Capacity"] = [
            backup == bandwidth or backup > minimum_backup(bandwidth, ratio)
            for bandwidth, backup in zip(table.bandwidth, table.backup_bandwidth)
        ]
    return Table(pd.DataFrame(cells), caption, bold)


def _in_the_order_of(like: pd.DataFrame, table: pd.DataFrame) -> pd.DataFrame:
    def requests(design: pd.DataFrame) -> list[tuple]:
        """Each row's request. Equal ones are told apart by counting them."""
        repeat = design.groupby(["source", "target", "bandwidth"], sort=False).cumcount()
        return list(zip(design.source, design.target, design.bandwidth, repeat))

    place = {request: number for number, request in enumerate(requests(like))}
    places = [place.get(request, len(place)) for request in requests(table)]
    return table.iloc[sorted(range(len(table)), key=places.__getitem__)]
