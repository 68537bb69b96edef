"""A draft is a scenario that is being edited, with its undo history."""

import functools
import re
import uuid
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from scenarios.editing.contents import Contents
from scenarios.editing.figures import apply_drag, chart_figures
from scenarios.editing.form_input import apply_input
from scenarios.editing.forms import FormBuilder
from scenarios.editing.outline import form_of, outline, title_of
from scenarios.editing.review import advice_for, find_problems, rehearse
from scenarios.editing.storage import StoredFile, check_target, write_atomically
from scenarios.editing.tools import TOOLS, apply_tool, redraw_tool
from scenarios.editing.wording import as_sentence, table_of, words_for
from scenarios.editing.world import DEFAULT_SHIP, DraftWorld, named_files, path_from, with_paths_rebased
from scenarios.library.built_in import EXERCISES
from scenarios.library.own_files import own_folder, unsaved_folder
from sim.base.errors import InputError
from sim.editor_protocol import ChartFigure, DragHandle, EditorForm, EditorTool, OutlineRow, Problem, Waterway
from sim.files.document import KeyPath
from sim.files.output import is_built_in
from sim.setting import NorthEast

_NEW_SCENARIO = f'format = 1\nname = "New exercise"\nship = "{DEFAULT_SHIP}"\nharbour = "saltmere"\n'
_LONGEST_STEM = 60


def open_draft(name: str = "") -> "ScenarioDraft":
    """Open a built-in scenario or a file. With no name, start a new scenario."""
    if not name:
        text = DraftWorld(Contents(_NEW_SCENARIO), own_folder()).with_sea_room().text
        return ScenarioDraft(StoredFile(text.encode(), "utf-8", text), None)
    path = EXERCISES.find(name).absolute()
    stored = StoredFile.read(path)
    if "hull" in map(str.lower, Contents(stored.text).written_keys):
        raise InputError(f"{path}: is a ship, not a scenario. Open a scenario, and choose her there as its ship.")
    return ScenarioDraft(stored, path)


