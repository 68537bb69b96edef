"""What the radar sees: each beam is followed outward, and loses power to everything that it meets."""

import math

import numpy as np
from numpy.typing import NDArray

from render.drawing.pixels import Pixels, cover
from sim.base.kernel import Floats, clamp, compiled, kernel
from sim.harbour.bottom import Bottom, land_of

BEAMS, CELLS = 720, 200
LAND_REACH = 140.0  # metres inland over which the ground's echo fades by e
Sweep = NDArray[np.float32]


@kernel
def plot_targets(solidity: Sweep, path: Floats, north: float, east: float, reach: float, blocks: float) -> None:
    """Mark the outlines of a path in the sweep, each as stopping a share of the beam."""
    for index in range(len(path) - 1):
        n0, e0, n1, e1 = (
            path[index, 0] - north,
            path[index, 1] - east,
            path[index + 1, 0] - north,
            path[index + 1, 1] - east,
        )
        if not (
            min(n0, n1) < reach and max(n0, n1) > -reach and min(e0, e1) < reach and max(e0, e1) > -reach
        ) or math.isnan(n0 + n1):
            continue
        first, cross = math.atan2(e0, n0), n0 * e1 - e0 * n1
        turn, per_beam = math.atan2(cross, n0 * n1 + e0 * e1), 2 * math.pi / BEAMS
        ends = (math.hypot(n0, e0), math.hypot(n1, e1))
        for beam in range(
            math.floor(min(first, first + turn) / per_beam), math.ceil(max(first, first + turn) / per_beam) + 1
        ):
            slant = math.cos(beam * per_beam) * (e1 - e0) - math.sin(beam * per_beam) * (n1 - n0)
            distance = clamp(cross / (slant + 1e-12), min(ends) - math.hypot(n1 - n0, e1 - e0) / 2, max(ends))
            cell = int(distance / reach * CELLS)
            if 0 <= cell < CELLS:
                solidity[beam % BEAMS, cell] = max(solidity[beam % BEAMS, cell], blocks)


@kernel
def is_ground(bottom: Bottom, row: float, column: float) -> bool:
    """Rows and columns are of the finest cells. Beyond the chart there is no echo."""
    mesh, (rows, columns) = bottom.mesh, bottom.land.shape
    to_the_cell = mesh.cell / bottom.finest
    if not (0 <= row < rows * to_the_cell and 0 <= column < columns * to_the_cell):
        return False
    if mesh.cell == bottom.finest:
        return bottom.land[int(row), int(column)] > 0
    return land_of(bottom, mesh.north + int(row) * bottom.finest, mesh.east + int(column) * bottom.finest) > 0.5


@kernel
def sweep(solidity: Sweep, echoes: Sweep, bottom: Bottom, north: float, east: float, reach: float) -> None:
    """Turn what stands in each beam's way into echoes, and leave `solidity` empty again."""
    mesh, step = bottom.mesh, reach / CELLS
    fade = math.exp(-step / LAND_REACH)
    for beam in range(BEAMS):
        row, column = (north - mesh.north) / bottom.finest + 0.5, (east - mesh.east) / bottom.finest + 0.5
        way = 2 * math.pi * beam / BEAMS
        row_step, column_step = math.cos(way) * step / bottom.finest, math.sin(way) * step / bottom.finest
        power, pulse = 1.0, 0.0
        for cell in range(CELLS):
            row, column, pulse = row + row_step, column + column_step, 0.55 * pulse
            if solidity[beam, cell] > 0:
                pulse, power = max(pulse, min(2.5 * power, 1.4)), power * (1 - solidity[beam, cell])
                solidity[beam, cell] = 0
            elif power > 0.03 and is_ground(bottom, row, column):
                speckle = (int(row) * 7919 ^ int(column) * 104729) * 2654435761 >> 13 & 255
                pulse, power = max(pulse, power * (0.35 + speckle / 300)), power * fade
            echoes[beam, cell] = min(pulse, 1.0)


@kernel
def paint_sweep(
    pixels: Pixels, places: NDArray[np.int32], echoes: Sweep, up: int, scanner: int, ground: int, echo: int
) -> None:
    """`places` gives each pixel's beam and cell. Echoes are brightest just behind the `scanner`."""
    for row in range(len(pixels)):
        for column in range(pixels.shape[1]):
            cell = places[row, column, 1]
            if cell < CELLS:
                beam = (places[row, column, 0] + up) % BEAMS
                strength = echoes[beam, cell]
                glow = 256 - (scanner - beam + BEAMS) % BEAMS // 10
                pixels[row, column] = cover(ground, echo, int(glow * strength)) if strength > 0.04 else ground


plot_targets_compiled, sweep_compiled, paint_sweep_compiled = (
    compiled(plot_targets),
    compiled(sweep),
    compiled(paint_sweep),
)
