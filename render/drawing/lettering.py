"""Text is set in the theme's font, and in a font of the system where that lacks a letter."""

import functools
import itertools
import re
import unicodedata
from pathlib import Path

import pygame

from render.drawing.theme import Colour, font

_MAX_LETTERS = 400
# Latin, Greek, Cyrillic and the instruments' signs, for which Matplotlib need not be imported and asked.
_IN_THEME_FONT = re.compile("[ -\u024f\u0384-\u03ce\u0400-\u04ff\u2010-\u2027\u2190-\u22ff\u2500-\u266f]")
_LAST_OF_16_BITS = "\uffff"


@functools.lru_cache(maxsize=64)
def _system_font(path: Path, pixels: int) -> pygame.font.Font:
    return pygame.font.Font(path, pixels)


def _fallback_font(letter: str, bold: bool) -> Path | None:
    if _IN_THEME_FONT.match(letter) or letter < " ":
        return None
    from sim.files.pages.typefaces import fallback_font

    return fallback_font(letter, bold)


def _split_by_font(text: str, pixels: int, bold: bool) -> list[tuple[pygame.font.Font, str]]:
    """Return the text in pieces, each with the font that has its letters."""
    usual, runs = font(pixels, bold), []
    if text.isascii() and text.isprintable():
        return [(usual, text)]
    for path, letters in itertools.groupby(unicodedata.normalize("NFC", text), lambda c: _fallback_font(c, bold)):
        if path:
            runs.append((_system_font(path, pixels), "".join(letters)))
        else:
            runs.append((usual, "".join(c if " " <= c <= _LAST_OF_16_BITS else "?" for c in letters)))
    return runs


def _text_width(text: str, pixels: int) -> int:
    return sum(face.size(run)[0] for face, run in _split_by_font(text, pixels, False))


@functools.lru_cache(maxsize=2048)
def render_text(text: str, pixels: int, bold: bool, colour: Colour) -> pygame.Surface:
    """Return an image of one line of text, in type that is `pixels` high."""
    usual, runs = font(pixels, bold), _split_by_font(text[:_MAX_LETTERS] or " ", pixels, bold)
    pieces = [(face, face.render(run, True, colour)) for face, run in runs if face.size(run)[0]]
    if len(pieces) == 1 and pieces[0][0] is usual:
        return pieces[0][1]
    # The line keeps the usual height, and every piece stands on its baseline.
    width = sum(piece.get_width() for _, piece in pieces)
    line, x = pygame.Surface((width, usual.get_height()), pygame.SRCALPHA), 0
    for face, piece in pieces:
        line.blit(piece, (x, usual.get_ascent() - face.get_ascent()), special_flags=pygame.BLEND_RGBA_MAX)
        x += piece.get_width()
    return line


@functools.lru_cache(maxsize=512)
def wrap_text(text: str, pixels: int, width: int) -> tuple[str, ...]:
    """Break text into lines that are at most `width` pixels wide, where its words allow."""
    lines = []
    for paragraph in text.split("\n"):
        line = ""
        for word in paragraph.split():
            space = " "
            for piece in _unbreakable_pieces(word):
                if line and _text_width(f"{line}{space}{piece}", pixels) > width:
                    lines.append(line)
                    line = ""
                line, space = f"{line}{space}{piece}".lstrip(), ""
        lines.append(line)
    return tuple(lines)


def _unbreakable_pieces(word: str) -> list[str]:
    """Split a word before each Chinese or Japanese letter, where a line may break, but not before a stop or a comma."""
    pieces = [word[0]]
    for letter in word[1:]:
        if letter.isalpha() and unicodedata.east_asian_width(letter) == "W":
            pieces.append(letter)
        else:
            pieces[-1] += letter
    return pieces
