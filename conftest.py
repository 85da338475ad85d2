import os
import sys
import tempfile

import pytest

from partial_protection._study import staging

# Any backend but Jupyter's own would leave the notebooks without their pictures.
os.environ.pop("MPLBACKEND", None)


def pytest_configure(config):
    """nbval runs the stored study: a failed `study.confirm` stops it, and what it saves is thrown away."""
    if config.getoption("nbval", False) or config.getoption("nbval_lax", False):
        stage = tempfile.TemporaryDirectory()
        config.add_cleanup(stage.cleanup)
        os.environ[staging.STAGE] = stage.name


@pytest.fixture(autouse=True)
def _fresh_study():
    """Each test is like a new kernel: it has saved nothing, and `study.FIGURES` is the study's."""
    yield
    if study := sys.modules.get("partial_protection.study"):
        study.FIGURES = study._FOLDER / "figures"
        study._saved.clear()
