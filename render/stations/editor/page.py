"""The editor's page lays out its panes, takes its keys, and never lets the user leave with unsaved work unasked."""

from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import pygame

from render.drawing.pen import DrawingSheet, Pen
from render.drawing.theme import NORMAL, SMALL
from render.stations.editor.chart import ChartPane
from render.stations.editor.dialogs import ENTER, Answer, FileChooser, QuestionDialog
from render.stations.editor.side_panes import FieldClick, FormPane, OutlinePane
from render.stations.editor.state import EditorState
from render.stations.editor.text_box import shortcut_of
from render.stations.loading import in_background
from render.stations.screen import pen_for
from render.stations.startup import StartingPage
from render.stations.widgets import Callback
from render.stations.window import SMALLEST_SIZE, Window
from sim.base.errors import InputError, error_reason
from sim.editor_protocol import Draft, WouldReplace

_BAR, _TOOLS, _OUTLINE, _FORM, _GAP = 48, 38, 272, 420, 6
_STATUS_ROW, _STATUS_ROWS = 20, 4
_SUFFIXES = (".toml",)
_ADVICE = "Drag things to move them, or the chart to look about. The wheel zooms. A right click takes out a point."
_WITH_TOOL = "A right click takes back the last point, and Esc gives up. The chart can still be dragged and zoomed."
_REPEAT_MS = (400, 35)  # of a key that is held: the first time, and from then on


