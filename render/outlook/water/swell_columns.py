"""The heaving sea as the eye sees it, worked out on every row of a few columns of the picture.

The water at one depth in the picture lies on a straight line. Such lines are taken from the nearest to the horizon,
and each shows only where it stands above all before it: so a crest hides what is behind. Each pixel takes the mean of
all that shows in it, which keeps far water from shimmering.
"""

import math
from typing import NamedTuple

import numpy as np

from render.outlook.camera import Camera, pixel_ray
from render.outlook.daylight import Lighting
from render.outlook.raster.mesh import Floats32
from render.outlook.raster.simd import (
    LANES,
    Vec8,
    clip,
    cosine,
    count_from,
    gather,
    load,
    maximum,
    minimum,
    sqrt,
    store,
    to_float,
)
from render.outlook.water.sea import SeaSurface
from render.outlook.water.swell import Swell
from render.outlook.water.swell_shading import WaterSample, clearness, sample_map, significant_height, tints_of, wake_at
from sim.base.kernel import Floats, clamp, kernel, kernel_noinline, smooth_step
from sim.physics.sea.spectrum import AMPLITUDE, WAVES

# JOINED The sum of the regular waves at evenly spaced places on a straight line.
# JOINED Along it each wave follows from its last two values by one product and one difference, so it needs no more cosines.

TERM_COLUMNS = 3  # of a wave on the line: its weight, its phase at the start, and its step, both in turns
_TOGETHER = 4  # waves, so that the processor need not wait for one's last value
_CLEAR, _LOST = 1.1, 2.3  # radians from one place to the next, between which a wave fades out; it would shimmer


@kernel
def choose_terms(
    terms: Floats32, waves: Floats, start: tuple[float, float], step: tuple[float, float], gap: tuple[float, float],
    fanning: float,
) -> tuple[int, float]:  # fmt: skip
    """Those that the places are close enough to show. Gives their number, and their share of the sea's variance.

    `gap` is the way to the next line, and `fanning` how many steps its ends lie aside of that.
    """
    count, variance = 0, 0.0
    for index in range(len(waves)):
        north, east = waves[index, 0], waves[index, 1]
        along, onward = north * step[0] + east * step[1], north * gap[0] + east * gap[1]
        squared = along * along * (1 + fanning * fanning) + onward * onward
        if squared < _LOST * _LOST:
            weight = smooth_step((_LOST * _LOST - squared) * (1 / (_LOST * _LOST - _CLEAR * _CLEAR)))
            turns = (waves[index, 2] - north * start[0] - east * start[1]) * (1 / math.tau)
            terms[count, 0], terms[count, 1], terms[count, 2] = weight, turns - int(turns), along * (-1 / math.tau)
            count, variance = count + 1, variance + weight * weight
    while count % _TOGETHER:
        terms[count, 0] = 0.0
        count += 1
    return count, variance / len(waves)


@kernel
def first_values(terms: Floats32, term: int) -> tuple[Vec8, Vec8, Vec8]:
    """At the first eight places, at the eight before, and the factor that leads from one eight to the next."""
    weight, step = terms[term, 0], terms[term, 2]
    turns, stride = to_float(count_from(0)) * step + terms[term, 1], to_float(count_from(0) * 0 + LANES) * step
    return cosine(turns) * weight, cosine(turns - stride) * weight, cosine(stride) * 2.0


@kernel_noinline
def sum_terms(sums: Floats32, row: int, terms: Floats32, count: int) -> None:
    for column in range(0, sums.shape[1], LANES):
        store(sums, row, column, to_float(count_from(0) * 0))
    for term in range(0, count, _TOGETHER):
        a, last_a, by_a = first_values(terms, term)
        b, last_b, by_b = first_values(terms, term + 1)
        c, last_c, by_c = first_values(terms, term + 2)
        d, last_d, by_d = first_values(terms, term + 3)
        for column in range(0, sums.shape[1], LANES):
            store(sums, row, column, load(sums, row, column) + ((a + b) + (c + d)))
            a, last_a, b, last_b = a * by_a - last_a, a, b * by_b - last_b, b
            c, last_c, d, last_d = c * by_c - last_c, c, d * by_d - last_d, d


