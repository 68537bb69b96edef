"""The live state is read into a published `State` here, as the bridge's instruments would show it.

It includes what she sees of others: the tugs, other vessels, traffic, and buoys that were pushed aside.
"""

import cmath
import math

from sim.base.kernel_records import field_values, frozen_copies, frozen_copy
from sim.base.units import DEGREE, DEGREE_PER_MINUTE, KNOT, RPM, SHACKLE, TICKS_PER_SECOND, TONNE_FORCE, compass_degrees
from sim.orders import SEA_MARK
from sim.orders.crew.failures import active_failures, discovered_failures, is_undiscovered
from sim.orders.crew.vessel import Vessel
from sim.orders.crew.wheelhouse import helm_angle, lever_mark, side_name, telegraph_mark
from sim.physics import state
from sim.physics.couplings.towline import STRENGTH
from sim.physics.forces.load import on_earth, pose_of, through_water
from sim.physics.forces.wind import apparent_wind
from sim.physics.plane import facing, place_of, seen_from
from sim.physics.sea.sea_state import attitude_at
from sim.physics.surroundings.gusts import wind_direction, wind_speed
from sim.physics.tug_master.station import lead_of
from sim.readings import published
from sim.readings.sea import read_sea
from sim.ship.model import Ship
from sim.ship.tackle import LINES, half_breadth

_BUOY_RADIUS = 1.3
_RIDING_SPEED = 1.0  # m/s over the ground; with more she is dredging her anchor, and still under way
_HELD_UP = {
    state.TugStage.NO_ROOM: "no room", state.TugStage.TOO_FAST: "too fast", state.TugStage.SHIFTING: "shifting",
    state.TugStage.CLOSING: "shifting",
}  # fmt: skip


def navigation_status(vessel: Vessel) -> str:
    """Return what her lights and shapes show, such as "at anchor"."""
    live = vessel.live
    if live.water.aground:
        return "aground"
    if any(field_values(live.lines, "mode")):
        return "moored"
    is_down = any(anchor.length > anchor.height for anchor in frozen_copies(state.AnchorState, live.anchors))
    if is_down and math.hypot(live.body.u, live.body.v) < _RIDING_SPEED:
        return "at anchor"
    if live.faults.power or (live.faults.rudder and not is_undiscovered(live.faults, "rudder")):
        return "not under command"
    is_fast = vessel.tug_number is not None and vessel.company[0].live.towages[vessel.tug_number].fast
    return "towing" if is_fast else "under way"


def read_vessels(vessel: Vessel) -> tuple[published.VesselReading, ...]:
    return tuple(_read_vessel(other) for other in vessel.company if other is not vessel)


def _read_vessel(other: Vessel) -> published.VesselReading:
    body = frozen_copy(other.live.body)
    attitude = attitude_at(frozen_copy(other.live.sea), body.tick)
    return published.VesselReading(
        vessel=other.index, name=other.name, north_m=body.north, east_m=body.east,
        heading_deg=compass_degrees(body.heading), heel_deg=(body.heel + attitude.roll) / DEGREE,
        ground_u_ms=body.u, ground_v_ms=body.v, rot_deg_min=body.r / DEGREE_PER_MINUTE,
        showing=navigation_status(other), heave_m=attitude.heave, pitch_deg=attitude.pitch / DEGREE,
    )  # fmt: skip


