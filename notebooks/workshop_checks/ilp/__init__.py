"""Notebook 17. A rule is judged by the points that it allows, and not by how it is written."""
