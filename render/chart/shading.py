"""This module shades the depths and draws their contours, from the same grid that she sails over."""

import numpy as np
from numpy.typing import NDArray

from render.drawing.paths import Affine, Clip
from render.drawing.pixels import Pixels, blend_rgb
from sim.base.kernel import compile_kernel, kernel
from sim.harbour.bathymetry.bottom import Bottom, depth_of

_ContourDepths = tuple[float, float, float, float]
SAFETY = 2  # which of the levels is the safety contour
_BLOCK = 6  # pixels; a block whose corners all lie in one shade is filled without looking inside


@kernel
def depth_at_pixel(bottom: Bottom, to_earth: Affine, column: float, row: float) -> float:
    north = to_earth[0] * column + to_earth[1] * row + to_earth[2]
    east = to_earth[3] * column + to_earth[4] * row + to_earth[5]
    return depth_of(bottom, north, east)


@kernel
def band_of(levels: _ContourDepths, depth: float) -> int:
    return int(depth >= levels[0]) + int(depth >= levels[1]) + int(depth >= levels[2]) + int(depth >= levels[3])


@kernel
def shade_depths(
    pixels: Pixels,
    clip: Clip,
    bottom: Bottom,
    to_earth: Affine,
    levels: _ContourDepths,
    shades: NDArray[np.int64],
    ink: int,
) -> None:
    """Shade every pixel within `clip`. `to_earth` transforms pixels to north and east."""
    for top in range(clip[1], clip[3], _BLOCK):
        upper = depth_at_pixel(bottom, to_earth, clip[0], top - 1)
        lower = depth_at_pixel(bottom, to_earth, clip[0], top + _BLOCK + 1)
        bands = (band_of(levels, upper), band_of(levels, lower))
        for left in range(clip[0], clip[2], _BLOCK):
            upper = depth_at_pixel(bottom, to_earth, left + _BLOCK, top - 1)
            lower = depth_at_pixel(bottom, to_earth, left + _BLOCK, top + _BLOCK + 1)
            before, bands = bands, (band_of(levels, upper), band_of(levels, lower))
            even = before[0] == before[1] == bands[0] == bands[1]
            for row in range(top, min(top + _BLOCK, clip[3])):
                colours = pixels[row, left : min(left + _BLOCK, clip[2])]
                for step in range(len(colours)):
                    if even:
                        colours[step] = shades[bands[0]]
                    else:
                        colours[step] = pixel_shade(bottom, to_earth, left + step, row, levels, shades, ink)


@kernel
def pixel_shade(
    bottom: Bottom, to_earth: Affine, column: int, row: int, levels: _ContourDepths, shades: NDArray[np.int64], ink: int
) -> int:
    depth = depth_at_pixel(bottom, to_earth, column + 0.5, row + 0.5)
    across = depth_at_pixel(bottom, to_earth, column + 1.5, row + 0.5) - depth
    down = depth_at_pixel(bottom, to_earth, column + 0.5, row + 1.5) - depth
    colour, slope = shades[band_of(levels, depth)], (across * across + down * down) ** 0.5 + 1e-9
    for index in range(len(levels)):
        line = (1.4 if index == SAFETY else 1.0) - abs(depth - levels[index]) / slope
        if line > 0:
            colour = blend_rgb(colour, ink, int(min(line, 1.0) * (256 if index == SAFETY else 110)))
    return colour


shade_depths_compiled = compile_kernel(shade_depths)
