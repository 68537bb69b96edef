"""How high the painted water stands at a place, and how a thing floats on it."""

import dataclasses

import numpy as np

from render.outlook.raster.mesh import Floats32
from render.outlook.raster.simd import LANES, cosine, load, store
from render.outlook.water.sea_map import sea_map_of
from render.outlook.water.swell import Swell, calm_swell
from render.outlook.water.swell_shading import significant_height
from render.situation.others import OtherVessel
from sim.base.kernel import Floats, compile_kernel, kernel
from sim.harbour.model import open_water
from sim.physics.sea.seaway import reflection_table
from sim.physics.sea.spectrum import AMPLITUDE
from sim.setting import Setting, Waves, usual_period

_NORTH, _EAST, _SIGNIFICANT, _LEVEL = range(4)
_ALONG, _ACROSS = (grid.ravel() for grid in np.meshgrid((np.arange(16) + 0.5) / 16 - 0.5, np.array([-1, 0, 1]) / 3))
_PLANE = np.column_stack(
    [np.full(len(_ALONG), 1 / len(_ALONG)), _ALONG / (_ALONG @ _ALONG), -_ACROSS / (_ACROSS @ _ACROSS)]
)
"""From the levels over a hull to their mean, and to the rise over her length and the fall across her beam."""


def water_at(swell: Swell, north: Floats, east: Floats) -> tuple[Floats32, Floats32]:
    """At each place, the significant height, and how far the water stands above its mean level."""
    count = len(north)
    table = np.zeros((4, count + LANES), np.float32)
    table[_NORTH, :count], table[_EAST, :count] = north - swell.north, east - swell.east
    _sample_water_compiled(table, swell)
    return table[_SIGNIFICANT, :count], table[_LEVEL, :count]


def fit_planes(swell: Swell, hulls: Floats) -> Floats:
    """Rows of heave, and of pitch and heel in degrees: the plane that best fits the water over each hull.

    Each is given as north, east, heading in degrees, length and beam.
    """
    ahead, length, beam = np.exp(1j * np.radians(hulls[:, 2:3])), hulls[:, 3:4], hulls[:, 4:5]
    places = (hulls[:, :1] + 1j * hulls[:, 1:2] + ahead * (length * _ALONG + 1j * beam * _ACROSS)).ravel()
    planes = water_at(swell, places.real, places.imag)[1].reshape(len(hulls), -1) @ _PLANE
    planes[:, 1:] = np.degrees(np.arctan2(planes[:, 1:], hulls[:, 3:]))
    return planes


@kernel
def _sample_water(table: Floats32, swell: Swell) -> None:
    waves = swell.waves
    for column in range(0, table.shape[1] - LANES, LANES):
        north, east = load(table, _NORTH, column), load(table, _EAST, column)
        heights, rise = significant_height(swell, north, east), north * 0.0
        for wave in range(len(waves)):
            rise = rise + cosine((waves[wave, 2] - north * waves[wave, 0] - east * waves[wave, 1]) * (0.5 / np.pi))
        store(table, _SIGNIFICANT, column, heights)
        store(table, _LEVEL, column, rise * heights * AMPLITUDE)


_sample_water_compiled = compile_kernel(_sample_water)


# JOINED The swell of each picture, and the scripted traffic set afloat on it.


def warm_up_swell() -> None:
    """A sea may be raised at any moment, and the picture should not then stop for the compiler."""
    sea_map_of(open_water(), Setting(), Waves(1.0, usual_period(1.0), 0.0), 0.0, 0.0)
    fit_planes(calm_swell(), np.ones((1, 5)))
    reflection_table()


def float_traffic(others: list[OtherVessel], swell: Swell) -> list[OtherVessel]:
    """A sailed vessel has her own motion. The rest follow the water, which their own lee does not calm for them."""
    scripted = [index for index, other in enumerate(others) if other.vessel is None]
    if not scripted or not len(swell.waves):
        return others
    hulls = np.array([(*others[index].fix, others[index].looks.length, others[index].looks.beam) for index in scripted])
    ridden, unscreened = list(others), swell._replace(lees=calm_swell().lees)
    for index, (heave, pitch, heel) in zip(scripted, fit_planes(unscreened, hulls).tolist(), strict=True):
        ridden[index] = dataclasses.replace(others[index], heave_m=heave, pitch_deg=pitch, heel_deg=heel)
    return ridden
