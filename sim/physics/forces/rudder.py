"""A rudder works in the propeller's race, at any angle of attack (Zhao 1988, 7.4; Yasukawa and Yoshimura 2015)."""

import math

from sim.base.kernel import kernel, mix, smooth_step
from sim.base.units import WATER_DENSITY
from sim.physics.forces.load import Load, Motion
from sim.physics.state import RudderState
from sim.ship.hydro.derivatives import Coefficients
from sim.ship.model import RudderModel

STALLED_PLATE = 1.2  # normal force coefficient
REVERSED_LIFT = 0.75  # with its sharp edge leading
REVERSED_STALL = math.sin(math.radians(22))
STALL_WIDTH = 0.17  # in the sine of the angle of attack
YAW_LEVER = 1.5  # the hull straightens drift more than yaw, so the rudder feels a yaw as if it stood farther aft
FULL_HULL_SHARE = 0.75  # the hull's share fades once her headway is below this part of the race's speed
CROSS_LIFT = 0.2  # a stubby blade's force grows faster than the sine of its angle; after HMRI's tests of KVLCC2
RACE_SWEPT = 0.65  # of the race, that a flow straight across her stern would carry clear of the blade; our estimate


@kernel
def flow_along(rudder: RudderModel, u: float, across: float, inflow: float, loading: float) -> float:
    """Return the mean flow along the blade. `loading` is the rise in the square of the speed across the propeller."""
    outside = mix(u, inflow, rudder.wake_share)
    if loading >= 0:
        inside = outside + rudder.race_gain * (math.sqrt(inflow * inflow + loading) - abs(inflow))
    elif u > 0:
        # A screw that brakes slows the flow behind it, and one that pulls astern leaves the whole blade in dead water.
        blocked = -loading / (inflow * inflow + 1e-12)
        inside = outside * math.sqrt(max(1 - blocked, 0.0))
        outside /= max(blocked, 1.0)
    else:
        inside = outside
    swept = RACE_SWEPT * across * across / (across * across + inside * inside + 1e-12)
    square = mix(outside * abs(outside), inside * abs(inside), rudder.race_share * (1 - swept))
    return math.copysign(math.sqrt(abs(square)), square)


@kernel
def flow_across(rudder: RudderModel, motion: Motion) -> float:
    """Return the flow across the blade. Hull and race straighten it, but only while she has headway."""
    free = motion.v + motion.r * rudder.x
    if motion.u <= 0:
        return free
    felt = motion.v + motion.r * rudder.x * YAW_LEVER
    straightened = felt * rudder.straightening * (1 - math.copysign(1.0, felt) * rudder.straightening_bias)
    return mix(straightened, free, (free * free / (free * free + motion.u * motion.u + 1e-24)) ** 3)


@kernel
def rudder_load(rudder: RudderModel, state: RudderState, at_depth: Coefficients, motion: Motion, along: float) -> Load:
    across = flow_across(rudder, motion)
    speed = math.sqrt(along * along + across * across)
    if speed < 1e-9:
        return Load(0.0, 0.0, 0.0)
    attack = (along * state.sine + across * state.cosine) / speed  # its sine
    leading = along * state.cosine - across * state.sine > 0
    slope = rudder.lift_slope * at_depth.rudder_lift * (1.0 if leading else REVERSED_LIFT)
    stalled = smooth_step((abs(attack) - (rudder.stall_sine if leading else REVERSED_STALL)) / STALL_WIDTH)
    coefficient = mix(slope * attack * (1 + CROSS_LIFT * abs(attack)), math.copysign(STALLED_PLATE, attack), stalled)
    normal = 0.5 * WATER_DENSITY * rudder.area * speed * speed * coefficient
    surge, sway = -normal * state.sine * (rudder.drag_share if leading else 1.0), -normal * state.cosine
    on_hull = sway * at_depth.hull_share * min(max(motion.u, 0.0) / (FULL_HULL_SHARE * speed), 1.0)
    return Load(surge, sway + on_hull, sway * rudder.x + on_hull * at_depth.hull_share_x - surge * rudder.y)
