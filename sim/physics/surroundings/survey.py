"""A survey finds the tide, current, wind, banks, depth, traffic and walls around one vessel."""

import math

from sim.base.kernel import kernel
from sim.base.units import TICKS_PER_SECOND
from sim.harbour.model import HarbourCurrents, HarbourWaters
from sim.physics.environment import Environment, Whereabouts, whereabouts
from sim.physics.forces.load import NO_LOAD, Pose, add, pose_of, through_water
from sim.physics.forces.passing import passing_load
from sim.physics.forces.squat import channel_factor, squat
from sim.physics.scratch import EventKind, Scratch, emit
from sim.physics.state import VesselState, Water
from sim.physics.surroundings.banks import channel_section, find_shores, return_flow_gain, survey_banks, survey_cushion
from sim.physics.surroundings.current import FlowModel, current_at, has_flow, survey_current
from sim.physics.surroundings.depth import sound, wave_speed_gain
from sim.physics.surroundings.gusts import update_wind
from sim.physics.surroundings.walls import gather_springs, set_fenders
from sim.physics.tide import tidal_stream, tide_height
from sim.ship.model import Model

SURVEY_TICKS = 10
AFLOAT_FOR = 5 * TICKS_PER_SECOND  # before she counts as off the ground


@kernel
def survey(
    model: Model, waters: HarbourWaters, environment: Environment, live: VesselState, scratch: Scratch, interval: float
) -> None:
    pose, water = pose_of(live.body), live.water
    time = live.body.tick * interval / SURVEY_TICKS
    water.tide = tide_height(environment.tide, environment.tide_knots, time)
    water.stream = tidal_stream(environment.tide, environment.tide_knots, time)
    survey_current(model, waters.currents, environment.flow, live, pose, time)
    update_wind(live.air, water)
    motion = through_water(pose, water)
    in_channel = survey_abeam(model, waters, water, scratch, pose)
    water.squat_bow, water.squat_stern = squat(model.hull, motion.u, water.depth, in_channel)
    sound(model, waters.bottom, live, pose)
    survey_traffic(model, waters.currents, environment, live, pose, time)
    past = return_flow_gain(motion.u, water.depth, water.blockage)
    water.wave_speed_gain = past * wave_speed_gain(past * motion.u, water.depth)
    live.coefficients.viscous_gain *= past**2  # sound() has just looked it up afresh
    watch_ground(water, scratch, (pose.u**2 + pose.v**2) ** 0.5)
    mark = gather_springs(model, waters.walls, pose, water.tide, interval, scratch)
    set_fenders(model, live, scratch, pose)
    if mark >= 0 and mark != water.mark_hit:
        emit(scratch, EventKind.MARK_HIT, mark, 0.0)
    water.mark_hit = mark


@kernel
def survey_abeam(model: Model, waters: HarbourWaters, water: Water, scratch: Scratch, pose: Pose) -> float:
    """Survey the banks and the quays. Return the factor by which they raise her squat."""
    if waters.bottom.depth.size <= 4:  # open water
        return 1.0
    find_shores(model.hull, waters.walls, pose, scratch.shores)
    survey_banks(model.hull, waters.bottom, water, pose, scratch.shores)
    survey_cushion(model.hull, water, scratch.shores)
    blockage, bank_height = channel_section(model.hull, waters.bottom, water, pose, scratch.shores)
    return channel_factor(blockage, bank_height)


@kernel
def survey_traffic(
    model: Model, currents: HarbourCurrents, environment: Environment, live: VesselState, pose: Pose, time: float
) -> None:
    """Find the passing load of the scripted traffic on her."""
    water, load, first = live.water, NO_LOAD, len(environment.solids) - len(environment.traffic)
    headway = through_water(pose, water).u
    for index in range(len(environment.traffic)):
        at = whereabouts(environment.traffic[index], environment.routes, time)
        at = with_speed_through_water(currents, environment.flow, water, at, time)
        load = add(load, passing_load(model.hull, pose, headway, water.depth, environment.solids[first + index], at))
    water.passing_surge, water.passing_sway, water.passing_yaw = load


@kernel
def with_speed_through_water(
    currents: HarbourCurrents, flow: FlowModel, water: Water, at: Whereabouts, time: float
) -> Whereabouts:
    """Return the whereabouts with her headway through the water in place of her speed over the ground."""
    north = east = 0.0
    if currents.present or has_flow(flow):
        north, east = current_at(currents, flow, water.stream, time, at.north, at.east)
    fair = (north + water.uniform_north) * math.cos(at.heading) + (east + water.uniform_east) * math.sin(at.heading)
    return Whereabouts(at.north, at.east, at.heading, at.speed - fair)


@kernel
def watch_ground(water: Water, scratch: Scratch, speed: float) -> None:
    water.clear_ticks = 0 if water.clearance < 0 else min(water.clear_ticks + SURVEY_TICKS, AFLOAT_FOR)
    if water.clearance < 0 and not water.aground:
        water.aground = True
        emit(scratch, EventKind.GROUNDED, 0, speed)
    elif water.aground and water.clear_ticks == AFLOAT_FOR:
        water.aground = False
        emit(scratch, EventKind.AFLOAT, 0, speed)
