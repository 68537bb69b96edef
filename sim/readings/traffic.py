"""Who the traffic in a state are: the scenario lists its own, and those that were added say so themselves."""

from collections.abc import Iterator

from sim.readings.published import ShipState, State
from sim.setting import Setting, Traffic


def traffic_in(state: State, setting: Setting) -> Iterator[tuple[int, Traffic, ShipState]]:
    """Each that is there now: her place in the list, what she is, and where."""
    for number, ship in enumerate(state.traffic):
        listed = setting.traffic[number] if number < len(setting.traffic) else ship.added
        if listed and not ship.removed:
            yield number, listed, ship
