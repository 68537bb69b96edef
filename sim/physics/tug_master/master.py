"""One look round and one move of the levers. Times and speeds are those of the pattern tug, and scale with her pace."""

import cmath
import math
from typing import NamedTuple

from sim.base.kernel import approach, clamp, kernel, smooth_step, wrapped
from sim.base.units import KNOT
from sim.physics.environment import Tug
from sim.physics.forces.load import Load, Pose, pose_of, through_water
from sim.physics.forces.total import HULL, PASSING, TUG, WIND
from sim.physics.plane import at_most, dot, facing, place_of, seen_from, size, unit, velocity_of
from sim.physics.state import EventKind, Live, Scratch, Stage, Towage, emit
from sim.physics.tug_master.drives import Task, choose_heading, work_drives
from sim.physics.tug_master.lookout import Chart, keep_clear
from sim.physics.tug_master.station import Station, choose_station, midships_at, way_to
from sim.ship.model import Model

SHIFTING_SPEED = 2.0  # m/s past the ship
CLOSING_SPEED = 0.3  # onto her side, or onto a slack line
PLACING_TIME, SPEED_TIME, BUILDING_UP, EASING_TIME = 14.0, 5.0, 8.0, 6.0  # seconds
SWING = 0.3  # radians a second: how briskly he brings her to a heading
NEAR, STRAYED = 0.3, 0.9  # her lengths from her station: to begin work, and to give it up
ESCORT_GAIN = 0.5  # what he asks beyond her bollard pull, once the ship's speed lets her hull do the work
SAFE_HEEL = 0.7  # of the heel at which she is girted
TOO_LITTLE = 0.3  # of the ordered force; if he can give no more than this, the ship is too fast
SETTLING = 3.0  # seconds that a stage must last before he reports it
_WITH_WATER = 1.5  # her mass and inertia with the water's, over her own


class Work(NamedTuple):
    """On the earth's axes."""

    force: complex  # on the tug
    outward: complex
    is_bearing: bool  # her line is taut, or her bow is on the ship's side


@kernel
def con_tug(
    chart: Chart, tug: Tug, towage: Towage, number: int, model: Model, live: Live, scratch: Scratch, interval: float
) -> None:
    ship, own = pose_of(chart.bodies[0]), pose_of(live.body)
    now, stream = seen_from(ship, place_of(own, 0j)), complex(live.water.north, live.water.east)
    station = choose_station(chart, tug, towage, ship, now, 1.2 if towage.stage == Stage.NO_ROOM.value else 1.0)
    towage.lie = wrapped(towage.lie + wrapped(live.body.heading - towage.lie) * interval / (PLACING_TIME * tug.pace))
    goal = midships_at(station)
    if towage.stage == Stage.IN_POSITION.value:  # she may lie at any angle to her work, and it is her bow that counts
        goal = station.bow - cmath.rect(station.reach, towage.lie) * facing(ship).conjugate()
    way = way_to(chart.environment.solids[0], tug, now, goal)
    ship_speed = size(velocity_of(ship, goal) - stream)
    take_stock(tug, towage, number, station, size(way) / tug.length, ship_speed, scratch, interval)

    work = take_the_weight(tug, towage, station, ship, own, live, ship_speed, interval)
    velocity = velocity_of(ship, goal) + closing_velocity(tug, towage, way * facing(ship), work)
    may_touch = towage.pushing and station.has_room and size(way) < STRAYED * tug.length
    velocity = keep_clear(chart, tug, place_of(own, 0j), velocity, may_touch)
    velocity = stream + at_most(velocity - stream, model.hull.service_speed)
    error = velocity - velocity_of(own, 0j)
    hurry = at_most(error * (_WITH_WATER * model.hull.mass / (SPEED_TIME * tug.pace)), tug.drive_pull)
    others = complex(live.loads[WIND, 0] + live.loads[PASSING, 0], live.loads[WIND, 1] + live.loads[PASSING, 1])
    task = task_for(tug, towage, hurry - others * facing(own), work, velocity - stream, ship)
    towage.heading, effort = choose_heading(model, live, tug, task, towage.heading)
    ease(tug, towage, max(effort, abs(live.body.heel) / (SAFE_HEEL * tug.girting_heel)), interval)
    work_drives(model, live, tug, load_for(model, live, tug, task, towage.heading, own), through_water(own, live.water))


