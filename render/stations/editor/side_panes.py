"""The editor has two side panes: the outline of everything in the scenario, and the form of what is selected."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

import pygame

from render.drawing.pen import Pen
from render.drawing.theme import LARGE, NORMAL, SMALL
from render.stations.editor.dialogs import ENTER, Answer, FileChooser, Picker
from render.stations.editor.state import EditorState
from render.stations.editor.text_box import MARGIN, PITCH, draw_rows, height_of, rows_of
from render.stations.widgets import Scroller, brighter
from sim.editor_protocol import EditorForm, FormField, OutlineRow
from sim.files.document import KeyPath

_OUTLINE_ROW = 28
_LEFT, _LABEL, _RIGHT, _GAP = 12, 166, 16, 5
_HEAD, _FOOT, _HEADING, _SMALL_PITCH, _ARROW = 48, 48, 30, 17, 24
_WIDE = ("text", "prose")
_TYPED = ("figure", "word", *_WIDE)
_LEAST_PROSE_ROWS, _MOST_SUGGESTIONS = 5, 6


class OutlinePane:
    def __init__(self, work: EditorState) -> None:
        self._work, self._scroller = work, Scroller()
        self._shown: KeyPath = ()

    def draw(self, pen: Pen) -> None:
        work, lines = self._work, self._work.draft.outline()
        pen.panel()
        inner, reveal = pen.within((4, 6, pen.w - 6, pen.h - 12)), None
        if work.selected != self._shown:
            row = next((row for row, line in enumerate(lines) if line.place == work.selected), 0)
            reveal, self._shown = (_OUTLINE_ROW * row, _OUTLINE_ROW * (row + 1)), work.selected
        with self._scroller.showing(inner, work.mouse, _OUTLINE_ROW * len(lines), reveal) as top:
            for row, line in enumerate(lines):
                if -_OUTLINE_ROW < (y := top + _OUTLINE_ROW * row) < inner.h:
                    self._draw_line(inner, line, y)

    def _draw_line(self, pen: Pen, line: OutlineRow, y: float) -> None:
        work, palette, box = self._work, pen.palette, (0, y, pen.w - 12, _OUTLINE_ROW - 1)
        if line.role == "list":
            pen.block((6, y + 1, pen.w - 22, 1), palette.line)
            pen.text(line.title.upper(), 8, y + 15, SMALL - 1, palette.dim, bold=True)
            button = (pen.w - 70, y + 5, 56, 20)
            work.mouse.button(
                pen, button, "+ Add", partial(self._offer_tools, line.place, pen.pixels(button)), size=SMALL
            )
            return
        is_under = work.mouse.spot(pen, box, partial(work.select, line.place))
        if is_under or line.place == work.selected:
            pen.block(box, palette.line if line.place == work.selected else palette.inset, 4)
        x, size = (8, NORMAL) if line.role == "page" else (18, SMALL + 1)
        colour = palette.alarm if line.is_wrong else palette.order if line.place == work.selected else None
        pen.text(line.title, x, y + _OUTLINE_ROW / 2, size, colour, most=pen.w - x - (36 if line.is_wrong else 16))
        if line.is_wrong:
            pen.text("⚠", pen.w - 18, y + _OUTLINE_ROW / 2, size, colour, align="right")

    def _offer_tools(self, place: KeyPath, button: pygame.Rect) -> None:
        work = self._work
        tools = [tool for tool in work.draft.tools() if tool.adds_to == place]
        if len(tools) == 1:
            work.select_tool(tools[0])
        else:
            work.overlay = Picker(work, button, [(tool.name, partial(work.select_tool, tool)) for tool in tools])


class FormPane:
    def __init__(self, work: EditorState) -> None:
        self._work, self._scroller = work, Scroller()
        self._shown: KeyPath = ()
        self._shows_all = self._follows_caret = False
        self._help = ""
        self._typing_box = pygame.Rect(0, 0, 0, 0)

    def _fields(self, form: EditorForm) -> list[FormField]:
        return [field for field in form.fields if field.is_usual or self._shows_all]

    def type_key(self, event: pygame.event.Event) -> None:
        """Pass a key to the field that is being typed in."""
        work = self._work
        if not work.typing:
            return
        (field, box), key = work.typing, event.key if event.type == pygame.KEYDOWN else None
        self._follows_caret = True
        if key == pygame.K_ESCAPE and not box.has_paragraphs:
            work.typing = None
        elif key == pygame.K_ESCAPE or (key in ENTER and not box.has_paragraphs):
            work.end_typing()
        elif key == pygame.K_TAB:
            work.end_typing()
            self.focus_next(field.place, -1 if getattr(event, "mod", 0) & pygame.KMOD_SHIFT else 1)
        else:
            box.handle(event)

    def focus_next(self, place: KeyPath | None, step: int) -> None:
        work = self._work
        places = [field.place for field in self._fields(work.draft.form(work.selected)) if field.kind in _TYPED]
        if places:
            work.begin_typing(places[(places.index(place) + step) % len(places) if place in places else 0])

    def draw(self, pen: Pen) -> None:
        work = self._work
        if work.selected != self._shown:
            self._shown, self._scroller, self._shows_all = work.selected, Scroller(), False
        form, self._help = work.draft.form(work.selected), ""
        pen.panel()
        self._draw_head(pen, form)
        self._draw_body(pen.within((0, _HEAD, pen.w, pen.h - _HEAD - _FOOT)), form)
        pen.block((_LEFT, pen.h - _FOOT + 2, pen.w - 2 * _LEFT, 1), pen.palette.line)
        for row, line in enumerate(pen.wrap(self._help or form.help, pen.w - 2 * _LEFT, SMALL)[:2]):
            pen.text(line, _LEFT, pen.h - _FOOT + 16 + _SMALL_PITCH * row, SMALL, pen.palette.dim)
        self._draw_suggestions(pen)

    def _draw_head(self, pen: Pen, form: EditorForm) -> None:
        work, place = self._work, self._work.selected
        pen.text(form.title, _LEFT, 24, LARGE, bold=True, most=pen.w - 190)
        if len(place) > 1:
            places = [line.place for line in work.draft.outline()]
            for x, sign, step in ((pen.w - 164, "▲", -1), (pen.w - 126, "▼", 1)):
                can_move = (place[0], int(place[1]) + step) in places
                work.mouse.button(pen, (x, 10, 34, 28), sign, partial(work.reorder, step) if can_move else None)
            work.mouse.button(pen, (pen.w - 86, 10, 70, 28), "Delete", work.delete)

    def _draw_body(self, pen: Pen, form: EditorForm) -> None:
        work, fields = self._work, self._fields(form)
        tops = [self._problem_height(pen, form.problems)]
        for field in fields:
            tops.append(tops[-1] + self._height(pen, field) + self._problem_height(pen, [field.problem]) + _GAP)
        reveal = None
        if work.typing and self._follows_caret:
            top = next((top for field, top in zip(fields, tops, strict=False) if self._is_typed_in(field)), 0)
            top += PITCH * work.typing[1].caret_row
            reveal, self._follows_caret = (top, top + 4 * PITCH), False
        with self._scroller.showing(pen, work.mouse, tops[-1] + 40, reveal) as start:
            self._draw_problems(pen, form.problems, start)
            for field, top, bottom in zip(fields, tops, tops[1:], strict=False):
                if start + bottom > 0 and start + top < pen.h:
                    self._draw_field(pen, field, start + top)
            if not all(field.is_usual for field in form.fields):
                label = "Fewer settings" if self._shows_all else "More settings…"
                work.mouse.button(pen, (_LEFT, start + tops[-1] + 6, 140, 26), label, self._toggle_all)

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
        return self._work.typing is not None and self._work.typing[0].place == field.place

    def _control_box(self, pen: Pen, field: FormField, y: float) -> tuple[float, float, float, float]:
        """Return the box of a field's control, without its label."""
        x, y = (_LEFT, y + PITCH * bool(field.label)) if field.kind in _WIDE else (_LEFT + _LABEL, y)
        width, rows, typing = pen.w - x - _RIGHT, 1, self._work.typing
        if field.kind in _TYPED:
            text = typing[1].text if typing and self._is_typed_in(field) else field.text
            rows = len(rows_of(pen, text, width - self._margin(pen, field)))
        return x, y, width, height_of(max(rows, _LEAST_PROSE_ROWS if field.kind == "prose" else 1))

    def _margin(self, pen: Pen, field: FormField) -> float:
        """Return the width that the unit or the arrow takes at the right of the text."""
        return _ARROW if field.options else pen.measure(field.unit, SMALL) + MARGIN if field.unit else 0

    def _height(self, pen: Pen, field: FormField) -> float:
        if field.kind == "heading":
            return _HEADING
        _, y, _, height = self._control_box(pen, field, 0)
        return y + height

    def _draw_field(self, pen: Pen, field: FormField, y: float) -> None:
        work, palette, height = self._work, pen.palette, self._height(pen, field)
        self._draw_problems(pen, [field.problem], y + height)
        if field.kind == "heading":
            pen.text(field.label.upper(), _LEFT, y + 20, SMALL, palette.order, bold=True)
            return
        if self._is_typed_in(field) or (
            not work.typing and pen.pixels((0, y, pen.w, height)).collidepoint(work.mouse.at)
        ):
            self._help = field.help
        box = x, top, width, _ = self._control_box(pen, field, y)
        colour = palette.alarm if field.problem else palette.dim
        pen.text(field.label, _LEFT, y + (9 if field.kind in _WIDE else 14), SMALL + 1, colour, most=_LABEL - 4)
        if field.kind == "switch":
            work.mouse.spot(pen, (0, y, pen.w, height), partial(work.enter, field.place, "" if field.text else "on"))
            pen.block((x, top + 3, 22, 22), palette.line, 4)
            pen.block((x + 1, top + 4, 20, 20), palette.order if field.text else palette.inset, 4)
            pen.text("✓" if field.text else "", x + 11, top + 14, colour=palette.inset, align="centre", bold=True)
        elif field.kind == "points":
            pen.text(field.text or "None yet", x + MARGIN, top + 14, colour=None if field.text else palette.dim)
            tool = work.draft.tool_for(field.place)
            label, button = "Draw afresh" if field.text else "Draw", (x + width - 110, top, 110, height)
            work.mouse.button(pen, button, label, partial(work.select_tool, tool), lit=work.tool == tool)
        elif field.kind == "stray":
            pen.text(field.text, x + MARGIN, top + 14, most=width - 96)
            work.mouse.button(pen, (x + width - 80, top, 80, height), "Remove", partial(work.draft.remove, field.place))
        else:
            self._draw_input(pen, field, box)

    def _draw_input(self, pen: Pen, field: FormField, box: tuple[float, float, float, float]) -> None:
        work, palette, (x, y, width, height) = self._work, pen.palette, box
        room, offer = width - self._margin(pen, field), partial(self._open_picker, field, pen.pixels(box))
        if field.kind == "choice":
            is_under = work.mouse.spot(pen, box, offer)
        else:
            is_under = work.mouse.spot(pen, box, FieldClick(work, field, pen, x, y, room), drags=True)
        edge = palette.alarm if field.problem else brighter(palette.line) if is_under else palette.line
        pen.block(box, palette.order if self._is_typed_in(field) else edge, 4)
        pen.block((x + 1, y + 1, width - 2, height - 2), palette.inset, 4)
        if work.typing and self._is_typed_in(field):
            self._typing_box = pen.pixels(box)
            work.typing[1].draw(pen, x, y, room)
        elif field.kind == "choice":
            value = field.text or field.default
            label = next((option.label for option in field.options if option.value == value), value)
            pen.text(label, x + MARGIN, y + 14, colour=None if value else palette.dim, most=room - MARGIN)
        else:
            draw_rows(pen, field.text or field.default, x, y, room, None if field.text else palette.dim)
        if field.options:
            work.mouse.spot(pen, (x + room, y, _ARROW, height), offer)
        sign = "▾" if field.options else field.unit
        pen.text(sign, x + width - MARGIN, y + 14, SMALL + 2 * bool(field.options), palette.dim, align="right")

    def _open_picker(self, field: FormField, under: pygame.Rect) -> None:
        work, values = self._work, [option.value for option in field.options]
        answers: list[Answer] = [(own.label, partial(work.enter, field.place, own.value)) for own in field.options]
        if field.suffixes:
            answers.append(("Another file…", partial(self._browse, field)))
        value = field.text or field.default
        work.overlay = Picker(work, under, answers, values.index(value) if value in values else -1)

    def _browse(self, field: FormField) -> None:
        work = self._work

        def take(path: Path) -> None:
            work.enter(field.place, work.draft.name_for(path))

        title, folder = f"Choose the {field.label.lower()}'s file", work.draft.suggested_path.parent
        work.overlay = FileChooser(work, title, "Choose", folder, field.suffixes, take)

    def _draw_suggestions(self, pen: Pen) -> None:
        """Offer the phrases that contain what has been typed so far."""
        work = self._work
        if not work.typing or work.typing[1].text == work.typing[0].text:
            return
        (field, box), under = work.typing, self._typing_box
        words = box.text.lower().split()
        found = [own.value for own in field.options if words and all(word in own.value.lower() for word in words)]
        found = [value for value in found if value != box.text][:_MOST_SUGGESTIONS]
        y, step = (under.bottom - pen.rect.top) / pen.scale + 2, height_of(1)
        if y + step * len(found) > pen.h:
            y = (under.top - pen.rect.top) / pen.scale - 2 - step * len(found)
        for row, value in enumerate(found):
            line = (_LEFT + _LABEL, y + step * row, pen.w - _LEFT - _LABEL - _RIGHT, step)
            is_under = work.mouse.spot(pen, line, partial(work.enter, field.place, value))
            pen.block(line, brighter(pen.palette.line) if is_under else pen.palette.line)
            pen.text(value, line[0] + MARGIN, line[1] + step / 2, SMALL + 1, most=line[2] - 2 * MARGIN)


class FieldClick:
    """This handles a click in a field. The first click selects all of a short field; any other places the caret."""

    def __init__(self, work: EditorState, field: FormField, pen: Pen, x: float, y: float, width: float) -> None:
        self._work, self.place, self._is_long = work, field.place, field.kind in _WIDE
        self._where, self._is_first = (pen, work.mouse, x, y, width), False

    def __call__(self) -> None:
        work = self._work
        if not work.typing or work.typing[0].place != self.place:
            work.begin_typing(self.place)
            self._is_first = True
        if work.typing and (self._is_long or not self._is_first):
            work.typing[1].place_caret(*self._where)
