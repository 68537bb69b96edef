"""Rays cast square from her sides find how near and how steep the banks are.

A ray meets the walls where it crosses their lines, and sounds the bottom at every line of its mesh.
"""

import math
from typing import NamedTuple

from sim.base.kernel import Floats, clamp, kernel, smooth_step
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
