"""`help()` is enough: each function and class of the API reference says what it takes and gives, with an example."""

import inspect
import pkgutil
import re

import pytest

import partial_protection as pp
from partial_protection.resources import NOTEBOOKS

PAGE = (NOTEBOOKS.parent / "docs/api.rst").read_text(encoding="utf-8")
SECTION = re.compile(r"^([A-Z][\w ]+)\n-{3,}\n", re.MULTILINE)


def listed():
    """The full name of everything that the page renders."""
    for kind, name, options in re.findall(r"^\.\. auto(\w+):: ([\w.]+).*((?:\n +.+)*)", PAGE, re.MULTILINE):
        name = name if name.startswith("partial_protection") else f"partial_protection.{name}"
        if kind != "module":
            yield name
        elif members := re.search(r":members: ([^:]+)", options):
            yield from (f"{name}.{member}" for member in re.findall(r"\w+", members[1]))
        else:
            yield from (f"{name}.{member}" for member in pkgutil.resolve_name(name).__all__)


def is_read_as_source(thing):
    """The core, and the models that notebooks print, keep short docstrings."""
    return thing.__module__.startswith("partial_protection.core") or thing.__module__.endswith("_model")


def sections(thing):
    _, *parts = SECTION.split(inspect.getdoc(thing) or "")
    return dict(zip(parts[::2], parts[1::2]))


def entries(*texts):
    """The names that these sections describe: each heads a line, and has an indented description."""
    heads = re.findall(r"^([\w*\\, ]+?)(?: :.*)?\n +\S", "\n".join(texts), re.MULTILINE)
    return {name for head in heads for name in re.findall(r"\w+", head)}


def undocumented(thing):
    found = sections(thing)
    described = entries(*(found.get(title, "") for title in ("Parameters", "Other Parameters", "Attributes")))
    return [name for name in inspect.signature(thing).parameters if name not in described and name[0] != "_"]


THINGS = {name.removeprefix("partial_protection."): pkgutil.resolve_name(name) for name in listed()}
PUBLIC = {name: thing for name, thing in THINGS.items() if callable(thing) and not is_read_as_source(thing)}
FUNCTIONS = [name for name, thing in PUBLIC.items() if not inspect.isclass(thing)]
CLASSES = [name for name, thing in PUBLIC.items() if inspect.isclass(thing) and not issubclass(thing, Exception)]


def test_a_parameter_without_a_description_is_found():
    def carry(load, ratio, seed, **options):
        """Carry it.

        Parameters
        ----------
        load : float
            In Erlangs, at some ratio.
        seed : int
        **options
            Any others.
        """

    assert undocumented(carry) == ["ratio", "seed"]


def test_the_page_lists_all_that_is_exported():
    exported = [getattr(pp, name) for name in pp.__all__ if name != "paper"]
    assert [thing for thing in exported if thing not in THINGS.values()] == []


@pytest.mark.parametrize("name", FUNCTIONS + CLASSES)
def test_every_parameter_is_documented(name):
    assert undocumented(PUBLIC[name]) == []
    assert not re.search(r"^ *\$\w+$|:param ", PUBLIC[name].__doc__, re.MULTILINE)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_says_what_it_returns(name):
    returns_nothing = inspect.signature(PUBLIC[name]).return_annotation in (None, "None")
    assert returns_nothing or "Returns" in sections(PUBLIC[name])


@pytest.mark.parametrize("name", FUNCTIONS + CLASSES)
def test_there_is_an_example(name):
    assert ">>> " in sections(PUBLIC[name]).get("Examples", "")
