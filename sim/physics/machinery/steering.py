"""The helmsman holds a rudder angle, a heading or a rate of turn, and the gear turns the rudders and drives."""

import math
from collections.abc import Sequence

from sim.base.kernel import approach, clamp, kernel, wrap_angle
from sim.base.units import DEGREE
from sim.physics.forces.load import Motion
from sim.physics.state import Faults, HelmState, RudderState, ShaftState, SteeringMode, VesselState
from sim.ship.model import HullModel, Model, PropellerModel, RudderModel

# The helmsman's gains, with time counted in ship lengths sailed, so that they suit any ship at any speed.
TURN_PER_ERROR = 0.9
FASTEST_TURN = 0.33  # radians for each length sailed
RUDDER_PER_TURN = 4.0
TRIM_GAIN = 1.2  # how fast he learns the standing helm that wind or a bank calls for
STEERAGE_WAY = 0.15  # of service speed; he steers as if she never went slower
ALLOWANCE = 1 * DEGREE  # that he keeps in hand, when told to go nothing to one side
BARRED_SIDE_GAIN = 3.0  # how much more helm he then gives against a swing to that side
MOST_HELM = 35 * DEGREE
# The gear.
EMERGENCY_POWER_DELAY = 30.0  # seconds after a blackout until one pump runs again; SOLAS allows 45
TANDEM_LOSS = 0.8  # at one diameter behind another drive (Dang and Laheij 2004, from memory)
RACE_CLEARING = 130.0  # degrees cubed, in their formula for a race that is turned away
_WIDEST_RACE = math.cos(math.radians(60))


@kernel
def run_steering(model: Model, live: VesselState, motion: Motion, step: float) -> None:
    driving = has_drives = False
    for index in range(len(live.shafts)):
        driving |= live.shafts[index].thrust > 0 and live.shafts[index].setting > 0
        has_drives |= model.propellers[index].steerable
    most = min(model.rudders[0].max_angle, MOST_HELM) if len(model.rudders) > 0 else MOST_HELM
    by_compass = live.body.heading + live.faults.gyro_error
    steer(model.hull, live.helm, by_compass, motion, 1.0 if driving else motion.u, most, step)
    pumped = step * pump_share(live.faults)
    for index in range(len(model.rudders)):
        state = live.rudders[index]
        turn_rudder(model.rudders[index], state, state.order if state.alone else live.helm.order, pumped)
    if has_drives:
        run_drives(model, live, pumped)


@kernel
def steer(
    hull: HullModel, helm: HelmState, heading: float, motion: Motion, flow: float, most: float, step: float
) -> None:
    """Set the helm's order. `flow` is the water's speed past the rudder; when it is reversed, so is the helm."""
    if helm.mode == SteeringMode.BY_ORDER.value:
        return
    lengths_per_second = max(abs(motion.u), STEERAGE_WAY * hull.service_speed) / hull.length
    wanted = helm.target / lengths_per_second
    if helm.mode == SteeringMode.HEADING.value:
        wanted = clamp(TURN_PER_ERROR * left_to_turn(helm, heading), -FASTEST_TURN, FASTEST_TURN)
    shortfall = wanted - motion.r / lengths_per_second
    gain = BARRED_SIDE_GAIN if shortfall * helm.barred < 0 else 1.0
    rudder = gain * RUDDER_PER_TURN * shortfall + helm.standing
    if abs(rudder) < most:
        helm.standing += TRIM_GAIN * clamp(shortfall, -0.05, 0.05) * lengths_per_second * step
    helm.order = clamp(rudder if flow >= 0 else -rudder, -most, most)


@kernel
def left_to_turn(helm: HelmState, heading: float) -> float:
    """Return the turn that is left: the shorter way round, unless a way was named and she has yet to come near."""
    error = helm.target - heading
    if helm.is_way_named and abs(error) > math.pi / 2:
        return error
    helm.is_way_named = False
    return wrap_angle(error) - helm.barred * ALLOWANCE


@kernel
def pump_share(faults: Faults) -> float:
    """Return the share of the steering gear's full speed that its pumps can give."""
    if faults.rudder or (faults.power and faults.blackout_for < EMERGENCY_POWER_DELAY):
        return 0.0
    return 0.5 if faults.steering_pump or faults.power else 1.0


@kernel
def turn_rudder(rudder: RudderModel, state: RudderState, order: float, step: float) -> None:
    angle = approach(state.angle, clamp(order, -rudder.max_angle, rudder.max_angle), rudder.rate * step)
    if angle != state.angle:
        state.angle, state.sine, state.cosine = angle, math.sin(angle), math.cos(angle)


@kernel
def run_drives(model: Model, live: VesselState, step: float) -> None:
    """Turn the azimuth drives. Starboard helm has a drive aft push to port, and one forward to starboard."""
    for index in range(len(model.propellers)):
        screw, shaft = model.propellers[index], live.shafts[index]
        if screw.steerable:
            if not shaft.alone:
                shaft.angle_order = live.helm.order if screw.x > 0 else 0.0 - live.helm.order
            slew(screw, shaft, step)
    apply_race_losses(model.propellers, live.shafts)


@kernel
def slew(screw: PropellerModel, shaft: ShaftState, step: float) -> None:
    """Turn a drive toward its order, the shorter way round."""
    if shaft.angle != shaft.angle_order:
        to_go = wrap_angle(shaft.angle_order - shaft.angle)
        turn = approach(0.0, to_go, screw.slew_rate * step)
        shaft.angle = shaft.angle_order if turn == to_go else wrap_angle(shaft.angle + turn)
        shaft.sine, shaft.cosine = math.sin(shaft.angle), math.cos(shaft.angle)


@kernel
def apply_race_losses(screws: Sequence[PropellerModel], shafts: Sequence[ShaftState]) -> None:
    for shaft in shafts:
        shaft.thrust_share = 1.0
    for one in range(len(screws)):
        for other in range(len(screws)):
            if one != other and screws[one].steerable and screws[other].steerable and shafts[one].thrust != 0:
                apply_race_loss(screws[one], shafts[one], screws[other], shafts[other])


@kernel
def apply_race_loss(screw: PropellerModel, shaft: ShaftState, other: PropellerModel, struck: ShaftState) -> None:
    """Take thrust from a drive that works in another's race. If it is only in the way, take it from the other."""
    x, y = other.x - screw.x, other.y - screw.y
    distance = math.sqrt(x * x + y * y) + 1e-9
    aim = -math.copysign(1.0, shaft.thrust) * (x * shaft.cosine + y * shaft.sine) / distance
    if aim < _WIDEST_RACE:
        return
    off, apart = math.acos(min(aim, 1.0)), distance / screw.diameter
    alike = max(struck.thrust * (struck.cosine * shaft.cosine + struck.sine * shaft.sine) / shaft.thrust, 0.0)
    in_line, turned = 1 - TANDEM_LOSS ** (apart ** (2 / 3)), math.degrees(off) ** 3
    kept = in_line + (1 - in_line) * turned / (RACE_CLEARING / (in_line**3 + 1e-9) + turned)
    if alike > 0:
        struck.thrust_share *= 1 - (1 - kept) * min(1 / alike, 1.0)
    blocked = 1 / (0.02 * apart**2 + 0.25 * apart + 1.2)  # DNV-ST-0111, 3.11.4
    covered = clamp(1 - off / math.atan(screw.race_width / apart), 0.0, 1.0)
    shaft.thrust_share *= 1 - blocked * covered * (1 - min(alike, 1.0))
