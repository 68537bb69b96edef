"""The navigational status that each vessel reports by AIS."""

import functools
import math
from collections.abc import Sequence

import shapely
import shapely.affinity

from sim.base.units import KNOT
from sim.harbour.geojson.features import Feature
from sim.harbour.walls import SOLID, footprint
from sim.readings.published import ShipState, State, VesselState
from sim.setting import Traffic
from sim.ship.model import Ship

UNDER_WAY, AT_ANCHOR, NOT_UNDER_COMMAND, MOORED, AGROUND, SAILING = 0, 1, 2, 5, 6, 8
_SHOWN = {"at anchor": AT_ANCHOR, "not under command": NOT_UNDER_COMMAND, "moored": MOORED, "aground": AGROUND}
_DISABLING = ("rudder", "power")
_RIDING_SPEED = 0.5 * KNOT  # over the ground; any faster, she is dragging or dredging her anchor, and is under way
_ALONGSIDE = 15.0  # metres from her side


def own_status(state: State) -> int:
    if state.aground:
        return AGROUND
    if any(line.doing != "going ashore" for line in state.lines):
        return MOORED
    if _is_anchored(state):
        return AT_ANCHOR
    driven = any(engine.setting and not engine.starting for engine in state.engines)
    cannot_start = "starting air" in state.failures and not driven and not state.sail
    if cannot_start or any(failure in state.failures for failure in _DISABLING):
        return NOT_UNDER_COMMAND
    return SAILING if not driven and (state.sail or not state.engines) else UNDER_WAY


def is_sailing_ship(ships: Sequence[Ship], vessel: int | None) -> bool:
    """Another vessel's engines and canvas are not told, so one that has sails is taken to be using them."""
    return vessel is not None and ships[vessel].description.sails is not None


def vessel_status(ships: Sequence[Ship], other: VesselState) -> int:
    return _SHOWN.get(other.showing, SAILING if is_sailing_ship(ships, other.vessel) else UNDER_WAY)


def _is_anchored(state: State) -> bool:
    doings = {anchor.doing for anchor in state.anchors} - {"aweigh", "lost"}
    return "holding" in doings or (bool(doings) and math.hypot(state.ground_u_ms, state.ground_v_ms) < _RIDING_SPEED)


class TrafficStatus:
    """A scenario gives traffic no gear, so her status is told from her type, her way and where she lies."""

    def __init__(self, features: Sequence[Feature]) -> None:
        self._features = features

    @functools.cached_property
    def _shore(self) -> shapely.STRtree:
        structures = [f for f in self._features if f.about.kind in SOLID and not f.about.hazard]
        return shapely.STRtree([footprint(feature) for feature in structures])

    def __call__(self, ship: Traffic, now: ShipState) -> int:
        if not now.speed_kn:
            if self._is_alongside(ship, now):
                return MOORED
            if now.speed_order_kn is None and (not ship.speed_kn or len(set(ship.route)) == 1):
                return AT_ANCHOR
        return SAILING if ship.type == "sailing" else UNDER_WAY

    def _is_alongside(self, ship: Traffic, now: ShipState) -> bool:
        hull = shapely.box(-ship.length_m / 2, -ship.beam / 2, ship.length_m / 2, ship.beam / 2)
        hull = shapely.affinity.translate(shapely.affinity.rotate(hull, now.heading_deg), now.north_m, now.east_m)
        return len(self._shore.query(hull, "dwithin", _ALONGSIDE)) > 0
