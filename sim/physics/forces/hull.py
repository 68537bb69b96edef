"""The water acts on the bare hull, at any drift angle and yaw rate (Zhao 1988, chapter 4 and 7.3)."""

import math
from collections.abc import Sequence

from sim.base.kernel import Floats, kernel, look_up
from sim.base.units import GRAVITY, WATER_DENSITY
from sim.physics.forces.load import Load, Motion, acting_at, add
from sim.physics.state import VesselState
from sim.ship.hydro.derivatives import Coefficients
from sim.ship.model import RESISTANCE_STEP, HullModel, Model, Strip

ASTERN_RESISTANCE = 1.25  # a stern makes a poor bow; our estimate
FASTEST_TESTED = 0.28  # Froude number
FINE_DRIFT = 0.19  # tangent of the angle over which drift resistance fades; to suit Wagner's six hulls
HEELED_DRIFT = 134.0  # N_vvφ over N_φ (Son and Nomoto 1981)
HEELED_YAW = 27.0  # N_rrφ over N_φ
_STILL = 1e-12  # keeps 0/0 away from a ship at rest


@kernel
def hull_load(model: Model, live: VesselState, motion: Motion) -> Load:
    """Return the whole load of the water on the bare hull."""
    hull, at_depth, heel, wave_gain = model.hull, live.coefficients, live.body.heel, live.water.wave_speed_gain
    drag = resistance(hull, model.viscous_drag, model.wave_drag, at_depth.viscous_gain, wave_gain, motion.u)
    load = Load(drag + drift_resistance(hull, motion), 0.0, 0.0)
    load = add(load, lift_load(at_depth, motion, heel))
    load = add(load, camber_load(hull, at_depth, motion, heel))
    load = add(load, turning_vortex_load(hull, motion))
    load = add(load, shallow_vortex_load(hull, at_depth, motion))
    return add(load, cross_flow_load(hull, model.strips, live.eddies, at_depth.cross_drag, motion))


@kernel
def mean_speed(hull: HullModel, motion: Motion) -> float:
    """Return her speed through the water, counting the swing of her ends."""
    return math.sqrt(motion.u**2 + motion.v**2 + (motion.r * hull.length / 2) ** 2 + _STILL)


@kernel
def fineness(along: float, across: float) -> float:
    """Return the squared cosine of a flow's angle to her keel: 1 from ahead or astern, and 0 abeam."""
    return along * along / (along * along + across * across + _STILL)


@kernel
def resistance(
    hull: HullModel, viscous: Floats, waves: Floats, viscous_gain: float, wave_gain: float, u: float
) -> float:
    """Return the surge force of running straight. In shallows she makes a faster ship's waves (Schlichting 1934)."""
    place = abs(u) / (math.sqrt(GRAVITY * hull.length) * RESISTANCE_STEP)
    drag = look_up(viscous, place) * viscous_gain + look_up(waves, place * wave_gain) * wave_gain**2
    return -drag * u * abs(u) * (1.0 if u >= 0 else ASTERN_RESISTANCE)


@kernel
def drift_resistance(hull: HullModel, motion: Motion) -> float:
    """Return the surge force at a fine drift angle, where the side force leans aft of her beam (Wagner 1972, 2.2)."""
    u, v, _ = motion
    fine = math.exp(-v * v / ((FINE_DRIFT * u) ** 2 + _STILL))
    return hull.drift_drag * v * v * fine * math.copysign(1.0, u)


@kernel
def lift_load(at_depth: Coefficients, motion: Motion, heel: float) -> Load:
    """Return the forces that grow with headway or sternway. Going astern she is taken for her own mirror image.

    Near the bottom she lifts like a long wing, and like a wing she loses that lift as the angle widens.
    """
    u, v, r = motion
    y_v = at_depth.y_v - at_depth.stalling_y_v * (1 - fineness(u, v) ** 2)
    return Load(
        surge=at_depth.x_vr * v * r,
        sway=y_v * (1 + at_depth.heel_gain * abs(heel)) * abs(u) * v + at_depth.y_r * u * r,
        yaw=at_depth.n_v * u * v + at_depth.n_r * abs(u) * r,
    )


@kernel
def camber_load(hull: HullModel, at_depth: Coefficients, motion: Motion, heel: float) -> Load:
    """Return the turning moment of heel, and of sinking by the head at speed. Its work comes out of her headway."""
    u, v, r = motion
    slant = (HEELED_DRIFT * v * v + HEELED_YAW * (r * hull.length) ** 2) / mean_speed(hull, motion) ** 2
    froude_squared = min(u * u / (GRAVITY * hull.length), FASTEST_TESTED**2)
    turning = hull.heel_yaw * heel * u * (1 + slant) + at_depth.n_v * hull.drift_moment_speed * froude_squared * v
    return Load(-turning * r, 0.0, turning * u)


@kernel
def turning_vortex_load(hull: HullModel, motion: Motion) -> Load:
    """Return the load of the stronger vortices that she sheds when she drifts and turns at once."""
    u, v, r = motion
    strength = u * u / mean_speed(hull, motion) ** 3
    return Load(0.0, hull.y_vvr * strength * v * abs(v * r), hull.n_vvr * strength * v * v * r)


@kernel
def shallow_vortex_load(hull: HullModel, at_depth: Coefficients, motion: Motion) -> Load:
    """Return the load of a slanting flow that is dammed along her leading half in shallows. It is gone by about 50°."""
    u, v, r = motion
    x = hull.vortex_centre + hull.vortex_lead * u / mean_speed(hull, motion)
    across = v + r * x
    fine = fineness(u, across)
    return acting_at(x, 0.0, 0.0, at_depth.y_vv * across * abs(across) * fine * fine * math.sqrt(fine))


@kernel
def cross_flow_load(
    hull: HullModel, strips: Sequence[Strip], eddies: Floats, shallow_drag: float, motion: Motion
) -> Load:
    """Return the drag of the flow across each section, and the suction of that flow on a round leading shoulder."""
    u, v, r = motion
    speed = mean_speed(hull, motion)
    most_broadside = hull.broadside_drag + hull.spinning_drag * (r * hull.length / 2 / speed) ** 2
    suction = sway = yaw = 0.0
    for index in range(len(strips)):
        strip = strips[index]
        across = v + r * strip.x - eddies[index]
        pressure, fine = strip.lateral_area * across * abs(across), fineness(u, across)
        broadside = 1 + most_broadside * (1 - fine) ** 4  # with no flow along her to carry the eddies off
        drag = (strip.drag * broadside + shallow_drag * strip.shallow_share) * pressure
        sway += drag
        yaw += drag * strip.x
        suction += strip.drag * abs(pressure) * fine * (1 - fine)  # none abeam, so a push from rest gives no headway
    surge = hull.shoulder_suction * suction * u / speed
    return Load(0.5 * WATER_DENSITY * surge, -0.5 * WATER_DENSITY * sway, -0.5 * WATER_DENSITY * yaw)
