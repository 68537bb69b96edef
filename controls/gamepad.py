"""Which axes of a gamepad are its two sticks. That differs between makes, and between systems for one make."""

import ctypes
import re

from controls.layout import own_sdl
from controls.stick import AT_AN_END

_STICKS = ("leftx", "lefty", "rightx", "righty")


def thumb_axes(index: int, rest: dict[int, float]) -> tuple[int, ...]:
    """Across and along for the left stick, then for the right; or none, if the device is no gamepad."""
    named = dict(re.findall(r",(\w+):a(\d+)", _mapping(index)))
    if all(name in named for name in _STICKS):
        return tuple(int(named[name]) for name in _STICKS)
    # Of a device that SDL does not know: triggers, pedals and throttles rest at an end, and sticks do not.
    centred = [number for number, value in rest.items() if abs(value) < AT_AN_END]
    return tuple(centred[: len(_STICKS)]) if len(centred) >= len(_STICKS) else ()


def _mapping(index: int) -> str:
    """SDL's entry for a device. pygame gives it only through a module that it calls experimental."""
    try:
        sdl = own_sdl()
        look_up, free = sdl.SDL_GameControllerMappingForDeviceIndex, sdl.SDL_free
    except (OSError, AttributeError):
        return ""
    look_up.restype = ctypes.c_void_p
    if not (address := look_up(index)):
        return ""
    text = ctypes.string_at(address).decode(errors="replace")
    free(ctypes.c_void_p(address))
    return text
