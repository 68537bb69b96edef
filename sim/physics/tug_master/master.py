"""After each survey, each tug's master looks round once and moves his levers once.

Times and speeds are those of the reference tug, and scale with her pace. All this is compiled apart from the step, and
only for a run with tugs.
"""

import cmath
import math
from typing import NamedTuple

from sim.base.kernel import approach, clamp, compile_kernel, kernel, kernel_noinline, mix, smooth_step, wrap_angle
from sim.base.units import KNOT
from sim.physics.environment import TugModel
from sim.physics.forces.load import Load, Pose, pose_of, through_water
from sim.physics.forces.total import HULL, PASSING, TUG, WAVES, WIND
from sim.physics.plane import at_most, cross, dot, facing, place_of, seen_from, size, unit, velocity_of
from sim.physics.scratch import EventKind, Scratch, emit
from sim.physics.state import Towage, TugStage, VesselState
from sim.physics.surroundings.survey import SURVEY_TICKS
from sim.physics.tug_master.drives import DriveDemand, choose_heading, work_drives
from sim.physics.tug_master.station import (
    TugStation,
    TugSurroundings,
    choose_station,
    escort_share,
    keep_clear,
    midships_at,
    way_to,
)
from sim.physics.world import World, model_of, scratch_of, state_of
from sim.ship.model import Model

SHIFTING_SPEED = 2.0  # m/s past the ship
CLOSING_SPEED = 0.3  # onto her side, or onto a slack line
PLACING_TIME, SPEED_TIME, BUILD_UP_TIME, EASING_TIME = 14.0, 5.0, 8.0, 6.0  # seconds
SWING = 0.3  # radians a second: how briskly he brings her to a heading
NEAR, STRAYED = 0.25, 1.0  # her lengths from her station: to begin work, and to give it up
WAITING_OFF = 0.12  # her lengths from the ship's side, until she is ready to push
STEADY = math.radians(15)  # from the heading that he wants
LEANING = 0.04  # of her pull, until she has the weight
EASY_SPEED, FASTEST_ALONGSIDE = 3 * KNOT, 6.5 * KNOT  # he never gives up below the one, nor pushes above the other
INDIRECT_ASTERN, INDIRECT_ABEAM = 8.0, 4.5  # knots from which he tows indirectly, with his line so
ESCORT_GAIN = 0.5  # what he asks beyond her bollard pull, once the ship's speed lets her hull do the work
SAFE_HEEL = 0.7  # of the heel at which she is girted
TOO_LITTLE = 0.3  # of the ordered force; if he can give no more than this, the ship is too fast
SETTLING = 3.0  # seconds that a stage must last before he reports it
PULL_HALVED, PUSH_HALVED = 0.9, 0.6  # m/s: the standard deviations of her bow's rise and fall that halve her work
_WITH_WATER = 1.5  # her mass and inertia with the water's, over her own


class WorkingLoad(NamedTuple):
    """This is the load of the tug's work, on the earth's axes."""

    force: complex  # on the tug
    outward: complex
    is_bearing: bool  # her line is taut, or her bow is on the ship's side


@kernel
def con_tugs(world: World, step: float) -> None:
    """Give a turn to the master of each tug whose levers nobody else has."""
    environment, states = world.environment, world.states
    around = TugSurroundings(world.waters, environment, states.body, states.water[0].tide, step)
    for number in range(len(environment.tugs)):
        tug, towage = environment.tugs[number], states.towages[number]
        if not towage.manned:
            model, live = model_of(world, tug.vessel), state_of(world, tug.vessel)
            con_tug(around, tug, towage, number, model, live, scratch_of(world, 0), SURVEY_TICKS * step)


