"""How a check says which case went wrong."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from .answers import Borrowed, Unwritten


@contextmanager
def case(described: str) -> Iterator[None]:
    """Put the case before whatever goes wrong inside."""
    try:
        yield
    except (Borrowed, Unwritten):
        raise
    except AssertionError as error:
        raise AssertionError(f"{described}\n{error}") from error.__cause__
    except Exception as error:
        raise AssertionError(
            f"{described}\nYour answer lacks the form that its docstring asks for: {error!r}."
        ) from error


def expect(got: object, expected: object, hint: str = "") -> None:
    """A list is as good as a tuple, and a plain tuple as good as a named one."""
    comma = ",\n" if len(f"{expected}{got}") > 80 else ","  # long values line up, one above the other
    hint = "Did you return your answer?" if got is None else hint
    assert plain(got) == plain(expected), f"Expected {expected}{comma} but got {got}. {hint}".strip()


def plain(value: object) -> object:
    if isinstance(value, Sequence | Iterator) and not isinstance(value, str):
        return [plain(item) for item in value]
    return value


def written(path: Sequence) -> str:
    return "-".join(map(str, path))
