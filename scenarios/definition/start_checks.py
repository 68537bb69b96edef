"""Checking on loading that every vessel has a name of her own, and room and water to start in."""

import math

import numpy as np
import shapely

from scenarios.definition.scenario import Scenario
from sim import orders
from sim.base.errors import InputError
from sim.files.document import KeyPath
from sim.files.schema import is_given, normalise_key
from sim.geo.frames import ship_to_earth
from sim.harbour.bathymetry.charted import is_charted, nearest_charted
from sim.harbour.structures import SOLID, footprint
from sim.orders.crew.mooring import start_moored
from sim.orders.crew.obey import obey
from sim.orders.crew.vessel import Vessel
from sim.physics.tide import tide_height, tide_of
from sim.setting import start_position

_OVERLAP = 0.01  # of her beam: she may start pressed on the fenders, but not inside the quay


def check_names(scenario: Scenario) -> None:
    plan = scenario.spec
    taken = {normalise_key(scenario.ship.name): "own ship"}
    for tug in plan.tugs:
        taken |= dict.fromkeys(
            (normalise_key(tug.station), normalise_key(f"{tug.station} tug")), f"the {tug.station} tug"
        )
    named = [("ships", index, other.name, f"ship {index + 1} of [[ships]]") for index, other in enumerate(plan.ships)]
    named += [("tugs", index, tug.name, f"the {tug.station} tug") for index, tug in enumerate(plan.tugs) if tug.name]
    for table, index, name, who in named:
        with scenario.errors_at(table, index, "name"):
            if not normalise_key(name):
                raise InputError("is empty. Give her a name, by which orders and bridges can find her.")
            if (holder := taken.setdefault(normalise_key(name), who)) != who:
                raise InputError(f"'{name}' is already the name of {holder}. Rename one.")


def check_starts(scenario: Scenario, vessels: list[Vessel]) -> None:
    """It leaves each ship at her start, with her lines out."""
    for vessel in vessels:
        if vessel.tug_number is not None:
            continue
        place: KeyPath = ("ships", vessel.index - 1, "start") if vessel.index else ("start",)
        start, body = vessel.start, vessel.live.body
        with scenario.errors_at(*place):
            _check_position(scenario, vessel)
            _check_room(vessel)
            _check_water(scenario, vessel)
        with scenario.errors_at(*place, "lines"):
            body.north, body.east = start_position(start, scenario.harbour)
            body.heading = math.radians(start.heading_deg)
            start_moored(vessel, start.lines)
        if start.telegraph:
            with scenario.errors_at(*place, "telegraph"):
                if not isinstance(order := orders.parse(start.telegraph), orders.Ring):
                    raise InputError("is not an engine order. Write 'stop' or 'slow ahead', say.")
                obey(vessel, order)


def _check_position(scenario: Scenario, vessel: Vessel) -> None:
    start = vessel.start
    if is_given(start.lat) != is_given(start.lon) or (
        is_given(start.lat) and (is_given(start.north_m) or is_given(start.east_m))
    ):
        raise InputError("give either north_m and east_m, or both lat and lon.")
    if is_given(start.lat) and not scenario.spec.harbour and not is_given(scenario.spec.start.lat):
        raise InputError(
            "open water has no lat and lon until own ship's start gives them. "
            "Give them there too, or give north_m and east_m here."
        )


def _hull_at_start(vessel: Vessel) -> shapely.Polygon:
    north, east = start_position(vessel.start, vessel.harbour)
    return shapely.Polygon(ship_to_earth(vessel.ship.outline, north, east, vessel.start.heading_deg))


def _check_room(vessel: Vessel) -> None:
    hull = _hull_at_start(vessel)
    core = hull.buffer(-_OVERLAP * vessel.ship.model.hull.beam)
    for feature in vessel.harbour.touching(hull.buffer(200)):
        if feature.about.kind in SOLID and footprint(feature).intersects(core):
            name = feature.about.name or f"the {feature.about.kind}"
            raise InputError(f"she would start on land ({name}). Move her to open water.")
    for other in vessel.company[: vessel.index]:
        if _hull_at_start(other).intersects(core):
            raise InputError(f"she would start inside {other.name}. Move one of them clear.")


def _check_water(scenario: Scenario, vessel: Vessel) -> None:
    start, ship, harbour = vessel.start, vessel.ship, vessel.harbour
    (north, east), tide = start_position(start, harbour), tide_height(*tide_of(vessel.setting.tide), 0)
    if not is_charted(harbour, north, east):
        there = nearest_charted(harbour, north, east)
        raise InputError(
            f"she would start outside the charted water of {harbour.name}, which is "
            f"{math.dist(there, (north, east)):.0f} m off at north_m = {there[0]:.0f}, east_m = {there[1]:.0f}. "
            'Move her into it, or give the harbour a depth_m on its "harbour" feature.'
        )
    keel = ship_to_earth(np.array([(point.x, point.y) for point in ship.model.keel]), north, east, start.heading_deg)
    for point, place in zip(ship.model.keel, keel.tolist(), strict=True):
        if (depth := harbour.depth_at(*place) + tide) < point.draught:
            deepest = max(point.draught for point in ship.model.keel)
            raise InputError(
                f"she would start aground: her draught is {deepest:.3g} m and the depth is {depth:.3g} m. "
                f"{'Move her to deeper water' if scenario.spec.harbour else 'Raise depth_m'}, or choose another ship."
            )
