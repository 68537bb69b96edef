"""This module finds the depth under her, her coefficients at that depth, and whether she touches the bottom."""

import math
from collections.abc import Sequence

from sim.base.kernel import Floats, clamp, kernel, mix
from sim.base.units import GRAVITY, TICKS_PER_SECOND
from sim.harbour.bathymetry.bottom import Bottom, depth_of
from sim.physics.forces.ground import grip
from sim.physics.forces.load import Pose, on_earth, velocity_at
from sim.physics.sea.sea_state import attitude_at
from sim.physics.state import CLEARANCE_SLOTS, VesselState
from sim.ship.hydro.derivatives import DRAUGHT_RATIO_STEP, Coefficients
from sim.ship.model import Model

CLEARANCE_SLOT_TICKS = 3 * TICKS_PER_SECOND


@kernel
def note_clearance(least: Floats, tick: int, clearance: float, is_afresh: bool) -> None:
    """Keep her least under-keel clearance of the last minute, as the least of each few seconds."""
    now = tick // CLEARANCE_SLOT_TICKS % CLEARANCE_SLOTS
    if is_afresh:
        for slot in range(CLEARANCE_SLOTS):
            least[slot] = clearance
    else:
        least[now] = clearance if tick % CLEARANCE_SLOT_TICKS == 0 else min(least[now], clearance)


@kernel
def look_up_coefficients(by_depth: Sequence[Coefficients], draught_ratio: float, now: Coefficients) -> None:
    """Fill `now` with her coefficients at a ratio of draught to depth."""
    place = clamp(draught_ratio / DRAUGHT_RATIO_STEP, 0.0, len(by_depth) - 1.000001)
    a, b, share = by_depth[int(place)], by_depth[int(place) + 1], place % 1
    now.surge_mass = mix(a.surge_mass, b.surge_mass, share)
    now.sway_mass = mix(a.sway_mass, b.sway_mass, share)
    now.coupling_mass = mix(a.coupling_mass, b.coupling_mass, share)
    now.yaw_inertia = mix(a.yaw_inertia, b.yaw_inertia, share)
    now.y_v = mix(a.y_v, b.y_v, share)
    now.stalling_y_v = mix(a.stalling_y_v, b.stalling_y_v, share)
    now.y_vv = mix(a.y_vv, b.y_vv, share)
    now.y_r = mix(a.y_r, b.y_r, share)
    now.n_v = mix(a.n_v, b.n_v, share)
    now.n_r = mix(a.n_r, b.n_r, share)
    now.x_vr = mix(a.x_vr, b.x_vr, share)
    now.cross_drag = mix(a.cross_drag, b.cross_drag, share)
    now.heel_gain = mix(a.heel_gain, b.heel_gain, share)
    now.rudder_lift = mix(a.rudder_lift, b.rudder_lift, share)
    now.hull_share = mix(a.hull_share, b.hull_share, share)
    now.hull_share_x = mix(a.hull_share_x, b.hull_share_x, share)
    now.viscous_gain = mix(a.viscous_gain, b.viscous_gain, share)


@kernel
def wave_speed_gain(speed: float, depth: float) -> float:
    """Return how much faster her waves would run in deep water (Schlichting 1934). It is held beyond critical speed."""
    return 1 / math.sqrt(math.tanh(max(GRAVITY * depth / max(speed * speed, 1e-6), 1.0)))


@kernel
def sound(model: Model, bottom: Bottom, live: VesselState, pose: Pose) -> None:
    """Take the depth under every point of her bottom, counting trim, heel, squat and her motion in the waves."""
    hull, water, riding = model.hull, live.water, attitude_at(live.sea, live.body.tick)
    heel = live.body.heel + riding.roll
    upright, leaning = math.cos(heel), math.sin(heel)
    shallowness, water.clearance, water.grip = 0.0, math.inf, 0.0
    for index in range(len(model.keel)):
        point = model.keel[index]
        north, east = on_earth(pose, point.x, point.y)
        depth = depth_of(bottom, north, east)
        squat = mix(water.squat_stern, water.squat_bow, point.x / hull.length + 0.5)
        clearance = depth + water.tide - point.draught * upright - point.y * leaning - squat
        clearance += riding.heave + point.x * riding.pitch
        live.keel_grips[index] = 0.0
        if clearance < 0 and not water.no_ground:
            u, v = velocity_at(pose, point.x, point.y)
            ahead = hull.beam / 4 / (math.hypot(u, v) + 1e-12)
            north, east = on_earth(pose, point.x + u * ahead, point.y + v * ahead)
            live.keel_grips[index] = grip(hull, -clearance, depth_of(bottom, north, east) <= depth)
            water.grip += live.keel_grips[index]
        water.clearance = min(water.clearance, clearance)
        shallowness += 1 / max(depth + water.tide, hull.draught / 2)
    water.depth = len(model.keel) / shallowness
    look_up_coefficients(model.by_depth, hull.draught / water.depth, live.coefficients)
