"""What the editor's window and a scenario's file know of each other. `scenarios` fills it, and `render` draws it."""

from collections.abc import Sequence
from pathlib import Path
from typing import Literal, NamedTuple, Protocol

from sim.base.errors import InputError
from sim.files.document import KeyPath
from sim.harbour.model import Harbour
from sim.setting import NorthEast


class WouldReplace(InputError):
    """Saving would replace something that the user has not seen. It may be done if he agrees."""


class OutlineRow(NamedTuple):
    """Of the outline. A list heads its items, and the other two have a form each."""

    place: KeyPath
    role: Literal["page", "list", "item"]
    title: str
    is_wrong: bool = False


class FieldOption(NamedTuple):
    value: str
    label: str


class FormField(NamedTuple):
    """Of a form. A `word` is typed or picked, and a `stray` key can only be removed."""

    place: KeyPath
    kind: Literal["heading", "figure", "word", "text", "prose", "choice", "switch", "points", "stray"]
    label: str
    text: str = ""  # as the file gives it; a switch that is on has some
    default: str = ""  # what holds if it gives none
    unit: str = ""
    options: Sequence[FieldOption] = ()
    suffixes: tuple[str, ...] = ()  # of the files that may be chosen besides
    help: str = ""
    problem: str = ""
    is_usual: bool = True  # or else it waits behind "More"


class EditorForm(NamedTuple):
    title: str
    help: str
    problems: Sequence[str]  # that belong to no one field
    fields: Sequence[FormField]


class Problem(NamedTuple):
    place: KeyPath  # of the form that shows it
    text: str


class DragHandle(NamedTuple):
    """Where a figure can be taken hold of. Dragging one that lies `between` two points adds a third."""

    kind: Literal["whole", "turn", "point", "between", "radius"]
    at: NorthEast
    place: KeyPath = ()
    number: int = 0


class ChartFigure(NamedTuple):
    """Something on the chart."""

    place: KeyPath  # of its form
    kind: Literal["own", "ship", "tug", "traffic", "goal", "area", "berth", "pilot"]
    label: str
    line: Sequence[NorthEast] = ()
    hull: Sequence[NorthEast] = ()
    grips: Sequence[DragHandle] = ()
    is_wrong: bool = False


class EditorTool(NamedTuple):
    """A way to add something, by clicking from `least` to `most` places on the chart."""

    name: str
    adds_to: KeyPath
    prompt: str = ""
    least: int = 0
    most: int = 0
    shape: Literal["line", "ring", "circle"] = "line"
    button: str = ""  # its word above the chart, if it has one


class Waterway(NamedTuple):
    harbour: Harbour
    draught: float
    tide: float


class Draft(Protocol):
    """A scenario that is being written. Whatever cannot be done raises InputError, and changes nothing."""

    @property
    def path(self) -> Path | None:
        """Where Save writes. A new, built-in or recovered scenario has none yet."""

    @property
    def suggested_path(self) -> Path: ...
    @property
    def own_folder(self) -> Path: ...
    @property
    def is_saved(self) -> bool: ...
    @property
    def can_undo(self) -> bool: ...
    @property
    def can_redo(self) -> bool: ...
    @property
    def has_demo(self) -> bool: ...

    def waterway(self) -> Waterway: ...
    def outline(self) -> Sequence[OutlineRow]: ...
    def form(self, place: KeyPath) -> EditorForm: ...
    def figures(self) -> Sequence[ChartFigure]: ...
    def problems(self) -> Sequence[Problem]: ...
    def tools(self) -> Sequence[EditorTool]: ...
    def advice(self) -> str:
        """What a sound scenario still lacks as an exercise."""

    def rehearse(self) -> str:
        """Sail it in fast time, with its demonstration and with no orders, and tell how each ends. It is slow."""

    def name_for(self, path: Path) -> str:
        """A ship's or a harbour's file, as this scenario would name it."""

    def tool_for(self, field: KeyPath) -> EditorTool:
        """That which draws a field's points afresh."""

    def enter(self, field: KeyPath, text: str) -> None:
        """No text takes the key out of the file."""

    def use(self, tool: EditorTool, points: Sequence[NorthEast]) -> KeyPath:
        """Gives the place of the form of what was made."""

    def remove(self, place: KeyPath) -> None: ...
    def reorder(self, place: KeyPath, step: int) -> KeyPath: ...
    def drag(self, grip: DragHandle, to: NorthEast) -> None:
        """From where the figure lay before the drag, which is one step to undo once it is dropped."""

    def drop(self) -> None: ...
    def undo(self) -> None: ...
    def redo(self) -> None: ...

    def save(self, path: Path, *, replace: bool = False) -> str:
        """Gives the words that tell of it."""

    def copy_to(self, folder: Path) -> Path:
        """A file for a trial run. The draft itself stays as it is."""

    def close(self) -> None:
        """The user has saved his work, or given it up."""
