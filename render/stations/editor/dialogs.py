"""These dialogs lie over the editor until they are answered: a list to pick from, a question and a file chooser."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

import pygame

from render.drawing.pen import Pen
from render.drawing.theme import LARGE, NORMAL, SMALL
from render.stations.editor.state import EditorState
from render.stations.editor.text_box import TextBox
from render.stations.widgets import Callback, Scroller
from sim.base.errors import InputError, error_reason

ENTER = (pygame.K_RETURN, pygame.K_KP_ENTER)
_ROW, _MAX_ROWS, _MARGINS, _WIDEST = 28, 16, 56, 520

Answer = tuple[str, Callback]
_WIDTH, _HEIGHT, _FILE_ROW = 860, 660, 28


def draw_dialog(pen: Pen, width: float, height: float, title: str) -> Pen:
    pen.block((0, 0, pen.w, pen.h), pen.palette.background, opacity=0.6)
    card = pen.within(((pen.w - width) / 2, (pen.h - height) / 2, width, height))
    card.block((0, 0, width, height), pen.palette.line, 10)
    card.block((1, 1, width - 2, height - 2), pen.palette.panel, 10)
    card.text(title, 28, 36, LARGE, bold=True, most=width - 56)
    return card


def draw_answers(card: Pen, state: EditorState, answers: Sequence[Answer]) -> None:
    """Draw a dialog's buttons from the right. The first is the one that Enter gives."""
    x = card.w - 18
    for index, (label, action) in enumerate(answers):
        x -= (width := card.measure(label) + 36) + 10
        state.mouse.button(card, (x, card.h - 56, width, 34), label, action, lit=index == 0, size=NORMAL)


class Picker:
    """This list drops down from the rectangle `under`, which is in pixels."""

    def __init__(self, state: EditorState, under: pygame.Rect, answers: Sequence[Answer], current: int = -1) -> None:
        self._state, self._under, self._answers, self._row = state, under, answers, current
        self._scroller, self._has_moved = Scroller(), True

    def handle(self, event: pygame.event.Event) -> None:
        if event.type != pygame.KEYDOWN:
            return
        if event.key in (pygame.K_UP, pygame.K_DOWN):
            self._row = (self._row + 1 if event.key == pygame.K_DOWN else max(self._row, 0) - 1) % len(self._answers)
            self._has_moved = True
        elif event.key in ENTER and self._row >= 0:
            self._state.close_overlay(self._answers[self._row][1])
        elif event.key == pygame.K_ESCAPE:
            self._state.close_overlay()

    def draw(self, pen: Pen) -> None:
        mouse, palette, under = self._state.mouse, pen.palette, self._under
        mouse.spot(pen, (0, 0, pen.w, pen.h), self._state.close_overlay)
        longest = pen.measure(max((label for label, _ in self._answers), key=len)) + _MARGINS
        width = max(under.width / pen.scale, min(longest, _WIDEST))
        height = _ROW * min(len(self._answers), _MAX_ROWS) + 8
        x, y = min(under.left / pen.scale, pen.w - width - 4), under.bottom / pen.scale + 2
        y = y if y + height < pen.h else max(under.top / pen.scale - height - 2, 0)
        pen.block((x, y, width, height), palette.dim, 6)
        pen.block((x + 1, y + 1, width - 2, height - 2), palette.background, 6)
        inner = pen.within((x + 4, y + 4, width - 8, height - 8))
        reveal = (_ROW * self._row, _ROW * (self._row + 1)) if self._has_moved else None
        self._has_moved = False
        with self._scroller.showing(inner, mouse, _ROW * len(self._answers) - 1, reveal) as top:
            for row, (label, action) in enumerate(self._answers):
                box = (0, top + _ROW * row, inner.w, _ROW)
                if mouse.spot(inner, box, partial(self._state.close_overlay, action)):
                    inner.block(box, palette.line, 4)
                colour = palette.order if row == self._row else None
                inner.text(label, 8, box[1] + _ROW / 2, colour=colour, most=inner.w - 22)


class QuestionDialog:
    """This asks a question. Escape and Cancel leave it unanswered."""

    def __init__(
        self, state: EditorState, title: str, text: str, answers: Sequence[Answer], *, cancel_first: bool = False
    ) -> None:
        self._state, self._title, self._text, self._under = state, title, text, state.overlay
        own: list[Answer] = [(label, partial(state.close_overlay, action)) for label, action in answers]
        self._answers = [("Cancel", self._cancel), *own] if cancel_first else [*own, ("Cancel", self._cancel)]

    def _cancel(self) -> None:
        self._state.overlay = self._under

    def handle(self, event: pygame.event.Event) -> None:
        if event.type == pygame.KEYDOWN and event.key in ENTER:
            self._answers[0][1]()
        elif event.type == pygame.KEYDOWN and event.key == pygame.K_ESCAPE:
            self._cancel()

    def draw(self, pen: Pen) -> None:
        lines = pen.wrap(self._text, 584)[:12]
        card = draw_dialog(pen, 640, 150 + 22 * len(lines), self._title)
        for row, line in enumerate(lines):
            card.text(line, 28, 78 + 22 * row, most=584)
        draw_answers(card, self._state, self._answers)