@kernel_noinline
def con_tug(
    around: TugSurroundings,
    tug: TugModel,
    towage: Towage,
    number: int,
    model: Model,
    live: VesselState,
    scratch: Scratch,
    interval: float,
) -> None:
    """Choose her station, then a safe velocity toward it, then a heading, and set her drives for them."""
    ship, own = pose_of(around.bodies[0]), pose_of(live.body)
    now, stream = seen_from(ship, place_of(own, 0j)), complex(live.water.north, live.water.east)
    margin = 1.2 if towage.stage == TugStage.NO_ROOM.value else 1.0  # so that he does not dither at the limit
    station = choose_station(around, tug, towage, ship, size(velocity_of(ship, 0j) - stream), now, margin)
    ship_speed = size(velocity_of(ship, midships_at(station)) - stream)
    goal = goal_of(tug, towage, station, ship, live.body.heading, interval)
    way = way_to(around.environment.solids[0], tug, now, goal)
    is_bearing = towage.tension > 0 or (towage.pushing and live.coupling.tug_surge != 0)
    is_steady = abs(wrap_angle(towage.heading - live.body.heading)) < STEADY
    stage = stage_of(tug, towage, station, size(way) / tug.length, ship_speed, is_bearing and is_steady)
    report_stage(tug, towage, number, stage, scratch, interval)

    towage.sea_share = share_in_a_sea(tug, towage, live.sea.bow_speed)
    work = take_the_weight(tug, towage, station, ship, own, ship_speed, is_bearing, interval)
    velocity = velocity_of(ship, goal) + closing_velocity(tug, towage, way * facing(ship), work, is_steady)
    may_touch = towage.pushing and is_at_work(towage) and (is_steady or is_bearing)
    velocity = keep_clear(around, tug, place_of(own, 0j), velocity, may_touch)
    velocity = stream + at_most(velocity - stream, model.hull.service_speed)
    error = velocity - velocity_of(own, 0j)
    hurry = at_most(error * (_WITH_WATER * model.hull.mass / (SPEED_TIME * tug.pace)), tug.drive_pull)
    # Her distance off comes before her place along the side.
    if towage.stage == TugStage.CLOSING.value and towage.pushing:
        hurry = (hurry + work.outward * dot(hurry, work.outward)) * 0.5
    others = complex(live.loads[WIND, 0] + live.loads[PASSING, 0], live.loads[WIND, 1] + live.loads[PASSING, 1])
    others += complex(live.loads[WAVES, 0], live.loads[WAVES, 1])
    # Under load she moves by turning her thrust. Lightly loaded, she keeps her heading and walks.
    by_heading = smooth_step(size(work.force) / tug.bollard_pull + size(velocity - stream) / (8 * tug.pace) - 0.1)
    force = hurry * by_heading - others * facing(own)
    demand = demand_for(tug, towage, force, work, velocity - stream, ship, ship_speed)
    towage.heading, effort = choose_heading(model, live, tug, demand, towage.heading)
    if tug.end < 0 and towage.wanted_angle == 0 and not towage.pushing:  # the ship's way only helps her
        effort = min(effort, 0.9)
    ease_power(tug, towage, max(effort, abs(live.body.heel) / (SAFE_HEEL * tug.girting_heel)), interval)
    wanted = load_for(model, live, tug, hurry - others * facing(own) - work.force, towage.heading, own)
    work_drives(model, live, tug, wanted, through_water(own, live.water))


@kernel
def is_at_work(towage: Towage) -> bool:
    return towage.stage == TugStage.CLOSING.value or towage.stage == TugStage.IN_POSITION.value


@kernel
def has_work(towage: Towage) -> bool:
    return towage.wanted_power > 0 and towage.wait <= 0 and (towage.pushing or towage.fast)


@kernel
def goal_of(tug: TugModel, towage: Towage, station: TugStation, ship: Pose, heading: float, interval: float) -> complex:
    """Return where her midships should be. At work she may lie at any angle, and it is her bow that counts."""
    memory = (PLACING_TIME / 4 if towage.pushing else PLACING_TIME) * tug.pace
    change = wrap_angle(heading - towage.mean_heading) * min(interval / memory, 1.0)
    towage.mean_heading = wrap_angle(towage.mean_heading + change)
    goal = midships_at(station)
    if is_at_work(towage):
        goal = station.bow - cmath.rect(station.reach, towage.mean_heading) * facing(ship).conjugate()
    if towage.pushing and station.has_room:
        least = 0.3 * tug.length if is_at_work(towage) else station.reach + WAITING_OFF * tug.length
        goal += station.outward * max(least - dot(goal - station.bow, station.outward), 0.0)
    return goal


