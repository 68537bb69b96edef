"""The water between her side and a solid quay must be squeezed out, and so acts as a cushion.

It is a drag on her speed over the ground, so it can only take energy. Its size is our estimate, chosen to leave a
broadside approach the 0.8 to 0.9 of its energy that designers of berths allow for (as we recall it; unverified).
"""

from sim.base.kernel import clamp, kernel
from sim.physics.forces.load import Load, Pose
from sim.physics.state import Water
from sim.ship.model import HullModel

THICKNESS = 0.5  # of her beam, from the fenders
SLOWING = 0.16  # crossing it divides her speed by e to this power, times the square of draught over depth
_LEVER = 0.25  # of her length: the middle of each half


@kernel
def cushion_at(hull: HullModel, depth: float, gap: float) -> float:
    """Return the share of her speed that she loses in a metre, at this gap between her side and the fenders."""
    thickness = THICKNESS * hull.beam
    within = clamp(1 - gap / thickness, 0.0, 1.0)
    return SLOWING * min(hull.draught / depth, 1.0) ** 2 * 3 * within**2 / thickness


@kernel
def cushion_load(hull: HullModel, sway_mass: float, water: Water, pose: Pose) -> Load:
    half_mass, lever = (hull.mass + sway_mass) / 2, _LEVER * hull.length
    fore_speed, aft_speed = pose.v + pose.r * lever, pose.v - pose.r * lever
    fore = -half_mass * water.cushion_fore * fore_speed * abs(fore_speed)
    aft = -half_mass * water.cushion_aft * aft_speed * abs(aft_speed)
    return Load(0.0, fore + aft, (fore - aft) * lever)
