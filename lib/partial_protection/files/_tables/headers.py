"""What a header says: which column is which, and in what unit."""

import functools
import re
import unicodedata
from collections.abc import Collection, Sequence

from .._parsing import lengths, rates

FAMILY = "OC|STS|STM"
NUMERIC = re.compile(
    rf"(({FAMILY})[- ]?|[-+.,])?\d([\d.,'’ ()+-]|e[-+]?\d|{FAMILY}|(c|{rates.RATE})(?= ?[(+]|$))*({lengths.UNIT})?",
    re.IGNORECASE,
)
THINGS = "(demand|request|circuit|connection|service|client|signal|flow)"
# The usual names of each column, as patterns. An earlier pattern beats a later one.
NAMES = {
    "source": [
        "source|src|from|origin|origem|origen|origine|von|quelle|ingress",
        "(node|site|city|end) ?(a|1|i|u)|a (end|node|site)|start|u|s",
    ],
    "target": [
        "target|dst|dest|destination|to|tgt|sink|destino|destinazione|nach|ziel|egress",
        "(node|site|city|end) ?(b|2|j|v|z)|[bz] (end|node|site)|end|v|d|t",
    ],
    "length": ["length|len|dist|distance|distancia|distanza|distanz|lange|longueur|km", "weight"],
    "bandwidth": [
        "bandwidth|bw|bandbreite|banda|bande passante",
        "traffic|size|volume|(bit|data)?rate|value|gbps|mbps|oc|trafic|traf+ico|trafego|verkehr|debit",
        "demand[aes]?",
        "[gm]b(it)? s",
        "capacity|throughput|speed|load|amount|weight|flow|granularity",
    ],
    "minimum_backup": ["min(imum)? ?backup"],
    "copies": [
        "count|quantity|qty|copies|multiplicity|multiplier|amount|repeats?|anzahl|cantidad|quantite|quantidade",
        f"(number |num ?|no |nb ?|n ?)?(of )?{THINGS}s|{THINGS} count",
        "number|num|n",
    ],
}
UNIT_AT_END = re.compile(r" (in )?(km|[kmgt]bps|[kmgt]b(it)? s|oc 1)$")
# These words turn a size or a length into something else, as in "demand id" and "arrival rate".
NO_AMOUNT = re.compile(r"\b(id|index|name|class|type|priority|time|duration|holding|arrival|count)\b| (no|nr|number)$")
# Units that cannot be converted, but are not OC-1 either.
OTHER_UNIT = re.compile(
    r"(?:^|[(\[]|\b(?:in|of) )([Ee]rlangs?|[Ss]lots|[kMGT]?(?:B/s|Bps|[Bb]ytes?)|VC-?\d+|ODU\d|(?<=[(\[ ])[ET][13])\b"
)


def is_numeric(cell: str) -> bool:
    return bool(NUMERIC.fullmatch(cell))


@functools.lru_cache(maxsize=1000)  # a header is looked at for each role, and for each layout
def words(cell: str) -> str:
    """A header in lower-case words without accents: 'Distância_(km)' is 'distancia km'."""
    plain = unicodedata.normalize("NFKD", re.sub("(?<=[a-z])(?=[A-Z][a-z])", " ", cell[:100])).casefold()
    return " ".join(re.findall(r"[^\W_]+", "".join(c for c in plain if not unicodedata.combining(c))))


def matching(role: str, header: Sequence[str], taken: Collection[int | None] = ()) -> list[int]:
    """The columns that are named for `role`. A whole name beats one word of a name, such as 'Source node'.

    >>> matching("bandwidth", ["Demand id", "Traffic (Gb/s)"]), matching("bandwidth", ["arrival_rate"])
    ([1], [])
    """
    names = {place: UNIT_AT_END.sub("", words(cell)) for place, cell in enumerate(header) if place not in taken}
    if role in ("length", "bandwidth"):
        names = {place: name for place, name in names.items() if not NO_AMOUNT.search(name)}
    forms = ["{}"] if role == "copies" else ["{}", r"(?:.* )?(?=\w\w)(?:{})(?: .*)?"]  # "hop count" counts no demands
    for pattern in (form.format(pattern) for form in forms for pattern in NAMES[role]):
        if found := [place for place, name in names.items() if re.fullmatch(pattern, name)]:
            return found
    return []


def is_header(cells: list[str]) -> bool:
    """Whether the cells name a source column and a target column."""
    if len(cells) > 100 or any(map(is_numeric, cells)):
        return False
    source = matching("source", cells)
    return bool(source and matching("target", cells, source))


def unit_in(text: str) -> str | None:
    """The unit that a header or a title names, as `unit=` takes it.

    >>> unit_in("traffic_mbps"), unit_in("Demands in wavelengths"), unit_in("Fibres have 40 wavelengths")
    ('Mb/s', 'wavelengths', None)
    """
    text = re.sub("(?<=[a-z])(?=[MGT]b)", " ", text)
    bit_rate = rf"(?<![^\W\d_])({rates.BIT_RATE}|[MGT](?:bits?|(?-i:b)))(?![^\W_])|[(\[]([MG])[)\]]"
    if rate := re.search(bit_rate, text, re.IGNORECASE):
        return rates.prefix_of(rate[1] or rate[2]) + "b/s"
    if re.search(r"(?:^|[(\[_#:=] ?|\b(?:in|of) )(wavelengths?|lambdas?|λ)(?![^\W_]| per)", text, re.IGNORECASE):
        return "wavelengths"
    size = rf"(?:^|[(\[] ?|\bin )((?:{FAMILY})[- ]?\d{{1,9}}|[1-9]\d{{0,3}}G)s?(?: units| ?[)\]]|$)"
    circuit = re.search(size, text, re.IGNORECASE)
    return circuit[1].upper() if circuit and rates.exact_size(circuit[1]) else None


def any_unit_in(text: str) -> str:
    """The unit that the text names, even one that `unit=` does not take."""
    return unit_in(text[:500]) or "".join(OTHER_UNIT.findall(text[:500])[:1])
