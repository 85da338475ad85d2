"""A font for names that the usual one cannot write, such as Chinese and Japanese ones."""

import contextlib
import functools
from collections.abc import Iterable
from typing import Any

from matplotlib import font_manager, rcParams

from ..errors import warn


def font_for(texts: Iterable[object]) -> dict[str, Any]:
    """matplotlib's keywords for a text that holds any of these characters. There are none if the usual font has all."""
    wanted = {character for text in texts for character in str(text) if character.isprintable()}
    missing = wanted - _characters_of(font_manager.findfont(font_manager.FontProperties()))
    if not missing:
        return {}
    families, missing = _covering(missing)
    if missing and _notice_new_fonts():
        more, missing = _covering(missing)
        families += more
    if missing:
        warn(
            f"No installed font has {''.join(sorted(missing)[:8])!r}, so names will show empty boxes. Install a Noto "
            "font for that script, and restart Python. For Chinese, Japanese and Korean it is Noto Sans CJK, which "
            "Debian and Ubuntu call fonts-noto-cjk."
        )
    return {"fontfamily": [*rcParams["font.family"], *families]}


def _covering(missing: set[str]) -> tuple[list[str], set[str]]:
    """Installed families that have these characters, the most useful first, and the characters that none has."""
    # matplotlib's "Last Resort" has every character, as a box.
    fonts = [font for font in font_manager.fontManager.ttflist if not font.name.startswith("Last")]
    fonts.sort(key=lambda font: (font.style != "normal", font.weight != 400, "Sans" not in font.name, font.name))
    offers: dict[str, set[str]] = {}
    for font in fonts:
        if font.name not in offers:
            offers[font.name] = missing & _characters_of(font.fname)
            if offers[font.name] == missing:
                return [font.name], set()
    families = []
    for name in sorted(offers, key=lambda name: -len(offers[name])):
        if offers[name] & missing:
            families.append(name)
            missing = missing - offers[name]
    return families, missing


def _notice_new_fonts() -> bool:
    """matplotlib lists the fonts once, on its first run ever. Add any that were installed since."""
    known = {font.fname for font in font_manager.fontManager.ttflist}
    new = sorted(set(font_manager.findSystemFonts()) - known)
    for path in new:
        with contextlib.suppress(OSError, RuntimeError, ValueError):  # a damaged font, or one of bitmaps
            font_manager.fontManager.addfont(path)
    return bool(new)


@functools.lru_cache(maxsize=4)
def _characters_of(path: str) -> frozenset[str]:
    try:
        return frozenset(map(chr, font_manager.get_font(path).get_charmap()))
    except (OSError, RuntimeError):  # it was removed, or is damaged
        return frozenset()
