"""A policy in plain Python, run on the core's event loop. It may not break a guarantee or overbook a wavelength."""

from collections import deque

import numpy as np

from ... import inputs
from ...core import Decision, Request
from ...core.routes import Candidates
from ...core.simulator import event_loop
from ...core.traffic import policy_generator
from ...errors import InputError
from ..occupancy import Occupancy
from ..policy import Policy, primary_only
from ..rules import Rules
from .records import ACCEPTED, ANSWERS, ASKED, DECIDED, NO_PATH, OUTCOMES, Engine
from .route_table import RouteTable


def checked_answer(policy: Policy, request: Request, candidates: Candidates, state: Occupancy) -> Decision | str:
    """Ask the policy. It gets a copy of the candidates, which it may sort or prune."""
    answer = policy(request, [(primary, list(backups)) for primary, backups in candidates], state)
    if answer is None or (isinstance(answer, str) and answer in OUTCOMES[1:]):
        return answer or "primary_blocked"
    if not isinstance(answer, Decision):
        raise InputError(f"{ANSWERS}, not {answer!r}.")
    if fault := _fault(answer, request, candidates, state):
        raise InputError(f"The policy answered {request} with {answer}, but {fault}.")
    primary, w, backup, v, reserved = answer
    return Decision(primary, int(w), backup, int(v), int(reserved))


def _fault(decision: Decision, request: Request, candidates: Candidates, state: Occupancy) -> str | None:
    primary, w, backup, v, reserved = decision
    backups = next((backups for path, backups in candidates if path == primary), None)
    if backups is None:
        return "the primary is not one of the candidates"
    if state.free(primary).get(w, -1) < request.bandwidth:
        return "the primary's wavelength has no room, or does not exist"
    if state.rules.protection == "none":
        return None if (backup, v, reserved) == ((), 0, 0) else "protection='none' allows no backup"
    if backup not in backups:
        return "the backup is not one of that primary's candidates"
    if not inputs.is_number(reserved) or reserved not in range(request.minimum_backup, request.bandwidth + 1):
        return "the backup bandwidth must be a whole number from the guarantee to the request's bandwidth"
    if state.backup_room(backup, primary).get(v, -1) < reserved:
        return "the backup's wavelength has no room, or does not exist"
    return None


def python_engine(routes: RouteTable, rules: Rules, policy: Policy, seed: int) -> Engine:
    """Feed records to the core's loop, and write its answers into them."""
    state = Occupancy(routes.network, rules, routes.risks)
    state.rng = policy_generator(seed)
    carried = {routes.pairs[i] for i in np.flatnonzero(routes.carried)}
    row_of = {path: row for row, path in enumerate(routes.paths)} | {(): NO_PATH}

    def answer(request: Request, candidates: Candidates, state: Occupancy) -> Decision | str:
        if (request.source, request.target) in carried:
            return primary_only(request, candidates, state)
        return checked_answer(policy, request, candidates, state)

    waiting: deque[tuple[float, float, Request]] = deque()
    answers = event_loop(iter(waiting.popleft, None), lambda *pair: routes.candidates[pair], state, answer)

    def serve(records: np.ndarray, first: int) -> None:
        backups = dict(enumerate(state.in_progress.values()))  # by record
        decisions = []
        for i, (now, duration, pair, bandwidth, minimum) in enumerate(records[ASKED][first:].tolist(), first):
            source, target = routes.pairs[pair]
            waiting.append((now, duration, Request(source, target, bandwidth, minimum)))
            decision = next(answers)
            if isinstance(decision, str):
                decisions.append((OUTCOMES.index(decision), len(state.in_progress), NO_PATH, NO_PATH, 0, 0, 0))
                continue
            backups[i] = next(reversed(state.in_progress.values()))
            primary, w, backup, v, _ = decision
            found, rows = len(state.in_progress) - 1, (row_of[primary], row_of[backup])
            decisions.append((ACCEPTED, found, *rows, w - 1, max(v - 1, 0), backups[i].held))

        records[DECIDED][first:] = decisions
        changing = records[["held", "given_back", "live"]]  # a view
        changing[:] = 0, 0.0, False
        for i, one in backups.items():
            changing[i] = one.held, one.given_back, one.connection in state.in_progress

    return serve


def request_of(record: np.void, routes: RouteTable) -> Request:
    source, target = routes.pairs[record["pair"]]
    return Request(source, target, int(record["bandwidth"]), int(record["minimum"]))


def decision_of(record: np.void, routes: RouteTable) -> Decision | str:
    outcome, _, primary, backup, w, v, reserved = (int(record[field]) for field in DECIDED)
    if outcome != ACCEPTED:
        return OUTCOMES[outcome]
    return Decision(routes.paths[primary], w + 1, routes.paths[backup], 0 if backup == NO_PATH else v + 1, reserved)
