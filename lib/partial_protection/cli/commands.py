"""What each command does. Its code is imported only when it runs, so that --help is quick."""

import argparse
import io
import sys
from collections.abc import Sequence
from pathlib import Path

from .. import resources
from ..errors import InputError
from .arguments import make_parser

LAST_OF_THE_PAPER = "07"


def _notebooks() -> list[Path]:
    return resources.numbered_notebooks(resources.NOTEBOOKS)


def _chosen(only: Sequence[str], paper: bool) -> list[Path]:
    notebooks, numbers = _notebooks(), [number.zfill(2) for number in only]
    for number in numbers:
        if not any(path.name[:2] == number for path in notebooks):
            raise InputError(f"There is no notebook {number}. They go from 00 to {notebooks[-1].name[:2]}.")
    if paper:
        return [path for path in notebooks if path.name[:2] <= LAST_OF_THE_PAPER]
    return [path for path in notebooks if not numbers or path.name[:2] in numbers]


def _reproduce(options: argparse.Namespace) -> None:
    from .comparison import Comparison
    from .index import write_index
    from .reproduce import run_notebooks

    out, notebooks = options.out.expanduser(), _chosen(options.only, options.paper)
    comparison, passed = Comparison(out), False
    try:
        run_notebooks(notebooks, out, options.accept, comparison)
        passed = True
        write_index(_notebooks(), out / "figures")
        print(f"Figures and tables are in {out / 'figures'}")
        if not (options.only or options.paper) and (out / "figures" / "verdicts.csv").exists():
            _article(options)
    finally:  # what differed may explain a failure
        if comparison.unlike or (passed and comparison.alike and not options.accept):
            print(comparison.message())


def _article(options: argparse.Namespace) -> None:
    from .article import write_article

    print(f"The article is {write_article(options.out.expanduser())}")


def _course(options: argparse.Namespace) -> None:
    from .course import write_course

    out = options.out.expanduser()
    written, kept = write_course(_notebooks(), out, options.solutions)
    print(f"Wrote {len(written)} notebooks to {out / 'notebooks'}")
    if kept:
        print(f"Left {len(kept)} as they were, since they may hold your work. Delete one to get it afresh.")
    print(f"Start with {out / ('notes.md' if options.solutions else 'README.md')}")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command with these arguments, or else with the program's own. Returns its exit status."""
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # for a console that lacks a character
    try:
        options = make_parser().parse_args(arguments)
        {"reproduce": _reproduce, "article": _article, "course": _course}[options.command](options)
    except (InputError, OSError) as error:
        print(f"partial-protection: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("partial-protection: interrupted. What had finished is saved.", file=sys.stderr)
        return 130
    return 0