def shorten_path(pen: Pen, path: str, width: float, size: float = SMALL) -> str:
    """Cut the beginning off a path, which says least, until it fits the width."""
    while pen.measure(path, size) > width and len(path) > 2:
        path = "…" + path[max(len(path) // 20, 2) :]
    return path


class FileChooser:
    """This asks for a file to open or save. If `chosen` refuses the file, it stays open and shows the reason."""

    def __init__(
        self,
        state: EditorState,
        title: str,
        verb: str,
        start: Path,
        suffixes: tuple[str, ...],
        chosen: Callable[[Path], object],
    ) -> None:
        self._state, self._title, self._verb, self._suffixes, self._on_choose = state, title, verb, suffixes, chosen
        self._name, self._error = TextBox(start.stem if start.suffix in suffixes else ""), ""
        self._places: Mapping[str, Path] = {"Your exercises": state.draft.own_folder, "Current folder": Path.cwd()}
        with suppress(RuntimeError):
            self._places = {**self._places, "Home": Path.home()}
        self._enter(start.parent if start.suffix in suffixes else start)

    def _enter(self, folder: Path) -> None:
        self._folder, self._scroller, self._error = folder, Scroller(), ""
        self._entries: list[tuple[bool, Path]] = []  # whether it is a file, and its path
        try:
            paths = [path for path in folder.iterdir() if not path.name.startswith(".")]
            entries = [(not path.is_dir(), path) for path in paths]
        except FileNotFoundError:  # the user's own folder is made at the first save
            return
        except OSError as error:
            self._error = f"This folder cannot be read ({error_reason(error)})."
            return
        shown = [(is_file, path) for is_file, path in entries if not is_file or path.suffix.lower() in self._suffixes]
        self._entries = sorted(shown, key=lambda entry: (entry[0], entry[1].name.casefold()))

    def _pick(self, path: Path) -> None:
        """Select a file, or accept it on a second click."""
        if self._name.text == path.name:
            self._accept()
        self._name = TextBox(path.name)

    def _accept(self) -> None:
        if not (name := self._name.text.strip()):
            self._error = "Give the file a name."
            return
        try:
            path = self._folder / Path(name).expanduser()
            if path.is_dir():
                self._enter(path.resolve())
                self._name = TextBox("")
                return
            self._on_choose(
                path if path.suffix.lower() in self._suffixes else path.with_name(path.name + self._suffixes[0])
            )
        except InputError as error:
            self._error = str(error)
        except (OSError, ValueError, RuntimeError) as error:
            self._error = f"That name cannot be used ({error_reason(error)}). Choose another."
        else:
            if self._state.overlay is self:
                self._state.close_overlay()

    def handle(self, event: pygame.event.Event) -> None:
        if event.type == pygame.KEYDOWN and event.key in ENTER:
            self._accept()
        elif event.type == pygame.KEYDOWN and event.key == pygame.K_ESCAPE:
            self._state.close_overlay()
        else:
            self._name.handle(event)

    def draw(self, pen: Pen) -> None:
        mouse, palette, card = self._state.mouse, pen.palette, draw_dialog(pen, _WIDTH, _HEIGHT, self._title)
        for index, (label, folder) in enumerate(self._places.items()):
            box = (28 + 138 * index, 66, 130, 28)
            mouse.button(card, box, label, partial(self._enter, folder), lit=folder == self._folder)
        mouse.button(card, (_WIDTH - 158, 66, 130, 28), "↑ Up one folder", partial(self._enter, self._folder.parent))
        card.text(shorten_path(card, str(self._folder), _WIDTH - 56), 28, 114, SMALL, palette.dim)
        card.block((28, 130, _WIDTH - 56, 350), palette.inset, 5)
        self._draw_entries(card.within((32, 134, _WIDTH - 64, 342)))
        card.text("Name", 28, 508, colour=palette.dim)
        card.block((90, 493, _WIDTH - 118, 50), palette.order, 4)
        card.block((91, 494, _WIDTH - 120, 48), palette.inset, 4)
        name = card.within((91, 494, _WIDTH - 120, 48))
        mouse.spot(name, (0, 0, name.w, name.h), partial(self._name.place_caret, name, mouse, 0, 0, name.w), drags=True)
        self._name.draw(name, 0, 0, name.w)
        for row, line in enumerate(card.wrap(self._error, _WIDTH - 56, SMALL + 1)[:2]):
            card.text(line, 28, 560 + 19 * row, SMALL + 1, palette.alarm, most=_WIDTH - 56)
        draw_answers(card, self._state, [(self._verb, self._accept), ("Cancel", self._state.close_overlay)])

    def _draw_entries(self, pen: Pen) -> None:
        mouse = self._state.mouse
        if not self._entries:
            pen.text("Nothing here yet.", 10, 16, colour=pen.palette.dim)
        with self._scroller.showing(pen, mouse, _FILE_ROW * len(self._entries)) as top:
            for row, (is_file, path) in enumerate(self._entries):
                box = (0, top + _FILE_ROW * row, pen.w - 12, _FILE_ROW)
                if -_FILE_ROW < box[1] < pen.h:
                    is_under = mouse.spot(pen, box, partial(self._pick if is_file else self._enter, path))
                    if is_under or path.name == self._name.text:
                        pen.block(box, pen.palette.line, 4)
                    label, colour = (path.name, None) if is_file else (f"▸ {path.name}", pen.palette.actual)
                    pen.text(label, 10, box[1] + _FILE_ROW / 2, colour=colour, most=pen.w - 30)
