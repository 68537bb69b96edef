"""What a vessel sees of others is read here: the tugs, other vessels, traffic, and buoys that were pushed aside."""

import cmath
import math

from sim.base.kernel_records import field_values, frozen_copies, frozen_copy
from sim.base.units import DEGREE, DEGREE_PER_MINUTE, KNOT, TONNE_FORCE, compass_degrees
from sim.orders.crew.failures import is_undiscovered
from sim.orders.crew.vessel import Vessel
from sim.physics.couplings.towline import STRENGTH
from sim.physics.forces.load import pose_of
from sim.physics.plane import facing, place_of, seen_from
from sim.physics.sea.sea_state import attitude_at
from sim.physics.state import AnchorState, Towage, TugStage
from sim.physics.tug_master.station import lead_of
from sim.readings.published import BuoyReading, TrafficReading, TugReading, VesselReading
from sim.ship.tackle import half_breadth

_BUOY_RADIUS = 1.3
_RIDING_SPEED = 1.0  # m/s over the ground; with more she is dredging her anchor, and still under way
_HELD_UP = {
    TugStage.NO_ROOM: "no room", TugStage.TOO_FAST: "too fast", TugStage.SHIFTING: "shifting",
    TugStage.CLOSING: "shifting",
}  # fmt: skip


def navigation_status(vessel: Vessel) -> str:
    """Return what her lights and shapes show, such as "at anchor"."""
    live = vessel.live
    if live.water.aground:
        return "aground"
    if any(field_values(live.lines, "mode")):
        return "moored"
    is_down = any(anchor.length > anchor.height for anchor in frozen_copies(AnchorState, live.anchors))
    if is_down and math.hypot(live.body.u, live.body.v) < _RIDING_SPEED:
        return "at anchor"
    if live.faults.power or (live.faults.rudder and not is_undiscovered(live.faults, "rudder")):
        return "not under command"
    is_fast = vessel.tug_number is not None and vessel.company[0].live.towages[vessel.tug_number].fast
    return "towing" if is_fast else "under way"


def read_vessels(vessel: Vessel) -> tuple[VesselReading, ...]:
    return tuple(_read_vessel(other) for other in vessel.company if other is not vessel)


def _read_vessel(other: Vessel) -> VesselReading:
    body = frozen_copy(other.live.body)
    attitude = attitude_at(frozen_copy(other.live.sea), body.tick)
    return VesselReading(
        vessel=other.index, name=other.name, north_m=body.north, east_m=body.east,
        heading_deg=compass_degrees(body.heading), heel_deg=(body.heel + attitude.roll) / DEGREE,
        ground_u_ms=body.u, ground_v_ms=body.v, rot_deg_min=body.r / DEGREE_PER_MINUTE,
        showing=navigation_status(other), heave_m=attitude.heave, pitch_deg=attitude.pitch / DEGREE,
    )  # fmt: skip


def read_tugs(vessel: Vessel) -> tuple[TugReading, ...]:
    """Read own ship's tugs, whichever vessel asks."""
    readings, first = [], vessel.company[0].live
    for listed, tug, towage in zip(vessel.setting.tugs, vessel.environment.tugs, first.towages, strict=True):
        tug, towage, ship = frozen_copy(tug), frozen_copy(towage), pose_of(frozen_copy(first.body))
        body, side = frozen_copy(vessel.company[tug.vessel].live.body), 1 if towage.wanted_angle > 0 else -1
        force, bow = complex(towage.force_north, towage.force_east), place_of(pose_of(body), tug.staple_x)
        ordered = -1j * side if towage.pushing else lead_of(tug, towage.wanted_angle)
        is_on_side = towage.pushing and not towage.fast
        readings.append(
            TugReading(
                name=listed.station,
                doing=_tug_activity(towage),
                fast=towage.fast,
                order=-towage.wanted_power if towage.pushing else towage.wanted_power,
                side=side,
                load_t=round(abs(force) / TONNE_FORCE, 9),
                x_m=tug.push_x if is_on_side else tug.lead_x,
                y_m=side * tug.push_y if is_on_side else 0.0,
                north_m=body.north,
                east_m=body.east,
                heading_deg=compass_degrees(body.heading),
                vessel=tug.vessel,
                load_to_deg=compass_degrees(cmath.phase(force)),
                order_to_deg=compass_degrees(cmath.phase(ordered * facing(ship))),
                line_m=towage.length if towage.fast else 0.0,
                manned=towage.manned,
                strain=towage.tension / (STRENGTH * tug.bollard_pull),
                bow_north_m=bow.real,
                bow_east_m=bow.imag,
            )
        )
    return tuple(readings)


def _tug_activity(towage: Towage) -> str:
    if towage.wait > 0:
        return "making fast"
    if towage.manned:
        return "by hand"
    if not towage.wanted_power:
        return "stopped"
    return _HELD_UP.get(TugStage(towage.stage), "pushing" if towage.pushing else "pulling")


def read_traffic(vessel: Vessel, time: float) -> tuple[TrafficReading, ...]:
    editor, readings = vessel.editor, []
    for number, listed in enumerate(editor.traffic):
        at, leg = editor.whereabouts(number, time), editor.overrides.legs.get(number)
        readings.append(
            TrafficReading(
                at.north, at.east, compass_degrees(at.heading), at.speed / KNOT,
                added=listed if number >= len(vessel.setting.traffic) else None,
                removed=number in editor.overrides.removed,
                course_order_deg=compass_degrees(leg.heading + leg.turn) if leg else None,
                speed_order_kn=leg.speed / KNOT if leg else None,
            )
        )  # fmt: skip
    return tuple(readings)


def read_buoys(vessel: Vessel) -> tuple[BuoyReading, ...]:
    """Read the buoys that a hull has struck. Each slides down that side, until its mooring takes it back."""
    readings = []
    for other in vessel.company:
        if (feature := other.live.water.mark_hit) >= 0:
            pose, moored = pose_of(other.live.body), vessel.harbour.features[feature].shape.centroid
            point = seen_from(pose, complex(moored.x, moored.y))
            off = max(half_breadth(other.ship.outline, point.real) + _BUOY_RADIUS, abs(point.imag))
            place = place_of(pose, complex(point.real, math.copysign(off, point.imag)))
            readings.append(BuoyReading(feature, place.real, place.imag))
    return tuple(readings)