class Editor:
    """This page is left for "menu", "quit", "try", "show" or "open". An empty `file_to_open` opens a new scenario."""

    def __init__(self, draft: Draft, *, has_menu: bool = False) -> None:
        self.state, self.leaving, self.file_to_open = EditorState(draft), "", ""
        self.chart, self._form, self._outline = ChartPane(self.state), FormPane(self.state), OutlinePane(self.state)
        self._has_menu, self._changes = has_menu, 0
        self._motion: pygame.event.Event | None = None
        self._rehearsal: Future[str] | None = None

    def ask_to_quit(self) -> None:
        """Answer the window's close button."""
        self._changes += 1
        self.state.overlay = None
        self.chart.release()
        self.state.end_typing()
        self._leave("quit")

    def handle(self, event: pygame.event.Event, sheet: DrawingSheet) -> None:
        """Take an event. Of several mouse movements only the last is followed, since each may rewrite the file."""
        if event.type == pygame.MOUSEBUTTONDOWN:
            self.draw(sheet, 0)  # a quick click may be on something that the last event opened
        self._changes += 1
        if event.type == pygame.MOUSEMOTION:
            self._motion = event
        else:
            self._handle_pending_motion()
            self._handle(event)

    def _handle_pending_motion(self) -> None:
        if event := self._motion:
            self._motion = None
            self._handle(event)

    def _handle(self, event: pygame.event.Event) -> None:
        state, overlay = self.state, self.state.overlay
        state.mouse.at = getattr(event, "pos", state.mouse.at)
        if event.type == pygame.MOUSEBUTTONDOWN and event.button in (pygame.BUTTON_LEFT, pygame.BUTTON_RIGHT):
            state.notify("")
            action = state.mouse.action_here()
            if not (state.typing and isinstance(action, FieldClick) and action.place == state.typing[0].place):
                state.end_typing()
        with state.reporting_errors():
            if state.mouse.handle(event):
                pass
            elif overlay:
                overlay.handle(event)
            elif event.type not in (pygame.KEYDOWN, pygame.TEXTINPUT):
                self.chart.handle(event)
            elif not self.chart.is_held:
                self._handle_key(event)
        if event.type != pygame.MOUSEMOTION:
            state.drop_stale_selection()

    def _handle_key(self, event: pygame.event.Event) -> None:
        state, key = self.state, getattr(event, "key", None)
        letter, is_shifted = shortcut_of(event) if key else "", getattr(event, "mod", 0) & pygame.KMOD_SHIFT
        anywhere: dict[str | int | None, Callback] = {
            "s": self._save_as if is_shifted else self._save, "o": self._open, "n": partial(self._leave, "open"),
            "q": partial(self._leave, "quit"),
            pygame.K_F5: partial(self._try_draft, "try"), pygame.K_F6: partial(self._try_draft, "show"),
        }  # fmt: skip
        if self._has_menu:
            anywhere["m"] = partial(self._leave, "menu")
        if action := anywhere.get(letter or key):
            state.end_typing()
            action()
        elif state.typing:
            self._form.type_key(event)
        elif letter in ("z", "y"):
            state.select_tool(None)
            state.notify("")
            if letter == "y" or is_shifted:
                state.draft.redo()
            else:
                state.draft.undo()
        elif key == pygame.K_ESCAPE:
            state.select_tool(None)
        elif key in ENTER:
            state.use_tool()
        elif key in (pygame.K_DELETE, pygame.K_BACKSPACE) and state.tool:
            del state.clicked[-1:]
        elif key == pygame.K_DELETE:
            state.delete()
        elif key == pygame.K_TAB:
            self._form.focus_next(None, 1)
        elif key:
            self.chart.press_key(key)

    def _leave(self, reason: str, wanted: str = "") -> None:
        def go() -> None:
            self.leaving, self.file_to_open = reason, wanted

        if self.state.draft.is_saved:
            go()
            return
        answers: list[Answer] = [("Save", partial(self._save, go)), ("Don't save", go)]
        self.state.overlay = QuestionDialog(self.state, "Save your changes?", "If you don't, they are lost.", answers)

    def _open(self) -> None:
        def take(path: Path) -> None:
            if not path.is_file():
                raise InputError(f"There is no {path.name} here.")
            self._leave("open", str(path))

        folder = self.state.draft.suggested_path.parent
        self.state.overlay = FileChooser(self.state, "Open a scenario", "Open", folder, _SUFFIXES, take)

    def _save(self, then: Callback = lambda: None) -> None:
        if path := self.state.draft.path:
            self._write_or_tell(path, then)
        else:
            self._save_as(then)

    def _save_as(self, then: Callback = lambda: None) -> None:
        write: Callable[[Path], None] = partial(self._write, then=then)
        self.state.overlay = FileChooser(
            self.state, "Save as", "Save", self.state.draft.suggested_path, _SUFFIXES, write
        )

    def _write(self, path: Path, then: Callback, *, replace: bool = False) -> None:
        state = self.state
        try:
            said = state.draft.save(path, replace=replace)
        except WouldReplace as why:
            answer = ("Replace it", partial(self._write_or_tell, path, then, replace=True))
            text = f"{why} What it holds now would be lost."
            state.overlay = QuestionDialog(state, "Replace that file?", text, [answer], cancel_first=True)
        else:
            state.notify(said + (" It cannot be sailed until it is mended." if state.draft.problems() else ""))
            then()

    def _write_or_tell(self, path: Path, then: Callback, *, replace: bool = False) -> None:
        try:
            self._write(path, then, replace=replace)
        except InputError as error:
            text, answer = f"{error} Your work is still here.", ("Save elsewhere…", partial(self._save_as, then))
            self.state.overlay = QuestionDialog(self.state, "Not saved", text, [answer])

    def _try_draft(self, how: str) -> None:
        state = self.state
        if problems := state.draft.problems():
            state.select(problems[0].place)
            state.notify("It cannot be sailed until this is mended:", is_refusal=True)
        elif how == "show" and not state.draft.has_demo:
            state.notify(
                "There is no demonstration yet. Draw the pilot's route, or add to Demonstration.", is_refusal=True
            )
        elif how == "check":
            self._rehearsal = self._rehearsal or in_background(state.draft.rehearse)
            state.notify("Sailing it in fast time…")
        else:
            self.leaving = how

    def draw(self, sheet: DrawingSheet, elapsed: float) -> None:
        self._handle_pending_motion()
        if (rehearsal := self._rehearsal) and rehearsal.done():
            self._rehearsal = None
            with self.state.reporting_errors():
                self.state.notify(rehearsal.result())
        pen_for(sheet).layer("editor", self._draw, self.state.mouse, self._changes, self.state.notice)

    def _draw(self, pen: Pen) -> None:
        state, status = self.state, _STATUS_ROW * _STATUS_ROWS + 12
        state.mouse.forget()
        pen.clear(pen.palette.background)
        left, tall = _OUTLINE + 2 * _GAP, pen.h - _BAR - _GAP
        wide = pen.w - left - _FORM - 2 * _GAP
        self._draw_bar(pen.within((_GAP, 8, pen.w - 2 * _GAP, _BAR - 16)))
        self._outline.draw(pen.within((_GAP, _BAR, _OUTLINE, tall)))
        self._draw_tools(pen.within((left, _BAR, wide, _TOOLS - _GAP)))
        self.chart.draw(pen.within((left, _BAR + _TOOLS, wide, tall - _TOOLS - status - _GAP)))
        self._draw_status(pen.within((left, pen.h - _GAP - status, wide, status)))
        self._form.draw(pen.within((pen.w - _FORM - _GAP, _BAR, _FORM, tall)))
        if state.overlay:
            state.mouse.forget()
            state.overlay.draw(pen)

    def _draw_bar(self, pen: Pen) -> None:
        state, draft, x = self.state, self.state.draft, 0.0
        buttons: list[tuple[str, Callback | None]] = [
            ("◀ Menu", partial(self._leave, "menu")), ("New", partial(self._leave, "open")), ("Open…", self._open),
            ("Save", self._save), ("Save as…", self._save_as), ("↶ Undo", draft.undo if draft.can_undo else None),
            ("↷ Redo", draft.redo if draft.can_redo else None),
        ]  # fmt: skip
        for label, action in buttons if self._has_menu else buttons[1:]:
            width = pen.measure(label) + 26
            state.mouse.button(pen, (x, 0, width, pen.h), label, action, size=NORMAL)
            x += width + (18 if label in ("◀ Menu", "Save as…") else _GAP)
        name = draft.path.name if draft.path else "No file yet"
        x += 24 + pen.text(name, x + 14, pen.h / 2, bold=True, most=pen.w - x - 580)
        if not draft.is_saved:
            pen.text("● not saved", x, pen.h / 2, SMALL, pen.palette.caution)
        check = None if self._rehearsal else partial(self._try_draft, "check")
        state.mouse.button(pen, (pen.w - 432, 0, 120, pen.h), "Check", check, size=NORMAL)
        state.mouse.button(pen, (pen.w - 306, 0, 120, pen.h), "Show me", partial(self._try_draft, "show"), size=NORMAL)
        box = (pen.w - 180, 0, 180, pen.h)
        state.mouse.button(pen, box, "Try it on the bridge", partial(self._try_draft, "try"), lit=True, size=NORMAL)

    def _draw_tools(self, pen: Pen) -> None:
        state, tools = self.state, [tool for tool in self.state.draft.tools() if tool.button]
        widths, x = [pen.measure(tool.button, SMALL) for tool in tools], 0.0
        margin = (pen.w + 4 - sum(widths)) / len(tools)
        for tool, width in zip(tools, widths, strict=True):
            action = partial(state.select_tool, None if state.tool == tool else tool)
            box, x = (x, 0, width + margin - 4, pen.h), x + width + margin
            state.mouse.button(pen, box, tool.button, action, lit=state.tool == tool, size=SMALL)

    def _draw_status(self, pen: Pen) -> None:
        state, palette, problems = self.state, pen.palette, self.state.draft.problems()
        pen.panel()
        said = pen.wrap(state.notice, pen.w - 24, SMALL + 1)[: _STATUS_ROWS - 1] if state.notice else ()
        rows = [(line, palette.caution if state.is_refusal else palette.actual) for line in said]
        first, room = len(rows), _STATUS_ROWS - len(rows)
        shown = problems if len(problems) <= room else problems[: room - 1]
        rows += [(f"⚠ {problem.text}", palette.alarm) for problem in shown]
        if len(shown) < len(problems):
            rows.append((f"⚠ {len(problems) - len(shown)} more to mend, marked in the list", palette.alarm))
        if not problems:
            rows += [
                (f"✓ Ready to sail. {state.draft.advice()}", palette.good),
                (_WITH_TOOL if state.tool else _ADVICE, palette.dim),
            ]
        for row, (line, colour) in enumerate(rows[:_STATUS_ROWS]):
            pen.text(line, 12, 16 + _STATUS_ROW * row, SMALL + 1, colour, most=pen.w - 24)
        for row, problem in enumerate(shown, first):
            state.mouse.spot(pen, (0, 6 + _STATUS_ROW * row, pen.w, _STATUS_ROW), partial(state.select, problem.place))


