"""The study's answer to each step of notebook 18, in order. A test holds them equal to the notebook's solutions.

This file is never imported: each function runs among the notebook's own names.
"""
# ruff: noqa: F821
# fmt: off


def random_trace(load, count, seed, pairs, mix):
    """Yield `count` Arrivals, at the rate `load`, with durations of mean 1.

    Each (source, target) in `pairs` is equally likely. `mix` gives each bandwidth its
    weight: {3: 1, 24: 4} makes OC-24 four times as common as OC-3.
    """
    dice, now = random.Random(seed), 0.0
    sizes, weights = zip(*mix.items())
    for _ in range(count):
        now += dice.expovariate(load)
        source, target = dice.choice(pairs)
        [d] = dice.choices(sizes, weights)
        request = Request(source, target, d, guarantee(d))
        yield Arrival(now, dice.expovariate(1), request)


def one_link(trace, lines):
    """Yield, for each arrival, whether it is accepted.

    A connection that ends at the very time of an arrival has left before it.
    """
    departures = []
    for now, duration, _ in trace:
        while departures and departures[0] <= now:
            heapq.heappop(departures)
        accepted = len(departures) < lines
        if accepted:
            heapq.heappush(departures, now + duration)
        yield accepted


def free(spare, path):
    """Return a dict: for each wavelength, the units free all along the path."""
    fibres = [spare[fibre] for fibre in pairwise(path)]
    return {w: min(fibre[w] for fibre in fibres) for w in fibres[0]}


def emptiest(spare, path):
    """Return (w, room) for the wavelength with most room. The lowest w wins a tie."""
    room = free(spare, path)
    w = max(room, key=room.get)
    return w, room[w]


def book(spare, request, decision, sign):
    """Change `spare`: take what a connection holds (sign +1), or give it back (-1)."""
    primary, w, backup, v, reserved = decision
    for fibre in pairwise(primary):
        spare[fibre][w] -= sign * request.bandwidth
    for fibre in pairwise(backup):
        spare[fibre][v] -= sign * reserved


def candidates(paths, k, pool):
    """STEPs 1 and 3. Return a list of (primary, its backups) for the first k paths.

    `paths` is shortest first. The backups are a list of the first `pool` paths that
    avoid the primary's links, and there may be none.
    """
    def links(path):
        return {frozenset(fibre) for fibre in pairwise(path)}

    return [
        (primary, [path for path in paths if not links(path) & links(primary)][:pool])
        for primary in paths[:k]
    ]


def offers(spare, backups, minimum_backup, b):
    """STEP 4. Yield (backup, v, e) for each of the first b with enough room."""
    each = ((backup, *emptiest(spare, backup)) for backup in backups)
    enough = ((backup, v, e) for backup, v, e in each if e >= minimum_backup)
    yield from islice(enough, b)  # generators: we look no further than we must


def algorithm_1(request, candidates, spare, b=b):
    """STEPs 2 and 5. Return a Decision. Of equal offers, the first wins.

    Or return "primary_blocked" if no primary has room, and else "backup_blocked".
    """
    outcome = "primary_blocked"
    for primary, backups in candidates:
        w, room = emptiest(spare, primary)
        if room < request.bandwidth:
            continue
        found = list(offers(spare, backups, request.minimum_backup, b))
        if not found:
            outcome = "backup_blocked"
            continue
        backup, v, e = max(found, key=lambda offer: offer[2])
        return Decision(primary, w, backup, v, min(e, request.bandwidth))
    return outcome


def event_loop(trace, routes, spare, policy=algorithm_1):
    """Yield policy(request, candidates, spare) for each arrival, and book it.

    routes[source, target] has a pair's candidates. Only a Decision takes capacity.
    """
    departures = []
    for serial, (now, duration, request) in enumerate(trace):
        while departures and departures[0][0] <= now:
            _, _, ended, held = heapq.heappop(departures)
            book(spare, ended, held, -1)
        answer = policy(request, routes[request.source, request.target], spare)
        if isinstance(answer, Decision):
            book(spare, request, answer, +1)
            heapq.heappush(departures, (now + duration, serial, request, answer))
        yield answer
