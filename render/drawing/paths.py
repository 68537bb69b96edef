"""These kernels draw smooth, translucent shapes at fractions of a pixel, which pygame's own drawing cannot.

A path is an array of points, broken into pieces by rows of NaN. A fill is antialiased by accumulating signed areas:
each edge notes where the coverage changes along a row, and a running sum gives the coverage.
"""

import math

import numpy as np
from numpy.typing import NDArray

from render.drawing.pixels import Pixels, blend_rgb
from sim.base.kernel import Floats, clamp, compile_kernel, kernel

Clip = tuple[int, int, int, int]  # left, top, right and bottom
Affine = tuple[float, float, float, float, float, float]
"""This maps a path's own two coordinates (p, q) to pixels: x = a p + b q + c, and y = d p + e q + f."""


@kernel
def transform_point(m: Affine, path: Floats, index: int) -> tuple[float, float]:
    p, q = path[index, 0], path[index, 1]
    return m[0] * p + m[1] * q + m[2], m[3] * p + m[4] * q + m[5]


@kernel
def add_edge(areas: NDArray[np.float32], clip: Clip, x0: float, y0: float, x1: float, y1: float) -> None:
    """Note how the coverage changes along each row that an edge crosses."""
    sign = 1.0 if y1 > y0 else -1.0
    if y1 < y0:
        x0, y0, x1, y1 = x1, y1, x0, y0
    slope = (x1 - x0) / (y1 - y0)
    for row in range(int(clamp(y0, clip[1], clip[3])), math.ceil(clamp(y1, clip[1], clip[3]))):
        top, bottom = max(y0, float(row)), min(y1, row + 1.0)
        one = clamp(x0 + slope * (top - y0), clip[0], clip[2])
        other = clamp(x0 + slope * (bottom - y0), clip[0], clip[2])
        left, right = min(one, other), max(one, other) + 1e-6
        for column in range(int(left), int(right) + 1):
            start, end = max(left, float(column)), min(right, column + 1.0)
            height, middle = sign * (bottom - top) * (end - start) / (right - left), (start + end) / 2 - column
            areas[row, column] += height * (1 - middle)
            areas[row, column + 1] += height * middle


@kernel
def fill_path(
    pixels: Pixels, areas: NDArray[np.float32], clip: Clip, path: Floats, m: Affine, colour: int, opacity: float
) -> None:
    """Fill a path. `areas` is working space a little wider than the picture, which comes all zero and is left so."""
    left, top, right, bottom, first = math.inf, math.inf, -math.inf, -math.inf, 0
    for index in range(len(path)):
        if math.isnan(path[index, 0]):
            first = index + 1
            continue
        closing = index + 1 == len(path) or math.isnan(path[index + 1, 0])
        (x0, y0), (x1, y1) = transform_point(m, path, index), transform_point(m, path, first if closing else index + 1)
        left, top, right, bottom = min(left, x0), min(top, y0), max(right, x0), max(bottom, y0)
        if y0 != y1 and max(y0, y1) > clip[1] and min(y0, y1) < clip[3]:
            add_edge(areas, clip, x0, y0, x1, y1)
    start, end = int(clamp(left - 1, clip[0], clip[2])), int(clamp(right + 1, clip[0], clip[2]))
    for row in range(int(clamp(top, clip[1], clip[3])), math.ceil(clamp(bottom, clip[1], clip[3]))):
        changes, colours, total, share = areas[row, start : end + 3], pixels[row, start:end], 0.0, 0
        for step in range(len(colours)):
            if changes[step] != 0:
                total += changes[step]
                share, changes[step] = int(256 * opacity * min(abs(total), 1.0) + 0.5), 0
            if share > 0:
                colours[step] = colour if share == 256 else blend_rgb(colours[step], colour, share)
        for step in range(len(colours), len(changes)):
            changes[step] = 0


@kernel
def stroke_path(
    pixels: Pixels, clip: Clip, path: Floats, m: Affine, width: float, dash: float, colour: int, opacity: float
) -> None:
    reach, travelled = width / 2 + 0.5, 0.0
    for index in range(len(path) - 1):
        if math.isnan(path[index, 0] + path[index + 1, 0]):
            continue
        (x0, y0), (x1, y1) = transform_point(m, path, index), transform_point(m, path, index + 1)
        length = math.sqrt((x1 - x0) ** 2 + (y1 - y0) ** 2) + 1e-9
        travelled += length
        if max(x0, x1) < clip[0] - reach or min(x0, x1) > clip[2] + reach:
            continue
        way_x, way_y = (x1 - x0) / length, (y1 - y0) / length
        for row in range(
            int(clamp(min(y0, y1) - reach, clip[1], clip[3])), math.ceil(clamp(max(y0, y1) + reach, clip[1], clip[3]))
        ):
            y, left, right = row + 0.5 - y0, min(x0, x1) - reach, max(x0, x1) + reach
            if abs(way_y) > 1e-3:
                middle, half = x0 + y * way_x / way_y, reach / abs(way_y)
                left, right = max(left, middle - half), min(right, middle + half)
            for column in range(int(clamp(left, clip[0], clip[2])), math.ceil(clamp(right, clip[0], clip[2]))):
                x = column + 0.5 - x0
                along = clamp(x * way_x + y * way_y, 0.0, length)
                share = min(reach - math.sqrt((x - along * way_x) ** 2 + (y - along * way_y) ** 2), 1.0, width)
                if share > 0 and (dash == 0 or (travelled - length + along) % (1.7 * dash) < dash):
                    pixels[row, column] = blend_rgb(pixels[row, column], colour, int(256 * opacity * share))


fill_path_compiled, stroke_path_compiled = compile_kernel(fill_path), compile_kernel(stroke_path)
