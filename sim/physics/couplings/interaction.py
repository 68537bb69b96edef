"""What passing ships do to each other through the water, and who is near enough to touch."""

import math

from sim.base.kernel import kernel
from sim.physics.couplings.poses import solid_pose
from sim.physics.environment import Whereabouts
from sim.physics.forces.load import Load, Pose, pose_of, through_water
from sim.physics.forces.passing import FARTHEST, passing_load
from sim.physics.plane import facing, load_of, place_of, size
from sim.physics.state import Coupling
from sim.physics.world import World, vessel_count


@kernel
def find_neighbours(world: World, step: float, interval: float) -> None:
    """Flag each vessel that might touch a later one, or the traffic, before the next survey."""
    solids, lives = world.environment.solids, world.lives
    for vessel in range(vessel_count(world)):
        body, is_near = lives.body[vessel], False
        for other in range(vessel + 1, len(solids)):
            theirs = solid_pose(lives.body, world.environment, other, step, 0.0)
            run = 2 * interval * (abs(body.u) + abs(body.v) + abs(theirs.u) + abs(theirs.v))
            gap = size(place_of(theirs, 0j) - complex(body.north, body.east))
            is_near = is_near or gap < 1.05 * (solids[vessel].reach + solids[other].reach) + run
        lives.coupling[vessel].has_neighbour = is_near


@kernel
def felt_by(world: World, vessel: int, pose: Pose, other: int, theirs: Pose) -> Load:
    lives = world.lives
    speed, their_speed = through_water(pose, lives.water[vessel]).u, through_water(theirs, lives.water[other]).u
    at = Whereabouts(theirs.north, theirs.east, lives.body[other].heading, their_speed)
    solids = world.environment.solids
    return passing_load(world.models.hull[vessel], pose, speed, lives.water[vessel].depth, solids[other], at)


@kernel
def add_passing(coupling: Coupling, pose: Pose, force: complex, yaw: float) -> None:
    load = load_of(pose, 0j, force)
    coupling.passing_surge += load.surge
    coupling.passing_sway += load.sway
    coupling.passing_yaw += yaw


@kernel
def interact(world: World) -> None:
    """Each pair shares the mean of the two forces. Each keeps her own moment, since the water takes up the rest."""
    lives, solids, count = world.lives, world.environment.solids, vessel_count(world)
    for coupling in lives.coupling:
        coupling.passing_surge = coupling.passing_sway = coupling.passing_yaw = 0.0
    for vessel in range(count):
        for other in range(vessel + 1, count):
            a, b = lives.body[vessel], lives.body[other]
            if math.hypot(a.north - b.north, a.east - b.east) > FARTHEST * (
                solids[vessel].length + solids[other].length
            ):
                continue
            pose, theirs = pose_of(a), pose_of(b)
            own, back = felt_by(world, vessel, pose, other, theirs), felt_by(world, other, theirs, vessel, pose)
            force = (
                complex(own.surge, own.sway) * facing(pose) - complex(back.surge, back.sway) * facing(theirs)
            ) * 0.5
            add_passing(lives.coupling[vessel], pose, force, own.yaw)
            add_passing(lives.coupling[other], theirs, -force, back.yaw)
