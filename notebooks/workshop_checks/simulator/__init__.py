"""Notebook 18. A function is judged on cases to follow by hand, and then by the core's decisions."""
