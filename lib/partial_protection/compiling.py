"""numba's compiler, with a disk cache that neither goes stale nor needs a writable folder."""

import functools
import hashlib
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba


@functools.cache
def fingerprint(folder: Path) -> str:
    """A hash of the Python source in a folder."""
    return hashlib.sha256(b"".join(file.read_bytes() for file in sorted(folder.glob("*.py")))).hexdigest()[:16]


def compiled(function: Callable[..., Any]) -> Any:
    """Compile a function that Python calls. It releases the GIL, so threads run it in parallel."""
    # numba notices edits to this function's file only; the name ties its cache to the files beside it as well.
    function.__qualname__ += "_" + fingerprint(Path(inspect.getfile(function)).parent)
    try:
        return numba.njit(function, nogil=True, cache=True)
    except RuntimeError:  # nowhere to write the cache
        return numba.njit(function, nogil=True)


def inlined(function: Callable[..., Any]) -> Any:
    """Compile a step of a hot loop. It may not allocate, which spares it all reference counting."""
    return numba.njit(function, forceinline=True, _nrt=False, no_cpython_wrapper=True, error_model="numpy")
