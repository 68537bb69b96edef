"""A sitting at the editor: opening drafts, and going to the bridge and back, until the user leaves."""

from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

import pygame

from render.drawing.pen import Sheet
from render.stations.bridge import Starting
from render.stations.editor.page import Editor
from render.stations.loading import in_background
from render.stations.window import SMALLEST_SIZE, Window
from sim.base.errors import InputError, reason
from sim.link.drafting import Draft

_REPEAT_MS = (400, 35)  # of a key that is held: the first time, and from then on

Trial = Callable[[Path, bool], str]
"""Sails a file, by hand or as a demonstration, and gives the reason for which the bridge was left."""


def edit(
    window: Window, open_draft: Callable[[str], Draft], name: str, trial: Trial, *, has_menu: bool
) -> tuple[str, Path | None]:
    """Gives "menu" or "quit", and the file that was last worked on."""
    editor = _opened(window, open_draft, name, has_menu)
    while editor:
        pygame.key.set_repeat(*_REPEAT_MS)
        leaving, editor.leaving = window.show(editor), ""
        pygame.key.set_repeat()
        draft = editor.work.draft
        if leaving in ("menu", "quit"):
            draft.close()
            return leaving, draft.path
        with editor.work.attempting():
            if leaving != "open":
                if _tried(draft, trial, demo=leaving == "show") == "quit":
                    editor.ask_to_quit()
            elif other := _opened(window, open_draft, editor.wanted, has_menu):
                draft.close()
                editor = other
            else:
                editor.ask_to_quit()
    return "quit", None


def _opened(window: Window, open_draft: Callable[[str], Draft], name: str, has_menu: bool) -> Editor | None:
    """Nothing, if the window is closed meanwhile."""

    def prepare() -> Editor:
        draft = open_draft(name)
        Editor(draft).draw(Sheet(SMALLEST_SIZE), 0)  # a first picture may have to compile its painters
        return Editor(draft, has_menu=has_menu)

    opening = in_background(prepare)
    return None if window.show(Starting(), opening.done) else opening.result()


def _tried(draft: Draft, trial: Trial, *, demo: bool) -> str:
    try:
        with TemporaryDirectory(prefix="deadslow-") as folder:
            return trial(draft.copy_to(Path(folder)), demo)
    except OSError as error:
        raise InputError(f"It cannot be tried now ({reason(error)}). Your work is still here.") from None
