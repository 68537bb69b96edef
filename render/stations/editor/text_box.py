"""A text box holds text that is being typed, with a caret, a selection and the clipboard."""

import functools
import re
from contextlib import suppress

import pygame

from controls.layout import loaded_sdl, position_of, sdl_string
from render.drawing.lettering import render_text
from render.drawing.pen import Pen
from render.drawing.theme import NORMAL, Colour
from render.stations.widgets import Mouse

PITCH, MARGIN = 20, 7
_LONGEST = 20_000
_COMMAND = pygame.KMOD_CTRL | pygame.KMOD_META
_WORD = re.compile(r"\S+ *|\s")

RowSpans = tuple[tuple[int, int], ...]
"""These are the offsets at which each row of wrapped text starts and ends."""


def shortcut_of(event: pygame.event.Event) -> str:
    """Return the letter that is pressed with Ctrl or Cmd: by its cap if that is Latin, or else by its position."""
    mod = getattr(event, "mod", 0)
    if not mod & _COMMAND or mod & pygame.KMOD_ALT:  # Windows gives AltGr as Ctrl and Alt
        return ""
    return chr(event.key) if pygame.K_a <= event.key <= pygame.K_z else position_of(event)


def _copy_to_clipboard(text: str) -> None:
    with suppress(OSError, AttributeError):
        loaded_sdl().SDL_SetClipboardText(text.encode(errors="replace"))


def _text_width(text: str, pixels: int) -> int:
    return render_text(text, pixels, False, (0, 0, 0)).get_width() if text else 0


@functools.lru_cache(maxsize=256)
def _rows(text: str, pixels: int, width: int) -> RowSpans:
    rows, start = [], 0
    for word in _WORD.finditer(text):
        if word[0] == "\n":
            rows.append((start, word.start()))
            start = word.end()
            continue
        while _text_width(text[start : word.end()].rstrip(), pixels) > width and word.end() - start > 1:
            end = word.start()
            if end <= start:  # one word that is wider than the box
                end = next(
                    at for at in range(start + 1, word.end() + 1) if _text_width(text[start : at + 1], pixels) > width
                )
            rows.append((start, end))
            start = end
    return (*rows, (start, len(text)))


def _font_pixels(pen: Pen) -> int:
    return max(round(NORMAL * pen.scale), 1)


def rows_of(pen: Pen, text: str, width: float) -> RowSpans:
    return _rows(text, _font_pixels(pen), round((width - 2 * MARGIN) * pen.scale))


def height_of(rows: int) -> float:
    return PITCH * rows + 8


def draw_rows(pen: Pen, text: str, x: float, y: float, width: float, colour: Colour | None = None) -> None:
    for row, (start, end) in enumerate(rows_of(pen, text, width)):
        if text[start:end].strip() and -PITCH < y + PITCH * row < pen.h:
            pen.text(text[start:end], x + MARGIN, y + 14 + PITCH * row, NORMAL, colour)


