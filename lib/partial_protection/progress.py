"""The progress bar of long calls."""

from typing import Any

from tqdm import tqdm


def progress_bar(wanted: bool, **options: Any) -> Any:
    """A bar that appears after a second and vanishes at the end. TQDM_DISABLE=1 in the environment hides it."""
    return tqdm(delay=1, leave=False, **options, **({} if wanted else {"disable": True}))
