"""The radar's picture is made by ray marching in polar cells: each beam loses power to everything that it meets.

For one sector, the faces of structures and hulls are first plotted into arrays of strength and loss, by beam and cell.
`sweep` then walks out along each beam, adds the clutter of land, sea and rain with random fading, and turns what passes
the threshold into shades. `paint_scope` converts those from polar cells to pixels.

Levels are in decibels over the receiver's noise. A strength is the level that a thing would have at one mile.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from render.drawing.paths import Clip
from render.drawing.pixels import Pixels
from sim.base.kernel import Floats, clamp, compile_kernel, kernel
from sim.base.units import MILE
from sim.geo.grid import Raster, SquareMesh, sample
from sim.harbour.bathymetry.bottom import Bottom, land_of
from sim.harbour.geojson.layers import Layer

BEAMS = 1440
CELLS, CELLS_IN_RANGE = 400, 240  # those beyond the range scale are seen when she is off the centre
PER_BEAM = 2 * math.pi / BEAMS
TRAIL_CELLS = 1024  # the side of the grid of trails, which wraps round; a power of two
FADINGS = 4096  # in a table of random fading; likewise
NOTHING = -200.0
TRAIL_SHADES = 32  # of the 256 that a cell may have, 0 is nothing, these are trails, and the rest are echoes
Shades = NDArray[np.uint8]
Sweep = NDArray[np.float32]
# A face is one row of an array: north and east of its two ends, its strength, and what a beam loses in it.
NORTH_0, EAST_0, NORTH_1, EAST_1, STRENGTH, LOSS = range(6)
FACE_COLUMNS, START, END = 6, slice(NORTH_0, NORTH_1), slice(NORTH_1, STRENGTH)

_HALF_BEAM, _HALF_SPOT = 2.0, 1.6  # an echo's least half width: in beams, and in cells
_PULSE_CELLS = 4
_GROUND, _GROUND_LOSS = 40.0, 0.1  # its strength, and what the beam loses in a metre over it
_SCREEN = 40.0  # the most that a low shore takes from the echo of a hill behind it
_UPWIND = 3.0  # by which the sea is stronger to windward
_SHOWERS = 4.0  # by which each of two waves varies the rain
_FULL_BRIGHT, _FAINTEST = 12.0, 0.3  # the level over the threshold at which the screen saturates; its least share
_MEMORY = 0.08  # of the running mean that the rain control takes away, a cell
_SQUARE = 150.0  # metres on a side, of the squares by which fixed faces are batched

# For high ground
_EARTH = 8.5e6  # metres: four thirds of its radius, for the bending of the beam
_CLIFF = 38.0  # the strength of a slope that fills a cell's own height. It is our estimate.
_LOWEST = 1.0  # metres; lower ground is left to the harbour's own land
_ROOFS, _OVER_ROOFS = 10.0, 25.0  # metres: ground begins to show over what stands before it, and does so wholly
_TALLEST = 25.0  # metres by which a building or a ship may stand up out of a shadow
_SHADOW = 60.0  # what anything deeper in it loses
_ALIKE = 2  # neighbouring beams, which are within the scanner's beam width


class BeamSector(NamedTuple):
    """A sector is some beams, less than a right angle in all, that are sent from one place."""

    north: float
    east: float
    first: int
    beams: int
    cells: int
    step: float  # metres in a cell


class RangeLevels(NamedTuple):
    """These levels depend on range alone. Each array runs by cell."""

    spreading: Floats  # to add to a strength
    sea: Floats
    rain: Floats
    threshold: Floats
    differentiation: float  # the share of the running mean that is taken away
    sea_from: float
    drift_north: float  # how far the showers have blown
    drift_east: float


class Hills(NamedTuple):
    mesh: SquareMesh  # of the cells' middles
    heights: Raster
    scanner: float  # its height


class HillEchoes(NamedTuple):
    """High ground does this in each cell of a sector. Without any, all is zero."""

    strengths: Sweep  # of its own echo
    clear: Sweep  # the share of it that stands above whatever has weakened the beam
    shadows: Sweep  # what anything there loses by lying behind a ridge


class Trails(NamedTuple):
    lit: Sweep  # when each square last held an echo
    row: float  # of the scanner in that grid
    column: float
    now: float
    length: float  # seconds


class Batches(NamedTuple):
    """Fixed faces are batched by the square that they stand in, so that a sweep can skip a whole town quickly."""

    faces: Floats
    circles: Floats  # round each batch: north, east and radius; then its first face, and that after its last


@kernel
def margin_of(sector: BeamSector) -> float:
    """Return the metres outside a sector from which an echo can spread into it."""
    return max(sector.cells * sector.step * (_HALF_BEAM + 1) * PER_BEAM, _HALF_SPOT * sector.step)


@kernel
def plot_faces(strengths: Sweep, losses: Sweep, faces: Floats, sector: BeamSector) -> None:
    """Write the strength and loss of each face that stands in a sector into its cells."""
    reach, margin = sector.cells * sector.step, margin_of(sector)
    start, end = sector.first * PER_BEAM, (sector.first + sector.beams) * PER_BEAM
    cos0, sin0, cos1, sin1 = math.cos(start), math.sin(start), math.cos(end), math.sin(end)
    for index in range(len(faces)):
        n0, e0 = faces[index, NORTH_0] - sector.north, faces[index, EAST_0] - sector.east
        n1, e1 = faces[index, NORTH_1] - sector.north, faces[index, EAST_1] - sector.east
        if max(cos0 * e0 - sin0 * n0, cos0 * e1 - sin0 * n1) < -margin:
            continue
        if max(sin1 * n0 - cos1 * e0, sin1 * n1 - cos1 * e1) < -margin:
            continue
        if min(cos0 * n0 + sin0 * e0, cos0 * n1 + sin0 * e1) > reach:
            continue
        one = ((math.atan2(e0, n0) - start + math.pi) % (2 * math.pi) - math.pi) / PER_BEAM
        other = one + math.atan2(n0 * e1 - e0 * n1, n0 * n1 + e0 * e1) / PER_BEAM
        nearer = math.sqrt(min(n0 * n0 + e0 * e0, n1 * n1 + e1 * e1)) / sector.step
        spread = clamp(_HALF_SPOT / (nearer * PER_BEAM + 1e-9), _HALF_BEAM, BEAMS / 24)
        low, high = min(one, other), max(one, other)
        for beam in range(max(math.ceil(low - spread), 0), min(math.floor(high + spread) + 1, sector.beams)):
            way = start + clamp(float(beam), low, high) * PER_BEAM
            cosine, sine = math.cos(way), math.sin(way)
            along = clamp((sine * n0 - cosine * e0) / (cosine * (e1 - e0) - sine * (n1 - n0) + 1e-12), 0.0, 1.0)
            cell = int(math.sqrt((n0 + along * (n1 - n0)) ** 2 + (e0 + along * (e1 - e0)) ** 2) / sector.step)
            if cell < sector.cells:
                strengths[beam, cell] = max(strengths[beam, cell], faces[index, STRENGTH])
                if low <= beam <= high:
                    losses[beam, cell] = max(losses[beam, cell], faces[index, LOSS])


def batches_of(faces: Floats) -> Batches:
    middles = (faces[:, START] + faces[:, END]) / 2
    squares, square, counts = np.unique((middles // _SQUARE) @ (1, 1j), return_inverse=True, return_counts=True)
    centres = (np.column_stack([squares.real, squares.imag]) + 0.5) * _SQUARE
    radii = np.zeros(len(squares))
    for ends in (faces[:, START], faces[:, END]):
        np.maximum.at(radii, square, np.hypot(*(ends - centres[square]).T))
    circles = np.column_stack([centres, radii, counts.cumsum() - counts, counts.cumsum()])
    return Batches(faces[np.argsort(square, kind="stable")], circles)


@kernel
def plot_batches(strengths: Sweep, losses: Sweep, batches: Batches, sector: BeamSector) -> None:
    start, end = sector.first * PER_BEAM, (sector.first + sector.beams) * PER_BEAM
    cos0, sin0, cos1, sin1 = math.cos(start), math.sin(start), math.cos(end), math.sin(end)
    circles, margin, reach = batches.circles, margin_of(sector), sector.cells * sector.step
    for index in range(len(circles)):
        centre_north, centre_east, radius, first, after = circles[index]
        north, east, room = centre_north - sector.north, centre_east - sector.east, radius + margin
        if cos0 * east - sin0 * north < -room or sin1 * north - cos1 * east < -room:
            continue
        if cos0 * north + sin0 * east > -room - margin and north * north + east * east < (reach + room) ** 2:
            plot_faces(strengths, losses, batches.faces[int(first) : int(after)], sector)


def hills_of(terrain: Layer | None, scanner_height: float) -> Hills:
    """Return the terrain with a rim of sea, so that nothing echoes from beyond it."""
    if terrain is None:
        return Hills(SquareMesh(north=0.0, east=0.0, cell=1.0), np.zeros((0, 0), np.float32), float(scanner_height))
    north, east, cell = terrain.mesh.north, terrain.mesh.east, terrain.mesh.cell
    heights = np.pad(np.fmax(terrain.values, np.float32(0)), 2)
    mesh = SquareMesh(north=north - 1.5 * cell, east=east - 1.5 * cell, cell=cell)
    return Hills(mesh, heights, float(scanner_height))


@kernel
def plot_hills(echoes: HillEchoes, hills: Hills, sector: BeamSector) -> None:
    """Follow each beam over the skyline. A slope echoes by how much of it is lit, and a ridge casts a shadow."""
    for first in range(0, sector.beams if len(hills.heights) else 0, _ALIKE):
        way = (sector.first + first + (_ALIKE - 1) / 2) * PER_BEAM
        cosine, sine, skyline, ridge = math.cos(way), math.sin(way), -1e9, -1e9
        for cell in range(sector.cells):
            distance = (cell + 0.5) * sector.step
            height = sample(hills.mesh, hills.heights, sector.north + distance * cosine, sector.east + distance * sine)
            rise = height - hills.scanner - distance * distance / (2 * _EARTH)
            lit, strength = rise - skyline * distance, 0.0
            if lit > 0 and height > _LOWEST:
                # A hillside fills the beam, and so fades as the square of range and not as the fourth power.
                strength = _CLIFF + 10 * math.log10(min(lit / sector.step, 1.0) * (distance / MILE) ** 2 + 1e-12)
                ridge = rise / distance
            skyline = max(skyline, rise / distance)
            shadow = _SHADOW * clamp((ridge * distance - rise) / _TALLEST, 0.0, 1.0)
            for beam in range(first, min(first + _ALIKE, sector.beams)):
                echoes.strengths[beam, cell], echoes.shadows[beam, cell] = strength, shadow
                echoes.clear[beam, cell] = clamp((height - _ROOFS) / _OVER_ROOFS, 0.0, 1.0)


@kernel
def is_ground(bottom: Bottom, row: float, column: float) -> bool:
    """Return whether there is land at a row and column of the finest cells. Beyond the chart there is none."""
    mesh, (rows, columns) = bottom.mesh, bottom.land.shape
    to_the_cell = mesh.cell / bottom.finest
    if not (0 <= row < rows * to_the_cell and 0 <= column < columns * to_the_cell):
        return False
    if mesh.cell == bottom.finest:
        return bottom.land[int(row), int(column)] > 0
    return land_of(bottom, mesh.north + int(row) * bottom.finest, mesh.east + int(column) * bottom.finest) > 0.5


@kernel
def fading_index(one: int, other: int) -> int:
    """Hash two numbers to an index in the table of fading."""
    mixed = ((one & 0xFFFFF) * 7919 + (other & 0xFFFFF) * 104729) & 0xFFFFFFF
    mixed = ((mixed ^ mixed >> 13) * 2654435761) & 0xFFFFFFF
    return ((mixed ^ mixed >> 15) * 2246822519) >> 16 & (FADINGS - 1)


@kernel
def showers(north: float, east: float) -> float:
    """Return the decibels by which the rain at a place is over its mean."""
    bend = math.sin(east / 710 - north / 1130)
    return _SHOWERS * (math.sin(north / 520 + 1.7 * bend) + bend)


@kernel
def sweep(
    shades: Shades, strengths: Sweep, losses: Sweep, hills: HillEchoes, waves: Sweep, bottom: Bottom,
    sector: BeamSector,  levels: RangeLevels, fading: Floats, scan: int,
) -> None:  # fmt: skip
    """Turn what stands in each beam's way into shades.

    `waves` is added to the sea's level. It leaves `strengths` at 1 where something solid was shown, and otherwise at 0.
    """
    mesh, is_raining = bottom.mesh, levels.rain[0] > NOTHING
    for offset in range(sector.beams):
        beam = (sector.first + offset) % BEAMS
        north_step, east_step = math.cos(beam * PER_BEAM) * sector.step, math.sin(beam * PER_BEAM) * sector.step
        upwind, grain = _UPWIND * math.cos(beam * PER_BEAM - levels.sea_from), beam // 3 + BEAMS * scan
        loss, pulse, pulse_end, mean, shower = 0.0, NOTHING, 0, 0.0, 0.0
        for cell in range(sector.cells):
            north, east = sector.north + (cell + 0.5) * north_step, sector.east + (cell + 0.5) * east_step
            spreading = levels.spreading[cell] - hills.shadows[offset, cell]
            fade = fading[fading_index(grain, cell // 2)]
            if cell >= pulse_end:
                pulse = NOTHING
            if strengths[offset, cell] > 0 and strengths[offset, cell] + spreading - loss > pulse - 3:
                pulse, pulse_end = strengths[offset, cell] + spreading - loss, cell + _PULSE_CELLS
            loss += losses[offset, cell]
            clutter = 0.0
            if _GROUND + spreading - loss > -10:
                row, column = (north - mesh.north) / bottom.finest + 0.5, (east - mesh.east) / bottom.finest + 0.5
                if is_ground(bottom, row, column):
                    texture = fading[fading_index(int(north / (2 * sector.step)), int(east / (2 * sector.step)))]
                    clutter = max(clutter, _GROUND + spreading - loss + 0.6 * (texture - fade))  # land is steady
                    loss += _GROUND_LOSS * sector.step
                else:
                    sea = levels.sea[cell] + waves[offset, cell] + upwind
                    clutter = max(clutter, sea - loss + 0.4 * fade)  # the sea is spiky
            if hills.strengths[offset, cell] != 0:
                hill = hills.strengths[offset, cell] + spreading - min(loss, _SCREEN) * (1 - hills.clear[offset, cell])
                texture = fading[fading_index(int(north / (2 * sector.step)), int(east / (2 * sector.step)))]
                clutter = max(clutter, hill + 0.8 * (texture - fade))
            if is_raining:
                if cell % 6 == 0:
                    shower = showers(north - levels.drift_north, east - levels.drift_east)
                clutter = max(clutter, levels.rain[cell] + shower)
            level = max(pulse, clutter + fade)
            if cell == 0:
                mean = max(level, 0.0)
            threshold = max(levels.threshold[cell], levels.differentiation * (mean + _FULL_BRIGHT))
            mean += _MEMORY * (min(level, clutter + _FULL_BRIGHT) - mean)
            over = level - threshold
            shades[beam, cell] = int(255 * min(_FAINTEST + over / _FULL_BRIGHT, 1.0)) if over > 0 else 0
            strengths[offset, cell] = 1.0 if pulse > threshold else 0.0


@kernel
def lay_trails(shades: Shades, solid: Sweep, sector: BeamSector, trails: Trails) -> None:
    """Show the afterglow of earlier echoes, wherever there is no echo now."""
    for offset in range(sector.beams):
        beam = (sector.first + offset) % BEAMS
        cosine, sine = math.cos(beam * PER_BEAM), math.sin(beam * PER_BEAM)
        for cell in range(sector.cells):
            row = math.floor(trails.row + cell * cosine) & (TRAIL_CELLS - 1)
            column = math.floor(trails.column + cell * sine) & (TRAIL_CELLS - 1)
            age = trails.now - trails.lit[row, column]
            if solid[offset, cell] > 0:
                trails.lit[row, column] = trails.now
            elif shades[beam, cell] == 0 and 0 <= age < trails.length:
                shades[beam, cell] = TRAIL_SHADES - int(TRAIL_SHADES * age / trails.length)


@kernel
def half_chord(radius: int, row: int) -> int:
    """Return half the width of a circle, in one row of the square around it."""
    return int(math.sqrt(radius * radius - (row + 0.5 - radius) ** 2) + 0.5)


@kernel
def paint_scope(
    pixels: Pixels, box: Clip, origin: tuple[int, int], quadrant: NDArray[np.uint16], shades: Shades, colours: Pixels,
    up: int,
) -> None:  # fmt: skip
    """Paint a box of the circle that fills `pixels`, with own ship at `origin` and the beam `up` at the top.

    `quadrant` gives the beam and the cell of each pixel above the origin and to its right.
    """
    radius, most = len(pixels) // 2, quadrant.shape[0] - 1
    for row in range(max(box[1], 0), min(box[3], len(pixels))):
        half, is_above = half_chord(radius, row), row < origin[1]
        places, line = quadrant[min(origin[1] - 1 - row if is_above else row - origin[1], most)], pixels[row]
        base, sense = (up + BEAMS, 1) if is_above else (up + BEAMS // 2, -1)
        for column in range(max(radius - half, box[0]), min(radius + half, box[2])):
            is_right = column >= origin[0]
            across = np.uint32(min(column - origin[0] if is_right else origin[0] - 1 - column, most))
            beam = np.uint32(base + (sense if is_right else -sense) * int(places[across, 0])) % np.uint32(BEAMS)
            line[np.uint32(column)] = colours[shades[beam, places[across, 1]]]


@kernel
def copy_circle(pixels: Pixels, clip: Clip, circle: Pixels, left: int, top: int) -> None:
    radius = len(circle) // 2
    for row in range(max(clip[1] - top, 0), min(clip[3] - top, len(circle))):
        half = half_chord(radius, row)
        start, end = max(radius - half, clip[0] - left), min(radius + half, clip[2] - left)
        source, line = circle[row, start:], pixels[top + row, left + start :]
        for column in range(end - start):
            line[column] = source[column]


plot_faces_compiled, plot_batches_compiled = compile_kernel(plot_faces), compile_kernel(plot_batches)
plot_hills_compiled = compile_kernel(plot_hills)
sweep_compiled, lay_trails_compiled = compile_kernel(sweep), compile_kernel(lay_trails)
paint_scope_compiled, copy_circle_compiled = compile_kernel(paint_scope), compile_kernel(copy_circle)