@kernel
def stage_of(
    tug: TugModel, towage: Towage, station: TugStation, off: float, speed: float, has_the_weight: bool
) -> TugStage:
    """Return her stage. `off` is her distance from her station in her lengths, and `speed` is the ship's."""
    is_beaten = towage.ease < TOO_LITTLE or off > STRAYED
    if is_at_work(towage) and is_beaten and speed > EASY_SPEED * tug.pace:
        towage.given_up_at = speed
    elif speed < 0.85 * towage.given_up_at:
        towage.given_up_at = 0.0
    is_escorting = tug.end < 0 and not towage.pushing
    if not station.has_room:
        return TugStage.NO_ROOM
    if towage.given_up_at > 0 or speed > (tug.fastest if is_escorting else FASTEST_ALONGSIDE * tug.pace):
        return TugStage.TOO_FAST
    if not has_work(towage) or off > (STRAYED if is_at_work(towage) else NEAR):
        return TugStage.SHIFTING
    if towage.stage == TugStage.IN_POSITION.value or (has_the_weight and is_at_work(towage)):
        return TugStage.IN_POSITION
    return TugStage.CLOSING


@kernel
def report_stage(
    tug: TugModel, towage: Towage, number: int, stage: TugStage, scratch: Scratch, interval: float
) -> None:
    if stage.value != towage.stage:
        towage.stage, towage.stage_for, towage.ease = stage.value, 0.0, 1.0
    towage.stage_for += interval
    is_news = stage != TugStage.SHIFTING and stage != TugStage.CLOSING and towage.reported != towage.stage
    if is_news and has_work(towage) and towage.stage_for > SETTLING * tug.pace:
        towage.reported = towage.stage
        emit(scratch, EventKind.TUG_REPORT, number, float(towage.stage))


@kernel
def share_in_a_sea(tug: TugModel, towage: Towage, bow_speed: float) -> float:
    """Return the share of her pull that will not snatch her line or tear her fender in a sea. It is our estimate."""
    return 1 / (1 + (bow_speed / ((PUSH_HALVED if towage.pushing else PULL_HALVED) * tug.pace)) ** 2)


@kernel
def take_the_weight(
    tug: TugModel,
    towage: Towage,
    station: TugStation,
    ship: Pose,
    own: Pose,
    speed: float,
    is_bearing: bool,
    interval: float,
) -> WorkingLoad:
    """Build up power, but only while her line is taut or her bow is on, so as not to snatch or to ram."""
    span = place_of(own, tug.staple_x + 0j) - place_of(ship, tug.lead_x + 0j)
    is_pulling = is_at_work(towage) and not towage.pushing
    if is_pulling and towage.stage == TugStage.CLOSING.value:  # the winch takes in the slack
        towage.following, towage.length = False, min(towage.length, size(span) + 0.002 * tug.length)
    elif towage.power == 0 and not is_pulling:
        towage.following = True
    wanted = towage.wanted_power if is_at_work(towage) and towage.following == towage.pushing else 0.0
    if not is_bearing or towage.stage == TugStage.CLOSING.value:
        wanted = min(wanted, LEANING)
    towage.power = approach(towage.power, wanted, interval / (BUILD_UP_TIME * tug.pace))
    force = min(towage.power, towage.sea_share) * towage.ease * tug.bollard_pull
    if not towage.following:
        escorting = escort_share(tug, speed)
        return WorkingLoad(unit(span) * (-force * (1 + ESCORT_GAIN * escorting)), unit(span), is_bearing)
    outward = station.outward * facing(ship)
    return WorkingLoad(outward * force if towage.pushing else 0j, outward, is_bearing)


@kernel
def closing_velocity(tug: TugModel, towage: Towage, way: complex, work: WorkingLoad, is_steady: bool) -> complex:
    """Return her velocity past the ship. Once she has the weight, the line or the ship's side holds her distance."""
    most = SHIFTING_SPEED * tug.pace * clamp(size(way) / (4 * tug.length), 1.0, 2.0)
    velocity = at_most(way * (1 / (PLACING_TIME * tug.pace)), most)
    if not is_at_work(towage):
        return velocity
    if towage.pushing and work.is_bearing:  # and her fender holds her place
        return 0j if size(way) < 0.7 * STRAYED * tug.length else velocity - work.outward * dot(velocity, work.outward)
    if towage.pushing and (not is_steady or abs(cross(work.outward, way)) > WAITING_OFF * tug.length):
        return velocity + work.outward * (WAITING_OFF * tug.length / (PLACING_TIME * tug.pace))
    if not towage.pushing and not is_steady and towage.stage == TugStage.CLOSING.value:
        return velocity
    velocity -= work.outward * dot(velocity, work.outward)
    if work.is_bearing:
        return velocity
    return velocity + work.outward * (CLOSING_SPEED * tug.pace * (-1.0 if towage.pushing else 1.0))


