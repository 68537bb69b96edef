"""Land, sheds and ships give her a lee from the wind, which is found at stations along her length.

From each station three rays look to windward. What they meet slows the wind up to its own height, and less with
distance. The curve is ours, drawn through Perera's (1981) measurements behind solid fences.
"""

import math
from collections.abc import Sequence

from sim.base.kernel import Floats, kernel, kernel_noinline
from sim.harbour.shelter import Skyline, height_at
from sim.physics.environment import Environment, Solid, solid_pose
from sim.physics.forces.load import Pose, aboard, along_ship, on_earth, pose_of
from sim.physics.state import LEE_STATIONS, Air, Body, VesselState
from sim.physics.surroundings.gusts import wind_direction
from sim.physics.surroundings.survey import SURVEY_TICKS
from sim.ship.model import WindageModel

DEEPEST_LULL = 0.85  # the share of the wind's speed that is lost close behind a wall
HALF_GONE = 10.0  # of its heights, at which half of that is made good
REACH = 40.0  # of its heights
PROFILE = 1.25  # the wind's push on her side up to a height goes as that height to this power
FAN = math.radians(8)  # between the rays, about as fast as a wake widens
_FIRST_LOOK, _LOOK_GROWTH, _LOOKS = 4.0, 1.06, 56  # metres between looks, and their growth, out to 1,700 m


@kernel_noinline
def survey_shelter(
    environment: Environment,
    bodies: Sequence[Body],
    vessel: int,
    windage: WindageModel,
    live: VesselState,
    step: float,
    is_afresh: bool,
) -> None:
    """Find the lee at one station in its turn, or at all of them if she has just been put here."""
    pose, whence, turn = pose_of(live.body), wind_direction(live.air), live.body.tick // SURVEY_TICKS % LEE_STATIONS
    tall, ebbed = environment.solids[vessel].height, environment.tide.highest - live.water.tide
    for station in range(0 if is_afresh else turn, LEE_STATIONS if is_afresh else turn + 1):
        north, east = on_earth(pose, station_x(windage, station), 0.0)
        kept = 0.0
        for ray in (whence - FAN, whence, whence + FAN):
            look = Pose(north, east, math.cos(ray), math.sin(ray), 0.0, 0.0, 0.0)
            lost = lost_to_land(environment.skyline, look, ebbed, tall)
            kept += 1 - max(lost, lost_to_ships(environment, bodies, vessel, look, step))
        live.lees[station] = kept / 3
    weigh_stations(windage, live.lees, live.air)


@kernel
def station_x(windage: WindageModel, station: int) -> float:
    return ((station + 0.5) / LEE_STATIONS - 0.5) * windage.length


@kernel
def push_lost(height: float, distance: float, tall: float) -> float:
    """Return the share of the wind's push that a side so `tall` loses, at a distance behind something of a height."""
    if distance >= REACH * height:
        return 0.0
    lull = DEEPEST_LULL / (1 + (distance / (HALF_GONE * height)) ** 2) * (1 - (distance / (REACH * height)) ** 4)
    return (1 - (1 - lull) ** 2) * min(height / tall, 1.0) ** PROFILE


@kernel
def lost_to_land(skyline: Skyline, look: Pose, ebbed: float, tall: float) -> float:
    """Return the share lost to the land. Only what stands higher than all that is nearer can give a better lee."""
    lost = highest = distance = 0.0
    stride = _FIRST_LOOK
    for _ in range(_LOOKS if len(skyline.heights) > 0 else 0):
        distance += stride
        stride *= _LOOK_GROWTH
        height = height_at(skyline, look.north + distance * look.cosine, look.east + distance * look.sine)
        if height > highest:
            highest, lost = height, max(lost, push_lost(height + ebbed, distance, tall))
    return lost


@kernel
def lost_to_ships(environment: Environment, bodies: Sequence[Body], vessel: int, look: Pose, step: float) -> float:
    lost, own = 0.0, environment.solids[vessel]
    for index in range(len(environment.solids)):
        solid = environment.solids[index]
        if index < len(bodies):
            off_north, off_east = bodies[index].north - look.north, bodies[index].east - look.east
            ahead, abeam = along_ship(look, off_north, off_east)
            is_to_windward = -solid.reach < ahead < solid.reach + REACH * solid.height
            if index == vessel or abs(abeam) > solid.reach or not is_to_windward:
                continue
        distance = distance_to(solid, solid_pose(bodies, environment, index, step, 0.0), look)
        lost = max(lost, push_lost(solid.height, distance, own.height))
    return lost


@kernel
def distance_to(solid: Solid, pose: Pose, look: Pose) -> float:
    """Return the distance along a ray to the rectangle of her length and beam, or infinity if it misses."""
    x, y = aboard(pose, look.north, look.east)
    along, across = along_ship(pose, look.cosine, look.sine)
    enters, leaves = 0.0, math.inf
    for start, heading, half in ((x, along, solid.length / 2), (y, across, solid.beam / 2)):
        way = math.copysign(max(abs(heading), 1e-9), heading)
        first, second = (-half - start) / way, (half - start) / way
        enters, leaves = max(enters, min(first, second)), min(leaves, max(first, second))
    return enters if enters <= leaves else math.inf


@kernel
def weigh_stations(windage: WindageModel, lees: Floats, air: Air) -> None:
    """Sum the stations' lees. Her side is taken to rise evenly toward the end that its centre is nearer."""
    area = moment = push = push_moment = 0.0
    for station in range(LEE_STATIONS):
        x = station_x(windage, station)
        share = max(1 + 12 * windage.centre_x * x / windage.length**2, 0.0)
        area, moment = area + share, moment + share * x
        push, push_moment = push + share * lees[station], push_moment + share * lees[station] * x
    air.felt, air.lee_lever = math.sqrt(push / area), push_moment / push - moment / area
