"""The paper's Algorithm 1 in plain Python. The compiled loop must decide exactly as this does."""

from collections.abc import Callable

from ..routes import Candidates
from .occupancy import Decision, Occupancy, Request

Policy = Callable[[Request, Candidates, Occupancy], Decision | str | None]


def algorithm_1(request: Request, candidates: Candidates, state: Occupancy) -> Decision | str:
    """Shortest-available-least-congested routing: serve one request, or say why it is blocked."""
    rules, outcome = state.rules, "primary_blocked"
    # Step 1: the k candidate primaries, shortest first. Step 3: each one's backups avoid its links.
    for primary, backups in candidates:
        # Step 2: the shortest primary on which one wavelength has room.
        fitting = {w: free for w, free in state.free(primary).items() if free >= request.bandwidth}
        if not fitting:
            continue
        wavelength = choose_wavelength(fitting, rules.wavelength_rule)
        if rules.protection == "none":
            return Decision(primary, wavelength)

        # Step 4: the backups with room for the guarantee, each on its emptiest wavelength.
        offers = [(backup, *emptiest(state.backup_room(backup, primary))) for backup in backups]
        offers = [(backup, w, e) for backup, w, e in offers if e >= request.minimum_backup][: rules.b]
        if offers:
            # Step 5: the least congested one. Reserve min(e, d) on it.
            backup, w, e = max(offers, key=lambda offer: offer[2])
            reserved = min(e, request.bandwidth) if rules.reserve == "available" else request.minimum_backup
            return Decision(primary, wavelength, backup, w, reserved)

        outcome = "backup_blocked"
        if not rules.retry:
            break
    return outcome


def emptiest(room: dict[int, int]) -> tuple[int, int]:
    """The wavelength with most room, and that room. The lower wavelength wins a tie."""
    wavelength = max(room, key=room.__getitem__)
    return wavelength, room[wavelength]


def choose_wavelength(fitting: dict[int, int], rule: str) -> int:
    """The primary's wavelength, which the paper leaves open."""
    if rule == "first-fit":
        return min(fitting)
    return emptiest(fitting)[0] if rule == "most-free" else min(fitting, key=fitting.__getitem__)
