"""The lee that a hull gives from the waves."""

import math
from collections.abc import Sequence

from sim.base.kernel import Floats, clamp, kernel, kernel_apart, look_up, wrapped
from sim.physics.environment import Solid
from sim.physics.forces.load import Pose, on_earth
from sim.physics.sea.sea_state import Wave
from sim.physics.sea.seaway import REFLECTION_STEP

_SAMPLED = 6  # one wave in so many


@kernel_apart
def share_stopped(solid: Solid, waves: Sequence[Wave], reflection: Floats) -> float:
    """Of the energy that comes at her side. A long swell passes under her, and round her ends."""
    draught, stopped = solid.midship_area / solid.beam, 0.0
    for index in range(_SAMPLED // 2, len(waves), _SAMPLED):
        number = math.hypot(waves[index].north, waves[index].east)
        long_enough = number * solid.length / (number * solid.length + math.pi)
        stopped += look_up(reflection, number * draught / REFLECTION_STEP) * long_enough
    return stopped * _SAMPLED / len(waves)


@kernel_apart
def share_hidden(solid: Solid, pose: Pose, north: float, east: float, whence: float) -> float:
    """Of the directions that the sea comes from, those in which she lies as seen from a place."""
    bow_north, bow_east = on_earth(pose, solid.length / 2, 0.0)
    stern_north, stern_east = on_earth(pose, -solid.length / 2, 0.0)
    bow = math.atan2(bow_east - east, bow_north - north) - whence
    span = wrapped(math.atan2(stern_east - east, stern_north - north) - whence - bow)
    middle = wrapped(bow + span / 2)
    return abs(_share_within(middle + span / 2) - _share_within(middle - span / 2))


@kernel
def _share_within(offset: float) -> float:
    """Between the mean direction and an offset from it, if the energy goes as the cosine squared."""
    angle = clamp(offset, -math.pi / 2, math.pi / 2)
    return (angle + math.sin(angle) * math.cos(angle)) / math.pi
