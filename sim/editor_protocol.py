"""The editor's window and a scenario's file know each other only through these types.

`scenarios.editing` implements `Draft`, and `render.stations.editor` draws it.
"""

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
    """This is one row of the outline. A list is the heading of its items, and a page or an item has a form."""

    place: KeyPath
    role: Literal["page", "list", "item"]
    title: str
    is_wrong: bool = False


class FieldOption(NamedTuple):
    """The user may pick this value for a field."""

    value: str
    label: str


class FormField(NamedTuple):
    """This is one field of a form. A `word` is typed or picked, and a `stray` key can only be removed."""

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
    """A form edits one page or item of the outline."""

    title: str
    help: str
    problems: Sequence[str]  # that belong to no one field
    fields: Sequence[FormField]


class Problem(NamedTuple):
    """Something is wrong with the scenario."""

    place: KeyPath  # of the form that shows it
    text: str


class DragHandle(NamedTuple):
    """A figure can be dragged by this point. Dragging one that lies `between` two points adds a third."""

    kind: Literal["whole", "turn", "point", "between", "radius"]
    at: NorthEast
    place: KeyPath = ()
    number: int = 0


class ChartFigure(NamedTuple):
    """Some part of the scenario is drawn on the chart like this."""

    place: KeyPath  # of its form
    kind: Literal["own", "ship", "tug", "traffic", "goal", "area", "berth", "pilot"]
    label: str
    line: Sequence[NorthEast] = ()
    hull: Sequence[NorthEast] = ()
    grips: Sequence[DragHandle] = ()
    is_wrong: bool = False


class EditorTool(NamedTuple):
    """A tool adds something when the user clicks from `least` to `most` places on the chart."""

    name: str
    adds_to: KeyPath
    prompt: str = ""
    least: int = 0
    most: int = 0
    shape: Literal["line", "ring", "circle"] = "line"
    button: str = ""  # its word above the chart, if it has one


class Waterway(NamedTuple):
    """The editor's chart shows this harbour, shaded for this draught and tide."""

    harbour: Harbour
    draught: float
    tide: float


class Draft(Protocol):
    """A draft is a scenario that is being written. Whatever cannot be done raises InputError, and changes nothing."""

    @property
    def path(self) -> Path | None:
        """Return the file that Save writes. A new, built-in or recovered scenario has none yet."""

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
        """Return what a valid scenario still lacks as an exercise."""

    def rehearse(self) -> str:
        """Sail the draft with its demonstration and with no orders, and return how each run ends. This is slow."""

    def name_for(self, path: Path) -> str:
        """Return the name by which this scenario would refer to a ship's or a harbour's file."""

    def tool_for(self, field: KeyPath) -> EditorTool:
        """Return the tool that draws a field's points afresh."""

    def enter(self, field: KeyPath, text: str) -> None:
        """Set a field from its text. An empty text takes the key out of the file."""

    def use(self, tool: EditorTool, points: Sequence[NorthEast]) -> KeyPath:
        """Add something with a tool, and return the place of its form."""

    def remove(self, place: KeyPath) -> None: ...
    def reorder(self, place: KeyPath, step: int) -> KeyPath: ...
    def drag(self, grip: DragHandle, to: NorthEast) -> None:
        """Move a handle from where it lay before the drag. Once dropped, the whole drag is one step to undo."""

    def drop(self) -> None: ...
    def undo(self) -> None: ...
    def redo(self) -> None: ...

    def save(self, path: Path, *, replace: bool = False) -> str:
        """Write the file, and return a message for the user."""

    def copy_to(self, folder: Path) -> Path:
        """Write a file for a trial run, and return its path. The draft itself stays as it is."""

    def close(self) -> None:
        """Finish with the draft, when the user has saved his work or given it up."""
