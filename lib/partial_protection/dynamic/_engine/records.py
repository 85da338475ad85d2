"""What an engine is given and what it fills in: one record per request, a chunk at a time."""

from collections.abc import Callable, Iterator

import numpy as np

from ..._support.compiling import compiled

OUTCOMES = ("accepted", "primary_blocked", "backup_blocked")
ACCEPTED, PRIMARY_BLOCKED, BACKUP_BLOCKED = range(3)
ANSWERS = "A policy must return a pp.Decision, 'primary_blocked', 'backup_blocked' or None"
NO_PATH = 0  # the first row of a route table is empty

# Small enough to stay in the processor's cache, and to let Python see an interrupt many times a second.
CHUNK = 1 << 13

RECORD = np.dtype(
    [
        # The request.
        ("number", "i8"),
        ("arrival", "f8"),
        ("duration", "f8"),
        ("pair", "u4"),  # an index into RouteTable.pairs
        ("kind", "u4"),  # an index into the traffic's classes
        ("bandwidth", "i4"),
        ("minimum", "i4"),
        # The decision. Paths are rows of RouteTable.paths, and wavelengths count from 0.
        ("primary", "u4"),
        ("backup", "u4"),
        ("primary_wavelength", "u2"),
        ("backup_wavelength", "u2"),
        ("reserved", "i4"),  # backup bandwidth on admission
        ("held", "i4"),  # backup bandwidth now, or on departure
        ("found", "i4"),  # connections in progress when the request arrived
        ("given_back", "f8"),  # backup bandwidth reclaimed, times the time it was missed
        ("outcome", "u1"),
        ("live", "?"),  # still in progress, so the record may yet change
    ],
    align=True,
)
ASKED = ["arrival", "duration", "pair", "bandwidth", "minimum"]
DECIDED = ["outcome", "found", "primary", "backup", "primary_wavelength", "backup_wavelength", "reserved"]

# Writes the requests from a given number onward into an array of records.
Source = Callable[[np.ndarray, int], None]
# Serves the records from a given index onward. Those before it are the connections in progress, oldest first.
Engine = Callable[[np.ndarray, int], None]


def served_chunks(source: Source, engine: Engine, requests: int) -> Iterator[np.ndarray]:
    """Pass requests through an engine. Each chunk overwrites the last, and begins with its live records."""
    buffer, length = np.empty(0, RECORD), 0
    for start in range(0, requests, CHUNK):
        live = _move_live_to_front(buffer[:length])
        length = live + min(CHUNK, requests - start)
        if length > len(buffer):
            buffer, old = np.empty(2 * length, RECORD), buffer
            buffer[:live] = old[:live]
        source(buffer[live:length], start)
        engine(buffer[:length], live)
        yield buffer[:length]


@compiled
def _move_live_to_front(records: np.ndarray) -> int:
    live = 0
    for i in range(len(records)):
        if records[i]["live"]:
            records[live] = records[i]
            live += 1
    return live


def served(records: np.ndarray, engine: Engine) -> np.ndarray:
    """A copy of the records with each one's decision. They are served by arrival time, and keep their places."""
    records, order = records.copy(), np.argsort(records["arrival"], kind="stable")
    records["number"][order] = range(len(order))

    def source(chunk: np.ndarray, start: int) -> None:
        chunk[:] = records[order[start : start + len(chunk)]]

    for chunk in served_chunks(source, engine, len(records)):
        records[order[chunk["number"]]] = chunk
    return records
