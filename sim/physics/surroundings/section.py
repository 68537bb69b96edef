"""The whole section of the channel abreast of her, as the canal or trench that it is most like."""

from sim.base.kernel import Floats, kernel, smooth_step
from sim.harbour.bathymetry.bottom import Bottom
from sim.physics.forces.load import Pose
from sim.physics.state import Water
from sim.physics.surroundings.abeam import SIGHT, Ray, height_at, ray_from
from sim.ship.model import Hull

FULLY_SEEN = 15.0  # beams; in a canal twice as wide, Huuska's factor is 1 at any depth that floats her
_PROBES_TO_THE_BEAM = 8


@kernel
def _seen(hull: Hull, distance: float) -> float:
    return smooth_step((SIGHT - distance / hull.beam) / (SIGHT - FULLY_SEEN))


@kernel
def bank_of(hull: Hull, bottom: Bottom, tide: float, ray: Ray, shores: Floats) -> tuple[float, float]:
    """The height of one side as a share of the depth, and its mean distance."""
    nearness = 0.0
    for each in shores:
        nearness += 1 / each  # so that a gap in a wall counts only for its own length
    shore = len(shores) / nearness
    distance, reached, height, moment = ray.first, 0.0, 0.0, 0.0
    while distance < shore + ray.step and reached < 1:
        here, stride = height_at(bottom, tide, ray, distance)
        rise = here - reached
        if rise > 0:
            place = min(max(distance - ray.step / 2, hull.beam / 2), shore)
            seen = rise * _seen(hull, place)
            reached, height, moment = reached + rise, height + seen, moment + seen * place
        distance += stride
    wall = (1 - reached) * _seen(hull, shore)
    height, moment = height + wall, moment + wall * shore
    return height, moment / height if height > 0 else shore


@kernel
def channel_section(hull: Hull, bottom: Bottom, water: Water, pose: Pose, shores: Floats) -> tuple[float, float]:
    """The share of the section that she fills, and the height of its lower side, over which the water can escape."""
    cells = max(int(hull.beam / _PROBES_TO_THE_BEAM / bottom.finest), 1)
    lower, width = 1.0, 0.0
    for side in range(2):
        ray = ray_from(hull, bottom, water.tide, pose, 0.0, side, cells)
        height, distance = bank_of(hull, bottom, water.tide, ray, shores[side])
        lower, width = min(lower, height), width + distance
    return hull.midship_area / (width * water.depth), lower
