"""This module turns key events into commands, and into typed orders."""

import os.path

import pygame

from controls.actions import Action
from controls.bindings import Bindings
from controls.commands import KeyCommand
from controls.layout import current_layout, key_name, position_of
from sim.orders import LONGEST_ORDER, PHRASES

FIRST_REPEAT = 0.4  # seconds
MOST_SUGGESTIONS = 6
_EDIT_KEY_REPEATS = {pygame.K_BACKSPACE: 0.04, pygame.K_UP: 0.2, pygame.K_DOWN: 0.2}  # seconds between them


class Keyboard:
    """This looks up the command of each key. A tap is one step, and a held key repeats."""

    def __init__(self, bindings: Bindings) -> None:
        self.bindings = bindings
        self._held: dict[str, tuple[Action, float]] = {}  # by position: the command, and when it is next due

    def command_for(self, event: pygame.event.Event, now: float) -> KeyCommand | None:
        """Return the command that an event asks for, or None."""
        if event.type == pygame.WINDOWFOCUSLOST:  # its key-up will go to another window
            self._held.clear()
        elif event.type == pygame.KEYUP:
            self._held.pop(position_of(event), None)
        elif event.type == pygame.KEYDOWN:
            command = self._look_up(event)
            if isinstance(command, Action) and command.repeat_s:
                self._held[position_of(event)] = (command, now + FIRST_REPEAT)
            return command
        return None

    def _look_up(self, event: pygame.event.Event) -> KeyCommand | None:
        """Return a key's command. The user's keys come before the usual ones, and Shift before the plain key."""
        name, position, held = key_name(event.key), position_of(event), getattr(event, "mod", 0)
        named, usual = self.bindings.own_keys, self.bindings.usual_keys
        by_position = self.bindings.own_keys_by_position(current_layout())

        def own(modifier: str) -> KeyCommand | None:
            return named.get(modifier + name) or by_position.get(modifier + position)

        if held & (pygame.KMOD_CTRL | pygame.KMOD_GUI):
            return own("ctrl+") or usual.get(f"ctrl+{position}")
        # A file may name a sign that is typed with a modifier, such as [ on a German keyboard.
        typed = getattr(event, "unicode", "")
        sign = named.get(typed) if typed != name else None
        if held & pygame.KMOD_SHIFT and (shifted := own("shift+") or sign or usual.get(f"shift+{position}")):
            return shifted
        return sign or own("") or usual.get(position)

    def repeats(self, now: float) -> list[Action]:
        """Return the actions of the held keys that are due to repeat."""
        due = [(key, command) for key, (command, time) in self._held.items() if now >= time]
        self._held |= {key: (command, now + command.repeat_s) for key, command in due}
        return [command for _, command in due]


class CommandLine:
    """The user types an order here, with completion and a history of earlier orders."""

    def __init__(self) -> None:
        self.text: str | None = None  # None while it is closed
        self._history: list[str] = []
        self._history_index = 0
        self._held: tuple[pygame.event.Event, float] | None = None  # the key, and when it is next due

    def open(self, text: str = "") -> None:
        self.text, self._history_index, self._held = text, 0, None

    def suggestions(self) -> list[str]:
        """Return the phrases that begin as typed, or else whose words do: "f t pu" finds the forward tug."""
        typed = (self.text or "").lower().lstrip()
        words = typed.split()

        def abbreviates(phrase: str) -> bool:
            rest = iter(phrase.replace("-", " ").split())
            return all(any(word.startswith(start) for word in rest) for start in words)

        if not words:
            return []
        return [phrase for phrase in PHRASES if phrase.startswith(typed)] or list(filter(abbreviates, PHRASES))

    def handle(self, event: pygame.event.Event, now: float = 0.0) -> str:
        """Take an event. Return the order once it is entered, and "" until then."""
        let_go = event.type == pygame.KEYUP and self._held and self._held[0].key == event.key
        if let_go or event.type == pygame.WINDOWFOCUSLOST:
            self._held = None
        if event.type != pygame.KEYDOWN:
            return ""
        self._held = (event, now + FIRST_REPEAT) if event.key in _EDIT_KEY_REPEATS else None
        return self._press(event)

    def repeat(self, now: float) -> None:
        """Repeat the key that is held, if it is due."""
        if self._held and now >= self._held[1]:
            event = self._held[0]
            self._held = (event, now + _EDIT_KEY_REPEATS[event.key])
            self._press(event)

    def _press(self, event: pygame.event.Event) -> str:
        if self.text is None:
            return ""
        if event.key in (pygame.K_RETURN, pygame.K_KP_ENTER, pygame.K_ESCAPE):
            order = "" if event.key == pygame.K_ESCAPE else self.text.strip()
            self.text = None
            if order:
                self._history.append(order)
            return order
        if event.key == pygame.K_BACKSPACE:
            self.text = self.text[:-1]
        elif event.key == pygame.K_TAB and (found := self.suggestions()):
            shared = os.path.commonpath(found)
            self.text = shared if len(shared) > len(self.text) else found[0]
        elif event.key in (pygame.K_UP, pygame.K_DOWN):
            self._history_index = min(
                max(self._history_index + (1 if event.key == pygame.K_UP else -1), 0), len(self._history)
            )
            self.text = self._history[-self._history_index] if self._history_index else ""
        elif event.unicode.isprintable() and len(self.text) < LONGEST_ORDER:
            self.text += event.unicode
        return ""
