"""She touches things with her deck edge and with the points of her bottom."""

import numpy as np

from sim.base.kernel import Floats
from sim.ship.hydro.sections import Sections
from sim.ship.model import KeelPoint, Plate

_STEM_WIDTH = 0.09  # of the beam; blunt enough that no wall's springs slip past on either side
_TRANSOM_WIDTH = 0.62
_BILGE = 0.92  # of a box-shaped section's half-breadth that is flat bottom


def deck_outline(length_overall: float, beam: float, block: float) -> Floats:
    """Return a convex deck edge, clockwise from the stem."""
    end = length_overall / 2
    entrance = length_overall * float(np.interp(block, [0.5, 0.85], [0.36, 0.13]))
    run = length_overall * float(np.interp(block, [0.5, 0.85], [0.24, 0.16]))
    fore, aft = np.array([1.0, 0.93, 0.8, 0.6, 0.33, 0.0]), np.array([0.0, 0.4, 0.75, 1.0])
    roundness = float(np.interp(block, [0.5, 0.85], [0.9, 0.55]))
    x = np.concatenate([end - entrance * (1 - fore), -end + run * (1 - aft)])
    bow = _STEM_WIDTH + (1 - _STEM_WIDTH) * (1 - fore**2) ** roundness
    y = beam / 2 * np.concatenate([bow, 1 - (1 - _TRANSOM_WIDTH) * aft**2])
    starboard = np.column_stack([x, y])
    return np.concatenate([starboard, starboard[::-1] * [1, -1]])


def plates(outline: Floats) -> list[Plate]:
    """Return the plates of the stem, the starboard side and the transom."""
    corners = np.concatenate([outline[-1:], outline[: len(outline) // 2 + 1]])
    along = np.diff(corners, axis=0)
    normals = np.column_stack([along[:, 1], -along[:, 0]]) / np.hypot(*along.T)[:, None]
    return [
        Plate(normal_x=normal[0], normal_y=normal[1], offset=normal @ start, aft=end[0], fore=start[0])
        for normal, start, end in zip(normals, corners, corners[1:], strict=False)
    ]


def keel_points(sections: Sections, draught_fore: float, draught_aft: float) -> list[KeelPoint]:
    """Return points along her keel from end to end, and along both edges of her flat bottom."""
    length = sections.spacing * len(sections.x)
    fullness = np.clip(sections.area / (sections.breadth * sections.draught), 0, 1)
    flat = _BILGE * sections.breadth / 2 * np.clip(2 * fullness - 1, 0, 1)
    points = []
    for x in np.linspace(-length / 2, length / 2, 17):
        draught = float(np.interp(x, [-length / 2, length / 2], [draught_aft, draught_fore]))
        half = float(np.interp(x, sections.x, flat, left=0, right=0))
        points += [KeelPoint(x=x, y=y, draught=draught) for y in ((-half, 0.0, half) if half > 0 else (0.0,))]
    return points