SPACING = 16  # pixels between the columns
OCTAVES, FINEST_RIPPLE = 18, 0.06  # scales of ripple, and the metres to a texel of the first
NEARNESS, OCTAVE, RED, GREEN, BLUE, GLINT, FOAM, CAPS = range(LANES)  # what is known of each place
HORIZON = 1e5  # metres
_SCREEN_ROW = LANES  # a further row of `Relief.line`
_NEAREST, _FINEST = 1.0, 0.4  # metres: to the first line, and between two
_MOST_ROWS, _FEWEST_ROWS, _USUAL_GAP = 6.0, 0.8, 0.014  # between two lines; the last is a share of their distance
_HIGHEST_CREST = 1.1  # of the significant height
_EYE_CLEARS, _CLEARED_SLOPE = 0.5, 0.2  # metres, and the rise from there: no wave is drawn over the eye
_RIPPLE_PIXELS = 0.24
_LEAST_UPRIGHT = 0.1
_PLAIN_HEIGHT = 1.0  # metres; a lower sea does not show its crests by their height
_OVERRUN = 12  # rows above the skyline, for the sake of the columns on either side
_CREST_SHARE = 0.85  # how much the waves, and not the ripples, say where a whitecap is
_FADING, _SHELTERED_GLINT = 0.02, 0.45  # of the ripples: by the square of their octave, and in full shelter
_SOFT_CAPS = 0.45  # standard deviations; they begin faintly, and so sooner than on flat water
_SHELTERED_CAPS = 1.5  # standard deviations by which they are rarer in full shelter


class SwellBuffers(NamedTuple):
    """Room to work in, and the outcome."""

    samples: Floats32  # [row, column × LANES]: NEARNESS and the rest
    skyline: Floats32  # [0, column]: the row at which the water ends
    water: Floats32  # [0, pixel]: its nearness along the row that is being painted
    octaves: Floats32  # where each scale of ripple lies in the picture
    terms: Floats32
    sums: Floats32  # of the waves on this line and the last, with a column to spare at each end
    line: Floats32  # [NEARNESS and the rest, column]
    last: Floats32  # [0, column × LANES]: the same of the line before, and [1]: the sum so far of a pixel half done
    last_rows: Floats32


def swell_buffers_for(height: int, width: int) -> SwellBuffers:
    columns = LANES * math.ceil((math.ceil(width / SPACING) + 1) / LANES)
    shapes = (
        (height, columns * LANES), (1, columns), (1, width + SPACING), (OCTAVES, 8), (WAVES, TERM_COLUMNS),
        (2, columns + LANES), (LANES + 1, columns), (2, columns * LANES), (1, columns),
    )  # fmt: skip
    return SwellBuffers(*(np.zeros(shape, np.float32) for shape in shapes))


class SightLines(NamedTuple):
    """Level water at a depth in the picture and in a column lies at origin + depth × (ahead + column × aside)."""

    origin: tuple[float, float]  # from her place
    ahead: tuple[float, float]
    aside: tuple[float, float]
    upright: float  # how much of the picture's upward is truly so
    lean: tuple[float, float]  # how far north and east that runs in rising a metre


@kernel
def sight_lines_of(camera: Camera, swell: Swell) -> SightLines:
    axes, upright = camera.axes, max(camera.axes[1, 2], _LEAST_UPRIGHT)
    north, east, left = axes[1, 0] / upright, axes[1, 1] / upright, pixel_ray(camera, 0.0, camera.centre_y)
    step = SPACING / camera.focal_px
    return SightLines(
        (camera.eye[0] - swell.north - camera.eye[2] * north, camera.eye[1] - swell.east - camera.eye[2] * east),
        (left[0] - left[2] * north, left[1] - left[2] * east),
        (step * (axes[0, 0] - axes[0, 2] * north), step * (axes[0, 1] - axes[0, 2] * east)),
        upright,
        (north, east),
    )


