"""What to say of a file that can be read in several ways. A keyword is advised only once it has been tried."""

import dataclasses
from collections.abc import Callable
from typing import Any, NamedTuple

from ...errors import InputError
from .hints import Doubt, Hints


class Aim(NamedTuple):
    """What makes a reading sensible. Nearly any table can be read as something."""

    words: str
    is_met: Callable[[Any], bool]


def explained(doubt: Doubt, hints: Hints, attempt: Callable[[Hints], Any], aim: Aim) -> str:
    """The doubt's message, with those of its choices that lead to a sensible result."""
    faults = _faults(doubt, hints, attempt, aim)
    if working := [f"{doubt.keyword}={choice!r}" for choice, fault in zip(doubt.choices, faults) if not fault]:
        return f"{doubt} It reads with {' or with '.join(working)}."
    return str(doubt) if doubt.stands_alone else f"{doubt} The readings that were tried fail too: {faults[-1]}"


def _faults(doubt: Doubt, hints: Hints, attempt: Callable[[Hints], Any], aim: Aim) -> list[str]:
    """What is wrong with each choice, or "". One that raises another doubt is right if that one can be settled."""

    def fault(settled: Hints) -> str:
        try:
            result = attempt(settled)
        except Doubt as further:
            if getattr(settled, further.keyword) is not None:
                return str(further)
            faults = _faults(further, settled, attempt, aim)
            return faults[-1] if all(faults) else ""
        except InputError as error:
            return str(error)
        # The decimal mark changes no node and no link, so it cannot make nonsense of them.
        return "" if doubt.keyword == "decimal" or aim.is_met(result) else f"the result is not {aim.words}."

    return [fault(dataclasses.replace(hints, **{doubt.keyword: choice})) for choice in doubt.choices]
