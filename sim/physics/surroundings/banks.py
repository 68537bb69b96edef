"""How near and how steep the banks are on either side, from the walls and the real depths."""

from sim.base.kernel import Floats, kernel, smooth_step
from sim.harbour.bathymetry.bottom import Bottom
from sim.harbour.fenders import fender_stroke
from sim.physics.forces.cushion import cushion_at
from sim.physics.forces.load import Pose
from sim.physics.state import Water
from sim.physics.surroundings.abeam import Ray, height_at, ray_from
from sim.ship.model import Hull

FULLY_FELT, FARTHEST = 2.5, 5.0  # beams from her centreline; between them a bank fades away
STATIONS = 4  # along her, at which the bottom is probed
MOST_BLOCKAGE = 0.4


@kernel
def sheer_bank(hull: Hull, shores: Floats, distance: float) -> tuple[float, float]:
    """The nearness of a sheer bank, which is her beam over its distance, and the share of FARTHEST that it blocks.

    Where a wall is nearer than the bank, the wall counts.
    """
    nearness = blocked = 0.0
    for shore in shores:
        beams = max(min(shore, distance) / hull.beam, 0.5)
        if beams < FARTHEST:
            nearness += smooth_step((FARTHEST - beams) / (FARTHEST - FULLY_FELT)) / beams
            blocked += 1 - beams / FARTHEST
    return nearness / len(shores), blocked / len(shores)


@kernel
def probe(hull: Hull, bottom: Bottom, tide: float, ray: Ray, shores: Floats) -> tuple[float, float]:
    """The same of the real bank. Each rise of the bottom is a sheer bank, for the share of the depth that it takes."""
    farthest = 0.0
    for shore in shores:
        farthest = max(farthest, min(shore, FARTHEST * hull.beam))
    distance, height, nearness, blocked = ray.first, 0.0, 0.0, 0.0
    while distance < farthest + ray.step and height < 1:
        here, stride = height_at(bottom, tide, ray, distance)
        rise = here - height
        if rise > 0:  # deep water behind a bank is no help
            near, wide = sheer_bank(hull, shores, distance - ray.step / 2)
            height, nearness, blocked = height + rise, nearness + rise * near, blocked + rise * wide
        distance += stride
    near, wide = sheer_bank(hull, shores, farthest)
    return nearness + (1 - height) * near, blocked + (1 - height) * wide


@kernel
def feel_banks(hull: Hull, bottom: Bottom, water: Water, pose: Pose, shores: Floats) -> None:
    water.bank_fore = water.bank_aft = blocked = 0.0
    rays = shores.shape[1] // STATIONS
    for side in range(2):
        for station in range(STATIONS):
            x = hull.length * ((station + 0.5) / STATIONS - 0.5)
            ray = ray_from(hull, bottom, water.tide, pose, x, side, 1)
            nearness, share = probe(hull, bottom, water.tide, ray, shores[side, station * rays : (station + 1) * rays])
            blocked += share / (2 * STATIONS)
            if x > 0:
                water.bank_fore += (2 * side - 1) * nearness / (STATIONS / 2)
            else:
                water.bank_aft += (2 * side - 1) * nearness / (STATIONS / 2)
    # What she fills of the channel's section, over and above what she would fill of open water.
    in_the_open = hull.midship_area / (2 * FARTHEST * hull.beam * water.depth)
    water.blockage = min(in_the_open * blocked / (1 - blocked), MOST_BLOCKAGE)


@kernel
def feel_cushion(hull: Hull, water: Water, shores: Floats) -> None:
    water.cushion_fore = water.cushion_aft = 0.0
    half, touching = shores.shape[1] // 2, hull.beam / 2 + fender_stroke(hull.length)
    for side in range(2):
        for ray in range(half):
            water.cushion_aft += cushion_at(hull, water.depth, shores[side, ray] - touching) / half
            water.cushion_fore += cushion_at(hull, water.depth, shores[side, half + ray] - touching) / half
