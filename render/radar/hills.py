"""High ground as the radar sees it: a slope echoes by how much of it the beam lights, and a ridge casts a shadow."""

import math
from typing import NamedTuple

import numpy as np

from render.radar.echoes import PER_BEAM, BeamSector, HillEchoes
from sim.base.kernel import clamp, compile_kernel, kernel
from sim.base.units import MILE
from sim.geo.grid import Raster, SquareMesh, sample
from sim.harbour.geojson.layers import Layer

_EARTH = 8.5e6  # metres: four thirds of its radius, for the bending of the beam
_CLIFF = 38.0  # the strength of a slope that fills a cell's own height. It is our estimate.
_LOWEST = 1.0  # metres; lower ground is left to the harbour's own land
_ROOFS, _OVER_ROOFS = 10.0, 25.0  # metres: ground begins to show over what stands before it, and does so wholly
_TALLEST = 25.0  # metres by which a building or a ship may stand up out of a shadow
_SHADOW = 60.0  # what anything deeper in it loses
_ALIKE = 2  # neighbouring beams, which are within the scanner's beam width


class Hills(NamedTuple):
    mesh: SquareMesh  # of the cells' middles
    heights: Raster
    scanner: float  # its height


def hills_of(terrain: Layer | None, scanner_height: float) -> Hills:
    """With a rim of sea, so that nothing echoes from beyond the terrain."""
    if terrain is None:
        return Hills(SquareMesh(north=0.0, east=0.0, cell=1.0), np.zeros((0, 0), np.float32), float(scanner_height))
    north, east, cell = terrain.mesh.north, terrain.mesh.east, terrain.mesh.cell
    heights = np.pad(np.fmax(terrain.values, np.float32(0)), 2)
    return Hills(
        SquareMesh(north=north - 1.5 * cell, east=east - 1.5 * cell, cell=cell), heights, float(scanner_height)
    )


@kernel
def plot_hills(relief: HillEchoes, hills: Hills, sector: BeamSector) -> None:
    """Follow each beam outward, keeping the elevation of the skyline so far."""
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
                relief.strengths[beam, cell], relief.shadows[beam, cell] = strength, shadow
                relief.clear[beam, cell] = clamp((height - _ROOFS) / _OVER_ROOFS, 0.0, 1.0)


plot_hills_compiled = compile_kernel(plot_hills)
