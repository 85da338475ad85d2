"""The checks of the workshops, notebooks 17 and 18, and the references that a stuck student can take.

`ilp/` and `simulator/` each hold a workshop's `references`, the checks of its `steps` and of its `exercises`, and the
sentences for its usual `slips`. A check has its answer's name. It gets the answer and the notebook's names, raises
AssertionError at the first case that differs, and returns a line on what it has tried.
"""

from .workshop import Workshop, begin

__all__ = ["Workshop", "begin"]
