"""Where any solid is: a vessel, or one of the traffic."""

import math
from collections.abc import Sequence

from sim.base.kernel import kernel_apart
from sim.physics.environment import Environment, whereabouts
from sim.physics.forces.load import Pose, along_earth, pose_of
from sim.physics.state import Body


@kernel_apart
def pose_ahead(body: Body, time: float) -> Pose:
    """If she holds her motion for a moment."""
    north, east = along_earth(pose_of(body), body.u, body.v)
    heading = body.heading + body.r * time
    return Pose(
        body.north + north * time, body.east + east * time, math.cos(heading), math.sin(heading), body.u, body.v, body.r
    )


@kernel_apart
def solid_pose(bodies: Sequence[Body], environment: Environment, solid: int, step: float, ahead: float) -> Pose:
    """`ahead` is in seconds from now."""
    if solid < len(bodies):
        return pose_ahead(bodies[solid], ahead)
    at = whereabouts(environment.traffic[solid - len(bodies)], environment.routes, bodies[0].tick * step + ahead)
    return Pose(at.north, at.east, math.cos(at.heading), math.sin(at.heading), at.speed, 0.0, 0.0)