@kernel_noinline
def shade_line(
    relief: SwellBuffers, now: int, depth: float, gap: float, shown: float, fan: SightLines, camera: Camera, swell: Swell, sea: SeaSurface,
    light: Lighting,
) -> None:  # fmt: skip
    """From the sums in row `now`, which hold a share `shown` of the sea's variance."""
    sums, line, eye, axes = relief.sums, relief.line, swell.eye_height, camera.axes
    footprint = _RIPPLE_PIXELS * (depth + eye) * math.sqrt(1 + depth / eye) / camera.focal_px
    octave = clamp(math.log2(footprint / FINEST_RIPPLE + 1), 0.0, OCTAVES - 2.0)
    spacing = math.sqrt(fan.aside[0] ** 2 + fan.aside[1] ** 2)
    right_north, right_east = fan.aside[0] / spacing, fan.aside[1] / spacing
    forward = fan.ahead[0] * right_east - fan.ahead[1] * right_north
    sun_right = light.to_sun[0] * right_north + light.to_sun[1] * right_east
    sun_forward = light.to_sun[0] * right_east - light.to_sun[1] * right_north
    lean_right = fan.lean[0] * right_north + fan.lean[1] * right_east
    lean_forward = fan.lean[0] * right_east - fan.lean[1] * right_north
    fading, breaking = 1 / (1 + _FADING * octave * octave), sea.whitecaps / 256 - _SOFT_CAPS
    by_ripples = 1 / math.sqrt(1 - _CREST_SHARE**2 * shown)
    highest, left = swell.scale * swell.sea_map.highest, pixel_ray(camera, 0.0, camera.centre_y)[2]
    for column in range(0, line.shape[1], LANES):
        columns = to_float(count_from(column))
        way_north, way_east = columns * fan.aside[0] + fan.ahead[0], columns * fan.aside[1] + fan.ahead[1]
        north, east = way_north * depth + fan.origin[0], way_east * depth + fan.origin[1]
        heights, rise = significant_height(swell, north, east), load(sums, now, column + 1)
        amplitude, slant = heights * AMPLITUDE, sqrt(way_north * way_north + way_east * way_east)
        onward = (rise - load(sums, 1 - now, column + 1)) * amplitude * (1 / gap)
        across = (load(sums, now, column + 2) - load(sums, now, column)) * amplitude * (0.5 / (spacing * depth))
        ahead = (onward - across * (way_north * right_north + way_east * right_east)) * (1 / forward)
        # A place is raised along the picture's upward, so that it keeps its column, and there the water is higher.
        level = rise * amplitude / clip(1.0 - ahead * lean_forward - across * lean_right, 0.6, 1.6)
        level = minimum(level, camera.eye[2] - _EYE_CLEARS + _CLEARED_SLOPE * depth)
        distance = slant * (depth * fan.upright)
        grazing = eye / sqrt(distance * distance + eye * eye)
        patch = WaterSample(
            level / (heights + _PLAIN_HEIGHT) * 2.0,
            onward / slant,
            0.0 - across * sun_right - ahead * sun_forward,
            grazing,
        )
        clear = clearness(distance, light)
        red, green, blue = tints_of(patch, clear, swell.contrast, sea, light)

        crest = rise * (4 * AMPLITUDE)  # in standard deviations
        surf = sample_map(swell.sea_map.surf, swell, north, east) * clip(crest * 0.75 + 0.4, 0.12, 1.4)
        shelter = maximum(1.0 - heights * (1 / highest), 0.0)
        edge_on = clip(patch.facing / grazing + 1.0, 0.35, 1.0) * (1.0 - grazing * 0.5)  # there ripples would shimmer
        tilt = columns * (axes[0, 2] * SPACING / camera.focal_px) + left
        above = ((level - camera.eye[2]) * (1 / depth) - tilt) * (camera.focal_px / fan.upright)
        store(line, NEARNESS, column, columns * 0.0 + 1 / depth)
        store(line, OCTAVE, column, columns * 0.0 + octave)
        store(line, RED, column, red)
        store(line, GREEN, column, green)
        store(line, BLUE, column, blue)
        store(line, GLINT, column, clear * fading * edge_on * (1.0 - shelter * _SHELTERED_GLINT))
        store(line, FOAM, column, maximum(wake_at(sea, swell, north, east), surf))
        store(line, CAPS, column, (shelter * _SHELTERED_CAPS + breaking - crest * _CREST_SHARE) * by_ripples)
        store(line, _SCREEN_ROW, column, camera.centre_y - above)


