"""The usual slips in the simulator, each with the sentence that a student gets for it."""

from ..answers import Slips

SLIPS: Slips = [
    (
        r"KeyError: (.*)",
        r"There is no key \1. It is spare[fibre][w], "
        "with fibre from pairwise(path) and w from 1, and routes[source, target].",
    ),
    (r"IndexError", "This reads past the end of a list. Is the heap, or the list, empty just then?"),
    (
        r"ValueError: (max|min)\(\) .* empty",
        r"There is nothing to take the \1 of. Look first whether the list is empty.",
    ),
    (
        r"TypeError: '[<>]=?' not supported between instances of (.*)",
        r"This compares \1. In a heap of tuples the time is heap[0][0], "
        "and a serial number in second place settles ties.",
    ),
    (r"AttributeError: can't set attribute", "A named tuple cannot be changed. Its `_replace` makes a changed copy."),
]
