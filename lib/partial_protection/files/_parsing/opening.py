"""From a path to bytes: the size limit, TopoHub's names, and messages that say which file is at fault."""

import contextlib
import os
import warnings
from collections.abc import Iterator
from importlib.resources import files
from pathlib import Path
from typing import Any

from ... import inputs
from ...errors import InputError, InputWarning

MAX_FILE_BYTES = 64_000_000


def as_path(path: Any) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"path must be the name of a file, not a {type(path).__name__}.")
    return Path(os.path.expanduser(path))


@contextlib.contextmanager
def reading(path: Any) -> Iterator[list[str]]:
    """Put the file's name in front of any InputError, and turn the notes collected into one warning."""
    as_path(path)
    notes: list[str] = []
    try:
        yield notes
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    if notes:  # 5 steps up is the user's line: past contextlib, the reader and strict_keywords
        warnings.warn(f"{path}: {' '.join(notes)}", InputWarning, stacklevel=5)


@contextlib.contextmanager
def parsing(kind: str) -> Iterator[None]:
    """Parsers fail on damaged files with errors of every type. The caller sees just one."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        reason = f"{error} is missing" if isinstance(error, KeyError) else str(error)
        raise InputError(f"it is not valid {kind}: {reason:.200}.") from error


def read_bytes(path: Any, limit: int = MAX_FILE_BYTES) -> bytes:
    named = isinstance(path, str) and path.startswith("topohub:")
    file = topohub_file(path.removeprefix("topohub:")) if named else as_path(path)
    try:
        if not file.is_file():
            if file.exists():
                raise InputError("it is not a file.")
            neighbours = os.listdir(file.parent) if file.parent.is_dir() else []
            raise InputError(f"there is no such file.{inputs.suggestion(file.name, neighbours)}")
        check_size(file.stat().st_size, limit)
        return file.read_bytes()
    except OSError as error:
        raise InputError(f"it cannot be read: {error.strerror}.") from None


def check_size(size: int, limit: int = MAX_FILE_BYTES) -> None:
    if size > limit:
        raise InputError(f"it holds {size:,} bytes; the limit is {limit // 10**6:,} MB.")


def topohub_file(name: str) -> Path:
    folder = Path(str(files("topohub"))) / "data"
    known = {file.relative_to(folder).with_suffix("").as_posix(): file for file in sorted(folder.rglob("*.json"))}
    if name not in known:
        namesakes = [key for key in known if key.casefold().endswith("/" + name.casefold())]
        raise InputError(f"TopoHub has no network {name!r}.{inputs.suggestion(name, namesakes or known)}")
    return known[name]