@kernel
def demand_for(
    tug: TugModel, towage: Towage, force: complex, work: WorkingLoad, velocity: complex, ship: Pose, ship_speed: float
) -> DriveDemand:
    """Return the demand on her drives. At rest and at work she faces the ship, and under way she goes bow first."""
    if not is_at_work(towage):
        bow_first = smooth_step(size(velocity) / (0.8 * tug.pace) - 0.8)
        preferred = unit(unit(velocity) * bow_first - work.outward * (1 - bow_first))
        return DriveDemand(force, work.force, tug.staple_x, velocity, preferred, math.radians(75))
    knots = ship_speed / (KNOT * tug.pace)
    if towage.pushing:
        bow_first = 0.45 * smooth_step((knots - 2.5) / 2)
        preferred = unit(unit(velocity) * bow_first - work.outward * (1 - bow_first))
        return DriveDemand(force, work.force, tug.stem_x, velocity, preferred, math.radians(35))
    # With enough way on, a tug astern sheers out and lets her hull do the work: she tows indirectly.
    lead, sheer = abs(towage.wanted_angle), math.copysign(1.0, towage.wanted_angle)
    is_sheered = cross(velocity, cmath.rect(1.0, towage.heading)) * sheer > 0
    least_knots = mix(INDIRECT_ASTERN, INDIRECT_ABEAM, min(lead / (math.pi / 2), 1.0)) * (0.9 if is_sheered else 1.0)
    if tug.end < 0 and lead > 0 and knots > least_knots and dot(velocity, facing(ship)) > 0:
        preferred = unit(velocity) * cmath.rect(1.0, sheer * math.radians(25) * min(towage.power / 0.3, 1.0))
        return DriveDemand(force, work.force, tug.staple_x, velocity, preferred, math.radians(40))
    if tug.end < 0 and lead == 0:  # she trails straight astern by herself
        force *= smooth_step(6 - knots)
        return DriveDemand(force, work.force, tug.staple_x, velocity, -work.outward, math.radians(10))
    is_trailing = tug.end < 0 and lead < math.radians(60)
    bow_first = smooth_step(knots - 2.5) * max(1 - towage.power / 0.3, 0.0) if is_trailing else 0.0
    preferred = unit(unit(velocity) * bow_first - work.outward * (1 - bow_first))
    return DriveDemand(force, work.force, tug.staple_x, velocity, preferred, math.radians(45))


@kernel
def ease_power(tug: TugModel, towage: Towage, strain: float, interval: float) -> None:
    """Give as much of the ordered power as her drives and her stability allow."""
    change = clamp(1 - strain, -0.5, 0.5) * interval / (EASING_TIME * tug.pace)
    towage.ease = clamp(towage.ease + change, 0.0, 1.0) if towage.power > LEANING else 1.0


@kernel
def load_for(model: Model, live: VesselState, tug: TugModel, wanted: complex, heading: float, own: Pose) -> Load:
    """Return the load that her drives must give."""
    loads, swing = live.loads, SWING / tug.pace
    force = wanted * facing(own).conjugate() - complex(loads[HULL, 0], loads[HULL, 1])
    error = clamp(wrap_angle(heading - live.body.heading), -0.9, 0.9)
    yaw = _WITH_WATER * model.hull.yaw_inertia * swing * (swing * error - 2.4 * own.r)
    yaw = yaw - loads[HULL, 2] - loads[TUG, 2] - loads[WIND, 2] - loads[PASSING, 2] - loads[WAVES, 2]
    return Load(force.real, force.imag, yaw)


con_tugs_compiled = compile_kernel(con_tugs)
