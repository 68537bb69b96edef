"""Rays cast square from her sides find the banks, and the section of the channel between them.

A ray meets the walls where it crosses their lines, and sounds the bottom at every line of its mesh. A confined channel
adds to her squat and resistance, since the water that she displaces must run aft past her. Its section abreast of her
is taken as the canal or trench that it is most like.
"""

import math
from typing import NamedTuple

from sim.base.kernel import Floats, clamp, kernel, smooth_step
from sim.base.units import GRAVITY
from sim.harbour.bathymetry.bottom import Bottom, depth_along, depth_of
from sim.harbour.structures import Walls, fender_stroke, squares_near
from sim.physics.forces.cushion import cushion_at
from sim.physics.forces.load import Pose, aboard, along_earth, along_ship, on_earth
from sim.physics.state import Water
from sim.ship.model import HullModel

SIGHT = 20.0  # beams from her centreline
_TILED_SPACING = 6.0  # metres between probes, at least, among tiles, where each costs more
_OVERLAP = 1e-6  # of the space between rays, so that none slips through the joint of two walls
FULLY_FELT, FARTHEST = 2.5, 5.0  # beams from her centreline; between them a bank fades away
STATIONS = 4  # along her, at which the bottom is probed
MOST_BLOCKAGE = 0.4


class Ray(NamedTuple):
    north: float
    east: float
    to_north: float  # a unit vector
    to_east: float
    first: float  # the distance to the first line of the mesh
    step: float  # and from each to the next
    depth: float  # where it starts


@kernel
def find_shores(hull: HullModel, walls: Walls, pose: Pose, shores: Floats) -> None:
    """Fill in the distance from her centreline to the nearest wall that holds the water, or else the limit of sight."""
    rays, sight = shores.shape[1], SIGHT * hull.beam
    spacing, cosine, sine = hull.length / rays, abs(pose.cosine), abs(pose.sine)
    for ray in range(rays):
        shores[0, ray] = shores[1, ray] = sight
    north_reach, east_reach = hull.length / 2 * cosine + sight * sine, hull.length / 2 * sine + sight * cosine
    south, north, west, east = squares_near(walls, pose.north, pose.east, north_reach, east_reach)
    for row in range(south, north):
        for wall in walls.walls[walls.first[row, west] : walls.first[row, east]]:
            x, y = aboard(pose, wall.north, wall.east)
            run_x, run_y = along_ship(pose, wall.to_north, wall.to_east)
            if not wall.watertight or run_x == 0:
                continue
            start, run = x / spacing + (rays - 1) / 2, run_x / spacing
            first, last = math.ceil(start + min(run, 0.0) - _OVERLAP), math.floor(start + max(run, 0.0) + _OVERLAP)
            for ray in range(max(first, 0), min(last + 1, rays)):
                off = y + run_y * clamp((ray - start) / run, 0.0, 1.0)
                side = 1 if off > 0 else 0
                shores[side, ray] = min(shores[side, ray], max(abs(off), hull.beam / 2))


@kernel
def ray_from(hull: HullModel, bottom: Bottom, tide: float, pose: Pose, x: float, side: int, cells: int) -> Ray:
    """Return a ray, to port for side 0. It stops on every `cells` mesh lines, so its soundings do not move with her."""
    mesh, (north, east) = bottom.mesh, on_earth(pose, x, 0.0)
    to_north, to_east = along_earth(pose, 0.0, 2.0 * side - 1)
    place, way = (north - mesh.north, to_north) if abs(to_north) > abs(to_east) else (east - mesh.east, to_east)
    spacing = cells * bottom.finest
    if len(bottom.tiles) > 0:
        spacing = max(spacing, _TILED_SPACING)
    first = (-place if way > 0 else place) % spacing
    depth = max(depth_of(bottom, north, east) + tide, hull.draught)
    return Ray(north, east, to_north, to_east, first / abs(way), spacing / abs(way), depth)


@kernel
def bank_height_at(bottom: Bottom, tide: float, ray: Ray, distance: float) -> tuple[float, float]:
    """Return the bottom's rise as a share of the depth at the ray's start, and how far on to look next."""
    north, east = ray.north + ray.to_north * distance, ray.east + ray.to_east * distance
    depth, level_for = depth_along(bottom, north, east, ray.to_north, ray.to_east)
    stride = ray.step
    if level_for > ray.step:
        stride *= math.ceil(level_for / ray.step)
    return min(1 - (depth + tide) / ray.depth, 1.0), stride


@kernel
def sheer_bank(hull: HullModel, shores: Floats, distance: float) -> tuple[float, float]:
    """Return the nearness of a sheer bank (her beam over its distance), and the share of FARTHEST that it blocks.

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
def probe_bank(hull: HullModel, bottom: Bottom, tide: float, ray: Ray, shores: Floats) -> tuple[float, float]:
    """Return the nearness and blocked share of a real bank. Each rise is a sheer bank, for its share of the depth."""
    farthest = 0.0
    for shore in shores:
        farthest = max(farthest, min(shore, FARTHEST * hull.beam))
    distance, height, nearness, blocked = ray.first, 0.0, 0.0, 0.0
    while distance < farthest + ray.step and height < 1:
        here, stride = bank_height_at(bottom, tide, ray, distance)
        rise = here - height
        if rise > 0:  # deep water behind a bank is no help
            near, wide = sheer_bank(hull, shores, distance - ray.step / 2)
            height, nearness, blocked = height + rise, nearness + rise * near, blocked + rise * wide
        distance += stride
    near, wide = sheer_bank(hull, shores, farthest)
    return nearness + (1 - height) * near, blocked + (1 - height) * wide


@kernel
def survey_banks(hull: HullModel, bottom: Bottom, water: Water, pose: Pose, shores: Floats) -> None:
    water.bank_fore = water.bank_aft = blocked = 0.0
    rays = shores.shape[1] // STATIONS
    for side in range(2):
        for station in range(STATIONS):
            x = hull.length * ((station + 0.5) / STATIONS - 0.5)
            ray = ray_from(hull, bottom, water.tide, pose, x, side, 1)
            abreast = shores[side, station * rays : (station + 1) * rays]
            nearness, share = probe_bank(hull, bottom, water.tide, ray, abreast)
            blocked += share / (2 * STATIONS)
            if x > 0:
                water.bank_fore += (2 * side - 1) * nearness / (STATIONS / 2)
            else:
                water.bank_aft += (2 * side - 1) * nearness / (STATIONS / 2)
    # What she fills of the channel's section, over and above what she would fill of open water.
    in_the_open = hull.midship_area / (2 * FARTHEST * hull.beam * water.depth)
    water.blockage = min(in_the_open * blocked / (1 - blocked), MOST_BLOCKAGE)


@kernel
def survey_cushion(hull: HullModel, water: Water, shores: Floats) -> None:
    water.cushion_fore = water.cushion_aft = 0.0
    half, touching = shores.shape[1] // 2, hull.beam / 2 + fender_stroke(hull.length)
    for side in range(2):
        for ray in range(half):
            water.cushion_aft += cushion_at(hull, water.depth, shores[side, ray] - touching) / half
            water.cushion_fore += cushion_at(hull, water.depth, shores[side, half + ray] - touching) / half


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
