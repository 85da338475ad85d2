"""Sphinx settings for `make site`. The source folder is the project's root, so links work here and on GitHub alike."""

import html
import json
import re
import shutil
from pathlib import Path
from typing import Any

project = html_title = "partial-protection"
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx.ext.mathjax", "sphinx-mathjax-offline"]
root_doc = "README"
include_patterns = ["README.md", "CONTRIBUTING.md", "data/README.md", "figures/README.md", "notebooks/*.ipynb"]
include_patterns += ["docs/*.md", "docs/*.rst", "docs/course/*.md"]
exclude_patterns = [".*", "build", "site"]

nb_execution_mode = "off"  # the stored outputs, which nbval checks
nb_render_markdown_format = "myst"
nb_code_prompt_show, nb_code_prompt_hide = "Show the solution", "Hide the solution"
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
mathjax_path = "mathjax/tex-chtml.js"  # the local copy
default_role = "code"
autodoc_typehints = "none"
autodoc_member_order = "bysource"
autodoc_preserve_defaults = True
napoleon_google_docstring = False
napoleon_use_rtype = False
napoleon_use_ivar = True  # or a documented field would be listed twice

html_theme = "furo"
html_static_path = ["static"]
html_css_files = ["site.css"]
html_js_files = ["site.js"]
html_show_copyright = html_copy_source = False

NAVIGATION = {
    "The paper": ["notebooks/0[0-7]_*"],
    "Checking it": ["notebooks/0[89]_*", "notebooks/[12]0_*"],
    "Other networks": ["notebooks/1[12]_*"],
    "Beyond the paper": ["notebooks/1[3-69]_*"],
    "The workshops": ["notebooks/1[78]_*"],
    "The course": ["docs/teaching", "docs/workshops", "docs/course/notes", "docs/course/README"],
    "Manual": [f"docs/{page}" for page in ("reproducing", "restyling", "static", "dynamic", "campaigns", "formats")],
    "Reference": ["docs/api", "figures/README", "data/README", "docs/performance"],
    "Changing it": ["docs/architecture", "CONTRIBUTING"],
}

TABLE_BODY = re.compile(r"<tbody>.*?</tbody>", re.DOTALL)
CELL = re.compile(r"<(t[dh])\b([^>]*>)(.*?)</\1>", re.DOTALL)
TEXT = re.compile(r"(?<=>)[^<>]+(?=<)")
# 4-7-9, 5.3e-07, 305.8 ± 0.5, or 1.1e-05 (5.9e-06 to 1.8e-05); not the digits of a character reference
NUMBER = re.compile(r"(?<![\w#])-?\d[\w.,%-]*(?: ± [\w.,%-]+| \((?:up|[\w.,%-]+) to [\w.,%-]+\))?")
LONGEST_LABEL = 24  # characters; a longer cell is prose, and may break between its words


def add_navigation(_: Any, name: str, source: list[str]) -> None:
    if name == root_doc:
        for caption, pages in NAVIGATION.items():
            source[0] += "\n".join(
                ["\n```{toctree}", ":hidden:", ":glob:", f":caption: {caption}", "", *pages, "```\n"]
            )


def drop_answer_cells(_: Any, name: str, source: list[str]) -> None:
    """Nobody can write in them here."""
    if name.startswith("notebooks/"):
        notebook = json.loads(source[0])
        cells = notebook["cells"]
        notebook["cells"] = [cell for cell in cells if not {"answer", "words"} & set(cell["metadata"].get("tags", []))]
        source[0] = json.dumps(notebook)


def keep_numbers_whole(_: Any, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    """Mark what must stay on one line in a table, since CSS cannot tell a number or a label from prose."""

    def with_numbers_marked(text: re.Match[str]) -> str:
        return NUMBER.sub(r"<span data-whole>\g<0></span>", text[0])

    def marked(cell: re.Match[str]) -> str:
        tag, attributes, content = cell.groups()
        if len(html.unescape("".join(TEXT.findall(cell[0])))) <= LONGEST_LABEL:
            return f"<{tag} data-whole{attributes}{content}</{tag}>"
        return TEXT.sub(with_numbers_marked, cell[0])

    if "body" in context:
        context["body"] = TABLE_BODY.sub(lambda rows: CELL.sub(marked, rows[0]), context["body"])


def add_index(app: Any, error: Exception | None) -> None:
    if error is None:
        shutil.copy(Path(app.outdir, "README.html"), Path(app.outdir, "index.html"))


def setup(app: Any) -> None:
    app.connect("source-read", add_navigation)
    app.connect("source-read", drop_answer_cells)
    app.connect("html-page-context", keep_numbers_whole, priority=400)  # before the theme reads the body
    app.connect("build-finished", add_index)
