"""Key events into commands. A tap is one step, and a held key repeats."""

import pygame

from controls.actions import REPEATS
from controls.bindings import Bindings
from controls.layout import current_layout, key_name, position_of

FIRST_REPEAT = 0.4  # seconds


class Keyboard:
    def __init__(self, bindings: Bindings) -> None:
        self.bindings = bindings
        self._held: dict[str, tuple[str, float]] = {}  # by position: the command, and when it is next due

    def command_for(self, event: pygame.event.Event, now: float) -> str:
        """What an event asks for, or nothing."""
        if event.type == pygame.WINDOWFOCUSLOST:  # its key-up will go to another window
            self._held.clear()
        elif event.type == pygame.KEYUP:
            self._held.pop(position_of(event), None)
        elif event.type == pygame.KEYDOWN:
            command = self._look_up(event)
            if command in REPEATS:
                self._held[position_of(event)] = (command, now + FIRST_REPEAT)
            return command
        return ""

    def _look_up(self, event: pygame.event.Event) -> str:
        """The user's own keys come before the usual ones, and a key with Shift before the plain key."""
        name, position, held = key_name(event.key), position_of(event), getattr(event, "mod", 0)
        named, usual = self.bindings.own_keys, self.bindings.usual_keys
        placed = self.bindings.own_keys_by_position(current_layout())

        def own(modifier: str) -> str:
            return named.get(modifier + name) or placed.get(modifier + position, "")

        if held & (pygame.KMOD_CTRL | pygame.KMOD_GUI):
            return own("ctrl+") or usual.get(f"ctrl+{position}", "")
        # A file may name a sign that is typed with a modifier, such as [ on a German keyboard.
        typed = getattr(event, "unicode", "")
        sign = named.get(typed, "") if typed != name else ""
        if held & pygame.KMOD_SHIFT and (shifted := own("shift+") or sign or usual.get(f"shift+{position}")):
            return shifted
        return sign or own("") or usual.get(position, "")

    def repeats(self, now: float) -> list[str]:
        due = [(key, command) for key, (command, time) in self._held.items() if now >= time]
        self._held |= {key: (command, now + REPEATS[command]) for key, command in due}
        return [command for _, command in due]
