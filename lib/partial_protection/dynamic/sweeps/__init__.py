"""Many runs: a grid of them, the search for a load, and where they are computed and kept."""
