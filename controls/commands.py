"""A command is what a key, a stick or a click asks of a station. `Command`, at the end, lists every kind.

To add one, define it here and give it a row in `render/stations/handlers.py`.
"""

from enum import Enum, auto
from typing import Literal

from msgspec import Struct

from controls.actions import Action
from sim.link.messages import RadarRequest, Seek


class ButtonAction(Enum):
    """These actions have a button on a display, but no key, and a bindings file cannot name them."""

    SHOW_ME = auto()
    DEBRIEF = auto()
    DROP_MARKER = auto()
    POINT_TRAFFIC = auto()
    CLOSE_PICK = auto()
    LIST_DANGERS = auto()
    EDIT_ROUTE = auto()
    DELETE_WAYPOINT = auto()
    UNDO_ROUTE = auto()
    CLEAR_ROUTE = auto()
    OPEN_ROUTE = auto()
    SAVE_ROUTE = auto()
    REPLACE_ROUTE_FILE = auto()
    DISMISS_PROMPT = auto()
    CANCEL_ROUTE = auto()
    USE_ROUTE = auto()


class OrderText(str):
    """This is an order in words, such as "starboard 20". The server reads it, and says why if it refuses."""


class CommandWithFields(Struct, frozen=True):
    """The fields of such a command are the arguments of its handler, in order."""


class MoveDrive(CommandWithFields, frozen=True):
    """This moves a round lever to a `Push`. Side 0 is all her drives."""

    side: int
    degrees: int | None
    percent: int | None


class StartTyping(CommandWithFields, frozen=True):
    """This opens the command line with some text in it."""

    text: str


class Skip(CommandWithFields, frozen=True):
    """This moves a replay forward, or back if the time is negative."""

    seconds: float


class Rewind(CommandWithFields, frozen=True):
    """This goes back in time, and sails on live from there."""

    seconds: float


class SelectStand(CommandWithFields, frozen=True):
    """This chooses where the outlook is seen from."""

    stand: str


class SelectRudder(CommandWithFields, frozen=True):
    """This chooses the rudder that the mouse works on the dial. Side 0 is the wheel."""

    side: int


class SelectAtDesk(CommandWithFields, frozen=True):
    """This chooses a vessel, a ship of the traffic, or a page of the instructor's table of ships."""

    what: Literal["vessel", "traffic", "page"]
    number: int


class SelectTrafficType(CommandWithFields, frozen=True):
    """This chooses the type of ship that the instructor's next two clicks add."""

    kind: str


class PlaceTraffic(CommandWithFields, frozen=True):
    """This is the first of the two clicks that add a ship."""

    north: float
    east: float


class CentreChart(CommandWithFields, frozen=True):
    """This brings a place into view on the chart."""

    north: float
    east: float


class StepWaypoint(CommandWithFields, frozen=True):
    """This steps the selected waypoint's radius, or one side of its leg, up (1) or down (-1) from `metres`."""

    key: str
    metres: float
    way: int


class SetRadarSwitch(CommandWithFields, frozen=True):
    """This sets one of the radar's switches. With None, it toggles it."""

    name: str
    on: bool | None = None


class OrientRadar(CommandWithFields, frozen=True):
    """This puts north, her head or her course at the top of the radar."""

    orientation: str


class SelectRadarTool(CommandWithFields, frozen=True):
    """This chooses the tool that the radar's dials work, and shows it."""

    name: str


class SelectTarget(CommandWithFields, frozen=True):
    """This chooses the radar target whose data are shown."""

    number: int


class TurnDial(CommandWithFields, frozen=True):
    """This sets one of the radar's dials to a value, or moves it by that many steps."""

    name: str
    value: float
    is_step: bool = False


KeyCommand = Action | OrderText
"""A bindings file can give these to a key or a button."""
Command = KeyCommand | ButtonAction | CommandWithFields | Seek | RadarRequest
"""The last two are messages of the link, and go to the server as they are."""
