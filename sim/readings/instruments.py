"""The live state is read into a published `State` here, as the bridge's instruments would show it."""

import math

from sim.base.kernel_records import field_values, frozen_copies, frozen_copy
from sim.base.units import DEGREE, DEGREE_PER_MINUTE, KNOT, RPM, SHACKLE, TICKS_PER_SECOND, TONNE_FORCE, compass_degrees
from sim.orders import SEA_MARK
from sim.orders.crew.failures import active_failures, discovered_failures, is_undiscovered
from sim.orders.crew.vessel import Vessel
from sim.orders.crew.wheelhouse import helm_angle, lever_mark, side_name, telegraph_mark
from sim.physics.forces.load import on_earth, pose_of, through_water
from sim.physics.forces.wind import apparent_wind
from sim.physics.sea.sea_state import attitude_at
from sim.physics.state import (
    FORCES,
    AnchorState,
    LineMode,
    LineState,
    ShaftState,
    SteeringMode,
    ThrusterState,
    VesselState,
)
from sim.physics.surroundings.gusts import wind_direction, wind_speed
from sim.readings.lookout import navigation_status, read_buoys, read_traffic, read_tugs, read_vessels
from sim.readings.published import AnchorReading, EngineReading, LineReading, RudderReading, State, ThrusterReading
from sim.readings.sea import read_sea
from sim.ship.model import Ship
from sim.ship.tackle import LINES


def read_state(vessel: Vessel, *, lookout: bool = True) -> State:
    """Return a vessel's state. Without `lookout`, leave out the tugs, traffic, other vessels and buoys."""
    ship, live = vessel.ship, vessel.live
    body, air, water = frozen_copy(live.body), frozen_copy(live.air), frozen_copy(live.water)
    pose, helm, faults = pose_of(body), frozen_copy(live.helm), frozen_copy(live.faults)
    failures, attitude = active_failures(faults), attitude_at(live.sea, body.tick)
    motion = through_water(pose, water)
    from_ahead, from_starboard = apparent_wind(pose, air)
    engines = tuple(
        _read_engine(ship, shaft, screw.steerable)
        for screw, shaft in zip(ship.description.propellers or (), frozen_copies(ShaftState, live.shafts), strict=True)
    )
    return State(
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
        steering_deg=compass_degrees(helm.target) if helm.mode == SteeringMode.HEADING else None,
        steering_deg_min=helm.target / DEGREE_PER_MINUTE if helm.mode == SteeringMode.RATE_OF_TURN else None,
        engines=engines,
        thrusters=tuple(ThrusterReading(t.order, t.setting) for t in frozen_copies(ThrusterState, live.thrusters)),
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
        loads={name: tuple(load) for name, load in zip(FORCES, live.loads.tolist(), strict=True) if any(load)},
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


def _wind_shares(live: VesselState) -> tuple[float, ...]:
    return tuple([round(100 * math.sqrt(push)) / 100 for push in live.lees.tolist()])


def _read_split_rudders(live: VesselState) -> tuple[RudderReading, ...]:
    if not any(field_values(live.rudders, "alone")):
        return ()
    return tuple(
        RudderReading(blade.angle / DEGREE, (blade.order if blade.alone else live.helm.order) / DEGREE)
        for blade in live.rudders
    )


def _read_engine(ship: Ship, shaft: ShaftState, steerable: bool) -> EngineReading:
    return EngineReading(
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


def _read_lines(vessel: Vessel) -> tuple[LineReading, ...]:
    if not any(field_values(vessel.live.lines, "mode")):
        return ()
    strength = vessel.ship.model.tackle.line_strength
    return tuple(
        LineReading(
            name, _line_activity(line), line.x, line.y, line.north, line.east, line.tension / TONNE_FORCE,
            line.tension / strength,
        )
        for name, line in zip(LINES, vessel.live.lines, strict=True)
        if line.mode
    )  # fmt: skip


def _line_activity(line: LineState) -> str:
    if line.mode == LineMode.COMING_IN:
        return "coming in"
    return "going ashore" if line.wait > 0 else LineMode(line.mode).name.lower()


def _read_anchors(vessel: Vessel) -> tuple[AnchorReading, ...]:
    """Read the anchors that are not home. A lost one is put at its hawse, so that no station draws a cable to it."""
    readings, tackle = [], vessel.ship.model.tackle
    for side, anchor in zip((-1, 1), frozen_copies(AnchorState, vessel.live.anchors), strict=True):
        name = side_name(side)
        if anchor.lost:
            north, east = on_earth(pose_of(vessel.live.body), tackle.hawse_x, side * tackle.hawse_y)
            brake = "burnt out" if anchor.burnt else "sound"
            readings.append(AnchorReading(name, "lost", 0.0, north, east, 0.0, brake))
        elif anchor.length or anchor.wanted:
            doing, brake = _anchor_activity(anchor), _brake_condition(anchor)
            shackles, load_t = anchor.length / SHACKLE, anchor.pull / TONNE_FORCE
            readings.append(AnchorReading(name, doing, shackles, anchor.north, anchor.east, load_t, brake))
    return tuple(readings)


def _anchor_activity(anchor: AnchorState) -> str:
    if anchor.wanted > anchor.length and anchor.in_gear:
        return "walking out"
    if anchor.wanted != anchor.length:
        return "running out" if anchor.wanted > anchor.length else "heaving"
    if anchor.length <= anchor.height:
        return "aweigh"
    return "dragging" if anchor.dragging else "holding"


def _brake_condition(anchor: AnchorState) -> str:
    if anchor.burnt:
        return "burnt out"
    return "slipping" if anchor.slipping else "sound"
