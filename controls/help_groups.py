"""This module chooses the actions that the help card lists for one ship."""

from controls.actions import GROUPS, Action
from controls.deck import own_tug
from controls.steering_gear import has_twin_drives, has_twin_rudders
from sim.readings.published import State
from sim.ship.model import Ship

_ONE_DRIVE: dict[str, str] = {
    Action.PORT_DRIVE_LEFT: "Push 15° anticlockwise",
    Action.PORT_DRIVE_RIGHT: "Push 15° clockwise",
    Action.PORT_DRIVE_CENTRE: "Push ahead",
}
_RUDDERS = {
    f"{side}_drive_{way}": f"{side.capitalize()} rudder {what}"
    for side in ("port", "starboard")
    for way, what in (("left", "5° to port"), ("right", "5° to starboard"), ("centre", "midships"))
}
_ABOARD_A_TUG: dict[str, str] = {
    Action.FORWARD_TUG_LINE: "Towline fast, or let go",
    Action.AUTOMATIC_MASTER: Action.AUTOMATIC_MASTER.meaning,
}


def help_groups(ship: Ship, state: State) -> dict[str, dict[str, str]]:
    """Return the actions that mean something aboard this ship, by heading, in the words that suit her."""
    groups = {}
    for heading, actions in GROUPS.items():
        if heading == "Drives" and not has_twin_drives(ship):
            if ship.has_drives:
                groups[heading] = _ONE_DRIVE
            elif has_twin_rudders(ship):
                groups["Twin rudders"] = _RUDDERS
        elif heading == "Tugs" and own_tug(state):
            groups["This tug"] = _ABOARD_A_TUG
        elif heading != "Thrusters" or ship.description.thrusters:
            groups[heading] = {action: what for action, what in actions.items() if action != Action.AUTOMATIC_MASTER}
    return groups
