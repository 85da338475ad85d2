"""figures/README.md: each result with the caption in its notebook's seal, the paper's own first."""

import re
from pathlib import Path
from urllib.parse import quote

from .. import resources
from .._study import seals

OF_THE_PAPER = re.compile(r"(figure|table)_\d[a-z]?")
OPENING = """# Figures and tables

The notebooks make every file here, and `partial-protection reproduce` writes this page. A picture comes as PNG and PDF,
a table as LaTeX, and the numbers of each as CSV. A full run also typesets the study as [an article](article.pdf).
"""
HEAD = "\n| Result | What it shows | Files |\n|---|---|---|"
PAPER_HEAD = "\n| Result | What it shows | Files | Notebook |\n|---|---|---|---|"


def _literal(text: str) -> str:
    return re.sub(r"([\\`*_\[\]<>|$&~])", r"\\\1", " ".join(text.split()))


def _row(label: str, name: str, caption: str, figures: Path) -> str:
    kinds = [kind for kind in ("png", "pdf", "tex", "csv") if (figures / f"{name}.{kind}").exists()]
    links = " ".join(f"[{kind}]({quote(name)}.{kind})" for kind in kinds)
    return f"| {_literal(label)} | {_literal(caption)} | {links} |"


def write_index(notebooks: list[Path], figures: Path) -> None:
    page = figures / "README.md"
    if page.exists() and b"`partial-protection reproduce` writes this page" not in page.read_bytes():
        print(f"{page} is your own, so it is kept.")
        return
    paper, pictures, tables, rest = [], [], [], []
    for notebook, seal in seals.stored(notebooks):
        link, rows = f"../notebooks/{quote(notebook.name)}", []
        for name, caption in sorted(seal["captions"].items()):
            if not (figures / f"{name}.csv").exists():
                continue
            if OF_THE_PAPER.fullmatch(name):
                label = name.replace("_", " ").capitalize()
                paper.append(f"{_row(label, name, caption, figures)} [{notebook.name[:2]}]({link}) |")
                pictures += [f"\n![{label}]({name}.png)"] if re.fullmatch(r"figure_\d", name) else []
                if (printed := figures / f"{name}.html").exists():
                    tables.append(f"\n### {label}\n\n{printed.read_text(encoding='utf-8', errors='replace').strip()}")
            else:
                rows.append(_row(name, name, caption, figures))
        if rows:
            rest += [f"\n## [{notebook.name[:2]}. {_literal(resources.title(notebook))}]({link})", HEAD, *rows]
    shown = [*sorted(paper), *pictures, *sorted(tables)]
    first = ["\n## The paper's results, as we reproduce them", PAPER_HEAD, *shown] if paper else []
    seals.write({page.name: "\n".join([OPENING.rstrip(), *first, *rest, ""]).encode()}, figures)
