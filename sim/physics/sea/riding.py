"""Each survey finds the sea where a vessel lies, what each of its waves does to her, her roll, and the lee of hulls.

Each vessel carries the waves' phases along with her, so the sea can shorten over a shoal without a jump. Those near own
ship are drawn to her phases, and so ride the sea that is seen from her bridge.
"""

import math
from collections.abc import Sequence

from sim.base.kernel import Floats, clamp, kernel, kernel_noinline, look_up, mix, wrap_angle
from sim.base.units import GRAVITY
from sim.physics.environment import Environment, Solid, solid_pose
from sim.physics.forces.load import Motion, Pose, along_earth, along_ship, on_earth, pose_of, through_water
from sim.physics.forces.waves import mean_wave_load
from sim.physics.sea.sea_state import SeaState, Wave
from sim.physics.sea.seaway import LEAST_DEPTH, REFLECTION_STEP, Seaway, sea_at
from sim.physics.sea.spectrum import AMPLITUDE, WAVES, wavenumber
from sim.physics.sea.strip_theory import Encounter, response_to
from sim.physics.state import Body, VesselState
from sim.physics.surroundings.survey import SURVEY_TICKS
from sim.ship.model import HullModel

SETTLING = 10.0  # seconds in which the sea that she feels follows a change
REFRESH_SURVEYS, TURNING_REFRESH_SURVEYS = 24, 8  # surveys in which each wave is worked out again once
FAST_TURN = math.radians(1.5)  # a second; when she turns faster, the shorter of those two is used
LEE_SURVEYS = 4
SHARED_WITHIN, ALIGNING_TIME = 1500.0, 3.0  # metres from own ship, and the seconds in which another takes up her phases
LEE_REACH, LEE_LENGTH_RATIO = (
    3.0,
    1.5,
)  # a lee reaches so many of its hull's lengths, for a vessel so many times shorter
LADDER_OFF = 3.0  # metres from her side
BOW = 0.45  # of her length, ahead of midships
# Shares of critical damping in roll: our estimates, for a hull with bilge keels.
DAMPING_AT_REST = 0.04
DAMPING_BY_SPEED = 0.2  # for each unit of Froude number
DAMPING_BY_AMPLITUDE = 0.35  # for each radian
GREATEST_ROLL = math.radians(35)
_STEPS_A_PERIOD = 60
_SAMPLING_STEP = 6  # `share_stopped` samples one wave in so many


@kernel_noinline
def survey_sea(
    environment: Environment,
    bodies: Sequence[Body],
    vessel: int,
    hull: HullModel,
    live: VesselState,
    step: float,
    is_afresh: bool,
) -> None:
    """Bring her sea up to date. `is_afresh` means that no time has passed, and that she may have been moved."""
    seaway, sea, waves, tick = environment.seaway, live.sea, live.waves, live.body.tick
    pose, interval = pose_of(live.body), 0.0 if is_afresh else SURVEY_TICKS * step
    motion, is_new = through_water(pose, live.water), is_afresh or not sea.is_up
    north, east = along_earth(pose, motion.u, motion.v)
    update_sea(seaway, live, pose, 1.0 if is_afresh else min(interval / SETTLING, 1.0))
    count = tick // SURVEY_TICKS
    turns = TURNING_REFRESH_SURVEYS if abs(pose.r) > FAST_TURN else REFRESH_SURVEYS
    if is_new:
        turns = 1
    for index in range(count % turns, WAVES, turns):
        update_wave(seaway, vessel, index, hull, sea, waves[index], pose, motion)
    for index in range(WAVES):
        wave = waves[index]
        if not sea.is_up:
            wave.phase = seaway.components[index].phase
        wave.encounter = wave.frequency - wave.north * north - wave.east * east
        wave.phase += wave.encounter * interval
    if is_new or count % LEE_SURVEYS == 0:
        find_lees(environment, bodies, vessel, sea, waves, pose, step)
    sea.is_up, sea.since, sea.until = True, tick, tick - tick % SURVEY_TICKS + SURVEY_TICKS
    sum_waves(hull, sea, waves, motion.u, interval)


