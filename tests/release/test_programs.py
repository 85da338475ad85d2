"""Programs written against the releases keep working, and a seed gives what it gave."""

import functools
import inspect
import math

import networkx as nx
import pytest

import partial_protection as pp
from partial_protection import cli

from .names import kind, parameters, resolve
from .programs import PROGRAMS
from .recorded import assert_holds, each, recorded


def breaks(then, now):
    """The ways in which a call that suited the parameters `then` can fail or change with the parameters `now`."""
    positional = [parameter for parameter in then if not parameter.startswith("*")]
    # A parameter that was required may gain a default.
    kept = {name for parameter in now for name in (parameter, parameter.partition("=")[0])}
    moved = [old for old, new in zip(positional, [*now, *[""] * len(then)]) if old not in (new, new.partition("=")[0])]
    lost = [old for old in then if old.startswith("*") and kept.isdisjoint([old, old[1:]])]
    known = {old.lstrip("*") for old in then}
    required = [new for new in now if "=" not in new and "..." not in new and new.lstrip("*") not in known]
    return moved + lost + required


@pytest.mark.parametrize(
    ("now", "broken"),
    [
        (["a=0", "b=1", "c=2", "*d=3"], False),
        (["b=1", "a", "*c=2"], True),
        (["a", "b=2", "*c=2"], True),
        (["a", "*b=1", "*c=2"], True),
        (["a", "b=1", "*c=3"], True),
        (["a", "b=1"], True),
        (["a", "b=1", "*c=2", "*d"], True),
    ],
)
def test_the_comparison_of_signatures(now, broken):
    assert bool(breaks(["a", "b=1", "*c=2"], now)) == broken


@pytest.mark.parametrize(("release", "name", "then"), each("interface"))
def test_a_name_of_the_reference_or_the_notebooks_is_what_it_was_and_takes_its_arguments(release, name, then):
    thing = resolve(name)
    if isinstance(then, str):
        assert kind(thing) == then  # a notebook that shows a function's source can show nothing else
    else:
        assert breaks(then["parameters"], parameters(thing)) == []
        inspect.signature(thing).bind_partial(**dict.fromkeys(then["passed"]))


def test_a_stand_in_whose_source_cannot_be_shown_is_no_function():
    assert [kind(one) for one in (breaks, functools.partial(breaks), None)] == ["function", "value", "value"]


@pytest.mark.filterwarnings("ignore::partial_protection.InputWarning")
@pytest.mark.parametrize("release", PROGRAMS)
def test_sweeps_still_pass_on_every_option_of_simulate(release):
    own = {"network", "load", "ratio", "mix", "seed", "requests"}
    names = [name.strip("*").partition("=")[0] for name in recorded(release, "interface")["simulate"]["parameters"]]
    options = {name: inspect.signature(pp.simulate).parameters[name].default for name in set(names) - own}
    job = {"network": nx.cycle_graph(4), "seeds": 2, "requests": 500}
    assert pp.sweep(**job, **options).equals(pp.sweep(**job))
    options.pop("warmup")  # the search sets its own
    assert pp.load_at_blocking(target=0.2, **job, **options) == pp.load_at_blocking(target=0.2, **job)


# Released results that were wrong, with their right values.
CORRECTED = {("eeb2c8a", "statistics"): {"crossing": [math.nan] * 3}}  # it was extrapolated


@pytest.mark.filterwarnings("ignore::partial_protection.InputWarning")
@pytest.mark.parametrize(("release", "name", "then"), each("results"))
def test_a_program_gives_the_released_result(release, name, then):
    expected = then | CORRECTED[release, name] if (release, name) in CORRECTED else then
    assert_holds(PROGRAMS[release][name](), expected)


@pytest.mark.parametrize(
    "line", ["reproduce --paper", "reproduce --only 3 04 --accept", "article", "course", "course --solutions"]
)
def test_a_released_command_line_is_understood(line):
    assert cli._parser().parse_args([*line.split(), "--out", "here"]).out.name == "here"


def test_the_readers_import_as_in_the_released_api_page():
    from partial_protection.readers import read_demands, read_network

    assert len(read_demands("topohub:sndlib/polska", read_network("topohub:sndlib/polska"))) == 66
