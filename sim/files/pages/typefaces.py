"""This module finds a font of the system for the letters that DejaVu Sans lacks, such as Japanese and Korean."""

import functools
from pathlib import Path

import matplotlib as mpl
from matplotlib import font_manager
from matplotlib.ft2font import FT2Font

_PLAIN = ("sans", "gothic", "goth", "yahei", "msyh", "malgun", "meiryo", "pingfang", "segoe")
_FANCY = ("italic", "oblique", "mono", "narrow", "condensed", "light", "thin", "black")
_NO_LETTERS = ("lastresort", "emoji")  # boxes that stand for every letter, and pictures of one size


@functools.cache
def _letters_of(path: Path) -> frozenset[int]:
    try:
        face = FT2Font(str(path))
        return frozenset(face.get_charmap() if face.scalable else ())
    except (OSError, RuntimeError, ValueError):  # a damaged font is one that has no letters
        return frozenset()


@functools.cache
def _system_fonts(bold: bool) -> list[Path]:
    """Return the system's fonts, with those most like DejaVu Sans first."""

    def unlikeness(path: Path) -> tuple[bool, bool, bool, str]:
        name = path.name.lower()
        return any(w in name for w in _FANCY), not any(w in name for w in _PLAIN), ("bold" in name) != bold, name

    paths = [Path(path) for path in font_manager.findSystemFonts()]
    return sorted((path for path in paths if not any(w in path.name.lower() for w in _NO_LETTERS)), key=unlikeness)


@functools.lru_cache(maxsize=8192)
def fallback_font(letter: str, bold: bool = False) -> Path | None:
    """Return a font that has a letter which DejaVu Sans lacks. Return None if none is needed or found."""
    usual = Path(mpl.get_data_path(), "fonts", "ttf", "DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf")
    if letter.isascii() or ord(letter) in _letters_of(usual):
        return None
    return next((path for path in _system_fonts(bold) if ord(letter) in _letters_of(path)), None)


@functools.cache
def family_of(path: Path) -> str:
    """Add a font to Matplotlib, whose own list may be older than the font, and return its family's name."""
    font_manager.fontManager.addfont(path)
    return FT2Font(str(path)).family_name
