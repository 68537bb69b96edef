"""Reading the live state as the bridge's instruments would."""

import math

from sim.base.columns import column, readings
from sim.base.kernel_records import reading
from sim.base.units import DEGREE, DEGREE_PER_MINUTE, KNOT, RPM, TICKS_PER_SECOND, TONNE_FORCE, compass
from sim.orders import SEA_MARK
from sim.orders.crew.failures import failures_met, failures_of, is_unmet
from sim.orders.crew.vessel import Vessel
from sim.orders.crew.wheelhouse import helm_angle, lever_mark, telegraph_mark
from sim.physics.forces.load import pose_of, through_water
from sim.physics.forces.wind import apparent_wind
from sim.physics.sea.attitude import attitude_at
from sim.physics.state import FORCES, Live, Shaft, Steering, Tunnel
from sim.physics.surroundings.gusts import wind_direction, wind_speed
from sim.readings.deck import anchor_states, line_states
from sim.readings.lookout import buoy_states, showing, traffic_states, tug_states, vessel_states
from sim.readings.published import EngineState, RudderState, State, ThrusterState
from sim.readings.rising_sea import rising_sea
from sim.readings.sea import sea_state
from sim.ship.model import Ship


def read_state(vessel: Vessel, *, lookout: bool = True) -> State:
    """Without a `lookout` it leaves out what is seen of others: tugs, traffic, vessels and buoys."""
    ship, live = vessel.ship, vessel.live
    body, air, water, helm = reading(live.body), reading(live.air), reading(live.water), reading(live.helm)
    pose, faults = pose_of(body), reading(live.faults)
    failures, riding = failures_of(faults), attitude_at(live.sea, body.tick)
    motion = through_water(pose, water)
    from_ahead, from_starboard = apparent_wind(pose, air)
    engines = tuple(
        _engine(ship, shaft, screw.steerable)
        for screw, shaft in zip(ship.description.propellers or (), readings(Shaft, live.shafts), strict=True)
    )
    return State(
        tick=body.tick,
        t_s=body.tick / TICKS_PER_SECOND,
        north_m=pose.north,
        east_m=pose.east,
        heading_deg=compass(body.heading),
        u_ms=motion.u,
        v_ms=motion.v,
        rot_deg_min=pose.r / DEGREE_PER_MINUTE,
        rudder_deg=helm_angle(ship, live) / DEGREE,
        rpm=_mean([engine.rpm for engine in engines]),
        heel_deg=(body.heel + riding.roll) / DEGREE,
        squat_m=max(water.squat_bow, water.squat_stern),
        ukc_m=water.clearance,
        ground_u_ms=pose.u,
        ground_v_ms=pose.v,
        rudder_order_deg=helm.order / DEGREE,
        depth_m=water.depth,
        wind_kn=wind_speed(air) / KNOT,
        wind_from_deg=compass(wind_direction(air)),
        mean_wind_kn=air.mean_speed / KNOT,
        apparent_wind_kn=math.hypot(from_ahead, from_starboard) / KNOT,
        apparent_wind_deg=math.degrees(math.atan2(from_starboard, from_ahead)),
        current_kn=math.hypot(water.north, water.east) / KNOT,
        current_to_deg=compass(math.atan2(water.east, water.north)),
        uniform_current_kn=math.hypot(water.uniform_north, water.uniform_east) / KNOT,
        uniform_current_to_deg=compass(water.uniform_set),
        visibility_m=air.visibility,
        steering_deg=compass(helm.target) if helm.mode == Steering.HEADING else None,
        steering_deg_min=helm.target / DEGREE_PER_MINUTE if helm.mode == Steering.RATE_OF_TURN else None,
        engines=engines,
        thrusters=tuple(ThrusterState(tunnel.order, tunnel.setting) for tunnel in readings(Tunnel, live.tunnels)),
        sail=live.canvas.spread,
        sail_order=live.canvas.wanted,
        lines=line_states(vessel),
        anchors=anchor_states(vessel),
        tugs=tug_states(vessel) if lookout else (),
        traffic=traffic_states(vessel, body.tick / TICKS_PER_SECOND) if lookout else (),
        failures=failures,
        starts_left=int(faults.starts),
        tide_m=water.tide,
        stream=water.stream,
        squat_bow_m=water.squat_bow,
        squat_stern_m=water.squat_stern,
        aground=water.aground,
        alongside=any(column(live.touches, "landing")),
        loads={name: tuple(load) for name, load in zip(FORCES, live.loads.tolist(), strict=True) if any(load)},
        rudders=_split_rudders(live),
        showing=showing(vessel),
        vessel=vessel.index,
        vessels=vessel_states(vessel) if lookout else (),
        buoys=buoy_states(vessel) if lookout else (),
        alarms=failures_met(faults) if faults.unmet else failures,
        starts_believed=int(faults.starts_believed) if is_unmet(faults, "starting air") else None,
        gyro_error_deg=math.remainder(faults.gyro_error / DEGREE, 360),
        gyro_drift_deg_min=faults.gyro_drift / DEGREE_PER_MINUTE,
        offset_north_m=faults.offset_north,
        offset_east_m=faults.offset_east,
        daylight=vessel.staging.amendments.daylight,
        rain_mm_h=vessel.staging.rain_mm_h,
        heave_m=riding.heave,
        pitch_deg=riding.pitch / DEGREE,
        roll_deg=riding.roll / DEGREE,
        least_ukc_m=min(live.least_clearances.tolist()),
        sea=sea_state(vessel) or rising_sea(vessel),
        wind_shift_deg=air.shiftiness * air.shift / DEGREE,
        wind_shares=_wind_shares(live) if air.felt < 1 and air.mean_speed > 0 else (),
    )


def _wind_shares(live: Live) -> tuple[float, ...]:
    return tuple([round(100 * math.sqrt(push)) / 100 for push in live.lees.tolist()])


def _mean(values: list[float]) -> float:
    return sum(values) / len(values) if values else 0.0


def _split_rudders(live: Live) -> tuple[RudderState, ...]:
    if not any(column(live.blades, "alone")):
        return ()
    return tuple(
        RudderState(blade.angle / DEGREE, (blade.order if blade.alone else live.helm.order) / DEGREE)
        for blade in live.blades
    )


def _engine(ship: Ship, shaft: Shaft, steerable: bool) -> EngineState:
    return EngineState(
        telegraph=telegraph_mark(ship, shaft.setting),
        setting=shaft.setting,
        rpm=shaft.revs / RPM,
        pitch=shaft.pitch,
        thrust_t=shaft.thrust * shaft.kept / TONNE_FORCE,
        starting=shaft.starting != 0,
        sea_speed=lever_mark(ship, shaft.setting) == SEA_MARK,
        drive_deg=shaft.angle / DEGREE if steerable else None,
        drive_order_deg=shaft.angle_order / DEGREE if steerable else None,
    )
