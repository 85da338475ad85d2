import errno
import importlib.util
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numba
import pytest

import partial_protection as pp
from partial_protection._support import compiling


def test_the_loops_cache_follows_what_it_is_built_from_and_nothing_else(tmp_path):
    package = tmp_path / "partial_protection"
    shutil.copytree(Path(pp.__file__).parent, package, ignore=shutil.ignore_patterns("*.nb?"))
    script = """
import pathlib
from partial_protection._support import compiling
from partial_protection.dynamic._engine import compiled_loop as loop

def changed():
    compiling.fingerprint.cache_clear()
    return not loop._serve.__qualname__.endswith(compiling.fingerprint(loop.__name__))

for file in sorted(pathlib.Path("partial_protection").rglob("*.py")):
    source = file.read_bytes()
    file.write_bytes(source + b"#")
    if changed():
        print(file.relative_to("partial_protection").as_posix())
    file.write_bytes(source)
"""
    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    watched = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, env=environment, text=True).split()
    assert {f"dynamic/_engine/{name}.py" for name in ("vectors", "occupancy", "algorithm")} <= set(watched)
    assert not [file for file in watched if file.startswith(("files", "static", "dynamic/sweeps"))]


@pytest.fixture
def fresh(tmp_path, monkeypatch):
    """Makes a compiled function anew, as another process would, with its cache in tmp_path."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))

    def make():
        def double(x):
            return 2 * x

        return compiling.compiled(double)

    return make


@pytest.mark.parametrize("kept", [0, 0.02, 0.5, 0.99])
@pytest.mark.parametrize("pattern", ["*.nbi", "*.nbc", "*.nb?"])
def test_an_empty_or_cut_off_file_in_the_cache_is_rebuilt(fresh, tmp_path, pattern, kept):
    fresh()(1)
    for file in list(tmp_path.rglob(pattern)):
        os.truncate(file, int(kept * file.stat().st_size))
    mended, later = fresh(), fresh()
    assert mended(2) == 4 and mended.stats.cache_misses
    assert later(3) == 6 and later.stats.cache_hits


@pytest.mark.parametrize("refused", [".nbi", ".nbc"])
def test_a_full_disk_stops_no_call_and_leaves_no_wrong_entry(fresh, tmp_path, monkeypatch, refused):
    def replace(source, target, original=os.replace):
        if target.endswith(refused):
            raise OSError(errno.ENOSPC, "No space left on device")
        original(source, target)

    fresh()(1)
    next(tmp_path.rglob("*.nbi")).unlink()  # the next entry gets the name of the data file for integers
    with monkeypatch.context() as full:
        full.setattr(os, "replace", replace)
        assert fresh()(0.25) == 0.5
    assert fresh()(0.25) == 0.5


def test_a_numba_without_its_private_parts_still_compiles_and_caches(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    with monkeypatch.context() as changed, pytest.warns(pp.InputWarning, match="numba .* lacks parts"):
        changed.setitem(sys.modules, "numba.core.caching", None)
        spec = importlib.util.spec_from_file_location(f"{compiling.__name__}_anew", compiling.__file__)
        spec.loader.exec_module(anew := importlib.util.module_from_spec(spec))
    assert anew.compiled(lambda x: 2 * x)(2) == 4 and any(tmp_path.rglob("*.nbi"))
    assert anew.inlined(lambda x: 2 * x)(2) == 4
