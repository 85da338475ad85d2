"""Lists and counts for a reader's messages."""

from collections.abc import Iterable


def some(items: Iterable[str], most: int = 4) -> str:
    """The first few items and a count of the rest, to keep a message short."""
    items = list(items)
    return ", ".join(items[:most]) + (f" and {len(items) - most:,} more" if len(items) > most else "")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
