"""One tick of a vessel runs her machinery, then the equations of motion by RK4 (Zhao 1988, 7.1), then her heel."""

import math
from typing import NamedTuple

from sim.base.kernel import clamp, kernel
from sim.base.units import GRAVITY
from sim.harbour.model import HarbourWaters
from sim.physics.forces.load import Load, Motion, Pose, accelerations, along_earth, pose_of, through_water
from sim.physics.forces.total import PROPELLER, RUDDER, SAIL, WIND, total_load
from sim.physics.machinery.plant import run_machinery
from sim.physics.scratch import Scratch
from sim.physics.state import Body, VesselState
from sim.physics.surroundings.gusts import advance_gusts
from sim.physics.surroundings.survey import SURVEY_TICKS
from sim.physics.surroundings.walls import watch_landings
from sim.ship.hydro.derivatives import Coefficients
from sim.ship.model import HullModel, Model

ROLL_DAMPING = 0.25  # of critical, with bilge keels and way on
GREATEST_HEEL = math.radians(35)  # the model knows nothing of capsizing
MOST_SUB_STEPS = 64
_STAGES = ((0.0, 1 / 6), (0.5, 1 / 3), (0.5, 1 / 3), (1.0, 1 / 6))  # RK4: how far to look ahead, and the weight


class Rates(NamedTuple):
    north: float
    east: float
    heading: float
    u: float
    v: float
    r: float


@kernel
def sail_one_tick(model: Model, waters: HarbourWaters, live: VesselState, scratch: Scratch, step: float) -> None:
    body = live.body
    run_machinery(model, live, scratch, step)
    for force in range(len(live.loads)):
        live.loads[force, 0] = live.loads[force, 1] = live.loads[force, 2] = 0.0
    fastest = live.contacts[0].rate + live.contacts[1].rate + live.contacts[2].rate + live.contacts[3].rate
    parts = min(int(4 * fastest * step) + 1, MOST_SUB_STEPS)  # crushed fenders are too stiff for a whole step
    sideways = 0.0
    for _ in range(parts):
        sideways += integrate(model, live, scratch, step / parts, 1 / parts)
    roll(model, live, sideways, step)
    body.tick += 1
    if body.tick % SURVEY_TICKS == 0:
        advance_gusts(live.air, SURVEY_TICKS * step)
    if scratch.counts.springs > 0 or is_landing(live):
        watch_landings(model, waters.walls.walls, live, scratch, pose_of(body), step)


@kernel
def is_landing(live: VesselState) -> bool:
    return live.contacts[0].landing or live.contacts[1].landing or live.contacts[2].landing or live.contacts[3].landing


@kernel
def integrate(model: Model, live: VesselState, scratch: Scratch, step: float, share: float) -> float:
    """Move her on by a step that is this share of a tick. Return that share of her sideways acceleration."""
    body, sideways = live.body, 0.0
    rates = mean = Rates(0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    for ahead, weight in _STAGES:
        pose = pose_after(body, rates, ahead * step)
        motion = through_water(pose, live.water)
        load = total_load(model, live, scratch, pose, motion, weight * share, step)
        rates = rates_of(model.hull, live.coefficients, pose, motion, load)
        mean = accumulate(mean, rates, weight)
        sideways += weight * (rates.v + model.hull.lcg * rates.r + pose.u * pose.r)
    body.north += mean.north * step
    body.east += mean.east * step
    body.heading += mean.heading * step
    body.u += mean.u * step
    body.v += mean.v * step
    body.r += mean.r * step
    return share * sideways


@kernel
def rates_of(hull: HullModel, added: Coefficients, pose: Pose, motion: Motion, load: Load) -> Rates:
    """Return her rates of change. The equations hold through the water, and the current turns as she swings."""
    u, v, r = motion.u, motion.v, pose.r
    surge = load.surge + hull.mass * (v + hull.lcg * r) * r
    sway = load.sway - hull.mass * u * r
    yaw = load.yaw - hull.mass * hull.lcg * u * r
    ahead, sideways, turning = accelerations(hull, added, Load(surge, sway, yaw))
    north, east = along_earth(pose, pose.u, pose.v)
    return Rates(
        north=north,
        east=east,
        heading=r,
        u=ahead + r * (pose.v - v),
        v=sideways - r * (pose.u - u),
        r=turning,
    )


@kernel
def roll(model: Model, live: VesselState, sideways: float, step: float) -> None:
    """Advance her heel. She settles where the moments balance (Zhao 1988, 3.1), and swings past that on the way."""
    hull, body = model.hull, live.body
    steering = live.loads[RUDDER, 1]
    if len(model.propellers) > 0 and model.propellers[0].steerable:
        steering += live.loads[PROPELLER, 1]
    heeling = heeling_moment(model, live.loads[WIND, 1], live.loads[SAIL, 1], steering) + live.coupling.heeling
    heeling -= hull.mass * sideways * hull.gravity_height
    stiffness = roll_stiffness(hull, body.heel)
    damping = 2 * ROLL_DAMPING * math.sqrt(stiffness * hull.roll_inertia)
    momentum = hull.roll_inertia * body.roll_rate + (heeling - stiffness * body.heel) * step
    body.roll_rate = momentum / (hull.roll_inertia + (damping + stiffness * step) * step)
    body.heel = clamp(body.heel + body.roll_rate * step, -GREATEST_HEEL, GREATEST_HEEL)


@kernel
def heeling_moment(model: Model, wind: float, sail: float, rudder: float) -> float:
    """Return the heeling moment of these three side forces."""
    return wind * model.windage.centre_height + sail * model.rig.centre_height + rudder * model.hull.rudder_height


@kernel
def roll_stiffness(hull: HullModel, heel: float) -> float:
    """Return her righting moment for each radian, at this heel."""
    return hull.mass * GRAVITY * (hull.gm + hull.bm / 2 * heel**2)  # wall-sided


@kernel
def pose_after(body: Body, rates: Rates, time: float) -> Pose:
    heading = body.heading + rates.heading * time
    return Pose(
        body.north + rates.north * time, body.east + rates.east * time, math.cos(heading), math.sin(heading),
        body.u + rates.u * time, body.v + rates.v * time, body.r + rates.r * time,
    )  # fmt: skip


@kernel
def accumulate(a: Rates, b: Rates, weight: float) -> Rates:
    return Rates(
        a.north + weight * b.north, a.east + weight * b.east, a.heading + weight * b.heading,
        a.u + weight * b.u, a.v + weight * b.v, a.r + weight * b.r,
    )  # fmt: skip
