"""What the editor's window and a scenario's file know of each other. `scenarios` fills it, and `render` draws it."""

from collections.abc import Sequence
from pathlib import Path
from typing import Literal, NamedTuple, Protocol

from sim.base.errors import InputError
from sim.files.document import Place
from sim.harbour.model import Harbour
from sim.setting import Point


class WouldReplace(InputError):
    """Saving would replace something that the user has not seen. It may be done if he agrees."""


class Line(NamedTuple):
    """Of the outline. A list heads its items, and the other two have a form each."""

    place: Place
    role: Literal["page", "list", "item"]
    title: str
    is_wrong: bool = False


class Option(NamedTuple):
    value: str
    label: str


class Field(NamedTuple):
    """Of a form. A `word` is typed or picked, and a `stray` key can only be removed."""

    place: Place
    kind: Literal["heading", "figure", "word", "text", "prose", "choice", "switch", "points", "stray"]
    label: str
    text: str = ""  # as the file gives it; a switch that is on has some
    default: str = ""  # what holds if it gives none
    unit: str = ""
    options: Sequence[Option] = ()
    suffixes: tuple[str, ...] = ()  # of the files that may be chosen besides
    help: str = ""
    problem: str = ""
    is_usual: bool = True  # or else it waits behind "More"


class Form(NamedTuple):
    title: str
    help: str
    problems: Sequence[str]  # that belong to no one field
    fields: Sequence[Field]


class Problem(NamedTuple):
    place: Place  # of the form that shows it
    text: str


class Grip(NamedTuple):
    """Where a figure can be taken hold of. Dragging one that lies `between` two points adds a third."""

    kind: Literal["whole", "turn", "point", "between", "radius"]
    at: Point
    place: Place = ()
    number: int = 0


class Figure(NamedTuple):
    """Something on the chart."""

    place: Place  # of its form
    kind: Literal["own", "ship", "tug", "traffic", "goal", "area", "berth", "pilot"]
    label: str
    line: Sequence[Point] = ()
    hull: Sequence[Point] = ()
    grips: Sequence[Grip] = ()
    is_wrong: bool = False


class Tool(NamedTuple):
    """A way to add something, by clicking from `least` to `most` places on the chart."""

    name: str
    adds_to: Place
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
    def outline(self) -> Sequence[Line]: ...
    def form(self, place: Place) -> Form: ...
    def figures(self) -> Sequence[Figure]: ...
    def problems(self) -> Sequence[Problem]: ...
    def tools(self) -> Sequence[Tool]: ...
    def advice(self) -> str:
        """What a sound scenario still lacks as an exercise."""

    def rehearse(self) -> str:
        """Sail it in fast time, with its demonstration and with no orders, and tell how each ends. It is slow."""

    def name_for(self, path: Path) -> str:
        """A ship's or a harbour's file, as this scenario would name it."""

    def tool_for(self, field: Place) -> Tool:
        """That which draws a field's points afresh."""

    def enter(self, field: Place, text: str) -> None:
        """No text takes the key out of the file."""

    def use(self, tool: Tool, points: Sequence[Point]) -> Place:
        """Gives the place of the form of what was made."""

    def remove(self, place: Place) -> None: ...
    def reorder(self, place: Place, step: int) -> Place: ...
    def drag(self, grip: Grip, to: Point) -> None:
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
