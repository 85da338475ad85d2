"""What the command accepts, and its --help."""

import argparse
from importlib.metadata import version
from pathlib import Path

from .. import resources


def make_parser() -> argparse.ArgumentParser:
    titles = [
        f"  {path.name[:2]}  {resources.title(path)}" for path in resources.numbered_notebooks(resources.NOTEBOOKS)
    ]
    listing = "\n".join(["notebooks:", *titles])
    as_written = argparse.RawDescriptionHelpFormatter
    parser = argparse.ArgumentParser(
        "partial-protection", description="A study of partial protection.", epilog=listing, formatter_class=as_written
    )
    commands = parser.add_subparsers(dest="command", required=True)

    reproduce = commands.add_parser(
        "reproduce",
        help="run the notebooks and regenerate the figures",
        description="Write the executed notebooks to DIR/notebooks, and the figures and tables to DIR/figures.\n"
        "A full run ends with the article. A notebook that you have edited there is never overwritten.",
        epilog=listing,
        formatter_class=as_written,
    )
    which = reproduce.add_mutually_exclusive_group()
    which.add_argument("--paper", action="store_true", help="only the paper's own tables and figures")
    which.add_argument("--only", nargs="+", default=[], metavar="NN", help="only the notebooks with these numbers")
    reproduce.add_argument("--accept", action="store_true", help="in a clone: make edited notebooks the stored study")

    commands.add_parser(
        "article",
        help="typeset the study as an article",
        description="Write DIR/figures/article.pdf from the results that `reproduce` left in DIR/figures.",
    )

    course = commands.add_parser(
        "course",
        help="write a course: notebooks with empty answers, and a README",
        description="Write the notebooks to DIR/notebooks with empty answers. No existing file is overwritten.",
    )
    course.add_argument(
        "--solutions",
        action="store_true",
        help="for the teacher: solved notebooks with outputs (nbgrader's source), notes and slides",
    )

    for command in commands.choices.values():
        command.add_argument("--out", required=True, type=Path, metavar="DIR", help="the folder to write to")
    for one in parser, reproduce:
        one.add_argument("--version", action="version", version=f"partial-protection {version('partial-protection')}")
    return parser
