"""From bytes to text, in whichever encoding a file was saved."""

import codecs
import contextlib
import re
from collections.abc import Collection

from ...errors import InputError

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
CODE_PAGES = [f"cp{number}" for number in (1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 874, 932, 936, 949, 950)]
SCRIPTS = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp932": "Japanese",
    "cp936": "simplified Chinese",
    "cp950": "traditional Chinese",
    "cp949": "Korean",
}
# The wrong code page shows as a symbol inside a word, a capital at its end, or a long run of accents.
GARBLED = re.compile(r"[\ufffd£¥¦¨¯³¹¼½¾¿¡¬ª][^\W\d]|[^\W\d][\ufffd£¥¦¨¯³¹¼½¾¿¡¬]|[a-zà-ÿ][À-ÞŒŠŽŸ]\b|[^\0-\x7f]{4}")


def decode(data: bytes, encoding: str | None, notes: list[str], names: Collection[str] = ()) -> str:
    """The file's text, with Unix line ends. `names` are words to expect, which can tell code pages apart."""
    encoding = encoding or evident_encoding(data) or code_page(data, notes, names)
    try:
        text = data.decode(encoding)
    except LookupError:
        raise InputError(f"encoding={encoding!r} is not a known text encoding.") from None
    except ValueError as error:
        raise InputError(f"it is not {encoding} text ({error}). Name the right one with encoding=.") from None
    text = re.sub(r"\r+\n?", "\n", text).lstrip("\ufeff").rstrip("\0\x1a")
    if "\0" in text:
        raise InputError("it is neither text nor a workbook.")
    return text


def evident_encoding(data: bytes) -> str | None:
    for mark, encoding in MARKS.items():
        if data.startswith(mark):
            return encoding
    start = data[:2000].rstrip(b"\0")
    if start.count(0) > len(start) / 8:  # UTF-16 without a mark: each ASCII character has a zero beside it
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    if b"\0" in start:
        raise InputError("it is neither text nor a workbook.")
    with contextlib.suppress(UnicodeDecodeError):
        data.decode("utf-8")
        return "utf-8"
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["'](?!utf)([\w-]+)""", start, re.IGNORECASE)
    return declared[1].decode() if declared else None


def code_page(data: bytes, notes: list[str], names: Collection[str]) -> str:
    """The Windows code page in which the expected names appear, or else a Latin one in which the words look right."""
    lines = [
        (number, line)
        for number, line in enumerate(data.splitlines(), 1)
        if not line.isascii() and not line.startswith(b"# ")
    ][:1000]
    if not lines:
        return "latin-1"  # only comments are in doubt, and this one takes any byte
    check_not_mostly_utf8(lines)
    readings = {page: b"\n".join(line for _, line in lines).decode(page, "replace") for page in CODE_PAGES}
    accented = [name for name in names if not name.isascii()]
    found = {page: sum(name in text for name in accented) for page, text in readings.items()}
    if any(found.values()):
        return max(found, key=found.__getitem__)
    for page in ("cp1252", "cp1250"):
        if "\ufffd" not in readings[page] and not GARBLED.search(readings[page]):
            notes += doubts_about(page, lines)[:1]
            return page
    possible = [f"encoding={page!r} for {script}" for page, script in SCRIPTS.items() if "\ufffd" not in readings[page]]
    raise InputError(
        f"line {lines[0][0]}: the text is not UTF-8, and its code page cannot be told. "
        f"Save the file as UTF-8, or name it: {', '.join(possible) or 'encoding= takes any that Python knows'}."
    )


def check_not_mostly_utf8(lines: list[tuple[int, bytes]]) -> None:
    texts = {number: line.decode("utf-8", "replace") for number, line in lines}
    whole = "".join(texts.values())
    if len(re.findall(r"[^\0-\x7f\ufffd]", whole)) > whole.count("\ufffd"):
        number = next((number for number, text in texts.items() if "\ufffd" in text), lines[0][0])
        raise InputError(
            f"line {number} is not UTF-8, as most of the file is. Type that line again; "
            "or, if the whole file is in another encoding, name that with encoding=."
        )


def doubts_about(page: str, lines: list[tuple[int, bytes]]) -> list[str]:
    return [
        f"Read it as {page}, so line {number} is {line.decode(page).strip()!r:.80}; encoding= changes that."
        for number, line in lines
        if len({line.decode(rival, "replace") for rival in ("cp1252", "cp1250", "cp1254")}) > 1
    ]
