"""Which route a vessel is following. One that is set during a run is kept in her bell book."""

from collections.abc import Iterator, Sequence

from sim.geo.route import Route
from sim.readings.published import Entry, State, TrafficReading
from sim.setting import Setting, Traffic

# JOINED Who the traffic in a state are: the scenario lists its own, and those that were added say so themselves.


def traffic_in(state: State, setting: Setting) -> Iterator[tuple[int, Traffic, TrafficReading]]:
    """Each that is there now: her place in the list, what she is, and where."""
    for number, ship in enumerate(state.traffic):
        listed = setting.traffic[number] if number < len(setting.traffic) else ship.added
        if listed and not ship.removed:
            yield number, listed, ship


ROUTE = "route"  # the kind of such an entry


def route_in(entries: Sequence[Entry], first: Route | None) -> Route | None:
    """After these entries, if she began with `first`."""
    return next((entry.route for entry in reversed(entries) if entry.kind == ROUTE), first)


def route_entry(tick: int, route: Route | None, by: str, vessel: int) -> Entry:
    text = f"Route set: {route.name}, {len(route.waypoints)} waypoints" if route else "Route cleared"
    return Entry(tick, ROUTE, text, by=by, vessel=vessel, route=route)
