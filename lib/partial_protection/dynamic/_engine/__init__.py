"""What serves requests: the event loop in plain Python and compiled, and the records and routes that both use."""
