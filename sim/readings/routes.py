"""Which route a vessel is following. One that is set during a run is kept in her bell book."""

from collections.abc import Sequence

from sim.geo.route import Route
from sim.readings.published import Entry

ROUTE = "route"  # the kind of such an entry


def route_in(entries: Sequence[Entry], first: Route | None) -> Route | None:
    """After these entries, if she began with `first`."""
    return next((entry.route for entry in reversed(entries) if entry.kind == ROUTE), first)


def route_entry(tick: int, route: Route | None, by: str, vessel: int) -> Entry:
    text = f"Route set: {route.name}, {len(route.waypoints)} waypoints" if route else "Route cleared"
    return Entry(tick, ROUTE, text, by=by, vessel=vessel, route=route)
