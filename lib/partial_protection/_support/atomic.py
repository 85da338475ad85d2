"""Write a file so that it appears whole or not at all."""

import contextlib
import os
import uuid
from collections.abc import Iterator
from pathlib import Path


@contextlib.contextmanager
def replacing(path: Path, ending: str = ".part") -> Iterator[Path]:
    """A draft that takes the place of `path` only once it is whole. A missing folder is made.

    Some writers pick the format by the draft's `ending`.
    """
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.parent / f".{uuid.uuid4().hex}{ending}"
    try:
        yield draft
        draft.replace(path)
    except OSError as error:
        # The user never chose the draft's name, and a failed write, as on a full disk, names no file.
        if draft.name in str(error) or (error.errno and error.filename is None):
            raise OSError(error.errno, error.strerror, str(path)) from None
        raise
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def write_durably(path: Path, text: str) -> None:
    """For results that are costly to make again: the text is on the disk before it gets its name."""
    with replacing(path) as draft, draft.open("w", encoding="utf-8", newline="\n") as stream:
        stream.write(text)
        stream.flush()
        os.fsync(stream.fileno())
