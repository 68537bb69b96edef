"""This module finds the walls and marks that she may touch before the next survey."""

import math

from sim.base.kernel import kernel, kernel_noinline
from sim.harbour.structures import Wall, Walls, fender_stroke, squares_near
from sim.physics.forces.fender import depth_inside
from sim.physics.forces.load import Pose, aboard, along_ship
from sim.physics.scratch import Scratch
from sim.physics.state import VesselState
from sim.ship.model import Model

SPRINGS_TO_THE_BEAM = 24


@kernel
def within_band(start: float, run: float, half: float, first: float, last: float) -> tuple[float, float]:
    """Narrow the part of a wall from `first` to `last` to where start + t run lies within ±half."""
    if abs(run) < 1e-12:
        return (first, last) if abs(start) <= half else (1.0, 0.0)
    one, other = (-half - start) / run, (half - start) / run
    return max(first, min(one, other)), min(last, max(one, other))


@kernel
def gather_wall(model: Model, wall: Wall, number: int, pose: Pose, margin: float, scratch: Scratch) -> bool:
    """Add a solid wall's nearby springs. For a buoy's wall, only return whether she is on it."""
    x, y = aboard(pose, wall.north, wall.east)
    run_x, run_y = along_ship(pose, wall.to_north, wall.to_east)
    first, last = within_band(y, run_y, model.hull.beam / 2 + margin, 0.0, 1.0)
    first, last = within_band(x, run_x, model.hull.reach + margin, first, last)
    if first > last:
        return False
    length = math.sqrt(wall.to_north**2 + wall.to_east**2)  # not from run_x, whose last bit depends on her heading
    count = math.ceil(length * SPRINGS_TO_THE_BEAM / model.hull.beam)
    for index in range(math.ceil(first * count), int(last * count) + 1):
        share = index / count
        depth, plate = depth_inside(model.plates, x + run_x * share, y + run_y * share)
        if not wall.solid and depth > 0:
            return True
        if wall.solid and depth > -margin and scratch.counts.springs < len(scratch.springs):
            spring = scratch.springs[scratch.counts.springs]
            spring.north, spring.east = wall.north + wall.to_north * share, wall.east + wall.to_east * share
            spring.width = length / count * (0.5 if index == 0 or index == count else 1.0)
            spring.wall, spring.plate, spring.corner = number, plate, wall.corner and index == 0
            scratch.counts.springs += 1
    return False


@kernel_noinline
def gather_springs(model: Model, walls: Walls, pose: Pose, tide: float, interval: float, scratch: Scratch) -> int:
    """Refill the springs. Return the feature number of a buoy that she is hitting, or -1."""
    hull, mark = model.hull, -1
    margin = 2 * interval * (math.hypot(pose.u, pose.v) + abs(pose.r) * hull.reach) + 0.01 * hull.beam
    margin += fender_stroke(hull.length)
    south, north, west, east = squares_near(walls, pose.north, pose.east, hull.reach + margin, hull.reach + margin)
    scratch.counts.springs = 0
    for row in range(south, north):
        for number in range(walls.first[row, west], walls.first[row, east]):
            wall = walls.walls[number]
            if wall.headroom < hull.air_draught + tide and gather_wall(model, wall, number, pose, margin, scratch):
                mark = wall.feature
    return mark


@kernel
def set_fenders(model: Model, live: VesselState, scratch: Scratch, pose: Pose) -> None:
    """Set how far the fenders stand out, so that a ship put down within their reach is not shot off.

    They then begin at her side, and stand out fully once she has left them.
    """
    stroke = gap = fender_stroke(model.hull.length)
    if live.water.standoff == stroke and live.body.tick > 0:
        return
    for spring in scratch.springs[: scratch.counts.springs]:
        x, y = aboard(pose, spring.north, spring.east)
        gap = min(gap, -depth_inside(model.plates, x, y)[0])
    if gap == stroke or live.body.tick == 0:
        live.water.standoff = max(gap, 0.0)
