"""The routes among which a design chooses: the user's own, and then the shortest."""

from collections.abc import Iterable

from ...errors import Infeasible, OutOfTime
from ...graph import Path
from .. import _arguments
from .._arguments import Pair, Requirements, Routes
from .clock import Clock


def suffice(given: tuple[Path, ...], wanted: int) -> bool:
    return bool(given) and wanted <= max(2, len(given))


def find_routes(pairs: Iterable[Pair], given: Routes, wanted: int, required: Requirements, clock: Clock) -> Routes:
    clock.stage = "finding routes"
    found = {}
    for pair in pairs:
        own = given.get(pair, ())
        found[pair] = own if suffice(own, wanted) else _filled_up(pair, own, wanted, required, clock)
        if not clock.deadline().allows():
            raise OutOfTime(f"time_limit={clock.limit:g} ran out while finding routes. A design may still exist.")
    return found


def _filled_up(
    pair: Pair, own: tuple[Path, ...], wanted: int, required: Requirements, clock: Clock
) -> tuple[Path, ...]:
    """A pair's own routes, its shortest disjoint pair, then the shortest others. The paper states no rule.

    Wanting more only adds routes at the end, so that it rules out no design.
    """
    found = required.finder.disjoint_pair(*pair)
    if not found.paths:
        raise Infeasible(found.obstacle)
    if len(found.paths) == 1 and required.protection != "none" and not required.carry:
        raise Infeasible(f"{found.obstacle} {_arguments.CARRY}")
    paths = [*own, *found.paths]
    # A pair that risks or a spur leave without a backup still has a choice of primaries.
    if wanted > 2 or (len(paths) == 1 and (required.carry or required.risks.groups)):
        with clock.paused():
            required.finder.compile()
        paths += required.finder.shortest_routes(*pair, wanted)
    return tuple(dict.fromkeys(paths))[:wanted]
