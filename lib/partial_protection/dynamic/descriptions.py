"""What the simulator's options mean, for the docstring of each function that takes them."""

DESCRIPTIONS = {
    "load": """float
        The traffic offered to the whole network, in Erlangs: the mean number of connections in progress if none were
        blocked.""",
    "mix": """dict, default {3: 3, 12: 3, 24: 4}
        The relative frequency of each bandwidth, in OC-1.""",
    "requests": """int
        The number of requests that a run counts.""",
    "seed": """int
        Decides the requests, which are the same under every ratio and policy, and a policy's ``state.rng``.""",
    "k": """int
        The number of candidate primaries for each pair of nodes, shortest first.""",
    "b": """int
        The number of candidate backups for each primary.""",
    "duplex": """bool
        Whether a connection occupies both directions of its links.""",
    "reserve": """{"available", "minimum", "reclaimable"}
        What a backup takes: all that is free up to the request's bandwidth, as in the paper; only its guarantee; or
        its guarantee and idle capacity, which it gives back when another request needs it.""",
    "warmup": """int
        The number of requests that are served first and not counted, since the network starts empty. Ten times the
        load is enough.""",
    "minimum_backup": """dict
        The guaranteed backup of chosen bandwidths, in OC-1 and in place of the ratio, such as ``{24: 12}``.""",
    "policy": """callable
        A function ``(request, candidates, state)`` that decides each request in place of `algorithm_1`. It runs in
        plain Python unless it is a `compiled_policy`.""",
    "retry": """bool
        Whether a primary that has room, but no backup with room, gives way to the next primary.""",
    "backup_pool": """int
        Take the first `b` backups that have room from this many routes, instead of from a fixed `b`.""",
    "wavelength_rule": """{"first-fit", "most-free", "best-fit"}
        The primary's wavelength: the lowest that has room, the emptiest, or the fullest that has room.""",
    "tie_break": """int
        A seed that reorders equally long routes.""",
    "traffic": """pandas.DataFrame
        Demands with the columns source, target and bandwidth. An ordered pair's arrival rate is proportional to its
        total bandwidth there, as it was before `read_demands` rounded it up. Sizes still follow `mix`. By default
        all ordered pairs are equally likely.""",
    "class_names": """dict
        Your words for the bandwidths: ``{192: "10G"}`` gives the column blocking_10G, and labels the mix.""",
}
