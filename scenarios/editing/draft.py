"""A scenario that is being written, with its history. It fills the protocol of `sim.link.drafting`."""

import functools
import re
import uuid
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from scenarios.editing.advice import advice, rehearse
from scenarios.editing.contents import Contents
from scenarios.editing.entering import entered
from scenarios.editing.figures import dragged, figures
from scenarios.editing.forms import Forms
from scenarios.editing.outline import form_of, outline, title_of
from scenarios.editing.review import review
from scenarios.editing.saving import check_target, write_whole
from scenarios.editing.stage import USUAL_SHIP, Stage, moved, named_files, path_from
from scenarios.editing.stored import Stored
from scenarios.editing.tools import MAKERS, redrawing, used
from scenarios.editing.wording import as_sentence, table_of, words_for
from scenarios.library.built_in import EXERCISES
from scenarios.library.own_files import own_folder, unsaved_folder
from sim.base.errors import InputError
from sim.files.document import Place
from sim.files.output import is_built_in
from sim.link.drafting import Figure, Form, Grip, Line, Problem, Tool, Waterway
from sim.setting import Point

_NEW = f'format = 1\nname = "New exercise"\nship = "{USUAL_SHIP}"\nharbour = "saltmere"\n'
_LONGEST_STEM = 60


def open_draft(name: str = "") -> "ScenarioDraft":
    """A built-in scenario or a file; with no name, a new one."""
    if not name:
        text = Stage(Contents(_NEW), own_folder()).with_sea_room().text
        return ScenarioDraft(Stored(text.encode(), "utf-8", text), None)
    path = EXERCISES.find(name).absolute()
    stored = Stored.read(path)
    if "hull" in map(str.lower, Contents(stored.text).written_keys):
        raise InputError(f"{path}: is a ship, not a scenario. Open a scenario, and choose her there as its ship.")
    return ScenarioDraft(stored, path)


