"""This module gives the orders for the lines, anchors, tugs and whistle. They depend on the state of the gear."""

from controls.actions import Action
from controls.commands import OrderText
from sim.orders.crew.wheelhouse import power_name, side_name
from sim.readings.published import AnchorReading, State, TugReading
from sim.ship.tackle import LINES

TUG_STEP = 0.25
_FIXED_ORDERS = {
    Action.LINES_OUT: "make fast all lines",
    Action.LINES_IN: "let go all lines",
    Action.LINES_SLACK: "slack all lines",
    Action.AUTOMATIC_MASTER: "automatic master",
    Action.ASK_PILOT: "ask pilot",
    Action.WHISTLE: "sound 1 short blast",
    Action.SIGNAL_PORT: "sound 2 short blasts",
    Action.SIGNAL_ASTERN: "sound 3 short blasts",
    Action.SIGNAL_PILOT_VESSEL: "sound 4 short blasts",
    Action.SIGNAL_DOUBT: "sound 5 short blasts",
    Action.SIGNAL_MAKING_WAY: "sound prolonged blast",
    Action.SIGNAL_STOPPED: "sound 2 prolonged blasts",
    Action.SIGNAL_HAMPERED: "sound 1 prolonged and 2 short blasts",
    Action.SIGNAL_TOWED: "sound 1 prolonged and 3 short blasts",
    Action.SIGNAL_OVERTAKE_STARBOARD: "sound 2 prolonged and 1 short blast",
    Action.SIGNAL_OVERTAKE_PORT: "sound 2 prolonged and 2 short blasts",
    Action.SIGNAL_AGREED: "sound 1 prolonged, 1 short, 1 prolonged and 1 short blast",
    Action.SIGNAL_AT_ANCHOR: "sound 1 short, 1 prolonged and 1 short blast",
    Action.BELL_AT_ANCHOR: "sound the anchor bell",
    Action.BELL_AGROUND: "sound the aground bell",
}


def own_tug(state: State) -> TugReading | None:
    """Return the attending tug whose state this is, if any. In an old recording every tug has own ship's number."""
    return next((tug for tug in state.tugs if tug.vessel == state.vessel != 0), None)


def automatic_master_has_her(state: State) -> bool:
    """Return whether this vessel is a tug that nobody is manning."""
    tug = own_tug(state)
    return tug is not None and not tug.manned


def can_be_let_go(anchor: AnchorReading | None) -> bool:
    """Return whether the anchor is home, or hangs clear of the bottom."""
    return anchor is None or anchor.doing == "aweigh"


def deck_order(action: Action, state: State) -> str | None:
    """Return an action's order; None if it is not for the deck, and "" if it is not for this bridge."""
    match action.split("_"):
        case _ if action in _FIXED_ORDERS:
            return _FIXED_ORDERS[action]
        case ["lines", "heave"]:
            return f"{'hold' if any(line.doing == 'heaving' for line in state.lines) else 'heave'} all lines"
        case ["line" | "winch" as gear, number]:
            name = LINES[int(number) - 1]
            doing = next((line.doing for line in state.lines if line.name == name), "")
            if gear == "line":
                return f"{'let go' if doing else 'make fast'} {name}"
            return f"{'hold' if doing in ('heaving', 'slack', 'checked') else 'heave'} {name}"
        case [side, "anchor" | "windlass" as gear]:
            anchor = next((anchor for anchor in state.anchors if anchor.side == side), None)
            doing = anchor.doing if anchor else ""
            if gear == "anchor":
                return f"{'let go' if can_be_let_go(anchor) else 'veer'} {side} anchor"
            return f"{'hold' if doing in ('heaving', 'running out', 'walking out') else 'heave'} {side} anchor"
        case [station, "tug", way]:
            return _tug_order(station, way, state)
    return None


def _tug_order(station: str, way: str, state: State) -> str:
    """Return the order for a tug's key. She stays on her side, and pushes or pulls as the direction demands."""
    if aboard := own_tug(state):  # where the tugs push and pull is for the pilot to say
        return f"{_line_verb(aboard)} towline" if way == "line" else ""
    if way == "stop":
        return f"{station} tug stop"
    tug = next((tug for tug in state.tugs if tug.name == station), None)
    if way == "line" or tug is None:
        return f"{station} tug {_line_verb(tug)}"
    return tug_order(station, tug.side, tug.order * tug.side + (TUG_STEP if way == "starboard" else -TUG_STEP))


def _line_verb(tug: TugReading | None) -> str:
    return "let go" if tug and (tug.fast or tug.doing == "making fast") else "make fast"


def tug_order(station: str, side: int, to_starboard: float) -> OrderText:
    """Return the order that makes a tug on one side push or pull to starboard with this share of her power."""
    power = min(round(abs(to_starboard), 2), 1.0)
    if not power:
        return OrderText(f"{station} tug stop")
    verb = "pull" if to_starboard * side > 0 else "push"
    return OrderText(f"{station} tug {verb} {power_name(power)} to {side_name(to_starboard)}")
