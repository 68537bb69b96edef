"""SDL's virtual joysticks, which reach the bridge by the same road as real ones."""

import ctypes

import pygame

from controls.layout import loaded_sdl

_FULL_TRAVEL = 32767


class _Description(ctypes.Structure):
    _fields_ = (
        *((name, ctypes.c_uint16) for name in ("version", "type", "axes", "buttons", "hats", "vendor", "model", "pad")),
        ("masks", ctypes.c_uint32 * 2),
        ("name", ctypes.c_char_p),
        ("callbacks", ctypes.c_void_p * 7),
    )


class VirtualStick:
    def __init__(self, name, rest=0.0, axes=4, gamepad=False):
        self.sdl = loaded_sdl()
        self.sdl.SDL_JoystickOpen.restype = ctypes.c_void_p
        description = _Description(version=1, type=int(gamepad), axes=axes, buttons=8, hats=1, name=name.encode())
        index = self.sdl.SDL_JoystickAttachVirtualEx(ctypes.byref(description))
        self.handle = ctypes.c_void_p(self.sdl.SDL_JoystickOpen(index))
        self.instance = self.sdl.SDL_JoystickInstanceID(self.handle)
        self.move(0, rest)

    def move(self, axis, value):
        self.sdl.SDL_JoystickSetVirtualAxis(self.handle, axis, ctypes.c_int16(round(value * _FULL_TRAVEL)))
        pygame.event.pump()

    def press(self, button):
        for state in (1, 0):
            self.sdl.SDL_JoystickSetVirtualButton(self.handle, button, state)
            pygame.event.pump()

    def pull_out(self):
        for index in range(self.sdl.SDL_NumJoysticks()):
            if self.sdl.SDL_JoystickGetDeviceInstanceID(index) == self.instance:
                self.sdl.SDL_JoystickDetachVirtual(index)
                return
