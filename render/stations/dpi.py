"""A scaled Windows display. Unless a program asks for real pixels, Windows stretches its window, which blurs it."""

import ctypes
import os
import sys

_UNSCALED_DPI = 96


def ask_for_real_pixels() -> None:
    """SDL reads this as its video starts, and only on Windows."""
    os.environ.setdefault("SDL_WINDOWS_DPI_AWARENESS", "permonitorv2")


def display_scale() -> float:
    """By how much the user has everything enlarged, so that the window opens no smaller for being sharp."""
    if sys.platform == "win32":
        dpi_of = getattr(ctypes.windll.user32, "GetDpiForSystem", None)  # from Windows 10
        if dpi_of:
            return max(dpi_of() / _UNSCALED_DPI, 1.0)
    return 1.0
