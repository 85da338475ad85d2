"""The `partial-protection` command."""

from .arguments import make_parser as _parser
from .commands import main

__all__ = ["_parser", "main"]
