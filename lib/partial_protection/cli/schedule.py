"""The order in which two kernels get through the notebooks soonest."""

from collections.abc import Collection, Mapping

KERNELS = 2
# Roughly the seconds that each notebook takes. Only the order of running depends on them.
SECONDS = {
    **{"00": 10, "01": 5, "02": 5, "03": 15, "04": 15, "05": 5, "06": 70, "07": 50, "08": 55, "09": 190, "10": 130},
    **{"11": 130, "12": 25, "13": 15, "14": 70, "15": 190, "16": 50, "17": 25, "18": 10, "19": 55, "20": 90},
}
WITHOUT_SIMULATOR = {"01", "02", "03", "04", "14", "17"}


def choose(waiting: Collection[str], running: Collection[str], needs: Mapping[str, Collection[str]]) -> str | None:
    """The number of the notebook to start next, or None if all of them wait for another's results.

    The longest goes first, counting the notebooks that wait for it. But while they last, those without the simulator
    go beside one with it. The simulator uses both cores, and two kernels would both compile it on a first run.

    >>> choose(["04", "06", "07"], [], {}), choose(["04", "07"], ["06"], {})
    ('06', '04')
    """

    def seconds_ahead(number: str) -> int:
        followers = [later for later in waiting if later > number and number in needs.get(later, ())]
        return SECONDS.get(number, 10) + max(map(seconds_ahead, followers), default=0)

    simulating = not WITHOUT_SIMULATOR.issuperset(running)
    unfinished = {*waiting, *running}
    ready = [one for one in waiting if not any(need < one and need in unfinished for need in needs.get(one, ()))]
    return max(ready, key=lambda one: ((one in WITHOUT_SIMULATOR) == simulating, seconds_ahead(one)), default=None)
