"""Names in a list of links that are probably slips for others."""

import re
import unicodedata
from collections import defaultdict

from .contents import Entry


def likely_typos(links: list[Entry]) -> list[str]:
    """In a list, a mistyped name is a new node. So find each with one neighbour that is one slip from another's name.

    >>> likely_typos([Entry("line 1", "Ash", "Cedar"), Entry("line 2", "Ash", "Ceder")])
    ["'Ceder' (line 2) resembles 'Cedar'"]
    """
    neighbours: dict[str, dict[str, str]] = defaultdict(dict)
    for where, source, target, *_ in links:
        neighbours[source].setdefault(target, where)
        neighbours[target].setdefault(source, where)
    sharing = defaultdict(list)
    for name in neighbours:
        for spelling in spellings(name):
            sharing[spelling].append(name)

    found: dict[frozenset[str], str] = {}
    for name, others in reversed(neighbours.items()):  # of two rare names, the later is the likelier slip
        if len(others) == 1:
            alike = (other for spelling in spellings(name) for other in sharing[spelling] if is_slip(name, other))
            if other := next(alike, None):
                found.setdefault(frozenset((name, other)), f"{name!r} ({min(others.values())}) resembles {other!r}")
    return list(found.values())[::-1]


def spellings(name: str) -> list[str]:
    """The name's letters and digits, whole and with each letter left out. Names one slip apart share one of these."""
    plain = "".join(filter(str.isalnum, unicodedata.normalize("NFKD", name[:60]).casefold()))
    letters = [place for place, character in enumerate(plain) if character.isalpha()]
    # Among shorter names, such as airport codes, one letter is an ordinary difference.
    shorter = [plain[:place] + plain[place + 1 :] for place in letters] if len(letters) >= 4 else []
    return [plain, *shorter] if letters else []


def is_slip(name: str, other: str) -> bool:
    """Site A and Site B are members of a series, and a difference in case alone has a warning of its own."""
    stems = {re.sub(r"(?<![^\W\d_])[^\W\d_](?![^\W\d_])|(?<=[a-z])[A-Z]$", "", text) for text in (name, other)}
    return len(stems) > 1 and name.casefold() != other.casefold()
