"""Try a compiled policy against its Python before trusting it.

numba differs from Python in more ways than could be listed, so the decisions themselves are compared.
"""

import contextlib
import faulthandler
import functools
import hashlib
import io
import os
import pickle
import signal
import subprocess
import sys
import tempfile
import threading
import time
import traceback
import warnings
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numba.core.compiler_lock import global_compiler_lock

from .._engine.python_loop import decision_of, python_engine, request_of
from .._engine.records import ASKED, DECIDED, served
from .._engine.route_table import FrozenNetwork, RouteTable, route_table
from ..policy import CompiledPolicy
from ..rules import Rules
from .compiler import identity, policy_engine

SEED = 0  # of state.rng
CAN_FORK = sys.platform == "linux"  # elsewhere it is missing or unsafe, and a fresh interpreter takes seconds longer
PATIENCE = 30  # seconds that the compiled form may take longer than Python

_objections: dict[tuple, str] = {}  # by trial; "" if it was passed


def objection_to(policy: CompiledPolicy, network: FrozenNetwork, rules: Rules, records: np.ndarray) -> str:
    """Why the compiled form cannot be trusted, or "" if it decides these requests as Python does."""
    routes = route_table(network, rules)
    requests = hashlib.sha256(b"".join(records[field].tobytes() for field in ASKED)).digest()
    trial = identity(policy.function), network, rules, requests
    if trial not in _objections:
        policy_engine(policy.function, routes, rules, SEED)(records[:0], 0)  # compile here, so that the child need not
        _objections[trial] = _in_a_child(functools.partial(_objection, policy, routes, rules, records))
    return _objections[trial]


def _objection(policy: CompiledPolicy, routes: RouteTable, rules: Rules, records: np.ndarray) -> str:
    """The trial itself. This runs in a child process."""
    engine, before = policy_engine(policy.function, routes, rules, SEED), identity(policy.function)
    start = time.monotonic()
    try:
        expected = served(records, python_engine(routes, rules, policy, SEED))
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [frame.lineno for frame in frames if frame.filename == policy.function.__code__.co_filename]
        place = f" at line {lines[-1]}" if lines else ""
        return f"In a trial, its Python raised {type(error).__name__}{place}: {error}"

    threading.Timer(PATIENCE + time.monotonic() - start, os._exit, [1]).start()
    try:
        found = served(records, engine)
    except Exception as error:
        return str(error)
    for i in np.flatnonzero(found[DECIDED] != expected[DECIDED]):
        ours, theirs = decision_of(expected[i], routes), decision_of(found[i], routes)
        if ours != theirs:  # a path can stand in several rows of the table
            request = request_of(records[i], routes)
            return f"In a trial, request {i + 1} was {request}. Python answered {ours!r}, but compiled code {theirs!r}."
    if identity(policy.function) != before:
        return "It changes a value outside itself, which compiled code would not remember."
    return ""


def _in_a_child(job: Callable[[], str]) -> str:
    """The job's answer from another process, so that neither a crash nor a change of state reaches this one."""
    with tempfile.TemporaryDirectory() as folder:
        answer = Path(folder, "answer")
        answer.write_text("In a trial, its compiled form crashed or did not end.", encoding="utf-8")
        child = functools.partial(_answer_and_exit, job, answer)
        if CAN_FORK:
            _fork(child)
        else:
            program = "import pickle, sys; sys.path[:] = sys.argv[1:]; pickle.load(sys.stdin.buffer)()"
            subprocess.run([sys.executable, "-c", program, *sys.path], input=pickle.dumps(child), capture_output=True)
        return answer.read_text(encoding="utf-8")


def _fork(child: Callable[[], None]) -> None:
    # Python warns that another thread may hold a lock. The child needs only numba's, so that is taken first.
    with global_compiler_lock, warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        pid = os.fork()
    if not pid:
        child()
    try:
        os.waitpid(pid, 0)
    except KeyboardInterrupt:
        os.kill(pid, signal.SIGKILL)
        os.waitpid(pid, 0)
        raise


def _answer_and_exit(job: Callable[[], str], answer: Path) -> None:
    try:
        faulthandler.disable()
        with contextlib.redirect_stdout(io.StringIO()):  # a policy may print
            answer.write_text(job(), encoding="utf-8")
    finally:
        os._exit(0)
