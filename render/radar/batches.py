"""Fixed faces gathered by the square that they stand in, so that a sweep passes over a whole town at a glance."""

import math
from typing import NamedTuple

import numpy as np

from render.radar.echoes import PER_BEAM, Sector, Sweep, margin_of, plot_faces
from sim.base.kernel import Floats, compiled, kernel

_SQUARE = 150.0  # metres


class Batches(NamedTuple):
    faces: Floats
    circles: Floats  # round each batch: north, east and radius; then its first face, and that after its last


def batches_of(faces: Floats) -> Batches:
    middles = (faces[:, :2] + faces[:, 2:4]) / 2
    squares, square, counts = np.unique((middles // _SQUARE) @ (1, 1j), return_inverse=True, return_counts=True)
    centres = (np.column_stack([squares.real, squares.imag]) + 0.5) * _SQUARE
    radii = np.zeros(len(squares))
    for ends in (faces[:, :2], faces[:, 2:4]):
        np.maximum.at(radii, square, np.hypot(*(ends - centres[square]).T))
    circles = np.column_stack([centres, radii, counts.cumsum() - counts, counts.cumsum()])
    return Batches(faces[np.argsort(square, kind="stable")], circles)


@kernel
def plot_batches(strengths: Sweep, losses: Sweep, batches: Batches, sector: Sector) -> None:
    start, end = sector.first * PER_BEAM, (sector.first + sector.beams) * PER_BEAM
    cos0, sin0, cos1, sin1 = math.cos(start), math.sin(start), math.cos(end), math.sin(end)
    circles, margin, reach = batches.circles, margin_of(sector), sector.cells * sector.step
    for index in range(len(circles)):
        north, east, room = (
            circles[index, 0] - sector.north,
            circles[index, 1] - sector.east,
            circles[index, 2] + margin,
        )
        if cos0 * east - sin0 * north < -room or sin1 * north - cos1 * east < -room:
            continue
        if cos0 * north + sin0 * east > -room - margin and north * north + east * east < (reach + room) ** 2:
            plot_faces(strengths, losses, batches.faces[int(circles[index, 3]) : int(circles[index, 4])], sector)


plot_batches_compiled = compiled(plot_batches)
