"""Machinery that several parts of the library share. Nothing here is public."""
