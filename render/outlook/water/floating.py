"""How high the painted water stands at a place, and how a thing floats on it."""

import numpy as np

from render.outlook.raster.mesh import Rows
from render.outlook.raster.simd import LANES, load, store
from render.outlook.water.swell import Swell
from render.outlook.water.swell_shading import significant
from render.outlook.water.wave_sum import cosine
from sim.base.kernel import Floats, compiled, kernel
from sim.physics.sea.spectrum import AMPLITUDE

_NORTH, _EAST, _SIGNIFICANT, _LEVEL = range(4)
_ALONG, _ACROSS = (grid.ravel() for grid in np.meshgrid((np.arange(16) + 0.5) / 16 - 0.5, np.array([-1, 0, 1]) / 3))
_PLANE = np.column_stack(
    [np.full(len(_ALONG), 1 / len(_ALONG)), _ALONG / (_ALONG @ _ALONG), -_ACROSS / (_ACROSS @ _ACROSS)]
)
"""From the levels over a hull to their mean, and to the rise over her length and the fall across her beam."""


def water_at(swell: Swell, north: Floats, east: Floats) -> tuple[Rows, Rows]:
    """At each place, the significant height, and how far the water stands above its mean level."""
    count = len(north)
    table = np.zeros((4, count + LANES), np.float32)
    table[_NORTH, :count], table[_EAST, :count] = north - swell.north, east - swell.east
    _sound_compiled(table, swell)
    return table[_SIGNIFICANT, :count], table[_LEVEL, :count]


def afloat(swell: Swell, hulls: Floats) -> Floats:
    """Rows of heave, and of pitch and heel in degrees: the plane that best fits the water over each hull.

    Each is given as north, east, heading in degrees, length and beam.
    """
    ahead, length, beam = np.exp(1j * np.radians(hulls[:, 2:3])), hulls[:, 3:4], hulls[:, 4:5]
    places = (hulls[:, :1] + 1j * hulls[:, 1:2] + ahead * (length * _ALONG + 1j * beam * _ACROSS)).ravel()
    planes = water_at(swell, places.real, places.imag)[1].reshape(len(hulls), -1) @ _PLANE
    planes[:, 1:] = np.degrees(np.arctan2(planes[:, 1:], hulls[:, 3:]))
    return planes


@kernel
def _sound(table: Rows, swell: Swell) -> None:
    waves = swell.waves
    for column in range(0, table.shape[1] - LANES, LANES):
        north, east = load(table, _NORTH, column), load(table, _EAST, column)
        heights, rise = significant(swell, north, east), north * 0.0
        for wave in range(len(waves)):
            rise = rise + cosine((waves[wave, 2] - north * waves[wave, 0] - east * waves[wave, 1]) * (0.5 / np.pi))
        store(table, _SIGNIFICANT, column, heights)
        store(table, _LEVEL, column, rise * heights * AMPLITUDE)


_sound_compiled = compiled(_sound)