def read_tugs(vessel: Vessel) -> tuple[published.TugReading, ...]:
    """Read own ship's tugs, whichever vessel asks."""
    readings, first = [], vessel.company[0].live
    for listed, tug, towage in zip(vessel.setting.tugs, vessel.environment.tugs, first.towages, strict=True):
        tug, towage, ship = frozen_copy(tug), frozen_copy(towage), pose_of(frozen_copy(first.body))
        body, side = frozen_copy(vessel.company[tug.vessel].live.body), 1 if towage.wanted_angle > 0 else -1
        force, bow = complex(towage.force_north, towage.force_east), place_of(pose_of(body), tug.staple_x)
        ordered = -1j * side if towage.pushing else lead_of(tug, towage.wanted_angle)
        is_on_side = towage.pushing and not towage.fast
        readings.append(
            published.TugReading(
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


def _tug_activity(towage: state.Towage) -> str:
    if towage.wait > 0:
        return "making fast"
    if towage.manned:
        return "by hand"
    if not towage.wanted_power:
        return "stopped"
    return _HELD_UP.get(state.TugStage(towage.stage), "pushing" if towage.pushing else "pulling")


def read_traffic(vessel: Vessel, time: float) -> tuple[published.TrafficReading, ...]:
    editor, readings = vessel.editor, []
    for number, listed in enumerate(editor.traffic):
        at, leg = editor.whereabouts(number, time), editor.overrides.legs.get(number)
        readings.append(
            published.TrafficReading(
                at.north, at.east, compass_degrees(at.heading), at.speed / KNOT,
                added=listed if number >= len(vessel.setting.traffic) else None,
                removed=number in editor.overrides.removed,
                course_order_deg=compass_degrees(leg.heading + leg.turn) if leg else None,
                speed_order_kn=leg.speed / KNOT if leg else None,
            )
        )  # fmt: skip
    return tuple(readings)


def read_buoys(vessel: Vessel) -> tuple[published.BuoyReading, ...]:
    """Read the buoys that a hull has struck. Each slides down that side, until its mooring takes it back."""
    readings = []
    for other in vessel.company:
        if (feature := other.live.water.mark_hit) >= 0:
            pose, moored = pose_of(other.live.body), vessel.harbour.features[feature].shape.centroid
            point = seen_from(pose, complex(moored.x, moored.y))
            off = max(half_breadth(other.ship.outline, point.real) + _BUOY_RADIUS, abs(point.imag))
            place = place_of(pose, complex(point.real, math.copysign(off, point.imag)))
            readings.append(published.BuoyReading(feature, place.real, place.imag))
    return tuple(readings)


def read_state(vessel: Vessel, *, lookout: bool = True) -> published.State:
    """Return a vessel's state. Without `lookout`, leave out the tugs, traffic, other vessels and buoys."""
    ship, live = vessel.ship, vessel.live
    body, air, water = frozen_copy(live.body), frozen_copy(live.air), frozen_copy(live.water)
    pose, helm, faults = pose_of(body), frozen_copy(live.helm), frozen_copy(live.faults)
    failures, attitude = active_failures(faults), attitude_at(live.sea, body.tick)
    motion = through_water(pose, water)
    from_ahead, from_starboard = apparent_wind(pose, air)
    engines = tuple(
        _read_engine(ship, shaft, screw.steerable)
        for screw, shaft in zip(
            ship.description.propellers or (), frozen_copies(state.ShaftState, live.shafts), strict=True
        )
    )
    return published.State(
        tick=body.tick,
        t_s=body.tick / TICKS_PER_SECOND,
        north_m=pose.north,
        east_m=pose.east,
        heading_deg=compass_degrees(body.heading),
        u_ms=motion.u,
        v_ms=motion.v,
        rot_deg_min=pose.r / DEGREE_PER_MINUTE,
        rudder_deg=helm_angle(ship, live) / DEGREE,
        rpm=sum(engine.rpm for engine in engines) / len(engines) if engines else 0.0,
        heel_deg=(body.heel + attitude.roll) / DEGREE,
        squat_m=max(water.squat_bow, water.squat_stern),
        ukc_m=water.clearance,
        ground_u_ms=pose.u,
        ground_v_ms=pose.v,
        rudder_order_deg=helm.order / DEGREE,
        depth_m=water.depth,
        wind_kn=wind_speed(air) / KNOT,
        wind_from_deg=compass_degrees(wind_direction(air)),
        mean_wind_kn=air.mean_speed / KNOT,
        apparent_wind_kn=math.hypot(from_ahead, from_starboard) / KNOT,
        apparent_wind_deg=math.degrees(math.atan2(from_starboard, from_ahead)),
        current_kn=math.hypot(water.north, water.east) / KNOT,
        current_to_deg=compass_degrees(math.atan2(water.east, water.north)),
        uniform_current_kn=math.hypot(water.uniform_north, water.uniform_east) / KNOT,
        uniform_current_to_deg=compass_degrees(water.uniform_set),
        visibility_m=air.visibility,
        steering_deg=compass_degrees(helm.target) if helm.mode == state.SteeringMode.HEADING else None,
        steering_deg_min=helm.target / DEGREE_PER_MINUTE if helm.mode == state.SteeringMode.RATE_OF_TURN else None,
        engines=engines,
        thrusters=tuple(
            published.ThrusterReading(t.order, t.setting) for t in frozen_copies(state.ThrusterState, live.thrusters)
        ),
        sail=live.sails.spread,
        sail_order=live.sails.wanted,
        lines=_read_lines(vessel),
        anchors=_read_anchors(vessel),
        tugs=read_tugs(vessel) if lookout else (),
        traffic=read_traffic(vessel, body.tick / TICKS_PER_SECOND) if lookout else (),
        failures=failures,
        starts_left=int(faults.starts),
        tide_m=water.tide,
        stream=water.stream,
        squat_bow_m=water.squat_bow,
        squat_stern_m=water.squat_stern,
        aground=water.aground,
        alongside=any(field_values(live.contacts, "landing")),
        loads={name: tuple(load) for name, load in zip(state.FORCES, live.loads.tolist(), strict=True) if any(load)},
        rudders=_read_split_rudders(live),
        showing=navigation_status(vessel),
        vessel=vessel.index,
        vessels=read_vessels(vessel) if lookout else (),
        buoys=read_buoys(vessel) if lookout else (),
        alarms=discovered_failures(faults) if faults.undetected else failures,
        starts_believed=int(faults.starts_believed) if is_undiscovered(faults, "starting air") else None,
        gyro_error_deg=math.remainder(faults.gyro_error / DEGREE, 360),
        gyro_drift_deg_min=faults.gyro_drift / DEGREE_PER_MINUTE,
        offset_north_m=faults.offset_north,
        offset_east_m=faults.offset_east,
        daylight=vessel.editor.overrides.daylight,
        rain_mm_h=vessel.editor.rain_mm_h,
        heave_m=attitude.heave,
        pitch_deg=attitude.pitch / DEGREE,
        roll_deg=attitude.roll / DEGREE,
        least_ukc_m=min(live.least_clearances.tolist()),
        sea=read_sea(vessel),
        wind_shift_deg=air.shiftiness * air.shift / DEGREE,
        wind_shares=_wind_shares(live) if air.felt < 1 and air.mean_speed > 0 else (),
    )


def _wind_shares(live: state.VesselState) -> tuple[float, ...]:
    return tuple([round(100 * math.sqrt(push)) / 100 for push in live.lees.tolist()])


def _read_split_rudders(live: state.VesselState) -> tuple[published.RudderReading, ...]:
    if not any(field_values(live.rudders, "alone")):
        return ()
    return tuple(
        published.RudderReading(blade.angle / DEGREE, (blade.order if blade.alone else live.helm.order) / DEGREE)
        for blade in live.rudders
    )


def _read_engine(ship: Ship, shaft: state.ShaftState, steerable: bool) -> published.EngineReading:
    return published.EngineReading(
        telegraph=telegraph_mark(ship, shaft.setting),
        setting=shaft.setting,
        rpm=shaft.revs / RPM,
        pitch=shaft.pitch,
        thrust_t=shaft.thrust * shaft.thrust_share / TONNE_FORCE,
        starting=shaft.starting != 0,
        sea_speed=lever_mark(ship, shaft.setting) == SEA_MARK,
        drive_deg=shaft.angle / DEGREE if steerable else None,
        drive_order_deg=shaft.angle_order / DEGREE if steerable else None,
    )


def _read_lines(vessel: Vessel) -> tuple[published.LineReading, ...]:
    if not any(field_values(vessel.live.lines, "mode")):
        return ()
    strength = vessel.ship.model.tackle.line_strength
    return tuple(
        published.LineReading(
            name, _line_activity(line), line.x, line.y, line.north, line.east, line.tension / TONNE_FORCE,
            line.tension / strength,
        )
        for name, line in zip(LINES, vessel.live.lines, strict=True)
        if line.mode
    )  # fmt: skip


def _line_activity(line: state.LineState) -> str:
    if line.mode == state.LineMode.COMING_IN:
        return "coming in"
    return "going ashore" if line.wait > 0 else state.LineMode(line.mode).name.lower()


def _read_anchors(vessel: Vessel) -> tuple[published.AnchorReading, ...]:
    """Read the anchors that are not home. A lost one is put at its hawse, so that no station draws a cable to it."""
    readings, tackle = [], vessel.ship.model.tackle
    for side, anchor in zip((-1, 1), frozen_copies(state.AnchorState, vessel.live.anchors), strict=True):
        name = side_name(side)
        if anchor.lost:
            north, east = on_earth(pose_of(vessel.live.body), tackle.hawse_x, side * tackle.hawse_y)
            brake = "burnt out" if anchor.burnt else "sound"
            readings.append(published.AnchorReading(name, "lost", 0.0, north, east, 0.0, brake))
        elif anchor.length or anchor.wanted:
            doing, brake = _anchor_activity(anchor), _brake_condition(anchor)
            shackles, load_t = anchor.length / SHACKLE, anchor.pull / TONNE_FORCE
            readings.append(published.AnchorReading(name, doing, shackles, anchor.north, anchor.east, load_t, brake))
    return tuple(readings)


def _anchor_activity(anchor: state.AnchorState) -> str:
    if anchor.wanted > anchor.length and anchor.in_gear:
        return "walking out"
    if anchor.wanted != anchor.length:
        return "running out" if anchor.wanted > anchor.length else "heaving"
    if anchor.length <= anchor.height:
        return "aweigh"
    return "dragging" if anchor.dragging else "holding"


def _brake_condition(anchor: state.AnchorState) -> str:
    if anchor.burnt:
        return "burnt out"
    return "slipping" if anchor.slipping else "sound"
