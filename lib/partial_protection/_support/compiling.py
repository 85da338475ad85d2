"""numba's compiler, with a disk cache that neither goes stale nor stops a call when the disk fails it."""

import contextlib
import functools
import hashlib
import inspect
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numba

from ..errors import warn

PRIVATE_OPTIONS = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
NUMBA_ADVICE = "The version of numba in constraints.txt is known to work."

try:  # numba promises to keep none of these
    from numba.core.caching import FunctionCache
    from numba.core.cpu import CPUTargetOptions

    _usable = all(hasattr(CPUTargetOptions, name) for name in PRIVATE_OPTIONS)
    _usable &= all(hasattr(FunctionCache, name) for name in ("load_overload", "save_overload", "flush"))
except ImportError:
    FunctionCache, _usable = object, False
if not _usable:
    warn(f"numba {numba.__version__} lacks parts that this package uses, so it may run more slowly. {NUMBA_ADVICE}")

INLINED = {"forceinline": True, "error_model": "numpy"} | (PRIVATE_OPTIONS if _usable else {})


@functools.cache
def fingerprint(module: str) -> str:
    """A hash of all that a module's compiled code can depend on: the source and constants of what it imports here."""
    reached, digest = [module], hashlib.sha256()
    for name in reached:  # the list grows
        digest.update(Path(inspect.getfile(sys.modules[name])).read_bytes())
        for key, value in list(vars(sys.modules[name]).items()):
            home = value.__name__ if inspect.ismodule(value) else getattr(value, "__module__", None)
            if key.isupper() and isinstance(value, int | float | str):
                digest.update(f"{key}={value!r}".encode())
            elif str(home).startswith(module.partition(".")[0] + ".") and home not in reached:
                reached.append(str(home))
    return digest.hexdigest()[:16]


class _ForgivingCache(FunctionCache):
    """What cannot be loaded is compiled and saved again. What cannot be saved, as on a full disk, is still used."""

    @contextlib.contextmanager
    def _forgetting_on_failure(self) -> Iterator[None]:
        try:
            yield
        except Exception:  # unpickling a damaged file can raise anything
            with contextlib.suppress(OSError):
                self.flush()  # the index is damaged, or names a file that is damaged or was never written

    def load_overload(self, signature: Any, context: Any) -> Any:
        with self._forgetting_on_failure():
            return super().load_overload(signature, context)

    def save_overload(self, signature: Any, result: Any) -> None:
        with self._forgetting_on_failure():
            super().save_overload(signature, result)


def compiled(function: Callable[..., Any]) -> Any:
    """Compile a function that Python calls. It releases the GIL, so threads run it in parallel."""
    # numba notices edits to this function's file only; the name ties its cache to the files it imports as well.
    function.__qualname__ += "_" + fingerprint(function.__module__)
    dispatcher = numba.njit(function, nogil=True)
    with contextlib.suppress(RuntimeError):  # nowhere to write the cache
        if not _usable:
            return numba.njit(function, nogil=True, cache=True)
        dispatcher._cache = _ForgivingCache(function)  # as cache=True does
    return dispatcher


def inlined(function: Callable[..., Any]) -> Any:
    """Compile a step of a hot loop. It may not allocate, which spares it all reference counting."""
    return numba.njit(function, **INLINED)
