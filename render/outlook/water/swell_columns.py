"""The swell is traced as a height field, on every row of a few columns of the picture (the floating horizon method).

The water at one depth in the picture lies on a straight line. Such lines are taken from the nearest to the horizon, and
each shows only where it stands above all before it: so a crest hides what is behind. Each pixel takes the mean of all
that shows in it, which keeps far water from shimmering.

The regular waves are summed at evenly spaced places on each line. There each wave follows from its last two values by
one product and one difference (the Chebyshev recurrence), so it needs no more cosines.

Each row is then painted from the traced columns, with ripples, whitecaps and foam laid over it.
"""

import math
from typing import NamedTuple

import numpy as np

from render.drawing.pixels import Pixels
from render.outlook.camera import Camera, pixel_ray
from render.outlook.daylight import SLANT_RANGE, Lighting
from render.outlook.raster import simd
from render.outlook.raster.mesh import Floats32, name_columns
from render.outlook.raster.simd import (
    LANES,
    Vec8,
    clip,
    count_from,
    first_true,
    load,
    sqrt,
    store,
    to_float,
    to_int,
    vmax,
    vmin,
    where,
)
from render.outlook.raster.textures import TILE, blend_bytes, sample_tile
from render.outlook.water.sea import SeaTexture, ripple_texel
from render.outlook.water.swell import (
    RIPPLE_BYTES,
    WAVE,
    Swell,
    WaterSample,
    clearness,
    sample_map,
    significant_height,
    tints_of,
    wake_at,
)
from sim.base.kernel import Floats, clamp, kernel, kernel_noinline, smooth_step
from sim.physics.sea.spectrum import AMPLITUDE, WAVES

_TERM = name_columns(weight=1, phase=1, step=1)  # of a wave on a line; its first phase and its step are in turns
_TOGETHER = 4  # waves, so that the processor need not wait for one's last value
_CLEAR, _LOST = 1.1, 2.3  # radians from one place to the next, between which a wave fades out; it would shimmer
SPACING = 16  # pixels between the columns
OCTAVES, FINEST_RIPPLE = 18, 0.06  # scales of ripple, and the metres to a texel of the first
SAMPLE = name_columns(nearness=1, octave=1, red=1, green=1, blue=1, glint=1, foam=1, caps=1)  # fills one vector
# In 1/256 of a texel, as a row and a column of the tile: the eye's place, and the run of a metre along each axis.
RIPPLE = name_columns(eye=2, right=2, up=2, forward=2)
HORIZON = 1e5  # metres
_SCREEN_ROW = LANES  # a further row of `SwellBuffers.line`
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

_FINE_ROWS = 40  # below the skyline, in which the water changes too fast for one row to do for two
_BASELINE = 1000.0  # metres, over which the run of the ripples is taken
_RIPPLING = 0.1  # of the sky, that a ripple of one standard deviation mirrors in a roughness of 1
_FAR_WHITE, _WHITE_LOST = 1.25, 0.075  # with each octave; far off a pixel holds more than the whitecap
_CAP_WHITE, _MOTTLE = 0.62, 0.2
_CAP_EDGE, _WHITEST = 0.75, 0.92


class SwellBuffers(NamedTuple):
    """These arrays hold the traced swell, and the working space for it."""

    samples: Floats32  # [row, column × LANES]: SAMPLE
    skyline: Floats32  # [0, column]: the row at which the water ends
    water: Floats32  # [0, pixel]: its nearness along the row that is being painted
    octaves: Floats32  # [octave, RIPPLE]: where each scale of ripple lies in the picture
    terms: Floats32
    sums: Floats32  # of the waves on this line and the last, with a column to spare at each end
    line: Floats32  # [SAMPLE, column]
    last: Floats32  # [0, column × LANES]: the same of the line before, and [1]: the sum so far of a pixel half done
    last_rows: Floats32


