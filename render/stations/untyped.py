"""This module reads the commands that the displays still write as strings."""

from controls import commands
from controls.actions import USUAL_KEYS, Action
from controls.commands import ButtonAction, Command
from render.situation.viewing import Viewing
from render.stations.handlers import run_command, view_handlers
from sim.link.messages import Acquire, AutoAcquire, CancelTarget, Seek

_BUTTONS = dict(zip(
    ("show_me", "debrief", "marking", "desk point", "chart unpick", "chart dangers", "chart edit", "chart delete",
     "chart undo", "chart clear", "chart open", "chart save", "chart replace", "chart dismiss", "chart cancel",
     "chart use"),
    ButtonAction, strict=True,
))  # fmt: skip


def parse_untyped(text: Command | str | None) -> Command | None:
    """Return the command that a string stands for."""
    if type(text) is not str:
        return text  # type: ignore[return-value]
    if text in USUAL_KEYS:
        return Action[text.upper()]
    return _BUTTONS.get(text) or _radar_command(text) or _other_command(text)


def _radar_command(text: str) -> Command | None:
    match text.split():
        case ["scope", "switch", name]:
            return commands.SetRadarSwitch(name)
        case ["scope", "choose", name, on]:
            return commands.SetRadarSwitch(name, on == "true")
        case ["scope", "up", orientation]:
            return commands.OrientRadar(orientation)
        case ["scope", "tool", *name]:
            return commands.SelectRadarTool(" ".join(name))
        case ["scope", "select", number]:
            return commands.SelectTarget(int(number))
        case ["scope", "set" | "step" as how, name, value]:
            return commands.TurnDial(name, float(value), how == "step")
        case ["scope", "acquire", metres, degrees]:
            return Acquire(range_m=float(metres), bearing_deg=float(degrees))
        case ["scope", "cancel", which]:
            return CancelTarget(number=None if which == "all" else int(which))
        case ["scope", "automatic", on]:
            return AutoAcquire(on=on == "on")
    return None


def _other_command(text: str) -> Command | None:
    match text.split():
        case ["azimuth", side, *halves]:
            return commands.MoveDrive(int(side), *(None if half == "-" else int(half) for half in halves))
        case ["type", *_]:
            return commands.StartTyping(text.removeprefix("type "))
        case ["seek", seconds]:
            return Seek(t_s=float(seconds))
        case ["skip" | "rewind" as verb, seconds]:
            return (commands.Skip if verb == "skip" else commands.Rewind)(float(seconds))
        case ["stand", *stand]:
            return commands.SelectStand(" ".join(stand))
        case ["rudder_side", side]:
            return commands.SelectRudder(int(side))
        case ["desk", "add", kind]:
            return commands.SelectTrafficType(kind)
        case ["desk", "place", north, east]:
            return commands.PlaceTraffic(float(north), float(east))
        case ["desk", "vessel" | "traffic" | "page" as what, number]:
            return commands.SelectAtDesk(what, int(number))  # type: ignore[arg-type]
        case ["chart", "look", north, east]:
            return commands.CentreChart(float(north), float(east))
        case ["chart", "step", key, metres, way]:
            return commands.StepWaypoint(key, float(metres), int(way))
    return commands.OrderText(text) if text else None


def _obey(viewing: Viewing, text: str) -> bool:
    command, handlers = parse_untyped(text), view_handlers(viewing)
    if command and (command in handlers or type(command) in handlers):
        run_command(handlers, command)
        return True
    return False


Viewing.obey = _obey  # type: ignore[attr-defined]