@kernel_noinline
def fill_columns(relief: SwellBuffers, is_first: bool) -> None:
    """With the water between the last line and this one, wherever it stands above the skyline so far."""
    line, last, seen, skyline = relief.line, relief.last, relief.samples, relief.skyline
    parts = count_from(0) * line.shape[1]
    for column in range(line.shape[1]):
        at, end, low = column * LANES, line[_SCREEN_ROW, column], skyline[0, column]
        here, start = gather(line, parts + column), relief.last_rows[0, column]
        if is_first:
            start = np.float32(len(seen))
            store(last, 0, at, here)
        if end < low and low > 0:
            before, total, top = load(last, 0, at), load(last, 1, at), end if end > 0 else np.float32(0)
            change, row = (here - before) * (np.float32(1) / (start - end)), int(np.ceil(low)) - 1
            while row >= top:
                share = low - np.float32(row)
                store(seen, row, at, total + (before + change * (start - low + np.float32(0.5) * share)) * share)
                total, low, row = to_float(parts * 0), np.float32(row), row - 1
            share = low - top
            store(last, 1, at, total + (before + change * (start - low + np.float32(0.5) * share)) * share)
            skyline[0, column] = top
        store(last, 0, at, here)
        relief.last_rows[0, column] = end


@kernel
def finish_columns(relief: SwellBuffers) -> None:
    """The pixel in which each column's water ends, and a few above it, are like the last whole one below."""
    seen = relief.samples
    for column in range(relief.skyline.shape[1]):
        first, at = int(np.ceil(relief.skyline[0, column])), column * LANES
        like = load(seen, first, at) if first < len(seen) else load(relief.last, 0, at)
        for row in range(max(first - _OVERRUN, 0), first):
            store(seen, row, at, like)


@kernel_noinline
def trace_swell(relief: SwellBuffers, camera: Camera, swell: Swell, sea: SeaSurface, light: Lighting) -> None:
    fan, height, highest = sight_lines_of(camera, swell), len(relief.samples), swell.scale * swell.sea_map.highest
    for column in range(relief.skyline.shape[1]):
        relief.skyline[0, column] = height
        store(relief.last, 1, column * LANES, to_float(count_from(0) * 0))
    steepest = -min(pixel_ray(camera, 0.0, height)[2], pixel_ray(camera, 2 * camera.centre_x, height)[2])
    depth = clamp((camera.eye[2] - _HIGHEST_CREST * highest) / max(steepest, 1e-3), _NEAREST, HORIZON / 4)
    half = camera.centre_x / SPACING
    middle = fan.ahead[0] + half * fan.aside[0], fan.ahead[1] + half * fan.aside[1]
    number, last_gap = 0, 1.0
    while True:
        row = depth * depth * fan.upright / camera.focal_px  # the gap that makes one, for an eye a metre up
        gap = min(_MOST_ROWS * row / swell.eye_height, _USUAL_GAP * depth)
        gap = max(gap, _FEWEST_ROWS * row / (swell.eye_height + 4 * highest), _FINEST * fan.upright)
        if depth > 2 * light.visibility:
            gap = max(gap, depth)
        step = depth * fan.aside[0], depth * fan.aside[1]
        start = fan.origin[0] + depth * fan.ahead[0] - step[0], fan.origin[1] + depth * fan.ahead[1] - step[1]
        onward = gap * middle[0], gap * middle[1]
        count, shown = choose_terms(relief.terms, swell.waves, start, step, onward, 0.6 * half * gap / depth)
        sum_terms(relief.sums, number % 2, relief.terms, count)
        if number > 0:  # the first line serves only for the slope of the second
            shade_line(relief, number % 2, depth, last_gap, shown, fan, camera, swell, sea, light)
            fill_columns(relief, number == 1)
        if not depth < HORIZON:
            break
        number, last_gap, depth = number + 1, gap, min(depth + gap, HORIZON)
    finish_columns(relief)
