"""One survey of everything around her."""

from sim.base.kernel import kernel
from sim.base.units import TICKS_PER_SECOND
from sim.harbour.model import Waters
from sim.physics.environment import Environment
from sim.physics.forces.load import Pose, pose_of, through_water
from sim.physics.forces.squat import channel_factor, squat
from sim.physics.scratch import EventKind, Scratch, emit
from sim.physics.state import Live, Water
from sim.physics.surroundings.abeam import find_shores
from sim.physics.surroundings.banks import feel_banks, feel_cushion
from sim.physics.surroundings.channel import return_flow_gain
from sim.physics.surroundings.current import feel_current
from sim.physics.surroundings.depth import sound, wave_speed_gain
from sim.physics.surroundings.gusts import blow
from sim.physics.surroundings.section import channel_section
from sim.physics.surroundings.traffic import feel_traffic
from sim.physics.surroundings.walls import gather_springs, set_fenders
from sim.physics.tide import tidal_stream, tide_height
from sim.ship.model import Model

SURVEY_TICKS = 10
AFLOAT_FOR = 5 * TICKS_PER_SECOND  # before she counts as off the ground


@kernel
def survey(
    model: Model, waters: Waters, environment: Environment, live: Live, scratch: Scratch, interval: float
) -> None:
    pose, water = pose_of(live.body), live.water
    time = live.body.tick * interval / SURVEY_TICKS
    water.tide = tide_height(environment.tide, environment.tide_knots, time)
    water.stream = tidal_stream(environment.tide, environment.tide_knots, time)
    feel_current(model, waters.currents, environment.flow, live, pose, time)
    blow(live.air, water)
    motion = through_water(pose, water)
    in_channel = look_abeam(model, waters, water, scratch, pose)
    water.squat_bow, water.squat_stern = squat(model.hull, motion.u, water.depth, in_channel)
    sound(model, waters.bottom, live, pose)
    feel_traffic(model, waters.currents, environment, live, pose, time)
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
def look_abeam(model: Model, waters: Waters, water: Water, scratch: Scratch, pose: Pose) -> float:
    """Feel the banks and the quays. Gives the factor by which they raise her squat."""
    if waters.bottom.depth.size <= 4:  # open water
        return 1.0
    find_shores(model.hull, waters.walls, pose, scratch.shores)
    feel_banks(model.hull, waters.bottom, water, pose, scratch.shores)
    feel_cushion(model.hull, water, scratch.shores)
    blockage, bank_height = channel_section(model.hull, waters.bottom, water, pose, scratch.shores)
    return channel_factor(blockage, bank_height)


@kernel
def watch_ground(water: Water, scratch: Scratch, speed: float) -> None:
    water.clear_ticks = 0 if water.clearance < 0 else min(water.clear_ticks + SURVEY_TICKS, AFLOAT_FOR)
    if water.clearance < 0 and not water.aground:
        water.aground = True
        emit(scratch, EventKind.GROUNDED, 0, speed)
    elif water.aground and water.clear_ticks == AFLOAT_FOR:
        water.aground = False
        emit(scratch, EventKind.AFLOAT, 0, speed)
