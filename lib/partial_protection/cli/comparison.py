"""How a run's results compare with the stored study, for the closing message."""

import textwrap
from pathlib import Path
from typing import Any

from .._study import seals


class Comparison:
    """The results of a run, sorted by how they differ from their seals and by where they went."""

    def __init__(self, out: Path) -> None:
        self.out, self.alike = out, 0
        self.unlike: dict[str, list[str]] = {}  # their names, under a sentence
        self.stored_numbers_stay = False

    def add(self, result: seals.Result, seal: dict[str, Any], in_figures: bool) -> None:
        numbers, unsealed = f"{result.name}.csv", seals.unsealed(result, seal)
        if not unsealed:
            self.alike += 1
            return
        if numbers not in seal.get("files", {}):
            how = "Not part of the stored study"
        elif numbers in unsealed:
            how = "Other numbers"
        else:
            how = "The same numbers, in another picture or layout"
        where = f"{self.out / 'figures'}, which had no stored version" if in_figures else self.out / "results"
        self.unlike.setdefault(f"{how}, in {where}", []).append(result.name)
        figures = self.out / "figures"
        self.stored_numbers_stay |= (figures / numbers).exists() and numbers in seals.unwritten(result.files, figures)

    def message(self) -> str:
        count = sum(map(len, self.unlike.values()))
        if not count:
            return f"Results that match the stored study: all {self.alike}."
        lines = [f"Results that differ from the stored study: {count} of {count + self.alike}."]
        for sentence, names in sorted(self.unlike.items()):
            listed = textwrap.fill(", ".join(sorted(names)), 100, initial_indent="    ", subsequent_indent="    ")
            lines += [f"  {sentence}:", listed]
        lines.append(
            "An edit, other versions of the packages, or the solver's choice among tied optima can cause that."
        )
        if self.stored_numbers_stay:
            shown = "figures/ and the article show" if (self.out / "figures/article.pdf").exists() else "figures/ shows"
            lines.append(
                f"For those, {shown} the stored numbers, not this run's. The executed notebooks use this run's."
            )
        return "\n".join(lines)