@kernel
def update_sea(seaway: Seaway, live: VesselState, pose: Pose, share: float) -> None:
    sea, water, offing, wind = live.sea, live.water, seaway.offing, live.air.mean_speed
    height, period = sea_at(offing, seaway.exposure, pose.north, pose.east, water.depth, water.tide, wind)
    sea.height = mix(sea.height, height, share)
    share = share if sea.is_up else 1.0  # a new sea grows, but has its own length and direction from the first
    sea.period, sea.depth = mix(sea.period, period, share), mix(sea.depth, max(water.depth, LEAST_DEPTH), share)
    sea.direction = wrap_angle(sea.direction + share * wrap_angle(offing.direction - sea.direction))


@kernel
def update_wave(
    seaway: Seaway, vessel: int, index: int, hull: HullModel, sea: SeaState, wave: Wave, pose: Pose, motion: Motion
) -> None:
    component, shape = seaway.components[index], seaway.hulls[vessel]
    wave.frequency = component.frequency * math.tau / sea.period
    number, whence = wavenumber(wave.frequency, sea.depth), sea.direction + component.offset
    wave.north, wave.east = -number * math.cos(whence), -number * math.sin(whence)
    ahead, across = along_ship(pose, wave.north, wave.east)
    encountered = wave.frequency - ahead * motion.u - across * motion.v
    encounter = Encounter(wave.frequency, number, ahead, across, encountered, motion.u, sea.depth)
    heave, pitch, slope = response_to(hull, seaway.sections[vessel], seaway.radiation[vessel], encounter)
    wave.heave, wave.heave_early = heave.real, heave.imag
    wave.pitch, wave.pitch_early = pitch.real, pitch.imag
    wave.slope, wave.slope_early = slope.real, slope.imag
    wave.surge, wave.sway, wave.yaw = mean_wave_load(hull, shape, seaway.reflection, encounter)


@kernel
def sum_waves(hull: HullModel, sea: SeaState, waves: Sequence[Wave], speed: float, interval: float) -> None:
    heave = pitch = slope = surge = sway = yaw = bow = 0.0
    for wave in waves:
        cosine, sine = math.cos(wave.phase), math.sin(wave.phase)
        heave += wave.heave * cosine - wave.heave_early * sine
        pitch += wave.pitch * cosine - wave.pitch_early * sine
        slope += wave.slope * cosine - wave.slope_early * sine
        surge, sway, yaw = surge + wave.surge, sway + wave.sway, yaw + wave.yaw
        lift = wave.heave + BOW * hull.length * wave.pitch
        early = wave.heave_early + BOW * hull.length * wave.pitch_early
        bow += wave.encounter**2 * (lift * lift + early * early) / 2
    amplitude = AMPLITUDE * sea.height * sea.lee
    sea.surge, sea.sway, sea.yaw = amplitude**2 * surge, amplitude**2 * sway, amplitude**2 * yaw
    sea.bow_speed = amplitude * math.sqrt(bow)
    sea.last_heave, sea.last_pitch, sea.last_roll = sea.heave, sea.pitch, sea.roll
    sea.heave, sea.pitch = amplitude * heave, amplitude * pitch
    if interval > 0:
        advance_roll(hull, sea, amplitude * slope, speed, interval)
    else:
        sea.last_heave, sea.last_pitch = sea.heave, sea.pitch


@kernel
def natural_frequency(hull: HullModel) -> float:
    """Return her natural frequency in roll."""
    return math.sqrt(hull.mass * GRAVITY * hull.gm / hull.roll_inertia)


@kernel
def advance_roll(hull: HullModel, sea: SeaState, slope: float, speed: float, interval: float) -> None:
    """Advance her roll from the last survey's wave slope to this one. It adds to the heel of wind and helm."""
    natural = natural_frequency(hull)
    linear = 2 * natural * (DAMPING_AT_REST + DAMPING_BY_SPEED * abs(speed) / math.sqrt(GRAVITY * hull.length))
    quadratic = 3 * math.pi / 4 * DAMPING_BY_AMPLITUDE
    parts = int(_STEPS_A_PERIOD * interval * natural / math.tau) + 1
    step = interval / parts
    for part in range(parts):
        pull = natural * natural * (mix(sea.slope, slope, part / parts) - sea.roll)
        sea.roll_rate = (sea.roll_rate + pull * step) / (1 + (linear + quadratic * abs(sea.roll_rate)) * step)
        sea.roll = clamp(sea.roll + sea.roll_rate * step, -GREATEST_ROLL, GREATEST_ROLL)
    sea.slope = slope


