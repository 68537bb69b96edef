"""A confined channel adds to her squat and resistance, since the water that she displaces must run aft past her.

Its section abreast of her is taken as the canal or trench that it is most like.
"""

import math

from sim.base.kernel import Floats, kernel, smooth_step
from sim.base.units import GRAVITY
from sim.harbour.bathymetry.bottom import Bottom
from sim.physics.forces.load import Pose
from sim.physics.state import Water
from sim.physics.surroundings.banks import SIGHT, Ray, bank_height_at, ray_from
from sim.ship.model import HullModel

FULLY_SEEN = 15.0  # beams; in a canal twice as wide, Huuska's factor is 1 at any depth that floats her
_PROBES_TO_THE_BEAM = 8
MOST_RETURN_FLOW = 1.5  # our bound: a real channel is neither endless nor evenly filled by the flow
_LEAST_FROUDE = 1e-3  # depth Froude number; keeps 0/0 away from a ship at rest


@kernel
def _share_seen(hull: HullModel, distance: float) -> float:
    return smooth_step((SIGHT - distance / hull.beam) / (SIGHT - FULLY_SEEN))


@kernel
def channel_side(hull: HullModel, bottom: Bottom, tide: float, ray: Ray, shores: Floats) -> tuple[float, float]:
    """Return the height of one side of the channel as a share of the depth, and its mean distance."""
    nearness = 0.0
    for each in shores:
        nearness += 1 / each  # so that a gap in a wall counts only for its own length
    shore = len(shores) / nearness
    distance, reached, height, moment = ray.first, 0.0, 0.0, 0.0
    while distance < shore + ray.step and reached < 1:
        here, stride = bank_height_at(bottom, tide, ray, distance)
        rise = here - reached
        if rise > 0:
            place = min(max(distance - ray.step / 2, hull.beam / 2), shore)
            seen = rise * _share_seen(hull, place)
            reached, height, moment = reached + rise, height + seen, moment + seen * place
        distance += stride
    wall = (1 - reached) * _share_seen(hull, shore)
    height, moment = height + wall, moment + wall * shore
    return height, moment / height if height > 0 else shore


@kernel
def channel_section(hull: HullModel, bottom: Bottom, water: Water, pose: Pose, shores: Floats) -> tuple[float, float]:
    """Return the share of the section that she fills, and the height of its lower side, over which water escapes."""
    cells = max(int(hull.beam / _PROBES_TO_THE_BEAM / bottom.finest), 1)
    lower, width = 1.0, 0.0
    for side in range(2):
        ray = ray_from(hull, bottom, water.tide, pose, 0.0, side, cells)
        height, distance = channel_side(hull, bottom, water.tide, ray, shores[side])
        lower, width = min(lower, height), width + distance
    return hull.midship_area / (width * water.depth), lower


@kernel
def critical_froude(blockage: float) -> float:
    """Return the depth Froude number beyond which the water cannot get past her in a steady flow (Schijf 1949)."""
    return math.pow(2 * math.sin(math.asin(1 - blockage) / 3), 1.5)


@kernel
def return_flow_gain(speed: float, depth: float, blockage: float) -> float:
    """Return the water's speed past her over her own, by continuity and Bernoulli. It is held beyond critical speed."""
    if blockage <= 0:
        return 1.0
    froude = min(max(abs(speed) / math.sqrt(GRAVITY * depth), _LEAST_FROUDE), critical_froude(blockage))
    # The slow root of F² w³ - (2 - 2 blockage + F²) w + 2 = 0.
    size = math.sqrt((2 * (1 - blockage) / froude**2 + 1) / 3)
    return min(2 * size * math.sin(math.asin(min(1 / (froude**2 * size**3), 1.0)) / 3), MOST_RETURN_FLOW)
