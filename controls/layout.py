"""This module finds what is printed on the key in each position of the user's keyboard.

A position is named by what a US keyboard has there, so "q" is the key right of Tab whatever its cap says.
"""

import ctypes
import functools
import sys
from collections.abc import Callable, Mapping

import pygame

KeyboardLayout = Mapping[str, str]
"""A layout gives the character at each position, or "" for a dead key."""

# SDL's scancodes are the USB usage numbers. Keys that type nothing keep their names in every layout.
POSITIONS = {
    **dict(enumerate("abcdefghijklmnopqrstuvwxyz1234567890", pygame.KSCAN_A)),
    **dict(enumerate("-=[]\\", pygame.KSCAN_MINUS)),
    **dict(enumerate(";'`,./", pygame.KSCAN_SEMICOLON)),
}
US: KeyboardLayout = {position: position for position in POSITIONS.values()}
_ROWS = "`1234567890-= qwertyuiop[]\\ asdfghjkl;' zxcvbnm,./"
# SDL does not name a dead key. These are known by their position, and by the sign right of the nought.
_ACCENTS = {("=", "ß"): "´", ("=", "="): "´", ("=", "+"): "´", ("]", "+"): "¨", ("[", ")"): "^"}


def character_of(key: int) -> str:
    """Return the character that a keycode types, or ""."""
    if ord(" ") < key <= sys.maxunicode and chr(key).isprintable():
        return chr(key).lower()
    return ""


def key_name(key: int) -> str:
    """Return a keycode's name, as a bindings file writes it."""
    return character_of(key) or pygame.key.name(key).lower().replace(" ", "_")


def position_of(event: pygame.event.Event) -> str:
    """Return the position of the key in a key event."""
    return POSITIONS.get(getattr(event, "scancode", 0)) or key_name(event.key)


def loaded_sdl() -> ctypes.CDLL:
    """Return the SDL library that pygame has loaded. Outside Windows, open a module that links to it."""
    return ctypes.CDLL("SDL2.dll" if sys.platform == "win32" else sys.modules["pygame.base"].__file__)


def sdl_string(function: str, *arguments: int) -> str:
    """Call a function of SDL that allocates a string. Return the string, or "" if there is none."""
    try:
        sdl = loaded_sdl()
        call, free = getattr(sdl, function), sdl.SDL_free
    except (OSError, AttributeError):
        return ""
    call.restype = ctypes.c_void_p
    if not (address := call(*arguments)):
        return ""
    text = ctypes.string_at(address).decode(errors="replace")
    free(ctypes.c_void_p(address))
    return text


@functools.cache
def _key_from_scancode() -> Callable[[int], int] | None:
    """Return SDL's function for this, which pygame does not offer."""
    try:
        return loaded_sdl().SDL_GetKeyFromScancode
    except (OSError, AttributeError):
        return None


def current_layout() -> KeyboardLayout:
    """Return the keyboard's layout. It is not cached, since the user may switch layouts at any moment."""
    key_at = _key_from_scancode()
    if key_at is None or not pygame.display.get_init():
        return US
    return {position: character_of(key_at(scancode)) for scancode, position in POSITIONS.items()}


def position_named(name: str, layout: KeyboardLayout) -> str:
    """Return the position of the key with this name, or "" if no key has it."""
    if len(name) > 1:
        return name
    for position, character in layout.items():
        if character == name:
            return position
    # Russian, Greek and other such keyboards carry the US characters too, beside their own.
    typed = layout.get(name, "")
    has_latin_letters = "a" in layout.values()
    if typed and not has_latin_letters and (name.isalpha() or not typed.isascii()):
        return name
    return ""


def cap_at(position: str, layout: KeyboardLayout) -> str:
    """Return the name of the key in a position."""
    if character := layout.get(position, position):
        return character
    neighbour = layout.get(_ROWS[_ROWS.index(position) - 1], "")
    return _ACCENTS.get((position, layout["-"]), f"after_{neighbour}" if neighbour else "accent")