@kernel
def find_lees(
    environment: Environment,
    bodies: Sequence[Body],
    vessel: int,
    sea: SeaState,
    waves: Sequence[Wave],
    pose: Pose,
    step: float,
) -> None:
    """Find the lee that larger ships give her, and the lee that she gives a boat at either side."""
    own, reflection, energy = environment.solids[vessel], environment.seaway.reflection, 1.0
    for index in range(len(environment.solids)):
        solid = environment.solids[index]
        if solid.length > LEE_LENGTH_RATIO * own.length:
            at = solid_pose(bodies, environment, index, step, 0.0)
            if math.hypot(at.north - pose.north, at.east - pose.east) < LEE_REACH * solid.length:
                hidden = share_hidden(solid, at, pose.north, pose.east, sea.direction)
                energy *= 1 - hidden * share_stopped(solid, waves, reflection)
    sea.lee, stopped = math.sqrt(energy), share_stopped(own, waves, reflection)
    north, east = on_earth(pose, 0.0, own.beam / 2 + LADDER_OFF)
    from_port = stopped * share_hidden(own, pose, north, east, sea.direction)
    north, east = on_earth(pose, 0.0, -own.beam / 2 - LADDER_OFF)
    from_starboard = stopped * share_hidden(own, pose, north, east, sea.direction)
    # What she keeps from one side, she throws back on the other.
    sea.to_port, sea.to_starboard = math.sqrt(1 + from_port - from_starboard), math.sqrt(1 - from_port + from_starboard)


@kernel_noinline
def share_stopped(solid: Solid, waves: Sequence[Wave], reflection: Floats) -> float:
    """Return the share of the waves' energy that her side stops. A long swell passes under her and round her ends."""
    draught, stopped = solid.midship_area / solid.beam, 0.0
    for index in range(_SAMPLING_STEP // 2, len(waves), _SAMPLING_STEP):
        number = math.hypot(waves[index].north, waves[index].east)
        long_enough = number * solid.length / (number * solid.length + math.pi)
        stopped += look_up(reflection, number * draught / REFLECTION_STEP) * long_enough
    return stopped * _SAMPLING_STEP / len(waves)


@kernel_noinline
def share_hidden(solid: Solid, pose: Pose, north: float, east: float, whence: float) -> float:
    """Return the share of the sea's directions that her hull hides, as seen from a place."""
    bow_north, bow_east = on_earth(pose, solid.length / 2, 0.0)
    stern_north, stern_east = on_earth(pose, -solid.length / 2, 0.0)
    bow = math.atan2(bow_east - east, bow_north - north) - whence
    span = wrap_angle(math.atan2(stern_east - east, stern_north - north) - whence - bow)
    middle = wrap_angle(bow + span / 2)
    return abs(_share_within(middle + span / 2) - _share_within(middle - span / 2))


@kernel
def _share_within(offset: float) -> float:
    """Return the share of energy between the mean direction and an offset, if it goes as the cosine squared."""
    angle = clamp(offset, -math.pi / 2, math.pi / 2)
    return (angle + math.sin(angle) * math.cos(angle)) / math.pi


@kernel_noinline
def align_phases(own: Body, own_waves: Sequence[Wave], body: Body, waves: Sequence[Wave], interval: float) -> None:
    """Draw another vessel's phases to own ship's. With no interval they are made equal, however far off she is."""
    north, east = body.north - own.north, body.east - own.east
    if interval > 0 and math.hypot(north, east) > SHARED_WITHIN:
        return
    share = min(interval / ALIGNING_TIME, 1.0) if interval > 0 else 1.0
    for index in range(WAVES):
        lead, wave = own_waves[index], waves[index]
        there = lead.phase - lead.north * north - lead.east * east + (wave.encounter - lead.encounter) * interval
        wave.phase += share * wrap_angle(there - wave.phase)
