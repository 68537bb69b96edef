"""The editor has two side panes: the outline of everything in the scenario, and the form of what is selected."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

import pygame

from render.drawing.pen import Pen
from render.drawing.theme import LARGE, NORMAL, SMALL
from render.stations.editor.dialogs import ENTER, Answer, FileChooser, Picker
from render.stations.editor.state import TYPED_KINDS, EditorState
from render.stations.editor.text_box import MARGIN, PITCH, draw_rows, height_of, rows_of
from render.stations.widgets import Scroller, brighter
from sim.editor_protocol import EditorForm, FormField, OutlineRow
from sim.files.document import KeyPath

_OUTLINE_ROW = 28
_LEFT, _LABEL, _RIGHT, _GAP = 12, 166, 16, 5
_HEAD, _FOOT, _HEADING, _SMALL_PITCH, _ARROW = 48, 48, 30, 17, 24
_WIDE = ("text", "prose")
_LEAST_PROSE_ROWS, _MOST_SUGGESTIONS = 5, 6


class OutlinePane:
    def __init__(self, state: EditorState) -> None:
        self._state, self._scroller = state, Scroller()
        self._shown: KeyPath = ()

    def draw(self, pen: Pen) -> None:
        state, lines = self._state, self._state.draft.outline()
        pen.panel()
        inner, reveal = pen.within((4, 6, pen.w - 6, pen.h - 12)), None
        if state.selected != self._shown:
            row = next((row for row, line in enumerate(lines) if line.place == state.selected), 0)
            reveal, self._shown = (_OUTLINE_ROW * row, _OUTLINE_ROW * (row + 1)), state.selected
        with self._scroller.showing(inner, state.mouse, _OUTLINE_ROW * len(lines), reveal) as top:
            for row, line in enumerate(lines):
                if -_OUTLINE_ROW < (y := top + _OUTLINE_ROW * row) < inner.h:
                    self._draw_line(inner, line, y)

    def _draw_line(self, pen: Pen, line: OutlineRow, y: float) -> None:
        state, palette, box = self._state, pen.palette, (0, y, pen.w - 12, _OUTLINE_ROW - 1)
        if line.role == "list":
            pen.block((6, y + 1, pen.w - 22, 1), palette.line)
            pen.text(line.title.upper(), 8, y + 15, SMALL - 1, palette.dim, bold=True)
            button = (pen.w - 70, y + 5, 56, 20)
            state.mouse.button(
                pen, button, "+ Add", partial(self._offer_tools, line.place, pen.pixels(button)), size=SMALL
            )
            return
        is_under = state.mouse.spot(pen, box, partial(state.select, line.place))
        if is_under or line.place == state.selected:
            pen.block(box, palette.line if line.place == state.selected else palette.inset, 4)
        x, size = (8, NORMAL) if line.role == "page" else (18, SMALL + 1)
        colour = palette.order if line.place == state.selected else None
        if line.is_wrong:
            colour = palette.alarm
        pen.text(line.title, x, y + _OUTLINE_ROW / 2, size, colour, most=pen.w - x - (36 if line.is_wrong else 16))
        if line.is_wrong:
            pen.text("⚠", pen.w - 18, y + _OUTLINE_ROW / 2, size, colour, align="right")

    def _offer_tools(self, place: KeyPath, button: pygame.Rect) -> None:
        state = self._state
        tools = [tool for tool in state.draft.tools() if tool.adds_to == place]
        if len(tools) == 1:
            state.select_tool(tools[0])
        else:
            state.overlay = Picker(state, button, [(tool.name, partial(state.select_tool, tool)) for tool in tools])


class FormPane:
    def __init__(self, state: EditorState) -> None:
        self._state, self._scroller = state, Scroller()
        self._shown: KeyPath = ()
        self._shows_all = self._follows_caret = False
        self._help = ""
        self._typing_box = pygame.Rect(0, 0, 0, 0)

    def _fields(self, form: EditorForm) -> list[FormField]:
        return [field for field in form.fields if field.is_usual or self._shows_all]

    def type_key(self, event: pygame.event.Event) -> None:
        """Pass a key to the field that is being typed in."""
        state = self._state
        if not state.typing:
            return
        (field, box), key = state.typing, event.key if event.type == pygame.KEYDOWN else None
        self._follows_caret = True
        if key == pygame.K_ESCAPE and not box.has_paragraphs:
            state.typing = None
        elif key == pygame.K_ESCAPE or (key in ENTER and not box.has_paragraphs):
            state.end_typing()
        elif key == pygame.K_TAB:
            state.end_typing()
            self.focus_next(field.place, -1 if getattr(event, "mod", 0) & pygame.KMOD_SHIFT else 1)
        else:
            box.handle(event)

    def focus_next(self, place: KeyPath | None, step: int) -> None:
        state = self._state
        places = [field.place for field in self._fields(state.draft.form(state.selected)) if field.kind in TYPED_KINDS]
        if places:
            state.begin_typing(places[(places.index(place) + step) % len(places) if place in places else 0])

    def draw(self, pen: Pen) -> None:
        state = self._state
        if state.selected != self._shown:
            self._shown, self._scroller, self._shows_all = state.selected, Scroller(), False
        form, self._help = state.draft.form(state.selected), ""
        pen.panel()
        self._draw_head(pen, form)
        self._draw_body(pen.within((0, _HEAD, pen.w, pen.h - _HEAD - _FOOT)), form)
        pen.block((_LEFT, pen.h - _FOOT + 2, pen.w - 2 * _LEFT, 1), pen.palette.line)
        for row, line in enumerate(pen.wrap(self._help or form.help, pen.w - 2 * _LEFT, SMALL)[:2]):
            pen.text(line, _LEFT, pen.h - _FOOT + 16 + _SMALL_PITCH * row, SMALL, pen.palette.dim)
        self._draw_suggestions(pen)

    def _draw_head(self, pen: Pen, form: EditorForm) -> None:
        state, place = self._state, self._state.selected
        pen.text(form.title, _LEFT, 24, LARGE, bold=True, most=pen.w - 190)
        if len(place) > 1:
            places = [line.place for line in state.draft.outline()]
            for x, sign, step in ((pen.w - 164, "▲", -1), (pen.w - 126, "▼", 1)):
                can_move = (place[0], int(place[1]) + step) in places
                state.mouse.button(pen, (x, 10, 34, 28), sign, partial(state.reorder, step) if can_move else None)
            state.mouse.button(pen, (pen.w - 86, 10, 70, 28), "Delete", state.delete)

    def _draw_body(self, pen: Pen, form: EditorForm) -> None:
        state, fields = self._state, self._fields(form)
        tops = [self._problem_height(pen, form.problems)]
        for field in fields:
            tops.append(tops[-1] + self._height(pen, field) + self._problem_height(pen, [field.problem]) + _GAP)
        reveal = None
        if state.typing and self._follows_caret:
            top = next((top for field, top in zip(fields, tops, strict=False) if self._is_typed_in(field)), 0)
            top += PITCH * state.typing[1].caret_row
            reveal, self._follows_caret = (top, top + 4 * PITCH), False
        with self._scroller.showing(pen, state.mouse, tops[-1] + 40, reveal) as start:
            self._draw_problems(pen, form.problems, start)
            for field, top, bottom in zip(fields, tops, tops[1:], strict=False):
                if start + bottom > 0 and start + top < pen.h:
                    self._draw_field(pen, field, start + top)
            if not all(field.is_usual for field in form.fields):
                label = "Fewer settings" if self._shows_all else "More settings…"
                state.mouse.button(pen, (_LEFT, start + tops[-1] + 6, 140, 26), label, self._toggle_all)

    def _toggle_all(self) -> None:
        self._shows_all = not self._shows_all

    def _problem_lines(self, pen: Pen, problems: Sequence[str]) -> list[str]:
        width = pen.w - _LEFT - _RIGHT - 12
        return [line for problem in problems if problem for line in pen.wrap(problem, width, SMALL)]

    def _problem_height(self, pen: Pen, problems: Sequence[str]) -> float:
        count = len(self._problem_lines(pen, problems))
        return _SMALL_PITCH * count + 10 if count else 0

    def _draw_problems(self, pen: Pen, problems: Sequence[str], y: float) -> None:
        for row, line in enumerate(self._problem_lines(pen, problems)):
            pen.block((_LEFT, y + 4 + _SMALL_PITCH * row, 3, _SMALL_PITCH), pen.palette.alarm)
            pen.text(line, _LEFT + 10, y + 12 + _SMALL_PITCH * row, SMALL, pen.palette.alarm, most=pen.w - 38)

    def _is_typed_in(self, field: FormField) -> bool:
        return self._state.typing is not None and self._state.typing[0].place == field.place

    def _control_box(self, pen: Pen, field: FormField, y: float) -> tuple[float, float, float, float]:
        """Return the box of a field's control, without its label."""
        x = _LEFT if field.kind in _WIDE else _LEFT + _LABEL
        if field.kind in _WIDE and field.label:
            y += PITCH
        width, rows, typing = pen.w - x - _RIGHT, 1, self._state.typing
        if field.kind in TYPED_KINDS:
            text = typing[1].text if typing and self._is_typed_in(field) else field.text
            rows = len(rows_of(pen, text, width - self._margin(pen, field)))
        return x, y, width, height_of(max(rows, _LEAST_PROSE_ROWS if field.kind == "prose" else 1))

    def _margin(self, pen: Pen, field: FormField) -> float:
        """Return the width that the unit or the arrow takes at the right of the text."""
        if field.options:
            return _ARROW
        return pen.measure(field.unit, SMALL) + MARGIN if field.unit else 0

    def _height(self, pen: Pen, field: FormField) -> float:
        if field.kind == "heading":
            return _HEADING
        _, y, _, height = self._control_box(pen, field, 0)
        return y + height

    def _draw_field(self, pen: Pen, field: FormField, y: float) -> None:
        state, palette, height = self._state, pen.palette, self._height(pen, field)
        self._draw_problems(pen, [field.problem], y + height)
        if field.kind == "heading":
            pen.text(field.label.upper(), _LEFT, y + 20, SMALL, palette.order, bold=True)
            return
        if self._is_typed_in(field) or (
            not state.typing and pen.pixels((0, y, pen.w, height)).collidepoint(state.mouse.at)
        ):
            self._help = field.help
        box = x, top, width, _ = self._control_box(pen, field, y)
        colour = palette.alarm if field.problem else palette.dim
        pen.text(field.label, _LEFT, y + (9 if field.kind in _WIDE else 14), SMALL + 1, colour, most=_LABEL - 4)
        if field.kind == "switch":
            state.mouse.spot(pen, (0, y, pen.w, height), partial(state.enter, field.place, "" if field.text else "on"))
            pen.block((x, top + 3, 22, 22), palette.line, 4)
            pen.block((x + 1, top + 4, 20, 20), palette.order if field.text else palette.inset, 4)
            pen.text("✓" if field.text else "", x + 11, top + 14, colour=palette.inset, align="centre", bold=True)
        elif field.kind == "points":
            pen.text(field.text or "None yet", x + MARGIN, top + 14, colour=None if field.text else palette.dim)
            tool = state.draft.tool_for(field.place)
            label, button = "Draw afresh" if field.text else "Draw", (x + width - 110, top, 110, height)
            state.mouse.button(pen, button, label, partial(state.select_tool, tool), lit=state.tool == tool)
        elif field.kind == "stray":
            pen.text(field.text, x + MARGIN, top + 14, most=width - 96)
            state.mouse.button(
                pen, (x + width - 80, top, 80, height), "Remove", partial(state.draft.remove, field.place)
            )
        else:
            self._draw_input(pen, field, box)

    def _draw_input(self, pen: Pen, field: FormField, box: tuple[float, float, float, float]) -> None:
        state, palette, (x, y, width, height) = self._state, pen.palette, box
        room, offer = width - self._margin(pen, field), partial(self._open_picker, field, pen.pixels(box))
        if field.kind == "choice":
            is_under = state.mouse.spot(pen, box, offer)
        else:
            is_under = state.mouse.spot(pen, box, FieldClick(state, field, pen, x, y, room), drags=True)
        edge = brighter(palette.line) if is_under else palette.line
        if field.problem:
            edge = palette.alarm
        pen.block(box, palette.order if self._is_typed_in(field) else edge, 4)
        pen.block((x + 1, y + 1, width - 2, height - 2), palette.inset, 4)
        if state.typing and self._is_typed_in(field):
            self._typing_box = pen.pixels(box)
            state.typing[1].draw(pen, x, y, room)
        elif field.kind == "choice":
            value = field.text or field.default
            label = next((option.label for option in field.options if option.value == value), value)
            pen.text(label, x + MARGIN, y + 14, colour=None if value else palette.dim, most=room - MARGIN)
        else:
            draw_rows(pen, field.text or field.default, x, y, room, None if field.text else palette.dim)
        if field.options:
            state.mouse.spot(pen, (x + room, y, _ARROW, height), offer)
        sign, size = ("▾", SMALL + 2) if field.options else (field.unit, SMALL)
        pen.text(sign, x + width - MARGIN, y + 14, size, palette.dim, align="right")

    def _open_picker(self, field: FormField, under: pygame.Rect) -> None:
        state, values = self._state, [option.value for option in field.options]
        answers: list[Answer] = [(own.label, partial(state.enter, field.place, own.value)) for own in field.options]
        if field.suffixes:
            answers.append(("Another file…", partial(self._browse, field)))
        value = field.text or field.default
        state.overlay = Picker(state, under, answers, values.index(value) if value in values else -1)

    def _browse(self, field: FormField) -> None:
        state = self._state

        def take(path: Path) -> None:
            state.enter(field.place, state.draft.name_for(path))

        title, folder = f"Choose the {field.label.lower()}'s file", state.draft.suggested_path.parent
        state.overlay = FileChooser(state, title, "Choose", folder, field.suffixes, take)

    def _draw_suggestions(self, pen: Pen) -> None:
        """Offer the phrases that contain what has been typed so far."""
        state = self._state
        if not state.typing or state.typing[1].text == state.typing[0].text:
            return
        (field, box), under = state.typing, self._typing_box
        words = box.text.lower().split()
        found = [own.value for own in field.options if words and all(word in own.value.lower() for word in words)]
        found = [value for value in found if value != box.text][:_MOST_SUGGESTIONS]
        y, step = (under.bottom - pen.rect.top) / pen.scale + 2, height_of(1)
        if y + step * len(found) > pen.h:
            y = (under.top - pen.rect.top) / pen.scale - 2 - step * len(found)
        for row, value in enumerate(found):
            line = (_LEFT + _LABEL, y + step * row, pen.w - _LEFT - _LABEL - _RIGHT, step)
            is_under = state.mouse.spot(pen, line, partial(state.enter, field.place, value))
            pen.block(line, brighter(pen.palette.line) if is_under else pen.palette.line)
            pen.text(value, line[0] + MARGIN, line[1] + step / 2, SMALL + 1, most=line[2] - 2 * MARGIN)


class FieldClick:
    """This handles a click in a field. The first click selects all of a short field; any other places the caret."""

    def __init__(self, state: EditorState, field: FormField, pen: Pen, x: float, y: float, width: float) -> None:
        self._state, self.place, self._is_long = state, field.place, field.kind in _WIDE
        self._where, self._is_first = (pen, state.mouse, x, y, width), False

    def __call__(self) -> None:
        state = self._state
        if not state.typing or state.typing[0].place != self.place:
            state.begin_typing(self.place)
            self._is_first = True
        if state.typing and (self._is_long or not self._is_first):
            state.typing[1].place_caret(*self._where)