class ScenarioDraft:
    def __init__(self, stored: Stored, source: Path | None) -> None:
        is_recovered = source is not None and source.parent == unsaved_folder().absolute()
        self.path = None if source is None or is_recovered or is_built_in(source) else source
        self._stored, self._is_recovered = stored, is_recovered
        self._spare = source if source and is_recovered else unsaved_folder() / f"{uuid.uuid4().hex[:12]}.toml"
        self._stage = Stage(Contents(stored.text, str(source or "")), source.parent if source else own_folder())
        self._settled = self._stage  # as it was before the drag, while there is one
        self._past: list[tuple[str, Path]] = []
        self._future: list[tuple[str, Path]] = []
        self._take_stock()

    @property
    def text(self) -> str:
        return self._stage.contents.text

    @property
    def suggested_path(self) -> Path:
        words = re.findall(r"\w+", self._stage.contents.get(("name",), "").lower())
        return self.path or own_folder() / f"{'-'.join(words)[:_LONGEST_STEM] or 'exercise'}.toml"

    @property
    def own_folder(self) -> Path:
        return own_folder()

    @property
    def is_saved(self) -> bool:
        return self.text == self._stored.text and not self._is_recovered

    @property
    def can_undo(self) -> bool:
        return bool(self._past)

    @property
    def can_redo(self) -> bool:
        return bool(self._future)

    @property
    def has_demo(self) -> bool:
        return bool(self._stage.contents.items("demo"))

    def waterway(self) -> Waterway:
        stage = self._settled
        hull, tide = stage.ship_at().description.hull, stage.tide_m
        return Waterway(stage.harbour, max(hull.draught_fore_m, hull.draught_aft_m), tide)

    def outline(self) -> Sequence[Line]:
        return self._outline

    def form(self, place: Place) -> Form:
        return Forms(self._stage, self._problems).form(place)

    def figures(self) -> Sequence[Figure]:
        wrong = set(map(form_of, self._problems))
        return [figure._replace(is_wrong=figure.place in wrong) for figure in _figures_of(self._stage)]

    def problems(self) -> Sequence[Problem]:
        told = []
        for place, problem in self._problems.items():
            page, key = form_of(place), place[-1] if place else None
            where = [title_of(self._stage.contents, page)]
            if isinstance(key, str) and place != page and key != "start":
                where.append(words_for(table_of(place[:-1]), key).label.lstrip("?"))
            told.append(Problem(page, f"{' · '.join(where)}: {as_sentence(problem)}"))
        return told

    def tools(self) -> Sequence[Tool]:
        return list(MAKERS)

    def advice(self) -> str:
        return self._advice

    def rehearse(self) -> str:
        return rehearse(self._settled)

    def name_for(self, path: Path) -> str:
        return path_from(self._stage.folder, path)

    def tool_for(self, field: Place) -> Tool:
        return redrawing(field)

    def enter(self, field: Place, text: str) -> None:
        self._change(entered(self._stage, field, text))

    def use(self, tool: Tool, points: Sequence[Point]) -> Place:
        contents, place = used(self._stage, tool, points)
        self._change(contents)
        return place

    def remove(self, place: Place) -> None:
        """An item, a key, or one point of a route or an outline."""
        contents, index = self._stage.contents, place[-1]
        if isinstance(index, str) or place == form_of(place):
            self._change(contents.without(place))
            return
        points, least = contents.get(place[:-1]), redrawing(place[:-1]).least
        if len(points) <= least:
            raise InputError("It cannot do with fewer points. Delete the whole of it instead.")
        self._change(contents.with_value(place[:-1], points[:index] + points[index + 1 :]))

    def reorder(self, place: Place, step: int) -> Place:
        contents, index = self._stage.contents, int(place[-1])
        if not 0 <= index + step < len(contents.items(*place[:-1])):
            return place
        self._change(contents.swapped(place[:-1], min(index, index + step)))
        return (*place[:-1], index + step)

    def drag(self, grip: Grip, to: Point) -> None:
        self._stage = Stage(dragged(self._settled, grip, to), self._stage.folder)

    def drop(self) -> None:
        self._change(self._stage.contents)

    def undo(self) -> None:
        self._travel(self._past, self._future)

    def redo(self) -> None:
        self._travel(self._future, self._past)

    def _travel(self, source: list[tuple[str, Path]], store: list[tuple[str, Path]]) -> None:
        if source:
            text, folder = source.pop()
            store.append((self._settled.contents.text, self._settled.folder))
            self._settle(moved(Contents(text, str(self.path or "")), folder, self._stage.folder), self._stage.folder)

    def _change(self, contents: Contents) -> None:
        if contents.text != self._settled.contents.text:
            self._past.append((self._settled.contents.text, self._settled.folder))
            self._future.clear()
            self._settle(contents, self._stage.folder)

    def _settle(self, contents: Contents, folder: Path) -> None:
        self._stage = self._settled = Stage(contents, folder)
        self._keep_spare()
        self._take_stock()

    def _take_stock(self) -> None:
        self._problems, self._advice = review(self._stage), advice(self._stage)
        self._outline = list(outline(self._stage.contents, self._problems))

    def _keep_spare(self) -> None:
        """Against a crash or a power cut. If the disk refuses, Save will say so."""
        with suppress(OSError, InputError):
            if self.is_saved:
                self._spare.unlink(missing_ok=True)
            else:
                self._spare.parent.mkdir(parents=True, exist_ok=True)
                write_whole(self._spare, self._for_folder(self._spare.parent).text.encode())

    def _for_folder(self, folder: Path) -> Contents:
        return moved(self._settled.contents, self._settled.folder, folder)

    def save(self, path: Path, *, replace: bool = False) -> str:
        path, stage, inputs = path.absolute(), self._settled, []
        for place, shelf in named_files(stage.contents):
            with suppress(InputError):
                inputs.append(shelf.find(stage.contents.get(place), stage.folder))
        check_target(path, self._stored.data if path == self.path else None, inputs, replace=replace)
        contents, encoding = self._for_folder(path.parent), self._stored.encoding
        stored = self._stored.changed_to(contents.text, path)
        write_whole(path, stored.data)
        self.path, self._stored, self._is_recovered = path, stored, False
        self._settle(Contents(stored.text, str(path)), path.parent)
        recoded = "" if stored.encoding == encoding else " It is in UTF-8 now, to hold all its letters."
        return f"Saved {path}.{recoded}"

    def copy_to(self, folder: Path) -> Path:
        path = folder / self.suggested_path.name
        write_whole(path, self._for_folder(folder).text.encode())
        return path

    def close(self) -> None:
        with suppress(OSError):
            self._spare.unlink()


@functools.lru_cache(maxsize=1)
def _figures_of(stage: Stage) -> list[Figure]:
    return list(figures(stage))
