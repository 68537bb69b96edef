"""The water's forces on the bare hull, at any drift angle and yaw rate (Zhao 1988, chapter 4 and 7.3)."""

import math
from collections.abc import Sequence

from sim.forces.load import Load, Motion, add
from sim.hydro.derivatives import Coefficients
from sim.kernel import Floats, kernel, look_up
from sim.ship.model import RESISTANCE_STEP, Hull, Model, Strip
from sim.state import Live
from sim.units import GRAVITY, WATER_DENSITY

ASTERN_RESISTANCE = 1.25  # a stern makes a poor bow; our estimate
FASTEST_TESTED = 0.28  # Froude number
FINE_DRIFT = 0.19  # tangent of the angle over which drift resistance fades; to suit Wagner's six hulls
_STILL = 1e-12  # keeps 0/0 away from a ship at rest


@kernel
def resistance(hull: Hull, viscous: Floats, waves: Floats, viscous_gain: float, wave_gain: float, u: float) -> float:
    """The surge force of running straight. In shallow water she makes the waves of a faster ship (Schlichting 1934)."""
    place = abs(u) / (math.sqrt(GRAVITY * hull.length) * RESISTANCE_STEP)
    drag = look_up(viscous, place) * viscous_gain + look_up(waves, place * wave_gain) * wave_gain**2
    return -drag * u * abs(u) * (1.0 if u >= 0 else ASTERN_RESISTANCE)


@kernel
def drift_resistance(hull: Hull, motion: Motion) -> float:
    """At a fine drift angle the side force leans aft of her beam (Wagner 1972, 2.2).

    His hulls were towed straight, so this fades as she yaws, where X_vr takes over.
    """
    u, v, r = motion
    straight = v * v / (v * v + (r * hull.length) ** 2 + _STILL)
    fine = math.exp(-v * v / ((FINE_DRIFT * u) ** 2 + _STILL))
    return hull.drift_drag * v * v * fine * straight**2 * math.copysign(1.0, u)


@kernel
def lift_load(hull: Hull, at_depth: Coefficients, motion: Motion, heel: float) -> Load:
    """The forces that grow with headway or sternway. Going astern she is taken for her own mirror image."""
    u, v, r = motion
    froude_squared = min(u * u / (GRAVITY * hull.length), FASTEST_TESTED**2)
    # Speed and heel turn her without driving her, so the work of their moment comes out of her headway.
    turning = hull.heel_yaw * heel * u + at_depth.n_v * hull.drift_moment_speed * froude_squared * v
    return Load(
        surge=at_depth.x_vr * v * r - turning * r + drift_resistance(hull, motion),
        sway=at_depth.y_v * (1 + at_depth.heel_gain * abs(heel)) * abs(u) * v + at_depth.y_r * u * r,
        yaw=at_depth.n_v * u * v + at_depth.n_r * abs(u) * r + turning * u,
    )


@kernel
def cross_flow_load(hull: Hull, strips: Sequence[Strip], eddies: Floats, shallow_drag: float, motion: Motion) -> Load:
    """Drag of the flow across each section, with the lift of the vortices that it sheds when it comes at a slant."""
    u, v, r = motion
    lengthwise = u / math.sqrt(u * u + v * v + (r * hull.length / 2) ** 2 + _STILL)
    trailing = -2 * hull.trailing_bias / hull.length * lengthwise
    suction = sway = yaw = 0.0
    for index in range(len(strips)):
        strip = strips[index]
        across = v + r * strip.x - eddies[index]
        per_square = 1 / (across * across + u * u + _STILL)
        broadside, slant = across * across * per_square, abs(across * u) * per_square
        # At a fine angle the flow has no time to separate, and the shallows' effect is already in the lift.
        drag = (strip.drag + shallow_drag) * broadside + hull.vortex_lift * slant
        pressure = (1 + trailing * strip.x) * strip.lateral_area * across * abs(across)
        sway += drag * pressure
        yaw += drag * pressure * strip.x
        suction += broadside * abs(pressure)
    # The vortices also suck at her leading shoulder, which gives back a part of the work that they take.
    surge = hull.vortex_suction * hull.vortex_lift * suction * lengthwise
    return Load(0.5 * WATER_DENSITY * surge, -0.5 * WATER_DENSITY * sway, -0.5 * WATER_DENSITY * yaw)


@kernel
def hull_load(model: Model, live: Live, motion: Motion) -> Load:
    hull, at_depth = model.hull, live.coefficients
    drag = resistance(
        hull, model.viscous_drag, model.wave_drag, at_depth.viscous_gain, live.water.wave_speed_gain, motion.u
    )
    lift = lift_load(hull, at_depth, motion, live.body.heel)
    return add(
        add(Load(drag, 0.0, 0.0), lift), cross_flow_load(hull, model.strips, live.eddies, at_depth.cross_drag, motion)
    )