class TextBox:
    def __init__(self, text: str, *, has_paragraphs: bool = False) -> None:
        """Start with all the text selected, so that typing replaces it."""
        self.text, self.has_paragraphs = text, has_paragraphs
        self.caret, self.anchor = len(text), 0
        self._undo_stack: list[tuple[str, int]] = []
        self._layout: tuple[int, int] | None = None  # the size of the type and the width, as last drawn

    @property
    def _selection(self) -> tuple[int, int]:
        return min(self.caret, self.anchor), max(self.caret, self.anchor)

    @property
    def _rows(self) -> RowSpans:
        return _rows(self.text, *self._layout) if self._layout else ((0, len(self.text)),)

    @property
    def caret_row(self) -> int:
        return max(row for row, (start, _) in enumerate(self._rows) if start <= self.caret)

    def insert(self, text: str) -> None:
        text = re.sub(r"\r\n?", "\n", text)
        text = re.sub(r"[^\S\n]" if self.has_paragraphs else r"\s", " ", text)
        text = "".join(letter for letter in text if letter >= " " or letter == "\n")
        start, end = self._selection
        text = text[: max(_LONGEST - len(self.text) + end - start, 0)]
        self._undo_stack.append((self.text, self.caret))
        self.text = self.text[:start] + text + self.text[end:]
        self.caret = self.anchor = start + len(text)

    def handle(self, event: pygame.event.Event) -> None:
        if event.type == pygame.TEXTINPUT:
            self.insert(event.text)
        elif event.type == pygame.KEYDOWN:
            self._press(event)

    def _press(self, event: pygame.event.Event) -> None:
        (start, end), mod, letter = self._selection, getattr(event, "mod", 0), shortcut_of(event)
        if letter == "a":
            self.anchor, self.caret = 0, len(self.text)
        elif letter in ("c", "x") and start < end:
            _copy_to_clipboard(self.text[start:end])
            if letter == "x":
                self.insert("")
        elif letter == "v":
            self.insert(sdl_string("SDL_GetClipboardText"))
        elif letter == "z" and self._undo_stack:
            self.text, self.caret = self._undo_stack.pop()
            self.anchor = self.caret
        elif event.key in (pygame.K_RETURN, pygame.K_KP_ENTER) and self.has_paragraphs:
            self.insert("\n")
        elif event.key in (pygame.K_BACKSPACE, pygame.K_DELETE):
            if start == end:
                self.caret = self._step(-1 if event.key == pygame.K_BACKSPACE else 1, by_word=bool(letter))
            self.insert("")
        elif (
            caret := self._caret_after(event.key, by_word=bool(letter), extends=bool(mod & pygame.KMOD_SHIFT))
        ) is not None:
            self.caret = caret
            if not mod & pygame.KMOD_SHIFT:
                self.anchor = caret

    def _step(self, way: int, *, by_word: bool) -> int:
        if not by_word:
            return min(max(self.caret + way, 0), len(self.text))
        starts = [0, *(word.end() for word in _WORD.finditer(self.text))]
        beyond = [at for at in starts[::way] if (at - self.caret) * way > 0]
        return beyond[0] if beyond else self.caret

    def _caret_after(self, key: int, *, by_word: bool, extends: bool) -> int | None:
        row, (start, end) = self.caret_row, self._selection
        if key in (pygame.K_LEFT, pygame.K_RIGHT):
            if start < end and not extends:
                return start if key == pygame.K_LEFT else end
            return self._step(-1 if key == pygame.K_LEFT else 1, by_word=by_word)
        if key in (pygame.K_UP, pygame.K_DOWN) and self._layout:
            x = _text_width(self.text[self._rows[row][0] : self.caret], self._layout[0])
            return self._index(row + (1 if key == pygame.K_DOWN else -1), x)
        if key == pygame.K_HOME:
            return 0 if by_word else self._rows[row][0]
        if key == pygame.K_END:
            return len(self.text) if by_word else self._last_of(row)
        return None

    def _last_of(self, row: int) -> int:
        """Return the last place for the caret in a row. The very end of a wrapped row is the start of the next."""
        rows = self._rows
        is_wrapped = row + 1 < len(rows) and rows[row + 1][0] == rows[row][1]
        return rows[row][1] - 1 if is_wrapped else rows[row][1]

    def _index(self, row: int, x: float) -> int:
        row, pixels = min(max(row, 0), len(self._rows) - 1), self._layout[0] if self._layout else NORMAL
        start = self._rows[row][0]
        return min(
            range(start, self._last_of(row) + 1), key=lambda at: abs(_text_width(self.text[start:at], pixels) - x)
        )

    def place_caret(self, pen: Pen, mouse: Mouse, x: float, y: float, width: float) -> None:
        """Put the caret under the pointer, in a box drawn here. Dragging selects."""
        self._layout = (_font_pixels(pen), round((width - 2 * MARGIN) * pen.scale))
        at_x, at_y = mouse.within(pen)
        self.caret = self._index(int((at_y - y - 4) // PITCH), (at_x - x - MARGIN) * pen.scale)
        if not mouse.is_dragging:
            self.anchor = self.caret

    def draw(self, pen: Pen, x: float, y: float, width: float) -> None:
        pixels, (low, high) = _font_pixels(pen), self._selection
        self._layout = (pixels, round((width - 2 * MARGIN) * pen.scale))

        def left_of(at: int, start: int) -> float:
            return x + MARGIN + _text_width(self.text[start:at], pixels) / pen.scale

        for row, (start, end) in enumerate(self._rows):
            if low < high and low <= end and high >= start:
                left, right = left_of(max(low, start), start), left_of(min(high, end), start)
                pen.block((left, y + 4 + PITCH * row, right - left, PITCH), pen.palette.vector)
        draw_rows(pen, self.text, x, y, width)
        row = self.caret_row
        pen.block((left_of(self.caret, self._rows[row][0]), y + 5 + PITCH * row, 2, PITCH - 2), pen.palette.order)
