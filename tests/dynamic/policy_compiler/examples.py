"""Policies in ordinary Python, each leaning on other parts of the language."""

import math

import numpy as np

import partial_protection as pp
from partial_protection import Decision

SHARE = {3: 1, 12: 0.75, 24: 0.6}
FAVOURITES = [0, 2]
COSTS = np.array([0.0, 1.0, 2.5])


def thrifty(request, candidates, state):
    for primary, backups in candidates:
        w = state.first_fit(primary, request.bandwidth)
        if w:
            for backup in backups:
                v, room = state.emptiest(backup, primary)
                if room >= request.minimum_backup:
                    return pp.Decision(primary, w, backup, v, request.minimum_backup)
    return None


def sequences(request, candidates, state):
    """Lengths, indices, slices, lists and comparisons of paths."""
    reason = "primary_blocked"
    if not candidates:
        return None
    for i, (primary, backups) in enumerate(candidates[::-1][:3]):
        w = state.wavelength_for(primary, request.bandwidth)
        if not w or (i in FAVOURITES and len(primary) > len(candidates[0][0]) + 2):
            continue
        reason, best = "backup_blocked", None
        short = [backup for backup in backups[-20:] if state.hops(backup) <= state.hops(primary) + 3]
        for backup in short:
            if state.best_fit(backup, request.minimum_backup, primary) and (best is None or backup[1] != best[1]):
                best = backup
        if candidates[-1][0] in backups and state.first_fit(candidates[-1][0], request.bandwidth, primary):
            best = candidates[-1][0]
        if best and best != primary:
            v = state.best_fit(best, request.minimum_backup, primary)
            return Decision(primary, w, backup_path=best, backup_wavelength=v, backup_bandwidth=request.minimum_backup)
    return reason


def _last_with_room(room, size):
    found = 0
    for w, free in room.items():
        if free >= size:
            found = w
    return found


def with_parameters(spare):
    """Dicts of room, helpers, a closure, and parameters in a dict and an array."""

    def policy(request, candidates, state, patience=2):
        size = max(request.minimum_backup, math.ceil(SHARE.get(request.bandwidth, 1) * request.bandwidth))
        for primary, backups in candidates[:patience]:
            free = state.free(primary)
            if max(free.values()) < request.bandwidth or sum(free.values()) < spare * COSTS[len(primary) % 3]:
                continue
            w = _last_with_room(free, request.bandwidth)
            if state.rules.protection == "none":
                return Decision(primary, w)
            for backup in reversed(backups):
                room = state.backup_room(backup, primary)
                for v in range(state.rules.wavelengths, 0, -1):
                    if room[v] >= size:
                        return Decision(primary, w, backup, v, size)
        return "backup_blocked" if candidates else None

    return policy


def roomiest(request, candidates, state):
    """A tuple that starts as None."""
    best = None
    for i, (primary, _) in enumerate(candidates):
        room = state.emptiest(primary)[1]
        if best is None or room > best[0]:
            best = room, i
    return None if best is None else pp.algorithm_1(request, candidates[best[1] :], state)


def amended(request, candidates, state):
    """Algorithm 1's answer, changed."""
    decision = pp.algorithm_1(request._replace(minimum_backup=request.bandwidth), candidates[:1], state)
    if decision == "backup_blocked" or isinstance(decision, str):
        decision = pp.algorithm_1(request, candidates, state)
    if isinstance(decision, pp.Decision) and request.bandwidth == 24 and len(decision.backup_path) > 3:
        return decision._replace(backup_bandwidth=request.minimum_backup)
    return decision


def by_chance(request, candidates, state):
    """Every way of drawing that compiles."""
    primary, backups = candidates[state.rng.integers(len(candidates))]
    fitting = [w for w, room in state.free(primary).items() if room >= request.bandwidth]
    if not fitting or not backups or state.rng.random() < 0.1:
        return None
    backup = backups[state.rng.choice(len(backups))]
    v, room = state.emptiest(backup, primary)
    size = state.rng.integers(request.minimum_backup, request.bandwidth + 1)
    return Decision(primary, state.rng.choice(fitting), backup, v, size) if room >= size else None


def keyed(request, candidates, state):
    """min, max and sorted with keys, tuples, and :=."""
    for primary, backups in sorted(candidates, key=lambda candidate: state.emptiest(candidate[0])[1], reverse=True):
        if w := state.first_fit(primary, request.bandwidth):
            offers = [(backup, *state.emptiest(backup, primary)) for backup in backups]
            offers = [(backup, v, e) for backup, v, e in offers if e >= request.minimum_backup][: state.rules.b]
            if offers:
                backup, v, e = max(offers, key=lambda offer: (offer[2], -len(offer[0])))
                if request.source < request.target and backup == min(backups, key=len):
                    room = state.backup_room(backup, primary)
                    v = max(room, key=room.get)
                best = None
                for size in request.minimum_backup, min(e, request.bandwidth):
                    if best is None or size > best[4]:
                        best = primary, w, backup, v, size
                return Decision(*best)


def reordered(request, candidates, state):
    """Algorithm 1 on candidates of the policy's own choosing."""
    short = [(primary, backups[:2]) for primary, backups in candidates if state.hops(primary) < 5]
    return pp.algorithm_1(request, sorted(short, key=lambda candidate: -state.emptiest(candidate[0])[1]), state)
