"""What passing ships do to each other through the water, and who is near enough to touch."""

import math
from collections.abc import Sequence
from typing import Any

from sim.base.kernel import kernel, kernel_apart
from sim.physics.couplings.poses import solid_pose
from sim.physics.environment import Environment, Solid, Whereabouts
from sim.physics.forces.load import Load, Pose, pose_of, through_water
from sim.physics.forces.passing import FARTHEST, passing_load
from sim.physics.plane import facing, load_of, place_of, size
from sim.physics.state import Body, Coupling, Water
from sim.ship.model import Hull


@kernel
def find_neighbours(
    environment: Environment, bodies: Sequence[Body], couplings: Sequence[Coupling], step: float, interval: float
) -> None:
    """Flag each vessel that might touch a later one, or the traffic, before the next survey."""
    solids = environment.solids
    for vessel in range(len(bodies)):
        body, is_near = bodies[vessel], False
        for other in range(vessel + 1, len(solids)):
            theirs = solid_pose(bodies, environment, other, step, 0.0)
            run = 2 * interval * (abs(body.u) + abs(body.v) + abs(theirs.u) + abs(theirs.v))
            gap = size(place_of(theirs, 0j) - complex(body.north, body.east))
            is_near = is_near or gap < 1.05 * (solids[vessel].reach + solids[other].reach) + run
        couplings[vessel].has_neighbour = is_near


@kernel_apart
def felt_by(hull: Hull, body: Body, water: Water, other: Solid, theirs: Body, their_water: Water) -> Load:
    pose = pose_of(body)
    at = Whereabouts(theirs.north, theirs.east, theirs.heading, through_water(pose_of(theirs), their_water).u)
    return passing_load(hull, pose, through_water(pose, water).u, water.depth, other, at)


@kernel
def add_passing(coupling: Coupling, pose: Pose, force: complex, yaw: float) -> None:
    load = load_of(pose, 0j, force)
    coupling.passing_surge += load.surge
    coupling.passing_sway += load.sway
    coupling.passing_yaw += yaw


@kernel
def interact(hulls: Sequence[Hull], lives: Any, solids: Sequence[Solid]) -> None:
    """Each pair shares the mean of the two forces. Each keeps her own moment, since the water takes up the rest."""
    count = len(lives.body)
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
            own = felt_by(hulls[vessel], a, lives.water[vessel], solids[other], b, lives.water[other])
            back = felt_by(hulls[other], b, lives.water[other], solids[vessel], a, lives.water[vessel])
            force = (
                complex(own.surge, own.sway) * facing(pose) - complex(back.surge, back.sway) * facing(theirs)
            ) * 0.5
            add_passing(lives.coupling[vessel], pose, force, own.yaw)
            add_passing(lives.coupling[other], theirs, -force, back.yaw)
