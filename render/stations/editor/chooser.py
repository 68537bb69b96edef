"""Choosing a file to open, or a folder and a name to save under."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path

import pygame

from render.drawing.pen import Pen
from render.drawing.theme import SMALL
from render.stations.editor.overlays import ENTER, draw_answers, draw_dialog
from render.stations.editor.text_box import TextBox
from render.stations.editor.work import Work
from render.stations.widgets import Scroller
from sim.base.errors import InputError, reason

_WIDTH, _HEIGHT, _ROW = 860, 660, 28


def shortened(pen: Pen, path: str, width: float, size: float = SMALL) -> str:
    """A path loses its beginning, which says least."""
    while pen.measure(path, size) > width and len(path) > 2:
        path = "…" + path[max(len(path) // 20, 2) :]
    return path


class Chooser:
    """It stays open, with the reason, if `chosen` refuses the file."""

    def __init__(
        self,
        work: Work,
        title: str,
        verb: str,
        start: Path,
        suffixes: tuple[str, ...],
        chosen: Callable[[Path], object],
    ) -> None:
        self._work, self._title, self._verb, self._suffixes, self._chosen = work, title, verb, suffixes, chosen
        self._name, self._trouble = TextBox(start.stem if start.suffix in suffixes else ""), ""
        self._places: Mapping[str, Path] = {"Your exercises": work.draft.own_folder, "Current folder": Path.cwd()}
        with suppress(RuntimeError):
            self._places = {**self._places, "Home": Path.home()}
        self._enter(start.parent if start.suffix in suffixes else start)

    def _enter(self, folder: Path) -> None:
        self._folder, self._scroller, self._trouble = folder, Scroller(), ""
        self._entries: list[tuple[bool, Path]] = []  # whether it is a file, and its path
        try:
            paths = [path for path in folder.iterdir() if not path.name.startswith(".")]
            entries = [(not path.is_dir(), path) for path in paths]
        except FileNotFoundError:  # his own folder is made when he first saves
            return
        except OSError as error:
            self._trouble = f"This folder cannot be read ({reason(error)})."
            return
        shown = [(is_file, path) for is_file, path in entries if not is_file or path.suffix.lower() in self._suffixes]
        self._entries = sorted(shown, key=lambda entry: (entry[0], entry[1].name.casefold()))

    def _pick(self, path: Path) -> None:
        """A second click on a file takes it."""
        if self._name.text == path.name:
            self._accept()
        self._name = TextBox(path.name)

    def _accept(self) -> None:
        if not (name := self._name.text.strip()):
            self._trouble = "Give the file a name."
            return
        try:
            path = self._folder / Path(name).expanduser()
            if path.is_dir():
                self._enter(path.resolve())
                self._name = TextBox("")
                return
            self._chosen(
                path if path.suffix.lower() in self._suffixes else path.with_name(path.name + self._suffixes[0])
            )
        except InputError as error:
            self._trouble = str(error)
        except (OSError, ValueError, RuntimeError) as error:
            self._trouble = f"That name cannot be used ({reason(error)}). Choose another."
        else:
            if self._work.overlay is self:
                self._close()

    def _close(self) -> None:
        self._work.overlay = None

    def handle(self, event: pygame.event.Event) -> None:
        if event.type == pygame.KEYDOWN and event.key in ENTER:
            self._accept()
        elif event.type == pygame.KEYDOWN and event.key == pygame.K_ESCAPE:
            self._close()
        else:
            self._name.handle(event)

    def draw(self, pen: Pen) -> None:
        mouse, palette, card = self._work.mouse, pen.palette, draw_dialog(pen, _WIDTH, _HEIGHT, self._title)
        for index, (label, folder) in enumerate(self._places.items()):
            box = (28 + 138 * index, 66, 130, 28)
            mouse.button(card, box, label, partial(self._enter, folder), lit=folder == self._folder)
        mouse.button(card, (_WIDTH - 158, 66, 130, 28), "↑ Up one folder", partial(self._enter, self._folder.parent))
        card.text(shortened(card, str(self._folder), _WIDTH - 56), 28, 114, SMALL, palette.dim)
        card.block((28, 130, _WIDTH - 56, 350), palette.well, 5)
        self._list(card.within((32, 134, _WIDTH - 64, 342)))
        card.text("Name", 28, 508, colour=palette.dim)
        card.block((90, 493, _WIDTH - 118, 50), palette.order, 4)
        card.block((91, 494, _WIDTH - 120, 48), palette.well, 4)
        name = card.within((91, 494, _WIDTH - 120, 48))
        mouse.spot(name, (0, 0, name.w, name.h), partial(self._name.point, name, mouse, 0, 0, name.w), drags=True)
        self._name.draw(name, 0, 0, name.w)
        for row, line in enumerate(card.wrap(self._trouble, _WIDTH - 56, SMALL + 1)[:2]):
            card.text(line, 28, 560 + 19 * row, SMALL + 1, palette.alarm, most=_WIDTH - 56)
        draw_answers(card, self._work, [(self._verb, self._accept), ("Cancel", self._close)])

    def _list(self, pen: Pen) -> None:
        mouse = self._work.mouse
        if not self._entries:
            pen.text("Nothing here yet.", 10, 16, colour=pen.palette.dim)
        with self._scroller.showing(pen, mouse, _ROW * len(self._entries)) as top:
            for row, (is_file, path) in enumerate(self._entries):
                box = (0, top + _ROW * row, pen.w - 12, _ROW)
                if -_ROW < box[1] < pen.h:
                    is_under = mouse.spot(pen, box, partial(self._pick if is_file else self._enter, path))
                    if is_under or path.name == self._name.text:
                        pen.block(box, pen.palette.line, 4)
                    label, colour = (path.name, None) if is_file else (f"▸ {path.name}", pen.palette.actual)
                    pen.text(label, 10, box[1] + _ROW / 2, colour=colour, most=pen.w - 30)