SailDraft = Callable[[Path, bool], str]
"""This sails a file, by hand or as a demonstration, and returns why the user left the bridge."""


def run_editor(
    window: Window, open_draft: Callable[[str], Draft], name: str, sail: SailDraft, *, has_menu: bool
) -> tuple[str, Path | None]:
    """Open drafts, and go to the bridge and back, until the user leaves. Return "menu" or "quit", and the last file."""
    editor = _open_editor(window, open_draft, name, has_menu)
    while editor:
        pygame.key.set_repeat(*_REPEAT_MS)
        leaving, editor.leaving = window.show(editor), ""
        pygame.key.set_repeat()
        draft = editor.state.draft
        if leaving in ("menu", "quit"):
            draft.close()
            return leaving, draft.path
        with editor.state.reporting_errors():
            if leaving != "open":
                if _sail_draft(draft, sail, demo=leaving == "show") == "quit":
                    editor.ask_to_quit()
            elif other := _open_editor(window, open_draft, editor.file_to_open, has_menu):
                draft.close()
                editor = other
            else:
                editor.ask_to_quit()
    return "quit", None


def _open_editor(window: Window, open_draft: Callable[[str], Draft], name: str, has_menu: bool) -> Editor | None:
    """Open a draft in the background. Return its editor, or None if the window is closed meanwhile."""

    def prepare() -> Editor:
        draft = open_draft(name)
        Editor(draft).draw(DrawingSheet(SMALLEST_SIZE), 0)  # a first picture may have to compile its painters
        return Editor(draft, has_menu=has_menu)

    opening = in_background(prepare)
    return None if window.show(StartingPage(), opening.done) else opening.result()


def _sail_draft(draft: Draft, sail: SailDraft, *, demo: bool) -> str:
    try:
        with TemporaryDirectory(prefix="deadslow-") as folder:
            return sail(draft.copy_to(Path(folder)), demo)
    except OSError as error:
        raise InputError(f"It cannot be tried now ({error_reason(error)}). Your work is still here.") from None