@kernel
def take_stock(
    tug: Tug, towage: Towage, number: int, station: Station, off: float, speed: float, scratch: Scratch, interval: float
) -> None:
    """Decide how things stand, and tell the pilot. `off` is in her lengths, and `speed` is the ship's."""
    stage = Stage.SHIFTING
    if towage.stage == Stage.IN_POSITION.value and towage.ease < TOO_LITTLE and speed > 2 * KNOT * tug.pace:
        towage.given_up_at = speed
    if not station.has_room:
        stage = Stage.NO_ROOM
    elif speed > 0.85 * towage.given_up_at > 0 or speed > tug.fastest:
        stage = Stage.TOO_FAST
    elif off < (STRAYED if towage.stage == Stage.IN_POSITION.value else NEAR):
        stage = Stage.IN_POSITION
    if stage.value != towage.stage:
        towage.stage, towage.stage_for, towage.ease = stage.value, 0.0, 1.0
    if stage != Stage.TOO_FAST:
        towage.given_up_at = 0.0
    towage.stage_for += interval
    is_ready = towage.wanted_power > 0 and towage.wait <= 0 and stage != Stage.SHIFTING
    if is_ready and towage.stage_for > SETTLING * tug.pace and towage.reported != towage.stage:
        towage.reported = towage.stage
        emit(scratch, EventKind.TUG_REPORT, number, float(towage.stage))


@kernel
def take_the_weight(
    tug: Tug, towage: Towage, station: Station, ship: Pose, own: Pose, live: Live, speed: float, interval: float
) -> Work:
    """He builds up power only once her line is taut or her bow is on, so as not to snatch or to ram."""
    span = place_of(own, tug.staple_x + 0j) - place_of(ship, tug.lead_x + 0j)
    may_work = towage.stage == Stage.IN_POSITION.value and towage.wanted_power > 0 and (towage.pushing or towage.fast)
    if may_work and not towage.pushing and towage.following:
        towage.following, towage.length = False, size(span)
    elif towage.power == 0 and (towage.pushing or not may_work):
        towage.following = True
    on_line = not towage.following
    is_bearing = towage.tension > 0 if on_line else live.coupling.tug_surge != 0
    wanted = towage.wanted_power if may_work and on_line != towage.pushing else 0.0
    if not is_bearing:
        wanted = min(wanted, 0.04)
    towage.power = approach(towage.power, wanted, interval / (BUILDING_UP * tug.pace))
    force = towage.power * towage.ease * tug.bollard_pull
    if on_line:
        escorting = smooth_step((speed / (KNOT * tug.pace) - 4) / 4) if tug.end < 0 else 0.0
        return Work(unit(span) * (-force * (1 + ESCORT_GAIN * escorting)), unit(span), is_bearing)
    outward = station.outward * facing(ship)
    return Work(outward * force if towage.pushing else 0j, outward, is_bearing and towage.pushing)


@kernel
def closing_velocity(tug: Tug, towage: Towage, way: complex, work: Work) -> complex:
    """Past the ship. Once she is at work, the line or the ship's side holds her distance off."""
    most = SHIFTING_SPEED * tug.pace * clamp(size(way) / (4 * tug.length), 1.0, 2.0)
    velocity = at_most(way * (1 / (PLACING_TIME * tug.pace)), most)
    if towage.power > 0:
        velocity -= work.outward * dot(velocity, work.outward)
        if not work.is_bearing:
            velocity += work.outward * (CLOSING_SPEED * tug.pace * (-1.0 if towage.following else 1.0))
    return velocity


@kernel
def task_for(tug: Tug, towage: Towage, force: complex, work: Work, velocity: complex, ship: Pose) -> Task:
    """At work or at rest she faces the ship, and under way she goes bow first."""
    if towage.stage == Stage.IN_POSITION.value and towage.wanted_power > 0 and towage.wait <= 0:
        if towage.pushing:
            return Task(force, work.force, tug.stem_x, velocity, -work.outward, 0.5, math.cos(math.radians(50)))
        return Task(force, work.force, tug.staple_x, velocity, -work.outward, 0.3, math.cos(math.radians(100)))
    under_way = smooth_step(size(velocity) / (0.8 * tug.pace) - 0.8)
    liked = unit(unit(velocity) * under_way - work.outward * (1 - under_way) + facing(ship) * 0.01)
    return Task(force, work.force, tug.staple_x, velocity, liked, 0.3 + under_way, -1.0)


@kernel
def ease(tug: Tug, towage: Towage, strain: float, interval: float) -> None:
    """He gives as much of the order as her power and her stability allow."""
    change = clamp(1 - strain, -0.5, 0.5) * interval / (EASING_TIME * tug.pace)
    towage.ease = clamp(towage.ease + change, 0.0, 1.0) if towage.power > 0.04 else 1.0


@kernel
def load_for(model: Model, live: Live, tug: Tug, task: Task, heading: float, own: Pose) -> Load:
    """What her drives must give."""
    loads, swing = live.loads, SWING / tug.pace
    force = (task.force - task.work) * facing(own).conjugate() - complex(loads[HULL, 0], loads[HULL, 1])
    error = clamp(wrapped(heading - live.body.heading), -0.9, 0.9)
    yaw = _WITH_WATER * model.hull.yaw_inertia * swing * (swing * error - 2.4 * own.r)
    return Load(force.real, force.imag, yaw - loads[HULL, 2] - loads[TUG, 2] - loads[WIND, 2] - loads[PASSING, 2])
