"""Typing an order, with completion and the orders given before."""

import os.path

import pygame

from controls.keyboard import FIRST_REPEAT
from sim.orders import LONGEST_ORDER, PHRASES

MOST_SUGGESTIONS = 6
_REPEATS = {pygame.K_BACKSPACE: 0.04, pygame.K_UP: 0.2, pygame.K_DOWN: 0.2}  # seconds between them


class CommandLine:
    def __init__(self) -> None:
        self.text: str | None = None  # None while it is closed
        self._given: list[str] = []
        self._back = 0
        self._held: tuple[pygame.event.Event, float] | None = None  # the key, and when it is next due

    def open(self, text: str = "") -> None:
        self.text, self._back, self._held = text, 0, None

    def suggestions(self) -> list[str]:
        """The phrases that begin as typed, and then those whose words do: "f t pu" finds the forward tug."""
        typed = (self.text or "").lower().lstrip()
        words = typed.split()

        def abbreviates(phrase: str) -> bool:
            rest = iter(phrase.replace("-", " ").split())
            return all(any(word.startswith(start) for word in rest) for start in words)

        if not words:
            return []
        return [phrase for phrase in PHRASES if phrase.startswith(typed)] or list(filter(abbreviates, PHRASES))

    def handle(self, event: pygame.event.Event, now: float = 0.0) -> str:
        """Gives the order once it is entered."""
        let_go = event.type == pygame.KEYUP and self._held and self._held[0].key == event.key
        if let_go or event.type == pygame.WINDOWFOCUSLOST:
            self._held = None
        if event.type != pygame.KEYDOWN:
            return ""
        self._held = (event, now + FIRST_REPEAT) if event.key in _REPEATS else None
        return self._press(event)

    def repeat(self, now: float) -> None:
        """Go on with a key that is held."""
        if self._held and now >= self._held[1]:
            event = self._held[0]
            self._held = (event, now + _REPEATS[event.key])
            self._press(event)

    def _press(self, event: pygame.event.Event) -> str:
        if self.text is None:
            return ""
        if event.key in (pygame.K_RETURN, pygame.K_KP_ENTER, pygame.K_ESCAPE):
            order, self.text = self.text.strip() * (event.key != pygame.K_ESCAPE), None
            if order:
                self._given.append(order)
            return order
        if event.key == pygame.K_BACKSPACE:
            self.text = self.text[:-1]
        elif event.key == pygame.K_TAB and (found := self.suggestions()):
            shared = os.path.commonpath(found)
            self.text = shared if len(shared) > len(self.text) else found[0]
        elif event.key in (pygame.K_UP, pygame.K_DOWN):
            self._back = min(max(self._back + (1 if event.key == pygame.K_UP else -1), 0), len(self._given))
            self.text = self._given[-self._back] if self._back else ""
        elif event.unicode.isprintable() and len(self.text) < LONGEST_ORDER:
            self.text += event.unicode
        return ""
