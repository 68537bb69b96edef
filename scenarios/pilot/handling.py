"""Getting the wanted motion out of whatever she has: thrusters, twin screws, or one screw and a rudder."""

import math
from typing import NamedTuple

from scenarios.pilot.conning import Conning
from sim.base.kernel import clamp
from sim.base.units import TONNE_FORCE, WATER_DENSITY

KICK_SIDE_FORCE = 0.6  # of the screw's thrust, with the rudder hard over
BOLLARD_THRUST = 0.38  # K_T at rest, for a pitch ratio of 1
ADDED_SWAY, ADDED_YAW = 2.4, 2.0  # her inertia with the water's, over her own, at harbour depths
LEARNING_LAGS = 4.0
MOST_SHORTFALL = 0.08  # m/s


class Wanted(NamedTuple):
    ahead: float  # speeds over the ground
    sideways: float
    sway_rate: float  # accelerations
    yaw_rate: float
    leeway: float  # from 0 at the mark to 1 a length away: how loosely her speed may be kept
    lag: float


def handle(conning: Conning, wanted: Wanted) -> None:
    hull, state = conning.hull, conning.state

    def felt(axis: int, *forces: str) -> float:
        return sum(state.loads[name][axis] for name in forces if name in state.loads)

    sway = ADDED_SWAY * hull.mass * wanted.sway_rate - felt(1, "wind", "hull")
    yaw = ADDED_YAW * hull.yaw_inertia * wanted.yaw_rate - felt(2, "wind", "hull")
    if len(state.engines) == 2:
        sway += ADDED_SWAY * hull.mass * _learnt_shortfall(conning, wanted)
    lever = 0.46 * hull.length
    at_bow, at_stern = (sway + yaw / lever) / 2, (sway - yaw / lever) / 2
    bow_most, stern_most = _thruster_force(conning, bow=True), _thruster_force(conning, bow=False)

    at_bow, at_stern = _tugs(conning, "forward", at_bow, bow_most), _tugs(conning, "aft", at_stern, stern_most)

    # Her heading comes first: whatever one end cannot give, the other must not give either.
    shortfall = 0.0 if state.tugs else at_bow - clamp(at_bow, -bow_most, bow_most)
    at_stern -= shortfall
    if stern_most:
        conning.thrust("stern", at_stern / stern_most)
    left_over = at_stern - clamp(at_stern, -stern_most, stern_most)
    has_aft_tug = any(tug.fast and tug.name == "aft" for tug in state.tugs)
    work_the_stern = _twin_screws if len(state.engines) == 2 else _single_screw
    work_the_stern(conning, wanted, 0.0 if has_aft_tug else left_over)
    if bow_most:
        stern_gives = clamp(at_stern, -stern_most, stern_most) - felt(2, "rudder", "propeller") / lever
        if not state.tugs:
            at_bow += 0.6 * (stern_gives - at_stern - shortfall)
        conning.thrust("bow", at_bow / bow_most)


def _learnt_shortfall(conning: Conning, wanted: Wanted) -> float:
    """Split screws may give less than he reckons. If she will not come sideways, he asks for more and more."""
    memory, most = conning.memory, MOST_SHORTFALL / wanted.lag
    memory.shortfall = clamp(memory.shortfall + wanted.sway_rate / (LEARNING_LAGS * wanted.lag), -most, most)
    return memory.shortfall


def _tugs(conning: Conning, station: str, force: float, thruster: float) -> float:
    """Give a tug that is fast the bulk of a force. Gives what she is not yet delivering."""
    for tug, listed in zip(conning.state.tugs, conning.tugs, strict=True):
        if tug.name == station and tug.fast:
            share, working = force / (listed.bollard_pull_t * TONNE_FORCE), tug.order * tug.side
            changing_over = (share * tug.side < 0) != conning.pushing(station)
            conning.tug(
                station,
                tug.side,
                0.0
                if changing_over and abs(force) < max(thruster, 0.06 * listed.bollard_pull_t * TONNE_FORCE)
                else share,
            )
            return force - math.copysign(tug.load_t * TONNE_FORCE, working)
    return force


def _thruster_force(conning: Conning, *, bow: bool) -> float:
    return sum(tunnel.max_thrust for tunnel in conning.ship.model.thrusters if (tunnel.x >= 0) == bow)


def _screw_thrust(conning: Conning, mark: int) -> float:
    ship = conning.ship
    screw, pitch = ship.model.propellers[0], (ship.description.propellers or ())[0].pitch_ratio
    setting = abs(ship.telegraph[mark + 4])
    full = BOLLARD_THRUST * pitch * WATER_DENSITY * ship.model.engine.service_revs**2 * screw.diameter**4
    return full * setting ** _thrust_power(conning)


def _thrust_power(conning: Conning) -> float:
    """Thrust grows as the setting to this power."""
    return 1.35 if conning.ship.model.propellers[0].controllable else 2.0


def _single_screw(conning: Conning, wanted: Wanted, side_force: float) -> None:
    """Only a kick ahead moves the stern, and every kick must be paid for with a touch astern."""
    state = conning.state
    now, surplus = state.engines[0].telegraph, state.ground_u_ms - wanted.ahead
    kick = KICK_SIDE_FORCE * _screw_thrust(conning, 1)
    needs_kick = abs(side_force) > (0.25 if now > 0 else 0.7) * kick
    band = 0.07 + 0.2 * wanted.leeway
    fastest = band + (0.12 + 0.1 * wanted.leeway if needs_kick else 0.0)
    if surplus > (fastest if now >= 0 else -0.5 * band * needs_kick):
        mark = -1 - (surplus > fastest + 0.1) - (surplus > fastest + 0.35)
    elif surplus < (-band if now <= 0 else 0.0) or (needs_kick and surplus < fastest - 0.03 * (now <= 0)):
        mark = 1 + (abs(side_force) > 2.5 * kick or surplus < -0.8)
    else:
        mark = 0
    if mark * now < 0:
        mark = 0
    conning.ring(mark, 12 if now else 6)
    flow = (
        kick * max(mark, now, 0) + 0.25 * WATER_DENSITY * conning.ship.model.rudders[0].area * max(state.u_ms, 0) ** 2
    )
    conning.wheel(-side_force / max(flow, 0.5 * kick))


def _twin_screws(conning: Conning, wanted: Wanted, side_force: float) -> None:
    """One screw ahead against the rudders and the other astern push the stern sideways with no way on."""
    state, hull = conning.state, conning.hull
    push = hull.mass * (wanted.ahead - state.ground_u_ms) / (0.5 * wanted.lag)
    push -= sum(state.loads[name][0] for name in ("wind", "hull", "rudder") if name in state.loads)
    split = max(abs(side_force) / (KICK_SIDE_FORCE + 0.1) - abs(push) / 2, 0.0)
    for side in (-1, 1):
        thrust = push / 2 + math.copysign(split, side * side_force)
        full = _screw_thrust(conning, 4 if thrust > 0 else -4)
        conning.lever(side, math.copysign((abs(thrust) / full) ** (1 / _thrust_power(conning)), thrust))
    race = KICK_SIDE_FORCE * sum(max(engine.thrust_t, 0.0) for engine in state.engines) * TONNE_FORCE
    conning.wheel(-side_force / max(race, 0.5 * KICK_SIDE_FORCE * _screw_thrust(conning, 1)))
