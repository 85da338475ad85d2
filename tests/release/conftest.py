from ..dynamic.sweeps.conftest import simulated  # noqa: F401
