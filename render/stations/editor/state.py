"""The editor's panes share this state: the draft, what is selected in it, and what the user is doing."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Protocol

import pygame

from render.drawing.pen import Pen
from render.stations.editor.text_box import TextBox
from render.stations.widgets import Callback, Mouse
from sim.base.errors import InputError
from sim.editor_protocol import Draft, EditorTool, FormField
from sim.files.document import KeyPath
from sim.setting import NorthEast

TYPED_KINDS = ("figure", "word", "text", "prose")  # of the fields that are typed in


class Overlay(Protocol):
    """An overlay has the mouse and the keys until it is closed."""

    def handle(self, event: pygame.event.Event) -> None: ...

    def draw(self, pen: Pen) -> None: ...


@dataclass
class EditorState:
    draft: Draft
    mouse: Mouse = field(default_factory=Mouse)
    selected: KeyPath = ()
    typing: tuple[FormField, TextBox] | None = None
    tool: EditorTool | None = None
    clicked: list[NorthEast] = field(default_factory=list)  # with the tool, so far
    overlay: Overlay | None = None
    notice: str = ""
    is_refusal: bool = False

    def notify(self, notice: str, *, is_refusal: bool = False) -> None:
        self.notice, self.is_refusal = notice, is_refusal

    @contextmanager
    def reporting_errors(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.notify(str(error), is_refusal=True)

    def close_overlay(self, then: Callback = lambda: None) -> None:
        self.overlay = None
        then()

    def select(self, place: KeyPath) -> None:
        self.selected = place

    def drop_stale_selection(self) -> None:
        if len(self.selected) > 1 and self.selected not in [line.place for line in self.draft.outline()]:
            self.selected = ()
        if self.tool and self.tool not in self.draft.tools() and self.tool.adds_to[:-1] != self.selected:
            self.select_tool(None)  # it was to redraw what is no longer selected

    def begin_typing(self, place: KeyPath) -> None:
        self.end_typing()
        for own in self.draft.form(self.selected).fields:
            if own.place == place and own.kind in TYPED_KINDS:
                self.typing = own, TextBox(own.text, has_paragraphs=own.kind == "prose")
                return

    def end_typing(self) -> None:
        if self.typing:
            (own, box), self.typing = self.typing, None
            if box.text != own.text:
                with self.reporting_errors():
                    self.draft.enter(own.place, box.text)

    def enter(self, place: KeyPath, text: str) -> None:
        self.typing = None
        self.draft.enter(place, text)

    def select_tool(self, tool: EditorTool | None) -> None:
        """Select a tool, and finish what the last one has drawn. With None, discard that instead."""
        if tool and self.clicked:
            self.use_tool()
        self.tool, self.clicked = tool, []
        if tool and not tool.most:
            self.use_tool()

    def use_tool(self) -> None:
        if self.tool and len(self.clicked) >= self.tool.least:
            tool, points, self.tool, self.clicked = self.tool, self.clicked, None, []
            self.selected = self.draft.use(tool, points)

    def delete(self) -> None:
        if len(self.selected) > 1:
            self.draft.remove(self.selected)
            self.selected = ()
            self.notify("Deleted. Undo brings it back.")

    def reorder(self, step: int) -> None:
        self.selected = self.draft.reorder(self.selected, step)
