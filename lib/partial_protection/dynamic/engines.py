"""Which engine serves a run: compiled code where it works and can be trusted, and else plain Python.

Compiled code leans on numba's insides, so it is loaded only here, and its failure costs nothing but speed.
"""

import numba
import numpy as np

from .._support.compiling import NUMBA_ADVICE
from ..errors import InputError, warn
from ._engine.inspection import global_generator
from ._engine.python_loop import python_engine
from ._engine.records import RECORD, Engine
from ._engine.route_table import FrozenNetwork, RouteTable
from .policy import CompiledPolicy, Policy, algorithm_1
from .rules import Rules

FEWEST_REQUESTS, MOST_REQUESTS = 3000, 50_000  # in a trial
SWITCHED_OFF = "NUMBA_DISABLE_JIT switches the compiler off. Unset it for full speed."


def engine_for(routes: RouteTable, rules: Rules, policy: Policy | None, seed: int) -> Engine:
    if policy is None:
        return _compiled_algorithm_1(routes, rules) or python_engine(routes, rules, algorithm_1, seed)
    if isinstance(policy, CompiledPolicy) and policy.trusted:
        from ._policy_compiler.compiler import policy_engine

        return policy_engine(policy.function, routes, rules, seed)
    return python_engine(routes, rules, policy, seed)


def _compiled_algorithm_1(routes: RouteTable, rules: Rules) -> Engine | None:
    obstacle = SWITCHED_OFF
    if not numba.config.DISABLE_JIT:
        try:
            from ._engine.compiled_loop import compiled_engine, empty_state

            engine = compiled_engine(empty_state(routes, rules), rules)
            engine(np.empty(0, RECORD), 0)  # compiles it
            return engine
        except (InputError, MemoryError):
            raise
        except Exception as error:  # a new numba could raise anything
            obstacle = _failure(error)
    warn(f"The simulator runs in plain Python: the same results, some hundreds of times slower. {obstacle}")
    return None


def _failure(error: Exception) -> str:
    return f"It fails to compile with numba {numba.__version__}: {error!r:.200}. {NUMBA_ADVICE}"


def tried(policy: CompiledPolicy, network: FrozenNetwork, rules: Rules, records: np.ndarray) -> CompiledPolicy:
    """The policy, trusted if its compiled form decides these requests as Python does. If not, a warning says why."""
    if numba.config.DISABLE_JIT:
        objection = SWITCHED_OFF
    elif name := global_generator(policy):  # a trial would miss a rare draw
        objection = f"Compiled code has a {name} of its own, which no seed of yours reaches."
    else:
        try:
            from ._policy_compiler.trial import objection_to

            objection = objection_to(policy, network, rules, records)
        except Exception as error:
            objection = str(error) if isinstance(error, InputError) else _failure(error)
    if objection:
        warn(f"{policy.function.__name__} runs in plain Python, which is much slower. {objection}")
    return CompiledPolicy(policy.function, trusted=not objection)


def rising_load(sample: np.ndarray, routes: RouteTable, rules: Rules) -> np.ndarray:
    """Requests drawn from the sample, at a load that rises until their primaries alone would fill every fibre."""
    rows_per_pair = (len(routes.paths) - 1) // len(routes.pairs)
    fewest_hops = routes.fibres[1::rows_per_pair, 0][sample["pair"]]
    fibres = routes.network.number_of_edges() * (1 if rules.duplex else 2)
    full = max(1, fibres * rules.wavelengths * rules.capacity / max(1, np.mean(fewest_hops * sample["bandwidth"])))

    count, random = int(np.clip(3 * full, FEWEST_REQUESTS, MOST_REQUESTS)), np.random.default_rng(0)
    records, asked = np.zeros(count, RECORD), ["pair", "bandwidth", "minimum"]
    records[asked] = random.choice(sample, count)[asked]
    records["arrival"] = np.cumsum(random.exponential(1 / np.linspace(full / count, full, count)))
    records["duration"] = random.exponential(size=count)
    return records