def swell_buffers_for(height: int, width: int) -> SwellBuffers:
    columns = LANES * math.ceil((math.ceil(width / SPACING) + 1) / LANES)
    shapes = (
        (height, columns * LANES), (1, columns), (1, width + SPACING), (OCTAVES, RIPPLE.width),
        (WAVES, _TERM.width), (2, columns + LANES), (LANES + 1, columns), (2, columns * LANES), (1, columns),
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


@kernel
def choose_terms(
    terms: Floats32, waves: Floats, start: tuple[float, float], step: tuple[float, float], gap: tuple[float, float],
    fanning: float,
) -> tuple[int, float]:  # fmt: skip
    """Fill `terms` with the waves that the places are close enough to show. Return their number and variance share.

    `gap` is the way to the next line, and `fanning` is how many steps its ends lie aside of that.
    """
    count, variance = 0, 0.0
    for index in range(len(waves)):
        north, east = waves[index, WAVE.north], waves[index, WAVE.east]
        along, onward = north * step[0] + east * step[1], north * gap[0] + east * gap[1]
        squared = along * along * (1 + fanning * fanning) + onward * onward
        if squared < _LOST * _LOST:
            weight = smooth_step((_LOST * _LOST - squared) * (1 / (_LOST * _LOST - _CLEAR * _CLEAR)))
            turns = (waves[index, WAVE.phase] - north * start[0] - east * start[1]) * (1 / math.tau)
            terms[count, _TERM.weight], terms[count, _TERM.phase] = weight, turns - int(turns)
            terms[count, _TERM.step] = along * (-1 / math.tau)
            count, variance = count + 1, variance + weight * weight
    while count % _TOGETHER:
        terms[count, _TERM.weight] = 0.0
        count += 1
    return count, variance / len(waves)


@kernel
def first_values(terms: Floats32, term: int) -> tuple[Vec8, Vec8, Vec8]:
    """Return a wave at the first eight places and at the eight before, and the factor of its recurrence."""
    weight, step = terms[term, _TERM.weight], terms[term, _TERM.step]
    turns = to_float(count_from(0)) * step + terms[term, _TERM.phase]
    stride = to_float(count_from(0) * 0 + LANES) * step
    return simd.cosine(turns) * weight, simd.cosine(turns - stride) * weight, simd.cosine(stride) * 2.0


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


@kernel_noinline
def shade_line(
    buffers: SwellBuffers, sums_row: int, depth: float, gap: float, shown: float, rays: SightLines, camera: Camera,
    swell: Swell, sea: SeaTexture, light: Lighting,
) -> None:  # fmt: skip
    """Fill `buffers.line` from one row of the sums, which holds the share `shown` of the sea's variance."""
    sums, line, eye, axes = buffers.sums, buffers.line, swell.eye_height, camera.axes
    footprint = _RIPPLE_PIXELS * (depth + eye) * math.sqrt(1 + depth / eye) / camera.focal_px
    octave = clamp(math.log2(footprint / FINEST_RIPPLE + 1), 0.0, OCTAVES - 2.0)
    spacing = math.sqrt(rays.aside[0] ** 2 + rays.aside[1] ** 2)
    right_north, right_east = rays.aside[0] / spacing, rays.aside[1] / spacing
    forward = rays.ahead[0] * right_east - rays.ahead[1] * right_north
    sun_right = light.to_sun[0] * right_north + light.to_sun[1] * right_east
    sun_forward = light.to_sun[0] * right_east - light.to_sun[1] * right_north
    lean_right = rays.lean[0] * right_north + rays.lean[1] * right_east
    lean_forward = rays.lean[0] * right_east - rays.lean[1] * right_north
    fading, breaking = 1 / (1 + _FADING * octave * octave), sea.whitecaps / 256 - _SOFT_CAPS
    by_ripples = 1 / math.sqrt(1 - _CREST_SHARE**2 * shown)
    highest, left = swell.scale * swell.sea_map.highest, pixel_ray(camera, 0.0, camera.centre_y)[2]
    for column in range(0, line.shape[1], LANES):
        columns = to_float(count_from(column))
        way_north, way_east = columns * rays.aside[0] + rays.ahead[0], columns * rays.aside[1] + rays.ahead[1]
        north, east = way_north * depth + rays.origin[0], way_east * depth + rays.origin[1]
        heights, rise = significant_height(swell, north, east), load(sums, sums_row, column + 1)
        amplitude, slant = heights * AMPLITUDE, sqrt(way_north * way_north + way_east * way_east)
        onward = (rise - load(sums, 1 - sums_row, column + 1)) * amplitude * (1 / gap)
        difference = load(sums, sums_row, column + 2) - load(sums, sums_row, column)
        across = difference * amplitude * (0.5 / (spacing * depth))
        ahead = (onward - across * (way_north * right_north + way_east * right_east)) * (1 / forward)
        # A place is raised along the picture's upward, so that it keeps its column, and there the water is higher.
        level = rise * amplitude / clip(1.0 - ahead * lean_forward - across * lean_right, 0.6, 1.6)
        level = vmin(level, camera.eye[2] - _EYE_CLEARS + _CLEARED_SLOPE * depth)
        distance = slant * (depth * rays.upright)
        grazing = eye / sqrt(distance * distance + eye * eye)
        sunward = 0.0 - across * sun_right - ahead * sun_forward
        sample = WaterSample(level / (heights + _PLAIN_HEIGHT) * 2.0, onward / slant, sunward, grazing)
        clear = clearness(distance, light)
        red, green, blue = tints_of(sample, clear, swell.contrast, sea, light)

        crest = rise * (4 * AMPLITUDE)  # in standard deviations
        surf = sample_map(swell.sea_map.surf, swell, north, east) * clip(crest * 0.75 + 0.4, 0.12, 1.4)
        shelter = vmax(1.0 - heights * (1 / highest), 0.0)
        edge_on = clip(sample.facing / grazing + 1.0, 0.35, 1.0) * (1.0 - grazing * 0.5)  # there ripples would shimmer
        tilt = columns * (axes[0, 2] * SPACING / camera.focal_px) + left
        above = ((level - camera.eye[2]) * (1 / depth) - tilt) * (camera.focal_px / rays.upright)
        store(line, SAMPLE.nearness, column, columns * 0.0 + 1 / depth)
        store(line, SAMPLE.octave, column, columns * 0.0 + octave)
        store(line, SAMPLE.red, column, red)
        store(line, SAMPLE.green, column, green)
        store(line, SAMPLE.blue, column, blue)
        store(line, SAMPLE.glint, column, clear * fading * edge_on * (1.0 - shelter * _SHELTERED_GLINT))
        store(line, SAMPLE.foam, column, vmax(wake_at(sea, swell, north, east), surf))
        store(line, SAMPLE.caps, column, (shelter * _SHELTERED_CAPS + breaking - crest * _CREST_SHARE) * by_ripples)
        store(line, _SCREEN_ROW, column, camera.centre_y - above)


@kernel_noinline
def fill_columns(buffers: SwellBuffers, is_first: bool) -> None:
    """Fill the columns with the water between the last line and this one, where it stands above the skyline so far."""
    line, last, samples, skyline = buffers.line, buffers.last, buffers.samples, buffers.skyline
    parts = count_from(0) * line.shape[1]
    for column in range(line.shape[1]):
        at, end, low = column * LANES, line[_SCREEN_ROW, column], skyline[0, column]
        here, start = simd.gather(line, parts + column), buffers.last_rows[0, column]
        if is_first:
            start = np.float32(len(samples))
            store(last, 0, at, here)
        if end < low and low > 0:
            before, total, top = load(last, 0, at), load(last, 1, at), end if end > 0 else np.float32(0)
            change, row = (here - before) * (np.float32(1) / (start - end)), int(np.ceil(low)) - 1
            while row >= top:
                share = low - np.float32(row)
                store(samples, row, at, total + (before + change * (start - low + np.float32(0.5) * share)) * share)
                total, low, row = to_float(parts * 0), np.float32(row), row - 1
            share = low - top
            store(last, 1, at, total + (before + change * (start - low + np.float32(0.5) * share)) * share)
            skyline[0, column] = top
        store(last, 0, at, here)
        buffers.last_rows[0, column] = end


@kernel
def finish_columns(buffers: SwellBuffers) -> None:
    """Copy each column's last whole pixel of water into the pixel where the water ends, and a few above it."""
    samples = buffers.samples
    for column in range(buffers.skyline.shape[1]):
        first, at = int(np.ceil(buffers.skyline[0, column])), column * LANES
        nearest = load(samples, first, at) if first < len(samples) else load(buffers.last, 0, at)
        for row in range(max(first - _OVERRUN, 0), first):
            store(samples, row, at, nearest)


@kernel_noinline
def trace_swell(buffers: SwellBuffers, camera: Camera, swell: Swell, sea: SeaTexture, light: Lighting) -> None:
    rays, height, highest = sight_lines_of(camera, swell), len(buffers.samples), swell.scale * swell.sea_map.highest
    for column in range(buffers.skyline.shape[1]):
        buffers.skyline[0, column] = height
        store(buffers.last, 1, column * LANES, to_float(count_from(0) * 0))
    steepest = -min(pixel_ray(camera, 0.0, height)[2], pixel_ray(camera, 2 * camera.centre_x, height)[2])
    depth = clamp((camera.eye[2] - _HIGHEST_CREST * highest) / max(steepest, 1e-3), _NEAREST, HORIZON / 4)
    half = camera.centre_x / SPACING
    middle = rays.ahead[0] + half * rays.aside[0], rays.ahead[1] + half * rays.aside[1]
    number, last_gap = 0, 1.0
    while True:
        row = depth * depth * rays.upright / camera.focal_px  # the gap that makes one row, for an eye a metre up
        gap = min(_MOST_ROWS * row / swell.eye_height, _USUAL_GAP * depth)
        gap = max(gap, _FEWEST_ROWS * row / (swell.eye_height + 4 * highest), _FINEST * rays.upright)
        if depth > 2 * light.visibility:
            gap = max(gap, depth)
        step = depth * rays.aside[0], depth * rays.aside[1]
        start = rays.origin[0] + depth * rays.ahead[0] - step[0], rays.origin[1] + depth * rays.ahead[1] - step[1]
        onward = gap * middle[0], gap * middle[1]
        count, shown = choose_terms(buffers.terms, swell.waves, start, step, onward, 0.6 * half * gap / depth)
        sum_terms(buffers.sums, number % 2, buffers.terms, count)
        if number > 0:  # the first line serves only for the slope of the second
            shade_line(buffers, number % 2, depth, last_gap, shown, rays, camera, swell, sea, light)
            fill_columns(buffers, number == 1)
        if depth >= HORIZON or math.isnan(depth):
            break
        number, last_gap, depth = number + 1, gap, min(depth + gap, HORIZON)
    finish_columns(buffers)


@kernel_noinline
def place_ripples(buffers: SwellBuffers, camera: Camera, sea: SeaTexture) -> None:
    """Work out where each scale of ripple lies in the picture."""
    eye, axes, runs = camera.eye, camera.axes, buffers.octaves
    for octave in range(OCTAVES):
        row, column = ripple_texel(sea, eye[0], eye[1], octave, FINEST_RIPPLE)
        runs[octave, RIPPLE.eye], runs[octave, RIPPLE.eye + 1] = (row >> 8) % (256 * TILE), (column >> 8) % (256 * TILE)
        for axis in range(3):
            north, east = eye[0] + _BASELINE * axes[axis, 0], eye[1] + _BASELINE * axes[axis, 1]
            there = ripple_texel(sea, north, east, octave, FINEST_RIPPLE)
            runs[octave, RIPPLE.right + 2 * axis] = (there[0] - row) / (256 * _BASELINE)
            runs[octave, RIPPLE.right + 2 * axis + 1] = (there[1] - column) / (256 * _BASELINE)


@kernel
def ripple_at(swell: Swell, runs: Floats32, octave: int, right: Vec8, up: np.float32, depth: Vec8) -> Vec8:
    at, run = np.uint64(octave), RIPPLE
    rows = (right * runs[at, run.right] + (up * runs[at, run.up] + runs[at, run.forward])) * depth + runs[at, run.eye]
    columns = right * runs[at, run.right + 1] + (up * runs[at, run.up + 1] + runs[at, run.forward + 1])
    columns = columns * depth + runs[at, run.eye + 1]
    return sample_tile(swell.ripples, to_int(rows), to_int(columns))


@kernel
def interpolate(samples: Floats32, row: int, at: int, shares: Vec8) -> Vec8:
    """Interpolate one field of the samples from one traced column toward the next."""
    first = samples[np.uint64(row), np.uint64(at)]
    return shares * (samples[np.uint64(row), np.uint64(at + LANES)] - first) + first


@kernel_noinline
def paint_swell(
    backdrop: Pixels, nearness: Floats32, row: int, buffers: SwellBuffers, camera: Camera, swell: Swell,
    sea: SeaTexture, light: Lighting,
) -> None:  # fmt: skip
    """Paint one row of water over the sky in `backdrop`. An odd row keeps most of the colours of the one above."""
    samples, skyline, (height, width) = buffers.samples, buffers.skyline, nearness.shape
    up, below = np.float32((camera.centre_y - row - 0.5) / camera.focal_px), min(row + 1, height - 1)
    swing, haze, foam = _RIPPLING * sea.roughness, light.haze, light.foam
    red_swing = ((haze[0] + light.zenith[0]) / 2 - light.sea[0]) * swing
    green_swing = ((haze[1] + light.zenith[1]) / 2 - light.sea[1]) * swing
    blue_swing = ((haze[2] + light.zenith[2]) / 2 - light.sea[2]) * swing
    for pixel in range(0, width, LANES):
        column = pixel // SPACING
        at, shares = column * LANES, (to_float(simd.count_from(pixel % SPACING)) + 0.5) * (1 / SPACING)
        wet = (row + 1.0) - (shares * (skyline[0, column + 1] - skyline[0, column]) + skyline[0, column])
        if first_true(wet > 0.0) == LANES:
            store(buffers.water, 0, pixel, shares * 0.0)
            continue
        near = vmax(interpolate(samples, row, at + SAMPLE.nearness, shares), 1 / HORIZON)
        store(buffers.water, 0, pixel, where(wet > 0.5, near, 0.0))
        if row % 2 and first_true(wet < _FINE_ROWS) == LANES:
            continue
        if pixel + LANES <= width:
            solid = vmin(load(nearness, row, pixel), load(nearness, below, pixel))
            if first_true(solid <= near * 1.1) == LANES:
                continue

        scale = interpolate(samples, row, at + SAMPLE.octave, shares)
        octave = min(max(int(samples[row, at + SAMPLE.octave]), 0), OCTAVES - 2)
        coarse, depth = clip(scale - octave, 0.0, 1.0), 1.0 / near
        right = (to_float(simd.count_from(pixel)) + (0.5 - camera.centre_x)) * (1 / camera.focal_px)
        fine = ripple_at(swell, buffers.octaves, octave, right, up, depth)
        long = ripple_at(swell, buffers.octaves, octave + 1, right, up, depth)
        # A mixture of two varies less than either, and is made up for that.
        evened = (coarse - coarse * coarse) * (4 * (math.sqrt(2) - 1) / RIPPLE_BYTES) + 1 / RIPPLE_BYTES
        ripple = (fine + (long - fine) * coarse) * evened
        glint = ripple * interpolate(samples, row, at + SAMPLE.glint, shares)
        red = interpolate(samples, row, at + SAMPLE.red, shares) + glint * red_swing
        green = interpolate(samples, row, at + SAMPLE.green, shares) + glint * green_swing
        blue = interpolate(samples, row, at + SAMPLE.blue, shares) + glint * blue_swing

        breaking = ripple - interpolate(samples, row, at + SAMPLE.caps, shares)
        caps = vmin(breaking * _CAP_EDGE, ripple * _MOTTLE + _CAP_WHITE)
        white = vmax(caps, interpolate(samples, row, at + SAMPLE.foam, shares) * (ripple * 0.35 + 0.9))
        if first_true(white > 0.0) < LANES:
            white = vmin(vmax(white, 0.0), vmin(vmax(_FAR_WHITE - scale * _WHITE_LOST, 0.0), _WHITEST))
            clear = clearness(depth * SLANT_RANGE, light)
            red = red + (clear * (foam[0] - haze[0]) + haze[0] - red) * white
            green = green + (clear * (foam[1] - haze[1]) + haze[1] - green) * white
            blue = blue + (clear * (foam[2] - haze[2]) + haze[2] - blue) * white
        colour = to_int(clip(red, 0.0, 255.0)) << 16 | to_int(clip(green, 0.0, 255.0)) << 8
        colour = colour | to_int(clip(blue, 0.0, 255.0))
        if first_true(wet < 1.0) < LANES:
            sky, share = load(backdrop, 0, pixel), to_int(clip(wet, 0.0, 1.0) * 256.0)
            green_byte = blend_bytes(sky >> 8, colour >> 8, share) & 0xFF
            colour = blend_bytes(sky, colour, share) & 0xFF00FF | green_byte << 8
        store(backdrop, 0, pixel, colour)
