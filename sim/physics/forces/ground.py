"""The seabed drags on whatever part of her bottom rests on it."""

import math
from collections.abc import Sequence

from sim.base.kernel import Floats, kernel
from sim.base.units import GRAVITY, WATER_DENSITY
from sim.physics.forces.load import NO_LOAD, Load, Pose, acting_at, add, velocity_at
from sim.ship.model import HullModel, KeelPoint

SLIDING = 0.2  # friction as she backs out of her own furrow; our estimate for firm mud
PLOUGHING = 0.8  # as she drives on
POINT_SHARE = 1 / 20  # of her waterplane's buoyancy that one point of the bottom feels as it is lifted


@kernel
def grip(hull: HullModel, lifted: float, ploughing: bool) -> float:
    """Return the friction at a point of her bottom, which carries the buoyancy that she loses as it is lifted."""
    weight = POINT_SHARE * WATER_DENSITY * GRAVITY * hull.waterplane_area * min(lifted, hull.draught / 2)
    return weight * (PLOUGHING if ploughing else SLIDING)


@kernel
def ground_load(keel: Sequence[KeelPoint], grips: Floats, pose: Pose, creep: float) -> Load:
    load = NO_LOAD
    for index in range(len(keel)):
        if grips[index] > 0:
            point = keel[index]
            u, v = velocity_at(pose, point.x, point.y)
            drag = grips[index] / max(math.sqrt(u * u + v * v), creep)
            load = add(load, acting_at(point.x, point.y, -drag * u, -drag * v))
    return load
