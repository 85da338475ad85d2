import pytest

from partial_protection.dynamic.runs import Run


@pytest.fixture
def simulated(monkeypatch):
    """The runs that were really simulated."""
    seen, original = [], Run.simulate
    monkeypatch.setattr(Run, "simulate", lambda run, stop=None: seen.append(run) or original(run, stop))
    return seen
