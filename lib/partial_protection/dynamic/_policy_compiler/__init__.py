"""Compile a user's policy, and try it against its Python. Nothing loads this until a compiled policy runs.

`compiler` and `trial` do the work. `structs`, `paths`, `state`, `generator`, `answers` and `lookup` teach numba the
objects that a policy handles.
"""