class ScenarioDraft:
    """This implements the `Draft` protocol, which documents its methods."""

    def __init__(self, stored: StoredFile, source: Path | None) -> None:
        is_recovered = source is not None and source.parent == unsaved_folder().absolute()
        self.path = None if source is None or is_recovered or is_built_in(source) else source
        self._stored, self._is_recovered = stored, is_recovered
        self._backup_path = source if source and is_recovered else unsaved_folder() / f"{uuid.uuid4().hex[:12]}.toml"
        self._world = DraftWorld(Contents(stored.text, str(source or "")), source.parent if source else own_folder())
        self._committed = self._world  # as it was before the drag, while there is one
        self._undo_stack: list[tuple[str, Path]] = []
        self._redo_stack: list[tuple[str, Path]] = []
        self._review()

    @property
    def text(self) -> str:
        return self._world.contents.text

    @property
    def suggested_path(self) -> Path:
        words = re.findall(r"\w+", self._world.contents.get(("name",), "").lower())
        return self.path or own_folder() / f"{'-'.join(words)[:_LONGEST_STEM] or 'exercise'}.toml"

    @property
    def own_folder(self) -> Path:
        return own_folder()

    @property
    def is_saved(self) -> bool:
        return self.text == self._stored.text and not self._is_recovered

    @property
    def can_undo(self) -> bool:
        return bool(self._undo_stack)

    @property
    def can_redo(self) -> bool:
        return bool(self._redo_stack)

    @property
    def has_demo(self) -> bool:
        return bool(self._world.contents.items("demo"))

    def waterway(self) -> Waterway:
        world = self._committed
        hull, tide = world.ship_at().description.hull, world.tide_m
        return Waterway(world.harbour, max(hull.draught_fore_m, hull.draught_aft_m), tide)

    def outline(self) -> Sequence[OutlineRow]:
        return self._outline

    def form(self, place: KeyPath) -> EditorForm:
        return FormBuilder(self._world, self._problems).form(place)

    def figures(self) -> Sequence[ChartFigure]:
        wrong = set(map(form_of, self._problems))
        return [figure._replace(is_wrong=figure.place in wrong) for figure in _figures_of(self._world)]

    def problems(self) -> Sequence[Problem]:
        problems = []
        for place, problem in self._problems.items():
            page, key = form_of(place), place[-1] if place else None
            where = [title_of(self._world.contents, page)]
            if isinstance(key, str) and place != page and key != "start":
                where.append(words_for(table_of(place[:-1]), key).label.lstrip("?"))
            problems.append(Problem(page, f"{' · '.join(where)}: {as_sentence(problem)}"))
        return problems

    def tools(self) -> Sequence[EditorTool]:
        return list(TOOLS)

    def advice(self) -> str:
        return self._advice

    def rehearse(self) -> str:
        return rehearse(self._committed)

    def name_for(self, path: Path) -> str:
        return path_from(self._world.folder, path)

    def tool_for(self, field: KeyPath) -> EditorTool:
        return redraw_tool(field)

    def enter(self, field: KeyPath, text: str) -> None:
        self._change(apply_input(self._world, field, text))

    def use(self, tool: EditorTool, points: Sequence[NorthEast]) -> KeyPath:
        contents, place = apply_tool(self._world, tool, points)
        self._change(contents)
        return place

    def remove(self, place: KeyPath) -> None:
        """Remove an item, a key, or one point of a route or an outline."""
        contents, index = self._world.contents, place[-1]
        if isinstance(index, str) or place == form_of(place):
            self._change(contents.without(place))
            return
        points, least = contents.get(place[:-1]), redraw_tool(place[:-1]).least
        if len(points) <= least:
            raise InputError("It cannot do with fewer points. Delete the whole of it instead.")
        self._change(contents.with_value(place[:-1], points[:index] + points[index + 1 :]))

    def reorder(self, place: KeyPath, step: int) -> KeyPath:
        contents, index = self._world.contents, int(place[-1])
        if not 0 <= index + step < len(contents.items(*place[:-1])):
            return place
        self._change(contents.with_items_swapped(place[:-1], min(index, index + step)))
        return (*place[:-1], index + step)

    def drag(self, grip: DragHandle, to: NorthEast) -> None:
        self._world = DraftWorld(apply_drag(self._committed, grip, to), self._world.folder)

    def drop(self) -> None:
        self._change(self._world.contents)

    def undo(self) -> None:
        self._step_history(self._undo_stack, self._redo_stack)

    def redo(self) -> None:
        self._step_history(self._redo_stack, self._undo_stack)

    def _step_history(self, source: list[tuple[str, Path]], store: list[tuple[str, Path]]) -> None:
        if source:
            text, folder = source.pop()
            store.append((self._committed.contents.text, self._committed.folder))
            self._commit(
                with_paths_rebased(Contents(text, str(self.path or "")), folder, self._world.folder), self._world.folder
            )

    def _change(self, contents: Contents) -> None:
        if contents.text != self._committed.contents.text:
            self._undo_stack.append((self._committed.contents.text, self._committed.folder))
            self._redo_stack.clear()
            self._commit(contents, self._world.folder)

    def _commit(self, contents: Contents, folder: Path) -> None:
        self._world = self._committed = DraftWorld(contents, folder)
        self._write_backup()
        self._review()

    def _review(self) -> None:
        self._problems, self._advice = find_problems(self._world), advice_for(self._world)
        self._outline = list(outline(self._world.contents, self._problems))

    def _write_backup(self) -> None:
        """Keep a copy of unsaved work, against a crash or a power cut. If the disk refuses, Save will say so."""
        with suppress(OSError, InputError):
            if self.is_saved:
                self._backup_path.unlink(missing_ok=True)
            else:
                self._backup_path.parent.mkdir(parents=True, exist_ok=True)
                write_atomically(self._backup_path, self._for_folder(self._backup_path.parent).text.encode())

    def _for_folder(self, folder: Path) -> Contents:
        return with_paths_rebased(self._committed.contents, self._committed.folder, folder)

    def save(self, path: Path, *, replace: bool = False) -> str:
        path, world, inputs = path.absolute(), self._committed, []
        for place, catalogue in named_files(world.contents):
            with suppress(InputError):
                inputs.append(catalogue.find(world.contents.get(place), world.folder))
        check_target(path, self._stored.data if path == self.path else None, inputs, replace=replace)
        contents, encoding = self._for_folder(path.parent), self._stored.encoding
        stored = self._stored.with_text(contents.text, path)
        write_atomically(path, stored.data)
        self.path, self._stored, self._is_recovered = path, stored, False
        self._commit(Contents(stored.text, str(path)), path.parent)
        recoded = "" if stored.encoding == encoding else " It is in UTF-8 now, to hold all its letters."
        return f"Saved {path}.{recoded}"

    def copy_to(self, folder: Path) -> Path:
        path = folder / self.suggested_path.name
        write_atomically(path, self._for_folder(folder).text.encode())
        return path

    def close(self) -> None:
        with suppress(OSError):
            self._backup_path.unlink()


@functools.lru_cache(maxsize=1)
def _figures_of(world: DraftWorld) -> list[ChartFigure]:
    return list(chart_figures(world))
