"""These functions find the traffic in a state, and the route in a bell book, which keeps any that is set in a run."""

from collections.abc import Iterator, Sequence

from sim.geo.route import Route
from sim.readings.published import Entry, State, TrafficReading
from sim.setting import Setting, Traffic

ROUTE = "route"  # the kind of an entry that sets or clears the route


def traffic_in(state: State, setting: Setting) -> Iterator[tuple[int, Traffic, TrafficReading]]:
    """Yield the index, description and reading of each ship of the traffic that is there now.

    The setting describes its own traffic, and a ship that was added later carries her description in the state.
    """
    for number, ship in enumerate(state.traffic):
        listed = setting.traffic[number] if number < len(setting.traffic) else ship.added
        if listed and not ship.removed:
            yield number, listed, ship


def route_in(entries: Sequence[Entry], first: Route | None) -> Route | None:
    """Return the route that she follows after these entries, if she began with `first`."""
    return next((entry.route for entry in reversed(entries) if entry.kind == ROUTE), first)


def route_entry(tick: int, route: Route | None, by: str, vessel: int) -> Entry:
    """Return the entry that sets a vessel's route, or clears it."""
    text = f"Route set: {route.name}, {len(route.waypoints)} waypoints" if route else "Route cleared"
    return Entry(tick, ROUTE, text, by=by, vessel=vessel, route=route)
